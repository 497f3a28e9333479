//! Writes and edits a profile's text, keeping its comments and saying only what differs from the defaults.

use super::{Constants, Field, Group, Level, Profile, Rule, VERSION, builtin, comments};
use crate::base::failure::{Failure, Result};
use crate::base::text;
use serde::Serialize;
use std::collections::BTreeMap;
use toml_edit::{ArrayOfTables, DocumentMut, Item, Table, Value};

/// A profile made from something else, with what its maker should look at before using it.
#[derive(Clone, Debug, Default)]
pub struct Draft {
    pub profile: Profile,
    pub remarks: Vec<String>,
    /// Why the draft as a whole should not be trusted, if it should not.
    pub doubt: Option<String>,
    pub sources: Vec<Source>,
}

/// The words of a document from which a field was drafted.
#[derive(Clone, Debug)]
pub struct Source {
    pub field: String,
    pub words: Vec<String>,
}

impl Draft {
    /// The remarks stay with the text, as comments at its top.
    pub fn text(&self) -> String {
        let mut text = ProfileText::parse(&format!("version = {VERSION}\n")).expect("this line is valid");
        text.set_settings(&Profile::default(), &self.profile);
        let blank = field_keys(&Field::default());
        for field in &self.profile.fields {
            let mut table: Table = [("name", "")].into_iter().collect();
            update(&mut table, &blank, &field_keys(field), &blank);
            text.fields().push(table);
        }
        let comments: Vec<String> = self
            .doubt
            .iter()
            .chain(&self.remarks)
            .map(|remark| format!("# To review: {}\n", text::excerpt(remark, 400)))
            .collect();
        format!("{}{text}", comments.concat())
    }
}

#[derive(Clone, Debug)]
pub struct ProfileText(DocumentMut);

impl std::fmt::Display for ProfileText {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        self.0.fmt(out)
    }
}

/// A value's keys in the order of its declaration, each as it would be written on one line.
fn keys(value: &impl Serialize) -> Vec<(String, Value)> {
    let document: DocumentMut = toml::to_string(value).ok().and_then(|text| text.parse().ok()).unwrap_or_default();
    let on_one_line = |(key, item): (&str, &Item)| {
        let mut value = item.clone().into_value().ok()?;
        value.decor_mut().clear();
        Some((key.to_owned(), value))
    };
    document.iter().filter_map(on_one_line).collect()
}

fn same(a: Option<&Value>, b: Option<&Value>) -> bool {
    a.map(Value::to_string) == b.map(Value::to_string)
}

fn get<'a>(keys: &'a [(String, Value)], wanted: &str) -> Option<&'a Value> {
    keys.iter().find(|(key, _)| key == wanted).map(|(_, value)| value)
}

/// A field's keys, with each case and `rest` cut down to what it changes.
fn field_keys(field: &Field) -> Vec<(String, Value)> {
    let plain = |field: &Field| keys(&Field { when: Vec::new(), rest: None, ..field.clone() });
    let own = plain(field);
    let differences = |other: &Field| -> Value {
        let other = plain(other);
        let gone: Vec<&String> = own.iter().map(|(key, _)| key).filter(|key| get(&other, key).is_none()).collect();
        let unset = (!gone.is_empty()).then(|| ("unset".to_owned(), gone.into_iter().collect()));
        other.iter().filter(|(key, value)| !same(get(&own, key), Some(value))).cloned().chain(unset).collect()
    };
    let case = |case: &super::Case| -> Value {
        let condition = keys(case)
            .into_iter()
            .filter(|(key, value)| key != "then" && value.as_array().is_none_or(|words| !words.is_empty()));
        condition.chain([("then".to_owned(), differences(&case.then))]).collect()
    };
    let nested = [
        Some(("when".to_owned(), field.when.iter().map(case).collect())),
        field.rest.as_ref().map(|rest| ("rest".to_owned(), differences(rest))),
    ];
    own.iter().filter(|(key, _)| key != "when").cloned().chain(nested.into_iter().flatten()).collect()
}

/// Writes the keys that changed. One that is back to what would be `inherited` is removed.
fn update(table: &mut Table, before: &[(String, Value)], after: &[(String, Value)], inherited: &[(String, Value)]) {
    let names: Vec<&String> = after.iter().chain(before).map(|(key, _)| key).collect();
    for key in names.into_iter().filter(|key| !same(get(before, key), get(after, key))) {
        let (value, from_base) = (get(after, key), get(inherited, key));
        let mut unset: Vec<String> = table
            .get("unset")
            .and_then(Item::as_array)
            .into_iter()
            .flatten()
            .filter_map(Value::as_str)
            .filter(|other| other != key)
            .map(str::to_owned)
            .collect();
        // A table is laid over the inherited one, so to lose a key of that, the whole is dropped first.
        let has_keys = |value: &Value| value.as_inline_table().is_some_and(|table| !table.is_empty());
        unset.extend(
            from_base.filter(|old| !same(value, from_base) && (value.is_none() || has_keys(old))).map(|_| key.clone()),
        );
        match value.filter(|_| !same(value, from_base)) {
            Some(new) => comments::set(table, key, new),
            None => comments::remove(table, key),
        }
        if unset.is_empty() {
            table.remove("unset")
        } else {
            table.insert("unset", Item::Value(unset.into_iter().collect()))
        };
    }
}

impl Field {
    /// The field's keys for an editor's controls to change. [`Self::from_table`] reads them back.
    pub fn to_table(&self) -> toml::Table {
        let text = field_keys(self).into_iter().collect::<Table>().to_string();
        text.parse().unwrap_or_default()
    }
}

impl ProfileText {
    pub fn parse(text: &str) -> Result<Self> {
        text.parse().map(Self).map_err(|error| Failure(format!("The profile cannot be read: {error}")))
    }

    fn base(&self) -> Profile {
        self.0.get("extends").and_then(Item::as_str).and_then(builtin::get).unwrap_or_default()
    }

    fn fields(&mut self) -> &mut ArrayOfTables {
        let item = self.0.entry("field").or_insert(Item::None);
        *item = Item::ArrayOfTables(std::mem::take(item).into_array_of_tables().unwrap_or_default());
        item.as_array_of_tables_mut().expect("it was just made one")
    }

    /// Whether the field comes from the extended profile, and so keeps its name.
    pub fn is_inherited(&self, name: &str) -> bool {
        self.base().position(name).is_some()
    }

    /// Everything but the fields.
    pub fn set_settings(&mut self, before: &Profile, after: &Profile) {
        #[derive(Serialize)]
        struct Settings<'a> {
            name: &'a str,
            title: &'a str,
            description: &'a str,
            site: Option<super::Site>,
            lenient: bool,
            object: &'a Option<super::Template>,
            without: &'a [String],
            order: &'a [String],
            export: &'a Constants,
            rules: &'a BTreeMap<Rule, Level>,
            group: &'a [Group],
        }
        let settings = |profile: &Profile| {
            let Profile { name, title, description, site, object, without, order, export, rules, groups, .. } = profile;
            keys(&Settings {
                name,
                title,
                description,
                site: *site,
                lenient: profile.lenient,
                object,
                without,
                order,
                export,
                rules,
                group: groups,
            })
        };
        let inherited =
            settings(&Profile { name: String::new(), title: String::new(), description: String::new(), ..self.base() });
        update(self.0.as_table_mut(), &settings(before), &settings(after), &inherited);
    }

    /// Changes a field, or adds one if `before` is not in the profile.
    pub fn set_field(&mut self, before: &Field, after: &Field) {
        let inherited = self.base().fields.into_iter().find(|field| field.name == before.name).unwrap_or_default();
        let fields = self.fields();
        let is_it = |table: &Table| table.get("name").and_then(Item::as_str) == Some(&before.name);
        if !fields.iter().any(is_it) {
            fields.push([("name", before.name.as_str())].into_iter().collect());
        }
        let table = fields.iter_mut().find(|table| is_it(table)).expect("it was just added");
        update(
            table,
            &field_keys(before),
            &field_keys(after),
            &field_keys(&Field { name: String::new(), ..inherited }),
        );
    }

    pub fn remove_field(&mut self, profile: &Profile, name: &str) {
        self.fields().retain(|table| table.get("name").and_then(Item::as_str) != Some(name));
        let mut after = profile.clone();
        after.order.retain(|other| other != name);
        after.without.extend(self.is_inherited(name).then(|| name.to_owned()));
        self.set_settings(profile, &after);
    }
}
