//! New genomes: a body plan, filled with random limbs and coloured from one palette.

use std::f64::consts::TAU;

use lifeform_formbuild::{Genome, parse};

use crate::chance::Chance;
use crate::colour::{polar, written};
use crate::edits::brief;
use crate::error::BreedError;
use crate::fresh::{Build, limb};
use crate::judge::{Patience, Standard};
use crate::litter::RIB_BUDGET;
use crate::materials;
use crate::specimen::Specimen;

/// A title and a script. `{low high}` stands for a number, `{#low high}` for a whole one, and
/// `{limb length girth}` for a random horn.
const PLANS: &[(&str, &str)] = &[
    (
        "A crawler: a ringed spine, with legs along it and feelers in front.",
        "spine := horn ribs (56) torus ({1.6 2.6}, 0.6) stack ({24 34}) bend ({20 100}) bulge ({1.1 1.7}) \
         grow ({0.25 0.5})\n  gradient (deep, bright);\n\
         leg := {limb 15 0.9}\n  gradient (bright, pale);\n\
         feeler := {limb 17 0.9}\n  gradient (deep, pale);\n\
         crown := branch (feeler, {#5 14}, {70 180}, 137.5) bend (180);\n\
         crawler := group (spine, ribcage (leg, spine, {#7 16}), crown) bend ({20 90});",
    ),
    (
        "An urchin: long arms among short ones.",
        "arm := {limb 20 1.2}\n  gradient (deep, bright, pale);\n\
         stub := {limb 9 1}\n  gradient (deep, pale);\n\
         urchin := group (branch (arm, {#11 30}, {200 360}, 137.5), branch (stub, {#20 44}, 360, 137.5));",
    ),
    (
        "A flower: rings of petals round a spray of stamens.",
        "petal := {limb 20 1.7}\n  gradient (deep, bright);\n\
         stamen := {limb 14 0.7}\n  gradient (bright, pale);\n\
         outer := radial (petal bend ({75 115}), {#6 12});\n\
         inner := radial (petal bend ({35 60}) grow (0.7), {#4 8});\n\
         flower := group (outer, inner, branch (stamen, {#7 16}, {40 90}, 137.5)) tilt ({10 35});",
    ),
    (
        "A shell: a steady coil, with spines along it.",
        "coil := horn ribs (150) torus ({3.2 4.6}, 0.9) curl ({65 85}, {620 950}, {0.06 0.14}, {30 300})\n  \
         gradient (bright, deep, pale);\n\
         spine := {limb 15 1.3}\n  gradient (deep, pale);\n\
         tentacle := {limb 22 1.3}\n  gradient (deep, bright);\n\
         mouth := branch (tentacle, {#6 14}, {50 120}, 137.5) bend (180);\n\
         shell := group (coil, ribcage (spine, coil, {#14 30}), mouth);",
    ),
    (
        "A tree: boughs that end in sprays of twigs.",
        "trunk := horn ribs (24) torus (1.8, 0.7) stack ({8 14}) bend ({5 25}) grow (0.75) deep;\n\
         bough := horn ribs (28) sphere (1.3) stack ({11 16}) bend ({15 55}) grow (0.55) gradient (deep, bright);\n\
         twig := {limb 17 1.3}\n  gradient (bright, pale);\n\
         spray := chain (bough, branch (twig, {#4 8}, {90 200}, 137.5));\n\
         tree := chain (trunk, branch (spray, {#4 9}, {110 220}, 137.5));",
    ),
    (
        "A whorl: a horn whose ribs are horns.",
        "blade := {limb 14 1.1}\n  gradient (deep, bright, pale);\n\
         spoke := blade bend ({50 100});\n\
         whorl := horn ribs ({#36 70}) spoke twist ({700 2000}) stack ({22 40}) bend ({20 130}) grow ({0.2 0.4});",
    ),
    (
        "A medusa: a bell of ribs above trailing arms.",
        "stay := horn ribs (44) sphere ({0.7 1.1}) curl ({17 22}, {90 150}, {0.35 0.6}) gradient (pale, bright);\n\
         bell := radial (stay bend ({65 85}), {#10 22}) web ({#3 7}, 0.14) pale;\n\
         arm := {limb 30 1.3}\n  gradient (bright, deep);\n\
         medusa := group (bell, branch (arm, {#5 11}, {25 70}, 137.5) bend (180)) bend ({5 30});",
    ),
    (
        "A star: feathered arms round one root.",
        "arm := {limb 26 1.7}\n  gradient (deep, bright);\n\
         barb := {limb 8 0.65}\n  gradient (bright, pale);\n\
         feather := group (arm, ribcage (barb, arm, {#8 15}));\n\
         star := radial (feather bend ({50 95}), {#3 7}) tilt ({25 55});",
    ),
];

const PATIENCE: Patience = Patience { sound: 12, tries: 40 };
const NAME: &str = "invention";

/// A new random genome: a crawler, an urchin, a flower, a shell, a tree, a whorl, a medusa or a star.
///
/// # Errors
///
/// If 40 tries give nothing visible, which no seed is known to do.
pub fn invent(seed: u64) -> Result<Genome, BreedError> {
    let mut chance = Chance::new(seed);
    let (title, plan) = PLANS[chance.below(PLANS.len())];
    let standard = Standard { parents: &[], siblings: &[], least_change: 1.0, most_change: 1.0 };
    let found = standard.choose(PATIENCE, |_| {
        let (colours, forms) = (palette(&mut chance), fill(plan, &mut chance)?);
        let text = format!(
            "# {title}\n\n{colours}\n{}\n  {};\n",
            forms.trim_end_matches(';'),
            material(&mut chance)?
        );
        Specimen::within(parse(NAME, &text).ok()?, &RIB_BUDGET)
    });
    let none = || BreedError::TooFewChildren { genome: NAME.to_owned(), found: 0, wanted: 1 };
    found.map(|specimen| specimen.genome).ok_or_else(none)
}

/// A substance for the whole form, which is as often marbled as not.
fn material(chance: &mut Chance) -> Option<String> {
    let substance = materials::substance(chance.pick(materials::substances())?, chance);
    let veins = chance.pick(["deep", "pale"]).filter(|_| chance.happens(0.5));
    Some(match veins {
        Some(colour) => format!("{substance} {}", materials::marble(colour, chance)),
        None => substance,
    })
}

/// Three colours that rise in lightness along one arc of hues.
fn palette(chance: &mut Chance) -> String {
    // The darkest colour is never a yellow, which would be mud.
    let (hue, turn) = (chance.between(2.7, TAU + 1.0), chance.sign() * chance.between(0.7, 1.5));
    let chroma = chance.between(0.1, 0.17);
    let deep = written(polar(chance.between(0.48, 0.58), chroma, hue));
    let bright = written(polar(chance.between(0.72, 0.8), chroma, hue + turn));
    let pale = written(polar(0.92, 0.08, hue + 1.7 * turn));
    format!("deep   := {deep};\nbright := {bright};\npale   := {pale};\n")
}

fn fill(plan: &str, chance: &mut Chance) -> Option<String> {
    let mut pieces = plan.split('{');
    let mut text = pieces.next()?.to_owned();
    for piece in pieces {
        let (blank, rest) = piece.split_once('}')?;
        let (first, second) = blank.trim_start_matches("limb ").trim_start_matches('#').split_once(' ')?;
        let (first, second): (f64, f64) = (first.parse().ok()?, second.parse().ok()?);
        text += &if blank.starts_with("limb") {
            let [length, girth] = [first, second].map(|size| size * chance.scaled(0.8, 1.25));
            limb(Build { length, girth }, chance)
        } else if blank.starts_with('#') {
            chance.scaled(first, second).round().to_string()
        } else {
            brief(chance.scaled(first, second))
        };
        text += rest;
    }
    Some(text)
}
