//! The source, made ready to run.

use std::collections::HashMap;
use std::rc::Rc;

use lifeform_vu::PairAddress;

use super::VerifyError;
use super::flow::Flow;
use super::listing::Listing;
use super::machine::Void;
use super::row::Row;
use crate::Diagnostic;
use crate::diagnostic::Place;
use crate::source::{Source, Statement};

/// Statements are known by their index in the source.
pub(super) struct Program<'a> {
    pub(super) source: &'a Source,
    /// One for each statement that is code.
    pub(super) rows: Vec<Option<Row>>,
    /// For each statement, the label that it names.
    pub(super) targets: Vec<Option<usize>>,
    /// For each label, its address in the output. A link holds this, as it may be stored.
    pub(super) addresses: Vec<Option<PairAddress>>,
    pub(super) entries: Vec<(usize, PairAddress)>,
    pub(super) flow: Flow,
    pub(super) cautious_memory: bool,
}

impl<'a> Program<'a> {
    pub(super) fn new(source: &'a Source, listing: &Listing, cautious: bool) -> Result<Self, VerifyError> {
        let mut labels: HashMap<Rc<str>, usize> = HashMap::new();
        let (mut rows, mut addresses, mut entries) = (Vec::new(), Vec::new(), Vec::new());
        for (at, (statement, place)) in source.statements.iter().enumerate() {
            let (mut row, mut address) = (None, None);
            match statement {
                Statement::Code(_) | Statement::Raw(_) => row = Some(Row::new(statement, place, listing)?),
                Statement::Enter(_) => entries.push((at, listing.entry(entries.len())?)),
                Statement::Label(label) => {
                    labels.insert(label.clone(), at);
                    address = listing.address(label);
                }
                _ => {}
            }
            rows.push(row);
            addresses.push(address);
        }
        let target = |row: &Option<Row>| labels.get(row.as_ref()?.lower.as_ref()?.label.as_ref()?).copied();
        let targets: Vec<_> = rows.iter().map(target).collect();
        let flow = Flow::new(source, &rows, &targets, &labels);
        Ok(Self { source, rows, targets, addresses, entries, flow, cautious_memory: cautious })
    }

    /// Past the end, this is the last statement's.
    pub(super) fn place(&self, at: usize) -> &Place {
        &self.source.statements[at.min(self.rows.len() - 1)].1
    }

    /// As in "the loop at `again`".
    pub(super) fn name_loop(&self, index: usize) -> String {
        match &self.source.statements[self.flow.loops[index].head].0 {
            Statement::Label(label) => format!("the loop at `{label}`"),
            _ => "this loop".to_owned(),
        }
    }

    pub(super) fn explain(&self, void: Void) -> Diagnostic {
        let of_loop = |index: usize, what: String| {
            (self.flow.loops[index].head, format!("{} {what}", self.name_loop(index)))
        };
        let (at, cause) = match void {
            Void::TooLong { at } => match self.flow.loop_around(at) {
                Some(index) => of_loop(index, "was still running at the step limit".into()),
                None => (at, "the source was still running at the step limit".into()),
            },
            Void::TooFewIterations { index, least } => {
                of_loop(index, format!("ran fewer than the {least} times that `--LoopCS` promises"))
            }
            Void::OffTheEnd => (usize::MAX, "the source ran off its end, or into another `--enter`".into()),
            Void::WildJump { at } => (at, "this jumps to an address that no label has".into()),
            Void::Unknown { at } => {
                (at, "this depends on memory that `--LoopCS` lets extra iterations overwrite".into())
            }
        };
        self.place(at).diagnostic(cause)
    }
}
