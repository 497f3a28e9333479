//! Which actions are possible at present, and what each one does.

use super::command::{Destination, FilePurpose, Filing, Mode, Motion, ProfileCommand, Selecting};
use super::reading::Purpose;
use super::settings::Look;
use super::{Action, Editor, Effect, Item, Needs, ObjectControl, Prompt, Workspace};
use crate::document::{Direction, Place};
use crate::edits::{blocks, records};

const ZOOM_STEP: f32 = 0.1;

impl Editor {
    pub fn can(&self, action: Action) -> bool {
        match self.work() {
            Some(work) => work.can(action),
            None => action.needs() == Needs::Nothing,
        }
    }

    /// Whether a switch is on, or one of a set is the one chosen.
    pub fn is_on(&self, action: Action) -> bool {
        let (settings, mode) = (&self.settings, self.work().map(|work| work.mode));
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
            (Action::ThemeSystem, settings.theme == Look::System),
            (Action::ThemeLight, settings.theme == Look::Light),
            (Action::ThemeDark, settings.theme == Look::Dark),
        ];
        switches.contains(&(action, true))
    }

    pub(super) fn perform(&mut self, action: Action) {
        if !self.can(action) {
            return;
        }
        if !action.keeps_draft() {
            self.on_sheet(Workspace::commit);
        }
        self.dispatch(action);
    }

    /// One line for each action, in the order of their table.
    fn dispatch(&mut self, action: Action) {
        match action {
            Action::NewCollection => self.ask_for_new_collection(),
            Action::NewSheet => self.ask(Prompt::NewSheet),
            Action::Open => self.ask_for_file(FilePurpose::OpenSheet),
            Action::OpenFolder => self.ask_for_file(FilePurpose::OpenFolder),
            Action::OpenByPath => self.ask_for_file(FilePurpose::OpenByPath),
            Action::OpenSample => self.open_sample(),
            Action::Save => self.save_everything(),
            Action::SaveAs => self.carry_out(Filing::SaveAs(None)),
            Action::Versions => self.offer_versions(),
            Action::SeeChanges => self.offer_baselines(),
            Action::Combine => self.ask_for_file(FilePurpose::Combine),
            Action::FileForm => self.ask_how_to_read(),
            Action::Export => self.ask_to_export(),
            Action::Report => self.offer_reports(),
            Action::Close => self.leave(Destination::Welcome),
            Action::Quit => self.leave(Destination::Quit),

            Action::Undo => self.cross(Direction::Undo),
            Action::Redo => self.cross(Direction::Redo),
            Action::Cut => self.cut(),
            Action::Copy => self.copy(),
            Action::Paste => self.effects.push(Effect::AskForClipboard),
            Action::Clear => self.on_sheet(Workspace::clear),
            Action::FillDown => self.on_sheet(Workspace::fill_down),
            Action::SelectAll => self.on_sheet(Workspace::select_all),
            Action::Pick => self.on_sheet(Workspace::open_picker),
            Action::TakeOffer => self.take_offer_and_move_on(),
            Action::InsertLink => self.ask(Prompt::Link),
            Action::Find => self.effects.push(Effect::FocusSearch),
            Action::Replace => self.ask(Prompt::Replace),
            Action::GoToRow => self.ask(Prompt::Row),
            Action::GoToField => self.offer_fields(),

            Action::AddRecord => self.on_sheet(Workspace::add_record),
            Action::InsertAbove => self.on_sheet(Workspace::insert_above),
            Action::Duplicate => self.on_sheet(Workspace::duplicate),
            Action::DeleteRows => self.on_sheet(Workspace::delete_rows),
            Action::MoveUp => self.on_sheet(|work| work.move_rows(-1)),
            Action::MoveDown => self.on_sheet(|work| work.move_rows(1)),
            Action::Group => self.ask_to_group(),
            Action::Fold => self.on_sheet(Workspace::fold_family),
            Action::PreviousRecord => self.carry_out(Selecting::Move(Motion::Lines(-1))),
            Action::NextRecord => self.carry_out(Selecting::Move(Motion::Lines(1))),
            Action::NextIncomplete => self.on_sheet(Workspace::go_to_incomplete),

            Action::AddColumn => self.ask(Prompt::ColumnName { is_new: true }),
            Action::RenameColumn => self.ask(Prompt::ColumnName { is_new: false }),
            Action::DeleteColumns => self.on_sheet(Workspace::delete_columns),
            Action::MoveLeft => self.on_sheet(|work| work.shift_column(-1)),
            Action::MoveRight => self.on_sheet(|work| work.shift_column(1)),
            Action::HideColumns => self.on_sheet(Workspace::hide_columns),
            Action::ShowColumns => self.on_sheet(|work| work.layout.hidden.clear()),
            Action::Freeze => self.on_sheet(|work| work.layout.frozen = Some(work.cursor.slot + 1)),
            Action::Unfreeze => self.on_sheet(|work| work.layout.frozen = Some(0)),
            Action::FitColumns => self.fit_columns(),
            Action::SortUp => self.on_sheet(|work| work.sort(false)),
            Action::SortDown => self.on_sheet(|work| work.sort(true)),
            Action::ThenUp => self.on_sheet(|work| work.then_sort(false)),
            Action::ThenDown => self.on_sheet(|work| work.then_sort(true)),
            Action::Unsort => self.on_sheet(|work| work.view.query.sort.clear()),
            Action::KeepOrder => self.on_sheet(Workspace::keep_order),
            Action::Facet => self.browse_by_column(),
            Action::ClearFilters => self.on_sheet(Workspace::clear_filters),
            Action::Transform => self.ask(Prompt::Transform),
            Action::Tidy => self.offer_clusters(),
            Action::RenameTerm => self.offer_terms(),
            Action::AddOrRemoveTerm => self.ask(Prompt::AddOrRemoveTerm),

            Action::NextProblem => self.on_sheet(|work| work.go_to_problem(true)),
            Action::PreviousProblem => self.on_sheet(|work| work.go_to_problem(false)),
            Action::Fix => self.take_suggestion(0),
            Action::FixAlike => self.on_sheet(Workspace::fix_first_alike),
            Action::FixSafe => self.offer_safe_fixes(),
            Action::Problems => self.toggle_problems(),
            Action::AddObjects => self.ask_for_file(FilePurpose::AddObjects),
            Action::AddFolder => self.ask_for_file(FilePurpose::AddFolder),
            Action::AddUnused => self.offer_unused_files(),
            Action::ReviewOffers => self.read_all(Purpose::Reviewing),
            Action::Proofread => self.read_all(Purpose::Proofreading),
            Action::Reader => self.ask(Prompt::Reader),
            Action::RenameFile => self.ask_for_file_name(),
            Action::CopyForSite => self.copy_for_site(),
            Action::Derive => self.ask(Prompt::Derive),
            Action::ChooseObjects => self.ask_for_file(FilePurpose::ObjectsFolder),
            Action::ChooseProfile => self.offer_profiles(),
            Action::EditProfile => self.edit_profile(),
            Action::NewProfile => self.carry_out(ProfileCommand::Draft {
                text: super::profiles::blank(),
                remarks: Vec::new(),
                sources: Vec::new(),
            }),
            Action::ImportProfile => self.ask_for_file(FilePurpose::WrittenProfile),
            Action::InferProfile => self.infer_profile(),
            Action::PublishProfile => self.offer_publishing(),
            Action::AddMissingColumns => self.on_sheet(Workspace::add_missing_columns),
            Action::Vocabularies => self.offer_vocabularies(String::new()),

            Action::Grid => self.on_sheet(|work| work.show_as(Mode::Grid)),
            Action::Form => self.on_sheet(Workspace::toggle_form),
            Action::Gallery => self.on_sheet(|work| work.show_as(Mode::Gallery)),
            Action::Overview => self.on_sheet(|work| work.show_as(Mode::Overview)),
            Action::ToggleBrowse => self.settings.browse.open ^= true,
            Action::TogglePreview => self.settings.preview.open ^= true,
            Action::ToggleDetails => self.settings.details.open ^= true,
            Action::NextPanel => self.effects.push(Effect::FocusNextPanel),
            Action::Thumbnails => self.settings.thumbnails ^= true,
            Action::Wrap => self.settings.wrap ^= true,
            Action::ReadObjects => self.settings.read_objects ^= true,
            Action::Larger => self.settings.zoom_by(ZOOM_STEP),
            Action::Smaller => self.settings.zoom_by(-ZOOM_STEP),
            Action::NormalSize => self.settings.zoom = 1.0,
            Action::ThemeSystem => self.settings.theme = Look::System,
            Action::ThemeLight => self.settings.theme = Look::Light,
            Action::ThemeDark => self.settings.theme = Look::Dark,

            Action::FullView => self.on_sheet(|work| work.object_fills_window ^= true),
            Action::ZoomIn => self.control_object(ObjectControl::ZoomIn),
            Action::ZoomOut => self.control_object(ObjectControl::ZoomOut),
            Action::Fit => self.control_object(ObjectControl::Fit),
            Action::FitWidth => self.control_object(ObjectControl::FitWidth),
            Action::Rotate => self.control_object(ObjectControl::Rotate),
            Action::PreviousPage => self.control_object(ObjectControl::PreviousPage),
            Action::NextPage => self.control_object(ObjectControl::NextPage),
            Action::NextFile => self.control_object(ObjectControl::NextFile),
            Action::SearchObject => self.control_object(ObjectControl::Search),
            Action::Lift => self.control_object(ObjectControl::Lift),
            Action::LiftPage => self.control_object(ObjectControl::ListText),
            Action::Play => self.control_object(ObjectControl::Play),
            Action::SkipBack => self.control_object(ObjectControl::SkipBack),
            Action::OpenExternally => self.control_object(ObjectControl::OpenExternally),

            Action::Palette => self.ask(Prompt::Palette),
            Action::Shortcuts => self.ask(Prompt::Shortcuts),
            Action::About => self.tell("About Placard", self.about()),
        }
    }

    fn copy(&mut self) {
        if let Some(work) = &self.work {
            self.effects.push(Effect::Copy(blocks::copy(work.document(), &work.selection())));
        }
    }

    fn cut(&mut self) {
        self.copy();
        self.on_sheet(Workspace::clear);
    }

    fn fit_columns(&mut self) {
        if let Some(work) = &self.work {
            self.effects.push(Effect::FitColumns(work.selection().columns));
        }
    }

    fn browse_by_column(&mut self) {
        self.on_sheet(|work| work.browse_by(work.column()));
        self.settings.browse.open = true;
    }

    fn toggle_problems(&mut self) {
        let was_open = std::mem::replace(&mut self.settings.details.open, true);
        self.on_sheet(|work| work.shows_problems = !(work.shows_problems && was_open));
    }

    fn control_object(&mut self, control: ObjectControl) {
        self.settings.preview.open = true;
        self.effects.push(Effect::Object(control));
    }

    fn offer_fields(&mut self) {
        let Some(work) = &self.work else { return };
        let item = |(column, name): (usize, &String)| {
            let obligation = work.document().schema().field(column).obligation;
            Item::new(name, obligation.label(), Selecting::Place(Place::column(column)))
        };
        let items: Vec<Item> = work.names.iter().enumerate().map(item).collect();
        self.offer("Go to field", items);
    }

    fn ask_to_group(&mut self) {
        let Some(work) = &self.work else { return };
        match records::can_group(work.document(), &work.selection().rows) {
            Ok(_) => self.ask(Prompt::Group),
            Err(failure) => self.tell("These rows cannot be grouped", failure.0),
        }
    }

    fn offer_safe_fixes(&mut self) {
        let Some(fixes) = self.work().map(Workspace::safe_fixes) else { return };
        if fixes.is_empty() {
            self.notice = "Nothing can be fixed without a decision from you.".into();
        } else {
            self.ask(Prompt::SafeFixes(fixes));
        }
    }

    fn about(&self) -> String {
        format!(
            "Version {}, under the MIT licence. Placard works offline. It uses the network only for a download that you ask for.\n\n\
             Subject headings are from the Library of Congress. Places are from GeoNames (CC BY 4.0), and outlines from \
             Natural Earth and the US Census Bureau. Spelling is from SCOWL. The text reader is PP-OCRv6. The type is Inter and the icons are Phosphor.\n\n\
             Settings, recovery journals and earlier versions are kept in {}",
            env!("CARGO_PKG_VERSION"),
            self.home.path("").display(),
        )
    }
}
