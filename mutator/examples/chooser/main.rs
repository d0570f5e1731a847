//! Breeds the Lobster towards five gallery forms, with steering and without, and prints how near
//! it gets. The one optional argument is the number of seeds.

mod trial;

use trial::{TARGETS, mean, mean_distances};

const GENERATIONS: usize = 20;

fn main() -> Result<(), std::num::ParseIntError> {
    let seeds = std::env::args().nth(1).map_or(Ok(20), |seeds| seeds.parse())?;
    println!("Mean of seeds 0 to {}; plain / steered.\n", seeds.max(1) - 1);
    println!("| Target | Start | Generation 5 | Generation {GENERATIONS} | Generations to the mark |");
    println!("|---|---|---|---|---|");
    let curves = TARGETS.map(|target| {
        let curves = [false, true].map(|steer| mean_distances(target, GENERATIONS, seeds.max(1), steer));
        print_row(target, &curves);
        curves
    });
    let overall =
        |way: usize| (0..=GENERATIONS).map(|g| mean(curves.iter().map(|pair| pair[way][g]))).collect();
    print_row("all five", &[overall(0), overall(1)]);
    Ok(())
}

/// The mark lies four fifths of the way from the start to where the plain chooser ends.
fn print_row(target: &str, [plain, steered]: &[Vec<f64>; 2]) {
    let mark = plain[0] + 0.8 * (plain[GENERATIONS] - plain[0]);
    let time = |curve: &[f64]| match curve.iter().position(|&distance| distance <= mark) {
        Some(generation) => generation.to_string(),
        None => "never".to_owned(),
    };
    let both = |generation: usize| format!("{:.3} / {:.3}", plain[generation], steered[generation]);
    let (early, late) = (both(5), both(GENERATIONS));
    println!("| {target} | {:.3} | {early} | {late} | {} / {} |", plain[0], time(plain), time(steered));
}
