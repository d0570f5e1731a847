//! When a pair issues, what never stalls, and what happens inside one pair.

use super::{Stall, VECTORS, nops, run};

/// How many clocks after `first` the pair `second` issues.
fn gap(first: &str, second: &str) -> u64 {
    run(&format!("{first} | {second}")).issues[1]
}

#[test]
fn a_vf_read_waits_for_its_field() {
    let writers =
        ["abs.y vf09,vf01 nop", "nop lq.y vf09,0(vi00)", "nop mfir.y vf09,vi00", "nop rget.y vf09,r"];
    let readers = [
        "add.y vf10,vf01,vf09 nop",
        "addy.x vf10,vf01,vf09 nop",
        "opmula.xyz acc,vf09,vf01 nop",
        "clipw.xyz vf09,vf01 nop",
        "nop sq.y vf09,0(vi00)",
        "nop mr32.x vf10,vf09",
        "nop mtir vi01,vf09y",
        "nop div q,vf01x,vf09y",
        "nop eatanxy p,vf09",
        "nop rinit r,vf09y",
    ];
    let others = [
        "add.xzw vf10,vf09,vf09 nop",
        "addx.y vf10,vf01,vf09 nop",
        "clipw.xyz vf01,vf09 nop",
        "nop mr32.y vf10,vf09",
        "nop eatanxz p,vf09",
        "abs vf10,vf25 nop",
        "abs vf09,vf01 nop",
    ];
    for writer in writers {
        for (seconds, expected) in [(&readers[..], 4), (&others[..], 1)] {
            for second in seconds {
                assert_eq!(gap(writer, second), expected, "{writer} | {second}");
            }
        }
    }
    assert_eq!(run("abs vf31,vf01 nop | nop nop | abs vf02,vf31 nop").issues, [0, 1, 4]);
}

#[test]
fn any_vi_read_waits_for_a_load() {
    for reader in [
        "iadd vi02,vi00,vi01",
        "sq vf01,0(vi01)",
        "lqi vf01,(vi01++)",
        "ibltz vi01,3",
        "fmand vi02,vi01",
        "xgkick vi01",
    ] {
        for (writer, expected) in
            [("ilw.x vi01,0(vi00)", 4), ("ilwr.x vi01,(vi00)", 4), ("lqi vf09,(vi01++)", 1)]
        {
            assert_eq!(
                gap(&format!("nop {writer}"), &format!("nop {reader} | nop nop")),
                expected,
                "{writer} | {reader}"
            );
        }
    }
}

#[test]
fn the_divider_takes_one_at_a_time() {
    for (first, latency) in [("div q,vf01x,vf01y", 7), ("sqrt q,vf01x", 7), ("rsqrt q,vf01x,vf01y", 13)] {
        for second in ["nop waitq", "nop sqrt q,vf01x"] {
            assert_eq!(gap(&format!("nop {first}"), second), latency);
        }
    }
    assert_eq!(run("nop sqrt q,vf01x | nop waitq").stalls, [Stall::Divider; 6]);
}

#[test]
fn the_efu_is_free_a_clock_early() {
    let vector = [
        ("esadd", 11),
        ("ersadd", 18),
        ("eleng", 18),
        ("erleng", 24),
        ("eatanxy", 54),
        ("eatanxz", 54),
        ("esum", 12),
    ];
    let scalar = [("esqrt", 12), ("ersqrt", 18), ("ercpr", 12), ("esin", 29), ("eatan", 54), ("eexp", 44)];
    for (functions, operand) in [(&vector[..], "vf01"), (&scalar[..], "vf01x")] {
        for (name, latency) in functions {
            for second in ["nop waitp", "nop esum p,vf01"] {
                assert_eq!(gap(&format!("nop {name} p,{operand}"), second), latency - 1, "{name}");
            }
        }
    }
    assert_eq!(run("nop esum p,vf01 | nop waitp").stalls, [Stall::Efu; 10]);
}

#[test]
fn what_never_stalls() {
    for (first, second) in [
        ("mula acc,vf01,vf01 nop", "madd vf09,vf01,vf01 nop"),
        ("abs vf00,vf01 nop", "abs vf09,vf00 nop"),
        ("nop ilw.x vi00,0(vi00)", "nop iadd vi01,vi00,vi00"),
        ("abs vf09,vf01 nop", "abs vf01,vf02 nop"),
        ("nop sqrt q,vf01x", "mulq vf09,vf01,q esum p,vf01"),
        ("nop esum p,vf01", "nop sqrt q,vf01x"),
        ("nop b 2", "nop nop"),
    ] {
        assert_eq!(gap(first, second), 1, "{first} | {second}");
    }
    let run = run(
        "abs vf00,vf01 iaddiu vi00,vi00,1 | nop sq vf02,9(vi00) | nop lq vf09,9(vi00) | abs vf09,vf01 lq vf10,9(vi00)",
    );
    assert_eq!(run.issues, [0, 1, 2, 3]);
    assert_eq!([run.vf(0), run.vf(9), run.vf(10)], [[0.0, 0.0, 0.0, 1.0], VECTORS[0], VECTORS[1]]);
    assert_eq!(run.vi(0), 0);
}

#[test]
fn i_reaches_the_next_pair() {
    let run = run("nop loi 2.0 | addi.x vf09,vf00,i loi 3.0 | addi.y vf09,vf00,i nop");
    assert_eq!(run.vf(9), [2.0, 3.0, 0.0, 0.0]);
}

#[test]
fn q_and_p_keep_their_old_values_until_they_land() {
    let q = run(&format!("nop sqrt q,vf01w | {} addq.x vf09,vf00,q nop | addq.y vf09,vf00,q nop", nops(5)));
    assert_eq!(q.vf(9), [0.0, 2.0, 0.0, 0.0]);
    let p = run(&format!("nop esum p,vf01 | {} nop mfp.x vf09,p | nop mfp.y vf09,p", nops(10)));
    assert_eq!(p.vf(9), [0.0, 10.0, 0.0, 0.0]);
    let overlapped = run("nop esum p,vf01 | nop esum p,vf02 | nop mfp.x vf09,p");
    assert_eq!(overlapped.vf(9)[0], 10.0);
}

#[test]
fn flags_land_after_four_clocks() {
    for (writer, reader, landed) in [
        ("sub.w vf00,vf01,vf01 nop", "fmor vi01,vi00", 0x001),
        ("sub.w vf00,vf01,vf01 nop", "fsor vi01,0", 0x041),
        ("clipw.xyz vf02,vf01 nop", "fcget vi01", 0b01_10_01),
        ("nop fcset 0x123456", "fcget vi01", 0x456),
        ("nop fsset 0xfff", "fsor vi01,0", 0xfc0),
    ] {
        let seen = [2, 3].map(|wait| run(&format!("{writer} | {} nop {reader}", nops(wait))).vi(1));
        assert_eq!(seen, [0, landed], "{writer}");
    }
    let divided =
        [5, 6].map(|wait| run(&format!("nop div q,vf01x,vf00x | {} nop fsor vi01,0", nops(wait))).vi(1));
    assert_eq!(divided, [0, 0x820]);
    let busy = run(&format!(
        "sub.x vf00,vf01,vf01 nop | {} add vf00,vf01,vf01 fsor vi01,0",
        "add vf00,vf01,vf01 fsset 0 |".repeat(3)
    ));
    assert_eq!(busy.vi(1), 0x041);
}

#[test]
fn each_half_reads_the_old_value() {
    let run = run("abs vf02,vf01 move vf01,vf02");
    assert_eq!([run.vf(1), run.vf(2)], [VECTORS[1], VECTORS[0]]);
}

#[test]
fn the_upper_half_wins_a_register() {
    let load = run("abs.x vf09,vf01 lqi.y vf09,(vi01++) | abs.y vf10,vf09 nop");
    assert_eq!((load.vf(9), load.vi(1), &load.issues[..]), ([1.0, 0.0, 0.0, 0.0], 1, &[0, 1][..]));
    let random = run("nop rinit r,vf01z | abs vf09,vf01 rnext vf09,r | nop rget.x vf10,r");
    assert_eq!((random.vf(9), random.vf(10)[0].to_bits()), (VECTORS[0], 0x3f80_0001));
    assert_eq!(
        run(&format!("clipw.xyz vf02,vf01 fcset 0xfff | {} nop fcget vi01", nops(3))).vi(1),
        0b01_10_01
    );
    assert_eq!(run(&format!("sub.x vf09,vf01,vf01 fsset 0x800 | {} nop fsor vi01,0", nops(3))).vi(1), 0x801);
}
