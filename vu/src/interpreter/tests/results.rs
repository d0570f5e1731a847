//! What each instruction computes.

use super::{Run, VECTORS, nops, run, run_on};

#[test]
fn every_arithmetic_form() {
    let [s, vector, _] = VECTORS;
    let forms = [
        ("", "vf02", vector),
        ("y", "vf02", [-6.0; 4]),
        ("w", "vf02", [0.5; 4]),
        ("i", "i", [5.0; 4]),
        ("q", "q", [4.0; 4]),
    ];
    let setup = "adda acc,vf01,vf01 sqrt q,vf02z | nop loi 5.0 | nop waitq";
    for (suffix, operand, t) in forms {
        for name in ["add", "sub", "mul", "madd", "msub", "max", "mini"] {
            let expected = [0, 1, 2, 3].map(|n| match name {
                "add" => s[n] + t[n],
                "sub" => s[n] - t[n],
                "mul" => s[n] * t[n],
                "madd" => 2.0 * s[n] + s[n] * t[n],
                "msub" => 2.0 * s[n] - s[n] * t[n],
                "max" => s[n].max(t[n]),
                _ => s[n].min(t[n]),
            });
            let compares = matches!(name, "max" | "mini");
            if !(compares && suffix == "q") {
                let direct = format!("{name}{suffix} vf09,vf01,{operand} nop");
                assert_eq!(run(&format!("{setup} | {direct}")).vf(9), expected, "{direct}");
            }
            if !compares {
                let through_acc =
                    format!("{name}a{suffix} acc,vf01,{operand} nop | maddx vf09,vf00,vf00 nop");
                assert_eq!(run(&format!("{setup} | {through_acc}")).vf(9), expected, "{through_acc}");
            }
        }
    }
}

#[test]
fn vector_results() {
    for (source, expected) in [
        ("opmula.xyz acc,vf01,vf02 nop | opmsub.xyz vf09,vf02,vf01 nop", [50.0, 8.0, -22.0, 0.0]),
        ("abs.xy vf09,vf02 nop", [8.0, 6.0, 0.0, 0.0]),
        ("ftoi0 vf09,vf02 nop | itof0 vf09,vf09 nop", [8.0, -6.0, 16.0, 0.0]),
        ("ftoi12 vf09,vf01 nop | itof4 vf09,vf09 nop", [256.0, 512.0, 768.0, 1024.0]),
        ("ftoi15 vf09,vf01 nop | itof12 vf09,vf09 nop", [8.0, 16.0, 24.0, 32.0]),
        (
            "nop iaddi vi01,vi00,-8 | nop mfir.z vf09,vi01 | itof15 vf09,vf09 nop",
            [0.0, 0.0, -1.0 / 4096.0, 0.0],
        ),
        ("nop mr32 vf09,vf01", [2.0, 3.0, 4.0, 1.0]),
        (
            "nop iaddiu vi01,vi00,1026 | nop lqd vf09,(--vi01) | nop lq.x vf09,-1(vi01)",
            [1.0, -6.0, 16.0, 0.5],
        ),
        ("nop sqi.y vf02,(vi01++) | nop sqd.w vf02,(--vi01) | nop lq vf09,0(vi01)", [1.0, -6.0, 3.0, 0.5]),
        (
            "nop rinit r,vf01z | nop rxor r,vf01z | nop rnext.x vf09,r | nop rxor r,vf01z | nop rget.y vf09,r",
            [1.0, 1.5, 0.0, 0.0],
        ),
        ("nop rsqrt q,vf01z,vf02z | addq.x vf09,vf00,q waitq", [0.75, 0.0, 0.0, 0.0]),
    ] {
        assert_eq!(run(source).vf(9), expected, "{source}");
    }
}

#[test]
fn a_multiply_add_rounds_twice() {
    // The square is 1 + 2ε + ε², whose last term a fused operation would keep.
    let near_one = 1.0 + f32::EPSILON;
    let run = run_on(&[[near_one; 4]], "mula acc,vf01,vf01 nop | msub vf09,vf01,vf01 nop");
    assert_eq!(run.vf(9).map(f32::to_bits), [0; 4]);
}

#[test]
fn integer_results() {
    for (source, expected) in [
        ("iadd vi01,vi02,vi03", 22),
        ("isub vi01,vi03,vi02", 0xfffe),
        ("iand vi01,vi02,vi03", 8),
        ("ior vi01,vi02,vi03", 14),
        ("isubiu vi01,vi02,0x7fff", 0x800d),
        ("xtop vi01", 0x3ff),
        ("xitop vi01", 6),
        ("iswr.zw vi03,(vi02) | nop ilw.z vi01,2(vi03)", 10),
        ("isw.y vi02,-2(vi02) | nop ilwr.y vi01,(vi03)", 12),
        ("mfir.w vf09,vi02 | nop mtir vi01,vf09w", 12),
    ] {
        let setup = "nop iaddiu vi02,vi00,12 | nop iaddiu vi03,vi00,10";
        let mut run = Run::new(&[], &format!("{setup} | nop {source} | nop[e] nop | nop nop"));
        run.vu.set_top(0xffff, 6);
        assert_eq!(run.finish().vi(1), expected, "{source}");
    }
}

#[test]
fn elementary_functions() {
    let [x, y, z, w] = [0.8_f32, 0.6, 0.25, 2.0];
    let square = x * x + y * y + z * z;
    for (source, expected) in [
        ("esadd p,vf01", square),
        ("ersadd p,vf01", square.recip()),
        ("eleng p,vf01", square.sqrt()),
        ("erleng p,vf01", square.sqrt().recip()),
        ("eatanxy p,vf01", y.atan2(x)),
        ("eatanxz p,vf01", z.atan2(x)),
        ("esum p,vf01", x + y + z + w),
        ("esqrt p,vf01z", 0.5),
        ("ersqrt p,vf01z", 2.0),
        ("ercpr p,vf01w", 0.5),
        ("esin p,vf01y", y.sin()),
        ("eatan p,vf01y", y.atan()),
        ("eexp p,vf01w", (-w).exp()),
    ] {
        let p = run_on(&[[x, y, z, w]], &format!("nop {source} | nop waitp | nop mfp vf09,p")).vf(9)[0];
        assert!((p - expected).abs() < 2e-6, "{source} gave {p}, not {expected}");
    }
}

#[test]
fn mac_and_status_flags() {
    for (source, mac, status) in [
        ("mul vf09,vf03,vf03 nop", 0xa405, 0x34d),
        ("mul.y vf09,vf01,vf02 nop | max vf09,vf00,vf00 nop", 0x0040, 0x082),
        ("sub vf09,vf01,vf01 nop | add vf09,vf01,vf01 nop", 0, 0x040),
        ("adda acc,vf01,vf01 nop | madd.y vf09,vf03,vf03 nop", 0, 0x140),
        ("adda acc,vf01,vf01 nop | msub.y vf09,vf01,vf02 nop", 0, 0x080),
        ("nop div q,vf00x,vf00x | nop sqrt q,vf01x", 0, 0x400),
        ("nop div q,vf00x,vf00x | nop fsset 0", 0, 0x410),
        ("nop div q,vf00x,vf00x | nop waitq | nop fsset 0", 0, 0x010),
    ] {
        let run = run(&format!("{source} | {} nop fmor vi01,vi00 | nop fsor vi02,0", nops(7)));
        assert_eq!([run.vi(1), run.vi(2)], [mac, status], "{source}");
    }
}

#[test]
fn flag_tests() {
    for (test, expected) in [
        ("fceq vi01,0x659659", 1),
        ("fceq vi01,0x659658", 0),
        ("fcand vi01,0x400000", 1),
        ("fcand vi01,0x9a69a6", 0),
        ("fcor vi01,0x9a69a6", 1),
        ("fcor vi01,0x1a69a6", 0),
        ("fseq vi01,0x041", 1),
        ("fsand vi01,0x0c0", 0x040),
        ("fmeq vi01,vi00", 0),
    ] {
        let setup = "clipw.xyz vf02,vf01 nop |".repeat(5) + "sub vf09,vf01,vf01 nop |" + &nops(3);
        assert_eq!(run(&format!("{setup} nop {test}")).vi(1), expected, "{test}");
    }
}

#[test]
fn special_divisions() {
    let (invalid, by_zero) = (0x10, 0x20);
    for (source, q, flags) in [
        ("div q,vf01x,vf01z", -f32::MAX, by_zero),
        ("div q,vf01z,vf01z", f32::MAX, invalid),
        ("sqrt q,vf01y", 2.0, invalid),
        ("sqrt q,vf01z", 0.0, invalid),
        ("rsqrt q,vf01y,vf00x", -f32::MAX, by_zero),
        ("rsqrt q,vf01x,vf01z", f32::MAX, invalid | by_zero),
        ("rsqrt q,vf01z,vf00x", -f32::MAX, invalid),
        ("rsqrt q,vf01x,vf01y", 0.5, invalid),
    ] {
        let program = format!("nop {source} | mulq.x vf09,vf01,q waitq | nop fsand vi01,0x30");
        let run = run_on(&[[1.0, -4.0, -0.0, 0.0]], &program);
        assert_eq!((run.vf(9)[0], run.vi(1)), (q, flags), "{source}");
    }
}
