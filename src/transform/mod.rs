//! Rewriting whole columns. Each transform is plain data, and what it cannot handle it leaves and lists.

mod case;
mod dates;
mod destination;
mod fill;
mod findings;
mod join;
mod names;
mod plan;
mod separator;
mod series;
mod split;
mod text;

pub use case::Case;
pub use dates::{DateAnswers, DateOrder, DateQuestions};
pub use fill::FromTemplate;
pub use findings::FindingsChange;
pub use join::Join;
pub use names::NameOrder;
pub use plan::{Left, Plan, Table};
pub use separator::NewSeparator;
pub use series::Series;
pub use split::Split;
pub use text::Affixes;

use crate::base::failure::Result;
use crate::document::Document;
use crate::edits::blocks::Block;
use crate::rules::{Schema, Surroundings};
use crate::sheet::Sheet;
use plan::Planner;

/// One way to rewrite columns, with all that the user has said about it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Transform {
    Case(Case),
    Trim,
    Affixes(Affixes),
    Series(Series),
    Split(Split),
    Join(Join),
    Separator(NewSeparator),
    Dates(DateAnswers),
    Names(NameOrder),
    Template(FromTemplate),
    FillDown,
    FillFromParent,
}

impl Transform {
    pub fn name(&self) -> &'static str {
        match self {
            Self::Case(_) => "Change case",
            Self::Trim => "Trim spaces",
            Self::Affixes(_) => "Add a prefix or suffix",
            Self::Series(_) => "Number a series",
            Self::Split(_) => "Split a column",
            Self::Join(_) => "Join columns",
            Self::Separator(_) => "Change a separator",
            Self::Dates(_) => "Rewrite dates",
            Self::Names(_) => "Turn names round",
            Self::Template(_) => "Fill from a template",
            Self::FillDown => "Fill blanks down",
            Self::FillFromParent => "Fill from the parent",
        }
    }

    /// Completes "Undo …".
    fn doing(&self) -> &'static str {
        match self {
            Self::Case(_) => "changing case",
            Self::Trim => "trimming spaces",
            Self::Affixes(_) => "adding a prefix or suffix",
            Self::Series(_) => "numbering a series",
            Self::Split(_) => "splitting a column",
            Self::Join(_) => "joining columns",
            Self::Separator(_) => "changing a separator",
            Self::Dates(_) => "rewriting dates",
            Self::Names(_) => "turning names round",
            Self::Template(_) => "filling from a template",
            Self::FillDown => "filling blanks down",
            Self::FillFromParent => "filling from the parent",
        }
    }
}

/// A copy of a sheet on which any thread can try a transform.
pub struct Trial {
    sheet: Sheet,
    around: Surroundings,
}

pub fn trial(document: &Document) -> Trial {
    Trial { sheet: document.sheet().clone(), around: document.schema().around.clone() }
}

impl Trial {
    /// Fails, saying what is missing, until the transform has been described well enough to be made.
    pub fn plan(&self, transform: &Transform, block: &Block) -> Result<Plan> {
        let schema = Schema::new(&self.sheet, self.around.clone());
        let mut planner = Planner::new(&self.sheet, &schema, block);
        match transform {
            Transform::Case(case) => case::plan(&mut planner, *case),
            Transform::Trim => text::trim(&mut planner),
            Transform::Affixes(affixes) => text::add_affixes(&mut planner, affixes)?,
            Transform::Series(series) => series::plan(&mut planner, series)?,
            Transform::Split(split) => split::plan(&mut planner, split)?,
            Transform::Join(join) => join::plan(&mut planner, join)?,
            Transform::Separator(change) => separator::plan(&mut planner, change)?,
            Transform::Dates(answers) => dates::plan(&mut planner, *answers),
            Transform::Names(order) => names::plan(&mut planner, *order),
            Transform::Template(filling) => fill::from_template(&mut planner, filling)?,
            Transform::FillDown => fill::down(&mut planner),
            Transform::FillFromParent => fill::from_parent(&mut planner)?,
        }
        Ok(planner.finish(transform.doing()))
    }
}
