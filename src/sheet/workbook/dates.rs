//! A date cell as an ISO date that says no more than the cell showed.

use crate::base::text::regex;
use jiff::civil::{Date, date};
use jiff::{Span, Unit};

const SECONDS_A_DAY: i64 = 86_400;
/// Day 0 of most workbooks.
const USUAL_EPOCH: Date = date(1899, 12, 30);
/// Excel believes in 29 February 1900, and gives it this number.
const FALSE_LEAP_DAY: i64 = 60;
/// LibreOffice shows earlier days by the Julian calendar.
const FIRST_GREGORIAN_DAY: Date = date(1582, 10, 15);

/// How a workbook numbers its days.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Calendar {
    pub from_1904: bool,
    pub by_libreoffice: bool,
}

/// The smallest unit that a cell shows.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Precision {
    Year,
    Month,
    Day,
    Minute,
    Second,
}

/// A date and time. It may be one that today's calendar lacks.
#[derive(Clone, Copy)]
pub struct Moment {
    pub year: i16,
    month: i8,
    day: i8,
    /// Since midnight.
    seconds: i64,
}

impl Calendar {
    /// None for a number beyond the years 1 to 9999.
    pub fn moment(self, serial: f64) -> Option<Moment> {
        let seconds = (serial * SECONDS_A_DAY as f64).round() as i64;
        let (days, seconds) = (seconds.div_euclid(SECONDS_A_DAY), seconds.rem_euclid(SECONDS_A_DAY));
        let epoch = match days {
            _ if self.from_1904 => date(1904, 1, 1),
            _ if self.by_libreoffice => USUAL_EPOCH,
            1..FALSE_LEAP_DAY => date(1899, 12, 31),
            FALSE_LEAP_DAY => return Some(Moment { year: 1900, month: 2, day: 29, seconds }),
            _ => USUAL_EPOCH,
        };
        let day = epoch.checked_add(Span::new().try_days(days).ok()?).ok().filter(|day| day.year() > 0)?;
        if self.by_libreoffice && day < FIRST_GREGORIAN_DAY {
            return Moment::julian(day, seconds);
        }
        Some(Moment { year: day.year(), month: day.month(), day: day.day(), seconds })
    }
}

impl Moment {
    /// Reads `1951-07-01` or `1951-07-01T14:30:00`.
    pub fn parse(text: &str) -> Option<Self> {
        let at: jiff::civil::DateTime = text.trim_end_matches('Z').parse().ok()?;
        let seconds = i64::from(at.hour()) * 3600 + i64::from(at.minute()) * 60 + i64::from(at.second());
        Some(Self { year: at.year(), month: at.month(), day: at.day(), seconds })
    }

    /// Counts in cycles of four years from a Julian 1 March, so that each leap day ends a cycle.
    fn julian(day: Date, seconds: i64) -> Option<Self> {
        let days = day.since((Unit::Day, date(0, 2, 28))).ok()?.get_days();
        let years = (4 * days + 3) / 1461;
        let day_of_year = days - 1461 * years / 4;
        let months = (5 * day_of_year + 2) / 153;
        let day = day_of_year - (153 * months + 2) / 5 + 1;
        Some(Self { year: (years + months / 10) as i16, month: ((months + 2) % 12 + 1) as i8, day: day as i8, seconds })
    }

    /// Excel's number for the same day and time in another year, which must be after 1900.
    pub fn serial_in(self, year: i16) -> Option<f64> {
        let days = Date::new(year, self.month, self.day).ok()?.since((Unit::Day, USUAL_EPOCH)).ok()?.get_days();
        Some(f64::from(days) + self.seconds as f64 / SECONDS_A_DAY as f64)
    }

    pub fn iso(self, precision: Precision) -> String {
        let Self { year, month, day, seconds } = self;
        let (hour, minute, second) = (seconds / 3600, seconds / 60 % 60, seconds % 60);
        let whole = format!("{year:04}-{month:02}-{day:02}T{hour:02}:{minute:02}:{second:02}");
        let pattern = match precision {
            Precision::Year => "YYYY",
            Precision::Month => "YYYY-MM",
            Precision::Minute if seconds > 0 => "YYYY-MM-DDThh:mm",
            Precision::Second if seconds > 0 => "YYYY-MM-DDThh:mm:ss",
            _ => "YYYY-MM-DD",
        };
        whole[..pattern.len()].to_owned()
    }

    /// Tells from a cell's text how much of this moment it shows. None if it has no year, or may mean something else.
    pub fn precision_in(self, shown: &str) -> Option<Precision> {
        if is_qualified(shown) || self.year <= FIRST_GREGORIAN_DAY.year() {
            return None;
        }
        let clock = regex!(r"[0-9]+:[0-9]+(:[0-9]+([.,][0-9]+)?)?( ?[AaPp][Mm])?");
        let to_the_day = match clock.captures(shown) {
            Some(time) if time.get(1).is_some() => Precision::Second,
            Some(_) => Precision::Minute,
            None => Precision::Day,
        };

        let shown = clock.replace(shown, "").to_lowercase();
        let numbers: Vec<&str> = regex!("[0-9]+").find_iter(&shown).map(|number| number.as_str()).collect();
        let has_words = shown.contains(|letter: char| letter.is_ascii_alphabetic());
        let names_month = regex!(r"(?-u:\b)(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)").is_match(&shown);
        let is = |number: &str, part: i8| number.parse() == Ok(part);
        let ends_year = |number: &str| number.len() > 1 && format!("{:04}", self.year).ends_with(number);
        let is_year = |number: &str| ends_year(number) && !is(number, self.day);
        let is_month = |year: &str, month: &str| is_year(year) && is(month, self.month);

        match numbers[..] {
            [] if shown.trim().is_empty() && to_the_day == Precision::Day => Some(Precision::Second),
            [year] if is_year(year) && names_month => Some(Precision::Month),
            [year] if is_year(year) && !has_words => Some(Precision::Year),
            [run_together] if run_together.len() == "YYYYMMDD".len() => Some(to_the_day),
            [a, b] if has_words && (ends_year(a) && is(b, self.day) || ends_year(b) && is(a, self.day)) => {
                Some(to_the_day)
            }
            [a, b] if !has_words && (is_month(a, b) || is_month(b, a)) => Some(Precision::Month),
            [_, _, _] => Some(to_the_day),
            _ => None,
        }
    }
}

/// Whether a date's words mark it as a guess or a limit, which an ISO date would not say.
pub fn is_qualified(words: &str) -> bool {
    regex!(r"[?\[~]|(?i-u:\b(c|ca|circa|about|before|after)\b)").is_match(words)
}
