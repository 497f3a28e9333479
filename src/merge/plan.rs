//! The merged sheet as it depends on the answers, and the changes that make it from theirs.

use super::columns::arranged;
use super::questions::{Conflict, Question};
use crate::sheet::{Change, Origin, ReturningRow, Sheet};
use foldhash::{HashMap, HashSet};

/// In the merged sheet, a row or column of theirs or one that only I have.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Slot {
    Theirs(usize),
    Mine(usize),
}

impl Slot {
    pub fn theirs(self) -> Option<usize> {
        if let Self::Theirs(index) = self { Some(index) } else { None }
    }
}

/// The rows, or the columns, of the merged sheet.
#[derive(Clone, Debug, Default)]
pub(super) struct Axis {
    order: Vec<Slot>,
    /// Those of theirs that I deleted, some only if my answer to a question stands.
    pub deleted: HashMap<usize, Option<Question>>,
    /// Those of mine that stay only if my answer to a question stands.
    pub disputed: HashMap<usize, Question>,
}

impl Axis {
    /// Their order, or mine if I moved any. What only the other side has comes after its neighbour there.
    pub fn arrange(&mut self, theirs: std::ops::Range<usize>, mine: &[Slot], i_moved: bool) {
        let theirs: Vec<Slot> = theirs.map(Slot::Theirs).collect();
        let (leading, following) = if i_moved { (mine, &theirs[..]) } else { (&theirs[..], mine) };

        let placed: HashSet<&Slot> = leading.iter().collect();
        let mut after = HashMap::<Option<Slot>, Vec<Slot>>::default();
        let mut neighbour = None;
        for slot in following {
            if placed.contains(slot) {
                neighbour = Some(*slot);
            } else {
                after.entry(neighbour).or_default().push(*slot);
            }
        }

        self.order = after.remove(&None).unwrap_or_default();
        for slot in leading {
            self.order.push(*slot);
            self.order.extend(after.remove(&Some(*slot)).unwrap_or_default());
        }
    }

    fn kept(&self, answers: &[Conflict]) -> Vec<Slot> {
        let stays = |slot: &Slot| match slot {
            Slot::Theirs(index) => !self.deleted.get(index).is_some_and(|question| mine_stands(*question, answers)),
            Slot::Mine(index) => mine_stands(self.disputed.get(index).copied(), answers),
        };
        self.order.iter().copied().filter(stays).collect()
    }
}

fn mine_stands(question: Option<Question>, answers: &[Conflict]) -> bool {
    question.is_none_or(|Question(index)| answers.get(index).is_none_or(|conflict| conflict.keep_mine))
}

/// A cell of mine to be written into a row of theirs.
#[derive(Clone, Debug)]
pub(super) struct CarriedCell {
    pub my_row: usize,
    pub my_column: usize,
    pub their_row: usize,
    /// Whether the two rows are one record.
    pub record_question: Option<Question>,
    /// Whose text the cell gets.
    pub cell_question: Option<Question>,
}

impl CarriedCell {
    fn stands(&self, answers: &[Conflict]) -> bool {
        mine_stands(self.record_question, answers) && mine_stands(self.cell_question, answers)
    }
}

/// Everything that a merge may do to their sheet.
#[derive(Clone, Debug, Default)]
pub(super) struct Plan {
    /// Which record each of their rows is.
    pub origins: Vec<Origin>,
    pub rows: Axis,
    pub columns: Axis,
    /// Where each of my columns goes.
    pub my_columns: Vec<Slot>,
    pub cells: Vec<CarriedCell>,
    /// Changes to the file's form, made last.
    pub form: Vec<Change>,
}

impl Plan {
    /// The changes that turn their sheet into the merged one.
    pub fn changes(&self, mine: &Sheet, theirs: &Sheet, answers: &[Conflict]) -> Vec<Change> {
        let layout = self.layout(theirs, answers);
        let mut changes = Vec::new();

        if layout.columns.iter().copied().ne((0..theirs.width()).map(Slot::Theirs)) {
            changes.push(Change::Columns(layout.columns.iter().map(|slot| slot.theirs()).collect()));
        }
        changes.extend(arrange_their_rows(&layout.rows[theirs.body().start..], theirs));
        changes.extend(layout.return_my_rows(mine));
        changes.extend(self.write_my_cells(&layout, mine, answers));
        changes.extend(self.form.iter().cloned());
        changes
    }

    /// The changes that take out of my sheet what the answers give up.
    pub fn concessions(&self, theirs: &Sheet, answers: &[Conflict]) -> [Change; 2] {
        let their_text = |cell: &CarriedCell| {
            let column = self.my_columns[cell.my_column].theirs();
            (cell.my_row, cell.my_column, column.map_or("", |column| theirs.cell(cell.their_row, column)).to_owned())
        };
        let cells = self.cells.iter().filter(|cell| !cell.stands(answers)).map(their_text);
        let rows = self.rows.disputed.iter().filter(|(_, question)| !mine_stands(Some(**question), answers));
        [Change::Set(cells.collect()), Change::RemoveRows(rows.map(|(row, _)| *row).collect())]
    }

    fn layout(&self, theirs: &Sheet, answers: &[Conflict]) -> Layout {
        let above_body = (0..theirs.body().start).map(Slot::Theirs);
        let columns = self.columns.kept(answers);
        let places: HashMap<&Slot, usize> = columns.iter().zip(0..).collect();
        let my_places = self.my_columns.iter().map(|slot| places.get(slot).copied()).collect();
        Layout { rows: above_body.chain(self.rows.kept(answers)).collect(), columns, my_places }
    }

    fn write_my_cells(&self, layout: &Layout, mine: &Sheet, answers: &[Conflict]) -> Option<Change> {
        let row_at: HashMap<&Slot, usize> = layout.rows.iter().zip(0..).collect();
        let mut cells = Vec::new();
        for cell in &self.cells {
            if cell.stands(answers)
                && let Some(row) = row_at.get(&Slot::Theirs(cell.their_row))
                && let Some(column) = layout.my_places[cell.my_column]
            {
                cells.push((*row, column, mine.cell(cell.my_row, cell.my_column).to_owned()));
            }
        }
        (!cells.is_empty()).then_some(Change::Set(cells))
    }
}

/// The rows and columns of the merged sheet, by one set of answers.
struct Layout {
    rows: Vec<Slot>,
    columns: Vec<Slot>,
    /// Where each of my columns is, if it stays.
    my_places: Vec<Option<usize>>,
}

impl Layout {
    /// Puts in the rows that only I have.
    fn return_my_rows(&self, mine: &Sheet) -> Option<Change> {
        let mut returning = Vec::new();
        for (at, slot) in self.rows.iter().enumerate() {
            if let Slot::Mine(row) = slot {
                let row = &mine.rows()[*row];
                let cells = arranged(row, &self.my_places, self.columns.len());
                returning.push(ReturningRow { at, id: Some(row.id), cells });
            }
        }
        (!returning.is_empty()).then_some(Change::ReturnRows(returning))
    }
}

/// Removes their rows that are not among `rows`, and puts the rest in that order.
fn arrange_their_rows(rows: &[Slot], theirs: &Sheet) -> Vec<Change> {
    let order: Vec<usize> = rows.iter().filter_map(|slot| slot.theirs()).collect();
    let staying: HashSet<usize> = order.iter().copied().collect();
    let (kept, removed): (Vec<usize>, Vec<usize>) = theirs.body().partition(|row| staying.contains(row));
    let mut changes = Vec::new();

    if !removed.is_empty() {
        changes.push(Change::RemoveRows(removed));
    }
    if order != kept {
        let index_now: HashMap<usize, usize> = kept.into_iter().zip(theirs.body()).collect();
        changes.push(Change::OrderRows(order.iter().map(|row| index_now[row]).collect()));
    }
    changes
}
