//! Replaces C macros in one line, by the standard's rules of rescanning.

use std::collections::HashSet;
use std::rc::Rc;

use super::Macros;
use super::definition::Definition;
use super::token::{Token, spell, tokenize};
use crate::diagnostic::Place;
use crate::macros::limits::{DEEPEST_NESTING, Work};
use crate::macros::text::{is_word_letter, wrong_count};

pub(super) enum Stop {
    /// The line ends among this macro's arguments.
    OpenCall(Rc<str>),
    Fault(String),
}

impl Stop {
    pub(super) fn into_cause(self) -> String {
        match self {
            Self::OpenCall(name) => format!("the arguments of `{name}` have no `)`"),
            Self::Fault(cause) => cause,
        }
    }
}

impl From<String> for Stop {
    fn from(cause: String) -> Self {
        Self::Fault(cause)
    }
}

pub(super) struct Expansion<'a> {
    macros: &'a mut Macros,
    work: &'a mut Work,
    foresees: bool,
    place: &'a Place,
    /// The macros whose replacements are being read.
    active: HashSet<Rc<str>>,
    depth: usize,
}

/// What is still to be read. A stack of these holds the next one last.
enum Pending {
    Token(Token),
    EndOf(Rc<str>),
}

impl<'a> Expansion<'a> {
    pub(super) fn new(macros: &'a mut Macros, work: &'a mut Work, foresees: bool, place: &'a Place) -> Self {
        Self { macros, work, foresees, place, active: HashSet::new(), depth: 0 }
    }

    pub(super) fn expand_text(mut self, text: &str) -> Result<String, Stop> {
        let tokens = tokenize(text, self.work)?;
        Ok(spell(&self.expand(tokens)?)?)
    }

    fn expand(&mut self, tokens: Vec<Token>) -> Result<Vec<Token>, Stop> {
        let mut pending: Vec<_> = tokens.into_iter().rev().map(Pending::Token).collect();
        let mut result = Vec::new();
        // The blank before a macro passes to whatever comes in its place.
        let mut owes_blank = false;
        while let Some(mut token) = self.next(&mut pending)? {
            token.follows_blank |= std::mem::take(&mut owes_blank);
            let definition = self.find(&token);
            let Some(definition) =
                definition.filter(|it| it.parameter_count.is_none() || opens_call(&pending))
            else {
                result.push(self.built_in(token));
                continue;
            };
            let arguments = self.read_arguments(&token.text, &definition, &mut pending)?;
            let replacement = self.substitute(&definition, &arguments)?;
            owes_blank = token.follows_blank;
            self.active.insert(token.text.clone());
            pending.push(Pending::EndOf(token.text));
            pending.extend(replacement.into_iter().rev().map(Pending::Token));
        }
        Ok(result)
    }

    fn next(&mut self, pending: &mut Vec<Pending>) -> Result<Option<Token>, String> {
        while let Some(next) = pending.pop() {
            match next {
                Pending::EndOf(name) => _ = self.active.remove(&name),
                Pending::Token(token) => {
                    self.work.spend(token.text.len())?;
                    let is_spent = token.is_spent || self.active.contains(&token.text);
                    return Ok(Some(Token { is_spent, ..token }));
                }
            }
        }
        Ok(None)
    }

    fn find(&self, token: &Token) -> Option<Rc<Definition>> {
        let foreseen = || self.macros.foreseen.0.get(&token.text).filter(|_| self.foresees);
        self.macros.defined.0.get(&token.text).or_else(foreseen).filter(|_| !token.is_spent).cloned()
    }

    fn built_in(&mut self, token: Token) -> Token {
        let text = match &*token.text {
            "__ASSEMBLER__" => "1".into(),
            "__FILE__" => format!("{:?}", self.place.file),
            "__LINE__" => self.place.line.to_string(),
            "__COUNTER__" => {
                self.macros.counter += 1;
                (self.macros.counter - 1).to_string()
            }
            _ => return token,
        };
        Token::new(&text, token.follows_blank)
    }

    fn read_arguments(
        &mut self,
        name: &Rc<str>,
        definition: &Definition,
        pending: &mut Vec<Pending>,
    ) -> Result<Vec<Vec<Token>>, Stop> {
        let Some(wanted) = definition.parameter_count else { return Ok(Vec::new()) };
        self.next(pending)?;
        let (mut arguments, mut argument, mut depth) = (Vec::new(), Vec::new(), 0);
        loop {
            let token = self.next(pending)?.ok_or_else(|| Stop::OpenCall(name.clone()))?;
            let takes_the_rest = definition.is_variadic && arguments.len() + 1 == wanted;
            match &*token.text {
                ")" if depth == 0 => break,
                "," if depth == 0 && !takes_the_rest => {
                    arguments.push(std::mem::take(&mut argument));
                    continue;
                }
                "(" => depth += 1,
                ")" => depth -= 1,
                _ => {}
            }
            argument.push(token);
        }
        if wanted > 0 || !arguments.is_empty() || !argument.is_empty() {
            arguments.push(argument);
        }
        if definition.is_variadic && arguments.len() + 1 == wanted {
            arguments.push(Vec::new());
        }
        if arguments.len() == wanted {
            Ok(arguments)
        } else {
            Err(wrong_count(name, wanted, arguments.len()).into())
        }
    }

    fn substitute(&mut self, definition: &Definition, arguments: &[Vec<Token>]) -> Result<Vec<Token>, Stop> {
        let mut expanded: Vec<Option<Vec<Token>>> = vec![None; arguments.len()];
        let mut result: Vec<Token> = Vec::new();
        for (index, part) in definition.body.iter().enumerate() {
            let is_beside_paste =
                part.is_pasted || definition.body.get(index + 1).is_some_and(|it| it.is_pasted);
            let mut tokens = match part.parameter {
                None => vec![part.token.clone()],
                Some(it) if part.is_quoted => {
                    vec![Token::new(&format!("{:?}", spell(&arguments[it])?), false)]
                }
                Some(it) if is_beside_paste => arguments[it].clone(),
                Some(it) => match &expanded[it] {
                    Some(tokens) => tokens.clone(),
                    None => expanded[it].insert(self.expand_argument(&arguments[it])?).clone(),
                },
            };
            // GNU's `, ## __VA_ARGS__` pastes nothing, and drops the comma if there are no more.
            let is_rest = definition.is_variadic && part.parameter == Some(arguments.len() - 1);
            let follows_comma = part.is_pasted && is_rest && result.last().is_some_and(|last| last.is(","));
            if tokens.is_empty() {
                result.pop_if(|_| follows_comma);
                tokens.push(Token::new("", false));
            }
            tokens[0].follows_blank = part.token.follows_blank;
            if let Some(left) = result.pop_if(|_| part.is_pasted && !follows_comma) {
                tokens.splice(..1, paste(left, tokens[0].clone()));
            }
            tokens.iter().try_for_each(|token| self.work.spend(token.text.len()))?;
            result.append(&mut tokens);
        }
        let mut owes_blank = false;
        result.retain_mut(|token| {
            token.follows_blank |= owes_blank;
            owes_blank = token.is("") && token.follows_blank;
            !token.is("")
        });
        Ok(result)
    }

    fn expand_argument(&mut self, tokens: &[Token]) -> Result<Vec<Token>, String> {
        if self.depth == DEEPEST_NESTING {
            return Err(format!("macro calls nest more than {DEEPEST_NESTING} deep"));
        }
        self.depth += 1;
        let expanded = self.expand(tokens.to_vec()).map_err(Stop::into_cause);
        self.depth -= 1;
        expanded
    }
}

fn opens_call(pending: &[Pending]) -> bool {
    let next = pending.iter().rev().find(|next| matches!(next, Pending::Token(_)));
    matches!(next, Some(Pending::Token(token)) if token.is("("))
}

/// What is not one word, such as `add.` and `xyz`, just stands side by side.
fn paste(left: Token, right: Token) -> Vec<Token> {
    if left.is("") || (left.text.ends_with(is_word_letter) && right.text.starts_with(is_word_letter)) {
        vec![Token::new(&format!("{}{}", left.text, right.text), left.follows_blank)]
    } else if right.is("") {
        vec![left]
    } else {
        vec![left, Token { follows_blank: false, ..right }]
    }
}
