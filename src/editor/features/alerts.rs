//! The buttons of each alert.

use super::files::outside::ReloadCommand;
use super::files::restoring::RestoreCommand;
use super::opening::{Destination, OpenCommand};
use super::profiles::editing;
use super::sheet::salvage;
use crate::base::paths;
use crate::base::text::excerpt;
use crate::editor::{Alert, Choice};

pub fn choices(alert: &Alert) -> Vec<Choice> {
    let review = || Choice::new("See what changed…", RestoreCommand::ReviewLosses);
    match alert {
        Alert::NewerCsv { path, .. } => {
            let label = format!("Open {}", excerpt(&paths::file_name(path), 40));
            vec![Choice::new(label, OpenCommand::Leave(Destination::sheet(path.clone())))]
        }
        Alert::OldFileNames(_) => vec![Choice::new("Use the new names", RestoreCommand::FollowRenames)],
        Alert::CutOff(incoming) => vec![Choice::new("Load it anyway", ReloadCommand::TakeIn((**incoming).clone()))],
        Alert::NotMerged => vec![Choice::new("Merge them…", ReloadCommand::CheckDisk)],
        Alert::CurrentCellGone => vec![Choice::new("Load the changes", ReloadCommand::CheckDisk)],
        Alert::UnfinishedMerge => vec![Choice::new("Finish the merge…", ReloadCommand::FinishGitMerge)],
        Alert::Gone | Alert::GitMergeResolved => vec![Choice::new("Save now", editing::save_with_the_sheet)],
        Alert::TookAway(losses) if alert.is_an_offer() => {
            vec![Choice::new("Bring it back", RestoreCommand::BringBack(losses.clone())), review()]
        }
        Alert::TookAway(_) => vec![review()],
        Alert::Reading(remark) => remark.salvage.iter().cloned().map(salvage::offer).collect(),
        Alert::FaultyProfile { .. } | Alert::Unreadable(_) | Alert::Reloaded { .. } | Alert::ReloadUndone => Vec::new(),
    }
}
