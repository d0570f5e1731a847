//! New pieces of script: names, clauses and limbs, sized to the form that they join.

use lifeform_formbuild::words::{self, Accepts, Kind, Parameter, Word};
use lifeform_formbuild::{GeneKind, Genome, MeshNames};

use crate::chance::Chance;
use crate::colour::{drift, polar, written};
use crate::edits::brief;
use crate::genes::{colour_at, colours};
use crate::outline::Outline;
use crate::specimen::Specimen;

/// The size of a part, in its own units.
#[derive(Clone, Copy)]
pub(crate) struct Build {
    pub(crate) length: f64,
    /// The radius of its ribs.
    pub(crate) girth: f64,
}

/// Gives out names that no definition and no word has.
#[derive(Default)]
pub(crate) struct Names {
    taken: Vec<String>,
    pub(crate) meshes: MeshNames,
}

/// What new limbs are called.
pub(crate) const LIMBS: [&str; 8] = ["thorn", "barb", "tendril", "frond", "quill", "whisker", "claw", "tusk"];

impl Build {
    pub(crate) fn of(specimen: &Specimen, definition: usize) -> Self {
        let outline = Outline::new(&specimen.genome);
        let needs = outline.needs([definition]);
        let longest = needs.iter().map(|&part| outline.reach(part)).fold(0.0, f64::max);
        let length = if longest > specimen.radius / 8.0 { longest } else { specimen.radius * 0.7 };
        let girth = needs.iter().map(|&part| specimen.parts[part].girth).fold(0.0, f64::max);
        Self { length, girth: if girth > 0.0 { girth } else { length / 16.0 } }
    }

    /// A limb in proportion to this part, and `share` of its length.
    pub(crate) fn offshoot(self, share: f64) -> Self {
        let length = self.length * share;
        Self { length, girth: (self.girth * share).max(length / 22.0).min(length / 9.0) }
    }
}

impl Names {
    pub(crate) fn new(genome: &Genome) -> Self {
        let mut meshes = MeshNames::default();
        genome.graph().meshes.iter().for_each(|mesh| drop(meshes.claim(mesh)));
        Self {
            taken: genome.definitions().iter().map(|definition| definition.name.key.clone()).collect(),
            meshes,
        }
    }

    pub(crate) fn is_free(&self, name: &str) -> bool {
        !self.taken.contains(&name.to_lowercase()) && words::find(name).is_none()
    }

    /// The name itself if it is free, and else the name with a number.
    pub(crate) fn claim(&mut self, wanted: &str) -> String {
        let stem = wanted.trim_end_matches(|letter: char| letter.is_ascii_digit());
        let mut numbered = (2_u64..).map(|number| format!("{stem}{number}"));
        let free = if self.is_free(wanted) { None } else { numbered.find(|name| self.is_free(name)) };
        let name = free.unwrap_or_else(|| wanted.to_owned());
        self.taken.push(name.to_lowercase());
        name
    }

    /// A name for something made of `part`, such as `leg_spray`. It does not lengthen with each wrap.
    pub(crate) fn derive(&mut self, part: &str, noun: &str) -> String {
        let stem = part.split('_').find(|piece| piece.starts_with(char::is_alphabetic)).unwrap_or("part");
        self.claim(&format!("{stem}_{noun}"))
    }
}

/// The words of one kind that a script has not taken for names of its own. A word that needs a file
/// cannot be made up.
pub(crate) fn words_of(outline: Outline, kind: Kind) -> impl Iterator<Item = &'static Word> {
    let needs_file = |word: &Word| word.parameters.iter().any(|parameter| parameter.accepts == Accepts::Path);
    words::all()
        .iter()
        .filter(move |word| word.kind() == kind && !needs_file(word) && outline.find(word.name).is_none())
}

/// A transform, with arguments that are large enough to see.
pub(crate) fn transform(word: &Word, build: Build, chance: &mut Chance) -> String {
    let given = if chance.happens(0.7) { word.parameters.len() } else { required(word) };
    let values: Vec<_> = word.parameters[..given].iter().map(|p| brief(argument(p, build, chance))).collect();
    format!("{} ({})", word.name, values.join(", "))
}

/// The arguments that make a primitive about as wide as a ball of this radius.
pub(crate) fn primitive_sizes(word: &Word, radius: f64, chance: &mut Chance) -> Vec<String> {
    let size = |parameter: &Parameter| match parameter.name {
        "minor" => radius * chance.between(0.2, 0.4),
        "height" => radius * chance.scaled(0.8, 2.5),
        _ => radius * width_per_radius(parameter),
    };
    word.parameters[..required(word)].iter().map(size).map(brief).collect()
}

/// What a primitive's first argument is, for a width of one radius.
pub(crate) fn width_per_radius(parameter: &Parameter) -> f64 {
    match parameter.name {
        "major" => 0.85,
        "width" => 1.5,
        _ => 1.0,
    }
}

/// A tapering horn of one of several habits, with ribs enough to be whole.
pub(crate) fn limb(Build { length, girth }: Build, chance: &mut Chance) -> String {
    let rib = match chance.below(5) {
        0 | 1 => format!("torus ({}, {})", brief(girth * 0.85), brief(girth * 0.35)),
        _ => format!("sphere ({})", brief(girth)),
    };
    let (long, wide) = (brief(length), brief(girth * chance.between(0.7, 1.4)));
    let mut turn = |least, most| brief(chance.sign() * chance.scaled(least, most));
    let (lean, hook, coil, wind) =
        (turn(20.0, 70.0), turn(70.0, 200.0), turn(280.0, 620.0), turn(300.0, 800.0));
    let taper = chance.scaled(0.18, 0.34);
    let (tip, club) = (brief(taper), brief(taper * 2.0));
    let habit = chance.below(6);
    // A curl's ribs close up as they shrink. Any other path needs more of them to keep its tip whole.
    let density = if matches!(habit, 2 | 3) { 3.2 } else { 4.2 };
    let ribs = (length / girth * density).round().clamp(12.0, 100.0);
    let path = match habit {
        0 => format!("stack ({long}) bend ({lean}) grow ({tip})"),
        1 => format!("twist ({wind}, {wide}) stack ({long}) bend ({lean}) grow ({tip})"),
        2 => format!("curl ({long}, {hook}, {tip}, {lean})"),
        3 => format!("curl ({}, {coil}, {tip}, {hook})", brief(length * 1.4)),
        4 => format!("stack ({long}) wave ({wide}, 2) bend ({lean}) grow ({tip})"),
        _ => format!("stack ({long}) bend ({lean}) twist ({hook}) bulge (1.6) grow ({club})"),
    };
    format!("horn ribs ({ribs}) {rib} {path}")
}

/// A colour that goes with one of the genome's own.
pub(crate) fn accent(genome: &Genome, chance: &mut Chance) -> String {
    let genes = genome.genes();
    let own = chance.pick(colours(genes).filter(|&first| genes[first].affects_form));
    let base = own.map_or(polar(0.8, 0.08, 1.3), |first| colour_at(genes, first));
    let (chroma, hue) = (libm::hypot(base.y, base.z).clamp(0.08, 0.14), libm::atan2(base.z, base.y));
    let lighter = polar(base.x + if base.x < 0.78 { 0.12 } else { -0.1 }, chroma, hue);
    written(drift(lighter, chance.sign() * chance.between(0.3, 1.0), 0.8, chance))
}

fn required(word: &Word) -> usize {
    word.parameters.iter().filter(|parameter| parameter.default.is_none() && !parameter.copies_first).count()
}

fn argument(parameter: &Parameter, build: Build, chance: &mut Chance) -> f64 {
    let (low, high) = parameter.range.clone().into_inner();
    let sign = if low < 0.0 { chance.sign() } else { 1.0 };
    let value = match parameter.kind {
        GeneKind::Angle => sign * high * chance.scaled(0.1, 0.4),
        // A word's range tells a length from a sideways nudge.
        GeneKind::Distance => sign * build.length * (high / 40.0).min(1.0) * chance.scaled(0.35, 1.0),
        GeneKind::Size => build.girth * chance.scaled(0.5, 1.5),
        GeneKind::Scale => libm::exp(chance.sign() * chance.between(0.35, 0.9)),
        GeneKind::Count | GeneKind::Plain => chance.scaled(1.5, 4.0),
        _ => chance.between(low, high),
    };
    value.clamp(low, high)
}
