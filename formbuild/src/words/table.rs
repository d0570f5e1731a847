//! The words themselves.

use super::{Accepts, Meaning, Parameter, Word};
use crate::GeneKind;
use crate::graph::{
    Branch, Curl, Horn, Marble, Noise, Paint, Ribcage, Shape, Solid, Substance, Transform, Web,
};

const fn word(
    name: &'static str,
    parameters: &'static [Parameter],
    help: &'static str,
    meaning: Meaning,
) -> Word {
    Word { name, aliases: &[], parameters, reserved: false, help, meaning }
}

/// A word of the core language. Only these are reserved, so that no script breaks when the
/// language gains a word.
const fn core(
    name: &'static str,
    parameters: &'static [Parameter],
    help: &'static str,
    meaning: Meaning,
) -> Word {
    Word { reserved: true, ..word(name, parameters, help, meaning) }
}

const fn number(name: &'static str, accepts: Accepts, kind: GeneKind, [low, high]: [f64; 2]) -> Parameter {
    Parameter { name, accepts, default: None, copies_first: false, kind, range: low..=high }
}

const fn takes(name: &'static str, accepts: Accepts) -> Parameter {
    number(name, accepts, GeneKind::Plain, [0.0; 2])
}

const fn count(name: &'static str, range: [f64; 2]) -> Parameter {
    number(name, Accepts::AtLeast(0.0), GeneKind::Count, range)
}

const fn angle(name: &'static str, range: [f64; 2]) -> Parameter {
    number(name, Accepts::Number, GeneKind::Angle, range)
}

const fn distance(name: &'static str, reach: f64) -> Parameter {
    number(name, Accepts::Number, GeneKind::Distance, [-reach, reach])
}

/// Meshes are in single precision, where the square of a size must still be finite.
const fn size(name: &'static str, range: [f64; 2]) -> Parameter {
    number(name, Accepts::Between(0.0, 1e9), GeneKind::Size, range)
}

const fn scale(name: &'static str, range: [f64; 2]) -> Parameter {
    number(name, Accepts::Above(0.0), GeneKind::Scale, range)
}

const fn fraction(name: &'static str, most: f64) -> Parameter {
    number(name, Accepts::Between(0.0, 1.0), GeneKind::Fraction, [0.0, most])
}

const fn roughness(range: [f64; 2]) -> Parameter {
    number("roughness", Accepts::Between(0.0, 1.0), GeneKind::Fraction, range)
}

const fn channel(name: &'static str, index: u8) -> Parameter {
    Parameter { kind: GeneKind::Channel(index), ..fraction(name, 1.0) }
}

impl Parameter {
    const fn or(self, default: f64) -> Self {
        Self { default: Some(default), ..self }
    }

    const fn or_first(self) -> Self {
        Self { copies_first: true, ..self }
    }
}

const FORM: Parameter = takes("form", Accepts::Form);
const RGB: &[Parameter] = &[channel("red", 0), channel("green", 1), channel("blue", 2)];
const ROD: &[Parameter] = &[size("radius", [0.05, 3.0]), size("height", [0.1, 8.0])];
const SIDE: [f64; 2] = [0.1, 5.0];
const STRETCH: [f64; 2] = [0.2, 3.0];
const YAW: Parameter = angle("yaw", [-180.0, 180.0]);
const PITCH: Parameter = angle("pitch", [-90.0, 90.0]);
const NOISE: &[Parameter] =
    &[fraction("amount", 0.6), number("seed", Accepts::Number, GeneKind::Seed, [0.0, 999.0]).or(0.0)];

pub(super) static WORDS: &[Word] = &[
    core(
        "horn",
        &[],
        "Draws a row of ribs along the path that its transforms trace.",
        Meaning::Form(|_, _| Shape::Horn(Horn::default())),
    ),
    core(
        "group",
        &[takes("member", Accepts::Forms)],
        "Draws several forms from the same root.",
        Meaning::Form(|_, forms| Shape::Group(forms.to_vec())),
    ),
    core(
        "chain",
        &[takes("link", Accepts::Forms)],
        "Draws each form from the end of the one before.",
        Meaning::Form(|_, forms| Shape::Chain(forms.to_vec())),
    ),
    core(
        "branch",
        &[
            takes("arm", Accepts::Form),
            count("count", [2.0, 60.0]),
            angle("angle", [10.0, 360.0]),
            angle("pitch", [0.0, 360.0]),
        ],
        "Spreads copies of a form in a spiral over a cone.",
        Meaning::Form(|n, forms| {
            Shape::Branch(Branch { arm: forms[0], count: n[0], angle: n[1], pitch: n[2] })
        }),
    ),
    core(
        "ribcage",
        &[takes("rib", Accepts::Form), takes("backbone", Accepts::Backbone), count("pairs", [2.0, 40.0])],
        "Sets mirrored pairs of a form along a backbone.",
        Meaning::Form(|n, forms| Shape::Ribcage(Ribcage { rib: forms[0], backbone: forms[1], pairs: n[0] })),
    ),
    word(
        "mirror",
        &[FORM],
        "Draws a form and its mirror image in x = 0.",
        Meaning::Form(|_, forms| Shape::Mirror(forms[0])),
    ),
    word(
        "radial",
        &[FORM, count("count", [2.0, 24.0])],
        "Turns copies of a form evenly about the y axis.",
        Meaning::Form(|n, forms| Shape::Radial(forms[0], n[0])),
    ),
    core(
        "ribs",
        &[count("count", [3.0, 150.0])],
        "Sets how many ribs a horn has.",
        Meaning::Setting(|horn, n| horn.ribs = n[0]),
    ),
    core(
        "build",
        &[count("count", [3.0, 150.0])],
        "Sets how many ribs the transforms are spread over; 0 means all of them.",
        Meaning::Setting(|horn, n| horn.build = n[0]),
    ),
    core(
        "start",
        &[number("fraction", Accepts::Number, GeneKind::Fraction, [-1.0, 1.0])],
        "Sets how far along its path a horn begins.",
        Meaning::Setting(|horn, n| horn.start = n[0]),
    ),
    word(
        "head",
        &[FORM],
        "Puts a form at a horn's end.",
        Meaning::Attachment(|horn, form| horn.head = Some(form)),
    ),
    word(
        "tail",
        &[FORM],
        "Puts a form at a horn's root, pointing backwards.",
        Meaning::Attachment(|horn, form| horn.tail = Some(form)),
    ),
    core(
        "torus",
        &[size("major", [0.2, 5.0]), size("minor", [0.05, 1.5])],
        "Draws ribs as rings around the y axis.",
        Meaning::Primitive(|n| Solid::Torus(n[0], n[1])),
    ),
    core(
        "sphere",
        &[size("radius", [0.1, 4.0])],
        "Draws ribs as balls.",
        Meaning::Primitive(|n| Solid::Sphere(n[0])),
    ),
    word(
        "cube",
        &[size("width", SIDE), size("height", SIDE).or_first(), size("depth", SIDE).or_first()],
        "Draws ribs as boxes.",
        Meaning::Primitive(|n| Solid::Cube(n[0], n[1], n[2])),
    ),
    word(
        "cylinder",
        ROD,
        "Draws ribs as rods along the y axis.",
        Meaning::Primitive(|n| Solid::Cylinder(n[0], n[1])),
    ),
    word(
        "cone",
        ROD,
        "Draws ribs as cones that point up the y axis.",
        Meaning::Primitive(|n| Solid::Cone(n[0], n[1])),
    ),
    word(
        "capsule",
        ROD,
        "Draws ribs as rods with round ends.",
        Meaning::Primitive(|n| Solid::Capsule(n[0], n[1])),
    ),
    word(
        "mesh",
        &[takes("path", Accepts::Path), size("radius", [0.1, 4.0]).or(1.0)],
        "Draws ribs as the shape in an OBJ, glTF or STL file, fitted inside a ball.",
        Meaning::Mesh(|given| Solid::Mesh(given.meshes[0], given.numbers[0])),
    ),
    core(
        "stack",
        &[distance("distance", 40.0)],
        "Moves up the y axis.",
        Meaning::Transform(|n| Transform::Stack(n[0])),
    ),
    core(
        "bend",
        &[angle("angle", [-360.0, 360.0])],
        "Turns about the z axis.",
        Meaning::Transform(|n| Transform::Bend(n[0])),
    ),
    core(
        "twist",
        &[angle("angle", [-1080.0, 1080.0]), distance("offset", 6.0).or(0.0)],
        "Turns about an upright axis that stands `offset` to one side.",
        Meaning::Transform(|n| Transform::Twist { angle: n[0], offset: n[1] }),
    ),
    core(
        "grow",
        &[scale("factor", [0.05, 3.0])],
        "Changes size without moving.",
        Meaning::Transform(|n| Transform::Grow(n[0])),
    ),
    word(
        "tilt",
        &[angle("angle", [-360.0, 360.0])],
        "Turns about the x axis.",
        Meaning::Transform(|n| Transform::Tilt(n[0])),
    ),
    word(
        "move",
        &[distance("x", 20.0), distance("y", 20.0), distance("z", 20.0)],
        "Moves in any direction.",
        Meaning::Transform(|n| Transform::Move([n[0], n[1], n[2]])),
    ),
    word(
        "offset",
        &[distance("x", 10.0), distance("y", 10.0), distance("z", 10.0)],
        "Moves every rib by the same amount.",
        Meaning::Transform(|n| Transform::Offset([n[0], n[1], n[2]])),
    ),
    word(
        "swell",
        &[scale("factor", [0.05, 4.0])],
        "Scales about the root, so that it moves as well as sizes.",
        Meaning::Transform(|n| Transform::Swell(n[0])),
    ),
    word(
        "wave",
        &[distance("distance", 4.0), number("cycles", Accepts::Number, GeneKind::Plain, [0.25, 6.0])],
        "Swings from side to side along the x axis.",
        Meaning::Transform(|n| Transform::Wave { distance: n[0], cycles: n[1] }),
    ),
    word(
        "stretch",
        &[scale("x", STRETCH), scale("y", STRETCH), scale("z", STRETCH)],
        "Scales every rib unevenly along its own axes.",
        Meaning::Transform(|n| Transform::Stretch([n[0], n[1], n[2]])),
    ),
    word(
        "bulge",
        &[scale("factor", [0.3, 4.0])],
        "Changes size in the middle and leaves the ends alone.",
        Meaning::Transform(|n| Transform::Bulge(n[0])),
    ),
    word(
        "curl",
        &[
            number("length", Accepts::Number, GeneKind::Distance, [1.0, 60.0]),
            angle("angle", [-1080.0, 1080.0]),
            scale("shrink", [0.02, 2.0]).or(1.0),
            angle("twist", [-720.0, 720.0]).or(0.0),
        ],
        "Advances, turns and shrinks at once, as a real horn or shell grows.",
        Meaning::Transform(|n| {
            Transform::Curl(Curl { length: n[0], angle: n[1], shrink: n[2], twist: n[3] })
        }),
    ),
    word(
        "web",
        &[
            count("strands", [1.0, 24.0]),
            size("radius", [0.01, 0.4]),
            number("sag", Accepts::Number, GeneKind::Fraction, [0.0, 0.5]).or(0.0),
        ],
        "Joins neighbouring horns with threads.",
        Meaning::Web(|part, n| part.web = Some(Web { strands: n[0], radius: n[1], sag: n[2] })),
    ),
    word(
        "depth",
        &[
            number("levels", Accepts::Between(0.0, 100.0), GeneKind::Count, [1.0, 7.0]),
            fraction("smallest", 0.3).or(0.0),
        ],
        "Lets a definition use itself, down to a number of levels or a smallest size.",
        Meaning::Depth,
    ),
    Word {
        aliases: &["color"],
        ..core("colour", RGB, "Paints, in sRGB, whatever has no colour of its own.", Meaning::Colour)
    },
    word(
        "gradient",
        &[takes("first", Accepts::Colour), takes("next", Accepts::Colours)],
        "Blends colours along a horn, or across the members of any other form.",
        Meaning::Appearance(|part, given| part.paint = Some(Paint::Gradient(given.colours))),
    ),
    word(
        "palette",
        &[takes("colour", Accepts::Colours)],
        "Gives colours to the ribs or members in turn.",
        Meaning::Appearance(|part, given| part.paint = Some(Paint::Palette(given.colours))),
    ),
    word(
        "jitter",
        NOISE,
        "Shakes the direction and size of each rib or member.",
        Meaning::Appearance(|part, given| part.jitter = Some(noise(&given.numbers))),
    ),
    word(
        "mottle",
        NOISE,
        "Shakes the colour of every rib inside.",
        Meaning::Appearance(|part, given| part.mottle = Some(noise(&given.numbers))),
    ),
    word(
        "bone",
        &[roughness([0.3, 0.9]).or(0.6)],
        "Makes ribs of bone: dry and soft, like ivory.",
        Meaning::Material(|part, given| part.substance = Some((Substance::Bone, given.numbers[0]))),
    ),
    word(
        "shell",
        &[roughness([0.1, 0.6]).or(0.3)],
        "Makes ribs of mother-of-pearl, whose sheen changes with the angle.",
        Meaning::Material(|part, given| part.substance = Some((Substance::Shell, given.numbers[0]))),
    ),
    word(
        "metal",
        &[roughness([0.1, 0.7]).or(0.3)],
        "Makes ribs of metal, which reflects in their colour.",
        Meaning::Material(|part, given| part.substance = Some((Substance::Metal, given.numbers[0]))),
    ),
    word(
        "glaze",
        &[roughness([0.03, 0.4]).or(0.12)],
        "Puts the colour of ribs under a clear, glossy coat.",
        Meaning::Material(|part, given| part.substance = Some((Substance::Glaze, given.numbers[0]))),
    ),
    word(
        "marble",
        &[
            fraction("amount", 1.0),
            number("scale", Accepts::Between(0.01, 100.0), GeneKind::Scale, [0.2, 12.0]).or(3.0),
            takes("colour", Accepts::Colour).or(0.1),
        ],
        "Runs about `scale` veins of a colour across every rib.",
        Meaning::Material(|part, given| {
            part.marble =
                Some(Marble { amount: given.numbers[0], scale: given.numbers[1], colour: given.colours[0] })
        }),
    ),
    word(
        "camera",
        &[YAW, PITCH, number("zoom", Accepts::Between(0.01, 1000.0), GeneKind::Scale, [0.5, 4.0]).or(1.0)],
        "Sets where the form is seen from.",
        Meaning::Stage(|stage, given| stage.camera = given.numbers.try_into().ok()),
    ),
    word(
        "light",
        &[YAW, PITCH, takes("colour", Accepts::Colour)],
        "Adds a light, which moves with the camera.",
        Meaning::Stage(|stage, given| {
            stage.lights.push(([given.numbers[0], given.numbers[1]], given.colours[0]))
        }),
    ),
    word(
        "ambient",
        RGB,
        "Sets the light that reaches every surface.",
        Meaning::Stage(|stage, given| stage.ambient = given.numbers.try_into().ok()),
    ),
    word(
        "background",
        RGB,
        "Sets the colour behind the form.",
        Meaning::Stage(|stage, given| stage.background = given.numbers.try_into().ok()),
    ),
    word(
        "include",
        &[takes("path", Accepts::Path)],
        "Brings in the definitions of another file.",
        Meaning::Include,
    ),
    word(
        "embed",
        &[takes("path", Accepts::Path), takes("data", Accepts::Packed)],
        "Holds a copy of a mesh, which is used in place of its file.",
        Meaning::Embed,
    ),
];

fn noise(numbers: &[f64]) -> Noise {
    Noise { amount: numbers[0], seed: numbers[1] }
}
