//! What a transform would do, gathered cell by cell.

use super::DateQuestions;
use crate::base::failure::{Result, fail};
use crate::base::text::count;
use crate::document::Edit;
use crate::edits::blocks::Block;
use crate::edits::terms::terms_in;
use crate::problems::fixes::Difference;
use crate::profile::Field;
use crate::rules::Schema;
use crate::sheet::{Change, Sheet};

/// New text, or why the old must stay.
pub(super) type Rewritten = Result<String, &'static str>;

/// A transform worked out, and not yet made.
#[derive(Debug, Default)]
pub struct Plan {
    pub edit: Edit,
    /// How many cells change.
    pub cells: usize,
    /// For cells that are rewritten where they are.
    pub differences: Vec<Difference>,
    /// For text that goes to other columns.
    pub table: Table,
    pub left: Vec<Left>,
    pub new_columns: Vec<String>,
    pub date_questions: DateQuestions,
}

/// The columns that are read, and then those that are filled.
#[derive(Debug, Default)]
pub struct Table {
    pub headings: Vec<String>,
    pub rows: Vec<TableRow>,
}

#[derive(Debug)]
pub struct TableRow {
    /// As a spreadsheet numbers it.
    pub row: usize,
    pub cells: Vec<String>,
}

/// A cell that the transform could not handle, and so does not touch.
#[derive(Debug, PartialEq, Eq)]
pub struct Left {
    /// As a spreadsheet numbers it.
    pub row: usize,
    pub field: String,
    pub text: String,
    pub reason: &'static str,
}

impl Plan {
    /// What to say once it has been made.
    pub fn notice(&self) -> String {
        let changed = count(self.cells, "cell");
        match self.left.len() {
            0 => format!("Changed {changed}."),
            left => format!("Changed {changed}, and left {} alone.", count(left, "cell")),
        }
    }
}

/// A plan in the making, with the cells that it is for.
pub(super) struct Planner<'a> {
    pub sheet: &'a Sheet,
    pub schema: &'a Schema,
    /// Without blank rows, which are not records.
    pub block: Block,
    pub names: Vec<String>,
    /// Where the plan's new columns go.
    pub new_columns_at: usize,
    /// Row, column and text. The columns are counted with the new ones in place.
    pub writes: Vec<(usize, usize, String)>,
    pub plan: Plan,
}

impl<'a> Planner<'a> {
    pub fn new(sheet: &'a Sheet, schema: &'a Schema, block: &Block) -> Self {
        let rows = block.rows.iter().copied().filter(|row| !sheet.rows()[*row].is_blank()).collect();
        Self {
            sheet,
            schema,
            block: Block { rows, columns: block.columns.clone() },
            names: sheet.column_names(),
            new_columns_at: sheet.width(),
            writes: Vec::new(),
            plan: Plan::default(),
        }
    }

    pub fn only_column(&self) -> Result<usize> {
        match self.block.columns[..] {
            [column] => Ok(column),
            _ => fail!("This works on one column at a time. Choose one above."),
        }
    }

    /// Offers each cell to `rewrite`, with its row and column.
    pub fn each_cell(&mut self, mut rewrite: impl FnMut(usize, usize, &'a str) -> Rewritten) {
        for (row, column) in self.block.clone().cells() {
            let before = self.sheet.cell(row, column);
            match rewrite(row, column, before) {
                Ok(after) if after == before => {}
                Ok(after) => {
                    let (field, before) = (self.names[column].clone(), before.to_owned());
                    self.plan.differences.push(Difference { row: row + 1, field, before, after: after.clone() });
                    self.writes.push((row, column, after));
                }
                Err(reason) => self.leave(row, column, reason),
            }
        }
    }

    /// Offers each value to `rewrite`, and keeps whatever lies between values. If one must stay, its whole cell does.
    pub fn each_value(&mut self, mut rewrite: impl FnMut(&str, &Field) -> Rewritten) {
        let (sheet, schema) = (self.sheet, self.schema);
        self.each_cell(|row, column, cell| {
            let spec = schema.spec(schema.bound(column), &sheet.rows()[row]);
            let (mut after, mut copied) = (String::new(), 0);
            for (position, (span, value)) in terms_in(schema, column, cell).enumerate() {
                let field = &spec.for_value(position).field;
                if !value.is_empty() && !field.is_placeholder(value) {
                    after += &cell[copied..span.start];
                    after += &rewrite(value, field)?;
                    copied = span.end;
                }
            }
            Ok(after + &cell[copied..])
        });
    }

    pub fn leave(&mut self, row: usize, column: usize, reason: &'static str) {
        let (field, text) = (self.names[column].clone(), self.sheet.cell(row, column).to_owned());
        self.plan.left.push(Left { row: row + 1, field, text, reason });
    }

    pub fn finish(self, label: &str) -> Plan {
        let Self { sheet, new_columns_at: at, mut writes, mut plan, .. } = self;
        plan.cells = writes.len();

        let mut changes = Vec::new();
        if !plan.new_columns.is_empty() {
            let new = plan.new_columns.iter().map(|_| None);
            changes.push(Change::Columns((0..at).map(Some).chain(new).chain((at..sheet.width()).map(Some)).collect()));
            for (column, name) in (at..).zip(&plan.new_columns) {
                writes.push((sheet.header_index(), column, name.clone()));
            }
        }
        changes.push(Change::Set(writes));
        Plan { edit: Edit::new(label, changes), ..plan }
    }
}
