//! Pairs to text that assembles back to the same bits.

mod half;
#[cfg(test)]
mod tests;

use std::collections::BTreeSet;

use crate::PairAddress;
use crate::isa::bits;
use half::Half;

const UPPER_WIDTH: usize = 32;
const PAIR_WIDTH: usize = 66;

/// One pair, as it would be written at address `at`. A branch's target is its address in pairs.
///
/// A pair that no mnemonics spell exactly, because a word is undefined or has unused bits set,
/// becomes a `.word` statement, with what the hardware would run as its comment.
///
/// ```
/// use lifeform_vu::{PairAddress, disassemble_pair};
///
/// let text = disassemble_pair(0x41ca_22cb_5201_17ff, PairAddress::new(5));
/// assert_eq!(text, "maddw[e].xyz vf11,vf04,vf10w     ibne vi01,vi02,0x005");
/// ```
pub fn disassemble_pair(pair: u64, at: PairAddress) -> String {
    spell(pair, at, &mut |target| target.to_string())
}

/// A whole program from address 0, with a label at each branch target and each pair's address in
/// a comment. The text assembles back to the same pairs.
pub fn disassemble(pairs: &[u64]) -> String {
    let mut targets = BTreeSet::new();
    let mut name = |target: PairAddress| {
        if target.index() >= pairs.len() {
            return target.to_string();
        }
        targets.insert(target);
        label(target)
    };
    let addresses = (0..pairs.len()).map(|index| PairAddress::new(index as u16));
    let rows: Vec<_> = addresses.zip(pairs).map(|(at, &pair)| (at, spell(pair, at, &mut name))).collect();

    let mut text = String::from("        .vu\n");
    for (at, row) in rows {
        let label = if targets.remove(&at) { label(at) + ":" } else { String::new() };
        text += &format!("{label:8}{row:PAIR_WIDTH$} ; {at}\n");
    }
    text
}

fn label(at: PairAddress) -> String {
    format!("L_{:03x}", at.get())
}

fn spell(pair: u64, at: PairAddress, name: &mut dyn FnMut(PairAddress) -> String) -> String {
    let (upper_word, lower_word) = bits::split_pair(pair);
    let upper = Half::upper(upper_word);
    let lower = if bits::I_BIT.is_full(upper_word) {
        Half::float(lower_word)
    } else {
        Half::lower(lower_word, &mut |distance| name(at.offset((distance + 1) as u16)))
    };
    if upper.is_exact && lower.is_exact {
        format!("{:UPPER_WIDTH$} {}", upper.text, lower.text)
    } else {
        format!(".word {lower_word:#010x}, {upper_word:#010x}     ; {}  {}", upper.text, lower.text)
    }
}
