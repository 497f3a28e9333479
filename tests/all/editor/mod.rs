//! The editor, driven by commands with no window.

mod crashes;
mod jobs;
mod model;
mod names;
mod outside;
mod renames;
mod salvage;
mod teamwork;
mod transforms;
mod typist;

use crate::support::{Desk, PROGRAM, cells};
use placard::document::{Document, Options, SheetPosition};
use placard::editor::features::files::outside::ReloadCommand;
use placard::editor::features::files::renaming::RenameAndSave;
use placard::editor::features::opening::{Destination, OpenCommand};
use placard::editor::features::sheet::navigation::SelectCommand;
use placard::editor::features::sheet::typing::{Typed, TypingCommand};
use placard::editor::features::window::WindowCommand;
use placard::editor::features::{Action, alerts, spelling};
use placard::editor::storage::{Timing, Versions};
use placard::editor::{Alert, Choice, Command, Editor, Prompt, Workspace};
use placard::media::Decoder;
use std::sync::{Arc, mpsc};
use std::time::Duration;

const SHEET: &str = "s.csv";
/// The disk is looked at only when a test says so, and believed at once.
const AT_ONCE: Timing = Timing { watch: None, stable: Duration::ZERO, stable_if_short: Duration::ZERO };

/// Someone working on the sheet of one desk.
struct User {
    editor: Editor,
    woken: mpsc::Receiver<()>,
    desk: Desk,
}

impl User {
    fn of(sheet: &str) -> Self {
        let desk = Desk::new();
        desk.write(SHEET, sheet);
        Self::at(desk, SHEET, AT_ONCE)
    }

    fn at(desk: Desk, path: &str, timing: Timing) -> Self {
        if !desk.path("home/settings.json").exists() {
            desk.write("home/settings.json", r#"{"version": 1, "read_objects": false}"#);
        }
        let (wake, woken) = mpsc::channel();
        let mut editor = Editor::new(&desk.home(), Decoder::at(PROGRAM), timing, Arc::new(move || _ = wake.send(())));
        editor.start(Some(desk.path(path)), Options::default());
        let mut user = Self { editor, woken, desk };
        user.settle();
        user
    }

    fn settle(&mut self) -> &mut Self {
        loop {
            self.editor.poll();
            if self.editor.tasks().all(|task| task.job == spelling::LOADING) {
                return self;
            }
            self.woken.recv_timeout(Duration::from_secs(120)).expect("background work never ended");
        }
    }

    fn run(&mut self, command: impl Into<Command>) -> &mut Self {
        self.editor.run(command);
        self.settle()
    }

    fn answer(&mut self, command: impl Into<Command>) -> &mut Self {
        self.editor.answer(command);
        self.settle()
    }

    fn work(&self) -> &Workspace {
        self.editor.work().unwrap()
    }

    fn document(&self) -> &Document {
        self.work().document()
    }

    fn prompt(&self) -> Option<&Prompt> {
        self.editor.prompts().last().map(|asked| &asked.prompt)
    }

    fn cancel(&mut self) -> &mut Self {
        self.run(WindowCommand::Dismiss(self.editor.prompts().last().expect("nothing is asked").number))
    }

    /// Presses a button of the question that is asked, or else of the news.
    #[track_caller]
    fn press(&mut self, label: &str) -> &mut Self {
        let choices: Vec<Choice> = match self.prompt() {
            Some(Prompt::Question(question)) => question.answers.clone(),
            _ => {
                let notified = self.editor.notifications().iter().flat_map(|notification| notification.choices.clone());
                self.work().alerts.iter().flat_map(alerts::choices).chain(notified).collect()
            }
        };
        let choice = choices.into_iter().find(|choice| choice.label == label);
        self.answer(choice.unwrap_or_else(|| panic!("no button says {label}")).command)
    }

    /// Types over a cell, and does not commit. The first record is in row 2.
    fn type_in(&mut self, row: usize, field: &str, text: &str) -> &mut Self {
        let column = self.work().names.iter().position(|name| name == field);
        self.go_to(SheetPosition { row: Some(row - 1), column }).run(TypingCommand::Replace).write(text)
    }

    /// Makes this the text of the draft that is open.
    fn write(&mut self, text: &str) -> &mut Self {
        let draft = self.work().draft.as_ref().unwrap().serial;
        self.run(TypingCommand::Text(Typed { draft, text: text.into(), caret: text.len(), composing: false }))
    }

    fn enter(&mut self, row: usize, field: &str, text: &str) -> &mut Self {
        self.type_in(row, field, text).run(TypingCommand::Commit)
    }

    fn go_to(&mut self, position: SheetPosition) -> &mut Self {
        self.run(SelectCommand::GoTo(self.work().address_of(position)))
    }

    /// Something else writes the file, and the editor notices.
    fn outside(&mut self, sheet: &str) -> &mut Self {
        self.desk.write(SHEET, sheet);
        self.run(ReloadCommand::CheckDisk)
    }

    /// Settles every conflict the same way. Returns how many there were.
    #[track_caller]
    fn resolve(&mut self, keep_mine: bool) -> usize {
        let Some(Prompt::Conflicts(resolution)) = self.prompt() else { panic!("nothing was asked") };
        let mut resolution = resolution.clone();
        resolution.merge.conflicts.iter_mut().for_each(|conflict| conflict.keep_mine = keep_mine);
        let conflicts = resolution.merge.conflicts.len();
        self.answer(ReloadCommand::Resolve(resolution));
        conflicts
    }

    #[track_caller]
    fn confirm_renames(&mut self) -> &mut Self {
        let Some(Prompt::Renames { transaction, notice, .. }) = self.prompt() else { panic!("no rename was shown") };
        self.answer(RenameAndSave::new(self.document(), transaction.clone(), notice.clone()))
    }

    /// Closes the sheet without saving.
    fn discard(&mut self) -> &mut Self {
        self.run(Action::Close);
        if self.prompt().is_some() {
            self.press("Don't save");
        }
        self
    }

    fn open(&mut self, path: &str) -> &mut Self {
        self.run(OpenCommand::Leave(Destination::sheet(self.desk.path(path))))
    }

    /// Ends without closing anything, lets something happen to the desk, and takes back any work that is offered.
    fn crash(self, meanwhile: impl FnOnce(&Desk)) -> Self {
        drop(self.editor);
        self.desk.unsaved_work();
        meanwhile(&self.desk);

        let mut user = Self::at(self.desk, SHEET, AT_ONCE);
        if let Some(Prompt::Recovery(work)) = user.prompt() {
            user.answer(OpenCommand::Leave(Destination::Recovered(work.clone())));
        }
        user
    }

    fn news(&self) -> String {
        let notified = self.editor.notifications().iter().map(|said| format!("{}\n{}", said.title, said.text));
        self.work().alerts.iter().map(Alert::text).chain(notified).collect::<Vec<_>>().join("\n")
    }

    /// Every earlier version, as one text.
    fn versions(&self) -> String {
        let versions = Versions::of(&self.desk.home(), &self.desk.path(SHEET)).list();
        versions.iter().map(|version| String::from_utf8(version.read().unwrap().to_bytes().unwrap()).unwrap()).collect()
    }

    fn text(&self) -> String {
        cells(self.document().sheet()).iter().map(|row| row.join(",") + "\n").collect()
    }

    #[track_caller]
    fn holds(&mut self, expected: &str) -> &mut Self {
        assert_eq!(self.text(), expected);
        self
    }

    #[track_caller]
    fn is_told(&mut self, words: &str) -> &mut Self {
        let said = match self.prompt() {
            Some(Prompt::Message { title, text }) => format!("{title}\n{text}"),
            Some(Prompt::Question(question)) => format!("{}\n{}", question.title, question.text),
            _ => self.news(),
        };
        assert!(said.contains(words), "the user is told: {said}");
        self
    }
}
