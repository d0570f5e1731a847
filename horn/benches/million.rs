//! Times a million ribs, from text with nothing kept, beside filling a fresh buffer of their size.
//!
//! `cargo bench -p lifeform-horn [-- --shapes]`. With `--shapes` it also gives the cost of ten times
//! the ribs for other kinds of large form. Memory is the peak resident set, and is known only on Linux.

use std::error::Error;
use std::hint::black_box;
use std::num::NonZeroUsize;
use std::process::Command;
use std::time::Instant;
use std::{env, fs, thread};

use lifeform_formbuild::parse;
use lifeform_horn::{Detail, Form, GrowOptions, Growth, Morph, Rib, Scene, grow};
use memmap2::MmapMut;

type Result<T> = std::result::Result<T, Box<dyn Error>>;

const MILLION: &str = include_str!("../../benches/million.form");
const LOBSTER: &str = include_str!("../../benches/lobster.form");
const RIBS: usize = 1_000_000;

/// Each has about a million ribs where `N` is 10, and a tenth of that where it is 1.
const SHAPES: [(&str, &str); 9] = [
    ("million.form", TUFTS),
    ("One long horn", "a := horn ribs (100000 * N) sphere (1) twist (3600, 9) stack (90) bend (60) grow (0.3);"),
    (
        "A deep nest",
        "b := mirror (mirror (mirror (sphere (1) stack (1)) bend (9)) bend (9));
         c := mirror (mirror (mirror (b stack (2)) bend (9)) bend (9)); d := mirror (mirror (mirror (c stack (4)) bend (9)) bend (9));
         e := radial (radial (d stack (8), 20) bend (70), 10 * N);",
    ),
    ("One web", "a := branch (horn ribs (2) sphere (1) stack (90), 1000 * N, 200, 137.5) web (9, 0.1, 0.1);"),
    (
        "Many webs",
        "a := radial (horn ribs (9) sphere (1) stack (9) bend (70), 12) web (12, 0.1, 0.1); b := branch (a stack (50), 103 * N, 360, 137.5);",
    ),
    (
        "Recursion",
        "a := chain (horn ribs (3) sphere (1) stack (5), branch (a grow (0.7), 2.8, 90, 137.5)) depth (12, 0.1); b := radial (a, 90 * N);",
    ),
    (
        "Jitter and mottle",
        "a := horn ribs (100) sphere (1) stack (9) jitter (0.2); b := branch (a, 1000 * N, 360, 137.5) jitter (0.1) mottle (0.2);",
    ),
    ("Part grown", TUFTS),
    ("A morph", TUFTS),
];
const TUFTS: &str = "hair := horn ribs (100) sphere (0.2) twist (720, 0.3) stack (6) bend (60) grow (0.3);
    tuft := branch (hair, 50, 150, 137.5);
    spiral := horn ribs (20 * N) tuft twist (3600, 40) stack (160) grow (0.6);";

fn main() -> Result<()> {
    let arguments: Vec<_> = env::args().skip(1).collect();
    if let [flag, shape, size] = &arguments[..]
        && flag == "--peak"
    {
        let before = resident("VmRSS:");
        black_box(make(shape.parse()?, size)?);
        println!("{}", resident("VmHWM:") - before);
        return Ok(());
    }
    beside_filling()?;
    if arguments.iter().any(|argument| argument == "--shapes") {
        shapes()?;
    }
    Ok(())
}

fn beside_filling() -> Result<()> {
    let cores = thread::available_parallelism()?.get();
    let rib = from_text(LOBSTER, 1)?.ribs()[0];
    println!(
        "| million.form | Text to ribs | Filling a fresh `Vec` | Ratio | Filling fresh huge pages | Ratio |"
    );
    println!("|---|---|---|---|---|---|");
    for threads in (1..=cores).filter(|&threads| threads == 1 || threads == cores) {
        let grown = milliseconds(9, || from_text(MILLION, threads))?;
        let heap = milliseconds(9, || Ok(filled(vec![0_u32; RIBS * size_of::<Rib>() / 4], rib, threads)))?;
        let huge = milliseconds(9, || Ok(filled(huge_pages()?, rib, threads)))?;
        let ratios = [grown / heap, grown / huge];
        print!("| {threads} thread{} | {grown:.1} ms | {heap:.1} ms ", if threads == 1 { "" } else { "s" });
        println!("| {:.2} | {huge:.1} ms | {:.2} |", ratios[0], ratios[1]);
    }
    let bytes = peak(0, "10")? / RIBS as f64;
    println!("\nAt its peak it takes {bytes:.1} bytes a rib. A rib itself is {}.", size_of::<Rib>());

    let mut forms = (0..5).map(|_| from_text(MILLION, cores)).collect::<Result<Vec<_>>>()?;
    let measure =
        |scene: &Scene| (scene.view(640, 448), scene.form.floor(), scene.form.census(Detail::default()));
    let first = milliseconds(5, || {
        let scene = Scene::new(forms.pop().ok_or("no form is left")?);
        Ok((measure(&scene), scene))
    })?;
    let scene = Scene::new(from_text(MILLION, cores)?);
    let later = milliseconds(9, || Ok(measure(&scene)))?;
    println!(
        "Its bounds, floor, census and framing take {first:.1} ms at first, and {later:.2} ms after that."
    );
    let genome = parse("lobster", LOBSTER)?;
    let grown = milliseconds(301, || Ok(grow(&genome, &GrowOptions::default())?))?;
    let read = milliseconds(301, || from_text(LOBSTER, cores))?;
    println!("The Lobster takes {read:.3} ms from text, of which growing is {grown:.3} ms.");
    Ok(())
}

fn shapes() -> Result<()> {
    println!("\n| Form | Ribs | Time | Against a tenth of the ribs | Bytes a rib | Against a tenth |");
    println!("|---|---|---|---|---|---|");
    for (shape, (name, _)) in SHAPES.iter().enumerate() {
        let ribs = make(shape, "10")?.ribs().len();
        let (small, large) = (milliseconds(5, || make(shape, "1"))?, milliseconds(3, || make(shape, "10"))?);
        let (few, many) = (peak(shape, "1")?, peak(shape, "10")?);
        let (slower, bytes, larger) = (large / small, many / ribs as f64, many / few);
        println!("| {name} | {ribs} | {large:.1} ms | {slower:.1} | {bytes:.0} | {larger:.1} |");
    }
    Ok(())
}

fn make(shape: usize, size: &str) -> Result<Form> {
    let (name, text) = SHAPES[shape];
    let (text, options) = (text.replace('N', size), GrowOptions::default());
    let form = |text: &str| grow(&parse(name, text)?, &options);
    Ok(match name {
        "Part grown" => Growth::new(&parse(name, &text)?, &options)?.at(0.9),
        "A morph" => {
            let other = text.replace("(100)", "(90)").replace("grow (0.6)", "colour (1, 0, 0)");
            Morph::new(form(&text)?, form(&other)?).at(0.5)
        }
        _ => form(&text)?,
    })
}

fn from_text(text: &str, threads: usize) -> Result<Form> {
    let mut options = GrowOptions::default();
    options.threads = NonZeroUsize::new(threads);
    Ok(grow(&parse("bench", text)?, &options)?)
}

/// Memory of the kind that growing asks for.
fn huge_pages() -> Result<MmapMut> {
    let memory = MmapMut::map_anon(RIBS * size_of::<Rib>())?;
    #[cfg(target_os = "linux")]
    let _ = memory.advise(memmap2::Advice::HugePage);
    Ok(memory)
}

/// Writes one rib all over memory that has not been touched.
fn filled<Memory, Item>(mut memory: Memory, rib: Rib, threads: usize) -> Memory
where
    Memory: std::ops::DerefMut<Target = [Item]>,
    Item: bytemuck::Pod,
{
    let mut pieces = bytemuck::cast_slice_mut(&mut memory).chunks_mut(RIBS.div_ceil(threads));
    let own = pieces.next().unwrap_or_default();
    thread::scope(|scope| {
        for piece in pieces {
            scope.spawn(move || piece.fill(rib));
        }
        own.fill(rib);
    });
    memory
}

/// The median. What each run makes is freed outside the timing.
fn milliseconds<Made>(runs: usize, mut work: impl FnMut() -> Result<Made>) -> Result<f64> {
    let mut times = Vec::new();
    for _ in 0..runs {
        let start = Instant::now();
        let _made = black_box(work()?);
        times.push(start.elapsed().as_secs_f64() * 1e3);
    }
    times.sort_by(f64::total_cmp);
    Ok(times[runs / 2])
}

/// The most bytes that making a shape adds to a process of its own.
fn peak(shape: usize, size: &str) -> Result<f64> {
    let output = Command::new(env::current_exe()?).args(["--peak", &shape.to_string(), size]).output()?;
    Ok(String::from_utf8(output.stdout)?.trim().parse()?)
}

fn resident(key: &str) -> f64 {
    let status = fs::read_to_string("/proc/self/status").unwrap_or_default();
    let kibibytes =
        status.lines().find_map(|line| line.strip_prefix(key)?.split_whitespace().next()?.parse().ok());
    1024.0 * kibibytes.unwrap_or(f64::NAN)
}
