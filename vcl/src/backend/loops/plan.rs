//! Looks for a loop's shortest period, and for the least code at that period.

use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;

use super::body::Body;
use super::bound::Bound;
use super::copies::{Schedule, add_copies};
use super::distances::{Distances, Freedom, depths};
use super::expand::expand;
use super::graph::Graph;
use super::region::Region;
use super::search::Search;
use super::shape::Loop;
use super::{MOST_STAGES, hoist};
use crate::backend::allocate::allocate;
use crate::backend::function::Function;
use crate::backend::op::Role;
use crate::{LoopReport, Options};

/// Instances and drain, from the least code to the most.
const FREEDOMS: [(i32, i32); 7] = [(1, 0), (2, 0), (1, 1), (2, 1), (3, 0), (3, 3), (8, MOST_STAGES / 2)];
/// For each instruction, the steps that a first attempt may take.
const STEPS: usize = 10;
/// The instructions that are worth placing, over all attempts, merely to make a loop's code shorter.
const POLISH: usize = 600;

struct Choice {
    body: Body,
    graph: Graph,
    depths: Vec<i32>,
    bound: Bound,
}

struct Planner<'a> {
    function: &'a Function,
    shape: &'a Loop,
    options: &'a Options,
    largest: usize,
    rng: ChaCha8Rng,
    /// What most recently stood in the way of a shorter period.
    obstacle: &'static str,
}

struct Plan {
    function: Function,
    region: Region,
    hoisted: usize,
    freedom: Freedom,
}

/// Gives about how many rows the loop grew by, which is at most `room`; or why it is left as it is.
pub(super) fn pipeline(
    function: &mut Function,
    shape: &Loop,
    options: &Options,
    room: usize,
    report: &mut LoopReport,
) -> Result<usize, &'static str> {
    let overrun = shape.licence.map_or(0, |it| it.harmless_iterations.min(MOST_STAGES as u32) as i32);
    let (instances, drain) = FREEDOMS[FREEDOMS.len() - 1];
    let choice = |body: Body| {
        let graph = Graph::of(shape, &body, options.adjusts_offsets);
        let bound = Bound::of(&body, &graph, Freedom { instances, drain, overrun });
        Choice { depths: depths(&graph, body.ops.len()), body, graph, bound }
    };
    let choices: Vec<Choice> = hoist::bodies(shape, &function.registers).into_iter().map(choice).collect();
    let least = &choices.iter().min_by_key(|it| it.bound.cycles).unwrap_or(&choices[0]).bound;
    (report.bound, report.bound_by) = (least.cycles as u32, least.cause.clone());
    if room == 0 {
        return Err("program memory is full");
    }

    let plain_size = shape.ops.len() * 3 / 4;
    let rng = ChaCha8Rng::seed_from_u64(0);
    let mut planner =
        Planner { function, shape, options, largest: plain_size + room, rng, obstacle: "that gains nothing" };
    let (mut period, mut failures) = (least.cycles, 0);
    let plan = loop {
        // Without pipelining, a result can still be in flight as the next iteration starts.
        if period > shape.plain_cycles + 3 {
            return Err(planner.obstacle);
        }
        let rounds = ((options.effort.min(1000) as usize * 3) >> failures.min(3)).max(1);
        match planner.at_period(&choices, period, rounds, overrun) {
            Some(plan) => break plan,
            None => (period, failures) = (period + 1 + period * failures / 32, failures + 1),
        }
    };

    let guarded = shape.ops.iter().filter(|op| op.role == Role::Guarded).count();
    let notes = [
        (plan.hoisted > 0, format!("{} hoisted", plan.hoisted)),
        (shape.blocks.len() > 1, format!("if-converted, with {guarded} guarded")),
        (plan.freedom.overrun > 0, "it may store past its last iteration".to_owned()),
        (period > least.cycles, format!("above its bound, as {}", planner.obstacle)),
    ];
    report.notes.extend(notes.into_iter().filter_map(|(applies, note)| applies.then_some(note)));
    (report.cycles, report.stages, report.unrolled) =
        (period.into(), plan.region.stages as u32, plan.region.unrolled as u32);
    *function = plan.function;
    Ok(plan.region.size().saturating_sub(plain_size))
}

impl Planner<'_> {
    fn at_period(&mut self, choices: &[Choice], period: i32, rounds: usize, overrun: i32) -> Option<Plan> {
        let mut ways = Vec::new();
        for choice in choices.iter().filter(|choice| choice.bound.cycles <= period).take(2) {
            let count = choice.body.ops.len();
            let length = choice.depths.iter().max().unwrap_or(&0) + 2 * period;
            let feasible = |overrun: i32| -> Vec<_> {
                let freedoms =
                    FREEDOMS.iter().map(|&(instances, drain)| Freedom { instances, drain, overrun });
                freedoms
                    .filter_map(|it| Some((it, Distances::of(&choice.graph, count, period, it, length)?)))
                    .map(|(it, loose)| (it, [loose.with_tight_chains(&choice.graph), loose]))
                    .collect()
            };
            let strict = feasible(0);
            let licensed = if overrun > 0 && strict.is_empty() { feasible(overrun) } else { Vec::new() };
            ways.push((
                choice,
                Search::new(&choice.graph, &choice.depths, period),
                strict.into_iter().chain(licensed).collect::<Vec<_>>(),
            ));
        }
        let earlier_obstacle = std::mem::replace(&mut self.obstacle, "no schedule was found");

        let (mut best, mut placed): (Option<Plan>, usize) = (None, 0);
        'rounds: for round in 0..rounds {
            // More is hoisted only once less has been tried.
            for (choice, search, freedoms) in ways.iter().take(1 + round) {
                for (freedom, distances) in freedoms {
                    let count = choice.body.ops.len();
                    if best.as_ref().is_some_and(|best| best.region.unrolled == 1 && placed > POLISH) {
                        break 'rounds;
                    }
                    placed += count;
                    let distances = &distances[usize::from(round % 3 == 2)];
                    let Some(times) =
                        search.attempt(distances, count * STEPS * (2 + round) / 2 + 40, &mut self.rng)
                    else {
                        continue;
                    };
                    let schedule = Schedule { body: choice.body.clone(), times, period };
                    let to_beat = best.as_ref().map_or(usize::MAX, |best| best.region.size());
                    best = self.realise(&schedule, &choice.graph, *freedom, to_beat).or(best);
                }
            }
            if best
                .as_ref()
                .is_some_and(|best| (best.region.unrolled == 1 && round > 0) || placed > 2 * POLISH)
            {
                break;
            }
        }
        best.inspect(|_| self.obstacle = earlier_obstacle)
    }

    /// The schedule as code, if that is short enough and there are registers for it.
    fn realise(
        &mut self,
        schedule: &Schedule,
        graph: &Graph,
        freedom: Freedom,
        to_beat: usize,
    ) -> Option<Plan> {
        if !graph.allows(&schedule.times, schedule.period) {
            return None;
        }
        let needs_instances = !graph.instances(&schedule.times, schedule.period).is_empty();
        let copied =
            needs_instances.then(|| add_copies(self.shape, schedule, self.options.adjusts_offsets)).flatten();
        for (schedule, graph) in
            copied.iter().map(|(schedule, graph)| (schedule, graph)).chain([(schedule, graph)])
        {
            let region = expand(self.shape, schedule, graph);
            if region.size() >= to_beat || region.stages > MOST_STAGES {
                continue;
            } else if region.size() > self.largest {
                self.obstacle = "program memory is full";
                continue;
            }
            let mut function = self.function.clone();
            region.replace(self.shape, &mut function);
            if allocate(&function).is_ok() {
                return Some(Plan { function, region, hoisted: schedule.body.hoisted.len(), freedom });
            }
            self.obstacle = "registers are short";
        }
        None
    }
}
