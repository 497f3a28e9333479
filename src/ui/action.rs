//! Everything that can be asked for by name: one table for the menus, the keys, the palette and the page of shortcuts.

use egui::{Key, KeyboardShortcut, Modifiers};

const NONE: Modifiers = Modifiers::NONE;
const SHIFT: Modifiers = Modifiers::SHIFT;
const ALT: Modifiers = Modifiers::ALT;
const CTRL: Modifiers = Modifiers::COMMAND;
const CTRL_SHIFT: Modifiers = CTRL.plus(SHIFT);
const ALT_SHIFT: Modifiers = ALT.plus(SHIFT);

/// What must be there for an action to make sense.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Needs {
    Nothing,
    Sheet,
    Record,
}

macro_rules! actions {
    ($($action:ident $needs:ident $label:literal $($modifiers:ident + $key:ident)?,)*) => {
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

            pub fn shortcut(self) -> Option<KeyboardShortcut> {
                match self { $(Self::$action => [$(KeyboardShortcut::new($modifiers, Key::$key))?].first().copied()),* }
            }
        }
    };
}

actions! {
    NewCollection Nothing "New collection…" CTRL + N,
    NewSheet Nothing "New sheet…",
    Open Nothing "Open a sheet…" CTRL + O,
    OpenFolder Nothing "Open a collection folder…" CTRL_SHIFT + O,
    OpenByPath Nothing "Open by typing a path…",
    OpenSample Nothing "Open the sample",
    Save Sheet "Save" CTRL + S,
    SaveAs Sheet "Save as…" CTRL_SHIFT + S,
    Versions Sheet "Earlier versions…",
    FileForm Sheet "Encoding and separator…",
    Export Sheet "Export…" CTRL_SHIFT + E,
    Report Sheet "Save a report…",
    Close Sheet "Close" CTRL + W,
    Quit Nothing "Quit" CTRL + Q,

    Undo Sheet "Undo" CTRL + Z,
    Redo Sheet "Redo" CTRL_SHIFT + Z,
    Cut Record "Cut",
    Copy Record "Copy",
    Paste Sheet "Paste",
    Clear Record "Clear",
    FillDown Record "Fill down" CTRL + D,
    SelectAll Record "Select all",
    Pick Record "Pick from the list" ALT + ArrowDown,
    InsertLink Record "Insert a link…" CTRL + K,
    Find Sheet "Search" CTRL + F,
    Replace Record "Find and replace…" CTRL + H,
    GoToRow Record "Go to row…" CTRL + G,
    GoToField Record "Go to field…" CTRL + J,

    AddRecord Sheet "Add a record" CTRL + Enter,
    InsertAbove Record "Insert rows above" CTRL_SHIFT + Enter,
    Duplicate Record "Duplicate rows" CTRL_SHIFT + D,
    DeleteRows Record "Delete rows" CTRL + Delete,
    MoveUp Record "Move rows up" ALT_SHIFT + ArrowUp,
    MoveDown Record "Move rows down" ALT_SHIFT + ArrowDown,
    Group Record "Group into a compound object…",
    Fold Record "Fold or unfold children" CTRL + Backslash,
    PreviousRecord Record "Previous record" CTRL + PageUp,
    NextRecord Record "Next record" CTRL + PageDown,
    NextIncomplete Record "Next incomplete record" CTRL + I,

    AddColumn Sheet "Add a column…",
    RenameColumn Sheet "Rename column…",
    DeleteColumns Sheet "Delete columns",
    MoveLeft Sheet "Move column left" ALT_SHIFT + ArrowLeft,
    MoveRight Sheet "Move column right" ALT_SHIFT + ArrowRight,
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
    Tidy Record "Merge similar values…",
    RenameTerm Record "Rename a term everywhere…",
    AddOrRemoveTerm Record "Add or remove a term…",

    NextProblem Record "Next problem" NONE + F8,
    PreviousProblem Record "Previous problem" SHIFT + F8,
    Fix Record "Take the first suggestion" CTRL + Period,
    FixAlike Record "Take it for all like this" CTRL + Comma,
    FixSafe Sheet "Fix everything safe…" CTRL_SHIFT + F,
    Problems Sheet "Show problems" CTRL + M,
    AddObjects Sheet "Add objects…",
    AddFolder Sheet "Add a folder of objects…",
    AddUnused Sheet "Add records for unused files…",
    RenameFile Record "Rename this record's file…" CTRL + R,
    Derive Sheet "Make small images and thumbnails…",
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
    Form Sheet "Record form" CTRL + E,
    Gallery Sheet "Contact sheet",
    Overview Sheet "Completeness",
    ToggleBrowse Sheet "Browse panel" CTRL + B,
    TogglePreview Sheet "Object panel",
    ToggleDetails Sheet "Field panel",
    NextPanel Sheet "Move the keyboard to the next panel" NONE + F6,
    Thumbnails Sheet "Thumbnails in the grid",
    Wrap Sheet "Wrap long cells",
    ReadObjects Sheet "Suggest from the object's text",
    Larger Nothing "Larger text" CTRL + Equals,
    Smaller Nothing "Smaller text" CTRL + Minus,
    NormalSize Nothing "Normal text size" CTRL + Num0,
    ThemeSystem Nothing "Theme: as the system",
    ThemeLight Nothing "Theme: light",
    ThemeDark Nothing "Theme: dark",

    FullView Record "Object in the whole window" NONE + F11,
    ZoomIn Record "Zoom in on the object" CTRL + CloseBracket,
    ZoomOut Record "Zoom out" CTRL + OpenBracket,
    Fit Record "Fit the object",
    Rotate Record "Rotate the object",
    PreviousPage Record "Previous page" ALT + PageUp,
    NextPage Record "Next page" ALT + PageDown,
    NextFile Record "Next file of this record" NONE + F7,
    SearchObject Record "Search in the PDF" NONE + F3,
    Lift Record "Lift text with a box" CTRL + L,
    LiftPage Record "Lift text from a list…" CTRL_SHIFT + L,
    Play Record "Play or pause" NONE + F9,
    SkipBack Record "Skip back five seconds" NONE + F4,
    OpenExternally Record "Open in another program",

    Palette Nothing "Command palette…" CTRL + P,
    Shortcuts Nothing "Keys" NONE + F1,
    About Nothing "About Placard",
}

use Action::*;

/// Each menu's groups of actions.
pub const MENUS: [(&str, &[&[Action]]); 7] = [
    (
        "File",
        &[
            &[NewCollection, NewSheet, Open, OpenFolder, OpenByPath, OpenSample],
            &[Save, SaveAs, Versions, FileForm],
            &[Export, Report],
            &[Close, Quit],
        ],
    ),
    (
        "Edit",
        &[
            &[Undo, Redo],
            &[Cut, Copy, Paste, Clear, FillDown, SelectAll],
            &[Pick, InsertLink],
            &[Find, Replace, GoToRow, GoToField],
            &[Tidy, RenameTerm, AddOrRemoveTerm],
        ],
    ),
    (
        "Sheet",
        &[
            &[AddRecord, InsertAbove, Duplicate, DeleteRows, MoveUp, MoveDown, Group],
            &[AddColumn, RenameColumn, DeleteColumns, HideColumns, ShowColumns, Freeze, Unfreeze, FitColumns],
            &[SortUp, SortDown, Unsort, KeepOrder],
        ],
    ),
    (
        "View",
        &[
            &[Grid, Form, Gallery, Overview, FullView],
            &[ToggleBrowse, TogglePreview, ToggleDetails],
            &[Thumbnails, Wrap, ReadObjects],
            &[Larger, Smaller, NormalSize],
            &[ThemeSystem, ThemeLight, ThemeDark],
        ],
    ),
    (
        "Collection",
        &[
            &[NextProblem, PreviousProblem, NextIncomplete, Problems, FixSafe],
            &[AddObjects, AddFolder, AddUnused, RenameFile, Derive, ChooseObjects],
            &[Vocabularies],
        ],
    ),
    (
        "Profile",
        &[
            &[ChooseProfile, EditProfile, AddMissingColumns],
            &[ImportProfile, InferProfile, NewProfile],
            &[PublishProfile],
        ],
    ),
    ("Help", &[&[Palette, Shortcuts], &[About]]),
];

pub const CELL_MENU: &[&[Action]] = &[
    &[Cut, Copy, Paste, Clear, FillDown],
    &[Pick, AddOrRemoveTerm, RenameTerm],
    &[AddRecord, InsertAbove, Duplicate, DeleteRows, MoveUp, MoveDown, Group],
];
pub const COLUMN_MENU: &[&[Action]] = &[
    &[SortUp, SortDown, ThenUp, ThenDown, Unsort],
    &[Facet, Tidy],
    &[AddColumn, RenameColumn, MoveLeft, MoveRight, DeleteColumns],
    &[FitColumns, Freeze, Unfreeze, HideColumns, ShowColumns],
];

impl Action {
    /// As the menus show it. The clipboard's keys arrive as events of their own, so they are not shortcuts.
    pub fn keys(self, ctx: &egui::Context) -> String {
        let standard = [
            (Cut, CTRL, Key::X),
            (Copy, CTRL, Key::C),
            (Paste, CTRL, Key::V),
            (SelectAll, CTRL, Key::A),
            (Clear, NONE, Key::Delete),
        ];
        let standard = standard
            .into_iter()
            .find(|(action, ..)| *action == self)
            .map(|(_, modifiers, key)| KeyboardShortcut::new(modifiers, key));
        let written = self.shortcut().or(standard).map(|shortcut| ctx.format_shortcut(&shortcut)).unwrap_or_default();
        let symbols = [
            ("Period", "."),
            ("Comma", ","),
            ("Equals", "="),
            ("Minus", "-"),
            ("OpenBracket", "["),
            ("CloseBracket", "]"),
            ("Backslash", "\\"),
        ];
        symbols.iter().fold(written, |keys, (name, symbol)| keys.replace(name, symbol))
    }

    /// Whether what is being typed carries on through this action.
    pub fn keeps_draft(self) -> bool {
        matches!(
            self,
            Pick | InsertLink
                | Fix
                | Play
                | SkipBack
                | ZoomIn
                | ZoomOut
                | Fit
                | Rotate
                | PreviousPage
                | NextPage
                | NextFile
                | Lift
                | Palette
                | Shortcuts
                | Larger
                | Smaller
        )
    }
}
