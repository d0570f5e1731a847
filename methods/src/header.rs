//! What a method declares in its `//!` lines and `/*! vcl` blocks. To WGSL they are comments.

use crate::error::{Fault, choices};

/// The most parameters that a method can have.
pub const MOST_PARAMETERS: usize = 32;
const MOST_FRAGMENTS: usize = 256;
const MOST_FAULTS: usize = 20;
/// Stands in, on VU1, for a method that only shades pixels.
const PLAIN_CHAIN: [&str; 3] = ["facing", "light", "paint"];
const PARAMETER_EXAMPLE: &str = r#"write a parameter as `//! param width: f32 = 0.5 in 0..1 "Width"`"#;

/// A value that can change without compiling anything.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Parameter {
    /// What fragments call it.
    pub name: String,
    /// What people call it.
    pub label: String,
    /// What it holds.
    pub kind: ParameterKind,
    /// A number uses only the first.
    pub default: [f32; 3],
    /// The least and the most that each of its numbers can be.
    pub range: [f32; 2],
}

/// What a parameter holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ParameterKind {
    /// An `f32`.
    Number,
    /// A `vec3f`.
    Vector,
    /// A `vec3f` of sRGB values.
    Colour,
}

#[derive(Debug, Default)]
pub(crate) struct Header {
    pub(crate) chain: Vec<Link>,
    pub(crate) pixel: Vec<Link>,
    pub(crate) finish: Vec<Link>,
    pub(crate) parameters: Vec<Parameter>,
    pub(crate) parameter_lines: Vec<usize>,
    /// A function's name, or a file's in quotes.
    pub(crate) texture: Option<(usize, String)>,
    /// A number, or a parameter's name.
    pub(crate) reach: Option<(usize, String)>,
    pub(crate) own_code: Vec<OwnCode>,
}

#[derive(Debug)]
pub(crate) struct Link {
    pub(crate) line: usize,
    pub(crate) fragment: String,
    /// What a result that is not a struct is called.
    pub(crate) output: Option<String>,
}

/// A fragment's own VCL.
#[derive(Clone, Debug)]
pub(crate) struct OwnCode {
    /// The line before its first.
    pub(crate) line: usize,
    pub(crate) fragment: String,
    pub(crate) lines: Vec<String>,
}

impl Header {
    /// A faulty declaration is left out, and given beside it.
    pub(crate) fn read(text: &str) -> (Self, Vec<Fault>) {
        let (mut header, mut faults) = (Self::default(), Vec::new());
        let mut lines = (1..).zip(text.lines().map(str::trim));
        while let Some((line, text)) = lines.next() {
            if let Some(declaration) = text.strip_prefix("//!") {
                let cause = header.declare(line, declaration.trim()).err();
                faults.extend(cause.filter(|_| faults.len() < MOST_FAULTS).map(|cause| (line, cause)));
            } else if let Some(fragment) = text.strip_prefix("/*! vcl") {
                let code = lines.by_ref().map(|(_, text)| text).take_while(|text| !text.starts_with("*/"));
                let (fragment, lines) = (fragment.trim().to_owned(), code.map(str::to_owned).collect());
                header.own_code.push(OwnCode { line, fragment, lines });
            }
        }
        if let Some(line) = header.pixel.first().filter(|_| header.chain.is_empty()).map(|link| link.line) {
            header.chain = PLAIN_CHAIN.map(|name| Link { line, fragment: name.into(), output: None }).into();
        }
        (header, faults)
    }

    fn declare(&mut self, line: usize, text: &str) -> Result<(), String> {
        let (word, rest) = text.split_once([':', ' ', '\t']).unwrap_or((text, ""));
        let rest = rest.trim().trim_start_matches(':').trim();
        let once = |slot: &mut Option<(usize, String)>| match slot.replace((line, rest.to_owned())) {
            Some((first, _)) => Err(format!("line {first} already gives the {word}")),
            None => Ok(()),
        };
        match word {
            "" => {}
            "texture" => once(&mut self.texture)?,
            "reach" => once(&mut self.reach)?,
            "chain" => self.chain.extend(links(line, rest, None)?),
            "pixel" => self.pixel.extend(links(line, rest, None)?),
            "finish" => self.finish.extend(links(line, rest, Some("picture"))?),
            "param" if self.parameters.len() == MOST_PARAMETERS => {
                return Err(format!("a method can have at most {MOST_PARAMETERS} parameters"));
            }
            "param" => {
                self.parameters.push(Parameter::read(rest)?);
                self.parameter_lines.push(line);
            }
            _ => {
                let known = choices(word, ["chain", "pixel", "finish", "param", "texture", "reach"]);
                return Err(format!(
                    "`{word}` is not a declaration, and a comment starts with just `//`; {known}"
                ));
            }
        }
        if self.chain.len() + self.pixel.len() + self.finish.len() > MOST_FRAGMENTS {
            (self.chain, self.pixel, self.finish) = Default::default();
            return Err(format!("a method's chains can have at most {MOST_FRAGMENTS} fragments"));
        }
        Ok(())
    }
}

impl Parameter {
    fn read(text: &str) -> Result<Self, String> {
        let (text, label) =
            text.split_once('"').map_or((text, None), |(a, b)| (a, Some(b.trim_end_matches('"'))));
        let (named, rest) = text.split_once(':').ok_or(PARAMETER_EXAMPLE)?;
        let (kind, rest) = rest.split_once('=').ok_or(PARAMETER_EXAMPLE)?;
        let kind = match kind.trim() {
            "f32" => ParameterKind::Number,
            "vec3f" => ParameterKind::Vector,
            "colour" | "color" => ParameterKind::Colour,
            other => return Err(format!("a parameter is `f32`, `vec3f` or `colour`, and not `{other}`")),
        };
        let (default, range) = rest.split_once(" in ").unwrap_or((rest, "0..1"));
        let (least, most) = range.split_once("..").ok_or(PARAMETER_EXAMPLE)?;
        let (name, range) = (name(named)?, [number(least)?, number(most)?]);
        if range[0] >= range[1] {
            return Err(format!("the range of `{name}` must run upwards"));
        }
        let parameter =
            Self { label: label.unwrap_or(&name).to_owned(), name, kind, default: [0.0; 3], range };
        let default = parameter.accept(&default.split(',').map(number).collect::<Result<Vec<_>, _>>()?)?;
        Ok(Self { default, ..parameter })
    }

    /// How many numbers it holds.
    pub(crate) fn count(&self) -> usize {
        if self.kind == ParameterKind::Number { 1 } else { 3 }
    }

    pub(crate) fn accept(&self, numbers: &[f32]) -> Result<[f32; 3], String> {
        let (name, [least, most]) = (&self.name, self.range);
        if let Some(number) = numbers.iter().find(|number| !(least..=most).contains(number)) {
            return Err(format!("`{name}` runs from {least} to {most}, and cannot be {number}"));
        }
        match (self.count(), numbers) {
            (1, &[number]) => Ok([number, 0.0, 0.0]),
            (3, &[x, y, z]) => Ok([x, y, z]),
            (1, _) => Err(format!("`{name}` takes one number, and not {}", numbers.len())),
            _ => Err(format!("`{name}` takes three numbers, and not {}", numbers.len())),
        }
    }
}

fn links(line: usize, text: &str, usual_output: Option<&str>) -> Result<Vec<Link>, String> {
    let link = |text: &str| {
        let (fragment, output) = text.split_once("->").map_or((text, usual_output), |(a, b)| (a, Some(b)));
        Ok(Link { line, fragment: name(fragment)?, output: output.map(name).transpose()? })
    };
    text.split(',').filter(|link| !link.trim().is_empty()).map(link).collect()
}

fn name(text: &str) -> Result<String, String> {
    let text = text.trim();
    let is_name = text.starts_with(|it: char| !it.is_numeric())
        && text.chars().all(|it| it.is_alphanumeric() || it == '_');
    if is_name { Ok(text.to_owned()) } else { Err(format!("`{text}` is not a name; is a comma missing?")) }
}

pub(crate) fn number(text: &str) -> Result<f32, String> {
    let number = text.trim().parse().ok().filter(|number: &f32| number.is_finite());
    number.ok_or_else(|| format!("`{}` is not a number", text.trim()))
}
