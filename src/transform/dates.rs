//! Dates into the form that the profile asks for, never guessing and never dropping a part.

use super::plan::{Planner, Rewritten};
use crate::base::text::regex;
use crate::profile::{DateForm, Field, Syntax};
use crate::rules::{dates, edtf};

const UNREADABLE: &str = "Cannot be read as one date";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DateOrder {
    DayFirst,
    MonthFirst,
}

/// What the user has said, once for the whole column. A date that needs a missing answer is left.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct DateAnswers {
    pub order: Option<DateOrder>,
    /// The first year of the century that two-digit years are in, such as 1900.
    pub century: Option<u16>,
}

/// For each answer, the first date that depends on it.
#[derive(Debug, Default, PartialEq, Eq)]
pub struct DateQuestions {
    pub order: Option<String>,
    pub century: Option<String>,
}

pub(super) fn plan(planner: &mut Planner, answers: DateAnswers) {
    let mut reader = Reader { answers, questions: DateQuestions::default() };
    planner.each_value(|value, field| reader.rewrite(value, field));
    planner.plan.date_questions = reader.questions;
}

/// Where the profile does not say that a field holds dates, it takes ISO dates and ranges.
fn takes(field: &Field, text: &str) -> bool {
    use DateForm::{Day, Month, Range, Time, Year};
    match field.syntax {
        Syntax::Edtf => edtf::read(text).is_some(),
        Syntax::Date => dates::check(text, field.date_forms()).is_none(),
        _ => dates::check(text, &[Year, Month, Day, Time, Range]).is_none(),
    }
}

/// An ISO date or range, as this field writes it.
fn in_form(date: String, field: &Field) -> Rewritten {
    if takes(field, &date) {
        return Ok(date);
    }
    if date.contains('/') {
        return Err("The profile takes no range here");
    }
    if let [year, month, day] = date.split('-').collect::<Vec<_>>()[..] {
        let with_slashes = format!("{month}/{day}/{year}");
        if takes(field, &with_slashes) {
            return Ok(with_slashes);
        }
    }
    let fits_if_cut = date.match_indices('-').any(|(at, _)| takes(field, &date[..at]));
    Err(if fits_if_cut { "More exact than the profile asks" } else { "Less exact than the profile asks" })
}

/// `circa 1890` and `1890s`, as EDTF writes them.
fn estimate(value: &str) -> Option<String> {
    if let Some(parts) = regex!(r"(?i)^(?:circa|ca?\.?|about) ?([0-9]{4})$").captures(value) {
        return Some(format!("{}~", &parts[1]));
    }
    // `1900s` may be a decade or a century.
    regex!(r"^([0-9]{2}[1-9])0'?s$").captures(value).map(|parts| format!("{}X", &parts[1]))
}

/// Reads dates by the user's answers, and notes which answers were needed.
struct Reader {
    answers: DateAnswers,
    questions: DateQuestions,
}

impl Reader {
    fn rewrite(&mut self, value: &str, field: &Field) -> Rewritten {
        match self.read(value).and_then(|date| in_form(date, field)) {
            Err(UNREADABLE) if takes(field, value) => Ok(value.to_owned()),
            Err(UNREADABLE) => estimate(value).filter(|date| takes(field, date)).ok_or(UNREADABLE),
            rewritten => rewritten,
        }
    }

    /// A date or a range, in ISO form.
    fn read(&mut self, value: &str) -> Rewritten {
        if dates::span(value).is_some_and(|(start, end)| start <= end) {
            return Ok(value.to_owned());
        }
        let years = regex!(r"^([0-9]{4}) ?[-/] ?([0-9]{4})$").captures(value);
        let Some(ends) = years.or_else(|| regex!(r"^(.+?)(?: to | - | ?[–—] ?)(.+)$").captures(value)) else {
            return self.read_one(value);
        };
        let (start, end) = (self.read_one(&ends[1])?, self.read_one(&ends[2])?);
        if start > end && !start.starts_with(&end) {
            return Err("The range ends before it begins");
        }
        Ok(format!("{start}/{end}"))
    }

    fn read_one(&mut self, value: &str) -> Rewritten {
        // A reading passes over a time of day, and over marks such as `?`, brackets and an open range's dash.
        let numbers: Vec<_> = regex!("[0-9]+").find_iter(value).collect();
        if numbers.len() > 3 || !regex!(r"^[0-9A-Za-z][0-9A-Za-z ,./-]*[0-9A-Za-z]\.?$").is_match(value) {
            return Err(UNREADABLE);
        }
        if let Some(parts) = regex!(r"^[0-9]{2}([0-9]{2})[/–]([0-9]{2})$").captures(value)
            && parts[2] > parts[1]
        {
            return Err("May be a month or a span of years");
        }

        let mut text = regex!(r"^((?:1[5-9]|20)[0-9]{2})([0-9]{2})([0-9]{2})$").replace(value, "$1-$2-$3").into_owned();
        if let Some(year) = numbers.last().filter(|_| numbers.iter().all(|number| number.len() <= 2)) {
            // `97 June 16` has its year elsewhere, and so has no reading.
            if dates::readings(value).is_empty() {
                return Err(UNREADABLE);
            }
            self.questions.century.get_or_insert_with(|| value.to_owned());
            let century = self.answers.century.ok_or("Say which century it is in")?;
            text.insert_str(year.start(), &format!("{:02}", century / 100));
        }

        match &dates::readings(&text)[..] {
            [only] => Ok(only.clone()),
            [month_first, day_first] => {
                self.questions.order.get_or_insert_with(|| value.to_owned());
                match self.answers.order.ok_or("Say whether the day or the month is first")? {
                    DateOrder::DayFirst => Ok(day_first.clone()),
                    DateOrder::MonthFirst => Ok(month_first.clone()),
                }
            }
            _ => Err(UNREADABLE),
        }
    }
}
