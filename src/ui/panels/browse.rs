//! Facets: each field's terms with how many records have them.

use crate::base::text::thousands;
use crate::editor::Mark;
use crate::editor::features::browse::{self, BrowseCommand};
use crate::editor::features::sheet::viewing::ViewCommand;
use crate::sheet::ColumnId;
use crate::ui::controls::widgets::{at_right, faint, input, list_row, quiet, select_all, strong};
use crate::ui::input::focus;
use crate::ui::scene::Scene;
use crate::ui::style::icons;
use crate::view::Facet;
use crate::view::facets::{Counted, FieldCounts};
use egui::containers::menu::MenuButton;
use egui::{Align, Button, Event, Key, Label, Layout, Response, ScrollArea, Ui};

/// The terms that a field shows until it is opened out.
const FEW: usize = 6;

/// A term whose row has become a text box.
struct Renaming {
    column: ColumnId,
    old: String,
    new: String,
    is_focused: bool,
}

#[derive(Default)]
pub struct Browse {
    renaming: Option<Renaming>,
    /// The columns that show all of their terms.
    opened_out: foldhash::HashSet<ColumnId>,
}

impl Browse {
    pub fn show(&mut self, ui: &mut Ui, scene: &mut Scene) {
        ui.horizontal(|ui| {
            ui.add_space(8.0);
            ui.label(strong("Browse"));
            at_right(ui, |ui| other_fields(ui, scene));
        });
        let Some(counts) = browse::counts(scene.editor) else { return };
        ui.spacing_mut().item_spacing.y = 0.0;
        ScrollArea::vertical().id_salt("browse").auto_shrink(false).show(ui, |ui| {
            for state in &counts.states {
                facet_row(ui, scene, state);
            }
            if !counts.fields.is_empty() {
                ui.add_space(8.0);
                let mut words = browse::browsing(scene.editor).search.clone();
                if input(ui, "Find a value", &mut words, "Find a value").changed() {
                    scene.run(BrowseCommand::Find(words));
                }
            }
            // A large sheet's counts may be of a field that is no longer browsed by.
            let browsed = browse::browsed_columns(scene.work);
            for field in counts.fields.iter().filter(|field| browsed.contains(&field.column)) {
                ui.add_space(10.0);
                self.field(ui, scene, field);
            }
        });
    }

    fn field(&mut self, ui: &mut Ui, scene: &mut Scene, field: &FieldCounts) {
        ui.horizontal(|ui| at_right(ui, |ui| Self::field_heading(ui, scene, field.column)));
        let is_opened_out = self.opened_out.contains(&field.column);
        for (nth, counted) in field.facets.iter().enumerate() {
            if is_opened_out || nth < FEW || scene.work.view.query.facets.contains(&counted.facet) {
                self.term_row(ui, scene, counted);
            }
        }
        if field.facets.is_empty() && !browse::browsing(scene.editor).search.trim().is_empty() {
            ui.horizontal(|ui| {
                ui.add_space(8.0);
                ui.label(faint("No value matches"));
            });
        }

        let more = if is_opened_out {
            "Show fewer".to_owned()
        } else if field.terms_listed < field.terms_in_all {
            format!("Show {} of {}", field.terms_listed, thousands(field.terms_in_all))
        } else {
            format!("Show all {}", field.terms_in_all)
        };
        if field.facets.len() > FEW
            && quiet(ui, faint(more).small()).clicked()
            && !self.opened_out.remove(&field.column)
        {
            self.opened_out.insert(field.column);
        }
    }

    fn field_heading(ui: &mut Ui, scene: &mut Scene, id: ColumnId) {
        let Some(column) = scene.work.column_of(id) else { return };
        let stop = quiet(ui, faint(icons::X).size(11.0));
        if stop.accessible_name(format!("Stop browsing by {}", scene.work.names[column])).clicked() {
            scene.run(BrowseCommand::Stop(id));
        }

        let is_by_name = browse::browsing(scene.editor).by_name.contains(&id);
        let sort = ui.add(Button::selectable(is_by_name, faint("A–Z").size(11.0)).small());
        let name = format!("Sort {} by name", scene.work.names[column]);
        if sort.accessible_name(&name).on_hover_text(&name).clicked() {
            scene.run(BrowseCommand::ToggleByName(id));
        }

        ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
            ui.add_space(8.0);
            let label = scene.work.document().schema().field(column).label();
            ui.add(Label::new(strong(label).size(12.0).weak()).truncate());
        });
    }

    fn term_row(&mut self, ui: &mut Ui, scene: &mut Scene, counted: &Counted) {
        let Facet::Term(column, term) = &counted.facet else {
            facet_row(ui, scene, counted);
            return;
        };
        if self.renaming.as_ref().is_some_and(|renaming| renaming.column == *column && renaming.old == *term) {
            return self.rename_box(ui, scene);
        }

        let row = facet_row(ui, scene, counted);
        let mut renames = row.has_focus() && ui.input(|input| input.key_pressed(Key::F2));
        row.context_menu(|ui| renames |= ui.button("Rename").clicked());
        if renames {
            self.renaming = Some(Renaming { column: *column, old: term.clone(), new: term.clone(), is_focused: false });
        }
    }

    /// As in a cell, leaving the box takes what was typed, unless it is left by Escape.
    fn rename_box(&mut self, ui: &mut Ui, scene: &mut Scene) {
        let Some(renaming) = &mut self.renaming else { return };
        let name = format!("New name for {}", renaming.old);
        let text_box = ui.push_id(&name, |ui| input(ui, &name, &mut renaming.new, "")).inner;
        if !std::mem::replace(&mut renaming.is_focused, true) {
            select_all(&text_box, &renaming.new);
            text_box.request_focus();
        } else if !text_box.has_focus()
            && let Some(Renaming { column, old, new, .. }) = self.renaming.take()
            && text_box.lost_focus()
            && !pressed_escape(ui)
        {
            scene.run(BrowseCommand::Rename { column, old, new });
        }
    }
}

/// The grid has taken the key out of this frame's events by now, so only the raw input still has it.
fn pressed_escape(ui: &Ui) -> bool {
    ui.input(|input| input.raw.events.iter().any(|event| matches!(event, Event::Key { key: Key::Escape, .. })))
}

fn other_fields(ui: &mut Ui, scene: &mut Scene) {
    const NAME: &str = "Browse by another field";
    let work = scene.work;
    let (button, _) = MenuButton::from_button(Button::new(icons::PLUS).frame_when_inactive(false)).ui(ui, |ui| {
        let browsed = browse::browsed_columns(work);
        ScrollArea::vertical().max_height(460.0).min_scrolled_height(460.0).show(ui, |ui| {
            for (column, name) in work.names.iter().enumerate() {
                if work.document().schema().is_first(column)
                    && !browsed.contains(&work.column_id(column))
                    && ui.button(name).clicked()
                {
                    scene.run(BrowseCommand::By(work.column_id(column)));
                }
            }
        });
    });
    focus::entry_point(&button.accessible_name(NAME).on_hover_text(NAME));
}

fn facet_row(ui: &mut Ui, scene: &mut Scene, Counted { facet, records }: &Counted) -> Response {
    let (mark, text) = match facet {
        Facet::Term(_, term) => (None, term.clone()),
        Facet::Has(severity) => (Some(Mark::from(*severity)), format!("Has {}s", severity.name())),
        Facet::Blank(_) => (None, "(blank)".to_owned()),
        Facet::Faulty(_) => (None, "(has problems)".to_owned()),
    };
    let row = list_row(ui, mark, &text, &thousands(*records), scene.work.view.query.facets.contains(facet));
    if row.clicked() {
        scene.run(ViewCommand::ToggleFacet(facet.clone()));
    }
    row
}
