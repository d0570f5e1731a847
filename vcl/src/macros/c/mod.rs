//! The C preprocessor's directives.

mod definition;
mod expansion;
mod token;

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use super::conditions::{Branch, Layer};
use super::expander::Expander;
use super::expression::evaluate;
use super::limits::check_length;
use super::rows::RowKind;
use super::text::{excerpt, is_name, pieces, split_string, split_word};
use super::{At, fault};
use crate::diagnostic::{CompileError, Place};
use definition::Definition;
use expansion::{Expansion, Stop};

const BUILT_IN: [&str; 4] = ["__ASSEMBLER__", "__COUNTER__", "__FILE__", "__LINE__"];

#[derive(Default)]
pub(super) struct Definitions(HashMap<Rc<str>, Rc<Definition>>);

pub(super) struct Macros {
    defined: Definitions,
    /// Defined further on. They expand in code, but conditionals do not see them.
    foreseen: Definitions,
    /// Those that were undefined or given a second meaning.
    changed: HashSet<Rc<str>>,
    counter: u64,
}

impl Macros {
    pub(super) fn new(foreseen: Definitions) -> Self {
        Self { defined: Definitions::default(), foreseen, changed: HashSet::new(), counter: 0 }
    }

    /// The macros that only ever had one meaning.
    pub(super) fn into_constant_definitions(mut self) -> Definitions {
        self.defined.0.retain(|name, _| !self.changed.contains(name));
        self.defined
    }

    fn is_defined(&self, name: &str) -> bool {
        self.defined.0.contains_key(name) || BUILT_IN.contains(&name)
    }
}

/// The name of the `#` directive on a line, and the rest.
pub(super) fn split_directive(code: &str) -> Option<(&str, &str)> {
    let (name, rest) = split_word(code.trim_start().strip_prefix('#')?.trim_start());
    Some((name, rest.trim()))
}

impl Expander<'_, '_> {
    pub(super) fn c_directive(
        &mut self,
        name: &str,
        rest: &str,
        place: &Rc<Place>,
    ) -> Result<(), CompileError> {
        let branch = match name {
            "if" | "ifdef" | "ifndef" => Some(Branch::If),
            "elif" | "elifdef" | "elifndef" => Some(Branch::ElseIf),
            "else" => Some(Branch::Else),
            "endif" => Some(Branch::End),
            _ => None,
        };
        if let Some(branch) = branch {
            return self.branch(Layer::C, branch, place, |this| match name.trim_start_matches("el") {
                "if" => this.c_condition(rest, place),
                test => Ok(this.c.is_defined(macro_name(rest).at(place)?) == (test == "ifdef")),
            });
        }
        if self.is_skipping() {
            return Ok(());
        }
        match name {
            "define" => self.define(rest, place)?,
            "undef" => {
                let name = macro_name(rest).at(place)?;
                self.c.changed.extend(self.c.defined.0.remove_entry(name).map(|(name, _)| name));
            }
            "include" => self.c_include(rest, place)?,
            "error" => return Err(fault(place, format!("#error {rest}"))),
            "warning" => self.warn(place, format!("#warning {rest}")),
            "pragma" if rest == "once" => _ = self.closed_files.insert(place.file.clone()),
            "pragma" | "ident" => {}
            "line" => return Err(fault(place, "`#line` takes a number, and perhaps a name in quotes")),
            "" if rest.is_empty() => {}
            _ => self.vclpp_directive(name, rest, place)?,
        }
        Ok(())
    }

    /// Obeys what follows `#define`.
    pub(super) fn define(&mut self, text: &str, place: &Place) -> Result<(), CompileError> {
        let name: Rc<str> = macro_name(text).at(place)?.into();
        let definition = Rc::new(Definition::read(&text[name.len()..], &mut self.work).at(place)?);
        if self.c.defined.0.insert(name.clone(), definition.clone()).is_some_and(|old| old != definition) {
            self.warn(place, format!("`{name}` is defined again, differently"));
            self.c.changed.insert(name);
        }
        Ok(())
    }

    pub(super) fn expand_c(&mut self, text: &str, place: &Place) -> Result<String, CompileError> {
        self.try_expand_c(text, true, place).map_err(Stop::into_cause).at(place)
    }

    /// As [`Self::expand_c`], but a macro's arguments may run on into the next rows.
    pub(super) fn expand_c_statement(
        &mut self,
        mut text: String,
        place: &Place,
    ) -> Result<String, CompileError> {
        loop {
            let stop = match self.try_expand_c(&text, true, place) {
                Ok(expanded) => return Ok(expanded),
                Err(stop) => stop,
            };
            let next = if matches!(stop, Stop::OpenCall(_)) { self.read()? } else { None };
            let next = next.filter(|row| row.kind == RowKind::Code && split_directive(&row.code).is_none());
            let Some(next) = next else { return Err(fault(place, stop.into_cause())) };
            let code = self.paste_variables(&next.code, &next.place)?;
            text = format!("{text} {}", self.replace_symbols(&code, &next.place)?);
            check_length(&text).map_err(|_| fault(place, stop.into_cause()))?;
        }
    }

    fn try_expand_c(&mut self, text: &str, foresees: bool, place: &Place) -> Result<String, Stop> {
        let is_macro = |word| self.c.is_defined(word) || self.c.foreseen.0.contains_key(word);
        if !pieces(text).any(is_macro) {
            return Ok(text.into());
        }
        Expansion::new(&mut self.c, &mut self.work, foresees, place).expand_text(text)
    }

    fn c_condition(&mut self, text: &str, place: &Place) -> Result<bool, CompileError> {
        let text = self.paste_variables(text, place)?;
        let text = self.resolve_defined(&text).at(place)?;
        let text = self.replace_symbols(&text, place)?;
        let text = self.try_expand_c(&text, false, place).map_err(Stop::into_cause).at(place)?;
        Ok(evaluate(&text, Layer::C).at(place)? != 0)
    }

    /// Replaces each `defined NAME` and `defined(NAME)` by 0 or 1.
    fn resolve_defined(&self, text: &str) -> Result<String, String> {
        let (mut result, mut pieces) = (String::new(), pieces(text));
        while let Some(piece) = pieces.next() {
            if piece != "defined" {
                result.push_str(piece);
                continue;
            }
            let mut next = || pieces.find(|piece| !piece.trim().is_empty());
            let name = match next() {
                Some("(") => next().filter(|_| next() == Some(")")),
                name => name,
            };
            let name = name.filter(|name| is_name(name)).ok_or("`defined` takes the name of one macro")?;
            result.push_str(if self.c.is_defined(name) { " 1 " } else { " 0 " });
        }
        Ok(result)
    }

    fn c_include(&mut self, text: &str, place: &Rc<Place>) -> Result<(), CompileError> {
        let text = if text.starts_with(['"', '<']) { text.into() } else { self.expand_c(text, place)? };
        let name = split_string(&text).or_else(|| text.strip_prefix('<')?.split_once('>'));
        let (name, _) = name.ok_or_else(|| fault(place, "`#include` takes a file's name in quotes"))?;
        self.include(name, place)
    }
}

fn macro_name(text: &str) -> Result<&str, String> {
    match split_word(text) {
        (name, _) if is_name(name) => Ok(name),
        _ if text.is_empty() => Err("the macro's name is missing".into()),
        _ => Err(format!("expected a macro's name at `{}`", excerpt(text))),
    }
}
