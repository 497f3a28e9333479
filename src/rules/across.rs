//! Rules across records: uniqueness, groups, identities, spellings, coordinates.
//!
//! Each reads only facts that [`state_facts`] writes, which is what keeps an incremental check equal to a full one.

use super::catalogue::{Entry, Section};
use super::index::{ANSWERS, ANY_STANCE, ASKS, Fact, hash};
use super::record::Record;
use super::schema::Bound;
use super::{Finding, Schema, Spec, family, files, naming, numbers, places, terms};
use crate::base::text::{fold, lowered, quoted};
use crate::collection::media_type;
use crate::profile::{Group, Rule, Severity};
use crate::sheet::Row;

pub(super) const RULES: &[Entry] = &[
    Entry {
        rule: Rule::Unique,
        severity: Severity::Error,
        title: "Used more than once",
        section: Section::Obligation,
        example: "Two records with one `objectid`",
    },
    Entry {
        rule: Rule::Identity,
        severity: Severity::Warning,
        title: "One identifier a person",
        section: Section::Across,
        example: "One identifier for two people, or two for one",
    },
    Entry {
        rule: Rule::Group,
        severity: Severity::Warning,
        title: "Related records",
        section: Section::Across,
        example: "A record whose leading record is missing, or has another date",
    },
    Entry {
        rule: Rule::SpellingVariant,
        severity: Severity::Warning,
        title: "One term spelt in several ways",
        section: Section::Hygiene,
        example: "`Steam boats` in one row and `steam-boats` in another",
    },
    Entry {
        rule: Rule::CoordinateSign,
        severity: Severity::Warning,
        title: "Coordinate far from the rest",
        section: Section::Hygiene,
        example: "Longitude `123` among others near `-123`",
    },
];

/// Degrees. Points in one such square of the map are neighbours.
const SQUARE: f64 = 10.0;

fn unique_topic(bound: &Bound, value: &str) -> u64 {
    hash(("unique", bound.columns[0], lowered(value)))
}

pub fn file_topic(name: &str) -> u64 {
    hash(("file", crate::collection::loose_name(name.rsplit('/').next().unwrap_or(name))))
}

fn is_unique(schema: &Schema, bound: &Bound, spec: &Spec) -> bool {
    spec.field.unique || schema.profile().site.is_some() && bound.columns.first() == schema.id.as_ref()
}

/// The group's topic for this record, and whether the record leads it.
fn membership(schema: &Schema, group: &Group, row: &Row) -> Option<(u64, bool)> {
    let value = schema.text(row, schema.column(&group.field));
    let key = group.key.part(value)?.as_str();
    Some((hash(("group", &group.leader_name, key)), group.leader.anywhere.is_match(value)))
}

/// Each identifier in a field with the name that it stands for.
fn identities<'a>(schema: &'a Schema, bound: &'a Bound, row: &'a Row) -> Vec<(usize, &'a str, &'a str)> {
    let Some(names) = bound.base.field.identifies.as_ref().and_then(|name| schema.named(name)) else {
        return Vec::new();
    };
    let pairs = schema.slots(bound, row).into_iter().zip(schema.slots(names, row));
    pairs
        .map(|((column, id), (_, name))| (column, id, name))
        .filter(|(_, id, name)| !id.is_empty() && !name.is_empty())
        .collect()
}

/// A point's square with the signs left out, and the signs.
fn square(schema: &Schema, row: &Row) -> Option<(u64, [f64; 2])> {
    let point =
        [numbers::decimal(schema.text(row, schema.latitude))?, numbers::decimal(schema.text(row, schema.longitude))?];
    Some((hash(("square", point.map(|degrees| (degrees.abs() / SQUARE) as u32))), point))
}

fn quadrant(point: [f64; 2]) -> u64 {
    u64::from(point[0] < 0.0) | u64::from(point[1] < 0.0) << 1
}

pub fn state_facts(schema: &Schema, row: &Row, facts: &mut Vec<Fact>) {
    if row.is_blank() {
        return;
    }
    let mut state = |topic, stance| facts.push(Fact { topic, stance, row: row.id });
    family::state_facts(schema, row, &mut state);
    if schema.structure_only {
        return;
    }
    for (bound, spec) in schema.specs(&schema.plan.compared, row) {
        if is_unique(schema, bound, spec) {
            schema.values(bound, row).for_each(|value| state(unique_topic(bound, value), ASKS));
        }
        for (_, id, name) in identities(schema, bound, row) {
            state(hash(("identifier", id)), hash(fold(name)));
            state(hash(("person", fold(name))), hash(id));
        }
    }
    if files::looks_at_files(schema) {
        // Any column may name a file, as `photo2` does.
        let may_name_object = |column: &usize| !schema.field(*column).file.is_some_and(|kind| kind.is_derivative());
        let names = (0..schema.width()).filter(may_name_object).flat_map(|column| row.cell(column).split(';'));
        for name in names.map(str::trim).filter(|name| name.len() < 300 && media_type::of_name(name).is_some()) {
            state(file_topic(&percent_encoding::percent_decode_str(name).decode_utf8_lossy()), ASKS);
        }
    }
    if let Some(path) = schema.profile().object.as_ref().and_then(|template| schema.fill(template, row)) {
        state(file_topic(&path), ASKS);
    }
    for group in &schema.profile().groups {
        let agreed =
            || hash(group.shared_fields().map(|name| schema.text(row, schema.column(name))).collect::<Vec<_>>()) | 1;
        membership(schema, group, row)
            .into_iter()
            .for_each(|(topic, leads)| state(topic, if leads { agreed() } else { ASKS }));
    }
    square(schema, row).into_iter().for_each(|(topic, point)| state(topic, quadrant(point)));
}

/// Each spelling in a cell that passes `wanted`, with a key that all spellings of its term share.
pub fn terms_in<'a>(
    schema: &'a Schema,
    column: usize,
    cell: &'a str,
    wanted: impl Fn(&str) -> bool,
) -> impl Iterator<Item = (u64, &'a str)> {
    let (bound, mut key) = (schema.bound(column), Vec::new());
    schema.items(bound, cell).values().filter(move |value| value.len() < 120 && wanted(value)).filter_map(
        move |value| {
            let folded = if value.is_ascii() { value.into() } else { std::borrow::Cow::from(fold(value)) };
            key.clear();
            let letters = folded.bytes().filter(|byte| !matches!(byte, b' ' | b'-' | b'.' | b',' | b'\''));
            key.extend(letters.map(|byte| byte.to_ascii_lowercase()));
            // `1.5` and `15` are not one term.
            key.first().is_some_and(|first| !first.is_ascii_digit()).then(|| (hash((bound.columns[0], &key)), value))
        },
    )
}

/// Visits each term of a record with its column, its key and its spelling.
pub fn each_term<'a>(
    schema: &'a Schema,
    row: &'a Row,
    wanted: impl Fn(&str) -> bool,
    mut visit: impl FnMut(usize, u64, &'a str),
) {
    for &column in &schema.plan.term_columns {
        terms_in(schema, column, row.cell(column), &wanted).for_each(|(term, spelling)| visit(column, term, spelling));
    }
}

pub fn check(record: &mut Record) {
    let schema = record.schema;
    for (bound, spec) in schema.specs(&schema.plan.compared, record.row) {
        if record.may_share_any() && is_unique(schema, bound, spec) {
            check_unique(record, bound, spec);
        }
        check_identities(record, bound);
        naming::check(record, bound, &spec.field);
    }
    family::check(record);
    schema.profile().groups.iter().for_each(|group| check_group(record, group));
    check_spellings(record);
    check_signs(record);
    places::check_coordinates(record);
}

fn check_unique(record: &mut Record, bound: &Bound, spec: &Spec) {
    let (schema, row, field) = (record.schema, record.row, &spec.field);
    for (column, value) in
        schema.slots(bound, row).into_iter().filter(|(_, value)| !value.is_empty() && !field.is_placeholder(value))
    {
        let topic = unique_topic(bound, value);
        if record.may_share(topic)
            && let Some(other) = record.index.about(topic, ANY_STANCE).find(|fact| fact.row != row.id)
        {
            let message = format!("{} is used by another record, and each must have its own.", quoted(value));
            let suggestion = field.if_repeated.as_ref().and_then(|template| schema.fill(template, row));
            record.report(column, Finding::new(Rule::Unique, message).see(other.row).suggest(suggestion));
        }
    }
}

fn check_identities(record: &mut Record, bound: &Bound) {
    for (column, id, name) in identities(record.schema, bound, record.row) {
        let dissenter = |topic: u64, stance: u64| {
            let others = || record.index.about(topic, ANY_STANCE).filter(|fact| fact.row != record.row.id);
            others()
                .next()
                .into_iter()
                .chain(others().next_back())
                .find(|fact| fact.stance != stance)
                .map(|fact| fact.row)
        };
        if let Some(other) = dissenter(hash(("identifier", id)), hash(fold(name))) {
            let message =
                format!("{} stands for {} here and for someone else in another record.", quoted(id), quoted(name));
            record.report(column, Finding::new(Rule::Identity, message).see(other));
        } else if let Some(other) = dissenter(hash(("person", fold(name))), hash(id)) {
            let message =
                format!("{} has a different identifier in another record. One person should keep one.", quoted(name));
            record.report(column, Finding::new(Rule::Identity, message).see(other));
        }
    }
}

fn check_group(record: &mut Record, group: &Group) {
    let schema = record.schema;
    let Some(((topic, false), column)) = membership(schema, group, record.row).zip(schema.column(&group.field)) else {
        return;
    };
    let name = &group.leader_name;
    let Some(leader) =
        record.index.about(topic, ANSWERS).find(|fact| fact.row != record.row.id).map(|fact| record.other(fact.row))
    else {
        let key = group.key.part(record.text(Some(column))).map_or("", |key| key.as_str());
        return record.report(column, Finding::new(Rule::Group, format!("There is no {name} for {}.", quoted(key))));
    };
    let follows =
        group.followers.as_ref().is_none_or(|followers| followers.anywhere.is_match(record.text(Some(column))));
    let agreed = group.shared_fields().filter(|name| follows || group.all_agree.contains(name));
    for column in agreed.filter_map(|name| schema.column(name)) {
        let (own, theirs) = (record.text(Some(column)), schema.text(leader, Some(column)));
        if !own.is_empty() && !theirs.is_empty() && own != theirs {
            let message = format!("The {name} has {} here.", quoted(theirs));
            record.report(column, Finding::new(Rule::Group, message).see(leader.id).suggest([theirs]));
        }
    }
}

fn check_spellings(record: &mut Record) {
    let (schema, row, index) = (record.schema, record.row, record.index);
    let disputed = record.disputes.map(|disputes| &disputes.spellings);
    if disputed.is_some_and(|spellings| spellings.is_empty()) {
        return;
    }
    let is_disputed = |spelling: &str| disputed.is_none_or(|spellings| spellings.contains(spelling));
    each_term(schema, row, is_disputed, |column, term, spelling| {
        let Some(usual) = index.spellings.usual(term).filter(|usual| *usual != spelling) else { return };
        // While a cell is being retyped, its own old spelling is no reason to object.
        let is_own_old = || {
            index.spellings.of(term).iter().map(|(_, count)| count).sum::<usize>() == 1
                && record.other(row.id).cell(column).contains(usual)
        };
        if record.is_crowded(column, Rule::SpellingVariant)
            || is_own_old()
            || terms::prefers(schema.spec(schema.bound(column), row), spelling, usual)
            || record.found.iter().any(|finding| {
                finding.column == Some(column)
                    && finding.severity > Severity::Note
                    && (finding.part == spelling
                        || finding.part.is_empty()
                            && finding.rule != Rule::EdgeSpace
                            && finding.rule != Rule::EmptyItem)
            })
        {
            return;
        }
        let cell = row.cell(column);
        let start = spelling.as_ptr() as usize - cell.as_ptr() as usize;
        let finding = Finding::new(
            Rule::SpellingVariant,
            format!("{} is spelt {} elsewhere in this column.", quoted(spelling), quoted(usual)),
        );
        // The site's clouds put every term in small letters.
        let finding = finding.harmless_if(spelling.to_lowercase() == usual.to_lowercase());
        record.report(column, finding.suggest([usual]).within(cell, start..start + spelling.len()));
    });
}

/// A point nearly alone where it is, whose mirror image lies among the others.
fn check_signs(record: &mut Record) {
    let schema = record.schema;
    let Some((topic, point)) = square(schema, record.row) else { return };
    let others = |quadrant: u64, most| {
        record.index.about(topic, quadrant..=quadrant).filter(|fact| fact.row != record.row.id).take(most).count()
    };
    let here = others(quadrant(point), 25) + 1;
    let flipped =
        |axis: &usize| point[*axis].abs() > SQUARE && others(quadrant(point) ^ 1 << axis, 100) >= (here * 4).max(4) - 1;
    if let Some(axis) = (0..2).find(flipped).filter(|_| here <= 25) {
        let column = [schema.latitude, schema.longitude][axis].expect("the point came from these columns");
        let mended = numbers::negated(record.text(Some(column)));
        let message =
            format!("This point is far from the others, but {mended} would be among them. Check the minus sign.");
        record.report(column, Finding::new(Rule::CoordinateSign, message).suggest([mended]));
    }
}
