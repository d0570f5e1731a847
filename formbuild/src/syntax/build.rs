//! Builds the tree from pest's pairs.

use pest::iterators::Pair;

use super::decimal;
use super::grammar::{self, Rule, span_of};
use super::mistake::{Mistake, explain_headless, explain_stray, explain_unclosed};
use super::number::{annotation, number, operator, part_signs};
use super::scan::EXAMPLE_HINT;
use super::{
    Brackets, Call, Definition, Embed, Include, Name, Phrase, Script, Statement, Term, fold, unquoted,
};
use crate::report::Report;
use crate::source::Span;
use crate::words::{self, Meaning};

pub(super) fn script(report: &mut Report) -> Script {
    let mut script = Script::default();
    let Some(pairs) = grammar::run(Rule::script, report) else {
        return script;
    };
    if !pairs.clone().any(|pair| matches!(pair.as_rule(), Rule::definition | Rule::include)) {
        let start = pairs.peek().map_or(0, |pair| span_of(&pair).start);
        let cause = "this is not a Form Build script: it has no definition";
        report.add(Span::at(start), cause, EXAMPLE_HINT);
        return script;
    }
    let mut pairs = pairs.filter(|pair| pair.as_rule() != Rule::EOI).peekable();
    let mut after_mistake = false;
    while let Some(pair) = pairs.next() {
        let is_last = pairs.peek().is_none();
        if pair.as_rule() == Rule::definition {
            script.definitions.extend(definition(pair, is_last, report));
            after_mistake = script.definitions.last().is_some_and(|last| last.body.terms.is_empty());
        } else if pair.as_rule() == Rule::include {
            script.includes.extend(include(pair, is_last, report));
        } else if pair.as_rule() == Rule::embed {
            script.embeds.extend(embed(pair, is_last, report));
        } else if let Some(statement) = statement(&pair, is_last) {
            match statement {
                Ok(statement) => script.statements.push(statement),
                Err(mistake) => mistake.add_to(report),
            }
        } else if !after_mistake {
            // Text with no name that follows a mistake is most likely the rest of that mistake.
            explain_headless(pair, !script.definitions.is_empty()).add_to(report);
            after_mistake = true;
        }
    }
    script
}

fn include(pair: Pair<Rule>, is_last: bool, report: &mut Report) -> Option<Include> {
    let whole = span_of(&pair);
    let mut pieces = pair.into_inner();
    let (text, semicolon) = (pieces.next()?, pieces.next());
    if semicolon.is_none() && !is_last {
        report.add(Span::at(span_of(&text).end), "a semicolon is missing after `include`", "put `;` here");
    }
    let span = whole.to(span_of(semicolon.as_ref().unwrap_or(&text)));
    Some(Include { path: unquoted(text.as_str()).to_owned(), span })
}

fn embed(pair: Pair<Rule>, is_last: bool, report: &mut Report) -> Option<Embed> {
    let whole = span_of(&pair);
    let mut pieces = pair.into_inner().map(|piece| span_of(&piece));
    let (path, data, semicolon) = (pieces.next()?, pieces.next()?, pieces.next());
    if semicolon.is_none() && !is_last {
        report.add(Span::at(data.end), "a semicolon is missing after `embed`", "put `;` here");
    }
    Some(Embed { path, data, span: whole.to(semicolon.unwrap_or(data)) })
}

/// `None` unless the text is one word that sets the stage.
fn statement(pair: &Pair<Rule>, is_last: bool) -> Option<Result<Statement, Mistake>> {
    let mut pieces = pair.clone().into_inner();
    let mut inner = pieces.next().filter(|first| first.as_rule() == Rule::call)?.into_inner();
    let word = name(&inner.next()?);
    let semicolon = pieces.next();
    let ends = semicolon.as_ref().map_or(is_last, |next| next.as_rule() == Rule::semicolon);
    let sets_stage = matches!(words::find_key(&word.key)?.meaning, Meaning::Stage(_));
    (ends && sets_stage).then(|| {
        let call = call(word, inner.next())?;
        Ok(Statement { span: call.span.to(semicolon.as_ref().map_or(call.span, span_of)), call })
    })
}

fn definition(pair: Pair<Rule>, is_last: bool, report: &mut Report) -> Option<Definition> {
    let mut pieces = pair.into_inner().peekable();
    let defined = name(&pieces.next()?);
    let parameters = pieces.next_if(|piece| piece.as_rule() == Rule::parameters);
    let parameters = parameters.into_iter().flat_map(Pair::into_inner).map(|pair| name(&pair)).collect();
    let (name, assign, body) = (defined, pieces.next()?, pieces.next()?);
    let semicolon = pieces.next().map(|pair| span_of(&pair));
    let quoted = report.source.quote(name.span);
    if assign.clone().into_inner().next().is_none() {
        let cause = format!("a definition is written with `:=`, not `{}`", assign.as_str());
        report.add(span_of(&assign), cause, format!("put `:=` after {quoted}"));
    }
    let body = match phrase(body) {
        Ok(Some(body)) => {
            if semicolon.is_none() && !is_last {
                let cause = format!("a semicolon is missing after the definition of {quoted}");
                report.add(Span::at(body.span.end), cause, "put `;` here");
            }
            body
        }
        Ok(None) => {
            let cause = format!("the definition of {quoted} is empty");
            report.add(Span::at(span_of(&assign).end), cause, EXAMPLE_HINT);
            Phrase::default()
        }
        Err(mistake) => {
            mistake.add_to(report);
            Phrase::default()
        }
    };
    let span = name.span.to(semicolon.unwrap_or(body.span));
    Some(Definition { name, parameters, body, span })
}

/// `None` if there is nothing in it.
fn phrase(pair: Pair<Rule>) -> Result<Option<Phrase>, Mistake> {
    let text = pair.get_input();
    let mut terms = Vec::new();
    for piece in pair.into_inner() {
        match (piece.as_rule(), terms.last_mut()) {
            (Rule::annotation, Some(Term::Number(number))) if number.annotation.is_none() => {
                number.annotation = Some(annotation(&piece)?);
            }
            _ => terms.push(term(piece)?),
        }
    }
    let terms = part_signs(terms, text);
    // A pair's own span may take in the spaces and comments after it.
    let span = terms.first().zip(terms.last()).map(|(first, last)| first.span().to(last.span()));
    Ok(span.map(|span| Phrase { terms, span }))
}

fn term(pair: Pair<Rule>) -> Result<Term, Mistake> {
    let mut pieces = pair.clone().into_inner();
    match (pair.as_rule(), pieces.next()) {
        (Rule::call, Some(word)) => call(name(&word), pieces.next()).map(Term::Call),
        (Rule::number, _) => number(&pair).map(Term::Number),
        (Rule::operator, _) => Ok(Term::Operator(operator(pair.as_str(), span_of(&pair).start))),
        (Rule::arguments, Some(open)) => match (pieces.next().map(phrase).transpose()?, pieces.next()) {
            (Some(Some(inner)), Some(close)) if close.as_rule() == Rule::close => {
                Ok(Term::Brackets(Brackets { inner, span: span_of(&open).to(span_of(&close)) }))
            }
            (_, None) => {
                Err(Mistake::new(span_of(&open), "this bracket is never closed", "put `)` after it"))
            }
            _ => Err(Mistake::new(
                span_of(&open),
                "this bracket has no word before it",
                match decimal::is_in(pair.as_str()) {
                    true => decimal::HINT,
                    false => {
                        "brackets follow a word, as in `stack (8)`, or hold one sum, as in `(a + b) / 2`"
                    }
                },
            )),
        },
        _ => Err(explain_stray(&pair)),
    }
}

fn call(name: Name, brackets: Option<Pair<Rule>>) -> Result<Call, Mistake> {
    let Some(brackets) = brackets else {
        return Ok(Call { span: name.span, name, arguments: None });
    };
    let span = span_of(&brackets);
    let mut arguments = Vec::new();
    let mut gap = None;
    let (mut open, mut closed) = (span, false);
    for piece in brackets.clone().into_inner() {
        let start = span_of(&piece).start;
        match piece.as_rule() {
            Rule::phrase
                if name.key == "mesh"
                    && arguments.is_empty()
                    && let Some(path) = path(&piece) =>
            {
                arguments.push(path?);
            }
            Rule::phrase => match phrase(piece)? {
                Some(argument) => arguments.push(argument),
                None => gap = gap.or(Some(start)),
            },
            Rule::open => open = span_of(&piece),
            rule => closed = rule == Rule::close,
        }
    }
    if !closed {
        return Err(explain_unclosed(&name.key, open, &brackets));
    }
    // Brackets with nothing in them are left to the checker, which knows what belongs there.
    if let Some(gap) = gap.filter(|_| !arguments.is_empty()) {
        let hint = "write it here, or remove the spare comma";
        return Err(Mistake::new(Span::at(gap), "an argument is missing", hint));
    }
    Ok(Call { span: name.span.to(span), name, arguments: Some(arguments) })
}

/// The first argument of `mesh`. It is `None` for what a script's own `mesh` might be given.
fn path(argument: &Pair<Rule>) -> Option<Result<Phrase, Mistake>> {
    let mut pieces = argument.clone().into_inner();
    let first = pieces.next()?;
    let span = span_of(&first);
    match (first.as_rule(), pieces.next()) {
        (Rule::text, None) => Some(Ok(Phrase { terms: vec![Term::Path(span)], span })),
        (Rule::text, Some(_)) => Some(Err(Mistake::new(
            Span::at(span.end),
            "a comma is missing after the path",
            "put `,` between arguments",
        ))),
        _ if argument.clone().into_inner().any(|piece| piece.as_str() == ".") => Some(Err(Mistake::new(
            span,
            "a mesh's path goes between double quotes",
            "write `mesh (\"shell.obj\")`",
        ))),
        _ => None,
    }
}

fn name(pair: &Pair<Rule>) -> Name {
    Name { key: fold(pair.as_str()), span: span_of(pair) }
}
