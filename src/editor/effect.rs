//! What the editor needs of the window: things that happen once, rather than state to be drawn.

use super::address::Address;
use crate::sheet::ColumnId;
use std::path::PathBuf;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Effect {
    /// Another sheet is open, or none. Whatever was worked out for the last is void.
    SheetChanged,
    /// Files may have changed, so pictures of them may be stale.
    FilesChanged,
    Quit,
    Copy(String),
    /// Answered by a paste.
    AskForClipboard,
    Reveal(Address),
    FitColumns(Vec<ColumnId>),
    /// Opens a file of Placard's own in whatever program the system has for it.
    ShowFile(PathBuf),
    FocusSearch,
    FocusNextPanel,
    /// The profile editor takes the keyboard from the records.
    FocusProfile,
    /// The same, with the name of its field selected.
    FocusFieldName,
    Object(ObjectControl),
}

/// The controls of the object's viewer, whose state is only how it looks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ObjectControl {
    ZoomIn,
    ZoomOut,
    Fit,
    FitWidth,
    Rotate,
    PreviousPage,
    NextPage,
    NextFile,
    Search,
    Lift,
    ListText,
    Play,
    SkipBack,
    OpenExternally,
}
