//! Errors and warnings, on standard error.

use std::fmt::Display;
use std::io::{self, Write};

use crate::Diagnostic;

#[derive(Clone, Copy)]
pub(super) struct Messages {
    pub(super) is_quiet: bool,
    pub(super) is_microsoft_style: bool,
}

impl Messages {
    pub(super) fn errors(self, errors: &[Diagnostic]) {
        errors.iter().for_each(|error| self.show("error", error));
    }

    pub(super) fn warnings(self, warnings: &[Diagnostic]) {
        warnings.iter().filter(|_| !self.is_quiet).for_each(|warning| self.show("warning", warning));
    }

    fn show(self, severity: &str, diagnostic: &Diagnostic) {
        let Diagnostic { file, line, .. } = diagnostic;
        let text = diagnostic.to_string();
        match text.strip_prefix(&format!("{file}:{line}: ")).filter(|_| self.is_microsoft_style) {
            Some(rest) => say(format_args!("{file}({line}): {severity}: {rest}")),
            None => say(format_args!("{severity}: {text}")),
        }
    }
}

/// There is nowhere to report a failure to do so.
pub(super) fn say(message: impl Display) {
    writeln!(io::stderr(), "{}", message.to_string().trim_end()).ok();
}
