//! Someone who types with their eyes on the object, while jobs end at random moments.
//!
//! Whatever ends or fails meanwhile, each sentence must arrive whole, in the cell that they were looking at.

use super::{AT_ONCE, SHEET, User};
use crate::fuzz::Dice;
use crate::support::{Desk, project};
use placard::document::SheetPosition;
use placard::editor::features::Action;
use placard::editor::features::exporting::ExportCommand;
use placard::editor::features::objects::adding::AddCommand;
use placard::editor::features::objects::deriving::DeriveCommand;
use placard::editor::features::profiles::choosing::ProfileCommand;
use placard::editor::features::profiles::editing::EditProfileCommand;
use placard::editor::features::sheet::navigation::SelectCommand;
use placard::editor::features::sheet::typing::{Finish, Typed, TypingCommand};
use placard::editor::storage::Timing;
use placard::editor::{Part, Prompt};
use placard::export::report;
use std::time::Duration;

const STORIES: u64 = 12;
const SENTENCES: usize = 8;
/// The arms of the match in `start_something`.
const KINDS_OF_WORK: usize = 10;
const START: &str = "objectid,filename,title,note\na,a.png,Dock,\nb,b.png,Mill,\nc,lost.png,Pier,\n";
const WATCH: Duration = Duration::from_millis(2);

struct Typist {
    user: User,
    dice: Dice,
    /// Every step so far, to be read when one fails.
    told: Vec<String>,
}

impl Typist {
    fn begin(seed: u64) -> Self {
        let desk = Desk::new();
        desk.write(SHEET, START);
        desk.copy(&project("assets/icon.png"), "objects/a.png");
        desk.write("objects/b.png", "not a picture");
        let user = User::at(desk, SHEET, Timing { watch: Some(WATCH), ..AT_ONCE });
        Self { user, dice: Dice(seed), told: vec![format!("seed {seed}")] }
    }

    fn write_a_sentence(&mut self) {
        self.answer_prompts();
        let record = ["a", "b", "c"][self.dice.below(3)];
        let place = self.note_of(record);
        self.told.push(format!("look at the note of {record}"));
        self.user.editor.run(SelectCommand::GoTo(self.user.work().address_of(place)));
        for _ in 0..=self.dice.below(2) {
            self.start_something();
        }

        let mut expected = String::new();
        if self.dice.below(2) == 0 {
            self.told.push("press F2".into());
            expected = self.note(record);
            self.user.editor.run(TypingCommand::Begin(Part::Whole));
            self.perhaps_let_jobs_end();
        }
        for letter in format!("w{}xyz", self.told.len()).chars() {
            self.press(letter);
            expected.push(letter);
            self.perhaps_let_jobs_end();
        }
        self.assert(self.user.prompt().is_none(), "a dialog took the Enter");
        self.user.editor.run(TypingCommand::Finish(Finish::Enter { backwards: false }));

        self.let_jobs_end();
        self.assert(self.note(record) == expected, &format!("the note of {record} is not “{expected}”"));
    }

    /// Does not wait for it.
    fn start_something(&mut self) {
        let (desk, editor, nth) = (&self.user.desk, &mut self.user.editor, self.told.len());
        let report = |path| ExportCommand::Report { format: report::Format::Json, path: desk.path(path) };
        let what = match self.dice.below(KINDS_OF_WORK) {
            0 => {
                editor.run(DeriveCommand::SmallImages { again: true });
                "make small images, of which one fails"
            }
            1 => {
                editor.run(AddCommand::Copy(vec![desk.write(&format!("new/{nth}.png"), nth.to_string())]));
                "add an object"
            }
            2 => {
                editor.run(AddCommand::Copy(vec![desk.path("nowhere.png")]));
                "add an object that is not there"
            }
            3 => {
                editor.run(report("report.json"));
                "save a report"
            }
            4 => {
                editor.run(report("objects/a.png/report.json"));
                "save a report where it cannot go"
            }
            5 => {
                editor.run(Action::InferProfile);
                "draft a profile"
            }
            6 => {
                editor.run(ProfileCommand::Import(desk.path("nowhere.md")));
                "import a profile that is not there"
            }
            7 => {
                desk.write(&format!("objects/dropped{nth}.png"), "new");
                "a file appears among the objects"
            }
            8 => {
                let (header, records) =
                    desk.read(SHEET).split_once('\n').map(|(a, b)| (a.to_owned(), b.to_owned())).unwrap();
                let blanks = ",".repeat(header.matches(',').count());
                desk.write(SHEET, format!("{header}\nnew{nth}{blanks}\n{records}"));
                "a colleague adds a record at the top"
            }
            _ => {
                desk.write(
                    SHEET,
                    desk.read(SHEET)
                        .lines()
                        .map(|row| row.replacen(',', &format!(",x{nth},"), 1) + "\n")
                        .collect::<String>(),
                );
                "a colleague adds a column at the left"
            }
        };
        self.told.push(what.into());
    }

    /// As the window does: a letter begins a draft if there is none.
    fn press(&mut self, letter: char) {
        self.told.push(format!("press {letter}"));
        self.assert(self.user.prompt().is_none(), "a dialog took the letter");
        self.assert(!self.user.editor.is_held(), "the letter had to wait");
        if self.user.work().draft.is_none() {
            self.user.editor.run(TypingCommand::Replace);
        }
        let draft = self.user.work().draft.as_ref().unwrap();
        let text = format!("{}{letter}", draft.text);
        let typed = Typed { draft: draft.serial, caret: text.len(), text, composing: false };
        self.user.editor.run(TypingCommand::Text(typed));
    }

    fn perhaps_let_jobs_end(&mut self) {
        if self.dice.below(3) == 0 {
            self.let_jobs_end();
        }
    }

    fn let_jobs_end(&mut self) {
        self.told.push("jobs end".into());
        // If the watcher is slower than this, what it sees only comes at a later moment.
        std::thread::sleep(WATCH * 5);
        self.user.settle();
    }

    fn answer_prompts(&mut self) {
        while let Some(prompt) = self.user.prompt() {
            match prompt {
                Prompt::Conflicts(_) => _ = self.user.resolve(true),
                _ => _ = self.user.cancel(),
            }
        }
        self.user.run(EditProfileCommand::Abandon(None));
    }

    fn note_of(&self, record: &str) -> SheetPosition {
        let sheet = self.user.document().sheet();
        SheetPosition {
            row: sheet.rows().iter().position(|row| row.cell(0) == record),
            column: sheet.header().cells().position(|name| name == "note"),
        }
    }

    fn note(&self, record: &str) -> String {
        let place = self.note_of(record);
        self.user.document().sheet().cell(place.row.unwrap(), place.column.unwrap()).to_owned()
    }

    #[track_caller]
    fn assert(&self, holds: bool, fault: &str) {
        assert!(holds, "{}\n\n{}\n{fault}", self.told.join("\n"), self.user.text());
    }
}

/// `STORIES=500 cargo test model` looks further.
#[test]
fn in_the_model_typed_text_arrives_whole_whatever_ends_meanwhile() {
    for seed in 0..std::env::var("STORIES").map_or(STORIES, |stories| stories.parse().unwrap()) {
        let mut typist = Typist::begin(seed);
        for _ in 0..SENTENCES {
            typist.write_a_sentence();
        }
    }
}
