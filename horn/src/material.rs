//! What ribs are made of.

/// How a surface takes the light. Its colour belongs to the [`Rib`](crate::Rib).
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Material {
    /// The substance.
    pub kind: MaterialKind,
    /// Perceptual roughness, from 0 (a mirror) to 1 (matt).
    pub roughness: f32,
    /// How strongly veins show, from 0 (not at all) to 1.
    pub marbling: f32,
    /// About how many veins cross one rib.
    pub vein_scale: f32,
    /// The colour of the veins: sRGB, 0 to 1.
    pub vein_colour: [f32; 3],
}

/// A substance.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum MaterialKind {
    /// What a form is made of when its script does not say.
    #[default]
    Plain,
    /// Dry and soft, like ivory.
    Bone,
    /// Mother-of-pearl, whose sheen changes with the angle.
    Shell,
    /// Reflects in its own colour.
    Metal,
    /// Colour under a clear, glossy coat.
    Glaze,
}

impl Default for Material {
    fn default() -> Self {
        Self {
            kind: MaterialKind::Plain,
            roughness: 0.4,
            marbling: 0.0,
            vein_scale: 3.0,
            vein_colour: [0.1; 3],
        }
    }
}

impl MaterialKind {
    /// The word that chooses it in a script, or `plain`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Plain => "plain",
            Self::Bone => "bone",
            Self::Shell => "shell",
            Self::Metal => "metal",
            Self::Glaze => "glaze",
        }
    }
}
