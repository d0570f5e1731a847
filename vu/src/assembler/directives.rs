//! Directives about names, sections and source lines.

use super::cursor::Cursor;
use super::diagnostic::Parsed;
use super::expression::Expression;
use super::packet::QWORD_BYTES;
use super::source::Place;
use super::{Assembler, data, expander, packet};

const DIRECTIVES: [&str; 10] =
    [".vu", ".global", ".equ", ".set", ".equiv", ".section", ".file", ".loc", ".error", ".warning"];

impl<'a> Assembler<'a> {
    /// `name` is in lower case.
    pub(super) fn directive(&mut self, place: Place<'a>, name: &str, cursor: &mut Cursor<'a>) -> Parsed<()> {
        match name {
            ".vu" => {}
            ".type" | ".size" | ".extern" | ".func" | ".endfunc" => _ = cursor.remainder(),
            ".global" | ".globl" => data::list(cursor, |cursor| {
                cursor.name("a name").map(|(place, name)| _ = self.globals.insert(name, place))
            })?,
            ".equ" | ".set" | ".equiv" => {
                let (place, symbol) = cursor.name("a name")?;
                cursor.expect(",")?;
                if name == ".equiv" {
                    self.symbols.check_is_new(place, symbol)?;
                }
                self.symbols.set(place, symbol, Expression::parse(cursor)?)?;
            }
            ".text" => self.section(place, ".text")?,
            ".data" => self.section(place, ".data")?,
            ".section" => {
                let name =
                    if cursor.peek() == Some('"') { cursor.quoted()? } else { cursor.name("a name")?.1 };
                cursor.remainder();
                self.section(place, name)?;
            }
            ".file" if cursor.peek() == Some('"') => _ = cursor.quoted()?,
            ".file" => {
                let number = self.bounded(cursor, "the file's number", 0, u32::MAX.into())?;
                let name = data::unescape(cursor.place(), cursor.quoted()?)?;
                self.files.insert(number, self.arena.alloc_str(&String::from_utf8_lossy(&name)));
            }
            ".loc" => {
                let place = cursor.place();
                let number = self.bounded(cursor, "the file's number", 0, u32::MAX.into())?;
                let file = *self
                    .files
                    .get(&number)
                    .ok_or_else(|| place.error(format!("no `.file {number}` comes before this")))?;
                let line = self.bounded(cursor, "the line", 0, u32::MAX.into())? as usize;
                cursor.remainder();
                self.location = (line > 0).then_some((file, line));
            }
            ".error" => return Err(place.error(cursor.quoted()?)),
            ".warning" => self.report.warn(place, cursor.quoted()?),
            _ => {
                let known = DIRECTIVES.into_iter().chain(data::DIRECTIVES).chain(expander::DIRECTIVES);
                return Err(place
                    .error(format!("unknown directive `{name}`"))
                    .suggesting(name, known.chain(packet::DIRECTIVES)));
            }
        }
        Ok(())
    }

    /// Sections lie one after another, so one that has bytes cannot be added to once it is left.
    fn section(&mut self, place: Place<'a>, name: &'a str) -> Parsed<()> {
        let (current, start) = self.section.unwrap_or((".vutext", 0));
        if name == current {
            return Ok(());
        }
        self.leave_all_blocks(&place.line_name());
        if self.output.bytes.len() > start {
            self.past_sections.insert(current);
        }
        if self.past_sections.contains(name) {
            let error = place.error(format!("cannot go back to section `{name}`"));
            return Err(error.with_hint("sections lie in the order of the source, so keep each in one piece"));
        }
        self.output.pad(0, QWORD_BYTES);
        self.section = Some((name, self.output.bytes.len()));
        Ok(())
    }
}
