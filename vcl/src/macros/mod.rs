//! The macro layers in front of the parser: gasp, vclpp and the C preprocessor.
//!
//! Projects run these tools in different orders, so here they share one pass. Each line has its
//! macro's arguments pasted in, is obeyed if it is a directive or a call, and otherwise has its gasp
//! symbols and then its C macros replaced. Text that uses none of them only loses its comments.

mod c;
mod conditions;
mod expander;
mod expression;
mod frames;
mod gasp;
mod header;
mod limits;
mod rows;
#[cfg(test)]
mod tests;
mod text;
mod vclpp;

use std::rc::Rc;

use crate::diagnostic::{CompileError, Diagnostic, Place};
use crate::options::Options;
use expander::Expander;
use rows::Files;

/// A line for the parser. It has no comment and no line break, and is blank only in a verbatim block.
#[derive(Clone, Debug)]
pub(crate) struct Line {
    pub(crate) text: String,
    pub(crate) place: Rc<Place>,
}

/// Given the including file's name and the name in the quotes, finds a file's name and text.
pub(crate) type Loader<'a> = &'a mut dyn FnMut(&str, &str) -> Result<(String, String), String>;

/// The lines that the file `name` expands to, and warnings.
pub(crate) fn expand(
    name: &str,
    text: &str,
    options: &Options,
    load: Loader<'_>,
) -> Result<(Vec<Line>, Vec<Diagnostic>), CompileError> {
    let main = rows::File::new(name, text, false)?;
    let mut files = Files::new(load);
    let mut first = Expander::new(options, &mut files, None);
    first.run(&main)?;
    if !first.vclpp.is_used && !name.to_ascii_lowercase().ends_with(".vclpp") {
        return Ok((first.output, first.warnings));
    }
    // In vclpp a definition holds for the whole file, so the first pass only served to find them.
    let foresight = first.into_foresight();
    let mut second = Expander::new(options, &mut files, Some(foresight));
    second.run(&main)?;
    second.complete_program();
    Ok((second.output, second.warnings))
}

fn fault(place: &Place, cause: impl Into<String>) -> CompileError {
    place.diagnostic(cause).into()
}

/// Gives a bare cause its place.
trait At<T> {
    fn at(self, place: &Place) -> Result<T, CompileError>;
}

impl<T> At<T> for Result<T, String> {
    fn at(self, place: &Place) -> Result<T, CompileError> {
        self.map_err(|cause| fault(place, cause))
    }
}
