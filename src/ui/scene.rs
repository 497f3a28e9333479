//! What a view is given to draw from, and where it leaves what it wants done.

use super::pictures::Loader;
use crate::editor::features::sheet::navigation::SelectCommand;
use crate::editor::{Address, Command, Editor, GridPosition, Workspace};

/// Run in order once the frame has been drawn.
#[derive(Default)]
pub struct Commands(pub Vec<Command>);

impl Commands {
    pub fn push(&mut self, command: impl Into<Command>) {
        self.0.push(command.into());
    }
}

pub struct Scene<'a> {
    pub editor: &'a Editor,
    pub work: &'a Workspace,
    pub loader: &'a mut Loader,
    pub commands: &'a mut Commands,
    /// The records have the keyboard.
    pub has_keys: bool,
    /// A cell to scroll into view. The view that does so takes it.
    pub reveal: &'a mut Option<Address>,
}

impl Scene<'_> {
    pub fn run(&mut self, command: impl Into<Command>) {
        self.commands.push(command);
    }

    /// Selects the cell that is drawn at a position, wherever it is by the time the command runs.
    pub fn select(&mut self, how: fn(Address) -> SelectCommand, position: GridPosition) {
        self.run(how(self.work.address_at(position)));
    }

    /// Takes the cell to scroll into view, if there is one.
    pub fn take_reveal(&mut self) -> Option<GridPosition> {
        self.reveal.take().map(|address| self.work.position_of(address))
    }
}
