//! Writing files that are made from the sheet or its profile: exports, reports and published profiles.

use crate::base::failure::Result;
use crate::base::progress::Progress;
use crate::base::text::{count, slug};
use crate::base::{disk, paths};
use crate::document::Document;
use crate::editor::jobs::{Lands, OnLeaving, Reads};
use crate::editor::state::{Feature, Run};
use crate::editor::{Item, Job, Prompt, Question, State, Wanted, Workspace};
use crate::export::{self, Export, publish, report};
use crate::vocab::Library;
use std::path::{Path, PathBuf};

/// It writes the sheet as it was when the user asked.
const EXPORTING: Job = Job {
    name: "Exporting",
    is_shown: true,
    reads: Reads::Snapshot,
    on_leaving: OnLeaving::Finish,
    lands: Lands::AtPause,
};
/// Only the export's dialog shows its result, and the sheet cannot change while that is open.
const SURVEYING: Job = Job {
    name: "Surveying an export",
    is_shown: false,
    reads: Reads::Snapshot,
    on_leaving: OnLeaving::Abandon,
    lands: Lands::AtOnce,
};

/// More lines than this are no longer read.
const MOST_LEFT_OUT: usize = 200;

/// Which records to export, and as what.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ExportChoice {
    pub format: export::Format,
    pub only_shown: bool,
}

#[derive(Clone)]
pub enum ExportCommand {
    /// Finds which records an export would leave out.
    Survey(ExportChoice),
    AskWhere(ExportChoice),
    /// Asks before replacing an earlier export's folder.
    IntoFolder {
        choice: ExportChoice,
        within: PathBuf,
    },
    Records {
        choice: ExportChoice,
        path: PathBuf,
    },
    Report {
        format: report::Format,
        path: PathBuf,
    },
    Profile {
        format: publish::Format,
        path: PathBuf,
    },
}

impl Run for ExportCommand {
    fn run(self, state: &mut State) {
        match self {
            Self::Survey(choice) => survey(state, choice),
            Self::AskWhere(choice) => ask_where(state, choice),
            Self::IntoFolder { choice, within } => export_into_folder(state, choice, &within),
            Self::Records { choice, path } => export_records(state, choice, path),
            Self::Report { format, path } => write_report(state, format, path),
            Self::Profile { format, path } => publish_profile(state, format, path),
        }
    }
}

/// What an export would leave out, and what its receiver would refuse or miss.
#[derive(Default)]
pub(super) struct Surveyed(Option<(ExportChoice, Vec<String>)>);

impl Feature for Surveyed {}

/// What an export will be like.
pub struct Forecast {
    /// The current record, as it will be written.
    pub preview: String,
    pub remarks: Vec<String>,
}

pub fn forecast(work: &Workspace, choice: ExportChoice) -> Result<Forecast> {
    let rows = rows_to_export(work, choice);
    let export = Export::for_preview(work.document(), choice.format, &rows)?;
    let preview = work.index().map(|index| export.preview(index)).unwrap_or_default();
    Ok(Forecast { preview, remarks: export.remarks() })
}

/// None until a survey of this choice has finished.
pub fn shortfalls(state: &State, choice: ExportChoice) -> Option<&[String]> {
    let (surveyed, lacking) = state.feature::<Surveyed>().0.as_ref()?;
    (*surveyed == choice).then_some(lacking)
}

fn rows_to_export(work: &Workspace, choice: ExportChoice) -> Vec<usize> {
    if choice.only_shown { work.rows_shown() } else { work.document().sheet().body().collect() }
}

pub(super) fn ask_what(state: &mut State) {
    state.feature_mut::<Surveyed>().0 = None;
    state.open(Prompt::Export);
}

fn survey(state: &mut State, choice: ExportChoice) {
    let Some(work) = state.work() else { return };
    let (document, rows) = (work.document().snapshot(), rows_to_export(work, choice));
    let survey = move |progress: &Progress| {
        Export::for_preview(&document, choice.format, &rows)
            .map(|export| export.shortfalls(progress))
            .unwrap_or_default()
    };
    state.jobs.cancel(SURVEYING);
    state.spawn(SURVEYING, survey, move |state, lacking| state.feature_mut::<Surveyed>().0 = Some((choice, lacking)));
}

/// The name offered is such as `posters-mods.xml` or `posters-export.csv`.
fn ask_where(state: &mut State, choice: ExportChoice) {
    let Some(stem) = state.document().map(Document::stem) else { return };
    let Some(extension) = choice.format.extension() else {
        let export = move |within| ExportCommand::IntoFolder { choice, within };
        return state.ask_for_file("Choose where to put the folder of files", Wanted::Folder, export);
    };
    let kind = slug(choice.format.label().split(['(', ' ']).next().unwrap_or(""), "-");
    let name = format!("{stem}-{}.{extension}", if kind == extension { "export" } else { &kind });
    state.ask_for_file("Export as", Wanted::NewFile(name), move |path| ExportCommand::Records { choice, path });
}

/// Each format has a folder of its own, since they all give a record's file the same name.
fn export_into_folder(state: &mut State, choice: ExportChoice, within: &Path) {
    let Some(stem) = state.document().map(Document::stem) else { return };
    let path = within.join(slug(&format!("{stem} {}", choice.format.label()), "-"));
    if disk::entries(&path).is_empty() {
        return export_records(state, choice, path);
    }
    let text =
        format!("{} has files in it. Those named after these records will be replaced.", paths::file_name(&path));
    state.ask(
        Question::new("Replace the earlier export?", text).answer("Replace", ExportCommand::Records { choice, path }),
    );
}

/// What there is to say of a file that was written.
struct Written {
    summary: String,
    remarks: String,
}

/// Runs any of the three kinds of export.
fn start_writing(
    state: &mut State,
    path: PathBuf,
    not_done: &'static str,
    write: impl FnOnce(&Document, &Path, &Progress) -> Result<Written> + Send + 'static,
) {
    let Some(document) = state.document().map(Document::snapshot) else { return };
    state.settings.note_exported_to(paths::parent(&path));
    state.attempt(
        EXPORTING,
        not_done,
        move |progress| write(&document, &path, progress),
        |state, written| {
            if written.remarks.is_empty() {
                state.say(written.summary + ".");
            } else {
                state.tell(written.summary, written.remarks);
            }
        },
    );
}

fn export_records(state: &mut State, choice: ExportChoice, path: PathBuf) {
    let Some(rows) = state.work().map(|work| rows_to_export(work, choice)) else { return };
    start_writing(state, path, "Nothing was exported", move |document, path, progress| {
        let exported = Export::new(document, choice.format, &rows)?.to_path(path, progress)?;
        let records = count(exported.records, "record");
        let summary = match exported.lacking.len() {
            0 if exported.warnings.is_empty() => format!("Exported {records} to {}", paths::file_name(path)),
            0 => format!("Exported {records}, with {}", count(exported.warnings.len(), "warning")),
            left_out => format!("Exported {records}, and left out {left_out}"),
        };
        let mut lines = [exported.lacking, exported.warnings].concat();
        lines.truncate(MOST_LEFT_OUT);
        Ok(Written { summary, remarks: lines.join("\n") })
    });
}

pub(super) fn offer_reports(state: &mut State) {
    let Some(stem) = state.document().map(Document::stem) else { return };
    let item = |label: &str, extension: &str, format| {
        let wanted = Wanted::NewFile(format!("{stem}-report.{extension}"));
        let ask = move |state: &mut State| {
            state
                .ask_for_file("Save the report as", wanted.clone(), move |path| ExportCommand::Report { format, path });
        };
        Item::new(label, format!(".{extension}"), ask)
    };
    let items = [
        item("Web page, with completeness", "html", report::Format::Html),
        item("Spreadsheet", "csv", report::Format::Csv),
        item("Summary, worst first", "txt", report::Format::Summary),
        item("Plain text", "txt", report::Format::Text),
        item("JSON", "json", report::Format::Json),
        item("GitHub annotations", "log", report::Format::Github),
    ];
    state.choose_from("Save a report of the findings", items);
}

fn write_report(state: &mut State, format: report::Format, path: PathBuf) {
    start_writing(state, path, "The report was not saved", move |document, path, progress| {
        export::write_file(document, path, progress, |out| report::write(document, format, &document.name(), out))?;
        Ok(Written { summary: format!("Saved the report as {}", paths::file_name(path)), remarks: String::new() })
    });
}

pub(super) fn offer_publishing(state: &mut State) {
    let item = |label: &str, name: &'static str, format| {
        let ask = move |state: &mut State| {
            let publish = move |path| ExportCommand::Profile { format, path };
            state.ask_for_file("Publish the profile", Wanted::NewFile(name.into()), publish);
        };
        Item::new(label, name, ask)
    };
    let items = [
        item("A page for the CollectionBuilder site", "metadata-profile.md", publish::Format::Markdown),
        item("A blank entry form, as a workbook", "blank-entry-form.xlsx", publish::Format::Xlsx),
        item("A blank entry form, as CSV", "blank-entry-form.csv", publish::Format::Csv),
        item("The site's field settings", "config-metadata.csv", publish::Format::ConfigMetadata),
        item("DCTAP", "dctap.csv", publish::Format::Dctap),
        item("The profile itself", "profile.toml", publish::Format::Toml),
    ];
    state.choose_from("Publish the profile as", items);
}

fn publish_profile(state: &mut State, format: publish::Format, path: PathBuf) {
    let home = state.home.clone();
    start_writing(state, path, "The profile was not published", move |document, path, progress| {
        let library = Library::new(&home, document.schema().collection().folder());
        let (bytes, unsaid) = publish::publish(document.schema().profile(), format, library)?;
        export::write_file(document, path, progress, |out| out.write_all(&bytes))?;
        Ok(Written { summary: format!("Wrote {}", paths::file_name(path)), remarks: unsaid.join("\n\n") })
    });
}
