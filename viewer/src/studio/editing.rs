//! The parent's script as it is being changed. Sliders and the editor both change this one text.

use std::ops::Range;
use std::sync::Arc;

use lifeform_formbuild::{Diagnostics, GeneKind, Genome};
use lifeform_genomes::Script;
use lifeform_horn::Form;

use super::{Command, MIDDLE, Panel, Screen, Specimen, Studio};

/// How many nudges cross a gene's range.
const NUDGES: f64 = 40.0;

#[derive(Default)]
pub(crate) struct Draft {
    pub(crate) text: String,
    /// The last text that grew.
    pub(crate) specimen: Option<Arc<Specimen>>,
    /// Why a later text did not.
    pub(crate) errors: Option<Diagnostics>,
    /// Genes whose new values are in the text, and not yet in the specimen.
    dragged: Vec<(usize, f64)>,
    /// A form that the next text is likely to grow.
    pub(super) foreseen: Option<Arc<Form>>,
    is_changed: bool,
    needs_growing: bool,
    is_with_the_grower: bool,
}

/// One line of the gene panel: a gene, or the three channels of a colour.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct GeneRow {
    pub(crate) genes: Range<usize>,
    pub(crate) part: usize,
}

/// The genes that shape the form, in the order of the text.
pub(crate) fn gene_rows(genome: &Genome) -> Vec<GeneRow> {
    let (genes, mut rows, mut start) = (genome.genes(), Vec::new(), 0);
    while let Some(gene) = genes.get(start) {
        let kinds = genes[start..].iter().take(3).map(|gene| gene.kind);
        let end = start + if kinds.eq([0, 1, 2].map(GeneKind::Channel)) { 3 } else { 1 };
        rows.extend(
            gene.definition.filter(|_| gene.affects_form).map(|part| GeneRow { genes: start..end, part }),
        );
        start = end;
    }
    rows
}

impl Draft {
    /// A gene's value, as the text has it.
    pub(crate) fn value(&self, genome: &Genome, gene: usize) -> f64 {
        let dragged = self.dragged.iter().find(|(index, _)| *index == gene);
        dragged.map_or(genome.genes()[gene].value, |&(_, value)| value)
    }

    pub(crate) fn is_changed(&self) -> bool {
        self.is_changed
    }

    pub(super) fn is_growing(&self) -> bool {
        self.needs_growing || self.is_with_the_grower
    }

    /// The last form that grew, or else an empty one.
    pub(super) fn form(&self) -> Arc<Form> {
        self.specimen.as_ref().map(|specimen| Arc::clone(&specimen.scene.form)).unwrap_or_default()
    }

    /// The specimen, if it is what the text says.
    pub(super) fn sound(&self) -> Option<&Arc<Specimen>> {
        self.specimen.as_ref().filter(|_| !self.is_growing() && self.errors.is_none())
    }

    pub(super) fn can_be_kept(&self) -> bool {
        self.is_changed && self.sound().is_some()
    }

    pub(super) fn is_dragging(&self, values: &[(usize, f64)]) -> bool {
        self.dragged.iter().map(|(gene, _)| gene).eq(values.iter().map(|(gene, _)| gene))
    }

    /// Takes a text that is already in the tree.
    pub(super) fn load(&mut self, text: String) {
        self.edit(text);
        self.is_changed = false;
    }

    pub(super) fn edit(&mut self, text: String) {
        (self.text, self.is_changed, self.needs_growing) = (text, true, true);
        self.dragged.clear();
    }

    pub(super) fn set_genes(&mut self, values: Vec<(usize, f64)>) {
        let Some(genome) = self.specimen.as_ref().map(|specimen| &specimen.genome) else { return };
        // A slider may mend its own mistake, but must not write over what has been typed.
        let is_in_step = self.errors.is_none() || self.is_dragging(&values);
        if is_in_step && values.iter().all(|&(gene, _)| gene < genome.genes().len()) {
            self.edit(genome.text_with_values(&values));
            self.dragged = values;
        }
    }

    /// Whether the sliders stand for the text.
    pub(crate) fn has_genes(&self) -> bool {
        self.errors.is_none() || !self.dragged.is_empty()
    }

    /// The script to store, if it has changed.
    pub(super) fn take_change(&mut self) -> Option<String> {
        let is_changed = std::mem::take(&mut self.is_changed);
        is_changed.then(|| self.sound().map_or(&self.text, |specimen| &specimen.script).clone())
    }

    pub(super) fn receive(&mut self, outcome: Result<Arc<Specimen>, Diagnostics>) {
        self.is_with_the_grower = false;
        match outcome {
            Ok(specimen) => (self.specimen, self.errors) = (Some(specimen), None),
            Err(errors) => self.errors = Some(errors),
        }
        if self.sound().is_some() {
            self.dragged.clear();
        }
    }
}

impl Studio {
    pub(super) fn start_growing(&mut self) {
        if self.draft.needs_growing && !self.draft.is_with_the_grower {
            (self.draft.needs_growing, self.draft.is_with_the_grower) = (false, true);
            let (script, options) = (Script::new(self.name(), &self.draft.text), Arc::clone(&self.options));
            let earlier = self.draft.foreseen.take().unwrap_or_else(|| self.draft.form());
            self.spawn(move || {
                Command::Grown(
                    script
                        .parse()
                        .and_then(|genome| Specimen::grow(genome, &options, &earlier))
                        .map(Arc::new),
                )
            });
        }
    }

    pub(super) fn step_gene(&mut self, steps: i8) {
        let rows = self.draft.sound().map(|parent| gene_rows(&parent.genome)).unwrap_or_default();
        let place = rows.iter().position(|row| Some(row.genes.start) == self.viewing.gene);
        if let Some(row) = rows.get(place.map_or(0, |place| place.saturating_add_signed(steps.into()))) {
            (self.viewing.gene, self.viewing.part) = (Some(row.genes.start), Some(row.part));
            self.viewing.panel = Some(Panel::Genes);
        }
    }

    pub(super) fn nudge(&mut self, steps: i8) {
        let Some((parent, genes)) = self.selected_genes() else { return };
        let nudged = genes.map(|index| {
            let gene = &parent.genome.genes()[index];
            let (low, high) = (*gene.range.start(), *gene.range.end());
            let step = if gene.is_whole { ((high - low) / NUDGES).ceil() } else { (high - low) / NUDGES };
            (index, (gene.value + step * f64::from(steps)).min(high).max(low))
        });
        self.draft.set_genes(nudged.collect());
    }

    pub(super) fn toggle_lock(&mut self) {
        let Some((parent, genes)) = self.selected_genes() else { return };
        let is_locked = parent.genome.genes()[genes.start].is_fixed;
        self.rewrite(parent.genome.text_with_lock(&genes.collect::<Vec<_>>(), !is_locked));
    }

    pub(super) fn keep_view(&mut self) {
        let shown = self.inspector.scene().filter(|_| self.viewing.screen == Screen::Enlarged);
        let (Some(camera), Some(specimen)) =
            (shown.map(|scene| scene.camera), self.specimen(self.viewing.cell))
        else {
            return self.notice =
                Some("Enlarge a form, and turn it to the view that you want to keep.".into());
        };
        let text = specimen.genome.text_with_camera(camera.yaw, camera.pitch, camera.zoom);
        if let Some(id) = self.adopt(self.viewing.cell) {
            self.keep_draft();
            if self.viewing.cell != MIDDLE {
                self.go_to(id);
            }
            self.rewrite(text);
            let but =
                if camera.pan == [0.0; 2] { "" } else { ", but for its pan: a script's form is centred" };
            self.notice = Some(format!("This view is now the script's camera{but}."));
        }
    }

    /// Changes the script in one step.
    fn rewrite(&mut self, text: String) {
        self.draft.edit(text);
        self.waiting.push_front(Command::Settle);
    }

    fn selected_genes(&self) -> Option<(Arc<Specimen>, Range<usize>)> {
        let (parent, gene) = (self.draft.sound()?, self.viewing.gene?);
        let row = gene_rows(&parent.genome).into_iter().find(|row| row.genes.contains(&gene))?;
        Some((Arc::clone(parent), row.genes))
    }
}
