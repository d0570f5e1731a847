//! A linked method.

use std::sync::{Arc, OnceLock};

use crate::built_in::METHODS;
use crate::error::{Fault, MethodError, choices};
use crate::header::{self, Header, Parameter};
use crate::link::{Code, Step};
use crate::passes::Passes;
use crate::texture::Texture;
use crate::{limits, vu, wgsl};

/// A chain of fragments, with its parameters. Two are equal if their text and texture are.
#[derive(Debug)]
pub struct Method {
    name: String,
    text: String,
    wgsl: String,
    parameters: Vec<Parameter>,
    pub(crate) code: Code,
    pub(crate) steps: Vec<Step>,
    passes: Passes,
    pub(crate) texture: Option<Texture>,
    pub(crate) reach: Reach,
}

/// How far a vertex can be moved, in units of `rib_scale`.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Reach {
    Fixed(f32),
    Parameter(usize),
    Unknown,
}

impl Method {
    /// One of [`BUILT_IN`](crate::BUILT_IN).
    pub fn built_in(name: &str) -> Option<Arc<Self>> {
        static LINKED: [OnceLock<Arc<Method>>; METHODS.len()] = [const { OnceLock::new() }; METHODS.len()];
        let index = METHODS.iter().position(|&(known, _)| known == name)?;
        let link =
            || Self::parse(name, METHODS[index].1, |_| Err(String::new())).expect("built-in methods link");
        Some(LINKED[index].get_or_init(|| link().into()).clone())
    }

    /// Links a method. `load` gives the bytes of a PNG that it names as its texture, or why it cannot;
    /// [`texture_path`](crate::texture_path) says where that is.
    ///
    /// # Errors
    ///
    /// With each fault in its declarations, and the first in its WGSL or its chain; or if a fragment's
    /// own VCL disagrees with its WGSL.
    pub fn parse(
        name: &str,
        text: &str,
        load: impl FnMut(&str) -> Result<Vec<u8>, String>,
    ) -> Result<Self, MethodError> {
        let text = text.trim_start_matches('\u{feff}');
        let error = |fault| MethodError::new(name, text, fault);
        limits::check(text).map_err(error)?;
        let (header, mut faults) = Header::read(text);
        let code = Code::parse(text, &header);
        faults.extend(code.as_ref().err().cloned());
        if let Some(error) = faults.into_iter().map(error).reduce(MethodError::followed_by) {
            return Err(error);
        }
        let method = code.and_then(|code| Self::link(name, text, header, code, load)).map_err(error)?;
        if !method.code.looping().is_empty() {
            // Only unrolling shows that a loop ends, and one that does not would hang the GPU.
            vu::VertexCode::new(&method, vu::Variant { hoists: true, clips: false, is_uneven: false })?;
        }
        Ok(method)
    }

    /// The name that it was given.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Its source.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// In the order that they are declared.
    pub fn parameters(&self) -> &[Parameter] {
        &self.parameters
    }

    /// Whether a texture multiplies its colour.
    pub fn has_texture(&self) -> bool {
        self.texture.is_some()
    }

    /// Whether it has a `pixel` chain, which wgpu paints with in place of the one for vertices.
    pub fn shades_pixels(&self) -> bool {
        self.passes.pixel.is_some()
    }

    /// Whether its finish has a `blur`.
    #[doc(hidden)]
    pub fn has_glare(&self) -> bool {
        self.passes.glare.is_some()
    }

    /// A WGSL module that defines `lifeform_shade` for vertices, `lifeform_radiance` for pixels, and
    /// `lifeform_glare` and `lifeform_picture` for the finish.
    #[doc(hidden)]
    pub fn wgsl(&self) -> &str {
        &self.wgsl
    }

    pub(crate) fn error(&self, fault: Fault) -> MethodError {
        MethodError::new(&self.name, &self.text, fault)
    }

    fn link(
        name: &str,
        text: &str,
        header: Header,
        code: Code,
        load: impl FnMut(&str) -> Result<Vec<u8>, String>,
    ) -> Result<Self, Fault> {
        let steps = code.link(&header)?;
        steps.iter().try_for_each(|step| vu::check_own_code(&code, step))?;
        let texture = Texture::of(&code, &header, load)?;
        let moves = steps.iter().flat_map(|step| &step.outputs).any(|(name, _)| name == "position");
        let reach = match &header.reach {
            None if moves => Reach::Unknown,
            None => Reach::Fixed(0.0),
            Some((line, text)) => {
                let names = || header.parameters.iter().map(|parameter| parameter.name.as_str());
                let parameter = names().position(|name| name == text).map(Reach::Parameter);
                let unknown =
                    || (*line, format!("the reach is a number or a parameter; {}", choices(text, names())));
                parameter.or(header::number(text).ok().map(Reach::Fixed)).ok_or_else(unknown)?
            }
        };
        let passes = Passes::link(&code, &header)?;
        let wgsl = wgsl::shader(&code, &header.parameters, &steps, &passes, texture.is_some());
        let (name, text) = (name.to_owned(), text.to_owned());
        Ok(Self { name, text, wgsl, parameters: header.parameters, code, steps, passes, texture, reach })
    }
}

impl PartialEq for Method {
    fn eq(&self, other: &Self) -> bool {
        let file = |method: &Self| method.texture.as_ref().and_then(Texture::file);
        std::ptr::eq(self, other) || (self.text == other.text && file(self) == file(other))
    }
}
