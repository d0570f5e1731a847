//! What a script means: its forms, with every name resolved and every number checked.
//!
//! The enums are exhaustive on purpose: a new word must not compile until it can be grown.

use std::sync::Arc;

use lifeform_meshes::Model;

use crate::source::Span;

/// The forms of a genome, with parameters and recursion written out. It has no cycles, and its
/// depth is bounded.
#[derive(Clone, Debug, Default)]
pub struct Graph {
    /// Every form, each after those that it uses.
    pub parts: Vec<Part>,
    /// The form that is drawn.
    pub drawn: PartId,
    /// The drawn form and all that it needs, each after the parts that it uses.
    pub order: Vec<PartId>,
    /// How many definitions are the script's own. Included ones are numbered after them.
    pub own_definitions: usize,
    /// What the script's statements set.
    pub stage: Stage,
    /// The path of every `mesh`, in the order of the text.
    pub meshes: Vec<MeshUse>,
}

/// One place where a mesh is named.
#[derive(Clone, Debug)]
pub struct MeshUse {
    /// Where the path is written, with its quotes.
    pub span: Span,
    /// The path.
    pub name: Arc<str>,
    /// What it led to.
    pub model: Arc<Model>,
}

/// sRGB, from 0 to 1.
pub type Colour = [f64; 3];

/// The camera, lights and background, as far as the script sets them.
#[derive(Clone, Debug, Default)]
pub struct Stage {
    /// Yaw, pitch and zoom.
    pub camera: Option<[f64; 3]>,
    /// The yaw and pitch of each light, seen from the camera, and its colour.
    pub lights: Vec<([f64; 2], Colour)>,
    /// The light that reaches every surface.
    pub ambient: Option<Colour>,
    /// The colour behind the form.
    pub background: Option<Colour>,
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
    /// Whether it is written between brackets, and so is not the whole definition.
    pub is_nested: bool,
    /// What it draws.
    pub shape: Shape,
    /// In the order written. They shape a horn, and place any other form.
    pub transforms: Vec<Transform>,
    /// Its colours.
    pub paint: Option<Paint>,
    /// What it is made of, and how rough that is.
    pub substance: Option<(Substance, f64)>,
    /// Its veins.
    pub marble: Option<Marble>,
    /// Shakes each member's direction and size.
    pub jitter: Option<Noise>,
    /// Shakes the colour of every rib inside.
    pub mottle: Option<Noise>,
    /// Threads between its horns.
    pub web: Option<Web>,
    /// Set on each level of a recursion that has a smallest size.
    pub level: Option<Level>,
    /// The definitions that gave it a name, a number or a colour.
    pub(crate) mentions: Vec<usize>,
}

/// How a form colours its members.
#[derive(Clone, Debug, PartialEq)]
pub enum Paint {
    /// All alike.
    Plain(Colour),
    /// A blend through two or more colours.
    Gradient(Vec<Colour>),
    /// One or more colours in turn.
    Palette(Vec<Colour>),
}

/// The word that says what a form is made of.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Substance {
    /// `bone`.
    Bone,
    /// `shell`.
    Shell,
    /// `metal`.
    Metal,
    /// `glaze`.
    Glaze,
}

/// The arguments of `marble`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Marble {
    /// From 0 to 1.
    pub amount: f64,
    /// About how many veins cross one rib.
    pub scale: f64,
    /// The colour of the veins.
    pub colour: Colour,
}

/// The arguments of `jitter` or `mottle`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Noise {
    /// From 0 to 1.
    pub amount: f64,
    /// Any number.
    pub seed: f64,
}

/// The arguments of `web`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Web {
    /// How many threads join two horns.
    pub strands: f64,
    /// A thread's radius.
    pub radius: f64,
    /// How far a thread's middle is drawn towards the roots, as a share of its length.
    pub sag: f64,
}

/// One level of the recursion of [`Part::definition`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Level {
    /// The outermost, against whose root the others are measured.
    First {
        /// The share of that size below which they stop.
        smallest: f64,
    },
    /// Any other. It lies somewhere inside a first level.
    Deeper,
}

/// The kinds of form.
#[derive(Clone, Debug, PartialEq)]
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
    /// A form and its image in x = 0.
    Mirror(PartId),
    /// This many copies of a form, turned evenly about y.
    Radial(PartId, f64),
    /// One rib.
    Solid(Solid),
}

/// A horn's own clauses.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Horn {
    /// How many ribs.
    pub ribs: f64,
    /// How many ribs the transforms span, or 0 for all of them.
    pub build: f64,
    /// The first rib's parameter.
    pub start: f64,
    /// What the ribs draw, in turn.
    pub informs: Vec<Inform>,
    /// The form at its end.
    pub head: Option<PartId>,
    /// The form that points back from its root.
    pub tail: Option<PartId>,
}

/// The arguments of `branch`.
#[derive(Clone, Copy, Debug, PartialEq)]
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
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Ribcage {
    /// What each side of a pair draws.
    pub rib: PartId,
    /// A horn, or a chain of horns.
    pub backbone: PartId,
    /// How many pairs.
    pub pairs: f64,
}

/// What one rib of a horn draws.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Inform {
    /// A primitive.
    Solid(Solid),
    /// Another form.
    Part(PartId),
}

/// A primitive, with the arguments of its word.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Solid {
    /// The major and minor radii.
    Torus(f64, f64),
    /// The radius.
    Sphere(f64),
    /// The width, height and depth.
    Cube(f64, f64, f64),
    /// The radius and height.
    Cylinder(f64, f64),
    /// The radius and height.
    Cone(f64, f64),
    /// The radius, and the height between the centres of the caps.
    Capsule(f64, f64),
    /// An index into [`Graph::meshes`], and the radius.
    Mesh(usize, f64),
}

/// A transform, by its amount at m = 1.
#[derive(Clone, Copy, Debug, PartialEq)]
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
    /// Degrees about x.
    Tilt(f64),
    /// A distance along each axis.
    Move([f64; 3]),
    /// A distance along each axis, the same at every m.
    Offset([f64; 3]),
    /// A scale factor about the root.
    Swell(f64),
    /// A swing along x.
    Wave {
        /// How far to each side.
        distance: f64,
        /// How many times.
        cycles: f64,
    },
    /// A scale factor along each of the rib's own axes, the same at every m.
    Stretch([f64; 3]),
    /// A scale factor that is reached at m = ½.
    Bulge(f64),
    /// Steady growth.
    Curl(Curl),
}

/// The arguments of `curl`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Curl {
    /// The length of the path.
    pub length: f64,
    /// Degrees about the rib's own z axis.
    pub angle: f64,
    /// The scale at the end.
    pub shrink: f64,
    /// Degrees about the rib's own y axis.
    pub twist: f64,
}

impl Graph {
    /// Whether the drawn forms are alike in all but where they are written.
    pub fn draws_the_same_as(&self, other: &Self) -> bool {
        let Self { parts, drawn, order, own_definitions, stage: _, meshes } = self;
        (drawn, order, own_definitions) == (&other.drawn, &other.order, &other.own_definitions)
            && order.iter().all(|&id| parts[id].meaning() == other.parts[id].meaning())
            && meshes.iter().map(MeshUse::meaning).eq(other.meshes.iter().map(MeshUse::meaning))
    }
}

impl MeshUse {
    fn meaning(&self) -> (&str, &Model) {
        (&self.name, &self.model)
    }
}

impl Part {
    /// Every field that has a hand in the ribs. All are named, so that a new one cannot be forgotten.
    fn meaning(&self) -> impl PartialEq {
        let Self {
            definition,
            name: _,
            is_nested,
            shape,
            transforms,
            paint,
            substance,
            marble,
            jitter,
            mottle,
            web,
            level,
            mentions: _,
        } = self;
        (definition, is_nested, shape, transforms, paint, substance, marble, jitter, mottle, web, level)
    }
}

impl Shape {
    /// The parts that this one draws.
    pub fn members(&self) -> Vec<PartId> {
        match self {
            Self::Horn(horn) => {
                let part = |inform: &Inform| match *inform {
                    Inform::Part(id) => Some(id),
                    Inform::Solid(_) => None,
                };
                horn.informs.iter().filter_map(part).chain(horn.head).chain(horn.tail).collect()
            }
            Self::Group(members) | Self::Chain(members) => members.clone(),
            Self::Branch(branch) => vec![branch.arm],
            Self::Ribcage(cage) => vec![cage.rib],
            Self::Mirror(form) | Self::Radial(form, _) => vec![*form],
            Self::Solid(_) => Vec::new(),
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
