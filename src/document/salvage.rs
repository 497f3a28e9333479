//! What a file held that did not arrive in its cells, and the edits that bring it in.

use super::edit::Edit;
use crate::base::text::count;
use crate::sheet::workbook::{Area, Extras};
use crate::sheet::{Change, RowId, Sheet};
use std::collections::BTreeMap;
use std::ops::RangeInclusive;

/// Something to tell whoever opens a file, and what can be done about it.
#[derive(Clone, Debug)]
pub struct Remark {
    pub text: String,
    pub salvage: Option<Salvage>,
}

/// A way to bring in what reading left out. It names rows by id and columns by name, so it outlasts other edits.
#[derive(Clone, Debug)]
pub enum Salvage {
    FillMerged(Vec<Merged>),
    KeepAddresses(Vec<Links>),
    SplitRows,
}

/// A cell that was merged down several rows.
#[derive(Clone, Debug)]
pub struct Merged {
    column: Column,
    ids: RangeInclusive<u32>,
}

/// The addresses behind the cells of one column.
#[derive(Clone, Debug)]
pub struct Links {
    column: Column,
    addresses: Vec<(RowId, String)>,
}

/// A column as it was on opening.
#[derive(Clone, Debug)]
struct Column {
    name: String,
    position: usize,
    out_of: usize,
}

impl Column {
    fn at(position: usize, names: &[String]) -> Option<Self> {
        Some(Self { name: names.get(position)?.clone(), position, out_of: names.len() })
    }

    /// Where it is now, whether it has been moved or renamed.
    fn among(&self, names: &[String]) -> Option<usize> {
        let renamed = (names.len() == self.out_of).then_some(self.position);
        names.iter().position(|name| *name == self.name).or(renamed)
    }
}

impl Remark {
    pub(super) fn plain(text: String) -> Self {
        Self { text, salvage: None }
    }

    /// `sheet` must be as it was read from the worksheet, so that its rows are in the same places.
    pub(super) fn on_workbook(extras: &Extras, sheet: &Sheet) -> Vec<Self> {
        let mut remarks = Vec::new();
        // A title above the header is often merged across the page, and nothing is lost by that.
        let merged: Vec<Area> =
            extras.merged.iter().copied().filter(|area| area.first.row >= sheet.header_index()).collect();
        if !merged.is_empty() {
            remarks.push(Self { text: Extras::remark_on_merged(&merged), salvage: Salvage::of_merged(&merged, sheet) });
        }
        if !extras.links.is_empty() {
            remarks.push(Self { text: extras.remark_on_links(), salvage: Salvage::of_links(extras, sheet) });
        }
        remarks.extend(extras.remarks().into_iter().map(Self::plain));
        remarks
    }

    pub(super) fn on_swallowed_rows(sheet: &Sheet) -> Option<Self> {
        let mut found = sheet.records().filter_map(|(index, row)| Some((index, sheet.swallowed_by(row)?)));
        let (index, first) = found.next()?;
        let others = match found.count() {
            0 => String::new(),
            more => format!(" ({more} more like it)"),
        };
        let rows = count(first.rows.len() - 1, "row");
        let text = format!("Row {} has an open quotation mark, which swallowed {rows} below it{others}.", index + 1);
        Some(Self { text, salvage: Some(Salvage::SplitRows) })
    }
}

impl Salvage {
    fn of_merged(areas: &[Area], sheet: &Sheet) -> Option<Self> {
        let (names, rows) = (sheet.column_names(), sheet.rows());
        let spans_records = |area: &&Area| sheet.body().contains(&area.first.row) && area.last.row > area.first.row;
        let merged = areas.iter().filter(spans_records).filter_map(|area| {
            let ids = rows[area.first.row].id.0..=rows[area.last.row.min(rows.len() - 1)].id.0;
            Some(Merged { column: Column::at(area.first.column, &names)?, ids })
        });
        Some(Self::FillMerged(merged.collect())).filter(|salvage| salvage.edit(sheet).is_some())
    }

    fn of_links(extras: &Extras, sheet: &Sheet) -> Option<Self> {
        let mut by_column = BTreeMap::<usize, Vec<_>>::new();
        for (cell, addresses) in extras.links.iter().filter(|(cell, _)| sheet.body().contains(&cell.row)) {
            by_column.entry(cell.column).or_default().push((sheet.rows()[cell.row].id, addresses.join("; ")));
        }
        let names = sheet.column_names();
        let links = |(column, addresses)| Some(Links { column: Column::at(column, &names)?, addresses });
        (!by_column.is_empty()).then(|| Self::KeepAddresses(by_column.into_iter().filter_map(links).collect()))
    }

    /// Completes "Undo …", and tells one kind from another.
    pub fn label(&self) -> &'static str {
        match self {
            Self::FillMerged(_) => "filling merged cells",
            Self::KeepAddresses(_) => "keeping link addresses",
            Self::SplitRows => "splitting rows",
        }
    }

    /// None if there is nothing left to do.
    pub fn edit(&self, sheet: &Sheet) -> Option<Edit> {
        let changes = match self {
            Self::FillMerged(merged) => fill_merged(merged, sheet),
            Self::KeepAddresses(links) => keep_addresses(links, sheet),
            Self::SplitRows => split_rows(sheet),
        };
        (!changes.is_empty()).then(|| Edit::new(self.label(), changes))
    }
}

/// Text that has been typed since is kept, and a row that holds nothing else does not become a record.
fn fill_merged(merged: &[Merged], sheet: &Sheet) -> Vec<Change> {
    let (names, positions) = (sheet.column_names(), sheet.positions());
    let mut cells = Vec::new();
    for Merged { column, ids } in merged {
        let (Some(column), Some(first)) = (column.among(&names), positions.get(&RowId(*ids.start()))) else { continue };
        let text = sheet.cell(*first, column);
        for &index in ids.clone().filter_map(|id| positions.get(&RowId(id))) {
            if !text.is_empty() && sheet.cell(index, column).is_empty() && !sheet.rows()[index].is_blank() {
                cells.push((index, column, text.to_owned()));
            }
        }
    }
    if cells.is_empty() { Vec::new() } else { vec![Change::Set(cells)] }
}

/// Each column of links gets a new one after it, so that its own text stays as it is.
fn keep_addresses(links: &[Links], sheet: &Sheet) -> Vec<Change> {
    let (names, positions) = (sheet.column_names(), sheet.positions());
    let by_column: BTreeMap<usize, &Links> =
        links.iter().filter_map(|links| Some((links.column.among(&names)?, links))).collect();

    let (mut layout, mut cells) = (Vec::new(), Vec::new());
    for (column, name) in names.iter().enumerate() {
        layout.push(Some(column));
        let Some(links) = by_column.get(&column) else { continue };
        cells.push((sheet.header_index(), layout.len(), name_for_addresses(name, &names)));
        for (id, address) in &links.addresses {
            cells.extend(positions.get(id).map(|index| (*index, layout.len(), address.clone())));
        }
        layout.push(None);
    }
    if cells.is_empty() { Vec::new() } else { vec![Change::Columns(layout), Change::Set(cells)] }
}

fn name_for_addresses(column: &str, taken: &[String]) -> String {
    let mut name = format!("{}_link", column.trim());
    let mut number = 1;
    while taken.contains(&name) {
        number += 1;
        name = format!("{}_link_{number}", column.trim());
    }
    name
}

/// From the bottom up, so that each change leaves the rows above it in their places.
fn split_rows(sheet: &Sheet) -> Vec<Change> {
    let mut changes = Vec::new();
    for index in sheet.body().rev() {
        let row = &sheet.rows()[index];
        let Some(mut swallowed) = sheet.swallowed_by(row) else { continue };
        let mut own = swallowed.rows.remove(0);
        own.resize(own.len().max(row.width()), String::new());
        changes.push(Change::Set(own.into_iter().enumerate().map(|(column, text)| (index, column, text)).collect()));
        changes.push(Change::InsertRows { at: index + 1, rows: swallowed.rows });
    }
    changes
}
