//! Raw blocks: rows that the user has paired, with the hardware's own timing.

use std::rc::Rc;

use lifeform_vu::isa::{Access, Operand, Unit};

use super::fault::{Fault, Parsed};
use super::{Parser, mnemonic, reorder, stages};
use crate::diagnostic::Place;
use crate::source::{Code, Form, Statement};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Fixed,
    Reordered,
    Loop,
}

pub(super) struct Block {
    kind: Kind,
    place: Rc<Place>,
    pub(super) rows: Vec<Row>,
    /// The labels and annotations since the last row.
    pending: Vec<Placed>,
    /// After a fault in one row, the shape of the block would only give misleading ones.
    is_sound: bool,
}

pub(super) type Placed = (Statement, Rc<Place>);

pub(super) struct Row {
    /// The labels and annotations before it.
    pub(super) heading: Vec<Placed>,
    pub(super) halves: [Option<Code>; 2],
    pub(super) stages: [u8; 2],
    pub(super) place: Rc<Place>,
}

impl Row {
    pub(super) fn branch(&self) -> Option<&Code> {
        self.halves[1]
            .as_ref()
            .filter(|code| matches!(code.form, Form::Lower(row) if row.unit == Unit::Branch))
    }
}

/// Whether it is `bal` or `jalr`.
pub(super) fn is_call(code: &Code) -> bool {
    let links = |operand: &Operand| matches!(operand, Operand::Vi(_, Access::Write));
    matches!(code.form, Form::Lower(row) if row.unit == Unit::Branch && row.operands.iter().any(links))
}

impl Block {
    pub(super) fn add(&mut self, statement: Statement, place: &Rc<Place>) -> Parsed<()> {
        if !matches!(statement, Statement::Label(_) | Statement::Licence(_)) {
            return Err(Fault::new("this cannot stand inside a raw block").hint("close the block first"));
        }
        self.pending.push((statement, place.clone()));
        Ok(())
    }

    pub(super) fn unclosed(&self) -> (&Place, Fault) {
        let end = if self.kind == Kind::Loop { ".endvsmloop" } else { ".endvsm" };
        (&self.place, Fault::new(format!("this block has no `{end}`")))
    }
}

impl Parser {
    pub(super) fn open_raw_block(&mut self, kind: Kind) -> Parsed<()> {
        self.abandon_boundary();
        if self.raw_block.is_some() {
            return Err(Fault::new("raw blocks do not nest"));
        }
        let place = self.place.clone();
        self.raw_block = Some(Block { kind, place, rows: Vec::new(), pending: Vec::new(), is_sound: true });
        Ok(())
    }

    pub(super) fn raw_row(&mut self, mut block: Block, text: &str) -> Parsed<()> {
        let row = self.read_row(text, block.kind).map(|mut row| {
            row.heading = std::mem::take(&mut block.pending);
            block.rows.push(row);
        });
        block.is_sound &= row.is_ok();
        self.raw_block = Some(block);
        row
    }

    pub(super) fn close_raw_block(&mut self, is_loop: bool) -> Parsed<()> {
        let block = self.raw_block.take().ok_or_else(|| Fault::new("no raw block is open"))?;
        if is_loop != (block.kind == Kind::Loop) {
            let (place, fault) = block.unclosed();
            self.faults.error(place, fault);
        }
        let Block { kind, place, mut rows, pending, is_sound } = block;
        if !is_sound {
            return Ok(());
        }
        if let Err((place, fault)) = check_delay_slots(&rows) {
            self.faults.error(place, fault);
            return Ok(());
        }
        if kind == Kind::Loop {
            let kernel_rows = rows.len();
            rows = stages::expand(rows)?;
            self.count_instructions(rows.len() - kernel_rows)?;
        }
        match (kind == Kind::Reordered).then(|| reorder::order(&rows)) {
            Some(Ok(order)) => self.emit_in_order(rows, order),
            Some(Err(obstacle)) => {
                self.faults.warn(
                    &place,
                    Fault::new(format!("this block is kept as it is written, since {obstacle}")),
                );
                self.emit_rows(rows);
            }
            None => self.emit_rows(rows),
        }
        self.source.statements.extend(pending);
        Ok(())
    }

    fn emit_rows(&mut self, rows: Vec<Row>) {
        let mut is_slot_of_call = false;
        for row in rows {
            let calls = row.branch().is_some_and(is_call);
            self.source.statements.extend(row.heading);
            self.source.statements.push((Statement::Raw(row.halves), row.place.clone()));
            if std::mem::replace(&mut is_slot_of_call, calls) {
                self.push_return_point(row.place);
            }
        }
    }

    fn emit_in_order(&mut self, mut rows: Vec<Row>, order: Vec<reorder::Half>) {
        for (index, half) in order {
            let row = &mut rows[index];
            self.source.statements.append(&mut row.heading);
            if let Some(code) = row.halves[half].take().filter(|code| !super::is_wait(code)) {
                self.push_code(code, row.place.clone());
            }
        }
    }

    /// A row has an upper and a lower instruction, or either alone.
    fn read_row(&mut self, text: &str, kind: Kind) -> Parsed<Row> {
        let mut row =
            Row { heading: Vec::new(), halves: [None, None], stages: [1; 2], place: self.place.clone() };
        let texts = split_row(text);
        for (position, text) in texts.iter().enumerate() {
            let (stage, text) = stages::split_prefix(text);
            if stage.is_some() && kind != Kind::Loop {
                return Err(Fault::new("only the rows of `.vsmloop` have stages"));
            }
            let Some(code) = self.instruction(text)? else { continue };
            let half = usize::from(!matches!(code.form, Form::Upper(_)));
            if texts.len() == 2 && half != position {
                return Err(Fault::new(
                    "a row has an upper instruction, then a lower one; either may be `nop`",
                ));
            }
            row.stages[half] = stage.map_or(Ok(1), stages::number)?;
            row.halves[half] = Some(code);
        }
        Ok(row)
    }
}

/// The second instruction starts at the first mnemonic that stands where no operand could.
fn split_row(text: &str) -> Vec<&str> {
    let form =
        |word: &str| mnemonic::find(stages::split_prefix(word).1.split('.').next()?).map(|(form, _)| form);
    let (first, mut rest) = super::text::split_word(text);
    let takes_none = |form| !matches!(form, Form::Loi) && mnemonic::shape(form).2.is_empty();
    let mut wants_operand = !form(first).is_some_and(takes_none);
    let is_pair_of_words = !wants_operand;
    while !rest.is_empty() {
        let (word, after) = super::text::split_word(rest);
        if is_pair_of_words || !wants_operand && form(word).is_some() && !after.starts_with(',') {
            return vec![&text[..text.len() - rest.len()], rest];
        }
        wants_operand = word.ends_with(',');
        rest = after;
    }
    vec![text]
}

fn check_delay_slots(rows: &[Row]) -> Result<(), (&Place, Fault)> {
    for (index, row) in rows.iter().enumerate().filter(|(_, row)| row.branch().is_some()) {
        let cause = match rows.get(index + 1) {
            None => "this branch needs one more row in its block, as its delay slot",
            Some(slot) if slot.branch().is_some() => "the delay slot of this branch holds another branch",
            Some(slot) if !slot.heading.is_empty() => {
                "nothing may stand between this branch and its delay slot"
            }
            Some(_) => continue,
        };
        return Err((&row.place, Fault::new(cause)));
    }
    Ok(())
}
