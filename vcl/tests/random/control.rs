//! Branches, loops and raw blocks.

use crate::memory::middle_of;
use crate::writer::{Special, Writer, emit, letters};

/// Where code stands.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Nest {
    Alone,
    Outer,
    Inner,
    Subroutine,
}

/// Something that a loop does once an iteration, at a random place.
enum Part {
    Operation,
    Step(usize, usize, i32),
    Line(String),
    Branch,
    EarlyExit,
    Table,
    Kick,
    Call,
    Raw,
    Inner,
}

impl Writer {
    /// Branches to `label` on some condition. `fixed` is an integer that the loop does not change.
    pub(crate) fn branch(&mut self, label: &str, fixed: Option<&str>) {
        let tested = match (self.dice.below(8), fixed) {
            (0..4, Some(fixed)) => fixed.to_owned(),
            (0 | 4, _) => self.integer(),
            (1 | 5, _) => {
                self.prepare(Special::Clip);
                emit!(self, "fcand vi01, {:#x}", self.dice.pick(&[0x3, 0x30, 0x41]));
                return emit!(self, "{} vi01, vi00, {label}", self.dice.pick(&["ibeq", "ibne"]));
            }
            (2, _) => {
                self.prepare(Special::Mac);
                emit!(self, "iaddiu t0, vi00, 0xa0\nfmand t0, t0");
                return emit!(self, "{} t0, vi00, {label}", self.dice.pick(&["ibeq", "ibne"]));
            }
            (3 | 6, _) => {
                emit!(self, "mtir t0, {}", self.read_scalar());
                "t0".into()
            }
            _ => {
                let address = self.address(false, true);
                emit!(self, "ilw.{} t0, {address}", letters(self.field()));
                "t0".into()
            }
        };
        if self.dice.chance(70) {
            emit!(self, "{} {tested}, {label}", self.dice.pick(&["ibltz", "ibgtz", "iblez", "ibgez"]));
        } else {
            emit!(self, "iaddiu t1, vi00, 4\niand t1, t1, {tested}");
            emit!(self, "{} t1, vi00, {label}", self.dice.pick(&["ibeq", "ibne"]));
        }
    }

    /// One arm or two.
    pub(crate) fn conditional(&mut self, fixed: Option<&str>, arm: &mut dyn FnMut(&mut Self)) {
        let (other, join) = (self.label("other"), self.label("join"));
        self.branch(&other, fixed);
        let mut first = self.defined.clone();
        arm(self);
        if self.dice.chance(45) {
            std::mem::swap(&mut first, &mut self.defined);
            emit!(self, "b {join}\n{other}:");
            arm(self);
            emit!(self, "{join}:");
        } else {
            emit!(self, "{other}:");
        }
        self.defined.keep_common(&first);
    }

    pub(crate) fn short_arm(&mut self) {
        let count = 1 + self.dice.below(3);
        self.operations(count);
        if self.dice.chance(12) {
            self.conditional(None, &mut |writer| writer.operations(1));
        }
    }

    /// A `jr` to one of two labels.
    pub(crate) fn computed_jump(&mut self) {
        let [left, right, go, join] = ["left", "right", "go", "join"].map(|stem| self.label(stem));
        emit!(self, "iaddiu target, vi00, {left}");
        self.branch(&go, None);
        emit!(self, "iaddiu target, vi00, {right}\n{go}:\njr target:{left}:{right}\n{left}:");
        let before = self.defined.clone();
        self.short_arm();
        emit!(self, "b {join}\n{right}:");
        self.defined = before.clone();
        self.short_arm();
        emit!(self, "{join}:");
        self.defined = before;
    }

    pub(crate) fn call(&mut self, may_loop: bool) {
        // Only the first subroutine can hold a loop, for which other loops leave no registers.
        let choices = self.subroutines.get(usize::from(!may_loop)..).unwrap_or_default().to_vec();
        if !choices.is_empty() {
            let target = self.dice.pick(&choices);
            match self.dice.chance(15) {
                true => emit!(self, "iaddiu t0, vi00, {target}\njalr link, t0:{target}"),
                false => emit!(self, "bal link, {target}"),
            }
        }
    }

    pub(crate) fn write_loop(&mut self, nest: Nest) {
        let [head, done, counter] = ["loop", "done", "count"].map(|stem| self.label(stem));
        let is_plain = nest != Nest::Outer && self.dice.chance(55);
        let outside = self.streams.len();
        let regions = match nest {
            Nest::Outer => vec![1],
            Nest::Subroutine => vec![5],
            _ => self.dice.pick(&[&[2, 3][..], &[3, 2], &[2, 3], &[2], &[3]]).to_vec(),
        };
        // A block of its own keeps this apart from the loop's accesses.
        let borders = nest == Nest::Alone && self.dice.chance(25);
        if borders {
            emit!(self, "sq {}, {}(vi00)", self.read(15), middle_of(regions[0]) + self.dice.below(4));
        }
        for (number, &region) in regions.iter().enumerate() {
            let may_pair = number == 0 && nest == Nest::Alone && self.dice.chance(25);
            self.open_stream(region, may_pair);
        }
        let fixed = (nest == Nest::Alone && !is_plain && self.dice.chance(50)).then(|| self.label("mode"));
        if let Some(fixed) = &fixed {
            emit!(self, "ilw.x {fixed}, {}", self.constant());
        }

        let least = self.dice.pick(&[1, 1, 1, 1, 2, 3]);
        match self.dice.chance(85) {
            true => self.unknown_number(&counter, least, if nest == Nest::Outer { 1 } else { 7 }),
            false => emit!(self, "iaddiu {counter}, vi00, {}", least + self.dice.below(5)),
        }
        let (mut parts, closing, counts_by_one) = self.count(&counter, &head, outside);
        let tests_first = closing.starts_with("ibne count") && !is_plain && self.dice.chance(15);
        let most = if nest == Nest::Outer { 4 } else { self.dice.pick(&[3, 7, 12, 22]) };
        parts.extend((0..=self.dice.below(most)).map(|_| Part::Operation));
        for (stream, it) in self.streams.iter().enumerate().skip(outside) {
            for pointer in 0..it.pointers.len() {
                parts.extend(it.steps.iter().map(|&step| Part::Step(stream, pointer, step)));
            }
        }
        let rarely = |percent| if is_plain { 0 } else { percent };
        let is_alone = u32::from(nest == Nest::Alone);
        let extras = [
            (Part::Inner, if nest == Nest::Outer { 100 } else { 0 }),
            (Part::Inner, if nest == Nest::Outer { 20 } else { 0 }),
            (Part::Table, 10 * is_alone),
            (Part::Kick, 8 * is_alone * u32::from(counts_by_one)),
            (Part::Branch, rarely(75)),
            (Part::Branch, rarely(15)),
            (Part::EarlyExit, rarely(22)),
            (Part::Call, rarely(if nest == Nest::Subroutine { 0 } else { 15 })),
            (Part::Raw, rarely(6)),
            (Part::Line("--barrier".into()), rarely(8)),
            (Part::Line("--cont".into()), rarely(3)),
        ];
        for (part, percent) in extras {
            parts.extend(self.dice.chance(percent).then_some(part));
        }
        parts.sort_by_cached_key(|_| self.dice.bits());

        let leaves_early = tests_first || parts.iter().any(|part| matches!(part, Part::EarlyExit));
        let mut at_exit = tests_first.then(|| self.defined.clone());
        emit!(self, "{head}:");
        if nest != Nest::Outer && self.dice.chance(40) {
            let harmless = if leaves_early { 0 } else { self.dice.pick(&[0, 0, 1, 3]) };
            emit!(self, "--LoopCS {},{harmless}", if leaves_early { 1 } else { least });
            if self.dice.chance(15) {
                emit!(self, "--LoopExtra 2");
            }
        }
        if tests_first {
            emit!(self, "ibeq {counter}, vi00, {done}");
        }
        for part in parts {
            match part {
                Part::Operation => self.operations(1),
                Part::Step(stream, pointer, step) => self.step(stream, pointer, step),
                Part::Line(line) => self.lines.push(line),
                Part::Branch => self.conditional(fixed.as_deref(), &mut Self::short_arm),
                Part::EarlyExit => {
                    self.branch(&done, None);
                    at_exit.get_or_insert_with(|| self.defined.clone());
                }
                Part::Table => self.update_table(4),
                Part::Kick => self.kick(Some(&counter)),
                Part::Call => self.call(false),
                Part::Raw => self.raw_block(false),
                Part::Inner => self.write_loop(Nest::Inner),
            }
        }
        self.store_unread();
        self.lines.push(if tests_first { format!("b {head}") } else { closing });
        if let Some(at_exit) = at_exit {
            emit!(self, "{done}:");
            self.defined = at_exit;
        }
        self.after_loop(outside, &counter, borders.then_some(regions[0]));
    }

    /// Chooses how a loop ends. Gives the counting, the closing branch, and whether the counter steps.
    fn count(&mut self, counter: &str, head: &str, stream: usize) -> (Vec<Part>, String, bool) {
        let (pointer, stride) = (self.streams[stream].pointers[0].clone(), self.streams[stream].stride());
        let (step, closing) = match self.dice.below(8) {
            0..3 if stride != 0 => {
                emit!(self, "iaddiu t0, {counter}, 0\niaddiu {counter}, {pointer}, 0");
                for _ in 0..stride.abs() {
                    emit!(self, "{} {counter}, {counter}, t0", if stride > 0 { "iadd" } else { "isub" });
                }
                return (Vec::new(), format!("ibne {pointer}, {counter}, {head}"), false);
            }
            3 => (-1, format!("ibgtz {counter}, {head}")),
            4 => (-1, format!("ibgez {counter}, {head}")),
            5 => {
                emit!(self, "isub {counter}, vi00, {counter}");
                (1, format!("ibltz {counter}, {head}"))
            }
            _ => (-1, format!("ibne {counter}, vi00, {head}")),
        };
        (vec![Part::Line(format!("iaddi {counter}, {counter}, {step}"))], closing, true)
    }

    /// Uses some of what the loop leaves.
    fn after_loop(&mut self, outside: usize, counter: &str, region: Option<u32>) {
        let pointers = self.streams.split_off(outside).into_iter().flat_map(|stream| stream.pointers);
        for integer in pointers.chain([counter.to_owned()]) {
            if self.dice.chance(15) {
                emit!(self, "isw.x {integer}, {}", self.result_slot());
            }
        }
        if let Some(region) = region {
            emit!(self, "lq {}, {}(vi00)", self.write(15), middle_of(region) + self.dice.below(6));
        }
        let count = self.dice.below(3);
        self.operations(count);
    }

    /// Rows that may read Q, P and flags too early, and integers that are stale.
    pub(crate) fn raw_block(&mut self, may_loop: bool) {
        for special in [Special::Q, Special::P, Special::I, Special::Mac, Special::Clip] {
            if !self.has(special) {
                self.set(special);
            }
        }
        let head = (may_loop && self.dice.chance(40)).then(|| self.label("raw"));
        if head.is_some() {
            self.unknown_number("rounds", 1, 3);
        }
        emit!(self, ".vsm");
        if let Some(head) = &head {
            emit!(self, "{head}:");
        }
        (0..=self.dice.below(6)).for_each(|_| self.raw_row());
        if let Some(head) = &head {
            emit!(self, "nop iaddi rounds, rounds, -1");
            (0..self.dice.below(2)).for_each(|_| self.raw_row());
            emit!(self, "nop ibgtz rounds, {head}");
            self.raw_row();
        }
        emit!(self, ".endvsm");
    }

    fn raw_row(&mut self) {
        // Neither half sees the other's write, and one of them may be dropped.
        let (before, mask) = (self.defined.clone(), self.mask());
        match self.dice.below(7) {
            0 => emit!(self, "nop"),
            1 | 2 => self.binary("mul", mask, false, Some("q")),
            3 => self.binary("add", mask, false, Some("i")),
            4 => self.unary(),
            _ => self.arithmetic(),
        }
        self.defined = before.clone();
        match self.dice.below(13) {
            0 => emit!(self, "{}", self.dice.pick(&["nop", "waitq", "waitp"])),
            1 | 2 => self.set(Special::Q),
            3 => self.set(Special::P),
            4 => self.set(Special::I),
            5 => self.copy(),
            6 => self.integer_arithmetic(),
            7 => self.transfer(),
            8 => emit!(self, "fmor {}, vi00", self.integer()),
            9 => emit!(self, "mfp.{} {}, p", letters(mask), self.write(mask)),
            10 => emit!(self, "lq.{} {}, {}", letters(mask), self.write(mask), self.address(false, false)),
            _ => emit!(self, "sq.{} {}, {}", letters(mask), self.read(mask), self.address(true, false)),
        }
        self.defined = before;
        let row = self.lines.split_off(self.lines.len() - 2).join("    ");
        self.lines.push(row);
    }
}
