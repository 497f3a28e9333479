//! Keeps a preview of the transform that the user is describing, without making the window wait for it.
//!
//! The cells come first and the findings, which take far longer, after. One job of each kind runs at a time, and
//! whatever is wanted when it ends is begun next, so typing does not pile up work.

use super::command::{Changing, Command};
use super::tasks::{Job, Outcome};
use super::{Editor, Prompt};
use crate::base::failure::Result;
use crate::transform::{self, FindingsChange, Plan, Transform};
use std::sync::Arc;

/// The cells of a sheet with fewer rows than this are worked out between two frames.
const MANY_ROWS: usize = 1000;

/// A transform, and the cells that it is for.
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
pub(super) struct Subject {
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

impl From<&Plan> for Command {
    fn from(plan: &Plan) -> Self {
        Changing::Reviewed { edit: plan.edit.clone(), notice: plan.notice() }.into()
    }
}

/// Empty unless the prompt is open.
#[derive(Default)]
pub(super) struct Transforming {
    wanted: Option<TransformRequest>,
    begun: Option<Subject>,
    preview: Option<TransformPreview>,
}

impl Editor {
    /// The latest that has been worked out, which may be of an earlier request.
    pub fn transform_preview(&self) -> Option<&TransformPreview> {
        self.transforming.preview.as_ref()
    }

    /// Whether the preview is of this request, and of the sheet as it is now.
    pub fn has_previewed(&self, request: &TransformRequest) -> bool {
        self.transform_preview().zip(self.document()).is_some_and(|(preview, document)| {
            preview.subject.request == *request && preview.subject.revision == document.revision()
        })
    }

    /// The plan for this request, once it can be made and if it changes anything.
    pub fn ready_transform(&self, request: &TransformRequest) -> Option<&Plan> {
        let preview = self.transform_preview().filter(|_| self.has_previewed(request))?;
        Some(preview.useful_plan()?)
    }

    pub(super) fn want_transform(&mut self, request: TransformRequest) {
        self.transforming.wanted = Some(request);
    }

    pub(super) fn take_transform_preview(&mut self, preview: TransformPreview) {
        self.transforming.preview = Some(preview);
    }

    pub(super) fn take_findings_change(&mut self, subject: &Subject, change: FindingsChange) {
        if let Some(preview) = self.transforming.preview.as_mut().filter(|preview| preview.subject == *subject) {
            preview.findings = Some(change);
        }
    }

    /// Begins whatever the preview lacks, or forgets it once its prompt has closed.
    pub(super) fn follow_transform(&mut self) {
        if self.prompts.iter().any(|asked| matches!(asked.prompt, Prompt::Transform)) {
            self.begin_plan();
            self.begin_counting_findings();
        } else if std::mem::take(&mut self.transforming).wanted.is_some() {
            self.tasks.cancel(&Job::PlanningTransform);
            self.tasks.cancel(&Job::CountingFindings);
        }
    }

    fn begin_plan(&mut self) {
        let (Some(work), Some(request)) = (&self.work, self.transforming.wanted.clone()) else { return };
        let subject = Subject { request, revision: work.document().revision() };
        if self.transforming.begun.as_ref() == Some(&subject) || self.tasks.has(&Job::PlanningTransform) {
            return;
        }
        self.transforming.begun = Some(subject.clone());

        let (trial, block) = (transform::trial(work.document()), work.block_to_transform(&subject.request));
        let preview = move || {
            let plan = trial.plan(&subject.request.transform, &block);
            TransformPreview::new(subject, plan)
        };
        if work.document().sheet().rows().len() < MANY_ROWS {
            self.take_transform_preview(preview());
        } else {
            self.tasks.spawn(Job::PlanningTransform, move |_| Outcome::PlannedTransform(preview().into()));
        }
    }

    fn begin_counting_findings(&mut self) {
        let (Some(work), Some(preview)) = (&self.work, &mut self.transforming.preview) else { return };
        let is_occupied = self.tasks.has(&Job::PlanningTransform) || self.tasks.has(&Job::CountingFindings);
        let Some(plan) = preview.useful_plan().filter(|_| !is_occupied && !preview.is_count_begun).cloned() else {
            return;
        };
        preview.is_count_begun = true;

        let (trial, subject) = (transform::trial(work.document()), Box::new(preview.subject.clone()));
        self.tasks.spawn(Job::CountingFindings, move |_| {
            // The drawing thread uses the shared threads too, and must not queue behind a count that was abandoned.
            let count = || trial.findings_change(&plan.edit);
            let change = match rayon::ThreadPoolBuilder::new().build() {
                Ok(threads) => threads.install(count),
                Err(_) => count(),
            };
            Outcome::CountedFindings { subject, change }
        });
    }
}
