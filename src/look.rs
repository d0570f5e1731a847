//! Turns `--look` and `--param` into a render method with its values.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Context, Result};
use clap::builder::{PathBufValueParser, TypedValueParser};
use lifeform_files::Kind;
use lifeform_methods::{BUILT_IN, Look, Method};

use crate::options::{finite, parse_colour};
use crate::output::check_is_not_input;

pub(crate) const METHOD_HELP: &str = "A render method's .wgsl file, or a built-in method's name";

#[derive(clap::Args, Clone)]
pub(crate) struct Shading {
    /// The shading: a render method's .wgsl file, or a name from `lifeform method list` [default: studio
    /// where wgpu draws alone, and otherwise plain]
    #[arg(long, value_name = "NAME|FILE", value_parser = method_name())]
    look: Option<PathBuf>,
    #[command(flatten)]
    values: Values,
}

#[derive(clap::Args, Clone)]
pub(crate) struct Values {
    /// Give one of the method's parameters another value: a number, R,G,B or #rrggbb
    #[arg(long = "param", value_name = "NAME=VALUE", value_parser = parse_value)]
    parameters: Vec<(String, Vec<f32>)>,
}

/// A look, and the files that it was read from.
pub(crate) struct OpenLook {
    pub(crate) look: Look,
    /// `None` for a built-in method.
    pub(crate) file: Option<PathBuf>,
    textures: Vec<PathBuf>,
}

impl Shading {
    /// For the PS2 path, or for a comparison with it.
    pub(crate) fn open(&self) -> Result<OpenLook> {
        self.open_or(Look::default)
    }

    pub(crate) fn open_for_wgpu(&self) -> Result<OpenLook> {
        self.open_or(Look::studio)
    }

    fn open_or(&self, usual: fn() -> Look) -> Result<OpenLook> {
        match &self.look {
            Some(method) => self.values.open(method),
            None => self.values.give(OpenLook::built_in(usual())),
        }
    }
}

impl Values {
    /// Opens a method, with the values that were given. A file wins over a built-in of the same name.
    pub(crate) fn open(&self, method: &Path) -> Result<OpenLook> {
        self.give(match method.to_str().filter(|_| !method.is_file()).and_then(Method::built_in) {
            Some(built_in) => OpenLook::built_in(Look::new(built_in)),
            None => read(method)?,
        })
    }

    fn give(&self, mut opened: OpenLook) -> Result<OpenLook> {
        for (name, value) in &self.parameters {
            opened.look.set(name, value).with_context(|| format!("--param {name}"))?;
        }
        Ok(opened)
    }
}

impl OpenLook {
    fn built_in(look: Look) -> Self {
        Self { look, file: None, textures: Vec::new() }
    }

    /// The method and its texture.
    pub(crate) fn files(&self) -> impl Iterator<Item = &PathBuf> {
        self.file.iter().chain(&self.textures)
    }

    /// Refuses to write over the method or its texture.
    pub(crate) fn check_is_not_input(&self, output: &Path) -> Result<()> {
        self.files().try_for_each(|input| check_is_not_input(output, Some(input)))
    }
}

fn read(file: &Path) -> Result<OpenLook> {
    let text = lifeform_files::read_text(file)?;
    let mut textures = Vec::new();
    let method = Method::parse(&file.display().to_string(), &text, |name| {
        let path = lifeform_methods::texture_path(file, name)?;
        let bytes = lifeform_files::read_bytes(&path).map_err(|error| error.to_string());
        textures.push(path);
        bytes
    });
    if method.is_err() {
        Kind::METHOD.check(file, text.as_bytes())?;
    }
    Ok(OpenLook { look: Look::new(Arc::new(method?)), file: Some(file.into()), textures })
}

/// Takes any path, but refuses a bare word that is neither a file nor a built-in method.
pub(crate) fn method_name() -> impl TypedValueParser<Value = PathBuf> {
    PathBufValueParser::new().try_map(|path| {
        let word = path.to_str().filter(|word| word.chars().all(char::is_alphanumeric));
        match word.filter(|word| !BUILT_IN.contains(word) && !path.exists()) {
            Some(word) => Err(format!("no file or built-in method has that name; {}", suggestion(word))),
            None => Ok(path),
        }
    })
}

fn suggestion(word: &str) -> String {
    let file = format!("{word}.wgsl");
    let lower_case = word.to_lowercase();
    match BUILT_IN.iter().map(|name| (strsim::damerau_levenshtein(&lower_case, name), name)).min() {
        _ if Path::new(&file).is_file() => format!("did you mean `{file}`?"),
        Some((..=2, name)) => format!("did you mean `{name}`?"),
        _ => format!("the built-in ones are {}", BUILT_IN.join(", ")),
    }
}

fn parse_value(text: &str) -> Result<(String, Vec<f32>), &'static str> {
    const FORMS: &str = "give a name and a value, as in power=20, tint=1,0.5,0 or 'tint=#ff8000'";
    let (name, value) = text.split_once('=').ok_or(FORMS)?;
    let numbers = if value.trim().starts_with('#') {
        parse_colour(value.trim())?.map(|level| f32::from(level) / 255.0).into()
    } else {
        let numbers: Option<Vec<_>> = value.split(',').map(|number| Some(finite(number)? as f32)).collect();
        numbers.filter(|numbers| matches!(numbers.len(), 1 | 3)).ok_or(FORMS)?
    };
    Ok((name.trim().into(), numbers))
}

/// Where compiled methods are kept: `methods` in `LIFEFORM_CACHE`, or else in Lifeform's part of the
/// user's cache folder. It is `None` if the user has no home.
fn cache_folder() -> Option<PathBuf> {
    let chosen = std::env::var_os("LIFEFORM_CACHE").filter(|value| !value.is_empty()).map(PathBuf::from);
    Some(chosen.or_else(|| Some(dirs::cache_dir()?.join("lifeform")))?.join("methods"))
}

/// The PS2 path's default options with this look, and with the user's cache of compiled methods.
pub(crate) fn console_options(look: &Look) -> lifeform_packets::DrawOptions {
    let mut options = lifeform_packets::DrawOptions::default();
    options.look = look.clone();
    options.cache = cache_folder();
    options
}
