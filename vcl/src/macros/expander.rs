//! The pass itself: which layer gets each row, and in what order.

use std::collections::HashSet;
use std::rc::Rc;

use super::frames::{Frame, FrameKind};
use super::limits::{DEEPEST_NESTING, MOST_ERRORS, MOST_LINES, MOST_WARNINGS, Work};
use super::rows::{File, Files, Row, RowKind};
use super::text::split_labels;
use super::{At, Line, c, fault, gasp, vclpp};
use crate::diagnostic::{CompileError, Diagnostic, Place};
use crate::options::Options;

pub(super) struct Expander<'a, 'l> {
    pub(super) options: &'a Options,
    files: &'a mut Files<'l>,
    /// Those that said `#pragma once`.
    pub(super) closed_files: HashSet<Rc<str>>,
    pub(super) frames: Vec<Frame>,
    pub(super) work: Work,
    pub(super) c: c::Macros,
    pub(super) gasp: gasp::State,
    pub(super) vclpp: vclpp::State,
    pub(super) output: Vec<Line>,
    pub(super) warnings: Vec<Diagnostic>,
}

/// What an earlier pass found defined, for lines that come before the definitions.
pub(super) struct Foresight(c::Definitions, vclpp::Blocks);

impl<'a, 'l> Expander<'a, 'l> {
    pub(super) fn new(options: &'a Options, files: &'a mut Files<'l>, foresight: Option<Foresight>) -> Self {
        let (definitions, blocks) =
            foresight.map(|Foresight(definitions, blocks)| (definitions, blocks)).unzip();
        Self {
            options,
            files,
            closed_files: HashSet::new(),
            frames: Vec::new(),
            work: Work::default(),
            c: c::Macros::new(definitions.unwrap_or_default()),
            gasp: gasp::State::new(options.alternate_macros),
            vclpp: vclpp::State::new(blocks),
            output: Vec::new(),
            warnings: Vec::new(),
        }
    }

    pub(super) fn into_foresight(self) -> Foresight {
        Foresight(self.c.into_constant_definitions(), self.vclpp.into_blocks())
    }

    pub(super) fn run(&mut self, main: &File) -> Result<(), CompileError> {
        let options = self.options;
        let command_line = |text: String| {
            Rc::new(Place { file: "<command line>".into(), line: 1, text: text.into(), caller: None })
        };
        for (name, text) in &options.defines {
            let place = command_line(format!("-D{name}={text}"));
            self.define(&format!("{name} {}", text.replace(['\n', '\r'], " ")), &place)?;
        }
        for name in &options.macro_files {
            self.include(name, &command_line(format!("-imacros {name}")))?;
            self.drain()?;
            self.output.clear();
        }
        self.push(FrameKind::Main, main.rows.clone(), &Rc::default())?;
        self.drain()
    }

    pub(super) fn include(&mut self, wanted: &str, place: &Rc<Place>) -> Result<(), CompileError> {
        let file = self.files.open(wanted, place)?;
        if self.closed_files.contains(&file.name) {
            return Ok(());
        }
        self.push(FrameKind::Include, file.rows, place)
    }

    pub(super) fn emit(&mut self, text: &str, place: &Rc<Place>) -> Result<(), CompileError> {
        if text.trim().is_empty() { Ok(()) } else { self.emit_exactly(text.trim(), place) }
    }

    pub(super) fn warn(&mut self, place: &Place, cause: impl Into<String>) {
        if self.warnings.len() < MOST_WARNINGS {
            self.warnings.push(place.diagnostic(cause));
        }
    }

    fn emit_exactly(&mut self, text: &str, place: &Rc<Place>) -> Result<(), CompileError> {
        if self.output.len() == MOST_LINES {
            return Err(fault(place, format!("the program expands to more than {MOST_LINES} lines")));
        }
        self.work.spend(text.len()).at(place)?;
        self.output.push(Line { text: text.into(), place: place.clone() });
        Ok(())
    }

    fn drain(&mut self) -> Result<(), CompileError> {
        let mut diagnostics = Vec::new();
        if let Err(last) = self.drain_past_faults(&mut diagnostics) {
            diagnostics.extend(last.diagnostics);
        }
        diagnostics.dedup();
        if diagnostics.is_empty() { Ok(()) } else { Err(CompileError { diagnostics }) }
    }

    /// A faulty statement is skipped. After a faulty directive or a limit, what follows would mislead.
    fn drain_past_faults(&mut self, faults: &mut Vec<Diagnostic>) -> Result<(), CompileError> {
        while !self.frames.is_empty() && faults.len() < MOST_ERRORS {
            let Some(row) = self.read()? else {
                self.end_frame()?;
                continue;
            };
            if let Some(code) = self.take(&row)?
                && let Err(error) = self.statement(code, &row.place)
            {
                if self.work.is_spent()
                    || self.frames.len() > DEEPEST_NESTING
                    || self.output.len() == MOST_LINES
                {
                    return Err(error);
                }
                faults.extend(error.diagnostics);
            }
        }
        Ok(())
    }

    /// Obeys a row, or gives its code if it is a statement.
    fn take<'r>(&mut self, Row { code, place, kind }: &'r Row) -> Result<Option<&'r str>, CompileError> {
        match (kind, c::split_directive(code)) {
            (RowKind::Verbatim | RowKind::Declaration, _) if self.is_skipping() => {}
            (RowKind::Verbatim, _) => self.emit_exactly(code, place)?,
            // `step cursor;` looks like C, unless `step` is a macro.
            (RowKind::Declaration, _) => {
                self.call_gasp_macro(code.split(';').next().unwrap_or_default().trim(), place)?;
            }
            (_, Some((name, rest))) => self.c_directive(name, rest, place)?,
            _ if self.gasp_directive(code, place)? || self.is_skipping() => {}
            _ => return Ok(Some(code)),
        }
        Ok(None)
    }

    fn statement(&mut self, code: &str, place: &Rc<Place>) -> Result<(), CompileError> {
        let code = self.paste_variables(code, place)?;
        if self.call(&code, place)? {
            return Ok(());
        }
        let code = self.replace_symbols(&code, place)?;
        let expanded = self.expand_c_statement(code.clone(), place)?;
        // A C macro may stand for a call.
        if expanded != code && self.call(&expanded, place)? {
            return Ok(());
        }
        gasp::check_all_pasted(&expanded, place)?;
        self.emit(&expanded, place)
    }

    /// Starts the gasp or vclpp macro that the line calls, if it calls one.
    fn call(&mut self, code: &str, place: &Rc<Place>) -> Result<bool, CompileError> {
        let (labels, statement) = split_labels(code);
        let is_call = self.call_block(statement, place)? || self.call_gasp_macro(statement, place)?;
        if is_call {
            self.emit_labels(labels, place)?;
        }
        Ok(is_call)
    }

    pub(super) fn emit_labels(&mut self, labels: &str, place: &Rc<Place>) -> Result<(), CompileError> {
        let labels = self.paste_variables(labels, place)?;
        let labels = self.expand_c(&labels, place)?;
        self.emit(&labels, place)
    }
}
