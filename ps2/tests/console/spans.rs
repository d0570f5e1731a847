//! The event clock against plain stepping, on chains whose chips race each other.

use lifeform_ps2::{BusCycles, Chain, Console, Control, Limits, MemoryAddress, Timing};
use lifeform_vu::{CODE_PAIRS, Cycles, Engine, PairAddress, Qword};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::support::*;

/// VU memory starts with this many packets, of this many quadwords each.
const PACKETS: u32 = 4;
const PACKET: u32 = 64;
const PROGRAMS: u32 = 3;
const PROGRAM_PAIRS: u32 = 32;

fn vertex_data(rng: &mut ChaCha8Rng) -> Qword {
    [rng.random_range(0..400), rng.random_range(0..300), rng.random_range(0..256), 128]
}

fn strip(rng: &mut ChaCha8Rng) -> Vec<Qword> {
    let tag = empty_strip(rng.random_range(0..PACKET / 2))[0];
    [tag].into_iter().chain((1..PACKET).map(|_| vertex_data(rng))).collect()
}

/// Where up to twenty quadwords may be written. Now and then that spoils a tag.
fn place(rng: &mut ChaCha8Rng) -> u32 {
    PACKET * rng.random_range(0..PACKETS + 1)
        + rng.random_range(0..=PACKET - 20).max(rng.random_bool(0.9).into())
}

fn program(rng: &mut ChaCha8Rng, number: u32) -> Vec<String> {
    let kick = |rng: &mut ChaCha8Rng| match rng.random_bool(0.6) {
        true => [
            format!("nop iaddiu vi04,vi00,{}", PACKET * rng.random_range(0..PACKETS)),
            "nop xgkick vi04".into(),
        ],
        false => ["nop nop".into(), "nop div q,vf00w,vf00w".into()],
    };
    let mut lines = kick(rng).to_vec();
    lines.push(format!("nop iaddiu vi01,vi00,{}", place(rng)));
    lines.push(format!("nop iaddiu vi02,vi00,{}", place(rng)));
    lines.push(format!("nop iaddiu vi03,vi00,{}", rng.random_range(1..20)));
    lines.push(format!("again{number}: nop lqi vf01,(vi01++)"));
    lines.push(format!("nop iaddi vi03,vi03,{}", if rng.random_bool(0.99) { -1 } else { 0 }));
    lines.push(if rng.random_bool(0.7) { "nop sqi vf01,(vi02++)" } else { "add vf02,vf02,vf00 nop" }.into());
    lines.extend((0..rng.random_range(0..8)).map(|_| "nop nop".into()));
    lines.extend([format!("nop ibne vi03,vi00,again{number}"), "nop nop".into()]);
    lines.extend([kick(rng), kick(rng)].concat());
    lines.extend(["nop[e] nop".into(), "nop nop".into()]);
    lines.resize(PROGRAM_PAIRS as usize, "nop nop".into());
    lines
}

fn vif_words(rng: &mut ChaCha8Rng) -> Vec<u32> {
    let mut words = Vec::new();
    for _ in 0..rng.random_range(1..30) {
        match rng.random_range(0..40) {
            0..14 => words.push(MSCAL + PROGRAM_PAIRS * rng.random_range(0..PROGRAMS)),
            14..28 => {
                let qwords = rng.random_range(1..=20);
                words.push(0x6c00_0000 + (qwords << 16) + place(rng));
                words.extend((0..qwords).flat_map(|_| vertex_data(rng)));
            }
            28..33 => words.push([FLUSHE, FLUSH, 0x1300_0000, 0x1500_0000][rng.random_range(0..4)]),
            33..35 => words.extend(vec![0; rng.random_range(0..40)]),
            35 => words.extend([0x0600_8000, MSCAL, FLUSHE, 0x0600_0000]),
            _ => {
                words.resize(words.len().next_multiple_of(4), 0);
                // A packet that is cut short holds the GIF.
                words.extend(direct(&dot_packet(RED)[..if rng.random_bool(0.95) { 4 } else { 2 }]));
            }
        }
    }
    words
}

fn chain(rng: &mut ChaCha8Rng) -> Chain {
    let vif = stream(&vif_words(rng));
    if rng.random_bool(0.8) {
        return vif;
    }
    let path3: Vec<Qword> = (0..rng.random_range(1..20)).flat_map(|_| dot_packet(GREEN)).collect();
    let bytes = [vif.memory(), stream(path3.as_flattened()).memory()].concat();
    let mut control = Control::default();
    control.intermittent = rng.random();
    let both = Chain::new(bytes, MemoryAddress(0), false).unwrap().with_control(control);
    both.with_gif_chain(MemoryAddress(vif.memory().len() as u32))
}

fn timing(rng: &mut ChaCha8Rng) -> Timing {
    let mut timing = Timing::default();
    let Timing { dma_tag, dma_slice, vif_code, unpack_qword, program_start, .. } = &mut timing;
    for time in [dma_tag, dma_slice, vif_code, unpack_qword, program_start] {
        vary(rng, time);
    }
    let Timing { gif_tag, gif_packed_qword, gif_path_change, gouraud_setup, page_break, .. } = &mut timing;
    for time in [gif_tag, gif_packed_qword, gif_path_change, gouraud_setup, page_break] {
        vary(rng, time);
    }
    timing.gs_queue_primitives = [0, 1, 1, 5][rng.random_range(0..4)];
    timing
}

fn vary(rng: &mut ChaCha8Rng, time: &mut BusCycles) {
    if rng.random_bool(0.2) {
        *time = BusCycles(rng.random_range(0..12));
    }
}

/// All that can be seen of a console.
fn state(console: &Console) -> impl PartialEq + use<> {
    let (vu, pairs) = (console.vu(), (0..CODE_PAIRS as u16).map(PairAddress::new));
    let profile: Vec<_> = pairs.map(|at| (vu.issue_count(at), vu.cycles_at(at))).collect();
    let (columns, rows) = (0..WIDTH, 0..HEIGHT);
    let vram = (
        console.read_rgba(FRAME, columns.clone(), rows.clone()),
        console.read_depth(FRAME, ZBUF, columns, rows),
    );
    (vu.registers(), vu.pc(), vu.is_running(), vu.has_kick(), *vu.data(), profile, vram)
}

#[test]
fn spans_give_the_counts_the_state_and_the_faults_of_plain_stepping() {
    let cases = std::env::var("LIFEFORM_CASES").map_or(400, |cases| cases.parse().unwrap());
    let (mut spans, mut taken_back, mut faults) = (0, 0, 0);
    for seed in 0..cases {
        let rng = &mut ChaCha8Rng::seed_from_u64(seed);
        let code = (0..PROGRAMS).flat_map(|number| program(rng, number)).collect::<Vec<_>>().join("\n");
        let data: Vec<Qword> = (0..PACKETS).flat_map(|_| strip(rng)).collect();
        let (timing, mut limits) = (timing(rng), Limits::default());
        limits.program_cycles = Cycles(rng.random_range(400..9000));
        limits.packet_cycles = Cycles(rng.random_range(400..9000));
        let [mut plain, mut leaping] =
            [(); 2].map(|()| load(Console::with_limits(timing.clone(), limits.clone()), &code, &data));
        plain.step_plainly();
        if seed % 4 == 0 {
            // Where there is no JIT this case is interpreted, like the others.
            _ = leaping.set_engine(Engine::Jit);
            leaping.vu_mut().compile_at_once();
        }
        for chain in [chain(rng), chain(rng)] {
            let expected = plain.run(&chain);
            assert_eq!(leaping.run(&chain), expected, "seed {seed}");
            assert!(state(&leaping) == state(&plain), "seed {seed}");
            faults += u64::from(expected.is_err());
        }
        assert_eq!(plain.spans(), [0, 0]);
        spans += leaping.spans()[0];
        taken_back += leaping.spans()[1];
    }
    assert!(taken_back > cases && spans > 3 * taken_back, "{taken_back} of {spans} spans were taken back");
    assert!(faults > cases / 20 && faults < cases, "{faults} runs ended in a fault");
}
