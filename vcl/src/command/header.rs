//! The C header of labels that `-j` writes.

use std::collections::HashSet;

use anyhow::{Result, anyhow};

use super::files::Text;
use crate::{Compiled, Options, backend};

/// The addresses are the assembler's own, so they hold whatever padding it adds.
pub(super) fn of_labels(compiled: &Compiled, source: &Text, symbols: &[(String, i64)]) -> Result<String> {
    let with_registers;
    let vsm = if compiled.options.keeps_names {
        with_registers =
            backend::compile(&compiled.source, &Options { keeps_names: false, ..compiled.options.clone() })?;
        &with_registers.vsm
    } else {
        compiled.vsm()
    };
    let values: String = symbols.iter().map(|(name, value)| format!(".equ {name}, {value}\n")).collect();
    let program = lifeform_vu::assemble(&(values + vsm)).map_err(|error| {
        let cause = error.diagnostics().first().map_or("", |first| &first.cause);
        anyhow!("-j needs a program that assembles on its own, but {cause}; give any symbols their values with --define-symbol")
    })?;

    let name = compiled.source.name.as_deref().map_or_else(|| source.identifier(), String::from);
    let mut header = String::from(
        "/* Written by vcl. Addresses count pairs from the program's start, as MSCAL does. */\n",
    );
    let mut constants = HashSet::new();
    for (label, address) in program.labels() {
        let short =
            label.strip_prefix(&compiled.options.label_prefix).unwrap_or(label).trim_start_matches('_');
        let mut constant = format!("{name}_AT_{short}")
            .to_ascii_uppercase()
            .replace(|it: char| !it.is_ascii_alphanumeric(), "_");
        // Labels may differ only in their punctuation.
        while !constants.insert(constant.clone()) {
            constant.push('_');
        }
        header += &format!("#define {constant} {}\n", address.index());
    }
    Ok(header)
}
