//! Showing what a change to cells or files will do, before it is made.

use crate::base::paths::file_name;
use crate::base::text::{count, excerpt};
use crate::document::Rename;
use crate::editor::{Mark, Workspace};
use crate::ui::controls::widgets::{card, remark};
use crate::ui::style::theme::{self, Palette};
use egui::text::{LayoutJob, TextWrapping};
use egui::{Align, Color32, Label, Layout, TextFormat, Ui, vec2};
use std::ops::Range;

const LINE_HEIGHT: f32 = 24.0;
const PLACE_WIDTH: f32 = 190.0;

pub fn filter_note(ui: &mut Ui, work: &Workspace) {
    if work.view.query.filters() {
        let records = count(work.view.passing_count(), "record");
        remark(ui, Mark::Note, &format!("Only the {records} that the filter lets through will change."));
    }
}

/// A list that scrolls, of which only the lines in sight are drawn.
pub fn lines(ui: &mut Ui, number: usize, height: f32, mut line: impl FnMut(&mut Ui, usize)) {
    ui.scope(|ui| {
        ui.spacing_mut().item_spacing.y = 0.0;
        let scroll = egui::ScrollArea::vertical().max_height(height).auto_shrink([false, true]);
        scroll.show_rows(ui, LINE_HEIGHT, number, |ui, in_sight| in_sight.for_each(|nth| line(ui, nth)));
    });
}

/// One line with what differs picked out.
pub fn difference(ui: &mut Ui, place: &str, before: &str, after: &str) {
    let palette = Palette::of(ui);
    let start = bytes_in_common(before.chars().zip(after.chars()));
    let end = bytes_in_common(before[start..].chars().rev().zip(after[start..].chars().rev()));
    ui.horizontal(|ui| {
        let width = (ui.available_width() - PLACE_WIDTH - 20.0) / 2.0;
        cell(ui, LayoutJob::simple_singleline(place.to_owned(), theme::text(12.0), palette.faint), PLACE_WIDTH);
        cell(ui, picked_out(before, start..before.len() - end, palette.error, palette), width);
        cell(ui, picked_out(after, start..after.len() - end, palette.good, palette), width);
    });
}

/// Plain words in columns. Two of them line up with a [`difference`].
pub fn table_line(ui: &mut Ui, place: &str, texts: &[impl AsRef<str>], columns: usize, is_heading: bool) {
    let palette = Palette::of(ui);
    let (font, colour) = if is_heading { (theme::bold(12.0), palette.faint) } else { (theme::text(12.5), palette.ink) };
    ui.horizontal(|ui| {
        let width = (ui.available_width() - PLACE_WIDTH) / columns as f32 - 10.0;
        cell(ui, LayoutJob::simple_singleline(place.to_owned(), theme::text(12.0), palette.faint), PLACE_WIDTH);
        for text in texts {
            let text = excerpt(text.as_ref(), 100).into_owned();
            cell(ui, LayoutJob::simple_singleline(text, font.clone(), colour), width.max(1.0));
        }
    });
}

fn bytes_in_common(pairs: impl Iterator<Item = (char, char)>) -> usize {
    pairs.take_while(|(a, b)| a == b).map(|(a, _)| a.len_utf8()).sum()
}

/// Spaces at the ends of the part are made visible.
fn picked_out(text: &str, part: Range<usize>, colour: Color32, palette: &Palette) -> LayoutJob {
    let (plain, mut job) = (TextFormat::simple(theme::text(12.5), palette.ink), LayoutJob::default());
    let from = text.floor_char_boundary(part.start.saturating_sub(20));
    job.append(
        &format!("{}{}", if from > 0 { "…" } else { "" }, excerpt(&text[from..part.start], 30)),
        0.0,
        plain.clone(),
    );

    let mut changed = excerpt(&text[part.clone()], 80).into_owned();
    if changed.trim().len() < changed.len() {
        changed = changed.replace(char::is_whitespace, "␣");
    }
    job.append(&changed, 0.0, TextFormat { background: palette.tint(colour, 0.25), ..plain.clone() });
    job.append(&excerpt(&text[part.end..], 60), 0.0, plain);
    job
}

fn cell(ui: &mut Ui, mut job: LayoutJob, width: f32) {
    job.wrap = TextWrapping::truncate_at_width(width);
    ui.allocate_ui_with_layout(vec2(width, LINE_HEIGHT), Layout::left_to_right(Align::Center), |ui| {
        ui.set_width(width);
        ui.label(ui.painter().layout_job(job));
    });
}

pub fn rename_list(ui: &mut Ui, renames: &[Rename]) {
    card(ui).fill(Palette::of(ui).panel).show(ui, |ui| {
        lines(ui, renames.len(), 240.0, |ui, nth| {
            let text = format!("{}  →  {}", file_name(&renames[nth].from), file_name(&renames[nth].to));
            ui.horizontal(|ui| ui.add(Label::new(text).truncate()));
        });
    });
}
