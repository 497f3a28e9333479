//! Adding objects, making their small images, and lifting their text.

use super::command::{CellAddress, ObjectCommand, Page, Vacancy};
use super::storage::{copy_in, copy_one};
use super::tasks::{Job, Outcome};
use super::{Editor, Item, List, Prompt, Workspace};
use crate::base::failure::Result;
use crate::base::paths;
use crate::base::text::{count, quoted};
use crate::collection::media_type;
use crate::document::Move;
use crate::edits::objects;
use crate::media::reader::Reader;
use crate::media::{Region, derive, site_copy};
use crate::offers;
use std::path::{Path, PathBuf};

const MOST_FAILURES_LISTED: usize = 12;

/// A notice will do, unless some object was left without its images.
fn outcome_of(derived: &derive::Derived, sequel: &str) -> Outcome {
    let mut text = derived.summary() + sequel;
    let remarks: Vec<String> = derived.remarks().collect();
    if remarks.is_empty() {
        return Outcome::Notice(text);
    }
    for remark in remarks.iter().take(MOST_FAILURES_LISTED) {
        text += &format!("\n\n{remark}");
    }
    Outcome::message("Some images were not made", text)
}

impl Workspace {
    pub fn current_address(&self) -> Option<CellAddress> {
        Some(CellAddress { id: self.row()?.id, column: self.names[self.column()].clone() })
    }
}

impl Editor {
    pub(super) fn with_objects(&mut self, command: ObjectCommand) {
        match command {
            ObjectCommand::Add(sources) => self.add_objects(sources),
            ObjectCommand::AddRecordsFor(paths) => self.add_records_for(paths),
            ObjectCommand::Attach { to, source } => self.attach(to, source),
            ObjectCommand::UseFolder(folder) => {
                self.on_sheet(|work| work.store.set_objects(folder));
                self.refresh();
            }
            ObjectCommand::Derive { again } => self.derive(again),
            ObjectCommand::Lift { page, region } => self.lift(page, region),
            ObjectCommand::Read(page) => self.reading.asked = Some(page),
            ObjectCommand::ListText(page) => self.list_text(page),
            ObjectCommand::PutLifted { cell, paragraphs } => self.put_lifted(&cell, &paragraphs),
        }
    }

    fn add_objects(&mut self, sources: Vec<PathBuf>) {
        let Some(schema) = self.document().map(|document| document.schema()) else { return };
        if schema.files.is_empty() && schema.profile().object.is_none() {
            let advice =
                "Add a column called filename, or choose a profile that has one, and then add the objects again.";
            return self.tell("The sheet has no column for files", advice);
        }
        let Some(folder) = self.folder_for_copies() else { return };
        self.tasks.spawn(Job::Copying, move |progress| {
            Outcome::unless_failed("The objects were not added", || {
                copy_in(&sources, &folder, progress).map(|added| Outcome::Copied(added.keep()))
            })
        });
    }

    /// Tells the user why, if there is none.
    fn folder_for_copies(&mut self) -> Option<PathBuf> {
        let folder = self.document()?.schema().collection().objects_or_default();
        if folder.is_none() {
            let reason = "Objects are copied into a folder beside the sheet, so it needs a place on disk.";
            self.tell("Save the sheet first", reason);
        }
        folder
    }

    fn attach(&mut self, to: Vacancy, source: PathBuf) {
        let Some(folder) = self.folder_for_copies() else { return };
        let implied = self.document().and_then(|document| objects::implied_file(document, document.row(to.id)?));
        let name = implied.filter(|implied| to.named.as_ref() == Some(implied));
        self.tasks.spawn(Job::Copying, move |progress| {
            Outcome::unless_failed("The file was not attached", || {
                copy_one(&source, &folder, name.as_deref(), progress)
                    .map(|added| Outcome::Attached { to, path: added.keep().remove(0) })
            })
        });
    }

    pub(super) fn attached(&mut self, to: &Vacancy, path: &Path) {
        self.refresh();
        self.on_sheet(|work| {
            if let Some(index) = work.document().checker().position(to.id) {
                work.apply(objects::attach(work.document(), index, to.named.as_deref(), path));
            }
        });
        self.notice = format!("Attached {}.", quoted(&paths::file_name(path)));
    }

    pub(super) fn offer_unused_files(&mut self) {
        let Some(files) = self.document().map(|document| document.checker().unused_files(document.sheet())) else {
            return;
        };
        if files.is_empty() {
            self.notice = "Every file in the folder of objects has a record.".into();
        } else {
            self.ask(Prompt::UnusedFiles(files));
        }
    }

    pub(super) fn add_records_for(&mut self, mut paths: Vec<PathBuf>) {
        self.refresh();
        let Some(work) = &mut self.work else { return };
        let (unused, offered) = (work.document().checker().unused_files(work.document().sheet()), paths.len());
        let lacks_record = |path: &PathBuf| unused.contains(path) || !media_type::is_object(&paths::file_name(path));
        let mut seen = foldhash::HashSet::default();
        paths.retain(|path| lacks_record(path) && seen.insert(path.clone()));

        let mut notice = format!("Added {}.", count(paths.len(), "record"));
        if paths.len() < offered {
            notice += &format!(" {} already had one.", offered - paths.len());
        }

        let (edit, first) = (objects::add_objects(work.document(), &paths), work.document().sheet().rows().len());
        if !edit.renames.is_empty() {
            return self.ask_to_rename(Move::Apply(edit), notice);
        }
        if !paths.is_empty() {
            work.apply(edit);
            work.go_to_new_record(first);
        }
        self.notice = notice;
    }

    fn derive(&mut self, again: bool) {
        let Some(document) = self.document() else { return };
        let (collection, named) = (document.schema().around.collection.clone(), objects::named_objects(document));
        let (images, decoder) = (objects::named_images(document), self.decoder.clone());
        self.tasks.spawn(Job::Deriving, move |progress| {
            let outcome = Outcome::unless_failed("The images were not made", || {
                derive::derive(&collection, &named, &images, again, &decoder, progress)
                    .map(|derived| outcome_of(&derived, ""))
            });
            Outcome::MadeFiles(outcome.into())
        });
    }

    pub(super) fn copy_for_site(&mut self) {
        let Some(document) = self.document() else { return };
        let (collection, named) = (document.schema().around.collection.clone(), objects::named_objects(document));
        if !named.iter().any(|object| site_copy::is_needed_for(object)) {
            self.notice = "No record has a picture on this computer that needs a JPEG copy.".into();
            return;
        }
        let decoder = self.decoder.clone();
        self.tasks.spawn(Job::Deriving, move |progress| {
            let outcome = Outcome::unless_failed("The copies were not made", || {
                site_copy::make(&collection, &named, &decoder, progress).map(Outcome::CopiedForSite)
            });
            Outcome::MadeFiles(outcome.into())
        });
    }

    pub(super) fn use_site_copies(&mut self, copied: &site_copy::Copied) {
        self.on_sheet(|work| {
            work.apply(objects::use_site_copies(work.document(), &copied.masters));
        });
        let sequel =
            if copied.masters.is_empty() { "" } else { " The records now name the copies, and the masters are kept." };
        self.land(outcome_of(&copied.derived, sequel));
    }

    fn lift(&mut self, page: Page, region: Region) {
        let Some(cell) = self.work().and_then(Workspace::current_address) else { return };
        let known = self.clues(&page).filter(|_| self.has_reader).map(|clues| clues.words.clone().within(region));
        if let Some(words) = known.filter(|words| !words.words.is_empty()) {
            return self.put_lifted(&cell, &words.paragraphs());
        }

        let reader = self.reader.clone();
        self.tasks.spawn(Job::Lifting, move |progress| {
            unless_unread(&reader, || {
                let paragraphs =
                    reader.region(&page.path, page.number, region, &|| progress.is_cancelled())?.paragraphs();
                if paragraphs.is_empty() {
                    return Ok(Outcome::Notice("No text was found in the box.".into()));
                }
                Ok(Outcome::Lifted { cell, paragraphs })
            })
        });
    }

    /// Lifting by keyboard: the page's paragraphs as a list.
    fn list_text(&mut self, page: Page) {
        let Some(cell) = self.work().and_then(Workspace::current_address) else { return };
        let reader = self.reader.clone();
        self.tasks.spawn(Job::Lifting, move |progress| {
            unless_unread(&reader, || {
                let words = reader.region(&page.path, page.number, Region::WHOLE, &|| progress.is_cancelled())?;
                let item = |text: String| {
                    Item::new(
                        &text,
                        "",
                        ObjectCommand::PutLifted { cell: cell.clone(), paragraphs: vec![text.clone()] },
                    )
                };
                let items = words.paragraphs().into_iter().filter(|text| text.len() > 2).map(item).collect();
                Ok(Outcome::Ask(Prompt::List(List { title: format!("Lift text into {}", cell.column), items })))
            })
        });
    }

    /// The user may have moved on while the text was read.
    pub(super) fn put_lifted(&mut self, cell: &CellAddress, paragraphs: &[String]) {
        let Some(work) = &mut self.work else { return };
        work.commit();
        let Some(index) = work.document().checker().position(cell.id) else { return };
        let Some(column) = work.names.iter().position(|name| *name == cell.column) else { return };

        let text = offers::as_lifted(work.document(), column, paragraphs);
        work.add_value(index, column, &text);
        self.notice = format!("Lifted {} into {}.", quoted(&text), cell.column);
    }
}

/// Where the text reader would have made the difference, it is offered in place of the fault.
fn unless_unread(reader: &Reader, read: impl FnOnce() -> Result<Outcome>) -> Outcome {
    match read() {
        Err(_) if !reader.has_models() => Outcome::Ask(Prompt::Reader),
        outcome => Outcome::unless_failed("The text could not be read", || outcome),
    }
}
