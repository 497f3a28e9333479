//! The ways in which people say what a field may hold: vocabularies, lists of terms, dates and stand-ins.

use super::wording::is_nothing;
use crate::base::text::regex;
use crate::profile::{DateForm, Field, Syntax};

/// One term a line, or one line of them. A lead-in such as "One of:" is left out.
pub fn terms(text: &str) -> Vec<String> {
    let text =
        regex!(r"(?i)\A[^\n]*:\n|\A[^\n:]*\b(list|one of|from|following|values|terms): ").replace(text.trim(), "");
    let separator = ["\n", ";", "|", ",", " / ", " or "].into_iter().find(|mark| text.contains(mark));
    let tidy = |term: &str| match separator {
        Some("\n") => term.trim().to_owned(),
        _ => regex!(r#"^(or |and )?["“]?|["”]\.?$"#).replace_all(term.trim(), "").into_owned(),
    };
    let found = text.split(separator.unwrap_or("\n")).map(tidy).filter(|term| !term.is_empty());
    if is_nothing(&text) { Vec::new() } else { found.collect() }
}

/// The terms, if what stands where a vocabulary's name should be is a list of them.
pub fn terms_in_place_of_scheme(scheme: &str) -> Vec<String> {
    let found = terms(scheme);
    let describes = regex!(r"(?i)\b(name|text|string|date|see|yyyy|ur[il]|e\.g|vocabulary|thesaurus|list)\b|http");
    let is_term = |term: &String| term.split(' ').count() <= 5 && !describes.is_match(term);
    let are_acronyms = found.iter().all(|term| !term.contains(char::is_lowercase));
    let least = if scheme.contains([':', '/']) { 2 } else { 3 };
    if found.len() >= least && !are_acronyms && found.iter().all(is_term) { found } else { Vec::new() }
}

/// The few rules that guidance states in set phrases.
pub fn recognise_phrases(field: &mut Field) {
    field.unique = regex!(r"(?i)must be unique|(^|\. )unique(\.|$)").is_match(&field.guidance);
    let stand_in = regex!(
        r#"(?i)\b(?:enter|write|use|put|type) ["“](unknown|none|n/a|n\.d\.|undated|anonymous|untitled)[.,]?["”]"#
    );
    let is_allowed = |found: &regex::Captures| {
        !regex!(r"(?i)(not|n't|never) $").is_match(&field.guidance[..found.get(0).map_or(0, |all| all.start())])
    };
    field.placeholders =
        stand_in.captures(&field.guidance).filter(is_allowed).map(|found| found[1].to_owned()).into_iter().collect();
}

/// Sets the vocabulary and syntax that the field's scheme, or failing that its guidance, names.
pub fn recognise_scheme(field: &mut Field, scheme: &str) {
    let known = [
        (regex!(r"(?i)\blcsh\b|congress subject"), "lcsh"),
        (regex!(r"(?i)\b(lc)?naf\b|name authorit"), "lcnaf"),
        (regex!(r"\bAAT\b|(?i:art (&|and) architecture)"), "aat"),
        (regex!(r"\bTGN\b|(?i:thesaurus of geographic)"), "tgn"),
        (regex!(r"\bFAST\b"), "fast"),
        (regex!(r"(?i)unesco|nomenclature for fields of science"), "unesco"),
        (regex!(r"(?i)iso[ -]?639(-2|\b.{0,12}(3|three)-letter)"), "iso-639-2"),
        (regex!(r"(?i)\bmime\b|\biana\b|internet media type"), "media-types"),
        (regex!(r"(?i)dcmi ?type"), "dcmi-type"),
        (regex!(r"(?i)rightsstatements\.org"), "rights-statements"),
        (regex!(r"(?i)creative ?commons"), "creative-commons"),
    ];
    // Guidance may name a vocabulary only to rule it out.
    let guidance = regex!(r"(?i)\b(not|instead of|rather than) [^,.]*(\.org)?").replace_all(&field.guidance, "");
    let named = |text: &str| {
        known
            .iter()
            .filter(|(pattern, _)| pattern.is_match(text))
            .map(|(_, name)| (*name).to_owned())
            .collect::<Vec<_>>()
    };
    field.vocabulary = Some(named(scheme)).filter(|names| !names.is_empty()).unwrap_or_else(|| named(&guidance));
    let both = format!("{scheme} {guidance}");
    let is_date = regex!(r"(?i)date|year").is_match(&field.name);
    let is_prose = regex!(r"(?i)description|abstract|notes?$|transcri|summary").is_match(&field.name);
    let names_edtf = regex!(r"(?i)\bedtf\b|extended date[ /-]*(and )?time");
    if field.examples.first().is_some_and(|example| example.starts_with("<a ")) {
        field.syntax = Syntax::Link;
    } else if let Some(forms) = regex!(r"A date like (.*?)(\. |$)").captures(&guidance) {
        let named: Vec<&str> = regex!(", | or ").split(forms.get(1).map_or("", |list| list.as_str())).collect();
        field.dates = DateForm::ALL.iter().copied().filter(|form| named.contains(&form.label())).collect();
        field.syntax = Syntax::Date;
    } else if names_edtf.is_match(&both) && !is_prose {
        field.syntax = Syntax::Edtf;
    } else if is_date && regex!(r"(?i)w3c?[ -]?d|iso[ -]?8601|yyyy").is_match(&both) {
        field.syntax = Syntax::Date;
        field.dates = match () {
            () if regex!(r"(?i)circa|range").is_match(&both) => {
                vec![DateForm::Year, DateForm::Month, DateForm::Day, DateForm::Range, DateForm::Uncertain]
            }
            () if both.contains("YYYY") && !both.contains("MM") => vec![DateForm::Year],
            () => Vec::new(),
        };
    } else if regex!(r"(?i)^(ur[il]\b|web address)").is_match(scheme) {
        field.syntax = Syntax::Url;
    } else if is_prose {
        field.syntax = Syntax::Prose;
    }
}
