//! Everything that can be done to a sheet, and how each is undone.

use super::{Form, LineEnd, Reload, ReturningRow, Row, Sheet, Snapshot};
use crate::base::limits;
use rayon::prelude::*;
use serde::{Deserialize, Serialize};
use std::sync::Arc;

/// What the user asked for. Recovery journals store these, so a variant's meaning is fixed for good.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Change {
    /// Row, column and new text. Setting a header cell renames its column.
    Set(Vec<(usize, usize, String)>),
    InsertRows {
        at: usize,
        rows: Vec<Vec<String>>,
    },
    RemoveRows(Vec<usize>),
    /// The rows under the header, by their present indexes, in their new order.
    OrderRows(Vec<usize>),
    /// The new columns, by their present indexes; `None` is a new one.
    Columns(Vec<Option<usize>>),
    /// Converts to UTF-8 with no BOM, one kind of line end and good quoting.
    MakePlain {
        delimiter: u8,
    },
    RemoveRowsAboveHeader,
    /// Replaces everything with an earlier version of the file.
    Restore(Snapshot, Vec<u8>),
    /// Replaces everything with the file as it now is. Records keep their ids.
    Reload(Reload),
    /// Puts back rows that the sheet once had, under the ids that they had. In ascending order of place.
    ReturnRows(Vec<ReturningRow>),
}

impl Change {
    pub fn cell(row: usize, column: usize, value: impl Into<String>) -> Self {
        Self::Set(vec![(row, column, value.into())])
    }
}

/// Whole rows to put in place. Applying a step returns the step that reverses it, byte for byte.
#[derive(Clone, Debug)]
pub enum Step {
    Replace(Vec<(usize, Row)>),
    /// In ascending order of the index that each row will have.
    Insert(Vec<(usize, Row)>),
    /// In ascending order.
    Remove(Vec<usize>),
    Whole(Box<Sheet>),
}

impl Sheet {
    /// The step that carries out a change; none if it would alter nothing or does not fit this sheet.
    pub fn plan(&mut self, change: &Change) -> Option<Step> {
        let body = self.body();
        match change {
            Change::Set(cells) => self.plan_cells(cells),
            Change::InsertRows { at, rows } => {
                if rows.is_empty() || !(body.start..=body.end).contains(at) {
                    return None;
                }
                let width = self.header().width();
                let pad = |cells: &Vec<String>| {
                    let mut cells = cells.clone();
                    cells.resize(cells.len().max(width), String::new());
                    self.new_row(&cells)
                };
                Some(Step::Insert((*at..).zip(rows.iter().map(pad)).collect()))
            }
            Change::RemoveRows(rows) => {
                let rows: std::collections::BTreeSet<usize> =
                    rows.iter().copied().filter(|r| body.contains(r)).collect();
                (!rows.is_empty()).then(|| Step::Remove(rows.into_iter().collect()))
            }
            Change::OrderRows(order) => {
                let mut sorted = order.clone();
                sorted.sort_unstable();
                if sorted == *order || !sorted.into_iter().eq(body.clone()) {
                    return None;
                }
                let rows = (0..body.start).chain(order.iter().copied()).map(|index| self.rows[index].clone());
                Some(self.with_rows(rows.collect(), self.form, self.header))
            }
            Change::Columns(layout) => {
                if layout.is_empty()
                    || layout.len() > limits::COLUMNS
                    || layout.iter().copied().eq((0..self.width).map(Some))
                {
                    return None;
                }
                let arrange = |(index, row): (usize, &Row)| {
                    if index < self.header { row.clone() } else { row.rearranged(layout) }
                };
                let rows = Arc::new(self.rows.par_iter().enumerate().map(arrange).collect());
                Some(Step::Whole(Box::new(Self { rows, columns: self.columns.rearranged(layout), ..*self })))
            }
            Change::MakePlain { delimiter } => {
                let line_end = if self.form.line_end == LineEnd::CrLf { LineEnd::CrLf } else { LineEnd::Lf };
                let dialect = super::Dialect { delimiter: *delimiter, spaced: false };
                let form = Form { dialect, line_end, final_newline: self.form.final_newline, ..Form::PLAIN };
                // Blank rows and Excel's `sep=` line above the header are form, not text.
                let is_form = |row: &&Row| row.is_blank() || row.declares_separator();
                let skipped = self.rows[..self.header].iter().take_while(is_form).count();
                let rows = self.rows[skipped..].par_iter().map(|row| row.rewritten(dialect, form.charset, line_end));
                Some(self.with_rows(rows.collect(), form, self.header - skipped))
            }
            Change::Restore(snapshot, bytes) => {
                let mut other = snapshot.read(bytes.clone()).ok()?;
                Arc::make_mut(&mut other.rows).iter_mut().for_each(|row| row.id.0 += self.next_id);
                other.columns = self.columns.passed_on(&self.column_names(), &other.column_names());
                other.next_id += self.next_id;
                Some(Step::Whole(Box::new(other)))
            }
            Change::Reload(reload) => self.plan_reload(reload),
            Change::ReturnRows(rows) => self.plan_return(rows),
            Change::RemoveRowsAboveHeader => {
                (self.header > 0).then(|| self.with_rows(self.rows[self.header..].to_vec(), self.form, 0))
            }
        }
    }

    /// Carries out a change that need not be undone.
    pub fn change(&mut self, change: &Change) {
        if let Some(step) = self.plan(change) {
            self.apply(step);
        }
    }

    fn plan_cells(&self, cells: &[(usize, usize, String)]) -> Option<Step> {
        let fits = |(row, column, _): &&(usize, usize, String)| *row < self.rows.len() && *column < limits::COLUMNS;
        let mut cells: Vec<_> = cells.iter().filter(fits).collect();
        cells.sort_by_key(|(row, ..)| *row);
        let rewrite = |cells: &[&(usize, usize, String)]| {
            let (index, row) = (cells[0].0, &self.rows[cells[0].0]);
            let mut values: Vec<(usize, &str)> = Vec::new();
            for (_, column, value) in cells {
                values.retain(|(earlier, _)| earlier != column);
                // Setting a cell to its own text mends bad quoting, and otherwise leaves its bytes alone.
                if row.cell(*column) != value || row.oddities().iter().any(|(odd, _)| odd == column) {
                    values.push((*column, value));
                }
            }
            (!values.is_empty()).then(|| (index, row.with_all(&values)))
        };
        let rows: Vec<_> = cells.par_chunk_by(|a, b| a.0 == b.0).filter_map(rewrite).collect();
        (!rows.is_empty()).then_some(Step::Replace(rows))
    }

    fn with_rows(&self, rows: Vec<Row>, form: Form, header: usize) -> Step {
        Step::Whole(Box::new(Self { form, rows: Arc::new(rows), columns: self.columns.clone(), header, ..*self }))
    }

    pub fn apply(&mut self, step: Step) -> Step {
        let inverse = match step {
            Step::Replace(mut rows) => {
                let named = self.header().width();
                let mut same_width = self.width == named;
                let own = Arc::make_mut(&mut self.rows);
                for (index, row) in &mut rows {
                    same_width &= *index != self.header && row.width() <= named;
                    std::mem::swap(&mut own[*index], row);
                }
                if same_width {
                    return Step::Replace(rows);
                }
                Step::Replace(rows)
            }
            Step::Insert(rows) => {
                let indexes = rows.iter().map(|(index, _)| *index).collect();
                let own = Arc::make_mut(&mut self.rows);
                let mut old = std::mem::take(own).into_iter();
                for (index, row) in rows {
                    own.extend(old.by_ref().take(index - own.len()));
                    own.push(row);
                }
                own.extend(old);
                Step::Remove(indexes)
            }
            Step::Remove(indexes) => {
                let rows = Arc::unwrap_or_clone(std::mem::take(&mut self.rows)).into_iter().enumerate();
                let (removed, kept): (Vec<_>, Vec<_>) =
                    rows.partition(|(index, _)| indexes.binary_search(index).is_ok());
                self.rows = Arc::new(kept.into_iter().map(|(_, row)| row).collect());
                Step::Insert(removed)
            }
            Step::Whole(mut other) => {
                other.next_id = other.next_id.max(self.next_id);
                other.columns.avoid(&self.columns);
                std::mem::swap(self, &mut other);
                Step::Whole(other)
            }
        };
        self.measure();
        inverse
    }
}
