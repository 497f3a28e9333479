//! The panel under the grid or the form, which shows the current field or every problem.

use super::field;
use super::problems::Problems;
use crate::base::text::thousands;
use crate::editor::features::Action;
use crate::editor::features::sheet::viewing::ViewCommand;
use crate::ui::controls::widgets::{at_right, quiet, tab, tool};
use crate::ui::input::{focus, named_with_keys};
use crate::ui::scene::Scene;
use crate::ui::style::icons;
use egui::{Id, Ui, UiBuilder};

#[derive(Default)]
pub struct Details {
    problems: Problems,
}

impl Details {
    pub fn show(&mut self, ui: &mut Ui, scene: &mut Scene) {
        // Each tab has a panel of its own height, and the keyboard must stay on the tab as they change over.
        let bar = UiBuilder::new().scope_id(Id::unique("details bar"));
        ui.scope_builder(bar, |ui| {
            ui.horizontal(|ui| {
                ui.spacing_mut().item_spacing.x = 2.0;
                tabs(ui, scene);
                at_right(ui, |ui| tools(ui, scene));
            });
        });
        if scene.work.shows_problems { self.problems.show(ui, scene) } else { field::show(ui, scene) }
    }
}

fn tabs(ui: &mut Ui, scene: &mut Scene) {
    let work = scene.work;
    if work.shows_cells() && tab(ui, "Field", !work.shows_problems).clicked() {
        scene.run(ViewCommand::ShowProblems(false));
    }

    let (tally, _) = work.document().tally_apart_from_to_do();
    let problems = tab(ui, &format!("Problems ({})", thousands(tally.errors + tally.warnings)), work.shows_problems);
    focus::entry_point(&problems);
    if problems.clicked() {
        scene.run(ViewCommand::ShowProblems(true));
    }
}

fn tools(ui: &mut Ui, scene: &mut Scene) {
    for (icon, action) in [(icons::ARROW_DOWN, Action::NextProblem), (icons::ARROW_UP, Action::PreviousProblem)] {
        if tool(ui, icon, &named_with_keys(action, ui.ctx()), false).clicked() {
            scene.run(action);
        }
    }
    let fix = quiet(ui, format!("{}  {}", icons::MAGIC_WAND, Action::FixSafe.label()));
    if fix.accessible_name("Fix everything safe").clicked() {
        scene.run(Action::FixSafe);
    }
}
