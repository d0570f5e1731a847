//! Times the interpreter on a transform-and-light loop, and compares it with a console's VU1.

use std::error::Error;
use std::hint::black_box;
use std::time::Instant;

use lifeform_vu::{PairAddress, Step, Vu, assemble};

const CONSOLE_HZ: f64 = 294.912e6;
/// About one frame of a large creature.
const RUNS_PER_SAMPLE: usize = 1600;
const SAMPLES: usize = 31;

fn main() -> Result<(), Box<dyn Error>> {
    let mut vu = Vu::default();
    vu.load(assemble(include_str!("light.vsm"))?.pairs());
    for (n, word) in vu.data_mut().as_flattened_mut().iter_mut().enumerate() {
        *word = (n as f32).sin().to_bits();
    }

    let mut rates = Vec::new();
    let (mut pairs, mut stalls) = (0, 0);
    for _ in 0..SAMPLES {
        (pairs, stalls) = (0, 0);
        let started = Instant::now();
        for _ in 0..RUNS_PER_SAMPLE {
            vu.start(PairAddress::new(0));
            loop {
                match vu.step()? {
                    Step::Issued { .. } => pairs += 1,
                    Step::Idle => break,
                    _ => stalls += 1,
                }
            }
        }
        black_box(vu.data());
        rates.push(f64::from(pairs) / started.elapsed().as_secs_f64());
    }
    rates.sort_by(f64::total_cmp);

    println!("{SAMPLES} samples of {pairs} pairs and {stalls} stalls");
    for (name, rate) in [("median", rates[SAMPLES / 2]), ("best", rates[SAMPLES - 1])] {
        println!(
            "{name}: {:.1} million pairs a second, {:.2} times a console",
            rate / 1e6,
            rate / CONSOLE_HZ
        );
    }
    Ok(())
}
