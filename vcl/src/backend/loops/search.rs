//! Finds a time for each instruction of a loop.
//!
//! Each is put as near as it can be to those that it shares values with. Where that place is
//! taken, it weighs a worse place against evicting the holders, who then try again. An instruction
//! grows heavier each time that it is evicted, which ends any quarrel.

use rand::RngExt;
use rand_chacha::ChaCha8Rng;

use super::distances::Distances;
use super::graph::{Claim, Edge, Graph, Reason};

/// What evicting an instruction of weight 1 costs, against the cost of a cycle's distance.
const EVICTION: i64 = 16;
/// How far an instruction may push its neighbours in one step, in a gentle attempt.
const GENTLE_PUSH: i32 = 6;

pub(super) struct Search<'a> {
    period: i32,
    depths: &'a [i32],
    claims: Vec<(usize, &'a Claim)>,
    claims_of: Vec<Vec<usize>>,
    /// The edges that bring values to each instruction, and those that take its results.
    inputs: Vec<Vec<Edge>>,
    outputs: Vec<Vec<Edge>>,
    resources: usize,
}

struct Attempt<'a> {
    search: &'a Search<'a>,
    distances: &'a Distances,
    /// For each instruction, those that move with it, and how much later they are.
    bundles: &'a [Vec<(usize, i32)>],
    rng: &'a mut ChaCha8Rng,
    times: Vec<Option<i32>>,
    last_times: Vec<Option<i32>>,
    weights: Vec<i64>,
    /// The claim that holds each resource in each cycle of the period.
    holders: Vec<Option<usize>>,
    /// The first and last cycle that each claim holds.
    held: Vec<Option<(i32, i32)>>,
    /// The cost of each cycle away from where an instruction would be best.
    stretch: i64,
    /// A long push can line up the divider or the EFU, and a short one keeps values short-lived.
    push: i32,
}

impl<'a> Search<'a> {
    pub(super) fn new(graph: &'a Graph, depths: &'a [i32], period: i32) -> Self {
        let by_resource = graph.resources.iter().enumerate();
        let claims: Vec<_> =
            by_resource.flat_map(|(resource, all)| all.iter().map(move |it| (resource, it))).collect();
        let mut claims_of = vec![Vec::new(); depths.len()];
        for (index, (_, claim)) in claims.iter().enumerate() {
            claim.iter().for_each(|&(op, _)| claims_of[op].push(index));
        }
        claims_of.iter_mut().for_each(Vec::dedup);
        let (mut inputs, mut outputs) = (vec![Vec::new(); depths.len()], vec![Vec::new(); depths.len()]);
        for edge in graph.edges.iter().filter(|it| matches!(it.reason, Reason::Flow(_)) && it.from != it.to) {
            inputs[edge.to].push(*edge);
            outputs[edge.from].push(*edge);
        }
        Self { period, depths, claims, claims_of, inputs, outputs, resources: graph.resources.len() }
    }

    /// The branch issues at time 0.
    pub(super) fn attempt(
        &self,
        distances: &Distances,
        steps: usize,
        rng: &mut ChaCha8Rng,
    ) -> Option<Vec<i32>> {
        let (count, order) = (self.depths.len(), self.order(rng));
        let bundles: Vec<_> = (0..count).map(|op| distances.bundle(op)).collect();
        let mut attempt = Attempt {
            bundles: &bundles,
            search: self,
            distances,
            push: if rng.random_bool(0.3) { GENTLE_PUSH } else { self.period.max(GENTLE_PUSH) },
            stretch: rng.random_range(1..=4),
            rng,
            times: vec![None; count],
            last_times: vec![None; count],
            weights: vec![1; count],
            holders: vec![None; self.resources * self.period as usize],
            held: vec![None; self.claims.len()],
        };
        for _ in 0..steps {
            let Some(&op) = order.iter().find(|&&op| attempt.times[op].is_none()) else { break };
            let time = attempt.best_time(op);
            bundles[op].iter().for_each(|&(member, later)| attempt.place(member, time + later));
        }
        attempt.times.into_iter().collect()
    }

    /// Sweeps up from a last result to all that it needs, then down to what else those feed, so
    /// that most instructions meet neighbours on one side only.
    fn order(&self, rng: &mut ChaCha8Rng) -> Vec<usize> {
        let count = self.depths.len();
        let (noise, goes_by_depth) = (rng.random_range(1..=4), rng.random_bool(0.5));
        let keys: Vec<i32> = self.depths.iter().map(|depth| depth + rng.random_range(0..noise)).collect();
        let (mut order, mut is_listed) = (vec![count - 1], vec![false; count]);
        is_listed[count - 1] = true;
        loop {
            let unlisted = || (0..count).filter(|&op| !is_listed[op]);
            let fed = unlisted().filter(|&op| self.inputs[op].iter().any(|it| is_listed[it.from]));
            let seed = fed.min_by_key(|&op| keys[op]).or_else(|| unlisted().max_by_key(|&op| keys[op]));
            let Some(seed) = seed else { return order };
            let (start, mut waiting) = (order.len(), vec![seed]);
            while let Some(op) = waiting.pop() {
                if !std::mem::replace(&mut is_listed[op], true) {
                    order.push(op);
                    let from = waiting.len();
                    waiting.extend(self.inputs[op].iter().filter(|it| it.distance == 0).map(|it| it.from));
                    waiting[from..].sort_by_key(|&op| keys[op]);
                }
            }
            if goes_by_depth {
                order[start..].sort_by_key(|&op| -keys[op]);
            }
        }
    }
}

impl Attempt<'_> {
    fn best_time(&mut self, op: usize) -> i32 {
        let (period, branch) = (self.search.period, self.times.len() - 1);
        let allowed = self.distances.least(branch, op)..=-self.distances.least(op, branch);
        let placed = self.times.iter().enumerate().filter_map(|(other, time)| Some((other, (*time)?)));
        let mut limits: Vec<(i32, i32, i64)> = placed
            .map(|(it, time)| {
                (time + self.distances.least(it, op), time - self.distances.least(op, it), self.weights[it])
            })
            .collect();
        let early = limits.iter().map(|it| it.0).fold(*allowed.start(), i32::max);
        let late = limits.iter().map(|it| it.1).fold(*allowed.end(), i32::min);
        limits.retain(|&(from, to, _)| from > early - self.push || to < late + self.push);
        let target = self.target(op, early, late).min(late).max(early);

        let mut best = (i64::MAX, target);
        for step in 0..2 * (period + self.push) {
            let time = target + if step % 2 == 0 { step / 2 } else { -(step + 1) / 2 };
            let mut cost = self.stretch * i64::from((time - target).abs());
            if cost >= best.0 {
                break;
            } else if !allowed.contains(&time) || !(early - self.push..=late + self.push).contains(&time) {
                continue;
            }
            let mut evicted: i64 = self.bundles[op]
                .iter()
                .map(|&(member, later)| self.rivals_weight(member, time + later))
                .sum();
            if !(early..=late).contains(&time) {
                evicted +=
                    limits.iter().filter(|it| !(it.0..=it.1).contains(&time)).map(|it| it.2).sum::<i64>();
            }
            if evicted > 0 {
                let is_repeat = self.last_times[op] == Some(time);
                cost += EVICTION * evicted * (1 + i64::from(is_repeat)) + self.rng.random_range(0..EVICTION);
            }
            best = best.min((cost, time));
        }
        best.1
    }

    /// Where its values would be held for the least time.
    fn target(&mut self, op: usize, early: i32, late: i32) -> i32 {
        let (search, period) = (self.search, self.search.period);
        let gap = |edge: &Edge| edge.latency - edge.distance * period;
        let members = || self.bundles[op].iter().copied();
        let inputs =
            members().flat_map(|(member, later)| search.inputs[member].iter().map(move |it| (it, later)));
        let outputs =
            members().flat_map(|(member, later)| search.outputs[member].iter().map(move |it| (it, later)));
        let after: Vec<i32> =
            inputs.filter_map(|(it, later)| Some(self.times[it.from]? + gap(it) - later)).collect();
        let before = outputs.filter_map(|(it, later)| Some(self.times[it.to]? - gap(it) - later)).min();
        match (after.iter().max(), before) {
            (Some(&after), None) => after,
            (Some(&time), Some(_)) if after.len() > 1 => time,
            (Some(&after), Some(before)) if after < before => self.rng.random_range(after..=before),
            (_, Some(before)) => before,
            (None, None) => self.last_times[op].unwrap_or_else(|| {
                let end = late.min((early + period).max(1));
                end - self.rng.random_range(0..period).min(self.rng.random_range(0..period))
            }),
        }
    }

    fn rivals_weight(&self, op: usize, time: i32) -> i64 {
        let weight_of = |claim: usize| -> i64 {
            let members = self.search.claims[claim].1.iter().map(|&(member, _)| member);
            members.filter(|&member| self.times[member].is_some()).map(|member| self.weights[member]).sum()
        };
        let mut weight = 0;
        for &claim in &self.search.claims_of[op] {
            let mut last = None;
            for cell in self.cells(claim, self.span_with(claim, op, time)) {
                if let Some(rival) = self.holders[cell].filter(|&it| it != claim && Some(it) != last) {
                    last = Some(rival);
                    weight += weight_of(rival);
                }
            }
        }
        weight
    }

    fn place(&mut self, op: usize, time: i32) {
        let search = self.search;
        for other in 0..self.times.len() {
            let fits = |at: i32| {
                time - at >= self.distances.least(other, op) && at - time >= self.distances.least(op, other)
            };
            if self.times[other].is_some_and(|at| !fits(at)) {
                self.evict(other);
            }
        }
        (self.times[op], self.last_times[op]) = (Some(time), Some(time));
        for &claim in &search.claims_of[op] {
            while self.times[op].is_some() {
                let mut cells = self.cells(claim, self.span_with(claim, op, time));
                let Some(rival) = cells.find_map(|cell| self.holders[cell].filter(|&it| it != claim)) else {
                    break;
                };
                let members = [rival, claim].into_iter().flat_map(|it| search.claims[it].1.iter().rev());
                let victim =
                    members.map(|it| it.0).find(|&member| member != op && self.times[member].is_some());
                match victim {
                    Some(victim) => self.evict(victim),
                    None => return self.evict(op),
                }
            }
            self.update(claim);
        }
    }

    fn evict(&mut self, op: usize) {
        for &(member, _) in &self.bundles[op] {
            self.times[member] = None;
            self.weights[member] += 1;
            self.search.claims_of[member].iter().for_each(|&claim| self.update(claim));
        }
    }

    /// Makes a claim hold what its placed points need, as far as that is free.
    fn update(&mut self, claim: usize) {
        for cell in self.cells(claim, self.held[claim]) {
            self.holders[cell].take_if(|holder| *holder == claim);
        }
        let points =
            self.search.claims[claim].1.iter().filter_map(|&(op, after)| Some(self.times[op]? + after));
        self.held[claim] = span(points);
        for cell in self.cells(claim, self.held[claim]) {
            self.holders[cell].get_or_insert(claim);
        }
    }

    fn span_with(&self, claim: usize, op: usize, time: i32) -> Option<(i32, i32)> {
        let time_of = |member: usize| if member == op { Some(time) } else { self.times[member] };
        span(self.search.claims[claim].1.iter().filter_map(|&(member, after)| Some(time_of(member)? + after)))
    }

    fn cells(&self, claim: usize, span: Option<(i32, i32)>) -> impl Iterator<Item = usize> + use<> {
        let period = self.search.period;
        let start = self.search.claims[claim].0 * period as usize;
        let (first, length) =
            span.map_or((0, 0), |(from, to)| (from.rem_euclid(period), (to - from + 1).min(period)));
        (first..first + length)
            .map(move |cycle| start + (if cycle < period { cycle } else { cycle - period }) as usize)
    }
}

fn span(points: impl Iterator<Item = i32>) -> Option<(i32, i32)> {
    points.map(|point| (point, point)).reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)))
}
