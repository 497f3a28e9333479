//! The names of the columns: which are missing, repeated, or spelt so that the site cannot see them.

use super::catalogue::{Entry, Section};
use super::per_row::PerRow;
use super::{Finding, Remedy, Schema};
use crate::base::text::{self, quoted, squash};
use crate::profile::{FileKind, Obligation, Rule, Severity, Site};
use crate::sheet::Sheet;

pub(super) const RULES: &[Entry] = &[
    Entry {
        rule: Rule::BlankHeader,
        severity: Severity::Warning,
        title: "Column without a name",
        section: Section::File,
        example: "Values in a column that has no name",
    },
    Entry {
        rule: Rule::RepeatedHeader,
        severity: Severity::Warning,
        title: "Repeated column",
        section: Section::File,
        example: "Two `subject` columns, of which the site reads one",
    },
    Entry {
        rule: Rule::HeaderSpelling,
        severity: Severity::Error,
        title: "Column name the site cannot see",
        section: Section::File,
        example: "`ObjectID` for `objectid`",
    },
    Entry {
        rule: Rule::ReservedHeader,
        severity: Severity::Warning,
        title: "Column name the site uses itself",
        section: Section::File,
        example: "A column called `url`",
    },
    Entry {
        rule: Rule::MissingColumn,
        severity: Severity::Error,
        title: "Missing column",
        section: Section::File,
        example: "No column for a required field",
    },
    Entry {
        rule: Rule::UnknownColumn,
        severity: Severity::Note,
        title: "Column outside the profile",
        section: Section::File,
        example: "A column that the profile does not have. It is kept as it is",
    },
];

/// The templates look these columns up by their exact names, and an item cannot be shown without them.
const ESSENTIAL: [&str; 11] = [
    "objectid",
    "parentid",
    "title",
    "filename",
    "format",
    "youtubeid",
    "vimeoid",
    "display_template",
    "object_location",
    "image_small",
    "image_thumb",
];
/// They look these up too, and do without them.
const BUILT_IN: [&str; 8] = [
    "date",
    "description",
    "latitude",
    "longitude",
    "rights",
    "rightsstatement",
    "image_alt_text",
    "object_transcript",
];
/// These they know only through settings, which may as well name them otherwise.
const BY_SETTINGS: [&str; 7] = ["creator", "subject", "location", "source", "identifier", "type", "language"];
/// The site makes links, pages or scripts from these columns, so wrong values do harm once it sees them.
const ACTED_ON: [&str; 6] = ["parentid", "latitude", "longitude", "rightsstatement", "youtubeid", "vimeoid"];

/// Jekyll gives every page these properties of its own.
const RESERVED_HEADERS: [&str; 12] = [
    "content",
    "dir",
    "excerpt",
    "name",
    "path",
    "url",
    "layout",
    "permalink",
    "base_filename",
    "index_number",
    "next_item",
    "previous_item",
];

/// `of_rows` holds every record's findings.
pub fn check(schema: &Schema, sheet: &Sheet, of_rows: &PerRow<Vec<Finding>>) -> Vec<Finding> {
    let used = std::cell::LazyCell::new(|| sheet.used_columns());
    let is_used = |column| used.binary_search(&column).is_ok();
    let of_column = |column| Some(check_header(schema, sheet, column, of_rows, is_used)?.at(column));
    (0..sheet.width()).filter_map(of_column).chain(missing_columns(schema)).collect()
}

fn check_header(
    schema: &Schema,
    sheet: &Sheet,
    column: usize,
    of_rows: &PerRow<Vec<Finding>>,
    is_used: impl Fn(usize) -> bool,
) -> Option<Finding> {
    let (header, site) = (sheet.header().cell(column), schema.profile().site);
    if header.trim().is_empty() {
        let has_values = column < sheet.header().width() && is_used(column);
        let message = format!("Column {} has values but no name.", column + 1);
        return has_values.then(|| Finding::new(Rule::BlankHeader, message));
    }
    if header.trim() != header && sheet.header().cells().any(|other| other == header.trim()) {
        return Some(spaced_twin(schema, header));
    }
    if !schema.is_first(column) {
        let first = sheet.header().cell(schema.bound(column).columns[0]);
        // The column with the space has the finding.
        let differs_by_space = first != header && first.trim() == header;
        return repeated(schema, header, column).filter(|_| !differs_by_space);
    }

    let has_faults = || {
        let is_fault =
            |finding: &Finding| finding.column == Some(column) && !finding.safe && finding.severity > Severity::Note;
        of_rows.pages().flatten().flatten().any(is_fault)
    };
    if let Some(wanted) = site.and_then(|_| wanted_spelling(schema, sheet, header)) {
        return misspelt(schema, header, wanted, ACTED_ON.contains(&wanted) && has_faults());
    }
    if header.trim() != header && !schema.collection().names_column(header) {
        let is_free = sheet.header().cells().filter(|other| other.trim() == header.trim()).count() == 1;
        let finding = Finding::new(Rule::EdgeSpace, format!("The column name {} has a stray space.", quoted(header)));
        return Some(finding.offer("Trim", header.trim()).safe_if(is_free).harmless_if(true));
    }
    if site == Some(Site::Csv) && RESERVED_HEADERS.contains(&header) {
        let message =
            format!("The site uses {} for itself, so this column may be hidden. Give it another name.", quoted(header));
        return Some(Finding::new(Rule::ReservedHeader, message));
    }
    (!schema.bound(column).known && !schema.profile().fields.is_empty()).then(|| unknown(schema, header))
}

/// Trimming is not offered, since it would leave two columns of one name.
fn spaced_twin(schema: &Schema, header: &str) -> Finding {
    let message = format!(
        "The column name {} has a stray space, and without it repeats {}. Give one of them another name.",
        quoted(header),
        quoted(header.trim())
    );
    let finding = Finding::new(Rule::RepeatedHeader, message);
    if schema.profile().site.is_some() { finding } else { finding.graded(Severity::Warning) }
}

fn repeated(schema: &Schema, header: &str, column: usize) -> Option<Finding> {
    let bound = schema.bound(column);
    let finding = |effect: &str| {
        Finding::new(Rule::RepeatedHeader, format!("There is more than one {} column.{effect}", quoted(header)))
    };
    match schema.profile().site {
        _ if bound.columns[1] != column => None,
        Some(_) if schema.collection().config.is_sheets => Some(finding(" The site reads only the last.")),
        Some(_) => Some(finding(" The site reads only the first.")),
        None if !bound.known => Some(finding("").graded(Severity::Note)),
        None => (!bound.base.field.repeats()).then(|| finding(" The profile allows one value.")),
    }
}

/// The name that the site looks for, if no column has it and this header is nearly it.
fn wanted_spelling<'a>(schema: &'a Schema, sheet: &Sheet, header: &str) -> Option<&'a str> {
    let usual = ESSENTIAL.into_iter().chain(BUILT_IN).chain(BY_SETTINGS);
    let squashed = squash(header);
    let mut alike =
        usual.chain(schema.collection().config.pages.shown_columns()).filter(|name| squash(name) == squashed);
    alike.next().filter(|wanted| sheet.header().cells().all(|other| other != *wanted))
}

/// A rename is safe only if it changes capitals or outer space, and nothing relies on the old name or on its being unseen.
fn misspelt(schema: &Schema, header: &str, wanted: &str, has_unfit_values: bool) -> Option<Finding> {
    let collection = schema.collection();
    let is_named = collection.names_column(header);
    if is_named && !ESSENTIAL.contains(&wanted) && !BUILT_IN.contains(&wanted) {
        return None;
    }

    let is_slight = header.trim().eq_ignore_ascii_case(wanted);
    let (severity, caution) = if is_named {
        let loses_items = wanted == "objectid" && !collection.makes_pages_by(header);
        let caution = " Its settings or layouts use this name too, so change them with it.";
        (if loses_items { Severity::Error } else { Severity::Warning }, caution)
    } else if has_unfit_values {
        (Severity::Warning, " Some of its values would not suit that column, so mend them first.")
    } else if is_slight || ESSENTIAL.contains(&wanted) {
        (Severity::Error, "")
    } else {
        (Severity::Warning, "")
    };
    let message = format!("The site looks for “{wanted}” and will not see {}.{caution}", quoted(header));
    let finding = Finding::new(Rule::HeaderSpelling, message).graded(severity).suggest([wanted]);
    Some(finding.safe_if(is_slight && caution.is_empty()))
}

fn unknown(schema: &Schema, header: &str) -> Finding {
    let known = schema.fields.iter().take_while(|other| other.known);
    let absent = known.filter(|other| other.columns.is_empty()).map(|other| other.base.field.name.as_str());
    let meant = text::nearest(header, absent).filter(|_| !header.ends_with(|c: char| c.is_ascii_digit()));
    let hint = meant.map(|meant| format!(" Did you mean “{meant}”?")).unwrap_or_default();
    Finding::new(
        Rule::UnknownColumn,
        format!("The profile does not know {}. The column is kept as it is.{hint}", quoted(header)),
    )
    .suggest(meant)
}

fn missing_columns(schema: &Schema) -> impl Iterator<Item = Finding> {
    schema.fields.iter().filter(|bound| bound.columns.is_empty()).filter_map(|bound| {
        let field = &bound.base.field;
        let severity = match field.obligation {
            // A sheet of videos or links has no files to name.
            Obligation::Required if field.file == Some(FileKind::Name) && !field.when.is_empty() => Severity::Warning,
            Obligation::Required => Severity::Error,
            Obligation::Recommended => Severity::Warning,
            Obligation::IfAvailable => Severity::Note,
            Obligation::Optional => return None,
        };
        let message =
            format!("There is no “{}” column, which is {}.", field.name, field.obligation.label().to_lowercase());
        Some(Finding::new(Rule::MissingColumn, message).graded(severity).about(&field.name).remedy(Remedy::AddColumns))
    })
}
