//! The statements that start with two dashes.

use super::Parser;
use super::bindings::Boundary;
use super::expression::constant;
use super::fault::{Fault, Parsed};
use super::text::{expect_nothing, split_commas};
use crate::source::{Licence, Statement};

const ANNOTATIONS: [&str; 11] = [
    "--barrier",
    "--cont",
    "--endenter",
    "--endexit",
    "--enter",
    "--exit",
    "--exitm",
    "--LoopAbs",
    "--LoopCS",
    "--LoopExtra",
    "--LoopMinCountMinSafe",
];
/// A loop is counted in a 16-bit register, so a larger promise says no more.
const MOST_ITERATIONS: i64 = 1 << 16;

impl Parser {
    pub(super) fn annotation(&mut self, word: &str, rest: &str) -> Parsed<()> {
        match word.to_ascii_lowercase().as_str() {
            "--loopcs" | "--loopmincountminsafe" => {
                return self.emit(Statement::Licence(licence(word, rest)?));
            }
            // They narrow the search of Sony's compiler. Ours starts at the bound whatever they say.
            "--loopextra" | "--loopabs" => return counts::<1>(word, rest, "a number of cycles").map(drop),
            "--exitm" if rest.is_empty() => {
                self.open_boundary(Boundary::Exit(None))?;
                return Err(Fault::new("`--exitm` needs the text that takes the place of the E bit"));
            }
            "--exitm" => return self.open_boundary(Boundary::Exit(Some(rest.to_owned()))),
            "--enter" => self.open_boundary(Boundary::Enter)?,
            "--exit" => self.open_boundary(Boundary::Exit(None))?,
            "--endenter" => self.close_boundary("enter")?,
            "--endexit" => self.close_boundary("exit")?,
            "--cont" => self.emit(Statement::Cont)?,
            "--barrier" => self.emit(Statement::Barrier)?,
            _ => return Err(Fault::new(format!("unknown annotation `{word}`")).suggest(word, ANNOTATIONS)),
        }
        expect_nothing(word, rest)
    }
}

fn licence(word: &str, text: &str) -> Parsed<Licence> {
    match counts(word, text, "the least number of iterations, a comma, and how many more are harmless")? {
        [0, _] => Err(Fault::new("a loop runs at least once, so its least count cannot be 0")),
        [least_count, harmless_iterations] => Ok(Licence { least_count, harmless_iterations }),
    }
}

fn counts<const N: usize>(word: &str, text: &str, wanted: &str) -> Parsed<[u32; N]> {
    let count = |text| match constant(text)? {
        number @ ..0 => Err(Fault::new(format!("`{word}` cannot take {number}, which is negative"))),
        number => Ok(number.min(MOST_ITERATIONS) as u32),
    };
    let counts = split_commas(text).into_iter().map(count).collect::<Parsed<Vec<_>>>()?;
    counts.try_into().map_err(|_| Fault::new(format!("`{word}` takes {wanted}")))
}
