//! Questions about a script's structure: what its names mean, and what uses what.

use lifeform_formbuild::graph::MeshUse;
use lifeform_formbuild::syntax::{Call, Phrase, Term};
use lifeform_formbuild::words::{self, Accepts, Kind, Word};
use lifeform_formbuild::{Gene, GeneKind, Genome, Span};

use crate::edits::holds;
use crate::error::BreedError;

#[derive(Clone, Copy)]
pub(crate) struct Outline<'a> {
    pub(crate) genome: &'a Genome,
}

/// A place where a form is written.
#[derive(Clone, Copy)]
pub(crate) struct Site<'a> {
    pub(crate) definition: usize,
    pub(crate) phrase: &'a Phrase,
    /// The phrase's first term.
    pub(crate) head: &'a Call,
    /// The word between whose brackets it stands, unless it is a definition's body.
    pub(crate) holder: Option<(&'a Call, Accepts)>,
}

/// The definitions that may change.
#[derive(Default)]
pub(crate) struct Scope {
    /// Their keys. With none, all may.
    only: Vec<String>,
}

impl<'a> Outline<'a> {
    pub(crate) fn new(genome: &'a Genome) -> Self {
        Self { genome }
    }

    pub(crate) fn text(self, span: Span) -> &'a str {
        &self.genome.text()[span.range()]
    }

    /// A definition's name, as it is written.
    pub(crate) fn name(self, definition: usize) -> &'a str {
        self.text(self.genome.definitions()[definition].name.span)
    }

    pub(crate) fn body(self, definition: usize) -> &'a Phrase {
        &self.genome.definitions()[definition].body
    }

    pub(crate) fn find(self, key: &str) -> Option<usize> {
        self.genome.definitions().iter().position(|definition| definition.name.key == key)
    }

    /// The definition that a call names.
    pub(crate) fn target(self, call: &Call) -> Option<usize> {
        self.find(&call.name.key).filter(|_| !self.is_parameter(call) && self.word(call).is_none())
    }

    fn is_parameter(self, call: &Call) -> bool {
        let around = self.genome.definitions().iter().find(|definition| holds(definition.span, call.span));
        around.is_some_and(|definition| definition.parameters.iter().any(|name| name.key == call.name.key))
    }

    /// The word that a call names, unless the script has taken the name for itself. What has no
    /// parameters takes no brackets, so with brackets the word is meant all the same.
    pub(crate) fn word(self, call: &Call) -> Option<&'static Word> {
        let is_free = || match call.arguments {
            Some(_) => self.is_parameter(call) || self.can_write(&call.name.key),
            None => self.find(&call.name.key).is_none() && !self.is_parameter(call),
        };
        words::find(&call.name.key).filter(|word| word.reserved || is_mesh(call) || is_free())
    }

    /// Whether a word with its brackets means that word in this script.
    pub(crate) fn can_write(self, word: &str) -> bool {
        self.find(word).is_none_or(|taken| self.genome.definitions()[taken].parameters.is_empty())
    }

    pub(crate) fn is_word(self, call: &Call, name: &str) -> bool {
        self.word(call).is_some_and(|word| word.name == name)
    }

    pub(crate) fn is_kind(self, call: &Call, kind: Kind) -> bool {
        self.word(call).is_some_and(|word| word.kind() == kind)
    }

    /// The last use of a word in a phrase, which is the one that counts.
    pub(crate) fn clause(self, phrase: &'a Phrase, name: &str) -> Option<&'a Call> {
        calls(phrase).filter(|call| self.is_word(call, name)).last()
    }

    /// The genes written inside a span, with their indices.
    pub(crate) fn genes(self, span: Span) -> impl Iterator<Item = (usize, &'a Gene)> {
        let genes = self.genome.genes();
        let first = genes.partition_point(|gene| gene.span.start < span.start);
        (first..).zip(&genes[first..]).take_while(move |(_, gene)| holds(span, gene.span))
    }

    /// The meshes that are named inside a span.
    pub(crate) fn meshes(self, span: Span) -> impl Iterator<Item = &'a MeshUse> {
        self.genome.graph().meshes.iter().filter(move |mesh| holds(span, mesh.span))
    }

    /// The gene that a phrase is, if it is one written number.
    pub(crate) fn literal(self, phrase: &Phrase) -> Option<(usize, &'a Gene)> {
        self.genes(phrase.span).next().filter(|_| matches!(phrase.terms[..], [Term::Number(_)]))
    }

    pub(crate) fn is_form(self, definition: usize) -> bool {
        self.genome.is_form(definition)
    }

    /// Whether a definition is a form that its name alone stands for.
    pub(crate) fn is_part(self, definition: usize) -> bool {
        self.genome.definitions()[definition].parameters.is_empty() && self.is_form(definition)
    }

    pub(crate) fn is_horn(self, definition: usize) -> bool {
        head(self.body(definition)).is_some_and(|call| self.is_word(call, "horn"))
    }

    pub(crate) fn drawn(self) -> usize {
        self.genome.drawn()
    }

    /// Each place where a phrase names a definition, and which.
    pub(crate) fn mentions(self, phrase: &Phrase) -> Vec<(Span, usize)> {
        all_calls(phrase).into_iter().filter_map(|call| Some((call.name.span, self.target(call)?))).collect()
    }

    /// These definitions and all that they use, in the order written.
    pub(crate) fn needs(self, roots: impl IntoIterator<Item = usize>) -> Vec<usize> {
        let mut needed = vec![false; self.genome.definitions().len()];
        let mut waiting: Vec<_> = roots.into_iter().collect();
        while let Some(definition) = waiting.pop() {
            if !std::mem::replace(&mut needed[definition], true) {
                waiting.extend(self.mentions(self.body(definition)).into_iter().map(|(_, used)| used));
            }
        }
        (0..needed.len()).filter(|&definition| needed[definition]).collect()
    }

    /// The definitions that the drawn form is made from.
    pub(crate) fn used(self) -> Vec<usize> {
        self.needs([self.drawn()])
    }

    /// The definitions that the camera, the lights and the background use.
    pub(crate) fn staged(self) -> impl Iterator<Item = usize> {
        let given = self.genome.statements().iter().flat_map(|statement| arguments(&statement.call));
        given.flat_map(move |argument| self.mentions(argument)).map(|(_, definition)| definition)
    }

    /// Where a gene is written, with any annotation.
    pub(crate) fn annotated(self, gene: &Gene) -> Span {
        let terms = gene.definition.map(|definition| all_terms(self.body(definition))).unwrap_or_default();
        let mut numbers = terms.into_iter().filter(|term| matches!(term, Term::Number(_))).map(Term::span);
        numbers.find(|span| span.start == gene.span.start).unwrap_or(gene.span)
    }

    /// The greatest distance written in a definition.
    pub(crate) fn reach(self, definition: usize) -> f64 {
        let distances =
            self.genes(self.body(definition).span).filter(|(_, gene)| gene.kind == GeneKind::Distance);
        distances.map(|(_, gene)| gene.value.abs()).fold(0.0, f64::max)
    }

    /// How many words and names the drawn form takes to write.
    pub(crate) fn length(self) -> usize {
        self.used().into_iter().map(|definition| all_calls(self.body(definition)).len()).sum()
    }

    /// Every place in the drawn form's definitions where a form is written.
    pub(crate) fn sites(self) -> Vec<Site<'a>> {
        let mut sites = Vec::new();
        for definition in self.used().into_iter().filter(|&definition| self.is_form(definition)) {
            let mut waiting = vec![(self.body(definition), None)];
            while let Some((phrase, holder)) = waiting.pop() {
                sites.extend(head(phrase).map(|head| Site { definition, phrase, head, holder }));
                for call in calls(phrase) {
                    let parameters = self.word(call).map_or(&[][..], |word| word.parameters);
                    let accepted = parameters.iter().chain(parameters.last().into_iter().cycle());
                    for (argument, parameter) in arguments(call).iter().zip(accepted) {
                        if matches!(parameter.accepts, Accepts::Form | Accepts::Forms | Accepts::Backbone) {
                            waiting.push((argument, Some((call, parameter.accepts))));
                        }
                    }
                }
            }
        }
        sites
    }
}

impl Scope {
    pub(crate) fn new(genome: &Genome, names: &[String]) -> Result<Self, BreedError> {
        let key = |name: &String| {
            let key = lifeform_formbuild::syntax::fold(name.trim());
            let found = genome.definitions().iter().find(|definition| definition.name.key == key);
            let unknown = || BreedError::UnknownPart { genome: genome.name().to_owned(), part: name.clone() };
            found.map(|definition| definition.name.key.clone()).ok_or_else(unknown)
        };
        Ok(Self { only: names.iter().map(key).collect::<Result<_, _>>()? })
    }

    pub(crate) fn is_everything(&self) -> bool {
        self.only.is_empty()
    }

    pub(crate) fn covers(&self, genome: &Genome, definition: usize) -> bool {
        self.is_everything() || self.only.contains(&genome.definitions()[definition].name.key)
    }

    /// Whether a gene may change, and would change the form if it did.
    pub(crate) fn is_free(&self, genome: &Genome, gene: usize) -> bool {
        let gene = &genome.genes()[gene];
        gene.affects_form
            && !gene.is_fixed
            && gene.range.start() < gene.range.end()
            && gene.definition.is_some_and(|definition| self.covers(genome, definition))
    }
}

pub(crate) fn arguments(call: &Call) -> &[Phrase] {
    call.arguments.as_deref().unwrap_or_default()
}

/// Whether a call is the word `mesh`, whatever else the script has given that name to.
pub(crate) fn is_mesh(call: &Call) -> bool {
    arguments(call).first().is_some_and(|first| matches!(first.terms[..], [Term::Path(_)]))
}

/// The calls that stand side by side in a phrase.
pub(crate) fn calls(phrase: &Phrase) -> impl Iterator<Item = &Call> {
    phrase.terms.iter().filter_map(as_call)
}

pub(crate) fn head(phrase: &Phrase) -> Option<&Call> {
    as_call(phrase.terms.first()?)
}

/// Every call in a phrase, however deep.
pub(crate) fn all_calls(phrase: &Phrase) -> Vec<&Call> {
    all_terms(phrase).into_iter().filter_map(as_call).collect()
}

fn all_terms(phrase: &Phrase) -> Vec<&Term> {
    let mut terms: Vec<_> = phrase.terms.iter().collect();
    let mut opened = 0;
    while let Some(&term) = terms.get(opened) {
        terms.extend(term.arguments().iter().flat_map(|argument| &argument.terms));
        opened += 1;
    }
    terms
}

fn as_call(term: &Term) -> Option<&Call> {
    if let Term::Call(call) = term { Some(call) } else { None }
}
