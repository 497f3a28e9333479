//! Changes to many cells at once. Each says what it will do first, and touches only the rows shown.

use super::{Flow, buttons, chooser};
use crate::document::edits::{Block, Search};
use crate::document::tidy::terms_of;
use crate::sheet::Change;
use crate::text::{count, excerpt, thousands};
use crate::ui::App;
use crate::ui::theme::{self, Palette};
use crate::ui::widgets::{self, Mark, focus_first, labelled_input, strong};
use crate::ui::workspace::{Memo, Mode, Workspace};
use egui::{Ui, text::LayoutJob};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Scope {
    Selection,
    Column,
    Everything,
}

fn filter_note(ui: &mut Ui, work: &Workspace) {
    if work.view.query.filters() {
        widgets::remark(
            ui,
            Mark::Note,
            &format!(
                "Only the {} that the filter lets through will change.",
                count(work.view.passing_count(), "record")
            ),
        );
    }
}

/// One line with what differs picked out, and with spaces made visible there.
fn difference(ui: &mut Ui, place: &str, before: &str, after: &str) {
    let palette = Palette::of(ui);
    let same = |pairs: &mut dyn Iterator<Item = (char, char)>| {
        pairs.take_while(|(a, b)| a == b).map(|(a, _)| a.len_utf8()).sum::<usize>()
    };
    let start = same(&mut before.chars().zip(after.chars()));
    let end = same(&mut before[start..].chars().rev().zip(after[start..].chars().rev()));
    ui.horizontal(|ui| {
        let width = (ui.available_width() - 210.0) / 2.0;
        let mut cell = |mut job: LayoutJob, width: f32| {
            job.wrap = egui::text::TextWrapping::truncate_at_width(width);
            ui.allocate_ui_with_layout(
                egui::vec2(width, 24.0),
                egui::Layout::left_to_right(egui::Align::Center),
                |ui| {
                    ui.set_width(width);
                    ui.label(ui.painter().layout_job(job));
                },
            );
        };
        cell(LayoutJob::simple_singleline(place.to_owned(), theme::text(12.0), palette.faint), 190.0);
        for (text, colour) in [(before, palette.error), (after, palette.good)] {
            let (plain, mut job) = (egui::TextFormat::simple(theme::text(12.5), palette.ink), LayoutJob::default());
            let from = text.floor_char_boundary(start.saturating_sub(20));
            job.append(
                &format!("{}{}", if from > 0 { "…" } else { "" }, excerpt(&text[from..start], 30)),
                0.0,
                plain.clone(),
            );
            let changed = excerpt(&text[start..text.len() - end], 80);
            let changed = if changed.trim().len() < changed.len() {
                changed.replace(char::is_whitespace, "␣")
            } else {
                changed.into_owned()
            };
            job.append(&changed, 0.0, egui::TextFormat { background: palette.tint(colour, 0.25), ..plain.clone() });
            job.append(&excerpt(&text[text.len() - end..], 60), 0.0, plain);
            cell(job, width);
        }
    });
}

fn differences(ui: &mut Ui, rows: usize, height: f32, mut row: impl FnMut(&mut Ui, usize)) {
    ui.scope(|ui| {
        ui.spacing_mut().item_spacing.y = 0.0;
        egui::ScrollArea::vertical().max_height(height).auto_shrink([false, true]).show_rows(
            ui,
            24.0,
            rows,
            |ui, lines| lines.for_each(|line| row(ui, line)),
        );
    });
}

impl App {
    pub(in crate::ui) fn ask_safe_fixes(&mut self) {
        let Some(work) = &self.workspace else { return };
        let shown: foldhash::HashSet<_> =
            work.view.passing(&work.document).into_iter().map(|row| work.document.sheet().rows()[row].id).collect();
        let fixes = work.document.safe_fixes(|id| shown.contains(&id));
        if fixes.is_empty() {
            return self.notice = "Nothing can be fixed without a decision from you.".into();
        }
        self.sheet_dialog("Fix everything safe", 820.0, move |ui, work, notice| {
            ui.label("None of these can change what a record means. They are made as one step, which you can undo.");
            filter_note(ui, work);
            if fixes.converts {
                widgets::remark(
                    ui,
                    Mark::Fine,
                    &format!(
                        "The file ({}) becomes plain UTF-8 that CollectionBuilder reads.",
                        work.document.sheet().form().describe()
                    ),
                );
            }
            differences(ui, fixes.cells.len(), 380.0, |ui, line| {
                let cell = &fixes.cells[line];
                difference(ui, &format!("Row {}, {}", cell.row, cell.field), &cell.before, &cell.after);
            });
            let what = if fixes.cells.is_empty() { "the file".to_owned() } else { count(fixes.cells.len(), "cell") };
            buttons(ui, &format!("Fix {what}"), true).then(|| {
                work.apply(fixes.edit.clone());
                *notice = format!("Fixed {what}.");
            })
        });
    }

    pub(in crate::ui) fn ask_replace(&mut self) {
        let several = self.workspace.as_ref().is_some_and(Workspace::selects_several);
        let (mut search, mut scope, mut planned) =
            (Search::default(), if several { Scope::Selection } else { Scope::Everything }, Memo::default());
        self.sheet_dialog("Find and replace", 700.0, move |ui, work, notice| {
            ui.columns(2, |halves| {
                focus_first(&labelled_input(&mut halves[0], "Find", &mut search.find, ""));
                labelled_input(
                    &mut halves[1],
                    "Replace with",
                    &mut search.replacement,
                    if search.is_pattern { "$1 is the first bracketed part" } else { "" },
                );
            });
            ui.horizontal(|ui| {
                let scopes = [
                    (Scope::Selection, "In the selection".to_owned()),
                    (Scope::Column, format!("In {}", work.names[work.column()])),
                    (
                        Scope::Everything,
                        format!("In every column{}", if work.hidden_columns() > 0 { " shown" } else { "" }),
                    ),
                ];
                widgets::choose(ui, "Where to look", &mut scope, scopes);
                ui.checkbox(&mut search.match_case, "Match case");
                ui.checkbox(&mut search.whole_cell, "Whole cell");
                ui.checkbox(&mut search.is_pattern, "Regular expression");
            });
            filter_note(ui, work);
            let plan = planned.get((search.clone(), scope), || {
                let columns = if scope == Scope::Column { vec![work.column()] } else { work.columns.clone() };
                let block = if scope == Scope::Selection {
                    work.selection()
                } else {
                    Block { rows: work.view.passing(&work.document), columns }
                };
                work.document.replace(&search, &if search.find.is_empty() { Block::default() } else { block })
            });
            match &*plan {
                Ok((edit, matches, cells)) => {
                    ui.label(strong(format!(
                        "{} in {}",
                        if *matches == 1 { "1 match".into() } else { format!("{} matches", thousands(*matches)) },
                        count(*cells, "cell")
                    )));
                    let [Change::Set(changed)] = &edit.changes[..] else { return Flow::Close };
                    differences(ui, changed.len(), 216.0, |ui, line| {
                        let (row, column, after) = &changed[line];
                        difference(
                            ui,
                            &format!("Row {}, {}", row + 1, work.names[*column]),
                            work.document.sheet().cell(*row, *column),
                            after,
                        );
                    });
                }
                Err(failure) => widgets::remark(ui, Mark::Error, &failure.0),
            }
            let ready = plan.as_ref().as_ref().ok().filter(|(_, matches, _)| *matches > 0);
            buttons(ui, "Replace all", ready.is_some()).then(|| {
                let Some((edit, _, cells)) = ready else { return };
                work.apply(edit.clone());
                *notice = format!("Replaced in {}.", count(*cells, "cell"));
            })
        });
    }

    pub(in crate::ui) fn ask_clusters(&mut self) {
        let Some(work) = &self.workspace else { return };
        let (column, rows) = (work.column(), work.view.passing(&work.document));
        let mut groups: Vec<_> = work
            .document
            .clusters(column, &rows)
            .into_iter()
            .take(500)
            .map(|cluster| (false, cluster.spellings[0].0.clone(), cluster))
            .collect();
        if groups.is_empty() {
            return self.notice = format!("No values in {} look like spellings of one another.", work.names[column]);
        }
        self.sheet_dialog(
            &format!("Merge similar values in {}", work.names[column]),
            620.0,
            move |ui, work, notice| {
                ui.label("Tick each group that is really one value, and choose the spelling to keep.");
                filter_note(ui, work);
                egui::ScrollArea::vertical().max_height(380.0).auto_shrink([false, true]).show(ui, |ui| {
                    for (accepted, kept, cluster) in &mut groups {
                        widgets::card(ui).show(ui, |ui| {
                            ui.set_width(ui.available_width());
                            ui.horizontal_wrapped(|ui| {
                                focus_first(
                                    &ui.checkbox(accepted, "Merge")
                                        .accessible_name(format!("Merge {}", cluster.spellings[0].0)),
                                );
                                ui.add_space(8.0);
                                for (spelling, times) in &cluster.spellings {
                                    *accepted |= ui
                                        .radio_value(
                                            kept,
                                            spelling.clone(),
                                            format!("{}  ({times})", excerpt(spelling, 60)),
                                        )
                                        .clicked();
                                }
                            });
                        });
                    }
                });
                let accepted = || groups.iter().filter(|(accepted, ..)| *accepted);
                let number = accepted().count();
                buttons(ui, &format!("Merge {}", count(number, "group")), number > 0).then(|| {
                    let renames = accepted().flat_map(|(_, kept, cluster)| {
                        cluster.spellings.iter().map(|(spelling, _)| (spelling.clone(), kept.clone()))
                    });
                    work.apply(work.document.rename_terms(column, &rows, &renames.collect()));
                    *notice = format!("Merged {}.", count(number, "group"));
                })
            },
        );
    }

    pub(in crate::ui) fn ask_term_rename(&mut self) {
        let Some(work) = &self.workspace else { return };
        let (column, name) = (work.column(), work.names[work.column()].clone());
        let rows = work.view.passing(&work.document);
        let mut counts = work.document.term_counts(column, &rows);
        counts.sort_by_key(|(term, _)| {
            work.row().is_none_or(|row| terms_of(work.document.schema(), column, row).all(|own| own != *term))
        });
        let items = counts
            .into_iter()
            .take(3000)
            .map(|(term, times)| (term.to_owned(), count(times, "record"), (term.to_owned(), times)))
            .collect();
        self.dialog(
            &format!("Rename which term in {name}?"),
            520.0,
            chooser(items, move |app, (term, times): (String, usize)| {
                let mut new = term.clone();
                app.sheet_dialog(&format!("Rename {}", crate::text::quoted(&term)), 460.0, move |ui, work, _| {
                    let input = labelled_input(ui, "New term", &mut new, "");
                    if ui.memory(|memory| memory.focused().is_none()) {
                        widgets::select_all(&input, &new);
                    }
                    focus_first(&input);
                    filter_note(ui, work);
                    buttons(ui, &format!("Rename in {}", count(times, "record")), !new.trim().is_empty() && new != term)
                        .then(|| {
                            work.apply(work.document.rename_terms(
                                column,
                                &rows,
                                &[(term.clone(), new.clone())].into_iter().collect(),
                            ));
                        })
                });
            }),
        );
    }

    pub(in crate::ui) fn ask_term_change(&mut self) {
        let Some(work) = &self.workspace else { return };
        let schema = work.document.schema();
        // With whole rows or pictures selected, the cursor's column is chance, and subjects are the likeliest.
        let repeating = work.columns.iter().copied().filter(|column| schema.field(*column).repeats());
        let likeliest = repeating.min_by_key(|column| schema.field(*column).mappings.dc.as_deref() != Some("subject"));
        let column = likeliest.filter(|_| work.as_rows || work.mode == Mode::Gallery).unwrap_or(work.column());
        let (mut column, rows, mut term) = (schema.bound(column).columns[0], work.selection().rows, String::new());
        let (mut present, mut lacking) = (Memo::default(), Memo::default());
        self.sheet_dialog("Add or remove a term", 460.0, move |ui, work, _| {
            let schema = work.document.schema();
            ui.horizontal(|ui| {
                ui.label(format!("For the {}, in", count(rows.len(), "selected row")));
                let firsts = (0..work.names.len()).filter(|column| schema.is_first(*column));
                widgets::choose(ui, "Which field", &mut column, firsts.map(|first| (first, work.names[first].clone())));
            });
            if schema.bound(column).takes_one_value() {
                widgets::remark(
                    ui,
                    Mark::Note,
                    "This field takes one value, so a term is added only where it is blank.",
                );
            }
            focus_first(&labelled_input(ui, "Term", &mut term, "Type one, or pick one below"));
            let counts = present.get(column, || {
                work.document
                    .term_counts(column, &rows)
                    .into_iter()
                    .map(|(term, times)| (term.to_owned(), times))
                    .collect::<Vec<_>>()
            });
            differences(ui, counts.len(), 168.0, |ui, line| {
                if widgets::list_row(ui, None, &counts[line].0, &count(counts[line].1, "row"), counts[line].0 == term)
                    .clicked()
                {
                    term.clone_from(&counts[line].0);
                }
            });
            let having = counts.iter().find(|(other, _)| other == term.trim()).map_or(0, |(_, times)| *times);
            if ui.add_enabled(having > 0, egui::Button::new(format!("Remove from {}", count(having, "row")))).clicked()
            {
                let edit = work.document.rename_terms(
                    column,
                    &rows,
                    &[(term.trim().to_owned(), String::new())].into_iter().collect(),
                );
                work.apply(crate::document::Edit { label: "removing a term".into(), ..edit });
                return Flow::Close;
            }
            let lacking =
                *lacking.get((column, term.clone()), || work.document.rows_to_add_to(column, &rows, &term).len());
            buttons(ui, &format!("Add to {}", count(lacking, "row")), !term.trim().is_empty() && lacking > 0).then(
                || {
                    work.apply(work.document.add_term(column, &rows, &term));
                },
            )
        });
    }
}
