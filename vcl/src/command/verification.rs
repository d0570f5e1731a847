//! `--verify`.

use std::path::Path;

use anyhow::{Result, anyhow, bail, ensure};
use lifeform_files::{Inputs, Kind};
use lifeform_vu::Vu;

use super::Arguments;
use crate::{CompileError, Compiled, Verification, VerifyError, VerifyOptions};

/// Sets what the file of a `--state` names.
pub fn read_state_file(inputs: &mut Inputs, path: &Path, vu: &mut Vu) -> Result<()> {
    let (name, text) = (Inputs::name(path), inputs.text(path)?);
    let Err(error) = lifeform_workbench::read_state(&text, vu) else { return Ok(()) };
    Kind::STATE.check(name, text.as_bytes())?;
    let problems: Vec<_> =
        error.problems().iter().map(|problem| format!("{}: {problem}", name.display())).collect();
    bail!("{}", problems.join("\nerror: "))
}

/// Having compared nothing is a failure too.
pub(super) fn run(
    compiled: &Compiled,
    name: &str,
    arguments: &Arguments,
    states: Vec<Vu>,
) -> Result<Verification> {
    let Arguments { runs, seed, max_steps, symbols, .. } = arguments;
    let options = VerifyOptions {
        states,
        runs: *runs,
        seed: *seed,
        step_limit: *max_steps,
        symbols: symbols.clone(),
        ..VerifyOptions::default()
    };
    let verification = compiled.verify(&options).map_err(|error| match error {
        VerifyError::Mismatch(at) | VerifyError::Aliasing(at) => CompileError::from(*at).into(),
        other => anyhow!("{name}: {other}"),
    })?;
    ensure!(
        verification.counted > 0,
        "{name}: {verification}\n  hint: give it well-formed data with --state; --max-steps raises the step limit"
    );
    Ok(verification)
}
