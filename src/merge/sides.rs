//! Two sheets side by side, seen through the columns that both have.

use super::identity::{Identity, text};
use crate::sheet::Sheet;
use std::hash::{BuildHasher, Hash, Hasher};

/// A shorter identifier turns up inside other values by chance, so it must be all of a file's name to count.
const DISTINCT_ID: usize = 3;

/// What a column does for a record's identity.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    Id,
    File,
    Title,
    Other,
}

/// One of the two sheets. A `shared` index counts only the columns that both have.
pub(super) struct Side<'a> {
    pub sheet: &'a Sheet,
    columns: Vec<usize>,
    id: Option<usize>,
    title: Option<usize>,
}

impl<'a> Side<'a> {
    pub fn id(&self, row: usize) -> &'a str {
        text(self.sheet, row, self.id)
    }

    pub fn title(&self, row: usize) -> &'a str {
        text(self.sheet, row, self.title)
    }

    pub fn value(&self, row: usize, shared: usize) -> &'a str {
        self.sheet.cell(row, self.columns[shared]).trim()
    }

    fn values(&self, row: usize) -> impl Iterator<Item = &'a str> {
        (0..self.columns.len()).map(move |shared| self.value(row, shared))
    }

    /// Whether a value is made from the row's identifier, as `coll002.jpg` is, and so changes along with it.
    pub fn repeats_id(&self, row: usize, value: &str) -> bool {
        let id = self.id(row);
        !id.is_empty() && if id.len() < DISTINCT_ID { stem(value) == id } else { value.contains(id) }
    }

    /// Equal for rows with the same text. None for a row whose text is all in columns that the other sheet lacks.
    pub fn whole(&self, row: usize) -> Option<u64> {
        let is_seen = self.sheet.rows()[row].is_blank() || self.values(row).any(|value| !value.is_empty());
        is_seen.then(|| digest(self.values(row)))
    }

    /// Equal for rows that differ only in their identifier and what is made from it.
    pub fn apart_from_id(&self, row: usize) -> u64 {
        let id = self.id(row);
        digest(self.values(row).map(|value| if value == id || self.repeats_id(row, value) { "" } else { value }))
    }
}

fn digest<'a>(values: impl Iterator<Item = &'a str>) -> u64 {
    let mut hasher = foldhash::quality::FixedState::with_seed(0).build_hasher();
    values.for_each(|value| value.hash(&mut hasher));
    hasher.finish()
}

/// A file's name without its folder or extension.
pub(super) fn stem(path: &str) -> &str {
    let name = path.rsplit(['/', '\\']).next().unwrap_or(path);
    name.rsplit_once('.').map_or(name, |(stem, _)| stem)
}

/// Two sheets whose records are to be paired.
pub(super) struct Sides<'a> {
    pub old: Side<'a>,
    pub new: Side<'a>,
    /// For each column that both have.
    pub roles: Vec<Role>,
}

impl<'a> Sides<'a> {
    /// `columns` gives the counterpart in `new` of each column of `old`.
    pub fn new(old: &'a Sheet, new: &'a Sheet, columns: &[Option<usize>], identity: &Identity) -> Self {
        let (old_columns, new_columns): (Vec<usize>, Vec<usize>) =
            columns.iter().enumerate().filter_map(|(old, new)| Some((old, (*new)?))).unzip();
        let (old_marks, new_marks) = (identity.marks(old), identity.marks(new));
        let shared = |in_old: Option<usize>, in_new: Option<usize>| {
            let among = |columns: &[usize], wanted| columns.iter().position(|column| Some(*column) == wanted);
            among(&old_columns, in_old).or_else(|| among(&new_columns, in_new))
        };

        let id = shared(old_marks.id, new_marks.id);
        let (file, title) = (shared(old_marks.file, new_marks.file), shared(old_marks.title, new_marks.title));
        let mut roles = vec![Role::Other; old_columns.len()];
        for (column, role) in [(title, Role::Title), (file, Role::File), (id, Role::Id)] {
            if let Some(column) = column {
                roles[column] = role;
            }
        }

        let side = |sheet, columns: Vec<usize>| Side {
            sheet,
            id: id.map(|id| columns[id]),
            title: title.map(|title| columns[title]),
            columns,
        };
        Self { old: side(old, old_columns), new: side(new, new_columns), roles }
    }
}
