//! Combining other people's sheets with this one.

use super::comparing;
use crate::base::failure::Result;
use crate::base::progress::Progress;
use crate::base::text::squash;
use crate::document::{Edit, Fork};
use crate::editor::apply::prepare;
use crate::editor::state::Run;
use crate::editor::storage::{self, read_source};
use crate::editor::{Asked, Choice, Job, Prompt, State, Wanted};
use crate::merge;
use crate::merge::combine::{self, Combination, Combining, Method};
use crate::sheet::{Sheet, parse_block};
use std::path::PathBuf;
use std::sync::Arc;

const PLANNING: Job = Job::holding("Comparing");

#[derive(Clone)]
pub enum CombineCommand {
    Files(Vec<PathBuf>),
    Text(String),
    /// Works out a combination again, perhaps in another way.
    Replan {
        sources: Arc<[combine::Source]>,
        method: Method,
    },
    Make(Box<Combining>),
}

impl Run for CombineCommand {
    fn run(self, state: &mut State) {
        match self {
            Self::Files(paths) => {
                plan(state, Method::default(), move || paths.iter().map(|path| read_source(path)).collect())
            }
            Self::Text(text) => plan(state, Method::default(), move || {
                let sheet = Sheet::from_rows(parse_block(&text));
                Ok([combine::Source { name: "The pasted block".into(), path: None, sheet }].into())
            }),
            Self::Replan { sources, method } => plan(state, method, || Ok(sources)),
            Self::Make(combining) => make(state, *combining),
        }
    }
}

pub(super) fn ask_for_sheets(state: &mut State) {
    state.ask_for_files("Choose the sheets to combine with this one", Wanted::Files, CombineCommand::Files);
}

fn plan(state: &mut State, method: Method, read: impl FnOnce() -> Result<Arc<[combine::Source]>> + Send + 'static) {
    let Some(document) = state.document() else { return };
    let (sheet, identity, around) =
        (document.sheet().clone(), merge::identity(document), document.schema().around.clone());
    let plan = move |_: &Progress| {
        let sources = read()?;
        let by = |method| Combination::new(&sheet, &sources, method, &around.profile, &identity);
        let combination = match by(method) {
            Err(_) if shares_no_column(&sheet, &sources) => by(Method::by_likely_key(&sheet, &sources[0].sheet))?,
            other => other?,
        };
        let objects = storage::newcomers(&combination.combined(), &sources, &around.collection).len();
        Ok(Box::new(Combining { sources, combination, objects }))
    };
    state.attempt(PLANNING, "The sheets could not be combined", plan, show);
}

fn show(state: &mut State, combining: Box<Combining>) {
    if let Some(Asked { prompt: Prompt::Combine(shown), .. }) = state.prompts.last_mut() {
        *shown = combining;
    } else if state.is_awaited() {
        state.open(Prompt::Combine(combining));
    } else {
        let again = CombineCommand::Replan { sources: combining.sources, method: combining.combination.method };
        state.notify("The sheets are ready to be combined", "", vec![Choice::new("Combine…", again)]);
    }
}

fn make(state: &mut State, Combining { sources, combination, .. }: Combining) {
    if !comparing::is_as_shown(state, &combination.mine) {
        return;
    }
    let Some(collection) = state.document().map(|document| document.schema().around.collection.clone()) else { return };
    let combine = move |fork: &mut Fork, progress: &Progress| {
        let mut combined = combination.combined();
        let newcomers = storage::newcomers(&combined, &sources, &collection);
        let added = storage::bring_in(&mut combined, &newcomers, &collection, progress)?;
        combined.into_changes().into_iter().for_each(|change| fork.add(change));
        fork.reread_folders();
        Ok(added)
    };
    prepare(state, Edit::new("combining sheets", []), "The sheets were not combined", combine, |state, added| {
        added.keep();
        state.say("The sheets are combined. Save to keep it.");
    });
}

/// Such a sheet can still lend its columns by a key.
fn shares_no_column(sheet: &Sheet, sources: &[combine::Source]) -> bool {
    let names: Vec<String> = sheet.header().cells().map(squash).collect();
    matches!(sources, [only] if only.sheet.header().cells().all(|header| !names.contains(&squash(header))))
}
