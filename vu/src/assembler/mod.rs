//! The `.vsm` assembler. One pass reads the lines; a second fills in the numbers.

mod cursor;
mod diagnostic;
mod expression;
mod instruction;
mod operands;
mod program;
mod symbols;
#[cfg(test)]
mod tests;
mod warnings;

pub use diagnostic::{AssembleError, Diagnostic};

pub(crate) use instruction::FLAGS;
use program::PAIR_BYTES;
pub use program::{BinaryError, Program, SourceLine};

use crate::isa::{bits, table};
use crate::{CODE_PAIRS, PairAddress};
use cursor::Cursor;
use diagnostic::Parsed;
use expression::Expression;
use operands::Fixup;
use symbols::Symbols;

/// Assembles `.vsm` text, in the syntax of GNU `dvp-as`, into a program that starts at address 0.
///
/// - A line has any labels (`loop:`), then a directive or a pair: an upper instruction, white
///   space, and a lower one. `;` starts a comment.
/// - An upper mnemonic is its name, any broadcast letter, any of the flags `[iemdt]`, and its
///   fields, as in `maddw[e].xyz`. A register may repeat the fields or the broadcast letter.
/// - `loi` takes a decimal float, or raw bits that start with `0x`.
/// - Other numbers are integer expressions with brackets, `- ~`, `* / % << >>`, `| & ^` and `+ -`,
///   which bind in that order, as in GNU `as`. A label stands for its address in pairs.
/// - `.equ NAME, value` names a number, `.align N` pads with `nop` pairs to 2<sup>N</sup> bytes,
///   and `.vu` and `.global NAME` are accepted.
/// - Case matters only in labels and `.equ` names.
///
/// # Errors
///
/// At the first fault in the text. A number that does not fit its instruction is a fault.
pub fn assemble(source: &str) -> Result<Program, AssembleError> {
    let mut assembler = Assembler::default();
    for (number, line) in (1..).zip(source.trim_start_matches('\u{feff}').lines()) {
        assembler.line(Cursor::new(number, line))?;
    }
    assembler.finish()
}

const DIRECTIVES: [&str; 5] = [".align", ".equ", ".global", ".globl", ".vu"];

#[derive(Default)]
struct Assembler<'a> {
    pairs: Vec<u64>,
    /// Each with the address of its pair.
    fixups: Vec<(usize, Fixup<'a>)>,
    symbols: Symbols<'a>,
    warnings: Vec<Diagnostic>,
    lines: std::collections::BTreeMap<PairAddress, SourceLine>,
}

impl<'a> Assembler<'a> {
    fn line(&mut self, mut cursor: Cursor<'a>) -> Parsed<()> {
        while let Some((place, name)) = cursor.label() {
            self.symbols.define_label(place, name, self.pairs.len())?;
        }
        match cursor.peek() {
            None => return Ok(()),
            Some('.') => self.directive(&mut cursor)?,
            Some(_) => self.pair(&mut cursor)?,
        }
        cursor.expect_end()
    }

    fn directive(&mut self, cursor: &mut Cursor<'a>) -> Parsed<()> {
        let (place, name) = cursor.name("a directive")?;
        match name.to_ascii_lowercase().as_str() {
            ".vu" => Ok(()),
            ".global" | ".globl" => loop {
                cursor.name("a name")?;
                if !cursor.eat(",") {
                    return Ok(());
                }
            },
            ".equ" => {
                let (place, name) = cursor.name("a name")?;
                cursor.expect(",")?;
                self.symbols.define(place, name, Expression::parse(cursor)?)
            }
            ".align" => self.align(&Expression::parse(cursor)?),
            _ => Err(place.error(format!("unknown directive `{name}`")).suggesting(name, DIRECTIVES)),
        }
    }

    fn align(&mut self, power: &Expression<'a>) -> Parsed<()> {
        let (value, largest) = (self.symbols.evaluate(power)?, (CODE_PAIRS * PAIR_BYTES).ilog2());
        if !(0..=largest.into()).contains(&value) {
            let error = power.place.error(format!("cannot align to 2 to the power {value} bytes"));
            return Err(error.with_hint(format!("`.align` takes 0 to {largest}")));
        }
        let pairs = 2_usize.pow(value as u32).div_ceil(PAIR_BYTES);
        let nop = bits::join_pair(table::UPPER_NOP, table::LOWER_NOP);
        self.pairs.resize(self.pairs.len().next_multiple_of(pairs), nop);
        Ok(())
    }

    fn pair(&mut self, cursor: &mut Cursor<'a>) -> Parsed<()> {
        let place = cursor.place();
        let (pair, fixup) = instruction::parse_pair(cursor)?;
        if self.pairs.len() == CODE_PAIRS {
            return Err(place.error(format!("program memory holds only {CODE_PAIRS} pairs")));
        }
        let causes = warnings::check(self.pairs.last().copied(), pair);
        self.warnings.extend(causes.into_iter().map(|cause| place.diagnostic(cause)));
        self.fixups.extend(fixup.map(|fixup| (self.pairs.len(), fixup)));
        let Diagnostic { line, source_line: text, .. } = place.diagnostic("");
        self.lines.insert(PairAddress::new(self.pairs.len() as u16), SourceLine { file: String::new(), line, text });
        self.pairs.push(pair);
        Ok(())
    }

    fn finish(mut self) -> Parsed<Program> {
        let symbols = self.symbols.resolve_all()?;
        for (at, fixup) in &self.fixups {
            let value = self.symbols.evaluate(&fixup.expression)?;
            self.pairs[*at] |= bits::join_pair(0, fixup.encode(value, *at)?);
        }
        let labels = symbols.iter().filter(|(_, value)| value.is_label);
        let mut labels: Vec<_> = labels.map(|(name, value)| (name.clone(), PairAddress::new(value.number as u16))).collect();
        labels.sort_by_key(|&(_, at)| at);
        let symbols = symbols.into_iter().map(|(name, value)| (name, value.number)).collect();
        Ok(Program { labels, symbols, lines: self.lines, warnings: self.warnings, ..Program::from_pairs(self.pairs) })
    }
}
