//! The keyboard: shortcuts, moving about, and starting and ending a draft.

use super::App;
use super::action::Action;
use super::draft::{self, Draft, Part};
use super::workspace::{Mode, Spot, Workspace};
use egui::{Context, Event, ImeEvent, Key, Modifiers};

/// Takes the events that it acts on out of the frame. The rest go to whichever control has the keyboard.
pub fn handle(app: &mut App, ctx: &Context, has_keys: bool) {
    let events = ctx.input_mut(|input| std::mem::take(&mut input.events));
    let unused: Vec<Event> = events.into_iter().filter(|event| !take(app, ctx, event, has_keys)).collect();
    ctx.input_mut(|input| input.events = unused);
    if has_keys && app.workspace.is_some() {
        // egui would move the focus for Tab and the arrows, which here move the cursor.
        ctx.memory_mut(|memory| memory.move_focus(egui::FocusDirection::None));
    }
}

fn take(app: &mut App, ctx: &Context, event: &Event, has_keys: bool) -> bool {
    let in_text = !has_keys && ctx.text_edit_focused();
    let draft = app.workspace.as_ref().and_then(|work| work.draft.as_ref());
    if draft.is_some_and(|draft| draft.composing) && has_keys {
        // Enter and the arrows belong to the input method until it has finished.
        return matches!(event, Event::Key { .. });
    }
    if let Event::Key { key, pressed: true, modifiers, .. } = event {
        app.notice.clear();
        app.preview.view.lifting &= *key != Key::Escape;
        app.space_selects = *key == Key::Space && (modifiers.shift || modifiers.command);
        if *key == Key::Enter
            && modifiers.matches_exact(Modifiers::COMMAND)
            && has_keys
            && draft.is_some_and(Draft::is_over_a_range)
        {
            app.workspace.iter_mut().for_each(Workspace::fill_range);
            return true;
        }
        let is_it = |action: &&Action| {
            action
                .shortcut()
                .is_some_and(|shortcut| shortcut.logical_key == *key && modifiers.matches_exact(shortcut.modifiers))
        };
        let alias = [(Key::Y, Action::Redo), (Key::Plus, Action::Larger)]
            .into_iter()
            .find(|(other, _)| other == key && modifiers.command)
            .map(|(_, action)| action);
        let edits_text = |action: &Action| match action {
            Action::Undo | Action::Redo => in_text,
            Action::DeleteRows | Action::MoveUp | Action::MoveDown | Action::MoveLeft | Action::MoveRight => {
                in_text || draft.is_some()
            }
            _ => false,
        };
        if let Some(action) = Action::ALL.iter().find(is_it).copied().or(alias).filter(|action| !edits_text(action)) {
            app.perform(action);
            return true;
        }
        if let Some(number) =
            key.name().parse::<usize>().ok().filter(|number| *number > 0 && modifiers.matches_exact(Modifiers::COMMAND))
        {
            app.take_suggestion(number - 1);
            return true;
        }
        if app.preview.fills_window {
            return super::preview::full_view_key(app, *key);
        }
    }
    let Some(work) = app.workspace.as_mut().filter(|_| has_keys && !app.preview.fills_window) else { return false };
    match event {
        Event::Key { key, pressed: true, modifiers, .. } if work.draft.is_some() => {
            while_typing(work, *key, *modifiers)
        }
        _ if work.draft.is_some() => false,
        Event::Key { key, pressed: true, modifiers, .. } => moving(work, *key, *modifiers),
        // The editor is drawn later in this frame, and takes the text from there.
        Event::Text(text) | Event::Ime(ImeEvent::Commit(text) | ImeEvent::Preedit { text, .. })
            if !text.is_empty() && work.mode == Mode::Grid =>
        {
            if text == " " && std::mem::take(&mut app.space_selects) {
                return true;
            }
            if work.view.is_empty() && !work.view.query.filters() {
                app.perform(Action::AddRecord);
            }
            app.workspace.iter_mut().for_each(|work| work.begin(Part::Whole, Some("")));
            false
        }
        Event::Copy | Event::Cut | Event::Paste(_) if work.mode == Mode::Grid => {
            match event {
                Event::Paste(text) => app.paste(text),
                _ => app.perform(if *event == Event::Cut { Action::Cut } else { Action::Copy }),
            }
            true
        }
        _ => false,
    }
}

fn while_typing(work: &mut Workspace, key: Key, modifiers: Modifiers) -> bool {
    let Some(draft) = work.draft.as_mut() else { return false };
    let (offers, in_form) = (draft.offers.len(), work.mode == Mode::Form);
    match key {
        Key::ArrowDown if offers > 0 => {
            draft.picked = Some(draft.picked.map_or(0, |picked| (picked + 1).min(offers - 1)))
        }
        Key::ArrowUp if draft.picked.is_some() => draft.picked = draft.picked.and_then(|picked| picked.checked_sub(1)),
        Key::Escape if draft.picked.is_some() => (draft.offers, draft.picked) = (Vec::new(), None),
        Key::Escape => work.draft = None,
        Key::F2 => draft.replaces = !draft.replaces && !in_form,
        Key::Enter if modifiers.alt => return false,
        Key::Enter | Key::Tab => {
            let had_text = !draft.text.is_empty() || draft.picked.is_some();
            draft.picked.into_iter().for_each(|picked| draft.accept(picked));
            match draft.part {
                Part::Value(_) if key == Key::Enter && had_text => work.commit(),
                Part::LinkText if !modifiers.shift => work.begin(Part::LinkAddress, None),
                Part::LinkAddress if modifiers.shift => work.begin(Part::LinkText, None),
                _ if in_form => super::form::step(work, !modifiers.shift),
                _ => return moving(work, key, modifiers),
            }
        }
        Key::Backspace if draft.text.is_empty() && matches!(draft.part, Part::Value(1..)) => {
            let before = if let Part::Value(position) = draft.part { position - 1 } else { 0 };
            work.begin(Part::Value(before), None);
        }
        Key::ArrowUp | Key::ArrowDown
            if in_form
                && !modifiers.any()
                && (draft.text.len() < 70 && !draft.text.contains('\n')
                    || !draft.is_changed() && draft.caret == draft.text.len() && key == Key::ArrowDown
                    || draft.caret == 0 && key == Key::ArrowUp) =>
        {
            super::form::step(work, key == Key::ArrowDown);
        }
        Key::PageUp | Key::PageDown if in_form => work.move_to(
            Spot {
                line: work.cursor.line.saturating_add_signed(if key == Key::PageUp { -1 } else { 1 }),
                ..work.cursor
            },
            false,
        ),
        Key::ArrowUp | Key::ArrowDown | Key::ArrowLeft | Key::ArrowRight | Key::PageUp | Key::PageDown
            if draft.replaces && !modifiers.any() =>
        {
            return moving(work, key, modifiers);
        }
        _ => return false,
    }
    true
}

/// Where Ctrl and an arrow stop: at the edge of a run of filled cells, or at the next one.
fn edge(from: usize, last: usize, step: isize, filled: impl Fn(usize) -> bool) -> usize {
    let next = |at: usize| at.checked_add_signed(step).filter(|next| *next <= last);
    let in_run = filled(from) && next(from).is_some_and(&filled);
    let mut at = from;
    while let Some(ahead) = next(at).filter(|ahead| !in_run || filled(*ahead)) {
        at = ahead;
        if !in_run && filled(at) {
            break;
        }
    }
    at
}

fn moving(work: &mut Workspace, key: Key, modifiers: Modifiers) -> bool {
    work.commit();
    let extends = modifiers.shift && !matches!(key, Key::Enter | Key::Tab);
    let Spot { line, slot } = if extends { work.reach } else { work.cursor };
    let last = Spot { line: work.view.len().saturating_sub(1), slot: work.columns.len() - 1 };
    let filled = |line, slot: usize| {
        work.index_at(line).is_some_and(|index| !work.document.sheet().cell(index, work.columns[slot]).is_empty())
    };
    let step =
        if matches!(key, Key::ArrowUp | Key::ArrowLeft | Key::PageUp) || modifiers.shift && !extends { -1 } else { 1 };
    let down = |lines: usize| Spot { line: line.saturating_add_signed(step * lines as isize), slot };
    let in_gallery = work.mode == Mode::Gallery;
    let target = match key {
        Key::Enter if in_gallery => {
            work.mode = Mode::Form;
            work.cursor
        }
        Key::ArrowUp | Key::ArrowDown if in_gallery => down(work.gallery_columns),
        Key::ArrowLeft | Key::ArrowRight if in_gallery => down(1),
        Key::ArrowUp | Key::ArrowDown if modifiers.command => {
            Spot { line: edge(line, last.line, step, |line| filled(line, slot)), slot }
        }
        Key::ArrowLeft | Key::ArrowRight if modifiers.command => {
            Spot { line, slot: edge(slot, last.slot, step, |slot| filled(line, slot)) }
        }
        Key::ArrowUp | Key::ArrowDown | Key::Enter => down(1),
        Key::PageUp | Key::PageDown => down(work.page_lines),
        Key::Tab if step > 0 && slot == last.slot && line < last.line => Spot { line: line + 1, slot: 0 },
        Key::Tab if step < 0 && slot == 0 && line > 0 => Spot { line: line - 1, ..last },
        Key::ArrowLeft | Key::ArrowRight | Key::Tab => Spot { line, slot: slot.saturating_add_signed(step) },
        Key::Home => Spot { line: if modifiers.command || in_gallery { 0 } else { line }, slot: 0 },
        Key::End => Spot { line: if modifiers.command || in_gallery { last.line } else { line }, ..last },
        Key::Escape => work.cursor,
        _ => return work.mode == Mode::Grid && on_selection(work, key, modifiers, last),
    };
    work.move_to(target, extends);
    true
}

fn on_selection(work: &mut Workspace, key: Key, modifiers: Modifiers, last: Spot) -> bool {
    match key {
        Key::F2 => work.begin(draft::Part::Whole, None),
        Key::Delete | Key::Backspace => {
            work.change(|work| work.document.clear(&work.selection()));
        }
        Key::A if modifiers.command => work.select(Spot::default(), last),
        Key::Space if modifiers.command => {
            work.select(Spot { line: 0, ..work.cursor }, Spot { line: last.line, ..work.reach })
        }
        Key::Space if modifiers.shift => work.widen_to_rows(),
        _ => return false,
    }
    true
}
