//! `.macro` and `.irp`, which fill text into rows.

use std::rc::Rc;

use super::{Caller, Cursor, Expander, Frame, Parsed, Place, Row, STATEMENT_COST};

/// It bounds the work of finding one by its name.
const MAX_PARAMETERS: usize = 256;

#[derive(Clone)]
pub(super) struct Macro<'a> {
    place: Place<'a>,
    name: &'a str,
    parameters: Rc<[Parameter<'a>]>,
    body: &'a [Row<'a>],
}

struct Parameter<'a> {
    name: &'a str,
    default: &'a str,
    is_required: bool,
    takes_the_rest: bool,
}

impl<'a> Expander<'a> {
    pub(super) fn define_macro(&mut self, place: Place<'a>, cursor: &mut Cursor<'a>) -> Parsed<()> {
        let body = self.body(place, &[".macro"], ".endm")?;
        let (place, name) = cursor.name("the macro's name")?;
        cursor.eat(",");
        let mut parameters: Vec<Parameter<'_>> = Vec::new();
        while cursor.peek().is_some() {
            let (place, name) = cursor.name("a parameter's name")?;
            if parameters.iter().any(|earlier| earlier.name == name) {
                return Err(place.error(format!("there is already a parameter `{name}`")));
            }
            if parameters.len() == MAX_PARAMETERS {
                return Err(place.error(format!("a macro has at most {MAX_PARAMETERS} parameters")));
            }
            let kind = cursor
                .eat(":")
                .then(|| cursor.one_of("a kind of parameter", &["req", "vararg"]))
                .transpose()?;
            let default = if cursor.eat("=") { argument(cursor)? } else { "" };
            cursor.eat(",");
            parameters.push(Parameter {
                name,
                default,
                is_required: kind == Some(0),
                takes_the_rest: kind == Some(1),
            });
        }
        let definition = Macro { place, name, parameters: parameters.into(), body };
        self.macros.insert(name.to_ascii_lowercase(), definition).map_or(Ok(()), |first| {
            Err(place.error(format!("macro `{name}` is already defined on {}", first.place.line_name())))
        })
    }

    pub(super) fn purge_macro(&mut self, cursor: &mut Cursor<'a>) -> Parsed<()> {
        let (place, name) = cursor.name("a macro's name")?;
        let removed = self.macros.remove(&name.to_ascii_lowercase());
        removed.map(drop).ok_or_else(|| place.error(format!("there is no macro `{name}`")))
    }

    pub(super) fn leave_macro(&mut self, place: Place<'a>) -> Parsed<()> {
        let innermost = self.frames.iter().rposition(|frame| frame.is_macro);
        self.frames.truncate(innermost.ok_or_else(|| place.error("`.exitm` is outside any macro"))?);
        Ok(())
    }

    pub(super) fn call_macro(&mut self, place: Place<'a>, key: &str, cursor: &mut Cursor<'a>) -> Parsed<()> {
        let definition = self.macros[key].clone();
        let arguments = definition.arguments(place, cursor)?;
        let rows = self.fill(place, definition.body, &arguments)?;
        self.calls += 1;
        let caller = Some(&*self.arena.alloc(Caller { place, macro_name: Some(definition.name) }));
        let rows = self.arena.alloc_slice_copy(&rows);
        self.enter(place, Frame { rows, caller, is_macro: true, ..Frame::default() })
    }

    pub(super) fn repeat_for_each(&mut self, place: Place<'a>, cursor: &mut Cursor<'a>) -> Parsed<()> {
        let body = self.body(place, &[".rept", ".irp"], ".endr")?;
        let (_, name) = cursor.name("a parameter's name")?;
        let mut rows = Vec::new();
        loop {
            cursor.eat(",");
            rows.extend(self.fill(place, body, &[(name, argument(cursor)?)])?);
            if cursor.peek().is_none() {
                let rows = self.arena.alloc_slice_copy(&rows);
                return self.enter(place, Frame { rows, caller: place.statement.caller, ..Frame::default() });
            }
        }
    }

    /// Replaces each `\name` by its argument, `\@` by the count of calls, and `\()` by nothing.
    fn fill(
        &mut self,
        place: Place<'a>,
        body: &[Row<'a>],
        arguments: &[(&str, &str)],
    ) -> Parsed<Vec<Row<'a>>> {
        let calls = self.calls.to_string();
        let fill_row = |row: &Row<'a>| {
            self.spend(place, STATEMENT_COST + row.code.len())?;
            if !row.code.contains('\\') {
                return Ok(*row);
            }
            let mut pieces = row.code.split('\\');
            let mut code = pieces.next().unwrap_or_default().to_owned();
            for piece in pieces {
                // A dot ends the name, so that `add\bc.xyz` works.
                let length =
                    piece.find(|c: char| !c.is_ascii_alphanumeric() && c != '_').unwrap_or(piece.len());
                let (value, length) = match arguments.iter().find(|(name, _)| *name == &piece[..length]) {
                    Some(&(_, value)) => (value, length),
                    None if piece.starts_with('@') => (calls.as_str(), 1),
                    None if piece.starts_with("()") => ("", 2),
                    None => ("\\", 0),
                };
                self.spend(place, value.len())?;
                code.extend([value, &piece[length..]]);
            }
            let code = &*self.arena.alloc_str(code.trim_end());
            Ok(Row { text: code, code, start: 0, ..*row })
        };
        body.iter().map(fill_row).collect()
    }
}

impl<'a> Macro<'a> {
    /// Each parameter's name and text, for the call at `place`.
    fn arguments(&self, place: Place<'a>, cursor: &mut Cursor<'a>) -> Parsed<Vec<(&'a str, &'a str)>> {
        let (name, parameters) = (self.name, &self.parameters);
        let mut given = vec![""; parameters.len()];
        let mut positions = 0..parameters.len();
        while cursor.peek().is_some() {
            let mut ahead = *cursor;
            let index = match ahead.optional_name().filter(|_| ahead.eat("=") && !ahead.eat("=")) {
                Some((place, keyword)) => {
                    *cursor = ahead;
                    parameters.iter().position(|parameter| parameter.name == keyword).ok_or_else(|| {
                        let error = place.error(format!("macro `{name}` has no parameter `{keyword}`"));
                        error.suggesting(keyword, parameters.iter().map(|parameter| parameter.name))
                    })?
                }
                None => positions.next().ok_or_else(|| {
                    cursor
                        .place()
                        .error(format!("too many arguments: macro `{name}` takes {}", parameters.len()))
                })?,
            };
            given[index] =
                if parameters[index].takes_the_rest { cursor.remainder() } else { argument(cursor)? };
            cursor.eat(",");
        }
        let pair = |(parameter, text): (&Parameter<'a>, &'a str)| match text {
            "" if parameter.is_required => {
                Err(place.error(format!("macro `{name}` needs its `{}`", parameter.name)))
            }
            "" => Ok((parameter.name, parameter.default)),
            _ => Ok((parameter.name, text)),
        };
        parameters.iter().zip(given).map(pair).collect()
    }
}

/// Text in quotes, or up to a comma or to white space that no operator or bracket bridges.
fn argument<'a>(cursor: &mut Cursor<'a>) -> Parsed<&'a str> {
    if cursor.peek() == Some('"') {
        return cursor.quoted();
    }
    let (mut depth, mut is_after_operator, mut is_after_space) = (0_usize, true, false);
    let text = cursor.take_while(|letter| {
        if letter.is_whitespace() {
            is_after_space = true;
            return true;
        }
        let is_operator = "+-*/%<>&|^=!".contains(letter);
        let is_end = depth == 0 && (letter == ',' || is_after_space && !is_after_operator && !is_operator);
        depth = (depth + usize::from(letter == '(')).saturating_sub(usize::from(letter == ')'));
        (is_after_operator, is_after_space) = (is_operator, false);
        !is_end
    });
    Ok(text.trim())
}
