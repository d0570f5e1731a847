//! Runs each program to its end in one go, and keeps count of which kicks are known to be over.

use lifeform_ps2::{GifRole, Limits, MemoryAddress};
use lifeform_vu::{CODE_PAIRS, Issue, PairAddress, Qword, QwordAddress, Step, Vu};

use super::Finding;
use super::drawing::Drawing;
use super::fault::{Fault, Log};
use super::flow::Flow;
use super::memory::Memory;
use super::packet::{self, Sender};
use super::party::{Code, Kick, Site, Start, Wait};
use super::registers::{Issuing, Registers};

/// Every result lands between programs. No latency is longer than this.
const SETTLING_CLOCKS: u64 = u8::MAX as u64;

#[derive(Default)]
pub(super) struct Replay {
    /// The console's.
    pub(super) limits: Limits,
    vu: Vu,
    flows: Vec<Flow>,
    now: u64,
    registers: Registers,
    memory: Memory,
    drawing: Drawing,
    log: Log,
    kicks: Kicks,
    /// The program that VIF1 has started and not yet waited for.
    started: Option<Start>,
    /// The first DIRECT since then whose order against a kick matters.
    overlapping_direct: Option<Code>,
    has_given_up: bool,
}

/// Kicks end in order, so a count says which are over.
#[derive(Default)]
struct Kicks {
    issued: u64,
    /// Those issued before the current program.
    earlier: u64,
    over_for_vu: u64,
    over_for_vif: u64,
}

impl Replay {
    pub(super) fn copy_vu(&mut self, vu: &Vu) {
        self.vu = vu.clone();
        self.flows = vec![Flow::decode(0); CODE_PAIRS];
        self.copy_microcode(vu);
    }

    pub(super) fn copy_microcode(&mut self, vu: &Vu) {
        for (at, flow) in (0..).map(PairAddress::new).zip(&mut self.flows) {
            if flow.pair != vu.pair(at) {
                *flow = Flow::decode(vu.pair(at));
                self.vu.write_pair(at, flow.pair);
            }
        }
    }

    pub(super) fn start(&mut self, start: Start, (top, itop): (u16, u16)) {
        self.vu.set_top(top, itop);
        self.started = Some(start);
    }

    pub(super) fn unpack(
        &mut self,
        code: Code,
        at: QwordAddress,
        value: Qword,
        written: u8,
        indeterminate: u8,
    ) {
        self.memory.unpack(code, at, value, written, indeterminate);
    }

    pub(super) fn direct(&mut self, code: Code, at: MemoryAddress, qword: Qword, role: GifRole) {
        if self.started.is_some() && packet::affects_drawing(role) {
            self.overlapping_direct.get_or_insert(code);
        }
        packet::send_direct(&mut self.drawing, &mut self.log, code, at, qword, role);
    }

    /// Judges the started program against all that VIF1 has done since, and then passes the wait.
    pub(super) fn wait(&mut self, wait: Wait) {
        if self.has_given_up {
            return;
        }
        if let Some(start) = self.started.take()
            && !self.run(start)
        {
            self.has_given_up = true;
            self.log.report(&Fault::Unchecked(start));
        }
        self.overlapping_direct = None;
        self.memory.land(&mut self.vu, self.kicks.over_for_vif, &mut self.log);
        if wait == Wait::ProgramAndKicks {
            self.kicks.over_for_vu = self.kicks.issued;
        }
        self.kicks.over_for_vif = self.kicks.over_for_vu;
        self.log.next_occasion();
    }

    pub(super) fn into_findings(self) -> Vec<Finding> {
        self.log.into_findings()
    }

    /// Says whether the program ended.
    fn run(&mut self, start: Start) -> bool {
        if start.code.resumes() {
            self.vu.resume();
        } else {
            self.vu.start(start.entry);
        }
        self.now += SETTLING_CLOCKS;
        self.kicks.earlier = self.kicks.issued;
        let limit = self.now.saturating_add(self.limits.program_cycles.0);
        let mut previous: Option<Site> = None;
        let mut kick = None;
        while self.vu.is_running() {
            let issue = self.vu.next_issue();
            let lower = &self.flows[issue.at.index()].lower;
            let values = if self.registers.needs_values(lower) {
                let integers = self.vu.registers().vi;
                lower.integers.map(|register| integers[usize::from(register)])
            } else {
                [0; 2]
            };
            match self.vu.step() {
                Ok(_) if self.now > limit => return false,
                Err(_) => return false,
                Ok(Step::Issued { .. }) => {
                    let site = Site { at: issue.at, pair: issue.pair, start };
                    if let (Some(stale), Some(write)) = (issue.stale_branch, previous) {
                        self.log.report(&Fault::StaleBranch { branch: site, write, stale });
                    }
                    kick = self.issued(&Issuing { issue: &issue, site, now: self.now, values }, kick);
                    previous = Some(site);
                }
                Ok(_) => {}
            }
            self.now += 1;
        }
        if let Some(kick) = kick {
            self.send(kick);
        }
        true
    }

    /// Takes the kick of the pair before, and gives this pair's.
    #[inline]
    fn issued(&mut self, pair: &Issuing<'_>, kick: Option<Kick>) -> Option<Kick> {
        // A pair issues only once every kick but the latest is over.
        self.kicks.over_for_vu = self.kicks.over_for_vu.max(self.kicks.issued.saturating_sub(1));
        self.registers.issue(&self.flows[pair.site.at.index()], pair, &mut self.memory, &mut self.log);
        if let Some(kick) = kick {
            self.send(kick);
        }
        self.check_store(pair.issue, pair.site);
        let packet = pair.issue.kick?;
        self.kicks.issued += 1;
        Some(Kick { number: self.kicks.issued, packet, site: pair.site })
    }

    #[inline]
    fn check_store(&mut self, issue: &Issue, store: Site) {
        let Some(write) = issue.memory.filter(|memory| memory.is_store) else { return };
        if let Some(kick) = self.memory.cell(write.at).open_kick(self.kicks.over_for_vu, write.fields) {
            let is_same_run = kick.number > self.kicks.earlier;
            self.log.report(&Fault::StoreOverKick { store, kick, at: write.at, is_same_run });
        }
    }

    fn send(&mut self, kick: Kick) {
        while self.vu.take_kick().is_some() {
            self.vu.finish_kick();
        }
        if let Some(direct) = self.overlapping_direct.take() {
            self.log.report(&Fault::DirectAgainstKick { direct, kick });
        }
        let Self { vu, memory, drawing, log, kicks, .. } = self;
        Sender { kick, data: vu.data(), kicks_over: kicks.over_for_vif, memory, drawing, log }.send();
    }
}
