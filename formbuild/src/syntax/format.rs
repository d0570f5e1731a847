//! Tidies a script. It works on the flat list of tokens, so it can change little but the spaces.

use std::collections::HashSet;

use lifeform_files::as_typed;
use unicode_width::UnicodeWidthStr;

use super::grammar::{self, Rule};
use super::number::operator;
use super::{decimal, unquoted};
use crate::diagnostic::{Diagnostics, Severity};
use crate::report::Report;
use crate::source::Source;

const LINE_WIDTH: usize = 110;
/// A longer name does not push the `:=` of its neighbours across the page.
const MAX_ALIGNED_WIDTH: usize = 16;
const STEP: usize = 2;

/// The script tidied: one statement to a line, even spaces, `:=` lined up within a paragraph, and
/// long lines broken. Comments, names and the line breaks inside a definition are kept.
///
/// # Errors
///
/// The script's syntax errors. Names are not looked up, and nothing is included.
pub fn format(name: &str, text: &str) -> Result<String, Diagnostics> {
    let source = Source::new(name, text);
    let mut errors = Report::new(&source, Severity::Error);
    let script = super::read(&mut errors);
    errors.into_result()?;
    // A space after a decimal comma would hide the mistake for good.
    let fractions = decimal::doubts(&script, &source).into_iter().flat_map(|doubt| doubt.fractions).collect();

    let lines = lines(pieces(text, &fractions));
    let mut tidy = String::new();
    for paragraph in lines.chunk_by(|_, next| next[0].breaks < 2) {
        let widths = paragraph.iter().filter_map(|line| heading(line)).map(width);
        let aligned = widths.filter(|&width| width <= MAX_ALIGNED_WIDTH).max().unwrap_or(0);
        if !tidy.is_empty() {
            tidy.push('\n');
        }
        paragraph.iter().for_each(|line| write(line, aligned, &mut tidy));
    }
    Ok(tidy)
}

struct Piece {
    rule: Rule,
    text: String,
    /// How many line ends come before it.
    breaks: usize,
    /// How many spaces come before it, unless it begins a line.
    spaces: usize,
    /// How many brackets it is inside.
    depth: usize,
    /// Whether a long line may be broken before it.
    may_break: bool,
}

fn pieces(text: &str, fractions: &HashSet<usize>) -> Vec<Piece> {
    let mut pieces: Vec<Piece> = Vec::new();
    let (mut end, mut depth) = (0, 0_usize);
    // The last piece that is not a comment, and whether the next one sits tight against it.
    let (mut last, mut is_tight) = (Rule::semicolon, false);
    for (rule, span) in grammar::tokens(text) {
        let gap = &text[std::mem::replace(&mut end, span.end)..span.start];
        let mut breaks = gap.matches(['\n', '\r']).count() - gap.matches("\r\n").count();
        let follows_operand = matches!(last, Rule::name | Rule::number | Rule::close | Rule::annotation);
        let mut written = tidy_token(rule, &text[span.range()]);
        if rule == Rule::number && follows_operand && written.starts_with(['+', '-']) {
            let text = written.drain(..operator(&written, 0).span.end).collect();
            pieces.push(Piece { rule: Rule::operator, text, breaks, spaces: 1, depth, may_break: false });
            breaks = 0;
        }
        let spaces = match rule {
            Rule::comment if !written.starts_with("/*") => 2,
            Rule::comment => 1,
            Rule::close | Rule::comma | Rule::semicolon => 0,
            _ => usize::from(!is_tight && !fractions.contains(&span.start)),
        };
        depth -= usize::from(rule == Rule::close);
        let may_break = rule == Rule::name && (last == Rule::close || last == Rule::comma && depth == 1);
        let is_sign = rule == Rule::operator && !follows_operand && matches!(written.as_str(), "+" | "-");
        // A semicolon that ends nothing is dropped.
        if rule != Rule::semicolon || last != Rule::semicolon {
            pieces.push(Piece { rule, text: written, breaks, spaces, depth, may_break });
        }
        depth += usize::from(rule == Rule::open);
        is_tight = rule == Rule::open || is_sign;
        last = if rule == Rule::comment { last } else { rule };
    }
    if last != Rule::semicolon {
        let after = pieces.iter().rposition(|piece| piece.rule != Rule::comment).map_or(0, |last| last + 1);
        let (rule, text) = (Rule::semicolon, ";".to_owned());
        pieces.insert(after, Piece { rule, text, breaks: 0, spaces: 0, depth: 0, may_break: false });
    }
    pieces
}

fn tidy_token(rule: Rule, text: &str) -> String {
    match rule {
        Rule::comment => text.trim_ascii_end().replace("\r\n", "\n").replace('\r', "\n"),
        Rule::text => format!("\"{}\"", unquoted(text)),
        Rule::name => text.to_owned(),
        Rule::operator => operator(text, 0).symbol.into(),
        Rule::annotation => {
            let packed: String = as_typed(text).split_whitespace().collect();
            packed.to_ascii_lowercase().replace("to", " to ").replace(',', ", ")
        }
        _ => as_typed(text),
    }
}

/// Each statement with the comments that trail it, and each other comment by itself.
fn lines(pieces: Vec<Piece>) -> Vec<Vec<Piece>> {
    let mut lines: Vec<Vec<Piece>> = Vec::new();
    let mut is_open = false;
    for piece in pieces {
        let (rule, trails) = (piece.rule, piece.rule == Rule::comment && piece.breaks == 0);
        match lines.last_mut() {
            Some(line) if is_open || (trails && !line.last().is_some_and(ends_line)) => line.push(piece),
            _ => lines.push(vec![piece]),
        }
        is_open = if rule == Rule::comment { is_open } else { rule != Rule::semicolon };
    }
    lines
}

fn ends_line(piece: &Piece) -> bool {
    piece.rule == Rule::comment && !piece.text.starts_with("/*")
}

/// The pieces before `:=`.
fn heading(line: &[Piece]) -> Option<&[Piece]> {
    line.iter().position(|piece| piece.text == ":=").map(|assign| &line[..assign])
}

fn width(pieces: &[Piece]) -> usize {
    let spaces: usize = pieces.iter().skip(1).map(|piece| piece.spaces).sum();
    spaces + pieces.iter().map(|piece| piece.text.width()).sum::<usize>()
}

fn write(line: &[Piece], aligned: usize, tidy: &mut String) {
    let heading_width = heading(line).map(width);
    let margin = heading_width.filter(|&width| width <= aligned).map_or(STEP, |_| aligned + " := ".len());
    let mut column = 0;
    for (index, piece) in line.iter().enumerate() {
        let mut spaces = piece.spaces;
        if piece.text == ":=" {
            spaces += aligned.saturating_sub(heading_width.unwrap_or(0));
        }
        let overflows = || {
            let is_bound = |next: &&Piece| !next.may_break && next.breaks == 0 && next.rule != Rule::comment;
            let bound = line[index + 1..].iter().take_while(is_bound).count();
            column + spaces + width(&line[index..=index + bound]) > LINE_WIDTH
        };
        if index == 0 {
            spaces = 0;
        } else if piece.breaks > 0 || (piece.may_break && overflows()) {
            tidy.push('\n');
            (column, spaces) = (0, margin + STEP * piece.depth);
        }
        tidy.extend(std::iter::repeat_n(' ', spaces));
        tidy.push_str(&piece.text);
        column += spaces + piece.text.width();
    }
    tidy.push('\n');
}
