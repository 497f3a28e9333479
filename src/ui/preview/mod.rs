//! The object beside its record: a tab for each of its files, and a viewer for each kind.

mod canvas;
pub mod loader;
mod map;
mod sound;
mod toolbar;
mod viewers;

use super::action::Action;
use super::app::Scene;
use super::tasks::Waker;
use super::theme::{self, Palette};
use super::widgets::{self, faint, placeholder, tab};
use super::workspace::{Memo, Spot};
use super::{App, icons, panels};
use crate::collection::Resolved;
use crate::document::clues::{Clues, NearMiss};
use crate::document::objects::Attachment;
use crate::document::{Document, Place};
use crate::home::Home;
use crate::media::{Decoder, Framing, Kind};
use crate::profile::{FileKind, Kin};
use crate::sheet::{Row, RowId};
use crate::ui::widgets::Spoken;
use egui::{Color32, Frame, Key, Margin, Panel, Rect, Ui, pos2, vec2};
use loader::{Ask, Loaded, Loader, Request, Urgency};
use std::path::{Path, PathBuf};
use std::rc::Rc;

const THUMBNAIL_PIXELS: u32 = 250;
/// Seconds on a record before its text is read, so that paging past costs nothing.
const DWELL: f64 = 0.7;

fn is_thumbnail(framing: &Framing) -> bool {
    framing.fit[0] == THUMBNAIL_PIXELS
}

fn look(path: &Path, page: usize, longest: u32) -> Request {
    Request { path: path.to_owned(), ask: Ask::Look(Framing::page(page, longest)) }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Tab {
    File(usize),
    Map,
    Details,
}

/// What the object's text says about the current cell.
pub struct Hints {
    pub offers: Vec<String>,
    pub misses: Vec<NearMiss>,
}

/// The record whose files are shown: the current one, or a parent's chosen child.
struct Subject {
    files: Vec<Attachment>,
    family: Vec<usize>,
}

pub struct Preview {
    pub loader: Loader,
    pub fills_window: bool,
    record: Option<RowId>,
    arrived: f64,
    tab: Tab,
    /// The file being shown, or last shown before the map or the details.
    pub path: Option<PathBuf>,
    kind: Option<Kind>,
    pages: usize,
    files: usize,
    pub view: canvas::View,
    player: sound::Player,
    map: map::Map,
    subject: Memo<(RowId, u64), Subject>,
    pub words: Option<loader::Outcome>,
    clues: Memo<Option<RowId>, Clues>,
    hints: Memo<(RowId, u64, usize), Hints>,
}

impl Preview {
    pub fn new(decoder: Decoder, home: Home, waker: Waker) -> Self {
        Self {
            loader: Loader::new(&decoder, &home, &waker),
            fills_window: false,
            record: None,
            arrived: 0.0,
            tab: Tab::File(0),
            path: None,
            kind: None,
            pages: 0,
            files: 0,
            view: Default::default(),
            player: Default::default(),
            map: Default::default(),
            subject: Memo::default(),
            words: None,
            clues: Memo::default(),
            hints: Memo::default(),
        }
    }

    /// Lets go of everything that belongs to the open sheet.
    pub fn forget(&mut self) {
        self.view.lifting = false;
        (self.record, self.path, self.words, self.fills_window) = (None, None, None, false);
        (self.player, self.map, self.subject, self.clues, self.hints) = Default::default();
    }

    pub fn hints(&mut self, document: &Document, row: &Row, column: usize) -> Option<Rc<Hints>> {
        let outcome = self.words.clone().filter(|_| self.record == Some(row.id))?;
        let words = &outcome.as_ref().as_ref().ok()?.words;
        let clues = self.clues.get(self.record, || Clues::new(words));
        Some(self.hints.get((row.id, document.revision(), column), || Hints {
            offers: clues.offers(document, row, column),
            misses: clues.near_misses(document, row),
        }))
    }

    /// Returns whether the action was one for the preview.
    pub fn perform(&mut self, action: Action, notice: &mut String) -> bool {
        let (view, has_pages) = (&mut self.view, self.kind.is_some_and(Kind::has_pages));
        match action {
            Action::FullView => self.fills_window ^= true,
            Action::ZoomIn => view.zoom_by(1.5, None),
            Action::ZoomOut => view.zoom_by(1.0 / 1.5, None),
            Action::Fit => view.zoom_by(0.0, None),
            Action::Rotate => view.turns = (view.turns + 1) % 4,
            Action::PreviousPage => view.page = view.page.saturating_sub(1),
            Action::NextPage => view.page = (view.page + 1).min(self.pages.saturating_sub(1)),
            Action::NextFile => {
                self.tab = match self.tab {
                    Tab::File(nth) if nth + 1 < self.files => Tab::File(nth + 1),
                    Tab::File(_) => Tab::Details,
                    _ => Tab::File(0),
                };
            }
            Action::SearchObject if self.kind == Some(Kind::Pdf) => {
                view.search.get_or_insert_default().wants_focus = true
            }
            Action::SearchObject => *notice = "Only a PDF can be searched.".into(),
            Action::Lift if has_pages => view.lifting ^= true,
            Action::Lift => *notice = "Text can be lifted from a picture or a PDF.".into(),
            Action::Play | Action::SkipBack if self.player.path.is_none() => {
                *notice = "There is no sound to play.".into()
            }
            Action::Play => self.player.toggle(),
            Action::SkipBack => self.player.skip(-5.0),
            Action::OpenExternally => {
                *notice =
                    self.path.as_deref().map_or("This record has no file on this computer.".into(), open_externally)
            }
            _ => return false,
        }
        true
    }
}

/// Hands a file to the system only if both its name and its content say that it is a picture, a PDF, a sound, a film or text.
fn open_externally(path: &Path) -> String {
    let real = path.canonicalize().unwrap_or_else(|_| path.to_owned());
    if !crate::collection::media_type::is_safe_to_open(&real) {
        return "Placard opens only pictures, PDFs, sounds, films and plain text in other programs.".into();
    }
    open::that_detached(crate::disk::absolute(path)).map_or_else(
        |error| format!("No program could be started for this file ({error})."),
        |()| "Opened in another program.".into(),
    )
}

/// With the object filling the window, plain keys move about.
pub fn full_view_key(app: &mut App, key: Key) -> bool {
    let action = match key {
        _ if app.ctx().text_edit_focused() => return false,
        Key::Escape => Action::FullView,
        Key::ArrowDown | Key::ArrowRight => Action::NextRecord,
        Key::ArrowUp | Key::ArrowLeft => Action::PreviousRecord,
        Key::PageDown => Action::NextPage,
        Key::PageUp => Action::PreviousPage,
        Key::Plus | Key::Equals => Action::ZoomIn,
        Key::Minus => Action::ZoomOut,
        _ => return false,
    };
    app.perform(action);
    true
}

pub fn thumbnail(
    painter: &egui::Painter,
    preview: &mut Preview,
    path: Option<PathBuf>,
    within: Rect,
    palette: &Palette,
) {
    let outcome = path.as_ref().map(|path| preview.loader.get(look(path, 0, THUMBNAIL_PIXELS), Urgency::Thumbnail));
    let icon = match outcome.as_ref().map(|outcome| outcome.as_deref()) {
        Some(Some(Ok(Loaded { texture: Some(texture), .. }))) => {
            let rect = widgets::fit_in(within, texture.size_vec2());
            painter.rect_filled(rect.expand(0.5), 0.0, palette.border);
            painter.image(texture.id(), rect, Rect::from_min_max(pos2(0.0, 0.0), pos2(1.0, 1.0)), Color32::WHITE);
            return;
        }
        Some(None) => "",
        Some(Some(Ok(loaded))) if loaded.kind == Kind::Sound => icons::WAVEFORM,
        Some(Some(Ok(loaded))) if loaded.kind == Kind::Video => icons::FILM_STRIP,
        Some(Some(Ok(_))) => icons::FILE_TEXT,
        Some(Some(Err(_))) => icons::IMAGE_BROKEN,
        None => icons::FILE_DASHED,
    };
    painter.rect_filled(widgets::fit_in(within, vec2(3.0, 4.0)), 4.0, palette.line);
    painter.text(
        within.center(),
        egui::Align2::CENTER_CENTER,
        icon,
        theme::text((within.width() * 0.45).min(34.0)),
        palette.faint,
    );
}

fn subject_of(document: &Document, row: &Row) -> Subject {
    let (schema, rows) = (document.schema(), document.sheet().rows());
    let parent = match schema.kin(row) {
        Kin::Parent => Some(row),
        Kin::Child => document
            .checker()
            .naming(document.sheet(), schema.id, schema.text(row, schema.parent))
            .first()
            .map(|at| &rows[*at]),
        Kin::Single => None,
    };
    let (family, mut files) =
        (parent.map(|parent| document.children(parent)).unwrap_or_default(), document.attachments(row));
    // A parent has no object of its own, so its first child's stands for it.
    if let Some(first) = family.first().filter(|_| schema.kin(row) == Kin::Parent && document.object_of(row).is_none())
    {
        files = document.attachments(&rows[*first]);
    }
    files.retain(|file| {
        file.kind != FileKind::Thumb && (file.kind != FileKind::Small || file.resolved.clone().path().is_some())
    });
    Subject { files, family }
}

pub fn show(ui: &mut Ui, scene: &mut Scene) {
    let (palette, now) = (Palette::of(ui), ui.input(|input| input.time));
    let Some(row) = scene.work.row().cloned() else {
        scene.preview.fills_window = false;
        return placeholder(ui, icons::IMAGE, "No record", "Each record's object is shown here.", |_| {});
    };
    let (preview, document) = (&mut *scene.preview, &scene.work.document);
    let subject = preview.subject.get((row.id, document.revision()), || subject_of(document, &row));
    if preview.record.replace(row.id) != Some(row.id) {
        (preview.arrived, preview.words) = (now, None);
        preview.tab = if matches!(preview.tab, Tab::File(_)) { Tab::File(0) } else { preview.tab };
    }
    let has_map = document.schema().latitude.and(document.schema().longitude).is_some();
    preview.files = subject.files.len();
    if matches!(preview.tab, Tab::File(nth) if nth >= preview.files) || preview.tab == Tab::Map && !has_map {
        preview.tab = Tab::File(0);
    }
    let shown_before =
        subject.files.iter().find(|file| file.resolved.clone().path() == preview.path && preview.path.is_some());
    let file =
        if let Tab::File(nth) = preview.tab { subject.files.get(nth) } else { shown_before.or(subject.files.first()) };
    let path = file.and_then(|file| file.resolved.clone().path());
    if path != preview.path {
        preview.view = canvas::View::keeping(&preview.view);
        (preview.path, preview.kind, preview.pages) = (path, None, 0);
    }
    // A recording plays on while its transcript is read, but not once its record is left.
    if subject.files.iter().all(|file| file.resolved.clone().path() != preview.player.path) {
        preview.player = Default::default();
    }
    let bar = Frame::new().fill(palette.panel).inner_margin(Margin::symmetric(6, 0));
    Panel::top("files").frame(bar).exact_size(34.0).show(ui, |ui| tabs(ui, scene, &subject.files, has_map));
    Panel::bottom("tools")
        .frame(bar)
        .exact_size(34.0)
        .show(ui, |ui| ui.horizontal_centered(|ui| toolbar::show(ui, scene)));
    if !subject.family.is_empty() {
        Panel::bottom("family")
            .frame(bar.inner_margin(6))
            .exact_size(88.0)
            .show(ui, |ui| family(ui, scene, &subject.family));
    }
    let ground = if matches!(scene.preview.tab, Tab::File(_)) { palette.stage } else { palette.surface };
    egui::CentralPanel::no_frame().frame(Frame::new().fill(ground)).show(ui, |ui| match (scene.preview.tab, file) {
        (Tab::Map, _) => map::show(ui, scene),
        (_, None) => no_file(ui, scene),
        (_, Some(file)) => show_file(ui, scene, file, &row),
    });
    read_text(ui, scene, &row, now);
}

fn tabs(ui: &mut Ui, scene: &mut Scene, files: &[Attachment], has_map: bool) {
    let tabs = files
        .iter()
        .enumerate()
        .map(|(nth, file)| (Tab::File(nth), file.label.as_str()))
        .chain(files.is_empty().then_some((Tab::File(0), "Object")));
    egui::ScrollArea::horizontal().id_salt("tabs").auto_shrink(false).show(ui, |ui| {
        ui.horizontal_centered(|ui| {
            ui.spacing_mut().item_spacing.x = 0.0;
            for (which, label) in tabs.chain(has_map.then_some((Tab::Map, "Map"))).chain([(Tab::Details, "Details")]) {
                let response =
                    tab(ui, &crate::text::capitalise(&crate::text::excerpt(label, 18)), scene.preview.tab == which);
                if which == Tab::File(0) {
                    panels::entry_point(&response);
                }
                if response.clicked() {
                    scene.preview.tab = which;
                }
            }
        });
    });
}

fn family(ui: &mut Ui, scene: &mut Scene, children: &[usize]) {
    egui::ScrollArea::horizontal().id_salt("family").auto_shrink(false).show(ui, |ui| {
        ui.horizontal(|ui| {
            for &index in children {
                let (palette, document) = (Palette::of(ui), &scene.work.document);
                let ((rect, response), row) =
                    (ui.allocate_exact_size(vec2(72.0, 74.0), egui::Sense::click()), &document.sheet().rows()[index]);
                if scene.work.index() == Some(index) {
                    ui.painter().rect_filled(rect, 5.0, palette.tint(palette.accent, 0.35));
                }
                if ui.is_rect_visible(rect) {
                    thumbnail(
                        ui.painter(),
                        scene.preview,
                        document.picture_of(row, FileKind::Thumb),
                        rect.shrink(4.0),
                        palette,
                    );
                }
                let title = panels::title_of(document, row);
                if response.spoken_as(egui::Role::Button, format!("Part: {title}")).on_hover_text(title).clicked() {
                    scene.queue.edit(move |work| work.go_to(Place { row: Some(index), column: None }));
                }
            }
        });
    });
}

fn no_file(ui: &mut Ui, scene: &mut Scene) {
    let has_column = !scene.work.document.schema().files.is_empty();
    placeholder(
        ui,
        icons::FILE_DASHED,
        "No file",
        if has_column { "This record does not name a file." } else { "No column of this sheet names a file." },
        |_| {},
    );
}

fn show_file(ui: &mut Ui, scene: &mut Scene, file: &Attachment, row: &Row) {
    let shown = crate::text::quoted(&file.cell);
    let Some(path) = scene.preview.path.clone() else {
        let has_folder = scene.work.document.schema().collection().objects().is_some();
        let (icon, heading, text) = match &file.resolved {
            Resolved::Remote => (
                icons::GLOBE,
                "On the web",
                format!("{shown} is a web address. Placard works offline and does not fetch it."),
            ),
            _ if !has_folder => (
                icons::FOLDER_OPEN,
                "Where are the objects?",
                "No folder of objects was found beside this sheet.".to_owned(),
            ),
            Resolved::Missing { nearest: Some(near) } => (
                icons::FILE_DASHED,
                "File not found",
                format!("There is no {shown}. The nearest name is {}.", crate::text::quoted(near)),
            ),
            _ => (icons::FILE_DASHED, "File not found", format!("There is no {shown} in the collection.")),
        };
        return placeholder(ui, icon, heading, &text, |ui| {
            if file.resolved != Resolved::Remote && ui.button(Action::ChooseObjects.label()).clicked() {
                scene.queue.act(Action::ChooseObjects);
            }
        });
    };
    let (longest, page) = (canvas::sharp_size(ui), scene.preview.view.page);
    let sharp = scene.preview.loader.get(look(&path, page, longest), Urgency::Shown);
    look_ahead(scene, longest);
    let small = || {
        scene.work.document.picture_of(row, FileKind::Small).filter(|small| {
            *small != path
                && page == 0
                && file.kind <= FileKind::Path
                && scene.work.document.object_of(row).as_ref() == Some(&path)
        })
    };
    let stand_in = sharp.is_none().then(|| {
        scene
            .preview
            .loader
            .best_of(&path, page)
            .or_else(|| scene.preview.loader.get(look(&small()?, 0, longest), Urgency::StandIn))
    });
    let loaded = match sharp.as_deref() {
        Some(Ok(loaded)) => loaded,
        Some(Err(failure)) => {
            return placeholder(ui, icons::IMAGE_BROKEN, "This cannot be shown", &failure.0, |ui| {
                if ui.button(Action::OpenExternally.label()).clicked() {
                    scene.queue.act(Action::OpenExternally);
                }
            });
        }
        None => match stand_in.flatten().as_deref() {
            Some(Ok(loaded @ Loaded { texture: Some(_), .. })) if scene.preview.tab != Tab::Details => {
                return canvas::show(ui, scene, &path, loaded, false);
            }
            _ => {
                ui.centered_and_justified(|ui| ui.label(faint("Loading…")));
                return;
            }
        },
    };
    (scene.preview.kind, scene.preview.pages) = (Some(loaded.kind), loaded.details.pages);
    match loaded.kind {
        _ if scene.preview.tab == Tab::Details => viewers::details(ui, scene, loaded),
        Kind::Sound => sound::show(ui, scene, &path, &loaded.details),
        Kind::Text => viewers::transcript(ui, &loaded.text),
        Kind::Video => viewers::video(ui, scene, &path, loaded),
        _ => canvas::show(ui, scene, &path, loaded, true),
    }
}

/// Renders the records on either side, so that they are on screen within a frame of being reached.
fn look_ahead(scene: &mut Scene, longest: u32) {
    let (work, Spot { line, .. }) = (&*scene.work, scene.work.cursor);
    let neighbours = [1, -1, 2].into_iter().filter_map(|step| work.index_at(line.checked_add_signed(step)?));
    let paths = neighbours.filter_map(|index| work.document.object_of(&work.document.sheet().rows()[index]));
    let is_still = |path: &PathBuf| {
        crate::collection::media_type::of_name(&crate::disk::file_name(path))
            .is_some_and(|media| !media.starts_with("audio") && !media.starts_with("video"))
    };
    let next_page = scene
        .preview
        .path
        .as_ref()
        .filter(|_| scene.preview.view.page + 1 < scene.preview.pages)
        .map(|path| look(path, scene.preview.view.page + 1, longest));
    for request in paths.filter(is_still).map(|path| look(&path, 0, longest)).chain(next_page) {
        scene.preview.loader.get(request, Urgency::Ahead);
    }
}

fn read_text(ui: &Ui, scene: &mut Scene, row: &Row, now: f64) {
    let preview = &mut *scene.preview;
    match scene.work.document.object_of(row).filter(|_| scene.settings.read_objects) {
        Some(_) if now < preview.arrived + DWELL => {
            ui.ctx().request_repaint_after_secs((preview.arrived + DWELL - now) as f32)
        }
        Some(path) => {
            let words = preview.loader.get(Request { path, ask: Ask::Words }, Urgency::Idle);
            if words.as_ref().map(std::sync::Arc::as_ptr) != preview.words.as_ref().map(std::sync::Arc::as_ptr) {
                (preview.words, preview.clues, preview.hints) = (words, Memo::default(), Memo::default());
            }
        }
        None => preview.words = None,
    }
}
