//! The methods and the fragments that come with Lifeform.

macro_rules! files {
    ($folder:literal: $($name:literal),+) => {
        &[$(($name, include_str!(concat!($folder, "/", $name, ".wgsl")))),+]
    };
}

/// The names of the built-in methods.
pub const BUILT_IN: &[&str] = &["studio", "plain", "specular", "rim", "toon", "matcap", "ripple"];

pub(crate) const METHODS: &[(&str, &str)] =
    files!("built_in": "studio", "plain", "specular", "rim", "toon", "matcap", "ripple");

/// Any method may chain these without defining them.
pub(crate) const FRAGMENTS: &[(&str, &str)] =
    files!("fragments": "facing", "light", "paint", "to_eye", "eye_normal", "over");
