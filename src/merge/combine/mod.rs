//! Joins other people's sheets to one: columns by their headers, records by what tells them apart.

mod combined;
mod matching;
mod terms;

pub use combined::Combined;
pub use terms::{Brought, Clash, Contribution, Dispute, Key, Method, Over, Source};

use super::identity::{Identity, Marks};
use crate::base::failure::{Result, fail};
use crate::base::text::{self, quoted};
use crate::profile::Profile;
use crate::sheet::{Change, ReturningRow, Sheet};
use foldhash::{HashMap, HashSet};
use matching::Match;
use std::sync::Arc;

/// A combination that is being shown.
#[derive(Clone)]
pub struct Combining {
    pub sources: Arc<[Source]>,
    pub combination: Combination,
    /// How many files would be copied in.
    pub objects: usize,
}

#[derive(Clone, Debug)]
pub struct Combination {
    pub method: Method,
    /// One for each source.
    pub contributions: Vec<Contribution>,
    /// As they start, the answers replace none of my text and lose none of their records.
    pub disputes: Vec<Dispute>,
    pub mine: Sheet,
    /// The combined sheet, by those answers.
    sheet: Sheet,
    /// The rows of it that are new.
    pub added: Vec<usize>,
    /// The new cells that look like the names of files.
    files: Vec<Brought>,
    changes: Vec<Change>,
    marks: Marks,
}

/// One source on its way in.
struct Joining<'a> {
    number: usize,
    source: &'a Source,
    /// Where each of its columns goes.
    places: Vec<Option<usize>>,
    contribution: Contribution,
}

impl Combination {
    pub fn new(
        mine: &Sheet,
        sources: &[Source],
        method: Method,
        profile: &Profile,
        identity: &Identity,
    ) -> Result<Self> {
        let mut combination = Self {
            method,
            contributions: Vec::new(),
            disputes: Vec::new(),
            mine: mine.clone(),
            sheet: mine.clone(),
            added: Vec::new(),
            files: Vec::new(),
            changes: Vec::new(),
            marks: identity.marks(mine),
        };
        for (number, source) in sources.iter().enumerate() {
            if crate::sheet::markers::unfinished(&source.sheet).is_some() {
                fail!("{} holds git's conflict markers. Finish that merge first.", source.name);
            }
            let mut joining = combination.place_columns(number, source, profile)?;
            combination.marks = identity.marks(&combination.sheet);
            let matches = match &combination.method.key {
                Some(key) => matching::by_key(&combination.sheet, source, key)?,
                None => matching::by_identity(&combination.sheet, &source.sheet, &joining.places, identity),
            };
            combination.join(&mut joining, &matches);
            combination.contributions.push(joining.contribution);
        }
        Ok(combination)
    }

    fn make(&mut self, change: Change) {
        self.sheet.change(&change);
        self.changes.push(change);
    }

    /// Adds the columns that only the source has.
    fn place_columns<'a>(&mut self, number: usize, source: &'a Source, profile: &Profile) -> Result<Joining<'a>> {
        let (theirs, names) = (&source.sheet, source.sheet.column_names());
        let mut places = matching::columns(&self.sheet, theirs, profile);
        if self.method.key.is_none() && places.iter().all(Option::is_none) && self.sheet.records().next().is_some() {
            let shown: Vec<String> = names.iter().take(4).map(|name| quoted(name)).collect();
            fail!("{} has none of this sheet's columns. Its first row holds {}.", source.name, shown.join(", "));
        }

        let (width, mut contribution) = (self.sheet.width(), Contribution::default());
        for (column, place) in places.iter_mut().enumerate() {
            let header = theirs.header().cell(column);
            let is_key = self.method.key.as_ref().is_some_and(|key| key.theirs == names[column]);
            match *place {
                _ if is_key || self.method.left_out.contains(&names[column]) => *place = None,
                Some(mine) if self.sheet.header().cell(mine) != header => {
                    contribution.aliases.push((header.to_owned(), self.sheet.header().cell(mine).to_owned()))
                }
                None if !header.is_empty() || !theirs.is_vacant(column) => {
                    *place = Some(width + contribution.new_columns.len());
                    contribution.new_columns.push(header.to_owned());
                }
                _ => {}
            }
        }

        if !contribution.new_columns.is_empty() {
            let (header, new) = (self.sheet.header_index(), &contribution.new_columns);
            self.make(Change::Columns((0..width).map(Some).chain(new.iter().map(|_| None)).collect()));
            self.make(Change::Set(
                new.iter().zip(width..).map(|(name, column)| (header, column, name.clone())).collect(),
            ));
        }
        Ok(Joining { number, source, places, contribution })
    }

    fn join(&mut self, joining: &mut Joining, matches: &[Match]) {
        let theirs = &joining.source.sheet;
        let end = self
            .sheet
            .body()
            .rfind(|row| !self.sheet.rows()[*row].is_blank())
            .map_or(self.sheet.body().start, |last| last + 1);
        let new_ids = self.new_identifiers(joining, matches);
        let parent = self.sheet.header().cells().position(|header| text::squash(header) == "parentid");
        let cells_of = |their_row: usize| {
            let mut cells = super::columns::arranged(&theirs.rows()[their_row], &joining.places, self.sheet.width());
            // A child follows its parent to its new identifier.
            if let Some((parent, id)) = parent.and_then(|parent| Some((parent, new_ids.get(cells[parent].trim())?))) {
                cells[parent].clone_from(id);
            }
            cells
        };
        let incoming: Vec<Vec<String>> = matches.iter().map(|found| cells_of(found.their_row())).collect();

        let (mut fills, mut rows) = (Vec::new(), Vec::new());
        for (found, mut cells) in matches.iter().zip(incoming) {
            let row = end + rows.len();
            match *found {
                Match::Same { mine, .. } => {
                    self.fill(joining, mine, cells, &mut fills);
                    continue;
                }
                Match::Unmatched { .. } => {
                    joining.contribution.unmatched += 1;
                    continue;
                }
                Match::Clash { mine, theirs } => {
                    self.ask_about_identifier(joining, [mine, theirs, row], &mut cells, &new_ids)
                }
                Match::New { .. } => {}
            }
            cells.iter().enumerate().for_each(|(column, cell)| self.note_file(joining, row, column, cell));
            self.added.push(row);
            rows.push(cells);
        }

        (joining.contribution.added, joining.contribution.filled) = (rows.len(), fills.len());
        self.make(Change::Set(fills));
        self.make(Change::ReturnRows(
            (end..).zip(rows).map(|(at, cells)| ReturningRow { at, id: None, cells }).collect(),
        ));
    }

    /// For each identifier that the source uses for another thing, one that nobody has.
    fn new_identifiers(&self, joining: &Joining, matches: &[Match]) -> HashMap<String, String> {
        let (mut new_ids, theirs) = (HashMap::default(), &joining.source.sheet);
        let Some(column) = self.marks.id else { return new_ids };
        let their_column = joining.places.iter().position(|place| *place == Some(column)).unwrap_or(0);
        let mine = self.sheet.records().map(|(_, row)| row.cell(column));
        let mut used: HashSet<String> = mine
            .chain(theirs.records().map(|(_, row)| row.cell(their_column)))
            .map(|id| id.trim().to_lowercase())
            .collect();
        for found in matches {
            if let Match::Clash { mine, .. } = found {
                let id = self.sheet.cell(*mine, column).trim();
                let free = (2..).map(|number| format!("{id}_{number}")).find(|new| used.insert(new.to_lowercase()));
                new_ids.extend(free.map(|free| (id.to_owned(), free)));
            }
        }
        new_ids
    }

    /// Their text goes into my blanks, and is disputed where I have other text.
    fn fill(&mut self, joining: &mut Joining, row: usize, cells: Vec<String>, fills: &mut Vec<(usize, usize, String)>) {
        joining.contribution.joined += 1;
        for (column, theirs) in cells.into_iter().enumerate().filter(|(_, cell)| !cell.trim().is_empty()) {
            let mine = self.sheet.cell(row, column).to_owned();
            if mine.trim().is_empty() {
                self.note_file(joining, row, column, &theirs);
                fills.push((row, column, theirs));
            } else if mine.trim() != theirs.trim() {
                let field = self.sheet.header().cell(column).to_owned();
                self.ask(joining, row, [field, mine, theirs], Over::Cell { column, takes_theirs: false });
            }
        }
    }

    fn ask_about_identifier(
        &mut self,
        joining: &Joining,
        [mine, theirs, their_row]: [usize; 3],
        cells: &mut [String],
        new_ids: &HashMap<String, String>,
    ) {
        let Some(column) = self.marks.id else { return };
        let new_id = new_ids[self.sheet.cell(mine, column).trim()].clone();
        cells[column].clone_from(&new_id);

        let summary = |cell: &dyn Fn(usize) -> String| {
            let telling = [self.marks.title, self.marks.file].into_iter().flatten().map(cell);
            telling.filter(|text| !text.is_empty()).collect::<Vec<_>>().join(", ")
        };
        let texts = [
            self.sheet.header().cell(column).to_owned(),
            summary(&|column| self.sheet.cell(mine, column).to_owned()),
            format!("{} (its row {})", summary(&|column| cells[column].clone()), theirs + 1),
        ];
        self.ask(joining, mine, texts, Over::Identifier { their_row, new_id, answer: Clash::KeepBoth });
    }

    fn ask(&mut self, joining: &Joining, row: usize, [field, mine, theirs]: [String; 3], over: Over) {
        let (record, source) = (self.marks.describe(&self.sheet, row), joining.source.name.clone());
        self.disputes.push(Dispute { record, field, source, mine, theirs, over, row, source_number: joining.number });
    }

    fn note_file(&mut self, joining: &Joining, row: usize, column: usize, cell: &str) {
        if Some(column) != self.marks.id && names_file(cell) {
            self.files.push(Brought { row, column, source: joining.number });
        }
    }

    pub fn describe(&self, row: usize) -> String {
        self.marks.describe(&self.sheet, row)
    }
}

fn names_file(cell: &str) -> bool {
    crate::collection::media_type::is_object(cell.trim()) && !crate::collection::is_remote(cell.trim())
}

/// Whether the first line of a pasted block is the names of this sheet's columns.
pub fn begins_with_headers(mine: &Sheet, block: &[Vec<String>], profile: &Profile) -> bool {
    let [first, _, ..] = block else { return false };
    let places = matching::columns(mine, &Sheet::from_rows([first]), profile);
    // A single letter or digit is as likely to be a value.
    let known = places.iter().zip(first).filter(|(place, name)| place.is_some() && name.trim().len() > 1).count();
    known >= 2 && known * 2 >= first.len()
}
