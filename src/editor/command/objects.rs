//! Commands about objects, and what is read from them.

use super::{Changing, Command};
use crate::media::Region;
use crate::offers::Taken;
use crate::problems::misprints::Respelling;
use crate::sheet::RowId;
use std::path::PathBuf;

/// A cell, named so that it can be found again after the sheet has changed.
#[derive(Clone, Debug)]
pub struct CellAddress {
    pub id: RowId,
    pub column: String,
}

/// A record's place for a file that it lacks.
#[derive(Clone, Debug)]
pub struct Vacancy {
    pub id: RowId,
    /// The name that finds no file. None if the record names no file at all.
    pub named: Option<String>,
}

/// A page of a file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Page {
    pub path: PathBuf,
    pub number: usize,
}

/// Works with the files that records describe.
#[derive(Clone, Debug)]
pub enum ObjectCommand {
    /// Copies files and folders in, and gives each file a record.
    Add(Vec<PathBuf>),
    AddRecordsFor(Vec<PathBuf>),
    /// Copies a file in for a record that lacks it.
    Attach {
        to: Vacancy,
        source: PathBuf,
    },
    UseFolder(PathBuf),
    Derive {
        again: bool,
    },
    /// Puts the text within a region in the current field.
    Lift {
        page: Page,
        region: Region,
    },
    /// Reads a page before any other, so that its text can be pointed at.
    Read(Page),
    /// Asks which of a page's paragraphs to lift.
    ListText(Page),
    PutLifted {
        cell: CellAddress,
        paragraphs: Vec<String>,
    },
}

/// Answers what is offered or unconfirmed. A row that is not named is the current one.
#[derive(Clone, Debug)]
pub enum OfferCommand {
    /// With no text, whatever the cell shows.
    Take {
        column: usize,
        text: Option<String>,
    },
    Keep {
        column: usize,
    },
    /// Each of `kept` is a row and a column.
    TakeAll {
        taken: Vec<Taken>,
        kept: Vec<(usize, usize)>,
    },
}

/// Changes which text reader is installed.
#[derive(Clone, Debug)]
pub enum ReaderCommand {
    Get(Box<crate::media::reader::Source>),
    Install(PathBuf),
    Remove,
}

/// In every row shown that has the value.
impl From<Respelling> for Command {
    fn from(Respelling { column, typed, printed }: Respelling) -> Self {
        Changing::RenameTerms { column, renames: vec![(typed, printed)] }.into()
    }
}
