//! Writes a schedule out as a prologue, a kernel and epilogues.
//!
//! A *pass* is one period's rows. Pass `n` ends with the branch of iteration `n` and its delay slot.
//! An instruction of stage `s` works there for iteration `n - s`. So negative stages run ahead, for
//! iterations that may never be, and positive ones are left for an epilogue to finish.

use std::collections::BTreeMap;

use lifeform_vu::isa::Slot;

use super::copies::Schedule;
use super::graph::{BRANCH_ROWS, Graph};
use super::region::{Epilogue, Piece, Region};
use super::shape::Loop;
use crate::backend::function::Row;
use crate::backend::listing::SKIP_ROWS;
use crate::backend::op::{Op, Role};
use crate::register::{Lanes, Register, Registers};

struct Expander<'a> {
    shape: &'a Loop,
    graph: &'a Graph,
    ops: &'a [Op],
    period: i32,
    /// Each instruction's stage and row.
    places: Vec<(i32, i32)>,
    /// The last of each is the name itself, which holds what came before the loop.
    instances: BTreeMap<Register, Vec<Register>>,
    /// For each reader of Q, P or flags, the writers in flight as it issues, and for how many rows.
    in_flight: Vec<Vec<(usize, i32)>>,
}

/// Rows in the making.
#[derive(Default)]
struct Run {
    rows: Vec<Row>,
    /// The first and last of the rows between which nothing may move or stall, counted from the run's start.
    fragile: Option<(i32, i32)>,
}

pub(super) fn expand(shape: &Loop, schedule: &Schedule, graph: &Graph) -> Region {
    let Schedule { body, times, period } = schedule;
    let counts = graph.instances(times, *period);
    let unrolled = counts.values().copied().max().unwrap_or(1);
    let mut registers = body.registers.clone();
    let instances = counts.iter().map(|(&name, &count)| {
        let count = (count..).find(|count| unrolled % count == 0).unwrap_or(unrolled);
        (name, (1..count).map(|_| registers.add_like(name)).chain([name]).collect())
    });
    let from_top = times.iter().map(|time| time + period - BRANCH_ROWS);
    let expander = Expander {
        shape,
        graph,
        ops: &body.ops,
        period: *period,
        places: from_top.map(|time| (time.div_euclid(*period), time.rem_euclid(*period))).collect(),
        instances: instances.collect(),
        in_flight: in_flight(schedule),
    };
    expander.region(body.hoisted.clone(), unrolled, registers)
}

fn in_flight(Schedule { body, times, period }: &Schedule) -> Vec<Vec<(usize, i32)>> {
    let mut found = vec![Vec::new(); body.ops.len()];
    for (reader, op) in body.ops.iter().enumerate() {
        for register in op.delayed_reads() {
            let writers = body
                .ops
                .iter()
                .enumerate()
                .filter(|(_, it)| it.writes().iter().any(|it| it.register == register));
            for (writer, op) in writers {
                let rows = (1..op.landing(register))
                    .filter(|rows| (times[reader] - times[writer] - rows) % period == 0);
                found[reader].extend(rows.map(|rows| (writer, rows)));
            }
        }
    }
    found
}

impl Expander<'_> {
    fn region(&self, mut head: Vec<Op>, unrolled: i32, registers: Registers) -> Region {
        let stages = self.places.iter().map(|&(stage, _)| stage);
        let (first, drain) = (stages.clone().min().unwrap_or(0), stages.max().unwrap_or(0));
        let least_count = self.shape.licence.map_or(1, |it| it.least_count.min(i32::MAX as u32) as i32);
        let period = self.period as usize;

        let (mut run, mut exits, mut epilogues) = (Run::default(), Vec::new(), Vec::<Epilogue>::new());
        for pass in first..drain + unrolled {
            let can_leave = pass >= drain.min(least_count - 1);
            self.add_pass(&mut run, pass, None, can_leave);
            if can_leave {
                // Passes that have as much under way, in the same instances, finish alike.
                let kind =
                    ((pass + 1).min(drain), if drain == 0 && !self.restores() { 0 } else { pass % unrolled });
                let known = epilogues.iter().position(|epilogue| epilogue.kind == kind);
                exits.push((run.rows.len(), known.unwrap_or(epilogues.len())));
                let epilogue = self.epilogue(pass, drain, kind, &registers);
                match known {
                    Some(known) => epilogues[known] = epilogue,
                    None => epilogues.push(epilogue),
                }
            }
        }

        let kernel_start = (drain - first) as usize * period;
        let first_branch = exits[0].0 - BRANCH_ROWS as usize;
        let fragile = run.fragile.map_or(usize::MAX, |(from, _)| from.max(0) as usize);
        let exact_start = kernel_start.min(first_branch).min(fragile);
        head.extend(self.copy_constant_fields(&registers));
        head.extend(sequence(&run.rows[..exact_start]));
        let mut ends: Vec<(usize, Option<usize>)> =
            exits.into_iter().map(|(end, exit)| (end, Some(exit))).collect();
        if kernel_start > exact_start && ends.iter().all(|&(end, _)| end != kernel_start) {
            ends.push((kernel_start, None));
            ends.sort_unstable();
        }
        let starts = [exact_start].into_iter().chain(ends.iter().map(|&(end, _)| end));
        let pieces: Vec<Piece> = starts
            .zip(&ends)
            .map(|(start, &(end, exit))| Piece { rows: run.rows[start..end].to_vec(), exit })
            .collect();
        Region { head, pieces, unrolled: unrolled as usize, stages: drain - first + 1, epilogues, registers }
    }

    fn epilogue(&self, last: i32, drain: i32, kind: (i32, i32), registers: &Registers) -> Epilogue {
        let mut run = Run::default();
        (last + 1..=last + drain).for_each(|pass| self.add_pass(&mut run, pass, Some(last), false));
        let exact_end = run.fragile.map_or(0, |(_, to)| to as usize + 1);
        let mut tail = sequence(&run.rows[exact_end..]);
        run.rows.truncate(exact_end);
        for &name in self.instances.keys() {
            let (holder, lanes) =
                (self.instance(name, last), self.shape.live_out.lanes(name) & self.written_lanes(name));
            if holder != name && lanes != 0 {
                tail.push(Op::copy(registers.class(name), name, holder, lanes, &self.ops[0].place));
            }
        }
        Epilogue { kind, rows: run.rows, tail }
    }

    /// `last` is the last iteration, once that is known.
    fn add_pass(&self, run: &mut Run, pass: i32, last: Option<i32>, has_branch: bool) {
        let start = run.rows.len();
        run.rows.resize(start + self.period as usize, Row::new());
        let is_in_loop = |pass: i32| last.is_none_or(|last| pass <= last);
        let is_not_cut = |op: usize, pass: i32| is_in_loop(pass) || is_in_loop(pass - self.places[op].0);
        for (index, &(stage, row)) in self.places.iter().enumerate() {
            if pass < stage || !is_not_cut(index, pass) || (self.ops[index].is_branch() && !has_branch) {
                continue;
            }
            let at = start as i32 + row;
            for &(writer, rows) in &self.in_flight[index] {
                if is_not_cut(writer, pass + (row - rows).div_euclid(self.period)) {
                    run.protect(at - rows, at);
                }
            }
            if self.ops[index].role == Role::Skip {
                run.protect(at, at + SKIP_ROWS as i32 - 1);
            }
            run.rows[at as usize].push(self.op(index, pass, last));
        }
        for at in start..run.rows.len() {
            if let [a, b] = &run.rows[at][..]
                && overwrites(a, b)
                && overwrites(b, a)
            {
                run.protect(at as i32, at as i32);
            }
        }
    }

    fn op(&self, index: usize, pass: i32, last: Option<i32>) -> Op {
        let (stage, row) = self.places[index];
        let mut op = self.ops[index].clone();
        for slot in [Slot::T, Slot::S, Slot::D] {
            let is_carried = self.graph.carried.contains(&(index, slot as usize));
            op.rename(slot, self.instance(op.register(slot), pass - stage - i32::from(is_carried)));
        }
        if let Some(pointer) =
            op.offset_pointer().map(|slot| op.register(slot)).filter(|it| self.graph.pointers.contains(it))
        {
            for (other, step) in self.ops.iter().enumerate() {
                let Some((_, amount)) = step.step().filter(|it| it.0 == pointer) else { continue };
                let (step_stage, step_row) = self.places[other];
                let due = pass - stage + i32::from(other < index);
                let started = pass - step_stage + i32::from(step_row < row);
                let done = last.map_or(started, |last| started.min(last + 1 - step_stage.min(0))).max(0);
                op.adjust_offset((due - done) * amount);
            }
        }
        op.is_overtaken = self.in_flight.iter().flatten().any(|&(writer, _)| writer == index);
        op.region = None;
        op
    }

    fn instance(&self, name: Register, iteration: i32) -> Register {
        self.instances.get(&name).map_or(name, |all| all[iteration.rem_euclid(all.len() as i32) as usize])
    }

    /// Whether a result of the loop can end up in another instance than its name.
    fn restores(&self) -> bool {
        self.instances.keys().any(|&name| self.shape.live_out.lanes(name) & self.written_lanes(name) != 0)
    }

    fn written_lanes(&self, name: Register) -> Lanes {
        self.ops
            .iter()
            .flat_map(Op::writes)
            .filter(|it| it.register == name)
            .fold(0, |lanes, it| lanes | it.lanes)
    }

    /// Every instance needs the fields that the loop reads but never writes.
    fn copy_constant_fields(&self, registers: &Registers) -> Vec<Op> {
        let mut copies = Vec::new();
        for (&name, instances) in &self.instances {
            let reads = self.ops.iter().flat_map(Op::reads).filter(|read| read.register == name);
            let lanes = reads.fold(0, |lanes, read| lanes | read.lanes) & !self.written_lanes(name);
            let others = instances.iter().filter(|&&instance| instance != name && lanes != 0);
            copies.extend(
                others.map(|&it| Op::copy(registers.class(name), it, name, lanes, &self.ops[0].place)),
            );
        }
        copies
    }
}

impl Run {
    fn protect(&mut self, from: i32, to: i32) {
        self.fragile = Some(self.fragile.map_or((from, to), |known| (known.0.min(from), known.1.max(to))));
    }
}

/// Rows that are not fragile, as sequential code.
fn sequence(rows: &[Row]) -> Vec<Op> {
    let in_order = |row: &Row| match &row[..] {
        [a, b] if overwrites(a, b) => vec![b.clone(), a.clone()],
        ops => ops.to_vec(),
    };
    rows.iter().flat_map(in_order).map(|op| Op { is_overtaken: false, ..op }).collect()
}

fn overwrites(writer: &Op, reader: &Op) -> bool {
    writer.writes().iter().any(|write| reader.reads().iter().any(|read| read.meets(write)))
}
