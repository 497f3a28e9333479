//! One record: its obligations and counts, and its fields against each other.

use super::catalogue::{Entry, Section};
use super::cell::{self, Setting};
use super::folder::Lacks;
use super::index::{Disputes, Index, hasher};
use super::schema::Bound;
use super::verdicts::Verdicts;
use super::{Finding, Schema, Spec, across, files, printed, site, structure, suggestions};
use crate::base::text::{self, count as counted, fold, quoted, squash, trimmed};
use crate::profile::{Field, Kin, Obligation, Rule, Severity, Site};
use crate::sheet::{Row, RowId, Sheet};
use std::hash::{Hash, Hasher};

pub(super) const RULES: &[Entry] = &[
    Entry {
        rule: Rule::Required,
        severity: Severity::Error,
        title: "Required and blank",
        section: Section::Obligation,
        example: "A required field is blank",
    },
    Entry {
        rule: Rule::Recommended,
        severity: Severity::Warning,
        title: "Recommended and blank",
        section: Section::Obligation,
        example: "A recommended field is blank",
    },
    Entry {
        rule: Rule::IfAvailable,
        severity: Severity::Note,
        title: "Blank; fill in if available",
        section: Section::Obligation,
        example: "A “required if available” field is blank",
    },
    Entry {
        rule: Rule::Count,
        severity: Severity::Error,
        title: "Wrong number of values",
        section: Section::Obligation,
        example: "`a; b; c` where two values are allowed",
    },
    Entry {
        rule: Rule::Template,
        severity: Severity::Error,
        title: "Does not follow from other fields",
        section: Section::Across,
        example: "`r2.jpg` in record `r1`, where the file must be `{id}.jpg`",
    },
    Entry {
        rule: Rule::Agreement,
        severity: Severity::Warning,
        title: "Disagrees with another field",
        section: Section::Across,
        example: "`photo_2016_…` with the date `2017`",
    },
    Entry {
        rule: Rule::Mention,
        severity: Severity::Note,
        title: "Leaves out a name",
        section: Section::Across,
        example: "A description that leaves out the creator",
    },
    Entry {
        rule: Rule::Pairing,
        severity: Severity::Warning,
        title: "Values do not pair up",
        section: Section::Across,
        example: "Three contributors and two roles",
    },
];

/// A record being checked, and the findings so far.
pub struct Record<'a> {
    pub row: &'a Row,
    pub kin: Kin,
    pub schema: &'a Schema,
    pub sheet: &'a Sheet,
    pub index: &'a Index,
    pub disputes: Option<&'a Disputes<'a>>,
    pub positions: &'a [u32],
    pub found: Vec<Finding>,
    pub lacks: Lacks,
}

impl<'a> Record<'a> {
    pub fn text(&self, column: Option<usize>) -> &'a str {
        self.schema.text(self.row, column)
    }

    pub fn other(&self, id: RowId) -> &'a Row {
        &self.sheet.rows()[self.positions[id.0 as usize] as usize]
    }

    /// False only if no other record has anything to say on any topic that this one states.
    pub fn may_share_any(&self) -> bool {
        self.disputes.is_none_or(|disputes| disputes.involve(self.row.id))
    }

    /// False only if no other record has anything to say on a topic that this one states.
    pub fn may_share(&self, topic: u64) -> bool {
        self.disputes.is_none_or(|disputes| disputes.topics.contains(&topic))
    }

    pub fn has(&self, column: usize, least: Severity) -> bool {
        self.found.iter().any(|finding| finding.column == Some(column) && finding.severity >= least)
    }

    /// Whether a cell has all the findings of a rule that it has room for.
    pub fn is_crowded(&self, column: usize, rule: Rule) -> bool {
        let alike = self.found.iter().filter(|finding| finding.column == Some(column) && finding.rule == rule);
        alike.count() >= super::crowding::most_listed(self.row.cell(column))
    }

    /// A cell that already has an error is not blamed again.
    pub fn report(&mut self, column: usize, finding: Finding) {
        let field = &self.schema.spec(self.schema.bound(column), self.row).field;
        if !self.has(column, Severity::Error)
            && !self.is_crowded(column, finding.rule)
            && let Some(finding) = self.schema.settle(finding, Some(field))
        {
            self.add(finding.at(column));
        }
    }

    fn add(&mut self, mut finding: Finding) {
        suggestions::vet(self, &mut finding);
        self.found.push(finding);
    }

    pub fn check(mut self, verdicts: &mut Verdicts) -> (Vec<Finding>, Lacks) {
        let schema = self.schema;
        if self.row.is_blank() || schema.is_unused(self.row) {
            return (self.found, self.lacks);
        }
        if let Some(finding) = super::swallowed::check(&self) {
            return (vec![finding], self.lacks);
        }
        if !schema.structure_only {
            for (bound, spec) in schema.specs(&schema.plan.placed, self.row) {
                self.check_field_once(bound, spec, verdicts);
            }
            site::check_record(&mut self);
            let object = files::check_objects(&mut self);
            for (bound, spec) in schema.specs(&schema.plan.related, self.row) {
                self.check_against_others(bound, &spec.field);
            }
            files::check_derivatives(&mut self, object.as_deref());
            files::check_transcript(&mut self);
            across::check(&mut self);
        }
        printed::check(&mut self);
        structure::check_row(&mut self);
        self.found.sort_by_key(|finding| (finding.column, std::cmp::Reverse(finding.severity)));
        self.found.shrink_to_fit();
        (self.found, self.lacks)
    }

    fn check_field_once(&mut self, bound: &Bound, spec: &Spec, verdicts: &mut Verdicts) {
        let paired = self.schema.is_paired(bound, self.row);
        // Such values hardly ever repeat, and would only push out those that do.
        if (spec.field.unique || spec.field.file.is_some()) && !self.row.cell(bound.columns[0]).is_empty() {
            return self.check_field(bound, spec, paired);
        }

        let mut hasher = hasher();
        (std::ptr::from_ref(spec), self.kin as u8, paired).hash(&mut hasher);
        bound.columns.iter().for_each(|column| self.row.cell(*column).hash(&mut hasher));
        let key = hasher.finish();

        match verdicts.get(key) {
            Some(findings) => self.found.extend_from_slice(findings),
            None => {
                let before = self.found.len();
                self.check_field(bound, spec, paired);
                verdicts.set(key, &self.found[before..]);
            }
        }
    }

    /// What this finds may depend on nothing in the record but what [`Self::check_field_once`] hashes.
    fn check_field(&mut self, bound: &Bound, spec: &Spec, paired: bool) {
        let (schema, field, is_parent) = (self.schema, &spec.field, self.kin == Kin::Parent);
        let (before, mut blank) = (self.found.len(), true);
        for &column in &bound.columns {
            let text = self.row.cell(column);
            blank &= trimmed(text).is_empty();
            if text.is_empty() {
                continue;
            }
            let looked_up = [schema.id, schema.parent].contains(&Some(column))
                || field.file.is_some_and(|kind| !kind.is_derivative());
            let coordinate = [schema.latitude, schema.longitude].contains(&Some(column)) && text.trim().is_empty();
            let is_compound_word = [schema.format, schema.layout].contains(&Some(column))
                && schema.profile().site == Some(Site::Gh)
                && is_parent;
            let names_file = |cell: &str| field.file.is_some_and(|kind| files::names_exactly(schema, cell, kind));
            let setting = Setting {
                spec,
                is_parent,
                paired,
                is_key: [schema.id, schema.parent].contains(&Some(column)) || field.unique,
                names_file: &names_file,
                exact: (looked_up || coordinate || is_compound_word) && schema.profile().site.is_some(),
                separator: schema.items(bound, "").separator.filter(|separator| *separator == "||"),
                keep: &|finding| schema.settle(finding, Some(field)),
            };
            for finding in cell::check(text, &setting) {
                self.add(finding.at(column));
            }
        }
        let limited = field.min.is_some()
            || field.usual.is_some()
            || field.max.0.is_some_and(|most| most > 1 || bound.columns.len() > 1);
        if blank || field.repeats() && schema.values(bound, self.row).next().is_none() {
            if let Some(finding) = blank_field(field, is_parent).and_then(|finding| schema.settle(finding, Some(field)))
            {
                // A space alone in a required field is one fault, not two.
                self.found.truncate(if finding.severity == Severity::Error { before } else { self.found.len() });
                self.add(finding.at(bound.columns[0]));
            }
        } else if limited && bound.known {
            let last_filled = bound.columns.iter().rfind(|column| !self.row.cell(**column).trim().is_empty());
            if let Some((column, finding)) = last_filled.zip(count(field, schema.values(bound, self.row).count())) {
                self.report(*column, finding);
            }
        }
    }

    fn check_against_others(&mut self, bound: &Bound, field: &Field) {
        let (schema, column) = (self.schema, bound.columns[0]);
        if let Some(partner) = field.pairs_with.as_ref().and_then(|name| schema.named(name)) {
            self.check_pairs(bound, partner);
        }
        let value = self.text(Some(column));
        if value.is_empty()
            || field.is_placeholder(value)
            || self.kin == Kin::Parent && (Some(column) == schema.id || field.file.is_some())
        {
            return;
        }
        if let Some(template) = field.template.as_ref().filter(|_| field.must_follow_template)
            && let Some(expected) = schema.fill(template, self.row)
            && !(expected == value || template.lowers_case() && expected.eq_ignore_ascii_case(value))
            && template.inputs().all(|name| self.is_sound(schema.column(name)))
            && !self.has(column, Severity::Warning)
            && !crate::collection::is_remote(value)
        {
            let inputs = text::listed(&template.inputs().collect::<Vec<_>>(), "and");
            let message = format!("Going by {inputs}, this should be “{expected}”.");
            self.report(column, Finding::new(Rule::Template, message).suggest([expected]));
        }
        for agreement in &field.agrees {
            let other = schema.column(&agreement.field).filter(|other| self.is_sound(Some(*other)));
            let wanted = self.text(other);
            let part = match &agreement.part {
                Some(pattern) => pattern.part(value).map(|found| found.range()),
                None => Some(0..value.len()),
            };
            if let Some(part) = part.filter(|part| !wanted.is_empty() && value[part.clone()] != *wanted) {
                let what = text::capitalise(agreement.description.as_deref().unwrap_or("this"));
                let message = format!(
                    "{what} is {}, but {} is {}.",
                    quoted(&value[part.clone()]),
                    agreement.field,
                    quoted(wanted)
                );
                let finding = Finding::new(Rule::Agreement, message).suggest(field.file.is_none().then_some(wanted));
                self.report(column, finding.within(value, part));
            }
        }
        if let Some(name) = field
            .mentions
            .as_ref()
            .and_then(|template| schema.fill(template, self.row))
            .filter(|name| !squash(value).contains(&squash(name)))
        {
            self.report(column, Finding::new(Rule::Mention, format!("This would usually include {}.", quoted(&name))));
        }
        if let Some(other) = &field.excludes {
            let text = self.text(schema.column(other));
            if !text.is_empty() && fold(value).contains(&fold(text)) {
                self.report(
                    column,
                    Finding::new(Rule::Agreement, format!("This should not repeat {other}, {}.", quoted(text))),
                );
            }
        }
    }

    /// Whether other cells can be judged by this one.
    fn is_sound(&self, column: Option<usize>) -> bool {
        column.is_some_and(|column| {
            !self.has(column, Severity::Error) && !crate::collection::is_remote(self.row.cell(column))
        })
    }

    fn check_pairs(&mut self, bound: &Bound, partner: &Bound) {
        let (own, theirs) = (self.schema.slots(bound, self.row), self.schema.slots(partner, self.row));
        let (name, other_name) = (&bound.base.field.name, &partner.base.field.name);
        for position in 0..own.len().max(theirs.len()) {
            let value =
                |slots: &[(usize, &str)]| slots.get(position).map_or(String::new(), |(_, value)| (*value).to_owned());
            let message = match (value(&own), value(&theirs)) {
                (own, theirs) if own.is_empty() == theirs.is_empty() => continue,
                (own, theirs) if own.is_empty() => format!("{} has no {name}.", quoted(&theirs)),
                (own, _) => format!("{} has no {other_name} to go with it.", quoted(&own)),
            };
            return self.report(own[position.min(own.len() - 1)].0, Finding::new(Rule::Pairing, message));
        }
    }
}

fn blank_field(field: &Field, is_parent: bool) -> Option<Finding> {
    let (rule, state) = match field.obligation {
        _ if is_parent && field.file.is_some() => return None,
        Obligation::Optional => return None,
        Obligation::Required => (Rule::Required, "is required."),
        Obligation::Recommended => (Rule::Recommended, "is recommended."),
        Obligation::IfAvailable => (Rule::IfAvailable, "is blank. Fill it in if it is available."),
    };
    // Where nothing else restricts a field, its accepted values can only be prescribed wording.
    let wording = field.accept.iter().filter(|_| field.vocabulary.is_empty() && field.terms.is_empty());
    let words: Vec<&String> = field.placeholders.iter().chain(wording).collect();
    let word = words.first().map(|word| format!(" If there is none to give, write {}.", quoted(word)));
    // Quoted, so that a plural label reads as the name of one field.
    let message = format!("“{}” {state}{}", text::capitalise(field.label()), word.unwrap_or_default());
    let default = Some(&field.default).filter(|default| !default.is_empty() && !field.placeholders.contains(default));
    Some(Finding::new(rule, message).suggest(words.into_iter().chain(default)))
}

pub fn count(field: &Field, values: usize) -> Option<Finding> {
    let finding =
        |wanted: String| Finding::new(Rule::Count, format!("This has {}; {wanted}.", counted(values, "value")));
    match (field.min, field.max.0, field.usual) {
        (Some(least), ..) if (1..least).contains(&values) => {
            Some(finding(format!("the profile asks for at least {least}")))
        }
        (_, Some(most), _) if values > most => Some(finding(format!("the profile allows {}", field.count_in_words()))),
        (.., Some(usual)) if values > usual => {
            Some(finding(format!("more than {usual} is rare")).graded(Severity::Warning))
        }
        _ => None,
    }
}
