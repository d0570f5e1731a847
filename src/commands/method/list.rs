//! `lifeform method list`.

use anyhow::Result;
use lifeform_methods::{BUILT_IN, Method};

use super::parameters;
use crate::output::print;

pub(super) fn run() -> Result<()> {
    print(|out| {
        for (name, method) in BUILT_IN.iter().filter_map(|name| Some((name, Method::built_in(name)?))) {
            writeln!(out, "{name}{}", if method.has_texture() { " (textured)" } else { "" })?;
            parameters::write(out, method.parameters())?;
        }
        Ok(())
    })
}
