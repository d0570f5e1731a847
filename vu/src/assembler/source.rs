//! Text cut into statements, each of which knows how it was reached.

use bumpalo::Bump;

use super::diagnostic::{AssembleError, Diagnostic};

/// How many macro calls and includes a diagnostic lists, from the innermost.
const MOST_NOTES: usize = 4;
/// In bytes. Each diagnostic holds a copy of its line.
pub(super) const LONGEST_LINE: usize = 1 << 20;

/// The part of a line that holds one statement.
#[derive(Clone, Copy)]
pub(super) struct Row<'a> {
    pub(super) file: &'a str,
    pub(super) line: usize,
    /// The whole line.
    pub(super) text: &'a str,
    /// The statement, with any comments in it turned to spaces.
    pub(super) code: &'a str,
    /// The byte of `text` where `code` starts.
    pub(super) start: usize,
}

impl<'a> Row<'a> {
    /// The place that a comment ending in `; @ FILE:LINE` names. Other assemblers pass over it.
    pub(super) fn mapped_line(&self) -> Option<(&'a str, usize)> {
        let (file, line) = self.text.split_once("; @ ")?.1.trim_end().rsplit_once(':')?;
        Some((file, line.parse().ok()?))
    }
}

/// One reading of a row.
pub(super) struct Statement<'a> {
    pub(super) row: &'a Row<'a>,
    pub(super) caller: Option<&'a Caller<'a>>,
    /// How many statements were read before it.
    pub(super) order: usize,
}

/// A macro call or an `.include`.
pub(super) struct Caller<'a> {
    pub(super) place: Place<'a>,
    pub(super) macro_name: Option<&'a str>,
}

/// A position in the source.
#[derive(Clone, Copy)]
pub(super) struct Place<'a> {
    pub(super) statement: &'a Statement<'a>,
    /// In bytes, from the start of the statement.
    pub(super) offset: usize,
}

impl Place<'_> {
    pub(super) fn error(self, cause: impl Into<String>) -> AssembleError {
        AssembleError::new(self.diagnostic(cause))
    }

    pub(super) fn diagnostic(self, cause: impl Into<String>) -> Diagnostic {
        let row = self.statement.row;
        Diagnostic {
            file: row.file.to_owned(),
            line: row.line,
            column: row.text[..row.start + self.offset].chars().count() + 1,
            source_line: row.text.to_owned(),
            cause: cause.into(),
            notes: self.notes(),
            hint: None,
            order: self.statement.order,
        }
    }

    /// Such as "line 3 of a.vsm".
    pub(super) fn line_name(self) -> String {
        match self.statement.row {
            Row { file: "", line, .. } => format!("line {line}"),
            Row { file, line, .. } => format!("line {line} of {file}"),
        }
    }

    fn notes(self) -> Vec<String> {
        let callers = std::iter::successors(self.statement.caller, |caller| caller.place.statement.caller);
        let notes = callers.map(|Caller { place, macro_name }| match macro_name {
            Some(name) => format!("in macro `{name}`, called on {}", place.line_name()),
            None => format!("included on {}", place.line_name()),
        });
        let mut notes: Vec<_> = notes.collect();
        if notes.len() > MOST_NOTES + 2 {
            let left_out = MOST_NOTES..notes.len() - 1;
            notes.splice(left_out.clone(), [format!("through {} more", left_out.len())]);
        }
        notes
    }
}

/// The rows of a file, or `most` of them. A comment that is never closed leaves its `/*` as the last row.
pub(super) fn rows<'a>(arena: &'a Bump, file: &'a str, text: &'a str, most: usize) -> &'a [Row<'a>] {
    let mut rows = Vec::new();
    let mut open_comment = None;
    for (line, text) in (1..).zip(text.trim_start_matches('\u{feff}').lines()) {
        if rows.len() >= most {
            break;
        }
        let whole = Row { file, line, text, code: text, start: 0 };
        // A line that is too long is refused when its turn comes.
        if text.len() > LONGEST_LINE || open_comment.is_none() && text.trim_start().starts_with('#') {
            rows.push(whole);
            continue;
        }
        let (code, separators) = strip_comments(whole, &mut open_comment);
        let code: &str = arena.alloc_str(&code);
        let mut start = 0;
        for end in separators.into_iter().chain([code.len()]) {
            let code = code[start..end].trim_end();
            rows.extend((!code.is_empty()).then_some(Row { code, start, ..whole }));
            start = end + 1;
        }
    }
    rows.extend(open_comment);
    arena.alloc_slice_copy(&rows)
}

/// The line's code, with every byte in its place, and where each `!` between statements stands.
fn strip_comments<'a>(line: Row<'a>, open_comment: &mut Option<Row<'a>>) -> (String, Vec<usize>) {
    let (mut code, mut separators, mut is_quoted) = (String::new(), Vec::new(), false);
    while let Some(next) = line.text[code.len()..].chars().next() {
        let (at, rest) = (code.len(), &line.text[code.len()..]);
        if open_comment.is_some() {
            let end = rest.find("*/").inspect(|_| *open_comment = None);
            code += &" ".repeat(end.map_or(rest.len(), |end| end + 2));
            continue;
        }
        match next {
            '"' => is_quoted = !is_quoted,
            '\\' if rest[1..].starts_with(['"', '\\']) => {
                code += &rest[..2];
                continue;
            }
            _ if is_quoted => {}
            ';' => break,
            '!' if !rest.starts_with("!=") => separators.push(at),
            '/' if rest.starts_with("/*") => {
                *open_comment = Some(Row { code: &rest[..2], start: at, ..line });
                code += "  ";
                continue;
            }
            _ => {}
        }
        code.push(next);
    }
    (code, separators)
}
