//! From a parsed program to paired microcode. `docs/vcl-scheduler.md` gives the method.

mod allocate;
mod build;
mod effects;
mod emit;
mod function;
mod hazards;
mod layout;
mod list;
mod listing;
mod liveness;
mod loops;
mod measure;
mod memory;
mod op;
mod order;
mod passes;
mod spell;
mod straight;

use lifeform_vu::CODE_PAIRS;

use crate::source::Source;
use crate::{CompileError, Diagnostic, LoopReport, Options};
use allocate::Allocation;
use emit::Emitter;
use function::{Function, Kind, Stop};
use listing::Item;
use loops::Outcome;
use passes::{prune::prune, simplify::simplify};

pub(crate) struct Output {
    pub(crate) vsm: String,
    pub(crate) pairs: usize,
    pub(crate) loops: Vec<LoopReport>,
    pub(crate) warnings: Vec<Diagnostic>,
}

pub(crate) fn compile(source: &Source, options: &Options) -> Result<Output, CompileError> {
    let mut function = build::build(source)?;
    let mut warnings = close_ends(&mut function)?;
    simplify(&mut function);
    let mut pruned = function.clone();
    prune(&mut pruned);
    warnings.extend(passes::unwritten::check(&pruned)?);
    let function = if options.prunes { pruned } else { function };

    let Finished { function, homes, items, outcomes } = fit(&function, options)?;
    let emitter = Emitter { source, options, registers: &function.registers, homes: &homes };
    let loops = measure::report_loops(&emitter, &items, &outcomes);
    Ok(Output { vsm: emitter.vsm(&items), pairs: listing::pair_count(&items), loops, warnings })
}

struct Finished {
    function: Function,
    homes: Allocation,
    items: Vec<Item>,
    outcomes: Vec<Outcome>,
}

/// How much larger loops may become.
#[derive(Clone, Copy)]
struct Growth {
    may_copy_loops: bool,
    rows: usize,
}

/// The fastest program that fits program memory and the registers.
fn fit(function: &Function, options: &Options) -> Result<Finished, CompileError> {
    let too_long = |pairs: String| {
        let place =
            function.in_order().flat_map(|(_, block)| block.ops()).next_back().map(|op| op.place.clone());
        place
            .unwrap_or_default()
            .diagnostic(format!("the program needs {pairs} pairs, and only {CODE_PAIRS} fit"))
    };
    if function.op_count() > 3 * CODE_PAIRS {
        return Err(too_long(format!("about {}", function.op_count() / 2)).into());
    }
    let size = |finished: &Finished| listing::pair_count(&finished.items);
    let attempt = |growth| finish(function.clone(), options, growth).ok().filter(|it| size(it) <= CODE_PAIRS);
    if let Some(finished) = attempt(Growth { may_copy_loops: true, rows: CODE_PAIRS }) {
        return Ok(finished);
    }
    let smallest = finish(function.clone(), options, Growth { may_copy_loops: false, rows: 0 })?;
    let room =
        CODE_PAIRS.checked_sub(size(&smallest)).ok_or_else(|| too_long(size(&smallest).to_string()))?;
    let mut shares = [room, room / 2, room / 8].into_iter().filter(|&rows| rows > 0);
    Ok(shares.find_map(|rows| attempt(Growth { may_copy_loops: false, rows })).unwrap_or(smallest))
}

fn finish(mut function: Function, options: &Options, growth: Growth) -> Result<Finished, CompileError> {
    let pipelines = options.pipelines && options.schedules;
    if pipelines && growth.may_copy_loops {
        passes::reshape::reshape_loops(&mut function);
    }
    if options.schedules && options.adjusts_offsets {
        passes::steps::merge_steps(&mut function);
    }
    let tidy = |function: &mut Function| {
        if options.prunes {
            prune(function);
        }
        simplify(function);
    };
    tidy(&mut function);
    passes::webs::split_names(&mut function);
    passes::webs::drop_binding_copies(&mut function);
    let outcomes = loops::pipeline_loops(&mut function, options, growth.rows);
    tidy(&mut function);
    layout::lay_out(&mut function);
    let homes = straight::schedule_blocks(&mut function, options)?;
    hazards::add_waits(&mut function, &homes);
    let items = listing::list(&function, options);
    Ok(Finished { function, homes, items, outcomes })
}

/// Stops any path that would run off the end of the program, or into the next one.
fn close_ends(function: &mut Function) -> Result<Vec<Diagnostic>, CompileError> {
    let entries: Vec<_> = function.entries.iter().map(|&(id, _)| id).collect();
    let mut warnings = Vec::new();
    let (mut waiting, mut seen) = (entries.clone(), vec![false; function.blocks.len()]);
    while let Some(id) = waiting.pop() {
        if std::mem::replace(&mut seen[id], true) {
            continue;
        }
        let block = &mut function.blocks[id];
        if let Some(jump) = block.branch().filter(|_| block.taken.is_empty()) {
            let error = jump.place.diagnostic("cannot tell where this jumps to");
            return Err(error.with_hint("list its targets, as in `jr link:first:second`").into());
        }
        let runs_off = block.next.is_none_or(|next| entries.contains(&next));
        if runs_off && block.taken.is_empty() && block.stop.is_none() && block.kind == Kind::Sequence {
            let place = block.ops().next_back().map_or(&block.place, |op| &op.place);
            warnings
                .push(place.diagnostic("the program runs on past here with no `--exit`, so one is added"));
            (block.next, block.stop) = (None, Some(Stop::Exit { outputs: Default::default(), text: None }));
        }
        waiting.extend(block.successors());
    }
    Ok(warnings)
}
