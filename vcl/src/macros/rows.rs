//! Cuts files into rows: lines joined at backslashes, without comments, and with their places.

use std::collections::HashMap;
use std::rc::Rc;

use super::header::{Declarations, is_header};
use super::limits::{MOST_LINES, check_length};
use super::text::{split_string, split_word};
use super::{At, Loader, fault};
use crate::diagnostic::{CompileError, Place};

const VERBATIM_START: &str = "----*";
const VERBATIM_END: &str = "*----";

#[derive(Clone)]
pub(super) struct Row {
    pub(super) code: Rc<str>,
    pub(super) place: Rc<Place>,
    pub(super) kind: RowKind,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum RowKind {
    Code,
    /// A line of a header that looks like C.
    Declaration,
    /// In a verbatim block, or one of its delimiters.
    Verbatim,
    /// The start of a comment with no end. It is an error only if it comes before `.end`.
    OpenComment,
}

#[derive(Clone)]
pub(super) struct File {
    pub(super) name: Rc<str>,
    pub(super) rows: Rc<[Row]>,
}

/// The included files. Each is loaded once.
pub(super) struct Files<'a> {
    load: Loader<'a>,
    known: HashMap<(Rc<str>, String), File>,
}

impl<'a> Files<'a> {
    pub(super) fn new(load: Loader<'a>) -> Self {
        Self { load, known: HashMap::new() }
    }

    pub(super) fn open(&mut self, wanted: &str, place: &Place) -> Result<File, CompileError> {
        let key = (place.file.clone(), wanted.to_owned());
        if let Some(file) = self.known.get(&key) {
            return Ok(file.clone());
        }
        let (name, text) = (self.load)(&place.file, wanted).at(place)?;
        let file = File::new(&name, &text, is_header(&name))?;
        self.known.insert(key, file.clone());
        Ok(file)
    }
}

impl File {
    pub(super) fn new(name: &str, text: &str, is_header: bool) -> Result<Self, CompileError> {
        let mut reader = Reader { file: name.into(), next_line: 1, is_header, ..Reader::default() };
        for (count, line) in text.trim_start_matches('\u{feff}').lines().enumerate() {
            let place = reader.place_of(line);
            if count == MOST_LINES {
                return Err(fault(&place, format!("the file has more than {MOST_LINES} lines")));
            }
            reader.take(line, &place).at(&place)?;
        }
        reader.end_row();
        if let Some(place) = reader.open_comment {
            reader.rows.push(Row { code: "".into(), place, kind: RowKind::OpenComment });
        }
        Ok(Self { name: name.into(), rows: reader.rows.into() })
    }
}

#[derive(Default)]
struct Reader {
    rows: Vec<Row>,
    /// These three follow line markers.
    file: Rc<str>,
    next_line: usize,
    is_header: bool,
    declarations: Declarations,
    is_verbatim: bool,
    open_comment: Option<Rc<Place>>,
    /// The row so far, and where its first word stands.
    code: String,
    start: Option<Rc<Place>>,
}

impl Reader {
    fn place_of(&mut self, line: &str) -> Rc<Place> {
        let place = Place { file: self.file.clone(), line: self.next_line, text: line.into(), caller: None };
        self.next_line += 1;
        Rc::new(place)
    }

    fn take(&mut self, line: &str, place: &Rc<Place>) -> Result<(), String> {
        check_length(line)?;
        let is_between_rows = self.open_comment.is_none() && self.start.is_none();
        if self.is_verbatim || (is_between_rows && line.trim_start().starts_with(VERBATIM_START)) {
            self.is_verbatim = !line.trim_start().starts_with(VERBATIM_END);
            self.rows.push(Row { code: line.into(), place: place.clone(), kind: RowKind::Verbatim });
            return Ok(());
        }
        let joined = line.trim_end().strip_suffix('\\');
        let ends_in_comment = self.add_code(joined.unwrap_or(line), place);
        check_length(&self.code)?;
        if self.start.is_none() && !self.code.trim().is_empty() {
            self.start = Some(place.clone());
        }
        // Outside a directive, a comment that ends in a backslash must not swallow an instruction.
        let continues = if self.is_directive() {
            joined.is_some() || self.open_comment.is_some()
        } else {
            joined.is_some() && !ends_in_comment && self.open_comment.is_none()
        };
        if !continues {
            self.end_row();
        }
        Ok(())
    }

    fn is_directive(&self) -> bool {
        self.code.trim_start().starts_with('#')
    }

    /// Adds what is not comment, and says whether a comment ran to the end of the line.
    fn add_code(&mut self, mut rest: &str, place: &Rc<Place>) -> bool {
        while let Some(letter) = rest.chars().next() {
            if self.open_comment.is_some() {
                let Some((_, after)) = rest.split_once("*/") else { break };
                self.open_comment = None;
                rest = after;
            } else if let Some(after) = rest.strip_prefix("/*") {
                self.open_comment = Some(place.clone());
                self.code.push(' ');
                rest = after;
            } else if rest.starts_with("//") || (letter == ';' && !self.ends_c_statement(rest)) {
                return true;
            } else {
                let length = split_string(rest).map_or(letter.len_utf8(), |(inside, _)| inside.len() + 2);
                self.code.push_str(&rest[..length]);
                rest = &rest[length..];
            }
        }
        false
    }

    /// Whether the semicolon that `rest` starts with is C's, and so starts no comment.
    fn ends_c_statement(&self, rest: &str) -> bool {
        let after = rest[1..].trim_start();
        let ends_line = after.is_empty() || after.starts_with("/*") || after.starts_with("//");
        self.is_header && !self.is_directive() && self.declarations.is_c(&self.code, ends_line)
    }

    fn end_row(&mut self) {
        let code = std::mem::take(&mut self.code);
        let Some(place) = self.start.take() else { return };
        if let Some((line, file)) = line_marker(&code) {
            self.next_line = line as usize;
            if let Some(file) = file {
                (self.file, self.is_header) = (file.replace("\\\\", "\\").into(), is_header(file));
            }
        } else {
            let is_c = self.is_header && self.declarations.take(&code);
            let kind = if is_c { RowKind::Declaration } else { RowKind::Code };
            self.rows.push(Row { code: code.trim_end().into(), place, kind });
        }
    }
}

/// Reads `#line 12 "file"`, or the `# 12 "file" 1` that cpp writes.
fn line_marker(code: &str) -> Option<(u32, Option<&str>)> {
    let rest = code.trim_start().strip_prefix('#')?.trim_start();
    let (number, rest) = split_word(rest.strip_prefix("line").unwrap_or(rest).trim_start());
    let file = split_string(rest.trim_start()).map(|(file, _)| file);
    number.parse().ok().filter(|_| file.is_some() || rest.trim().is_empty()).map(|line| (line, file))
}
