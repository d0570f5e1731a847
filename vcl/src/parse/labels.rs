//! The labels of a program. All are gathered first, so that a use may come before its definition.

use std::collections::{BTreeMap, HashSet};
use std::rc::Rc;

use super::fault::{Fault, Parsed};
use super::text;
use crate::diagnostic::Place;

/// The compiler's own labels are these and a number.
const RESERVED_STEMS: [&str; 2] = ["__enter", "__return"];

#[derive(Default)]
pub(super) struct Labels {
    /// The first definition of each, by its name in lower case.
    definitions: BTreeMap<String, (Rc<str>, Rc<Place>)>,
    passed: HashSet<Rc<str>>,
    return_points: usize,
}

impl Labels {
    pub(super) fn gather(statements: &[(String, Rc<Place>)]) -> Self {
        let mut labels = Self::default();
        for (statement, place) in statements {
            for label in text::split_labels(statement).0 {
                labels
                    .definitions
                    .entry(label.to_ascii_lowercase())
                    .or_insert_with(|| (label.into(), place.clone()));
            }
        }
        labels
    }

    /// Checks a definition when the parser comes to it.
    pub(super) fn define(&mut self, name: &str) -> Parsed<Rc<str>> {
        let key = text::symbol(name)?.to_ascii_lowercase();
        let is_number = |digits: &str| !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit());
        if RESERVED_STEMS.iter().any(|stem| key.strip_prefix(stem).is_some_and(is_number)) {
            return Err(Fault::new(format!("the label `{name}` is kept for the compiler's own use")));
        }
        let (label, first) = &self.definitions[&key];
        if !self.passed.insert(label.clone()) {
            let fault = Fault::new(format!(
                "the label `{name}` is already defined, at {}:{}",
                first.file, first.line
            ));
            return Err(match first.caller.as_ref().is_some_and(|caller| caller.macro_name.is_some()) {
                true => fault.hint("in a gasp macro, end a label with `\\@` to make it private to each call"),
                false => fault,
            });
        }
        Ok(label.clone())
    }

    /// The spelling and place of the definition.
    pub(super) fn find(&self, name: &str) -> Option<&(Rc<str>, Rc<Place>)> {
        self.definitions.get(&name.to_ascii_lowercase())
    }

    pub(super) fn resolve(&self, name: &str) -> Parsed<Rc<str>> {
        self.find(text::symbol(name)?).map(|(label, _)| label.clone()).ok_or_else(|| {
            let known = self.definitions.values().map(|(label, _)| label);
            Fault::new(format!("there is no label `{name}`")).suggest(name, known)
        })
    }

    pub(super) fn new_return_point(&mut self) -> Rc<str> {
        self.return_points += 1;
        format!("__return{}", self.return_points - 1).into()
    }
}
