//! UNPACK's rules, the swap, and what each code waits for.

use lifeform_vu::Qword;

use crate::support::*;

const OLD: Qword = [7; 4];

fn unpacked(words: &[u32]) -> Vec<Qword> {
    let mut console = load(console(), KICK, &[OLD; 1024]);
    console.run(&stream(words)).unwrap();
    console.vu().data().to_vec()
}

#[test]
fn small_elements_straddle_words_and_are_padded_at_the_end() {
    let data =
        unpacked(&[0x6a02_0000, 0x04ff_0201, 0xeeee_0605, 0x6902_4002, 0xffff_0001, 0x4_0003, 0x6_0005]);
    assert_eq!(data[..5], [[1, 2, u32::MAX, 0], [4, 5, 6, 0], [1, 0xffff, 3, 0], [4, 5, 6, 0], OLD]);
}

#[test]
fn v4_5_spreads_a_pixel_and_ignores_the_mode() {
    let pixel = 1 + 2 * 32 + 31 * 1024 + 0x8000;
    let data = unpacked(&[0x3000_0000, 1, 1, 1, 1, 0x0500_0001, 0x6f02_0000, pixel]);
    assert_eq!(data[..2], [[8, 16, 248, 128], [0; 4]]);
}

#[test]
fn skipping_leaves_gaps_and_wraps_round_memory() {
    let data = unpacked(&[0x0100_0203, 0x6204_03fe, 0x0403_0201]);
    assert_eq!(data[1022..], [[1; 4], [2; 4]]);
    assert_eq!(data[..4], [OLD, [3; 4], [4; 4], OLD]);
}

#[test]
fn filling_takes_row_col_and_protection_from_the_mask() {
    let registers = [0x3000_0000, 10, 11, 12, 13, 0x3100_0000, 20, 21, 22, 23];
    let unpack = [0x2000_0000, 0x00aa_d900, 0x0100_0301, 0x7004_0000, 1, 2];
    let data = unpacked(&[&registers[..], &unpack].concat());
    assert_eq!(data[..5], [[1; 4], [10, 21, 12, 7], [22; 4], [2; 4], OLD]);
}

#[test]
fn each_start_swaps_the_buffers() {
    // Stores TOP and ITOP after the first word of its buffer, and loops when resumed.
    let program = "again: nop xtop vi01\nnop xitop vi02\nnop isw.y vi01,0(vi01)\n\
                   nop[e] isw.z vi02,0(vi01)\nnop nop\nnop b again\nnop nop";
    let mut console = load(console(), program, &[]);
    let batch = |n, start| [0x0400_0000 + n, 0x6001_8000 + n / 3, n, start];
    let words =
        [[0x0300_0010, 0x0200_0200, 0, 0], batch(1, MSCAL), batch(2, 0x1700_0000), batch(3, 0x1500_0000)];
    let report = console.run(&stream(words.as_flattened())).unwrap();
    let data = console.vu().data();
    assert_eq!([data[16], data[528], data[17]], [[1, 16, 3, 1], [2, 528, 2, 2], [3; 4]]);
    assert_eq!(report.programs, 3);
}

/// Whether a slow program's last store lands before an UNPACK that follows these codes.
fn waits_for_program(codes: &[u32]) -> bool {
    let slow = format!("{}nop sq.xyzw vf00,0(vi00)\nnop[e] nop\nnop nop", "nop nop\n".repeat(99));
    let mut console = load(console(), &slow, &[]);
    console.run(&stream(&[&[MSCAL], codes, &[0x6001_0000, 5]].concat())).unwrap();
    console.vu().data()[0] == [5; 4]
}

/// Whether the GIF reads the end of a long kicked packet before an UNPACK that follows this code.
fn waits_for_gif(code: u32) -> bool {
    let mut packet = vec![[0; 4]; 300];
    packet[0] = [299, 0x1000_0000, 0xf, 0];
    packet.extend(dot_packet(RED));
    let mut console = load(console(), KICK, &packet);
    console.run(&stream(&[MSCAL, code, 0x6c01_0000 + 301, 0, 255, 0, 128])).unwrap();
    let drawn = pixel(&console, 0, 0);
    assert!(drawn == RED || drawn == GREEN);
    drawn == RED
}

#[test]
fn codes_that_wait_for_the_program() {
    assert!(!waits_for_program(&[0]));
    assert!(!waits_for_program(&[0, 0, 0x5000_0001, 0x8000, 0, 0, 0]));
    for code in [FLUSHE, FLUSH, 0x1300_0000, MSCAL + 100, 0x1500_0000 + 100] {
        assert!(waits_for_program(&[code]), "{code:#x}");
    }
    assert!(waits_for_program(&[0x4a01_0400, 0, 0]));
}

#[test]
fn unsent_data_is_overwritten_unless_a_code_waits_for_the_gif() {
    for code in [0, FLUSHE, MSCAL + 1] {
        assert!(!waits_for_gif(code), "{code:#x}");
    }
    for code in [FLUSH, 0x1300_0000, 0x1500_0001] {
        assert!(waits_for_gif(code), "{code:#x}");
    }
}

#[test]
fn mark_with_the_i_bit_does_not_stall() {
    assert_eq!(unpacked(&[0x8700_1234, 0x0600_8000, 0x6001_0000, 5])[0], [5; 4]);
}

#[test]
fn an_answered_i_bit_lets_the_next_code_run() {
    let mut control = lifeform_ps2::Control::default();
    control.answers_interrupts = true;
    let mut console = window();
    let report = console.run(&stream(&[0xe001_0000, 5, 0x6001_0001, 6]).with_control(control)).unwrap();
    assert_eq!((report.interrupts, &console.vu().data()[..2]), (1, &[[5; 4], [6; 4]][..]));
}

#[test]
fn mpg_of_num_0_loads_256_pairs_with_the_lower_word_first() {
    let console = after(&stream(&[vec![0, 0x4a00_0700], (1..=512).collect()].concat()));
    let pairs = [0x6ff, 0x700, 0x7ff].map(|at| console.vu().pair(lifeform_vu::PairAddress::new(at)));
    assert_eq!(pairs, [0, 0x2_0000_0001, 0x200_0000_01ff]);
}

#[test]
fn direct_of_imm_0_sends_65536_quadwords() {
    let mut qwords = vec![[0; 4]; 65_538];
    qwords[0][3] = 0x5000_0000;
    qwords[65_533..65_537].copy_from_slice(&dot_packet(RED));
    qwords[65_537] = [0x6001_0000, 5, 0, 0];
    let mut console = window();
    console.run(&lifeform_ps2::Chain::of_stream(&[&qwords]).unwrap()).unwrap();
    assert_eq!((pixel(&console, 0, 0), console.vu().data()[0]), (RED, [5; 4]));
}

#[test]
fn base_leaves_tops_alone_until_offset() {
    let data = unpacked(&[0x0300_0010, 0x6001_8000, 1, 0x0200_0100, 0x6001_8000, 2]);
    assert_eq!([data[0], data[16]], [[1; 4], [2; 4]]);
}
