//! Commands that move about the open sheet, type in it and change it.

use super::Command;
use crate::base::text::count;
use crate::document::{Edit, Place, Salvage};
use crate::edits::blocks::Search;
use crate::problems::{Kind, Mending};
use crate::rules::Finding;
use crate::sheet::RowId;
use crate::view::Facet;

/// A place in the grid: a line of the view, and a position among the columns shown.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Spot {
    pub line: usize,
    pub slot: usize,
}

impl Spot {
    pub fn within(self, last: Self) -> Self {
        Self { line: self.line.min(last.line), slot: self.slot.min(last.slot) }
    }
}

/// Moves the cursor or the selection. Whatever is being typed is committed first.
#[derive(Clone, Copy, Debug)]
pub enum Selecting {
    Cell(Spot),
    /// Moves the corner opposite the cursor.
    ExtendTo(Spot),
    Range(Spot, Spot),
    Rows {
        from: usize,
        to: usize,
    },
    WholeRows,
    WholeColumns,
    /// Adds a line in the columns already selected, or takes it out.
    ToggleLine(usize),
    ToggleRow(usize),
    ToggleCell(Spot),
    Move(Motion),
    Extend(Motion),
    /// Lifts whatever filter, fold or hidden column is in the way.
    Place(Place),
    /// The first cell of the current record that the search finds.
    Match,
}

/// A step from where the cursor is. A negative number is up, or to the left.
#[derive(Clone, Copy, Debug)]
pub enum Motion {
    Lines(isize),
    /// Like `Lines`, but going down after a run of `Cells` returns to the column where the run began.
    Entry(isize),
    Slots(isize),
    /// Like `Slots`, but carries on into the next line or the one before.
    Cells(isize),
    /// To the edge of a run of filled cells, or to the next one.
    EdgeOfColumn(isize),
    EdgeOfRow(isize),
    /// By whole fields, of which each may have several columns.
    Fields(isize),
    StartOfRow,
    EndOfRow,
    First,
    Last,
}

/// Which part of a field is being typed. The grid always takes a whole cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Part {
    Whole,
    /// One of a field's values; one past the last is a new one.
    Value(usize),
    LinkText,
    LinkAddress,
}

/// Works on the draft: the text being typed into the current cell.
#[derive(Clone, Debug)]
pub enum Typing {
    /// Begins with nothing, to replace the cell.
    Replace,
    Begin(Part),
    BeginInBar {
        caret: usize,
    },
    /// What the text box holds now.
    Text(Typed),
    /// Whether the arrow keys leave the cell, rather than move within it.
    LeaveByArrows(bool),
    /// Takes the completion that is picked, commits, and moves on.
    Finish(Finish),
    Cancel,
    /// Puts the text in every cell that was selected when typing began.
    FillRange,
    PickCompletion(isize),
    TakeCompletion(usize),
    CloseCompletions,
    InsertLink {
        link: LinkParts,
        /// Which of the links at hand it takes the place of.
        replacing: Option<usize>,
    },
}

/// A link as the user reads it, with no markup.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct LinkParts {
    pub address: String,
    pub text: String,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Typed {
    /// Which draft the box was showing. Text meant for one that has ended goes nowhere else.
    pub draft: u64,
    pub text: String,
    /// In bytes.
    pub caret: usize,
    /// An input method has not finished a letter.
    pub composing: bool,
}

/// The keys that end a draft.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Finish {
    Enter { backwards: bool },
    Tab { backwards: bool },
}

/// Where a replacement looks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scope {
    Selection,
    Column,
    Everything,
}

/// Changes cells, as one step that can be undone. A row that is not named is the current one.
#[derive(Clone, Debug)]
pub enum Changing {
    Paste(String),
    /// Replaces a cell with a suggestion, which already includes anything being typed there.
    Put {
        column: usize,
        text: String,
    },
    /// Adds to a field that holds several values or prose, and replaces any other.
    AddValue {
        column: usize,
        text: String,
    },
    /// Sets both coordinates, to so many decimal places.
    Locate {
        point: crate::vocab::gazetteer::Point,
        decimals: usize,
    },
    RemoveValue {
        slot: usize,
        position: usize,
        value: String,
    },
    /// Takes a finding's first suggestion in every row shown that has the same.
    FixAlike(Box<Finding>),
    /// An edit that a prompt has worked out and shown.
    Reviewed {
        edit: Edit,
        notice: String,
    },
    Replace {
        search: Search,
        scope: Scope,
    },
    /// In the rows shown. Each pair is an old term and its new spelling.
    RenameTerms {
        column: usize,
        renames: Vec<(String, String)>,
    },
    /// In the rows that the term's facet counts.
    RenameFacet {
        column: usize,
        old: String,
        new: String,
    },
    /// In the rows selected.
    AddTerm {
        column: usize,
        term: String,
    },
    RemoveTerm {
        column: usize,
        term: String,
    },
    Group {
        id: String,
        title: String,
    },
    AddColumn(String),
    RenameColumn {
        column: usize,
        name: String,
    },
    MoveColumn {
        from: usize,
        to: usize,
    },
    MakePlain,
    RemoveTitle,
    /// Brings in what reading the file left out.
    Salvage(Salvage),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    Grid,
    Form,
    Gallery,
    Overview,
}

/// Changes what is shown of the sheet, and never the sheet.
#[derive(Clone, Debug)]
pub enum Viewing {
    Show(Mode),
    Search(String),
    SearchIn(Option<usize>),
    ToggleFacet(Facet),
    BrowseBy(usize),
    StopBrowsingBy(usize),
    /// Opens the grid at a column, with only the records that a facet lets through.
    Only {
        facet: Option<Facet>,
        column: usize,
    },
    ToggleFold {
        line: usize,
    },
    ColumnWidth {
        column: usize,
        width: f32,
    },
    ShowProblems(bool),
    ScrollTo(Spot),
    DismissNews,
}

/// The buttons in the list of problems. The list is of the whole sheet, so a filter does not narrow them.
#[derive(Clone, Debug)]
pub enum ProblemCommand {
    /// Takes the problem's suggestions as one step, showing them first if they need judgement.
    Mend(Kind),
    /// Takes one finding's suggestion, if its record still has that finding.
    MendOne { id: RowId, finding: Box<Finding> },
    /// Goes to a cell or a column, and shows its advice in place of the list.
    Visit(Place),
    /// Shows the whole message of a finding that has no place in the sheet.
    Explain(Box<Finding>),
}

impl From<Mending> for Command {
    fn from(Mending { edit, cells, .. }: Mending) -> Self {
        Changing::Reviewed { edit, notice: format!("Fixed {}.", count(cells.len(), "cell")) }.into()
    }
}
