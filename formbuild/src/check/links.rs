//! Which definitions use which, and which are made from themselves.
//!
//! The searches keep their own stacks, because their input has not been held to any depth.

use super::scope::{Binding, Scope, Within};
use crate::report::Report;
use crate::source::Span;
use crate::syntax::{Definition, Phrase, Statement, Term};
use crate::words::Kind;

const MAX_NAMED_MEMBERS: usize = 12;

#[derive(Clone, Debug, Default)]
pub(crate) struct Links {
    /// The names written in each definition.
    pub(crate) uses: Vec<Vec<Link>>,
    /// The names written in the script's statements.
    pub(crate) in_statements: Vec<Link>,
    /// For each definition, which of its terms is its `depth`.
    depth_clauses: Vec<Option<usize>>,
    may_recurse: Vec<bool>,
}

/// A name, and the definition that it stands for.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Link {
    pub(crate) span: Span,
    pub(crate) target: usize,
}

#[derive(Clone, Copy)]
enum State {
    Unseen,
    OnPath { index: usize },
    Done,
}

impl Links {
    pub(super) fn new(scope: &Scope, statements: &[Statement]) -> Self {
        let mut links = Self::default();
        for (id, Definition { body, .. }) in scope.definitions.iter().enumerate() {
            links.uses.push(names_in(body, scope, Some(id)));
            links.depth_clauses.push(body.terms.iter().rposition(|term| {
                matches!(term, Term::Call(call) if matches!(scope.find(call, Some(id)),
                    Some(Binding::Word(word)) if word.kind() == Kind::Recursion))
            }));
        }
        let arguments = statements.iter().flat_map(|statement| statement.call.given());
        links.in_statements = arguments.flat_map(|argument| names_in(argument, scope, None)).collect();
        let recursive = (0..links.uses.len()).filter(|&id| links.depth_clause(id).is_some());
        links.may_recurse = links.reaching(recursive, |_| true);
        links
    }

    pub(super) fn depth_clause(&self, id: usize) -> Option<usize> {
        self.depth_clauses[id]
    }

    /// Whether a definition has a `depth`, or leads to one that has.
    pub(super) fn may_recurse(&self, id: usize) -> bool {
        self.may_recurse[id]
    }

    /// The definitions that the statements name.
    pub(crate) fn staged(&self) -> impl Iterator<Item = usize> {
        self.in_statements.iter().map(|link| link.target)
    }

    /// Marks `starts` and all that they use.
    pub(crate) fn reached_from(&self, starts: impl IntoIterator<Item = usize>) -> Vec<bool> {
        spread(self.uses.len(), starts, |id| self.uses[id].iter().map(|link| link.target))
    }

    /// Marks `starts`, and whatever uses them by way of definitions that `passes` allows.
    pub(crate) fn reaching(
        &self,
        starts: impl IntoIterator<Item = usize>,
        passes: impl Fn(usize) -> bool,
    ) -> Vec<bool> {
        let mut users = vec![Vec::new(); self.uses.len()];
        for (user, links) in self.uses.iter().enumerate().filter(|&(user, _)| passes(user)) {
            links.iter().for_each(|link| users[link.target].push(user));
        }
        spread(users.len(), starts, |id| users[id].iter().copied())
    }

    /// Every definition, each after those it uses, and a mark on each at which a cycle is reported.
    /// A `depth` breaks a cycle, so the search does not follow a name that has one.
    pub(super) fn dependencies_first(
        &self,
        definitions: &[Definition],
        own_definitions: usize,
        report: &mut Report,
    ) -> (Vec<usize>, Vec<bool>) {
        let mut states = vec![State::Unseen; definitions.len()];
        let (mut finished, mut circular) = (Vec::new(), vec![false; definitions.len()]);
        for root in own_definitions.checked_sub(1).into_iter().chain(0..definitions.len()) {
            let mut path: Vec<(usize, std::slice::Iter<Link>)> = Vec::new();
            let mut next = Some(root);
            loop {
                match next.map(|id| (id, states[id])) {
                    Some((id, State::Unseen)) => {
                        states[id] = State::OnPath { index: path.len() };
                        path.push((id, self.uses[id].iter()));
                    }
                    Some((id, State::OnPath { index })) if !circular[id] => {
                        circular[id] = true;
                        report_cycle(path[index..].iter().map(|(id, _)| definitions[*id].name.span), report);
                    }
                    Some(_) => {}
                    None => {
                        if let Some((id, _)) = path.pop() {
                            states[id] = State::Done;
                            finished.push(id);
                        }
                    }
                }
                let Some((_, unexplored)) = path.last_mut() else { break };
                next = unexplored.map(|link| link.target).find(|&id| self.depth_clause(id).is_none());
            }
        }
        (finished, circular)
    }
}

fn names_in(phrase: &Phrase, scope: &Scope, within: Within) -> Vec<Link> {
    let mut links = Vec::new();
    phrase.for_each_term(&mut |term| {
        if let Term::Call(call) = term
            && let Some(Binding::Definition(target)) = scope.find(call, within)
        {
            links.push(Link { span: call.name.span, target });
        }
    });
    links
}

fn spread<Next: Iterator<Item = usize>>(
    count: usize,
    starts: impl IntoIterator<Item = usize>,
    next: impl Fn(usize) -> Next,
) -> Vec<bool> {
    let mut marked = vec![false; count];
    let mut pending: Vec<_> = starts.into_iter().collect();
    while let Some(id) = pending.pop() {
        if !std::mem::replace(&mut marked[id], true) {
            pending.extend(next(id));
        }
    }
    marked
}

fn report_cycle(members: impl Iterator<Item = Span>, report: &mut Report) {
    let members: Vec<_> = members.take(MAX_NAMED_MEMBERS + 1).collect();
    let mut names: Vec<_> = members.iter().map(|&name| report.source.quote(name)).collect();
    if let Some(extra) = names.get_mut(MAX_NAMED_MEMBERS) {
        "...".clone_into(extra);
    }
    let first = &names[0];
    let cause = format!("{first} is made from itself: {} -> {first}", names.join(" -> "));
    let hint = "it would never end, so remove one of these uses, or give a form a limit such as `depth (4)`";
    report.add(members[0], cause, hint);
}
