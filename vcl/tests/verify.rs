//! The verifier, given listings written by hand: right ones, and ones with a planted fault.

use lifeform_vcl::{Options, Verification, VerifyError, VerifyOptions, compile};
use lifeform_vu::Vu;

const HEAD: &str = "--enter\n--endenter\n";

fn check_with(
    source: &str,
    listing: &str,
    options: &Options,
    how: &VerifyOptions,
) -> Result<Verification, VerifyError> {
    let head = if source.starts_with("--enter") { "" } else { HEAD };
    let tail = if source.ends_with("--endexit") { "" } else { "\n--exit\n--endexit" };
    let text = format!("{head}{source}{tail}\n.init_vf_all\n.init_vi_all");
    let mut options = options.clone();
    options.new_syntax = true;
    let compiled = compile(&text, &options).unwrap_or_else(|error| panic!("{error}"));
    match listing {
        "" => compiled.verify(how),
        _ => compiled.verify_listing(&format!("__enter0:\n{listing}\nnop[e] nop\nnop nop"), how),
    }
}

fn check(source: &str, listing: &str) -> Result<Verification, VerifyError> {
    check_with(source, listing, &Options::default(), &VerifyOptions::default())
}

#[track_caller]
fn assert_counts(result: Result<Verification, VerifyError>) -> Verification {
    let verification = result.unwrap_or_else(|error| panic!("{error}"));
    assert!(verification.counted > 0 && verification.aliased == 0, "{verification}");
    verification
}

/// The message must hold every part.
#[track_caller]
fn assert_mismatch(result: Result<Verification, VerifyError>, parts: &[&str]) {
    let Err(VerifyError::Mismatch(mismatch)) = result else { panic!("no mismatch: {result:?}") };
    let message = mismatch.to_string();
    assert!(parts.iter().all(|part| message.contains(part)), "not all of {parts:?} in:\n{message}");
}

#[test]
fn planted_faults_are_caught_and_traced_to_their_line() {
    let source = "iaddiu n, vi00, 3\nagain: lq a, 8(n)\ndiv q, vf00[w], a[w]\nmul.xyz a, a, q\nsq a, 40(n)
                  sub b, a, a[x]\niaddiu m, vi00, 0xf0\nfmand m, m\nisw.y m, 60(n)\niaddi n, n, -1\nibgtz n, again";
    let right = "nop iaddiu vi02,vi00,3
        again: nop lq vf01,8(vi02)
        nop div q,vf00w,vf01w
        mulq.xyz vf01,vf01,q waitq
        subx vf02,vf01,vf01x sq vf01,40(vi02)
        nop iaddiu vi03,vi00,0xf0
        nop iaddi vi02,vi02,-1
        nop nop ; for the flags
        nop fmand vi03,vi03
        nop ibgtz vi02,again
        nop isw.y vi03,61(vi02)";
    assert_eq!(assert_counts(check(source, right)).counted, 64);
    let faults: [(&str, &str, &[&str]); 8] = [
        ("waitq", "nop", &["seed 0, stop 1", "mem[41].x", "sq a, 40(n)"]),
        ("nop nop ; for the flags", "", &[".y should be", "isw.y m, 60(n)"]),
        ("mulq.xyz", "mulq", &["mem[41].w", "sq a, 40(n)"]),
        ("61(vi02)", "60(vi02)", &["mem[60].y should still be"]),
        ("ibgtz", "ibgez", &["mem[40].x should still be"]),
        ("vi00,3", "vi00,2", &["mem[43].x", "as stored here"]),
        ("ibgtz vi02,again", "b again", &["still runs"]),
        ("ibgtz vi02,again", "jr vi03", &["the output"]),
    ];
    for (from, to, parts) in faults {
        assert_mismatch(check(source, &right.replace(from, to)), parts);
    }
}

#[test]
fn packets_are_compared_as_they_were_when_kicked() {
    let source =
        "iaddiu t, vi00, 0x7fff\niaddiu t, t, 2\nmfir tag, t\nsq tag, 0(vi00)\nsq vf00, 1(vi00)\nxgkick vi00";
    let start =
        "nop iaddiu vi02,vi00,0x7fff\nnop iaddiu vi02,vi02,2\nnop mfir vf01,vi02\nnop sq vf01,0(vi00)";
    let listing = |rest: &str| format!("{start}\n{rest}");
    assert_counts(check(source, &listing("nop sq vf00,1(vi00)\nnop xgkick vi00")));
    let late = listing("nop xgkick vi00\nnop nop\nnop sq vf00,1(vi00)");
    assert_mismatch(check(source, &late), &["in packet 1, mem[1].x", "sq vf00, 1(vi00)"]);
    assert_mismatch(
        check(source, &listing("nop sq vf00,1(vi00)")),
        &["does not kick packet 1", "xgkick vi00"],
    );
    let twice = listing("nop sq vf00,1(vi00)\nnop xgkick vi00\nnop xgkick vi00");
    assert_mismatch(check(source, &twice), &["and the source does not"]);
}

#[test]
fn only_declared_outputs_are_compared() {
    let source = "--enter\nin_vf a(vf03)\n--endenter\nadd b, a, a\nsqrt q, a[x]
                  --exit\nout_vf.xy b(vf04)\nout_hw_q\n--endexit";
    assert_counts(check(source, "add.xy vf04,vf03,vf03 sqrt q,vf03x\nsub vf03,vf03,vf03 nop"));
    assert_mismatch(check(source, "add.x vf04,vf03,vf03 sqrt q,vf03x"), &["`b.y`, in vf04.y,"]);
    assert_mismatch(check(source, "add.xy vf04,vf03,vf03 sqrt q,vf03y"), &["`q` should be"]);
}

#[test]
fn a_fault_after_a_stop_or_in_a_later_entry_is_found() {
    let source =
        "lq a, 0(vi00)\n--cont\nsq a, 1(vi00)\n--exit\n--endexit\n--enter\n--endenter\nsq vf00, 2(vi00)";
    let right =
        "nop[e] lq vf01,0(vi00)\nnop nop\nnop[e] sq vf01,1(vi00)\nnop nop\n__enter1: nop sq vf00,2(vi00)";
    assert_eq!(assert_counts(check(source, right)).counted, 128);
    assert_mismatch(check(source, &right.replace("lq vf01", "lq vf02")), &["entry 1, stop 2"]);
    assert_mismatch(check(source, &right.replace("2(vi00)", "3(vi00)")), &["entry 2, stop 1"]);
}

#[test]
fn extra_iterations_may_store_only_as_far_as_the_hint_says() {
    let source = |hint: &str| {
        format!(
            "iaddiu n, vi00, 4\nagain: {hint}\nsq vf00, 20(n)\niaddi n, n, -1\nibgtz n, again
             lq a, 20(vi00)\nadd a, a, a\nsq a, 50(vi00)\nsq vf00, 51(vi00)"
        )
    };
    let listing = |lowest: u32| {
        let stores: String = (lowest..=24).map(|at| format!("nop sq vf00,{at}(vi00)\n")).collect();
        stores + "nop lq vf01,20(vi00)\nadd vf01,vf01,vf01 sq vf00,51(vi00)\nnop sq vf01,50(vi00)"
    };
    assert_counts(check(&source(""), &listing(21)));
    assert_mismatch(check(&source("--LoopCS 1,0"), &listing(20)), &["mem[20]"]);
    assert_counts(check(&source("--LoopCS 4,2"), &listing(19)));
    assert_mismatch(check(&source("--LoopCS 4,2"), &listing(18)), &["mem[18]"]);
    assert_mismatch(check(&source("--LoopCS 4,2"), &listing(19).replace("51(", "52(")), &["mem[51]"]);

    let short = check(&source("--LoopCS 5,0"), &listing(19)).unwrap();
    assert_eq!((short.counted, short.void[0].runs), (0, 64));
    assert!(short.to_string().contains("fewer than the 5 times"), "{short}");
}

#[test]
fn pointers_that_meet_are_told_from_a_miscompile() {
    let source = |second: &str, tag: &str| {
        format!("ilw.x to, 0(vi00)\n{second}\nsq vf00, 9(to){tag}\nlq a, 9(from){tag}\nsq a, 99(vi00)")
    };
    let swapped = "nop lq vf01,9(vi00)\nnop sq vf00,9(vi00)\nnop sq vf01,99(vi00)";
    let (mut how, mut options) = (VerifyOptions::default(), Options::default());
    how.states = vec![Vu::default()];
    let unrelated = source("ilw.y from, 0(vi00)", "");
    let result = check_with(&unrelated, swapped, &options, &how);
    let Err(VerifyError::Aliasing(aliasing)) = result else { panic!("{result:?}") };
    for part in ["lq a, 9(from)", "sq vf00, 9(to)", "quadword 9", "state 1", "-M"] {
        assert!(aliasing.to_string().contains(part), "no {part:?} in:\n{aliasing}");
    }
    for ordered in [source("ilw.y from, 0(vi00)", ":pool"), source("iaddiu from, to, 0", "")] {
        assert_mismatch(check_with(&ordered, swapped, &options, &how), &["mem[99].w"]);
    }
    options.cautious_memory = true;
    assert_mismatch(check_with(&unrelated, swapped, &options, &how), &["mem[99].w"]);
}

#[test]
fn pointers_that_start_equal_are_provably_so_only_with_equal_strides() {
    let source = |stride: i32| {
        format!(
            "iaddiu to, vi00, 9\niaddiu from, to, 0\nagain: sq vf00, 0(to)\nlq a, 0(from)\nsq a, 99(vi00)
             iaddi from, from, {stride}\niaddi to, to, -9\nibgtz to, again"
        )
    };
    let swapped = "nop lq vf01,9(vi00)\nnop sq vf00,9(vi00)\nnop sq vf01,99(vi00)";
    assert_mismatch(check(&source(-9), swapped), &["mem[99]"]);
    assert!(matches!(check(&source(2), swapped), Err(VerifyError::Aliasing(_))));
}

#[test]
fn raw_rows_have_the_timing_of_the_hardware() {
    // Q and the flags are read too early, a stall ages them, and the branch sees a stale count.
    let rows = "nop lq vf01,0(vi00)\nnop div q,vf01x,vf01y\nnop waitq\nnop iaddiu vi02,vi00,2
        more: nop div q,vf01z,vf01w\nmulq vf02,vf01,q fmor vi03,vi00\naddq vf01,vf02,q isw.x vi03,9(vi02)
        mulq vf02,vf01,q sq vf01,20(vi02)\nnop iaddi vi02,vi02,-1\nnop ibgtz vi02,more\nnop sq vf02,30(vi02)";
    let named = rows.replace("vf01", "a1").replace("vf02", "a2").replace("vi02", "n").replace("vi03", "m");
    let source = format!("--enter\nin_hw_mac\n--endenter\n.syntax old\n.vsm\n{named}\n.endvsm");
    assert_eq!(assert_counts(check(&source, rows)).counted, 64);
    assert_mismatch(check(&source, &rows.replace("nop ibgtz", "nop nop\nnop ibgtz")), &["should be"]);
    assert_mismatch(
        check(&source, &rows.replace("fmor vi03,vi00", "waitq\nnop fmor vi03,vi00")),
        &["should be"],
    );
}

#[test]
fn unreached_and_endless_loops_are_named() {
    let source = "ilw.x n, 0(vi00)\niaddiu key, vi00, 0x5432\nibne n, key, out
                  rare: iaddi n, n, -1\nsq vf00, 0(n)\nibgtz n, rare\nout:";
    let verification = assert_counts(check(source, "nop nop"));
    assert!(verification.to_string().contains("no run reached the loop at `rare`"), "{verification}");

    let endless = check("ever: sq vf00, 0(vi00)\nb ever", "nop nop").unwrap();
    assert_eq!(endless.counted, 0);
    assert!(endless.to_string().contains("`ever` was still running"), "{endless}");
}

#[test]
fn what_cannot_run_says_why() {
    let (source, mut how) = ("sq vf00, TABLE+1(vi00)", VerifyOptions::default());
    let error = check(source, "").unwrap_err().to_string();
    assert!(error.contains("TABLE") && error.contains("is not known"), "{error}");
    how.symbols = vec![("TABLE".into(), 6)];
    assert_counts(check_with(source, "", &Options::default(), &how));
    assert_counts(check_with(source, "nop sq vf00,7(vi00)", &Options::default(), &how));

    let mut options = [(); 3].map(|()| Options::default());
    (options[0].wraps_in_packet, options[1].keeps_names, options[2].sets_end_bits) = (true, true, false);
    let [wrapped, named, unending] = options.map(|options| check_with(source, "", &options, &how));
    assert_counts(wrapped);
    assert!(named.unwrap_err().to_string().contains("leave -s out"));
    assert!(unending.unwrap_err().to_string().contains("leave -e out"));
}
