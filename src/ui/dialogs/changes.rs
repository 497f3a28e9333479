//! Lists what differs from another sheet, with the changed words marked and the record's object beside them.

use super::parts::{Illustrated, Reply, footer};
use crate::base::text::{changed_words, count, excerpt};
use crate::editor::Editor;
use crate::editor::features::comparing::CompareCommand;
use crate::editor::storage::Comparison;
use crate::edits::objects;
use crate::merge::diff::{Difference, Entry, Kind};
use crate::profile::FileKind;
use crate::sheet::Sheet;
use crate::ui::controls::widgets::{card, faint, list_row, primary, strong};
use crate::ui::pictures::{Loader, thumbnail};
use crate::ui::style::theme::{self, Palette};
use egui::text::LayoutJob;
use egui::{Color32, Key, Label, Modifiers, ScrollArea, Sense, TextFormat, Ui, vec2};
use std::ops::Range;
use std::path::PathBuf;

const LIST_WIDTH: f32 = 400.0;
const HEIGHT: f32 = 400.0;
const LINE_HEIGHT: f32 = 26.0;
const OBJECT: egui::Vec2 = vec2(190.0, 260.0);
/// Laying out more than this would hold up the window, and nobody reads it in a dialog.
const MOST_LETTERS: usize = 4000;

pub struct Changes {
    comparison: Comparison,
    summary: String,
    ticked: Vec<bool>,
    current: usize,
}

impl Changes {
    pub fn new(comparison: &Comparison) -> Self {
        let (differences, is_incoming) = (&comparison.diff.differences, comparison.baseline.is_incoming());
        let kinds = differences
            .iter()
            .map(|difference| if is_incoming { difference.kind().reversed() } else { difference.kind() });
        let summary = crate::export::changes::summary(kinds);
        Self { comparison: comparison.clone(), summary, ticked: vec![false; differences.len()], current: 0 }
    }

    fn entry(&self, nth: usize) -> Entry {
        let entry = self.comparison.diff.entry(self.comparison.diff.differences[nth]);
        if self.comparison.baseline.is_incoming() { entry.reversed() } else { entry }
    }

    /// The arrows move through the list and the space bar ticks, unless a control has the keyboard.
    fn take_keys(&mut self, ui: &Ui) -> bool {
        let pressed = |key| {
            ui.memory(|memory| memory.focused().is_none())
                && ui.input_mut(|input| input.consume_key(Modifiers::NONE, key))
        };
        let before = self.current;
        self.current = (before + usize::from(pressed(Key::ArrowDown)))
            .saturating_sub(usize::from(pressed(Key::ArrowUp)))
            .min(self.ticked.len() - 1);
        self.ticked[self.current] ^= pressed(Key::Space);
        self.current != before
    }

    fn list(&mut self, ui: &mut Ui) {
        let has_moved = self.take_keys(ui);
        let mut all = self.ticked.iter().all(|ticked| *ticked);
        if ui.checkbox(&mut all, faint("All")).changed() {
            self.ticked.fill(all);
        }

        ui.spacing_mut().item_spacing.y = 0.0;
        let mut scroll = ScrollArea::vertical().id_salt("differences").max_height(HEIGHT - 34.0).auto_shrink(false);
        if has_moved {
            scroll = scroll.vertical_scroll_offset((self.current as f32 * LINE_HEIGHT - HEIGHT / 2.0).max(0.0));
        }
        scroll.show_rows(ui, LINE_HEIGHT, self.ticked.len(), |ui, in_sight| {
            for nth in in_sight {
                let Entry { kind, record, field, .. } = self.entry(nth);
                let name = if record.is_empty() { &field } else { &record };
                let what = if kind == Kind::Changed { excerpt(&field, 24) } else { kind.label().into() };
                ui.allocate_ui_with_layout(
                    vec2(ui.available_width(), LINE_HEIGHT),
                    egui::Layout::left_to_right(egui::Align::Center),
                    |ui| {
                        let tick = ui.add(egui::Checkbox::without_text(&mut self.ticked[nth]));
                        let label = format!("{name}, {what}");
                        tick.widget_info(|| {
                            egui::WidgetInfo::selected(egui::Role::CheckBox, true, self.ticked[nth], &label)
                        });
                        if list_row(ui, None, &excerpt(name, 100), &what, nth == self.current).clicked()
                            || tick.changed()
                        {
                            self.current = nth;
                        }
                    },
                );
            }
        });
    }

    fn detail(&self, ui: &mut Ui) {
        let Entry { kind, record, field, old, new, .. } = self.entry(self.current);
        ui.add(Label::new(strong(excerpt(if record.is_empty() { &field } else { &record }, 140))).wrap());
        ui.label(faint(if kind == Kind::Changed { excerpt(&field, 60) } else { kind.label().into() }));

        let palette = Palette::of(ui);
        let [old, new] = [&old, &new].map(|text| &text[..text.floor_char_boundary(MOST_LETTERS)]);
        let [gone, come] = if kind == Kind::Changed { changed_words(old, new) } else { Default::default() };
        let headings = if self.comparison.baseline.is_incoming() {
            ["In this sheet", "In the other file"]
        } else {
            ["Before", "Now"]
        };
        ScrollArea::vertical().id_salt("texts").max_height(HEIGHT - 70.0).auto_shrink(false).show(ui, |ui| {
            for (heading, text, parts, colour) in
                [(headings[0], old, gone, palette.error), (headings[1], new, come, palette.good)]
            {
                if text.is_empty() && kind != Kind::Changed {
                    continue;
                }
                card(ui).show(ui, |ui| {
                    ui.set_width(ui.available_width());
                    ui.label(faint(heading).small());
                    if text.is_empty() {
                        ui.label(faint("(blank)"))
                    } else {
                        ui.add(Label::new(marked(text, &parts, colour, palette)).wrap())
                    }
                });
            }
        });
    }

    fn object(&self, editor: &Editor) -> Option<PathBuf> {
        let (document, diff) = (editor.document()?, &self.comparison.diff);
        match diff.differences[self.current] {
            Difference::Changed { rows: [_, row], .. } | Difference::Added { row } => {
                objects::picture_of(document, &diff.new.rows()[row], FileKind::Small)
            }
            Difference::Removed { row } => {
                objects::picture_of(document, Sheet::from_rows([diff.as_new_row(row)]).header(), FileKind::Small)
            }
            _ => None,
        }
    }

    fn buttons(&self, ui: &mut Ui) -> Reply {
        let ticked = self.comparison.diff.differences.iter().zip(&self.ticked).filter(|(_, ticked)| **ticked);
        let mut chosen: Vec<Difference> = ticked.map(|(difference, _)| *difference).collect();
        let verb = if self.comparison.baseline.is_incoming() { "Take" } else { "Revert" };
        let label = if chosen.is_empty() {
            format!("{verb} this change")
        } else {
            format!("{verb} {}", count(chosen.len(), "ticked change"))
        };
        footer(ui, |ui| {
            if primary(ui, "Close", true).clicked() {
                return Reply::Close;
            }
            if !ui.button(label).clicked() {
                return Reply::Stay;
            }
            if chosen.is_empty() {
                chosen.push(self.comparison.diff.differences[self.current]);
            }
            Reply::answer(CompareCommand::Take { comparison: self.comparison.clone(), chosen })
        })
    }
}

impl Illustrated for Changes {
    fn title(&self) -> String {
        self.comparison.baseline.title()
    }

    fn width(&self) -> f32 {
        1040.0
    }

    fn show(&mut self, ui: &mut Ui, editor: &Editor, loader: &mut Loader) -> Reply {
        ui.label(&self.summary);
        let down = egui::Layout::top_down(egui::Align::Min);
        ui.horizontal_top(|ui| {
            ui.allocate_ui_with_layout(vec2(LIST_WIDTH, HEIGHT), down, |ui| self.list(ui));
            let width = ui.available_width() - OBJECT.x - 12.0;
            ui.allocate_ui_with_layout(vec2(width, HEIGHT), down, |ui| self.detail(ui));
            let (area, _) = ui.allocate_exact_size(OBJECT, Sense::hover());
            if let Some(path) = self.object(editor) {
                thumbnail(ui.painter(), loader, Some(path), area, Palette::of(ui));
            }
        });
        self.buttons(ui)
    }
}

/// Underlined as well as tinted, so that the marks do not rest on colour.
fn marked(text: &str, parts: &[Range<usize>], colour: Color32, palette: &Palette) -> LayoutJob {
    let (plain, mut job, mut done) = (TextFormat::simple(theme::text(13.5), palette.ink), LayoutJob::default(), 0);
    let picked_out = TextFormat {
        background: palette.tint(colour, 0.25),
        underline: egui::Stroke::new(1.0, colour),
        ..plain.clone()
    };
    for part in parts {
        job.append(&text[done..part.start], 0.0, plain.clone());
        let changed = &text[part.clone()];
        job.append(
            &if changed.trim().is_empty() { changed.replace(char::is_whitespace, "␣") } else { changed.to_owned() },
            0.0,
            picked_out.clone(),
        );
        done = part.end;
    }
    job.append(&text[done..], 0.0, plain);
    job
}
