//! The JIT against the interpreter's plain steps.

mod generator;
mod random;

use std::time::{Duration, Instant};

use super::{FIRST_ALLOWANCE, MOST_ENTRIES, MOST_REGIONS, cache};
use crate::isa::bits;
use crate::{CODE_PAIRS, Cycles, Engine, PairAddress, Vu, assemble};

fn pairs(source: &str) -> Vec<u64> {
    assemble(&source.replace('|', "\n")).unwrap_or_else(|error| panic!("{error}")).pairs().to_vec()
}

/// Adds `step` to vi02, 200 times. Each test has steps of its own, since they all share the cache.
fn counting(step: u16) -> Vec<u64> {
    pairs(&format!(
        "nop iaddiu vi01,vi00,200 | nop iaddiu vi02,vi00,0 |
         again: nop isubiu vi01,vi01,1 | nop iaddiu vi02,vi02,{step} | nop ibne vi01,vi00,again | nop nop |
         nop[e] nop | nop nop"
    ))
}

/// The clocks of [`counting`] before its E bit.
const COUNTING_CLOCKS: u64 = 2 + 200 * 4;

fn with_jit(pairs: &[u64]) -> Vu {
    let mut vu = Vu::default();
    vu.set_engine(Engine::Jit).unwrap();
    vu.load(pairs);
    vu
}

/// Runs from address 0, and says how many clocks were compiled.
fn run(vu: &mut Vu) -> u64 {
    let before = vu.compiled_cycles();
    vu.start(PairAddress::new(0));
    vu.run(Cycles(1_000_000)).unwrap();
    assert!(!vu.is_running());
    (vu.compiled_cycles() - before).0
}

#[test]
fn code_is_found_by_content_and_dropped_when_overwritten() {
    let mut first = with_jit(&counting(3));
    first.compile_at_once();
    assert_eq!((run(&mut first), first.registers().vi[2]), (COUNTING_CLOCKS, 600));

    // This unit has compiled nothing, and differs only in a pair that is never reached.
    let mut second = with_jit(&counting(3));
    second.write_pair(PairAddress::new(100), counting(3)[0]);
    second.compile_at_once();
    assert_eq!((run(&mut second), second.jit.as_ref().unwrap().compiled_pairs), (COUNTING_CLOCKS, 0));

    second.load(&counting(5));
    assert_eq!((run(&mut second), second.registers().vi[2]), (COUNTING_CLOCKS, 1000));
    assert_eq!((run(&mut first), first.registers().vi[2]), (COUNTING_CLOCKS, 600));
    assert_eq!(second.issue_count(PairAddress::new(3)), 400);
    second.set_engine(Engine::Interpreter).unwrap();
    assert_eq!(second.issue_count(PairAddress::new(3)), 400);
}

#[test]
fn hot_code_is_compiled_while_the_interpreter_carries_on() {
    let (mut vu, started, mut runs) = (with_jit(&counting(7)), Instant::now(), 1);
    assert!(run(&mut vu) < COUNTING_CLOCKS);
    while run(&mut vu) < COUNTING_CLOCKS {
        assert!(started.elapsed() < Duration::from_secs(60), "nothing was compiled");
        assert_eq!(vu.registers().vi[2], 1400);
        runs += 1;
    }
    assert_eq!((vu.registers().vi[2], vu.issue_count(PairAddress::new(3))), (1400, (runs + 1) * 200));
}

#[test]
fn a_call_in_a_loop_returns_without_leaving_the_code() {
    let mut vu = with_jit(&pairs(
        "nop iaddiu vi01,vi00,50 | again: nop bal vi15,bump | nop isubiu vi01,vi01,1 | nop bal vi15,bump |
         nop nop | nop ibne vi01,vi00,again | nop nop | nop[e] nop | nop nop |
         bump: nop jr vi15 | nop iaddiu vi02,vi02,1",
    ));
    vu.compile_at_once();
    assert_eq!((run(&mut vu), vu.registers().vi[2]), (1 + 50 * 10, 100));
    assert_eq!(vu.jit.unwrap().regions, 1);
}

#[test]
fn endless_entry_states_and_rewrites_stay_within_bounds() {
    // Every other pair jumps, each time to somewhere new.
    let hops = pairs("nop jr vi01 | nop iaddiu vi01,vi01,6").repeat(CODE_PAIRS / 2);
    let (mut vu, mut reference) = (with_jit(&hops), Vu::default());
    vu.compile_at_once();
    reference.load(&hops);
    for round in 0..40 {
        for vu in [&mut vu, &mut reference] {
            let data = bits::join_pair(bits::I_BIT.mask() | crate::isa::table::UPPER_NOP, round);
            vu.write_pair(PairAddress::new(round as u16 * 2), data);
            vu.start(PairAddress::new(0));
            assert_eq!(vu.run(Cycles(5000)), Ok(Cycles(5000)));
        }
        assert_eq!(vu.registers(), reference.registers());
        let jit = vu.jit.as_ref().unwrap();
        assert!(jit.entries.len() <= MOST_ENTRIES && jit.regions <= MOST_REGIONS);
    }
    random::assert_same_profile(&vu, &reference, CODE_PAIRS);
    let compiled = vu.jit.unwrap().compiled_pairs;
    assert!((FIRST_ALLOWANCE..FIRST_ALLOWANCE + 200).contains(&compiled), "{compiled}");
    assert!(cache::regions().iter().map(|region| region.cost()).sum::<u64>() <= cache::CAPACITY);
}
