//! Tells whether a genome would grow the form that another has grown.

use std::sync::Arc;

use lifeform_formbuild::Genome;
use lifeform_formbuild::graph::Graph;

use super::{GrowOptions, part_names};
use crate::Form;

/// What a form was grown from.
#[derive(Clone, Debug)]
pub(crate) struct Origin {
    graph: Arc<Graph>,
    buds_at_tips: bool,
}

impl Origin {
    pub(super) fn new(genome: &Genome, options: &GrowOptions) -> Self {
        Self { graph: genome.shared_graph(), buds_at_tips: options.buds_at_tips }
    }
}

/// Whether growing the genome is sure to give this very form.
pub(super) fn would_grow(genome: &Genome, options: &GrowOptions, form: &Form) -> bool {
    form.origin().is_some_and(|origin| {
        origin.buds_at_tips == options.buds_at_tips
            && form.ribs().len() as u64 <= options.max_ribs
            && part_names(genome).eq(form.part_names().iter().map(String::as_str))
            && origin.graph.draws_the_same_as(genome.graph())
    })
}
