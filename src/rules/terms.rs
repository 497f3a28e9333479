//! Values against term lists and authorities, and the words that stand in for a value.

use super::catalogue::{Entry, Section};
use super::{Finding, Remedy, Spec, headings};
use crate::base::text::{self, listed, quoted};
use crate::collection::media_type;
use crate::profile::{Field, Rule, Severity, Syntax};
use crate::vocab::{Lookup, TermList, Vocabulary};

pub(super) const RULES: &[Entry] = &[
    Entry {
        rule: Rule::PrescribedWord,
        severity: Severity::Warning,
        title: "Not the profile's word",
        section: Section::Obligation,
        example: "`N/A` where the profile says `none`",
    },
    Entry {
        rule: Rule::Vocabulary,
        severity: Severity::Error,
        title: "Not in the list",
        section: Section::Vocabulary,
        example: "`English` for `eng`",
    },
    Entry {
        rule: Rule::TermSpelling,
        severity: Severity::Warning,
        title: "Spelt differently from the list",
        section: Section::Vocabulary,
        example: "`ships` where the list has `Ships`",
    },
    Entry {
        rule: Rule::Authority,
        severity: Severity::Note,
        title: "Not in the authority",
        section: Section::Vocabulary,
        example: "`Lighthuses` is not in LCSH",
    },
    Entry {
        rule: Rule::AuthorityMissing,
        severity: Severity::Note,
        title: "Authority not installed",
        section: Section::Vocabulary,
        example: "The profile names AAT, which has not been [imported](vocabularies.md)",
    },
    Entry {
        rule: Rule::Discouraged,
        severity: Severity::Warning,
        title: "A better value exists",
        section: Section::Vocabulary,
        example: "A value for which the profile names a better one",
    },
];

/// A list this short is spelt out in the message.
const FEW_TERMS: usize = 6;

pub fn check(value: &str, spec: &Spec) -> Option<Finding> {
    let finding = look_up(value, spec)?;
    let is_harmless = if spec.lists().any(|list| list.name == "media-types") {
        // The site chooses a viewer by these words, in small letters. Any other type is just a download.
        let has_viewer = |format: &str| ["image", "pdf", "audio", "video"].iter().any(|word| format.contains(word));
        has_viewer(value) || finding.suggestions.first().is_some_and(|meant| !has_viewer(&meant.cell))
    } else {
        finding.rule == Rule::TermSpelling
    };
    Some(finding.harmless_if(is_harmless))
}

fn look_up(value: &str, spec: &Spec) -> Option<Finding> {
    let vocabularies = spec.vocabularies();
    let answers: Vec<Lookup> = vocabularies.iter().map(|vocabulary| vocabulary.look_up(value)).collect();
    // A vocabulary that is not installed might have the term; the column gets one note instead.
    let unchecked = vocabularies.iter().any(|vocabulary| matches!(**vocabulary, Vocabulary::Missing { .. }));
    if answers.is_empty() || answers.contains(&Lookup::Known) {
        return None;
    }
    // The shipped subject headings hold neither places nor names.
    let lacks_names = vocabularies
        .iter()
        .any(|vocabulary| matches!(&**vocabulary, Vocabulary::Authority(authority) if authority.is_shipped()));
    let (shown, closed) = (quoted(value), spec.is_closed());
    let titles = listed(&vocabularies.iter().map(|vocabulary| vocabulary.title()).collect::<Vec<_>>(), "or");
    let miss = |message| Finding::new(if closed { Rule::Vocabulary } else { Rule::Authority }, message);
    match answers.into_iter().find(|answer| *answer != Lookup::Unknown) {
        Some(Lookup::Respelt(term)) => {
            let message = format!("{shown} is spelt {} in {titles}.", quoted(&term));
            Some(Finding::new(Rule::TermSpelling, message).suggest([term]).safely())
        }
        Some(Lookup::Variant(terms)) => {
            let named: Vec<String> = terms.iter().take(3).map(|term| quoted(term)).collect();
            let same_type = terms.len() == 1 && media_type::registered(&value.to_lowercase()) == terms[0];
            Some(
                miss(format!("{shown} is not in {titles}. Use {}.", listed(&named, "or")))
                    .suggest(terms)
                    .safe_if(same_type),
            )
        }
        Some(Lookup::Retired) => Some(miss(format!("{shown} has been withdrawn from {titles}."))),
        _ if unchecked || lacks_names && headings::is_place(value) => None,
        _ => {
            let near = vocabularies.iter().find_map(|vocabulary| match &**vocabulary {
                Vocabulary::List(list) => {
                    list.nearest(value).or_else(|| list.cut_short(value).filter(|_| closed)).map(str::to_owned)
                }
                Vocabulary::Authority(authority) => authority.nearest(value),
                Vocabulary::Places => crate::vocab::gazetteer::misspelling(value, None),
                Vocabulary::Missing { .. } => None,
            });
            let near = near.filter(|near| closed || !headings::changes_a_word(value, near));
            if near.is_none() && lacks_names && headings::is_name(value) {
                return None;
            }
            let list = spec.lists().next();
            let few: Vec<&str> = list
                .filter(|list| list.terms.len() <= FEW_TERMS && closed)
                .iter()
                .flat_map(|list| &list.terms)
                .map(|term| term.text.as_str())
                .collect();
            let advice = match (&near, list) {
                (Some(near), _) => format!(" Did you mean {}?", quoted(near)),
                _ if !few.is_empty() => format!(" Use {}.", listed(&few, "or")),
                (_, Some(list)) if closed => example(list, &spec.field),
                _ => String::new(),
            };
            let finding = miss(format!("{shown} is not in {titles}.{advice}"));
            let finding = if near.is_some() { finding.suggest(near) } else { finding.suggest(few) };
            // A published standard is not the collection's to add to.
            let own = list.filter(|list| list.title.starts_with("the list") || list.title.starts_with("The list"));
            Some(Finding { remedy: own.map(|list| Remedy::AddTerm { list: list.name.clone() }), ..finding })
        }
    }
}

fn example(list: &TermList, field: &Field) -> String {
    let from_profile = field.examples.iter().find(|example| list.get(example).is_some());
    let term = from_profile.or(list.terms.first().map(|term| &term.text));
    term.map(|term| format!(" A right value looks like {}.", quoted(term))).unwrap_or_default()
}

/// A stand-in for a value that is not the one the profile prescribes.
pub fn check_placeholder(value: &str, field: &Field) -> Option<Finding> {
    const STAND_INS: [&str; 16] = [
        "",
        "anon",
        "anonymous",
        "na",
        "nd",
        "nil",
        "no",
        "none",
        "notapplicable",
        "notavailable",
        "notknown",
        "notlisted",
        "notstated",
        "unk",
        "unknown",
        "unstated",
    ];
    // Where nothing else restricts a field, its accepted values can only be prescribed wording.
    let is_free = matches!(field.syntax, Syntax::Text | Syntax::Prose)
        && field.pattern.is_none()
        && field.vocabulary.is_empty()
        && field.terms.is_empty();
    let word = field.placeholders.first().or(field.accept.first().filter(|_| is_free))?;
    let exact = field.placeholders.iter().find(|word| text::squash(word) == text::squash(value));
    if exact.is_none() && (value.len() > 20 || !STAND_INS.contains(&text::squash(value).as_str())) {
        return None;
    }
    let word = exact.unwrap_or(word);
    let message = format!("The profile's word for this is {}, not {}.", quoted(word), quoted(value));
    Some(Finding::new(Rule::PrescribedWord, message).suggest([word]).safe_if(exact.is_some()))
}

pub fn check_discouraged(value: &str, field: &Field) -> Option<Finding> {
    let better = field.discouraged.get(value)?;
    let message = format!("{} does not work well here. Use {}.", quoted(value), quoted(better));
    Some(Finding::new(Rule::Discouraged, message).suggest([better]))
}

/// Whether the field's vocabularies are on the side of this spelling, and not of the column's usual one.
pub fn prefers(spec: &Spec, spelling: &str, usual: &str) -> bool {
    spec.vocabularies().iter().any(|vocabulary| match &**vocabulary {
        Vocabulary::Authority(authority) if authority.spells(spelling) => true,
        _ => vocabulary.look_up(spelling) == Lookup::Known && vocabulary.look_up(usual) != Lookup::Known,
    })
}

/// One note for a column whose authority is not on this computer.
pub fn not_installed(spec: &Spec) -> Option<Finding> {
    let absent = |vocabulary: &&std::sync::Arc<Vocabulary>| matches!(***vocabulary, Vocabulary::Missing { .. });
    let missing: Vec<_> = spec.vocabularies().iter().filter(absent).collect();
    let Vocabulary::Missing { name, cause } = &***missing.first()? else { return None };
    let titles = listed(&missing.iter().map(|vocabulary| vocabulary.title()).collect::<Vec<_>>(), "or");
    let advice = match crate::vocab::can_get(name) {
        true => format!("Placard can download it (placard vocab get {name})."),
        false => format!("Download it from its publisher and import it (placard vocab import FILE --name {name})."),
    };
    let message =
        format!("Not checked against {titles}: {}. {advice}", cause.as_deref().unwrap_or("it is not installed"));
    let severity = if cause.is_some() { Severity::Warning } else { Severity::Note };
    Some(
        Finding::new(Rule::AuthorityMissing, message)
            .graded(severity)
            .remedy(Remedy::ImportVocabulary { name: name.clone() }),
    )
}
