//! `merge`, which is also git's merge driver.
//!
//! Git takes whatever is in our file afterwards for the result. Left as it was, that file looks merged and lacks their
//! work, so sheets that cannot be merged by cell are merged by line.

use super::arguments::Reading;
use super::comparing::{Input, storable};
use super::{Outcome, print, tell, tell_of_displaced};
use crate::base::failure::{Failure, Result};
use crate::base::home::Home;
use crate::base::text::{count, excerpt};
use crate::base::{disk, paths};
use crate::editor::storage;
use crate::merge::{Conflict, Merge};
use crate::sheet::{line_merge, markers, workbook};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};

/// `files` are the base, ours and theirs.
pub fn merge(files: [&Path; 3], out: Option<&Path>, reading: &Reading, home: &Home) -> Result<Outcome> {
    let merged = catch_unwind(AssertUnwindSafe(|| by_cell(files, out, reading, home)))
        .unwrap_or_else(|_| Err(Failure("Placard met a fault of its own.".into())));
    match merged {
        Ok(merged) => {
            tell_of_displaced(storage::write_sheet(home, &merged.target, &merged.bytes, merged.expected)?);
            report(&merged.conflicts);
            Ok(Outcome::errors_if(!merged.conflicts.is_empty()))
        }
        Err(cause) => by_line(files, out, cause, home),
    }
}

struct Merged {
    bytes: Vec<u8>,
    conflicts: Vec<Conflict>,
    target: PathBuf,
    /// The digest that the target must still have, if it is one of the sides.
    expected: Option<u64>,
}

fn by_cell([base, ours, theirs]: [&Path; 3], out: Option<&Path>, reading: &Reading, home: &Home) -> Result<Merged> {
    let read = |path, side: &str| {
        // Git's names for the three files do not tell them apart.
        Input::read(path, reading).map_err(|cause| Failure(format!("{side} cannot be read. {cause}")))
    };
    // Git gives an empty file as the base of one that both sides added.
    let has_base = disk::stamp(base).is_none_or(|(bytes, _)| bytes > 0);
    let base = has_base.then(|| read(base, "The base")).transpose()?;
    let (ours, theirs) = rayon::join(|| read(ours, "Our side"), || read(theirs, "Their side"));
    let (ours, theirs) = (ours?, theirs?);
    let mut merge =
        Merge::between(&ours.sheet, &theirs.sheet, base.as_ref().map(|base| &base.sheet), &ours.identity(home)?);

    merge.conflicts.iter_mut().for_each(|conflict| conflict.keep_mine = true);
    let mine = merge.merged();
    let bytes = if merge.conflicts.is_empty() {
        storable([mine])[0].to_bytes()?
    } else {
        merge.conflicts.iter_mut().for_each(|conflict| conflict.keep_mine = false);
        let [mine, theirs] = storable([mine, merge.merged()]);
        markers::join(&mine, &theirs)?
    };

    // Our sheet may have been named by its collection's folder.
    let target = out.unwrap_or(&ours.path).to_owned();
    let expected = ours.expected_at(&target).or(theirs.expected_at(&target));
    Ok(Merged { bytes, conflicts: std::mem::take(&mut merge.conflicts), target, expected })
}

fn report(conflicts: &[Conflict]) {
    if conflicts.is_empty() {
        return;
    }
    let printed = print(|out| {
        conflicts.iter().try_for_each(|conflict| {
            let (record, field) = (excerpt(&conflict.record, 120), excerpt(&conflict.field, 60));
            writeln!(out, "{record}, {field}:\n  ours:   {:?}\n  theirs: {:?}", conflict.mine, conflict.theirs)
        })
    });
    // The file is written, and exit status 2 would have it merged a second time.
    if let Err(failure) = printed {
        tell(&format!("placard: {failure}"));
    }
    let conflicts = count(conflicts.len(), "conflict");
    tell(&format!("{conflicts}. The file holds both versions between git's markers: open it in Placard to choose."));
}

/// Fails with `cause`, and writes nothing, when a person has named the wrong files. Git never does.
fn by_line(files: [&Path; 3], out: Option<&Path>, cause: Failure, home: &Home) -> Result<Outcome> {
    let [_, our_path, _] = files;
    // No size is refused, since the other side's work would be lost with it.
    let [Ok(base), Ok(ours), Ok(theirs)] = files.map(|path| disk::read(path, u64::MAX)) else { return Err(cause) };
    let is_from_git = paths::file_name(our_path).starts_with(".merge_file_");
    let is_unfinished = !is_from_git && markers::split(&ours).is_some();
    if is_unfinished || files.into_iter().any(workbook::is_workbook) {
        return Err(cause);
    }

    tell(&format!("placard: {cause}"));
    let merged = line_merge::merge(&base, &ours, &theirs);
    tell_of_displaced(storage::write_sheet(home, out.unwrap_or(our_path), &merged.bytes, None)?);
    tell(&match merged.conflicts {
        0 => "Merged by line instead of by cell, with no conflict.".to_owned(),
        conflicts => format!(
            "Merged by line instead of by cell, with {}. The file holds both versions between git's markers.",
            count(conflicts, "conflict")
        ),
    });
    Ok(Outcome::errors_if(merged.conflicts > 0))
}
