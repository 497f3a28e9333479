//! Vocabularies, the spelling dictionary, and tidying the terms of a column.

use super::command::WordCommand;
use super::tasks::{Job, Outcome};
use super::{Editor, Item, Prompt, Question, Speller, settings};
use crate::base::failure::Result;
use crate::base::paths;
use crate::base::text::{count, quoted};
use crate::edits::terms::{self, terms_of};
use crate::vocab::installing::{self, Installation, Installed, Origin};
use crate::vocab::spelling::Dictionary;
use crate::vocab::{Library, Offer, TermList};

/// A longer list could not be drawn quickly, or read.
const MOST_CLUSTERS: usize = 500;
const MOST_TERMS: usize = 3000;

impl Editor {
    pub(super) fn with_words(&mut self, command: WordCommand) {
        match command {
            WordCommand::Offer(name) => self.offer_vocabularies(name),
            WordCommand::AskToGet(name) => match Offer::of(&name) {
                Ok(offer) => self.ask(Prompt::Question(Question::GetVocabulary(offer))),
                Err(failure) => self.tell("The vocabulary cannot be downloaded", failure.0),
            },
            WordCommand::Install(installation) => self.install_vocabulary(installation),
            WordCommand::AskToRemove(name) => self.ask(Prompt::Question(Question::RemoveVocabulary(name))),
            WordCommand::Remove(name) => self.remove_vocabulary(&name),
            WordCommand::AddTerm { list, column, term } => self.add_to_list(&list, column, &term),
            WordCommand::UseDictionary(path) => {
                self.settings.dictionary = path.as_deref().map(settings::key);
                self.load_dictionary();
            }
            WordCommand::AskToRename { term, records } => self.ask(Prompt::RenameTerm { term, records }),
        }
    }

    /// `name` is the one to import under, if a profile has asked for one.
    pub(super) fn offer_vocabularies(&mut self, name: String) {
        let folder = self.document().and_then(|document| document.schema().collection().folder());
        self.ask(Prompt::Vocabularies { entries: Library::new(&self.home, folder).entries(), name });
    }

    fn install_vocabulary(&mut self, installation: Installation) {
        let (job, home) = (Job::Importing(installation.name.clone()), self.home.clone());
        if self.tasks.has(&job) {
            self.notice = format!("“{}” is already on its way.", installation.name);
            return;
        }

        self.tasks.spawn(job, move |progress| match installation.run(&home, progress) {
            Ok(Installed::Done(imported)) => {
                let notice = format!("Imported {} as “{}”.", count(imported.headings, "heading"), installation.name);
                let outcome = match imported.skipped.remark() {
                    Some(remark) => Outcome::message("Some lines were skipped", format!("{notice} {remark}")),
                    None => Outcome::Notice(notice),
                };
                Outcome::MadeFiles(outcome.into())
            }
            Ok(Installed::NeedsConsent { warning }) => {
                Outcome::Ask(Prompt::Question(Question::ShrinkVocabulary { installation, warning }))
            }
            Err(_) if progress.is_cancelled() => Outcome::Notice(match installation.origin {
                Origin::File(_) => "The import was cancelled.".into(),
                Origin::Download(_) => "The download was stopped. Get it again to carry on.".into(),
            }),
            Err(failure) => Outcome::message("The vocabulary was not imported", failure.0),
        });
    }

    fn remove_vocabulary(&mut self, name: &str) {
        match installing::remove(&self.home, name) {
            Ok(notice) => {
                self.refresh();
                self.notice = notice;
            }
            Err(failure) => self.tell("The vocabulary was not removed", failure.0),
        }
    }

    fn add_to_list(&mut self, name: &str, column: Option<usize>, term: &str) {
        let Some(work) = &self.work else { return };
        let (schema, empty) = (work.document().schema(), TermList::of(name, &[]));
        let spec = column.zip(work.row()).map(|(column, row)| schema.spec(schema.bound(column), row));
        let list = spec.and_then(|spec| spec.lists().find(|list| list.name == name)).unwrap_or(&empty);

        match schema.around.library.add_term(list, term) {
            Ok(crate::vocab::TermAdded { path, .. }) => {
                self.refresh();
                self.notice =
                    format!("Added {} to the collection's own list, {}.", quoted(term), paths::file_name(&path));
            }
            Err(failure) => self.tell("The term was not added", failure.0),
        }
    }

    pub(super) fn load_dictionary(&mut self) {
        let chosen = self.settings.dictionary.clone();
        self.tasks.cancel(&Job::LoadingDictionary);
        self.tasks.spawn(Job::LoadingDictionary, move |_| {
            let loaded = chosen.map_or_else(|| Ok(Dictionary::english()), |path| Dictionary::load(path.as_ref()));
            Outcome::Dictionary(loaded.map(Box::new))
        });
    }

    pub(super) fn take_dictionary(&mut self, loaded: Result<Box<Dictionary>>) {
        match loaded {
            Ok(dictionary) => {
                self.tasks.cancel(&Job::Respelling);
                self.speller = Speller::new(*dictionary);
            }
            Err(failure) => {
                self.tell(
                    "The dictionary could not be loaded",
                    format!("{failure} Spelling is checked in English instead."),
                );
                self.carry_out(WordCommand::UseDictionary(None));
            }
        }
    }

    pub(super) fn offer_clusters(&mut self) {
        let Some(work) = &self.work else { return };
        let mut clusters = terms::clusters(work.document(), work.column(), &work.rows_shown());
        clusters.truncate(MOST_CLUSTERS);
        if clusters.is_empty() {
            self.notice = format!("No values in {} look like spellings of one another.", work.names[work.column()]);
        } else {
            self.ask(Prompt::Clusters(clusters));
        }
    }

    /// The current record's own terms come first.
    pub(super) fn offer_terms(&mut self) {
        let Some(work) = &self.work else { return };
        let (document, column) = (work.document(), work.column());
        let own: Vec<&str> = work.row().into_iter().flat_map(|row| terms_of(document.schema(), column, row)).collect();
        let mut counts = terms::term_counts(document, column, &work.rows_shown());
        counts.sort_by_key(|(term, _)| !own.contains(term));

        let item = |(term, records): (&str, usize)| {
            Item::new(term, count(records, "record"), WordCommand::AskToRename { term: term.to_owned(), records })
        };
        let items: Vec<Item> = counts.into_iter().take(MOST_TERMS).map(item).collect();
        self.offer(format!("Rename which term in {}?", work.names[column]), items);
    }
}
