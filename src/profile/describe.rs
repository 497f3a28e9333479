//! A field's rules in plain words, for the field panel and the published page.

use super::{Capitals, Case, Field, Syntax};
use crate::base::text::{self, listed};

/// Short phrases, leaving out the obligation, the count and the vocabulary.
pub fn rules(field: &Field) -> Vec<String> {
    let dates = || {
        format!("A date like {}", listed(&field.date_forms().iter().map(|form| form.label()).collect::<Vec<_>>(), "or"))
    };
    let range = |range: Option<[usize; 2]>, noun: &str| {
        range.map(|[least, most]| match most {
            _ if least == most => text::count(most, noun),
            1_000_000.. => format!("At least {least} {noun}s"),
            _ => format!("{least} to {most} {noun}s"),
        })
    };
    let capitals = field.capitals.map(|style| match style {
        Capitals::Title => "Title case",
        Capitals::Words => "A capital for each word",
        Capitals::Sentence => "Begins with a capital",
        Capitals::Lower => "No capitals",
    });
    let phrases = [
        field.unique.then(|| "Unique".to_owned()),
        match field.syntax {
            Syntax::Text | Syntax::Prose => None,
            Syntax::Date => Some(dates()),
            other => Some(other.label().to_owned()),
        },
        field.pattern.as_ref().map(|pattern| format!("Must be {}", pattern.description)),
        field.convention.as_ref().map(|pattern| format!("Should be {}", pattern.description)),
        field.avoid.as_ref().map(|avoid| format!("Should not have {}", avoid.description)),
        field.units.map(|units| units.label().to_owned()),
        capitals.map(str::to_owned),
        range(field.sentences, "sentence"),
        range(field.words, "word"),
        range(field.characters, "character"),
        field.least.map(|least| format!("At least {least}")),
        field.greatest.map(|greatest| format!("At most {greatest}")),
        field.sorted.then(|| "In alphabetical order".to_owned()),
        field.needs_link.then(|| "Holds a link".to_owned()),
        field.new_tab_links.then(|| "Links open in a new tab".to_owned()),
        field.named_after.as_ref().map(|other| format!("Named after {other}")),
        field.file.map(|kind| kind.label().to_owned()),
        field.placeholders.first().map(|word| format!("Write “{word}” if there is nothing to give")),
        field
            .template
            .as_ref()
            .filter(|_| field.must_follow_template)
            .map(|template| format!("Follows from {}", listed(&template.inputs().collect::<Vec<_>>(), "and"))),
        field.pairs_with.as_ref().map(|other| format!("Pairs with {other}")),
        field.identifies.as_ref().map(|other| format!("One for each {other}")),
        field.excludes.as_ref().map(|other| format!("Does not repeat {other}")),
        field
            .mentions
            .as_ref()
            .map(|template| format!("Includes the {}", listed(&template.inputs().collect::<Vec<_>>(), "and"))),
    ];
    phrases
        .into_iter()
        .flatten()
        .chain(field.agrees.iter().map(|agreement| format!("Agrees with {}", agreement.field)))
        .collect()
}

/// "When format is record: optional."
pub fn case(field: &Field, case: &Case) -> String {
    let tested = case.field.as_ref().map(|name| match (&case.is[..], &case.matches, case.filled) {
        ([_, ..], ..) => format!("{name} is {}", listed(&case.is, "or")),
        (_, Some(pattern), _) => {
            let words: Vec<&str> =
                pattern.anywhere.as_str().split(|c: char| !c.is_alphabetic()).filter(|word| word.len() > 2).collect();
            if words.is_empty() {
                format!("{name} has a certain form")
            } else {
                format!("{name} has {} in it", listed(&words, "or"))
            }
        }
        (.., Some(false)) => format!("{name} is blank"),
        _ => format!("{name} is filled in"),
    });
    let conditions: Vec<String> =
        case.record.map(|kin| format!("the record is {}", kin.label())).into_iter().chain(tested).collect();
    let usual = rules(field);
    let mut effects: Vec<String> = rules(&case.then).into_iter().filter(|rule| !usual.contains(rule)).collect();
    effects.extend((case.then.obligation != field.obligation).then(|| case.then.obligation.label().to_owned()));
    effects.extend((case.then.terms != field.terms).then(|| format!("Write {}", listed(&case.then.terms, "or"))));
    format!(
        "When {}: {}",
        listed(&conditions, "and"),
        if effects.is_empty() { "Other rules apply".to_owned() } else { effects.join(". ") }
    )
}
