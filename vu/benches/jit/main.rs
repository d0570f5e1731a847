//! Times a transform-and-light loop on the interpreter, on the JIT, and written by hand in SIMD.

#[cfg(target_arch = "x86_64")]
mod by_hand;

use std::error::Error;
use std::hint::black_box;
use std::time::Instant;

use lifeform_vu::{Cycles, DATA_QWORDS, Engine, PairAddress, Qword, Vu, assemble};

/// As in `transform.vsm`.
const VERTICES: usize = 150;

const CONSOLE_HZ: f64 = 294.912e6;
const RUNS_PER_SAMPLE: u32 = 200;
const SAMPLES: usize = 101;

type Contender<'a> = (&'static str, Box<dyn FnMut() + 'a>);

fn main() -> Result<(), Box<dyn Error>> {
    let mut interpreter = Vu::default();
    interpreter.load(assemble(include_str!("transform.vsm"))?.pairs());
    *interpreter.data_mut() = scene();
    let mut jit = interpreter.clone();
    jit.set_engine(Engine::Jit)?;
    jit.compile_at_once();
    let started = Instant::now();
    let cycles = run(&mut jit);
    let compiling = started.elapsed();
    assert_eq!((cycles, jit.compiled_cycles()), (run(&mut interpreter), cycles - Cycles(2)));
    assert!(jit.data() == interpreter.data() && jit.registers() == interpreter.registers());

    let mut contenders: Vec<Contender<'_>> = Vec::new();
    #[cfg(target_arch = "x86_64")]
    if is_x86_feature_detected!("avx") {
        let mut data = scene();
        by_hand::run(&mut data);
        assert!(data == *jit.data(), "the hand-written loop gives other results");
        contenders.push(("By hand, 128-bit SIMD", Box::new(move || by_hand::run(black_box(&mut data)))));
    }
    contenders.push(("JIT", Box::new(|| _ = black_box(run(&mut jit)))));
    contenders.push(("Interpreter", Box::new(|| _ = black_box(run(&mut interpreter)))));

    // They take turns, so that a change in the machine's speed touches all alike.
    let mut samples = vec![Vec::new(); contenders.len()];
    for _ in 0..SAMPLES {
        for ((_, contender), samples) in contenders.iter_mut().zip(&mut samples) {
            let started = Instant::now();
            (0..RUNS_PER_SAMPLE).for_each(|_| contender());
            samples.push(started.elapsed());
        }
    }
    let medians = samples.iter_mut().map(|samples| *samples.select_nth_unstable(SAMPLES / 2).1);
    let seconds: Vec<_> = medians.map(|median| median.as_secs_f64() / f64::from(RUNS_PER_SAMPLE)).collect();

    println!(
        "| 20-pair loop, {VERTICES} vertices | ns a vertex | Time against the first row | Speed against a real VU1 |"
    );
    println!("|---|--:|--:|--:|");
    for ((name, _), time) in contenders.iter().zip(&seconds) {
        let (each, speed) = (time * 1e9 / VERTICES as f64, cycles.0 as f64 / CONSOLE_HZ / time);
        println!("| {name} | {each:.2} | {:.2} | {speed:.2} |", time / seconds[0]);
    }
    println!("\nCompiling it took {:.1} ms.", compiling.as_secs_f64() * 1e3);
    Ok(())
}

fn run(vu: &mut Vu) -> Cycles {
    vu.start(PairAddress::new(0));
    vu.run(Cycles(u64::MAX)).expect("every pair is defined")
}

/// About half of its triangles have a vertex outside the view.
fn scene() -> [Qword; DATA_QWORDS] {
    let mut data = std::array::from_fn(|at| std::array::from_fn(|n| ((at * 4 + n) as f32).powi(2).sin()));
    data[3][3] = 2.5;
    (data[11], data[12]) = ([200.0, 150.0, 100.0, 128.0], [2048.0; 4]);
    data.map(|qword: [f32; 4]| qword.map(f32::to_bits))
}
