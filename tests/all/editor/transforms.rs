//! Transforming columns, from the preview to the undo.

use super::{AT_ONCE, SHEET, User};
use crate::support::{Desk, shared, written};
use placard::document::SheetPosition;
use placard::editor::Command;
use placard::editor::features::Action;
use placard::editor::features::browse::{self, BrowseCommand};
use placard::editor::features::profiles::choosing::ProfileCommand;
use placard::editor::features::sheet::navigation::{Motion, SelectCommand};
use placard::editor::features::sheet::viewing::ViewCommand;
use placard::editor::features::transforming::{self, TransformRequest};
use placard::transform::{
    Affixes, Case, DateAnswers, DateOrder, FromTemplate, Join, NameOrder, NewSeparator, Plan, Series, Split, Transform,
};
use placard::view::Facet;

const NO_ANSWERS: Transform = Transform::Dates(DateAnswers { order: None, century: None });

fn split(at: &str, is_pattern: bool, into: &[&str]) -> Transform {
    Transform::Split(Split { at: at.into(), is_pattern, into: into.iter().map(|name| name.to_string()).collect() })
}

fn dates(order: DateOrder, century: u16) -> Transform {
    Transform::Dates(DateAnswers { order: Some(order), century: Some(century) })
}

impl User {
    /// A sheet of one record for each value, whose field `v` has these keys in its profile.
    fn with_values(keys: &str, values: &[&str]) -> Self {
        let rows: String = values.iter().map(|value| format!("x,\"{}\"\n", value.replace('"', "\"\""))).collect();
        let mut user = Self::of(&format!("n,v\n{rows}"));
        let fields = format!("[[field]]\nname = \"n\"\n[[field]]\nname = \"v\"\n{keys}\n");
        let profile = user.desk.write("p.toml", format!("version = 1\nname = \"p\"\n{fields}"));
        user.run(ProfileCommand::Use(Some(profile.to_str().unwrap().into())));
        assert_eq!(user.document().schema().profile().name, "p");
        user
    }

    fn column_of(&self, field: &str) -> usize {
        self.work().names.iter().position(|name| name == field).unwrap()
    }

    fn values_of(&self, field: &str) -> Vec<&str> {
        let column = self.column_of(field);
        self.document().sheet().records().map(|(_, row)| row.cell(column)).collect()
    }

    fn request(&self, field: &str, transform: Transform) -> TransformRequest {
        TransformRequest { transform, column: Some(self.column_of(field)), only_selected_rows: false }
    }

    fn preview(&mut self, request: &TransformRequest) -> Result<&Plan, &str> {
        if self.prompt().is_none() {
            self.run(Action::Transform);
        }
        assert!(transforming::has_previewed(&self.run(request.clone()).editor, request));
        transforming::preview(&self.editor).unwrap().plan.as_deref().map_err(|failure| failure.0.as_str())
    }

    /// Returns the rows that were left.
    #[track_caller]
    fn make(&mut self, request: &TransformRequest) -> Vec<usize> {
        let plan = self.preview(request).unwrap();
        let (left, command) = (plan.left.iter().map(|left| left.row).collect(), Command::from(plan));
        self.answer(command);
        left
    }

    #[track_caller]
    fn transform(&mut self, field: &str, transform: Transform) -> Vec<usize> {
        self.make(&self.request(field, transform))
    }

    #[track_caller]
    fn is_refused(&mut self, field: &str, transform: Transform, words: &str) {
        let request = self.request(field, transform);
        let refusal = self.preview(&request).unwrap_err();
        assert!(refusal.contains(words), "{refusal}");
    }
}

/// Each case is a value and what it becomes, or `LEFT` if it stays and is listed.
#[track_caller]
fn rewrites(keys: &str, transform: Transform, cases: &[(&str, &str)]) {
    let values: Vec<&str> = cases.iter().map(|(before, _)| *before).collect();
    let mut user = User::with_values(keys, &values);
    let left = user.transform("v", transform);
    for ((row, (before, expected)), after) in (2..).zip(cases).zip(user.values_of("v")) {
        let outcome = if left.contains(&row) && after == *before { LEFT } else { after };
        assert_eq!(outcome, *expected, "from {before}");
    }
}

const LEFT: &str = "(left)";
const MANY: &str = "max = \"many\"";

#[test]
fn case_changes_spare_acronyms_names_and_addresses() {
    let titles = [
        ("THE HISTORY OF THE BBC", "The History of the BBC"),
        ("a view Of McLean: the iPhone years", "A View of McLean: The iPhone Years"),
        ("Martin Van Buren And Vitamin A Pills", "Martin Van Buren and Vitamin A Pills"),
        ("YMCA", LEFT),
        ("MAPS", "Maps"),
        ("College Of Our Lady", "College of Our Lady"),
        ("école normale;old maps", "École Normale;Old Maps"),
    ];
    rewrites(MANY, Transform::Case(Case::Title), &titles);
    let sentences =
        [("A Map Of Oregon For NASA. It Is Old", "A map of Oregon for NASA. It is old"), ("OLD MAPS", "Old maps")];
    rewrites("", Transform::Case(Case::Sentence), &sentences);
    let capitals =
        [("straße", "STRASSE"), ("see https://example.org/a", LEFT), ("<i>a</i>", LEFT), ("a &amp; b", LEFT)];
    rewrites("", Transform::Case(Case::Upper), &capitals);
    rewrites("", Transform::Case(Case::Lower), &[("See https://example.org/a", "see https://example.org/a")]);
}

#[test]
fn spaces_affixes_and_separators() {
    rewrites("", Transform::Trim, &[(" a  b\u{a0}", "a b"), ("a\nb ", "a\nb")]);
    let affixes = |each_value| Transform::Affixes(Affixes { prefix: "[".into(), suffix: "]".into(), each_value });
    rewrites(MANY, affixes(false), &[("a; b", "[a; b]"), ("", "")]);
    rewrites(MANY, affixes(true), &[("a; ;b", "[a]; ;[b]")]);

    let change = |from: &str, to: &str| Transform::Separator(NewSeparator { from: from.into(), to: to.into() });
    rewrites("", change(",", "; "), &[("a,b, c", "a; b; c"), ("Al Roe, Jr., Bo Li", "Al Roe, Jr.; Bo Li")]);
    rewrites("", change(";", ", "), &[("a &amp; b;c", "a &amp; b, c"), ("Roe, Al; Li, Bo", LEFT)]);
    rewrites("", change(" and ", "|"), &[("sand and land", "sand|land")]);
    rewrites("", change("\\n", "; "), &[("a\r\n\r\nb", "a; b")]);
}

#[test]
fn names_turn_round_with_their_particles_and_suffixes() {
    let inverted = [
        ("Ada Wren; Ludwig van Beethoven", "Wren, Ada; van Beethoven, Ludwig"),
        ("Martin Luther King, Jr.", "King, Martin Luther, Jr."),
        ("Wren, Ada", "Wren, Ada"),
        ("Homer", "Homer"),
        ("Ada Wren; Forest Service", LEFT),
        ("Ada and Al Wren", LEFT),
        ("Ada Wren (editor)", LEFT),
    ];
    rewrites(MANY, Transform::Names(NameOrder::SurnameFirst), &inverted);
    let direct = [
        ("King, Martin Luther, Jr.", "Martin Luther King, Jr."),
        ("O'Neil, Zoë", "Zoë O'Neil"),
        ("Ada Wren, Bo Li", LEFT),
        ("Wren, Ada, 1900-1980", LEFT),
    ];
    rewrites(MANY, Transform::Names(NameOrder::SurnameLast), &direct);
    rewrites("max = 3\nseparator = \",\"", Transform::Names(NameOrder::SurnameFirst), &[("Ada Wren", LEFT)]);
}

#[test]
fn dates_take_the_profiles_form_and_lose_nothing() {
    let iso = [
        ("3/4/21", "1821-04-03"),
        ("4/13/1990", "1990-04-13"),
        ("June 3rd, 1990", "1990-06-03"),
        ("16-Jun-97", "1897-06-16"),
        ("Sept. 1990", "1990-09"),
        ("19970716", "1997-07-16"),
        ("1997-07", "1997-07"),
        ("1997-07-16 10:30", LEFT),
        ("1890?", LEFT),
        ("[1890]", LEFT),
        ("1890-", LEFT),
        ("1901/02", LEFT),
        ("1880-1890", LEFT),
        ("May-June 1990", LEFT),
        ("31/2/1990", LEFT),
        ("29/2/00", LEFT),
        ("June 97", LEFT),
    ];
    rewrites("syntax = \"date\"", dates(DateOrder::DayFirst, 1800), &iso);
    let edtf = [
        ("ca. 1890", "1890~"),
        ("1890s", "189X"),
        ("1900s", LEFT),
        ("1890?", "1890?"),
        ("1880-1890", "1880/1890"),
        ("May 1990 to 3/4/1991", "1990-05/1991-03-04"),
        ("1890-1880", LEFT),
    ];
    rewrites("syntax = \"edtf\"", dates(DateOrder::MonthFirst, 1900), &edtf);
    rewrites("syntax = \"date\"\ndates = [\"year\"]", NO_ANSWERS, &[("June 1990", LEFT), ("1990.", "1990")]);
    rewrites(
        "syntax = \"date\"\ndates = [\"mm/dd/yyyy\"]",
        NO_ANSWERS,
        &[("1997-07-16", "07/16/1997"), ("1997", LEFT)],
    );
}

#[test]
fn dates_ask_only_what_they_need_and_the_findings_are_counted() {
    let mut user = User::with_values("syntax = \"date\"", &["13/4/1990", "3/4/1990", "5 May 21", "soon"]);
    let plan = user.preview(&user.request("v", NO_ANSWERS)).unwrap();
    let questions = &plan.date_questions;
    assert_eq!((questions.order.as_deref(), questions.century.as_deref()), (Some("3/4/1990"), Some("5 May 21")));
    assert_eq!((plan.cells, plan.left.len()), (1, 3));

    let errors = user.document().tally().errors;
    let request = user.request("v", dates(DateOrder::MonthFirst, 1900));
    user.preview(&request).unwrap();
    let change = transforming::preview(&user.editor).unwrap().findings.as_ref().unwrap();
    assert_eq!((change.cleared.errors, change.gained.errors), (3, 0));
    user.make(&request);
    assert_eq!(user.document().tally().errors, errors - 3);
    assert_eq!(user.editor.notice(), "Changed 3 cells, and left 1 cell alone.");

    let suffix = Transform::Affixes(Affixes { suffix: "!".into(), ..Affixes::default() });
    user.preview(&user.request("v", suffix)).unwrap();
    let change = transforming::preview(&user.editor).unwrap().findings.as_ref().unwrap();
    assert_eq!((change.cleared.errors, change.gained.errors), (0, 3));
    assert!(change.example.as_ref().unwrap().starts_with("Row 2: "));
}

#[test]
fn a_split_keeps_the_remainder_overwrites_nothing_and_is_one_step() {
    let sheet = "place,state,n\n\"Ely, NV, US\",,1\nBath,,2\n\"Ada, OK\",Ohio,3\n";
    let mut user = User::of(sheet);
    assert_eq!(user.transform("place", split(",", false, &["town", "State"])), [4]);
    user.holds("place,town,state,n\nEly, NV, US,Ely,NV, US,1\nBath,Bath,,2\nAda, OK,,Ohio,3\n");
    assert_eq!(written(user.run(Action::Undo).document()), sheet);

    assert_eq!(user.transform("place", split(r"^(\w+), (\w+)$", true, &["a", "b"])), [2, 3]);
    assert_eq!([user.values_of("a")[2], user.values_of("b")[2]], ["Ada", "OK"]);
    user.run(Action::Undo).transform("place", split(",", false, &["place", "rest"]));
    user.holds("place,rest,state,n\nEly,NV, US,,1\nBath,,,2\nAda,OK,Ohio,3\n");

    user.is_refused("place", split("(", true, &["a", "b"]), "cannot be read");
    user.is_refused("place", split("(a)", true, &["a", "b"]), "1 bracketed part");
    user.is_refused("place", split("(a)", true, &["place"]), "must stay");
    user.is_refused("place", split(",", false, &["a", "A"]), "named twice");
    user.is_refused("place", split(",", false, &["a", " "]), "Name each column");
}

#[test]
fn a_join_passes_over_blanks_and_overwrites_nothing() {
    let mut user = User::of("a,b,c\nx,y,\n,z,kept\n");
    let join = |into: &str| Transform::Join(Join { with: vec![0], between: "-".into(), into: into.into() });
    user.transform("b", join("new"));
    user.holds("a,b,new,c\nx,y,y-x,\n,z,z,kept\n").run(Action::Undo);
    assert_eq!(user.transform("b", join("c")), [3]);
    user.holds("a,b,c\nx,y,y-x\n,z,kept\n");
}

#[test]
fn blanks_are_numbered_and_filled() {
    let series = |form: &str, replaces| Transform::Series(Series { form: form.into(), first: "1".into(), replaces });
    rewrites("", series("p_##", false), &[("", "p_01"), ("p_02", LEFT), ("", "p_03")]);
    rewrites("", series("#", true), &[("2", "1"), ("1", "2")]);
    rewrites("", Transform::FillDown, &[("", LEFT), ("a", "a"), (" ", "a"), ("b", "b"), ("", "b")]);

    let mut user = User::of("objectid,parentid,title,v\np,,Old Map,here\nc,p,,\nd,gone,Sea,\n");
    assert_eq!(user.transform("v", Transform::FillFromParent), [4]);
    assert_eq!(user.values_of("v"), ["here", "here", ""]);

    let template = |text: &str, replaces| Transform::Template(FromTemplate { template: text.into(), replaces });
    assert_eq!(user.transform("v", template("{title|slug}.jpg", false)), [2, 3]);
    assert_eq!(user.transform("v", template("{title|slug}.jpg", true)), [3]);
    assert_eq!(user.values_of("v"), ["old_map.jpg", "here", "sea.jpg"]);
    user.is_refused("v", template("{titel}", true), "Did you mean “title”?");
    user.is_refused("v", series("#-#", true), "all in one place");
}

#[test]
fn only_the_selection_or_the_rows_shown_change_in_the_order_shown() {
    let mut user = User::of("a,b,c\nb,x,k\n,,\na,y,k\nc,z,m\n");
    user.go_to(SheetPosition { row: Some(3), column: Some(0) });
    user.run(SelectCommand::Extend(Motion::Slots(1)));
    user.make(&TransformRequest { transform: Transform::Case(Case::Upper), column: None, only_selected_rows: true });
    user.holds("a,b,c\nb,x,k\n,,\nA,Y,k\nc,z,m\n");

    let facet = Facet::Term(user.work().column_id(2), "k".into());
    user.run(Action::SortUp).run(ViewCommand::ToggleFacet(facet));
    user.transform("b", Transform::Series(Series { form: "#".into(), first: "7".into(), replaces: true }));
    user.holds("a,b,c\nb,8,k\n,,\nA,7,k\nc,z,m\n");
}

#[test]
fn a_large_sheet_is_previewed_in_the_background_and_the_last_request_wins() {
    let mut user = User::of(&format!("a,b\n{}", "p q,r\n".repeat(8000)));
    let (first, last) =
        (user.request("a", Transform::Case(Case::Upper)), user.request("a", split(" ", false, &["x", "y"])));
    user.run(Action::Transform);
    user.editor.run(first.clone());
    user.editor.run(last.clone());
    assert_eq!(user.editor.tasks().filter(|task| task.job == transforming::PLANNING).count(), 1);
    assert!(transforming::ready(&user.editor, &last).is_none());

    assert!(transforming::ready(&user.settle().editor, &first).is_none());
    user.make(&last);
    assert!(transforming::preview(&user.editor).is_none());
    assert_eq!(user.crash(|_| {}).text(), format!("a,x,y,b\n{}", "p q,p,q,r\n".repeat(8000)));
}

#[test]
fn facets_are_searched_sorted_and_renamed() {
    let mut user = User::of("n,v\n1,pear\n2,pear\n3,Épée\n4,apple; pear\n");
    let column = user.work().column_id(1);
    let term = |text: &str| Facet::Term(column, text.into());
    let listed = |user: &User| -> Vec<Facet> {
        browse::counts(&user.editor).unwrap().fields[0].facets.iter().map(|counted| counted.facet.clone()).collect()
    };
    user.run(BrowseCommand::By(column));
    assert_eq!(listed(user.run(BrowseCommand::ToggleByName(column))), ["apple", "Épée", "pear"].map(term));
    assert_eq!(listed(user.run(BrowseCommand::Find("EPE".into()))), [term("Épée")]);

    let rename = |old: &str, new: &str| BrowseCommand::Rename { column, old: old.into(), new: new.into() };
    user.run(ViewCommand::ToggleFacet(term("Épée"))).run(rename("pear", "plum")).run(rename("Épée", "foil"));
    assert_eq!(user.values_of("v"), ["plum", "plum", "foil", "apple; plum"]);
    assert_eq!((&user.work().view.query.facets[..], user.work().view.len()), (&[term("foil")][..], 1));
}

#[test]
#[ignore = "needs ../shared"]
fn a_real_sheet_is_split_recased_and_redated() {
    let desk = Desk::new();
    desk.copy(&shared("sheets/pulibrary.csv"), SHEET);
    let original = desk.read(SHEET);
    let mut user = User::at(desk, SHEET, AT_ONCE);

    assert!(user.transform("location", split(r"^(.*), (\w+)$", true, &["town", "code"])).is_empty());
    assert_eq!(user.values_of("code"), user.values_of("State"));
    assert_eq!(user.values_of("town")[..3], ["Quincy", "Cambridge", "New Haven"]);

    user.transform("title", Transform::Case(Case::Upper));
    assert_eq!(user.values_of("title")[5], "WILLIAM AND MARY COLLEGE LIBRARY");
    user.transform("title", Transform::Case(Case::Title));
    assert_eq!(user.values_of("title")[5], "William and Mary College Library");

    let with = vec![user.column_of("Cess_Date")];
    user.transform("Found_Date", Transform::Join(Join { with, between: "-".into(), into: "open".into() }));
    user.transform("open", NO_ANSWERS);
    assert_eq!(user.values_of("open")[1..4], ["1638", "1656/1689", "1656/1747"]);
    assert_eq!(user.preview(&user.request("date", NO_ANSWERS)).unwrap().left[0].text, "0");

    user.cancel();
    for _ in 0..5 {
        user.run(Action::Undo);
    }
    assert!(written(user.document()) == original);
}
