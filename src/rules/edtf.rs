//! The Extended Date/Time Format, levels 0 and 1. As catalogues do, an interval may also have an `X` in its ends.

use super::{Finding, dates};
use crate::base::text::{quoted, regex};
use crate::profile::Rule;

/// The first and last year, month or day that a date may mean, as ISO dates.
/// An end is absent if it is open, unknown, or outside the years 0 to 9999.
#[derive(Debug, Default, PartialEq, Eq)]
pub struct Bounds {
    pub begin: Option<String>,
    pub end: Option<String>,
}

/// None if the text is not EDTF.
pub fn read(text: &str) -> Option<Bounds> {
    if let Some((day, time)) = text.split_once('T') {
        let is_time = regex!(r"^([01][0-9]|2[0-3]):[0-5][0-9]:[0-5][0-9](Z|[+-](0[0-9]|1[0-4])(:[0-5][0-9])?)?$");
        return date(day).filter(|_| day.len() == "1997-07-16".len() && dates::is_iso(day) && is_time.is_match(time));
    }
    if regex!(r"^Y-?[1-9][0-9]{4,}$").is_match(text) {
        return Some(Bounds::default());
    }
    match text.split_once('/') {
        Some((start, end)) => interval(start, end),
        None => date(text),
    }
}

fn interval(start: &str, end: &str) -> Option<Bounds> {
    let is_open = |side: &str| side.is_empty() || side == "..";
    if is_open(start) && is_open(end) {
        return None;
    }
    let side = |text: &str| if is_open(text) { Some(Bounds::default()) } else { date(text) };
    let bounds = Bounds { begin: side(start)?.begin, end: side(end)?.end };

    let year = |side: &str| regex!(r"^-?[0-9]{4}").find(side)?.as_str().parse::<i32>().ok();
    let is_backwards = match (&bounds.begin, &bounds.end) {
        (Some(begin), Some(end)) => begin > end && !begin.starts_with(end),
        _ => year(start).zip(year(end)).is_some_and(|(start, end)| start > end),
    };
    (!is_backwards).then_some(bounds)
}

fn date(text: &str) -> Option<Bounds> {
    let shape = regex!(r"^(-)?([0-9]{4}|[0-9]{3}X|[0-9]{2}XX)(?:-([0-9]{2}|XX)(?:-([0-9]{2}|XX))?)?[?~%]?$");
    let parts = shape.captures(text)?;
    let part = |index| parts.get(index).map(|found| found.as_str());
    let (is_negative, year) = (part(1).is_some(), part(2)?);

    // Digits are left unspecified from the right, and a season has no day.
    let known = match (part(3), part(4)) {
        (Some(_), _) if year.ends_with('X') => return None,
        (None, _) | (Some("XX"), None | Some("XX")) | (Some("21" | "22" | "23" | "24"), None) => year.to_owned(),
        (Some(month), None | Some("XX")) => format!("{year}-{month}"),
        (Some(month), Some(day)) => format!("{year}-{month}-{day}"),
    };
    if known.contains("-XX") {
        return None;
    }

    let (begin, end) = (known.replace('X', "0"), known.replace('X', "9"));
    if !dates::is_iso(&begin) || is_negative && year == "0000" {
        return None;
    }
    Some(if is_negative { Bounds::default() } else { Bounds { begin: Some(begin), end: Some(end) } })
}

pub fn check(text: &str) -> Option<Finding> {
    if read(text).is_some() {
        return None;
    }
    let is_backwards = text.split_once('/').is_some_and(|(start, end)| date(start).is_some() && date(end).is_some());
    let cause = if is_backwards {
        "ends before it begins."
    } else if regex!(r"^[0-9]{4}-[0-9]{2}-[0-9]{2}[?~%]?$").is_match(text) {
        "is not in the calendar. Check the month and the day."
    } else {
        "is not an EDTF date. Write it like 1997-07-16, 1880/1890, 1890~ for about 1890, or 189X for the 1890s."
    };
    let suggestions = rewritten(text).into_iter().filter(|other| read(other).is_some());
    Some(Finding::new(Rule::Date, format!("{} {cause}", quoted(text))).suggest(suggestions))
}

/// What a date in everyday words would be in EDTF.
fn rewritten(text: &str) -> Vec<String> {
    let phrases = [
        (regex!(r"(?i)^(?:circa|about|ca?\.?) ?([0-9-]{4,10})$"), "$1~"),
        (regex!(r"^([0-9]{2}[1-9])0['’]?s$"), "${1}X"),
        (regex!(r"^([0-9]{4}) ?(?:[-–—/]|to) ?([0-9]{4})$"), "$1/$2"),
        (regex!(r"(?i)^before ([0-9]{4})$"), "../$1"),
        (regex!(r"(?i)^after ([0-9]{4})$"), "$1/.."),
        (regex!(r"(?i)^spring,? ([0-9]{4})$"), "$1-21"),
        (regex!(r"(?i)^summer,? ([0-9]{4})$"), "$1-22"),
        (regex!(r"(?i)^(?:autumn|fall),? ([0-9]{4})$"), "$1-23"),
        (regex!(r"(?i)^winter,? ([0-9]{4})$"), "$1-24"),
    ];
    if let Some((phrase, form)) = phrases.iter().find(|(phrase, _)| phrase.is_match(text)) {
        return vec![phrase.replace(text, *form).into_owned()];
    }
    if regex!(r"^[0-9]{2,3}[xu]+$").is_match(text) {
        return vec![text.replace(['x', 'u'], "X")];
    }
    // A reading of two dates would keep only the first.
    if regex!(r"[0-9]{4}.*[0-9]{4}").is_match(text) { Vec::new() } else { dates::readings(text) }
}
