//! What vclpp adds to the C preprocessor: block macros, and the frame of a program.

use std::collections::HashMap;
use std::rc::Rc;

use super::c::split_directive;
use super::expander::Expander;
use super::frames::FrameKind;
use super::limits::check_length;
use super::rows::{Row, RowKind};
use super::text::{
    check_parameters, excerpt, is_name, replace_words, split_arguments, split_labels, split_word, wrong_count,
};
use super::{At, Line, fault};
use crate::diagnostic::{CompileError, Diagnostic, Place};

/// How alike two names must be, from 0 to 1, for one to be offered in place of the other.
const LIKENESS: f64 = 0.7;

#[derive(Default)]
pub(super) struct Blocks(HashMap<Rc<str>, Rc<Block>>);

struct Block {
    parameters: Vec<String>,
    body: Rc<[Row]>,
}

/// The arguments of one call.
pub(super) struct Bindings(HashMap<String, String>);

pub(super) struct State {
    /// Whether the text has shown itself to be vclpp's.
    pub(super) is_used: bool,
    blocks: Blocks,
    /// Whether `blocks` began with all that an earlier pass found.
    foresees: bool,
    /// The first `#vuprog`, with its name or an empty one.
    program: Option<(String, Rc<Place>)>,
}

impl State {
    pub(super) fn new(foreseen: Option<Blocks>) -> Self {
        Self {
            is_used: false,
            foresees: foreseen.is_some(),
            blocks: foreseen.unwrap_or_default(),
            program: None,
        }
    }

    pub(super) fn into_blocks(self) -> Blocks {
        self.blocks
    }
}

impl Bindings {
    /// Replaces the parameters, and closes up each `##`.
    pub(super) fn paste(&self, code: &str) -> Result<String, String> {
        let code = replace_words(code, |word| self.0.get(word).map(String::as_str))?;
        // In a directive `##` belongs to the C macro that is being defined.
        let pastes = code.contains("##") && split_directive(&code).is_none();
        Ok(if pastes { code.split("##").map(str::trim).collect() } else { code })
    }
}

impl Expander<'_, '_> {
    pub(super) fn vclpp_directive(
        &mut self,
        name: &str,
        rest: &str,
        place: &Rc<Place>,
    ) -> Result<(), CompileError> {
        self.vclpp.is_used = true;
        match name {
            "macro" => self.define_block(rest, place)?,
            "vuprog" => _ = self.vclpp.program.get_or_insert((split_word(rest).0.into(), place.clone())),
            "endvuprog" if self.vclpp.program.is_some() => {}
            "endvuprog" => return Err(fault(place, "no `#vuprog` is open here")),
            "endmacro" => return Err(fault(place, "no `#macro` is open here")),
            _ => {
                let unknown = place.diagnostic(format!("`#{}` is not a directive", excerpt(name)));
                return Err(unknown.with_hint("a comment starts with `;` or `//`").into());
            }
        }
        Ok(())
    }

    fn define_block(&mut self, text: &str, place: &Place) -> Result<(), CompileError> {
        let (name, list) = split_word(text);
        let parameters = split_arguments(list.trim_start().trim_start_matches(':'), false);
        if !is_name(name) {
            return Err(fault(place, "`#macro` needs a name, as in `#macro Name: a, b`"));
        }
        check_parameters(parameters.iter().copied()).at(place)?;
        let directive_of = |code: &str| split_directive(code).map(|(name, _)| format!("#{name}"));
        let body = self.read_body(["#macro", "#endmacro"], directive_of, place)?;
        let parameters = parameters.into_iter().map(String::from).collect();
        self.vclpp.blocks.0.insert(name.into(), Rc::new(Block { parameters, body }));
        Ok(())
    }

    /// Starts the block macro that the statement calls, if it has the form `Name{ a, b }`.
    pub(super) fn call_block(&mut self, statement: &str, place: &Rc<Place>) -> Result<bool, CompileError> {
        let (name, rest) = split_word(statement);
        let Some(list) = rest.trim_start().strip_prefix('{').filter(|_| is_name(name)) else {
            return Ok(false);
        };
        self.vclpp.is_used = true;
        let mut list = list.to_owned();
        let unclosed = || fault(place, format!("the arguments of `{name}` have no `}}`"));
        while !list.contains('}') {
            let row = self.read()?.filter(|row| row.kind == RowKind::Code).ok_or_else(unclosed)?;
            list.extend([" ", &row.code]);
            check_length(&list).map_err(|_| unclosed())?;
        }
        let list = list
            .trim_end()
            .strip_suffix('}')
            .ok_or_else(|| fault(place, "nothing may follow a call's `}`"))?;

        let name: Rc<str> = if self.vclpp.blocks.0.contains_key(name) {
            name.into()
        } else {
            self.expand_c(name, place)?.into()
        };
        let Some(block) = self.vclpp.blocks.0.get(&name).cloned() else {
            // Its definition may come later, and the second pass will know.
            return if self.vclpp.foresees { Err(self.unknown_block(&name, place).into()) } else { Ok(true) };
        };
        let arguments = split_arguments(list, false);
        if arguments.len() != block.parameters.len() {
            return Err(fault(place, wrong_count(&name, block.parameters.len(), arguments.len())));
        }
        block.parameters.iter().try_for_each(|parameter| self.work.spend(parameter.len())).at(place)?;
        let bindings =
            block.parameters.iter().cloned().zip(arguments.into_iter().map(String::from)).collect();
        self.push(FrameKind::Block(name, Bindings(bindings)), block.body.clone(), place).map(|()| true)
    }

    fn unknown_block(&self, name: &str, place: &Place) -> Diagnostic {
        let name = excerpt(name);
        let unknown = place.diagnostic(format!("no `#macro` is called `{name}`"));
        let scored = self
            .vclpp
            .blocks
            .0
            .keys()
            .map(|known| (strsim::normalized_levenshtein(&name, &excerpt(known)), known));
        match scored.max_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(b.1))) {
            Some((likeness, known)) if likeness >= LIKENESS => {
                unknown.with_hint(format!("did you mean `{known}`?"))
            }
            _ => unknown,
        }
    }

    /// Names a `#vuprog` that has no `.name`. If it has no entry either, frames it as `vclpp -j` does.
    pub(super) fn complete_program(&mut self) {
        let Some((name, place)) = self.vclpp.program.take() else { return };
        let has = |start: &str| {
            self.output.iter().any(|line| split_labels(&line.text).1.to_ascii_lowercase().starts_with(start))
        };
        let (mut head, mut tail) = (Vec::new(), Vec::new());
        let naming = format!(".name {name}");
        if !name.is_empty() && !has(".name") {
            head.push(naming.as_str());
        }
        if !has("--enter") {
            let settings = [
                (".init_vf", ".init_vf_all"),
                (".init_vi", ".init_vi vi02-vi14"),
                (".syntax", ".syntax new"),
            ];
            head.extend(settings.into_iter().filter(|(start, _)| !has(start)).map(|(_, line)| line));
            head.extend(["--enter", "--endenter"]);
            if !has("--exit") {
                tail.extend(["--exit", "--endexit"]);
            }
        }
        let line = |text: &str| Line { text: text.into(), place: place.clone() };
        self.output.splice(..0, head.into_iter().map(line));
        self.output.extend(tail.into_iter().map(line));
    }
}
