//! A parsed program. It has sequential meaning, except in raw rows.

use std::rc::Rc;

use lifeform_vu::isa::{Instruction, LowerOp, UpperOp};

use crate::diagnostic::Place;
use crate::options::Options;
use crate::register::{Lanes, Register, Registers};

/// Every spelling of a label is that of its definition, and every label that is used is defined.
#[derive(Debug, Default)]
pub(crate) struct Source {
    pub(crate) statements: Vec<(Statement, Rc<Place>)>,
    pub(crate) registers: Registers,
    /// The hardware registers that names may be given, in order. Never `vf00` or `vi00`.
    pub(crate) pool: Vec<Register>,
    /// From `.name`.
    pub(crate) name: Option<Rc<str>>,
    /// From `.global`.
    pub(crate) globals: Vec<Rc<str>>,
    /// Lines between `----*` and `*----`.
    pub(crate) verbatim: Vec<String>,
    /// The options that were given, as amended by directives such as `.noaligns`.
    pub(crate) options: Options,
}

#[derive(Debug)]
pub(crate) enum Statement {
    /// One always follows a `bal` or `jalr`, or its delay slot in raw rows, to name the return point.
    Label(Rc<str>),
    Code(Code),
    /// Hand-paired code with the hardware's own timing: an upper and a lower instruction, where
    /// `nop` is `None`. A row with a branch is followed at once by its delay slot, which has none.
    Raw([Option<Code>; 2]),
    Enter(Vec<Binding>),
    /// With `--exitm`, the text that stands in place of the E bit.
    Exit(Vec<Binding>, Option<String>),
    Cont,
    Barrier,
    /// `--LoopCS`, for the loop that it stands in.
    Licence(Licence),
}

/// What `--LoopCS` promises.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Licence {
    /// At least 1.
    pub(crate) least_count: u32,
    /// How many iterations past the last may store.
    pub(crate) harmless_iterations: u32,
}

/// An `in_` or `out_` line. Without a name, as in `in_vf vf05` and `in_hw_acc`, both are the same.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Binding {
    pub(crate) name: Register,
    pub(crate) hardware: Register,
    pub(crate) lanes: Lanes,
}

/// One instruction.
#[derive(Clone, Debug)]
pub(crate) struct Code {
    pub(crate) form: Form,
    /// The row's base, with the dest mask, broadcast letter and field selectors. The register
    /// numbers and the immediate are zero.
    pub(crate) word: u32,
    /// Indexed by `Slot as usize`. A slot that the row does not use holds `VF00`.
    pub(crate) registers: [Register; 3],
    /// The immediate, offset or branch target, or the bits that `loi` loads.
    pub(crate) value: Value,
    /// The memory tags of a load or store, in lower case; or the targets listed on a `jr` or `jalr`.
    pub(crate) tags: Vec<Rc<str>>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Form {
    Upper(&'static Instruction<UpperOp>),
    Lower(&'static Instruction<LowerOp>),
    Loi,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Value {
    /// It fits its field. Without an immediate it is 0.
    Number(i32),
    /// A label of this program: a branch's target, or an address for `jr`.
    Label(Rc<str>),
    /// An expression with unknown symbols, as text for the assembler, plus a number.
    Text(Rc<str>, i32),
}
