//! The dialog for each of the editor's prompts. Each is a struct in a file of its own.

mod changes;
mod clusters;
mod column_name;
mod combine;
mod conflicts;
mod derive;
mod export;
mod file;
mod file_form;
mod file_name;
mod group;
mod link;
mod list;
mod losses;
mod mending;
mod message;
mod misprints;
mod new_collection;
mod new_sheet;
mod offers;
mod parts;
mod question;
mod reader;
mod recovery;
mod rename_term;
mod renames;
mod replace;
mod row;
mod safe_fixes;
mod shortcuts;
mod term;
mod transform;
mod unused_files;
mod vocabularies;

use super::controls::speech;
use super::input::{focus, pacing};
use super::pictures::Loader;
use super::scene::Commands;
use crate::editor::features::window::WindowCommand;
use crate::editor::{Asked, Editor, Prompt};
use egui::{Align2, Color32, Context, Frame, Id, Key, Modal, Modifiers};
use parts::{Illustrated, Reply, SystemDialogs};

/// A dialog is still being measured in its first frames, and cannot take keys yet.
const FRAMES_TO_MEASURE: usize = 2;

/// A prompt's dialog, with what the user has entered in it.
struct Open {
    number: u64,
    dialog: Box<dyn Illustrated>,
    frames: usize,
}

pub struct Dialogs {
    open: Vec<Open>,
    system: SystemDialogs,
}

impl Dialogs {
    pub fn new(system_dialogs: bool) -> Self {
        Self { open: Vec::new(), system: SystemDialogs::new(system_dialogs) }
    }

    pub fn is_being_measured(&self, editor: &Editor) -> bool {
        let is_measured = |asked: &Asked| {
            self.open.iter().any(|open| open.number == asked.number && open.frames >= FRAMES_TO_MEASURE)
        };
        editor.prompts().last().is_some_and(|asked| !is_measured(asked))
    }

    /// Shows the topmost prompt. Those under it keep what has been entered in them.
    pub fn show(&mut self, ctx: &Context, editor: &Editor, loader: &mut Loader, commands: &mut Commands) {
        self.open.retain(|open| editor.prompts().iter().any(|asked| asked.number == open.number));
        let Some(&Asked { number, ref prompt, .. }) = editor.prompts().last() else { return };
        if self.open.last().is_none_or(|open| open.number != number) {
            focus::release(ctx);
            pacing::close_tooltip(ctx);
            self.open.push(Open { number, dialog: self.dialog_for(prompt, editor, ctx), frames: 0 });
        }

        let Some(open) = self.open.last_mut() else { return };
        let answer = match open.show(ctx, editor, loader) {
            Reply::Stay => return,
            Reply::Meanwhile(command) => return commands.push(command),
            Reply::Close => None,
            Reply::Answer(command) => Some(command),
        };
        focus::release(ctx);
        commands.push(WindowCommand::Dismiss(number));
        commands.0.extend(answer);
    }

    fn dialog_for(&self, prompt: &Prompt, editor: &Editor, ctx: &Context) -> Box<dyn Illustrated> {
        match prompt {
            Prompt::Message { title, text } => Box::new(message::Message::new(title, text)),
            Prompt::Question(question) => Box::new(question::Asking(question.clone())),
            Prompt::List(list) => Box::new(list::Chooser::new(list.clone())),
            Prompt::File(request) => Box::new(file::FileDialog::new(request, &self.system, ctx)),

            Prompt::Recovery(work) => Box::new(recovery::Recovery(work.clone())),
            Prompt::Conflicts(resolution) => Box::new(conflicts::Conflicts(resolution.clone())),
            Prompt::Losses(losses) => Box::new(losses::Losses(losses.clone())),
            Prompt::Changes(comparison) => Box::new(changes::Changes::new(comparison)),
            Prompt::Combine(combining) => Box::new(combine::Combine::new(combining)),
            Prompt::Renames { transaction, renames, notice } => {
                Box::new(renames::Renames::new(transaction, renames, notice))
            }
            Prompt::FileForm => Box::new(file_form::FileForm::default()),
            Prompt::NewSheet => Box::new(new_sheet::NewSheet::new(&self.system)),
            Prompt::NewCollection { collection, profile, fault } => {
                Box::new(new_collection::NewCollectionDialog::new(collection, profile, fault.clone(), &self.system))
            }

            Prompt::FileName => Box::new(file_name::FileName::new(editor)),
            Prompt::UnusedFiles(paths) => Box::new(unused_files::UnusedFiles::new(paths)),
            Prompt::Derive => Box::new(derive::Derive::default()),
            Prompt::Reader => Box::new(reader::Reader),
            Prompt::Offers(proposals) => Box::new(offers::Offers::new(proposals, editor)),
            Prompt::Misprints { unread } => Box::new(misprints::Misprints::new(*unread)),
            Prompt::Export => Box::new(export::Export::default()),
            Prompt::Vocabularies { entries, name } => Box::new(vocabularies::Vocabularies::new(entries, name)),

            Prompt::Mending(mending) => Box::new(mending::MendingDialog(mending.clone())),
            Prompt::SafeFixes(fixes) => Box::new(safe_fixes::SafeFixesDialog(fixes.clone())),
            Prompt::Replace => Box::new(replace::Replace::new(editor, ctx)),
            Prompt::Transform => Box::new(transform::TransformDialog::new(editor)),
            Prompt::Clusters(clusters) => Box::new(clusters::Clusters::new(clusters, editor)),
            Prompt::RenameTerm { term, records } => Box::new(rename_term::RenameTerm::new(term, *records)),
            Prompt::AddOrRemoveTerm => Box::new(term::AddOrRemoveTerm::new(editor)),
            Prompt::Row => Box::new(row::GoToRow::default()),
            Prompt::ColumnName { is_new } => Box::new(column_name::ColumnName::new(*is_new, editor)),
            Prompt::Group => Box::new(group::Group::default()),
            Prompt::Link => Box::new(link::Link::new(editor)),

            Prompt::Palette => Box::new(list::Chooser::of_actions(editor, ctx)),
            Prompt::Shortcuts => Box::new(shortcuts::Shortcuts::new(ctx)),
        }
    }
}

impl Open {
    fn show(&mut self, ctx: &Context, editor: &Editor, loader: &mut Loader) -> Reply {
        let (id, screen) = (Id::unique(("dialog", self.number)), ctx.content_rect());
        // Anchored by its top, a dialog does not jump when its content grows.
        let top = egui::vec2(0.0, (screen.height() - 560.0).max(40.0) / 2.0);
        let modal = Modal::new(id)
            .area(Modal::default_area(id).anchor(Align2::CENTER_TOP, top).fade_in(false))
            .frame(Frame::popup(&ctx.global_style()).inner_margin(20).corner_radius(12))
            .backdrop_color(Color32::from_black_alpha(70));

        let had_popup = egui::Popup::is_any_open(ctx);
        let shown = modal.show(ctx, |ui| {
            ui.set_width(self.dialog.width().min(screen.width() - 70.0));
            ui.spacing_mut().item_spacing.y = 8.0;
            let title = self.dialog.title();
            speech::name_dialog(ui, &title);
            ui.heading(title);
            let room = screen.bottom() - ui.cursor().top() - 36.0;
            egui::ScrollArea::vertical()
                .max_height(room)
                .min_scrolled_height(room)
                .show(ui, |ui| self.dialog.show(ui, editor, loader))
                .inner
        });
        self.frames += 1;

        if !had_popup && ctx.input_mut(|input| input.consume_key(Modifiers::NONE, Key::Escape)) {
            return self.dialog.escape();
        }
        shown.inner
    }
}
