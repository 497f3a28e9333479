//! How much a finding matters: which errors break the site, and which only the profile.

use crate::base::text::squash;
use crate::profile::{Field, FileKind, Role, Rule, Severity, Site};
use crate::rules::catalogue::{self, Section};
use crate::rules::{Finding, Schema};

/// Worst first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Rank {
    BreaksSite,
    Error,
    Warning,
    Note,
}

impl Rank {
    pub(super) fn of(schema: &Schema, finding: &Finding) -> Self {
        match finding.severity {
            Severity::Error if breaks_site(schema, finding) => Self::BreaksSite,
            Severity::Error => Self::Error,
            Severity::Warning => Self::Warning,
            Severity::Note => Self::Note,
        }
    }

    pub fn severity(self) -> Severity {
        match self {
            Self::BreaksSite | Self::Error => Severity::Error,
            Self::Warning => Severity::Warning,
            Self::Note => Severity::Note,
        }
    }

    pub fn heading(self) -> &'static str {
        match self {
            Self::BreaksSite => "Breaks the site",
            Self::Error => "Breaks the profile",
            Self::Warning => "Probably wrong",
            Self::Note => "Worth knowing",
        }
    }
}

pub(super) fn section(rule: Rule) -> Section {
    catalogue::entries()[rule as usize].section
}

/// Whether an error costs the site its build, a page, a link, an object or the map.
fn breaks_site(schema: &Schema, finding: &Finding) -> bool {
    let Some(site) = schema.profile().site else { return false };
    let is_at = |column: Option<usize>| column.is_some() && finding.column == column;
    let names_file = schema.files.iter().any(|(column, _)| is_at(Some(*column)));
    let is_read_exactly =
        names_file || [schema.id, schema.parent, schema.latitude, schema.longitude].into_iter().any(is_at);
    // Only the CSV template can make a page for a record that has no file and no format.
    let is_needed = |field: &Field| {
        let plays = |role, usual_name| field.role == Some(role) || squash(&field.name) == usual_name;
        let shows_object = plays(Role::Format, "format") || field.file == Some(FileKind::Name);
        plays(Role::Id, "objectid") || shows_object && site != Site::Csv
    };
    let spoils_address = |letter: char| " /#?&".contains(letter) || letter.is_uppercase() && site == Site::Csv;

    match finding.rule {
        Rule::MissingColumn => {
            schema.profile().fields.iter().any(|field| field.name == finding.part && is_needed(field))
        }
        Rule::Required => finding.column.is_some_and(|column| is_needed(schema.field(column))),
        // The profile's own error stands in for the site's, since a cell is blamed only once.
        Rule::Pattern => is_at(schema.id) && finding.part.contains(spoils_address),
        Rule::Unique => is_at(schema.id),
        Rule::Parent => true,
        Rule::Coordinate | Rule::Url | Rule::InsecureUrl | Rule::Count | Rule::Pairing => is_read_exactly,
        // A profile may make errors of these, but the site does not mind them.
        Rule::BlankHeader | Rule::UnknownColumn | Rule::UnusedRow | Rule::UnusedFile | Rule::ObjectText => false,
        rule => match section(rule) {
            Section::File | Section::Site => true,
            Section::Hygiene => is_read_exactly,
            Section::Obligation | Section::Value | Section::Vocabulary | Section::Across => false,
        },
    }
}

/// Whether a warning is about something that visitors to the site may find broken.
pub(super) fn may_spoil_site(schema: &Schema, finding: &Finding) -> bool {
    let concerns_site = match finding.rule {
        Rule::Unshowable
        | Rule::FileDamaged
        | Rule::SharingPage
        | Rule::LocalAddress
        | Rule::SiteValue
        | Rule::SiteConfig => true,
        Rule::MissingColumn => finding.part == "image_small",
        _ => false,
    };
    concerns_site && finding.severity == Severity::Warning && schema.profile().site.is_some()
}
