//! An unlucky user and a careless colleague, both at random, against a model of what must not be lost.
//!
//! Records are alike in all but identifier, file and title. Nobody changes a title, so it tells which record a row
//! really is. Each file holds its record's title, and each text that is typed is unique and ends in it.

use super::{AT_ONCE, SHEET, User};
use crate::fuzz::Dice;
use crate::support::Desk;
use placard::document::Direction;
use placard::editor::features::Action;
use placard::editor::features::files::outside::ReloadCommand;
use placard::editor::features::files::restoring::RestoreCommand;
use placard::editor::features::objects::adding::AddCommand;
use placard::editor::features::sheet::typing::TypingCommand;
use placard::editor::features::window::WindowCommand;
use placard::editor::{Alert, Prompt};
use std::collections::BTreeSet;

const STORIES: u64 = 60;
const STEPS: usize = 30;
/// Only the last ten saves that Placard itself replaced are promised.
const MOST_SAVES: usize = 10;

const HEADER: &str = "objectid,filename,title,note,remark,creator,date,type,language,rights";
const BOILERPLATE: &str = "E. Vane,1948,Image,eng,No copyright";
const ID: usize = 0;
const FILE: usize = 1;
const TITLE: usize = 2;
const TYPED_IN: [(&str, usize); 2] = [("note", 3), ("remark", 4)];
const TITLES: [&str; 16] = [
    "Tram", "Flood", "Brass", "Cattle", "Kiln", "Regatta", "Viaduct", "Choir", "Orchard", "Snow", "Lifeboat", "Quarry",
    "Picnic", "Dairy", "Wedding", "Gasworks",
];

type Rows = Vec<Vec<String>>;
type Texts = BTreeSet<String>;

fn rows_of(sheet: &str) -> Rows {
    sheet.lines().skip(1).map(|line| line.split(',').map(String::from).collect()).collect()
}

fn sheet_of(rows: &Rows) -> String {
    rows.iter().fold(format!("{HEADER}\n"), |sheet, row| sheet + &row.join(",") + "\n")
}

/// What the user, as against the colleague, has typed in a sheet.
fn texts_in(sheet: &str) -> Texts {
    sheet.split([',', '\n']).filter(|cell| cell.starts_with("mine")).map(String::from).collect()
}

fn new_record(desk: &Desk, nth: usize) -> Vec<String> {
    let title = TITLES[nth];
    desk.write(&format!("objects/scan{nth}.jpg"), title);
    format!("p{:02},scan{nth}.jpg,{title},,,{BOILERPLATE}", nth + 1).split(',').map(String::from).collect()
}

struct Story {
    user: User,
    dice: Dice,
    /// Every step so far, to be read when one fails.
    told: Vec<String>,
    records: usize,
    saves: usize,
    /// Every state that the file has had, any of which a stale download can bring back.
    downloads: Vec<String>,
    /// The file has been rewritten since the editor last looked at it.
    is_behind: bool,

    /// Typed, and not yet saved, undone, typed over or given up. It must be in the sheet.
    unsaved: Texts,
    /// It must be in the sheet, the file or an earlier version, for ever.
    saved: Texts,
}

impl Story {
    fn begin(seed: u64) -> Self {
        let (desk, mut dice) = (Desk::new(), Dice(seed));
        let records = 3 + dice.below(4);
        let sheet = sheet_of(&(0..records).map(|nth| new_record(&desk, nth)).collect());
        desk.write(SHEET, &sheet);
        Self {
            user: User::at(desk, SHEET, AT_ONCE),
            told: vec![format!("seed {seed}")],
            saves: 0,
            downloads: vec![sheet],
            is_behind: false,
            unsaved: Texts::new(),
            saved: Texts::new(),
            dice,
            records,
        }
    }

    fn step(mut self) -> Self {
        match self.dice.below(20) {
            0..=5 => self.type_in(),
            6 | 7 => self.undo_or_redo(Direction::Undo),
            8 => self.undo_or_redo(Direction::Redo),
            9..=11 => self.writing("save", |user| _ = user.run(Action::Save)),
            12 => self.discard(),
            13 | 14 => self.rename(),
            15..=18 => self.rewrite(),
            _ => return self.crash(),
        }
        self
    }

    fn pick_record(&mut self) -> (usize, Vec<String>) {
        let mut rows = rows_of(&self.user.text());
        let nth = self.dice.below(rows.len());
        (nth + 2, rows.swap_remove(nth))
    }

    fn commit(&mut self) {
        self.user.run(TypingCommand::Commit);
    }

    /// Half the time, the text is left uncommitted.
    fn type_in(&mut self) {
        self.commit();
        let ((row, cells), (field, column)) = (self.pick_record(), TYPED_IN[self.dice.below(2)]);
        let text = format!("mine {} {}", self.told.len(), cells[TITLE]);
        self.told.push(format!("type {text} in {field}"));
        self.user.type_in(row, field, &text);
        if self.dice.below(2) == 0 {
            self.commit();
        }
        self.unsaved.remove(&cells[column]);
        self.unsaved.insert(text);
    }

    fn undo_or_redo(&mut self, direction: Direction) {
        self.commit();
        let Some(done) = self.user.document().next(direction) else { return };
        // Undoing this is asking for the old names, so the records would rightly lose their files.
        if done.label == "using the new names of files" {
            return;
        }

        let action = if direction == Direction::Undo { Action::Undo } else { Action::Redo };
        if done.renames.is_empty() {
            self.told.push(format!("{action:?} {}", done.label));
            self.user.run(action);
        } else {
            self.writing(&format!("{action:?} a rename"), |user| _ = user.run(action).confirm_renames());
        }

        let (before, present) = (self.unsaved.len(), texts_in(&self.user.text()));
        self.unsaved.retain(|text| present.contains(text));
        self.assert(before - self.unsaved.len() <= 1, "one step took away more than one text");
    }

    fn rename(&mut self) {
        self.commit();
        let ((row, cells), name) = (self.pick_record(), format!("renamed{}.jpg", self.told.len()));
        self.writing(&format!("rename {} to {name}", cells[FILE]), |user| _ = user.rename(row, &name));
    }

    /// Does something that saves. Now and then the file is read-only.
    fn writing(&mut self, what: &str, act: impl FnOnce(&mut User)) {
        if self.saves == MOST_SAVES {
            return;
        }
        let is_read_only = self.dice.below(6) == 0;
        self.told.push(format!("{what}{}", if is_read_only { ", read-only" } else { "" }));
        let before = self.user.desk.read(SHEET);
        self.user.desk.set_read_only(SHEET, is_read_only);
        act(&mut self.user);
        self.answer_prompts();
        self.user.desk.set_read_only(SHEET, false);

        let after = self.user.desk.read(SHEET);
        if after != before {
            self.assert_files_agree(&after);
            self.saves += 1;
            self.saved.extend(texts_in(&after));
            self.unsaved.retain(|text| !self.saved.contains(text));
            self.downloads.push(after);
        }
    }

    fn discard(&mut self) {
        self.told.push("discard".into());
        self.unsaved.clear();
        self.user.discard();
        if self.dice.below(2) == 0 {
            self.write_from_outside();
        }
        self.user.open(SHEET);
        self.arrive();
    }

    fn crash(mut self) -> Self {
        self.told.push("crash".into());
        if self.dice.below(2) == 0 {
            self.write_from_outside();
        }
        self.user = self.user.crash(|_| {});
        self.arrive();
        self
    }

    fn arrive(&mut self) {
        self.answer_prompts();
        self.is_behind = false;
        if self.user.work().alerts.iter().any(|news| matches!(news, Alert::OldFileNames(_))) {
            self.user.press("Use the new names");
        }
    }

    /// A third of the time, the editor does not notice until it next saves.
    fn rewrite(&mut self) {
        self.write_from_outside();
        if self.dice.below(3) == 0 {
            return;
        }
        self.told.push("notice it".into());
        self.commit();
        let before = texts_in(&self.user.text());
        // A cell can have back only one of two texts that it lost.
        self.user.run(WindowCommand::DismissAlerts).run(ReloadCommand::CheckDisk);
        let was_asked = self.answer_prompts();
        self.is_behind = false;

        let gone: Vec<String> = before.difference(&texts_in(&self.user.text())).cloned().collect();
        if !gone.is_empty() && !was_asked {
            self.bring_back(&gone);
        }
    }

    /// The user must be offered whatever went without a question, and half the time takes it.
    fn bring_back(&mut self, gone: &[String]) {
        self.user.run(RestoreCommand::ReviewLosses);
        let Some(Prompt::Losses(losses)) = self.user.prompt() else { return self.assert(false, "a loss was not told") };
        let mut losses = losses.clone();
        if self.dice.below(2) == 0 {
            self.user.cancel();
            return;
        }

        self.told.push("bring it back".into());
        losses.iter_mut().for_each(|loss| loss.wanted = true);
        let present = texts_in(&self.user.answer(RestoreCommand::BringBack(losses)).text());
        self.assert(gone.iter().all(|text| present.contains(text)), "not all of it came back");
    }

    fn write_from_outside(&mut self) {
        let is_stale = self.dice.below(3) == 0;
        let download = if is_stale { self.dice.below(self.downloads.len()) } else { self.downloads.len() - 1 };
        let mut rows = rows_of(&self.downloads[download]);
        for _ in 0..self.dice.below(4) {
            self.change_as_colleague(&mut rows);
        }

        let sheet = sheet_of(&rows);
        self.told.push(format!("the file becomes\n{sheet}"));
        self.user.desk.write(SHEET, &sheet);
        self.downloads.push(sheet);
        self.is_behind = true;
    }

    fn change_as_colleague(&mut self, rows: &mut Rows) {
        let (one, other) = (self.dice.below(rows.len()), self.dice.below(rows.len()));
        match self.dice.below(5) {
            0 if self.records < TITLES.len() => {
                rows.insert(one, new_record(&self.user.desk, self.records));
                self.records += 1;
                // The editor is told of new objects, as its watcher would tell it.
                if self.user.editor.work().is_some() {
                    self.user.run(AddCommand::UseFolder(self.user.desk.path("objects")));
                }
            }
            1 if rows.len() > 2 => drop(rows.remove(one)),
            2 => rows.swap(one, other),
            3 => rows.iter_mut().zip(1..).for_each(|(row, number)| row[ID] = format!("p{number:02}")),
            _ => rows[one][TYPED_IN[other % 2].1] = format!("theirs {} {}", self.told.len(), rows[one][TITLE]),
        }
    }

    /// Returns whether there were conflicts. Only by choosing the file's side does the user give up any text.
    fn answer_prompts(&mut self) -> bool {
        let mut had_conflicts = false;
        while let Some(prompt) = self.user.prompt() {
            let Prompt::Conflicts(resolution) = prompt else {
                self.user.cancel();
                continue;
            };
            let keep_mine = self.dice.below(3) > 0;
            self.told.push(format!("keep mine: {keep_mine}, of {:#?}", resolution.merge.conflicts));
            self.user.resolve(keep_mine);
            if !keep_mine {
                let present = texts_in(&self.user.text());
                self.unsaved.retain(|text| present.contains(text));
            }
            had_conflicts = true;
        }
        had_conflicts
    }

    fn check(&self) {
        let sheet = self.user.text();
        let mut present = texts_in(&sheet);
        present.extend(self.user.work().draft.iter().map(|draft| draft.text.clone()));
        self.assert(self.unsaved.is_subset(&present), "unsaved text is gone");

        if !self.is_behind {
            present.extend(texts_in(&(self.user.desk.read(SHEET) + &self.user.versions())));
            self.assert(self.saved.is_subset(&present), "saved text is gone");
        }

        for row in rows_of(&sheet) {
            let is_its_own = |(_, column): (&str, usize)| row[column].is_empty() || row[column].ends_with(&row[TITLE]);
            self.assert(TYPED_IN.into_iter().all(is_its_own), "text is on another record");
        }
        self.assert_files_agree(&sheet);
    }

    fn assert_files_agree(&self, sheet: &str) {
        for row in rows_of(sheet) {
            let content = std::fs::read_to_string(self.user.desk.path("objects").join(&row[FILE]));
            self.assert(content.is_ok_and(|content| content == row[TITLE]), "a file has lost its record");
        }
    }

    #[track_caller]
    fn assert(&self, holds: bool, fault: &str) {
        assert!(holds, "{}\n\n{}\n{fault}", self.told.join("\n"), self.user.text());
    }
}

/// `STORIES=5000 cargo test model` looks further.
#[test]
fn no_text_is_lost_or_misplaced_and_no_file_loses_its_record() {
    for seed in 0..std::env::var("STORIES").map_or(STORIES, |stories| stories.parse().unwrap()) {
        let mut story = Story::begin(seed);
        for _ in 0..STEPS {
            story = story.step();
            story.check();
        }
    }
}
