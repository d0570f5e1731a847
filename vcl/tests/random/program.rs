//! A whole random program.

use lifeform_vcl::Options;

use crate::control::Nest;
use crate::dice::Dice;
use crate::operations::KINDS;
use crate::writer::{Defined, Special, Writer, XYZW, emit, letters};

const HARDWARE: [(&str, Special); 7] = [
    ("i", Special::I),
    ("q", Special::Q),
    ("p", Special::P),
    ("r", Special::R),
    ("mac", Special::Mac),
    ("clip", Special::Clip),
    ("status", Special::Status),
];

pub(crate) struct Program {
    pub(crate) text: String,
    pub(crate) options: Options,
    /// Whether it may need more registers than its pool has.
    pub(crate) is_tight: bool,
}

pub(crate) fn generate(seed: u64) -> Program {
    let mut dice = Dice::new(seed);
    let options = options(&mut dice);
    let is_old_syntax = dice.chance(15);
    let (is_crowded, has_small_pool) = (dice.chance(8), dice.chance(8));
    let vector_count = if is_crowded { 24 + dice.below(9) } else { 3 + dice.below(12) };
    let mut vectors: Vec<String> = (0..vector_count).map(|number| format!("v{number}")).collect();
    let mut integers: Vec<String> = (0..=dice.below(3)).map(|number| format!("n{number}")).collect();
    if dice.chance(20) {
        vectors[0] = "vf30".into();
        vectors[vector_count as usize - 1] = "vf17".into();
    }
    if dice.chance(15) {
        integers[0] = "vi14".into();
    }
    let mut menu = Vec::new();
    for &(kind, weight, percent) in KINDS {
        menu.extend(std::iter::repeat_n(kind, if dice.chance(percent) { weight as usize } else { 0 }));
    }
    let mut writer = Writer {
        partial: dice.pick(&[0, 15, 40, 80]),
        dice,
        lines: Vec::new(),
        is_old_syntax,
        is_cautious: options.cautious_memory,
        vectors,
        integers,
        defined: Defined::default(),
        unread: Vec::new(),
        streams: Vec::new(),
        menu,
        subroutines: Vec::new(),
        labels: 0,
        slots: 0,
        kicks: 0,
    };
    emit!(writer, ".syntax {}", if is_old_syntax { "old" } else { "new" });
    if has_small_pool {
        emit!(writer, ".init_vf vf01-vf{:02}", vector_count.min(28) + writer.dice.below(3));
        emit!(writer, ".init_vi vi01-vi{:02}", 8 + writer.dice.below(6));
    } else {
        emit!(writer, ".init_vf_all\n.init_vi_all");
    }
    for _ in 0..if writer.dice.chance(6) { 2 } else { 1 } {
        writer.entry(is_crowded);
    }
    Program { text: writer.lines.join("\n"), options, is_tight: is_crowded || has_small_pool }
}

fn options(dice: &mut Dice) -> Options {
    let mut options = Options::default();
    options.pipelines = dice.chance(92);
    options.schedules = dice.chance(96);
    options.prunes = dice.chance(90);
    options.cautious_memory = dice.chance(10);
    options.adjusts_offsets = dice.chance(90);
    options.effort = dice.pick(&[1, 1, 2, 4]);
    options.wraps_in_packet = dice.chance(4);
    options.aligns = dice.chance(90);
    options.label_prefix = if dice.chance(10) { "mine_".into() } else { String::new() };
    options
}

impl Writer {
    fn entry(&mut self, is_crowded: bool) {
        self.enter(is_crowded);
        let at_start = self.defined.clone();
        let count = if self.dice.chance(25) { 1 + self.dice.below(3) } else { 0 };
        self.subroutines = (0..count).map(|_| self.label("routine")).collect();

        let batch = self.dice.chance(20).then(|| self.label("batch"));
        if let Some(batch) = &batch {
            emit!(self, "{}{batch}:", self.dice.pick(&["", "--cont\n"]));
        }
        if self.dice.chance(40) {
            self.open_stream(0, false);
        }
        (0..=self.dice.pick(&[0, 0, 1, 2, 3])).for_each(|_| self.section());
        self.streams.clear();
        match batch {
            Some(batch) => {
                self.store_results();
                emit!(self, "--cont\nb {batch}");
            }
            None => self.exit(),
        }

        for (number, name) in std::mem::take(&mut self.subroutines).into_iter().enumerate() {
            self.defined = at_start.clone();
            emit!(self, "{name}:");
            self.short_arm();
            if number == 0 && self.dice.chance(40) {
                self.write_loop(Nest::Subroutine);
            }
            self.store_unread();
            emit!(self, "jr link");
        }
    }

    fn enter(&mut self, is_crowded: bool) {
        self.defined = Defined { vectors: vec![0; self.vectors.len()], ..Defined::default() };
        let binds = if self.dice.chance(35) { 40 } else { 0 };
        let mut loads = Vec::new();
        emit!(self, "--enter");
        for (index, name) in self.vectors.clone().into_iter().enumerate() {
            if index > 1 && self.dice.chance(if is_crowded { 10 } else { 50 }) {
                continue;
            }
            let mask = if index > 1 { self.mask() } else { XYZW };
            self.defined.vectors[index] = mask;
            match self.dice.chance(binds) {
                true if name.starts_with("vf") => emit!(self, "in_vf.{} {name}", letters(mask)),
                true if index < 12 => emit!(self, "in_vf.{} {name}(vf{:02})", letters(mask), index + 1),
                _ => loads.push(format!("lq.{} {name}, {}", letters(mask), self.constant())),
            }
        }
        for (index, name) in self.integers.clone().into_iter().enumerate() {
            match self.dice.chance(binds) {
                true if name.starts_with("vi") => emit!(self, "in_vi {name}"),
                true => emit!(self, "in_vi {name}(vi{:02})", index + 1),
                false => loads.push(format!("ilw.y {name}, {}", self.constant())),
            }
        }
        if self.dice.chance(binds) {
            emit!(self, "in_hw_acc");
            self.defined.acc = XYZW;
        }
        for (name, special) in HARDWARE {
            // The status flags sum up the MAC flags.
            if self.dice.chance(binds) && (special != Special::Status || self.has(Special::Mac)) {
                emit!(self, "in_hw_{name}");
                self.define(special);
            }
        }
        emit!(self, "--endenter");
        self.lines.append(&mut loads);
        // What is set before a loop can be carried round it.
        let count = self.dice.below(5);
        self.operations(count);
    }

    fn section(&mut self) {
        match self.dice.below(32) {
            0..14 => self.write_loop(Nest::Alone),
            14..17 => self.write_loop(Nest::Outer),
            17 | 18 => self.conditional(None, &mut |writer| writer.write_loop(Nest::Alone)),
            19 | 20 => self.conditional(None, &mut Self::short_arm),
            21 => self.computed_jump(),
            22 | 23 => self.raw_block(true),
            24 => self.kick(None),
            25 | 26 => {
                let onward = self.label("onward");
                self.branch(&onward, None);
                let before = self.defined.clone();
                self.short_arm();
                self.exit();
                emit!(self, "{onward}:");
                self.defined = before;
            }
            _ => {
                for _ in 0..=self.dice.below(4) {
                    let count = self.dice.below(8);
                    self.operations(count);
                    if !self.streams.is_empty() {
                        let step = self.dice.pick(&[1, 1, -1, 2]);
                        self.step(0, 0, step);
                    }
                }
                self.store_unread();
            }
        }
        if self.dice.chance(70) {
            self.call(true);
        }
        if self.dice.chance(15) {
            emit!(self, "{}", self.dice.pick(&["--barrier", "--cont"]));
        }
    }

    fn store_results(&mut self) {
        let percent = self.dice.pick(&[10, 40, 100]);
        for (name, mask) in self.vectors.clone().into_iter().zip(self.defined.vectors.clone()) {
            if mask != 0 && self.dice.chance(percent) {
                emit!(self, "sq.{} {name}, {}", letters(mask), self.result_slot());
            }
        }
        for name in self.integers.clone() {
            if self.dice.chance(70) {
                emit!(self, "isw.z {name}, {}", self.result_slot());
            }
        }
    }

    fn exit(&mut self) {
        self.store_results();
        let binds = if self.dice.chance(45) { 45 } else { 0 };
        // Rotating the registers makes values swap places with one another.
        let turn = self.dice.below(3) as usize;
        emit!(self, "--exit");
        for (index, name) in self.vectors.clone().into_iter().enumerate().take(12) {
            let mask = self.defined.vectors[index];
            match mask != 0 && self.dice.chance(binds) {
                true if name.starts_with("vf") => emit!(self, "out_vf.{} {name}", letters(mask)),
                true => emit!(self, "out_vf.{} {name}(vf{:02})", letters(mask), (index + turn) % 12 + 1),
                false => {}
            }
        }
        for (index, name) in self.integers.clone().into_iter().enumerate() {
            match self.dice.chance(binds) {
                true if name.starts_with("vi") => emit!(self, "out_vi {name}"),
                true => emit!(self, "out_vi {name}(vi{:02})", (index + turn) % 3 + 1),
                false => {}
            }
        }
        if self.defined.acc == XYZW && self.dice.chance(binds) {
            emit!(self, "out_hw_acc");
        }
        for (name, special) in HARDWARE {
            if self.has(special) && self.dice.chance(binds) {
                emit!(self, "out_hw_{name}");
            }
        }
        emit!(self, "--endexit");
    }
}
