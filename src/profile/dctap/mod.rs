//! DCTAP, Dublin Core's tabular format for profiles, in and out.

mod alternatives;

use super::{DateForm, Draft, Expression, Field, Max, Obligation, Pattern, Profile, Syntax, describe, dublin_core};
use crate::base::failure::{Result, fail};
use crate::base::text::{self, listed, quoted, squash};
use crate::sheet::{Row, Sheet, write_line};
use std::collections::BTreeMap;

const ELEMENTS: [&str; 12] = [
    "shapeID",
    "shapeLabel",
    "propertyID",
    "propertyLabel",
    "mandatory",
    "repeatable",
    "valueNodeType",
    "valueDataType",
    "valueConstraint",
    "valueConstraintType",
    "valueShape",
    "note",
];
const UNBOUNDED: usize = 1_000_000;

type Statement<'a> = BTreeMap<&'static str, &'a str>;

fn element(header: &str) -> Option<&'static str> {
    let key = squash(header);
    ELEMENTS
        .into_iter()
        .find(|element| element.eq_ignore_ascii_case(&key))
        .or((key == "valuetype").then_some("valueDataType"))
}

pub fn is_dctap(sheet: &Sheet) -> bool {
    sheet
        .header()
        .cells()
        .filter_map(element)
        .any(|element| element.starts_with("property") || element.starts_with("shape"))
}

fn boolean(text: &str) -> Option<bool> {
    match text.to_lowercase().as_str() {
        "true" | "1" | "yes" | "y" | "t" | "x" => Some(true),
        "false" | "0" | "no" | "n" | "f" => Some(false),
        _ => None,
    }
}

/// Each row with its place in the sheet. A row that names no shape belongs to the one above.
fn statements<'a>(sheet: &'a Sheet, columns: &[Option<&'static str>]) -> Vec<(usize, Statement<'a>)> {
    let mut shape = ["", ""];
    let read = |(index, row): (usize, &'a Row)| {
        let pairs = columns.iter().zip(row.cells()).filter_map(|(element, cell)| Some(((*element)?, cell.trim())));
        let mut statement: Statement = pairs.filter(|(_, cell)| !cell.is_empty()).collect();
        if let Some(id) = statement.get("shapeID").filter(|id| **id != shape[0]) {
            shape = [id, statement.get("shapeLabel").unwrap_or(&"")];
        }
        statement.extend(["shapeID", "shapeLabel"].into_iter().zip(shape));
        (index, statement)
    };
    sheet.records().map(read).collect()
}

/// The shape that describes the records: the largest to which no other points, and the first of equals.
fn main_shape<'a>(statements: &[(usize, Statement<'a>)]) -> &'a str {
    let properties = || statements.iter().map(|(_, statement)| statement).filter(|row| row.contains_key("propertyID"));
    let mut sizes = BTreeMap::new();
    properties().for_each(|row| *sizes.entry(row["shapeID"]).or_insert(0) += 1);
    let pointed_at: Vec<&str> = properties()
        .flat_map(|row| {
            row.get("valueShape")
                .into_iter()
                .flat_map(|shapes| shapes.split([' ', ',', '|']))
                .filter(|shape| *shape != row["shapeID"])
        })
        .collect();
    let shapes = properties().map(|row| row["shapeID"]).rev();
    shapes.max_by_key(|shape| (!pointed_at.contains(shape), sizes[shape])).unwrap_or("")
}

pub fn read(sheet: &Sheet) -> Result<Draft> {
    let columns: Vec<Option<&str>> = sheet.header().cells().map(element).collect();
    if !columns.contains(&Some("propertyID")) {
        fail!("This looks like DCTAP but has no propertyID column, the one element that DCTAP requires.");
    }
    let mut draft = Draft::default();
    let extra: Vec<String> = sheet
        .header()
        .cells()
        .filter(|header| element(header).is_none() && !header.trim().is_empty())
        .map(quoted)
        .collect();
    draft.remarks.extend(
        (!extra.is_empty())
            .then(|| format!("DCTAP has no element called {}, so it was not read.", listed(&extra, "or"))),
    );
    let statements = statements(sheet, &columns);
    let main_shape = main_shape(&statements);
    let mut rows_of_fields = BTreeMap::<usize, Vec<&Statement>>::new();
    for (index, statement) in &statements {
        let get = |element| statement.get(element).copied().unwrap_or("");
        let (shape, shape_label) = (get("shapeID"), get("shapeLabel"));
        let mut remark = |text: String| draft.remarks.push(format!("Row {}: {text}", index + 1));
        if get("propertyID").is_empty() {
            if statement.keys().any(|element| !element.starts_with("shape")) {
                remark("it has no propertyID, so it was left out.".into());
            }
            continue;
        }
        if get("propertyID") == "rdf:type" {
            remark(format!(
                "rdf:type {} says what a record is, which is no column, so it was left out.",
                get("valueConstraint")
            ));
            continue;
        }
        let is_main = shape == main_shape;
        let fields = &mut draft.profile.fields;
        let is_same = |field: &Field| {
            let kept = |element: &str| field.dctap.get(element).map_or("", String::as_str);
            // A second row need not repeat the label, but one with another label is another column.
            kept("propertyID") == get("propertyID")
                && kept("shapeID") == shape
                && ["", kept("propertyLabel")].contains(&get("propertyLabel"))
        };
        let position = fields.iter().rposition(is_same).unwrap_or_else(|| {
            fields.push(Field::named(&free_name(fields, statement, (!is_main).then_some(shape))));
            fields.len() - 1
        });
        rows_of_fields.entry(position).or_default().push(statement);
        let field = &mut fields[position];
        field.dctap.extend(
            [("shapeID", shape), ("shapeLabel", shape_label)]
                .into_iter()
                .filter(|(_, value)| !value.is_empty())
                .map(|(key, value)| (key.into(), value.into())),
        );
        read_statement(statement, field, is_main, &mut remark);
        if !is_main
            && fields.iter().filter(|other| other.dctap.get("shapeID").is_some_and(|id| id == shape)).count() == 1
        {
            remark(format!(
                "a sheet has one shape, so the properties of “{shape}” became optional columns that begin with its name."
            ));
        }
    }
    for (position, rows) in rows_of_fields {
        draft.remarks.extend(alternatives::admit_each(&mut draft.profile.fields[position], &rows));
    }
    if draft.profile.fields.is_empty() {
        fail!("The DCTAP file has no row with a propertyID that could be a column.");
    }
    Ok(draft)
}

/// A label in lower case is taken for the column's own name; otherwise the property's name is used.
fn free_name(fields: &[Field], statement: &Statement, shape: Option<&str>) -> String {
    let local = |name: &str| name.trim_end_matches('/').rsplit([':', '/', '#']).next().unwrap_or("").to_owned();
    let (property, label) = (statement["propertyID"], statement.get("propertyLabel").copied().unwrap_or(""));
    let first = if label.starts_with(char::is_lowercase) || property.starts_with(':') && !label.is_empty() {
        label.to_owned()
    } else {
        local(property)
    };
    let candidates =
        [first.clone(), label.to_owned()].into_iter().chain((2..).map(|number| format!("{first} {number}")));
    let mut names = candidates
        .filter(|name| !name.is_empty())
        .map(|name| shape.map_or_else(|| name.clone(), |shape| format!("{} {name}", local(shape))));
    names
        .find(|name| fields.iter().all(|field| super::headers::key(&field.name) != super::headers::key(name)))
        .expect("the numbers do not run out")
}

fn read_statement(statement: &Statement, field: &mut Field, is_main: bool, remark: &mut impl FnMut(String)) {
    let get = |element| statement.get(element).copied().unwrap_or("");
    let mut flag = |element| {
        let value = boolean(get(element));
        if value.is_none() && !get(element).is_empty() {
            remark(format!("{element} is {}, which is neither true nor false.", quoted(get(element))));
        }
        value
    };
    let (mandatory, repeatable) = (flag("mandatory"), flag("repeatable"));
    field.obligation = if mandatory == Some(true) && is_main { Obligation::Required } else { field.obligation };
    let earlier = field.dctap.contains_key("propertyID").then(|| (field.syntax, std::mem::take(&mut field.dates)));
    // DCTAP puts no limit on a property unless it says so.
    field.max = repeatable
        .map_or(if earlier.is_some() { field.max } else { Max(None) }, |repeats| Max((!repeats).then_some(1)));
    if !["", field.name.as_str()].contains(&get("propertyLabel")) {
        field.label = get("propertyLabel").to_owned();
    }
    field.guidance = if field.guidance.is_empty() { get("note").to_owned() } else { field.guidance.clone() };
    let term = get("propertyID")
        .replace("http://purl.org/dc/terms/", "dct:")
        .replace("http://purl.org/dc/elements/1.1/", "dc:");
    field.mappings.dc = dublin_core::term(&term).filter(|_| term.contains(':') && is_main).map(str::to_owned);
    let kept = ["propertyID", "propertyLabel", "valueNodeType", "valueDataType", "valueShape"]
        .into_iter()
        .chain((!is_main).then_some("mandatory"));
    field.dctap.extend(
        kept.filter(|element| !get(element).is_empty()).map(|element| (element.to_owned(), get(element).to_owned())),
    );
    let own = read_types(statement, remark);
    // A second row for a property offers an alternative to the first.
    (field.syntax, field.dates) = earlier.map_or(own.clone(), |earlier| either(earlier, own));
    if !get("valueShape").is_empty() {
        remark(format!(
            "a cell cannot hold another record, so the link to the shape {} is kept but not checked.",
            quoted(get("valueShape"))
        ));
    }
    if squash(get("valueConstraintType")) == "picklist" && is_one_term(get("valueConstraint")) {
        remark(format!(
            "the list {} was read as one term. If it is more, put commas between them.",
            quoted(get("valueConstraint"))
        ));
    }
    if let Err(cause) = read_constraint(field, &squash(get("valueConstraintType")), get("valueConstraint")) {
        field.dctap.extend(
            ["valueConstraint", "valueConstraintType"].map(|element| (element.to_owned(), get(element).to_owned())),
        );
        remark(format!("the constraint {} is kept but not checked: {cause}.", quoted(get("valueConstraint"))));
    }
    if field.syntax == Syntax::Text && field.least.or(field.greatest).is_some() {
        field.syntax = Syntax::Number;
    }
}

type ValueType = (Syntax, Vec<DateForm>);

/// The narrowest type that admits the values of both.
fn either(a: ValueType, b: ValueType) -> ValueType {
    match (a.0, b.0) {
        _ if a == b => a,
        (Syntax::Date, Syntax::Date) => {
            let forms = |dates| Field { dates, ..Field::default() }.date_forms().to_vec();
            let (a, b) = (forms(a.1), forms(b.1));
            (Syntax::Date, DateForm::ALL.iter().copied().filter(|form| a.contains(form) || b.contains(form)).collect())
        }
        (Syntax::Integer | Syntax::Number, Syntax::Integer | Syntax::Number) => (Syntax::Number, Vec::new()),
        _ => (Syntax::Text, Vec::new()),
    }
}

fn read_types(statement: &Statement, remark: &mut impl FnMut(String)) -> ValueType {
    let get = |element| statement.get(element).copied().unwrap_or("");
    let of_node = match squash(get("valueNodeType")).as_str() {
        "iri" | "uri" if get("valueShape").is_empty() => Syntax::Url,
        "" | "literal" | "iri" | "uri" => Syntax::Text,
        _ => {
            remark(format!(
                "a cell holds text, so the node type {} is kept but not checked.",
                quoted(get("valueNodeType"))
            ));
            Syntax::Text
        }
    };
    let date = |form| (Syntax::Date, vec![form]);
    let read = |name: &str| match name.rsplit([':', '#', '/']).next().unwrap_or("").to_lowercase().as_str() {
        "date" => date(DateForm::Day),
        "gyear" | "year" => date(DateForm::Year),
        "gyearmonth" => date(DateForm::Month),
        "datetime" => date(DateForm::Time),
        "w3cdtf" => (Syntax::Date, Vec::new()),
        "edtf" | "edtf-level0" | "edtf-level1" => (Syntax::Edtf, Vec::new()),
        "integer" | "int" | "nonnegativeinteger" | "positiveinteger" => (Syntax::Integer, Vec::new()),
        "decimal" | "float" | "double" => (Syntax::Number, Vec::new()),
        "anyuri" => (Syntax::Url, Vec::new()),
        other => {
            if !matches!(other, "string" | "langstring" | "literal") {
                remark(format!("the data type {} is kept but not checked.", quoted(name)));
            }
            (of_node, Vec::new())
        }
    };
    let names = get("valueDataType").split(['|', ',', ';', ' ']).filter(|name| !name.is_empty());
    names.map(read).reduce(either).unwrap_or((of_node, Vec::new()))
}

/// Spaces may part a list's terms, but "Still Image" and "Black and white" read as one each.
fn is_one_term(list: &str) -> bool {
    text::regex!(r"^\p{Lu}\p{Ll}+( \p{Lu}\p{Ll}+| \p{Ll}+( \p{L}+)*)$").is_match(list)
}

fn read_constraint(field: &mut Field, kind: &str, value: &str) -> Result<(), &'static str> {
    let items = || -> Vec<String> {
        let separator = ['|', ',', ';'].into_iter().find(|mark| value.contains(*mark)).unwrap_or(' ');
        value
            .split(separator)
            .map(|item| item.split_whitespace().collect::<Vec<_>>().join(" "))
            .filter(|item| !item.is_empty())
            .collect()
    };
    let pattern = |source: String, description: String| {
        let (source, description) = match &field.pattern {
            Some(earlier) if earlier.description == description => {
                (format!("{}|{source}", earlier.regex.anywhere), description)
            }
            Some(earlier) => {
                (format!("{}|{source}", earlier.regex.anywhere), format!("{}, or {description}", earlier.description))
            }
            None => (source, description),
        };
        Ok(Some(Pattern { regex: Expression::try_from(source).map_err(|_| "it is not a valid pattern")?, description }))
    };
    let (length, number) = (
        value.parse::<usize>().map_err(|_| "it is not a whole number"),
        value.parse::<f64>().ok().filter(|number| number.is_finite()).ok_or("it is not a number"),
    );
    let [shortest, longest] = field.characters.unwrap_or([0, UNBOUNDED]);
    match kind {
        "" if value.is_empty() => {}
        _ if value.is_empty() => return Err("its type has no value"),
        "" | "picklist" => {
            let new: Vec<String> = if kind.is_empty() || is_one_term(value) { vec![value.to_owned()] } else { items() };
            field.terms.extend(new.into_iter().filter(|term| !field.terms.contains(term)).collect::<Vec<_>>());
        }
        "iristem" if items().iter().any(|stem| !stem.contains('/') && !stem.starts_with("urn:")) => {
            return Err("its prefix stands for an address that the file does not give");
        }
        "iristem" => {
            let stems: Vec<String> = items().iter().map(|stem| regex::escape(stem)).collect();
            field.pattern = pattern(
                format!("(?:{}).*", stems.join("|")),
                format!("an address that begins with {}", listed(&items(), "or")),
            )?;
        }
        "pattern" | "regex" => {
            let source = value.strip_prefix('/').and_then(|rest| rest.strip_suffix('/')).unwrap_or(value);
            // As in XML Schema a pattern is for the whole value, unless its slashes or an anchor show that it searches.
            let (starts, ends) = (source.starts_with('^'), source.ends_with('$'));
            let searches = starts != ends || source != value && !starts;
            let whole = if searches { format!(".*(?:{source}).*") } else { source.to_owned() };
            field.pattern = Expression::try_from(source.to_owned())
                .map_err(|_| "it is not a valid pattern")
                .and_then(|_| pattern(whole, "in the form that the profile prescribes".into()))?;
        }
        "minlength" => field.characters = Some([length?, longest.max(length?)]),
        "maxlength" => field.characters = Some([shortest.min(length?), length?]),
        "mininclusive" | "maxinclusive" => {
            if !matches!(field.syntax, Syntax::Text | Syntax::Integer | Syntax::Number) {
                return Err("only numbers can have bounds");
            }
            *if kind == "mininclusive" { &mut field.least } else { &mut field.greatest } = Some(number?);
        }
        "languagetag" => return Err("a cell has no language tag"),
        _ => return Err("DCTAP does not define its type"),
    }
    Ok(())
}

/// The CSV, and what DCTAP cannot say. `terms` gives a field's closed list, if it is short enough to write out.
pub fn write(profile: &Profile, terms: impl Fn(&Field) -> Vec<String>) -> (Vec<u8>, Vec<String>) {
    let (mut csv, mut unsaid) = (Vec::new(), Vec::new());
    write_line(ELEMENTS, b',', &mut csv);
    for field in &profile.fields {
        let kept = |element: &str, otherwise: String| field.dctap.get(element).cloned().unwrap_or(otherwise);
        let mapped = field.mappings.dc.as_deref().and_then(dublin_core::term).map(|term| format!("dcterms:{term}"));
        let is_any_iri = field.pattern.as_ref().is_some_and(alternatives::is_any_iri);
        let datatype = match (field.syntax, &field.dates[..]) {
            _ if is_any_iri => "",
            (Syntax::Date, [DateForm::Year]) => "xsd:gYear",
            (Syntax::Date, [DateForm::Day]) => "xsd:date",
            (Syntax::Date, []) => "dcterms:W3CDTF",
            (Syntax::Edtf, _) => "http://id.loc.gov/datatypes/edtf/EDTF",
            (Syntax::Integer, _) => "xsd:integer",
            (Syntax::Number | Syntax::Latitude | Syntax::Longitude, _) => "xsd:decimal",
            (Syntax::Url, _) => "",
            _ => "xsd:string",
        };
        let listed_terms = terms(field);
        let constraints = [
            Some((
                if let [only] = &listed_terms[..] { only.clone() } else { listed_terms.join("|") },
                if listed_terms.len() > 1 { "picklist" } else { "" },
            ))
            .filter(|_| !listed_terms.is_empty()),
            field
                .pattern
                .as_ref()
                .filter(|_| !is_any_iri)
                .map(|pattern| (pattern.regex.whole.as_str().to_owned(), "pattern")),
            field.characters.filter(|[least, _]| *least > 0).map(|[least, _]| (least.to_string(), "minLength")),
            field.characters.filter(|[_, most]| *most < UNBOUNDED).map(|[_, most]| (most.to_string(), "maxLength")),
            field.least.map(|least| (least.to_string(), "minInclusive")),
            field.greatest.map(|greatest| (greatest.to_string(), "maxInclusive")),
            field
                .dctap
                .get("valueConstraint")
                .map(|value| (value.clone(), field.dctap.get("valueConstraintType").map_or("", String::as_str))),
        ];
        let constraints: Vec<_> = constraints.into_iter().flatten().collect();
        for (constraint, kind) in constraints.iter().cloned().chain(constraints.is_empty().then(Default::default)) {
            let cells = [
                kept("shapeID", format!(":{}", text::slug(&profile.name, "-"))),
                kept(
                    "shapeLabel",
                    if field.dctap.contains_key("shapeID") { String::new() } else { profile.title().to_owned() },
                ),
                kept("propertyID", mapped.clone().unwrap_or_else(|| format!(":{}", text::slug(&field.name, "_")))),
                kept("propertyLabel", field.name.clone()),
                kept("mandatory", (field.obligation == Obligation::Required).to_string()),
                field.repeats().to_string(),
                kept("valueNodeType", if field.syntax == Syntax::Url { "IRI" } else { "literal" }.to_owned()),
                kept("valueDataType", datatype.to_owned()),
                constraint,
                kind.to_owned(),
                kept("valueShape", String::new()),
                field.guidance.clone(),
            ];
            write_line(cells, b',', &mut csv);
        }
        let said = Field { pattern: None, characters: None, least: None, greatest: None, ..field.clone() };
        let is_typed = datatype != "xsd:string" && !matches!(field.syntax, Syntax::Latitude | Syntax::Longitude);
        let mut lost = describe::rules(&if is_typed { Field { syntax: Syntax::Text, ..said } } else { said });
        lost.extend(
            matches!(field.obligation, Obligation::IfAvailable | Obligation::Recommended)
                .then(|| field.obligation.label().to_owned()),
        );
        lost.extend(field.max.0.filter(|most| *most > 1).map(|most| format!("At most {most} values")));
        lost.extend(
            (!field.vocabulary.is_empty() && listed_terms.is_empty())
                .then(|| format!("The vocabulary {}", listed(&field.vocabulary, "or"))),
        );
        lost.extend(field.when.iter().map(|case| describe::case(field, case)));
        unsaid
            .extend((!lost.is_empty()).then(|| format!("DCTAP cannot say of “{}”: {}.", field.name, lost.join("; "))));
    }
    unsaid.extend((!profile.groups.is_empty()).then(|| "DCTAP cannot say which records belong together.".to_owned()));
    unsaid.push("DCTAP has no place for labels, examples, separators, defaults, templates, rule levels or mappings other than Dublin Core.".into());
    (csv, unsaid)
}
