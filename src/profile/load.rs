//! Reads a profile, and says where and why if it is wrong.

use super::{Field, Profile, VERSION, builtin, dublin_core};
use crate::base::failure::{Failure, Result};
use crate::base::text::{self, did_you_mean, regex, squash};
use crate::base::{disk, limits, paths};
use std::path::Path;
use toml::{Table, Value};

/// A fault, with the line that it is on if that can be told.
struct Mistake {
    line: Option<usize>,
    cause: String,
}

impl Profile {
    /// A built-in profile by its name, or a file by its path.
    pub fn find(name: &str) -> Result<Self> {
        if let Some(profile) = builtin::get(name) {
            return Ok(profile);
        }
        if !Path::new(name).exists() && !name.contains(['.', '/', '\\']) {
            let (hint, names) = (did_you_mean(name, builtin::names()), builtin::names().collect::<Vec<_>>().join(", "));
            return Err(Failure(format!(
                "There is no profile called “{name}”.{hint} Give a file, or one of: {names}."
            )));
        }
        Self::load(Path::new(name))
    }

    pub fn load(path: &Path) -> Result<Self> {
        let text = crate::sheet::encoding::decode_text(disk::read(path, limits::PROFILE_BYTES)?)?;
        let mut profile = Self::parse(&text, &path.display().to_string())?;
        if profile.name.is_empty() {
            profile.name = paths::file_name(path);
        }
        Ok(profile)
    }

    /// `origin` names the text in a message.
    pub fn parse(text: &str, origin: &str) -> Result<Self> {
        read(text).map_err(|Mistake { line, cause }| match line {
            Some(line) => Failure(format!("{origin}, line {line}: {cause}")),
            None => Failure(format!("{origin}: {cause}")),
        })
    }
}

impl Field {
    pub fn from_table(mut table: Table) -> Result<Self> {
        complete_overlays(&mut table);
        table.try_into().map_err(|error: toml::de::Error| Failure(in_plain_words(error.message())))
    }
}

fn read(text: &str) -> Result<Profile, Mistake> {
    let from_toml = |error: toml::de::Error| Mistake {
        line: error.span().map(|span| line_at(text, span.start)),
        cause: in_plain_words(error.message()),
    };
    let table: Table = text.parse().map_err(from_toml)?;
    match table.get("version").map(Value::as_integer) {
        Some(Some(version)) if version == i64::from(VERSION) => {}
        Some(Some(version)) if version > i64::from(VERSION) => {
            let cause = format!("This profile is in version {version} of the format. Update Placard to read it.");
            return Err(Mistake { line: line_of(text, None, "version"), cause });
        }
        _ => {
            let cause = format!("A profile begins with the line: version = {VERSION}");
            return Err(Mistake { line: line_of(text, None, "version").or(Some(1)), cause });
        }
    }
    // Only a reading straight from the text knows line numbers.
    let own: Profile = toml::from_str(text).map_err(from_toml)?;
    check_names(&own, text)?;
    let mut table = with_base(table, text)?;
    for field in
        table.get_mut("field").and_then(Value::as_array_mut).into_iter().flatten().filter_map(Value::as_table_mut)
    {
        complete_overlays(field);
    }
    let mut profile: Profile = table.try_into().map_err(from_toml)?;
    profile.fields.retain(|field| !profile.without.contains(&field.name));
    profile.fields.sort_by_key(|field| profile.order.iter().position(|name| *name == field.name).unwrap_or(usize::MAX));
    check_references(&profile, text)?;
    profile.source = text.to_owned();
    Ok(profile)
}

/// The profile laid over the built-in one that it extends, field by field and key by key.
fn with_base(mut own: Table, text: &str) -> Result<Table, Mistake> {
    let Some(name) = own.get("extends").and_then(Value::as_str) else { return Ok(own) };
    let Some(source) = builtin::source(name) else {
        let cause = format!("“{name}” is not a built-in profile.{}", did_you_mean(name, builtin::names()));
        return Err(Mistake { line: line_of(text, None, "extends"), cause });
    };
    let mut base = with_base(source.parse().expect("built-in profiles are valid"), source)?;
    let take_fields =
        |table: &mut Table| if let Some(Value::Array(fields)) = table.remove("field") { fields } else { Vec::new() };
    let mut fields = take_fields(&mut base);
    for field in take_fields(&mut own) {
        match (fields.iter_mut().find(|other| other.get("name") == field.get("name")), field) {
            (Some(Value::Table(inherited)), Value::Table(field)) => overlay(inherited, field),
            (_, field) => fields.push(field),
        }
    }
    base.retain(|key, _| !matches!(key, "name" | "title" | "description"));
    overlay(&mut base, own);
    base.insert("field".into(), Value::Array(fields));
    Ok(base)
}

fn overlay(base: &mut Table, mut changes: Table) {
    for key in changes.remove("unset").iter().filter_map(Value::as_array).flatten().filter_map(Value::as_str) {
        base.remove(key);
    }
    for (key, value) in changes {
        match (base.get_mut(&key), value) {
            (Some(Value::Table(inherited)), Value::Table(value)) => overlay(inherited, value),
            (_, value) => {
                base.insert(key, value);
            }
        }
    }
}

/// Turns each `then` and `rest`, which hold only what differs, into a whole field.
fn complete_overlays(field: &mut Table) {
    let mut cases = field.remove("when");
    for case in cases.iter_mut().filter_map(Value::as_array_mut).flatten().filter_map(Value::as_table_mut) {
        let mut whole = field.clone();
        if let Some(Value::Table(changes)) = case.remove("then") {
            overlay(&mut whole, changes);
        }
        complete_overlays(&mut whole);
        case.insert("then".into(), whole.into());
    }
    if let Some(Value::Table(changes)) = field.remove("rest") {
        let mut whole = field.clone();
        overlay(&mut whole, changes);
        field.insert("rest".into(), whole.into());
    }
    field.extend(cases.map(|cases| ("when".to_owned(), cases)));
}

fn check_names(profile: &Profile, text: &str) -> Result<(), Mistake> {
    let mut seen = foldhash::HashSet::default();
    for (index, field) in profile.fields.iter().enumerate() {
        let cause = if field.name.trim().is_empty() {
            "This field has no name. Add a line such as: name = \"title\"".to_owned()
        } else if !seen.insert(super::headers::key(&field.name)) {
            format!("There is already a field called “{}”.", field.name)
        } else {
            continue;
        };
        let start = regex!(r"(?m)^[ \t]*\[\[\s*field\s*\]\]").find_iter(text).nth(index);
        return Err(Mistake { line: start.map(|start| line_at(text, start.start())), cause });
    }
    Ok(())
}

fn check_references(profile: &Profile, text: &str) -> Result<(), Mistake> {
    let names = || profile.fields.iter().map(|field| field.name.as_str());
    let unknown = |name: &str| {
        let cause = || format!("The profile has no field called “{name}”.{}", did_you_mean(name, names()));
        profile.position(name).is_none().then(|| (name.to_owned(), cause()))
    };
    for field in &profile.fields {
        let forms =
            || std::iter::once(field).chain(field.when.iter().map(|case| &*case.then)).chain(field.rest.as_deref());
        let fault = forms().flat_map(Field::references).find_map(unknown).or_else(|| forms().find_map(contradiction));
        if let Some((word, cause)) = fault {
            return Err(Mistake {
                line: line_of(text, Some(&field.name), &word),
                cause: format!("In “{}”: {cause}", field.name),
            });
        }
    }
    let grouped =
        profile.groups.iter().flat_map(|group| group.shared_fields().chain([&group.field])).map(String::as_str);
    match grouped.chain(profile.object.iter().flat_map(super::Template::inputs)).find_map(unknown) {
        Some((word, cause)) => Err(Mistake { line: line_of(text, None, &word), cause }),
        None => Ok(()),
    }
}

/// The word to point at, and what is wrong.
fn contradiction(field: &Field) -> Option<(String, String)> {
    let at = |word: &str, cause: &str| Some((word.to_owned(), cause.to_owned()));
    let shipped = crate::vocab::shipped_names();
    for name in field.vocabulary.iter().chain(&field.complete_from) {
        if let Err(failure) = crate::vocab::check_name(name) {
            return at(name, &failure.0);
        }
        // Any other name may be imported later, but a near miss of a shipped one is a slip.
        if let Some(meant) = text::nearest(name, shipped.iter().copied()).filter(|meant| *meant != name.to_lowercase())
        {
            return at(name, &format!("There is no vocabulary called “{name}”. Did you mean “{meant}”?"));
        }
    }
    let ranges = [("sentences", field.sentences), ("words", field.words), ("characters", field.characters)];
    if let Some((key, _)) = ranges.iter().find(|(_, range)| range.is_some_and(|[least, most]| least > most)) {
        return at(key, "Write the smaller number first.");
    }
    if let Some(term) = field.mappings.dc.as_deref().filter(|term| *term != "none" && dublin_core::term(term).is_none())
    {
        return at(term, &format!("“{term}” is not a Dublin Core term.{}", did_you_mean(term, dublin_core::names())));
    }
    let tests_nothing = |case: &super::Case| {
        case.field.is_none() && (case.record.is_none() || !case.is.is_empty() || case.matches.is_some())
    };
    if field.separator.as_deref() == Some("") || field.other_separator.as_deref() == Some("") {
        at("separator", "A separator cannot be empty.")
    } else if field.min.zip(field.max.0).is_some_and(|(min, max)| min > max) {
        at("min", "min is greater than max.")
    } else if field.must_follow_template && field.template.is_none() {
        at("must_follow_template", "There is no template to follow.")
    } else if field.generate.as_ref().is_some_and(|form| !regex!("^[^#]*#{1,18}[^#]*$").is_match(form)) {
        at("generate", "Write one run of # for the digits, as in \"D########\".")
    } else if field.when.iter().any(tests_nothing) {
        at("when", "A condition needs a field to test, or a kind of record.")
    } else {
        None
    }
}

fn line_at(text: &str, offset: usize) -> usize {
    text.bytes().take(offset).filter(|byte| *byte == b'\n').count() + 1
}

/// The line of the first `word` at or after the named field's heading, comments and prose aside.
fn line_of(text: &str, field: Option<&str>, word: &str) -> Option<usize> {
    let lines: Vec<&str> = text.lines().map(str::trim).collect();
    let start = match field {
        Some(field) => {
            let named = |at: &usize| *at > 0 && squash(lines[*at]) == squash(&format!("name{field}"));
            let name =
                (0..lines.len()).filter(named).find(|at| lines[..*at].iter().any(|line| line.starts_with("[[")))?;
            lines[..name].iter().rposition(|line| line.starts_with("[["))?
        }
        None => 0,
    };
    let is_prose = |line: &str| {
        ["#", "guidance", "label", "name", "examples", "description"].iter().any(|key| line.starts_with(key))
    };
    let found = (start..lines.len()).find(|at| lines[*at].contains(word) && !is_prose(lines[*at]));
    found.or(field.map(|_| start)).map(|at| at + 1)
}

/// Rewrites the parser's message for someone who has never heard of a struct or a variant.
fn in_plain_words(message: &str) -> String {
    let words: Vec<&str> = message.split('`').skip(1).step_by(2).collect();
    match words.split_first() {
        Some((key, known)) if message.starts_with("unknown field") => {
            format!("“{key}” is not a setting here.{}", did_you_mean(key, known.iter().copied()))
        }
        Some((word, known)) if message.starts_with("unknown variant") => {
            format!("“{word}” is not allowed here. Use {}.", text::listed(known, "or"))
        }
        Some((key, _)) if message.starts_with("missing field") => format!("“{key}” is missing here."),
        // The limit is the TOML parser's.
        _ if message.contains("max recursion depth") => {
            "This is nested more than 80 levels deep, which is Placard's limit.".into()
        }
        _ => {
            let plain = regex!(r"struct \w+|a map").replace_all(message.trim(), "settings in { }");
            let plain = plain.replace("a sequence", "a list in [ ]").replace("a boolean", "true or false");
            let plain = plain
                .replace("a string", "text in quotes")
                .replace("usize", "a whole number")
                .replace("invalid type: ", "found ");
            format!(
                "{}.",
                if plain.starts_with("max ") { plain.clone() } else { text::capitalise(&plain) }.trim_end_matches('.')
            )
        }
    }
}
