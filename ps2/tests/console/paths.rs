//! PATH3, and how the three paths share the GIF.

use lifeform_ps2::GifPath::*;
use lifeform_ps2::{Chain, Control, Error, Event, GifFault, GifPath, GifSource, MemoryAddress};
use lifeform_vu::Qword;

use crate::observer::heard;
use crate::support::*;

const MASK: u32 = 0x0600_8000;
const UNMASK: u32 = 0x0600_0000;
const FLUSHA: u32 = 0x1300_0000;
const EMPTY_PACKET: Qword = [0x8000, 0, 0, 0];

/// A stream for VIF1 at address 0, and a chain of one tag for the GIF at 0x1000.
fn both(words: &[u32], path3: &[Qword]) -> Chain {
    let mut bytes = stream(words).memory().to_vec();
    bytes.resize(0x1000, 0);
    bytes.extend(stream(path3.as_flattened()).memory());
    Chain::new(bytes, MemoryAddress(0), false).unwrap().with_gif_chain(MemoryAddress(0x1000))
}

fn nops(qwords: u32) -> Vec<Qword> {
    [vec![[0x8000 + qwords, 0x1000_0000, 0xf, 0]], vec![[0; 4]; qwords as usize]].concat()
}

/// One packet: four registers that start an upload, and 128 x 8 pixels in 256 quadwords.
fn upload() -> Vec<Qword> {
    let start = [
        [4, 0x1000_0000, 0xe, 0],
        [0, 0x2_0000, 0x50, 0],
        [0, 0, 0x51, 0],
        [128, 8, 0x52, 0],
        [0, 0, 0x53, 0],
    ];
    let pixels = (0..256).map(|index| [index; 4]);
    start.into_iter().chain([[0x8000 + 256, 0x0800_0000, 0, 0]]).chain(pixels).collect()
}

/// Lets PATH3 get well under way.
fn later(words: &[u32]) -> Vec<u32> {
    [&[0; 120], words].concat()
}

/// Each run of quadwords that the GIF took from one path. A kick sends one quadword.
fn turns(chain: &Chain) -> Vec<(GifPath, usize)> {
    let events = heard(&mut load(console(), KICK, &[EMPTY_PACKET]), chain);
    let path = |(_, event)| if let Event::GifQword { path, .. } = event { Some(path) } else { None };
    let paths: Vec<_> = events.into_iter().filter_map(path).collect();
    paths.chunk_by(|a, b| a == b).map(|run| (run[0], run.len())).collect()
}

fn intermittent(chain: Chain) -> Chain {
    let mut control = Control::default();
    control.intermittent = true;
    chain.with_control(control)
}

#[test]
fn path3_draws_alone_and_never_sends_its_tags() {
    let [tag, colour, first, second] = dot_packet(RED);
    let qwords = [[0x1000_0002, 0, 9, 9], tag, colour, [END + 2, 0, 9, 9], first, second];
    let chain = Chain::for_gif(memory(&qwords, true).memory().to_vec(), MemoryAddress(0)).unwrap();
    let mut console = window();
    assert_eq!(console.run(&chain).unwrap().sprites, 1);
    assert_eq!(pixel(&console, 0, 0), RED);
}

#[test]
fn a_packet_keeps_the_gif_and_then_the_highest_path_wins() {
    let words = later(&[vec![MSCAL, FLUSHE, 0, 0], direct(&[EMPTY_PACKET])].concat());
    let chain = both(&words, &[nops(200), nops(4)].concat());
    let expected = [(Path3, 201), (Path1, 1), (Path2, 1), (Path3, 5)];
    assert_eq!(turns(&chain), expected);
    assert_eq!(turns(&intermittent(chain)), expected, "only IMAGE data gives way");
}

#[test]
fn an_intermittent_upload_gives_way_after_8_quadwords_but_not_to_directhl() {
    let [direct, directhl] = [0x5000_0001, 0x5100_0001].map(|code| [0, 0, 0, code, 0x8000, 0, 0, 0]);
    for (words, path) in [(&[MSCAL][..], Path1), (&direct, Path2)] {
        let chain = both(&later(words), &upload());
        assert_eq!(turns(&chain), [(Path3, 262), (path, 1)]);
        let chain = intermittent(chain);
        let [(Path3, before), cut, (Path3, after)] = turns(&chain)[..] else { panic!("{:?}", turns(&chain)) };
        assert_eq!(((before - 6) % 8, cut, before + after), (0, (path, 1), 262));

        let mut console = load(console(), KICK, &[EMPTY_PACKET]);
        console.run(&chain).unwrap();
        assert_eq!(pixel(&console, 127, 7), [255, 0, 0, 0]);
    }
    assert_eq!(turns(&intermittent(both(&later(&directhl), &upload()))), [(Path3, 262), (Path2, 1)]);
}

#[test]
fn the_mask_lets_a_packet_finish_and_holds_back_the_next() {
    let one = [vec![UNMASK, MASK, FLUSHA, 0], direct(&[EMPTY_PACKET]), vec![0; 40]].concat();
    let words = [vec![MASK, 0, 0, 0], later(&one), one, vec![UNMASK]].concat();
    let chain = both(&words, &[nops(50), nops(30), nops(1), nops(1)].concat());
    assert_eq!(turns(&chain), [(Path3, 51), (Path2, 1), (Path3, 31), (Path2, 1), (Path3, 4)]);
}

#[test]
fn only_flusha_waits_for_path3() {
    for (code, waits) in [(FLUSH, false), (0x1500_0001, false), (FLUSHA, true)] {
        let events = heard(&mut window(), &both(&later(&[code]), &[nops(200), nops(200)].concat()));
        let wait = events.iter().position(|(_, event)| matches!(event, Event::VifWaitOver { .. }));
        let ends =
            events[..wait.unwrap()].iter().filter(|(_, event)| matches!(event, Event::PacketEnd { .. }));
        assert_eq!(ends.count(), if waits { 2 } else { 0 }, "{code:#x}");
    }
}

#[test]
fn the_channels_share_one_bus() {
    let unpack = [vec![0, 0, 0, 0x6c4f_0000], vec![0; 4 * 79]].concat();
    let report = window().run(&both(&unpack, &nops(79))).unwrap();
    // Each has a tag of 8 bus cycles, and ten slices of 12.
    assert_eq!(report.busy.dmac.0, 2 * 2 * (8 + 10 * 12));
    assert!((512..530).contains(&report.cycles.0), "{report:?}");
}

#[test]
fn path3_left_masked_or_unfinished_is_an_error() {
    let at = GifSource::Path3(MemoryAddress(0x1010));
    let cases = [
        (both(&[MASK], &nops(99)), GifFault::Masked),
        (both(&later(&[MSCAL, FLUSH]), &nops(9)[..5]), GifFault::Truncated),
        (intermittent(both(&[], &upload()[..14])), GifFault::Truncated),
    ];
    for (chain, fault) in cases {
        assert_eq!(window().run(&chain), Err(Error::Gif { at, fault }));
    }
}
