//! Every fast way of drawing against the plain reference: VRAM, cycles and counts.

use std::num::NonZeroUsize;

use lifeform_ps2::gs::{ColourFormat, Drawing, Frame, Instructions, Pipelines, Tally};
use lifeform_ps2::{BusCycles, Chain, ChainBuilder, Console, Report, Timing};
use lifeform_vu::{Engine, PairAddress};

use crate::scenes::Scenes;
use crate::support::*;

/// Random chains, and what the reference made of them.
struct Trial {
    timing: Timing,
    /// Each with its report, and the buffers after it.
    chains: Vec<(Chain, Report, Vec<u8>)>,
    vram: Vec<u8>,
}

impl Trial {
    fn new(seed: u64, chains: usize, times: usize) -> Self {
        let mut scenes = Scenes::new(seed);
        let timing =
            if seed.is_multiple_of(3) { Timing::default() } else { random_timing(&mut scenes, seed) };
        let mut console =
            ready(&timing, Drawing { pipelines: Pipelines::Reference, ..Drawing::default() }, 1);
        console.step_plainly();
        let mut noise = ChainBuilder::new();
        scenes.noise(&mut noise, 0, 384);
        let chains =
            [noise.end().unwrap()].into_iter().chain((0..chains).map(|_| scenes.chain(times))).map(|chain| {
                let report = console.run(&chain).unwrap();
                (chain, report, pages(&console, 32))
            });
        let chains = chains.collect();
        let tally = console.tally();
        assert!(tally == Tally { reference: tally.reference, ..Tally::default() } && tally.reference > 0);
        Self { timing, chains, vram: pages(&console, 512) }
    }

    fn compare(&self, pipelines: Pipelines, instructions: Instructions, threads: usize) -> Tally {
        let way = format!("{pipelines:?}, {}, {threads} threads, {:?}", instructions.name(), self.timing);
        let mut console = ready(&self.timing, Drawing { pipelines, instructions }, threads);
        for (index, (chain, report, buffers)) in self.chains.iter().enumerate() {
            assert_eq!(console.run(chain).unwrap(), *report, "chain {index}: {way}");
            assert!(pages(&console, 32) == *buffers, "chain {index} drew otherwise: {way}");
        }
        assert!(pages(&console, 512) == self.vram, "VRAM differs: {way}");
        let tally = console.tally();
        let shares = [tally.in_order, tally.small_quads, tally.large_triangles, tally.vertices_in_bursts];
        assert!(tally.reference == 0 && shares.iter().all(|&share| share > 100), "{tally:?}");
        tally
    }
}

fn random_timing(scenes: &mut Scenes, seed: u64) -> Timing {
    let mut timing = Timing::default();
    for time in [
        &mut timing.gif_tag,
        &mut timing.gif_packed_qword,
        &mut timing.flat_setup,
        &mut timing.gouraud_setup,
        &mut timing.textured_setup,
        &mut timing.fogged_block,
    ] {
        *time = BusCycles(scenes.below(5) as u32);
    }
    timing.page_break = BusCycles(if seed % 3 == 1 { 0 } else { 3 });
    timing.gs_queue_primitives = [0, 2, 255][scenes.below(3) as usize];
    timing
}

fn ready(timing: &Timing, drawing: Drawing, threads: usize) -> Console {
    let mut console = Console::new(timing.clone());
    console.set_drawing(drawing);
    console.set_threads(NonZeroUsize::new(threads).unwrap());
    load(console, KICK, &[])
}

/// Every bit of the first pages of VRAM.
fn pages(console: &Console, count: u16) -> Vec<u8> {
    console.read_rgba(Frame::new(0, 1024, ColourFormat::Ct32), 0..1024, 0..2 * count)
}

#[test]
fn every_instruction_set_matches_the_reference_in_every_pipeline_that_is_not_compiled() {
    let mut names: Vec<_> = Instructions::all().into_iter().map(Instructions::name).collect();
    assert_eq!(names[0], Instructions::default().name());
    names.dedup();
    assert_eq!(names.len(), Instructions::all().len(), "{names:?}");
    for seed in 0..6 {
        let trial = Trial::new(seed, 12, 1);
        for instructions in Instructions::all() {
            let tally = trial.compare(Pipelines::Prebuilt, instructions, 1);
            assert!(tally.prebuilt > 10_000 && tally.unspecialised > 100_000, "{tally:?}");
            assert_eq!(tally.general + tally.compiled + tally.batches_elsewhere, 0);
        }
        let tally = trial.compare(Pipelines::General, Instructions::default(), 1);
        assert!(tally.general > 100_000 && tally.general + tally.in_order == tally.pixels(), "{tally:?}");
    }
}

/// There are more shapes here than the cache holds. Where nothing can be compiled, the unspecialised
/// pipeline must stand in.
#[test]
fn compiled_pipelines_match_the_reference() {
    for seed in 6..9 {
        let tally = Trial::new(seed, 10, 1).compare(Pipelines::Compiled, Instructions::default(), 1);
        let (used, unused) = match Engine::Jit.check() {
            Ok(()) => (tally.compiled, tally.unspecialised),
            Err(_) => (tally.unspecialised, tally.compiled),
        };
        assert!(used > 100_000 && unused + tally.prebuilt == 0, "{tally:?}");
    }
}

#[test]
fn the_number_of_threads_changes_nothing() {
    let trial = Trial::new(9, 3, 8);
    for threads in [2, 3, 8] {
        // On a busy computer, the clock's thread may get to every batch first.
        let mut tallies = (0..50).map(|_| trial.compare(Pipelines::Best, Instructions::default(), threads));
        assert!(
            tallies.any(|tally| tally.batches_elsewhere >= 5),
            "{threads} threads did not share the work"
        );
    }
}

#[test]
fn a_state_is_compiled_only_when_it_has_drawn_enough() {
    let mut console = window();
    let frame = Frame { format: ColourFormat::Ct16S, ..FRAME };
    // No other test blends so, or the shared cache could have it already.
    let state = [frame.into(), write(0x42, 0xaa), write(0x47, 0x3_4003), write(0x49, 1), write(0, 0x66)];
    draw(&mut console, &[&state[..], &[at(0, 0, 0), at(WIDTH, HEIGHT, 0)]].concat());
    assert_eq!((console.tally().unspecialised, console.tally().compiled), (128 * 64, 0));
    draw(&mut console, &[at(0, 0, 0), at(WIDTH, HEIGHT, 0)].repeat(40));
    assert_eq!(console.tally().compiled > 0, Engine::Jit.check().is_ok());
}

/// Each change either leaves the sprite a clear, or is a reason that it is none.
#[test]
fn a_clear_stores_what_the_reference_draws() {
    let changes = [
        (write(0x4a, 0), true),
        (write(0x4a, 1), true),
        (write(0x4e, 0x1_0200_0008), true),
        (write(0x4e, 0x0100_0008), false),
        (write(0x4e, 0), false),
        (write(0x4c, 0x0102_0000), false),
        (write(0x4c, 0x100_0002_0000), false),
        (write(0x47, 0x5_0000), false),
        (write(0x47, 0x3_0001), false),
        (write(0x47, 0x3_4000), false),
        (write(0x40, 0x003f_0000_007f_0009), false),
        (write(0, 0x26), false),
        (write(0, 0x46), false),
        (write(0, 0x116), false),
    ];
    for (change, is_clear) in changes {
        let [mut fast, mut plain] = [(); 2].map(|()| window());
        plain.set_drawing(Drawing { pipelines: Pipelines::Reference, ..Drawing::default() });
        let [prim, colour, ..] = sprite([9, 8, 7, 6], 0, 0, 0);
        let writes =
            [&sprite(RED, 21, 21, 99)[..], &[prim, change, colour, at(8, 16, 1), at(72, 56, 77)]].concat();
        assert_eq!(draw(&mut fast, &writes), draw(&mut plain, &writes));
        assert!(pages(&fast, 16) == pages(&plain, 16), "{change:?}");
        assert_eq!(fast.tally().cleared, if is_clear { 64 * 40 } else { 0 }, "{change:?}");
    }
}

/// Halfway along Z's whole range is a tie, which doubles alone get wrong in a large triangle.
#[test]
fn z_is_exact_in_large_steep_triangles() {
    let mut console = window();
    for half in 1..WIDTH {
        draw(&mut console, &[write(0, 3), at(0, 0, 0), at(2 * half, 0, u32::MAX), at(0, 4001, 0)]);
        assert_eq!(console.read_depth(FRAME, ZBUF, half..half + 1, 5..6), [1 << 31], "column {half}");
    }
    assert_eq!(console.tally().large_triangles, u64::from(WIDTH) - 1);
}

/// The GS holds the GIF up, so a burst has the time to read far fewer vertices than it can see.
#[test]
fn a_burst_stops_where_an_unpack_may_overtake_it() {
    let strip = |rgba: [u8; 4]| {
        let mut packet = empty_strip(60);
        for (vertex, qwords) in (0..).zip(packet[1..].as_chunks_mut::<2>().0) {
            *qwords = [rgba.map(u32::from), [32 * vertex, 640 * (vertex % 2), 0, 0]];
        }
        packet
    };
    let mut chain = ChainBuilder::new();
    chain.cnt().mscal(PairAddress::new(0)).flushe().unpack(absolute(0), &strip(GREEN));
    let chain = chain.end().unwrap();
    for delay in (200..500).step_by(13) {
        let program = format!("nop xgkick vi00\n{}nop[e] nop\nnop nop", "nop nop\n".repeat(delay));
        let [mut fast, mut plain] = [(); 2].map(|()| load(console(), &program, &strip(RED)));
        plain.step_plainly();
        assert_eq!(fast.run(&chain), plain.run(&chain));
        assert!(pages(&fast, 16) == pages(&plain, 16), "after {delay} pairs");
        assert!(fast.tally().vertices_in_bursts > 0);
    }
}
