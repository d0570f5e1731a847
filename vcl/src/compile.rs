//! The whole way from text to `.vsm`: macro layers, parser and backend.

use crate::backend::{self, Output};
use crate::diagnostic::{CompileError, Diagnostic, Place};
use crate::options::Options;
use crate::report::LoopReport;
use crate::source::Source;
use crate::{macros, parse};

/// What messages call a text that is not a file.
const UNNAMED: &str = "<input>";

/// A compiled program.
pub struct Compiled {
    pub(crate) source: Source,
    /// As amended by the source's directives.
    pub(crate) options: Options,
    output: Output,
}

/// Compiles text in the language that `docs/vcl-language.md` describes.
///
/// The text has no name and can include no files; see [`compile_with`].
///
/// # Errors
///
/// With each fault in the text, up to twenty.
pub fn compile(text: &str, options: &Options) -> Result<Compiled, CompileError> {
    compile_with(UNNAMED, text, options, |_, wanted| {
        Err(format!("cannot include {wanted}: this text is not a file"))
    })
}

/// As [`compile`], for the text of the file `name`.
///
/// For each `.include` or `#include`, `load` is given the name of the file that it stands in, and
/// the name in its quotes. It returns the name and the text of the file that it finds, or why it
/// found none.
///
/// ```
/// let text = "#include \"map.h\"\n.init_vi_all\n--enter\n--endenter
///             iaddiu packet, vi00, PACKET\nxgkick packet\n--exit\n--endexit";
/// let load = |_: &str, wanted: &str| Ok((wanted.to_owned(), "#define PACKET 321".to_owned()));
/// let compiled = lifeform_vcl::compile_with("kick.vcl", text, &Default::default(), load)?;
/// assert!(compiled.vsm().contains("321"));
/// # Ok::<(), lifeform_vcl::CompileError>(())
/// ```
///
/// # Errors
///
/// With each fault in the text, up to twenty.
pub fn compile_with(
    name: &str,
    text: &str,
    options: &Options,
    mut load: impl FnMut(&str, &str) -> Result<(String, String), String>,
) -> Result<Compiled, CompileError> {
    let (lines, macro_warnings) = macros::expand(name, text, options, &mut load)?;
    if lines.is_empty() {
        let place = Place { file: name.into(), line: 1, ..Place::default() };
        return Err(place.diagnostic("the program is empty").into());
    }
    let (source, parser_warnings) = parse::parse(&lines, options)?;
    let options = source.options.clone();
    let mut output = backend::compile(&source, &options)?;
    output.warnings.splice(..0, macro_warnings.into_iter().chain(parser_warnings));
    Ok(Compiled { source, options, output })
}

impl Compiled {
    /// The paired code, for [`lifeform_vu::assemble`] or `dvp-as`.
    pub fn vsm(&self) -> &str {
        &self.output.vsm
    }

    /// How many pairs of micro memory it takes.
    pub fn pairs(&self) -> usize {
        self.output.pairs
    }

    /// Each innermost loop.
    pub fn loops(&self) -> &[LoopReport] {
        &self.output.loops
    }

    /// What was accepted, but may not be what was meant.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.output.warnings
    }
}

impl std::fmt::Debug for Compiled {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let Output { pairs, loops, warnings, .. } = &self.output;
        let mut fields = out.debug_struct("Compiled");
        fields.field("pairs", pairs).field("loops", loops).field("warnings", warnings).finish_non_exhaustive()
    }
}
