//! Everything that can be told from one cell alone.

use super::crowding::Crowd;
use super::{Finding, Items, Spec, hygiene, lists, names, value};
use crate::collection::{is_remote, media_type};
use crate::profile::{Field, Obligation, Role, Rule, Severity, Syntax};
use crate::vocab::Library;
use std::sync::Arc;

/// What a cell's findings depend on besides its text.
pub struct Setting<'a> {
    pub spec: &'a Spec,
    pub is_parent: bool,
    /// Its values pair with another field's by position.
    pub paired: bool,
    /// The site compares this cell letter for letter, so a stray space breaks something.
    pub exact: bool,
    /// Other records, or addresses on the web, may refer to the record by this cell.
    pub is_key: bool,
    /// Whether a text is, letter for letter, the name of a file that exists.
    pub names_file: &'a dyn Fn(&str) -> bool,
    pub separator: Option<&'a str>,
    pub keep: &'a dyn Fn(Finding) -> Option<Finding>,
}

pub fn check(cell: &str, setting: &Setting) -> Vec<Finding> {
    let Setting { spec, keep, .. } = *setting;
    let field = &spec.field;
    let mut found = Vec::new();
    let mut text = hygiene::clean(cell, field.file.is_some(), &mut found);
    if !found.is_empty() && (setting.names_file)(cell) {
        found.clear();
        text = cell.trim().into();
    }
    weigh_hygiene(&mut found, &text, setting);
    // Each later suggestion is made from the cleaned text, and so holds the same risk.
    let is_risky = found.iter().any(|finding| !finding.safe && finding.rule != Rule::Mojibake);
    let items =
        setting.separator.map_or_else(|| Items::of(field, &text), |separator| Items::split(&text, Some(separator)));
    if items.separator.is_some() {
        let untidy = lists::tidiness(&items, setting.paired).and_then(keep);
        // The space after a last, empty item is the same slip.
        found.retain(|finding| {
            finding.rule != Rule::EdgeSpace || untidy.as_ref().is_none_or(|other| other.rule != Rule::EmptyItem)
        });
        let disorder = || field.sorted.then(|| names::check_order(&items, field.syntax)).flatten();
        // Sorting one of two paired lists would give each name another's role.
        let unaided = |finding| if setting.paired { Finding { suggestions: Vec::new(), ..finding } } else { finding };
        found.extend(untidy.or_else(|| names::check_parted(&items, field)).or_else(|| disorder().map(unaided)));
    }
    if !found.is_empty() {
        found = found.into_iter().filter_map(keep).collect();
    }
    let compound_word = setting.is_parent && matches!(&*text, "compound_object" | "multiple");
    let garbled = found.iter().any(|finding| finding.rule == Rule::Mojibake);
    let mut crowd = Crowd::default();
    for (position, (span, value)) in items.clone().filter(|(_, value)| !value.is_empty() && !compound_word).enumerate()
    {
        let spec = spec.for_value(position);
        let own = value::check(value, spec, setting.is_parent, keep);
        let is_text = matches!(field.syntax, Syntax::Text | Syntax::Prose) && field.role != Some(Role::Id);
        let damage =
            hygiene::spreadsheet_damage(value, !is_text).filter(|_| own.is_some() || is_text || value.starts_with('#'));
        let better = damage
            .or_else(|| lists::wrong_separator(spec, &items, value))
            .or_else(|| own.as_ref().and_then(|_| too_many(value, setting)));
        // The better explanation stands in for the plain one, and is no less serious.
        let finding = match (better.and_then(keep), own) {
            (Some(better), Some(own)) => Some(Finding { severity: better.severity.max(own.severity), ..better }),
            (better, own) => better.or(own).filter(|finding| !garbled || finding.severity == Severity::Error),
        };
        if let Some(finding) = finding {
            crowd.add(finding, &text, span, &mut found);
        }
    }
    crowd.tell(&mut found);
    found.iter_mut().for_each(|finding| finding.safe &= !is_risky);
    found
}

/// How much stray spaces and characters matter, and whether removing them is safe, depends on what the cell is for.
fn weigh_hygiene(found: &mut [Finding], cleaned: &str, setting: &Setting) {
    let field = &setting.spec.field;
    for finding in found.iter_mut().filter(|finding| finding.rule != Rule::Mojibake) {
        let may_name_file = field.file.is_some() || media_type::is_object(cleaned) || is_remote(cleaned);
        if finding.rule != Rule::EdgeSpace {
            let empties_required = cleaned.is_empty() && field.obligation == Obligation::Required;
            finding.safe &= (setting.names_file)(cleaned) || !(setting.is_key || may_name_file || empties_required);
        }
        finding.harmless &= !setting.exact && field.file.is_none();
        if setting.exact {
            finding.severity = Severity::Error;
        }
    }
}

/// Several good values in a field that takes one.
fn too_many(text: &str, setting: &Setting) -> Option<Finding> {
    let parts: Vec<&str> = Items::split(text, Some(";")).values().collect();
    let all_good =
        || parts.iter().all(|part| value::check(part, setting.spec, setting.is_parent, setting.keep).is_none());
    let field = &setting.spec.field;
    (!field.repeats() && parts.len() > 1 && field.syntax != Syntax::Prose && all_good()).then(|| {
        Finding::new(Rule::Count, format!("This field takes one value, and has {}.", parts.len()))
            .graded(Severity::Warning)
            .suggest(parts)
    })
}

/// The findings for a value of a field outside any sheet: an example, or one tried in the profile editor.
pub fn check_alone(field: &Field, text: &str, library: &Arc<Library>) -> Vec<Finding> {
    let keep = |finding: Finding| match field.rules.get(&finding.rule) {
        Some(level) => Some(finding.graded(level.severity()?)),
        None => Some(finding),
    };
    let spec = &Spec::new(field, library);
    let mut found = check(
        text,
        &Setting {
            spec,
            is_parent: false,
            paired: false,
            exact: false,
            is_key: false,
            names_file: &|_| false,
            separator: None,
            keep: &keep,
        },
    );
    found.extend(super::record::count(field, Items::of(field, text).values().count()).and_then(keep));
    found
}
