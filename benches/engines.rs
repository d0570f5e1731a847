//! The Lobster's whole PS2 frame on this computer, beside wgpu's, in turns.
//!
//! With `--first`, the first frame of a new process instead, in which nothing has been compiled for
//! this computer yet.

use std::env;
use std::error::Error;
use std::process::Command;
use std::sync::Arc;
use std::time::{Duration, Instant};

use lifeform_gpu::Renderer;
use lifeform_horn::{Form, GrowOptions, Scene, grow};
use lifeform_methods::{Look, Method};
use lifeform_packets::{DrawOptions, Engine};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

const LOBSTER: &str = include_str!("lobster.form");
const RUNS: usize = 21;
/// Each look and zoom that is timed.
const VIEWS: [(&str, f64); 4] = [("plain", 1.0), ("plain", 6.0), ("specular", 1.0), ("matcap", 1.0)];

fn main() -> Result<()> {
    let scene = Scene::new(grow(&lifeform_formbuild::parse("lobster", LOBSTER)?, &GrowOptions::default())?);
    let arguments: Vec<String> = env::args().skip(1).filter(|word| word != "--bench").collect();
    match arguments.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["--first"] => compare_first_frames(),
        ["--once", engine] => print_first_frames(&scene, engine.parse()?),
        _ => compare_with_wgpu(scene),
    }
}

fn compare_with_wgpu(mut scene: Scene) -> Result<()> {
    Engine::Jit.check()?;
    let mut renderer = Renderer::new()?;
    println!("wgpu is on {}.\n", renderer.adapter());
    println!(
        "| Look | Zoom | Packing | PS2, interpreter | PS2, JIT | wgpu | JIT ÷ wgpu | A console, modelled |"
    );
    println!("|---|--:|--:|--:|--:|--:|--:|--:|");
    for (name, zoom) in VIEWS {
        scene.camera.zoom = zoom;
        let look = Look::new(Method::built_in(name).ok_or("no such method")?);
        let [interpreter, jit] = [Engine::Interpreter, Engine::Jit].map(|engine| options(engine, &look));
        let mut wgpu = lifeform_gpu::DrawOptions::default();
        wgpu.look = look;
        let cycles = lifeform_packets::draw(&scene, &jit)?.report.cycles;
        let mut times = [(); 4].map(|()| Vec::new());
        for _ in 0..RUNS {
            times[0].push(time(|| lifeform_packets::pack(&scene, &jit))?);
            times[1].push(time(|| lifeform_packets::draw(&scene, &interpreter))?);
            times[2].push(time(|| lifeform_packets::draw(&scene, &jit))?);
            // A copy of the form is new to the renderer, so each run uploads its ribs.
            scene.form = Arc::new(Form::clone(&scene.form));
            times[3].push(renderer.draw(&scene, &wgpu)?.time);
        }
        let [packing, interpreter, jit, wgpu] = times.map(median_ms);
        let (ratio, console) = (jit / wgpu, cycles.0 as f64 / lifeform_packets::CLOCK_HZ * 1e3);
        println!(
            "| `{name}` | {zoom} | {packing:.2} ms | {interpreter:.1} ms | {jit:.1} ms | {wgpu:.1} ms \
             | {ratio:.2} | {console:.1} ms |"
        );
    }
    Ok(())
}

fn compare_first_frames() -> Result<()> {
    println!("| Engine | First frame | Second | Third | Fourth |\n|---|--:|--:|--:|--:|");
    for engine in Engine::NAMES {
        let mut times = [(); 4].map(|()| Vec::new());
        for _ in 0..RUNS {
            let output = Command::new(env::current_exe()?).args(["--once", engine]).output()?;
            if !output.status.success() {
                return Err(String::from_utf8(output.stderr)?.into());
            }
            for (times, seconds) in times.iter_mut().zip(String::from_utf8(output.stdout)?.lines()) {
                times.push(Duration::from_secs_f64(seconds.parse()?));
            }
        }
        println!("| `{engine}` | {} |", times.map(|times| format!("{:.1} ms", median_ms(times))).join(" | "));
    }
    Ok(())
}

fn print_first_frames(scene: &Scene, engine: Engine) -> Result<()> {
    let options = options(engine, &Look::default());
    // VCL's work is the same for either engine, and the command keeps it on disk.
    lifeform_packets::microprogram(&options)?;
    for _ in 0..4 {
        println!("{}", time(|| lifeform_packets::draw(scene, &options))?.as_secs_f64());
    }
    Ok(())
}

fn options(engine: Engine, look: &Look) -> DrawOptions {
    let mut options = DrawOptions::default();
    (options.engine, options.look) = (engine, look.clone());
    options
}

fn time<T, E: Error + 'static>(work: impl FnOnce() -> std::result::Result<T, E>) -> Result<Duration> {
    let started = Instant::now();
    work()?;
    Ok(started.elapsed())
}

fn median_ms(mut times: Vec<Duration>) -> f64 {
    times.sort();
    times[times.len() / 2].as_secs_f64() * 1e3
}
