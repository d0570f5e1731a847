//! A method's parameters, as text and as JSON.

use std::io::{self, Write};

use lifeform_methods::{Parameter, ParameterKind};
use serde::Serialize;

/// Field names here are keys of `method check --json`.
#[derive(Serialize)]
pub(super) struct Described<'a> {
    name: &'a str,
    label: &'a str,
    kind: &'static str,
    default: &'a [f32],
    range: [f32; 2],
}

impl<'a> Described<'a> {
    pub(super) fn of(parameter: &'a Parameter) -> Self {
        let (kind, count) = match parameter.kind {
            ParameterKind::Number => ("number", 1),
            ParameterKind::Colour => ("colour", 3),
            _ => ("vector", 3),
        };
        let Parameter { name, label, default, range, .. } = parameter;
        Self { name, label, kind, default: &default[..count], range: *range }
    }
}

/// A line for each, which starts with its default as `--param` takes it.
pub(super) fn write(out: &mut dyn Write, parameters: &[Parameter]) -> io::Result<()> {
    for Described { name, label, kind, default, range: [least, most] } in parameters.iter().map(Described::of)
    {
        let default: Vec<_> = default.iter().map(f32::to_string).collect();
        let (setting, range) =
            (format!("{name}={}", default.join(",")), format!("{kind}, {least} to {most}"));
        writeln!(out, "  {setting:<28} {range:<22} {label}")?;
    }
    Ok(())
}
