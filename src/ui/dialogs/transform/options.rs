//! The controls of each transform, under a sentence on what it does.

use crate::base::text::{listed, quoted};
use crate::editor::Workspace;
use crate::profile::Syntax;
use crate::transform::{Case, DateAnswers, DateOrder, Join, NameOrder, Plan, Split, Transform};
use crate::ui::controls::widgets::{choose, faint, input, tool};
use crate::ui::style::icons;
use egui::{Ui, vec2};

/// The widths of boxes for a mark, a name and a line.
const NARROW: f32 = 70.0;
const MEDIUM: f32 = 140.0;
const WIDE: f32 = 400.0;
const CENTURIES: [u16; 4] = [1700, 1800, 1900, 2000];
const REPLACE: &str = "Replace filled cells too";

/// What the controls need to know besides their own transform.
pub struct Around<'a> {
    pub work: &'a Workspace,
    pub column: usize,
    pub plan: Option<&'a Plan>,
}

pub fn show(ui: &mut Ui, transform: &mut Transform, around: &Around) {
    ui.label(faint(explanation(transform, around)));
    match transform {
        Transform::Trim | Transform::FillDown | Transform::FillFromParent => {}
        Transform::Case(case) => line(ui, |ui| cases(ui, case, around)),
        Transform::Affixes(affixes) => line(ui, |ui| {
            text_box(ui, "Prefix", &mut affixes.prefix, MEDIUM);
            text_box(ui, "Suffix", &mut affixes.suffix, MEDIUM);
            ui.checkbox(&mut affixes.each_value, "To each value of a list");
        }),
        Transform::Series(series) => line(ui, |ui| {
            text_box(ui, "Written as", &mut series.form, MEDIUM);
            text_box(ui, "Starting at", &mut series.first, NARROW);
            ui.checkbox(&mut series.replaces, REPLACE);
        }),
        Transform::Split(split) => splitting(ui, split),
        Transform::Join(join) => joining(ui, join, around),
        Transform::Separator(change) => line(ui, |ui| {
            text_box(ui, "Old separator", &mut change.from, NARROW);
            text_box(ui, "New separator", &mut change.to, NARROW);
        }),
        Transform::Dates(answers) => date_questions(ui, answers, around),
        Transform::Names(order) => line(ui, |ui| {
            ui.radio_value(order, NameOrder::SurnameFirst, "Wren, Ada");
            ui.radio_value(order, NameOrder::SurnameLast, "Ada Wren");
        }),
        Transform::Template(filling) => line(ui, |ui| {
            text_box(ui, "Template", &mut filling.template, WIDE);
            ui.checkbox(&mut filling.replaces, REPLACE);
        }),
    }
}

fn explanation(transform: &Transform, around: &Around) -> String {
    let sentence = match transform {
        Transform::Case(_) => "Title and sentence case keep the capitals of most acronyms and names.",
        Transform::Trim => "Takes spaces off both ends of each cell, and makes a run of spaces one.",
        Transform::Affixes(_) => "Puts text before or after what is there. Blank cells stay blank.",
        Transform::Series(_) => "Counts down the rows as shown, passing over numbers in use. Each # is a digit.",
        Transform::Split(_) => "Copies each part to a column, new or present. The last takes all that remains.",
        Transform::Join(_) => "Copies the cells that are filled into one column, new or present.",
        Transform::Separator(_) => "Changes what stands between a cell's values. Type \\n for a line break.",
        Transform::Dates(_) => return date_forms(around),
        Transform::Names(_) => "Puts each person's name in this order. Organisations are left alone.",
        Transform::Template(_) => "Name columns in braces, with any of a profile's filters: {title|slug}.jpg",
        Transform::FillDown => "Each blank cell takes the nearest text above it, in the order shown.",
        Transform::FillFromParent => "Each blank cell of a child record takes its parent's text.",
    };
    sentence.to_owned()
}

fn date_forms(around: &Around) -> String {
    let field = around.work.document().schema().field(around.column);
    let forms: Vec<&str> = field.date_forms().iter().map(|form| form.label()).collect();
    match field.syntax {
        Syntax::Date => format!("Writes dates as the profile asks: {}.", listed(&forms, "or")),
        Syntax::Edtf => "Writes dates in EDTF, as the profile asks: 1997-07-16, 1880/1890 or 1890~.".to_owned(),
        _ => "Writes dates as 1997, 1997-07 or 1997-07-16, and ranges as 1880/1890.".to_owned(),
    }
}

/// As high as a text box from the start, so that a label before one is level with it.
fn line(ui: &mut Ui, add: impl FnOnce(&mut Ui)) {
    ui.scope(|ui| {
        ui.spacing_mut().interact_size.y = 26.0;
        ui.horizontal_wrapped(add);
    });
}

fn text_box(ui: &mut Ui, name: &str, text: &mut String, width: f32) {
    ui.label(name);
    bare_box(ui, name, text, width);
    ui.add_space(8.0);
}

fn bare_box(ui: &mut Ui, name: &str, text: &mut String, width: f32) {
    ui.allocate_ui(vec2(width, ui.spacing().interact_size.y), |ui| input(ui, name, text, ""));
}

fn cases(ui: &mut Ui, case: &mut Case, around: &Around) {
    let asked = Case::asked_by(around.work.document().schema().field(around.column));
    for option in Case::ALL {
        let note = if asked == Some(option) { ", as the profile asks" } else { "" };
        ui.radio_value(case, option, format!("{}{note}", option.label()));
        ui.add_space(8.0);
    }
}

fn splitting(ui: &mut Ui, split: &mut Split) {
    line(ui, |ui| {
        text_box(ui, "Split at", &mut split.at, MEDIUM);
        ui.checkbox(&mut split.is_pattern, "Regular expression");
        if split.is_pattern {
            ui.label(faint("Bracketed parts, if it has any, become the columns."));
        }
    });
    line(ui, |ui| {
        ui.label("Into");
        for (nth, name) in split.into.iter_mut().enumerate() {
            bare_box(ui, &format!("Column for part {}", nth + 1), name, MEDIUM);
        }
        if tool(ui, icons::PLUS, "One more part", false).clicked() {
            split.into.push(String::new());
        }
        if split.into.len() > 1 && tool(ui, icons::X, "One part fewer", false).clicked() {
            split.into.pop();
        }
    });
}

fn joining(ui: &mut Ui, join: &mut Join, around: &Around) {
    let names = &around.work.names;
    line(ui, |ui| {
        ui.label("Followed by");
        for (nth, column) in join.with.iter_mut().enumerate() {
            choose(ui, &format!("Column {} to join", nth + 2), column, names.iter().cloned().enumerate());
        }
        if tool(ui, icons::PLUS, "One more column", false).clicked() {
            join.with.push((join.with.last().unwrap_or(&around.column) + 1) % names.len());
        }
        if !join.with.is_empty() && tool(ui, icons::X, "One column fewer", false).clicked() {
            join.with.pop();
        }
    });
    line(ui, |ui| {
        text_box(ui, "Between them", &mut join.between, NARROW);
        text_box(ui, "Into the column", &mut join.into, MEDIUM);
    });
}

/// Each is asked only if some date depends on it.
fn date_questions(ui: &mut Ui, answers: &mut DateAnswers, around: &Around) {
    let Some(questions) = around.plan.map(|plan| &plan.date_questions) else { return };
    if let Some(date) = &questions.century {
        line(ui, |ui| {
            ui.label(format!("Which century is {} in?", quoted(date)));
            for century in CENTURIES {
                ui.radio_value(&mut answers.century, Some(century), format!("{century}s"));
            }
        });
    }
    if let Some(date) = &questions.order {
        line(ui, |ui| {
            ui.label(format!("Which comes first in {}?", quoted(date)));
            ui.radio_value(&mut answers.order, Some(DateOrder::DayFirst), "The day");
            ui.radio_value(&mut answers.order, Some(DateOrder::MonthFirst), "The month");
        });
    }
}
