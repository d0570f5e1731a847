//! A checked script.

use crate::check;
use crate::diagnostic::{Diagnostic, Diagnostics, Severity};
use crate::graph::Graph;
use crate::report::Report;
use crate::source::{Source, Span};
use crate::syntax::{self, Definition, Script};

/// A script with no errors. It keeps its text exactly, and every span points into that text.
#[derive(Clone, Debug)]
pub struct Genome {
    source: Source,
    script: Script,
    graph: Graph,
    warnings: Vec<Diagnostic>,
}

/// Reads and checks a script. `name` is what messages call it: usually its path.
///
/// # Errors
///
/// The script's mistakes, up to the first twenty.
pub fn parse(name: &str, text: &str) -> Result<Genome, Diagnostics> {
    let source = Source::new(name, text);
    let mut errors = Report::new(&source, Severity::Error);
    let script = syntax::read(&mut errors);
    let graph = check::resolve(&script.definitions, &mut errors);
    errors.into_result()?;
    let warnings = check::warnings(&script.definitions, &graph, &source);
    Ok(Genome { source, script, graph, warnings })
}

impl Genome {
    /// The name that the script was parsed under.
    pub fn name(&self) -> &str {
        &self.source.name
    }

    /// The script as it was written.
    pub fn text(&self) -> &str {
        &self.source.text
    }

    /// The definitions, in the order written. There is at least one, and the last is drawn.
    pub fn definitions(&self) -> &[Definition] {
        &self.script.definitions
    }

    /// Where the comments are, in the order written, with their `#`, `//` or `/* */`.
    pub fn comments(&self) -> &[Span] {
        &self.script.comments
    }

    /// What is allowed but probably not meant, up to the first twenty.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// An error at a place in this script, for a fault that shows only when the genome is used.
    pub fn error(&self, span: Span, cause: impl Into<String>, hint: impl Into<String>) -> Diagnostics {
        Diagnostic::new(Severity::Error, &self.source, span, cause.into(), hint.into()).into()
    }

    #[doc(hidden)]
    pub fn graph(&self) -> &Graph {
        &self.graph
    }

    /// The text of a span as messages show it: between backticks, and cut short if it is long.
    #[doc(hidden)]
    pub fn quote(&self, span: Span) -> String {
        self.source.quote(span)
    }
}
