//! A flat first pass. It finds the comments, and refuses a text that is no script or that is too
//! large or too deep to build a tree from.

use super::foreign::{self, Foreign};
use super::grammar::{self, Rule};
use crate::limits::{MAX_BRACKET_DEPTH, MAX_EMBEDDED_MEBIBYTES, MAX_SCRIPT_BYTES, MAX_SCRIPT_MEBIBYTES};
use crate::report::Report;
use crate::source::{Source, Span};

pub(crate) const EXAMPLE_HINT: &str =
    "a definition looks like `tusk := horn ribs (20) sphere (1) stack (10);`";

/// The comments' spans, or `None` after an error that ends the reading.
pub(super) fn comments(report: &mut Report) -> Option<Vec<Span>> {
    if let Some((cause, hint)) = refusal(report.source) {
        report.add(Span::default(), cause, hint);
        return None;
    }
    let mut comments = Vec::new();
    let (mut has_code, mut may_define) = (false, false);
    let mut last = Span::default();
    let mut depth = 0_usize;
    for (rule, span) in grammar::tokens(report.source.text()) {
        match rule {
            Rule::comment => {
                comments.push(span);
                continue;
            }
            Rule::open_comment => {
                let opening = Span { end: span.start + "/*".len(), ..span };
                report.add(opening, "this comment is never closed", "end it with `*/`");
                return None;
            }
            Rule::open => depth += 1,
            Rule::close => depth = depth.saturating_sub(1),
            Rule::semicolon => depth = 0,
            Rule::becomes => may_define = true,
            Rule::text => may_define |= super::fold(report.source.slice(last)) == "include",
            _ => {}
        }
        (has_code, last) = (true, span);
        if depth > MAX_BRACKET_DEPTH {
            let cause = format!("brackets are nested more than {MAX_BRACKET_DEPTH} deep");
            report.add(span, cause, "give the inner forms definitions of their own");
            return None;
        }
    }
    if !may_define && let Some((cause, hint)) = other_language(report.source) {
        report.add(Span::default(), cause, hint);
        return None;
    }
    if !has_code {
        let cause = if comments.is_empty() { "the file is empty" } else { "the file holds only comments" };
        report.add(Span::default(), cause, EXAMPLE_HINT);
    }
    has_code.then_some(comments)
}

fn refusal(source: &Source) -> Option<(String, &'static str)> {
    if source.text().contains('\0') {
        let cause = "the file holds binary data, not a script".to_owned();
        Some((cause, "a Form Build script is plain text"))
    } else if let Some(kind) = foreign::wrapper(source.text()) {
        Some(named(kind))
    } else if source.code_length() > MAX_SCRIPT_BYTES {
        let other = other_language(source).filter(|_| !source.text().contains(":="));
        let cause = format!("the script is longer than the limit of {MAX_SCRIPT_MEBIBYTES} MiB");
        other.or(Some((cause, "define a repeated form once, and use its name")))
    } else if source.files[0].embedded > MAX_EMBEDDED_MEBIBYTES << 20 {
        let cause = format!("the embedded meshes are longer than the limit of {MAX_EMBEDDED_MEBIBYTES} MiB");
        Some((cause, "remove the `embed` lines that are not used"))
    } else {
        None
    }
}

fn other_language(source: &Source) -> Option<(String, &'static str)> {
    let is_blank = source.text().trim().is_empty();
    foreign::language(&source.files[0].name, source.text()).filter(|_| !is_blank).map(named)
}

fn named(kind: &Foreign) -> (String, &'static str) {
    (format!("this is not a Form Build script: it looks like {}", kind.name), kind.hint)
}
