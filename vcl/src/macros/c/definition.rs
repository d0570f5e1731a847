//! What `#define` gives a name.

use std::collections::HashMap;

use super::token::{Token, tokenize};
use crate::macros::limits::Work;
use crate::macros::text::{check_parameters, split_arguments};

#[derive(Debug, PartialEq, Eq)]
pub(super) struct Definition {
    /// `None` unless it is function-like.
    pub(super) parameter_count: Option<usize>,
    /// Whether the last parameter takes all further arguments.
    pub(super) is_variadic: bool,
    pub(super) body: Vec<Part>,
}

#[derive(Debug, PartialEq, Eq)]
pub(super) struct Part {
    pub(super) token: Token,
    /// The parameter that the token names.
    pub(super) parameter: Option<usize>,
    /// Whether `#` came before it.
    pub(super) is_quoted: bool,
    /// Whether `##` came before it.
    pub(super) is_pasted: bool,
}

impl Definition {
    /// Reads what follows the name.
    pub(super) fn read(text: &str, work: &mut Work) -> Result<Self, String> {
        let (list, text) = match text.strip_prefix('(') {
            Some(rest) => rest
                .split_once(')')
                .map(|(list, text)| (Some(list), text))
                .ok_or("the parameters have no `)`")?,
            None => (None, text),
        };
        let mut names = split_arguments(list.unwrap_or_default(), false);
        let rest = names.pop_if(|last| last.ends_with("...")).map(|last| last.trim_end_matches(['.', ' ']));
        let is_variadic = rest.is_some();
        names.extend(rest.map(|name| if name.is_empty() { "__VA_ARGS__" } else { name }));
        check_parameters(names.iter().copied())?;
        let parameters: HashMap<&str, usize> = names.iter().copied().zip(0..).collect();

        let mut body: Vec<Part> = Vec::new();
        let mut tokens = tokenize(text.trim(), work)?.into_iter();
        while let Some(mut token) = tokens.next() {
            let is_pasted = token.is("##");
            if is_pasted {
                token =
                    tokens.next().filter(|_| !body.is_empty()).ok_or("`##` needs something on each side")?;
            }
            let is_quoted = token.is("#") && list.is_some();
            if is_quoted {
                let name = tokens.next().filter(|name| parameters.contains_key(&*name.text));
                token.text = name.ok_or("`#` must be followed by a parameter")?.text;
            }
            body.push(Part { parameter: parameters.get(&*token.text).copied(), token, is_quoted, is_pasted });
        }
        Ok(Self { parameter_count: list.map(|_| names.len()), is_variadic, body })
    }
}
