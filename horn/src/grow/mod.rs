//! Grows a genome's forms into a flat list of ribs.
//!
//! `member` lists what each form draws, and `layout` says where, by the matrices of `transform`.
//! `count` adds the ribs up without building any, helped by `prune` where a recursion has a
//! smallest size and by `web` where there are threads. `plan` keeps what the copies of a form share,
//! and `walk` multiplies the placements out, into the stretch of the buffer that `fill` gives it.

mod count;
mod fill;
mod growth;
mod layout;
pub(crate) mod materials;
mod member;
mod noise;
mod origin;
mod paint;
mod plan;
mod primitives;
mod prune;
mod row;
mod skeleton;
mod stage;
#[cfg(test)]
mod tests;
mod transform;
mod walk;
mod web;

use std::num::NonZeroUsize;

use lifeform_formbuild::graph::{Graph, Paint};
use lifeform_formbuild::{Diagnostics, Genome};

pub use growth::Growth;
pub(crate) use origin::Origin;
pub use stage::{empty_stage, restage, stage};

use crate::buffer::Buffer;
use crate::{Form, Primitive, threads};
use count::{Count, MAX_STEPS};
use layout::Layout;
use plan::Plan;
use skeleton::Skeleton;

/// A renderer holds a copy of a mesh for each of its radii.
const MAX_MESH_TRIANGLES: u64 = 2_000_000;

/// Growth and morphs hold about this many times a form's ribs.
const FORMS_IN_A_FILM: u64 = 6;
/// Room for this many more ribs is enough for the threads and lists that grow a large form.
const SPARE_RIBS: u64 = 5_000_000;
/// A form with fewer ribs than this is grown without first making sure of the memory.
const FEW_RIBS: u64 = 1_000_000;

/// The limits on [`grow`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct GrowOptions {
    /// A genome with more ribs than this is refused. The default is ten million.
    pub max_ribs: u64,
    /// The most threads that share a large form. The default is one for each core. It never changes a rib.
    pub threads: Option<NonZeroUsize>,
    /// Whether a fraction of a rib is a small one at the horn's tip, and not a short step at its root.
    /// Each rib then keeps its inform, colour and jitter while the count changes, as a film needs.
    #[doc(hidden)]
    pub buds_at_tips: bool,
    /// Whether to refuse a form unless memory could hold its in-betweens too.
    #[doc(hidden)]
    pub is_for_morphing: bool,
}

impl Default for GrowOptions {
    fn default() -> Self {
        Self { max_ribs: 10_000_000, threads: None, buds_at_tips: false, is_for_morphing: false }
    }
}

/// Grows the form that the genome draws.
///
/// # Errors
///
/// If it has more than [`GrowOptions::max_ribs`] ribs, or more than memory can hold, which is known
/// before any is built; or if a rib's matrix is not finite in single precision.
pub fn grow(genome: &Genome, options: &GrowOptions) -> Result<Form, Diagnostics> {
    Ok(grow_graph(genome, genome.graph(), options, None)?.grown_from(Origin::new(genome, options)))
}

/// How many ribs [`grow`] would build, or `u64::MAX` if they are that many or too many to count.
/// The time this takes depends on the length of the script, and hardly on the answer.
pub fn count_ribs(genome: &Genome) -> u64 {
    let graph = genome.graph();
    Count::new(graph, &Layout::new(graph, false)).map_or(u64::MAX, |count| count.ribs(graph.drawn))
}

/// For each rib of `form`, which was grown from `genome`, whether a definition has a part in it:
/// as a form that holds the rib or guides it as a backbone, or as a number or a colour that such a
/// form uses. `definition` is an index into [`Genome::definitions`].
///
/// Of a form that has been thinned, only the ribs that the definition itself placed are found.
#[doc(hidden)]
pub fn ribs_of(genome: &Genome, form: &Form, definition: usize) -> Vec<bool> {
    const MARK: f64 = 1.0;
    // Influence passes inwards just as colour does, so the form is grown again in marker paint.
    let mut graph = genome.graph().clone();
    for (part, influence) in graph.parts.iter_mut().zip(genome.influence(definition)) {
        part.paint = influence.map(|is_marked| Paint::Plain([if is_marked { MARK } else { 0.0 }; 3]));
        part.mottle = None;
    }
    match grow_graph(
        genome,
        &graph,
        &GrowOptions { max_ribs: form.ribs().len() as u64, ..GrowOptions::default() },
        None,
    ) {
        Ok(marked) if marked.ribs().len() == form.ribs().len() => {
            marked.ribs().iter().map(|rib| f64::from(rib.colour[0]) == MARK).collect()
        }
        _ => form.ribs().iter().map(|rib| rib.part as usize == definition).collect(),
    }
}

fn grow_graph(
    genome: &Genome,
    graph: &Graph,
    options: &GrowOptions,
    skeleton: Option<&mut Skeleton>,
) -> Result<Form, Diagnostics> {
    let layout = Layout::new(graph, options.buds_at_tips);
    let count = Count::new(graph, &layout).map_err(|id| {
        let (name, steps) = (graph.parts[id].name, spell(MAX_STEPS));
        let cause =
            format!("{} is too intricate: counting its ribs takes over {steps} steps", genome.quote(name));
        genome.error(
            name,
            cause,
            "use smaller counts inside each `web`, and each `depth` with a smallest size",
        )
    })?;
    let total = count.ribs(graph.drawn);
    if total > options.max_ribs {
        let culprit = count.innermost_over(graph.drawn, options.max_ribs);
        let name = graph.parts[culprit].name;
        let (ribs, limit) = (spell(count.ribs(culprit)), spell(options.max_ribs));
        let cause = format!("{} has {ribs} ribs, and the limit is {limit}", genome.quote(name));
        return Err(genome.error(name, cause, "use smaller counts, or raise the limit with `--max-ribs`"));
    }

    let blank = |ribs: u64| usize::try_from(ribs).ok().and_then(Buffer::blank);
    // Memory that is asked for and given back untouched costs nothing.
    let copies = if skeleton.is_some() || options.is_for_morphing { FORMS_IN_A_FILM } else { 1 };
    let has_room =
        total < FEW_RIBS || blank(total.saturating_mul(copies).saturating_add(SPARE_RIBS)).is_some();
    let Some(mut ribs) = has_room.then(|| blank(total)).flatten() else {
        let name = graph.parts[graph.drawn].name;
        let cause = format!("{} has {} ribs, which do not fit in memory", genome.quote(name), spell(total));
        return Err(genome.error(name, cause, "use smaller counts"));
    };
    let threads = if skeleton.is_some() { 1 } else { threads::worth(ribs.len(), options.threads) };
    let plan = Plan::new(graph, &layout, &count, threads);
    let (primitives, materials) = fill::fill(plan, &mut ribs, threads, skeleton).map_err(|overflow| {
        let name = graph.parts[overflow.part].name;
        let cause = format!("{} places a rib whose matrix is not finite", genome.quote(name));
        let hint = "a size or distance passes 3e38; look for an extreme `grow`, `stack`, `start` or `build`";
        genome.error(name, cause, hint)
    })?;
    check_meshes(genome, &primitives)?;
    Ok(Form::new(ribs, primitives, materials, part_names(genome).map(str::to_owned).collect()))
}

fn part_names(genome: &Genome) -> impl Iterator<Item = &str> {
    genome.definitions().iter().map(|definition| &genome.text()[definition.name.span.range()])
}

fn check_meshes(genome: &Genome, primitives: &[Primitive]) -> Result<(), Diagnostics> {
    let mut triangles = 0;
    for primitive in primitives {
        let Primitive::Mesh { file, .. } = primitive else { continue };
        triangles += file.model.triangle_count() as u64;
        if triangles > MAX_MESH_TRIANGLES {
            let mesh = genome.graph().meshes.iter().find(|mesh| mesh.model == file.model);
            let span = mesh.map(|mesh| mesh.span).unwrap_or_default();
            let (name, limit) = (genome.quote(span), spell(MAX_MESH_TRIANGLES));
            let cause = format!("{name} has so many radii that the meshes pass {limit} triangles");
            return Err(genome.error(span, cause, "give it one radius, and size it with `grow`"));
        }
    }
    Ok(())
}

/// A count with its thousands marked.
fn spell(count: u64) -> String {
    match count {
        u64::MAX => "over 1e19".to_owned(),
        0..1000 => count.to_string(),
        _ => format!("{},{:03}", spell(count / 1000), count % 1000),
    }
}
