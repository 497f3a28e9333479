//! Seeing changes and combining sheets, as the window does.

use super::{AT_ONCE, SHEET, User};
use crate::support::{Desk, Ran, cells, shared, written};
use placard::editor::Prompt;
use placard::editor::features::Action;
use placard::editor::features::clipboard::ClipboardCommand;
use placard::editor::features::combining::CombineCommand;
use placard::editor::features::comparing::CompareCommand;
use placard::editor::storage::{Baseline, Comparison};
use placard::merge::combine::{Clash, Dispute, Key, Method, Over};
use placard::merge::diff::Kind;
use placard::sheet::Sheet;

const MINE: &str = "objectid,title,creator,date\na1,Ferry,Wren,1920\na2,Mill fire,,1931\n";

impl User {
    #[track_caller]
    fn changes_since(&mut self, baseline: Baseline) -> Comparison {
        self.run(CompareCommand::With(baseline));
        let Some(Prompt::Changes(comparison)) = self.prompt() else { panic!("no changes were shown") };
        comparison.clone()
    }

    #[track_caller]
    fn combine(&mut self, decide: impl Fn(&mut Dispute)) -> &mut Self {
        let Some(Prompt::Combine(combining)) = self.prompt() else { panic!("no combination was shown") };
        let mut combining = combining.clone();
        combining.combination.disputes.iter_mut().for_each(decide);
        self.answer(CombineCommand::Make(combining))
    }
}

#[test]
fn one_unsaved_change_is_reverted_and_the_others_stay() {
    let mut user = User::of(MINE);
    let comparison = user.enter(2, "date", "1921").enter(3, "creator", "Lund").changes_since(Baseline::Saved);
    assert_eq!(comparison.diff.differences.len(), 2);
    user.answer(CompareCommand::Take { chosen: vec![comparison.diff.differences[0]], comparison });
    assert_eq!(written(user.document()), MINE.replace("fire,", "fire,Lund"));
    assert!(written(user.run(Action::Undo).document()).contains("1921"));
}

#[test]
#[ignore = "needs git"]
fn changes_are_shown_since_the_last_commit() {
    let mut user = User::of(MINE);
    for line in ["init -q", "add s.csv", "-c user.name=A -c user.email=a@example.org commit -qm first"] {
        Ran::of(user.desk.command("git").args(line.split(' '))).ok();
    }
    user.enter(2, "date", "1921").run(Action::Save).run(Action::SeeChanges);
    assert!(matches!(user.prompt(), Some(Prompt::List(list)) if list.items.iter().any(|item| item.aside == "git")));
    let diff = user.cancel().changes_since(Baseline::Commit).diff;
    assert_eq!(diff.differences.iter().map(|difference| diff.entry(*difference).old).collect::<Vec<_>>(), ["1920"]);
}

#[test]
fn a_pasted_block_with_headers_is_combined_as_one_step() {
    let mut user = User::of(MINE);
    let block = "Creator\tTitle\tobjectid\tdate\nLund\tMill fire\ta2\t1932\nHale\tToll book\ta1\t1899\n";
    user.run(ClipboardCommand::Paste(block.into())).press("Combine…").combine(|_| {});
    assert_eq!(written(user.document()), MINE.replace("fire,", "fire,Lund") + "a1_2,Toll book,Hale,1899\n");
    assert!(user.document().sheet().rows().iter().all(|row| !user.document().is_fresh(row.id)));
    assert_eq!(written(user.run(Action::Undo).document()), MINE);

    user.run(ClipboardCommand::Paste(block.into())).press("Combine…").combine(|dispute| match &mut dispute.over {
        Over::Cell { takes_theirs, .. } => *takes_theirs = true,
        Over::Identifier { answer, .. } => *answer = Clash::KeepTheirs,
    });
    assert_eq!(
        written(user.document()),
        "objectid,title,creator,date\na1,Toll book,Hale,1899\na2,Mill fire,Lund,1932\n"
    );
}

#[test]
fn chosen_columns_are_brought_by_a_key() {
    let mut user = User::of(&format!("{MINE}a3,Dam,wren,1950\n"));
    let people = user.desk.write("people.csv", "person,born,phone\nWren,1880,555\nHale,1890,556\n");
    user.run(CombineCommand::Files(vec![people]));
    let Some(Prompt::Combine(shown)) = user.prompt() else { panic!("no combination was shown") };
    let key = Some(Key { mine: "creator".into(), theirs: "person".into() });
    assert_eq!(shown.combination.method.key, key);

    let replan = CombineCommand::Replan {
        sources: shown.sources.clone(),
        method: Method { key, left_out: vec!["phone".into()] },
    };
    user.answer(replan).combine(|_| {});
    let expected =
        "objectid,title,creator,date,born\na1,Ferry,Wren,1920,1880\na2,Mill fire,,1931,\na3,Dam,wren,1950,1880\n";
    assert_eq!(written(user.document()), expected);
}

#[test]
#[ignore = "needs ../shared"]
fn a_real_sheet_split_between_two_students_comes_back_with_only_their_changes() {
    let desk = Desk::new();
    let collection = placard::collection::locate(&shared("collections/oregon-forestry")).unwrap();
    let placard::collection::Located::Sheet(path) = collection else { panic!("the collection names no sheet") };
    let rows = cells(&crate::support::sheet(std::fs::read(&path).unwrap()));
    let date = rows[0].iter().position(|header| header == "date").unwrap();

    let half = |records: &[Vec<String>], turn: usize| {
        let mut half: Vec<Vec<String>> = [&rows[0]].into_iter().chain(records.iter().rev()).cloned().collect();
        half[1][date] = format!("19{turn}0");
        half.iter_mut().for_each(|row| row.rotate_left(turn));
        Sheet::from_rows(half).to_bytes().unwrap()
    };
    let (first, second) = rows[1..].split_at(rows.len() / 2);
    desk.write(SHEET, half(first, 1));
    let theirs = desk.write("bo.csv", half(second, 5));

    let mut user = User::at(desk, SHEET, AT_ONCE);
    let diff = user
        .run(CombineCommand::Files(vec![theirs]))
        .combine(|dispute| panic!("{dispute:?}"))
        .changes_since(Baseline::File(path))
        .diff;
    let changes: Vec<_> = diff
        .differences
        .iter()
        .map(|difference| diff.entry(*difference))
        .map(|entry| (entry.kind, entry.new))
        .collect();
    assert_eq!(changes, [(Kind::Changed, "1910".to_owned()), (Kind::Changed, "1950".to_owned())]);
}
