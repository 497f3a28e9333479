//! Carries out actions.

use super::action::{Action, Needs};
use super::settings::Look;
use super::workspace::{Mode, Spot, Workspace};
use super::{App, panels};
use crate::document::view::{Line, Nesting, Query, Sort};
use crate::document::{Edit, Place};
use crate::sheet::Change;
use crate::text::count;

impl App {
    pub(super) fn can(&self, action: Action) -> bool {
        self.workspace.as_ref().map_or(action.needs() == Needs::Nothing, |work| work.can(action))
    }

    /// For an action that is a switch or one of a set.
    pub(super) fn is_on(&self, action: Action) -> Option<bool> {
        let (settings, mode) = (&self.settings, self.workspace.as_ref().map(|work| work.mode));
        Some(match action {
            Action::Grid => mode == Some(Mode::Grid),
            Action::Form => mode == Some(Mode::Form),
            Action::Gallery => mode == Some(Mode::Gallery),
            Action::Overview => mode == Some(Mode::Overview),
            Action::ToggleBrowse => settings.browse.open,
            Action::TogglePreview => settings.preview.open,
            Action::ToggleDetails => settings.details.open,
            Action::Thumbnails => settings.thumbnails,
            Action::Wrap => settings.wrap,
            Action::ReadObjects => settings.read_objects,
            Action::ThemeSystem => settings.theme == Look::System,
            Action::ThemeLight => settings.theme == Look::Light,
            Action::ThemeDark => settings.theme == Look::Dark,
            _ => return None,
        })
    }

    pub(super) fn perform(&mut self, action: Action) {
        if !self.can(action) {
            return;
        }
        self.notice.clear();
        self.workspace.iter_mut().filter(|_| !action.keeps_draft()).for_each(Workspace::commit);
        let settings = &mut self.settings;
        match action {
            Action::NewCollection | Action::NewSheet => self.ask_new(action == Action::NewCollection),
            Action::Open | Action::OpenFolder | Action::OpenByPath => self.ask_open(action),
            Action::OpenSample => self.open_sample(),
            Action::Save => self.save(|app| {
                if app.has_unsaved_profile() {
                    app.save_profile(|_| {});
                }
            }),
            Action::SaveAs => self.save_as(|_| {}),
            Action::Versions => self.ask_version(),
            Action::FileForm => self.ask_file_form(),
            Action::Export => self.ask_export(),
            Action::Report => self.ask_report(),
            Action::Close => self.leaving(Self::close),
            Action::Quit => self.quit(),
            Action::Undo | Action::Redo => self.undo(action == Action::Undo),
            Action::Paste => self.ctx().send_viewport_cmd(egui::ViewportCommand::RequestPaste),
            Action::InsertLink => self.ask_link(),
            Action::Find => self.ctx().memory_mut(|memory| memory.request_focus(panels::top_bar::search_id())),
            Action::Replace => self.ask_replace(),
            Action::GoToRow => self.ask_row(),
            Action::GoToField => self.ask_field(),
            Action::Group => self.ask_group(),
            Action::AddColumn | Action::RenameColumn => self.ask_column_name(action == Action::AddColumn),
            Action::Tidy => self.ask_clusters(),
            Action::RenameTerm => self.ask_term_rename(),
            Action::AddOrRemoveTerm => self.ask_term_change(),
            Action::Fix => self.take_suggestion(0),
            Action::FixSafe => self.ask_safe_fixes(),
            Action::AddObjects | Action::AddFolder => self.ask_objects(action == Action::AddFolder),
            Action::AddUnused => self.ask_unused(),
            Action::RenameFile => self.ask_file_name(),
            Action::Derive => self.ask_derive(),
            Action::ChooseObjects => self.ask_objects_folder(),
            Action::ChooseProfile => self.ask_profile(),
            Action::EditProfile | Action::NewProfile => self.edit_profile(action == Action::NewProfile),
            Action::ImportProfile => self.ask_written_profile(),
            Action::InferProfile => self.infer_profile(),
            Action::PublishProfile => self.ask_publish(),
            Action::Vocabularies => self.ask_vocabularies(""),
            Action::LiftPage => self.ask_lift(),
            Action::Palette => self.ask_command(),
            Action::Shortcuts => self.show_shortcuts(),
            Action::About => self.show_about(),
            Action::NextPanel => panels::focus_next(&self.ctx()),
            Action::ToggleBrowse => settings.browse.open ^= true,
            Action::TogglePreview => settings.preview.open ^= true,
            Action::ToggleDetails => settings.details.open ^= true,
            Action::Thumbnails => settings.thumbnails ^= true,
            Action::Wrap => settings.wrap ^= true,
            Action::ReadObjects => settings.read_objects ^= true,
            Action::Larger => settings.zoom = (settings.zoom + 0.1).min(2.5),
            Action::Smaller => settings.zoom = (settings.zoom - 0.1).max(0.7),
            Action::NormalSize => settings.zoom = 1.0,
            Action::ThemeSystem => settings.theme = Look::System,
            Action::ThemeLight => settings.theme = Look::Light,
            Action::ThemeDark => settings.theme = Look::Dark,
            _ if self.preview.perform(action, &mut self.notice) => settings.preview.open = true,
            _ => self.perform_on_sheet(action),
        }
        self.workspace.iter_mut().for_each(Workspace::sync);
    }

    fn perform_on_sheet(&mut self, action: Action) {
        let ctx = self.ctx();
        let Some(work) = self.workspace.as_mut() else { return };
        let (selection, column, cursor) = (work.selection(), work.column(), work.cursor);
        let mut say =
            |done: bool, otherwise: &str| self.notice = if done { String::new() } else { otherwise.to_owned() };
        match action {
            Action::Copy | Action::Cut | Action::Clear => {
                if action != Action::Clear {
                    ctx.copy_text(work.document.copy(&selection));
                }
                if action != Action::Copy {
                    work.apply(work.document.clear(&selection));
                }
            }
            // With one row selected, the row above is the source, as in a spreadsheet.
            Action::FillDown => {
                work.apply(work.document.fill_down(&if selection.rows.len() > 1 {
                    selection
                } else {
                    work.block(cursor.line.saturating_sub(1)..=cursor.line, work.slots())
                }));
            }
            Action::SelectAll => work.select(Spot::default(), Spot { line: usize::MAX, slot: usize::MAX }),
            Action::Pick => say(work.open_picker(), "This field has no list to pick from."),
            Action::AddRecord | Action::InsertAbove | Action::Duplicate => {
                let after = selection.rows.iter().max().map_or(work.document.sheet().rows().len(), |last| last + 1);
                let (at, edit) = match action {
                    Action::AddRecord => (after, work.document.insert_records(after, 1)),
                    Action::InsertAbove => {
                        (selection.rows[0], work.document.insert_records(selection.rows[0], selection.rows.len()))
                    }
                    _ => (after, work.document.duplicate(&selection.rows)),
                };
                work.apply(edit);
                work.go_to_new_record(at, action != Action::Duplicate);
            }
            Action::DeleteRows => {
                let orphans = families(work, work.selected_lines().into_iter()).len() - selection.rows.len();
                work.apply(work.document.remove_rows(&selection.rows));
                self.notice = format!(
                    "Deleted {}{}. Undo brings {} back.",
                    count(selection.rows.len(), "row"),
                    if orphans > 0 {
                        format!(", which leaves {} without a parent", count(orphans, "part"))
                    } else {
                        String::new()
                    },
                    if selection.rows.len() == 1 { "it" } else { "them" }
                );
            }
            Action::MoveUp | Action::MoveDown => move_rows(work, action == Action::MoveUp),
            Action::Fold => {
                let parent =
                    (0..=cursor.line).rfind(|line| work.view.nesting(Line(*line)) != Nesting::Child).unwrap_or(0);
                work.move_to(Spot { line: parent, ..cursor }, false);
                work.toggle_fold(parent);
            }
            Action::PreviousRecord => work.move_to(Spot { line: cursor.line.saturating_sub(1), ..cursor }, false),
            Action::NextRecord => work.move_to(Spot { line: cursor.line + 1, ..cursor }, false),
            Action::NextIncomplete => {
                let lines = (cursor.line + 1..work.view.len()).chain(0..=cursor.line);
                let error = |line| {
                    Some((
                        line,
                        work.findings(work.view.id(Line(line))?)
                            .iter()
                            .find(|finding| finding.severity == crate::profile::Severity::Error)?
                            .column,
                    ))
                };
                let found = lines.filter_map(error).next();
                say(
                    found.map(|(line, column)| work.go_to(Place { row: work.index_at(line), column })).is_some(),
                    "Every record shown is complete.",
                );
            }
            Action::NextProblem | Action::PreviousProblem => {
                say(work.go_to_problem(action == Action::NextProblem), "The records shown have no errors or warnings.")
            }
            Action::FixAlike => say(panels::findings::fix_first_alike(work), "This cell has no suggestion."),
            Action::Problems => {
                (work.shows_problems, self.settings.details.open) =
                    (!work.shows_problems || !self.settings.details.open, true)
            }
            Action::Form => work.show_as(if work.mode == Mode::Form { Mode::Grid } else { Mode::Form }),
            Action::Grid => work.show_as(Mode::Grid),
            Action::Gallery => work.show_as(Mode::Gallery),
            Action::Overview => work.show_as(Mode::Overview),
            Action::Facet => {
                panels::browse::add_facet(work, column);
                self.settings.browse.open = true;
            }
            Action::FitColumns => work.grid.fit(&selection.columns),
            _ => arrange(work, action, &selection.columns),
        }
    }

    fn undo(&mut self, back: bool) {
        let Some(work) = self.workspace.as_mut() else { return };
        let label = if back { work.document.undo_label() } else { work.document.redo_label() }.unwrap_or("").to_owned();
        let renames = !work.document.next_renames(back).is_empty();
        match if back { work.document.undo() } else { work.document.redo() } {
            Ok(place) => {
                work.sync();
                place.into_iter().for_each(|place| work.show_change(place));
                self.notice = format!("{} {label}.", if back { "Undid" } else { "Redid" });
                // The files have their names on disk already, so the sheet must too.
                if renames {
                    self.save(|_| {});
                }
            }
            Err(failure) => self.alert("The files could not be renamed", &failure.0),
        }
    }

    pub(super) fn paste(&mut self, text: &str) {
        let Some(work) = self.workspace.as_mut() else { return };
        let (values, mut selection) =
            (crate::sheet::parse_block(text), work.block(work.selected_lines(), work.slots()));
        let width = values.iter().map(Vec::len).max().unwrap_or(1);
        let (old_rows, old_columns) = (work.document.sheet().rows().len(), work.names.len());
        let from = Spot { line: *work.lines().start(), slot: *work.slots().start() };
        let mut room = work.block(
            from.line..work.view.len().min(from.line + values.len().max(selection.rows.len())),
            from.slot..work.columns.len(),
        );
        let scattered = !work.picked.is_empty();
        if scattered {
            if values.len() > selection.rows.len() {
                let (copied, selected) = (count(values.len(), "row"), count(selection.rows.len(), "row"));
                return self
                    .alert("Nothing was pasted", &format!("The {copied} copied do not fit the {selected} selected."));
            }
            room.rows.clone_from(&selection.rows);
        }
        // Whole rows were copied with their hidden cells, and each must land in its own column.
        if from.slot == 0 && width == work.names.len() && work.hidden_columns() > 0 {
            room.columns = (0..width).collect();
            selection.columns.clone_from(&room.columns);
        }
        let edit = match (&values[..], &selection.rows[..], &selection.columns[..]) {
            ([line], [row], [column]) if line.len() == 1 => {
                Ok(Edit { label: "paste".into(), ..work.document.type_in(*row, *column, &line[0]) })
            }
            _ => work.document.paste(&values, &selection, &room),
        };
        match edit {
            Ok(edit) => {
                work.apply(edit);
            }
            Err(failure) => return self.alert("Nothing was pasted", &failure.0),
        }
        self.notice = match (work.document.sheet().rows().len() - old_rows, work.names.len() - old_columns) {
            (0, 0) => String::new(),
            (rows, 0) => format!("Added {} to make room.", count(rows, "row")),
            (_, columns) => format!("Added {} at the right to make room.", count(columns, "unnamed column")),
        };
        let width = width.max(selection.columns.len());
        if !scattered {
            work.select(
                from,
                Spot { line: from.line + values.len().max(selection.rows.len()) - 1, slot: from.slot + width - 1 },
            );
        }
    }

    /// The nth of the buttons that the field panel shows for the current cell.
    pub(super) fn take_suggestion(&mut self, nth: usize) {
        let Some(work) = self.workspace.as_mut().filter(|work| work.shows_cells()) else { return };
        let choices = panels::findings::choices(work, &mut self.preview, &self.speller, work.column());
        match choices.into_iter().flat_map(|said| said.choices).nth(nth) {
            Some(choice) => (choice.take)(self),
            None => self.notice = "This cell has no such suggestion.".into(),
        }
    }
}

/// The rows on these lines with their children, folded or not, in file order.
fn families(work: &Workspace, lines: impl Iterator<Item = usize>) -> Vec<usize> {
    let mut rows = Vec::new();
    for (line, index) in lines.filter_map(|line| Some((line, work.index_at(line)?))) {
        rows.push(index);
        if matches!(work.view.nesting(Line(line)), Nesting::Parent { .. }) {
            rows.extend(work.document.children(&work.document.sheet().rows()[index]));
        }
    }
    rows.sort_unstable();
    rows.dedup();
    rows
}

/// A family moves, and is passed, as one. Children move only among themselves.
fn move_rows(work: &mut Workspace, up: bool) {
    let (lines, height) = (work.lines(), work.reach.line as isize - work.cursor.line as isize);
    let is_child = |line: &usize| work.view.nesting(Line(*line)) == Nesting::Child;
    let among_children = is_child(lines.start());
    let is_peer = |line: &usize| among_children || !is_child(line);
    let neighbour =
        if up { (0..*lines.start()).rfind(is_peer) } else { (lines.end() + 1..work.view.len()).find(is_peer) };
    let passed = families(work, neighbour.filter(|line| is_child(line) == among_children).into_iter());
    let Some(before) = (if up { passed.first().copied() } else { passed.last().map(|last| last + 1) }) else { return };
    let slot = work.reach.slot;
    work.apply(work.document.move_rows(&families(work, lines), before));
    work.move_to(Spot { line: work.cursor.line.saturating_add_signed(height), slot }, true);
}

/// Columns, sorting and filters.
fn arrange(work: &mut Workspace, action: Action, columns: &[usize]) {
    let (column, slot) = (work.column(), work.cursor.slot);
    let query = &mut work.view.query;
    match action {
        Action::DeleteColumns => {
            work.apply(work.document.remove_columns(columns));
        }
        Action::MoveLeft | Action::MoveRight => {
            let neighbour = if action == Action::MoveLeft { slot.checked_sub(1) } else { Some(slot + 1) };
            neighbour
                .and_then(|slot| work.columns.get(slot).copied())
                .into_iter()
                .for_each(|to| work.move_column(column, to));
        }
        Action::HideColumns => work.layout.hidden.extend(columns.iter().map(|column| work.names[*column].clone())),
        Action::ShowColumns => work.layout.hidden.clear(),
        Action::Freeze => work.layout.frozen = Some(slot + 1),
        Action::Unfreeze => work.layout.frozen = Some(0),
        Action::SortUp | Action::SortDown | Action::ThenUp | Action::ThenDown => {
            query.sort.retain(|sort| sort.column != column && matches!(action, Action::ThenUp | Action::ThenDown));
            query.sort.push(Sort { column, descending: matches!(action, Action::SortDown | Action::ThenDown) });
            work.view.forget();
            work.sync();
            work.move_to(Spot { line: 0, slot }, false);
        }
        Action::Unsort => query.sort.clear(),
        Action::KeepOrder => {
            // Rows that the filter hides keep their places.
            let mut sorted = work.view.passing(&work.document).into_iter();
            let shown: foldhash::HashSet<usize> = sorted.clone().collect();
            let order = work
                .document
                .sheet()
                .body()
                .filter_map(|row| if shown.contains(&row) { sorted.next() } else { Some(row) })
                .collect();
            work.view.query.sort.clear();
            work.apply(Edit::new("reordering the file", [Change::OrderRows(order)]));
        }
        Action::ClearFilters => *query = Query { sort: query.sort.clone(), ..Query::default() },
        Action::AddMissingColumns => {
            let first = work.names.len();
            work.apply(work.document.add_missing_columns());
            work.go_to(Place { row: None, column: Some(first) });
        }
        other => unreachable!("{other:?} is carried out before this"),
    }
}

impl Workspace {
    pub fn can(&self, action: Action) -> bool {
        let query = &self.view.query;
        match action {
            _ if action.needs() == Needs::Record && self.view.is_empty() => false,
            // These act on a column, and the other views do not show which.
            Action::Cut
            | Action::Copy
            | Action::Paste
            | Action::Clear
            | Action::FillDown
            | Action::Pick
            | Action::InsertLink
            | Action::Fix
            | Action::FixAlike
            | Action::DeleteColumns
                if !self.shows_cells() =>
            {
                false
            }
            Action::SelectAll => matches!(self.mode, Mode::Grid | Mode::Gallery),
            Action::Undo => {
                self.document.undo_label().is_some() || self.draft.as_ref().is_some_and(|draft| draft.is_changed())
            }
            Action::Redo => self.document.redo_label().is_some(),
            Action::Unsort | Action::KeepOrder | Action::ThenUp | Action::ThenDown => !query.sort.is_empty(),
            Action::MoveUp | Action::MoveDown => query.sort.is_empty() && self.picked.is_empty(),
            Action::ShowColumns => self.hidden_columns() > 0,
            Action::HideColumns | Action::DeleteColumns => self.slots().count() < self.columns.len(),
            Action::Unfreeze => self.layout.frozen != Some(0),
            Action::ClearFilters => query.filters(),
            Action::AddMissingColumns => !self.document.missing_columns().is_empty(),
            Action::PublishProfile => !self.document.schema().profile().fields.is_empty(),
            Action::Versions | Action::FileForm => self.document.source().is_some(),
            _ => true,
        }
    }

    fn shows_cells(&self) -> bool {
        matches!(self.mode, Mode::Grid | Mode::Form)
    }

    pub fn show_as(&mut self, mode: Mode) {
        self.commit();
        // Nothing stays selected where it cannot be seen.
        if matches!(mode, Mode::Form | Mode::Overview) {
            self.move_to(self.cursor, false);
        }
        (self.mode, self.reveal) = (mode, Some(self.cursor));
        self.shows_problems &= mode == Mode::Grid;
    }

    pub fn toggle_fold(&mut self, line: usize) {
        if let (Some(id), Nesting::Parent { .. }) = (self.view.id(Line(line)), self.view.nesting(Line(line)))
            && !self.view.query.folded.remove(&id)
        {
            self.view.query.folded.insert(id);
        }
    }

    pub fn move_column(&mut self, from: usize, to: usize) {
        self.change(|work| work.document.move_column(from, to));
        self.go_to(Place { row: None, column: Some(to) });
    }

    /// With `to_first_blank`, goes to the first required field that will not fill itself.
    pub fn go_to_new_record(&mut self, index: usize, to_first_blank: bool) {
        let schema = self.document.schema();
        let needs_typing = |column: &usize| {
            let field = schema.field(*column);
            self.document.sheet().cell(index, *column).is_empty()
                && field.obligation == crate::profile::Obligation::Required
                && field.template.is_none()
                && field.generate.is_none()
        };
        let column = to_first_blank.then(|| self.columns.iter().copied().find(needs_typing).unwrap_or(self.columns[0]));
        if self.mode == Mode::Overview {
            self.mode = Mode::Grid;
        }
        self.go_to(Place { row: Some(index), column });
    }
}
