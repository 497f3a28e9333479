//! The controls for one field.

use super::controls::{Controls, row, section};
use crate::editor::Mark;
use crate::editor::features::profiles::EditedProfile;
use crate::export;
use crate::profile::{Capitals, DateForm, Field, FileKind, Kin, Obligation, Role, Syntax, Units, dublin_core};
use crate::rules::check_alone;
use crate::ui::controls::widgets::{self, faint};
use crate::vocab::Library;
use egui::Ui;
use std::sync::Arc;
use toml::{Table, Value};

/// The options of one of the profile's closed sets of words.
macro_rules! options {
    ($kind:ty) => {
        <$kind>::ALL.iter().map(|choice| (choice.word(), choice.label()))
    };
}

fn plain<'a>(words: impl IntoIterator<Item = &'a str>) -> impl Iterator<Item = (&'a str, &'a str)> {
    words.into_iter().map(|word| (word, word))
}

#[derive(Default)]
pub struct FieldPage {
    /// A value that the user is trying out.
    pub trial: String,
    /// The field is new, so typing should replace the name that it was given.
    pub selects_name: bool,
}

impl FieldPage {
    pub fn show(
        &mut self,
        ui: &mut Ui,
        table: &mut Table,
        draft: &EditedProfile,
        field: &Field,
        library: &Arc<Library>,
    ) {
        let controls = &mut Controls { table };
        let name =
            ui.add_enabled_ui(!draft.is_inherited(field), |ui| controls.text_box(ui, "Column name", "name", "")).inner;
        if std::mem::take(&mut self.selects_name) && name.enabled() {
            name.request_focus();
            widgets::select_all(&name, &field.name);
        }
        basics(ui, controls, field);

        let rules = draft.profile.rules.clone().into_iter().chain(field.rules.clone()).collect();
        try_a_value(ui, &mut self.trial, &Field { rules, ..field.clone() }, library);

        let others = draft.profile.fields.iter().map(|other| other.name.as_str()).filter(|name| *name != field.name);
        section(ui, "Term lists", false, |ui| terms(ui, controls, library));
        section(ui, "Form and style", false, |ui| style(ui, controls));
        section(ui, "Filling in", false, |ui| filling(ui, controls));
        section(ui, "Other fields", false, |ui| relations(ui, controls, &others.collect::<Vec<_>>()));
        section(ui, "Mappings", false, |ui| controls.within("mappings", |controls| mappings(ui, controls)));
        section(ui, "How serious", false, |ui| controls.rule_levels(ui));
    }
}

fn basics(ui: &mut Ui, controls: &mut Controls, field: &Field) {
    controls.text(ui, "Label", "label", &field.name);
    controls.choice(ui, "Obligation", "obligation", None, options!(Obligation));
    let counts =
        (1..=10).map(|most| (Value::from(most), if most == 1 { "One".to_owned() } else { format!("Up to {most}") }));
    controls.choice(ui, "Values", "max", None, counts.chain([("many".into(), "Any number".to_owned())]));
    if field.repeats() {
        controls.text(ui, "Separator", "separator", ";");
    }
    controls.choice(ui, "Kind of value", "syntax", None, options!(Syntax));
    match field.syntax {
        Syntax::Date => controls.several(
            ui,
            "Written like",
            "dates",
            options!(DateForm).map(|(word, label)| (word.to_owned(), label.to_owned())),
        ),
        Syntax::Number | Syntax::Integer => [("At least", "least"), ("At most", "greatest")]
            .into_iter()
            .for_each(|(label, key)| controls.number(ui, label, key)),
        Syntax::Place | Syntax::TownAndState => {
            controls.text(ui, "Within", "within", "A state or country");
            controls.flag(ui, "Brackets hold the type of place", "place_types");
        }
        Syntax::Dimensions => controls.choice(ui, "Units", "units", Some("Inches or metric"), options!(Units)),
        _ => {}
    }
    controls.paragraph(ui, "Guidance", "guidance");
    controls.lines(ui, "Examples", "examples", "One on each line");
}

fn mappings(ui: &mut Ui, controls: &mut Controls) {
    controls.choice(ui, "Dublin Core", "dc", Some("None"), plain(dublin_core::names()));
    for (label, key, targets) in export::mapping_targets() {
        controls.choice(ui, label, key, Some("From Dublin Core"), plain(["none"].into_iter().chain(targets)));
    }
    controls.text(ui, "DSpace", "dspace", "From Dublin Core");
}

fn try_a_value(ui: &mut Ui, trial: &mut String, field: &Field, library: &Arc<Library>) {
    widgets::card(ui).show(ui, |ui| {
        row(ui, "Try a value", |ui| widgets::input(ui, "Try a value", trial, "See what a cataloguer would be told"));
        let findings = if trial.is_empty() { return } else { check_alone(field, trial, library) };
        findings.iter().for_each(|finding| widgets::remark(ui, finding.severity.into(), &finding.message));
        if findings.is_empty() {
            widgets::remark(ui, Mark::Fine, "This value passes.");
        }
    });
}

fn terms(ui: &mut Ui, controls: &mut Controls, library: &Arc<Library>) {
    controls.several(ui, "Vocabularies", "vocabulary", library.names().into_iter().map(|name| (name.clone(), name)));
    controls.lines(ui, "Your own terms", "terms", "One on each line");
    controls.choice(
        ui,
        "Other values",
        "closed",
        Some("As usual for the list"),
        [(true, "Are errors"), (false, "Are only noted")],
    );
    controls.several(
        ui,
        "Only complete from",
        "complete_from",
        library.names().into_iter().map(|name| (name.clone(), name)),
    );
    controls.lines(ui, "Also accept", "accept", "Values that always pass");
    controls.lines(ui, "Stand-in words", "placeholders", "Such as none or unknown");
}

fn style(ui: &mut Ui, controls: &mut Controls) {
    controls.flag(ui, "No two records may have the same value", "unique");
    controls.flag(ui, "Values are in alphabetical order", "sorted");
    controls.flag(ui, "A semicolon means a second value", "no_lists");
    controls.flag(ui, "Must hold a link", "needs_link");
    controls.flag(ui, "Links use single quotes", "single_quoted_links");
    controls.flag(ui, "Links open in a new tab", "new_tab_links");
    controls.choice(ui, "Capitals", "capitals", Some("Any"), options!(Capitals));
    for (label, key) in [("Sentences", "sentences"), ("Words", "words"), ("Characters", "characters")] {
        controls.range(ui, label, key);
    }
    for (label, key) in [("Must match", "pattern"), ("Should match", "convention")] {
        ui.push_id(key, |ui| {
            controls.within(key, |pattern| {
                pattern.text(ui, label, "regex", "A regular expression, such as D[0-9]{8}");
                if !pattern.string("regex").is_empty() || !pattern.string("description").is_empty() {
                    pattern.text(ui, "In words", "description", "a capital D and eight digits");
                }
            });
        });
    }
    ui.push_id("avoid", |ui| {
        controls.within("avoid", |avoid| {
            avoid.text(ui, "Should not have", "regex", "A regular expression, such as p\\. [0-9]+");
            if !avoid.string("regex").is_empty() || !avoid.string("description").is_empty() {
                avoid.text(ui, "In words", "description", "page numbers");
                avoid.text(ui, "Except in", "except", "A regular expression for parts to pass over");
            }
        });
    });
}

fn filling(ui: &mut Ui, controls: &mut Controls) {
    controls.text(ui, "Default", "default", "");
    controls.flag(ui, "Carry over from the record before", "carry");
    controls.lines(ui, "Printed beside it", "printed_labels", "Such as Advisor or by, one on each line");
    controls.text(ui, "Template", "template", "/objects/{filename}");
    controls.flag(ui, "The value must follow its template", "must_follow_template");
    controls.text(ui, "Generate", "generate", "D######## numbers each new record");
    controls.choice(ui, "Names a file", "file", Some("No"), options!(FileKind));
    if controls.table.contains_key("file") {
        controls.text(ui, "Rename files to", "rename_to", "{date}_{creator|first|slug}");
    }
    controls.choice(ui, "Is the record's", "role", Some("Nothing special"), options!(Role));
}

fn relations(ui: &mut Ui, controls: &mut Controls, names: &[&str]) {
    let fields = || plain(names.iter().copied());
    for (label, key) in [
        ("Pairs with", "pairs_with"),
        ("Identifies", "identifies"),
        ("Named after", "named_after"),
        ("Does not repeat", "excludes"),
    ] {
        controls.choice(ui, label, key, Some("No field"), fields());
    }
    let about_first: Table = names.first().map(|name| ("field".to_owned(), Value::from(*name))).into_iter().collect();
    controls.cards(ui, "agreement", "agrees", about_first.clone(), |ui, agreement| {
        agreement.choice(ui, "Must equal", "field", None, fields());
        agreement.text(ui, "In this part", "part", "The whole value");
        agreement.text(ui, "Called", "description", "the year");
    });
    controls.cards(ui, "condition", "when", about_first, |ui, case| {
        case.choice(ui, "When it is", "record", Some("Any record"), options!(Kin));
        case.choice(ui, "And the field", "field", Some("No field"), fields());
        if case.table.contains_key("field") {
            case.lines(ui, "Is one of", "is", "Blank means any value");
            case.text(ui, "Or matches", "matches", "A regular expression");
            case.choice(ui, "Or is", "filled", Some("Either"), [(true, "Filled in"), (false, "Blank")]);
        }
        ui.label(faint("Then this field has:"));
        case.within("then", |then| {
            then.choice(ui, "Obligation", "obligation", Some("The usual"), options!(Obligation));
            then.lines(ui, "Only these terms", "terms", "");
            then.range(ui, "Sentences", "sentences");
        });
    });
}
