//! Colours and spacing: dark and quiet, so that the forms stand out.

use egui::{Color32, Context, FontId, Frame, Margin, Stroke, TextStyle, vec2};

pub(super) const BACKDROP: Color32 = Color32::from_rgb(8, 9, 13);
pub(super) const PANEL: Color32 = Color32::from_rgb(19, 21, 28);
pub(super) const CELL: Color32 = Color32::from_rgb(16, 18, 26);
pub(super) const LINE: Color32 = Color32::from_rgb(58, 62, 76);
pub(super) const TEXT: Color32 = Color32::from_rgb(208, 210, 218);
pub(super) const QUIET: Color32 = Color32::from_rgb(138, 143, 158);
pub(super) const ACCENT: Color32 = Color32::from_rgb(226, 186, 116);
pub(super) const ACCENT_FILL: Color32 = Color32::from_rgb(78, 64, 42);
pub(super) const GOOD: Color32 = Color32::from_rgb(118, 196, 140);
pub(super) const ROSE: Color32 = Color32::from_rgb(236, 128, 146);
pub(super) const ERROR_FILL: Color32 = Color32::from_rgb(84, 18, 24);

pub(super) const SIDE_WIDTH: f32 = 320.0;
pub(super) const ROUNDING: u8 = 6;

pub(super) fn install(context: &Context) {
    context.set_theme(egui::Theme::Dark);
    context.all_styles_mut(|style| {
        for (role, font) in [
            (TextStyle::Body, FontId::proportional(14.0)),
            (TextStyle::Button, FontId::proportional(14.0)),
            (TextStyle::Small, FontId::proportional(12.0)),
            (TextStyle::Monospace, FontId::monospace(13.0)),
        ] {
            style.text_styles.insert(role, font);
        }
        style.spacing.button_padding = vec2(8.0, 4.0);
        style.spacing.item_spacing = vec2(6.0, 5.0);
        style.spacing.slider_rail_height = 4.0;
        style.interaction.selectable_labels = false;
        let visuals = &mut style.visuals;
        (visuals.panel_fill, visuals.window_fill, visuals.extreme_bg_color) = (PANEL, PANEL, BACKDROP);
        (visuals.selection.bg_fill, visuals.selection.stroke) = (ACCENT_FILL, Stroke::new(1.0, ACCENT));
        visuals.weak_text_color = Some(QUIET);
        visuals.handle_shape = egui::style::HandleShape::Rect { aspect_ratio: 0.45 };
        visuals.slider_trailing_fill = true;
        visuals.text_cursor.blink = false;
        let widgets = &mut visuals.widgets;
        widgets.noninteractive.fg_stroke.color = TEXT;
        widgets.noninteractive.bg_stroke.color = Color32::from_rgb(32, 35, 45);
        widgets.inactive.fg_stroke.color = TEXT;
        for (widget, fill) in [
            (&mut widgets.inactive, Color32::from_rgb(36, 39, 50)),
            (&mut widgets.hovered, Color32::from_rgb(52, 56, 70)),
            (&mut widgets.active, LINE),
        ] {
            (widget.weak_bg_fill, widget.bg_fill, widget.corner_radius) = (fill, fill, 4.into());
        }
    });
}

pub(super) fn panel(across: i8, down: i8) -> Frame {
    Frame::NONE.fill(PANEL).inner_margin(Margin::symmetric(across, down))
}
