//! A profile bound to one sheet's columns.

use super::plan::Plan;
use super::{Finding, Items, PrintedTexts};
use crate::base::text::{self, trimmed};
use crate::collection::Collection;
use crate::profile::{
    BASEURL, Case, Field, FileKind, Kin, Level, Max, Profile, Role, Severity, Syntax, Template, builtin,
};
use crate::sheet::{Row, Sheet};
use crate::vocab::{Library, TermList, Vocabulary};
use std::sync::{Arc, OnceLock};

/// Everything besides the sheet that findings depend on.
#[derive(Clone)]
pub struct Surroundings {
    pub profile: Arc<Profile>,
    pub collection: Arc<Collection>,
    pub library: Arc<Library>,
    pub check_files: bool,
    /// The text of the objects that have been read.
    pub printed: Arc<PrintedTexts>,
    /// The file's name ends in `.tsv`, so tabs are right for it.
    pub tab_separated: bool,
    /// The sheet is a workbook's, and has no bytes of its own to find fault with.
    pub from_workbook: bool,
}

/// One field's rules as they apply to one kind of record.
pub struct Spec {
    pub field: Field,
    pub rest: Option<Box<Spec>>,
    pub(super) holds_names: bool,
    library: Arc<Library>,
    vocabularies: OnceLock<Vec<Arc<Vocabulary>>>,
}

impl Spec {
    pub fn new(field: &Field, library: &Arc<Library>) -> Self {
        let rest = field.rest.as_ref().map(|rest| Box::new(Self::new(rest, library)));
        let holds_names = super::names::holds_names(field);
        Self { field: field.clone(), rest, holds_names, library: library.clone(), vocabularies: OnceLock::new() }
    }

    /// The rules for the value at this position in a list.
    pub fn for_value(&self, position: usize) -> &Self {
        self.rest.as_deref().filter(|_| position > 0).unwrap_or(self)
    }

    /// Opened when first needed.
    pub fn vocabularies(&self) -> &[Arc<Vocabulary>] {
        self.vocabularies.get_or_init(|| {
            let inline = (!self.field.terms.is_empty()).then(|| {
                let name = text::slug(&self.field.name, "-");
                let own = crate::vocab::check_name(&name).ok().and_then(|()| self.library.own_copy(&name));
                Arc::new(Vocabulary::List(own.unwrap_or_else(|| TermList::of(&name, &self.field.terms))))
            });
            inline.into_iter().chain(self.field.vocabulary.iter().map(|name| self.library.get(name))).collect()
        })
    }

    /// Those, and the ones that only help with typing.
    pub fn completing(&self) -> Vec<Arc<Vocabulary>> {
        let helping = self.field.complete_from.iter().map(|name| self.library.get(name));
        self.vocabularies().iter().cloned().chain(helping).collect()
    }

    pub fn lists(&self) -> impl Iterator<Item = &TermList> {
        self.vocabularies().iter().filter_map(|vocabulary| vocabulary.list())
    }

    pub fn is_controlled(&self) -> bool {
        !self.field.vocabulary.is_empty() || !self.field.terms.is_empty()
    }

    /// Lists are closed and authorities open, unless the profile says otherwise.
    pub fn is_closed(&self) -> bool {
        self.is_controlled() && self.field.closed.unwrap_or_else(|| self.lists().count() == self.vocabularies().len())
    }
}

/// A field with the columns that hold it. A column that the profile does not know is a field of its own.
pub struct Bound {
    pub base: Spec,
    pub columns: Vec<usize>,
    pub known: bool,
    /// The first column of each field whose values go with this one's, as roles go with names.
    pub dependants: Vec<usize>,
    cases: Vec<Spec>,
    /// DSpace's own columns put `||` between values.
    double_bars: bool,
}

impl Bound {
    /// Its rules for every kind of record.
    pub fn specs(&self) -> impl Iterator<Item = &Spec> {
        std::iter::once(&self.base).chain(&self.cases)
    }

    /// A column that the profile does not know may hold any number.
    pub fn takes_one_value(&self) -> bool {
        self.known && !self.base.field.repeats()
    }
}

pub struct Schema {
    pub around: Surroundings,
    /// The profile's fields in its order, and then the unknown columns.
    pub fields: Vec<Bound>,
    field_of_column: Vec<usize>,
    first_columns: foldhash::HashMap<String, usize>,
    pub id: Option<usize>,
    pub parent: Option<usize>,
    pub title: Option<usize>,
    pub format: Option<usize>,
    pub layout: Option<usize>,
    pub transcript: Option<usize>,
    pub latitude: Option<usize>,
    pub longitude: Option<usize>,
    /// The columns that name files, the object's own first.
    pub files: Vec<(usize, FileKind)>,
    pub(super) has_objects: bool,
    pub(super) structure_only: bool,
    pub(super) plan: Plan,
}

impl Schema {
    pub fn new(sheet: &Sheet, around: Surroundings) -> Self {
        let bind = |field: &Field, known| Bound {
            base: Spec::new(field, &around.library),
            cases: field.when.iter().map(|case| Spec::new(&case.then, &around.library)).collect(),
            columns: Vec::new(),
            known,
            dependants: Vec::new(),
            double_bars: false,
        };
        let mut fields: Vec<Bound> = around.profile.fields.iter().map(|field| bind(field, true)).collect();
        let mut unknown = foldhash::HashMap::default();
        let mut field_of_column = Vec::new();
        for column in 0..sheet.width() {
            let header = sheet.header().cell(column);
            let index =
                around.profile.field_for(header).or_else(|| unknown.get(header).copied()).unwrap_or_else(|| {
                    unknown.extend((!header.trim().is_empty()).then_some((header, fields.len())));
                    let mut field = Field::named(header);
                    if around.collection.config.pages.browsed.iter().any(|name| name == header) {
                        field.max = Max(None);
                    }
                    fields.push(bind(&field, false));
                    fields.len() - 1
                });
            fields[index].columns.push(column);
            fields[index].double_bars |= header.starts_with("dc.") || header.starts_with("dcterms.");
            field_of_column.push(index);
        }
        for index in 0..around.profile.fields.len() {
            let name = &fields[index].base.field.name;
            let follows = |other: &&Bound| other.base.field.leaders().any(|leader| leader == name);
            fields[index].dependants =
                fields.iter().filter(follows).filter_map(|other| other.columns.first().copied()).collect();
        }
        let placed = || fields.iter().filter_map(|bound| Some((&bound.base.field, *bound.columns.first()?)));
        let find = |test: &dyn Fn(&Field) -> bool, usual_name: &str| {
            let by_name = || placed().find(|(field, _)| text::squash(&field.name) == usual_name);
            placed().find(|(field, _)| test(field)).or_else(by_name).map(|(_, column)| column)
        };
        let role = |role: Role, usual_name| find(&|field| field.role == Some(role), usual_name);
        let syntax = |syntax: Syntax| find(&|field| field.syntax == syntax, syntax.word());
        let kind = |bound: &Bound| match text::squash(&bound.base.field.name).as_str() {
            "filename" | "file" | "files" if !bound.known => Some(FileKind::Name),
            "objectlocation" if !bound.known => Some(FileKind::Path),
            _ => bound.base.field.file,
        };
        let mut files: Vec<_> =
            fields.iter().filter_map(|bound| Some((*bound.columns.first()?, kind(bound)?))).collect();
        files.sort_by_key(|(column, kind)| (*kind, field_of_column[*column]));
        let id = role(Role::Id, "objectid");
        Self {
            id,
            plan: Plan::new(&fields, id),
            parent: role(Role::Parent, "parentid"),
            title: role(Role::Title, "title"),
            format: role(Role::Format, "format"),
            layout: role(Role::Layout, "displaytemplate"),
            transcript: find(&|_| false, "objecttranscript"),
            latitude: syntax(Syntax::Latitude),
            longitude: syntax(Syntax::Longitude),
            files,
            first_columns: placed().map(|(field, column)| (field.name.clone(), column)).collect(),
            has_objects: around.collection.is_site || around.collection.objects().is_some(),
            structure_only: around.profile.name == builtin::STRUCTURE,
            field_of_column,
            fields,
            around,
        }
    }

    pub fn profile(&self) -> &Profile {
        &self.around.profile
    }

    pub fn collection(&self) -> &Collection {
        &self.around.collection
    }

    pub fn width(&self) -> usize {
        self.field_of_column.len()
    }

    pub fn bound(&self, column: usize) -> &Bound {
        &self.fields[self.field_of_column[column]]
    }

    pub fn field(&self, column: usize) -> &Field {
        &self.bound(column).base.field
    }

    /// Whether this column stands for its field, rather than repeating an earlier one.
    pub fn is_first(&self, column: usize) -> bool {
        self.bound(column).columns[0] == column
    }

    pub fn named(&self, name: &str) -> Option<&Bound> {
        Some(self.bound(self.column(name)?))
    }

    pub fn column(&self, name: &str) -> Option<usize> {
        self.first_columns.get(name).copied()
    }

    /// A cell without the space at its edges; empty if there is no such column.
    pub fn text<'a>(&self, row: &'a Row, column: Option<usize>) -> &'a str {
        column.map_or("", |column| trimmed(row.cell(column)))
    }

    pub fn fill(&self, template: &Template, row: &Row) -> Option<String> {
        let baseurl = self.collection().config.baseurl.trim_end_matches('/');
        template.fill(|name| if name == BASEURL { baseurl } else { self.text(row, self.column(name)) })
    }

    /// The record's own object, if it is on this computer.
    pub fn object_of(&self, row: &Row) -> Option<std::path::PathBuf> {
        let implied = self.profile().object.as_ref().and_then(|template| self.fill(template, row));
        let resolve = |cell: &str, kind| self.collection().resolve(cell, kind, false).path();
        let mut named = self.files.iter().filter(|(_, kind)| *kind <= FileKind::Path);
        implied
            .and_then(|path| resolve(&path, FileKind::Path))
            .or_else(|| named.find_map(|(column, kind)| resolve(row.cell(*column).trim(), *kind)))
    }

    /// The first column that names a place.
    pub fn place(&self) -> Option<usize> {
        (0..self.width()).find(|column| matches!(self.field(*column).syntax, Syntax::Place | Syntax::TownAndState))
    }

    /// What a record declares itself to be.
    pub fn kin(&self, row: &Row) -> Kin {
        let declared = |column| matches!(self.text(row, column), "compound_object" | "multiple");
        match self.text(row, self.parent) {
            "" if declared(self.format) || declared(self.layout) => Kin::Parent,
            "" => Kin::Single,
            _ => Kin::Child,
        }
    }

    /// The rules that apply to this field in this record.
    pub fn spec<'a>(&self, bound: &'a Bound, row: &Row) -> &'a Spec {
        if bound.cases.is_empty() {
            return &bound.base;
        }
        let fits = |case: &Case| {
            let value = self.text(row, case.field.as_ref().and_then(|name| self.column(name)));
            let untested = case.is.is_empty() && case.matches.is_none() && case.filled.is_none();
            case.record.is_none_or(|kin| kin == self.kin(row))
                && (case.is.is_empty() || case.is.iter().any(|word| word.eq_ignore_ascii_case(value)))
                && case.matches.as_ref().is_none_or(|pattern| pattern.anywhere.is_match(value))
                && case
                    .filled
                    .or((untested && case.field.is_some()).then_some(true))
                    .is_none_or(|filled| filled != value.is_empty())
        };
        bound.base.field.when.iter().position(fits).map_or(&bound.base, |index| &bound.cases[index])
    }

    /// Some of the plan's fields, each with the rules that apply to it in this record.
    pub(super) fn specs<'a>(
        &'a self,
        fields: &'a [usize],
        row: &'a Row,
    ) -> impl Iterator<Item = (&'a Bound, &'a Spec)> {
        fields.iter().map(|index| &self.fields[*index]).map(|bound| (bound, self.spec(bound, row)))
    }

    pub fn items<'a>(&self, bound: &'a Bound, cell: &'a str) -> Items<'a> {
        if bound.double_bars { Items::split(cell, Some("||")) } else { Items::of(&bound.base.field, cell) }
    }

    /// A field's values in a record, from all of its columns.
    pub fn values<'a>(&'a self, bound: &'a Bound, row: &'a Row) -> impl Iterator<Item = &'a str> {
        bound.columns.iter().flat_map(move |column| self.items(bound, row.cell(*column)).values())
    }

    /// Like [`Self::values`] with each value's column, but an empty column keeps its place.
    /// Where a cell has two names and the role beside it one, a gap keeps the next columns side by side.
    pub fn slots<'a>(&'a self, bound: &'a Bound, row: &'a Row) -> Vec<(usize, &'a str)> {
        self.each_slot(bound, row).collect()
    }

    pub fn each_slot<'a>(&'a self, bound: &'a Bound, row: &'a Row) -> impl Iterator<Item = (usize, &'a str)> {
        bound.columns.iter().enumerate().flat_map(move |(nth, &column)| {
            let items = self.items(bound, row.cell(column));
            let mut gaps = 0;
            if nth + 1 < bound.columns.len() {
                let beside = self.partners(bound).filter(|partner| nth + 1 < partner.columns.len());
                let most = beside.map(|partner| self.items(partner, row.cell(partner.columns[nth])).count()).max();
                gaps = most.unwrap_or(0).saturating_sub(items.clone().count());
            }
            items.map(|(_, value)| value).chain(std::iter::repeat_n("", gaps)).map(move |value| (column, value))
        })
    }

    /// The fields whose values go by position with this one's, or with the same names as this one's.
    pub fn partners<'a>(&'a self, bound: &'a Bound) -> impl Iterator<Item = &'a Bound> {
        let leaders = bound.base.field.leaders().filter_map(|name| self.named(name));
        let family = |leader: &'a Bound| leader.dependants.iter().map(|column| self.bound(*column)).chain([leader]);
        leaders.chain([bound]).flat_map(family).filter(move |other| !std::ptr::eq(*other, bound))
    }

    /// Whether moving a value along the list would part it from one in another field, so that gaps and repeats matter.
    pub fn is_paired(&self, bound: &Bound, row: &Row) -> bool {
        let is_filled = |column: &usize| self.values(self.bound(*column), row).next().is_some();
        bound.base.field.leaders().next().is_some() || bound.dependants.iter().any(is_filled)
    }

    /// A row of an entry form that holds only the identifier given to it in advance.
    pub fn is_unused(&self, row: &Row) -> bool {
        let generated = self.id.filter(|id| self.field(*id).generate.is_some());
        let is_empty = |column| row.cell(column).trim_start().is_empty();
        generated.is_some_and(|id| !row.is_blank() && (0..row.width()).all(|column| column == id || is_empty(column)))
    }

    /// Applies what the field, or else the profile, says about the finding's rule.
    pub(super) fn settle(&self, finding: Finding, field: Option<&Field>) -> Option<Finding> {
        let own = field.and_then(|field| field.rules.get(&finding.rule));
        match own.or_else(|| self.profile().rules.get(&finding.rule)) {
            Some(Level::Off) => None,
            _ if finding.harmless && self.profile().lenient => Some(finding.graded(Severity::Note)),
            Some(level) => Some(finding.graded(level.severity()?)),
            None => Some(finding),
        }
    }
}
