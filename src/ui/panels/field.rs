//! The current field: what the profile says of it, and what is wrong with this cell.

use crate::base::text::{capitalise, listed};
use crate::editor::Mode;
use crate::editor::features::Action;
use crate::editor::features::objects::offering;
use crate::offers::Pending;
use crate::profile::Syntax;
use crate::rules::Spec;
use crate::ui::controls::advice;
use crate::ui::controls::widgets::{faint, strong};
use crate::ui::input::keys_of;
use crate::ui::scene::Scene;
use crate::ui::style::icons;
use egui::{Frame, Margin, Ui};

pub fn show(ui: &mut Ui, scene: &mut Scene) {
    let (work, column) = (scene.work, scene.work.column());
    let schema = work.document().schema();
    let bound = schema.bound(column);
    let spec = work.row().map_or(&bound.base, |row| schema.spec(bound, row));

    egui::ScrollArea::vertical().id_salt(("field", column)).auto_shrink(false).min_scrolled_height(0.0).show(
        ui,
        |ui| {
            Frame::new().inner_margin(Margin::symmetric(9, 2)).show(ui, |ui| {
                ui.spacing_mut().item_spacing.y = 5.0;
                ui.horizontal_wrapped(|ui| {
                    ui.spacing_mut().interact_size.y = 16.0;
                    ui.label(strong(capitalise(spec.field.label())));
                    ui.label(faint(if bound.known { summary(spec) } else { "Not in the profile".to_owned() }));
                    if let Some(pending) = work.index().and_then(|index| offering::pending(scene.editor, index, column))
                    {
                        let verb = if matches!(pending, Pending::Doubt) { "Keep it" } else { "Take the offer" };
                        if ui
                            .link(format!("{}  {verb} ({})", icons::CHECK, keys_of(Action::TakeOffer, ui.ctx())))
                            .clicked()
                        {
                            scene.run(Action::TakeOffer);
                        }
                    }
                    if spec.field.syntax == Syntax::Prose
                        && ui.link(format!("{}  Insert a link", icons::LINK)).clicked()
                    {
                        scene.run(Action::InsertLink);
                    }
                });
                let in_form = work.mode == Mode::Form;
                advice::show(ui, scene, if in_form { &bound.columns } else { std::slice::from_ref(&column) });
                advice::guidance(ui, &spec.field);
            });
        },
    );
}

fn summary(spec: &Spec) -> String {
    let mut summary = format!("{}, {}", spec.field.obligation.label(), spec.field.count_in_words());
    let titles: Vec<String> = spec.vocabularies().iter().map(|vocabulary| vocabulary.title()).collect();
    if !titles.is_empty() {
        summary += &format!(", from {}", listed(&titles, "or"));
    }
    summary
}
