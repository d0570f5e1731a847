//! Grows a genome's forms into a flat list of ribs.
//!
//! `count` finds what each form draws and how often, without placing anything. `layout` says
//! where one form puts its members, by the matrices of `transform`. `walk` multiplies those out.

mod count;
mod layout;
mod transform;
mod walk;

use lifeform_formbuild::{Diagnostics, Genome};

use crate::Form;
use count::Count;
use walk::Walk;

/// The limits on [`grow`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct GrowOptions {
    /// A genome with more ribs than this is refused. The default is ten million.
    pub max_ribs: u64,
}

impl Default for GrowOptions {
    fn default() -> Self {
        Self { max_ribs: 10_000_000 }
    }
}

/// Grows the genome's last definition.
///
/// # Errors
///
/// If it has more than [`GrowOptions::max_ribs`] ribs, or more than memory can hold, which is known
/// before any is built; or if a rib's matrix is not finite in single precision.
pub fn grow(genome: &Genome, options: &GrowOptions) -> Result<Form, Diagnostics> {
    let graph = genome.graph();
    let count = Count::new(graph);
    let total = count.ribs(graph.drawn);
    if total > options.max_ribs {
        let culprit = count.innermost_over(graph.drawn, options.max_ribs);
        let name = graph.parts[culprit].name;
        let (ribs, limit) = (spell(count.ribs(culprit)), spell(options.max_ribs));
        let cause = format!("{} has {ribs} ribs, and the limit is {limit}", genome.quote(name));
        return Err(genome.error(name, cause, "use smaller counts, or raise the limit with `--max-ribs`"));
    }

    let mut ribs = Vec::new();
    if !usize::try_from(total).is_ok_and(|total| ribs.try_reserve_exact(total).is_ok()) {
        let name = graph.parts[graph.drawn].name;
        let cause = format!("{} has {} ribs, which do not fit in memory", genome.quote(name), spell(total));
        return Err(genome.error(name, cause, "use smaller counts"));
    }
    let primitives = Walk::new(graph, &count).run(&mut ribs).map_err(|overflow| {
        let name = graph.parts[overflow.part].name;
        let cause = format!("{} places a rib whose matrix is not finite", genome.quote(name));
        let hint = "a size or distance passes 3e38; look for an extreme `grow`, `stack`, `start` or `build`";
        genome.error(name, cause, hint)
    })?;
    Ok(Form::new(ribs, primitives))
}

/// How many ribs [`grow`] would build, or `u64::MAX` if it is that many or more. The time this
/// takes depends on the length of the script alone.
pub fn count_ribs(genome: &Genome) -> u64 {
    Count::new(genome.graph()).ribs(genome.graph().drawn)
}

/// A count with its thousands marked.
fn spell(count: u64) -> String {
    match count {
        u64::MAX => "over 1e19".to_owned(),
        0..1000 => count.to_string(),
        _ => format!("{},{:03}", spell(count / 1000), count % 1000),
    }
}
