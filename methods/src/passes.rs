//! The chains that only wgpu runs: one that shades each pixel, and one that finishes the picture.

use crate::error::Fault;
use crate::header::{Header, Link};
use crate::link::{Code, Scope, Step, check_results, needed_for, scope};

pub(crate) const PIXEL_INPUTS: &[(&str, &str)] = &[
    ("position", "vec3f"),
    ("normal", "vec3f"),
    ("rib_position", "vec3f"),
    ("rib_seed", "f32"),
    ("surface", "vec3f"),
    ("albedo", "vec3f"),
    ("material", "vec4f"),
    ("roughness", "f32"),
    ("marbling", "f32"),
    ("vein_scale", "f32"),
    ("vein_albedo", "vec3f"),
    ("unshadowed", "vec3f"),
    ("openness", "f32"),
    ("mirror_openness", "f32"),
    ("light_directions", "mat3x3f"),
    ("light_colours", "mat3x3f"),
    ("ambient", "vec3f"),
    ("eye", "vec3f"),
    ("eye_axes", "mat3x3f"),
    ("form_centre", "vec3f"),
    ("form_radius", "f32"),
];

/// The last is known only after a [`BLUR`].
pub(crate) const FINISH_INPUTS: &[(&str, &str)] =
    &[("picture", "vec3f"), ("coverage", "f32"), ("backdrop", "vec3f"), ("place", "vec2f"), BLURRED];

/// The one image operator that looks beyond its own pixel, and so is a pass and not a fragment.
const BLUR: &str = "blur";
const GLARE: (&str, &str) = ("glare", "vec3f");
const BLURRED: (&str, &str) = ("blurred", "vec3f");

/// Each is absent if the method does not declare it.
#[derive(Debug)]
pub(crate) struct Passes {
    pub(crate) pixel: Option<Vec<Step>>,
    /// What is blurred.
    pub(crate) glare: Option<Vec<Step>>,
    pub(crate) finish: Option<Vec<Step>>,
}

impl Passes {
    pub(crate) fn link(code: &Code, header: &Header) -> Result<Self, Fault> {
        let mut passes = Self { pixel: None, glare: None, finish: None };
        if let Some(last) = header.pixel.last() {
            let mut scope = scope(header, PIXEL_INPUTS)?;
            let steps = header.pixel.iter().map(|link| step(code, link, &mut scope));
            let steps = steps.collect::<Result<_, _>>()?;
            check_results(&scope, &[("radiance", "vec3f")], last)?;
            passes.pixel = Some(needed_for(steps, ["radiance"]));
        }
        if let Some(last) = header.finish.last() {
            let (mut scope, mut steps) = (scope(header, FINISH_INPUTS)?, Vec::new());
            scope.remove(BLURRED.0);
            for (index, link) in header.finish.iter().enumerate() {
                if link.fragment != BLUR {
                    steps.push(step(code, link, &mut scope)?);
                } else if scope.insert(BLURRED.0.into(), BLURRED.1.into()).is_some() {
                    return Err((link.line, format!("a finish can have only one `{BLUR}`")));
                } else {
                    check_results(&scope, &[GLARE], &header.finish[index.saturating_sub(1)])?;
                    passes.glare = Some(needed_for(steps.clone(), [GLARE.0]));
                }
            }
            check_results(&scope, &[("picture", "vec3f")], last)?;
            passes.finish = Some(needed_for(steps, ["picture"]));
        }
        Ok(passes)
    }
}

/// Nothing shows that a loop here would end, and one that did not would hang the GPU.
fn step(code: &Code, link: &Link, scope: &mut Scope) -> Result<Step, Fault> {
    let step = code.step(link, scope)?;
    if code.looping().contains(&step.function) {
        return Err((
            link.line,
            format!("`{}` has a loop, but runs for each pixel; write it out", step.name),
        ));
    }
    Ok(step)
}
