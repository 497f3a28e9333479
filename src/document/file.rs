//! Reads a sheet's file, whether it is text or a workbook.

use super::salvage::{Remark, Salvage};
use crate::base::failure::{Failure, Result};
use crate::base::{disk, limits};
use crate::sheet::{ReadOptions, Sheet, workbook};
use std::path::Path;

/// The workbook that a sheet was read from.
#[derive(Clone, Debug)]
pub struct Workbook {
    pub sheet: String,
    pub sheets: Vec<String>,
    /// What did not arrive as its user saw it.
    remarks: Vec<Remark>,
}

pub struct Opened {
    pub sheet: Sheet,
    pub workbook: Option<Workbook>,
    /// Of the file's bytes, if the sheet can be saved back to that file.
    pub digest: Option<u64>,
}

/// Tells whether a file has changed. It may differ between builds, so recovery does not rely on the one in a journal.
pub fn digest(bytes: &[u8]) -> u64 {
    use std::hash::BuildHasher;
    foldhash::quality::FixedState::with_seed(0).hash_one(bytes)
}

impl Opened {
    pub fn unsaved(sheet: Sheet) -> Self {
        Self { sheet, workbook: None, digest: None }
    }

    /// What whoever opens the file should be told about how it was read.
    pub fn remarks(&self) -> Vec<Remark> {
        let mut remarks: Vec<Remark> = self.sheet.remarks().into_iter().map(Remark::plain).collect();
        remarks.extend(Remark::on_swallowed_rows(&self.sheet));
        remarks.extend(self.workbook.iter().flat_map(|book| book.remarks.clone()));
        remarks
    }
}

pub fn read_sheet(path: &Path, options: &ReadOptions) -> Result<Opened> {
    let named = |failure: Failure| Failure(format!("{}: {failure}", path.display()));
    if workbook::is_workbook(path) {
        let sheets = workbook::read(path)?;
        let chosen = workbook::choose(&sheets, options.worksheet.as_deref())?;
        let mut sheet = chosen.to_sheet().map_err(named)?;
        let mut remarks = Remark::on_workbook(&chosen.extras, &sheet);
        remarks.retain(|remark| !salvage_if_asked(remark, options, &mut sheet));

        let sheets = sheets.iter().map(|sheet| sheet.name.clone()).collect();
        let workbook = Workbook { sheet: chosen.name.clone(), sheets, remarks };
        return Ok(Opened { sheet, workbook: Some(workbook), digest: None });
    }
    let bytes = disk::read(path, limits::SHEET_BYTES)?;
    let digest = Some(digest(&bytes));
    let sheet = Sheet::parse(bytes, options).map_err(named)?;
    Ok(Opened { sheet, workbook: None, digest })
}

/// Returns whether the options asked for it.
fn salvage_if_asked(remark: &Remark, options: &ReadOptions, sheet: &mut Sheet) -> bool {
    let salvage = match &remark.salvage {
        Some(salvage @ Salvage::FillMerged(_)) if options.fill_merged => salvage,
        Some(salvage @ Salvage::KeepAddresses(_)) if options.keep_links => salvage,
        _ => return false,
    };
    for change in salvage.edit(sheet).map(|edit| edit.changes).unwrap_or_default() {
        sheet.change(&change);
    }
    true
}
