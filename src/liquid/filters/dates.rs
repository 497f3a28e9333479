//! The `date` filter. Times with no offset are in UTC, as they are on GitHub's builders.

use super::Call;
use crate::liquid::error::Fallible;
use crate::liquid::number::is_digits;
use crate::liquid::value::Value;
use jiff::fmt::strtime::{BrokenDownTime, Config};
use jiff::tz::{Offset, TimeZone};
use jiff::{Timestamp, ZonedDateTime};

/// The commoner of the forms that Ruby reads. One with no day means the first.
const DAYS: [&str; 10] = [
    "%Y-%m-%d",
    "%Y/%m/%d",
    "%B %d, %Y",
    "%b %d, %Y",
    "%B %d %Y",
    "%b %d %Y",
    "%d %B %Y",
    "%d %b %Y",
    "%B %Y",
    "%b %Y",
];
const TIMES: [&str; 4] = [" %H:%M:%S%.f", "T%H:%M:%S%.f", " %H:%M", "T%H:%M"];
const OFFSETS: [&str; 2] = [" %z", " %:z"];

/// What is no date passes through.
pub fn date(call: &Call) -> Fallible<Value> {
    let format = call.text_or(0, "");
    let Some(time) = time_of(call.input).filter(|_| !format.is_empty()) else { return Ok(call.input.clone()) };
    // A directive of a few letters may ask for 255 of padding.
    call.budget.room_for(format.len().saturating_mul(64))?;
    let written = BrokenDownTime::from(&time).to_string_with_config(&Config::new().lenient(true), &*format);
    written.map(Value::from).map_err(|_| format!("“{format:.40}” is not a format for a date."))
}

fn time_of(value: &Value) -> Option<ZonedDateTime> {
    let moment = match value {
        Value::Integer(seconds) => Timestamp::from_second(*seconds).ok()?,
        // Even a bare year is taken as seconds since 1970.
        Value::Text(text) if is_digits(text) => Timestamp::from_second(text.parse().ok()?).ok()?,
        Value::Text(text) if ["now", "today"].iter().any(|word| text.eq_ignore_ascii_case(word)) => Timestamp::now(),
        Value::Text(text) => return DAYS.iter().find_map(|day| read(day, text.trim())),
        _ => return None,
    };
    Some(moment.to_zoned_datetime(TimeZone::UTC))
}

/// Anything after the date, its time and its offset is ignored.
fn read(day_format: &str, text: &str) -> Option<ZonedDateTime> {
    let (mut day, length) = BrokenDownTime::parse_prefix(day_format, text).ok()?;
    // Spaces are optional to the parser, which would take “May 1912” for the 19th of May in the year 12.
    day.year().filter(|year| *year >= 1000)?;
    day.set_day(day.day().or(Some(1))).ok()?;
    let first_of = |formats: &[&str], text: &str| {
        formats.iter().find_map(|format| BrokenDownTime::parse_prefix(format, text).ok()).unwrap_or_default()
    };

    let rest = text.get(length..)?;
    let (time, length) = first_of(&TIMES, rest);
    let offset = first_of(&OFFSETS, rest.get(length..)?).0.offset().filter(|offset| *offset != Offset::UTC);
    let civil = day.to_date().ok()?.to_datetime(time.to_time().unwrap_or_default());
    civil.to_zoned_datetime(offset.map_or(TimeZone::UTC, TimeZone::fixed)).ok()
}
