//! What each key means: a shortcut, a move, or the start or end of a draft.

use super::layouts::{Press, digit, readings};
use super::shortcuts::{action_for, selects_columns};
use crate::editor::features::Action;
use crate::editor::features::advice::AdviceCommand;
use crate::editor::features::clipboard::ClipboardCommand;
use crate::editor::features::sheet::navigation::{Motion, SelectCommand};
use crate::editor::features::sheet::typing::{Finish, TypingCommand};
use crate::editor::features::sheet::viewing::ViewCommand;
use crate::editor::{Command, Draft, Editor, Mode, Part, Workspace};
use egui::os::OperatingSystem;
use egui::{Context, Event, ImeEvent, Key, Modifiers};

/// A form's box shows text shorter than this on one line, where Up and Down have nothing else to do.
const ONE_LINE: usize = 70;

/// What has the keyboard.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Holder {
    Records,
    /// A button or a list beside the records.
    Control,
    /// Somewhere that the user is writing: a text box, or the profile editor. No key changes the sheet from there.
    OtherWork,
    /// A dialog or a menu.
    Cover,
}

/// How far keys move in the view that is shown, in lines.
#[derive(Clone, Copy)]
pub struct Stride {
    pub page: usize,
    /// More than one where records are laid side by side.
    pub down: usize,
}

enum Meaning {
    /// The event goes to whichever control has the keyboard.
    NotOurs,
    Ignored,
    Run(Command),
    /// The text box that this opens is drawn later in the same frame, and takes the text from there.
    BeginTyping,
}

fn run(command: impl Into<Command>) -> Meaning {
    Meaning::Run(command.into())
}

#[derive(Default)]
pub struct Keys {
    /// The last key was Shift or Ctrl with Space, whose text may arrive after the modifier is let go.
    space_selects: bool,
}

impl Keys {
    /// Takes the events that it acts on out of the frame.
    pub fn handle(&mut self, ctx: &Context, editor: &mut Editor, holder: Holder, stride: Stride) {
        if holder == Holder::Cover {
            return;
        }
        let mut events = ctx.input_mut(|input| std::mem::take(&mut input.events));
        events.retain(|event| match self.meaning(event, editor.work(), holder, stride, ctx.os()) {
            Meaning::NotOurs => true,
            Meaning::Ignored => false,
            Meaning::Run(command) => {
                editor.run(command);
                false
            }
            Meaning::BeginTyping => {
                editor.run(TypingCommand::Replace);
                true
            }
        });
        ctx.input_mut(|input| input.events = events);

        if holder == Holder::Records && editor.work().is_some() {
            // egui would move the focus for Tab and the arrows, which here move the cursor.
            ctx.memory_mut(|memory| memory.move_focus(egui::FocusDirection::None));
        }
    }

    fn meaning(
        &mut self,
        event: &Event,
        work: Option<&Workspace>,
        holder: Holder,
        stride: Stride,
        system: OperatingSystem,
    ) -> Meaning {
        let draft = work.and_then(|work| work.draft.as_ref()).filter(|_| holder == Holder::Records);
        match event {
            // Enter and the arrows belong to the input method until it has finished.
            Event::Key { .. } if draft.is_some_and(|draft| draft.composing) => Meaning::Ignored,
            // Control with Cmd belongs to macOS, and egui would take it for Cmd alone.
            Event::Key { modifiers, .. } if modifiers.mac_cmd && modifiers.ctrl => Meaning::NotOurs,
            Event::Key { key, physical_key, pressed: true, modifiers, .. } => {
                self.space_selects = *key == Key::Space && (modifiers.shift || modifiers.command);
                let press = Press { key: *key, held: *modifiers };
                match readings(press, *physical_key).find_map(|press| shortcut(press, work, holder, system)) {
                    Some(command) => Meaning::Run(command),
                    None => pressing(press, work, holder, stride, system),
                }
            }
            _ if holder != Holder::Records || draft.is_some() => Meaning::NotOurs,
            _ if !work.is_some_and(|work| work.mode == Mode::Grid && work.shows_cells()) => Meaning::NotOurs,
            Event::Text(text) if text == " " && std::mem::take(&mut self.space_selects) => Meaning::Ignored,
            Event::Text(text) | Event::Ime(ImeEvent::Commit(text) | ImeEvent::Preedit { text, .. })
                if !text.is_empty() =>
            {
                Meaning::BeginTyping
            }
            Event::Copy => run(Action::Copy),
            Event::Cut => run(Action::Cut),
            Event::Paste(text) => run(ClipboardCommand::Paste(text.clone())),
            _ => Meaning::NotOurs,
        }
    }
}

impl Press {
    fn is_with_ctrl_alone(self) -> bool {
        self.held.matches_exact(Modifiers::COMMAND)
    }

    fn step(self) -> isize {
        let is_reversed = self.held.shift && matches!(self.key, Key::Enter | Key::Tab);
        if is_reversed || matches!(self.key, Key::ArrowUp | Key::ArrowLeft | Key::PageUp) { -1 } else { 1 }
    }
}

fn pressing(
    press: Press,
    work: Option<&Workspace>,
    holder: Holder,
    stride: Stride,
    system: OperatingSystem,
) -> Meaning {
    let draft = work.and_then(|work| work.draft.as_ref());
    match (work, draft) {
        (Some(work), _) if work.object_fills_window && holder != Holder::OtherWork => in_full_view(press.key),
        (Some(work), Some(draft)) if holder == Holder::Records => while_typing(press, work, draft, stride),
        (Some(work), None) if holder == Holder::Records => match moving(press, work, stride) {
            Meaning::NotOurs if work.mode == Mode::Grid => on_selection(press, system),
            meaning => meaning,
        },
        _ => Meaning::NotOurs,
    }
}

fn shortcut(press: Press, work: Option<&Workspace>, holder: Holder, system: OperatingSystem) -> Option<Command> {
    let draft = work.and_then(|work| work.draft.as_ref());
    let fills_range =
        press.key == Key::Enter && press.is_with_ctrl_alone() && draft.is_some_and(Draft::is_over_a_range);
    if fills_range && holder == Holder::Records {
        return Some(TypingCommand::FillRange.into());
    }
    if let Some(number @ 1..) = digit(press.key) {
        let takes_one = press.is_with_ctrl_alone() && holder != Holder::OtherWork;
        return takes_one.then(|| AdviceCommand::Take(number - 1).into());
    }

    use Action::{DeleteRows, MoveDown, MoveLeft, MoveRight, MoveUp};
    let action = action_for(press.key, press.held, system)?;
    let is_for_other_work = holder == Holder::OtherWork && action.changes_the_sheet_at_once();
    let edits_the_draft = draft.is_some() && matches!(action, DeleteRows | MoveUp | MoveDown | MoveLeft | MoveRight);
    (!is_for_other_work && !edits_the_draft).then(|| action.into())
}

/// With the object filling the window, plain keys move about.
fn in_full_view(key: Key) -> Meaning {
    run(match key {
        Key::Escape => Action::FullView,
        Key::ArrowDown | Key::ArrowRight => Action::NextRecord,
        Key::ArrowUp | Key::ArrowLeft => Action::PreviousRecord,
        Key::PageDown => Action::NextPage,
        Key::PageUp => Action::PreviousPage,
        Key::Plus | Key::Equals => Action::ZoomIn,
        Key::Minus => Action::ZoomOut,
        _ => return Meaning::NotOurs,
    })
}

fn while_typing(press: Press, work: &Workspace, draft: &Draft, stride: Stride) -> Meaning {
    let (Press { key, held }, in_form) = (press, work.mode == Mode::Form);
    match (key, draft.part) {
        (Key::ArrowDown, _) if !draft.completions.is_empty() => run(TypingCommand::PickCompletion(1)),
        (Key::ArrowUp, _) if draft.picked.is_some() => run(TypingCommand::PickCompletion(-1)),
        (Key::Escape, _) if draft.picked.is_some() => run(TypingCommand::CloseCompletions),
        (Key::Escape, _) => run(TypingCommand::Cancel),
        (Key::F2, _) => run(TypingCommand::LeaveByArrows(!draft.leaves_by_arrows)),
        (Key::Enter, _) if !held.alt => run(TypingCommand::Finish(Finish::Enter { backwards: held.shift })),
        (Key::Tab, _) => run(TypingCommand::Finish(Finish::Tab { backwards: held.shift })),
        (Key::Backspace, Part::Value(position @ 1..)) if draft.text.is_empty() => {
            run(TypingCommand::Begin(Part::Value(position - 1)))
        }
        (Key::ArrowUp | Key::ArrowDown, _) if in_form && !held.any() && leaves_the_box(key, draft) => {
            run(SelectCommand::Move(Motion::Fields(press.step())))
        }
        (Key::PageUp | Key::PageDown, _) if in_form => run(SelectCommand::Move(Motion::Lines(press.step()))),
        (Key::ArrowUp | Key::ArrowDown | Key::ArrowLeft | Key::ArrowRight | Key::PageUp | Key::PageDown, _)
            if draft.leaves_by_arrows && !held.any() =>
        {
            moving(press, work, stride)
        }
        _ => Meaning::NotOurs,
    }
}

/// Whether Up or Down has nowhere to go within the text.
fn leaves_the_box(key: Key, draft: &Draft) -> bool {
    let is_one_line = draft.text.len() < ONE_LINE && !draft.text.contains('\n');
    let is_at_the_edge =
        if key == Key::ArrowUp { draft.caret == 0 } else { !draft.is_changed() && draft.caret == draft.text.len() };
    is_one_line || is_at_the_edge
}

fn moving(press: Press, work: &Workspace, stride: Stride) -> Meaning {
    let (Press { key, held }, step) = (press, press.step());
    let in_gallery = work.mode == Mode::Gallery;
    let motion = match key {
        Key::Enter if in_gallery => return run(ViewCommand::Show(Mode::Form)),
        Key::Enter => return run(SelectCommand::Move(Motion::Entry(step))),
        Key::Tab => return run(SelectCommand::Move(Motion::Cells(step))),
        Key::Escape => return run(SelectCommand::Move(Motion::Lines(0))),
        Key::ArrowUp | Key::ArrowDown if held.command && !in_gallery => Motion::EdgeOfColumn(step),
        Key::ArrowUp | Key::ArrowDown => Motion::Lines(step * stride.down as isize),
        Key::ArrowLeft | Key::ArrowRight if in_gallery => Motion::Lines(step),
        Key::ArrowLeft | Key::ArrowRight if held.command => Motion::EdgeOfRow(step),
        Key::ArrowLeft | Key::ArrowRight => Motion::Slots(step),
        Key::PageUp | Key::PageDown => Motion::Lines(step * stride.page as isize),
        Key::Home if held.command || in_gallery => Motion::First,
        Key::Home => Motion::StartOfRow,
        Key::End if held.command || in_gallery => Motion::Last,
        Key::End => Motion::EndOfRow,
        _ => return Meaning::NotOurs,
    };
    run(if held.shift { SelectCommand::Extend(motion) } else { SelectCommand::Move(motion) })
}

fn on_selection(press: Press, system: OperatingSystem) -> Meaning {
    match press.key {
        Key::F2 => run(TypingCommand::Begin(Part::Whole)),
        Key::Delete | Key::Backspace => run(Action::Clear),
        Key::A if press.is_with_ctrl_alone() => run(Action::SelectAll),
        Key::Space if press.held.matches_exact(selects_columns(system)) => run(SelectCommand::WholeColumns),
        Key::Space if press.held.shift => run(SelectCommand::WholeRows),
        _ => Meaning::NotOurs,
    }
}
