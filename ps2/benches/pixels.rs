//! Times the GS's ways of drawing on one thread, each beside its baseline.
//!
//! A figure is a whole run's time, with reading the packet, timing it, covering and interpolating.

use std::num::NonZeroUsize;
use std::time::{Duration, Instant};

use lifeform_ps2::gs::{self, Descriptor, Drawing, GifTag, Instructions, Pipelines, Prim, Primitive, Write};
use lifeform_ps2::{Chain, ChainBuilder, Console, Destination, Report, Timing};
use lifeform_vu::{PairAddress, Qword, QwordAddress, assemble};

const TEXTURE_SIDE: u16 = 128;
const VERTICES: u32 = 300;
const ROUNDS: usize = 11;

fn main() {
    let strip = Prim::gouraud(Primitive::TriangleStrip);
    let best = Instructions::default();
    let way = |name: &str, pipelines, instructions| (name.to_owned(), Drawing { pipelines, instructions });
    let mut ways = vec![
        way("Plain reference", Pipelines::Reference, best),
        way("General, a pixel at a time", Pipelines::General, best),
    ];
    ways.push(way("Unspecialised", Pipelines::Unspecialised, best));
    ways.push(way("Compiled", Pipelines::Compiled, best));
    for instructions in Instructions::all() {
        ways.push(way(&format!("Prebuilt, {}", instructions.name()), Pipelines::Prebuilt, instructions));
    }

    let over = Write::from(gs::Alpha::OVER);
    let added = Write { address: 0x42, value: 0x48 };
    let [nearest, bilinear] =
        [gs::Filter::Nearest, gs::Filter::Bilinear].map(|it| Write::from(gs::Tex1::new(it)));
    let textured = strip.textured().blended();
    let large = [
        strips(textured, &[over, bilinear], 32.0, 2),
        strips(textured, &[added, nearest], 32.0, 2),
        strips(strip.blended(), &[added], 32.0, 2),
    ]
    .map(|chain| time(&ways, &chain));
    let (small_times, small) = time(&ways, &strips(strip, &[], 1.25, 100));
    println!("Nanoseconds a pixel in triangles of 500 pixels, and times as fast as the general pipeline.\n");
    println!(
        "| Pipeline | Bilinear, blended | Nearest, added | Untextured, added | A plain tiny triangle, ns |"
    );
    println!("|---|--:|--:|--:|--:|");
    for (index, (name, drawing)) in ways.iter().enumerate() {
        let cell = |times: &[Duration], count: u64| {
            let each = times[index].as_nanos() as f64 / count as f64;
            format!("{each:.1} ({:.2})", times[1].div_duration_f64(times[index]))
        };
        let mut cells = large.each_ref().map(|(times, report)| cell(times, report.pixels));
        if drawing.pipelines == Pipelines::Prebuilt {
            cells[1..].fill("none".into());
        }
        println!("| {name} | {} | {} |", cells.join(" | "), cell(&small_times, small.triangles));
    }
    match compile_time() {
        Some(time) => {
            println!("\nCompiling a textured, blended pipeline takes {:.2} ms.", time.as_secs_f64() * 1e3)
        }
        None => println!("\nNothing can be compiled here, so the unspecialised pipeline stood in."),
    }
}

/// The best time of each way. They take turns, so that all meet the same noise.
fn time(ways: &[(String, Drawing)], chain: &Chain) -> (Vec<Duration>, Report) {
    let mut consoles: Vec<_> = ways.iter().map(|&(_, drawing)| console(drawing)).collect();
    let (mut times, mut report) = (vec![Duration::MAX; ways.len()], Report::default());
    for _ in 0..ROUNDS {
        for (console, best) in consoles.iter_mut().zip(&mut times) {
            let start = Instant::now();
            report = console.run(chain).unwrap();
            *best = start.elapsed().min(*best);
        }
    }
    (times, report)
}

/// The median time to draw one pixel with a blending formula that is new.
fn compile_time() -> Option<Duration> {
    let mut console = console(Drawing { pipelines: Pipelines::Compiled, ..Drawing::default() });
    let corner = |at| Write::from(gs::Xyz2 { x: at, y: at, z: 0 });
    let mut times = [0x01, 0x02, 0x06, 0x09, 0x11, 0x12, 0x16, 0x19, 0x21].map(|value| {
        let prim = Prim::flat(Primitive::Sprite).textured().blended();
        let mut chain = ChainBuilder::new();
        chain.cnt().direct_registers(&[Write { address: 0x42, value }, prim.into(), corner(0), corner(16)]);
        let (chain, start) = (chain.end().unwrap(), Instant::now());
        console.run(&chain).unwrap();
        start.elapsed()
    });
    times.sort();
    (console.tally().compiled > 0).then_some(times[times.len() / 2])
}

fn console(drawing: Drawing) -> Console {
    let image = gs::Image::new(280 * 32, TEXTURE_SIDE, TEXTURE_SIDE, gs::TextureFormat::Ct32);
    let texels: Vec<u8> = (0..4 * u32::from(TEXTURE_SIDE).pow(2)).map(|at| (at * 167 / 3) as u8).collect();
    let mut chain = ChainBuilder::new();
    chain
        .cnt()
        .stcycl(1, 1)
        .mpg(PairAddress::new(0), assemble("nop xgkick vi00\nnop[e] nop\nnop nop").unwrap().pairs())
        .direct(&image.upload(texels.as_slice()).unwrap())
        .direct_registers(&[
            gs::Frame::new(0, 640, gs::ColourFormat::Ct32).into(),
            gs::Zbuf::new(140, gs::DepthFormat::Z32).into(),
            gs::Scissor::of_size(640, 448).into(),
            gs::Test::depth(gs::DepthTest::GreaterOrEqual).into(),
            gs::PrModeCont { use_prim: true }.into(),
            gs::ColClamp { clamp: true }.into(),
            gs::Alpha::OVER.into(),
            gs::Tex0::new(image, gs::TextureFunction::Modulate).into(),
            gs::Tex1::new(gs::Filter::Bilinear).into(),
        ]);
    let mut console = Console::new(Timing::default());
    console.set_drawing(drawing);
    console.set_threads(NonZeroUsize::MIN);
    console.run(&chain.end().unwrap()).unwrap();
    console
}

/// A strip of right triangles that winds round the picture, in perspective, kicked several times.
/// Every pixel passes the depth test.
fn strips(prim: Prim, state: &[Write], side: f32, kicks: usize) -> Chain {
    let tag = GifTag::packed(VERTICES as u16, [Descriptor::St, Descriptor::Rgbaq, Descriptor::Xyz2]);
    let mut packet: Vec<Qword> = vec![tag.with_prim(prim).to_qword()];
    for vertex in 0..VERTICES {
        let (angle, edge) = ((vertex / 2) as f32 * side / 190.0, (vertex % 2) as f32);
        let radius = 170.0 + side * edge;
        let [x, y] = [320.0 + radius * angle.cos(), 224.0 + radius * angle.sin()];
        let q = 1.0 + edge / 4.0;
        packet.push([x / 150.0 * q, y / 150.0 * q, q, 0.0].map(f32::to_bits));
        packet.push([vertex % 256, 200, 255 - vertex % 200, 40 + vertex % 80]);
        packet.push([(16.0 * x) as u32, (16.0 * y) as u32, 1000, 0]);
    }
    let mut chain = ChainBuilder::new();
    chain.cnt().direct_registers(state).unpack(Destination::Absolute(QwordAddress::new(0)), &packet);
    for _ in 0..kicks {
        chain.cnt().mscal(PairAddress::new(0)).flush();
    }
    chain.end().unwrap()
}
