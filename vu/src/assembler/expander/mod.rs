//! Decides which statement comes next: includes, macros, repeats and conditions.

mod conditions;
mod macros;

use std::collections::BTreeMap;

use bumpalo::Bump;

use super::Loader;
use super::cursor::{Cursor, split_label, split_name};
use super::diagnostic::Parsed;
use super::expression::Expression;
use super::source::{self, Caller, LONGEST_LINE, Place, Row, Statement};
use super::symbols::Symbols;
use conditions::Condition;
use macros::Macro;

pub(super) const DIRECTIVES: [&str; 13] = [
    ".include", ".macro", ".endm", ".exitm", ".purgem", ".rept", ".irp", ".endr", ".if", ".ifdef", ".else",
    ".endif", ".end",
];

/// How deep includes, macros and repeats may nest.
const MAX_DEPTH: usize = 100;
/// How much may be read in all, in bytes, so that no source takes long or fills the memory.
const BUDGET: usize = 64 << 20;
/// What a statement costs beside its text.
const STATEMENT_COST: usize = 64;
/// What finding and opening a file costs beside its text.
const INCLUDE_COST: usize = 4096;
/// Reading this many rows passes the budget, so no more are ever needed.
const MOST_ROWS: usize = BUDGET / STATEMENT_COST + 1;

pub(super) struct Expander<'a> {
    arena: &'a Bump,
    load: Loader<'a>,
    /// From the outermost.
    frames: Vec<Frame<'a>>,
    /// By their names in lower case.
    macros: BTreeMap<String, Macro<'a>>,
    calls: usize,
    statements: usize,
    spent: usize,
}

/// Rows that are being read.
#[derive(Default)]
struct Frame<'a> {
    rows: &'a [Row<'a>],
    next: usize,
    repeats_left: usize,
    caller: Option<&'a Caller<'a>>,
    is_macro: bool,
    conditions: Vec<Condition<'a>>,
}

impl<'a> Expander<'a> {
    pub(super) fn new(arena: &'a Bump, name: &'a str, text: &'a str, load: Loader<'a>) -> Self {
        let frames = vec![Frame { rows: source::rows(arena, name, text, MOST_ROWS), ..Frame::default() }];
        Self { arena, load, frames, macros: BTreeMap::new(), calls: 0, statements: 0, spent: 0 }
    }

    /// The next statement that no condition hides.
    pub(super) fn next(&mut self) -> Parsed<Option<Cursor<'a>>> {
        while let Some(frame) = self.frames.last_mut() {
            let Some(row) = frame.rows.get(frame.next) else {
                if let Some(open) = frame.conditions.pop() {
                    return Err(open.place.error("this condition has no `.endif`"));
                }
                frame.next = 0;
                match frame.repeats_left.checked_sub(1) {
                    Some(left) => frame.repeats_left = left,
                    None => drop(self.frames.pop()),
                }
                continue;
            };
            frame.next += 1;
            let is_shown = conditions::shows(&mut frame.conditions, row);
            let cursor = Cursor::new(self.arena.alloc(Statement {
                row,
                caller: frame.caller,
                order: self.statements,
            }));
            self.statements += 1;
            if row.text.len() > LONGEST_LINE {
                let cause = format!("the line comes to more than {} MiB", LONGEST_LINE >> 20);
                return Err(cursor.place().error(cause).fatal());
            }
            self.spend(cursor.place(), cost(std::slice::from_ref(row)))?;
            if is_shown {
                return Ok(Some(cursor));
            }
        }
        Ok(None)
    }

    /// Acts on a statement if `name`, in lower case, is a macro or one of its directives.
    pub(super) fn statement(
        &mut self,
        place: Place<'a>,
        name: &str,
        cursor: &mut Cursor<'a>,
        symbols: &mut Symbols<'a>,
    ) -> Parsed<bool> {
        match name {
            ".include" => self.include(place, cursor)?,
            ".macro" => self.define_macro(place, cursor)?,
            ".purgem" => self.purge_macro(cursor)?,
            ".exitm" => self.leave_macro(place)?,
            ".rept" => self.repeat(place, cursor, symbols)?,
            ".irp" => self.repeat_for_each(place, cursor)?,
            ".end" => self.frames.clear(),
            ".endm" => return Err(place.error("`.endm` has no `.macro` before it")),
            ".endr" => return Err(place.error("`.endr` has no `.rept` before it")),
            _ if self.macros.contains_key(name) => self.call_macro(place, name, cursor)?,
            _ => {
                let Some(frame) = self.frames.last_mut() else { return Ok(false) };
                return conditions::statement(&mut frame.conditions, place, name, cursor, symbols);
            }
        }
        Ok(true)
    }

    pub(super) fn macro_names(&self) -> impl Iterator<Item = String> {
        self.macros.keys().cloned()
    }

    fn include(&mut self, place: Place<'a>, cursor: &mut Cursor<'a>) -> Parsed<()> {
        let (name_place, wanted) = (cursor.place(), cursor.quoted()?);
        let found = (self.load)(place.statement.row.file, wanted);
        let (name, text) = found.map_err(|cause| name_place.error(cause).fatal())?;
        self.spend(place, INCLUDE_COST + text.len())?;
        let rows =
            source::rows(self.arena, self.arena.alloc_str(&name), self.arena.alloc_str(&text), MOST_ROWS);
        self.spend(place, rows.len() * STATEMENT_COST)?;
        let caller = Some(&*self.arena.alloc(Caller { place, macro_name: None }));
        self.enter(place, Frame { rows, caller, ..Frame::default() })
    }

    fn repeat(&mut self, place: Place<'a>, cursor: &mut Cursor<'a>, symbols: &mut Symbols<'a>) -> Parsed<()> {
        let rows = self.body(place, &[".rept", ".irp"], ".endr")?;
        let expression = Expression::parse(cursor)?;
        let count = symbols.evaluate(expression)?.number;
        if count < 0 {
            return Err(expression.place().error(format!("cannot repeat {count} times")));
        }
        let count = usize::try_from(count).unwrap_or(usize::MAX);
        if count == 0 || rows.is_empty() {
            return Ok(());
        }
        self.afford(expression.place(), count.saturating_mul(cost(rows)))?;
        self.enter(
            place,
            Frame { rows, repeats_left: count - 1, caller: place.statement.caller, ..Frame::default() },
        )
    }

    /// Takes the rows up to the `closer` that matches the statement at `place`.
    fn body(&mut self, place: Place<'a>, openers: &[&str], closer: &str) -> Parsed<&'a [Row<'a>]> {
        let missing = || place.error(format!("this has no `{closer}`")).fatal();
        let frame = self.frames.last_mut().ok_or_else(missing)?;
        let rest = &frame.rows[frame.next..];
        let mut depth = 1;
        let length = rest.iter().position(|row| {
            let (_, name) = first_name(row);
            depth += usize::from(openers.iter().any(|opener| name.eq_ignore_ascii_case(opener)));
            depth -= usize::from(name.eq_ignore_ascii_case(closer));
            depth == 0
        });
        let length = length.ok_or_else(missing)?;
        frame.next += length + 1;
        let mut body = &rest[..length];
        // Labels before the closer belong to the body.
        let (labels, _) = first_name(&rest[length]);
        if !labels.is_empty() {
            let last = Row { code: labels, ..rest[length] };
            body = self.arena.alloc_slice_copy(&[body, &[last]].concat());
        }
        self.spend(place, cost(body))?;
        Ok(body)
    }

    fn enter(&mut self, place: Place<'a>, frame: Frame<'a>) -> Parsed<()> {
        if self.frames.len() > MAX_DEPTH {
            let error = place.error(format!("includes, macros and repeats nest more than {MAX_DEPTH} deep"));
            let hint = if frame.is_macro {
                "does a macro call itself without end?"
            } else {
                "does a file include itself?"
            };
            return Err(error.with_hint(hint).fatal());
        }
        self.frames.push(frame);
        Ok(())
    }

    fn spend(&mut self, place: Place<'a>, bytes: usize) -> Parsed<()> {
        self.afford(place, bytes).map(|()| self.spent += bytes)
    }

    fn afford(&self, place: Place<'a>, bytes: usize) -> Parsed<()> {
        if bytes <= BUDGET - self.spent {
            return Ok(());
        }
        let (statements, size) = (BUDGET / STATEMENT_COST / 1_000_000, BUDGET >> 20);
        let cause = format!(
            "the source expands too far; the limit is about {statements} million statements, {size} MiB or {} includes",
            BUDGET / INCLUDE_COST
        );
        Err(place.error(cause).fatal())
    }
}

fn cost(rows: &[Row<'_>]) -> usize {
    rows.iter().map(|row| STATEMENT_COST + row.code.len()).sum()
}

/// The text of a row's labels, and the name after them.
fn first_name<'a>(row: &Row<'a>) -> (&'a str, &'a str) {
    let mut rest = row.code;
    while let Some((_, after)) = split_label(rest) {
        rest = after;
    }
    (&row.code[..row.code.len() - rest.len()], split_name(rest).0)
}
