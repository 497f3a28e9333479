//! What a screen reader is told beyond each control's own text. No words are made unless one is listening.

use crate::base::text::{capitalise, excerpt};
use crate::editor::Workspace;
use crate::editor::features::sheet::links::with_links_as_text;
use crate::ui::style::icons::is_icon;
use egui::accesskit::{Live, Node};
use egui::{Context, FullOutput, Id, Response, Role, Ui, UiKind};

pub fn is_listening(ctx: &Context) -> bool {
    ctx.has_accesskit_node(egui::accesskit_root_id())
}

pub fn name_window(ctx: &Context, title: &str) {
    ctx.accesskit_node_builder(egui::accesskit_root_id(), |window| window.set_label(title));
}

/// Names the dialog that `ui` is in.
pub fn name_dialog(ui: &Ui, title: &str) {
    if let Some(dialog) = ui.stack().iter().find(|outer| outer.kind() == Some(UiKind::Modal)) {
        ui.ctx().accesskit_node_builder(dialog.unique_id, |node| {
            node.set_label(title);
            node.set_modal();
        });
    }
}

/// Has words spoken whenever they change, wherever the keyboard is. `topic` tells one such line from another.
pub fn announce(ctx: &Context, topic: &str, words: impl FnOnce() -> String) {
    let Some(words) = is_listening(ctx).then(words).filter(|words| !words.is_empty()) else { return };
    ctx.accesskit_node_builder(Id::unique(("announcement", topic)), |node| {
        node.set_role(Role::Label);
        node.set_value(words);
        node.set_live(Live::Polite);
    });
}

pub trait Spoken: Sized {
    /// Gives a hand-painted area a role, a name and bounds.
    fn spoken_as(self, role: Role, name: impl ToString) -> Self;

    /// `change` must not use the context, which is locked meanwhile.
    fn spoken_with(self, change: impl FnOnce(&mut Node)) -> Self;

    /// One of several that can be selected. egui would have each called ticked or not ticked.
    fn spoken_as_selected(self, is_selected: bool) -> Self {
        self.spoken_with(|node| {
            node.clear_toggled();
            node.set_selected(is_selected);
        })
    }
}

impl Spoken for Response {
    fn spoken_as(self, role: Role, name: impl ToString) -> Self {
        self.widget_info(|| egui::WidgetInfo::labeled(role, self.enabled(), name.to_string()));
        self
    }

    fn spoken_with(self, change: impl FnOnce(&mut Node)) -> Self {
        self.ctx.accesskit_node_builder(self.id, change);
        self
    }
}

/// Goes over each frame's tree of controls before a screen reader gets it.
pub struct LastTouches;

impl egui::Plugin for LastTouches {
    fn debug_name(&self) -> &'static str {
        "last touches"
    }

    fn output_hook(&mut self, _: &Context, output: &mut FullOutput) {
        let Some(tree) = &mut output.platform_output.accesskit_update else { return };
        for (id, node) in &mut tree.nodes {
            remove_icons(node);
            // A dialog in which no control has the keyboard would open in silence.
            if node.is_modal() && tree.focus == egui::accesskit_root_id().accesskit_id() {
                tree.focus = *id;
            }
        }
    }
}

/// Icons are letters of a font, which a screen reader would spell out by number.
fn remove_icons(node: &mut Node) {
    let plain = |text: &str| text.contains(is_icon).then(|| text.replace(is_icon, "").trim().to_owned());
    if let Some(label) = node.label().and_then(plain) {
        node.set_label(label);
    }
    if let Some(description) = node.description().and_then(plain) {
        node.set_description(description);
    }
    let Some(value) = node.value().filter(|value| value.contains(is_icon)) else { return };
    match node.role() {
        // A run knows each letter's length, and a space of no width is as long as an icon.
        Role::TextRun => node.set_value(value.replace(is_icon, "\u{200b}")),
        _ => match plain(value).filter(|words| !words.is_empty()) {
            Some(words) => node.set_value(words),
            None if node.role() == Role::Label => {
                node.clear_value();
                node.set_hidden();
            }
            None => node.clear_value(),
        },
    }
}

/// What a screen reader says for a cell.
pub fn of_cell(work: &Workspace, index: usize, column: usize) -> String {
    let row = &work.document().sheet().rows()[index];
    let text = with_links_as_text(row.cell(column), "link ");
    let value = if text.is_empty() { "blank".into() } else { excerpt(&text, 300) };

    let mut words = format!("Row {}, {}: {value}", index + 1, work.names[column]);
    for finding in work.findings(row.id).iter().filter(|finding| finding.column == Some(column)) {
        words += &format!(". {}: {}", capitalise(work.mark_of(row.id, finding).word()), finding.message);
    }
    words
}
