//! The current field: what the profile says of it, and what is wrong with this cell.

use super::findings;
use crate::profile::{Field, Syntax, describe};
use crate::text::{capitalise, excerpt, listed};
use crate::ui::app::Scene;
use crate::ui::draft::link_parts;
use crate::ui::widgets::{faint, strong};
use egui::{Frame, Margin, Ui};

pub fn show(ui: &mut Ui, scene: &mut Scene) {
    let (work, column) = (&*scene.work, scene.work.column());
    let (schema, bound) = (work.document.schema(), work.document.schema().bound(column));
    let spec = work.row().map_or(&bound.base, |row| schema.spec(bound, row));
    let titles: Vec<String> = spec.vocabularies().iter().map(|vocabulary| vocabulary.title()).collect();
    let about = match (bound.known, titles.is_empty()) {
        (false, _) => "Not in the profile".to_owned(),
        (_, true) => format!("{}, {}", spec.field.obligation.label(), spec.field.count_in_words()),
        _ => format!(
            "{}, {}, from {}",
            spec.field.obligation.label(),
            spec.field.count_in_words(),
            listed(&titles, "or")
        ),
    };
    let field = spec.field.clone();
    egui::ScrollArea::vertical().id_salt(("field", column)).auto_shrink(false).show(ui, |ui| {
        Frame::new().inner_margin(Margin::symmetric(9, 2)).show(ui, |ui| {
            ui.spacing_mut().item_spacing.y = 5.0;
            ui.horizontal_wrapped(|ui| {
                ui.spacing_mut().interact_size.y = 16.0;
                ui.label(strong(capitalise(field.label())));
                ui.label(faint(about));
            });
            findings::show_for(ui, scene, &[column]);
            guidance(ui, &field);
        });
    });
}

pub fn guidance(ui: &mut Ui, field: &Field) {
    let plain = |example: &String| match link_parts(example).filter(|_| field.syntax == Syntax::Link) {
        Some((text, address)) => format!("{text}, linked to {address}"),
        None => example.clone(),
    };
    let examples: Vec<_> = field.examples.iter().map(|example| excerpt(&plain(example), 220).to_string()).collect();
    if !field.guidance.is_empty() {
        ui.label(&field.guidance);
    } else if !describe::rules(field).is_empty() {
        ui.label(format!("{}.", describe::rules(field).join(". ")));
    }
    if !examples.is_empty() {
        ui.label(faint(format!("For example:  {}", examples.join("   ·   "))));
    }
}
