//! Numbers, coordinates, ISBNs and dimensions.

use super::Finding;
use super::catalogue::{Entry, Section};
use crate::base::text::{quoted, regex};
use crate::profile::{Field, Rule, Severity, Syntax, Units};
use unicode_normalization::UnicodeNormalization;

pub(super) const RULES: &[Entry] = &[
    Entry {
        rule: Rule::Number,
        severity: Severity::Error,
        title: "Not a valid number",
        section: Section::Value,
        example: "`11` where the greatest is 10",
    },
    Entry {
        rule: Rule::Coordinate,
        severity: Severity::Error,
        title: "Not a coordinate",
        section: Section::Value,
        example: "`45515232` for `45.515232`",
    },
    Entry {
        rule: Rule::Isbn,
        severity: Severity::Error,
        title: "Not an ISBN",
        section: Section::Value,
        example: "`978-0-306-40615-8`, whose check digit is wrong",
    },
    Entry {
        rule: Rule::Dimensions,
        severity: Severity::Error,
        title: "Not dimensions",
        section: Section::Value,
        example: "`5 x 7 in` for `5\" x 7\"`",
    },
];

pub fn decimal(text: &str) -> Option<f64> {
    let plain = text.trim_start_matches(['-', '+']).bytes().all(|byte| byte.is_ascii_digit() || byte == b'.');
    text.parse().ok().filter(|_| plain)
}

/// A number as it was written, with the other sign.
pub fn negated(text: &str) -> String {
    text.strip_prefix('-').map_or_else(|| format!("-{}", text.trim_start_matches('+')), str::to_owned)
}

/// Latitude and longitude as a map puts them on the clipboard.
pub fn coordinate_pair(text: &str) -> Option<(&str, &str)> {
    let (latitude, longitude) = text.trim().trim_matches(['(', ')']).split_once(',')?;
    let within =
        |text: &str, limit: f64| text.contains('.') && decimal(text).is_some_and(|degrees| degrees.abs() <= limit);
    Some((latitude.trim(), longitude.trim()))
        .filter(|(latitude, longitude)| within(latitude, 90.0) && within(longitude, 180.0))
}

pub fn check_number(text: &str, field: &Field) -> Option<Finding> {
    let whole = field.syntax == Syntax::Integer;
    let cause = match (decimal(text), field.least, field.greatest) {
        (None, ..) if whole => "is not a whole number, like 12".to_owned(),
        (None, ..) => "is not a number, like 12 or 3.5".to_owned(),
        _ if whole && text.contains('.') => "is not a whole number".to_owned(),
        (Some(number), Some(least), _) if number < least => format!("is less than {least}"),
        (Some(number), _, Some(greatest)) if number > greatest => format!("is more than {greatest}"),
        _ => return None,
    };
    Some(Finding::new(Rule::Number, format!("{} {cause}.", quoted(text))))
}

pub fn check_coordinate(text: &str, syntax: Syntax) -> Option<Finding> {
    let (limit, example) = if syntax == Syntax::Latitude { (90.0, "44.0521") } else { (180.0, "-123.0868") };
    let finding = |cause: String| Finding::new(Rule::Coordinate, format!("{} {cause}", quoted(text)));
    let in_range = |candidate: &String| decimal(candidate).is_some_and(|degrees| degrees.abs() <= limit);
    let digits: String = text.matches(|c: char| c.is_ascii_digit()).collect();
    let with_point = || {
        let sign = if text.starts_with('-') { "-" } else { "" };
        let placed = [3, 2, 1]
            .into_iter()
            .filter(|at| *at + 1 < digits.len())
            .map(|at| format!("{sign}{}.{}", &digits[..at], &digits[at..]));
        placed.filter(in_range).take(2).collect::<Vec<_>>()
    };
    match decimal(text) {
        Some(degrees) if degrees.abs() <= limit => None,
        Some(degrees) if degrees.abs() >= 1000.0 => {
            Some(finding("seems to have lost its decimal point.".into()).suggest(with_point()))
        }
        Some(_) => Some(finding(format!("is not a {}: those run from -{limit} to {limit}.", syntax.word()))),
        None => {
            let own_half =
                coordinate_pair(text).map(|pair| if syntax == Syntax::Latitude { pair.0 } else { pair.1 }.to_owned());
            let plain = text.nfkc().collect::<String>().replace(['−', '–', '—'], "-").replace(',', ".");
            let suggestion = own_half
                .or_else(|| in_degrees(&plain))
                .filter(in_range)
                .or_else(|| with_point().into_iter().next().filter(|_| plain.matches('.').count() > 1));
            Some(finding(format!("is not in decimal degrees. Write it like {example}.")).suggest(suggestion))
        }
    }
}

/// `46.7 N` or `46° 42' 0" N` as a decimal.
fn in_degrees(text: &str) -> Option<String> {
    let shape =
        regex!(r#"^[NSEW]? ?-? ?([0-9.]+) ?[°o]? ?(?:([0-9.]+) ?['′’] ?(?:([0-9.]+) ?["″”′']*)?)? ?[NSEW]?\.?$"#);
    let parts = shape.captures(text)?;
    let part = |index| parts.get(index).map_or(Some(0.0), |found| found.as_str().parse::<f64>().ok());
    let sign = if text.contains(['S', 'W', '-']) { "-" } else { "" };
    let degrees = part(1)? + part(2)? / 60.0 + part(3)? / 3600.0;
    Some(if parts.get(2).is_some() { format!("{sign}{degrees:.5}") } else { format!("{sign}{}", &parts[1]) })
}

pub fn check_isbn(text: &str) -> Option<Finding> {
    let compact = text.replace(['-', ' '], "").to_uppercase();
    let digits = || compact.chars().map(|digit| digit.to_digit(10).unwrap_or(10));
    let adds_up = if regex!(r"^[0-9]{9}[0-9X]$").is_match(&compact) {
        digits().zip((1..=10).rev()).map(|(digit, weight)| digit * weight).sum::<u32>() % 11 == 0
    } else if regex!(r"^97[89][0-9]{10}$").is_match(&compact) {
        digits().zip([1, 3].into_iter().cycle()).map(|(digit, weight)| digit * weight).sum::<u32>() % 10 == 0
    } else {
        return Some(Finding::new(
            Rule::Isbn,
            format!("{} is not an ISBN, which has 10 or 13 digits, like 978-0-306-40615-7.", quoted(text)),
        ));
    };
    (!adds_up).then(|| {
        Finding::new(Rule::Isbn, format!("{} does not add up as an ISBN: one of its digits is wrong.", quoted(text)))
    })
}

/// `21 x 29.7 cm`, with the unit after the last measure or after each.
fn is_metric(text: &str) -> bool {
    regex!(r"^([0-9]+([.,][0-9]+)?( ?[cm]?m)? ?[x×X] ?){1,2}[0-9]+([.,][0-9]+)? ?[cm]?m\.?$").is_match(text)
}

pub fn check_dimensions(text: &str, units: Option<Units>) -> Option<Finding> {
    let is_measure = |part: &str| regex!(r#"^([0-9]*\.?[0-9]+|([0-9]+ )?[0-9]+/[0-9]+)["”″]$"#).is_match(part);
    let parts: Vec<&str> = text.split(['x', '×', 'X']).map(str::trim).collect();
    let is_size = |parts: &[&str]| (2..=3).contains(&parts.len()) && parts.iter().all(|part| is_measure(part));
    if units != Some(Units::Metric) && is_size(&parts) || units != Some(Units::Inches) && is_metric(text) {
        return None;
    }
    let marked: Vec<String> = parts
        .iter()
        .map(|part| format!("{}\"", regex!(r#"\s*(in(ch(es)?)?\.?|''|["”“″])$"#).replace(part, "")))
        .collect();
    // Bare numbers can be taken for inches only where nothing else is allowed.
    let is_inches = units.map_or_else(|| regex!(r#"in|''|["”“″]"#).is_match(text), |units| units == Units::Inches);
    let suggestion =
        (is_inches && is_size(&marked.iter().map(String::as_str).collect::<Vec<_>>())).then(|| marked.join(" x "));
    let wanted = match units {
        Some(Units::Inches) => "in inches, like 5.5\" x 8\"",
        Some(Units::Metric) => "in metric units, like 14 x 20.5 cm",
        None => "with their units, like 5.5\" x 8\" or 14 x 20.5 cm",
    };
    let message = format!("{} is not two or three measures {wanted}.", quoted(text));
    Some(Finding::new(Rule::Dimensions, message).suggest(suggestion))
}
