use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::{disassemble, disassemble_pair};
use crate::isa::bits::join_pair;
use crate::isa::table::{LOWER, LOWER_NOP, UPPER, UPPER_NOP};
use crate::{CODE_PAIRS, PairAddress, assemble};

fn reassembled(text: &str) -> Vec<u64> {
    assemble(text).unwrap_or_else(|error| panic!("{error}")).pairs().to_vec()
}

/// Noise, or a row's base with random bits in some of the operand fields.
fn word(random: &mut ChaCha8Rng, bases: &[u32]) -> u32 {
    let fields = [0x3, 0x7c0, 0x7ff, 0x7800, 0xf800, 0xf_0000, 0x1f_0000, 0x1e0_0000, 0xf800_0000];
    let mask = fields
        .into_iter()
        .filter(|_| random.next_u32().is_multiple_of(4))
        .fold(0, |mask, field| mask | field);
    match random.next_u32() as usize % (bases.len() + 8) {
        row if row < bases.len() => bases[row] | random.next_u32() & mask,
        _ => random.next_u32(),
    }
}

#[test]
fn any_program_assembles_back_to_the_same_pairs() {
    let uppers: Vec<_> = UPPER.iter().map(|row| row.base | 0x1c0_0000).chain([UPPER_NOP; 60]).collect();
    let lowers: Vec<_> = LOWER.iter().map(|row| row.base).collect();
    let mut random = ChaCha8Rng::seed_from_u64(1);
    let (mut spelt, mut raw) = (0, 0);
    for length in [0, 1, 2, 3, 77, 1025].into_iter().chain([CODE_PAIRS; 40]) {
        let pairs: Vec<_> =
            (0..length).map(|_| join_pair(word(&mut random, &uppers), word(&mut random, &lowers))).collect();
        let text = disassemble(&pairs);
        assert!(reassembled(&text) == pairs, "{text}");
        raw += text.matches(".word").count();
        spelt += length - text.matches(".word").count();
    }
    assert!(spelt > 10_000 && raw > 10_000, "{spelt} pairs were spelt, and {raw} were not");
}

/// Falling back on `.word` would pass the round trip, so this sees that no row always does.
#[test]
fn every_instruction_has_a_spelling() {
    let is_spelt = |pair| !disassemble_pair(pair, PairAddress::new(0)).starts_with(".word");
    let dests = [0, 0x100_0000, 0x1c0_0000];
    for row in UPPER {
        assert!(dests.iter().any(|dest| is_spelt(join_pair(row.base | dest, LOWER_NOP))), "{}", row.mnemonic);
    }
    for row in LOWER {
        assert!(dests.iter().any(|dest| is_spelt(join_pair(UPPER_NOP, row.base | dest))), "{}", row.mnemonic);
    }
}

#[test]
fn a_listing_reads_as_it_would_be_written() {
    let text = "        .vu
        mulax acc,vf01,vf10x             lqi vf11,(vi02++)                 ; 0x000
L_001:  clipw.xyz vf01,vf02w             sq.xy vf01,-3(vi02)               ; 0x001
        addi.w vf03,vf00,i               loi 0.1                           ; 0x002
        nop[ed]                          ibne vi01,vi02,L_001              ; 0x003
        nop                              div q,vf00w,vf11y                 ; 0x004
        nop                              fcand vi01,0x3f                   ; 0x005
        nop                              b 0x7fe                           ; 0x006
        .word 0x801506bc, 0x000002ff     ; nop  xtop vi05                  ; 0x007
        .word 0xffffffff, 0x00000030     ; (undefined)  (undefined)        ; 0x008
";
    assert_eq!(disassemble(&reassembled(text)), text);
}
