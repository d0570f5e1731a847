//! Turns lines without comments or macros into a [`Source`]. `docs/vcl-language.md` has the language.

mod annotations;
mod bindings;
mod directives;
mod expression;
mod fault;
mod immediate;
mod instruction;
mod labels;
mod memory;
mod mnemonic;
mod names;
mod raw;
mod reorder;
mod stages;
mod term;
#[cfg(test)]
mod tests;
mod text;
mod vector;

use std::collections::BTreeSet;
use std::rc::Rc;

use lifeform_vu::isa::LowerOp;

use crate::diagnostic::{CompileError, Diagnostic, Place};
use crate::macros::Line;
use crate::options::Options;
use crate::register::Register;
use crate::source::{Code, Form, Source, Statement};
use fault::{Fault, Faults, Parsed};
use labels::Labels;
use names::Names;

/// Far more than micro memory holds, even after dead code goes. It bounds the compiler's work.
const MOST_INSTRUCTIONS: usize = 30_000;

/// The program and the warnings about it, or up to twenty errors.
pub(crate) fn parse(lines: &[Line], options: &Options) -> Result<(Source, Vec<Diagnostic>), CompileError> {
    let mut parser = Parser { is_new_syntax: options.new_syntax, ..Parser::default() };
    let (statements, verbatim) = text::gather(lines, &mut parser.faults);
    parser.source.options = options.clone();
    parser.source.verbatim = verbatim;
    parser.labels = Labels::gather(&statements);
    for (text, place) in &statements {
        if parser.has_given_up() {
            break;
        }
        parser.line(text, place);
    }
    if !parser.has_given_up() {
        let first_place =
            statements.first().map(|(_, place)| place).or(lines.first().map(|line| &line.place));
        parser.check_ending(&first_place.cloned().unwrap_or_default());
    }
    let warnings = parser.faults.finish()?;
    let pool = parser.pool.into_iter().collect();
    Ok((Source { registers: parser.names.registers, pool, ..parser.source }, warnings))
}

#[derive(Default)]
struct Parser {
    source: Source,
    names: Names,
    labels: Labels,
    pool: BTreeSet<Register>,
    globals: Vec<(String, Rc<Place>)>,
    is_new_syntax: bool,
    has_entry: bool,
    instructions: usize,
    boundary: Option<bindings::OpenBoundary>,
    raw_block: Option<raw::Block>,
    faults: Faults,
    /// Of the line that is being read.
    place: Rc<Place>,
    /// About the line that is being read.
    warnings: Vec<Fault>,
}

impl Parser {
    fn line(&mut self, text: &str, place: &Rc<Place>) {
        self.place = place.clone();
        let (labels, statement) = text::split_labels(text);
        for name in labels {
            if let Err(fault) = self.labels.define(name).and_then(|label| self.emit(Statement::Label(label)))
            {
                self.faults.error(place, fault);
            }
        }
        if let Err(fault) = self.statement(statement) {
            self.faults.error(place, fault);
        }
        for warning in self.warnings.drain(..) {
            self.faults.warn(place, warning);
        }
    }

    fn statement(&mut self, statement: &str) -> Parsed<()> {
        let (word, rest) = text::split_word(statement);
        if word.is_empty() {
            Ok(())
        } else if word.starts_with("--") {
            self.annotation(word, rest)
        } else if word.starts_with('.') {
            self.directive(word, rest)
        } else if let Some((direction, kind)) = bindings::split_binding(word) {
            self.binding(direction, &kind, rest)
        } else {
            self.abandon_boundary();
            self.count_instructions(1)?;
            match self.raw_block.take() {
                Some(block) => self.raw_row(block, statement),
                None => self.sequential_instruction(word, statement),
            }
        }
    }

    fn sequential_instruction(&mut self, word: &str, statement: &str) -> Parsed<()> {
        let code = self.instruction(statement)?.filter(|code| !is_wait(code)).ok_or_else(|| {
            Fault::new(format!("`{word}` has no meaning outside a raw block"))
                .hint("leave it out: the compiler adds the waits that the code needs")
        })?;
        self.push_code(code, self.place.clone());
        Ok(())
    }

    /// Adds a label or an annotation.
    fn emit(&mut self, statement: Statement) -> Parsed<()> {
        self.abandon_boundary();
        if let Some(block) = &mut self.raw_block {
            return block.add(statement, &self.place);
        }
        self.source.statements.push((statement, self.place.clone()));
        Ok(())
    }

    fn push_code(&mut self, code: Code, place: Rc<Place>) {
        let calls = raw::is_call(&code);
        self.source.statements.push((Statement::Code(code), place.clone()));
        if calls {
            self.push_return_point(place);
        }
    }

    fn push_return_point(&mut self, place: Rc<Place>) {
        self.source.statements.push((Statement::Label(self.labels.new_return_point()), place));
    }

    fn count_instructions(&mut self, more: usize) -> Parsed<()> {
        self.instructions += more;
        if self.instructions > MOST_INSTRUCTIONS {
            return Err(Fault::new(format!("the program has more than {MOST_INSTRUCTIONS} instructions")));
        }
        Ok(())
    }

    fn has_given_up(&self) -> bool {
        self.faults.are_too_many() || self.instructions > MOST_INSTRUCTIONS
    }

    fn check_ending(&mut self, first_place: &Place) {
        self.abandon_boundary();
        for (place, fault) in
            self.names.unclosed_scopes().chain(self.raw_block.iter().map(raw::Block::unclosed))
        {
            self.faults.error(place, fault);
        }
        self.finish_exports();
        if !self.has_entry {
            let fault = Fault::new("the program has no entry point");
            self.faults.error(
                first_place,
                fault.hint("put `--enter` and `--endenter` before its first instruction"),
            );
        }
    }
}

/// Whether it is `waitq` or `waitp`.
fn is_wait(code: &Code) -> bool {
    matches!(code.form, Form::Lower(row) if row.operation == LowerOp::Nop)
}
