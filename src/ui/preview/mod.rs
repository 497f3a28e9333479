//! The object beside its record: a tab for each of its files, and a viewer for each kind.

mod canvas;
mod control;
mod file;
mod map;
mod outlines;
mod reader_bar;
mod shown;
mod sound;
mod subject;
mod toolbar;
mod viewers;
mod wheel;

use super::controls::speech::Spoken;
use super::controls::widgets::{placeholder, tab};
use super::input::focus;
use super::pictures::thumbnail;
use super::scene::Scene;
use super::style::icons;
use super::style::theme::Palette;
use crate::base::text::{capitalise, excerpt};
use crate::document::SheetPosition;
use crate::editor::Memo;
use crate::editor::features::objects::reading;
use crate::editor::features::sheet::navigation::SelectCommand;
use crate::edits::objects::{self, Attachment};
use crate::offers;
use crate::profile::FileKind;
use crate::sheet::RowId;
use egui::{CentralPanel, Frame, Margin, Panel, Role, ScrollArea, Sense, Ui, vec2};
use shown::{Shown, Tab};
use subject::{Subject, path_of, subject_of};

#[derive(Default)]
pub struct Preview {
    record: Option<RowId>,
    /// By record and revision.
    subject: Memo<(RowId, u64), Subject>,
    shown: Shown,
    view: canvas::View,
    player: sound::Player,
    map: map::Map,
    is_reader_declined: bool,
}

impl Preview {
    pub fn show(&mut self, ui: &mut Ui, scene: &mut Scene) {
        let (palette, document) = (Palette::of(ui), scene.work.document());
        let Some(row) = scene.work.row() else {
            return placeholder(ui, icons::IMAGE, "No record", "Each record's object is shown here.", |_| {});
        };
        let subject = self.subject.get((row.id, document.revision()), || subject_of(document, row));
        let has_map = document.schema().latitude.and(document.schema().longitude).is_some();
        self.choose_tab(row.id, subject.files.len(), has_map);
        let file = self.choose_file(&subject.files);

        let bar = Frame::new().fill(palette.panel).inner_margin(Margin::symmetric(6, 0));
        Panel::top("files").frame(bar).exact_size(34.0).show(ui, |ui| self.tabs(ui, &subject.files, has_map));
        Panel::bottom("tools").frame(bar).exact_size(34.0).show(ui, |ui| {
            ui.horizontal_centered(|ui| toolbar::show(ui, scene, &self.shown, &mut self.view));
        });
        if !subject.family.is_empty() {
            Panel::bottom("family")
                .frame(bar.inner_margin(6))
                .exact_size(88.0)
                .show(ui, |ui| family(ui, scene, &subject.family));
        }

        let is_describing = scene.editor.settings().read_objects && offers::is_new(document, row);
        let is_a_page =
            self.shown.kind.is_some_and(crate::media::Kind::has_pages) && matches!(self.shown.tab, Tab::File(_));
        if !reading::has_reader(scene.editor)
            && !self.is_reader_declined
            && is_a_page
            && (is_describing || self.view.lifting)
        {
            reader_bar::show(ui, scene, &mut self.is_reader_declined);
        }

        let ground = if matches!(self.shown.tab, Tab::File(_)) { palette.stage } else { palette.surface };
        CentralPanel::no_frame().frame(Frame::new().fill(ground)).show(ui, |ui| match (self.shown.tab, file) {
            (Tab::Map, _) => self.map.show(ui, scene),
            (_, None) => no_file(ui, scene),
            (_, Some(file)) => self.show_file(ui, scene, file),
        });
    }

    /// The map and the details stay open from record to record.
    fn choose_tab(&mut self, record: RowId, files: usize, has_map: bool) {
        let is_same_record = self.record.replace(record) == Some(record);
        let stays = match self.shown.tab {
            Tab::File(nth) => is_same_record && nth < files,
            Tab::Map => has_map,
            Tab::Details => true,
        };
        if !stays {
            self.shown.tab = Tab::File(0);
        }
        self.shown.files = files;
    }

    fn choose_file<'a>(&mut self, files: &'a [Attachment]) -> Option<&'a Attachment> {
        let shown_before = files.iter().find(|file| self.shown.path.is_some() && path_of(file) == self.shown.path);
        let file = if let Tab::File(nth) = self.shown.tab { files.get(nth) } else { shown_before.or(files.first()) };

        let path = file.and_then(path_of);
        if path != self.shown.path {
            self.view = canvas::View::keeping(&self.view);
            self.shown = Shown { path, kind: None, pages: 0, ..self.shown };
        }
        // A recording plays on while its transcript is read, but not once its record is left.
        if files.iter().all(|file| path_of(file) != self.player.path) {
            self.player = Default::default();
        }
        file
    }

    fn tabs(&mut self, ui: &mut Ui, files: &[Attachment], has_map: bool) {
        let mut tabs: Vec<_> =
            files.iter().enumerate().map(|(nth, file)| (Tab::File(nth), file.label.as_str())).collect();
        tabs.extend(files.is_empty().then_some((Tab::File(0), "Object")));
        tabs.extend(has_map.then_some((Tab::Map, "Map")));
        tabs.push((Tab::Details, "Details"));

        ScrollArea::horizontal().id_salt("tabs").auto_shrink(false).show(ui, |ui| {
            ui.horizontal_centered(|ui| {
                ui.spacing_mut().item_spacing.x = 0.0;
                for (which, label) in tabs {
                    let response = tab(ui, &capitalise(&excerpt(label, 18)), self.shown.tab == which);
                    if which == Tab::File(0) {
                        focus::entry_point(&response);
                    }
                    if response.clicked() {
                        self.shown.tab = which;
                    }
                }
            });
        });
    }
}

fn family(ui: &mut Ui, scene: &mut Scene, children: &[usize]) {
    ScrollArea::horizontal().id_salt("family").auto_shrink(false).show(ui, |ui| {
        ui.horizontal(|ui| children.iter().for_each(|index| part(ui, scene, *index)));
    });
}

fn part(ui: &mut Ui, scene: &mut Scene, index: usize) {
    let (palette, document) = (Palette::of(ui), scene.work.document());
    let (rect, response) = ui.allocate_exact_size(vec2(72.0, 74.0), Sense::click());
    let row = &document.sheet().rows()[index];
    if scene.work.index() == Some(index) {
        ui.painter().rect_filled(rect, 5.0, palette.tint(palette.accent, 0.35));
    }
    if ui.is_rect_visible(rect) {
        thumbnail(
            ui.painter(),
            scene.loader,
            objects::picture_of(document, row, FileKind::Thumb),
            rect.shrink(4.0),
            palette,
        );
    }

    let title = document.title_of(row);
    if response.spoken_as(Role::Button, format!("Part: {title}")).on_hover_text(title).clicked() {
        scene.run(SelectCommand::GoTo(scene.work.address_of(SheetPosition::row(index))));
    }
}

fn no_file(ui: &mut Ui, scene: &mut Scene) {
    let has_column = !scene.work.document().schema().files.is_empty();
    let text = if has_column { "This record does not name a file." } else { "No column of this sheet names a file." };
    placeholder(ui, icons::FILE_DASHED, "No file", text, |ui| {
        if has_column {
            file::attach_button(ui, scene, None);
        }
    });
}
