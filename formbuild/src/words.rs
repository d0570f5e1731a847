//! The table of the language's words: what each is for, what it takes, and a line of help.
//!
//! ```
//! let twist = lifeform_formbuild::words::find("Twist").unwrap();
//! assert_eq!(twist.to_string(), "twist (angle, offset)");
//! assert_eq!(twist.parameters[1].default, Some(0.0));
//! ```

use std::fmt;

use crate::graph::{Branch, Horn, Inform, PartId, Ribcage, Shape, Transform};
use crate::syntax::fold;

/// Every word, in the order of the manual.
pub fn all() -> &'static [Word] {
    WORDS
}

/// The word with this spelling, in any letter case.
pub fn find(spelling: &str) -> Option<&'static Word> {
    find_key(&fold(spelling))
}

/// A word of the language. It displays as its usage, such as `torus (major, minor)`.
#[derive(Debug)]
pub struct Word {
    /// The usual spelling.
    pub name: &'static str,
    /// Other spellings.
    pub aliases: &'static [&'static str],
    /// What goes between its brackets. A word with no parameters has no brackets.
    pub parameters: &'static [Parameter],
    /// Whether no definition may take this name. Any other word yields to a script's own
    /// definition.
    pub reserved: bool,
    /// One sentence on what it does.
    pub help: &'static str,
    pub(crate) meaning: Meaning,
}

/// Where a word may stand.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Kind {
    /// Begins a form.
    Form,
    /// Sets a number of a horn.
    Setting,
    /// Gives a horn something to draw.
    Primitive,
    /// Shapes a horn, or places any other form.
    Transform,
    /// Changes how any form looks.
    Appearance,
}

/// One place between a word's brackets.
#[derive(Debug)]
#[non_exhaustive]
pub struct Parameter {
    /// What help and messages call it.
    pub name: &'static str,
    /// What may be written there.
    pub accepts: Accepts,
    /// Its value when it is left out. With none, it must be given.
    pub default: Option<f64>,
}

/// What a parameter takes. It displays as a phrase, such as `a number above 0`.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Accepts {
    /// Any number.
    Number,
    /// This number or a greater one.
    AtLeast(f64),
    /// A number greater than this.
    Above(f64),
    /// A number between these two, or either of them.
    Between(f64, f64),
    /// A form.
    Form,
    /// A horn, or a chain of horns.
    Backbone,
    /// One or more forms. Only a word's last parameter takes this.
    Forms,
}

impl Word {
    /// Where the word may stand.
    pub fn kind(&self) -> Kind {
        match self.meaning {
            Meaning::Form(_) => Kind::Form,
            Meaning::Setting(_) => Kind::Setting,
            Meaning::Primitive(_) => Kind::Primitive,
            Meaning::Transform(_) => Kind::Transform,
            Meaning::Colour => Kind::Appearance,
        }
    }

    pub(crate) fn spellings(&self) -> impl Iterator<Item = &'static str> {
        std::iter::once(self.name).chain(self.aliases.iter().copied())
    }

    /// How many arguments it takes.
    pub(crate) fn arity(&self) -> std::ops::RangeInclusive<usize> {
        let required = self.parameters.iter().filter(|p| p.default.is_none()).count();
        let open_ended = self.parameters.last().is_some_and(|p| p.accepts == Accepts::Forms);
        required..=if open_ended { usize::MAX } else { self.parameters.len() }
    }
}

impl Accepts {
    /// Whether `number` may be written here.
    pub fn allows(self, number: f64) -> bool {
        number.is_finite()
            && match self {
                Self::Number => true,
                Self::AtLeast(least) => number >= least,
                Self::Above(bound) => number > bound,
                Self::Between(least, most) => (least..=most).contains(&number),
                Self::Form | Self::Backbone | Self::Forms => false,
            }
    }

    pub(crate) fn is_form(self) -> bool {
        matches!(self, Self::Form | Self::Backbone | Self::Forms)
    }
}

impl fmt::Display for Word {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names: Vec<_> = self.parameters.iter().map(|p| p.name).collect();
        let more = if *self.arity().end() > names.len() { ", ..." } else { "" };
        if names.is_empty() {
            f.write_str(self.name)
        } else {
            write!(f, "{} ({}{more})", self.name, names.join(", "))
        }
    }
}

impl fmt::Display for Accepts {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number => f.write_str("a number"),
            Self::AtLeast(least) => write!(f, "a number from {least} up"),
            Self::Above(bound) => write!(f, "a number above {bound}"),
            Self::Between(least, most) => write!(f, "a number from {least} to {most}"),
            Self::Form | Self::Forms => f.write_str("a form"),
            Self::Backbone => f.write_str("a horn or a chain of horns"),
        }
    }
}

/// How a word's checked arguments enter the form graph. Numbers and forms come as two lists, each
/// in the order of the parameters, with defaults filled in.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Meaning {
    Form(fn(&[f64], &[PartId]) -> Shape),
    Setting(fn(&mut Horn, &[f64])),
    Primitive(fn(&[f64]) -> Inform),
    Transform(fn(&[f64]) -> Transform),
    Colour,
}

pub(crate) fn find_key(key: &str) -> Option<&'static Word> {
    WORDS.iter().find(|word| word.spellings().any(|spelling| spelling == key))
}

/// A word of the core language. Only these are reserved, so that no script breaks when the
/// language gains a word.
const fn core(
    name: &'static str,
    parameters: &'static [Parameter],
    help: &'static str,
    meaning: Meaning,
) -> Word {
    Word { name, aliases: &[], parameters, reserved: true, help, meaning }
}

const fn needs(name: &'static str, accepts: Accepts) -> Parameter {
    Parameter { name, accepts, default: None }
}

const fn optional(name: &'static str, accepts: Accepts, default: f64) -> Parameter {
    Parameter { name, accepts, default: Some(default) }
}

const ANY: Accepts = Accepts::Number;
const COUNT: Accepts = Accepts::AtLeast(0.0);
const CHANNEL: Accepts = Accepts::Between(0.0, 1.0);
/// Meshes are in single precision, where the square of a radius must still be finite.
const RADIUS: Accepts = Accepts::Between(0.0, 1e9);

static WORDS: &[Word] = &[
    core(
        "horn",
        &[],
        "Draws a row of ribs along the path that its transforms trace.",
        Meaning::Form(|_, _| Shape::Horn(Horn::default())),
    ),
    core(
        "group",
        &[needs("member", Accepts::Forms)],
        "Draws several forms from the same root.",
        Meaning::Form(|_, forms| Shape::Group(forms.to_vec())),
    ),
    core(
        "chain",
        &[needs("link", Accepts::Forms)],
        "Draws each form from the end of the one before.",
        Meaning::Form(|_, forms| Shape::Chain(forms.to_vec())),
    ),
    core(
        "branch",
        &[needs("arm", Accepts::Form), needs("count", COUNT), needs("angle", ANY), needs("pitch", ANY)],
        "Spreads copies of a form in a spiral over a cone.",
        Meaning::Form(|n, forms| {
            Shape::Branch(Branch { arm: forms[0], count: n[0], angle: n[1], pitch: n[2] })
        }),
    ),
    core(
        "ribcage",
        &[needs("rib", Accepts::Form), needs("backbone", Accepts::Backbone), needs("pairs", COUNT)],
        "Sets mirrored pairs of a form along a backbone.",
        Meaning::Form(|n, forms| Shape::Ribcage(Ribcage { rib: forms[0], backbone: forms[1], pairs: n[0] })),
    ),
    core(
        "ribs",
        &[needs("count", COUNT)],
        "Sets how many ribs a horn has.",
        Meaning::Setting(|horn, n| horn.ribs = n[0]),
    ),
    core(
        "build",
        &[needs("count", COUNT)],
        "Sets how many ribs the transforms are spread over; 0 means all of them.",
        Meaning::Setting(|horn, n| horn.build = n[0]),
    ),
    core(
        "start",
        &[needs("fraction", ANY)],
        "Sets how far along its path a horn begins.",
        Meaning::Setting(|horn, n| horn.start = n[0]),
    ),
    core(
        "torus",
        &[needs("major", RADIUS), needs("minor", RADIUS)],
        "Draws ribs as rings around the y axis.",
        Meaning::Primitive(|n| Inform::Torus { major: n[0], minor: n[1] }),
    ),
    core(
        "sphere",
        &[needs("radius", RADIUS)],
        "Draws ribs as balls.",
        Meaning::Primitive(|n| Inform::Sphere(n[0])),
    ),
    core(
        "stack",
        &[needs("distance", ANY)],
        "Moves up the y axis.",
        Meaning::Transform(|n| Transform::Stack(n[0])),
    ),
    core(
        "bend",
        &[needs("angle", ANY)],
        "Turns about the z axis.",
        Meaning::Transform(|n| Transform::Bend(n[0])),
    ),
    core(
        "twist",
        &[needs("angle", ANY), optional("offset", ANY, 0.0)],
        "Turns about an upright axis that stands `offset` to one side.",
        Meaning::Transform(|n| Transform::Twist { angle: n[0], offset: n[1] }),
    ),
    core(
        "grow",
        &[needs("factor", Accepts::Above(0.0))],
        "Changes size without moving.",
        Meaning::Transform(|n| Transform::Grow(n[0])),
    ),
    Word {
        aliases: &["color"],
        ..core(
            "colour",
            &[needs("red", CHANNEL), needs("green", CHANNEL), needs("blue", CHANNEL)],
            "Paints, in sRGB, whatever has no colour of its own.",
            Meaning::Colour,
        )
    },
];
