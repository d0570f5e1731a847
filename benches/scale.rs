//! What ten times the ribs cost, in each phase from text to picture or file.
//!
//! Each phase and size runs in a process of its own, so that no memory is left over from another.

use std::error::Error;
use std::ops::ControlFlow;
use std::process::Command;
use std::time::Instant;
use std::{env, fs};

use lifeform_export::{ExportOptions, export};
use lifeform_gpu::{PaintOptions, Renderer};
use lifeform_horn::{Detail, GrowOptions, Scene, grow};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

const MILLION: &str = include_str!("million.form");
/// The number in that script that is varied.
const TUFTS: &str = "ribs (200)";
const RIBS_IN_A_TUFT: u32 = 5000;

/// Each phase with its larger size. Files that list every triangle take gigabytes for a million ribs.
const PHASES: [(&str, u32); 11] = [
    ("growing", 1_000_000),
    ("packing", 1_000_000),
    ("PS2 frame", 1_000_000),
    ("wgpu frame", 1_000_000),
    ("wgpu picture", 1_000_000),
    ("glb", 1_000_000),
    ("pov", 1_000_000),
    ("obj", 100_000),
    ("ply", 100_000),
    ("stl", 100_000),
    ("3mf", 100_000),
];
const RUNS: usize = 5;

fn main() -> Result<()> {
    let arguments: Vec<String> = env::args().skip(1).filter(|word| word != "--bench").collect();
    if let [flag, phase, ribs] = &arguments[..]
        && flag == "--once"
    {
        return measure(phase, ribs.parse()?);
    }
    println!("| Phase | Ribs | Time | For a tenth | Ratio | Memory | For a tenth | Ratio |");
    println!("|---|--:|--:|--:|--:|--:|--:|--:|");
    let is_wanted = |phase: &str| arguments.is_empty() || arguments.iter().any(|word| phase.contains(word));
    for (phase, ribs) in PHASES.into_iter().filter(|(phase, _)| is_wanted(phase)) {
        let [[time, memory], [less_time, less_memory]] = medians(phase, [ribs, ribs / 10])?;
        let (time_ratio, memory_ratio) = (time / less_time, memory / less_memory);
        println!(
            "| {phase} | {ribs} | {time:.1} ms | {less_time:.1} ms | {time_ratio:.1} \
             | {memory:.1} MB | {less_memory:.1} MB | {memory_ratio:.1} |"
        );
    }
    Ok(())
}

/// The time and memory for each size. The sizes take turns, so that a change in the machine's speed
/// touches both alike.
fn medians(phase: &str, sizes: [u32; 2]) -> Result<[[f64; 2]; 2]> {
    let mut samples: [[Vec<f64>; 2]; 2] = Default::default();
    for turn in (0..2).cycle().take(2 * RUNS) {
        let ribs = sizes[turn].to_string();
        let output = Command::new(env::current_exe()?).args(["--once", phase, &ribs]).output()?;
        if !output.status.success() {
            return Err(format!("{phase}: {}", String::from_utf8_lossy(&output.stderr)).into());
        }
        let figures = String::from_utf8(output.stdout)?;
        for (samples, figure) in samples[turn].iter_mut().zip(figures.split_whitespace()) {
            samples.push(figure.parse()?);
        }
    }
    let median = |mut figures: Vec<f64>| *figures.select_nth_unstable_by(RUNS / 2, f64::total_cmp).1;
    Ok(samples.map(|size| size.map(median)))
}

/// Prints the milliseconds of one phase, and the megabytes that it and the form hold at the peak.
fn measure(phase: &str, ribs: u32) -> Result<()> {
    let text = MILLION.replace(TUFTS, &format!("ribs ({})", ribs / RIBS_IN_A_TUFT));
    let mut renderer = phase.starts_with("wgpu").then(Renderer::new).transpose()?;
    // A small form starts the threads and compiles the programs, which would flatter the ratio.
    run(phase, &scene("few := horn ribs (200) sphere (0.2) stack (6);")?, renderer.as_mut())?;

    let (resident, mut started) = (status("VmRSS"), Instant::now());
    _ = fs::write("/proc/self/clear_refs", "5");
    let scene = scene(&text)?;
    if scene.form.ribs().len() != ribs as usize {
        return Err(format!("the script no longer has `{TUFTS}` tufts of {RIBS_IN_A_TUFT} ribs").into());
    }
    if phase != "growing" {
        started = Instant::now();
        run(phase, &scene, renderer.as_mut())?;
    }
    println!("{} {}", started.elapsed().as_secs_f64() * 1e3, status("VmHWM") - resident);
    Ok(())
}

fn scene(text: &str) -> Result<Scene> {
    Ok(Scene::new(grow(&lifeform_formbuild::parse("scale", text)?, &GrowOptions::default())?))
}

fn run(phase: &str, scene: &Scene, renderer: Option<&mut Renderer>) -> Result<()> {
    let go_on = |_| ControlFlow::Continue(());
    match (phase, renderer) {
        ("growing", _) => {}
        ("packing", _) => _ = lifeform_packets::pack(scene, &Default::default())?,
        ("PS2 frame", _) => _ = lifeform_packets::draw(scene, &Default::default())?,
        ("wgpu frame", Some(renderer)) => _ = renderer.draw(scene, &Default::default())?,
        (_, Some(renderer)) => _ = renderer.paint(scene, &PaintOptions::default(), go_on)?,
        (extension, None) => {
            let (folder, mut options) = (tempfile::tempdir()?, ExportOptions::default());
            // Left to itself, an export gives a larger form less detail.
            options.detail = (extension != "pov").then(Detail::default);
            export(scene, &folder.path().join("form").with_extension(extension), &options, go_on)?;
        }
    }
    Ok(())
}

/// A figure of this process's memory in megabytes, where Linux can tell.
fn status(name: &str) -> f64 {
    let text = fs::read_to_string("/proc/self/status").unwrap_or_default();
    let line = text.lines().find(|line| line.starts_with(name));
    line.and_then(|line| line.split_whitespace().nth(1)?.parse().ok())
        .map_or(f64::NAN, |kib: f64| kib * 1024e-6)
}
