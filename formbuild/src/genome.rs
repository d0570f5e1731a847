//! A checked script.

use std::sync::Arc;

use crate::check::{self, Checked, Sort};
use crate::diagnostic::{Diagnostic, Diagnostics, Severity};
use crate::gene::Gene;
use crate::graph::{Graph, Shape};
use crate::include::{self, Included};
use crate::meshes::{self, LoadMesh};
use crate::report::Report;
use crate::source::{Source, Span};
use crate::syntax::{self, Definition, Script, Statement};

/// A script with no errors. It keeps its text exactly, and every span points into that text.
#[derive(Clone, Debug)]
pub struct Genome {
    pub(crate) source: Source,
    /// Its own definitions are followed by the included ones.
    pub(crate) script: Script,
    pub(crate) checked: Checked,
    warnings: Vec<Diagnostic>,
}

/// Reads and checks a script that includes nothing. `name` is what messages call it: usually its
/// path.
///
/// # Errors
///
/// The script's mistakes, up to the first twenty. Any `include` is one, and so is a mesh that is
/// not embedded.
pub fn parse(name: &str, text: &str) -> Result<Genome, Diagnostics> {
    parse_with(name, text, &mut |_, _| Err("this script must stand alone".to_owned()))
}

/// Reads and checks a script. For each `include`, `load` is given the name of the including file
/// and the path as written, and returns that file or the reason why not.
///
/// # Errors
///
/// The mistakes of the script and of what it includes, up to the first twenty.
pub fn parse_with(
    name: &str,
    text: &str,
    load: &mut dyn FnMut(&str, &str) -> Result<Included, String>,
) -> Result<Genome, Diagnostics> {
    parse_with_meshes(name, text, load, &mut |_, _| {
        Err("it is not embedded, and this script must stand alone".to_owned())
    })
}

/// As [`parse_with`]. `load_mesh` is asked in the same way for each mesh that is not embedded.
#[doc(hidden)]
pub fn parse_with_meshes(
    name: &str,
    text: &str,
    load: &mut dyn FnMut(&str, &str) -> Result<Included, String>,
    load_mesh: LoadMesh,
) -> Result<Genome, Diagnostics> {
    let mut source = Source::new(name, text);
    let mut errors = Report::new(&source, Severity::Error);
    let mut script = syntax::read(&mut errors);
    let (own_errors, own_definitions) = (errors.into_findings(0), script.definitions.len());
    let gathered = include::gather(&mut script, &mut source, load);
    let mut errors = Report::new(&source, Severity::Error);
    errors.lacks_a_file = gathered.lacks_a_file;
    [own_errors].into_iter().chain(gathered.errors).for_each(|findings| errors.take_over(findings));
    let meshes = meshes::gather(&script, &mut errors, load_mesh);
    let checked = check::resolve(&script, own_definitions, meshes, &mut errors);
    errors.into_result()?;
    let warnings = check::warnings(&script, &checked, &source);
    Ok(Genome { source, script, checked, warnings })
}

impl Genome {
    /// The name that the script was parsed under.
    pub fn name(&self) -> &str {
        &self.source.files[0].name
    }

    /// The script as it was written.
    pub fn text(&self) -> &str {
        self.source.text()
    }

    /// The script's own definitions, in the order written. There is at least one.
    pub fn definitions(&self) -> &[Definition] {
        &self.script.definitions[..self.graph().own_definitions]
    }

    /// The index of the definition that is drawn: the last that is a form without parameters.
    pub fn drawn(&self) -> usize {
        self.checked.drawn
    }

    /// Whether the definition with this index is a form, and not a number or a colour.
    pub fn is_form(&self, definition: usize) -> bool {
        self.checked.sorts.get(definition) == Some(&Sort::Form)
    }

    /// The statements that set the camera, lights and background, in the order written.
    pub fn statements(&self) -> &[Statement] {
        &self.script.statements
    }

    /// Every number written in the script's own text, in the order written.
    pub fn genes(&self) -> &[Gene] {
        &self.checked.genes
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
        &self.checked.graph
    }

    #[doc(hidden)]
    pub fn shared_graph(&self) -> Arc<Graph> {
        Arc::clone(&self.checked.graph)
    }

    /// For each part of the graph, whether a definition has a hand in the ribs inside it. With
    /// `None`, the part is as the one around it.
    #[doc(hidden)]
    pub fn influence(&self, definition: usize) -> Vec<Option<bool>> {
        let Checked { graph, links, sorts, .. } = &self.checked;
        let Some(&sort) = sorts.get(definition) else {
            return vec![None; graph.parts.len()];
        };
        // A number or a colour also acts through those that are worked out from it.
        let sources = links.reaching([definition], |user| sorts[user] != Sort::Form);
        let mut influence = Vec::new();
        let mut lies_within: Vec<bool> = Vec::new();
        for part in &graph.parts {
            let is_direct = part.definition == definition || part.mentions.iter().any(|&id| sources[id]);
            let by_backbone = matches!(part.shape, Shape::Ribcage(cage) if lies_within[cage.backbone]);
            lies_within.push(is_direct || part.shape.members().iter().any(|&id| lies_within[id]));
            let has_parameters = !self.script.definitions[part.definition].parameters.is_empty();
            influence.push(match sort {
                _ if is_direct => Some(true),
                Sort::Colour => (part.paint.is_some() && !has_parameters).then_some(false),
                _ => by_backbone.then_some(true),
            });
        }
        influence
    }

    /// The text of a span as messages show it: between backticks, and cut short if it is long.
    #[doc(hidden)]
    pub fn quote(&self, span: Span) -> String {
        self.source.quote(span)
    }
}
