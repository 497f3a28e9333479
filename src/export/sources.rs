//! Where statements come from. What holds for all of a column's values is worked out once, and not for each record.

use super::crosswalk::Statement;
use crate::base::text::regex;
use crate::document::Document;
use crate::profile::{Field, dublin_core};
use crate::rules::Spec;

/// One column, under its field's rules for one kind of record.
#[derive(Clone, Copy)]
pub struct Source<'a> {
    /// Its place among all the sources.
    number: usize,
    pub column: usize,
    pub spec: &'a Spec,
    pub header: &'a str,
    /// The header without its language, if it is a name such as DSpace's `dc.date.issued[en]`.
    pub prefixed_name: Option<&'a str>,
    pub term: Option<&'static str>,
}

impl<'a> Source<'a> {
    /// Those of each column.
    pub fn all(document: &'a Document) -> Vec<Vec<Self>> {
        let (schema, mut numbers) = (document.schema(), 0..);
        let mut of_column = |column: usize| {
            let header = document.sheet().header().cell(column);
            let source = |(spec, number): (&'a Spec, usize)| Self {
                prefixed_name: prefixed_name(header),
                term: term_in(&spec.field, header),
                number,
                column,
                spec,
                header,
            };
            schema.bound(column).specs().zip(&mut numbers).map(source).collect()
        };
        (0..schema.width()).map(&mut of_column).collect()
    }

    pub fn field(&self) -> &'a Field {
        &self.spec.field
    }

    /// What the column's header, or else the field's mapping, puts after the element.
    pub fn qualifier(&self) -> Option<&'a str> {
        let of_header = self.prefixed_name.and_then(dublin_core::qualifier);
        of_header.or_else(|| dublin_core::qualifier(self.field().mappings.dc.as_deref()?))
    }
}

/// What a format makes of each source of one document.
pub struct BySource<T>(Vec<T>);

impl<T> BySource<T> {
    pub fn new(document: &Document, make: impl FnMut(&Source) -> T) -> Self {
        Self(Source::all(document).iter().flatten().map(make).collect())
    }

    pub fn of(&self, statement: &Statement) -> &T {
        &self.0[statement.source.number]
    }
}

pub fn term_of(field: &Field) -> Option<&'static str> {
    dublin_core::term(field.mappings.dc.as_deref()?)
}

fn prefixed_name(header: &str) -> Option<&str> {
    let name = header.split('[').next()?.trim();
    (name.starts_with("dc.") || name.starts_with("dcterms.")).then_some(name)
}

/// The field's term, or a narrower one where the column's header says more than the profile does.
fn term_in(field: &Field, header: &str) -> Option<&'static str> {
    let term = term_of(field)?;
    if !dublin_core::ELEMENTS.contains(&term) {
        return Some(term);
    }
    if term == "date" {
        let says =
            |words: &regex::Regex| words.is_match(header) || field.mappings.dc.iter().any(|dc| words.is_match(dc));
        if says(regex!("(?i)accession|deposit")) {
            return Some("available");
        } else if says(regex!("(?i)updated")) {
            return Some("modified");
        }
    }
    let narrower = prefixed_name(header).and_then(dublin_core::term);
    narrower.filter(|narrower| !dublin_core::ELEMENTS.contains(narrower)).or(Some(term))
}
