//! Finds which parts, clauses and genes of two genomes answer to each other.

use std::collections::BTreeSet;

use lifeform_formbuild::syntax::{Call, Phrase, Term};
use lifeform_formbuild::words::{Kind, Word};
use lifeform_formbuild::{GeneKind, Span};

use crate::edits::holds;
use crate::genes::colours;
use crate::materials::{Clause, spelt_out};
use crate::outline::{Outline, all_calls, arguments, calls, head};

/// How a host's script lines up with another's.
pub(crate) struct Alignment<'a> {
    pub(crate) host: Outline<'a>,
    pub(crate) other: Outline<'a>,
    /// For each of the host's genes, its twin's index, if it has one.
    pub(crate) twins: Vec<Option<usize>>,
    /// Optional arguments that only the host gives: the gene, and the default.
    pub(crate) lapsing: Vec<(usize, f64)>,
    /// Optional arguments that only the other gives: where in the host, the default, and the gene.
    pub(crate) extra: Vec<(usize, f64, usize)>,
    /// Transforms that only the host has.
    pub(crate) leaving: Vec<&'a Call>,
    /// Transforms that only the other has, each after a term of the host's.
    pub(crate) arriving: Vec<(Span, &'a Call)>,
    /// Materials that only the host has.
    pub(crate) shed: Vec<&'a Call>,
    /// Materials that only the other has, each after a term of the host's.
    pub(crate) donned: Vec<(Span, Clause)>,
    /// Whether those are all the differences, so that the host can become the other smoothly.
    pub(crate) is_complete: bool,
    parts: Vec<Option<usize>>,
}

impl<'a> Alignment<'a> {
    pub(crate) fn new(host: Outline<'a>, other: Outline<'a>) -> Self {
        let mut alignment = Self {
            host,
            other,
            twins: vec![None; host.genome.genes().len()],
            lapsing: Vec::new(),
            extra: Vec::new(),
            leaving: Vec::new(),
            arriving: Vec::new(),
            shed: Vec::new(),
            donned: Vec::new(),
            is_complete: true,
            parts: pair_definitions(host, other),
        };
        for part in host.used() {
            match alignment.parts[part] {
                Some(twin) => alignment.phrases(host.body(part), other.body(twin)),
                // The colour of veins comes and goes with them.
                None => alignment.is_complete &= !host.is_form(part) && is_only_in_materials(host, part),
            }
        }
        alignment.spare_colours();
        alignment
    }

    fn phrases(&mut self, ours: &'a Phrase, theirs: &'a Phrase) {
        let (left, right): (Vec<_>, Vec<_>) = (calls(ours).collect(), calls(theirs).collect());
        if left.len() < ours.terms.len() || right.len() < theirs.terms.len() {
            return self.sums(ours, theirs);
        }
        let (left, right) = self.materials(left, right);
        let mut after = None;
        for step in common_order(&left, &right, |a, b| self.are_twins(a, b)) {
            match (step, after) {
                ((Some(a), Some(b)), _) => self.calls(a, b),
                ((Some(a), None), _) if can_fade(self.host, a) => self.leaving.push(a),
                ((None, Some(b)), Some(span)) if can_fade(self.other, b) => self.arriving.push((span, b)),
                _ => self.is_complete = false,
            }
            after = step.0.map(|call| call.span).or(after);
        }
    }

    /// Pairs off the materials, whose place among the clauses means nothing, and gives back the rest.
    fn materials(&mut self, left: Vec<&'a Call>, right: Vec<&'a Call>) -> (Vec<&'a Call>, Vec<&'a Call>) {
        let split = |outline: Outline, calls: Vec<&'a Call>| -> (Vec<_>, Vec<_>) {
            calls.into_iter().partition(|call| outline.is_kind(call, Kind::Material))
        };
        let ((ours, left), (theirs, right)) = (split(self.host, left), split(self.other, right));
        // A bare word has no brackets to add a number to, and a colour cannot be made of a default.
        let brackets = |call: &Call| (call.arguments.is_some(), arguments(call).len() > 2);
        for step in
            common_order(&ours, &theirs, |a, b| a.name.key == b.name.key && brackets(a) == brackets(b))
        {
            match step {
                (Some(a), Some(b)) => self.calls(a, b),
                (Some(a), None) => self.shed.push(a),
                (None, b) => {
                    let clause = b.and_then(|b| spelt_out(self.other, b));
                    match left.last().zip(clause.filter(|clause| self.host.can_write(clause.word))) {
                        Some((last, clause)) => self.donned.push((last.span, clause)),
                        None => self.is_complete = false,
                    }
                }
            }
        }
        (left, right)
    }

    /// Numbers answer to each other only in sums of the same shape.
    fn sums(&mut self, ours: &Phrase, theirs: &Phrase) {
        // A mesh is known by its shape, and not by its name.
        if let ([Term::Path(a)], [Term::Path(b)]) = (&ours.terms[..], &theirs.terms[..]) {
            let [a, b] =
                [(self.host, a), (self.other, b)].map(|(outline, &path)| outline.meshes(path).next());
            self.is_complete &= a.map(|mesh| &mesh.model) == b.map(|mesh| &mesh.model);
            return;
        }
        if shape(self.host, ours) != shape(self.other, theirs) {
            self.is_complete = false;
            return;
        }
        for ((gene, _), (twin, _)) in self.host.genes(ours.span).zip(self.other.genes(theirs.span)) {
            self.twins[gene] = Some(twin);
        }
    }

    fn calls(&mut self, ours: &'a Call, theirs: &'a Call) {
        let (left, right) = (arguments(ours), arguments(theirs));
        let word = self.host.word(ours);
        for index in 0..left.len().max(right.len()) {
            let default = word.and_then(|word| default(word, index));
            let gene = left.get(index).and_then(|argument| self.host.literal(argument));
            let twin = right.get(index).and_then(|argument| self.other.literal(argument));
            match (left.get(index).zip(right.get(index)), default, gene, twin.zip(left.last())) {
                (Some((a, b)), ..) => self.phrases(a, b),
                (_, Some(default), Some((gene, _)), _) => self.lapsing.push((gene, default)),
                (_, Some(default), _, Some(((twin, _), last))) => {
                    self.extra.push((last.span.end, default, twin))
                }
                _ => self.is_complete = false,
            }
        }
    }

    fn are_twins(&self, ours: &Call, theirs: &Call) -> bool {
        match (self.host.target(ours), self.host.word(ours)) {
            (Some(part), _) => self.parts[part].is_some_and(|twin| self.other.target(theirs) == Some(twin)),
            (_, Some(word)) => self.other.is_word(theirs, word.name),
            _ => ours.name.key == theirs.name.key,
        }
    }

    /// Colours with no twin take the other's colours in turn, so that any two palettes mix.
    fn spare_colours(&mut self) {
        let (ours, theirs) = (self.host.genome.genes(), self.other.genome.genes());
        let offered: Vec<_> = colours(theirs).filter(|&first| theirs[first].affects_form).collect();
        for (first, &twin) in
            colours(ours).filter(|&first| ours[first].affects_form).zip(offered.iter().cycle())
        {
            if self.twins[first].is_none() {
                self.twins[first..first + 3].copy_from_slice(&[twin, twin + 1, twin + 2].map(Some));
            }
        }
    }
}

/// For each of the host's definitions, the one that answers to it: by name, or else by its role and
/// its words. The drawn forms always answer to each other.
pub(crate) fn pair_definitions(host: Outline, other: Outline) -> Vec<Option<usize>> {
    let (ours, theirs) = (profiles(host), profiles(other));
    let mut scores = Vec::new();
    for a in &ours {
        for b in theirs.iter().filter(|b| a.is_form == b.is_form) {
            let shared = a.traits.intersection(&b.traits).count() as f64;
            let likeness = shared / a.traits.union(&b.traits).count().max(1) as f64;
            let are_drawn = a.part == host.drawn() && b.part == other.drawn();
            let bonuses = [(are_drawn, 8.0), (a.name == b.name, 3.0), (a.head == b.head, 0.5)];
            let bonus: f64 = bonuses.iter().filter(|(earned, _)| *earned).map(|(_, bonus)| bonus).sum();
            scores.push((likeness + bonus, a.part, b.part));
        }
    }
    scores.sort_by(|a, b| b.0.total_cmp(&a.0));
    let mut pairs = vec![None; host.genome.definitions().len()];
    for (score, part, twin) in scores {
        if score > 0.6 && pairs[part].is_none() && !pairs.contains(&Some(twin)) {
            pairs[part] = Some(twin);
        }
    }
    pairs
}

/// The value at which a transform's argument does nothing, if it has one.
pub(crate) fn neutral(kind: GeneKind) -> Option<f64> {
    match kind {
        GeneKind::Angle | GeneKind::Distance => Some(0.0),
        GeneKind::Scale => Some(1.0),
        _ => None,
    }
}

struct Profile<'a> {
    part: usize,
    name: &'a str,
    is_form: bool,
    head: Option<&'a str>,
    /// What its genes are for, and the words between whose brackets it is used.
    traits: BTreeSet<&'a str>,
}

fn profiles(outline: Outline<'_>) -> Vec<Profile<'_>> {
    let sites = outline.sites();
    let profile = |part: usize| {
        let body = outline.body(part);
        let uses = sites.iter().filter(|site| outline.target(site.head) == Some(part));
        let roles = uses.filter_map(|site| Some(site.holder?.0.name.key.as_str()));
        Profile {
            part,
            name: &outline.genome.definitions()[part].name.key,
            is_form: outline.is_form(part),
            head: head(body).and_then(|call| outline.word(call)).map(|word| word.name),
            traits: outline.genes(body.span).map(|(_, gene)| gene.label.as_str()).chain(roles).collect(),
        }
    };
    outline.used().into_iter().map(profile).collect()
}

fn is_only_in_materials(outline: Outline, part: usize) -> bool {
    outline.used().into_iter().map(|user| outline.body(user)).all(|body| {
        let materials: Vec<_> =
            all_calls(body).into_iter().filter(|call| outline.is_kind(call, Kind::Material)).collect();
        let mut uses = outline.mentions(body).into_iter().filter(|&(_, used)| used == part);
        uses.all(|(span, _)| materials.iter().any(|call| holds(call.span, span)))
    })
}

fn default(word: &Word, index: usize) -> Option<f64> {
    word.parameters.get(index)?.default
}

/// Whether a call is a transform that its own numbers can turn down to nothing.
fn can_fade(outline: Outline, call: &Call) -> bool {
    outline.is_kind(call, Kind::Transform) && arguments(call).iter().all(|a| outline.literal(a).is_some())
}

/// A sum's text without its numbers, their annotations, or spaces.
fn shape(outline: Outline, sum: &Phrase) -> (String, usize) {
    let (mut shape, mut done) = (String::new(), sum.span.start);
    for (_, gene) in outline.genes(sum.span) {
        shape.extend([outline.text(Span { start: done, end: gene.span.start }), "0"]);
        done = outline.annotated(gene).end.min(sum.span.end);
    }
    shape += outline.text(Span { start: done, end: sum.span.end });
    (shape.split_whitespace().collect::<String>().to_lowercase(), all_calls(sum).len())
}

/// Two lists merged along their longest common subsequence. Each step has an item of one or both.
fn common_order<T: Copy>(
    left: &[T],
    right: &[T],
    same: impl Fn(T, T) -> bool,
) -> Vec<(Option<T>, Option<T>)> {
    let mut longest = vec![vec![0_usize; right.len() + 1]; left.len() + 1];
    for (i, &a) in left.iter().enumerate().rev() {
        for (j, &b) in right.iter().enumerate().rev() {
            longest[i][j] =
                if same(a, b) { longest[i + 1][j + 1] + 1 } else { longest[i + 1][j].max(longest[i][j + 1]) };
        }
    }
    let (mut i, mut j, mut steps) = (0, 0, Vec::new());
    while i < left.len() || j < right.len() {
        let step = match (left.get(i).copied(), right.get(j).copied()) {
            (Some(a), Some(b)) if same(a, b) => (Some(a), Some(b)),
            (Some(a), Some(_)) if longest[i + 1][j] >= longest[i][j + 1] => (Some(a), None),
            (Some(_), Some(b)) => (None, Some(b)),
            rest => rest,
        };
        (i, j) = (i + usize::from(step.0.is_some()), j + usize::from(step.1.is_some()));
        steps.push(step);
    }
    steps
}
