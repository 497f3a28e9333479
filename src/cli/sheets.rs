//! `check`, `fix`, `set` and `export`.

use super::{Outcome, Target, print, tell, tell_of_displaced};
use crate::base::disk;
use crate::base::failure::{Failure, Result, fail};
use crate::base::home::Home;
use crate::base::progress::Progress;
use crate::base::text::{count, did_you_mean, excerpt, squash};
use crate::document::{Document, Edit, read_sheet};
use crate::editor::storage::{self, SaveError, Store};
use crate::export::{self, Export, report};
use crate::problems::fixes;
use crate::sheet::ReadOptions;
use crate::view::Query;
use std::io::IsTerminal;
use std::path::Path;

pub fn check(document: Document, format: Option<report::Format>) -> Result<Outcome> {
    // A person reads a terminal. Anything else may be a script, which expects a line for each finding.
    let usual = if std::io::stdout().is_terminal() { report::Format::Summary } else { report::Format::Text };
    let format = format.unwrap_or(usual);

    let (source, here) = (document.source().unwrap_or(Path::new("")), std::env::current_dir().unwrap_or_default());
    let shown = source.strip_prefix(&here).unwrap_or(source).to_string_lossy().replace('\\', "/");
    print(|out| report::write(&document, format, &shown, out))?;
    let outcome = Outcome::errors_if(document.tally().errors > 0);
    leave(document);
    Ok(outcome)
}

/// The process is about to end, and freeing a large sheet row by row would only delay that.
fn leave(document: Document) {
    std::mem::forget(document);
}

pub fn apply_and_save(store: &mut Store, edit: Edit) -> Result<()> {
    store.apply(edit);
    if let Some(sheet) = store.document().source() {
        disk::clear_leftovers_beside(sheet);
    }
    store.save(&storage::Target::Own).map(tell_of_displaced).map_err(|error| match error {
        SaveError::Unencodable(_) => Failure(format!("{error} Nothing was changed. Convert the file to UTF-8 first, with “placard fix” or “placard export --to csv”.")),
        SaveError::NeedsName => Failure(format!("{error} Use “placard export --to csv --out FILE”.")),
        SaveError::ChangedOnDisk | SaveError::BadName(_) | SaveError::Failed(_) => Failure(error.to_string()),
    })
}

/// A code page is guessed from the text, so changing the text can change the guess.
fn warn_if_misread(document: &Document) {
    let charset = document.sheet().form().charset;
    let Some(path) = document.source().filter(|_| charset.is_guess()) else { return };
    let guess = read_sheet(path, &ReadOptions::default()).map_or(charset, |opened| opened.sheet.form().charset);
    if guess.is_guess() && guess != charset {
        tell(&format!(
            "The file is in {} but looks like {}. Open it with --encoding {}.",
            charset.label(),
            guess.label(),
            charset.name()
        ));
    }
}

pub fn fix(target: Target, only_show: bool, home: &Home) -> Result<()> {
    let mut store = target.open_to_change(false, home)?;
    let document = store.document();
    if let Some(finding) = document.checker().unfinished_merge() {
        fail!("Nothing was changed. {}", finding.message);
    }
    let (fixes, form) = (fixes::safe_fixes(document, |_| true), document.sheet().form().describe());
    if !only_show && !fixes.is_empty() {
        apply_and_save(&mut store, fixes.edit.clone())?;
    }
    print(|out| {
        if fixes.converts {
            writeln!(out, "file: {form} becomes plain UTF-8, with even line ends and sound quoting")?;
        }
        fixes.cells.iter().try_for_each(|cell| {
            writeln!(out, "row {}, {}:\n- {:?}\n+ {:?}", cell.row, excerpt(&cell.field, 60), cell.before, cell.after)
        })
    })?;
    let changed =
        format!("{}{}", count(fixes.cells.len(), "cell"), if fixes.converts { " and the file's form" } else { "" });
    let profile = &store.document().schema().profile().name;
    tell(&match (fixes.is_empty(), only_show) {
        (true, _) => format!("Nothing can be fixed safely (profile {profile})."),
        (false, true) => format!("Would fix {changed} (profile {profile})."),
        (false, false) => format!("Fixed {changed} (profile {profile})."),
    });
    Ok(())
}

/// `row` is the number that a spreadsheet shows.
pub fn index_of(document: &Document, row: usize) -> Result<usize> {
    let body = document.sheet().body();
    let Some(index) = row.checked_sub(1).filter(|index| body.contains(index)) else {
        let known = if body.is_empty() {
            "The sheet has none yet".into()
        } else {
            format!("The records are in rows {} to {}", body.start + 1, body.end)
        };
        fail!("Row {row} is not a record. {known}.");
    };
    Ok(index)
}

pub fn set(target: Target, row: usize, field: &str, value: String, home: &Home) -> Result<()> {
    let mut store = target.open_to_change(true, home)?;
    let document = store.document();
    let names = document.sheet().column_names();
    let alike: Vec<usize> = (0..names.len())
        .filter(|column| !squash(field).is_empty() && squash(&names[*column]) == squash(field))
        .collect();
    let Some(column) =
        names.iter().position(|name| name == field).or(alike.first().copied().filter(|_| alike.len() == 1))
    else {
        fail!("The sheet has no column “{field}”.{}", did_you_mean(field, names.iter().map(String::as_str)));
    };
    let index = index_of(document, row)?;
    if document.sheet().cell(index, column) != value {
        apply_and_save(&mut store, Edit::cells("typing", [(index, column, value)]))?;
        warn_if_misread(store.document());
    }
    let document = store.document();
    let findings = document
        .checker()
        .of_row(document.sheet().rows()[index].id)
        .iter()
        .filter(|finding| finding.column == Some(column));
    findings.for_each(|finding| {
        tell(&format!("Saved, with this {}: {}", finding.severity.name(), document.checker().message(finding)))
    });
    Ok(())
}

pub fn export(
    target: Target,
    format: export::Format,
    out: Option<&Path>,
    search: Option<String>,
    home: &Home,
) -> Result<Outcome> {
    let document = target.open(true, home)?;
    let rows = Query { search: search.unwrap_or_default(), ..Query::default() }.matching(&document, None);
    let export = Export::new(&document, format, &rows)?;
    let exported = match out {
        Some(path) => export.to_path(path, &Progress::default())?,
        None if format.is_folder() => {
            fail!("This format writes files for each record. Name a folder for them with --out.")
        }
        None if format == export::Format::Xlsx && std::io::stdout().is_terminal() => {
            fail!("A workbook is not text. Name a file for it with --out.")
        }
        None => {
            let mut exported = export::Exported::default();
            print(|out| export.to_stream(out, &Progress::default()).map(|outcome| exported = outcome))?;
            exported
        }
    };
    export.remarks().iter().chain(&exported.warnings).chain(&exported.lacking).for_each(|remark| tell(remark));
    if out.is_some() || format.is_crosswalk() {
        tell(&format!("Wrote {} (profile {}).", count(exported.records, "record"), document.schema().profile().name));
    }
    drop(export);
    leave(document);
    Ok(Outcome::errors_if(!exported.lacking.is_empty()))
}
