//! Seeded random programs compile, and verify.
//!
//! `LIFEFORM_VCL_PROGRAMS` sets how many, and `LIFEFORM_VCL_SEED` the first seed.

mod control;
mod dice;
mod memory;
mod operations;
mod program;
mod shrink;
mod writer;

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Mutex;
use std::sync::atomic::{AtomicU64, Ordering};

use dice::Dice;
use lifeform_vcl::{Options, VerifyError, VerifyOptions, compile};
use lifeform_vu::Vu;

const USUAL_PROGRAMS: u64 = 400;
/// The test gives up after this many failures.
const MOST_FAILURES: usize = 12;
/// Shrinking is slow, so only the first failures of a few kinds are shrunk.
const SHRUNK_FAILURES: usize = 3;
const STATES: u64 = 6;

enum Outcome {
    Verified,
    /// Out of registers, in a program that was made to be short of them.
    Refused,
    Failed(Failure),
}

struct Failure {
    /// Shrinking keeps this the same.
    kind: String,
    message: String,
}

#[test]
fn random_programs_verify() {
    let (first, count) = (setting("LIFEFORM_VCL_SEED", 0), setting("LIFEFORM_VCL_PROGRAMS", USUAL_PROGRAMS));
    let (next, refused, failures) = (AtomicU64::new(0), AtomicU64::new(0), Mutex::new(Vec::new()));
    let work = || {
        let mut checker = Checker::new();
        while failures.lock().unwrap().len() < MOST_FAILURES {
            let number = next.fetch_add(1, Ordering::Relaxed);
            if number >= count {
                break;
            }
            let (seed, made) = (first + number, program::generate(first + number));
            match checker.check(seed, &made.text, &made.options, made.is_tight) {
                Outcome::Verified => {}
                Outcome::Refused => _ = refused.fetch_add(1, Ordering::Relaxed),
                Outcome::Failed(failure) => failures.lock().unwrap().push((seed, failure)),
            }
        }
    };
    std::thread::scope(|scope| {
        (0..std::thread::available_parallelism().map_or(1, usize::from)).for_each(|_| _ = scope.spawn(work));
    });

    let mut failures = failures.into_inner().unwrap();
    failures.sort_by_key(|&(seed, _)| seed);
    let mut kinds = std::collections::HashSet::new();
    for (seed, failure) in failures.iter().filter(|(_, it)| kinds.insert(&it.kind)).take(SHRUNK_FAILURES) {
        report(*seed, failure);
    }
    let lines =
        failures.iter().map(|(seed, it)| format!("seed {seed}: {}", it.message.lines().next().unwrap_or("")));
    assert!(failures.is_empty(), "programs failed:\n{}", lines.collect::<Vec<_>>().join("\n"));
    let refused = refused.into_inner();
    println!("{} programs verified, and {refused} ran out of registers", count - refused);
    assert!(refused <= count / 8 + 2, "{refused} of {count} programs ran out of registers");
}

#[test]
fn programs_with_rare_hazards_and_aliases_verify() {
    for seed in [1302, 2371, 2834, 3556, 22_945, 30_500, 34_850, 42_283, 47_865, 51_893, 89_308, 96_238] {
        let made = program::generate(seed);
        let outcome = Checker::new().check(seed, &made.text, &made.options, made.is_tight);
        assert!(matches!(outcome, Outcome::Verified), "seed {seed}");
    }
}

fn setting(name: &str, usual: u64) -> u64 {
    std::env::var(name)
        .map_or(usual, |text| text.parse().unwrap_or_else(|_| panic!("{name} is not a number")))
}

fn report(seed: u64, failure: &Failure) {
    let (made, mut checker) = (program::generate(seed), Checker::new());
    let mut message = failure.message.clone();
    let text = shrink::shrink(&made.text, failure.kind.starts_with("refused"), |text| {
        match checker.check(seed, text, &made.options, made.is_tight) {
            Outcome::Failed(smaller) if smaller.kind == failure.kind => {
                message = smaller.message;
                true
            }
            _ => false,
        }
    });
    println!("==== seed {seed}: {message}\n{:?}", made.options);
    text.lines().zip(1..).for_each(|(line, number)| println!("{line:50} ; {number}"));
    if let Ok(Ok(compiled)) = catch_unwind(AssertUnwindSafe(|| compile(&text, &made.options))) {
        println!("---- its output\n{}", compiled.vsm());
    }
}

struct Checker {
    supplied: VerifyOptions,
    seeded: VerifyOptions,
}

impl Checker {
    fn new() -> Self {
        let mut seeded = VerifyOptions::default();
        (seeded.runs, seeded.stops, seeded.step_limit) = (STATES as usize + 1, 3, 50_000);
        let mut supplied = seeded.clone();
        supplied.states = (0..STATES).map(state).collect();
        Self { supplied, seeded }
    }

    fn check(&mut self, seed: u64, text: &str, options: &Options, is_tight: bool) -> Outcome {
        let failed = |kind: &str, message: String| Outcome::Failed(Failure { kind: kind.into(), message });
        self.seeded.seed = seed;
        let how = if seed.is_multiple_of(4) { &self.seeded } else { &self.supplied };
        match catch_unwind(AssertUnwindSafe(|| compile(text, options).map(|compiled| compiled.verify(how)))) {
            Err(panic) => {
                let text = panic.downcast_ref::<String>().map(String::as_str);
                let text = text.or(panic.downcast_ref::<&str>().copied()).unwrap_or_default();
                failed(&outline(text), format!("panic: {text}"))
            }
            Ok(Err(error)) => match &error.diagnostics()[0].cause {
                cause if is_tight && cause.contains("registers") => Outcome::Refused,
                cause => failed(&format!("refused {}", outline(cause)), error.to_string()),
            },
            Ok(Ok(Err(error))) => match error {
                VerifyError::Mismatch(_) => failed("mismatch", error.to_string()),
                // The generator keeps to the aliasing rules, so this is no excuse.
                VerifyError::Aliasing(_) => failed("aliasing", error.to_string()),
                _ => failed("cannot run", error.to_string()),
            },
            Ok(Ok(Ok(result))) => {
                // Every program ends, but one may read what its extra iterations overwrite.
                let is_excused =
                    result.void.iter().all(|void| void.reason.cause.contains("extra iterations"));
                match result.aliased == 0 && is_excused {
                    true => Outcome::Verified,
                    false => failed(&format!("void {}", result.aliased > 0), result.to_string()),
                }
            }
        }
    }
}

/// A message without its names and numbers.
fn outline(message: &str) -> String {
    message.split('`').step_by(2).flat_map(str::chars).filter(char::is_ascii_alphabetic).take(24).collect()
}

/// Every word is a float near 1 with random low bits, but for a few that raise flags.
fn state(seed: u64) -> Vu {
    const EDGES: [u32; 6] = [0, 0x8000_0000, 0x3f80_0000, 0x0080_0001, 0x7f00_0003, 0xfe80_0002];
    let mut dice = Dice::new(!seed);
    let mut word = || match dice.chance(4 * seed as u32) {
        true => dice.pick(&EDGES),
        false => dice.bits() & 0x807f_ffff | (125 + dice.below(5)) << 23,
    };
    let mut vu = Vu::default();
    vu.data_mut().as_flattened_mut().fill_with(&mut word);
    let mut registers = vu.registers();
    registers.vf.as_flattened_mut().fill_with(&mut word);
    registers.vi.fill_with(|| word() as u16);
    registers.acc.fill_with(&mut word);
    (registers.q, registers.p, registers.i, registers.r) = (word(), word(), word(), word());
    (registers.clip, registers.mac, registers.status) = (word(), word() as u16, word() as u16);
    vu.set_registers(&registers);
    vu.set_top(word() as u16, word() as u16);
    vu
}
