//! Asking for a file: what kind, where to begin looking, and what is then done with it.

use super::command::{
    Command, Destination, Exporting, FilePurpose, Filing, ObjectCommand, ProfileCommand, ReaderCommand, Save,
    WordCommand,
};
use super::exporting::stem;
use super::storage::Target;
use super::{Editor, FileRequest, Prompt, Wanted, settings};
use crate::base::{paths, text};
use crate::document::Document;
use crate::export::Format;
use crate::vocab::installing::{Installation, Origin};
use std::path::PathBuf;

const SHEETS: &[&str] = &["csv", "tsv", "txt", "xlsx", "xls", "ods"];
const WRITTEN_PROFILES: &[&str] = &["pdf", "docx", "md", "html", "htm", "txt", "csv", "tsv", "xlsx", "ods"];

impl Editor {
    pub(super) fn ask_for_file(&mut self, purpose: FilePurpose) {
        let wanted = purpose.wanted(self.document());
        let folder = self.starting_folder(&wanted);
        self.ask(Prompt::File(FileRequest { title: purpose.title(), wanted, folder, purpose }));
    }

    /// Beside the sheet, except that a site's `_data` is no place for anything but sheets.
    pub fn starting_folder(&self, wanted: &Wanted) -> PathBuf {
        let beside = self.document().and_then(Document::source).map(paths::parent);
        let Some(beside) = beside.filter(|folder| folder.is_dir()) else {
            return std::env::current_dir().unwrap_or_default();
        };
        let root = paths::parent(beside);
        match wanted {
            _ if !beside.ends_with("_data") => beside.to_owned(),
            Wanted::NewFile(name) if name.ends_with(".csv") => beside.to_owned(),
            Wanted::NewFile(name) if name.ends_with(".md") && root.join("pages").is_dir() => root.join("pages"),
            _ => root.to_owned(),
        }
    }
}

impl FilePurpose {
    fn title(&self) -> &'static str {
        match self {
            Self::OpenSheet => "Open a sheet",
            Self::OpenFolder => "Open a collection folder",
            Self::OpenByPath => "Open a sheet or a collection folder",
            Self::SaveAs(_) => "Save the sheet as",
            Self::Compare => "Choose the sheet to compare with",
            Self::Combine => "Choose the sheets to combine with this one",
            Self::AddObjects | Self::AddFolder => "Add objects",
            Self::Attach(_) => "Choose the record's file",
            Self::ObjectsFolder => "Choose the folder of objects",
            Self::Profile => "Choose a profile",
            Self::WrittenProfile => "Choose a written profile or a DCTAP file",
            Self::Vocabulary { .. } => "Choose the vocabulary's file",
            Self::Dictionary => "Choose a Hunspell dictionary",
            Self::Reader => "Choose the folder that holds the text reader's models",
            Self::Export(choice) if choice.format.is_folder() => "Choose where to put the folder of files",
            Self::Export(_) => "Export as",
            Self::Report { .. } => "Save the report as",
            Self::Publish { .. } => "Publish the profile",
        }
    }

    fn wanted(&self, document: Option<&Document>) -> Wanted {
        let stem = document.map(stem).unwrap_or_default();
        let is_tab_separated = document.is_some_and(|document| document.schema().around.tab_separated);
        match self {
            Self::OpenSheet | Self::Compare => Wanted::File(SHEETS),
            Self::Combine => Wanted::Files,
            Self::OpenFolder | Self::AddFolder | Self::ObjectsFolder | Self::Reader => Wanted::Folder,
            Self::OpenByPath => Wanted::Any,
            Self::SaveAs(_) => Wanted::NewFile(format!("{stem}.{}", if is_tab_separated { "tsv" } else { "csv" })),
            Self::AddObjects => Wanted::Files,
            Self::Attach(_) => Wanted::File(&[]),
            Self::Profile => Wanted::File(&["toml"]),
            Self::WrittenProfile => Wanted::File(WRITTEN_PROFILES),
            Self::Vocabulary { .. } => Wanted::File(&[]),
            Self::Dictionary => Wanted::File(&["dic", "aff"]),
            Self::Export(choice) => export_name(&stem, choice.format).map_or(Wanted::Folder, Wanted::NewFile),
            Self::Report { extension, .. } => Wanted::NewFile(format!("{stem}-report.{extension}")),
            Self::Publish { name, .. } => Wanted::NewFile((*name).to_owned()),
        }
    }

    /// What to do with the paths that were chosen, unless there are none.
    pub fn answer(self, paths: Vec<PathBuf>) -> Option<Command> {
        let path = paths.first()?.clone();
        Some(match self {
            Self::OpenSheet | Self::OpenFolder | Self::OpenByPath => Filing::Leave(Destination::sheet(path)).into(),
            Self::Compare => super::Comparing::With(super::Baseline::File(path)).into(),
            Self::Combine => super::Comparing::CombineFiles(paths).into(),
            Self::SaveAs(then) => Filing::Save(Save { target: Target::Other(path), then }).into(),
            Self::AddObjects | Self::AddFolder => ObjectCommand::Add(paths).into(),
            Self::Attach(to) => ObjectCommand::Attach { to, source: path }.into(),
            Self::ObjectsFolder => ObjectCommand::UseFolder(path).into(),
            Self::Profile => ProfileCommand::Use(Some(settings::key(&path))).into(),
            Self::WrittenProfile => ProfileCommand::Import(path).into(),
            Self::Vocabulary { name } => WordCommand::Install(Installation::new(&name, Origin::File(path))).into(),
            Self::Dictionary => WordCommand::UseDictionary(Some(path)).into(),
            Self::Reader => ReaderCommand::Install(path).into(),
            Self::Export(choice) if choice.format.is_folder() => Exporting::IntoFolder { choice, within: path }.into(),
            Self::Export(choice) => Exporting::Records { choice, path }.into(),
            Self::Report { format, .. } => Exporting::Report { format, path }.into(),
            Self::Publish { format, .. } => Exporting::Profile { format, path }.into(),
        })
    }
}

/// Such as `posters-mods.xml` or `posters-export.csv`. None for a format that is a folder.
fn export_name(stem: &str, format: Format) -> Option<String> {
    let extension = format.extension()?;
    let kind = text::slug(format.label().split(['(', ' ']).next().unwrap_or(""), "-");
    Some(format!("{stem}-{}.{extension}", if kind == extension { "export" } else { &kind }))
}
