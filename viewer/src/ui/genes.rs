//! The gene panel: a slider and a lock for each gene, under its part.

use egui::{Align, Button, Label, Layout, Rect, RichText, Slider, SliderClamping, Ui, UiBuilder, vec2};
use lifeform_formbuild::{GeneKind, Genome};

use super::{Pass, icons, is_pointing, theme};
use crate::studio::{Act, Command, GeneRow, gene_rows};

const ROW_HEIGHT: f32 = 24.0;
const LABEL_WIDTH: f32 = 112.0;
const SLIDER_WIDTH: f32 = 88.0;

/// A line of the panel: a part's heading, or one of its genes.
type Line<'a> = (usize, Option<&'a GeneRow>);

pub(super) fn show(ui: &mut Ui, pass: &mut Pass<'_>) {
    let (draft, viewing) = (&pass.studio.draft, &pass.studio.viewing);
    let Some(genome) = draft.specimen.as_ref().map(|specimen| &specimen.genome) else { return };
    let only = &pass.studio.brood.options.only;
    match only.is_empty() {
        _ if !draft.has_genes() => ui.colored_label(theme::ROSE, "The script has a mistake to mend first."),
        true => ui.weak("The parent's genes. Point at a part to see it."),
        false => ui.add(
            Label::new(RichText::new(format!("Breeding only: {}", only.join(", "))).color(theme::ACCENT))
                .truncate(),
        ),
    };
    if !draft.has_genes() {
        ui.disable();
    }
    let rows = gene_rows(genome);
    let mut lines: Vec<Line<'_>> = Vec::new();
    for part in rows.chunk_by(|first, second| first.part == second.part) {
        lines.push((part[0].part, None));
        lines.extend(part.iter().map(|row| (row.part, Some(row))));
    }
    let target = |(part, row): &Line<'_>| (row.map(|row| row.genes.start), Some(*part));
    let selected = lines.iter().position(|line| target(line) == (viewing.gene, viewing.part));
    let seen = ui
        .data_mut(|data| std::mem::replace(data.get_temp_mut_or_default(egui::Id::unique("gene")), selected));

    let mut pointed = (None, None);
    egui::ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
        let (_, all) = ui.allocate_space(vec2(ui.available_width() - 8.0, ROW_HEIGHT * lines.len() as f32));
        for (index, line) in lines.iter().enumerate() {
            let area = Rect::from_min_size(
                all.min + vec2(0.0, ROW_HEIGHT * index as f32),
                vec2(all.width(), ROW_HEIGHT),
            );
            if selected == Some(index) {
                ui.painter().rect_filled(area, 4, egui::Color32::from_white_alpha(6));
                if seen != selected && !ui.rect_contains_pointer(area) {
                    ui.scroll_to_rect(area, None);
                }
            }
            if !ui.is_rect_visible(area) {
                continue;
            }
            if ui.rect_contains_pointer(area) {
                pointed = target(line);
            }
            let builder = UiBuilder::new().scope_id(egui::Id::unique(("gene", index))).max_rect(area);
            let ui = &mut ui.new_child(builder.layout(Layout::right_to_left(Align::Center)));
            ui.spacing_mut().button_padding = vec2(4.0, 1.0);
            let before = pass.commands.len();
            match line {
                (part, None) => show_part(ui, pass, genome, *part),
                (_, Some(row)) => show_gene(ui, pass, genome, row),
            }
            // A button acts on its own line, whatever the keys have selected.
            if pass.commands.len() > before {
                let (gene, part) = target(line);
                pass.commands.insert(before, Command::Point { gene, part });
            }
        }
    });
    if is_pointing(ui) && pointed != (viewing.gene, viewing.part) {
        pass.send(Command::Point { gene: pointed.0, part: pointed.1 });
    }
}

fn show_part(ui: &mut Ui, pass: &mut Pass<'_>, genome: &Genome, part: usize) {
    let name = &genome.definitions()[part].name;
    let is_chosen = pass.studio.brood.options.only.contains(&name.key);
    let label = RichText::new(Act::OnlyPart.action().label).small();
    pass.control(
        ui,
        Act::OnlyPart,
        Button::selectable(is_chosen, if is_chosen { label } else { label.weak() }),
    );
    ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
        ui.add(
            Label::new(RichText::new(&genome.text()[name.span.range()]).color(theme::ACCENT).size(15.0))
                .truncate(),
        );
    });
}

fn show_gene(ui: &mut Ui, pass: &mut Pass<'_>, genome: &Genome, row: &GeneRow) {
    let (first, draft) = (row.genes.start, &pass.studio.draft);
    let gene = &genome.genes()[first];
    let lock = pass.control(ui, Act::Lock, Button::selectable(gene.is_fixed, "").min_size(vec2(22.0, 20.0)));
    icons::padlock(ui, lock.rect.center(), gene.is_fixed);
    let is_colour = row.genes.len() > 1;
    ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
        ui.add_space(8.0);
        ui.allocate_ui(vec2(LABEL_WIDTH - 8.0, ROW_HEIGHT), |ui| {
            ui.set_width(LABEL_WIDTH - 8.0);
            ui.add(
                Label::new(RichText::new(if is_colour { "colour" } else { &gene.label }).size(13.0))
                    .truncate(),
            );
        });
        if is_colour {
            let mut levels =
                [0, 1, 2].map(|channel| (draft.value(genome, first + channel) * 255.0).round() as u8);
            ui.spacing_mut().interact_size = vec2(SLIDER_WIDTH, 16.0);
            if ui.color_edit_button_srgb(&mut levels).changed() {
                pass.send(Command::SetGenes(
                    row.genes.clone().zip(levels.map(|level| f64::from(level) / 255.0)).collect(),
                ));
            }
            return;
        }
        // A range that follows its value would slide away under the pointer.
        let (id, is_held) = (ui.scope_id().with("range"), ui.ctx().dragged_id().is_some());
        let range = ui.data(|data| data.get_temp(id)).filter(|_| is_held).unwrap_or(gene.range.clone());
        ui.data_mut(|data| data.insert_temp(id, range.clone()));
        let is_wide =
            *range.start() > 0.0 && range.end() / range.start() > 15.0 && gene.kind != GeneKind::Seed;
        let mut value = draft.value(genome, first);
        ui.spacing_mut().slider_width = SLIDER_WIDTH;
        let slider = Slider::new(&mut value, range).clamping(SliderClamping::Never).logarithmic(is_wide);
        if ui.add(slider.update_while_editing(false).custom_formatter(|value, _| brief(value))).changed() {
            pass.send(Command::SetGenes(vec![(first, if gene.is_whole { value.round() } else { value })]));
        }
    });
}

/// A number with at most three decimals, and no zeros at the end.
pub(super) fn brief(value: f64) -> String {
    ((value * 1000.0).round() / 1000.0).to_string()
}
