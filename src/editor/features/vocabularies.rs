//! Getting, importing and removing vocabularies, and adding terms to the collection's own lists.

use super::recheck;
use crate::base::paths;
use crate::base::progress::Progress;
use crate::base::text::{count, quoted};
use crate::editor::jobs::{Lands, OnLeaving, Reads};
use crate::editor::state::Run;
use crate::editor::{Job, Prompt, Question, State, Wanted};
use crate::sheet::ColumnId;
use crate::vocab::installing::{self, Installation, Installed};
use crate::vocab::{self, Library, TermList};

/// A download that is stopped keeps what has come, in Placard's home, to carry on from.
const IMPORTING: Job = Job {
    name: "Importing",
    is_shown: true,
    reads: Reads::Files,
    on_leaving: OnLeaving::Abandon,
    lands: Lands::AtPause,
};

#[derive(Clone, Debug)]
pub enum VocabularyCommand {
    /// Shows the vocabularies, ready to import one under this name.
    Show(String),
    AskForFile {
        name: String,
    },
    /// Shows an authority's size and licence, and downloads nothing yet.
    AskToGet(String),
    Install(Installation),
    AskToRemove(String),
    Remove(String),
    /// To the collection's own copy of a list. The column says which list of that name is meant.
    AddTerm {
        list: String,
        column: Option<ColumnId>,
        term: String,
    },
}

impl Run for VocabularyCommand {
    fn run(self, state: &mut State) {
        match self {
            Self::Show(name) => {
                let folder = state.document().and_then(|document| document.schema().collection().folder());
                state.open(Prompt::Vocabularies { entries: Library::new(&state.home, folder).entries(), name });
            }
            Self::AskForFile { name } => {
                let install = move |path| Self::Install(Installation::new(&name, installing::Origin::File(path)));
                state.ask_for_file("Choose the vocabulary's file", Wanted::File(&[]), install);
            }
            Self::AskToGet(name) => ask_to_get(state, &name),
            Self::Install(installation) => install(state, installation),
            Self::AskToRemove(name) => {
                let text = "Your records stay as they are. If it took the place of a larger vocabulary, or of one \
                    that comes with Placard, that one comes back.";
                state.ask(
                    Question::new(format!("Remove “{name}” from this computer?"), text)
                        .answer("Remove", Self::Remove(name)),
                );
            }
            Self::Remove(name) => match installing::remove(&state.home, &name) {
                Ok(notice) => {
                    state.say(notice);
                    recheck::recheck(state);
                }
                Err(failure) => state.tell("The vocabulary was not removed", failure.0),
            },
            Self::AddTerm { list, column, term } => add_to_list(state, &list, column, &term),
        }
    }
}

fn ask_to_get(state: &mut State, name: &str) {
    let offer = match vocab::Offer::of(name) {
        Ok(offer) => offer,
        Err(failure) => return state.tell("The vocabulary cannot be downloaded", failure.0),
    };
    let text = format!(
        "{}\n\nYou can work while it arrives. If it is stopped, getting it again takes up where it left off.",
        offer.terms()
    );
    let question = Question::new(format!("Get {}?", offer.title), text);
    let installation = Installation::new(offer.name, installing::Origin::Download(offer));
    state.ask(question.answer("Download", VocabularyCommand::Install(installation)));
}

fn install(state: &mut State, installation: Installation) {
    let (name, home) = (installation.name.clone(), state.home.clone());
    if state.jobs.pending().any(|task| task.job == IMPORTING && task.subject == name) {
        return state.say(format!("“{name}” is already on its way."));
    }

    let not_done = match installation.origin {
        installing::Origin::File(_) => "The vocabulary was not imported",
        installing::Origin::Download(_) => "The vocabulary was not imported. Get it again to carry on",
    };
    let install = move |progress: &Progress| Ok((installation.run(&home, progress)?, installation));
    state.attempt(IMPORTING, not_done, install, installed).subject = name;
}

fn installed(state: &mut State, (installed, installation): (Installed, Installation)) {
    match installed {
        Installed::Done(imported) => {
            let notice = format!("Imported {} as “{}”.", count(imported.headings, "heading"), installation.name);
            match imported.skipped.remark() {
                Some(remark) => state.tell("Some lines were skipped", format!("{notice} {remark}")),
                None => state.say(notice),
            }
            recheck::recheck(state);
        }
        Installed::NeedsConsent { warning } => {
            let title = format!("Replace “{}” with a far smaller one?", installation.name);
            let replace = VocabularyCommand::Install(Installation { may_shrink: true, ..installation });
            state.ask(Question::new(title, warning).answer("Replace", replace));
        }
    }
}

fn add_to_list(state: &mut State, name: &str, column: Option<ColumnId>, term: &str) {
    let Some(work) = state.work() else { return };
    let (schema, empty) = (work.document().schema(), TermList::of(name, &[]));
    let column = column.and_then(|id| work.column_of(id));
    let spec = column.zip(work.row()).map(|(column, row)| schema.spec(schema.bound(column), row));
    let list = spec.and_then(|spec| spec.lists().find(|list| list.name == name)).unwrap_or(&empty);

    match schema.around.library.add_term(list, term) {
        Ok(vocab::TermAdded { path, displaced }) => {
            if let Some(kept) = displaced {
                let text = format!("What that wrote is kept as {}", kept.display());
                state.notify("Something else changed the list just as it was saved", text, Vec::new());
            }
            state.say(format!("Added {} to the collection's own list, {}.", quoted(term), paths::file_name(&path)));
            recheck::recheck(state);
        }
        Err(failure) => state.tell("The term was not added", failure.0),
    }
}
