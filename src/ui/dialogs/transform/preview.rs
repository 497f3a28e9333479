//! What a transform would change, what it would leave, and what that does to the findings.

use crate::base::text::{count, excerpt, listed, quoted};
use crate::editor::Mark;
use crate::editor::features::transforming::TransformPreview;
use crate::profile::Severity;
use crate::rules::Tally;
use crate::transform::{FindingsChange, Left, Plan, Table};
use crate::ui::controls::widgets::{at_right, faint, remark, tab};
use crate::ui::dialogs::parts::{difference, lines, table_line};
use egui::{Label, Ui};

/// Room under the list for two lines about findings.
const FINDINGS_HEIGHT: f32 = 60.0;
const HEADING_HEIGHT: f32 = 24.0;
const WORST_FIRST: [Severity; 3] = [Severity::Error, Severity::Warning, Severity::Note];

/// It ends at `bottom`, however many lines there are.
pub fn show(ui: &mut Ui, preview: Option<&TransformPreview>, shows_left: &mut bool, bottom: f32) {
    let Some(preview) = preview else {
        ui.label(faint("Working it out…"));
        return;
    };
    let plan = match &preview.plan {
        Ok(plan) => plan,
        Err(failure) => return remark(ui, Mark::Note, &failure.0),
    };
    if plan.cells == 0 && plan.left.is_empty() {
        return remark(ui, Mark::Fine, "This would change nothing in these cells.");
    }

    let lists_left = plan.cells == 0 || *shows_left && !plan.left.is_empty();
    ui.horizontal(|ui| tabs(ui, plan, lists_left, shows_left));
    ui.push_id(lists_left, |ui| {
        ui.spacing_mut().item_spacing.y = 0.0;
        let room = (bottom - FINDINGS_HEIGHT - ui.cursor().top()).max(HEADING_HEIGHT);
        ui.set_min_height(room);
        if lists_left {
            left(ui, &plan.left, room - HEADING_HEIGHT);
        } else if plan.table.rows.is_empty() {
            changed(ui, plan, room - HEADING_HEIGHT);
        } else {
            table(ui, &plan.table, room - HEADING_HEIGHT);
        }
    });

    match &preview.findings {
        Some(change) => findings(ui, change),
        None if plan.cells > 0 => _ = ui.label(faint("Checking the result…")),
        None => {}
    }
}

fn tabs(ui: &mut Ui, plan: &Plan, lists_left: bool, shows_left: &mut bool) {
    if tab(ui, &format!("{} to change", count(plan.cells, "cell")), !lists_left).clicked() {
        *shows_left = false;
    }
    if !plan.left.is_empty() {
        *shows_left |= tab(ui, &format!("{} left alone", count(plan.left.len(), "cell")), lists_left).clicked();
    }
    if !plan.new_columns.is_empty() {
        let names: Vec<String> = plan.new_columns.iter().map(|name| quoted(name)).collect();
        at_right(ui, |ui| ui.add(Label::new(faint(format!("New: {}", listed(&names, "and")))).truncate()));
    }
}

fn changed(ui: &mut Ui, plan: &Plan, height: f32) {
    table_line(ui, "", &["Before", "After"], 2, true);
    lines(ui, plan.differences.len(), height, |ui, nth| {
        let line = &plan.differences[nth];
        difference(ui, &format!("Row {}, {}", line.row, line.field), &line.before, &line.after);
    });
}

fn table(ui: &mut Ui, Table { headings, rows }: &Table, height: f32) {
    table_line(ui, "", headings, headings.len(), true);
    lines(ui, rows.len(), height, |ui, nth| {
        table_line(ui, &format!("Row {}", rows[nth].row), &rows[nth].cells, headings.len(), false);
    });
}

fn left(ui: &mut Ui, cells: &[Left], height: f32) {
    table_line(ui, "", &["Text", "Why it is left"], 2, true);
    lines(ui, cells.len(), height, |ui, nth| {
        let Left { row, field, text, reason } = &cells[nth];
        table_line(ui, &format!("Row {row}, {field}"), &[text.as_str(), reason], 2, false);
    });
}

fn findings(ui: &mut Ui, FindingsChange { cleared, gained, example }: &FindingsChange) {
    let (cleared_words, gained_words) = (in_words(cleared), in_words(gained));
    if cleared_words.is_none() && gained_words.is_none() {
        remark(ui, Mark::Fine, "This neither fixes nor causes any problem.");
    }
    if let Some(words) = cleared_words {
        remark(ui, Mark::Fine, &format!("Fixes {words}."));
    }
    if let Some(words) = gained_words {
        let worst = WORST_FIRST.into_iter().find(|severity| gained.of(*severity) > 0).unwrap_or(Severity::Note);
        remark(ui, worst.into(), &format!("Causes {words}. {}", excerpt(example.as_deref().unwrap_or(""), 90)));
    }
}

/// `2 errors and 1 note`, or nothing.
fn in_words(tally: &Tally) -> Option<String> {
    let present = WORST_FIRST.into_iter().filter(|severity| tally.of(*severity) > 0);
    let counts: Vec<String> = present.map(|severity| count(tally.of(severity), severity.name())).collect();
    (!counts.is_empty()).then(|| listed(&counts, "and"))
}
