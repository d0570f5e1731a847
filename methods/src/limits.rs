//! Refuses WGSL that would exhaust a compiler's stack, memory or time, before any compiler sees it.

use std::collections::{HashMap, HashSet};

use crate::error::Fault;

/// Far more than VU1 could run, and little enough to parse at once.
const LONGEST_TEXT: usize = 256 * 1024;
const MOST_BRACKETS: usize = 64;
/// On one way down through an expression, or through a run of `else if`.
const MOST_OPERATORS: usize = 256;
/// Of functions, constants and types that use each other.
const DEEPEST_USE: usize = 32;
/// In one of those, with all that it uses written out in place.
const MOST_TOKENS: usize = 250_000;

/// A word, a number or one mark, with its line.
type Token<'a> = (usize, &'a str);

pub(crate) fn check(text: &str) -> Result<(), Fault> {
    if text.len() > LONGEST_TEXT {
        return Err((1, format!("a method can be at most {} KB long", LONGEST_TEXT / 1024)));
    }
    let tokens = tokens(text);
    check_nesting(&tokens)?;
    let mut items = Items::default();
    let names = items.declare(&tokens);
    names
        .into_iter()
        .try_for_each(|(line, name)| items.size(name, 0).map(drop).map_err(|cause| (line, cause)))
}

fn is_in_word(letter: char) -> bool {
    letter.is_alphanumeric() || letter == '_'
}

fn tokens(mut text: &str) -> Vec<Token<'_>> {
    let (mut tokens, mut line, mut open_comments) = (Vec::new(), 1, 0);
    while let Some(first) = text.chars().next() {
        let mut length = first.len_utf8();
        if text.starts_with("/*") {
            (length, open_comments) = (2, open_comments + 1);
        } else if open_comments > 0 && text.starts_with("*/") {
            (length, open_comments) = (2, open_comments - 1);
        } else if open_comments > 0 || first.is_whitespace() {
            line += usize::from(first == '\n');
        } else if text.starts_with("//") {
            // These are WGSL's line breaks.
            length = text
                .find(['\n', '\r', '\x0b', '\x0c', '\u{85}', '\u{2028}', '\u{2029}'])
                .unwrap_or(text.len());
        } else {
            if is_in_word(first) {
                let goes_on = |letter| is_in_word(letter) || (letter == '.' && first.is_ascii_digit());
                length = text.find(|letter| !goes_on(letter)).unwrap_or(text.len());
            }
            tokens.push((line, &text[..length]));
        }
        text = &text[length..];
    }
    tokens
}

/// What stands so far between two brackets. Each count is at least the depth of the tree that it makes.
#[derive(Clone, Copy, Default)]
struct Level {
    /// In the latest statement or argument.
    operators: usize,
    /// The deepest brackets in that.
    inner: usize,
    /// The deepest of the statements or arguments before it.
    earlier: usize,
}

impl Level {
    fn depth(self) -> usize {
        self.earlier.max(self.operators + self.inner)
    }
}

fn check_nesting(tokens: &[Token<'_>]) -> Result<(), Fault> {
    let (mut level, mut outer, mut previous) = (Level::default(), Vec::new(), "");
    for &(line, token) in tokens {
        if matches!(token, "," | ";") || (previous == "}" && token != "else") {
            level = Level { earlier: level.depth(), ..Level::default() };
        }
        match token {
            "(" | "[" | "{" => outer.push(std::mem::take(&mut level)),
            ")" | "]" | "}" => {
                // An index applies to all that stands before it, as an operator does.
                let (around, is_index) = (outer.pop().unwrap_or_default(), token == "]");
                let (operators, inner) = (around.operators + usize::from(is_index), level.depth() + 1);
                level = Level { operators, inner: around.inner.max(inner), ..around };
            }
            "," | ";" => {}
            _ => level.operators += usize::from(token == "else" || !token.starts_with(is_in_word)),
        }
        if outer.len() > MOST_BRACKETS {
            return Err((line, format!("brackets nest more than {MOST_BRACKETS} deep")));
        }
        if level.depth() > MOST_OPERATORS {
            return Err((
                line,
                format!("this statement has more than {MOST_OPERATORS} operators in a row; split it"),
            ));
        }
        previous = token;
    }
    Ok(())
}

/// Functions, constants and types. Those of one name count as one.
#[derive(Default)]
struct Items<'a> {
    /// A fragment's output often has its name, so only a call is a use of one of these.
    functions: HashSet<&'a str>,
    bodies: HashMap<&'a str, Vec<&'a [Token<'a>]>>,
    sizes: HashMap<&'a str, Size>,
}

#[derive(Clone, Copy, Default)]
struct Size {
    tokens: usize,
    depth: usize,
}

impl<'a> Items<'a> {
    /// Gives their names, in order.
    fn declare(&mut self, tokens: &'a [Token<'a>]) -> Vec<Token<'a>> {
        let mut names = Vec::new();
        for (at, &(_, keyword)) in tokens.iter().enumerate() {
            let Some((&name, rest)) = tokens[at + 1..].split_first() else { break };
            let mut braces = 0_usize;
            let length = match keyword {
                "const" | "alias" => rest.iter().position(|&(_, token)| token == ";" || token == keyword),
                "fn" | "struct" => rest.iter().position(|&(_, token)| {
                    braces = (braces + usize::from(token == "{")).saturating_sub(usize::from(token == "}"));
                    (token == "}" && braces == 0) || token == keyword
                }),
                _ => continue,
            };
            self.functions.extend((keyword == "fn").then_some(name.1));
            self.bodies.entry(name.1).or_default().push(&rest[..length.unwrap_or(rest.len())]);
            names.push(name);
        }
        names
    }

    fn size(&mut self, name: &'a str, depth: usize) -> Result<Size, String> {
        if let Some(&size) = self.sizes.get(name) {
            return Ok(size);
        }
        let too_deep =
            || format!("functions, constants and types use each other more than {DEEPEST_USE} deep");
        // While its body is out of the table, a use of itself counts as a plain word.
        let Some(bodies) = self.bodies.remove(name) else { return Ok(Size { tokens: 1, depth: 0 }) };
        if depth > DEEPEST_USE {
            return Err(too_deep());
        }
        let mut size = Size::default();
        for body in bodies {
            for (at, &(_, token)) in body.iter().enumerate() {
                let is_call = body.get(at + 1).is_some_and(|next| next.1 == "(");
                let is_use = is_call || !self.functions.contains(token);
                let used = if is_use { self.size(token, depth + 1)? } else { Size::default() };
                size = Size { tokens: size.tokens + used.tokens, depth: size.depth.max(used.depth + 1) };
                if size.tokens > MOST_TOKENS {
                    return Err(format!(
                        "`{name}` comes to more than {MOST_TOKENS} words, with all that it uses written out"
                    ));
                }
            }
        }
        self.sizes.insert(name, size);
        if size.depth > DEEPEST_USE { Err(too_deep()) } else { Ok(size) }
    }
}
