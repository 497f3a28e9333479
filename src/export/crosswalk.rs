//! One record as plain statements, from which every metadata format is written.

use super::address::{UNSAFE_IN_ID, UNSAFE_IN_PATH, address, type_at};
use super::sources::{Source, term_of};
use crate::base::text::{excerpt, regex, squash};
use crate::collection::{is_remote, media_type};
use crate::document::Document;
use crate::profile::{Field, FileKind, Kin, Site, Syntax, dublin_core};
use crate::rules::{Schema, Spec, links};
use crate::sheet::Row;
use crate::vocab::canonical_address;
use foldhash::HashMap;
use percent_encoding::utf8_percent_encode;
use std::borrow::Cow;
use std::sync::OnceLock;

/// A value that DSpace has tied to an authority, as in `Wren, Ada::a1b2::600`.
pub struct Linked<'a> {
    pub text: &'a str,
    pub key: &'a str,
    pub confidence: &'a str,
}

impl<'a> Linked<'a> {
    pub fn read(value: &'a str) -> Option<Self> {
        let (text, rest) = value.trim().split_once("::")?;
        let (key, confidence) = rest.rsplit_once("::")?;
        let is_confidence = regex!("^(-1|0|[1-6]00)$").is_match(confidence);
        is_confidence.then_some(Self { text: text.trim(), key, confidence })
    }
}

/// One value of one field.
#[derive(Clone)]
pub struct Statement<'a> {
    pub source: &'a Source<'a>,
    pub field: &'a Field,
    /// The rules and vocabularies for this value.
    pub spec: &'a Spec,
    pub term: Option<&'static str>,
    /// Its place among the field's values, by which a role finds its name.
    pub position: usize,
    pub text: Cow<'a, str>,
    /// Where a link leads, or the text itself if that is an address.
    pub address: Option<String>,
    /// The vocabulary that has this term.
    pub authority: &'a str,
    pub is_point: bool,
    /// It holds the identifier of the record's parent.
    pub names_parent: bool,
}

impl Statement<'_> {
    fn belongs_to(&self, other: &Statement) -> bool {
        self.position == other.position && self.field.leaders().any(|name| *name == other.field.name)
    }

    /// The field's label, or the column's header where that says more.
    pub fn label(&self) -> &str {
        self.source.prefixed_name.unwrap_or(self.field.label())
    }

    /// Whether it dates a repository's copy, rather than the work.
    pub fn is_deposit_date(&self) -> bool {
        self.term == Some("available")
    }

    fn is_type(&self, name: &str) -> bool {
        self.term == Some("type") && squash(&self.text) == name
    }

    /// For a target with room for only one of a link's text and address.
    pub fn value(&self) -> &str {
        let refers = || {
            matches!(self.term.and_then(dublin_core::element), Some("rights" | "relation" | "identifier" | "source"))
        };
        self.address.as_deref().filter(|address| *address != self.text && refers()).unwrap_or(&self.text)
    }

    /// The address of a rights statement or licence, as its publisher identifies it.
    pub fn rights_address(&self) -> Option<String> {
        canonical_address(self.address.as_deref()?)
    }
}

pub struct Record<'a> {
    pub index: usize,
    pub row: &'a Row,
    pub statements: Vec<Statement<'a>>,
    /// The indexes of the statements, in the order of their positions.
    by_position: OnceLock<Vec<usize>>,
    usual_kind: Option<&'a str>,
    pub page: Option<String>,
    pub object: Option<String>,
    /// The smallest picture that browsers show.
    pub thumbnail: Option<String>,
}

impl<'a> Record<'a> {
    /// The profile's type, unless one of the record's own statements gives the format a type.
    pub fn kind_unless(&self, gives_type: impl Fn(&Statement) -> bool) -> Option<&'a str> {
        self.usual_kind.filter(|_| !self.statements.iter().any(gives_type))
    }

    /// The profile's type, unless the record gives one in Dublin Core.
    pub fn kind(&self) -> Option<&'a str> {
        self.kind_unless(|statement| statement.term == Some("type"))
    }

    /// The values paired with this one, among those that `is_wanted` picks.
    pub fn partners(&self, of: &Statement, is_wanted: impl Fn(&Statement) -> bool) -> impl Iterator<Item = &str> {
        self.at(of.position).filter(move |other| is_wanted(other) && other.belongs_to(of)).map(|other| &*other.text)
    }

    /// Whether a role or an identifier has its name among those that `is_wanted` picks.
    pub fn has_owner(&self, statement: &Statement, is_wanted: impl Fn(&Statement) -> bool) -> bool {
        self.at(statement.position).any(|other| statement.belongs_to(other) && is_wanted(other))
    }

    /// The statements that have this place among their fields' values.
    fn at(&self, position: usize) -> impl Iterator<Item = &Statement<'a>> {
        let order = self.by_position.get_or_init(|| {
            let mut order = Vec::from_iter(0..self.statements.len());
            order.sort_by_key(|index| self.statements[*index].position);
            order
        });
        let first = order.partition_point(|index| self.statements[*index].position < position);
        order[first..].iter().map(|index| &self.statements[*index]).take_while(move |other| other.position == position)
    }
}

pub struct Crosswalk<'a> {
    document: &'a Document,
    site: Option<String>,
    /// By column.
    sources: Vec<Vec<Source<'a>>>,
    parents: HashMap<&'a str, usize>,
    /// The exported children of each exported parent.
    children: HashMap<usize, Vec<usize>>,
}

impl<'a> Crosswalk<'a> {
    pub fn new(document: &'a Document, rows: &[usize]) -> Self {
        let (schema, sheet) = (document.schema(), document.sheet());
        let wanted: foldhash::HashSet<&str> = rows
            .iter()
            .map(|row| schema.text(&sheet.rows()[*row], schema.parent))
            .filter(|id| !id.is_empty())
            .collect();
        let tops = sheet.records().take_while(|_| !wanted.is_empty()).filter(|(_, row)| schema.kin(row) != Kin::Child);
        let parents = tops
            .map(|(index, row)| (schema.text(row, schema.id), index))
            .filter(|(id, _)| wanted.contains(id))
            .collect();
        let mut crosswalk = Self {
            document,
            site: schema.collection().config.address(),
            sources: Source::all(document),
            parents,
            children: HashMap::default(),
        };
        let exported: foldhash::HashSet<&usize> = rows.iter().take_while(|_| !wanted.is_empty()).collect();
        for row in rows {
            if let Some(parent) = crosswalk.parent_of(*row).filter(|parent| exported.contains(parent)) {
                crosswalk.children.entry(parent).or_default().push(*row);
            }
        }
        crosswalk
    }

    pub fn schema(&self) -> &'a Schema {
        self.document.schema()
    }

    pub fn row(&self, index: usize) -> &'a Row {
        &self.document.sheet().rows()[index]
    }

    pub fn id(&self, index: usize) -> &'a str {
        self.schema().text(self.row(index), self.schema().id)
    }

    /// A record as a message names it.
    pub fn name(&self, index: usize) -> String {
        match self.id(index) {
            "" => format!("Row {}", index + 1),
            id => format!("Row {} ({})", index + 1, excerpt(id, 60)),
        }
    }

    fn parent_of(&self, index: usize) -> Option<usize> {
        self.parents.get(self.schema().text(&self.document.sheet().rows()[index], self.schema().parent)).copied()
    }

    pub fn children(&self, index: usize) -> &[usize] {
        self.children.get(&index).map_or(&[], Vec::as_slice)
    }

    /// Whether a record is written inside its parent by a format that nests.
    pub fn is_nested(&self, index: usize) -> bool {
        self.parent_of(index).is_some_and(|parent| self.children.contains_key(&parent))
    }

    /// The profile's setting, or else the site's.
    pub fn constant(&self, own: &'a Option<String>, of_site: &'a str) -> Option<&'a str> {
        Some(own.as_deref().unwrap_or(of_site)).filter(|text| !text.is_empty())
    }

    pub fn collection_title(&self) -> Option<&'a str> {
        self.constant(&self.schema().profile().export.collection_title, &self.schema().collection().config.title)
    }

    pub fn collection_description(&self) -> Option<&'a str> {
        self.constant(
            &self.schema().profile().export.collection_description,
            &self.schema().collection().config.description,
        )
    }

    pub fn data_provider(&self) -> Option<&'a str> {
        self.constant(&self.schema().profile().export.data_provider, &self.schema().collection().config.organization)
    }

    pub fn site(&self) -> Option<&str> {
        self.site.as_deref()
    }

    fn public(&self, cell: &str, kind: FileKind) -> Option<String> {
        if is_remote(cell) || cell.is_empty() {
            return address(cell);
        }
        let baseurl = self.schema().collection().config.baseurl.trim_end_matches('/');
        let path = cell
            .strip_prefix(baseurl)
            .filter(|rest| matches!(kind, FileKind::SitePath | FileKind::Name) && rest.starts_with('/'))
            .unwrap_or(cell);
        let folder = if kind == FileKind::Name && !cell.contains('/') { "objects/" } else { "" };
        let path = Cow::from(utf8_percent_encode(path.trim_start_matches('/'), UNSAFE_IN_PATH));
        address(&[self.site()?, "/", folder, &path].concat())
    }

    fn page(&self, id: &str, child: &str) -> Option<String> {
        let encode = |id: &str| utf8_percent_encode(id, UNSAFE_IN_ID).to_string();
        let fragment = if child.is_empty() { String::new() } else { format!("#{}", encode(child)) };
        address(&match self.schema().profile().site.filter(|_| !id.is_empty())? {
            Site::Csv => format!("{}/items/{}.html{fragment}", self.site()?, encode(id)),
            Site::Gh => format!("{}/item.html?id={}{fragment}", self.site()?, encode(id)),
        })
    }

    pub fn record(&self, index: usize) -> Record<'_> {
        let (schema, sheet) = (self.schema(), self.document.sheet());
        let (row, parent) = (&sheet.rows()[index], self.parent_of(index).map(|parent| &sheet.rows()[parent]));
        let mut statements = Vec::with_capacity(schema.width() * 2);
        for bound in schema.fields.iter().filter(|bound| bound.known && !bound.columns.is_empty()) {
            let spec = schema.spec(bound, row);
            // A word that only children write stands for the parent's value.
            let defers = |value: &str| spec.field.is_placeholder(value) && !bound.base.field.is_placeholder(value);
            let holder = parent.filter(|_| schema.values(bound, row).any(defers)).unwrap_or(row);
            for (position, (column, value)) in schema.each_slot(bound, holder).enumerate() {
                let source = self.sources[column].iter().find(|source| std::ptr::eq(source.spec, spec));
                if let Some(source) = source.filter(|_| !value.is_empty() && !spec.field.is_placeholder(value)) {
                    statements.extend(self.statement(source, row, position, value));
                }
            }
        }
        // Sites write `Image;MovingImage`, and a receiver takes the broader type for a still picture.
        if statements.iter().any(|statement| statement.is_type("stillimage") || statement.is_type("movingimage")) {
            statements.retain(|statement| !statement.is_type("image"));
        }

        let file = |wanted: &[FileKind]| {
            schema
                .files
                .iter()
                .filter(|(_, kind)| wanted.contains(kind))
                .find_map(|(column, kind)| self.public(schema.text(row, Some(*column)), *kind))
        };
        let (id, object) = (schema.text(row, schema.id), file(&[FileKind::Name, FileKind::Path]));
        let derivative = |kind| file(&[kind]).filter(|address| type_at(address).is_none_or(media_type::browsers_show));
        let declared = media_type::registered(schema.text(row, schema.format));
        let picture = object.clone().filter(|address| media_type::browsers_show(type_at(address).unwrap_or(declared)));
        Record {
            page: if schema.kin(row) == Kin::Child {
                self.page(schema.text(row, schema.parent), id)
            } else {
                self.page(id, "")
            },
            thumbnail: derivative(FileKind::Thumb).or_else(|| derivative(FileKind::Small)).or(picture),
            usual_kind: schema.profile().export.kind.as_deref(),
            index,
            row,
            statements,
            by_position: OnceLock::new(),
            object,
        }
    }

    fn statement<'s>(
        &self,
        source: &'s Source<'s>,
        row: &Row,
        position: usize,
        value: &'s str,
    ) -> Option<Statement<'s>> {
        let (schema, field, column) = (self.schema(), source.field(), source.column);
        let value = source.prefixed_name.and_then(|_| Linked::read(value)).map_or(value, |linked| linked.text);
        let mut is_point = false;
        let (text, link): (Cow<str>, _) = match links::find(value).as_slice() {
            _ if [schema.format, schema.layout].contains(&Some(column))
                && matches!(value, "compound_object" | "multiple" | "record") =>
            {
                return None;
            }
            _ if Some(column) == schema.format => (media_type::registered(value).into(), None),
            _ if [schema.latitude, schema.longitude].contains(&Some(column)) => {
                let point = [schema.latitude, schema.longitude].map(|column| schema.text(row, column));
                is_point = point.iter().all(|degrees| degrees.parse::<f64>().is_ok_and(f64::is_finite));
                (
                    if is_point {
                        (Some(column) == schema.latitude).then(|| point.join(", ").into())?
                    } else {
                        value.into()
                    },
                    None,
                )
            }
            _ if Some(column) == schema.parent => (value.into(), self.page(value, "")),
            _ if field.file.is_some() => match field.file.and_then(|kind| self.public(value, kind)) {
                Some(address) => (address.clone().into(), Some(address)),
                None => (value.into(), None),
            },
            // A description has nowhere else to keep an address.
            [link]
                if (link.span.len() == value.len() || field.syntax == Syntax::Link)
                    && term_of(field).and_then(dublin_core::element) != Some("description") =>
            {
                (links::unescape(link.text).trim().to_owned().into(), address(&links::unescape(link.address.trim())))
            }
            [] => (value.into(), None),
            found => (without_links(value, found).into(), None),
        };
        let spec = source.spec.for_value(position);
        let authority = spec.vocabularies().iter().find(|vocabulary| vocabulary.has(&text));
        Some(Statement {
            authority: authority.map_or("", |vocabulary| vocabulary.name()),
            address: link.or_else(|| address(&text).filter(|_| !text.contains(' '))),
            term: source.term,
            source,
            spec,
            field,
            position,
            text,
            is_point,
            names_parent: Some(column) == schema.parent,
        })
    }
}

/// Prose in which each link has become its text, with the address after it if that says more.
fn without_links(prose: &str, found: &[links::Link]) -> String {
    let (mut plain, mut from) = (String::with_capacity(prose.len()), 0);
    for link in found {
        let (text, address) = (links::unescape(link.text), links::unescape(link.address));
        plain += &prose[from..link.span.start];
        plain += &text;
        if text.trim() != address && !address.is_empty() {
            plain += &format!(" ({address})");
        }
        from = link.span.end;
    }
    plain + &prose[from..]
}
