//! A list to pick one line from, by typing or by pointing.

use super::parts::{Dialog, Reply};
use crate::base::text::fold;
use crate::editor::features::{self, Action};
use crate::editor::{Editor, Item, List};
use crate::ui::controls::speech;
use crate::ui::controls::widgets::{faint, input, list_row};
use crate::ui::input::keys_of;
use egui::{Context, Key, Modifiers, Ui};

/// A list with a longer line than this is of sentences, and needs more room.
const LONGEST_NAME: usize = 60;

pub struct Chooser {
    list: List,
    typed: String,
    /// Among the lines that match.
    picked: usize,
}

impl Chooser {
    pub fn new(list: List) -> Self {
        Self { list, typed: String::new(), picked: 0 }
    }

    /// The command palette.
    pub fn of_actions(editor: &Editor, ctx: &Context) -> Self {
        let possible =
            Action::ALL.iter().filter(|action| features::can(editor, **action) && **action != Action::Palette);
        let items = possible.map(|action| Item::new(action.label(), keys_of(*action, ctx), *action)).collect();
        Self::new(List { title: "Command palette".into(), items })
    }
}

/// An exact match comes first, and then those that begin with what was typed.
fn matching<'a>(items: &'a [Item], typed: &str) -> Vec<&'a Item> {
    let wanted = fold(typed);
    let mut found: Vec<(String, &Item)> = items.iter().map(|item| (fold(&item.label), item)).collect();
    found.retain(|(label, _)| wanted.split_whitespace().all(|word| label.contains(word)));
    found.sort_by_key(|(label, _)| (label.trim_end_matches('…') != wanted, !label.starts_with(&wanted)));
    found.into_iter().map(|(_, item)| item).collect()
}

impl Dialog for Chooser {
    fn title(&self) -> String {
        self.list.title.clone()
    }

    fn width(&self) -> f32 {
        if self.list.items.iter().any(|item| item.label.len() > LONGEST_NAME) { 640.0 } else { 500.0 }
    }

    fn show(&mut self, ui: &mut Ui, _: &Editor) -> Reply {
        let pressed = |key| ui.input_mut(|input| input.consume_key(Modifiers::NONE, key));
        let (step, enter) =
            (isize::from(pressed(Key::ArrowDown)) - isize::from(pressed(Key::ArrowUp)), pressed(Key::Enter));
        ui.memory_mut(|memory| memory.move_focus(egui::FocusDirection::None));
        let search = input(ui, "Narrow the list", &mut self.typed, "Type to narrow the list");
        search.request_focus();

        let shown = matching(&self.list.items, &self.typed);
        self.picked = if search.changed() {
            0
        } else {
            self.picked.saturating_add_signed(step).min(shown.len().saturating_sub(1))
        };
        speech::announce(ui.ctx(), "picked line", || match shown.get(self.picked) {
            Some(item) => format!("{}, {} of {}", item.label, self.picked + 1, shown.len()),
            None => "Nothing matches".to_owned(),
        });
        let mut taken = shown.get(self.picked).filter(|_| enter);

        ui.spacing_mut().item_spacing.y = 1.0;
        let height = self.list.items.len().clamp(2, 13) as f32 * 25.0;
        egui::ScrollArea::vertical().max_height(height).auto_shrink(false).animated(false).show(ui, |ui| {
            for (nth, item) in shown.iter().enumerate() {
                let response = list_row(ui, None, &item.label, &item.aside, nth == self.picked);
                if nth == self.picked && (step != 0 || search.changed()) {
                    response.scroll_to_me(None);
                }
                if response.clicked() {
                    taken = Some(item);
                }
            }
            if shown.is_empty() {
                ui.label(faint("Nothing matches."));
            }
        });
        taken.map_or(Reply::Stay, |item| Reply::Answer(item.command.clone()))
    }
}
