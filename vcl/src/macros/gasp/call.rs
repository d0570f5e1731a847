//! Defining and calling gasp's macros.

use std::collections::HashMap;
use std::rc::Rc;

use super::directive_of;
use super::paste::{Bindings, call_number};
use crate::diagnostic::{CompileError, Place};
use crate::macros::expander::Expander;
use crate::macros::frames::FrameKind;
use crate::macros::rows::Row;
use crate::macros::text::{
    check_parameters, excerpt, is_name, is_word_letter, pieces, split_arguments, split_string, split_word,
    wrong_count,
};
use crate::macros::{At, fault};

pub(super) struct Macro {
    name: Rc<str>,
    /// With their defaults.
    parameters: Vec<(String, String)>,
    /// The names that `LOCAL` makes private to each call.
    locals: Vec<String>,
    body: Rc<[Row]>,
}

impl Expander<'_, '_> {
    /// The name stands before `.macro`, or else first after it.
    pub(super) fn define_gasp_macro(
        &mut self,
        before: &str,
        rest: &str,
        place: &Place,
    ) -> Result<(), CompileError> {
        let rest = self.paste_variables(rest, place)?;
        let (name, list) = if before.is_empty() { split_word(&rest) } else { (before, rest.as_str()) };
        if !is_name(name) {
            return Err(fault(place, "`.macro` needs a name"));
        }
        let list = list.trim_start().trim_start_matches(',');
        let list = list.strip_prefix('(').and_then(|list| list.strip_suffix(')')).unwrap_or(list);
        let mut parameters: Vec<(String, String)> = Vec::new();
        for parameter in self.split_list(list) {
            let (name, default) = parameter.split_once('=').unwrap_or((parameter, ""));
            parameters.push((name.trim().into(), self.unquote(default.trim()).into()));
        }
        check_parameters(parameters.iter().map(|(name, _)| name.as_str())).at(place)?;

        let mut body = self.read_body([".macro", ".endm"], directive_of, place)?;
        let declared = body.iter().map_while(|row| local_names(&row.code).filter(|_| self.gasp.is_alternate));
        let declared: Vec<Vec<String>> = declared.collect();
        body = body[declared.len()..].into();
        // Defining it again is how a program adapts a library, so that gets no warning.
        let new = Macro { name: name.into(), parameters, locals: declared.concat(), body };
        self.gasp.macros.insert(name.to_lowercase(), Rc::new(new));
        Ok(())
    }

    /// Starts the macro that the statement calls, if it calls one.
    pub(in crate::macros) fn call_gasp_macro(
        &mut self,
        statement: &str,
        place: &Rc<Place>,
    ) -> Result<bool, CompileError> {
        let (name, list) = split_word(statement);
        let called = self.gasp.macros.get(&name.to_lowercase()).filter(|_| !list.starts_with(['.', '[']));
        let Some(called) = called.cloned() else { return Ok(false) };
        let list = if self.options.c_macros_first { self.expand_c(list, place)? } else { list.into() };

        let mut arguments = self.bind(&called, &list, place)?;
        let call = self.gasp.calls;
        self.gasp.calls += 1;
        arguments
            .extend(called.locals.iter().map(|name| (name.clone(), format!("{name}_{}", call_number(call)))));
        arguments.iter().try_for_each(|(name, text)| self.work.spend(name.len() + text.len())).at(place)?;
        let bindings = Bindings { arguments, call, is_alternate: self.gasp.is_alternate };
        self.push(FrameKind::Gasp(called.name.clone(), bindings), called.body.clone(), place).map(|()| true)
    }

    fn bind(
        &mut self,
        called: &Macro,
        list: &str,
        place: &Place,
    ) -> Result<HashMap<String, String>, CompileError> {
        let Macro { name, parameters, .. } = called;
        let mut arguments: HashMap<_, _> = parameters.iter().cloned().collect();
        let given = self.split_list(list);
        let mut positions = parameters.iter().map(|(name, _)| name.as_str());
        for &argument in &given {
            let keyword =
                argument.split_once('=').filter(|(key, text)| is_name(key.trim()) && !text.starts_with('='));
            let (parameter, text) = match keyword {
                Some((key, text)) => (key.trim(), text.trim()),
                None => {
                    let too_many = || wrong_count(name, parameters.len(), given.len());
                    (positions.next().ok_or_else(too_many).at(place)?, argument)
                }
            };
            let unknown = || format!("the macro `{name}` has no parameter `{}`", excerpt(parameter));
            let value = arguments.get_mut(parameter).ok_or_else(unknown).at(place)?;
            if let Some(expression) = text.strip_prefix('%').filter(|_| self.gasp.is_alternate) {
                *value = self.gasp_number(expression, place)?.to_string();
            } else if !text.is_empty() {
                *value = self.unquote(text).into();
            }
        }
        Ok(arguments)
    }

    /// Commas separate, and so do blanks between two operands: `a b` is two, and `a + b` one.
    fn split_list<'t>(&self, list: &'t str) -> Vec<&'t str> {
        let mut items = Vec::new();
        for text in split_arguments(list, self.gasp.is_alternate) {
            let (mut start, mut end, mut depth) = (0, 0, 0);
            for piece in pieces(text).filter(|_| !text.starts_with('<')) {
                if depth == 0
                    && piece.starts_with(|first| is_word_letter(first) || first == '"')
                    && let item = text[start..end].trim_end()
                    && start + item.len() < end
                    && item.ends_with(|last| is_word_letter(last) || ")]\"".contains(last))
                {
                    items.push(item);
                    start = end;
                }
                depth += i32::from(piece == "(") - i32::from(piece == ")");
                end += piece.len();
            }
            items.push(&text[start..]);
        }
        items
    }

    fn unquote<'t>(&self, text: &'t str) -> &'t str {
        let in_angles = || text.strip_prefix('<')?.strip_suffix('>').filter(|_| self.gasp.is_alternate);
        match split_string(text) {
            Some((inside, "")) => inside,
            _ => in_angles().unwrap_or(text),
        }
    }
}

fn local_names(code: &str) -> Option<Vec<String>> {
    let (word, list) = split_word(code.trim_start().trim_start_matches('.'));
    word.eq_ignore_ascii_case("local")
        .then(|| split_arguments(list, false).into_iter().map(String::from).collect())
}
