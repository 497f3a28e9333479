//! Whether the collection is ready, and its problems, worst first, each with a button.

use crate::base::text::thousands;
use crate::editor::features::problem_list::{self, ListedProblem, Listing};
use crate::editor::features::sheet::navigation::SelectCommand;
use crate::editor::{Choice, Mark};
use crate::problems::{Kind, Member, Rank, Verdict};
use crate::ui::controls::speech::Spoken;
use crate::ui::controls::widgets::{RowText, caption, faint, fitted, row_height, strong, wrapped_row};
use crate::ui::input::focus;
use crate::ui::scene::Scene;
use crate::ui::style::theme::{self, Palette, TEXT_SIZE};
use crate::ui::style::{Painted, icons};
use egui::{Align, Button, Galley, Layout, Rect, Response, Ui, UiBuilder, vec2};
use std::sync::Arc;

const CAPTION_HEIGHT: f32 = 22.0;
/// Most labels fit in this, so that the buttons make a column.
const LEAST_BUTTON_WIDTH: f32 = 130.0;
const BUTTON_PADDING: f32 = 8.0;
/// The scroll bar floats over the edge.
const SCROLL_BAR_WIDTH: f32 = 10.0;
const MOST_LINES: usize = 4;
/// Measuring text takes time, so any entries after these are given two lines each.
const MOST_MEASURED: usize = 200;

/// A run of rows in the list.
#[derive(Clone, Copy)]
enum Block<'a> {
    Caption(Rank),
    Entry(&'a ListedProblem),
    /// The findings of an entry that is open.
    Members(&'a ListedProblem),
}

/// A heading or a finding, with its button.
struct Row {
    mark: Option<Mark>,
    text: String,
    aside: String,
    choice: Choice,
    indent: f32,
}

#[derive(Default)]
pub struct Problems {
    open: foldhash::HashSet<Kind>,
}

impl Problems {
    pub fn show(&mut self, ui: &mut Ui, scene: &mut Scene) {
        let Some(listing) = problem_list::listing(scene.editor) else {
            ui.label(faint("Listing the problems…"));
            return;
        };
        verdict(ui, &listing.verdict);

        ui.spacing_mut().item_spacing.y = 0.0;
        let scroll = egui::ScrollArea::vertical().id_salt("problems").auto_shrink(false).min_scrolled_height(0.0);
        scroll.show_viewport(ui, |ui, in_sight| {
            for (nth, block) in self.blocks(&listing.entries).into_iter().enumerate() {
                let lines = if nth < MOST_MEASURED { self.lines_for(ui, listing, block) } else { 2 };
                let (rows, height) = match block {
                    Block::Caption(_) => (1, CAPTION_HEIGHT),
                    Block::Entry(_) => (1, row_height(lines)),
                    Block::Members(entry) => (entry.problem.members.len(), row_height(lines)),
                };
                let (_, whole) = ui.allocate_space(vec2(ui.available_width(), rows as f32 * height));

                // One more at each end, for Tab to go to.
                let row_at = |y: f32| (y - (whole.top() - ui.max_rect().top())) / height;
                let (first, last) = (row_at(in_sight.top()) - 1.0, row_at(in_sight.bottom()) + 2.0);
                for row in first as usize..rows.min(last as usize) {
                    let rect =
                        Rect::from_min_size(whole.min + vec2(0.0, row as f32 * height), vec2(whole.width(), height));
                    let ui = &mut ui
                        .new_child(UiBuilder::new().scope_id(egui::Id::unique(("problem", nth, row))).max_rect(rect));
                    match block {
                        Block::Caption(rank) => rank_caption(ui, rank),
                        Block::Entry(entry) if entry.problem.members.len() > 1 => {
                            self.heading(ui, scene, listing, entry, lines)
                        }
                        Block::Entry(entry) | Block::Members(entry) => {
                            member(ui, scene, listing, entry, entry.problem.members[row], lines);
                        }
                    }
                }
            }
        });
    }

    /// The findings of one entry are much alike, so the first few are measured for them all.
    fn lines_for(&self, ui: &Ui, listing: &Listing, block: Block) -> usize {
        match block {
            Block::Caption(_) => 1,
            Block::Entry(entry) if entry.problem.members.len() > 1 => self.heading_row(listing, entry).lines(ui),
            Block::Entry(entry) | Block::Members(entry) => {
                let first_few = entry.problem.members.iter().take(10);
                first_few.map(|member| Row::of(listing, entry, *member).lines(ui)).max().unwrap_or(1)
            }
        }
    }

    fn blocks<'a>(&self, entries: &'a [ListedProblem]) -> Vec<Block<'a>> {
        let mut blocks = Vec::new();
        for alike in entries.chunk_by(|one, next| one.problem.kind.rank == next.problem.kind.rank) {
            blocks.push(Block::Caption(alike[0].problem.kind.rank));
            for entry in alike {
                blocks.push(Block::Entry(entry));
                if entry.problem.members.len() > 1 && self.open.contains(&entry.problem.kind) {
                    blocks.push(Block::Members(entry));
                }
            }
        }
        blocks
    }

    fn heading_row(&self, listing: &Listing, entry: &ListedProblem) -> Row {
        let caret = if self.open.contains(&entry.problem.kind) { icons::CARET_DOWN } else { icons::CARET_RIGHT };
        Row {
            mark: Some(entry.problem.kind.rank.severity().into()),
            text: format!("{} ({})", entry.title, thousands(entry.problem.members.len())),
            aside: format!("{}  {caret}", entry.rows),
            choice: listing.choice_for_all(entry),
            indent: 0.0,
        }
    }

    fn heading(&mut self, ui: &mut Ui, scene: &mut Scene, listing: &Listing, entry: &ListedProblem, lines: usize) {
        let (kind, members) = (&entry.problem.kind, &entry.problem.members);
        let line = self.heading_row(listing, entry).show(ui, scene, lines, false);
        let line = line.spoken_with(|node| node.set_expanded(self.open.contains(kind)));
        if line.clicked() && !self.open.remove(kind) {
            self.open.insert(kind.clone());
            scene.run(SelectCommand::GoTo(listing.address_of(members[0])));
        }
    }
}

fn verdict(ui: &mut Ui, verdict: &Verdict) {
    ui.horizontal_top(|ui| {
        ui.spacing_mut().item_spacing = vec2(6.0, 0.0);
        ui.spacing_mut().interact_size.y = 16.0;
        ui.add_space(6.0);
        verdict.concern.map_or(Mark::Fine, Mark::from).show(ui);

        ui.horizontal_wrapped(|ui| {
            ui.label(strong(&verdict.answer));
            if !verdict.unchecked.is_empty() {
                ui.label(faint(&verdict.unchecked));
            }
        });
    });
}

fn rank_caption(ui: &mut Ui, rank: Rank) {
    ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
        ui.add_space(8.0);
        caption(ui, rank.heading());
    });
}

/// One finding: a whole entry, or a line beneath an open one.
fn member(ui: &mut Ui, scene: &mut Scene, listing: &Listing, entry: &ListedProblem, member: Member, lines: usize) {
    let address = listing.address_of(member);
    let is_current = address == scene.work.address_at(scene.work.cursor());
    if Row::of(listing, entry, member).show(ui, scene, lines, is_current).clicked() {
        focus::release(ui.ctx());
        scene.run(SelectCommand::GoTo(address));
    }
}

impl Row {
    fn of(listing: &Listing, entry: &ListedProblem, member: Member) -> Self {
        let document = &listing.document;
        let (finding, is_alone) = (member.finding(document), entry.problem.members.len() == 1);
        let column = finding.column.filter(|_| is_alone || entry.problem.spans_columns());
        let place =
            [member.row.map(|row| format!("row {}", row + 1)), column.map(|column| listing.names[column].clone())];
        Self {
            mark: is_alone.then_some(finding.severity.into()),
            text: document.checker().message(finding).to_string(),
            aside: place.into_iter().flatten().collect::<Vec<_>>().join(", "),
            choice: if is_alone { listing.choice_for_all(entry) } else { listing.choice_for(member) },
            indent: if is_alone { 0.0 } else { 30.0 },
        }
    }

    fn text(&self) -> RowText<'_> {
        RowText { mark: self.mark, text: &self.text, aside: &self.aside }
    }

    /// The button's label, which wraps rather than take much of the row.
    fn label(&self, ui: &Ui, lines: usize) -> Arc<Galley> {
        let room = (ui.available_width() * 0.3).max(LEAST_BUTTON_WIDTH);
        fitted(ui, &self.choice.label, theme::text(TEXT_SIZE), Palette::of(ui).accent, room, lines)
    }

    fn lines(&self, ui: &Ui) -> usize {
        let label = self.label(ui, MOST_LINES);
        let taken = SCROLL_BAR_WIDTH + button_width(&label) + ui.spacing().item_spacing.x + self.indent;
        let [text, _] = self.text().lay_out(ui, ui.available_width() - taken, MOST_LINES);
        text.rows.len().max(label.rows.len())
    }

    fn show(self, ui: &mut Ui, scene: &mut Scene, lines: usize, is_current: bool) -> Response {
        let (whole, label) = (ui.max_rect(), self.label(ui, lines));
        let right = whole.right() - SCROLL_BAR_WIDTH;
        let left = right - button_width(&label);

        // The finding comes before its button for Tab and for a screen reader.
        let text_rect =
            Rect::from_x_y_ranges(whole.left() + self.indent..=left - ui.spacing().item_spacing.x, whole.y_range());
        let line = wrapped_row(&mut ui.new_child(UiBuilder::new().max_rect(text_rect)), self.text(), lines, is_current);

        ui.spacing_mut().button_padding = vec2(BUTTON_PADDING, 1.0);
        ui.spacing_mut().interact_size.y = 20.0;
        let size = vec2(right - left, label.size().y + 4.0);
        let is_cut_short = label.elided;
        let button = ui
            .put(Rect::from_center_size(egui::pos2(left.midpoint(right), whole.center().y), size), Button::new(label));
        let button =
            button.accessible_name(&self.choice.label).spoken_with(|node| node.set_description(self.text.as_str()));
        let button = if is_cut_short { button.on_hover_text(&self.choice.label) } else { button };

        // A fixed entry gives its place to the next, which the second half of a double click must not fix too.
        if button.clicked() && !button.double_clicked() {
            focus::release(ui.ctx());
            scene.run(self.choice.command);
        }
        line
    }
}

fn button_width(label: &Galley) -> f32 {
    (label.size().x + BUTTON_PADDING * 2.0 + 2.0).max(LEAST_BUTTON_WIDTH)
}
