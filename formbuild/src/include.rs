//! Follows `include` statements. Each file is read once, so loops and repeats do no harm.

use crate::diagnostic::Severity;
use crate::excerpt::{printable, quote};
use crate::limits::{MAX_EMBEDDED_MEBIBYTES, MAX_INCLUDES, MAX_SCRIPT_BYTES, MAX_SCRIPT_MEBIBYTES};
use crate::report::{Findings, Report};
use crate::source::Source;
use crate::syntax::{self, Include, Script};

/// A file that a script includes.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Included {
    /// What messages call it. It must be the same for every path to one file, and differ between
    /// files.
    pub name: String,
    /// Its script.
    pub text: String,
}

impl Included {
    /// A file with this name and this text.
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Self {
        Self { name: name.into(), text: text.into() }
    }
}

/// What went wrong in the includes.
#[derive(Default)]
pub(crate) struct Gathered {
    pub(crate) errors: Vec<Findings>,
    /// Whether some file gave none of its definitions.
    pub(crate) lacks_a_file: bool,
}

/// Adds every included file to `source`, and their definitions to `script`.
pub(crate) fn gather(
    script: &mut Script,
    source: &mut Source,
    mut load: impl FnMut(&str, &str) -> Result<Included, String>,
) -> Gathered {
    let mut includes: Vec<(usize, Include)> = script.includes.iter().map(|one| (0, one.clone())).collect();
    let (mut gathered, mut followed) = (Gathered::default(), 0);
    while let Some((includer, Include { path, span })) = includes.get(followed).cloned() {
        followed += 1;
        let mut refuse = |reason: &str, hint: &str| {
            let reason: String = reason.chars().map(printable).collect();
            let cause = format!("{} cannot be included: {reason}", quote(&path));
            gathered.errors.push(Findings::one(span, cause, hint));
            gathered.lacks_a_file = true;
        };
        if followed > MAX_INCLUDES {
            refuse(&format!("there are more than {MAX_INCLUDES} includes"), "use fewer files");
            break;
        }
        let Included { name, text } = match load(&source.files[includer].name, &path) {
            Ok(included) => included,
            Err(reason) => {
                refuse(
                    &reason,
                    "a script may include a built-in library, or a file in or below its own folder",
                );
                continue;
            }
        };
        let known = source.files.iter().position(|file| file.name == name);
        let index = known.unwrap_or(source.files.len());
        if known.is_none() {
            let alone = Source::new(&name, &text);
            if let Some(reason) = excess(source, &alone) {
                refuse(&reason, "include only the files that are used");
                break;
            }
            let mut errors = Report::new(&alone, Severity::Error);
            let mut included = syntax::read(&mut errors);
            let base = source.push(&name, &text);
            gathered.lacks_a_file |= !errors.is_empty() && included.definitions.is_empty();
            gathered.errors.push(errors.into_findings(base));
            included.definitions.iter_mut().for_each(|definition| definition.shift(base));
            included.includes.iter_mut().for_each(|include| include.span.shift(base));
            included.embeds.iter_mut().for_each(|embed| embed.shift(base));
            script.embeds.extend(included.embeds);
            script.definitions.extend(included.definitions);
            includes.extend(included.includes.into_iter().map(|include| (index, include)));
        }
        source.files[includer].includes.push((path, index));
    }
    gathered
}

/// The limit that one more file would pass.
fn excess(source: &Source, file: &Source) -> Option<String> {
    if source.code_length() + file.code_length() > MAX_SCRIPT_BYTES {
        Some(format!("with it the script passes the limit of {MAX_SCRIPT_MEBIBYTES} MiB"))
    } else if source.length() + file.length() > MAX_SCRIPT_BYTES + (MAX_EMBEDDED_MEBIBYTES << 20) {
        Some(format!("with it the embedded meshes pass {MAX_EMBEDDED_MEBIBYTES} MiB"))
    } else {
        None
    }
}
