//! Seeded random scripts, with every kind of form and of clause.

use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

// In these, `N` stands for a count, `U` for a share, `A` for an angle, `F` for an earlier form, `S`
// for a solid and `@` for the form itself.
const SOLIDS: &[&str] = &["sphere (U)", "torus (1, U)", "cube (1)", "cone (U, 2)", "cylinder (1, 1)"];
const SHAPES: &[&str] = &[
    "horn ribs (N) S stack (N)",
    "horn ribs (N) S F S curl (N, A, U)",
    "horn ribs (N) F stack (N) head (F) tail (F)",
    "horn ribs (N) F bare S stack (N) tail (S)",
    "group (F)",
    "group (F, S, bare, F)",
    "chain (F, F, F)",
    "branch (F, N, A, 137.5)",
    "radial (F, N)",
    "mirror (F)",
    "ribcage (F, chain (f0, f0), N)",
    "radial (f0, N) web (N, 0.1, U)",
    "branch (F, N, A, 137.5) web (2, 0.1)",
    "ribcage (f0, f0, N) web (1.5, 0.1)",
    "chain (F, branch (@ grow (U), 2.4, A, 137.5)) depth (4, 0.2)",
    "group (f0, mirror (@ grow (U))) web (1, 0.1) depth (3, 0.3)",
];
const CLAUSES: &[&str] = &[
    "bend (A)",
    "twist (A, U)",
    "grow (U)",
    "stretch (U, 1, 2)",
    "colour (U, U, U)",
    "gradient (colour (U, U, U), colour (U, U, U))",
    "palette (colour (U, 0, 0), colour (0, U, 0), colour (0, 0, U))",
    "jitter (U, N)",
    "mottle (U)",
    "metal (U)",
    "marble (U)",
];

pub(super) fn script(seed: u64) -> String {
    let mut random = ChaCha8Rng::seed_from_u64(seed);
    let mut text =
        expand("bare := horn stack (1);\nf0 := horn ribs (N) S stack (9) bend (A);\n", 0, &mut random);
    for number in 1..random.random_range(2..7) {
        let shape = SHAPES.choose(&mut random).unwrap();
        let mut clauses: Vec<_> = CLAUSES.iter().copied().filter(|_| random.random_bool(0.2)).collect();
        if random.random_bool(0.03) {
            clauses.push("swell (1e44)");
        }
        text += &expand(&format!("@ := {shape} {};\n", clauses.join(" ")), number, &mut random);
    }
    text
}

fn expand(pattern: &str, number: usize, random: &mut ChaCha8Rng) -> String {
    let expanded = |letter: char| match letter {
        'N' => (f64::from(random.random_range(2..16)) / 2.0).to_string(),
        'U' => format!("{:.2}", random.random_range(0.2..0.95)),
        'A' => random.random_range(1..360).to_string(),
        'F' => format!("f{}", number - 1 - random.random_range(0..number) / 2),
        'S' => expand(SOLIDS.choose(random).unwrap(), number, random),
        '@' => format!("f{number}"),
        _ => letter.to_string(),
    };
    pattern.chars().map(expanded).collect()
}
