use lifeform_vu::isa::table::LOWER;

use super::*;

#[test]
fn loi_takes_values_and_bit_patterns() {
    for (text, bits) in [
        ("255", 0x437f_0000_u32),
        ("0x3f800000", 0x3f80_0000),
        ("0x80000000|1", 0x8000_0001),
        ("0x10*1.0", 0x4180_0000),
        ("1.0/3", 0x3eaa_aaab),
        ("0.1", 0x3dcc_cccd),
        ("1/2", 0),
        ("-0.0", 0x8000_0000),
        ("-1.5e+2", 0xc316_0000),
        ("1e3", 0x447a_0000),
        ("1.5f", 0x3fc0_0000),
        (".5", 0x3f00_0000),
        ("0z3f800000*2", 0x4000_0000),
        ("-0z7fffffff", 0xffff_ffff),
        ("pi()", 0x4049_0fdb),
        ("atan2(1, 0) * 2", 0x4049_0fdb),
        ("pow(2, sqrt(abs(-9))) * SIN(pi()/6)", 0x4080_0000),
    ] {
        assert_eq!(value(&format!("loi {text}")), Value::Number(bits.cast_signed()), "{text}");
    }
}

#[test]
fn integers_follow_c() {
    for (text, number) in [
        ("010", 10),
        ("1+2<<3", 24),
        ("1|2^3&5", 3),
        ("20-7-3", 10),
        ("-7/2+9%4+8", 6),
        ("~-4+!0+!7", 4),
        ("0x1e+0b11", 33),
    ] {
        assert_eq!(value(&format!("fcset {text}")), Value::Number(number), "{text}");
    }
}

#[test]
fn the_assembler_gives_an_unknown_symbol_the_meaning_that_we_would() {
    let iaddiu = LOWER.iter().find(|row| row.mnemonic == "iaddiu").unwrap();
    for text in
        ["K+1<<2", "K|1+010", "2+K&6^1", "100-(K-2)", "(K+1)*-2+50", "!K+!(K-5)", "~K&0xff", "3+K-1", "-K+9"]
    {
        let Value::Text(spelling, number) = value(&format!("iaddiu a,a,{text}")) else { panic!("{text}") };
        let program =
            lifeform_vu::assemble(&format!(".equ K,5\nnop iaddiu vi1,vi1,{spelling}+{number}")).unwrap();
        let assembled = iaddiu.immediate_of(split_pair(program.pairs()[0]).1);
        assert_eq!(
            Value::Number(assembled),
            value(&format!("iaddiu a,a,{}", text.replace('K', "5"))),
            "{spelling}"
        );
    }
    assert_eq!(value("lq t,1+BASE+2(vi00)"), Value::Text("BASE".into(), 3));
}

#[test]
fn nesting_is_deep_but_bounded() {
    let nested = |depth| format!("lq t,{}1{}(a)", "(1+".repeat(depth), ")".repeat(depth));
    assert_eq!(value(&nested(200)), Value::Number(201));
    let repeated = |text: &str| format!("fcset {}1", text.repeat(50_000));
    assert_refused(&[
        (&nested(50_000), "nests more than"),
        (&repeated("-"), "nests more than"),
        (&repeated("sin("), "nests more than"),
        (&repeated("K*"), "characters long"),
    ]);
}

#[test]
fn bad_expressions_are_explained() {
    assert_refused(&[
        ("loi 1/0", "division by zero"),
        ("loi sqrt(-1)", "no finite value"),
        ("loi 1e39", "too large"),
        ("loi 0x100000000", "32 bits"),
        ("loi SCALE", "has no value"),
        ("loi sqr(2)", "did you mean `sqrt`?"),
        ("loi pow(2)", "two arguments"),
        ("loi 1.0<<2", "needs integers"),
        ("fcset 1.5", "not an integer"),
        ("fcset 1<<64", "no result"),
        ("fcset (1", "where `)` should be"),
        ("fcset 12ab", "not a number"),
    ]);
}
