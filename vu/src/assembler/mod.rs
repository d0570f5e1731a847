//! The assembler. One pass reads the statements; a second fills in the numbers that came later.

mod cursor;
mod data;
mod diagnostic;
mod directives;
mod expander;
mod expression;
mod finish;
mod fixup;
mod instruction;
mod operands;
mod output;
mod packet;
mod program;
mod report;
mod source;
mod symbols;
#[cfg(test)]
mod tests;
mod value;
mod warnings;

use std::collections::{BTreeMap, BTreeSet};

use bumpalo::Bump;
pub use diagnostic::{AssembleError, Diagnostic};
pub(crate) use instruction::FLAGS;
pub use program::{BinaryError, Program, SourceLine};

use cursor::Cursor;
use diagnostic::Parsed;
use expander::Expander;
use expression::Expression;
use finish::{CODE_BYTES, Origin};
use fixup::Fixup;
use output::Output;
use packet::Packet;
use program::{Linkage, PAIR_BYTES};
use report::Report;
use source::Place;
use symbols::Symbols;

/// Assembles text in the dialect of GNU `dvp-as`, which `docs/assembler.md` describes.
///
/// The text has no name and can include no files; see [`assemble_with`].
///
/// # Errors
///
/// With each fault in the text, up to twenty.
pub fn assemble(source: &str) -> Result<Program, AssembleError> {
    assemble_with("", source, |_, wanted| Err(format!("cannot include {wanted}: this text is not a file")))
}

/// As [`assemble`], for the text of the file `name`.
///
/// For each `.include`, `load` is given the name of the file that it stands in, and the name in
/// its quotes. It returns the name and the text of the file that it finds, or why it found none.
///
/// ```
/// let load = |_: &str, wanted: &str| Ok((wanted.to_owned(), ".equ SLOT, 16".to_owned()));
/// let program = lifeform_vu::assemble_with("main.vsm", ".include \"map.i\"\nnop lq vf01,SLOT(vi00)", load)?;
/// assert_eq!(program.pairs(), [0x0000_02ff_01e1_0010]);
/// # Ok::<(), lifeform_vu::AssembleError>(())
/// ```
///
/// # Errors
///
/// With each fault in the text, up to twenty.
pub fn assemble_with(
    name: &str,
    source: &str,
    mut load: impl FnMut(&str, &str) -> Result<(String, String), String>,
) -> Result<Program, AssembleError> {
    let arena = Bump::new();
    let mut assembler = Assembler::new(&arena, Expander::new(&arena, name, source, &mut load));
    while !assembler.report.has_given_up() {
        let outcome = match assembler.expander.next() {
            Ok(None) => break,
            Ok(Some(cursor)) => assembler.statement(cursor),
            Err(error) => Err(error),
        };
        assembler.report.note(outcome);
    }
    assembler.finish()
}

type Loader<'a> = &'a mut dyn FnMut(&str, &str) -> Result<(String, String), String>;

struct Assembler<'a> {
    arena: &'a Bump,
    expander: Expander<'a>,
    symbols: Symbols<'a>,
    output: Output,
    packet: Packet<'a>,
    fixups: Vec<Fixup<'a>>,
    report: Report<'a>,
    /// The latest bytes, if they were a pair.
    previous_pair: Option<u64>,
    globals: BTreeMap<&'a str, Place<'a>>,
    linkage: Linkage,
    /// Its name, and the offset where it starts.
    section: Option<(&'a str, usize)>,
    past_sections: BTreeSet<&'a str>,
    /// The names that `.file` has numbered.
    files: BTreeMap<i64, &'a str>,
    /// The file and line of the latest `.loc`.
    location: Option<(&'a str, usize)>,
    origins: Vec<Origin<'a>>,
}

impl<'a> Assembler<'a> {
    fn new(arena: &'a Bump, expander: Expander<'a>) -> Self {
        Self {
            arena,
            expander,
            symbols: Symbols::default(),
            output: Output::default(),
            packet: Packet::default(),
            fixups: Vec::new(),
            report: Report::default(),
            previous_pair: None,
            globals: BTreeMap::new(),
            linkage: Linkage::default(),
            section: None,
            past_sections: BTreeSet::new(),
            files: BTreeMap::new(),
            location: None,
            origins: Vec::new(),
        }
    }

    fn statement(&mut self, mut cursor: Cursor<'a>) -> Parsed<()> {
        while let Some((place, name)) = cursor.label() {
            let outcome = self.label(place, name);
            if self.report.note(outcome).is_none() && self.report.has_given_up() {
                return Ok(());
            }
        }
        let (place, start) = (cursor.place(), self.here());
        cursor.here = start;
        if cursor.eat("#") {
            if cursor.keyword(&["include", "define", "ifdef", "ifndef"]).is_some() {
                self.report.warn(place, "this line is a comment here; run the C preprocessor first");
            }
            return Ok(());
        }
        if cursor.eat("/*") {
            return Err(place.error("this comment is never closed"));
        }
        if cursor.peek().is_some() {
            self.operation(&mut cursor)?;
        }
        let bytes = start.number as usize..self.here().number as usize;
        if start.base == self.here().base && !bytes.is_empty() && bytes.start <= CODE_BYTES {
            self.origins.push(Origin { place, location: self.location, base: start.base, bytes });
        }
        cursor.expect_end()
    }

    fn operation(&mut self, cursor: &mut Cursor<'a>) -> Parsed<()> {
        let start = *cursor;
        let (place, written) = cursor.name("an instruction or a directive")?;
        if cursor.eat("=") {
            return self.symbols.set(place, written, Expression::parse(cursor)?);
        }
        let name = written.to_ascii_lowercase();
        if self.expander.statement(place, &name, cursor, &mut self.symbols)?
            || self.packet_statement(place, &name, cursor)?
            || self.data(place, &name, cursor)?
        {
            return Ok(());
        }
        if name.starts_with('.') {
            return self.directive(place, &name, cursor);
        }
        *cursor = start;
        self.pair(cursor)
    }

    fn pair(&mut self, cursor: &mut Cursor<'a>) -> Parsed<()> {
        let place = cursor.place();
        let others = || packet::mnemonics().chain(self.expander.macro_names()).collect();
        let (pair, number) = instruction::parse_pair(cursor, others)?;
        if cursor.here.number % PAIR_BYTES as i128 != 0 {
            let error = place.error("this pair does not start at a multiple of 8 bytes");
            return Err(error.with_hint("put `.align 3` before it"));
        }
        for cause in warnings::check(self.previous_pair.replace(pair), pair) {
            self.report.warn(place, cause);
        }
        let span = self.emit(place, &pair.to_le_bytes())?;
        number.map_or(Ok(()), |(expression, hole)| self.fill(span, expression, hole))
    }
}
