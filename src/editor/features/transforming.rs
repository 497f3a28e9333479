//! Keeps a preview of the transform that the user is describing, without making the window wait for it.
//!
//! The cells come first and the findings, which take far longer, after. One job of each kind runs at a time, and
//! whatever is wanted when it ends is begun next, so typing does not pile up work.

use super::sheet::bulk::BulkCommand;
use crate::base::failure::Result;
use crate::document::Document;
use crate::editor::jobs::{Lands, OnLeaving, Reads};
use crate::editor::state::{Event, Feature, Manner, Run};
use crate::editor::{Command, Job, Prompt, State, Workspace};
use crate::edits::blocks::Block;
use crate::profile::Syntax;
use crate::transform::{
    self, Affixes, Case, DateAnswers, FindingsChange, FromTemplate, Join, NameOrder, NewSeparator, Plan, Series, Split,
    Transform,
};
use crate::view::Line;
use std::sync::Arc;

/// The sheet cannot change while the prompt that shows its result is open.
pub const PLANNING: Job = Job {
    name: "Planning a transform",
    is_shown: false,
    reads: Reads::Snapshot,
    on_leaving: OnLeaving::Abandon,
    lands: Lands::AtOnce,
};
const COUNTING: Job = Job { name: "Counting a transform's findings", ..PLANNING };

/// A transform, and the cells that it is for. Running it previews it, while its prompt is open.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TransformRequest {
    pub transform: Transform,
    /// None for the columns selected.
    pub column: Option<usize>,
    /// Rather than all the rows shown.
    pub only_selected_rows: bool,
}

/// A request, for the sheet as it was at one revision.
#[derive(Clone, PartialEq, Eq)]
struct Subject {
    request: TransformRequest,
    revision: u64,
}

/// What a request would do.
pub struct TransformPreview {
    subject: Subject,
    pub plan: Result<Arc<Plan>>,
    /// None until they have been counted, and for a plan that changes nothing.
    pub findings: Option<FindingsChange>,
    is_count_begun: bool,
}

impl TransformPreview {
    fn new(subject: Subject, plan: Result<Plan>) -> Self {
        Self { subject, plan: plan.map(Arc::new), findings: None, is_count_begun: false }
    }

    fn useful_plan(&self) -> Option<&Arc<Plan>> {
        self.plan.as_ref().ok().filter(|plan| plan.cells > 0)
    }
}

/// Empty unless the prompt is open.
#[derive(Default)]
pub(super) struct Transforming {
    wanted: Option<TransformRequest>,
    begun: Option<Subject>,
    preview: Option<TransformPreview>,
}

impl Run for TransformRequest {
    fn run(self, state: &mut State) {
        state.feature_mut::<Transforming>().wanted = Some(self);
    }

    fn manner(&self, _: &State) -> Manner {
        Manner::Passive
    }
}

impl Feature for Transforming {
    /// Begins whatever the preview lacks, or forgets it once its prompt has closed.
    fn on(state: &mut State, _: Event) {
        if state.prompts.iter().any(|asked| matches!(asked.prompt, Prompt::Transform)) {
            begin_plan(state);
            begin_counting_findings(state);
        } else if std::mem::take(state.feature_mut::<Self>()).wanted.is_some() {
            state.jobs.cancel(PLANNING);
            state.jobs.cancel(COUNTING);
        }
    }
}

/// The latest that has been worked out, which may be of an earlier request.
pub fn preview(state: &State) -> Option<&TransformPreview> {
    state.feature::<Transforming>().preview.as_ref()
}

/// Whether the preview is of this request, and of the sheet as it is now.
pub fn has_previewed(state: &State, request: &TransformRequest) -> bool {
    preview(state).zip(state.document()).is_some_and(|(preview, document)| {
        preview.subject.request == *request && preview.subject.revision == document.revision()
    })
}

/// The plan for this request, once it can be made and if it changes anything.
pub fn ready<'a>(state: &'a State, request: &TransformRequest) -> Option<&'a Plan> {
    Some(preview(state).filter(|_| has_previewed(state, request))?.useful_plan()?)
}

impl From<&Plan> for Command {
    fn from(plan: &Plan) -> Self {
        BulkCommand::Reviewed { edit: plan.edit.clone(), notice: plan.notice() }.into()
    }
}

fn begin_plan(state: &mut State) {
    let Transforming { wanted, begun, .. } = state.feature();
    let (Some(work), Some(request)) = (state.work(), wanted.clone()) else { return };
    let subject = Subject { request, revision: work.document().revision() };
    if begun.as_ref() == Some(&subject) || state.jobs.has(PLANNING) {
        return;
    }

    let block = block_to_transform(work, &subject.request);
    state.feature_mut::<Transforming>().begun = Some(subject.clone());
    let plan = move |document: &Document| {
        let plan = transform::trial(document).plan(&subject.request.transform, &block);
        TransformPreview::new(subject, plan)
    };
    state.compute(PLANNING, plan, |state, preview| state.feature_mut::<Transforming>().preview = Some(preview));
}

fn begin_counting_findings(state: &mut State) {
    let Some(trial) = state.document().map(transform::trial) else { return };
    let is_occupied = state.jobs.has(PLANNING) || state.jobs.has(COUNTING);
    let Some(preview) = &mut state.feature_mut::<Transforming>().preview else { return };
    let Some(plan) = preview.useful_plan().filter(|_| !is_occupied && !preview.is_count_begun).cloned() else { return };
    preview.is_count_begun = true;

    let subject = preview.subject.clone();
    state.spawn(
        COUNTING,
        move |_| trial.findings_change(&plan.edit),
        move |state, change| {
            let preview = state.feature_mut::<Transforming>().preview.as_mut();
            if let Some(preview) = preview.filter(|preview| preview.subject == subject) {
                preview.findings = Some(change);
            }
        },
    );
}

/// The rows are in the order shown. Hidden columns are never among the columns.
fn block_to_transform(work: &Workspace, request: &TransformRequest) -> Block {
    let mut block = work.block(work.selection.all_lines(&work.view), work.selection.slots());
    if !request.only_selected_rows {
        // Folded children are on no line, and must not be missed.
        let has_folds = work.view.len() < work.view.passing_count();
        block.rows = if has_folds { work.rows_shown() } else { work.block(work.view.lines_from(Line::FIRST), []).rows };
    }
    if let Some(column) = request.column.filter(|column| *column < work.names.len()) {
        block.columns = vec![column];
    }
    block
}

/// Every transform, set up as the profile suggests for a column, or for the columns selected.
pub fn suggested_transforms(work: &Workspace, chosen: Option<usize>) -> Vec<Transform> {
    let column = chosen.unwrap_or(work.column());
    let (field, name) = (work.document().schema().field(column), &work.names[column]);

    let form = field.generate.clone().unwrap_or_else(|| "###".into());
    let parts = vec![format!("{name} 1"), format!("{name} 2")];
    let next = chosen.map(|column| (column + 1) % work.names.len());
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
