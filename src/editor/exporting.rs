//! Writing files that are made from the sheet or its profile: exports, reports and published profiles.

use super::command::{ExportChoice, Exporting, FilePurpose, WindowCommand};
use super::tasks::{Job, Outcome};
use super::{Editor, Item, Prompt, Question, Workspace};
use crate::base::failure::Result;
use crate::base::text::{count, slug};
use crate::base::{disk, paths};
use crate::document::Document;
use crate::export::{self, Export, publish, report};
use crate::vocab::Library;
use std::path::{Path, PathBuf};

/// More lines than this are no longer read.
const MOST_LEFT_OUT: usize = 200;

/// What an export would leave out, and what its receiver would refuse or miss.
pub(super) struct Survey {
    pub choice: ExportChoice,
    pub lacking: Vec<String>,
}

/// What an export will be like.
pub struct Forecast {
    /// The current record, as it will be written.
    pub preview: String,
    pub remarks: Vec<String>,
}

impl Workspace {
    fn rows_to_export(&self, choice: ExportChoice) -> Vec<usize> {
        if choice.only_shown { self.rows_shown() } else { self.document().sheet().body().collect() }
    }

    pub fn forecast(&self, choice: ExportChoice) -> Result<Forecast> {
        let rows = self.rows_to_export(choice);
        let export = Export::for_preview(self.document(), choice.format, &rows)?;
        let preview = self.index().map(|index| export.preview(index)).unwrap_or_default();
        Ok(Forecast { preview, remarks: export.remarks() })
    }
}

/// The sheet's name without its extension.
pub(super) fn stem(document: &Document) -> String {
    Path::new(&document.name()).file_stem().unwrap_or_default().to_string_lossy().into_owned()
}

impl Editor {
    /// None until a survey of this choice has finished.
    pub fn shortfalls(&self, choice: ExportChoice) -> Option<&[String]> {
        self.survey.as_ref().filter(|survey| survey.choice == choice).map(|survey| &survey.lacking[..])
    }

    pub(super) fn export(&mut self, exporting: Exporting) {
        match exporting {
            Exporting::Survey(choice) => self.survey(choice),
            Exporting::IntoFolder { choice, within } => self.export_into_folder(choice, &within),
            Exporting::Records { choice, path } => self.export_records(choice, path),
            Exporting::Report { format, path } => self.write_report(format, path),
            Exporting::Profile { format, path } => self.publish_profile(format, path),
        }
    }

    pub(super) fn ask_to_export(&mut self) {
        self.survey = None;
        self.ask(Prompt::Export);
    }

    fn survey(&mut self, choice: ExportChoice) {
        let Some(work) = &self.work else { return };
        let (copy, rows) = (work.document().copier(), work.rows_to_export(choice));
        self.tasks.cancel(&Job::Surveying);
        self.tasks.spawn(Job::Surveying, move |progress| {
            let lacking = Export::for_preview(&copy(), choice.format, &rows).map(|export| export.shortfalls(progress));
            Outcome::Surveyed { choice, lacking: lacking.unwrap_or_default() }
        });
    }

    /// Each format has a folder of its own, since they all give a record's file the same name.
    fn export_into_folder(&mut self, choice: ExportChoice, within: &Path) {
        let Some(name) = self.document().map(stem) else { return };
        let folder = within.join(slug(&format!("{name} {}", choice.format.label()), "-"));
        if disk::entries(&folder).is_empty() {
            self.export_records(choice, folder);
        } else {
            self.ask(Prompt::Question(Question::ReplaceExport { choice, folder }));
        }
    }

    fn export_records(&mut self, choice: ExportChoice, path: PathBuf) {
        let Some(work) = &self.work else { return };
        let (copy, rows) = (work.document().copier(), work.rows_to_export(choice));
        self.tasks.spawn(Job::Exporting, move |progress| {
            Outcome::unless_failed("Nothing was exported", || {
                let exported = Export::new(&copy(), choice.format, &rows)?.to_path(&path, progress)?;
                let records = count(exported.records, "record");
                let title = match exported.lacking.len() {
                    0 if exported.warnings.is_empty() => {
                        return Ok(Outcome::Notice(format!("Exported {records} to {}.", paths::file_name(&path))));
                    }
                    0 => format!("Exported {records}, with {}", count(exported.warnings.len(), "warning")),
                    left_out => format!("Exported {records}, and left out {left_out}"),
                };
                let mut lines = [exported.lacking, exported.warnings].concat();
                lines.truncate(MOST_LEFT_OUT);
                Ok(Outcome::message(title, lines.join("\n")))
            })
        });
    }

    pub(super) fn offer_reports(&mut self) {
        let item = |label: &str, extension, format| {
            Item::new(
                label,
                format!(".{extension}"),
                WindowCommand::AskForFile(FilePurpose::Report { format, extension }),
            )
        };
        let items = [
            item("Web page, with completeness", "html", report::Format::Html),
            item("Spreadsheet", "csv", report::Format::Csv),
            item("Summary, worst first", "txt", report::Format::Summary),
            item("Plain text", "txt", report::Format::Text),
            item("JSON", "json", report::Format::Json),
            item("GitHub annotations", "log", report::Format::Github),
        ];
        self.offer("Save a report of the findings", items);
    }

    fn write_report(&mut self, format: report::Format, path: PathBuf) {
        let Some(copy) = self.document().map(Document::copier) else { return };
        self.tasks.spawn(Job::Exporting, move |_| {
            Outcome::unless_failed("The report was not saved", || {
                let document = copy();
                export::protect(&document, &path)?;
                disk::write_with(&path, |out| report::write(&document, format, &document.name(), out))?;
                Ok(Outcome::Notice(format!("Saved the report as {}.", paths::file_name(&path))))
            })
        });
    }

    pub(super) fn offer_publishing(&mut self) {
        use publish::Format;
        let item = |label: &str, name, format| {
            Item::new(label, name, WindowCommand::AskForFile(FilePurpose::Publish { format, name }))
        };
        let items = [
            item("A page for the CollectionBuilder site", "metadata-profile.md", Format::Markdown),
            item("A blank entry form, as a workbook", "blank-entry-form.xlsx", Format::Xlsx),
            item("A blank entry form, as CSV", "blank-entry-form.csv", Format::Csv),
            item("The site's field settings", "config-metadata.csv", Format::ConfigMetadata),
            item("DCTAP", "dctap.csv", Format::Dctap),
            item("The profile itself", "profile.toml", Format::Toml),
        ];
        self.offer("Publish the profile as", items);
    }

    fn publish_profile(&mut self, format: publish::Format, path: PathBuf) {
        let Some(copy) = self.document().map(Document::copier) else { return };
        let home = self.home.clone();
        self.tasks.spawn(Job::Exporting, move |_| {
            Outcome::unless_failed("The profile was not published", || {
                let document = copy();
                export::protect(&document, &path)?;
                let library = Library::new(&home, document.schema().collection().folder());
                let (bytes, unsaid) = publish::publish(document.schema().profile(), format, library)?;
                disk::write(&path, &bytes)?;

                let wrote = format!("Wrote {}", paths::file_name(&path));
                Ok(if unsaid.is_empty() {
                    Outcome::Notice(wrote + ".")
                } else {
                    Outcome::message(wrote, unsaid.join("\n\n"))
                })
            })
        });
    }
}
