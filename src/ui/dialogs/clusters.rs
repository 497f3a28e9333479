//! Merges values of a column that are spellings of one another.

use super::parts::{Dialog, Reply, buttons, filter_note};
use crate::base::text::{count, excerpt};
use crate::editor::Editor;
use crate::editor::features::sheet::bulk::BulkCommand;
use crate::edits::terms::Cluster;
use crate::ui::controls::widgets::{at_right, card, faint, focus_first, input, quiet};
use egui::{Ui, vec2};

const NEW_VALUE_WIDTH: f32 = 380.0;

/// A cluster, and what the user has decided about it.
struct Group {
    cluster: Cluster,
    is_accepted: bool,
    /// One of the spellings, or whatever has been typed instead.
    kept: String,
    /// Spellings that are not this value after all.
    dropped: Vec<String>,
}

pub struct Clusters {
    field: String,
    groups: Vec<Group>,
}

impl Clusters {
    pub fn new(clusters: &[Cluster], editor: &Editor) -> Self {
        let group = |cluster: &Cluster| Group {
            cluster: cluster.clone(),
            is_accepted: false,
            kept: cluster.spellings[0].0.clone(),
            dropped: Vec::new(),
        };
        let field = editor.work().map(|work| work.names[work.column()].clone()).unwrap_or_default();
        Self { field, groups: clusters.iter().map(group).collect() }
    }
}

impl Group {
    fn show(&mut self, ui: &mut Ui) {
        let first = self.cluster.spellings[0].0.clone();
        ui.horizontal(|ui| {
            focus_first(&ui.checkbox(&mut self.is_accepted, "Merge as").accessible_name(format!("Merge {first}")));
            ui.allocate_ui(vec2(NEW_VALUE_WIDTH, ui.available_height()), |ui| {
                let name = format!("New value for {first}");
                self.is_accepted |= input(ui, &name, &mut self.kept, "Type a value, or choose one").changed();
            });
        });
        for nth in 0..self.cluster.spellings.len() {
            ui.horizontal(|ui| self.member(ui, nth));
        }
    }

    fn member(&mut self, ui: &mut Ui, nth: usize) {
        let (spelling, times) = self.cluster.spellings[nth].clone();
        let (label, is_dropped) = (format!("{}  ({times})", excerpt(&spelling, 60)), self.dropped.contains(&spelling));
        let radio = ui.add_enabled_ui(!is_dropped, |ui| ui.radio_value(&mut self.kept, spelling.clone(), label));
        self.is_accepted |= radio.inner.clicked();

        let verb = if is_dropped { "Put back" } else { "Leave out" };
        let button = at_right(ui, |ui| quiet(ui, faint(verb).small()));
        if !button.accessible_name(format!("{verb} {spelling}")).clicked() {
            return;
        }
        if is_dropped {
            self.dropped.retain(|other| *other != spelling);
        } else {
            self.dropped.push(spelling.clone());
            if self.kept == spelling {
                let commonest = self.members().next().cloned();
                self.kept = commonest.unwrap_or_default();
            }
        }
    }

    fn members(&self) -> impl Iterator<Item = &String> {
        self.cluster.spellings.iter().map(|(spelling, _)| spelling).filter(|spelling| !self.dropped.contains(spelling))
    }

    /// None if the new value is blank, since renaming to nothing would delete.
    fn renames(&self) -> impl Iterator<Item = (String, String)> {
        let kept = self.kept.trim();
        let changing = self.members().filter(move |spelling| !kept.is_empty() && *spelling != kept);
        changing.map(move |spelling| (spelling.clone(), kept.to_owned()))
    }
}

impl Dialog for Clusters {
    fn title(&self) -> String {
        format!("Merge similar values in {}", self.field)
    }

    fn width(&self) -> f32 {
        620.0
    }

    fn show(&mut self, ui: &mut Ui, editor: &Editor) -> Reply {
        let Some(work) = editor.work() else { return Reply::Close };
        ui.label("Tick each group that is really one value, and choose or type its spelling.");
        filter_note(ui, work);
        let mut are_all_accepted = self.groups.iter().all(|group| group.is_accepted);
        if ui.checkbox(&mut are_all_accepted, "Select all").changed() {
            self.groups.iter_mut().for_each(|group| group.is_accepted = are_all_accepted);
        }
        egui::ScrollArea::vertical().max_height(380.0).auto_shrink([false, true]).show(ui, |ui| {
            for group in &mut self.groups {
                card(ui).show(ui, |ui| {
                    ui.set_width(ui.available_width());
                    ui.spacing_mut().item_spacing.y = 2.0;
                    group.show(ui);
                });
            }
        });

        let accepted = || self.groups.iter().filter(|group| group.is_accepted && group.renames().next().is_some());
        buttons(ui, &format!("Merge {}", count(accepted().count(), "group")), accepted().next().is_some()).then(|| {
            BulkCommand::RenameTerms {
                column: work.column_id(work.column()),
                renames: accepted().flat_map(Group::renames).collect(),
            }
        })
    }
}
