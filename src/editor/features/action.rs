//! Everything that can be asked for by name, from a menu, a key or the palette.

/// What must be there for an action to make sense.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Needs {
    Nothing,
    Sheet,
    Record,
}

macro_rules! actions {
    ($($action:ident $needs:ident $label:literal,)*) => {
        /// A command that has a name and takes no arguments.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Action { $($action),* }

        impl Action {
            pub const ALL: &[Self] = &[$(Self::$action),*];

            pub fn label(self) -> &'static str {
                match self { $(Self::$action => $label),* }
            }

            pub fn needs(self) -> Needs {
                match self { $(Self::$action => Needs::$needs),* }
            }
        }
    };
}

actions! {
    NewCollection Nothing "New collection…",
    NewSheet Nothing "New sheet…",
    Open Nothing "Open a sheet…",
    OpenFolder Nothing "Open a collection folder…",
    OpenByPath Nothing "Open by typing a path…",
    OpenSample Nothing "Open the sample",
    Save Sheet "Save",
    SaveAs Sheet "Save as…",
    Versions Sheet "Earlier versions…",
    SeeChanges Sheet "See changes…",
    Combine Sheet "Combine with other sheets…",
    FileForm Sheet "Encoding and separator…",
    Export Sheet "Export…",
    Report Sheet "Save a report…",
    Close Sheet "Close",
    Quit Nothing "Quit",

    Undo Sheet "Undo",
    Redo Sheet "Redo",
    Cut Record "Cut",
    Copy Record "Copy",
    Paste Sheet "Paste",
    Clear Record "Clear",
    FillDown Record "Fill down",
    SelectAll Record "Select all",
    Pick Record "Pick from the list",
    TakeOffer Record "Take the offer and move on",
    InsertLink Record "Insert a link…",
    Find Sheet "Search",
    Replace Record "Find and replace…",
    GoToRow Record "Go to row…",
    GoToField Record "Go to field…",

    AddRecord Sheet "Add a record",
    InsertAbove Record "Insert rows above",
    Duplicate Record "Duplicate rows",
    DeleteRows Record "Delete rows",
    MoveUp Record "Move rows up",
    MoveDown Record "Move rows down",
    Group Record "Group into a compound object…",
    Fold Record "Fold or unfold children",
    PreviousRecord Record "Previous record",
    NextRecord Record "Next record",
    NextIncomplete Record "Next incomplete record",

    AddColumn Sheet "Add a column…",
    RenameColumn Sheet "Rename column…",
    DeleteColumns Sheet "Delete columns",
    MoveLeft Sheet "Move column left",
    MoveRight Sheet "Move column right",
    HideColumns Sheet "Hide columns",
    ShowColumns Sheet "Show hidden columns",
    Freeze Sheet "Freeze up to this column",
    Unfreeze Sheet "Unfreeze columns",
    FitColumns Sheet "Fit columns to their text",
    SortUp Record "Sort ascending",
    SortDown Record "Sort descending",
    ThenUp Record "Then sort ascending",
    ThenDown Record "Then sort descending",
    Unsort Record "Show in file order",
    KeepOrder Record "Put the file in this order",
    Facet Sheet "Browse by this column",
    ClearFilters Sheet "Clear search and filters",
    Transform Record "Transform columns…",
    Tidy Record "Merge similar values…",
    RenameTerm Record "Rename a term everywhere…",
    AddOrRemoveTerm Record "Add or remove a term…",

    NextProblem Record "Next problem",
    PreviousProblem Record "Previous problem",
    Fix Record "Take the first suggestion",
    FixAlike Record "Take it for all like this",
    FixSafe Sheet "Fix everything safe…",
    Problems Sheet "Show problems",
    AddObjects Sheet "Add objects…",
    AddFolder Sheet "Add a folder of objects…",
    AddUnused Sheet "Add records for unused files…",
    ReviewOffers Record "Review offers for new records…",
    Proofread Record "Proofread against the objects…",
    Reader Nothing "Text reader…",
    RenameFile Record "Rename this record's file…",
    Derive Sheet "Make small images and thumbnails…",
    CopyForSite Sheet "Use JPEG copies of pictures that browsers cannot show",
    ChooseObjects Sheet "Choose the folder of objects…",
    ChooseProfile Sheet "Switch profile…",
    EditProfile Sheet "Edit the profile",
    NewProfile Sheet "Start a profile from nothing",
    ImportProfile Nothing "Import a written profile or DCTAP…",
    InferProfile Record "Draft a profile from this sheet",
    PublishProfile Sheet "Publish the profile…",
    AddMissingColumns Sheet "Add the profile's missing columns",
    Vocabularies Nothing "Vocabularies and spelling…",

    Grid Sheet "Grid",
    Form Sheet "Record form",
    Gallery Sheet "Contact sheet",
    Overview Sheet "Completeness",
    ToggleBrowse Sheet "Browse panel",
    TogglePreview Sheet "Object panel",
    ToggleDetails Sheet "Field panel",
    NextPanel Sheet "Move the keyboard to the next panel",
    Thumbnails Sheet "Thumbnails in the grid",
    Wrap Sheet "Wrap long cells",
    ReadObjects Sheet "Suggest from the object's text",
    Larger Nothing "Larger text",
    Smaller Nothing "Smaller text",
    NormalSize Nothing "Normal text size",
    ThemeSystem Nothing "Theme: as the system",
    ThemeLight Nothing "Theme: light",
    ThemeDark Nothing "Theme: dark",

    FullView Record "Object in the whole window",
    ZoomIn Record "Zoom in on the object",
    ZoomOut Record "Zoom out",
    Fit Record "Fit the object",
    FitWidth Record "Fit the object to the width",
    Rotate Record "Rotate the object",
    PreviousPage Record "Previous page",
    NextPage Record "Next page",
    NextFile Record "Next file of this record",
    SearchObject Record "Search in the PDF",
    Lift Record "Lift text with a box",
    LiftPage Record "Lift text from a list…",
    Play Record "Play or pause",
    SkipBack Record "Skip back five seconds",
    OpenExternally Record "Open in another program",

    Palette Nothing "Command palette…",
    Shortcuts Nothing "Keys",
    Log Nothing "Open the log",
    About Nothing "About Placard",
}

use Action::*;

impl Action {
    /// Whether what is being typed carries on through this action.
    pub fn keeps_draft(self) -> bool {
        let adds_to_it = [Pick, InsertLink, Fix, Lift];
        let only_looks = [Play, SkipBack, ZoomIn, ZoomOut, Fit, FitWidth, Rotate, PreviousPage, NextPage, NextFile];
        let is_about_the_window = [Palette, Shortcuts, Log, Larger, Smaller];
        adds_to_it.contains(&self) || only_looks.contains(&self) || is_about_the_window.contains(&self)
    }

    /// Whether it acts on the current column, which only the grid and the form show.
    pub fn needs_cells_shown(self) -> bool {
        [Cut, Copy, Paste, Clear, FillDown, Pick, TakeOffer, InsertLink, Fix, FixAlike, DeleteColumns].contains(&self)
    }

    /// Whether it changes the sheet with no question asked, and so needs the user to be looking at it.
    pub fn changes_the_sheet_at_once(self) -> bool {
        let cells = [Undo, Redo, Cut, Paste, Clear, FillDown, Pick, TakeOffer, Fix, FixAlike];
        let rows = [AddRecord, InsertAbove, Duplicate, DeleteRows, MoveUp, MoveDown, KeepOrder];
        let columns = [DeleteColumns, MoveLeft, MoveRight, AddMissingColumns];
        cells.contains(&self) || rows.contains(&self) || columns.contains(&self)
    }
}
