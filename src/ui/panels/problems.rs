//! Every finding, grouped by rule and column.

use super::findings::sheet_choices;
use crate::document::{Document, Place};
use crate::profile::{Rule, Severity};
use crate::text::thousands;
use crate::ui::app::Scene;
use crate::ui::icons;
use crate::ui::widgets::{self, at_right, list_row};
use egui::Ui;
use std::cmp::Reverse;

pub type GroupKey = (Reverse<Severity>, Option<usize>, Rule);

pub struct Group {
    key: GroupKey,
    /// Each finding's row, and its place among that row's findings.
    members: Vec<(Option<usize>, usize)>,
}

fn groups(document: &Document) -> Vec<Group> {
    let (mut groups, mut last) = (std::collections::BTreeMap::<GroupKey, Vec<_>>::new(), (Some(usize::MAX), 0));
    for (row, finding) in document.findings() {
        last = (row, if last.0 == row { last.1 + 1 } else { 0 });
        if row.is_none_or(|row| !document.is_to_do(document.sheet().rows()[row].id, finding)) {
            groups.entry((Reverse(finding.severity), finding.column, finding.rule)).or_default().push(last);
        }
    }
    groups.into_iter().map(|(key, members)| Group { key, members }).collect()
}

pub fn show(ui: &mut Ui, scene: &mut Scene) {
    let work = &mut *scene.work;
    let groups = work.memos.problems.get(work.document.revision(), || groups(&work.document));
    if groups.is_empty() {
        ui.add_space(8.0);
        return widgets::remark(ui, widgets::Mark::Fine, "Nothing to put right.");
    }
    // A group of one is shown as that finding; a larger one has a heading, and its members when open.
    let length = |group: &Group| {
        1 + if group.members.len() > 1 && work.memos.open_groups.contains(&group.key) { group.members.len() } else { 0 }
    };
    let starts: Vec<usize> =
        groups.iter().scan(0, |line, group| Some(std::mem::replace(line, *line + length(group)))).collect();
    let lines = groups.iter().map(length).sum();
    ui.spacing_mut().item_spacing.y = 0.0;
    egui::ScrollArea::vertical().id_salt("problems").auto_shrink(false).show_rows(ui, 24.0, lines, |ui, lines| {
        for line in lines {
            let nth = starts.partition_point(|start| *start <= line) - 1;
            match (line - starts[nth], &groups[nth]) {
                (0, group) if group.members.len() > 1 => heading(ui, scene, group),
                (offset, group) => member(ui, scene, group, offset.saturating_sub(1)),
            }
        }
    });
}

fn heading(ui: &mut Ui, scene: &mut Scene, group: &Group) {
    let (work, (Reverse(severity), column, rule)) = (&mut *scene.work, group.key);
    let open = work.memos.open_groups.contains(&group.key);
    let title = column.map_or(rule.title().to_owned(), |column| format!("{}: {}", work.names[column], rule.title()));
    let aside =
        format!("{}  {}", thousands(group.members.len()), if open { icons::CARET_DOWN } else { icons::CARET_RIGHT });
    if list_row(ui, Some(severity.into()), &title, &aside, false).clicked()
        && !work.memos.open_groups.remove(&group.key)
    {
        work.memos.open_groups.insert(group.key);
        let place = Place { row: group.members[0].0, column };
        scene.queue.edit(move |work| work.go_to(place));
    }
}

fn member(ui: &mut Ui, scene: &mut Scene, group: &Group, nth: usize) {
    let (work, (row, position)) = (&*scene.work, group.members[nth]);
    let checker = work.document.checker();
    let findings = row.map_or(&checker.of_sheet[..], |row| checker.of_row(work.document.sheet().rows()[row].id));
    let Some(finding) = findings.get(position) else { return };
    let (column, alone) = (finding.column, group.members.len() == 1);
    let place =
        [row.map(|row| format!("row {}", row + 1)), column.filter(|_| alone).map(|column| work.names[column].clone())];
    let place = place.into_iter().flatten().collect::<Vec<_>>().join(", ");
    ui.allocate_ui(egui::vec2(ui.available_width(), 24.0), |ui| {
        at_right(ui, |ui| {
            (ui.spacing_mut().button_padding.y, ui.spacing_mut().interact_size.y) = (1.0, 20.0);
            let choices = if row.is_none() { sheet_choices(finding) } else { Vec::new() };
            choices
                .into_iter()
                .filter(|choice| ui.button(&choice.label).clicked())
                .for_each(|choice| scene.queue.push(choice.take));
            let text = format!("{}{}", if alone { "" } else { "        " }, checker.message(finding));
            if list_row(
                ui,
                alone.then_some(finding.severity.into()),
                &text,
                &place,
                row.is_some() && row == work.index() && column == Some(work.column()),
            )
            .clicked()
            {
                scene.queue.push(move |app| {
                    app.ctx().memory_mut(|memory| memory.stop_text_input());
                    app.workspace.iter_mut().for_each(|work| work.go_to(Place { row, column }));
                });
            }
        });
    });
}
