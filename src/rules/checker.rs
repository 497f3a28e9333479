//! Holds a sheet's findings and keeps them up to date as rows change.

use super::index::{ANSWERS, ANY_STANCE, ASKS, Disputes, Fact, Index, Spellings};
use super::per_row::PerRow;
use super::record::Record;
use super::tally::{self, Summary};
use super::verdicts::Verdicts;
use super::{Finding, Schema, Surroundings, Tally, across, conflict, family, folder, structure};
use crate::base::text;
use crate::profile::Kin;
use crate::sheet::{Row, RowId, Sheet, markers};
use foldhash::{HashMap, HashSet};
use rayon::prelude::*;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, OnceLock};

const ABSENT: u32 = u32::MAX;
/// Fewer rows than this are not worth handing to another thread.
const BATCH: usize = 512;
/// Up to this many rows, or a fiftieth of the sheet, are quicker checked straight against the index.
const FEW: usize = 4;

pub struct Checker {
    pub schema: Arc<Schema>,
    /// A snapshot builds its own, if it ever needs one.
    index: OnceLock<Index>,
    /// Each row's index in the sheet, by its id.
    positions: Vec<u32>,
    /// By row id, so that moving rows moves no findings.
    by_row: PerRow<Vec<Finding>>,
    summaries: PerRow<Summary>,
    total: Summary,
    /// The rows that name a parent.
    children: HashSet<RowId>,
    pub of_sheet: Vec<Finding>,
    /// Whether a row has ever looked like a conflict marker. Until one does, an edit need not search the sheet.
    may_conflict: bool,
    /// While there is one, it is the only finding shown.
    unfinished_merge: Option<Finding>,
    /// Changes whenever rows may have come, gone, moved or changed family.
    pub outline: u64,
}

fn new_outline() -> u64 {
    static LAST: AtomicU64 = AtomicU64::new(0);
    LAST.fetch_add(1, Ordering::Relaxed)
}

fn stem_of(path: &str) -> String {
    let name = path.trim().rsplit(['/', '\\']).next().unwrap_or(path);
    text::fold(name.rsplit_once('.').map_or(name, |(stem, _)| stem))
}

/// How often each cell of the columns of terms occurs. Cells repeat far more than they differ.
type TermCells<'a> = HashMap<(usize, &'a str), usize>;

/// Reads each row once for both, since fetching its text from memory is much of the work.
fn gather<'a>(schema: &Schema, rows: &'a [Row]) -> (Vec<Fact>, TermCells<'a>) {
    let (mut facts, mut cells) = (Vec::new(), TermCells::default());
    for row in rows {
        across::state_facts(schema, row, &mut facts);
        for &column in &schema.plan.term_columns {
            *cells.entry((column, row.cell(column))).or_default() += 1;
        }
    }
    (facts, cells)
}

fn index_of(schema: &Schema, rows: &[Row]) -> Index {
    let (facts, cells): (Vec<_>, Vec<_>) =
        rows.par_chunks(share_of(rows.len())).map(|rows| gather(schema, rows)).unzip();
    let in_order = || {
        let mut facts: Vec<Fact> = facts.into_iter().flatten().collect();
        facts.par_sort_unstable();
        facts.into_iter().collect()
    };
    let (facts, spellings) = rayon::join(in_order, || spellings_of(schema, cells));
    Index { facts, spellings }
}

/// How many rows a thread takes at a time.
fn share_of(rows: usize) -> usize {
    BATCH.max(rows.div_ceil(rayon::current_num_threads() * 8))
}

/// Sorted.
fn facts_of(schema: &Schema, rows: &[Row]) -> Vec<Fact> {
    let mut facts: Vec<_> = rows.par_chunks(BATCH).flat_map_iter(|rows| gather(schema, rows).0).collect();
    facts.par_sort_unstable();
    facts
}

fn spellings_of(schema: &Schema, cells: Vec<TermCells>) -> Spellings {
    let mut spellings = Spellings::default();
    for ((column, cell), times) in cells.into_iter().flatten() {
        for (term, spelling) in across::terms_in(schema, column, cell, |_| true) {
            spellings.add(term, spelling, times);
        }
    }
    spellings
}

impl Checker {
    pub fn new(sheet: &Sheet, around: Surroundings) -> Self {
        let mut checker = Self {
            schema: Arc::new(Schema::new(sheet, around)),
            index: OnceLock::new(),
            positions: Vec::new(),
            by_row: PerRow::default(),
            summaries: PerRow::default(),
            total: Summary::default(),
            children: HashSet::default(),
            of_sheet: Vec::new(),
            may_conflict: markers::may_open_conflict(sheet.rows()),
            unfinished_merge: None,
            outline: new_outline(),
        };
        checker.place(sheet);
        checker.recheck(sheet, sheet.rows()[sheet.body()].iter().collect());
        checker
    }

    /// A copy that shares all that is large, and so can be made within a frame.
    pub fn snapshot(&self) -> Self {
        Self {
            schema: self.schema.clone(),
            index: OnceLock::new(),
            positions: self.positions.clone(),
            by_row: self.by_row.clone(),
            summaries: self.summaries.clone(),
            children: self.children.clone(),
            of_sheet: self.of_sheet.clone(),
            unfinished_merge: self.unfinished_merge.clone(),
            ..*self
        }
    }

    fn index(&self, sheet: &Sheet) -> &Index {
        if self.index.get().is_none() {
            // Built outside the lock: a thread that waits for its helpers may take up another caller's work.
            let _ = self.index.set(index_of(&self.schema, &sheet.rows()[sheet.body()]));
        }
        self.index.wait()
    }

    /// Takes account of rows that left the body of the sheet and rows that entered it. An edited row does both.
    pub fn update(&mut self, sheet: &Sheet, removed: &[Row], added: &[Row]) {
        let Some(mut index) = self.index.take() else {
            return *self = Self::new(sheet, self.schema.around.clone());
        };
        self.may_conflict |= markers::may_open_conflict(added);
        let is_same_rows = removed.iter().map(|row| row.id).eq(added.iter().map(|row| row.id));
        if !is_same_rows {
            self.place(sheet);
        }
        if !is_same_rows || removed.iter().zip(added).any(|(old, new)| self.changes_family(&index, old, new)) {
            self.outline = new_outline();
        }

        let schema = &*self.schema;
        let (old, new) = (facts_of(schema, removed), facts_of(schema, added));
        let mut topics = HashSet::default();
        for fact in old.iter().filter(|fact| new.binary_search(fact).is_err()) {
            index.facts.remove(fact);
            topics.insert(fact.topic);
        }
        for fact in new.iter().filter(|fact| old.binary_search(fact).is_err()) {
            index.facts.insert(*fact);
            topics.insert(fact.topic);
        }
        let mut usual_before = HashMap::default();
        for (rows, adding) in [(removed, false), (added, true)] {
            for row in rows {
                across::each_term(
                    schema,
                    row,
                    |_| true,
                    |_, term, spelling| {
                        usual_before.entry(term).or_insert_with(|| {
                            (index.spellings.usual(term).map(str::to_owned), index.spellings.of(term).len())
                        });
                        if adding {
                            index.spellings.add(term, spelling, 1)
                        } else {
                            index.spellings.remove(term, spelling)
                        }
                    },
                );
            }
        }
        // Other rows care only when a term with rival spellings gets a new usual one.
        usual_before.retain(|term, (usual, spellings)| {
            (*spellings > 1 || index.spellings.of(*term).len() > 1) && usual.as_deref() != index.spellings.usual(*term)
        });
        let mut affected: HashSet<RowId> = added.iter().map(|row| row.id).collect();
        affected.extend(topics.into_iter().flat_map(|topic| index.about(topic, ANY_STANCE)).map(|fact| fact.row));
        if !usual_before.is_empty() {
            let is_respelt = |row: &&Row| {
                let mut respelt = false;
                across::each_term(schema, row, |_| true, |_, term, _| respelt |= usual_before.contains_key(&term));
                respelt
            };
            let body = sheet.rows()[sheet.body()].par_iter().with_min_len(BATCH);
            affected.extend(body.filter(is_respelt).map(|row| row.id).collect::<Vec<_>>());
        }
        let mut positions: Vec<usize> = affected.into_iter().filter_map(|id| self.position(id)).collect();
        positions.retain(|position| sheet.body().contains(position));
        positions.sort_unstable();
        let rows = positions.into_iter().map(|position| &sheet.rows()[position]).collect();
        for row in removed {
            self.by_row.set(row.id, Vec::new());
            self.summaries.set(row.id, Summary::default());
            self.children.remove(&row.id);
        }
        self.index = index.into();
        self.recheck(sheet, rows);
    }

    /// Whether an edit gives a row another parent, or other children.
    fn changes_family(&self, index: &Index, old: &Row, new: &Row) -> bool {
        let schema = &self.schema;
        let ids = [old, new].map(|row| schema.text(row, schema.id));
        let has_children = |id| index.about(family::family_topic(id), ASKS..=ASKS).next().is_some();
        schema.text(old, schema.parent) != schema.text(new, schema.parent)
            || ids[0] != ids[1] && ids.into_iter().any(has_children)
    }

    /// Checks again the records whose objects have been read, or forgotten, since they were last checked.
    pub fn note_printed(&mut self, sheet: &Sheet, objects: &[std::path::PathBuf]) {
        let names: HashSet<String> = objects.iter().map(|path| stem_of(&path.to_string_lossy())).collect();
        // Finding a record's file is slow, so most records are ruled out by their cells.
        let may_name_one = |row: &Row| {
            let mut cells = self.schema.files.iter().map(|(column, _)| row.cell(*column));
            self.schema.profile().object.is_some()
                || cells.any(|cell| cell.contains('%') || names.contains(&stem_of(cell)))
        };
        let names_one =
            |row: &&Row| may_name_one(row) && self.schema.object_of(row).is_some_and(|path| objects.contains(&path));
        let rows = sheet.rows()[sheet.body()].par_iter().with_min_len(BATCH).filter(names_one).collect();
        self.recheck(sheet, rows);
    }

    fn place(&mut self, sheet: &Sheet) {
        self.by_row.cover(sheet.id_limit());
        self.summaries.cover(sheet.id_limit());
        self.positions.clear();
        self.positions.resize(sheet.id_limit(), ABSENT);
        for (position, row) in sheet.rows().iter().enumerate() {
            self.positions[row.id.0 as usize] = position as u32;
        }
    }

    fn recheck(&mut self, sheet: &Sheet, rows: Vec<&Row>) {
        let index = self.index(sheet);
        let disputes = (rows.len() > FEW.max(sheet.rows().len() / 50)).then(|| Disputes::of(index, sheet.id_limit()));
        let check_batch = |rows: &[&Row]| {
            let mut verdicts = Verdicts::for_rows(rows.len());
            let check = |row: &&Row| {
                let record = self.record(sheet, row, disputes.as_ref());
                let is_child = record.kin == Kin::Child;
                let (found, lacks) = record.check(&mut verdicts);
                (Summary::of(&self.schema, row, &found, lacks), found, is_child)
            };
            rows.iter().map(check).collect::<Vec<_>>()
        };
        let checked: Vec<_> = rows.par_chunks(share_of(rows.len())).map(check_batch).collect();
        for (row, (summary, found, is_child)) in rows.iter().zip(checked.into_iter().flatten()) {
            self.by_row.set(row.id, found);
            self.summaries.set(row.id, summary);
            if is_child {
                self.children.insert(row.id);
            }
        }

        self.total = Summary::total(&Vec::from_iter(self.summaries.pages().map(Summary::total)));
        if self.may_conflict {
            self.unfinished_merge = conflict::check(&self.schema, sheet);
        }
        self.of_sheet = match &self.unfinished_merge {
            Some(finding) => vec![finding.clone()],
            None => structure::check_sheet(&self.schema, sheet, self.index(sheet), self.total, &self.by_row),
        };
    }

    /// The finding about git's conflict markers, if the sheet has any.
    pub fn unfinished_merge(&self) -> Option<&Finding> {
        self.unfinished_merge.as_ref()
    }

    fn record<'a>(&'a self, sheet: &'a Sheet, row: &'a Row, disputes: Option<&'a Disputes>) -> Record<'a> {
        let (schema, index, positions) = (&*self.schema, self.index(sheet), &self.positions);
        Record {
            row,
            kin: schema.kin(row),
            schema,
            sheet,
            index,
            disputes,
            positions,
            found: Vec::new(),
            lacks: Default::default(),
        }
    }

    /// The findings that a row of the sheet would have if it were changed to `draft`.
    pub fn check_draft(&self, sheet: &Sheet, draft: &Row) -> Vec<Finding> {
        if self.unfinished_merge.is_some() {
            return Vec::new();
        }
        self.record(sheet, draft, None).check(&mut Verdicts::for_rows(1)).0
    }

    pub fn of_row(&self, id: RowId) -> &[Finding] {
        if self.unfinished_merge.is_some() {
            return &[];
        }
        self.by_row.get(id).map_or(&[], Vec::as_slice)
    }

    pub fn position(&self, id: RowId) -> Option<usize> {
        self.positions.get(id.0 as usize).filter(|position| **position != ABSENT).map(|position| *position as usize)
    }

    /// The indexes of the records that have this identifier in `column`, which is the identifier's or the parent's.
    /// Nothing in a sheet without a column for parents.
    pub fn naming(&self, sheet: &Sheet, column: Option<usize>, id: &str) -> Vec<usize> {
        let rows =
            self.index(sheet).about(family::family_topic(id), ANY_STANCE).filter_map(|fact| self.position(fact.row));
        let mut rows: Vec<usize> = rows.filter(|index| self.schema.text(&sheet.rows()[*index], column) == id).collect();
        rows.sort_unstable();
        rows.dedup();
        rows
    }

    /// The rows that have this identifier, in any capitals. Nothing in a sheet without a column for parents.
    pub fn holders_of(&self, sheet: &Sheet, id: &str) -> impl Iterator<Item = RowId> {
        self.index(sheet).about(family::family_topic(id), ANSWERS).map(|fact| fact.row)
    }

    /// Every finding with its row's index, those about the whole sheet first.
    pub fn all<'a>(&'a self, sheet: &'a Sheet) -> impl Iterator<Item = (Option<usize>, &'a Finding)> {
        let of_rows = sheet
            .body()
            .flat_map(|index| self.of_row(sheet.rows()[index].id).iter().map(move |finding| (Some(index), finding)));
        self.of_sheet.iter().map(|finding| (None, finding)).chain(of_rows)
    }

    /// The message, with the present row number of the other record that it speaks of.
    pub fn message(&self, finding: &Finding) -> String {
        match finding.other.and_then(|other| self.position(other)) {
            Some(index) => format!("{} See row {}.", finding.message, index + 1),
            None => finding.message.clone(),
        }
    }

    pub fn leaves_incomplete(&self, finding: &Finding) -> bool {
        tally::leaves_incomplete(&self.schema, finding)
    }

    pub fn tally(&self) -> Tally {
        let mut tally = match self.unfinished_merge {
            Some(_) => Tally { records: self.total.tally.records, ..Tally::default() },
            None => self.total.tally,
        };
        self.of_sheet.iter().for_each(|finding| tally.count(finding));
        tally
    }

    /// The rows that name a parent, whether or not it exists.
    pub fn children(&self) -> &HashSet<RowId> {
        &self.children
    }

    pub fn unused_files(&self, sheet: &Sheet) -> Vec<std::path::PathBuf> {
        folder::unused(&self.schema, self.index(sheet))
    }
}
