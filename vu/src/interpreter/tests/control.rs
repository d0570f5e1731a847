//! Branches, stopping and kicks.

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::{Run, Stall, Step, VECTORS, nops, run};
use crate::{PairAddress, QwordAddress, RunError, Vu};

/// The value of vi01 that a branch straight after `before` compares.
pub(super) fn seen_by_branch(before: &str) -> u16 {
    let taken = |guess| {
        let branch = "nop ibeq vi01,vi15,out | nop nop | nop iaddiu vi14,vi00,1 | out:";
        run(&format!("nop iaddiu vi15,vi00,{guess} | nop nop | {before} | {branch}")).vi(14) == 0
    };
    (0..16).find(|&guess| taken(guess)).unwrap()
}

#[test]
fn what_a_branch_sees() {
    let step = "nop iaddi vi01,vi01,1 |";
    for (before, seen) in [
        (step.repeat(4), 0),
        (step.repeat(6), 2),
        (format!("{step} nop iaddi vi02,vi01,1"), 1),
        ("nop lqi vf09,(vi01++)".into(), 0),
        ("nop iaddiu vi01,vi00,9 | nop nop | nop nop | nop nop | nop sqd vf01,(--vi01)".into(), 9),
        ("nop iaddiu vi02,vi00,7 | nop mfir vf09,vi02 | nop mtir vi01,vf09x".into(), 0),
        ("nop fceq vi01,0".into(), 1),
        (format!("{step} nop fsor vi01,6"), 6),
        ("nop isw.x vi00,9(vi00) | nop iaddiu vi01,vi00,3 | nop ilw.x vi01,9(vi00)".into(), 0),
        ("nop iaddiu vi02,vi00,7 | nop isw.x vi02,9(vi00) | nop ilw.x vi01,9(vi00)".into(), 7),
        (format!("{step} nop ibltz vi00,0 | {step}"), 1),
    ] {
        assert_eq!(seen_by_branch(&before), seen, "{before}");
    }
    let stalled = run("abs vf09,vf01 iaddiu vi01,vi00,1 | abs vf10,vf09 ibgtz vi01,4 | nop nop | nop nop");
    assert_eq!(stalled.path, [0, 1, 2, 4, 5]);
    let jump = run("nop iaddiu vi01,vi00,4 | nop jalr vi01,vi01 | nop nop | nop nop");
    assert_eq!((jump.vi(1), jump.path), (3, vec![0, 1, 2, 4, 5]));
}

#[test]
fn conditions_are_signed() {
    for (branch, expected) in [
        ("ibltz vi01", [true, false, false]),
        ("iblez vi01", [true, true, false]),
        ("ibgtz vi01", [false, false, true]),
        ("ibgez vi01", [false, true, true]),
        ("ibeq vi00,vi01", [false, true, false]),
        ("ibne vi00,vi01", [true, false, true]),
    ] {
        let taken = |value| {
            !run(&format!("nop iaddi vi01,vi00,{value} | nop nop | nop {branch},5 | {}", nops(2)))
                .path
                .contains(&4)
        };
        assert_eq!([-1, 0, 1].map(taken), expected, "{branch}");
    }
}

#[test]
fn a_branch_in_a_delay_slot() {
    let both = run(&format!("nop b 4 | nop bal vi01,7 | {}", nops(5)));
    assert_eq!((both.vi(1), both.path), (5, vec![0, 1, 4, 7, 8]));
    assert_eq!(run(&format!("nop ibltz vi00,4 | nop b 7 | {}", nops(5))).path, [0, 1, 2, 7, 8]);
    assert_eq!(run(&format!("nop b 6 | nop ibltz vi00,3 | {}", nops(5))).path, [0, 1, 6, 7, 8]);
}

#[test]
fn where_a_program_stops_and_resumes() {
    for (source, path, resume) in [
        ("nop[e] nop | nop nop", &[0, 1][..], 2),
        ("nop[e] b 5 | nop nop", &[0, 1], 5),
        ("nop b 5 | nop[e] nop", &[0, 1, 5], 6),
        ("nop[e] nop | nop b 5", &[0, 1], 2),
        ("nop[e] nop | nop[e] nop", &[0, 1], 2),
        ("nop[d] nop", &[0], 1),
        ("nop[d] b 5 | nop nop", &[0, 1], 5),
        ("nop[tm] nop | nop[e] nop", &[0, 1, 2], 3),
    ] {
        let mut run = Run::new(&[], &format!("{source} | {}", nops(8)));
        run.vu.enable_debug_stops(true, false);
        let mut run = run.finish();
        assert_eq!(run.path, path, "{source}");
        run.vu.resume();
        run.step();
        run.step();
        assert_eq!(run.path[path.len()..], [resume, resume + 1], "{source}");
    }
}

#[test]
fn results_land_at_a_stop() {
    let first = Run::new(&VECTORS, "nop[e] sqrt q,vf01w | sub.x vf09,vf01,vf01 esum p,vf01").finish();
    let second = first.load("addq vf10,vf09,q fmor vi01,vi00 | nop[e] mfp vf11,p | nop nop").finish();
    assert_eq!((second.vf(10), second.vf(11), second.vi(1)), ([2.0; 4], [10.0; 4], 8));
    assert_eq!(second.issues, [0, 1, 2]);
}

#[test]
fn extra_busy_time_at_a_stop() {
    for (source, extra) in [
        ("nop[e] nop | abs vf09,vf01 ilw.x vi01,0(vi00)", 0),
        ("nop[e] nop | nop sqrt q,vf01x", 2),
        ("nop[e] rsqrt q,vf01x,vf01x | nop nop", 7),
        ("nop sqrt q,vf01x | nop[e] nop | nop nop", 0),
        ("nop[e] esin p,vf01x | nop sqrt q,vf01x", 22),
    ] {
        assert_eq!(Run::new(&VECTORS, source).finish().stalls, vec![Stall::Stopping; extra], "{source}");
    }
}

#[test]
fn a_second_kick_holds_the_pair_after_it() {
    let mut run = Run::new(
        &[],
        "nop iaddiu vi01,vi00,0x405 | nop xgkick vi01 | nop sq vf00,5(vi00) | nop[e] xgkick vi00 | nop nop",
    );
    run.step();
    run.step();
    assert_eq!((run.vu.has_kick(), run.vu.take_kick()), (true, None));
    assert_eq!(run.step(), Step::Issued { accessed_memory: true });
    assert_eq!(run.vu.take_kick(), Some(QwordAddress::new(5)));
    assert_eq!(run.step(), Step::Issued { accessed_memory: false });
    assert_eq!([run.step(), run.step()], [Step::Stalled(Stall::Kick); 2]);
    run.vu.finish_kick();
    assert_eq!(run.vu.take_kick(), None);
    run.step();
    assert_eq!((run.vu.is_running(), run.vu.take_kick()), (false, Some(QwordAddress::new(0))));
    assert!(run.vu.has_kick());
    run.vu.finish_kick();
    assert!(!run.vu.has_kick());
}

#[test]
fn kicks_in_the_last_two_pairs_both_go_out() {
    let mut vu = Run::new(&[], "nop iaddiu vi01,vi00,7 | nop[e] xgkick vi01 | nop xgkick vi00").finish().vu;
    assert_eq!([vu.take_kick(), vu.take_kick()], [Some(QwordAddress::new(7)), None]);
    vu.finish_kick();
    assert_eq!(vu.take_kick(), Some(QwordAddress::new(0)));
}

#[test]
fn an_undefined_instruction_is_an_error_with_its_address() {
    let (mut vu, at) = (Vu::default(), PairAddress::new(0x12));
    vu.start(at);
    vu.write_pair(at, 0x0000_033c_8000_033c);
    assert_eq!(
        vu.step().unwrap_err().to_string(),
        "undefined upper instruction 0x0000033c at VU address 0x012"
    );
    vu.write_pair(at, 0x0000_02ff_ffff_ffff);
    assert_eq!(vu.step(), Err(RunError::UndefinedLower { at, word: u32::MAX }));
    vu.write_pair(at, 0x8000_02ff_ffff_ffff);
    assert_eq!(vu.step(), Ok(Step::Issued { accessed_memory: false }));
}

#[test]
fn random_code_accounts_for_every_clock_and_spares_the_constants() {
    let mut random = ChaCha8Rng::seed_from_u64(3);
    let mut vu = Vu::default();
    vu.data_mut().as_flattened_mut().fill_with(|| random.next_u32());
    let mut clocks = 0;
    for _ in 0..100_000 {
        let lower = random.next_u32();
        let extended = 0x8000_003c | lower & 0x01ff_ffff;
        vu.write_pair(
            vu.pc(),
            u64::from(random.next_u32()) << 32 | u64::from(if lower % 3 == 0 { extended } else { lower }),
        );
        vu.resume();
        clocks += u64::from(vu.step().is_ok());
        vu.take_kick();
        vu.finish_kick();
    }
    assert_eq!((0..2048).map(|at| vu.cycles_at(PairAddress::new(at)).0).sum::<u64>(), clocks);
    assert_eq!((vu.state.vector(0), vu.state.integers.get(0)), ([0, 0, 0, 0x3f80_0000], 0));
}
