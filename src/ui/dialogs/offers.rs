//! Lists what is offered for every new record, to take it as one step.

use super::parts::{Illustrated, Reply, buttons};
use crate::base::paths;
use crate::base::text::{count, excerpt};
use crate::document::Document;
use crate::editor::Editor;
use crate::editor::features::objects::offering::OfferCommand;
use crate::offers::{Pending, Proposal, Taken};
use crate::ui::controls::widgets::{at_right, faint, strong, tool};
use crate::ui::pictures::{Loader, thumbnail};
use crate::ui::style::icons;
use crate::ui::style::theme::Palette;
use egui::{Align, Label, Layout, Sense, Ui, vec2};

const FIELD_WIDTH: f32 = 170.0;
const LINE_HEIGHT: f32 = 24.0;
const PICTURE: egui::Vec2 = vec2(84.0, 112.0);

/// A proposal, and what the user has decided about it.
struct Line {
    proposal: Proposal,
    is_ticked: bool,
    /// The texts that could be written, and which is chosen.
    texts: Vec<String>,
    chosen: usize,
}

pub struct Offers(Vec<Line>);

impl Offers {
    pub fn new(proposals: &[Proposal], editor: &Editor) -> Self {
        let line = |proposal: &Proposal| {
            let texts = match &proposal.pending {
                Pending::Offer(offer) => {
                    let others = offer.values.iter().filter(|value| **value != offer.text);
                    [&offer.text].into_iter().chain(others).cloned().collect()
                }
                Pending::Doubt => Vec::from_iter(
                    editor.document().map(|document| document.sheet().cell(proposal.index, proposal.column).into()),
                ),
            };
            Line { proposal: proposal.clone(), is_ticked: true, texts, chosen: 0 }
        };
        Self(proposals.iter().map(line).collect())
    }

    fn answer(&self, document: &Document) -> OfferCommand {
        let (mut taken, mut kept) = (Vec::new(), Vec::new());
        for line in self.0.iter().filter(|line| line.is_ticked) {
            let Proposal { index, column, pending } = line.proposal.clone();
            let (field, text) = (document.schema().field(column).name.clone(), line.texts[line.chosen].clone());
            match pending {
                Pending::Offer(offer) => taken.push(Taken { index, field, offer, text }),
                Pending::Doubt => kept.push((index, column)),
            }
        }
        OfferCommand::TakeAll { taken, kept }
    }
}

impl Illustrated for Offers {
    fn title(&self) -> String {
        "Offers for the new records".into()
    }

    fn width(&self) -> f32 {
        900.0
    }

    fn show(&mut self, ui: &mut Ui, editor: &Editor, loader: &mut Loader) -> Reply {
        let Some(document) = editor.document() else { return Reply::Close };
        ui.label(
            "Nothing has been written yet. Untick what is wrong; the rest is taken as one step, which you can undo.",
        );
        let mut all = self.0.iter().all(|line| line.is_ticked);
        if ui.checkbox(&mut all, faint("All")).changed() {
            self.0.iter_mut().for_each(|line| line.is_ticked = all);
        }

        egui::ScrollArea::vertical().max_height(430.0).auto_shrink([false, true]).show(ui, |ui| {
            for lines in self.0.chunk_by_mut(|a, b| a.proposal.index == b.proposal.index) {
                ui.separator();
                record(ui, document, loader, lines);
            }
        });

        let ticked = self.0.iter().filter(|line| line.is_ticked).count();
        buttons(ui, &format!("Take {}", count(ticked, "value")), ticked > 0).then(|| self.answer(document))
    }
}

fn record(ui: &mut Ui, document: &Document, loader: &mut Loader, lines: &mut [Line]) {
    let size = vec2(ui.available_width() - 12.0, PICTURE.y.max((lines.len() + 1) as f32 * LINE_HEIGHT));
    let (area, _) = ui.allocate_exact_size(size, Sense::hover());
    if !ui.is_rect_visible(area) {
        return;
    }
    let (index, object) =
        (lines[0].proposal.index, document.object_of(&document.sheet().rows()[lines[0].proposal.index]));
    let name = object.as_deref().map(paths::file_name).unwrap_or_default();
    thumbnail(ui.painter(), loader, object, egui::Rect::from_min_size(area.min, PICTURE), Palette::of(ui));

    let beside = egui::UiBuilder::new().max_rect(area.with_min_x(area.left() + PICTURE.x + 14.0));
    let ui = &mut ui.new_child(beside.id_salt(index));
    ui.spacing_mut().item_spacing.y = 0.0;
    ui.spacing_mut().interact_size.y = LINE_HEIGHT;
    ui.horizontal(|ui| (ui.label(strong(format!("Row {}", index + 1))), ui.add(Label::new(faint(name)).truncate())));
    for line in lines {
        ui.horizontal(|ui| line.show(ui, document));
    }
}

impl Line {
    fn show(&mut self, ui: &mut Ui, document: &Document) {
        let field = document.schema().field(self.proposal.column).label();
        let spoken = format!("{field} of row {}", self.proposal.index + 1);
        ui.allocate_ui_with_layout(vec2(FIELD_WIDTH, LINE_HEIGHT), Layout::left_to_right(Align::Center), |ui| {
            ui.set_width(FIELD_WIDTH);
            ui.checkbox(&mut self.is_ticked, excerpt(field, 22)).accessible_name(&spoken);
        });

        at_right(ui, |ui| {
            if self.texts.len() > 1 {
                let is_clicked = tool(ui, icons::CARET_RIGHT, &format!("Next offer for {spoken}"), false).clicked();
                self.chosen = (self.chosen + usize::from(is_clicked)) % self.texts.len();
                ui.label(faint(format!("{} of {}", self.chosen + 1, self.texts.len())).small());
            }
            if matches!(self.proposal.pending, Pending::Doubt) {
                ui.label(faint("carried").small());
            }
            let text = excerpt(&self.texts[self.chosen], 600).into_owned();
            let text = if self.is_ticked { text.into() } else { faint(text).strikethrough() };
            ui.with_layout(Layout::left_to_right(Align::Center), |ui| ui.add(Label::new(text).truncate()));
        });
    }
}
