//! Decides which of an object's clues belong in which field.

use super::labels::{Labelled, Labels};
use super::titles::{self, Headline};
use super::{Basis, Clues, Offer, Precedent, description, facts, file_name, keywords, people};
use crate::base::text::fold;
use crate::document::Document;
use crate::edits::terms;
use crate::profile::{Capitals, DateForm, Field, Syntax};
use crate::rules::{Spec, in_capitals};
use crate::sheet::Row;

/// A record's object, seen through the profile.
pub struct Object<'a> {
    document: &'a Document,
    row: &'a Row,
    clues: &'a Clues,
    precedent: &'a Precedent,
    titles: Vec<&'a Headline>,
    labelled: Vec<Labelled>,
    /// Another object's name has the same words, so they are those of a series.
    is_name_shared: bool,
}

impl<'a> Object<'a> {
    pub fn new(
        document: &'a Document,
        row: &'a Row,
        clues: &'a Clues,
        others: &[&Clues],
        precedent: &'a Precedent,
    ) -> Self {
        Self {
            titles: titles::ranked(clues, others),
            labelled: precedent.labels.get_or_init(|| Labels::of(document.schema())).find(clues),
            is_name_shared: others.iter().filter(|other| other.title_in_name == clues.title_in_name).count() > 1,
            document,
            row,
            clues,
            precedent,
        }
    }

    fn spec(&self, column: usize) -> &'a Spec {
        self.document.schema().spec(self.document.schema().bound(column), self.row)
    }

    /// Where several fields mean the same, as a description and alt text do, only the first is the object's.
    fn is_first_for(&self, column: usize, terms: &[&str]) -> bool {
        let schema = self.document.schema();
        let has_term = |field: &Field| field.dublin_core().is_some_and(|term| terms.contains(&term));
        let first = schema.fields.iter().find(|bound| !bound.columns.is_empty() && has_term(&bound.base.field));
        first.is_some_and(|bound| bound.columns[0] == column)
    }

    pub fn offer(&self, column: usize) -> Option<Offer> {
        let (spec, clues) = (self.spec(column), self.clues);
        let field = &spec.field;
        let seen = |values: Option<String>| Offer::of(Basis::Object, values);
        let takes_a_year = field.date_forms().contains(&DateForm::Year);

        match field.dublin_core() {
            _ if Some(column) == self.document.schema().title => self.title(field),
            _ if people::takes_names(field) => self.names(column),
            _ if self.is_first_for(column, &["description", "abstract"]) => {
                Offer::of(Basis::Object, self.descriptions(field))
            }
            _ if self.is_first_for(column, &["date", "created"]) && takes_a_year => {
                seen(facts::year(clues)).or_else(|| Offer::of(Basis::File, file_name::year_in(&clues.path)))
            }
            Some("language") => seen(facts::language(clues, spec)),
            Some("type") if field.vocabulary.iter().any(|name| name == "dcmi-type") => {
                Offer::of(Basis::File, facts::kind(clues))
            }
            _ if self.takes_terms(column) => self.terms(column),
            _ => seen(facts::by_form(clues, field).or_else(|| self.beside_label(column))),
        }
    }

    fn title(&self, field: &Field) -> Option<Offer> {
        let printed = titles::offers(self.clues, &self.titles, field.capitals);
        let in_name = self.clues.title_in_name.as_ref().filter(|_| !self.is_name_shared);
        let is_a_persons =
            |title: &&String| people::signatures(self.clues).iter().any(|name| fold(title).contains(&fold(name)));
        let in_name = in_name.filter(|title| printed.len() < 3 && !is_a_persons(title));

        let basis = if printed.is_empty() { Basis::File } else { Basis::Object };
        Offer::of(basis, printed.into_iter().chain(in_name.map(|title| in_capitals(title, field.capitals))))
    }

    fn descriptions(&self, field: &Field) -> Vec<String> {
        description::offers(self.clues, self.titles.first().copied(), field)
    }

    fn names(&self, column: usize) -> Option<Offer> {
        let (field, used) = (&self.spec(column).field, self.precedent.used(self.document, column));
        let in_form = |names: Vec<String>| -> Vec<String> {
            names.iter().map(|name| people::in_form(name, field, used)).collect()
        };
        let under = |labelled: &Labelled| in_form(people::under_label(labelled));
        let (own, elsewhere): (Vec<_>, Vec<_>) = self.labelled.iter().partition(|labelled| labelled.column == column);
        let elsewhere: Vec<String> = elsewhere.into_iter().flat_map(under).collect();

        let mut lists: Vec<Vec<String>> = own.into_iter().map(under).filter(|names| !names.is_empty()).collect();
        // `A, Advisor` over `B, Advisor` is one list.
        if lists.len() > 1 && lists.iter().all(|names| names.len() == 1) && field.dublin_core() != Some("creator") {
            lists = vec![lists.concat()];
        }
        let mut unlabelled = Vec::new();
        if self.is_first_for(column, &["creator"]) {
            unlabelled.push(in_form(people::signatures(self.clues)));
        }
        if lists.is_empty() && unlabelled.iter().all(Vec::is_empty) {
            unlabelled.push(people::known(self.clues, used));
        }
        for mut names in unlabelled {
            names.retain(|name| !elsewhere.contains(name) && !self.is_named_already(name, column));
            lists.push(names);
        }
        Offer::of(Basis::Object, lists.iter().take(3).map(|names| self.joined(column, names)))
    }

    /// A person is not offered in a second role.
    fn is_named_already(&self, name: &str, except: usize) -> bool {
        let schema = self.document.schema();
        let others = (0..schema.width()).filter(|other| *other != except && people::takes_names(schema.field(*other)));
        others.flat_map(|other| terms::terms_of(schema, other, self.row)).any(|other| fold(other) == fold(name))
    }

    /// As many as the field takes, as its cell would hold them.
    fn joined(&self, column: usize, values: &[String]) -> String {
        let (schema, bound) = (self.document.schema(), self.document.schema().bound(column));
        let most = if bound.known { bound.base.field.usual.or(bound.base.field.max.0) } else { None };
        terms::terms_in(schema, column, "").join(&values[..values.len().min(most.unwrap_or(usize::MAX))])
    }

    fn takes_terms(&self, column: usize) -> bool {
        let (spec, schema) = (self.spec(column), self.document.schema());
        let is_about_the_file =
            matches!(spec.field.dublin_core(), Some("format" | "rights" | "license" | "type" | "language"));
        let is_listed =
            spec.lists().next().is_some() && spec.field.syntax == Syntax::Text && Some(column) != schema.format;
        spec.field.dublin_core() == Some("subject") || is_listed && !is_about_the_file
    }

    fn terms(&self, column: usize) -> Option<Offer> {
        let (schema, spec) = (self.document.schema(), self.spec(column));
        let title = self.titles.first().map(|title| title.text.clone());
        let gist: Vec<String> =
            title.into_iter().chain(self.descriptions(&Field::default()).into_iter().take(1)).collect();

        let mut found = keywords::offers(
            self.clues,
            spec,
            self.precedent.used(self.document, column),
            &gist.join(" "),
            &schema.around.library.get("lcsh"),
        );
        if spec.field.capitals == Some(Capitals::Lower) {
            found = found.iter().map(|term| term.to_lowercase()).collect();
        }
        if self.document.doubt(self.row, column).is_none() {
            found.retain(|term| terms::terms_of(schema, column, self.row).all(|present| fold(present) != fold(term)));
        }
        Some(Offer { text: self.joined(column, &found), ..Offer::of(Basis::Object, found)? })
    }

    pub fn further_terms(&self, column: usize) -> Option<Offer> {
        (self.spec(column).field.repeats() && self.takes_terms(column)).then(|| self.terms(column))?
    }

    /// Only for a label that the profile gives, since a field's own name is often an everyday word.
    fn beside_label(&self, column: usize) -> Option<String> {
        let labelled = self.labelled.iter().find(|labelled| labelled.column == column)?;
        let text = Some(labelled.beside.trim())
            .filter(|text| !text.is_empty())
            .or(labelled.under.first().map(String::as_str))?;
        (!self.spec(column).field.printed_labels.is_empty()).then(|| text.to_owned())
    }
}
