//! Whether the collection is ready to publish, and what could not be checked.

use super::rank::may_spoil_site;
use super::{Problem, Rank};
use crate::base::text::{count, listed, thousands};
use crate::collection::{Standing, is_remote};
use crate::document::Document;
use crate::profile::{Rule, Severity, Syntax, builtin};
use crate::sheet::Row;
use crate::vocab::Vocabulary;
use rayon::prelude::*;

/// The answer to "is this ready to publish?".
pub struct Verdict {
    /// An error for no, a warning for perhaps, and nothing for yes.
    pub concern: Option<Severity>,
    pub answer: String,
    /// A sentence on what the answer does not cover, or nothing.
    pub unchecked: String,
}

impl Verdict {
    pub fn line(&self) -> String {
        format!("{} {}", self.answer, self.unchecked).trim_end().to_owned()
    }
}

/// `problems` are this revision's.
pub fn verdict(document: &Document, problems: &[Problem]) -> Verdict {
    let findings = |is_wanted: &dyn Fn(&Problem) -> bool| -> usize {
        problems.iter().filter(|problem| is_wanted(problem)).map(|problem| problem.members.len()).sum()
    };
    let of_site = findings(&|problem| problem.kind.rank == Rank::BreaksSite);
    let of_profile = findings(&|problem| problem.kind.rank == Rank::Error);
    let warnings = findings(&|problem| problem.kind.rank == Rank::Warning);
    let doubts = findings(&|problem| may_spoil_site(document.schema(), problem.members[0].finding(document)));
    let to_do = document.tally().errors - of_site - of_profile;

    let mut obstacles = Vec::new();
    for (errors, what) in [(of_site, "the site"), (of_profile, "the profile")] {
        if errors > 0 {
            obstacles.push(format!("{} break{} {what}", count(errors, "error"), if errors == 1 { "s" } else { "" }));
        }
    }
    if to_do > 0 {
        let verb = if to_do == 1 { "is" } else { "are" };
        obstacles.push(format!("{} {verb} still to fill in", count(to_do, "required field")));
    }
    if obstacles.is_empty() {
        obstacles.extend(other_obstacle(document, problems).map(str::to_owned));
    }

    let gaps = gaps(document);
    let has_profile = document.schema().profile().name != builtin::STRUCTURE;
    let standing = match (has_profile, gaps.is_empty()) {
        (false, _) => "No errors in the file's structure",
        (true, false) => "Ready to publish, as far as was checked",
        (true, true) => "Ready to publish",
    };
    let (concern, answer) = if !obstacles.is_empty() {
        (Some(Severity::Error), format!("Not ready to publish: {}.", listed(&obstacles, "and")))
    } else if doubts > 0 {
        (Some(Severity::Warning), format!("No errors, but read {} about the site first.", count(doubts, "warning")))
    } else if warnings > 0 {
        (None, format!("{standing}, with {} to look at.", count(warnings, "warning")))
    } else {
        (None, format!("{standing}."))
    };
    let unchecked = if gaps.is_empty() { String::new() } else { format!("Not checked: {}.", gaps.join("; ")) };
    Verdict { concern, answer, unchecked }
}

/// What keeps a sheet with no errors from being ready.
fn other_obstacle(document: &Document, problems: &[Problem]) -> Option<&'static str> {
    let lacks_images = problems.iter().any(|problem| problem.kind.rule == Rule::DerivativeMissing);
    match document.schema().collection().standing() {
        Standing::Other(_) => Some("the site reads another sheet"),
        Standing::Sample { .. } => Some("the site still reads the template's sample"),
        _ if document.tally().records == 0 => Some("there are no records"),
        _ => lacks_images.then_some("the small images are still to be made"),
    }
}

/// Each thing that was not checked, with the reason.
fn gaps(document: &Document) -> Vec<String> {
    let schema = document.schema();
    if document.checker().unfinished_merge().is_some() {
        return vec!["everything else (the merge is unfinished)".to_owned()];
    }
    if schema.profile().name == builtin::STRUCTURE {
        return vec!["the values and the files (no profile fits this sheet)".to_owned()];
    }

    let mut gaps = Vec::from_iter(why_files_are_unchecked(document).map(|why| format!("the files ({why})")));
    match (schema.profile().site, schema.collection().is_site) {
        (Some(_), false) => gaps.push("the site's settings (no site folder)".to_owned()),
        (None, true) => gaps.push("what the site needs of the records (the profile names no site)".to_owned()),
        _ => {}
    }
    if *schema.collection().standing() == Standing::Remote {
        gaps.push("the online sheet that the site reads".to_owned());
    }
    match web_addresses(document) {
        0 => {}
        1 => gaps.push("1 web address (not visited)".to_owned()),
        many => gaps.push(format!("{} web addresses (not visited)", thousands(many))),
    }
    let authorities = missing_authorities(document);
    if !authorities.is_empty() {
        gaps.push(format!("{} (not imported)", listed(&authorities, "and")));
    }
    gaps
}

fn why_files_are_unchecked(document: &Document) -> Option<&'static str> {
    let schema = document.schema();
    let names_local_file = |column: usize| {
        let mut cells = document.sheet().records().map(|(_, row)| row.cell(column).trim());
        cells.any(|cell| !cell.is_empty() && !is_remote(cell))
    };
    let has_no_folder = document.checker().of_sheet.iter().any(|finding| finding.rule == Rule::NoObjects)
        || !schema.collection().is_site && schema.collection().objects().is_none();
    let mut columns = schema.files.iter().map(|(column, _)| *column);
    let is_implied = schema.profile().object.is_some();

    let why = if !schema.around.check_files {
        "skipped"
    } else if !is_implied && !columns.clone().any(|column| schema.bound(column).known) {
        "the profile has no field for them"
    } else if has_no_folder {
        "no folder of objects"
    } else {
        return None;
    };
    (is_implied || columns.any(names_local_file)).then_some(why)
}

/// How many cells hold an object's address or a link.
fn web_addresses(document: &Document) -> usize {
    let schema = document.schema();
    let holds_addresses = |column: &usize| {
        matches!(schema.field(*column).syntax, Syntax::Url | Syntax::Link)
            || schema.files.iter().any(|(other, _)| other == column)
    };
    let columns: Vec<usize> = (0..schema.width()).filter(holds_addresses).collect();
    let is_address = |cell: &str| is_remote(cell) || cell.starts_with('<') && cell.contains("://");
    let in_row = |row: &Row| columns.iter().filter(|column| is_address(row.cell(**column))).count();
    document.sheet().rows()[document.sheet().body()].par_iter().map(in_row).sum()
}

fn missing_authorities(document: &Document) -> Vec<String> {
    let placed = document.schema().fields.iter().filter(|bound| !bound.columns.is_empty());
    let mut titles = Vec::new();
    for vocabulary in placed.flat_map(|bound| bound.base.vocabularies()) {
        if matches!(**vocabulary, Vocabulary::Missing { .. }) && !titles.contains(&vocabulary.title()) {
            titles.push(vocabulary.title());
        }
    }
    titles
}
