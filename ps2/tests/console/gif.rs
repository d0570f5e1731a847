//! GIF tags, data formats and paths.

use lifeform_ps2::gs::{ADC, Descriptor, GifFormat, GifTag, Prim, Primitive};
use lifeform_vu::Qword;

use crate::support::*;

fn sent(qwords: &[Qword]) -> lifeform_ps2::Console {
    let mut console = window();
    console.run(&stream(&direct(qwords))).unwrap();
    console
}

#[test]
fn the_gouraud_strip_tag_decodes() {
    let words = [0x8000 + 156, 0x2006_4000, 0x51, 0];
    let tag = GifTag::from_qword(words);
    assert_eq!((tag.loops, tag.end_of_packet, tag.format), (156, true, GifFormat::Packed));
    assert_eq!(tag.prim, Some(Prim::gouraud(Primitive::TriangleStrip)));
    assert!(tag.descriptors().eq([Descriptor::Rgbaq, Descriptor::Xyz2]));
    assert_eq!(tag.to_qword(), words);
}

#[test]
fn sixteen_descriptors_are_counted_as_zero() {
    let words = [0x8001, 0, u32::MAX, u32::MAX];
    assert_eq!(GifTag::packed(1, [Descriptor::Nop; 16]).to_qword(), words);
    assert_eq!(GifTag::from_qword(words).descriptors().len(), 16);
}

#[test]
fn packed_fields_are_cut_and_not_clamped() {
    let corner = [0x1_0010, 0xffff_0010, 0xf123_4567, 0x7fff];
    let packet = |regs| [[0x8001, 0x3003_4000, regs, 0], [256, 257, 511, 128], [0; 4], corner];
    let console = sent(&packet(0x551));
    assert_eq!((pixel(&console, 0, 0), depth(&console)), ([0, 1, 255, 128], 0xf123_4567));
    assert_eq!(pixel(&console, 1, 1), BLACK);
    assert_eq!(depth(&sent(&packet(0x441))), 0x12_3456);
}

#[test]
fn adc_stops_a_packed_vertex_drawing() {
    let mut packet = dot_packet(RED);
    packet[3][3] = ADC;
    assert_eq!(pixel(&sent(&packet), 0, 0), BLACK);
}

#[test]
fn reglist_takes_halves_and_skips_the_odd_one() {
    let red = u32::from_le_bytes(RED);
    let tag = [0x8001, 0x5400_0000, 0x5_5e10, 0];
    let console = sent(&[tag, [6, 0, red, 0], [9, 9, 0, 0], [0x10_0010, 44, 0x40_0040, 0]]);
    assert_eq!((pixel(&console, 0, 0), depth(&console)), (RED, 44));
    assert_eq!(pixel(&console, 1, 1), BLACK);
}

#[test]
fn a_strip_runs_on_through_tags_that_do_not_write_prim() {
    let two = [[2, 0x1002_4000, 5, 0], [0; 4], [0; 4]];
    let empty_with_prim = [0, 0x1002_4000, 5, 0];
    let chain = |last| stream(&direct(&[&two[..], &[empty_with_prim, last, [0; 4]]].concat()));
    assert_eq!(window().run(&chain([0x8001, 0x1000_0000, 5, 0])).unwrap().triangles, 1);
    assert_eq!(window().run(&chain([0x8001, 0x1002_4000, 5, 0])).unwrap().triangles, 0);
}

#[test]
fn a_kicked_packet_wraps_round_vu_memory() {
    let mut data = vec![[0; 4]; 1024];
    data[..4].copy_from_slice(&dot_packet(RED));
    data.rotate_left(2);
    let program = "nop iaddiu vi01,vi00,1022\nnop xgkick vi01\nnop[e] nop\nnop nop";
    let mut console = load(console(), program, &data);
    assert_eq!(console.run(&stream(&[MSCAL])).unwrap().kicks, 1);
    assert_eq!(pixel(&console, 0, 0), RED);
}

#[test]
fn a_kick_waits_for_the_end_of_a_direct_packet_and_then_goes_first() {
    let drawn_last = |rest: &[Qword]| {
        let mut console = load(console(), KICK, &dot_packet(RED));
        let words = [direct(&[[0; 4]]), vec![MSCAL, FLUSHE, 0, 0], direct(rest)].concat();
        console.run(&stream(&words)).unwrap();
        pixel(&console, 0, 0)
    };
    assert_eq!(drawn_last(&dot_packet(GREEN)), RED);
    assert_eq!(drawn_last(&[&[[0x8000, 0, 0, 0]], &dot_packet(GREEN)[..]].concat()), GREEN);
}
