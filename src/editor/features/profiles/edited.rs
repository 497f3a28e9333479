//! A profile that is being edited. Its text keeps the comments and layout of the file that it came from.

use crate::base::failure::{Failure, Result};
use crate::base::text;
use crate::editor::storage::ProfileWork;
use crate::profile::{Field, Profile, ProfileText, Source};
use toml::{Table, Value};

/// The pages of the profile editor.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ProfilePage {
    Review,
    Settings,
    Field(String),
}

/// Its text, and the page of controls that is open on it.
pub struct EditedProfile {
    text: ProfileText,
    /// The last reading of `text` that had no fault.
    pub profile: Profile,
    /// The text as it is on disk; none for a profile that has no file yet.
    pub(super) saved: Option<String>,
    /// What the user should check in a profile that was drafted for them.
    pub remarks: Vec<String>,
    /// The words that each field of an imported profile came from.
    pub sources: Vec<Source>,
    pub page: ProfilePage,
    /// What the page's controls show, which may be unfinished.
    pub table: Table,
    /// Why the table has not been taken into the text.
    pub fault: Option<String>,
}

impl EditedProfile {
    /// Opens at the remarks if there are any, and otherwise at the field of this header.
    pub(super) fn new(source: &str, remarks: Vec<String>, header: &str) -> Result<Self> {
        let (text, profile) = (ProfileText::parse(source)?, Profile::parse(source, "The draft")?);
        let page = match profile.field_for(header) {
            _ if !remarks.is_empty() => ProfilePage::Review,
            Some(field) => ProfilePage::Field(profile.fields[field].name.clone()),
            None => ProfilePage::Settings,
        };
        let mut draft = Self {
            text,
            profile,
            saved: None,
            remarks,
            sources: Vec::new(),
            page: page.clone(),
            table: Table::new(),
            fault: None,
        };
        draft.turn_to(page);
        Ok(draft)
    }

    pub(in crate::editor) fn resume(work: ProfileWork) -> Result<Self> {
        let mut draft = Self::new(&work.text, work.remarks, "")?;
        draft.saved = work.saved;
        let unfinished = work.unfinished.and_then(|table| table.parse::<Table>().ok());
        match work.field {
            Some(name) => draft.turn_to(ProfilePage::Field(name)),
            None if unfinished.is_some() => draft.turn_to(ProfilePage::Settings),
            None => {}
        }
        if let Some(table) = unfinished {
            draft.set(table);
        }
        Ok(draft)
    }

    /// What a crash would lose, if anything.
    pub(super) fn unsaved_work(&self) -> Option<ProfileWork> {
        (self.is_modified() || self.fault.is_some()).then(|| ProfileWork {
            text: self.text(),
            saved: self.saved.clone(),
            remarks: self.remarks.clone(),
            field: self.field().map(|field| field.name.clone()),
            unfinished: self.fault.as_ref().map(|_| self.table.to_string()),
        })
    }

    pub(super) fn text(&self) -> String {
        self.text.to_string()
    }

    pub fn is_modified(&self) -> bool {
        self.saved != Some(self.text())
    }

    /// The field whose page is open.
    pub fn field(&self) -> Option<&Field> {
        let ProfilePage::Field(name) = &self.page else { return None };
        self.profile.fields.iter().find(|field| field.name == *name)
    }

    /// The place of that field among the profile's.
    pub fn position(&self) -> Option<usize> {
        self.profile.position(&self.field()?.name)
    }

    /// Whether a field comes from the profile that this one builds on, and so cannot be renamed.
    pub fn is_inherited(&self, field: &Field) -> bool {
        self.text.is_inherited(&field.name)
    }

    pub(super) fn turn_to(&mut self, page: ProfilePage) {
        self.page = page;
        self.fault = None;
        self.table = match self.field() {
            Some(field) => field.to_table(),
            None => Table::try_from(Profile { fields: Vec::new(), ..self.profile.clone() }).unwrap_or_default(),
        };
    }

    /// Keeps a change to the text only if the profile still reads. Returns whether it did.
    fn change(&mut self, change: impl FnOnce(&mut ProfileText, &Profile) -> Result<()>) -> bool {
        let mut text = self.text.clone();
        match change(&mut text, &self.profile).and_then(|()| Profile::parse(&text.to_string(), "")) {
            Ok(profile) => {
                self.text = text;
                self.profile = profile;
                self.fault = None;
            }
            // A line number means nothing to someone who cannot see the file.
            Err(Failure(cause)) => {
                self.fault = Some(text::regex!(r"^(, line \d+)?: ").replace(&cause, "").into_owned())
            }
        }
        self.fault.is_none()
    }

    pub(super) fn set(&mut self, table: Table) {
        let finished = without_blanks(&table);
        self.table = table;
        match self.field().cloned() {
            Some(before) => self.set_field(&before, finished),
            None => self.set_settings(finished),
        }
    }

    fn set_settings(&mut self, table: Table) {
        let after = table.try_into::<Profile>().map_err(|error| Failure(error.message().to_owned()));
        self.change(|text, before| after.map(|after| text.set_settings(before, &after)));
    }

    fn set_field(&mut self, before: &Field, table: Table) {
        let after = Field::from_table(table);
        let name = after.as_ref().map(|field| field.name.clone()).unwrap_or_default();
        let is_set = self.change(|text, profile| {
            let renamed = |other: &String| if *other == before.name { name.clone() } else { other.clone() };
            text.set_settings(
                profile,
                &Profile { order: profile.order.iter().map(renamed).collect(), ..profile.clone() },
            );
            text.set_field(before, &after?);
            Ok(())
        });
        if is_set {
            for source in self.sources.iter_mut().filter(|source| source.field == before.name) {
                source.field.clone_from(&name);
            }
            self.page = ProfilePage::Field(name);
        }
    }

    /// A column that the profile lacks is the likeliest next field.
    pub(super) fn add_field<'a>(&mut self, headers: impl Iterator<Item = &'a str>) {
        let headers = headers.map(|header| header.trim().to_owned()).filter(|header| !header.is_empty());
        let mut names = headers.chain((1..).map(|number| format!("field{number}")));
        let name = names.find(|name| self.profile.field_for(name).is_none()).unwrap_or_default();

        let is_added = self.change(|text, profile| {
            let mut settings = profile.clone();
            settings.without.retain(|other| *other != name);
            text.set_settings(profile, &settings);
            text.set_field(&Field::named(&name), &Field::named(&name));
            Ok(())
        });
        if is_added {
            self.turn_to(ProfilePage::Field(name));
        }
    }

    /// Where the open field would go, if it can move that way.
    pub fn place_after(&self, step: isize) -> Option<usize> {
        self.position()?.checked_add_signed(step).filter(|other| *other < self.profile.fields.len())
    }

    pub(super) fn move_field(&mut self, step: isize) {
        let Some((position, other)) = self.position().zip(self.place_after(step)) else { return };
        let mut order: Vec<String> = self.profile.fields.iter().map(|field| field.name.clone()).collect();
        order.swap(position, other);
        self.change(|text, profile| {
            text.set_settings(profile, &Profile { order, ..profile.clone() });
            Ok(())
        });
    }

    pub(super) fn remove_field(&mut self) {
        let Some(name) = self.field().map(|field| field.name.clone()) else { return };
        let is_removed = self.change(|text, profile| {
            text.remove_field(profile, &name);
            Ok(())
        });
        if is_removed {
            self.turn_to(ProfilePage::Settings);
        }
    }
}

/// The table without empty texts, lines and tables.
fn without_blanks(table: &Table) -> Table {
    fn filled(value: &Value) -> Option<Value> {
        match value {
            Value::String(text) => (!text.is_empty()).then(|| value.clone()),
            Value::Array(items) => Some(Value::Array(items.iter().filter_map(filled).collect())),
            Value::Table(table) => Some(without_blanks(table)).filter(|table| !table.is_empty()).map(Value::Table),
            _ => Some(value.clone()),
        }
    }
    table.iter().filter_map(|(key, value)| Some((key.clone(), filled(value)?))).collect()
}
