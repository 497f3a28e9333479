//! The buttons for findings that no new text in a cell would mend.

use super::files::outside::ReloadCommand;
use super::objects::adding;
use super::objects::deriving::DeriveCommand;
use super::sheet::columns::ColumnCommand;
use super::sheet::salvage::{self, SalvageCommand};
use super::vocabularies::VocabularyCommand;
use crate::base::text::{excerpt, quoted};
use crate::document::{Document, Salvage};
use crate::editor::Choice;
use crate::rules::{Finding, Remedy, Suggestion};
use crate::sheet::ColumnId;
use crate::vocab;

pub(super) fn label_of(suggestion: &Suggestion) -> String {
    if suggestion.is_value { format!("Use {}", excerpt(&suggestion.shown, 60)) } else { suggestion.shown.clone() }
}

fn column_of(document: &Document, finding: &Finding) -> Option<ColumnId> {
    document.sheet().column_ids().get(finding.column?).copied()
}

pub(super) fn for_finding(document: &Document, finding: &Finding) -> Option<Choice> {
    Some(match finding.remedy.clone()? {
        Remedy::MakePlain => Choice::new("Convert to plain UTF-8", SalvageCommand::MakePlain),
        Remedy::RemoveTitle => Choice::new("Delete the rows above", SalvageCommand::RemoveTitle),
        Remedy::SplitRows => salvage::offer(Salvage::SplitRows),
        Remedy::AddColumns => Choice::new("Add missing columns", ColumnCommand::AddMissing),
        Remedy::ChooseObjects => Choice::new("Choose the folder…", adding::ask_for_folder_of_objects),
        Remedy::Derive => Choice::new("Make the images…", DeriveCommand::Ask),
        Remedy::CopyForSite => Choice::new("Make JPEG copies", DeriveCommand::SiteCopies),
        Remedy::AddRecords => Choice::new("Add records…", adding::offer_unused_files),
        Remedy::FinishMerge => Choice::new("Finish the merge…", ReloadCommand::FinishGitMerge),
        Remedy::ImportVocabulary { name } if vocab::can_get(&name) => {
            Choice::new("Get it…", VocabularyCommand::AskToGet(name))
        }
        Remedy::ImportVocabulary { name } => Choice::new("Import it…", VocabularyCommand::Show(name)),
        Remedy::AddTerm { list } => {
            let (column, term) = (Some(column_of(document, finding)?), finding.part.clone());
            Choice::new(
                format!("Add {} to the list", quoted(&excerpt(&term, 30))),
                VocabularyCommand::AddTerm { list, column, term },
            )
        }
    })
}

/// For a finding about a whole column or the whole file, whose suggestions are new headers.
pub(super) fn for_the_sheet(document: &Document, finding: &Finding) -> Vec<Choice> {
    let rename = |suggestion: &Suggestion| {
        let renaming = ColumnCommand::Rename { column: column_of(document, finding)?, name: suggestion.cell.clone() };
        Some(Choice::new(label_of(suggestion), renaming))
    };
    finding.suggestions.iter().filter_map(rename).chain(for_finding(document, finding)).collect()
}
