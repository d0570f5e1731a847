//! The text so far, and what it has defined.

use crate::dice::Dice;
use crate::memory::Stream;

/// Bit 0 is x.
pub(crate) type Mask = u8;
pub(crate) const XYZW: Mask = 15;
pub(crate) const XYZ: Mask = 7;

/// Adds a line to the program. Its arguments may use the writer.
macro_rules! emit {
    ($writer:expr, $($format:tt)*) => {{
        let line = format!($($format)*);
        $writer.lines.push(line);
    }};
}
pub(crate) use emit;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Special {
    I,
    Q,
    P,
    R,
    Mac,
    Clip,
    Status,
}

/// What every path to this point has written.
#[derive(Clone, Default)]
pub(crate) struct Defined {
    pub(crate) vectors: Vec<Mask>,
    pub(crate) acc: Mask,
    pub(crate) specials: Vec<Special>,
}

impl Defined {
    pub(crate) fn keep_common(&mut self, other: &Self) {
        self.vectors.iter_mut().zip(&other.vectors).for_each(|(mine, theirs)| *mine &= theirs);
        self.acc &= other.acc;
        self.specials.retain(|special| other.specials.contains(special));
    }
}

pub(crate) struct Writer {
    pub(crate) dice: Dice,
    pub(crate) lines: Vec<String>,
    pub(crate) is_old_syntax: bool,
    pub(crate) is_cautious: bool,
    pub(crate) vectors: Vec<String>,
    /// These are defined from the start. `t0` and `t1` hold values for a few lines only.
    pub(crate) integers: Vec<String>,
    pub(crate) defined: Defined,
    /// The vectors that were written and not yet read, latest last.
    pub(crate) unread: Vec<usize>,
    /// The pointers in scope, innermost last.
    pub(crate) streams: Vec<Stream>,
    /// The kinds of operation that this program draws from, with repeats.
    pub(crate) menu: Vec<fn(&mut Writer)>,
    /// How often a mask leaves out fields, in percent.
    pub(crate) partial: u32,
    pub(crate) subroutines: Vec<String>,
    pub(crate) labels: u32,
    pub(crate) slots: u32,
    pub(crate) kicks: u32,
}

pub(crate) fn letters(mask: Mask) -> String {
    "xyzw".chars().enumerate().filter(|(field, _)| mask >> field & 1 == 1).map(|(_, letter)| letter).collect()
}

impl Writer {
    pub(crate) fn label(&mut self, stem: &str) -> String {
        self.labels += 1;
        format!("{stem}{}", self.labels)
    }

    pub(crate) fn mask(&mut self) -> Mask {
        match self.dice.chance(self.partial) {
            true if self.dice.chance(40) => XYZ,
            true => 1 + self.dice.below(15) as Mask,
            false => XYZW,
        }
    }

    pub(crate) fn field(&mut self) -> Mask {
        1 << self.dice.below(4)
    }

    /// A vector whose fields are defined; most often one that nothing has read yet.
    pub(crate) fn read(&mut self, mask: Mask) -> String {
        let has_fields = |&index: &usize| self.defined.vectors[index] & mask == mask;
        let all: Vec<usize> = (0..self.vectors.len()).filter(has_fields).collect();
        let index = match self.unread.iter().copied().rfind(has_fields) {
            Some(latest) if self.dice.chance(55) => latest,
            _ if all.is_empty() || self.dice.chance(4) => return "vf00".into(),
            _ => self.dice.pick(&all),
        };
        self.unread.retain(|&other| other != index);
        self.vectors[index].clone()
    }

    /// As in `v3[y]`.
    pub(crate) fn read_scalar(&mut self) -> String {
        let field = self.field();
        let vector = self.read(field);
        self.select(&vector, field)
    }

    pub(crate) fn select(&self, vector: &str, field: Mask) -> String {
        match self.is_old_syntax {
            true => format!("{vector}{}", letters(field)),
            false => format!("{vector}[{}]", letters(field)),
        }
    }

    /// Call this after choosing what the instruction reads.
    pub(crate) fn write(&mut self, mask: Mask) -> String {
        let mut index = self.dice.below(self.vectors.len() as u32) as usize;
        if self.unread.contains(&index) {
            index = self.dice.below(self.vectors.len() as u32) as usize;
        }
        self.defined.vectors[index] |= mask;
        self.unread.retain(|&other| other != index);
        self.unread.push(index);
        self.vectors[index].clone()
    }

    pub(crate) fn integer(&mut self) -> String {
        self.dice.pick(&self.integers)
    }

    /// Pointers are read too, which keeps their steps from being merged freely.
    pub(crate) fn read_integer(&mut self) -> String {
        match self.dice.below(12) {
            0 => "vi00".into(),
            1 if !self.streams.is_empty() => self.dice.pick(&self.streams).pointers[0].clone(),
            _ => self.integer(),
        }
    }

    pub(crate) fn define(&mut self, special: Special) {
        if !self.has(special) {
            self.defined.specials.push(special);
        }
    }

    pub(crate) fn has(&self, special: Special) -> bool {
        self.defined.specials.contains(&special)
    }

    /// Writes a register that is about to be read: always if it is undefined, and else often.
    pub(crate) fn prepare(&mut self, special: Special) {
        let again = if matches!(special, Special::Status | Special::R) { 15 } else { 55 };
        if !self.has(special) || self.dice.chance(again) {
            self.set(special);
        }
    }

    pub(crate) fn operations(&mut self, count: u32) {
        for _ in 0..count {
            self.dice.pick(&self.menu)(self);
        }
    }
}
