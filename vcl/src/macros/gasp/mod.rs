//! gasp's directives.

mod call;
mod paste;
mod values;

use std::collections::HashMap;
use std::rc::Rc;

use super::conditions::{Branch, Layer};
use super::expander::Expander;
use super::frames::FrameKind;
use super::text::{excerpt, is_name, split_labels, split_string, split_word};
use super::{At, fault};
use crate::diagnostic::{CompileError, Place};
use call::Macro;
pub(super) use paste::{Bindings, check_all_pasted};

/// The directives that may follow the name that they define.
const DEFINERS: [&str; 6] = [".equ", ".assign", ".assigna", ".assignc", ".reg", ".macro"];

#[derive(Default)]
pub(super) struct State {
    /// By their names in lower case.
    macros: HashMap<String, Rc<Macro>>,
    /// From `.equ`; they replace whole words.
    symbols: HashMap<String, String>,
    /// From `.assigna` and `.assignc`; they are read as `\&name`.
    variables: HashMap<String, String>,
    /// How many macros have been called.
    calls: u64,
    is_alternate: bool,
}

impl State {
    pub(super) fn new(is_alternate: bool) -> Self {
        Self { is_alternate, ..Self::default() }
    }
}

/// A line with a dotted word, which may be gasp's or the parser's.
struct Directive<'a> {
    /// The labels, or the name that is defined.
    before: &'a str,
    /// In lower case, with its dot.
    word: String,
    rest: &'a str,
}

impl<'a> Directive<'a> {
    fn read(code: &'a str) -> Option<Self> {
        let dotted = |before, text: &'a str| {
            let (word, rest) = split_word(text.trim_start().strip_prefix('.')?);
            Some(Self { before, word: format!(".{}", word.to_ascii_lowercase()), rest: rest.trim() })
        };
        let (labels, statement) = split_labels(code);
        dotted(labels, statement).or_else(|| {
            let (name, rest) = statement.split_once(char::is_whitespace)?;
            dotted(name, rest).filter(|it| labels.is_empty() && DEFINERS.contains(&it.word.as_str()))
        })
    }
}

impl Expander<'_, '_> {
    /// Obeys the line if it is one of gasp's directives, and says whether it was.
    pub(super) fn gasp_directive(&mut self, code: &str, place: &Rc<Place>) -> Result<bool, CompileError> {
        let Some(Directive { before, word, rest }) = Directive::read(code) else { return Ok(false) };
        let branch = match word.as_str() {
            ".aif" => Some(Branch::If),
            ".aelse" => Some(Branch::Else),
            ".aendi" => Some(Branch::End),
            _ => None,
        };
        let was_skipping = self.is_skipping();
        if let Some(branch) = branch {
            self.branch(Layer::Gasp, branch, place, |this| this.gasp_condition(rest, place))?;
        }
        if was_skipping {
            return Ok(true);
        }
        match word.as_str() {
            _ if branch.is_some() => {}
            ".macro" => {
                return self.define_gasp_macro(before.trim_end_matches(':'), rest, place).map(|()| true);
            }
            _ if DEFINERS.contains(&word.as_str()) => {
                return self.assign(before, &word, rest, place).map(|()| true);
            }
            ".include" => {
                let text = self.paste_variables(rest, place)?;
                let name = split_string(&text).map_or(text.as_str(), |(name, _)| name);
                if name.is_empty() {
                    return Err(fault(place, "`.include` takes a file's name in quotes"));
                }
                self.include(name, place)?;
            }
            ".arepeat" => {
                let count = self.gasp_number(rest, place)?;
                let count =
                    u64::try_from(count).map_err(|_| format!("cannot repeat {count} times")).at(place)?;
                let body = self.read_body([".arepeat", ".aendr"], directive_of, place)?;
                count
                    .checked_sub(1)
                    .map_or(Ok(()), |left| self.push(FrameKind::Repeat(left), body, place))?;
            }
            ".awhile" => {
                let body = self.read_body([".awhile", ".aendw"], directive_of, place)?;
                if self.gasp_condition(rest, place)? {
                    self.push(FrameKind::While(rest.into()), body, place)?;
                }
            }
            ".exitm" => self.exit_macro(place)?,
            ".alternate" => self.gasp.is_alternate = true,
            ".end" => {
                if place.caller.is_some() {
                    self.warn(place, "this `.end` ends the whole program, not only its file or macro");
                }
                self.frames.clear();
            }
            ".endm" => return Err(fault(place, "no `.macro` is open here")),
            ".aendr" => return Err(fault(place, "no `.arepeat` is open here")),
            ".aendw" => return Err(fault(place, "no `.awhile` is open here")),
            _ => return Ok(false),
        }
        self.emit_labels(before, place).map(|()| true)
    }

    fn assign(&mut self, before: &str, word: &str, rest: &str, place: &Place) -> Result<(), CompileError> {
        // With no name before it, it is spelled as the assembler's: `.equ name, value`.
        let (name, text) = match (before, rest.split_once(',')) {
            ("", Some(parts)) => parts,
            _ => (before.trim_end_matches(':'), rest),
        };
        let name = self.paste_variables(name.trim(), place)?;
        if !is_name(&name) || text.is_empty() {
            let name = if is_name(&name) { excerpt(&name) } else { "NAME".into() };
            return Err(fault(
                place,
                format!("`{word}` needs a name and a value, as in `{name} {word} ...`"),
            ));
        }
        let value = match word {
            ".assigna" => self.gasp_number(text, place)?.to_string(),
            ".assignc" => self.gasp_string(text, place)?,
            ".reg" => self.gasp_symbol(text.trim().trim_start_matches('(').trim_end_matches(')'), place)?,
            _ => self.gasp_symbol(text, place)?,
        };
        let is_variable = matches!(word, ".assigna" | ".assignc");
        let table = if is_variable { &mut self.gasp.variables } else { &mut self.gasp.symbols };
        table.insert(name, value);
        Ok(())
    }

    /// Leaves the innermost macro, or outside any the innermost loop.
    fn exit_macro(&mut self, place: &Place) -> Result<(), CompileError> {
        let innermost =
            |wanted: fn(&FrameKind) -> bool| self.frames.iter().rposition(|frame| wanted(&frame.kind));
        let depth = innermost(|kind| matches!(kind, FrameKind::Gasp(..) | FrameKind::Block(..)))
            .or_else(|| innermost(|kind| matches!(kind, FrameKind::Repeat(_) | FrameKind::While(_))));
        self.frames.truncate(depth.ok_or_else(|| fault(place, "`.exitm` stands outside any macro or loop"))?);
        Ok(())
    }
}

fn directive_of(code: &str) -> Option<String> {
    Directive::read(code).map(|directive| directive.word)
}
