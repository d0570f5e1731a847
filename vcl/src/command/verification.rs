//! `--verify`.

use anyhow::{Context, Result, ensure};
use lifeform_vu::Vu;

use super::Arguments;
use super::files::Inputs;
use crate::{CompileError, Compiled, Verification, VerifyError, VerifyOptions};

pub(super) fn read_states(arguments: &Arguments, inputs: &mut Inputs) -> Result<Vec<Vu>> {
    let mut states = Vec::new();
    for path in &arguments.states {
        let (file, mut vu) = (inputs.read(Some(path))?, Vu::default());
        lifeform_workbench::read_state(&file.text, &mut vu).context(file.name)?;
        states.push(vu);
    }
    Ok(states)
}

/// Having compared nothing is a failure too.
pub(super) fn run(compiled: &Compiled, arguments: &Arguments, states: Vec<Vu>) -> Result<Verification> {
    let Arguments { runs, seed, symbols, .. } = arguments;
    let options = VerifyOptions {
        states,
        runs: *runs,
        seed: *seed,
        symbols: symbols.clone(),
        ..VerifyOptions::default()
    };
    let verification = compiled.verify(&options).map_err(|error| match error {
        VerifyError::Mismatch(at) | VerifyError::Aliasing(at) => CompileError::from(*at).into(),
        other => anyhow::Error::from(other),
    })?;
    ensure!(verification.counted > 0, "{verification}\n  hint: give it well-formed data with --state");
    Ok(verification)
}
