//! Small programs, run to their end. In their source `|` starts a new line.

mod control;
mod exact;
mod examples;
mod results;
mod timing;
mod watching;

use super::{Stall, Step, Vu};
use crate::{PairAddress, assemble};

/// Loads vf01 to vf08 from the first eight quadwords, and stops with everything landed.
fn preamble() -> String {
    (1..=8).map(|n| format!("nop lq vf{n},{}(vi00)|", n - 1)).collect::<String>() + "nop[e] nop | nop nop"
}

struct Run {
    vu: Vu,
    /// The clock at which each pair issued.
    issues: Vec<u64>,
    /// The address of each pair that issued.
    path: Vec<u16>,
    stalls: Vec<Stall>,
}

impl Run {
    /// A VU about to run `source`, with `vectors` in memory from 0 and in the registers from vf01.
    fn new(vectors: &[[f32; 4]], source: &str) -> Self {
        let mut run = Self { vu: Vu::default(), issues: vec![], path: vec![], stalls: vec![] };
        for (qword, vector) in run.vu.data_mut().iter_mut().zip(vectors) {
            *qword = vector.map(f32::to_bits);
        }
        run.load(&preamble()).finish().load(source)
    }

    fn load(mut self, source: &str) -> Self {
        let program = assemble(&source.replace('|', "\n")).unwrap_or_else(|error| panic!("{error}"));
        for (at, &pair) in (0..).zip(program.pairs()) {
            self.vu.write_pair(PairAddress::new(at), pair);
        }
        self.vu.start(PairAddress::new(0));
        Self { vu: self.vu, issues: vec![], path: vec![], stalls: vec![] }
    }

    fn step(&mut self) -> Step {
        let (clock, pc) = (self.issues.len() + self.stalls.len(), self.vu.pc());
        assert!(clock < 10_000, "the program does not stop");
        let step = self.vu.step().unwrap();
        match step {
            Step::Issued { .. } => {
                self.issues.push(clock as u64);
                self.path.push(pc.get());
            }
            Step::Stalled(stall) => self.stalls.push(stall),
            Step::Idle => {}
        }
        step
    }

    fn finish(mut self) -> Self {
        while self.step() != Step::Idle {}
        self
    }

    fn vf(&self, register: u8) -> [f32; 4] {
        self.vu.state.vector(register).map(f32::from_bits)
    }

    fn vi(&self, register: u8) -> u16 {
        self.vu.state.integers.get(register)
    }
}

/// vf01, vf02 and vf03 for most tests.
const VECTORS: [[f32; 4]; 3] = [[1.0, 2.0, 3.0, 4.0], [8.0, -6.0, 16.0, 0.5], [1e30, 1e-30, -1e30, 0.0]];

/// Runs `source` on [`VECTORS`], with two more pairs to stop it.
fn run(source: &str) -> Run {
    run_on(&VECTORS, source)
}

fn run_on(vectors: &[[f32; 4]], source: &str) -> Run {
    let mut run = Run::new(vectors, &format!("{source} | nop[e] nop | nop nop")).finish();
    run.issues.truncate(run.issues.len() - 2);
    run
}

fn nops(count: usize) -> String {
    "nop nop |".repeat(count)
}
