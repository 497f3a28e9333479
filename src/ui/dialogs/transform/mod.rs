//! Chooses a transform and the cells that it is for, and shows what it would do.

mod options;
mod preview;

use super::parts::{Dialog, Pressed, Reply, buttons};
use crate::base::text::count;
use crate::editor::features::transforming::{self, TransformRequest};
use crate::editor::{Editor, Workspace};
use crate::transform::Transform;
use crate::ui::controls::widgets::{choose, focus_first, list_row};
use egui::Ui;

const LIST_WIDTH: f32 = 180.0;
/// The options and the preview each keep their room, so that the buttons stay still.
const OPTIONS_HEIGHT: f32 = 104.0;
const BODY_HEIGHT: f32 = 470.0;

#[derive(Default)]
pub struct TransformDialog {
    /// One of each kind, holding whatever has been entered for it.
    transforms: Vec<Transform>,
    /// The same, as they were first offered.
    suggested: Vec<Transform>,
    chosen: usize,
    /// None for the columns selected.
    column: Option<usize>,
    only_selected_rows: bool,
    shows_left: bool,
    sent: Option<TransformRequest>,
}

impl TransformDialog {
    pub fn new(editor: &Editor) -> Self {
        let Some(work) = editor.work() else { return Self::default() };
        let column = (work.selection.slots().count() == 1).then(|| work.column());
        let suggested = transforming::suggested_transforms(work, column);
        let only_selected_rows =
            work.selection.line_count(&work.view) > 1 && work.selection.line_count(&work.view) < work.view.len();
        Self { transforms: suggested.clone(), suggested, column, only_selected_rows, ..Self::default() }
    }

    fn request(&self) -> TransformRequest {
        let transform = self.transforms[self.chosen].clone();
        TransformRequest { transform, column: self.column, only_selected_rows: self.only_selected_rows }
    }

    fn list(&mut self, ui: &mut Ui) {
        ui.set_width(LIST_WIDTH);
        ui.spacing_mut().item_spacing.y = 2.0;
        for (nth, transform) in self.transforms.iter().enumerate() {
            let row = list_row(ui, None, transform.name(), "", nth == self.chosen);
            if row.clicked() {
                (self.chosen, self.shows_left) = (nth, false);
            }
            if self.sent.is_none() {
                focus_first(&row);
            }
        }
    }

    fn scope(&mut self, ui: &mut Ui, work: &Workspace) {
        let selected = work.selection.slots().count();
        let several = (selected > 1).then(|| (None, format!("The {selected} columns selected")));
        let each = work.columns.iter().map(|column| (Some(*column), work.names[*column].clone()));
        ui.label("In");
        if choose(ui, "Which column", &mut self.column, several.into_iter().chain(each)) {
            self.suggest_again(work);
        }

        let shown = (false, format!("the {} shown", count(work.view.passing_count(), "row")));
        let selected = (true, format!("the {} selected", count(work.selection.line_count(&work.view), "row")));
        ui.label("of");
        choose(ui, "Which rows", &mut self.only_selected_rows, [shown, selected]);
    }

    /// Options follow the column, apart from those that the user has changed.
    fn suggest_again(&mut self, work: &Workspace) {
        let earlier = std::mem::replace(&mut self.suggested, transforming::suggested_transforms(work, self.column));
        for ((transform, old), new) in self.transforms.iter_mut().zip(earlier).zip(&self.suggested) {
            if *transform == old {
                transform.clone_from(new);
            }
        }
    }

    fn body(&mut self, ui: &mut Ui, editor: &Editor, work: &Workspace) {
        let bottom = ui.cursor().top() + BODY_HEIGHT;
        ui.set_min_height(BODY_HEIGHT);
        ui.horizontal(|ui| self.scope(ui, work));

        let preview = transforming::preview(editor);
        let plan = preview.and_then(|preview| preview.plan.as_deref().ok());
        let around = options::Around { work, column: self.column.unwrap_or(work.column()), plan };
        ui.push_id(self.chosen, |ui| {
            ui.set_min_height(OPTIONS_HEIGHT);
            options::show(ui, &mut self.transforms[self.chosen], &around);
        });
        ui.separator();

        let is_current = transforming::has_previewed(editor, &self.request());
        ui.add_enabled_ui(is_current, |ui| preview::show(ui, preview, &mut self.shows_left, bottom));
    }
}

impl Dialog for TransformDialog {
    fn title(&self) -> String {
        "Transform columns".into()
    }

    fn width(&self) -> f32 {
        980.0
    }

    fn show(&mut self, ui: &mut Ui, editor: &Editor) -> Reply {
        let Some(work) = editor.work().filter(|_| !self.transforms.is_empty()) else { return Reply::Close };
        ui.horizontal_top(|ui| {
            ui.vertical(|ui| self.list(ui));
            ui.add_space(8.0);
            ui.vertical(|ui| self.body(ui, editor, work));
        });

        let request = self.request();
        let plan = transforming::ready(editor, &request);
        let confirm = match plan.map(|plan| plan.cells) {
            None => "Change cells".to_owned(),
            Some(cells) => format!("Change {}", count(cells, "cell")),
        };
        let pressed = buttons(ui, &confirm, plan.is_some());
        match (pressed, plan) {
            (Pressed::Cancel, _) => Reply::Close,
            (Pressed::Confirm, Some(plan)) => Reply::answer(plan),
            _ if self.sent.replace(request.clone()).as_ref() != Some(&request) => Reply::Meanwhile(request.into()),
            _ => Reply::Stay,
        }
    }
}
