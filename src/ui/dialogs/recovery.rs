//! Offers back the work of a Placard that did not close.

use super::parts::{Dialog, Reply, footer, pressed_enter};
use crate::base::paths::file_name;
use crate::base::text::{count, when};
use crate::document::Document;
use crate::editor::Editor;
use crate::editor::features::opening::{Destination, OpenCommand};
use crate::editor::storage::Recoverable;
use crate::ui::controls::widgets::{faint, primary};
use egui::Ui;

pub struct Recovery(pub Recoverable);

impl Dialog for Recovery {
    fn title(&self) -> String {
        "Get back your unsaved work?".into()
    }

    fn show(&mut self, ui: &mut Ui, editor: &Editor) -> Reply {
        let work = &self.0;
        ui.label(format!(
            "Placard closed before {} could be saved. The last was on {}.",
            changes(work),
            when(work.when)
        ));
        if let Some(path) = &work.source {
            ui.label(faint(path.display().to_string()).small());
        }
        let other = editor.document().filter(|open| open.source() != work.source.as_deref()).map(Document::name);
        if let Some(other) = &other {
            ui.label(format!("Restoring opens that sheet in place of {other}."));
        }

        footer(ui, |ui| {
            // An Enter meant for the sheet that was asked for must not swap in another.
            let restores = primary(ui, "Restore", true).clicked() || other.is_none() && pressed_enter(ui);
            let (waits, discards) = (ui.button("Ask me next time").clicked(), ui.button("Discard it").clicked());
            if restores {
                Reply::answer(OpenCommand::Leave(Destination::Recovered(work.clone())))
            } else if discards {
                Reply::answer(OpenCommand::ForgetRecoverable(work.clone()))
            } else if waits {
                Reply::Close
            } else {
                Reply::Stay
            }
        })
    }
}

fn changes(work: &Recoverable) -> String {
    let name = work.source.as_deref().map_or("a sheet that was never saved".to_owned(), file_name);
    match (work.edits, work.has_profile) {
        (0, _) => format!("your changes to the profile of {name}"),
        (edits, false) => format!("{} to {name}", count(edits, "change")),
        (edits, true) => format!("{} to {name}, and others to its profile,", count(edits, "change")),
    }
}
