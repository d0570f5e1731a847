//! Open conditionals. Each file, macro body and loop body must close its own.

use std::rc::Rc;

use super::expander::Expander;
use super::fault;
use crate::diagnostic::{CompileError, Place};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Layer {
    C,
    Gasp,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Branch {
    If,
    ElseIf,
    Else,
    End,
}

#[derive(Default)]
pub(super) struct Conditions(Vec<Condition>);

struct Condition {
    layer: Layer,
    place: Rc<Place>,
    is_taking: bool,
    /// Whether a branch was taken, or none may be.
    is_settled: bool,
    has_else: bool,
}

impl Layer {
    fn opener_and_closer(self) -> (&'static str, &'static str) {
        match self {
            Self::C => ("#if", "#endif"),
            Self::Gasp => (".aif", ".aendi"),
        }
    }
}

impl Conditions {
    pub(super) fn check_closed(&self) -> Result<(), CompileError> {
        let Some(open) = self.0.last() else { return Ok(()) };
        let (opener, closer) = open.layer.opener_and_closer();
        Err(fault(&open.place, format!("this `{opener}` has no `{closer}`")))
    }
}

impl Expander<'_, '_> {
    pub(super) fn is_skipping(&self) -> bool {
        self.innermost_condition().is_some_and(|condition| !condition.is_taking)
    }

    /// Obeys a conditional directive. `test` runs only if its result matters.
    pub(super) fn branch(
        &mut self,
        layer: Layer,
        branch: Branch,
        place: &Rc<Place>,
        test: impl FnOnce(&mut Self) -> Result<bool, CompileError>,
    ) -> Result<(), CompileError> {
        let is_skipping = self.is_skipping();
        let is_ours = self.innermost_condition().is_some_and(|condition| condition.layer == layer);
        if is_skipping && !is_ours {
            // What one tool skips, the other never sees.
            return Ok(());
        }
        let open = match branch {
            Branch::If => Some(Condition {
                layer,
                place: place.clone(),
                is_taking: false,
                is_settled: is_skipping,
                has_else: false,
            }),
            _ => self.frames.last_mut().and_then(|frame| frame.conditions.0.pop()).filter(|_| is_ours),
        };
        let (opener, _) = layer.opener_and_closer();
        let mut open = open.ok_or_else(|| fault(place, format!("no `{opener}` is open here")))?;
        if branch == Branch::End {
            return Ok(());
        }
        if open.has_else {
            return Err(fault(
                place,
                format!("the `{opener}` of line {} has had its last branch", open.place.line),
            ));
        }
        open.has_else = branch == Branch::Else;
        open.is_taking = !open.is_settled && (open.has_else || test(self)?);
        open.is_settled |= open.is_taking;
        if let Some(frame) = self.frames.last_mut() {
            frame.conditions.0.push(open);
        }
        Ok(())
    }

    fn innermost_condition(&self) -> Option<&Condition> {
        self.frames.last()?.conditions.0.last()
    }
}
