//! Says how the file was read, and offers to read it another way or to convert it.

use super::parts::{Dialog, Reply, buttons};
use crate::editor::Editor;
use crate::editor::features::opening::OpenCommand;
use crate::editor::features::sheet::salvage::SalvageCommand;
use crate::sheet::{Charset, ReadOptions};
use crate::ui::controls::widgets::choose;
use egui::Ui;

const ENCODINGS: [&str; 14] = [
    "utf-8",
    "utf-16",
    "windows-1252",
    "macintosh",
    "windows-1250",
    "windows-1251",
    "windows-1253",
    "windows-1254",
    "windows-1257",
    "x-mac-cyrillic",
    "shift_jis",
    "gbk",
    "big5",
    "euc-kr",
];
const SEPARATORS: [(u8, &str); 3] = [(b',', "Comma"), (b';', "Semicolon"), (b'\t', "Tab")];

/// Each is as the file was read, until it is first shown.
#[derive(Default)]
pub struct FileForm {
    charset: Option<Charset>,
    delimiter: Option<u8>,
}

impl Dialog for FileForm {
    fn title(&self) -> String {
        "Encoding and separator".into()
    }

    fn width(&self) -> f32 {
        500.0
    }

    fn show(&mut self, ui: &mut Ui, editor: &Editor) -> Reply {
        let Some(form) = editor.document().map(|document| document.sheet().form()) else { return Reply::Close };
        ui.label(format!(
            "The file was read as {}. Saving keeps it that way. If letters or columns look wrong, open it again with \
             another choice.",
            form.describe()
        ));

        let (charset, delimiter) =
            (self.charset.get_or_insert(form.charset), self.delimiter.get_or_insert(form.dialect.delimiter));
        let others = ENCODINGS
            .iter()
            .filter_map(|name| Charset::named(name).ok())
            .filter(|other| other.label() != form.charset.label());
        ui.horizontal(|ui| {
            choose(
                ui,
                "Encoding",
                charset,
                [form.charset].into_iter().chain(others).map(|charset| (charset, charset.label())),
            );
            choose(ui, "Separator", delimiter, SEPARATORS.map(|(byte, name)| (byte, name.to_owned())));
        });
        if ui.button("Convert the file to plain UTF-8").clicked() {
            return Reply::answer(SalvageCommand::MakePlain);
        }

        let differs = *charset != form.charset || *delimiter != form.dialect.delimiter;
        buttons(ui, "Open again", differs).then(|| {
            OpenCommand::Reopen(ReadOptions {
                charset: self.charset,
                delimiter: self.delimiter,
                ..ReadOptions::default()
            })
        })
    }
}
