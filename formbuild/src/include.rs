//! Follows `include` statements. Each file is read once, so loops and repeats do no harm.

use crate::diagnostic::{Diagnostic, Diagnostics, Severity};
use crate::excerpt::{printable, quote};
use crate::limits::{MAX_EMBEDDED_MEBIBYTES, MAX_INCLUDES, MAX_SCRIPT_BYTES, MAX_SCRIPT_MEBIBYTES};
use crate::report::Report;
use crate::source::Source;
use crate::syntax::{self, Include, Script};

/// A file that a script includes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Included {
    /// What messages call it. It must be the same for every path to one file, and differ between
    /// files.
    pub name: String,
    /// Its script.
    pub text: String,
}

/// Adds every included file to `source`, and their definitions to `script`.
pub(crate) fn gather(
    script: &mut Script,
    source: &mut Source,
    mut load: impl FnMut(&str, &str) -> Result<Included, String>,
) -> Result<(), Diagnostics> {
    let mut includes: Vec<(usize, Include)> = script.includes.iter().map(|one| (0, one.clone())).collect();
    let mut followed = 0;
    while let Some((includer, Include { path, span })) = includes.get(followed).cloned() {
        followed += 1;
        let refuse = |reason: &str, hint: &str| {
            let reason: String = reason.chars().map(printable).collect();
            let cause = format!("{} cannot be included: {reason}", quote(&path));
            Diagnostic::new(Severity::Error, source, span, cause, hint.to_owned())
        };
        if followed > MAX_INCLUDES {
            let reason = format!("there are more than {MAX_INCLUDES} includes");
            return Err(refuse(&reason, "gather the definitions into fewer files").into());
        }
        let Included { name, text } = load(&source.files[includer].name, &path).map_err(|reason| {
            refuse(&reason, "a script may include a built-in library, or a file in or below its own folder")
        })?;
        let known = source.files.iter().position(|file| file.name == name);
        let index = known.unwrap_or(source.files.len());
        if known.is_none() {
            let alone = Source::new(&name, &text);
            if source.code_length() + alone.code_length() > MAX_SCRIPT_BYTES {
                let reason = format!("with it the script passes the limit of {MAX_SCRIPT_MEBIBYTES} MiB");
                return Err(refuse(&reason, "include only the files that are used").into());
            }
            if source.length() + text.len() > MAX_SCRIPT_BYTES + (MAX_EMBEDDED_MEBIBYTES << 20) {
                let reason = format!("with it the embedded meshes pass {MAX_EMBEDDED_MEBIBYTES} MiB");
                return Err(refuse(&reason, "include only the files that are used").into());
            }
            let mut errors = Report::new(&alone, Severity::Error);
            let mut included = syntax::read(&mut errors);
            errors.into_result()?;
            let base = source.push(&name, &text);
            included.definitions.iter_mut().for_each(|definition| definition.shift(base));
            included.includes.iter_mut().for_each(|include| include.span.shift(base));
            included.embeds.iter_mut().for_each(|embed| embed.shift(base));
            script.embeds.extend(included.embeds);
            script.definitions.extend(included.definitions);
            includes.extend(included.includes.into_iter().map(|include| (index, include)));
        }
        source.files[includer].includes.push((path, index));
    }
    Ok(())
}
