//! Lists the cells that nearly match their objects, each cause beside the piece of the picture that shows it.

use super::parts::{Illustrated, Reply, close_button, filter_note};
use crate::base::text::count;
use crate::document::SheetPosition;
use crate::editor::features::Action;
use crate::editor::features::objects::reading;
use crate::editor::features::sheet::bulk::BulkCommand;
use crate::editor::features::sheet::navigation::SelectCommand;
use crate::editor::{Editor, Mark, Memo, Workspace};
use crate::media::{Framing, Region};
use crate::problems::misprints::{self, Misprint};
use crate::ui::controls::widgets::{card, faint, remark, strong};
use crate::ui::pictures::{Ask, Loader, Request, Urgency};
use crate::ui::style::theme::Palette;
use egui::{Color32, Label, Rect, Sense, Stroke, StrokeKind, Ui, pos2, vec2};
use std::path::Path;

const PIECE: egui::Vec2 = vec2(300.0, 72.0);

pub struct Misprints {
    /// How many objects could not be read.
    unread: usize,
    /// By revision, each with the number of rows that its fix would change.
    found: Memo<u64, Vec<(Misprint, usize)>>,
}

impl Misprints {
    pub fn new(unread: usize) -> Self {
        Self { unread, found: Memo::default() }
    }
}

impl Illustrated for Misprints {
    fn title(&self) -> String {
        "Proofreading".into()
    }

    fn width(&self) -> f32 {
        780.0
    }

    fn show(&mut self, ui: &mut Ui, editor: &Editor, loader: &mut Loader) -> Reply {
        let Some(work) = editor.work() else { return Reply::Close };
        let is_shown = work.view.shown().test(work.document());
        let counted = |misprint: Misprint| {
            (
                misprints::rows_with(work.document(), &misprint.respelling).filter(|index| is_shown(*index)).count(),
                misprint,
            )
        };
        let all = || {
            misprints::list(work.document()).into_iter().map(counted).map(|(rows, misprint)| (misprint, rows)).collect()
        };
        let found = self.found.get(work.document().revision(), all);

        if found.is_empty() {
            remark(ui, Mark::Fine, "No title, name or description is a slip away from what its object prints.");
        } else {
            ui.label(
                "These are a slip away from what the object prints. Look at the picture: the reader can be wrong too.",
            );
            filter_note(ui, work);
        }
        let mut reply = self.caveat(ui, editor);
        egui::ScrollArea::vertical().max_height(400.0).auto_shrink([false, true]).show(ui, |ui| {
            for (misprint, rows) in found.iter() {
                let shown = card(ui).show(ui, |ui| ui.horizontal(|ui| cause(ui, work, loader, misprint, *rows)).inner);
                reply = reply.take().or(shown.inner);
            }
        });
        let closing = close_button(ui, "Close");
        reply.unwrap_or(closing)
    }
}

impl Misprints {
    fn caveat(&self, ui: &mut Ui, editor: &Editor) -> Option<Reply> {
        if self.unread > 0 {
            remark(ui, Mark::Note, &format!("{} could not be read.", count(self.unread, "object")));
        }
        if reading::has_reader(editor) {
            return None;
        }
        remark(ui, Mark::Note, "Without the text reader, little or nothing is read in pictures.");
        ui.button(Action::Reader.label()).clicked().then(|| Reply::answer(Action::Reader))
    }
}

fn cause(ui: &mut Ui, work: &Workspace, loader: &mut Loader, misprint: &Misprint, rows: usize) -> Option<Reply> {
    let (area, _) = ui.allocate_exact_size(PIECE, Sense::hover());
    if let Some((path, word)) = misprint.seen.as_ref().filter(|_| ui.is_rect_visible(area)) {
        piece(ui, loader, path, *word, area);
    }

    let (column, first) = (misprint.respelling.column, misprint.rows[0]);
    let place = match misprint.rows.len() {
        1 => format!("row {}", first + 1),
        many => format!("seen on {}", count(many, "object")),
    };
    let words = |ui: &mut Ui| {
        ui.set_width(ui.available_width());
        ui.spacing_mut().item_spacing.y = 4.0;
        ui.add(Label::new(strong(&misprint.message)).truncate());
        ui.add(Label::new(faint(format!("{}, {place}: {}", work.names[column], misprint.respelling.typed))).truncate());
        let fix = if rows == 1 { "Fix it".to_owned() } else { format!("Fix all {rows}") };
        let buttons = |ui: &mut Ui| match [ui.add_enabled(rows > 0, egui::Button::new(fix)), ui.button("Show")]
            .map(|button| button.clicked())
        {
            [true, _] => Some(Reply::Meanwhile(BulkCommand::respell(work, misprint.respelling.clone()).into())),
            [_, true] => Some(Reply::answer(SelectCommand::GoTo(
                work.address_of(SheetPosition { row: Some(first), column: Some(column) }),
            ))),
            _ => None,
        };
        ui.horizontal(buttons).inner
    };
    ui.vertical(words).inner
}

/// The word with some of its line, and an outline round it.
fn piece(ui: &Ui, loader: &mut Loader, path: &Path, word: Region, area: Rect) {
    let (across, down) = (word.width * 0.9, word.height * 0.6);
    let corner = |x: f32, y: f32| [x.clamp(0.0, 1.0), y.clamp(0.0, 1.0)];
    let region =
        Region::between(corner(word.x - across, word.y - down), corner(word.right() + across, word.bottom() + down));
    let fit = (area.size() * ui.pixels_per_point()).round();
    let framing = Framing { page: 0, region, fit: [fit.x as u32, fit.y as u32], enlarge: true };

    let palette = Palette::of(ui);
    ui.painter().rect_filled(area, 4.0, palette.stage);
    let outcome = loader.get(Request { path: path.to_owned(), ask: Ask::Look(framing) }, Urgency::Shown);
    let Some(texture) = outcome.as_deref().and_then(|loaded| loaded.as_ref().ok()?.texture.as_ref()) else { return };

    let rect =
        Rect::from_center_size(area.center(), texture.size_vec2() * (area.size() / texture.size_vec2()).min_elem());
    ui.painter().rect_filled(rect, 0.0, Color32::WHITE);
    ui.painter().image(texture.id(), rect, Rect::from_min_max(pos2(0.0, 0.0), pos2(1.0, 1.0)), Color32::WHITE);
    let on_screen =
        |[x, y]: [f32; 2]| rect.lerp_inside(vec2((x - region.x) / region.width, (y - region.y) / region.height));
    let [a, b] = word.corners().map(on_screen);
    ui.painter_at(rect).rect_stroke(
        Rect::from_two_pos(a, b).expand(2.0),
        3.0,
        Stroke::new(2.0, palette.warning),
        StrokeKind::Outside,
    );
}
