//! Shows a user's text in a message: short, and with nothing in it that a terminal would obey.

use unicode_width::UnicodeWidthStr;

const MAX_QUOTED_CHARS: usize = 48;
const MAX_CHARS_BEFORE: usize = 72;
const MAX_LINE_CHARS: usize = 110;

/// A line of a script, and the marker that goes beneath it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Excerpt {
    pub(crate) line: String,
    pub(crate) marker: String,
}

impl Excerpt {
    pub(crate) fn new([before, marked, after]: [&str; 3]) -> Self {
        let before = keep_end(before, MAX_CHARS_BEFORE);
        let room = MAX_LINE_CHARS - before.chars().count();
        let rest = keep_start(marked.chars().chain(after.chars()), room);
        let marked: String = rest.chars().take(marked.chars().count()).collect();
        Self {
            marker: " ".repeat(before.width()) + &"^".repeat(marked.width().max(1)),
            line: (before + &rest).trim_end().to_owned(),
        }
    }
}

/// `text` between backticks, on one line.
pub(crate) fn quote(text: &str) -> String {
    format!("`{}`", keep_start(text.chars(), MAX_QUOTED_CHARS))
}

pub(crate) fn printable(character: char) -> char {
    let reorders_text = matches!(character, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    if character.is_whitespace() {
        ' '
    } else if character.is_control() || reorders_text {
        char::REPLACEMENT_CHARACTER
    } else {
        character
    }
}

fn keep_start(mut characters: impl Iterator<Item = char>, most: usize) -> String {
    let kept: String = characters.by_ref().take(most).map(printable).collect();
    if characters.next().is_some() { kept + "..." } else { kept }
}

fn keep_end(text: &str, most: usize) -> String {
    keep_start(text.chars().rev(), most).chars().rev().collect()
}
