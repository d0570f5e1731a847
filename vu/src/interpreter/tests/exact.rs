//! Exact floats and their flags at the edges of the range, from the fact sheet's rules.

use super::Run;
use crate::{Floats, Registers};

const ONE: u32 = 0x3f80_0000;
const MAX: u32 = 0x7fff_ffff;
const SIGN: u32 = 0x8000_0000;

/// Runs `source` with these words in every field of ACC, vf01 and vf02.
fn run(source: &str, [acc, s, t]: [u32; 3]) -> Registers {
    let mut run = Run::new(&[], &format!("{source} | nop[e] nop | nop nop"));
    let mut registers = Registers { acc: [acc; 4], ..Registers::default() };
    (registers.vf[1], registers.vf[2]) = ([s; 4], [t; 4]);
    run.vu.set_floats(Floats::Exact);
    run.vu.set_registers(&registers);
    run.finish().vu.registers()
}

#[test]
fn results_and_flags() {
    for (name, inputs, result, mac, status) in [
        // The adder has one guard bit.
        ("sub", [0, ONE, 0x337f_ffff], ONE, 0, 0),
        ("sub", [0, ONE, 0x33ff_ffff], 0x3f7f_ffff, 0, 0),
        // Exponent 255 is ordinary, and only beyond it is there overflow.
        ("add", [0, 0x7f00_0000, 0x7f00_0000], 0x7f80_0000, 0, 0),
        ("add", [0, 0x7f80_0000, 0x7f80_0000], MAX, 0x8000, 0x208),
        ("mul", [0, 0xff80_0000, 0x4000_0000], SIGN | MAX, 0x8080, 0x28a),
        ("sub", [0, MAX, MAX], 0, 0x0008, 0x041),
        // An underflowing sum keeps its mantissa, and a product does not.
        ("sub", [0, 0x0080_0003, 0x0080_0000], 0x0040_0000, 0x0808, 0x145),
        ("mul", [0, 0x8080_0001, 0x3f00_0000], SIGN, 0x0888, 0x1c7),
        // Zeros.
        ("add", [0, SIGN, SIGN | 5], SIGN, 0x0088, 0x0c3),
        ("add", [0, SIGN, 5], 0, 0x0008, 0x041),
        ("add", [0, 0x007f_ffff, 0x0080_0000], 0x0080_0000, 0, 0),
        ("mul", [0, SIGN | 5, MAX], SIGN, 0x0088, 0x0c3),
        // The order of a product's operands matters.
        ("mul", [0, ONE, 0x3fff_ffff], 0x3fff_fffe, 0, 0),
        ("mul", [0, 0x3fff_ffff, ONE], 0x3fff_ffff, 0, 0),
        // A multiply-add finishes its product first, and keeps that product's flags as sticky ones.
        ("msub", [0x3f80_0002, 0x3f80_0001, 0x3f80_0001], 0, 0x0008, 0x041),
        ("madd", [ONE, 0x0080_0000, 0x0080_0000], ONE, 0, 0x140),
        ("msub", [ONE, SIGN | ONE, ONE], 0x4000_0000, 0, 0x080),
        ("madd", [SIGN | MAX, MAX, MAX], MAX, 0x8000, 0x208),
        ("msub", [MAX, MAX, MAX], SIGN | MAX, 0x8080, 0x28a),
        // These keep the bits, and set no flags.
        ("max", [0, SIGN, 1], 1, 0, 0),
        ("mini", [0, SIGN, 0], SIGN, 0, 0),
        ("mini", [0, SIGN | MAX, SIGN | ONE], SIGN | MAX, 0, 0),
    ] {
        let after = run(&format!("{name}.x vf03,vf01,vf02 nop"), inputs);
        assert_eq!(
            (after.vf[3], after.mac, after.status),
            ([result, 0, 0, 0], mac, status),
            "{name} {inputs:08x?}"
        );
    }
}

#[test]
fn conversions() {
    for (name, input, result) in [
        ("abs", SIGN | 5, 5),
        ("ftoi0", MAX, MAX),
        ("ftoi0", SIGN | MAX, SIGN),
        ("ftoi0", (-1.9_f32).to_bits(), u32::MAX),
        ("ftoi4", 1.99_f32.to_bits(), 31),
        ("ftoi15", 65536_f32.to_bits(), MAX),
        ("itof0", MAX, 0x4eff_ffff),
        ("itof12", SIGN, (-524_288_f32).to_bits()),
    ] {
        let after = run(&format!("{name} vf03,vf01 nop"), [0, input, 0]);
        assert_eq!((after.vf[3], after.mac, after.status), ([result; 4], 0, 0), "{name} {input:08x}");
    }
}

#[test]
fn a_cross_product_flags_three_fields() {
    let after = run("opmula.xyz acc,vf01,vf02 nop | opmsub.xyz vf03,vf02,vf01 nop", [7, ONE, 0x3fff_ffff]);
    // The two products take their operands in opposite orders, and so differ by one unit.
    assert_eq!(after.acc, [0x3fff_fffe, 0x3fff_fffe, 0x3fff_fffe, 7]);
    assert_eq!((after.vf[3], after.mac), ([0xb400_0000, 0xb400_0000, 0xb400_0000, 0], 0x00e0));
}

#[test]
fn the_divider_at_the_edges() {
    let (invalid, by_zero) = (0x410, 0x820);
    for (source, s, t, q, status) in [
        ("div q,vf01x,vf02x", ONE, SIGN | 5, SIGN | MAX, by_zero),
        ("div q,vf01x,vf02x", SIGN, 0, SIGN | MAX, invalid),
        ("div q,vf01x,vf02x", SIGN | 5, ONE, SIGN, 0),
        ("div q,vf01x,vf02x", MAX, 0x3f00_0000, MAX, 0),
        ("div q,vf01x,vf02x", 0x8080_0000, 0x4000_0000, SIGN, 0),
        ("sqrt q,vf02x", 0, 0x7f80_0000, 0x5f80_0000, 0),
        ("sqrt q,vf02x", 0, SIGN, 0, invalid),
        ("rsqrt q,vf01x,vf02x", ONE, SIGN, MAX, invalid | by_zero),
        ("rsqrt q,vf01x,vf02x", SIGN, 0, SIGN | MAX, invalid),
        ("rsqrt q,vf01x,vf02x", ONE, 0xc080_0000, 0x3f00_0000, invalid),
    ] {
        let after = run(&format!("nop {source}"), [0, s, t]);
        assert_eq!((after.q, after.status), (q, status), "{source} {s:08x} {t:08x}");
    }
}

#[test]
fn only_the_divider_replaces_its_flags() {
    let after = run("nop div q,vf01x,vf00x | nop waitq | sub.w vf00,vf01,vf01 ercpr p,vf00x", [0, ONE, 0]);
    assert_eq!((after.p, after.mac, after.status), (MAX, 0x0001, 0x861));
}
