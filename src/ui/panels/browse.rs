//! Facets: each field's terms with how many records have them.

use super::entry_point;
use crate::document::Document;
use crate::document::view::{Facet, Query};
use crate::profile::{Severity, Syntax};
use crate::text::thousands;
use crate::ui::app::Scene;
use crate::ui::icons;
use crate::ui::widgets::{self, Mark, at_right, faint, list_row, strong};
use crate::ui::workspace::Workspace;
use egui::Ui;

const FEW: usize = 6;
const MOST: usize = 300;

type Counted = Vec<(Facet, usize)>;

pub struct Counts {
    states: Counted,
    /// For each field: its column, its commonest terms, and how many terms it has in all.
    fields: Vec<(usize, Counted, usize)>,
}

/// Fields whose values repeat enough to be worth browsing by, those with closed lists first.
fn suggested(work: &Workspace) -> Vec<String> {
    let (document, schema) = (&work.document, work.document.schema());
    let rows: Vec<usize> = document.sheet().records().map(|(index, _)| index).take(300).collect();
    let is_useful = |column: &usize| {
        let (field, counts) = (schema.field(*column), document.term_counts(*column, &rows));
        let is_term = field.file.is_none()
            && !matches!(
                field.syntax,
                Syntax::Prose | Syntax::Link | Syntax::Url | Syntax::Latitude | Syntax::Longitude
            );
        is_term
            && Some(*column) != schema.parent
            && counts.len() > 1
            && counts[0].0.len() < 50
            && counts.iter().map(|(_, times)| times).sum::<usize>() * 2 >= counts.len() * 3
    };
    let mut columns: Vec<usize> =
        (0..schema.width().min(100)).filter(|column| schema.is_first(*column)).filter(is_useful).collect();
    let is_about =
        |column: &usize| matches!(schema.field(*column).mappings.dc.as_deref(), Some("subject" | "date" | "type"));
    columns.sort_by_key(|column| !is_about(column));
    columns.into_iter().take(3).map(|column| work.names[column].clone()).collect()
}

pub fn add_facet(work: &mut Workspace, column: usize) {
    let (name, usual) = (work.names[work.document.schema().bound(column).columns[0]].clone(), suggested(work));
    let facets = work.layout.facets.get_or_insert(usual);
    facets.retain(|other| *other != name);
    facets.insert(0, name);
}

/// Each group is counted within the records that the other groups let through.
fn count(document: &Document, query: &Query, columns: &[usize]) -> Counts {
    use rayon::prelude::*;
    let under_all = query.matching(document, None);
    let rows_for = |group| {
        if query.facets.iter().any(|facet| facet.group() == group) {
            query.matching(document, Some(group)).into()
        } else {
            std::borrow::Cow::from(&under_all)
        }
    };
    let holding = |facet: Facet, rows: &[usize]| {
        let number = rows
            .par_iter()
            .with_min_len(2000)
            .filter(|row| facet.holds(document, &document.sheet().rows()[**row]))
            .count();
        (facet, number)
    };
    let field = |column: &usize| {
        let rows = rows_for(Some(*column));
        let terms = document.term_counts(*column, &rows);
        let mut facets: Vec<_> =
            terms.iter().take(MOST).map(|(term, times)| (Facet::Term(*column, (*term).to_owned()), *times)).collect();
        facets.splice(0..0, Some(holding(Facet::Blank(*column), &rows)).filter(|(_, number)| *number > 0));
        (*column, facets, terms.len())
    };
    let rows = rows_for(None);
    Counts {
        states: [Severity::Error, Severity::Warning].map(|severity| holding(Facet::Has(severity), &rows)).into(),
        fields: columns.iter().map(field).collect(),
    }
}

/// Counting a large sheet takes several frames, so it waits for a pause in the typing.
fn revision_to_count(ui: &Ui, work: &mut Workspace) -> u64 {
    const LARGE: usize = 3000;
    const PAUSE: f64 = 1.0;
    let (now, active) = ui.input(|input| (input.time, !input.events.is_empty()));
    let (counted, last_input) = &mut work.memos.facets_wait;
    *last_input = if active { now } else { *last_input };
    if work.document.tally().records < LARGE || now - *last_input >= PAUSE {
        *counted = work.document.revision();
    } else if *counted != work.document.revision() {
        ui.ctx().request_repaint_after_secs((*last_input + PAUSE - now) as f32);
    }
    *counted
}

pub fn show(ui: &mut Ui, scene: &mut Scene) {
    let work = &mut *scene.work;
    if work.layout.facets.is_none() && work.document.tally().records > 3 {
        work.layout.facets = Some(suggested(work));
    }
    let columns: Vec<usize> = work
        .layout
        .facets
        .iter()
        .flatten()
        .filter_map(|name| work.names.iter().position(|other| other == name))
        .collect();
    let key = (
        revision_to_count(ui, work),
        Query { sort: Vec::new(), folded: Default::default(), ..work.view.query.clone() },
        columns.clone(),
    );
    let counts = work.memos.facets.get(key, || count(&work.document, &work.view.query, &columns));
    ui.horizontal(|ui| {
        ui.add_space(8.0);
        ui.label(strong("Browse"));
        at_right(ui, |ui| {
            let (response, _) = egui::containers::menu::MenuButton::from_button(
                egui::Button::new(icons::PLUS).frame_when_inactive(false),
            )
            .ui(ui, |ui| {
                egui::ScrollArea::vertical().max_height(460.0).min_scrolled_height(460.0).show(ui, |ui| {
                    let fields = (0..work.names.len())
                        .filter(|column| work.document.schema().is_first(*column) && !columns.contains(column));
                    fields
                        .filter(|column| ui.button(&work.names[*column]).clicked())
                        .for_each(|column| scene.queue.edit(move |work| add_facet(work, column)));
                });
            });
            entry_point(&response.accessible_name("Browse by another field").on_hover_text("Browse by another field"));
        });
    });
    ui.spacing_mut().item_spacing.y = 0.0;
    egui::ScrollArea::vertical().id_salt("browse").auto_shrink(false).show(ui, |ui| {
        let mut toggled = None;
        let mut row = |ui: &mut Ui, (facet, number): &(Facet, usize)| {
            let (mark, text) = match facet {
                Facet::Term(_, term) => (None, term.clone()),
                Facet::Has(severity) => (Some(Mark::from(*severity)), format!("Has {}s", severity.name())),
                _ => (None, "(blank)".to_owned()),
            };
            if list_row(ui, mark, &text, &thousands(*number), work.view.query.facets.contains(facet)).clicked() {
                toggled = Some(facet.clone());
            }
        };
        counts.states.iter().for_each(|state| row(ui, state));
        for (column, facets, all) in &counts.fields {
            let (column, name) = (*column, work.names[*column].clone());
            ui.add_space(10.0);
            ui.horizontal(|ui| {
                at_right(ui, |ui| {
                    if widgets::quiet(ui, faint(icons::X).size(11.0))
                        .accessible_name(format!("Stop browsing by {name}"))
                        .clicked()
                    {
                        scene.queue.edit(move |work| {
                            work.layout
                                .facets
                                .iter_mut()
                                .for_each(|facets| facets.retain(|other| *other != work.names[column]));
                            work.view.query.facets.retain(|facet| facet.group() != Some(column));
                        });
                    }
                    ui.with_layout(egui::Layout::left_to_right(egui::Align::Center), |ui| {
                        ui.add_space(8.0);
                        ui.add(
                            egui::Label::new(strong(work.document.schema().field(column).label()).size(12.0).weak())
                                .truncate(),
                        );
                    });
                });
            });
            let is_whole = work.memos.whole_facets.contains(&column);
            let shown = facets
                .iter()
                .enumerate()
                .filter(|(nth, (facet, _))| is_whole || *nth < FEW || work.view.query.facets.contains(facet));
            shown.for_each(|(_, facet)| row(ui, facet));
            let more = if is_whole {
                "Show fewer".to_owned()
            } else if *all > MOST {
                format!("Show {MOST} of {}", thousands(*all))
            } else {
                format!("Show all {all}")
            };
            if facets.len() > FEW
                && widgets::quiet(ui, faint(more).small()).clicked()
                && !work.memos.whole_facets.remove(&column)
            {
                work.memos.whole_facets.insert(column);
            }
        }
        if let Some(facet) = toggled {
            scene.queue.edit(|work| {
                work.commit();
                work.view.query.toggle(facet);
            });
        }
    });
}
