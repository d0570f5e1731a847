//! The clauses that say what a form is made of.

use std::fmt;

use lifeform_formbuild::syntax::{Call, Phrase, Term};
use lifeform_formbuild::words::{self, Kind, Word};
use lifeform_horn::{Form, MaterialKind};

use crate::blend::Purpose;
use crate::chance::Chance;
use crate::edits::brief;
use crate::outline::{Outline, arguments};

/// The one material word that is no substance.
pub(crate) const MARBLE: &str = "marble";

/// A material that names nothing, and so means the same in any script.
#[derive(Clone)]
pub(crate) struct Clause {
    pub(crate) word: &'static str,
    arguments: Vec<String>,
    /// The amount of a `marble`, if it is one written number.
    amount: Option<f64>,
}

/// What a form is made of, by and large.
#[derive(Clone, Copy)]
pub(crate) struct Finish {
    /// The share of the ribs that each substance has, and then their mean marbling.
    shares: [f64; 5],
}

impl Finish {
    pub(crate) fn of(form: &Form) -> Self {
        use MaterialKind::{Bone, Glaze, Metal, Shell};
        let mut uses = vec![0.0; form.materials().len()];
        form.ribs().iter().for_each(|rib| uses[rib.material as usize] += 1.0);
        let mut shares = [0.0; 5];
        for (material, uses) in form.materials().iter().zip(uses) {
            let kinds = [Bone, Shell, Metal, Glaze].map(|kind| f64::from(material.kind == kind));
            for (share, amount) in shares.iter_mut().zip(kinds.into_iter().chain([material.marbling.into()]))
            {
                *share += amount * uses / form.ribs().len() as f64;
            }
        }
        Self { shares }
    }

    /// From 0 to 1.
    pub(crate) fn difference(self, other: Self) -> f64 {
        self.shares.iter().zip(other.shares).map(|(a, b)| (a - b).abs()).fold(0.0, f64::max)
    }
}

impl Clause {
    /// What there is of it, `share` of the way from a form without it.
    pub(crate) fn arrived(&self, share: f64, purpose: Purpose) -> Option<Self> {
        let mut clause = self.clone();
        let Some(amount) = self.amount else { return (share > 0.5).then_some(clause) };
        clause.arguments[0] = purpose.write(amount * share);
        (share > 0.0).then_some(clause)
    }
}

impl fmt::Display for Clause {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} ({})", self.word, self.arguments.join(", "))
    }
}

/// `None` if the call is no material, or needs a parameter or more than one name to be understood.
pub(crate) fn spelt_out(outline: Outline, call: &Call) -> Option<Clause> {
    let word = outline.word(call).filter(|word| word.kind() == Kind::Material)?;
    let given = arguments(call);
    let amount = given.first().filter(|_| word.name == MARBLE).and_then(|amount| outline.literal(amount));
    let arguments = match given {
        [] => vec![word.parameters.first()?.default?.to_string()],
        _ => given.iter().map(|argument| constant(outline, argument)).collect::<Option<_>>()?,
    };
    Some(Clause { word: word.name, arguments, amount: amount.map(|(_, gene)| gene.value) })
}

pub(crate) fn substances() -> impl Iterator<Item = &'static Word> {
    words::all().iter().filter(|word| word.kind() == Kind::Material && word.name != MARBLE)
}

/// A substance with about its usual roughness. The brackets keep it apart from any definition.
pub(crate) fn substance(word: &Word, chance: &mut Chance) -> String {
    let usual = word.parameters[0].default.unwrap_or_default();
    format!("{} ({})", word.name, brief(usual * chance.scaled(0.7, 1.4)))
}

pub(crate) fn marble(colour: &str, chance: &mut Chance) -> String {
    format!("{MARBLE} ({}, {}, {colour})", brief(chance.between(0.3, 0.8)), brief(chance.scaled(1.5, 5.0)))
}

/// The text of a number or a colour that is written out, here or in the definition that it names.
fn constant(outline: Outline, phrase: &Phrase) -> Option<String> {
    let phrase = match &phrase.terms[..] {
        [Term::Call(call)] => outline.target(call).map_or(phrase, |named| outline.body(named)),
        _ => phrase,
    };
    let number = |phrase: &Phrase| Some(outline.literal(phrase)?.1.value.to_string());
    match &phrase.terms[..] {
        [Term::Call(call)] if outline.is_word(call, "colour") => {
            let channels: Vec<_> = arguments(call).iter().map(number).collect::<Option<_>>()?;
            Some(format!("colour ({})", channels.join(", ")))
        }
        _ => number(phrase),
    }
}
