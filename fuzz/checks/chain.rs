//! The input is a chain file, or else main memory with VIF1's first tag at 0.

use std::ops::{ControlFlow, Range};

use lifeform_ps2::chain_file;
use lifeform_ps2::{Chain, Console, Error, Event, Limits, MemoryAddress, Observer, Probe, Report, Timing};
use lifeform_vu::Cycles;
use lifeform_workbench::{Checker, GsDump, ListingOptions, Recorder, list};

const LISTING_BYTES: usize = 128 * 1024;
/// Along each side of the picture.
const COMPARED_PIXELS: u16 = 64;
const MOST_EVENTS: u32 = 20_000;
const MOST_CYCLES: Cycles = Cycles(60_000);

pub(crate) fn check(input: &[u8]) -> bool {
    let chains = match chain_file::is_chain_file(input) {
        true => chain_file::read(input),
        false => Ok(vec![Chain::new(input.to_vec(), MemoryAddress(0), input.len() % 2 == 1).unwrap()]),
    };
    let Ok(chains) = chains else { return false };
    assert_eq!(chain_file::read(&chain_file::write(&chains)).as_ref(), Ok(&chains));

    // A slice refuses what does not fit, which ends a long listing.
    let _ = list(&chains, &ListingOptions::default(), &mut vec![0; LISTING_BYTES].as_mut_slice());

    let (mut checker, mut dump, mut budget) =
        (Checker::with_limits(limits()), GsDump::default(), Budget::default());
    let mut recorder = Recorder::within(Cycles(0)..MOST_CYCLES);
    let mut observers = ((&mut checker, &mut dump), (&mut recorder, &mut budget));
    let (watched, outcome) = run(&chains, |console, chain| console.run_observed(chain, &mut observers));
    for finding in checker.finish(&outcome) {
        assert!(!finding.to_string().is_empty());
    }
    recorder.finish();
    if budget.is_spent {
        return false;
    }

    // With no observer the console takes its fast paths, which must change nothing.
    let (fast, fast_outcome) = run(&chains, Console::run);
    assert_eq!(fast_outcome, outcome);
    if outcome.is_ok() {
        assert!(fast.vu().data() == watched.vu().data(), "VU1's memories differ");
        assert!(picture(&fast) == picture(&watched), "the pictures differ");
    }
    outcome.inspect_err(|error| assert!(!error.to_string().is_empty())).is_ok()
}

fn run(
    chains: &[Chain],
    mut send: impl FnMut(&mut Console, &Chain) -> Result<Report, Error>,
) -> (Console, Result<Report, Error>) {
    let mut console = Console::with_limits(Timing::default(), limits());
    let outcome = chains.iter().try_fold(Report::default(), |mut sum, chain| {
        sum += send(&mut console, chain)?;
        Ok(sum)
    });
    (console, outcome)
}

fn limits() -> Limits {
    let mut limits = Limits::default();
    (limits.program_cycles, limits.packet_cycles, limits.chain_tags) = (Cycles(3_000), Cycles(20_000), 500);
    limits
}

fn picture(console: &Console) -> Option<Vec<u8>> {
    let corner = |side: Range<u16>| side.start..side.end.min(side.start + COMPARED_PIXELS);
    console.drawn_area().map(|area| console.read_rgba(area.frame, corner(area.columns), corner(area.rows)))
}

/// Ends a run that is valid but long.
#[derive(Default)]
struct Budget {
    events: u32,
    is_spent: bool,
}

impl Observer for Budget {
    fn event(&mut self, now: Cycles, _: &Event, _: &Probe<'_>) -> ControlFlow<()> {
        self.events += 1;
        self.is_spent |= self.events > MOST_EVENTS || now > MOST_CYCLES;
        if self.is_spent { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }
}
