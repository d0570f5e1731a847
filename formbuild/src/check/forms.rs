//! Checks a form: the word or name that begins it, and the clauses that follow.

use super::Checker;
use super::scope::Binding;
use super::value::Value;
use crate::graph::{Horn, Inform, Paint, Part, Shape};
use crate::limits::{MAX_FORM_DEPTH, MAX_TRANSFORMS};
use crate::source::Span;
use crate::syntax::{Call, Phrase, Term};
use crate::words::{Kind, Meaning, Word};

/// What is known of a part from the parts inside it.
#[derive(Clone, Copy)]
pub(super) struct Facts {
    depth: usize,
    pub(super) is_backbone: bool,
}

impl<'a> Checker<'a, '_> {
    /// The form that `phrase` makes. `first` is its first term.
    pub(super) fn form(&mut self, first: &'a Call, phrase: &'a Phrase) -> Value {
        let body = self.current.definition.map(|id| &self.scope.definitions[id].body);
        let mut part = self.blank_part(!body.is_some_and(|body| std::ptr::eq(body, phrase)));
        let first_mention = self.mentions.len();
        let named = self.named_value(first);
        if part.is_nested && named.is_some_and(|value| self.lacks_comma_after(value, phrase)) {
            self.missing_comma(&phrase.terms[0]);
            return Value::Unknown;
        }
        // After a bad beginning the part stays a horn, which takes every clause.
        part.shape = self.shape(first, named).unwrap_or_default();
        let mut after_bare_word = false;
        for clause in &phrase.terms[1..] {
            match clause {
                Term::Call(call) => {
                    after_bare_word = self.clause(call, &mut part).is_none() && call.arguments.is_none()
                }
                // The error in `ribs 18` is the missing brackets, which is already reported.
                _ if after_bare_word => {}
                _ => self.misplaced(clause),
            }
        }
        part.mentions.extend(self.mentions.drain(first_mention..));
        if matches!(named, Some(Value::Number(_))) { Value::Unknown } else { self.add_part(part) }
    }

    pub(super) fn blank_part(&self, is_nested: bool) -> Part {
        let definition = self.current.definition.unwrap_or_default();
        let name = self.scope.definitions.get(definition).map(|it| it.name.span).unwrap_or_default();
        Part { definition, name, is_nested, ..Part::default() }
    }

    pub(super) fn add_part(&mut self, part: Part) -> Value {
        let inner = part.shape.dependencies();
        let depth = inner.iter().map(|&id| self.facts[id].depth).max().unwrap_or(0) + 1;
        if depth == MAX_FORM_DEPTH + 1 {
            let cause =
                format!("{} has forms within forms more than {MAX_FORM_DEPTH} deep", self.quote(part.name));
            self.report.add(part.name, cause, "list forms side by side in one `chain` or `group`");
        }
        let is_backbone = match &part.shape {
            Shape::Horn(_) => true,
            Shape::Chain(links) => links.iter().all(|&id| self.facts[id].is_backbone),
            Shape::Group(members) => matches!(members[..], [only] if self.facts[only].is_backbone),
            _ => false,
        };
        self.facts.push(Facts { depth, is_backbone });
        self.parts.push(part);
        Value::Form(self.parts.len() - 1)
    }

    /// Whether an argument that begins with a name goes on with something that is no clause of it.
    fn lacks_comma_after(&self, first: Value, phrase: &Phrase) -> bool {
        let Some(Term::Call(next)) = phrase.terms.get(1) else {
            return false;
        };
        match (first, self.scope.find(next, self.current.definition)) {
            (Value::Number(_) | Value::Colour(_), _) => true,
            (_, Some(Binding::Word(word))) => word.kind() == Kind::Form,
            (Value::Form(_), Some(Binding::Definition(id))) => self.sorts[id] == first.sort(),
            _ => false,
        }
    }

    /// `named` is the value of `first`, unless that is a word.
    fn shape(&mut self, first: &'a Call, named: Option<Value>) -> Option<Shape> {
        let hint = match (named, self.look_up(first)?) {
            (Some(Value::Unknown), _) => return None,
            (Some(Value::Form(id)), _) => return Some(Shape::Chain(vec![id])),
            (Some(Value::Number(_)), _) => "it is a number; is an operator missing after it?",
            (_, Binding::Word(word @ Word { meaning: Meaning::Form(build), .. })) => {
                let values = self.arguments(word, first)?;
                return Some(build(&values.numbers, &values.forms));
            }
            (_, Binding::Word(word @ Word { meaning: Meaning::Primitive(build), .. })) => {
                return Some(Shape::Solid(build(&self.arguments(word, first)?.numbers)));
            }
            (_, Binding::Word(word @ Word { meaning: Meaning::Mesh(build), .. })) => {
                return Some(Shape::Solid(build(self.arguments(word, first)?)));
            }
            (_, Binding::Word(word)) if word.kind() == Kind::Statement => "write it outside any definition",
            _ => "put `horn` before it",
        };
        let span = first.name.span;
        self.report.add(span, format!("a form cannot begin with {}", self.quote(span)), hint);
        None
    }

    fn misplaced(&mut self, term: &Term) {
        let mut span = term.span();
        let cause = match term {
            Term::Number(_) => format!("the number {} belongs to no word", self.quote(span)),
            Term::Brackets(_) => {
                span.end = span.start + self.report.source.slice(span).ceil_char_boundary(1);
                "this bracket has no word before it".to_owned()
            }
            _ => format!("{} belongs to no word", self.quote(span)),
        };
        self.report.add(span, cause, "numbers go in brackets after a word, as in `stack (8)`");
    }

    /// Adds a clause to `part`. `None` after an error, or if the clause is not known.
    fn clause(&mut self, call: &'a Call, part: &mut Part) -> Option<()> {
        if let Binding::Word(word) = self.look_up(call)?
            && !matches!(word.meaning, Meaning::Colour)
        {
            return self.word_clause(word, call, part);
        }
        match self.named_value(call)? {
            Value::Form(id) => self.horn_for(call, part)?.informs.push(Inform::Part(id)),
            Value::Colour(colour) => part.paint = Some(Paint::Plain(colour)),
            Value::Number(_) => {
                let hint = "numbers go in brackets after a word, as in `stack (8)`";
                return self.refuse(call.span, "is a number, and belongs to no word", hint);
            }
            Value::Unknown => return None,
        }
        Some(())
    }

    fn word_clause(&mut self, word: &Word, call: &'a Call, part: &mut Part) -> Option<()> {
        let name = call.name.span;
        match word.meaning {
            Meaning::Form(_) => {
                let hint = "give the new form a definition of its own, and use its name";
                return self.refuse(name, "begins a new form, but this one has not ended", hint);
            }
            Meaning::Stage(_) | Meaning::Include | Meaning::Embed => {
                return self.refuse(
                    name,
                    "is a statement, not a clause",
                    "end the definition with `;` before it",
                );
            }
            Meaning::Depth if part.is_nested => {
                let hint = "move it out of the brackets, to the end of the definition";
                return self.refuse(name, "belongs to a whole definition", hint);
            }
            // These take effect elsewhere.
            Meaning::Depth | Meaning::Colour => drop(self.arguments(word, call)?),
            Meaning::Setting(set) => set(self.horn_for(call, part)?, &self.arguments(word, call)?.numbers),
            Meaning::Attachment(set) => set(self.horn_for(call, part)?, self.arguments(word, call)?.forms[0]),
            Meaning::Appearance(set) | Meaning::Material(set) => set(part, self.arguments(word, call)?),
            Meaning::Web(set) => set(part, &self.arguments(word, call)?.numbers),
            Meaning::Primitive(build) => {
                let horn = self.horn_for(call, part)?;
                horn.informs.push(Inform::Solid(build(&self.arguments(word, call)?.numbers)));
            }
            Meaning::Mesh(build) => {
                let horn = self.horn_for(call, part)?;
                horn.informs.push(Inform::Solid(build(self.arguments(word, call)?)));
            }
            Meaning::Transform(build) => {
                part.transforms.push(build(&self.arguments(word, call)?.numbers));
                if part.transforms.len() == MAX_TRANSFORMS + 1 {
                    let cause = format!("this form has more than {MAX_TRANSFORMS} transforms");
                    self.report.add(call.span, cause, "merge some of them");
                }
            }
        }
        Some(())
    }

    fn refuse(&mut self, span: Span, fault: &str, hint: &str) -> Option<()> {
        self.report.add(span, format!("{} {fault}", self.quote(span)), hint);
        None
    }

    /// The part as a horn, for a clause that only a horn takes.
    fn horn_for<'p>(&mut self, call: &Call, part: &'p mut Part) -> Option<&'p mut Horn> {
        if let Shape::Horn(horn) = &mut part.shape {
            return Some(horn);
        }
        let cause = format!("only a horn takes {} as a clause", self.quote(call.name.span));
        self.report.add(call.name.span, cause, "begin the form with `horn`, or put the two in a `group`");
        None
    }
}
