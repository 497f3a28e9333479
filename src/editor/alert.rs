//! What the user should know about the sheet's file. It stays in view until it is dismissed or untrue.

use super::storage::Incoming;
use crate::base::failure::Failure;
use crate::base::paths;
use crate::base::text::{count, excerpt, listed, when};
use crate::document::Remark;
use crate::merge::{Loss, LossKind};
use std::path::PathBuf;
use std::time::SystemTime;

/// Something that is so of the file. What a job merely has to say is a notification.
pub enum Alert {
    /// Something about how the file was read.
    Reading(Remark),
    /// `is_first` says that there is no earlier profile to go on with.
    FaultyProfile {
        cause: Failure,
        is_first: bool,
    },
    /// The workbook is older than a CSV file that was saved from it.
    NewerCsv {
        path: PathBuf,
        saved: SystemTime,
    },
    /// This many cells name a file as it was before Placard renamed it.
    OldFileNames(usize),

    Gone,
    Unreadable(Failure),
    CutOff(Box<Incoming>),
    /// The file has changed, and the user has yet to settle the conflicts.
    NotMerged,
    /// The file has changed, and has not been loaded because it lacks the cell that the cursor is on.
    CurrentCellGone,
    Reloaded {
        with_own_work: bool,
        followed: usize,
        /// A save was waiting for it, and must not sweep this away unread.
        before_saving: bool,
    },
    /// The open sheet holds git's conflict markers.
    UnfinishedMerge,
    GitMergeResolved,
    ReloadUndone,
    TookAway(Vec<Loss>),
}

impl Alert {
    pub fn text(&self) -> String {
        match self {
            Self::Reading(remark) => remark.text.clone(),
            Self::FaultyProfile { cause, is_first: true } => {
                format!("{cause} Until it is mended, only the sheet's structure is checked.")
            }
            Self::FaultyProfile { cause, is_first: false } => {
                format!("{cause} The rules from before are still in use.")
            }
            Self::NewerCsv { path, saved } => format!(
                "{} was saved after this workbook, on {}. Work done there is not in the workbook.",
                paths::file_name(path),
                when(*saved)
            ),
            Self::OldFileNames(cells) => {
                format!("Files that you renamed go by their old names in {}.", count(*cells, "cell"))
            }
            Self::Gone => "The file is no longer on disk. Save to write it again.".into(),
            Self::Unreadable(cause) => format!("The file has changed on disk and cannot be read. {cause}"),
            Self::CutOff(_) => format!("The file has changed on disk and has not been loaded. {CUT_OFF}"),
            Self::NotMerged => "The file has changed on disk, and those changes are not here yet.".into(),
            Self::CurrentCellGone => "The file has changed on disk, and no longer has the cell that you are on.".into(),
            Self::Reloaded { with_own_work, followed, .. } => reloaded(*with_own_work, *followed),
            Self::UnfinishedMerge => {
                "This file holds two versions of some rows, from a git merge that was not finished.".into()
            }
            Self::GitMergeResolved => "Both sides of the git merge are here. Save to finish it.".into(),
            Self::ReloadUndone => {
                "You have undone the changes that came from the file. Saving now takes them out of the file too.".into()
            }
            Self::TookAway(losses) => took_away(losses),
        }
    }

    /// Whether it tells how the sheet stands to its file, which the next save or reload changes.
    pub(super) fn is_about_the_disk(&self) -> bool {
        match self {
            Self::Gone
            | Self::Unreadable(_)
            | Self::CutOff(_)
            | Self::NotMerged
            | Self::CurrentCellGone
            | Self::Reloaded { .. }
            | Self::UnfinishedMerge
            | Self::GitMergeResolved
            | Self::ReloadUndone
            | Self::NewerCsv { .. } => true,
            Self::Reading(_) | Self::FaultyProfile { .. } | Self::OldFileNames(_) | Self::TookAway(_) => false,
        }
    }

    /// Takes account of a save, and returns whether it is still worth telling.
    pub(super) fn outlasts_a_save(&mut self) -> bool {
        match self {
            Self::Reloaded { before_saving, .. } => std::mem::take(before_saving),
            _ => !self.is_about_the_disk(),
        }
    }

    /// Whether it offers back work that the user probably wants.
    pub(super) fn is_an_offer(&self) -> bool {
        matches!(self, Self::TookAway(losses) if losses.iter().any(|loss| loss.wanted))
    }

    /// Whether it says that the file holds something that the sheet has not taken in.
    pub(super) fn is_a_difference(&self) -> bool {
        matches!(self, Self::Gone | Self::Unreadable(_) | Self::CutOff(_) | Self::NotMerged | Self::CurrentCellGone)
    }
}

pub const CUT_OFF: &str = "It stops in the middle of a row, as if it were still being written.";

fn reloaded(with_own_work: bool, followed: usize) -> String {
    let outcome = if with_own_work { "Those changes have been merged with yours." } else { "It has been reloaded." };
    let mut text = format!("The file was changed by something else. {outcome}");
    if followed > 0 {
        text += &format!(" Files that you renamed have been given their new names in {}.", count(followed, "cell"));
    }
    text
}

fn took_away(losses: &[Loss]) -> String {
    let wanted: Vec<&Loss> = losses.iter().filter(|loss| loss.wanted).collect();
    match wanted[..] {
        [] => format!("The new file has other text in {}.", count(losses.len(), "cell")),
        [loss] => format!("The new file took away {}.", named(loss)),
        _ => {
            let number = |kinds: &[LossKind]| wanted.iter().filter(|loss| kinds.contains(&loss.kind)).count();
            let cells = number(&[LossKind::Emptied, LossKind::Reverted, LossKind::Overwritten]);
            let parts = [
                (number(&[LossKind::Record]), count(number(&[LossKind::Record]), "record")),
                (number(&[LossKind::Column]), count(number(&[LossKind::Column]), "column")),
                (cells, format!("the text of {}", count(cells, "cell"))),
            ];
            let parts: Vec<String> =
                parts.into_iter().filter(|(number, _)| *number > 0).map(|(_, part)| part).collect();
            format!("The new file took away {}.", listed(&parts, "and"))
        }
    }
}

fn named(loss: &Loss) -> String {
    let (record, field) = (excerpt(&loss.record, 60), excerpt(&loss.field, 30));
    match loss.kind {
        LossKind::Record => format!("the record {record}"),
        LossKind::Column => format!("the column {field}"),
        LossKind::Emptied | LossKind::Reverted | LossKind::Overwritten => {
            format!("“{}” from {field} in {record}", excerpt(&loss.was, 50))
        }
    }
}
