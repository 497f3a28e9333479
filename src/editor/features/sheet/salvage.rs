//! Mends how the file was written: its encoding, a title above its header, and what reading left out.

use crate::document::{Direction, Edit, Remark, Salvage};
use crate::editor::apply::apply;
use crate::editor::state::{Event, Feature, Run};
use crate::editor::{Alert, Choice, State};
use crate::edits::blocks;
use crate::sheet::Change;

#[derive(Clone, Debug)]
pub enum SalvageCommand {
    MakePlain,
    RemoveTitle,
    BringIn(Salvage),
}

/// The remarks whose offers have been taken up. Each is made again if that is undone.
#[derive(Default)]
pub(in crate::editor) struct Salvaged(Vec<Remark>);

impl Feature for Salvaged {
    fn on(state: &mut State, event: Event) {
        if event == Event::SheetClosed {
            *state.feature_mut() = Self::default();
        }
    }
}

impl Run for SalvageCommand {
    fn run(self, state: &mut State) {
        let Some(document) = state.document() else { return };
        match self {
            Self::MakePlain => apply(state, blocks::make_plain(document)),
            Self::RemoveTitle => apply(state, Edit::new("deleting the title", [Change::RemoveRowsAboveHeader])),
            Self::BringIn(salvage) => {
                match salvage.edit(document.sheet()) {
                    Some(edit) => apply(state, edit),
                    None => state.say("The sheet has changed since it was opened, and there is nothing left to do."),
                }
                withdraw_offer(state, salvage.label());
            }
        }
    }
}

pub(in crate::editor) fn offer(salvage: Salvage) -> Choice {
    let label = match salvage {
        Salvage::FillMerged(_) => "Fill the merged cells",
        Salvage::KeepAddresses(_) => "Keep the addresses in a new column",
        Salvage::SplitRows => "Split the rows again",
    };
    Choice::new(label, SalvageCommand::BringIn(salvage))
}

/// Keeps the alerts true once the edit with this label has been undone or redone.
pub(in crate::editor) fn follow_history(state: &mut State, label: &str, direction: Direction) {
    match direction {
        Direction::Redo => withdraw_offer(state, label),
        Direction::Undo => {
            let salvaged = &mut state.feature_mut::<Salvaged>().0;
            let undone: Vec<Remark> = salvaged.extract_if(.., |remark| is_offered_in(remark, label)).collect();
            state.on_sheet(|work| work.alerts.extend(undone.into_iter().map(Alert::Reading)));
        }
    }
}

fn withdraw_offer(state: &mut State, label: &str) {
    let Some(work) = &mut state.work else { return };
    let mut taken_up = Vec::new();
    for alert in std::mem::take(&mut work.alerts) {
        match alert {
            Alert::Reading(remark) if is_offered_in(&remark, label) => taken_up.push(remark),
            other => work.alerts.push(other),
        }
    }
    state.feature_mut::<Salvaged>().0.extend(taken_up);
}

fn is_offered_in(remark: &Remark, label: &str) -> bool {
    remark.salvage.as_ref().is_some_and(|salvage| salvage.label() == label)
}
