//! The table of the language's words: what each is for, what it takes, and a line of help.
//!
//! ```
//! let twist = lifeform_formbuild::words::find("Twist").unwrap();
//! assert_eq!(twist.to_string(), "twist (angle, offset)");
//! assert_eq!(twist.parameters[1].default, Some(0.0));
//! ```

mod table;

use std::fmt;
use std::ops::RangeInclusive;

use crate::GeneKind;
use crate::graph::{Colour, Horn, Part, PartId, Shape, Solid, Stage, Transform};
use crate::syntax::fold;
use table::WORDS;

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
#[non_exhaustive]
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
    /// Gives a horn something to draw, or stands alone as a form of one rib.
    Primitive,
    /// Shapes a horn, or places any other form.
    Transform,
    /// Changes how any form looks.
    Appearance,
    /// Says what any form is made of, or gives it veins.
    Material,
    /// Puts a form at one end of a horn.
    Attachment,
    /// Joins the horns of a form with threads.
    Web,
    /// Lets a definition use itself.
    Recursion,
    /// Stands outside any definition.
    Statement,
}

/// One place between a word's brackets.
#[derive(Debug)]
#[non_exhaustive]
pub struct Parameter {
    /// What help and messages call it.
    pub name: &'static str,
    /// What may be written there.
    pub accepts: Accepts,
    /// Its value when it is left out. With none it must be given, unless it copies the first.
    /// For a colour it is the level of a grey.
    pub default: Option<f64>,
    /// Whether it takes the first argument's value when it is left out.
    pub copies_first: bool,
    /// How a number here mutates. It is `Plain` where no number is taken.
    pub kind: GeneKind,
    /// The values that usually look well. It is `0..=0` where no number is taken.
    pub range: RangeInclusive<f64>,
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
    /// A horn or a chain of horns, placed or not.
    Backbone,
    /// One or more forms. Only a word's last parameter takes this.
    Forms,
    /// A colour.
    Colour,
    /// One or more colours. Only a word's last parameter takes this.
    Colours,
    /// A path between quotes.
    Path,
    /// A mesh as Lifeform packs it, between quotes.
    Packed,
}

impl Word {
    /// Where the word may stand.
    pub fn kind(&self) -> Kind {
        match self.meaning {
            Meaning::Form(_) => Kind::Form,
            Meaning::Setting(_) => Kind::Setting,
            Meaning::Primitive(_) | Meaning::Mesh(_) => Kind::Primitive,
            Meaning::Transform(_) => Kind::Transform,
            Meaning::Colour | Meaning::Appearance(_) => Kind::Appearance,
            Meaning::Material(_) => Kind::Material,
            Meaning::Attachment(_) => Kind::Attachment,
            Meaning::Web(_) => Kind::Web,
            Meaning::Depth => Kind::Recursion,
            Meaning::Stage(_) | Meaning::Include | Meaning::Embed => Kind::Statement,
        }
    }

    /// Whether it has brackets that may be left out, as `bone` has.
    pub(crate) fn may_stand_bare(&self) -> bool {
        !self.parameters.is_empty() && self.arity().contains(&0)
    }

    pub(crate) fn spellings(&self) -> impl Iterator<Item = &'static str> {
        std::iter::once(self.name).chain(self.aliases.iter().copied())
    }

    /// The parameter that each argument in turn is for. The last repeats without end.
    pub(crate) fn places(&self) -> impl Iterator<Item = &'static Parameter> + use<> {
        self.parameters.iter().chain(self.parameters.last().into_iter().cycle())
    }

    /// How many arguments it takes.
    pub fn arity(&self) -> RangeInclusive<usize> {
        let required = self.parameters.iter().filter(|p| p.default.is_none() && !p.copies_first).count();
        let open_ended =
            self.parameters.last().is_some_and(|p| matches!(p.accepts, Accepts::Forms | Accepts::Colours));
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
                Self::Form
                | Self::Backbone
                | Self::Forms
                | Self::Colour
                | Self::Colours
                | Self::Path
                | Self::Packed => false,
            }
    }

    pub(crate) fn is_form(self) -> bool {
        matches!(self, Self::Form | Self::Backbone | Self::Forms)
    }
}

impl fmt::Display for Word {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let written = |p: &Parameter| match p.accepts {
            Accepts::Path | Accepts::Packed => format!("\"{}\"", p.name),
            _ => p.name.to_owned(),
        };
        let names: Vec<_> = self.parameters.iter().map(written).collect();
        let more = if *self.arity().end() > names.len() { ", ..." } else { "" };
        if names.is_empty() {
            f.write_str(self.name)
        } else if matches!(self.meaning, Meaning::Include | Meaning::Embed) {
            write!(f, "{} {}", self.name, names.join(" "))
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
            Self::Colour | Self::Colours => f.write_str("a colour"),
            Self::Path => f.write_str("a path in quotes"),
            Self::Packed => f.write_str("a packed mesh in quotes"),
        }
    }
}

/// A word's checked arguments. Each list is in the order of the parameters, with defaults filled in.
#[derive(Debug, Default)]
pub(crate) struct Values {
    pub(crate) numbers: Vec<f64>,
    pub(crate) forms: Vec<PartId>,
    pub(crate) colours: Vec<Colour>,
    pub(crate) meshes: Vec<usize>,
}

/// How a word's arguments enter the form graph.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Meaning {
    Form(fn(&[f64], &[PartId]) -> Shape),
    Setting(fn(&mut Horn, &[f64])),
    Attachment(fn(&mut Horn, PartId)),
    Primitive(fn(&[f64]) -> Solid),
    Mesh(fn(Values) -> Solid),
    Transform(fn(&[f64]) -> Transform),
    Appearance(fn(&mut Part, Values)),
    Material(fn(&mut Part, Values)),
    Web(fn(&mut Part, &[f64])),
    Stage(fn(&mut Stage, Values)),
    Colour,
    Depth,
    Include,
    Embed,
}

pub(crate) fn find_key(key: &str) -> Option<&'static Word> {
    WORDS.iter().find(|word| word.name == key || word.aliases.contains(&key))
}
