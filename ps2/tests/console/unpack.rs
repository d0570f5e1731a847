//! Random UNPACKs against a second implementation, which indexes the payload by byte.

use lifeform_vu::Qword;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::support::*;

const FORMATS: [u32; 13] = [0, 1, 2, 4, 5, 6, 8, 9, 10, 12, 13, 14, 15];
const V4_5: u32 = 15;
const OLD: Qword = [0x0dd; 4];

fn element_bytes(format: u32) -> usize {
    if format == V4_5 { 2 } else { (format as usize / 4 + 1) * (4 >> (format % 4)) }
}

fn element(format: u32, is_unsigned: bool, bytes: &[u8]) -> Qword {
    if format == V4_5 {
        let pixel = u32::from(bytes[0]) + 256 * u32::from(bytes[1]);
        return [pixel % 32 * 8, pixel / 32 % 32 * 8, pixel / 1024 % 32 * 8, pixel / 32768 * 128];
    }
    let extend = |field: &[u8]| {
        let mut word = [if is_unsigned || field[field.len() - 1] < 128 { 0 } else { 255 }; 4];
        word[..field.len()].copy_from_slice(field);
        u32::from_le_bytes(word)
    };
    match bytes.chunks(4 >> (format % 4)).map(extend).collect::<Vec<_>>()[..] {
        [a] => [a; 4],
        [a, b] => [a, b, a, b],
        [a, b, c] => [a, b, c, 0],
        ref all => all.try_into().unwrap(),
    }
}

#[test]
fn every_format_cycle_mask_and_mode_agrees_with_the_rules() {
    let mut chance = ChaCha8Rng::seed_from_u64(4);
    let mut console = console();
    for case in 0..2600 {
        let format = FORMATS[case % FORMATS.len()];
        let [cl, wl, num, mode, address, base] =
            [7, 7, 256, 4, 1024, 1024].map(|end| chance.random_range(0..end));
        let [is_unsigned, from_tops, wants_mask]: [bool; 3] = chance.random();
        let (mut row, col, mut mask): (Qword, Qword, u32) = chance.random();
        let [period, count] = [wl, num].map(|field| if field == 0 { 256 } else { field });
        let is_masked = wants_mask || cl < period;
        for position in cl..period.min(8) {
            // A filled write may not ask for input.
            let byte = 0xff << (8 * position.min(3));
            mask |= !(mask >> 1) & 0x5555_5555 & byte;
        }
        let flags = u32::from(is_masked) << 28 | u32::from(from_tops) << 15 | u32::from(is_unsigned) << 14;
        let elements = (0..count).filter(|write| write % period < cl).count();
        let payload: Vec<u32> =
            (0..(elements * element_bytes(format)).div_ceil(4)).map(|_| chance.random()).collect();
        let words: [&[u32]; 8] = [
            &[0x0300_0000 + base, 0x0200_0000, 0x0100_0000 + 256 * wl + cl, 0x0500_0000 + mode],
            &[0x2000_0000, mask, 0x3000_0000],
            &row,
            &[0x3100_0000],
            &col,
            &[0x6000_0000 + (format << 24) + (num << 16) + flags + address],
            &payload,
            // This is heard only if the payload's length was judged rightly.
            &[0x8700_0000],
        ];
        console.vu_mut().data_mut().fill(OLD);
        let report = console.run(&stream(&words.concat())).unwrap();

        let bytes: Vec<u8> = payload.iter().flat_map(|word| word.to_le_bytes()).collect();
        let mut inputs =
            bytes.chunks_exact(element_bytes(format)).map(|bytes| element(format, is_unsigned, bytes));
        let mut memory = [OLD; 1024];
        for write in 0..count {
            let position = write % period;
            let offset = if cl >= period { cl * (write / period) + position } else { write };
            let target = &mut memory[(address + base * u32::from(from_tops) + offset) as usize % 1024];
            let input = if position < cl { inputs.next() } else { None };
            for lane in 0..4 {
                let selector =
                    if is_masked { (mask >> (8 * position.min(3) + 2 * lane as u32)) % 4 } else { 0 };
                match (selector, if format == V4_5 { 0 } else { mode }) {
                    (0, mode) => {
                        let added = if mode == 1 || mode == 2 { row[lane] } else { 0 };
                        target[lane] = input.unwrap()[lane].wrapping_add(added);
                        row[lane] = if mode >= 2 { target[lane] } else { row[lane] };
                    }
                    (1, _) => target[lane] = row[lane],
                    (2, _) => target[lane] = col[position.min(3) as usize],
                    _ => {}
                }
            }
        }
        assert!(*console.vu().data() == memory, "case {case}");
        assert_eq!((console.vif_row(), report.interrupts), (row, 1), "case {case}");
    }
}
