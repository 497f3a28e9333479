//! The cells that a transform is for, and the options that it starts with.

use super::Workspace;
use crate::editor::TransformRequest;
use crate::edits::blocks::Block;
use crate::profile::Syntax;
use crate::transform::{
    Affixes, Case, DateAnswers, FromTemplate, Join, NameOrder, NewSeparator, Series, Split, Transform,
};

impl Workspace {
    /// The rows are in the order shown. Hidden columns are never among the columns.
    pub(in crate::editor) fn block_to_transform(&self, request: &TransformRequest) -> Block {
        let mut block = self.block(self.selected_lines(), self.slots());
        if !request.only_selected_rows {
            // Folded children are on no line, and must not be missed.
            let has_folds = self.view.len() < self.view.passing_count();
            block.rows = if has_folds { self.rows_shown() } else { self.block(0..self.view.len(), []).rows };
        }
        if let Some(column) = request.column.filter(|column| *column < self.names.len()) {
            block.columns = vec![column];
        }
        block
    }

    /// Every transform, set up as the profile suggests for a column, or for the columns selected.
    pub fn suggested_transforms(&self, chosen: Option<usize>) -> Vec<Transform> {
        let column = chosen.unwrap_or(self.column());
        let (field, name) = (self.document().schema().field(column), &self.names[column]);

        let form = field.generate.clone().unwrap_or_else(|| "###".into());
        let parts = vec![format!("{name} 1"), format!("{name} 2")];
        let next = chosen.map(|column| (column + 1) % self.names.len());
        let separator = field.separator().trim();
        let other_separator = if separator == "," { ";" } else { "," };
        let order = if field.syntax == Syntax::Name { NameOrder::SurnameLast } else { NameOrder::SurnameFirst };
        let template = field.template.as_ref().map(|template| template.source.clone()).unwrap_or_default();
        vec![
            Transform::Case(Case::asked_by(field).unwrap_or(Case::Title)),
            Transform::Trim,
            Transform::Affixes(Affixes::default()),
            Transform::Series(Series { form, first: "1".into(), replaces: false }),
            Transform::Split(Split { at: ",".into(), is_pattern: false, into: parts }),
            Transform::Join(Join { with: Vec::from_iter(next), between: "; ".into(), into: format!("{name} joined") }),
            Transform::Separator(NewSeparator { from: other_separator.into(), to: format!("{separator} ") }),
            Transform::Dates(DateAnswers::default()),
            Transform::Names(order),
            Transform::Template(FromTemplate { template, replaces: false }),
            Transform::FillDown,
            Transform::FillFromParent,
        ]
    }
}
