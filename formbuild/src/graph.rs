//! What a script means: its forms, with every name resolved and every number checked.
//!
//! The enums are exhaustive on purpose: a new word must not compile until it can be grown.

use crate::source::Span;

/// The forms of a genome. It has no cycles, and its depth is bounded.
#[derive(Clone, Debug, Default)]
pub struct Graph {
    /// The definitions in the order written, then the forms written inside brackets.
    pub parts: Vec<Part>,
    /// The form that is drawn.
    pub drawn: PartId,
    /// The drawn form and all that it needs, each after the parts that it uses.
    pub order: Vec<PartId>,
}

/// An index into [`Graph::parts`].
pub type PartId = usize;

/// One form.
#[derive(Clone, Debug, Default)]
pub struct Part {
    /// The definition in which the form is written, counting from 0.
    pub definition: usize,
    /// That definition's name.
    pub name: Span,
    /// What it draws.
    pub shape: Shape,
    /// In the order written. They shape a horn, and place any other form.
    pub transforms: Vec<Transform>,
    /// sRGB, from 0 to 1.
    pub colour: Option<[f64; 3]>,
}

/// The kinds of form.
#[derive(Clone, Debug)]
pub enum Shape {
    /// Informs along a path.
    Horn(Horn),
    /// Members at one root.
    Group(Vec<PartId>),
    /// Links, each rooted at the end of the one before.
    Chain(Vec<PartId>),
    /// Arms in a spiral over a cone.
    Branch(Branch),
    /// Mirrored pairs along a backbone.
    Ribcage(Ribcage),
}

/// A horn's own clauses.
#[derive(Clone, Debug, Default)]
pub struct Horn {
    /// How many ribs.
    pub ribs: f64,
    /// How many ribs the transforms span, or 0 for all of them.
    pub build: f64,
    /// The first rib's parameter.
    pub start: f64,
    /// What the ribs draw, in turn.
    pub informs: Vec<Inform>,
}

/// The arguments of `branch`.
#[derive(Clone, Copy, Debug)]
pub struct Branch {
    /// What each arm draws.
    pub arm: PartId,
    /// How many arms.
    pub count: f64,
    /// The cone's full opening, in degrees.
    pub angle: f64,
    /// The turn from one arm to the next, in degrees.
    pub pitch: f64,
}

/// The arguments of `ribcage`.
#[derive(Clone, Copy, Debug)]
pub struct Ribcage {
    /// What each side of a pair draws.
    pub rib: PartId,
    /// A horn, or a chain of horns.
    pub backbone: PartId,
    /// How many pairs.
    pub pairs: f64,
}

/// What one rib of a horn draws.
#[derive(Clone, Copy, Debug)]
pub enum Inform {
    /// A ring about the y axis.
    Torus {
        /// From the centre to the middle of the tube.
        major: f64,
        /// The tube's radius.
        minor: f64,
    },
    /// A ball of this radius.
    Sphere(f64),
    /// Another form.
    Part(PartId),
}

/// A transform, by its amount at m = 1.
#[derive(Clone, Copy, Debug)]
pub enum Transform {
    /// A distance along y.
    Stack(f64),
    /// Degrees about z.
    Bend(f64),
    /// A turn about an axis parallel to y.
    Twist {
        /// In degrees.
        angle: f64,
        /// How far the axis lies along negative x.
        offset: f64,
    },
    /// A scale factor.
    Grow(f64),
}

impl Shape {
    /// The parts that this one draws.
    pub(crate) fn members(&self) -> Vec<PartId> {
        match self {
            Self::Horn(horn) => {
                let part = |inform: &Inform| match *inform {
                    Inform::Part(id) => Some(id),
                    Inform::Torus { .. } | Inform::Sphere(_) => None,
                };
                horn.informs.iter().filter_map(part).collect()
            }
            Self::Group(members) | Self::Chain(members) => members.clone(),
            Self::Branch(branch) => vec![branch.arm],
            Self::Ribcage(cage) => vec![cage.rib],
        }
    }

    /// The parts that this one draws or follows.
    pub(crate) fn dependencies(&self) -> Vec<PartId> {
        let mut parts = self.members();
        if let Self::Ribcage(cage) = self {
            parts.push(cage.backbone);
        }
        parts
    }
}

/// An empty horn. It stands in for a form with an error, and is welcome wherever a form is.
impl Default for Shape {
    fn default() -> Self {
        Self::Horn(Horn::default())
    }
}
