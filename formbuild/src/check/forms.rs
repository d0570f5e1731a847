//! Checks a form: the word that begins it, and the clauses that follow.

use super::Checker;
use super::scope::Binding;
use crate::graph::{Horn, Inform, Part, PartId, Shape};
use crate::limits::MAX_TRANSFORMS;
use crate::syntax::{Call, Phrase, Term};
use crate::words::{self, Kind, Meaning, Word};

impl Checker<'_, '_> {
    pub(super) fn form(&mut self, phrase: &Phrase) -> Part {
        let mut part = Part { definition: self.definition, name: self.name, ..Part::default() };
        let Some((head, clauses)) = phrase.terms.split_first() else {
            return part;
        };
        // After a bad beginning the part stays a horn, which takes every clause.
        part.shape = self.shape(head).unwrap_or_default();
        let mut after_bare_word = false;
        for clause in clauses {
            match clause {
                Term::Call(call) => {
                    after_bare_word = self.clause(call, &mut part).is_none() && call.arguments.is_none()
                }
                // The error in `ribs 18` is the missing brackets, which is already reported.
                Term::Number(_) if after_bare_word => {}
                Term::Number(number) => {
                    let cause = format!("the number {} belongs to no word", self.quote(number.span));
                    self.report.add(
                        number.span,
                        cause,
                        "numbers go in brackets after a word, as in `stack (8)`",
                    );
                }
            }
        }
        part
    }

    /// A form between brackets: a definition's name, or a form written out.
    pub(super) fn form_argument(&mut self, phrase: &Phrase) -> Option<PartId> {
        if let Some((Term::Call(call), rest)) = phrase.terms.split_first()
            && let Binding::Part(id) = self.scope.look_up(call, self.report)?
        {
            let Some(next) = rest.first() else {
                return self.reference(call, id);
            };
            if !matches!(next, Term::Call(call) if words::find_key(&call.name.key).is_some_and(|word| word.kind() != Kind::Form))
            {
                self.missing_comma(&phrase.terms[0]);
                return None;
            }
        }
        let part = self.form(phrase);
        self.parts.push(part);
        Some(self.parts.len() - 1)
    }

    fn shape(&mut self, head: &Term) -> Option<Shape> {
        let mut span = head.span();
        let mut hint = None;
        if let Term::Call(call) = head {
            span = call.name.span;
            match self.scope.look_up(call, self.report)? {
                Binding::Word(word @ Word { meaning: Meaning::Form(build), .. }) => {
                    let values = self.arguments(word, call)?;
                    return Some(build(&values.numbers, &values.forms));
                }
                Binding::Word(_) => hint = Some("put `horn` before it".to_owned()),
                Binding::Part(_) => {
                    let name = self.quote(span);
                    hint = Some(format!("to place or colour it, write `chain ({})`", name.trim_matches('`')));
                }
            }
        }
        let hint = hint.unwrap_or_else(|| {
            let forms = words::all().iter().filter(|word| word.kind() == Kind::Form);
            let names: Vec<_> = forms.map(|word| word.name).collect();
            format!("begin with one of: {}", names.join(", "))
        });
        self.report.add(span, format!("a form cannot begin with {}", self.quote(span)), hint);
        None
    }

    /// Adds a clause to `part`. `None` after an error.
    fn clause(&mut self, call: &Call, part: &mut Part) -> Option<()> {
        let word = match self.scope.look_up(call, self.report)? {
            Binding::Word(word) => word,
            Binding::Part(id) => {
                let inform = Inform::Part(self.reference(call, id)?);
                self.horn_for(call, part)?.informs.push(inform);
                return Some(());
            }
        };
        match word.meaning {
            Meaning::Form(_) => {
                let cause = format!("`{}` begins a new form, but this one has not ended", word.name);
                let hint = "give the new form a definition of its own, and use its name";
                self.report.add(call.name.span, cause, hint);
                return None;
            }
            Meaning::Setting(set) => set(self.horn_for(call, part)?, &self.arguments(word, call)?.numbers),
            Meaning::Primitive(build) => {
                let horn = self.horn_for(call, part)?;
                horn.informs.push(build(&self.arguments(word, call)?.numbers));
            }
            Meaning::Transform(build) => {
                part.transforms.push(build(&self.arguments(word, call)?.numbers));
                if part.transforms.len() == MAX_TRANSFORMS + 1 {
                    let cause = format!("this form has more than {MAX_TRANSFORMS} transforms");
                    self.report.add(call.span, cause, "merge some of them");
                }
            }
            Meaning::Colour => part.colour = self.arguments(word, call)?.numbers.try_into().ok(),
        }
        Some(())
    }

    /// The part as a horn, for a clause that only a horn takes.
    fn horn_for<'p>(&mut self, call: &Call, part: &'p mut Part) -> Option<&'p mut Horn> {
        if let Shape::Horn(horn) = &mut part.shape {
            return Some(horn);
        }
        let cause = format!("only a horn takes {} as a clause", self.quote(call.name.span));
        self.report.add(call.name.span, cause, "other forms are followed only by transforms and `colour`");
        None
    }

    fn reference(&mut self, call: &Call, id: PartId) -> Option<PartId> {
        if call.arguments.is_none() {
            return Some(id);
        }
        let cause = format!("{} is a definition, so it takes no brackets", self.quote(call.name.span));
        self.report.add(call.span, cause, "write the name alone");
        None
    }
}
