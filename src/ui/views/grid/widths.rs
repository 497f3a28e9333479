//! How wide each column is: as the user set it, or else by its use, so that the title and the identifier are in view.

use super::echoes::Echo;
use super::geometry::{NARROWEST, PADDING};
use crate::editor::Workspace;
use crate::editor::features::sheet::viewing::ViewCommand;
use crate::profile::{Obligation, Syntax};
use crate::sheet::ColumnId;
use crate::ui::controls::widgets::fitted;
use crate::ui::scene::Scene;
use crate::ui::style::theme;
use crate::ui::views::as_shown;
use crate::view::Slot;
use egui::{Color32, Ui};

/// For a column that has no text to go by, and will be typed in.
const USUAL: f32 = 170.0;
/// How many rows are read to size a column, and to fit one on request.
const ROWS_SAMPLED: usize = 60;
const ROWS_FITTED: usize = 5000;
const WIDEST_FITTED: f32 = 640.0;
/// Room for the marks beside a column's name, and beside a cell's text.
const HEADER_SIGNS: f32 = 22.0;
const CELL_SIGNS: f32 = 18.0;
/// Echoes always leave this much for the columns themselves.
const LEAST_BESIDE_ECHOES: f32 = 380.0;

/// The width that a column would like, and the least that it can do with.
#[derive(Clone, Copy)]
struct Need {
    ideal: f32,
    least: f32,
}

pub struct Measured {
    /// Each shown column's left edge from the first one's, and then the last one's right edge.
    pub edges: Vec<f32>,
    pub echoes: Vec<Echo>,
}

#[derive(Default)]
pub struct Widths {
    /// Worked out once, so that a column does not jump as it is typed in.
    needs: foldhash::HashMap<String, Need>,
    pub to_fit: Vec<ColumnId>,
}

impl Widths {
    pub fn measure(&mut self, ui: &Ui, scene: &mut Scene, room: f32) -> Measured {
        let work = scene.work;
        for column in self.to_fit.drain(..).filter_map(|id| work.column_of(id)) {
            let longest = texts_of(work, column, ROWS_FITTED).into_iter().take(5);
            let width = width_of(ui, work, column, longest).min(WIDEST_FITTED);
            scene.run(ViewCommand::ColumnWidth { column: work.column_id(column), width });
        }

        let needs: Vec<Need> = work.columns.iter().map(|column| self.need(ui, work, *column)).collect();
        let (widths, echoes) = share_out(work, &needs, room);

        // A width that the user set is no part of the sharing, or dragging one column would move the others.
        let mut edges = vec![0.0];
        for (column, width) in work.columns.iter().zip(widths) {
            let width = work.layout.widths.get(&work.names[*column]).copied().unwrap_or(width);
            edges.push(edges[edges.len() - 1] + width.max(NARROWEST));
        }
        Measured { edges, echoes }
    }

    fn need(&mut self, ui: &Ui, work: &Workspace, column: usize) -> Need {
        let name = &work.names[column];
        if let Some(need) = self.needs.get(name) {
            return *need;
        }
        let need = need_of(ui, work, column);
        self.needs.insert(name.clone(), need);
        need
    }
}

/// Narrows the columns as far as the title and the identifier until both are in view. One that no narrowing would bring
/// into view is echoed instead, unless the user has chosen what to freeze.
fn share_out(work: &Workspace, needs: &[Need], room: f32) -> (Vec<f32>, Vec<Echo>) {
    let schema = work.document().schema();
    let is_key = |slot: &usize| [schema.id, schema.title].contains(&Some(work.columns[Slot(*slot)]));
    let mut keys: Vec<usize> = (0..needs.len()).filter(is_key).collect();
    let mut widths: Vec<f32> = needs.iter().map(|need| need.ideal).collect();
    let (mut echoes, mut room) = (Vec::new(), room);

    while let Some(last) = keys.pop() {
        let leading = &needs[..=last];
        let least: f32 = leading.iter().map(|need| need.least).sum();
        if least <= room {
            let wanted: f32 = leading.iter().map(|need| need.ideal - need.least).sum();
            let granted = ((room - least) / wanted.max(1.0)).min(1.0);
            for (width, need) in widths.iter_mut().zip(leading) {
                *width = (need.least + (need.ideal - need.least) * granted).floor();
            }
            break;
        }
        let width = needs[last].least;
        if last > 0 && work.layout.frozen.is_none() && room - width >= LEAST_BESIDE_ECHOES {
            echoes.insert(0, Echo { column: work.columns[Slot(last)], width });
            room -= width;
        }
    }
    (widths, echoes)
}

fn need_of(ui: &Ui, work: &Workspace, column: usize) -> Need {
    let schema = work.document().schema();
    let (field, texts) = (schema.field(column), texts_of(work, column, ROWS_SAMPLED));
    let will_be_filled = work.document().tally().records < 2 || field.obligation != Obligation::Optional;
    let is_a_pointer = field.file.is_some() || field.syntax == Syntax::Url;

    let bounds = match Some(column) {
        at if at == schema.title => Need { ideal: 260.0, least: 170.0 },
        at if at == schema.id => Need { ideal: 230.0, least: 130.0 },
        _ if texts.is_empty() && !will_be_filled => Need { ideal: 100.0, least: 52.0 },
        _ if is_a_pointer => Need { ideal: 140.0, least: 76.0 },
        _ if field.syntax == Syntax::Prose => Need { ideal: 220.0, least: 76.0 },
        _ => Need { ideal: 180.0, least: 76.0 },
    };
    let width = if texts.is_empty() && will_be_filled {
        USUAL
    } else {
        // A few long values do not widen the column for all the rest.
        width_of(ui, work, column, texts.iter().copied().skip(texts.len() / 5).take(5))
    };

    // However full the column is, its name can be read.
    let widest = if texts.is_empty() && !will_be_filled {
        bounds.ideal
    } else {
        bounds.ideal.max(name_width(ui, work, column).min(230.0))
    };
    let ideal = width.min(widest).round();
    Need { ideal, least: bounds.least.min(ideal) }
}

/// The first rows' values, the longest first.
fn texts_of(work: &Workspace, column: usize, rows: usize) -> Vec<&str> {
    let sheet = work.document().sheet();
    let mut texts: Vec<&str> = sheet.body().take(rows).map(|row| sheet.cell(row, column)).collect();
    texts.retain(|text| !text.trim().is_empty());
    texts.sort_by_cached_key(|text| std::cmp::Reverse(as_shown(text).len()));
    texts
}

fn name_width(ui: &Ui, work: &Workspace, column: usize) -> f32 {
    let name = fitted(ui, &work.names[column], theme::bold(12.5), Color32::WHITE, WIDEST_FITTED, 1);
    name.size().x + HEADER_SIGNS + PADDING * 2.0
}

/// Wide enough for the column's name and these texts.
fn width_of<'a>(ui: &Ui, work: &Workspace, column: usize, texts: impl Iterator<Item = &'a str>) -> f32 {
    let measure = |text| fitted(ui, &as_shown(text), theme::text(theme::TEXT_SIZE), Color32::WHITE, WIDEST_FITTED, 1);
    let cells = texts.map(|text| measure(text).size().x + CELL_SIGNS + PADDING * 2.0);
    cells.fold(name_width(ui, work, column), f32::max).round()
}
