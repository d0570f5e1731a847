//! The stack of files, macro bodies and loops that rows are read from.

use std::rc::Rc;

use super::conditions::Conditions;
use super::expander::Expander;
use super::limits::DEEPEST_NESTING;
use super::rows::{Row, RowKind};
use super::{At, fault, gasp, vclpp};
use crate::diagnostic::{Caller, CompileError, Place};

pub(super) struct Frame {
    pub(super) kind: FrameKind,
    pub(super) conditions: Conditions,
    rows: Rc<[Row]>,
    next: usize,
    /// The row that opened it.
    place: Rc<Place>,
}

pub(super) enum FrameKind {
    Main,
    Include,
    Gasp(Rc<str>, gasp::Bindings),
    Block(Rc<str>, vclpp::Bindings),
    /// With how many more times it runs after this one.
    Repeat(u64),
    While(String),
}

impl Expander<'_, '_> {
    pub(super) fn push(
        &mut self,
        kind: FrameKind,
        rows: Rc<[Row]>,
        place: &Rc<Place>,
    ) -> Result<(), CompileError> {
        if self.frames.len() > DEEPEST_NESTING {
            let cause = format!("macros, includes and loops nest more than {DEEPEST_NESTING} deep");
            return Err(place
                .diagnostic(cause)
                .with_hint("one may call or include itself without end")
                .into());
        }
        self.frames.push(Frame {
            kind,
            conditions: Conditions::default(),
            rows,
            next: 0,
            place: place.clone(),
        });
        Ok(())
    }

    /// The next row of the innermost frame, with its macro's arguments pasted in.
    pub(super) fn read(&mut self) -> Result<Option<Row>, CompileError> {
        let Some(frame) = self.frames.last_mut() else { return Ok(None) };
        let Some(mut row) = frame.rows.get(frame.next).cloned() else { return Ok(None) };
        frame.next += 1;
        let called = |macro_name: Option<&Rc<str>>| {
            let caller = Some(Caller { place: frame.place.clone(), macro_name: macro_name.cloned() });
            let Place { file, line, text, .. } = &*row.place;
            Rc::new(Place { file: file.clone(), line: *line, text: text.clone(), caller })
        };
        row.place = match &frame.kind {
            FrameKind::Include => called(None),
            FrameKind::Gasp(name, _) | FrameKind::Block(name, _) => called(Some(name)),
            // A loop's rows were read from the frame around it, and have their callers already.
            FrameKind::Main | FrameKind::Repeat(_) | FrameKind::While(_) => row.place.clone(),
        };
        let written_length = row.code.len();
        match (row.kind, &frame.kind) {
            (RowKind::OpenComment, _) => return Err(fault(&row.place, "this `/*` has no `*/`")),
            (RowKind::Code | RowKind::Declaration, FrameKind::Gasp(_, bindings)) => {
                row.code = bindings.paste(&row.code).at(&row.place)?.into()
            }
            (RowKind::Code | RowKind::Declaration, FrameKind::Block(_, bindings)) => {
                row.code = bindings.paste(&row.code).at(&row.place)?.into()
            }
            _ => {}
        }
        self.work.spend(written_length.max(row.code.len())).at(&row.place)?;
        Ok(Some(row))
    }

    /// Reads the rows up to the `closer` that matches an `opener` just read at `place`.
    pub(super) fn read_body(
        &mut self,
        [opener, closer]: [&str; 2],
        directive_of: impl Fn(&str) -> Option<String>,
        place: &Place,
    ) -> Result<Rc<[Row]>, CompileError> {
        let (mut body, mut depth) = (Vec::new(), 0);
        while let Some(row) = self.read()? {
            match directive_of(&row.code).filter(|_| row.kind == RowKind::Code) {
                Some(directive) if directive == opener => depth += 1,
                Some(directive) if directive == closer && depth > 0 => depth -= 1,
                Some(directive) if directive == closer => {
                    // A label on the closing line belongs to the body.
                    let (labels, _) = super::text::split_labels(&row.code);
                    body.extend((!labels.is_empty()).then(|| Row { code: labels.into(), ..row.clone() }));
                    return Ok(body.into());
                }
                _ => {}
            }
            body.push(row);
        }
        Err(fault(place, format!("this `{opener}` has no `{closer}`")))
    }

    /// Leaves the innermost frame, which has no more rows, or starts its next round.
    pub(super) fn end_frame(&mut self) -> Result<(), CompileError> {
        let Some(mut frame) = self.frames.pop() else { return Ok(()) };
        frame.conditions.check_closed()?;
        let goes_on = match &mut frame.kind {
            FrameKind::Repeat(left) => left.checked_sub(1).map(|fewer| *left = fewer).is_some(),
            FrameKind::While(condition) => self.gasp_condition(condition, &frame.place)?,
            _ => false,
        };
        if goes_on {
            self.work.spend(0).at(&frame.place)?;
            self.frames.push(Frame { next: 0, ..frame });
        }
        Ok(())
    }
}
