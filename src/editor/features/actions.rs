//! Which actions are possible at present, and what each one does.

use super::advice::{self, AdviceCommand};
use super::files::saving::{AfterSaving, SaveCommand};
use super::files::{renaming, restoring};
use super::objects::deriving::DeriveCommand;
use super::objects::proofreading::{self, Purpose};
use super::objects::{adding, offering};
use super::opening::{self, Destination};
use super::problem_list::{self, ProblemCommand};
use super::profiles::choosing::{self, ProfileCommand};
use super::profiles::editing;
use super::sheet::columns::{self, ColumnCommand};
use super::sheet::navigation::{self, Motion, SelectCommand};
use super::sheet::typing::TypingCommand;
use super::sheet::viewing::{self, ViewCommand};
use super::sheet::{bulk, rows};
use super::vocabularies::VocabularyCommand;
use super::{Action, Needs, browse, clipboard, combining, comparing, exporting, history, window};
use crate::document::Direction;
use crate::editor::state::{Manner, Run};
use crate::editor::{Effect, GridPosition, Mode, ObjectControl, Prompt, State, Theme, Wanted};
use crate::edits::blocks;

const ZOOM_STEP: f32 = 0.1;

impl Run for Action {
    fn run(self, state: &mut State) {
        if can(state, self) {
            perform(state, self);
        }
    }

    fn manner(&self, state: &State) -> Manner {
        match self {
            _ if self.keeps_draft() || !can(state, *self) => Manner::KeepsDraft,
            Self::Save | Self::SaveAs | Self::Close | Self::Quit => Manner::Concludes,
            _ => Manner::EndsDraft,
        }
    }
}

pub fn can(state: &State, action: Action) -> bool {
    let Some(work) = state.work() else { return action.needs() == Needs::Nothing };
    let (document, query) = (work.document(), &work.view.query);
    match action {
        _ if action.needs() == Needs::Record && work.view.is_empty() => false,
        _ if action.needs_cells_shown() && !work.shows_cells() => false,
        _ if action.changes_the_sheet_at_once() && work.object_fills_window => false,
        Action::SelectAll => matches!(work.mode, Mode::Grid | Mode::Gallery),
        Action::Undo => document.next(Direction::Undo).is_some() || work.is_typing(),
        Action::Redo => document.next(Direction::Redo).is_some(),
        Action::Unsort | Action::KeepOrder | Action::ThenUp | Action::ThenDown => !query.sort.is_empty(),
        Action::MoveUp | Action::MoveDown => query.sort.is_empty() && work.selection.picked.is_empty(),
        Action::ShowColumns => work.hidden_columns() > 0,
        Action::HideColumns | Action::DeleteColumns => work.selection.slots().count() < work.columns.count(),
        Action::Unfreeze => work.layout.frozen != Some(0),
        Action::ClearFilters => query.filters(),
        Action::AddMissingColumns => !blocks::missing_columns(document).is_empty(),
        Action::PublishProfile => !document.schema().profile().fields.is_empty(),
        Action::Versions | Action::FileForm => document.source().is_some(),
        _ => true,
    }
}

/// Whether a switch is on, or one of a set is the one chosen.
pub fn is_on(state: &State, action: Action) -> bool {
    let (settings, mode) = (&state.settings, state.work().map(|work| work.mode));
    let switches = [
        (Action::Grid, mode == Some(Mode::Grid)),
        (Action::Form, mode == Some(Mode::Form)),
        (Action::Gallery, mode == Some(Mode::Gallery)),
        (Action::Overview, mode == Some(Mode::Overview)),
        (Action::ToggleBrowse, settings.browse.open),
        (Action::TogglePreview, settings.preview.open),
        (Action::ToggleDetails, settings.details.open),
        (Action::Thumbnails, settings.thumbnails),
        (Action::Wrap, settings.wrap),
        (Action::ReadObjects, settings.read_objects),
        (Action::ThemeSystem, settings.theme == Theme::System),
        (Action::ThemeLight, settings.theme == Theme::Light),
        (Action::ThemeDark, settings.theme == Theme::Dark),
    ];
    switches.contains(&(action, true))
}

/// One line for each action, in the order of their table.
fn perform(state: &mut State, action: Action) {
    match action {
        Action::NewCollection => opening::ask_for_new_collection(state),
        Action::NewSheet => state.open(Prompt::NewSheet),
        Action::Open => opening::ask_what_to_open(state, "Open a sheet", Wanted::SHEET),
        Action::OpenFolder => opening::ask_what_to_open(state, "Open a collection folder", Wanted::Folder),
        Action::OpenByPath => opening::ask_what_to_open(state, "Open a sheet or a collection folder", Wanted::Any),
        Action::OpenSample => opening::open_sample(state),
        Action::Save => editing::save_with_the_sheet(state),
        Action::SaveAs => SaveCommand::As(AfterSaving::Stay).run(state),
        Action::Versions => restoring::offer_versions(state),
        Action::SeeChanges => comparing::offer_baselines(state),
        Action::Combine => combining::ask_for_sheets(state),
        Action::FileForm => opening::ask_how_to_read(state),
        Action::Export => exporting::ask_what(state),
        Action::Report => exporting::offer_reports(state),
        Action::Close => opening::leave(state, Destination::Welcome),
        Action::Quit => opening::leave(state, Destination::Quit),

        Action::Undo => history::step(state, Direction::Undo),
        Action::Redo => history::step(state, Direction::Redo),
        Action::Cut => clipboard::cut(state),
        Action::Copy => clipboard::copy(state),
        Action::Paste => state.effects.push(Effect::AskForClipboard),
        Action::Clear => clipboard::clear(state),
        Action::FillDown => clipboard::fill_down(state),
        Action::SelectAll => state.on_sheet(|work| work.select(GridPosition::default(), work.last_position())),
        Action::Pick => TypingCommand::OpenPicker.run(state),
        Action::TakeOffer => offering::take_and_move_on(state),
        Action::InsertLink => state.open(Prompt::Link),
        Action::Find => state.effects.push(Effect::FocusSearch),
        Action::Replace => state.open(Prompt::Replace),
        Action::GoToRow => state.open(Prompt::Row),
        Action::GoToField => navigation::offer_fields(state),

        Action::AddRecord => rows::add_record(state),
        Action::InsertAbove => rows::insert_above(state),
        Action::Duplicate => rows::duplicate(state),
        Action::DeleteRows => rows::delete(state),
        Action::MoveUp => rows::shift(state, -1),
        Action::MoveDown => rows::shift(state, 1),
        Action::Group => rows::ask_to_group(state),
        Action::Fold => state.on_sheet(viewing::fold_family),
        Action::PreviousRecord => SelectCommand::Move(Motion::Lines(-1)).run(state),
        Action::NextRecord => SelectCommand::Move(Motion::Lines(1)).run(state),
        Action::NextIncomplete => navigation::go_to_incomplete(state),

        Action::AddColumn => state.open(Prompt::ColumnName { is_new: true }),
        Action::RenameColumn => state.open(Prompt::ColumnName { is_new: false }),
        Action::DeleteColumns => ColumnCommand::DeleteSelected.run(state),
        Action::MoveLeft => ColumnCommand::Shift(-1).run(state),
        Action::MoveRight => ColumnCommand::Shift(1).run(state),
        Action::HideColumns => state.on_sheet(columns::hide),
        Action::ShowColumns => state.on_sheet(|work| work.layout.hidden.clear()),
        Action::Freeze => state.on_sheet(|work| work.layout.frozen = Some(work.cursor().slot.0 + 1)),
        Action::Unfreeze => state.on_sheet(|work| work.layout.frozen = Some(0)),
        Action::FitColumns => columns::fit(state),
        Action::SortUp => state.on_sheet(|work| viewing::sort(work, false)),
        Action::SortDown => state.on_sheet(|work| viewing::sort(work, true)),
        Action::ThenUp => state.on_sheet(|work| viewing::then_sort(work, false)),
        Action::ThenDown => state.on_sheet(|work| viewing::then_sort(work, true)),
        Action::Unsort => state.on_sheet(|work| work.view.query.sort.clear()),
        Action::KeepOrder => rows::keep_order(state),
        Action::Facet => browse::by_current_column(state),
        Action::ClearFilters => state.on_sheet(|work| work.view.query.clear_filters()),
        Action::Transform => state.open(Prompt::Transform),
        Action::Tidy => bulk::offer_clusters(state),
        Action::RenameTerm => bulk::offer_terms(state),
        Action::AddOrRemoveTerm => state.open(Prompt::AddOrRemoveTerm),

        Action::NextProblem => navigation::go_to_problem(state, true),
        Action::PreviousProblem => navigation::go_to_problem(state, false),
        Action::Fix => AdviceCommand::Take(0).run(state),
        Action::FixAlike => advice::fix_first_alike(state),
        Action::FixSafe => ProblemCommand::OfferSafeFixes.run(state),
        Action::Problems => problem_list::toggle(state),
        Action::AddObjects => adding::ask_for_objects(state, Wanted::Files),
        Action::AddFolder => adding::ask_for_objects(state, Wanted::Folder),
        Action::AddUnused => adding::offer_unused_files(state),
        Action::ReviewOffers => proofreading::read_all(state, Purpose::Reviewing),
        Action::Proofread => proofreading::read_all(state, Purpose::Proofreading),
        Action::Reader => state.open(Prompt::Reader),
        Action::RenameFile => renaming::ask_for_name(state),
        Action::Derive => DeriveCommand::Ask.run(state),
        Action::CopyForSite => DeriveCommand::SiteCopies.run(state),
        Action::ChooseObjects => adding::ask_for_folder_of_objects(state),
        Action::ChooseProfile => choosing::offer_profiles(state),
        Action::EditProfile => editing::edit_the_one_in_use(state),
        Action::NewProfile => editing::start_from_nothing(state),
        Action::ImportProfile => choosing::ask_for_written_profile(state),
        Action::InferProfile => ProfileCommand::Infer.run(state),
        Action::PublishProfile => exporting::offer_publishing(state),
        Action::AddMissingColumns => ColumnCommand::AddMissing.run(state),
        Action::Vocabularies => VocabularyCommand::Show(String::new()).run(state),

        Action::Grid => ViewCommand::Show(Mode::Grid).run(state),
        Action::Form => state.on_sheet(viewing::toggle_form),
        Action::Gallery => ViewCommand::Show(Mode::Gallery).run(state),
        Action::Overview => ViewCommand::Show(Mode::Overview).run(state),
        Action::ToggleBrowse => state.settings.browse.open ^= true,
        Action::TogglePreview => state.settings.preview.open ^= true,
        Action::ToggleDetails => state.settings.details.open ^= true,
        Action::NextPanel => state.effects.push(Effect::FocusNextPanel),
        Action::Thumbnails => state.settings.thumbnails ^= true,
        Action::Wrap => state.settings.wrap ^= true,
        Action::ReadObjects => state.settings.read_objects ^= true,
        Action::Larger => state.settings.zoom_by(ZOOM_STEP),
        Action::Smaller => state.settings.zoom_by(-ZOOM_STEP),
        Action::NormalSize => state.settings.zoom = 1.0,
        Action::ThemeSystem => state.settings.theme = Theme::System,
        Action::ThemeLight => state.settings.theme = Theme::Light,
        Action::ThemeDark => state.settings.theme = Theme::Dark,

        Action::FullView => state.on_sheet(|work| work.object_fills_window ^= true),
        Action::ZoomIn => control_object(state, ObjectControl::ZoomIn),
        Action::ZoomOut => control_object(state, ObjectControl::ZoomOut),
        Action::Fit => control_object(state, ObjectControl::Fit),
        Action::FitWidth => control_object(state, ObjectControl::FitWidth),
        Action::Rotate => control_object(state, ObjectControl::Rotate),
        Action::PreviousPage => control_object(state, ObjectControl::PreviousPage),
        Action::NextPage => control_object(state, ObjectControl::NextPage),
        Action::NextFile => control_object(state, ObjectControl::NextFile),
        Action::SearchObject => control_object(state, ObjectControl::Search),
        Action::Lift => control_object(state, ObjectControl::Lift),
        Action::LiftPage => control_object(state, ObjectControl::ListText),
        Action::Play => control_object(state, ObjectControl::Play),
        Action::SkipBack => control_object(state, ObjectControl::SkipBack),
        Action::OpenExternally => control_object(state, ObjectControl::OpenExternally),

        Action::Palette => state.open(Prompt::Palette),
        Action::Shortcuts => state.open(Prompt::Shortcuts),
        Action::Log => window::show_log(state),
        Action::About => window::about(state),
    }
}

fn control_object(state: &mut State, control: ObjectControl) {
    state.settings.preview.open = true;
    state.effects.push(Effect::Object(control));
}
