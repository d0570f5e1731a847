//! Runs the source by its sequential meaning and the output on the emulator, and compares them.
//!
//! Nothing here is shared with the back end, so that one mistake cannot be made on both sides.

mod aliasing;
mod compare;
mod flow;
mod listing;
mod machine;
mod outcome;
mod program;
mod raw;
mod row;
mod run;
mod seeded;
mod unknown;

use lifeform_vu::Vu;

pub use outcome::{Verification, VerifyError, VoidRuns};

use crate::Compiled;
use listing::Listing;
use program::Program;
use run::{Runner, Verdict};

/// How to verify.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct VerifyOptions {
    /// The registers, data memory, TOP and ITOP to start from. With none, states are seeded.
    pub states: Vec<Vu>,
    /// How many seeded states to try from each entry. The default is 64.
    pub runs: usize,
    /// The seed of the first state. Each later one has the next.
    pub seed: u64,
    /// After how many `--cont` stops a run ends. The default is 4.
    pub stops: usize,
    /// How many instructions the source may run between two stops. The default is 200,000.
    pub step_limit: u64,
    /// Values for the symbols that the source leaves to the assembler.
    pub symbols: Vec<(String, i64)>,
}

impl Default for VerifyOptions {
    fn default() -> Self {
        Self { states: Vec::new(), runs: 64, seed: 0, stops: 4, step_limit: 200_000, symbols: Vec::new() }
    }
}

impl Compiled {
    /// Checks that the output does what the source says, from every entry.
    ///
    /// At each stop it compares data memory and the kicked packets, and at an exit the declared
    /// outputs too. A run that the source does not finish proves nothing, so see
    /// [`Verification::counted`].
    ///
    /// # Errors
    ///
    /// If the two differ, or the output cannot be run.
    pub fn verify(&self, options: &VerifyOptions) -> Result<Verification, VerifyError> {
        self.verify_listing(self.vsm(), options)
    }

    /// As [`verify`](Self::verify), with other text in place of the output. It needs the same labels.
    #[doc(hidden)]
    pub fn verify_listing(&self, vsm: &str, options: &VerifyOptions) -> Result<Verification, VerifyError> {
        let listing = Listing::assemble(vsm, &self.source, &self.options, &options.symbols)?;
        let program = Program::new(&self.source, &listing, self.options.cautious_memory)?;
        let mut runner = Runner::new(&program, &listing, options);
        let mut verification = Verification::default();
        let is_seeded = options.states.is_empty();

        for number in 0..if is_seeded { options.runs } else { options.states.len() } {
            let seed = options.seed.wrapping_add(number as u64);
            let (state, name) = match options.states.get(number) {
                Some(vu) => (seeded::State::of(vu), format!("state {}", number + 1)),
                None => (seeded::State::seeded(seed), format!("seed {seed}")),
            };
            for entry in 0..program.entries.len() {
                verification.runs += 1;
                let run = match program.entries.len() {
                    1 => name.clone(),
                    _ => format!("{name}, entry {}", entry + 1),
                };
                match runner.run(&state, entry, &run) {
                    Verdict::Agrees => verification.counted += 1,
                    Verdict::Void(void) => verification.add_void(program.explain(void)),
                    Verdict::Differs(difference) => return Err(VerifyError::Mismatch(difference.into())),
                    // Seeded pointers meet by chance, which says little about real data.
                    Verdict::Aliases(aliasing) if is_seeded => verification.add_aliasing(aliasing),
                    Verdict::Aliases(aliasing) => return Err(VerifyError::Aliasing(aliasing.into())),
                }
            }
        }
        if let (0, Some(aliasing)) = (verification.counted, &verification.aliasing) {
            return Err(VerifyError::Aliasing(aliasing.clone().into()));
        }
        verification.loops = program.flow.loops.len();
        verification.unreached_loops = runner.unreached_loops();
        Ok(verification)
    }
}
