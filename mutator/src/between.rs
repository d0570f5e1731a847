//! In-betweens: the forms on the way from one genome to another.

use glam::{DVec3, Vec3};
use lifeform_formbuild::graph::{Part, Shape};
use lifeform_formbuild::{Genome, parse};
use lifeform_horn::{Lights, Scene, empty_stage};

use crate::blend::{Purpose, blend};
use crate::edits::Edits;
use crate::error::{BreedError, check_fraction, check_parent};
use crate::fresh::Names;
use crate::matching::Alignment;
use crate::outline::Outline;
use crate::transplant::Transplant;

/// The form that lies `fraction` of the way from `a` to `b`: exactly `a` at 0, and `b` at 1.
///
/// If the two have the same parts, every number moves steadily, and a transform that only one has
/// fades in or out. Otherwise `b` grows out of the root while `a` shrinks into it. Either way there
/// is no jump, except where a `depth`, a seed or a substance changes. The camera, the lights and
/// the background move too.
///
/// # Errors
///
/// If the fraction is not from 0 to 1, or either genome is too long or cannot stand alone.
pub fn between(a: &Genome, b: &Genome, fraction: f64) -> Result<Genome, BreedError> {
    check_fraction("fraction", fraction)?;
    let (a, b) = (check_parent(a)?, check_parent(b)?);
    if fraction == 0.0 || fraction == 1.0 {
        return Ok(if fraction == 0.0 { a } else { b });
    }
    let alignment = Alignment::new(Outline::new(&a), Outline::new(&b));
    let form = if alignment.is_complete {
        blend(&alignment, Purpose::Frame, |_, _| fraction)
    } else {
        overgrow(&a, &b, fraction)
    };
    let form = parse(a.name(), &form)?;
    if alignment.is_complete && settings(&a).eq(settings(&b)) {
        return Ok(form);
    }
    let mut edits = Edits::new(&form);
    form.statements().iter().for_each(|statement| edits.remove(statement.span));
    for statement in restage(&empty_stage(&a), &empty_stage(&b), fraction) {
        edits.define_last(&statement);
    }
    Ok(parse(a.name(), &edits.text())?.stand_alone()?)
}

/// Whether every rib of the in-betweens of `a` and `b` can move steadily. They must have the same
/// parts, with nothing to change that changes in a jump.
#[doc(hidden)]
pub fn glides(a: &Genome, b: &Genome) -> bool {
    let (Ok(a), Ok(b)) = (check_parent(a), check_parent(b)) else { return false };
    let alignment = Alignment::new(Outline::new(&a), Outline::new(&b));
    let [from, to] = [&a, &b].map(|genome| {
        let graph = genome.graph();
        let parts = || graph.order.iter().map(|&id| &graph.parts[id]);
        let has_branch = parts().any(|part| matches!(part.shape, Shape::Branch(_)));
        // A smallest size cuts levels off at a stroke, and the web of a branch picks new neighbours.
        let jumps = |part: &Part| part.level.is_some() || (has_branch && part.web.is_some());
        let settled = |part: &Part| {
            let (is_whole, is_built) = match &part.shape {
                Shape::Horn(horn) => (horn.ribs.fract() == 0.0 && horn.ribs > 0.0, horn.build > 0.0),
                _ => (true, false),
            };
            let seeds = [part.jitter, part.mottle].map(|noise| noise.map(|noise| noise.seed));
            (is_whole && !jumps(part)).then_some((is_built, seeds))
        };
        parts().map(settled).collect::<Option<Vec<_>>>()
    });
    alignment.is_complete
        && alignment.shed.is_empty()
        && alignment.donned.is_empty()
        && from.is_some()
        && from == to
}

fn settings(genome: &Genome) -> impl Iterator<Item = &str> {
    genome.statements().iter().map(|statement| &genome.text()[statement.span.range()])
}

/// Both forms from one root, each sized by how near the fraction is to it.
fn overgrow(a: &Genome, b: &Genome, fraction: f64) -> String {
    let mut names = Names::default();
    let [from, to] =
        [a, b].map(Outline::new).map(|outline| Transplant::new(outline, outline.drawn(), &mut names));
    // A quarter of a sine keeps the pair about the same size throughout.
    let size = |share: f64| Purpose::Frame.write(libm::sin(share * std::f64::consts::FRAC_PI_2).max(1e-6));
    format!(
        "{}\n\n{}\n\n{} := group ({} grow ({}), {} grow ({}));\n{}",
        from.definitions.join("\n"),
        to.definitions.join("\n"),
        names.claim("between"),
        from.name,
        size(1.0 - fraction),
        to.name,
        size(fraction),
        from.embeds.iter().chain(&to.embeds).flat_map(|embed| [embed, "\n"]).collect::<String>(),
    )
}

/// The statements for a camera, a background and lights on the way from one scene's to the other's.
fn restage(a: &Scene, b: &Scene, fraction: f64) -> Vec<String> {
    let list =
        |numbers: &[f64]| numbers.iter().map(|&n| Purpose::Frame.write(n)).collect::<Vec<_>>().join(", ");
    let mix = |a: Vec3, b: Vec3| a.as_dvec3().lerp(b.as_dvec3(), fraction);
    let colour = |a, b| list(&mix(a, b).clamp(DVec3::ZERO, DVec3::ONE).to_array());
    // A turn goes the short way round.
    let turn = |a: f64, b: f64| a + fraction * libm::remainder(b - a, 360.0);
    let (from, to) = (a.camera, b.camera);
    let zoom = from.zoom * libm::pow(to.zoom / from.zoom, fraction);
    let [dark, dusk] = [a, b].map(|scene| Vec3::from(scene.background.map(f32::from)) / 255.0);
    let mut statements = vec![
        format!("camera ({});", list(&[turn(from.yaw, to.yaw), turn(from.pitch, to.pitch), zoom])),
        format!("background ({});", colour(dark, dusk)),
    ];
    if a.lights != b.lights || a.lights != Lights::default() {
        statements.push(format!("ambient ({});", colour(a.lights.ambient, b.lights.ambient)));
        for (a, b) in a.lights.parallel.iter().zip(&b.lights.parallel) {
            let DVec3 { x, y, z } = mix(a.direction, b.direction);
            let angles = [libm::atan2(x, z), libm::atan2(y, libm::hypot(x, z))].map(f64::to_degrees);
            statements.push(format!("light ({}, colour ({}));", list(&angles), colour(a.colour, b.colour)));
        }
    }
    statements
}
