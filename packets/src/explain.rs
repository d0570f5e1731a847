//! What the packet compiler made of a frame.

use std::fmt;

use lifeform_horn::Scene;
use thousands::Separable;

use crate::chain::{FULL_CHAIN_BYTES, Passes, Written, write_frame};
use crate::layout::Layout;
use crate::microprogram::Microprogram;
use crate::{DrawError, DrawOptions};

const PASSES: [(Passes, &str); 6] = [
    (Passes::None, "everything for every rib"),
    (Passes::DropRepeats, "drop repeated uploads"),
    (Passes::Order, "order by primitive"),
    (Passes::Merge, "merge and share transfers"),
    (Passes::Pack, "pack without unused w"),
    (Passes::Flushes, "flush only where needed"),
];

/// It displays as the memory map, and a table of what each pass saved.
#[derive(Clone, Debug)]
pub struct Explanation {
    layout: Layout,
    pairs: usize,
    /// UNPACKs, bytes sent, bytes of chain and flushes, after each pass.
    counts: Vec<[u64; 4]>,
}

/// Packs a frame once for each of the compiler's passes.
pub fn explain(scene: &Scene, options: &DrawOptions) -> Result<Explanation, DrawError> {
    let program = Microprogram::of(options)?;
    let count = |&(passes, _): &(Passes, &str)| {
        let Written { unpacks, sent_bytes, chain_bytes, flushes, .. } =
            write_frame(scene, options, &program, passes, FULL_CHAIN_BYTES, |_| Ok(()))?;
        Ok([unpacks, sent_bytes, chain_bytes, flushes])
    };
    let counts = PASSES.iter().map(count).collect::<Result<_, DrawError>>()?;
    Ok(Explanation { layout: program.layout.clone(), pairs: program.code.pairs().len(), counts })
}

impl fmt::Display for Explanation {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { layout, pairs, counts } = self;
        writeln!(out, "`{}` on `{}`: {pairs} pairs of microcode\n", layout.program, layout.dataflow)?;
        writeln!(out, "Memory map, in quadwords\n{layout}")?;
        let mut row =
            |name: &str, [a, b, c, d]: [String; 4]| writeln!(out, "{name:<28}{a:>10}{b:>16}{c:>16}{d:>10}");
        row("Pass", ["UNPACKs", "bytes unpacked", "bytes of chain", "flushes"].map(str::to_owned))?;
        row(&format!("  {}", PASSES[0].1), counts[0].map(|count| count.separate_with_commas()))?;
        for ((_, name), two) in PASSES[1..].iter().zip(counts.windows(2)) {
            let change = |column: usize| match two[1][column] as i64 - two[0][column] as i64 {
                0 => String::new(),
                change => format!("{change:+}").separate_with_commas(),
            };
            row(&format!("  {name}"), std::array::from_fn(change))?;
        }
        row("  the frame", counts[counts.len() - 1].map(|count| count.separate_with_commas()))
    }
}
