//! Seeded random programs, run in spans of random lengths beside a unit that only steps.

use std::ops::Range;

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::generator::Generator;
use crate::isa::DecodedPair;
use crate::{CODE_PAIRS, Cycles, DATA_QWORDS, Engine, Floats, PairAddress, QwordAddress, Stall, Step, Vu};

/// Set to `FIRST..END`, this chooses other seeds.
const SEEDS_VARIABLE: &str = "LIFEFORM_JIT_SEEDS";
const SEEDS: Range<u64> = 0..300;
/// Always run. It leaves a region soon after entering it with a write that a branch can miss.
const RARE_SEED: u64 = 4886;
/// How long each program is run for, over all its starts.
const CLOCKS: u64 = 500;
const STARTS: usize = 3;

#[test]
fn random_programs_agree_with_plain_steps() {
    let seeds = std::env::var(SEEDS_VARIABLE).map_or(SEEDS, |text| {
        let (first, end) = text.split_once("..").expect("seeds are given as FIRST..END");
        first.parse().unwrap()..end.parse().unwrap()
    });
    // A jump out of the program stops it.
    let mut blank = Vu::default();
    blank.load(&super::pairs("nop[e] nop | nop nop")[..1].repeat(CODE_PAIRS));
    let (mut clocks, mut compiled) = (0, 0);
    for seed in seeds.clone().chain([RARE_SEED]) {
        let mut trial = Trial::new(seed, &blank);
        trial.run();
        (clocks, compiled) = (clocks + trial.clocks, compiled + trial.vu.compiled_cycles().0);
    }
    println!("seeds {seeds:?}: {clocks} clocks agreed, and compiled code ran {compiled}");
    assert!(compiled > clocks / 2, "only {compiled} of {clocks} clocks were compiled");
}

pub(super) fn assert_same_profile(vu: &Vu, reference: &Vu, pairs: usize) {
    for at in (0..pairs as u16).map(PairAddress::new) {
        let [counts, expected] = [vu, reference].map(|vu| (vu.issue_count(at), vu.cycles_at(at)));
        assert_eq!(counts, expected, "at {at}");
    }
}

/// A load into `vf00`, or one that the upper half overrides, is not made.
fn keeps_load(pair: u64) -> bool {
    let pair = DecodedPair::new(pair).unwrap();
    let (row, word) = (pair.lower.unwrap(), pair.lower_word);
    !pair.drops_lower_result() && row.vf_written(word).or(row.vi_written(word)).is_some()
}

struct Trial {
    seed: u64,
    generator: Generator,
    vu: Vu,
    reference: Vu,
    clocks: u64,
}

impl Trial {
    fn new(seed: u64, blank: &Vu) -> Self {
        let (mut generator, mut vu) = (Generator::new(ChaCha8Rng::seed_from_u64(seed)), blank.clone());
        vu.load(&(0..generator.length).map(|at| generator.pair(at)).collect::<Vec<_>>());
        vu.set_floats(if generator.one_in(3) { Floats::Exact } else { Floats::Fast });
        vu.enable_debug_stops(generator.one_in(2), generator.one_in(2));
        generator.set_state(&mut vu);
        let reference = vu.clone();
        vu.set_engine(Engine::Jit).unwrap();
        vu.compile_at_once();
        Self { seed, generator, vu, reference, clocks: 0 }
    }

    fn run(&mut self) {
        for start in 0..STARTS {
            let at = PairAddress::new(self.generator.chance.random_range(0..self.generator.length as u16));
            match start {
                0 => self.both(|vu| vu.start(PairAddress::new(0))),
                _ if self.generator.one_in(4) => self.both(Vu::resume),
                _ => self.both(|vu| vu.start(at)),
            }
            while self.vu.is_running() && self.clocks < CLOCKS {
                self.disturb();
                if !self.span() && !self.step() {
                    break;
                }
            }
        }
        assert_same_profile(&self.vu, &self.reference, self.generator.length + 2);
    }

    fn both<T: PartialEq + std::fmt::Debug>(&mut self, act: impl Fn(&mut Vu) -> T) -> T {
        let result = act(&mut self.vu);
        assert_eq!(result, act(&mut self.reference), "seed {}", self.seed);
        result
    }

    /// What the other chips do. Since memory agrees whenever a kick is taken, so does its packet.
    fn disturb(&mut self) {
        if self.generator.one_in(2) {
            self.both(Vu::finish_kick);
        }
        self.both(Vu::take_kick);
        if self.generator.one_in(100) {
            let at = self.generator.chance.random_range(0..self.generator.length);
            let pair = self.generator.pair(at);
            self.both(|vu| vu.write_pair(PairAddress::new(at as u16), pair));
        }
    }

    fn step(&mut self) -> bool {
        self.clocks += 1;
        let went_on = self.both(Vu::step).is_ok();
        self.compare();
        went_on
    }

    /// Says whether any clocks passed, and were not taken back.
    fn span(&mut self) -> bool {
        let longest = if self.generator.one_in(4) { 12 } else { 400 };
        let most = self.generator.chance.random_range(0..longest);
        let ran = self.vu.run_ahead(Cycles(most)).0;
        assert!(ran <= most, "seed {}", self.seed);
        if ran == 0 {
            return false;
        }
        if self.generator.one_in(6) {
            let at = QwordAddress::new(self.generator.chance.random());
            if !self.vu.stored_ahead(at) {
                self.both(|vu| vu.qword_mut(at)[0] ^= 1);
            }
            self.vu.take_back();
            self.compare();
            return false;
        }

        let mut marks = [[false; 2]; DATA_QWORDS];
        for _ in 0..ran {
            let (next, step) = (self.reference.next_issue(), self.reference.step().unwrap());
            let issued = matches!(step, Step::Issued { .. });
            assert!(self.reference.is_running() && step != Step::Stalled(Stall::Kick), "seed {}", self.seed);
            assert!(!issued || next.kick.is_none(), "seed {}", self.seed);
            if let Some(memory) =
                next.memory.filter(|memory| issued && (memory.is_store || keeps_load(next.pair)))
            {
                marks[memory.at.index()][usize::from(memory.is_store)] = true;
            }
        }
        for (at, marks) in (0..).map(QwordAddress::new).zip(marks) {
            assert_eq!([self.vu.loaded_ahead(at), self.vu.stored_ahead(at)], marks, "seed {}", self.seed);
        }
        let (from, most) = (self.generator.chance.random_range(0..DATA_QWORDS), most as usize * 3);
        let unstored = marks[from..].iter().take(most).take_while(|marks| !marks[1]).count();
        assert_eq!(self.vu.unstored_from(QwordAddress::new(from as u16), most), unstored);
        self.clocks += ran;
        self.compare();
        true
    }

    fn compare(&mut self) {
        self.both(|vu| (vu.registers(), vu.pending(), vu.next_issue(), vu.is_running(), vu.has_kick()));
        assert!(self.vu.data() == self.reference.data(), "seed {}: memory differs", self.seed);
    }
}
