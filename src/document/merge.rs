//! Carries unsaved work over to a file that changed on disk, record by record and cell by cell.

use crate::sheet::{Change, Row, Sheet};
use foldhash::{HashMap, HashSet};

/// Both sides changed the same thing in different ways.
#[derive(Clone, Debug)]
pub struct Conflict {
    pub record: String,
    pub field: String,
    pub mine: String,
    pub theirs: String,
    pub keep_mine: bool,
}

/// A part of the unsaved work, and the conflict that decides whether it is kept.
type Contested<T> = (T, Option<usize>);

/// In the merged sheet, a row or column of theirs or a new one of mine.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Slot {
    Theirs(usize),
    Mine(usize),
}

#[derive(Default)]
pub struct Merge {
    pub conflicts: Vec<Conflict>,
    /// Changes to the file's form, made last.
    form: Vec<Change>,
    header: usize,
    body: std::ops::Range<usize>,
    columns: Vec<Slot>,
    rows: Vec<Slot>,
    /// Which of `rows` each of mine became.
    successors: HashMap<usize, Slot>,
    cells: Vec<Contested<(Slot, Slot, String)>>,
    dropped_rows: Vec<Contested<usize>>,
    dropped_columns: Vec<Contested<usize>>,
    /// My rows and columns that they deleted and I had edited, each with its conflict.
    revived_rows: HashMap<usize, usize>,
    revived_columns: HashMap<usize, usize>,
}

/// For each item of `base`, its counterpart in `other`. Each key in turn pairs the items still unpaired.
fn pair_up(base: &[usize], other: &[usize], keys: &[&dyn Fn(bool, usize) -> Option<String>]) -> HashMap<usize, usize> {
    let (mut pairs, mut taken) = (HashMap::default(), HashSet::default());
    for key in keys {
        let mut waiting = HashMap::<String, Vec<usize>>::default();
        for item in other.iter().rev().filter(|item| !taken.contains(*item)) {
            key(false, *item).into_iter().for_each(|key| waiting.entry(key).or_default().push(*item));
        }
        for item in base {
            if let Some(found) =
                (!pairs.contains_key(item)).then(|| waiting.get_mut(&key(true, *item)?)?.pop()).flatten()
            {
                pairs.insert(*item, found);
                taken.insert(found);
            }
        }
    }
    pairs
}

/// One side's rows and columns, by those of the common starting point.
struct Alignment {
    rows: HashMap<usize, usize>,
    columns: HashMap<usize, usize>,
}

fn align(base: &Sheet, other: &Sheet, key: Option<&str>, same_ids: bool) -> Alignment {
    let side = |is_base: bool| if is_base { base } else { other };
    let names = [other.column_names(), base.column_names()];
    let content =
        |is_base, column| Some(side(is_base).records().map(|(_, row)| row.cell(column)).collect::<Vec<_>>().join("\0"));
    let filled_content = |is_base, column| content(is_base, column).filter(|text| text.contains(|c| c != '\0'));
    let all_columns = |sheet: &Sheet| (0..sheet.width()).collect::<Vec<_>>();
    let in_place = |_, column: usize| (base.width() == other.width()).then(|| column.to_string());
    let by_name = |is_base, column: usize| Some(names[usize::from(is_base)][column].clone());
    let columns = pair_up(&all_columns(base), &all_columns(other), &[&by_name, &filled_content, &in_place]);
    let mut shared: Vec<(usize, usize)> = columns.iter().map(|(a, b)| (*a, *b)).collect();
    shared.sort_unstable();
    let cell = |is_base: bool, row, (in_base, in_other): &(usize, usize)| {
        side(is_base).cell(row, if is_base { *in_base } else { *in_other })
    };
    let key_column = shared.iter().find(|(column, _)| Some(base.header().cell(*column)) == key);
    let by_identity = |is_base, row: usize| same_ids.then(|| side(is_base).rows()[row].id.0.to_string());
    let by_content =
        |is_base, row| Some(shared.iter().map(|column| cell(is_base, row, column)).collect::<Vec<_>>().join("\0"));
    let by_key = |is_base, row| Some(cell(is_base, row, key_column?).trim().to_owned()).filter(|key| !key.is_empty());
    let (base_rows, other_rows): (Vec<_>, Vec<_>) = (base.body().collect(), other.body().collect());
    let mut rows = pair_up(&base_rows, &other_rows, &[&by_identity, &by_content, &by_key]);
    // What is left was edited, perhaps in its key: pair rows that still share most of their text.
    let taken: HashSet<usize> = rows.values().copied().collect();
    let mut free: Vec<usize> = other_rows.into_iter().filter(|row| !taken.contains(row)).collect();
    for row in base_rows.into_iter().filter(|row| !rows.contains_key(row)).collect::<Vec<_>>() {
        let filled = || shared.iter().filter(|column| !cell(true, row, column).is_empty());
        let score = |candidate: usize| {
            filled().filter(|column| cell(true, row, column) == cell(false, candidate, column)).count()
        };
        // With a key, a record that shares only boilerplate must not be taken for this one.
        let needed = if key_column.is_some() { filled().count() * 3 / 4 } else { filled().count().div_ceil(2) }.max(1);
        if let Some(best) =
            (0..free.len().min(200)).rev().max_by_key(|at| score(free[*at])).filter(|at| score(free[*at]) >= needed)
        {
            rows.insert(row, free.remove(best));
        }
    }
    Alignment { rows, columns }
}

/// Their items in order, or in my order if I moved any, with my new ones after their neighbours.
fn interleave(theirs: impl Iterator<Item = usize>, mine: &[Slot], i_moved: bool) -> Vec<Slot> {
    let theirs: Vec<Slot> = theirs.map(Slot::Theirs).collect();
    let (leading, following) = if i_moved { (mine, &theirs[..]) } else { (&theirs[..], mine) };
    let placed: HashSet<&Slot> = leading.iter().collect();
    let (mut extra, mut anchor) = (HashMap::<Option<Slot>, Vec<Slot>>::default(), None);
    for slot in following {
        if placed.contains(slot) { anchor = Some(*slot) } else { extra.entry(anchor).or_default().push(*slot) }
    }
    let anchors = std::iter::once(None).chain(leading.iter().copied().map(Some));
    anchors.flat_map(|anchor| anchor.into_iter().chain(extra.remove(&anchor).unwrap_or_default())).collect()
}

fn inverted(pairs: &HashMap<usize, usize>) -> HashMap<usize, usize> {
    pairs.iter().map(|(a, b)| (*b, *a)).collect()
}

impl Merge {
    pub fn new(base: &Sheet, mine: &Sheet, theirs: &Sheet, key: Option<&str>) -> Self {
        let (to_mine, to_theirs) = (align(base, mine, key, true), align(base, theirs, key, false));
        let (row_in_base, column_in_base) = (inverted(&to_mine.rows), inverted(&to_mine.columns));
        let mut merge = Self { header: theirs.header_index(), body: theirs.body(), ..Self::default() };
        let key_in = |sheet: &Sheet| sheet.header().cells().position(|header| Some(header) == key);
        let describe = |sheet: &Sheet, row: usize| match key_in(sheet).map(|column| sheet.cell(row, column)) {
            Some(id) if !id.is_empty() => id.to_owned(),
            _ => format!("Row {}", row + 1),
        };
        let (their_names, my_names) = (theirs.column_names(), mine.column_names());
        let kept_columns: HashSet<usize> = to_theirs.columns.values().copied().collect();
        let column_slot = |column: usize| {
            match column_in_base.get(&column) {
                Some(in_base) => to_theirs.columns.get(in_base).copied(),
                None => (0..theirs.width())
                    .find(|other| !kept_columns.contains(other) && their_names[*other] == my_names[column]),
            }
            .map_or(Slot::Mine(column), Slot::Theirs)
        };
        let columns: Vec<Slot> = (0..mine.width()).map(column_slot).collect();
        let row_slot = |row: usize| {
            row_in_base
                .get(&row)
                .and_then(|row| to_theirs.rows.get(row))
                .map_or(Slot::Mine(row), |row| Slot::Theirs(*row))
        };
        let was = |row: Option<usize>, column: usize| {
            row.zip(column_in_base.get(&column)).map_or("", |(row, column)| base.cell(row, *column))
        };
        let i_edited =
            |row: usize, column: usize| mine.cell(row, column) != was(row_in_base.get(&row).copied(), column);

        let mut my_columns = columns.clone();
        for column in (0..mine.width())
            .filter(|column| columns[*column] == Slot::Mine(*column) && column_in_base.contains_key(column))
        {
            if mine.body().any(|row| i_edited(row, column)) {
                let conflict = merge.conflict(
                    "Every record".into(),
                    &my_names[column],
                    "Keep the column, which you edited",
                    "The column was deleted",
                );
                merge.revived_columns.insert(column, conflict);
            } else {
                my_columns.retain(|slot| *slot != Slot::Mine(column));
            }
        }
        // A record that both sides added, as after a save that was cut short, is added once.
        let kept_rows: HashSet<usize> = to_theirs.rows.values().copied().collect();
        let text_of = |row: &Row, columns: &mut dyn Iterator<Item = usize>| {
            columns.map(|column| row.cell(column)).collect::<Vec<_>>().join("\0")
        };
        let in_theirs =
            || columns.iter().map(|slot| if let Slot::Theirs(column) = slot { *column } else { usize::MAX });
        let mut their_new: HashMap<String, usize> = theirs
            .body()
            .filter(|row| !kept_rows.contains(row))
            .map(|row| (text_of(&theirs.rows()[row], &mut in_theirs()), row))
            .collect();
        let mut my_rows = Vec::new();
        for row in std::iter::once(mine.header_index()).chain(mine.body()) {
            let is_header = row == mine.header_index();
            let in_base = if is_header { Some(base.header_index()) } else { row_in_base.get(&row).copied() };
            let slot = if is_header { Slot::Theirs(theirs.header_index()) } else { row_slot(row) };
            if slot == Slot::Mine(row) && in_base.is_some() {
                if !(0..mine.width()).any(|column| i_edited(row, column)) {
                    continue;
                }
                let conflict = merge.conflict(
                    describe(mine, row),
                    "The whole record",
                    "Keep the record, which you edited",
                    "The record was deleted",
                );
                merge.revived_rows.insert(row, conflict);
            } else if let Some(twin) = in_base
                .is_none()
                .then(|| their_new.remove(&text_of(&mine.rows()[row], &mut (0..mine.width()))))
                .flatten()
            {
                my_rows.push(Slot::Theirs(twin));
                merge.successors.insert(row, Slot::Theirs(twin));
                continue;
            }
            my_rows.extend((!is_header).then_some(slot));
            merge.successors.insert(row, slot);
            for (column, target) in columns.iter().enumerate() {
                let (now, before) = (mine.cell(row, column), was(in_base, column));
                let conflict = match (slot, *target) {
                    (Slot::Theirs(their_row), Slot::Theirs(their_column)) => match theirs.cell(their_row, their_column)
                    {
                        other if now == before || now == other => continue,
                        other if other == before => None,
                        other => Some(merge.conflict(
                            if is_header { "Header".into() } else { describe(mine, row) },
                            &my_names[column],
                            now,
                            other,
                        )),
                    },
                    _ => None,
                };
                merge.cells.push(((slot, *target, now.to_owned()), conflict));
            }
        }
        let they_edited = |row: usize, column: usize| {
            let there = to_theirs.rows.get(&row).zip(to_theirs.columns.get(&column));
            there.is_some_and(|(their_row, their_column)| {
                theirs.cell(*their_row, *their_column) != base.cell(row, column)
            })
        };
        for (row, their_row) in base
            .body()
            .filter(|row| !to_mine.rows.contains_key(row))
            .filter_map(|row| Some((row, *to_theirs.rows.get(&row)?)))
        {
            let edited = (0..base.width()).any(|column| they_edited(row, column));
            let conflict = edited.then(|| {
                merge.conflict(describe(base, row), "The whole record", "Delete the record", "The record was edited")
            });
            merge.dropped_rows.push((their_row, conflict));
        }
        for (column, their_column) in (0..base.width())
            .filter(|column| !to_mine.columns.contains_key(column))
            .filter_map(|column| Some((column, *to_theirs.columns.get(&column)?)))
        {
            let added_text =
                theirs.body().any(|row| !kept_rows.contains(&row) && !theirs.cell(row, their_column).is_empty());
            let edited = added_text || base.body().any(|row| they_edited(row, column));
            let conflict = edited.then(|| {
                merge.conflict(
                    "Every record".into(),
                    &their_names[their_column],
                    "Delete the column",
                    "The column was edited",
                )
            });
            merge.dropped_columns.push((their_column, conflict));
        }
        merge.rows =
            interleave(theirs.body(), &my_rows, !mine.body().filter_map(|row| row_in_base.get(&row)).is_sorted());
        merge.columns = interleave(
            0..theirs.width(),
            &my_columns,
            !(0..mine.width()).filter_map(|column| column_in_base.get(&column)).is_sorted(),
        );
        let reformed = (mine.form().charset, mine.form().bom, mine.form().dialect)
            != (base.form().charset, base.form().bom, base.form().dialect);
        merge.form.extend(
            (reformed && mine.form() != theirs.form())
                .then_some(Change::MakePlain { delimiter: mine.form().dialect.delimiter }),
        );
        merge
            .form
            .extend((mine.header_index() == 0 && base.header_index() > 0).then_some(Change::RemoveRowsAboveHeader));
        merge
    }

    fn conflict(&mut self, record: String, field: &str, mine: &str, theirs: &str) -> usize {
        self.conflicts.push(Conflict {
            record,
            field: field.into(),
            mine: mine.into(),
            theirs: theirs.into(),
            keep_mine: true,
        });
        self.conflicts.len() - 1
    }

    fn mine_wins(&self, conflict: Option<&usize>) -> bool {
        conflict.is_none_or(|index| self.conflicts[*index].keep_mine)
    }

    fn kept(&self, slots: &[Slot], dropped: &[Contested<usize>], revived: &HashMap<usize, usize>) -> Vec<Slot> {
        let dropped: HashSet<usize> =
            dropped.iter().filter(|(_, conflict)| self.mine_wins(conflict.as_ref())).map(|(index, _)| *index).collect();
        let stays = |slot: &&Slot| match slot {
            Slot::Theirs(index) => !dropped.contains(index),
            Slot::Mine(index) => self.mine_wins(revived.get(index)),
        };
        slots.iter().filter(stays).copied().collect()
    }

    /// The index that a row of mine has in the merged sheet, unless it is deleted.
    pub fn row_after(&self, mine: usize) -> Option<usize> {
        let (slot, rows) = (self.successors.get(&mine)?, self.kept(&self.rows, &self.dropped_rows, &self.revived_rows));
        Some(self.body.start + rows.iter().position(|other| other == slot)?)
    }

    /// The changes that turn their sheet into the merged one, by the choices made in `conflicts`.
    pub fn changes(&self) -> Vec<Change> {
        let columns = self.kept(&self.columns, &self.dropped_columns, &self.revived_columns);
        let rows = self.kept(&self.rows, &self.dropped_rows, &self.revived_rows);
        // New rows are appended, everything is put in order with the deleted rows last, and those are cut off.
        let mut appended = self.body.end..;
        let mut order: Vec<usize> = rows
            .iter()
            .filter_map(|slot| if let Slot::Theirs(row) = slot { Some(*row) } else { appended.next() })
            .collect();
        let staying: HashSet<usize> = order.iter().copied().collect();
        order.extend(self.body.clone().filter(|row| !staying.contains(row)));
        let row_at: HashMap<Slot, usize> =
            rows.iter().copied().zip(self.body.start..).chain([(Slot::Theirs(self.header), self.header)]).collect();
        let column_at: HashMap<Slot, usize> = columns.iter().copied().zip(0..).collect();
        let cells = self.cells.iter().filter(|(_, conflict)| self.mine_wins(conflict.as_ref()));
        let cells: Vec<_> = cells
            .filter_map(|((row, column, text), _)| Some((*row_at.get(row)?, *column_at.get(column)?, text.clone())))
            .collect();
        let their_width = self.columns.iter().filter(|slot| matches!(slot, Slot::Theirs(_))).count();
        let changes = [
            (!columns.iter().copied().eq((0..their_width).map(Slot::Theirs))).then(|| {
                Change::Columns(
                    columns
                        .iter()
                        .map(|slot| if let Slot::Theirs(column) = slot { Some(*column) } else { None })
                        .collect(),
                )
            }),
            (appended.start > self.body.end).then(|| Change::InsertRows {
                at: self.body.end,
                rows: vec![Vec::new(); appended.start - self.body.end],
            }),
            (!order.is_sorted()).then(|| Change::OrderRows(order.clone())),
            (order.len() > rows.len())
                .then(|| Change::RemoveRows((self.body.start + rows.len()..self.body.start + order.len()).collect())),
            (!cells.is_empty()).then_some(Change::Set(cells)),
        ];
        changes.into_iter().flatten().chain(self.form.iter().cloned()).collect()
    }
}
