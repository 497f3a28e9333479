//! The installed vocabularies, getting or importing another, and the spelling dictionary.

use super::parts::{Dialog, Reply, close_button};
use crate::base::paths;
use crate::base::text::thousands;
use crate::editor::features::spelling::SpellingCommand;
use crate::editor::features::vocabularies::VocabularyCommand;
use crate::editor::features::window::WindowCommand;
use crate::editor::{Editor, Mark};
use crate::ui::controls::widgets::{at_right, caption, faint, input, list_row};
use crate::vocab::{self, Entry};
use egui::{Button, ScrollArea, Ui};

/// Shows every authority, and enough of the next row to say that the list goes on.
const LIST_HEIGHT: f32 = 290.0;
const BUTTON_SIZE: [f32; 2] = [84.0, 24.0];

pub struct Vocabularies {
    entries: Vec<Entry>,
    /// To import under.
    name: String,
}

impl Vocabularies {
    pub fn new(entries: &[Entry], name: &str) -> Self {
        let mut entries = entries.to_vec();
        entries.sort_by_key(|entry| (vocab::published(&entry.name).is_none(), !entry.can_be_removed()));
        Self { entries, name: name.to_owned() }
    }

    fn installed(&mut self, ui: &mut Ui) -> Option<Reply> {
        let mut reply = None;
        ScrollArea::vertical().max_height(LIST_HEIGHT).min_scrolled_height(LIST_HEIGHT).show(ui, |ui| {
            ui.spacing_mut().item_spacing.y = 3.0;
            for entry in &self.entries {
                let (mark, state) = match entry.labels {
                    0 => (Mark::Note, entry.source.to_owned()),
                    labels => (Mark::Fine, format!("{}, {}", thousands(labels), entry.source)),
                };
                let title = format!("{}:  {}", entry.name, entry.title);
                let row = |ui: &mut Ui| {
                    // The scroll bar floats over this edge.
                    ui.add_space(12.0);
                    if let Some(pressed) = entry_button(ui, entry) {
                        reply = Some(pressed);
                    }
                    list_row(ui, Some(mark), &title, &state, entry.name == self.name).clicked()
                };
                if ui.horizontal(|ui| at_right(ui, row)).inner {
                    self.name.clone_from(&entry.name);
                }
            }
        });
        reply
    }

    fn import(&mut self, ui: &mut Ui) -> Option<Reply> {
        caption(ui, "Import");
        ui.label(faint(
            "Download a vocabulary from its publisher as N-Triples, Turtle, RDF/XML or JSON-LD, zipped or not. \
             A plain list or a CSV file works too.",
        ));
        let name = self.name.trim().to_owned();
        let row = |ui: &mut Ui| {
            let button = ui.add_enabled(vocab::check_name(&name).is_ok(), Button::new("Choose the file…"));
            input(ui, "Vocabulary name", &mut self.name, "The name that profiles use, such as aat or local-subjects");
            button.clicked()
        };
        let is_asked = ui.horizontal(|ui| at_right(ui, row)).inner;
        is_asked.then(|| Reply::answer(VocabularyCommand::AskForFile { name }))
    }
}

/// The one thing that can be done with a vocabulary, if there is any.
fn entry_button(ui: &mut Ui, entry: &Entry) -> Option<Reply> {
    let mut is_pressed =
        |text: &str, tip: &str| ui.add_sized(BUTTON_SIZE, Button::new(text)).on_hover_text(tip).clicked();
    let name = || entry.name.clone();
    if entry.can_be_removed() {
        return is_pressed("Remove…", "Take it off this computer")
            .then(|| Reply::answer(VocabularyCommand::AskToRemove(name())));
    }

    let published = vocab::published(&entry.name)?;
    if published.file.is_some() {
        let tip = if entry.labels > 0 { "The whole of it, with variants and URIs" } else { "See its size and licence" };
        return is_pressed("Get…", tip).then(|| Reply::answer(VocabularyCommand::AskToGet(name())));
    }

    let page = published.page;
    if is_pressed("Web page", page) && open::that_detached(page).is_err() {
        return Some(Reply::Meanwhile(WindowCommand::Say(format!("No browser opened. The page is {page}")).into()));
    }
    None
}

fn spelling(ui: &mut Ui, dictionary: Option<&str>) -> Option<Reply> {
    caption(ui, "Spelling");
    let mut reply = None;
    ui.horizontal(|ui| {
        ui.label(dictionary.map_or("English (United States)".to_owned(), |path| paths::file_name(path.as_ref())));
        if ui.button("Load a Hunspell dictionary…").clicked() {
            reply = Some(Reply::Meanwhile(SpellingCommand::AskForDictionary.into()));
        }
        if dictionary.is_some() && ui.button("Use English").clicked() {
            reply = Some(Reply::Meanwhile(SpellingCommand::Use(None).into()));
        }
    });
    reply
}

impl Dialog for Vocabularies {
    fn title(&self) -> String {
        "Vocabularies and spelling".into()
    }

    fn width(&self) -> f32 {
        700.0
    }

    fn show(&mut self, ui: &mut Ui, editor: &Editor) -> Reply {
        let installed = self.installed(ui);
        let import = self.import(ui);
        let spelling = spelling(ui, editor.settings().dictionary.as_deref());
        installed.or(import).or(spelling).unwrap_or(close_button(ui, "Close"))
    }
}
