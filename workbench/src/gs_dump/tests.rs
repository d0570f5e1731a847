//! Reads dumps back by the offsets of the format's description, with none of the writer's code.

use lifeform_ps2::gs::{self, ColourFormat, Frame, Image, TextureFormat};
use lifeform_ps2::{Chain, ChainBuilder, Console, Destination, Timing};
use lifeform_vu::{PairAddress, Qword, QwordAddress, assemble};

use super::GsDump;

struct Field {
    /// The path byte and data of each piece.
    pieces: Vec<(u8, Vec<Qword>)>,
    /// PMODE, SMODE1, SMODE2, DISPFB1 and DISPLAY1.
    display: [u64; 5],
    number: u8,
}

fn words(bytes: &[u8]) -> Vec<u32> {
    bytes.as_chunks().0.iter().map(|&word| u32::from_le_bytes(word)).collect()
}

fn read(file: &[u8]) -> Vec<Field> {
    assert_eq!(words(&file[..44]), [!0, 36, 8, 4_194_752, 36, 0, 0, 0, 0, 36, 0]);
    let state = words(&file[44..4_194_796]);
    let set: Vec<_> = (0..).step_by(4).zip(state).filter(|&(_, word)| word != 0).collect();
    assert_eq!(set, [(0, 8), (12, 1), (320, 0x3f80_0000), (4_194_748, 0x3f80_0000)]);

    let (mut privileged, mut rest) = (&file[4_194_796..4_202_988], &file[4_202_988..]);
    let (mut fields, mut pieces) = (Vec::new(), Vec::new());
    while !rest.is_empty() {
        let mut take = |count| rest.split_off(..count).unwrap();
        match take(1)[0] {
            0 => {
                let (path, length) = (take(1)[0], words(take(4))[0] as usize);
                assert!(length.is_multiple_of(16) && length < 1_000_000);
                pieces.push((path, words(take(length)).as_chunks().0.to_vec()));
            }
            1 => {
                let register = |at: usize| u64::from_le_bytes(*privileged[at..].first_chunk().unwrap());
                let display = [0, 0x10, 0x20, 0x70, 0x80].map(register);
                fields.push(Field { pieces: std::mem::take(&mut pieces), display, number: take(1)[0] });
            }
            3 => privileged = take(8192),
            kind => panic!("no packet is of kind {kind}"),
        }
    }
    assert!(pieces.is_empty());
    fields
}

fn dumped(chain: &Chain) -> (Vec<Field>, Console) {
    let (mut console, mut dump) = (Console::new(Timing::default()), GsDump::default());
    console.run_observed(chain, &mut dump).unwrap();
    (read(&dump.finish(console.drawn_area())), console)
}

/// Sets up a window by DIRECT, and kicks a sprite from VU1.
fn sprite_in(frame: Frame, height: u16) -> Chain {
    let sprite = [[0x8001, 0x3003_4000, 0x551, 0], [9, 8, 7, 6], [0; 4], [160, 160, 0, 0]];
    let program = assemble("nop xgkick vi00\nnop[e] nop\nnop nop").unwrap();
    let mut chain = ChainBuilder::new();
    chain
        .cnt()
        .direct_registers(&[
            frame.into(),
            gs::Zbuf::new(300, gs::DepthFormat::Z32).into(),
            gs::Scissor::of_size(2048, height).into(),
            gs::Test::depth(gs::DepthTest::Always).into(),
            gs::PrModeCont { use_prim: true }.into(),
        ])
        .stcycl(1, 1)
        .mpg(PairAddress::new(0), program.pairs())
        .unpack(Destination::Absolute(QwordAddress::new(0)), &sprite)
        .mscal(PairAddress::new(0));
    chain.end().unwrap()
}

#[test]
fn each_field_holds_the_whole_frame_and_replays_to_the_same_picture() {
    let frame = Frame::new(0, 640, ColourFormat::Ct32);
    let (fields, console) = dumped(&sprite_in(frame, 448));
    assert_eq!(fields.iter().map(|field| field.number).collect::<Vec<_>>(), [0, 1]);
    for Field { pieces, display, .. } in fields {
        assert_eq!(display, [0xffa5, 0x4100, 1, 0x1400, 0x001b_f9ff_0183_2280]);
        assert_eq!(
            pieces.iter().map(|(path, data)| (*path, data.len())).collect::<Vec<_>>(),
            [(1, 6), (3, 4)]
        );
        let mut replay = ChainBuilder::new();
        for (_, data) in &pieces {
            replay.cnt().direct(data);
        }
        let mut player = Console::new(Timing::default());
        player.run(&replay.end().unwrap()).unwrap();
        assert_eq!(player.read_rgba(frame, 9..10, 9..10), [9, 8, 7, 6]);
        assert_eq!(player.read_rgba(frame, 0..16, 0..16), console.read_rgba(frame, 0..16, 0..16));
    }
}

#[test]
fn the_display_follows_the_buffer_that_was_drawn() {
    let (fields, _) = dumped(&sprite_in(Frame::new(5, 512, ColourFormat::Ct24), 512));
    // 512 pixels take MAGH 4, and 512 rows need PAL.
    assert_eq!(fields[0].display[1..], [0x6100, 1, 0x9005, 0x001f_f9ff_0203_2280]);
}

#[test]
fn a_long_packet_on_path3_is_cut_and_loses_nothing() {
    let texels: Vec<u8> = (0..640 * 448).flat_map(u32::to_le_bytes).collect();
    let packet = Image::new(0, 640, 448, TextureFormat::Ct32).upload(&texels).unwrap();
    let tagged = |id: u32, part: &[Qword]| [&[[(id << 28) + part.len() as u32, 0, 0, 0]], part].concat();
    let memory = [tagged(1, &packet[..40_000]), tagged(7, &packet[40_000..])].concat();
    let memory = memory.as_flattened().iter().flat_map(|word| word.to_le_bytes()).collect();
    let (fields, _) = dumped(&Chain::for_gif(memory, Default::default()).unwrap());
    let (paths, data): (Vec<_>, Vec<_>) = fields[0].pieces.iter().cloned().unzip();
    assert_eq!(paths, [2, 2]);
    assert!(data.concat() == packet);
}
