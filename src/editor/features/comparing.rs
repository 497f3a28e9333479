//! Seeing what has changed, and taking or reverting some of it.

use crate::base::progress::Progress;
use crate::document::{Edit, Fork};
use crate::editor::apply::prepare;
use crate::editor::state::Run;
use crate::editor::storage::{self, Baseline, Comparison};
use crate::editor::{Choice, Item, Job, Prompt, State, Wanted};
use crate::merge;
use crate::merge::diff::{self, Diff};
use crate::sheet::Sheet;
use std::path::Path;

const COMPARING: Job = Job::holding("Comparing");

#[derive(Clone)]
pub enum CompareCommand {
    With(Baseline),
    /// Makes the sheet like the baseline in these respects.
    Take {
        comparison: Comparison,
        chosen: Vec<diff::Difference>,
    },
}

impl Run for CompareCommand {
    fn run(self, state: &mut State) {
        match self {
            Self::With(baseline) => compare_with(state, baseline),
            Self::Take { comparison, chosen } => take(state, comparison, chosen),
        }
    }
}

pub(super) fn offer_baselines(state: &mut State) {
    let Some(work) = state.work() else { return };
    let (source, mut items) = (work.document().source(), Vec::new());
    let since = |label: &str, aside: &str, baseline| Item::new(label, aside, CompareCommand::With(baseline));
    if source.is_some() {
        items.push(since("The file as it was last saved", "unsaved work", Baseline::Saved));
    }
    if work.has_file() && source.is_some_and(storage::git::may_have_commit) {
        items.push(since("The last commit", "git", Baseline::Commit));
    }
    items.push(Item::new("Another file…", "", ask_for_other_sheet));
    for version in work.store.versions().map(|versions| versions.list()).unwrap_or_default() {
        items.push(since(&version.label(), "earlier version", Baseline::Version(version)));
    }
    state.choose_from("Compare this sheet with", items);
}

fn ask_for_other_sheet(state: &mut State) {
    let compare = |path| CompareCommand::With(Baseline::File(path));
    state.ask_for_file("Choose the sheet to compare with", Wanted::SHEET, compare);
}

fn compare_with(state: &mut State, baseline: Baseline) {
    let Some(document) = state.document() else { return };
    let (sheet, identity) = (document.sheet().clone(), merge::identity(document));
    let (own, options) = (document.source().map(Path::to_owned), document.options().read.clone());
    let compare = move |_: &Progress| {
        let diff = Diff::new(baseline.read(own.as_deref(), &options)?, sheet, &identity);
        Ok(Comparison { baseline, diff: diff.into() })
    };

    state.attempt(COMPARING, "The sheets could not be compared", compare, |state, comparison| {
        if comparison.diff.differences.is_empty() {
            state.say("No record or column differs.");
        } else if state.is_awaited() {
            state.open(Prompt::Changes(comparison));
        } else {
            let again = Choice::new("See the differences…", CompareCommand::With(comparison.baseline));
            state.notify("The sheets differ", "", vec![again]);
        }
    });
}

fn take(state: &mut State, Comparison { baseline, diff }: Comparison, chosen: Vec<diff::Difference>) {
    if !is_as_shown(state, &diff.new) {
        return;
    }
    let (label, notice) = match baseline.is_incoming() {
        true => ("taking changes", "The changes are in this sheet. Save to keep them."),
        false => ("reverting changes", "The changes are reverted. Undo brings them back."),
    };
    let revert = move |fork: &mut Fork, _: &Progress| {
        diff.revert(&chosen).into_iter().for_each(|change| fork.add(change));
        Ok(())
    };
    prepare(state, Edit::new(label, []), "Nothing was changed", revert, move |state, ()| state.say(notice));
}

/// What a dialog showed speaks of rows by their places, so it cannot be carried out on a sheet that has moved on.
pub(super) fn is_as_shown(state: &mut State, shown: &Sheet) -> bool {
    let is_unchanged = state.document().is_some_and(|document| document.sheet().has_same_cells(shown));
    if !is_unchanged {
        state.tell("Nothing was changed", "The sheet has changed since this was shown. Please look again.");
    }
    is_unchanged
}
