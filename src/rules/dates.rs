//! Real calendar dates at a set precision, ranges and uncertain dates.

use super::catalogue::{Entry, Section};
use super::{Finding, edtf};
use crate::base::text::{listed, quoted, regex};
use crate::profile::{DateForm, Rule, Severity};

pub(super) const RULES: &[Entry] = &[Entry {
    rule: Rule::Date,
    severity: Severity::Error,
    title: "Not a valid date",
    section: Section::Value,
    example: "`2015-02-29`, or `June 2016` for `2016-06`",
}];

const MONTHS: [&str; 12] = [
    "january",
    "february",
    "march",
    "april",
    "may",
    "june",
    "july",
    "august",
    "september",
    "october",
    "november",
    "december",
];

fn is_real(year: i16, month: i8, day: i8) -> bool {
    jiff::civil::Date::new(year, month, day).is_ok()
}

/// The precision of text shaped like an ISO date, and whether the calendar has that day.
fn iso(text: &str) -> Option<(DateForm, bool)> {
    let form = match text.len() {
        4 => DateForm::Year,
        7 => DateForm::Month,
        10 => DateForm::Day,
        _ => return None,
    };
    let shaped = text
        .bytes()
        .enumerate()
        .all(|(at, byte)| if at == 4 || at == 7 { byte == b'-' } else { byte.is_ascii_digit() });
    let part = |range| text.get(range).and_then(|digits: &str| digits.parse().ok()).unwrap_or(1);
    shaped.then(|| (form, is_real(text[..4].parse().unwrap_or(0), part(5..7), part(8..10))))
}

/// `YYYY`, `YYYY-MM` or `YYYY-MM-DD`, and in the calendar.
pub fn is_iso(text: &str) -> bool {
    iso(text).is_some_and(|(_, real)| real)
}

/// The first and last date of a single date or a range.
pub fn span(text: &str) -> Option<(&str, &str)> {
    Some(text.split_once('/').unwrap_or((text, text))).filter(|(start, end)| is_iso(start) && is_iso(end))
}

fn is_written_as(form: DateForm, text: &str) -> bool {
    match form {
        DateForm::Year | DateForm::Month | DateForm::Day => iso(text) == Some((form, true)),
        DateForm::Time => text.split_once('T').is_some_and(|(day, time)| {
            iso(day) == Some((DateForm::Day, true))
                && regex!(r"^([01]\d|2[0-3]):[0-5]\d(:[0-5]\d(\.\d+)?)?(Z|[+-]\d\d:\d\d)?$").is_match(time)
        }),
        DateForm::Slashes => regex!(r"^([0-9]{1,2})/([0-9]{1,2})/([0-9]{4})$").captures(text).is_some_and(|parts| {
            is_real(parts[3].parse().unwrap_or(0), parts[1].parse().unwrap_or(0), parts[2].parse().unwrap_or(0))
        }),
        DateForm::Range => {
            text.contains('/') && span(text).is_some_and(|(start, end)| start <= end || start.starts_with(end))
        }
        DateForm::Uncertain => {
            let hedges = regex!(r"(?i)^(?:circa |ca?\.? ?|about |before |after )?(.*?)(?: ca?\.| circa|\?|~)?$");
            let date = hedges.captures(text).and_then(|parts| parts.get(1)).map_or(text, |date| date.as_str());
            date.len() < text.len() && (is_iso(date) || is_written_as(DateForm::Range, date))
                || regex!(r"(?i)^((early|mid|late)[ -])?(\d{3}0'?s|\d\d?(st|nd|rd|th) century)$|^\d\d(\dX|XX)$")
                    .is_match(date)
        }
    }
}

/// What a date written in some other way could mean, as ISO dates, the likeliest first.
pub fn readings(text: &str) -> Vec<String> {
    let words = regex!(r"[0-9]+|\p{L}+").find_iter(text).map(|word| word.as_str().to_lowercase());
    let (mut numbers, mut month) = (Vec::new(), None);
    for word in words.filter(|word| !matches!(word.as_str(), "st" | "nd" | "rd" | "th" | "of")) {
        match (word.parse::<i16>(), MONTHS.iter().position(|name| word.len() >= 3 && name.starts_with(&word))) {
            (Ok(number), _) => numbers.push((number, word.len())),
            (_, Some(index)) if month.is_none() => month = Some(index as i16 + 1),
            _ => return Vec::new(),
        }
    }
    let years = |(year, digits): (i16, usize)| match digits {
        4 => vec![year],
        2 if year < 40 => vec![2000 + year, 1900 + year],
        2 => vec![1900 + year],
        _ => Vec::new(),
    };
    let (year, orders) = match (&numbers[..], month) {
        (&[(year, 4)], None) => return vec![format!("{year:04}")],
        (&[year @ (_, 4)], Some(month))
        | (&[year @ (_, 4), (month, 1 | 2)] | &[(month, 1 | 2), year @ (_, 4)], None) => (year, vec![(month, None)]),
        (&[year @ (_, 4), (day, _)] | &[(day, _), year], Some(month)) => (year, vec![(month, Some(day))]),
        (&[year @ (_, 4), (month, _), (day, _), ..], None) => (year, vec![(month, Some(day))]),
        (&[(first, _), (second, _), year], None) => (year, vec![(first, Some(second)), (second, Some(first))]),
        _ => return Vec::new(),
    };
    let written = |year: i16, (month, day): &(i16, Option<i16>)| match day {
        Some(day) => format!("{year:04}-{month:02}-{day:02}"),
        None => format!("{year:04}-{month:02}"),
    };
    let mut dates: Vec<String> =
        years(year).into_iter().flat_map(|year| orders.iter().map(move |order| written(year, order))).collect();
    dates.retain(|date| is_iso(date));
    dates.dedup();
    dates
}

/// The ISO date by which a date in any form, range or estimate is sorted.
pub fn earliest(text: &str) -> Option<String> {
    let hedged = || {
        regex!(r"(?i)^(?:circa |ca?\.? ?|about )?([0-9]{4})(?:[-/–][0-9]{4}|s|\?| ca?\.)?$")
            .captures(text)
            .map(|parts| parts[1].to_owned())
    };
    let extended = edtf::read(text).and_then(|bounds| bounds.begin.or(bounds.end));
    extended.or_else(hedged).or_else(|| readings(text).into_iter().next())
}

/// Whether a CollectionBuilder timeline finds a year: it takes what is before the first `-`, or else after the last `/`.
fn gives_timeline_a_year(text: &str) -> bool {
    let taken = text.split_once('-').map_or_else(|| text.rsplit('/').next().unwrap_or(text), |(year, _)| year);
    regex!(r"^[12][0-9]{3}$").is_match(taken.trim())
}

/// A field that takes every ISO form, ranges and uncertain dates has no reason to refuse the rest of EDTF.
fn takes_edtf(forms: &[DateForm]) -> bool {
    DateForm::ALL.iter().all(|form| *form == DateForm::Slashes || forms.contains(form))
}

pub fn check(text: &str, forms: &[DateForm]) -> Option<Finding> {
    let allowed = |text: &str| forms.iter().any(|form| is_written_as(*form, text));
    if allowed(text) || takes_edtf(forms) && edtf::read(text).is_some() {
        return None;
    }
    let shown = quoted(text);
    let examples = listed(&forms.iter().map(|form| form.label()).collect::<Vec<_>>(), "or");
    let as_range = regex!(r"^(\d{4}) ?(?:[-–—\\]|to|/) ?(\d{4})$")
        .captures(text)
        .map(|years| format!("{}/{}", Ord::min(&years[1], &years[2]), Ord::max(&years[1], &years[2])));
    let is_range = as_range.is_some() || span(text).is_some();
    let message = match iso(text) {
        Some((_, false)) => format!("{shown} is not in the calendar. Check the month and the day."),
        Some((form, true)) if forms.iter().all(|other| *other > form) => {
            format!("{shown} is not exact enough. Write it like {examples}.")
        }
        Some(_) => format!("{shown} is more exact than the profile asks. Write it like {examples}."),
        None if as_range.is_some() && !forms.contains(&DateForm::Range) => {
            format!("{shown} is a range. Write one date, like {examples}.")
        }
        None => format!("{shown} is not written as the profile asks. Write it like {examples}."),
    };
    let first_year =
        regex!(r"\b[12]\d{3}\b").find(text).filter(|_| iso(text).is_none()).map(|year| year.as_str().to_owned());
    let at_best_precision = |date: String| {
        [10, 7, 4].into_iter().filter_map(|length| date.get(..length)).find(|cut| allowed(cut)).map(str::to_owned)
    };
    let mut suggestions: Vec<String> = as_range.filter(|range| allowed(range)).into_iter().collect();
    suggestions.extend(readings(text).into_iter().filter_map(at_best_precision));
    suggestions.extend(first_year.filter(|year| suggestions.is_empty() && allowed(year)));
    suggestions.dedup();
    let is_real = is_range || !readings(text).is_empty();
    Some(Finding::new(Rule::Date, message).suggest(suggestions).harmless_if(is_real && gives_timeline_a_year(text)))
}
