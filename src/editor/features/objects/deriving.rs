//! Making the small images and the JPEG copies that a site needs.

use crate::base::progress::Progress;
use crate::document::Document;
use crate::editor::apply::apply;
use crate::editor::features::recheck;
use crate::editor::jobs::{Lands, OnLeaving, Reads};
use crate::editor::state::Run;
use crate::editor::{Job, Prompt, State};
use crate::edits::objects;
use crate::media::{derive, site_copy};

/// Each image that it has finished stays. Any cells are changed by the names that they hold when it lands.
const DERIVING: Job = Job {
    name: "Making small images",
    is_shown: true,
    reads: Reads::Snapshot,
    on_leaving: OnLeaving::RollBack,
    lands: Lands::AtPause,
};

const MOST_FAILURES_LISTED: usize = 12;

#[derive(Clone, Debug)]
pub enum DeriveCommand {
    Ask,
    SmallImages { again: bool },
    SiteCopies,
}

impl Run for DeriveCommand {
    fn run(self, state: &mut State) {
        let Some(document) = state.document().map(Document::snapshot) else { return };
        let decoder = state.decoder.clone();
        match self {
            Self::Ask => state.open(Prompt::Derive),
            Self::SmallImages { again } => {
                let make = move |progress: &Progress| {
                    let (named, images) = (objects::named_objects(&document), objects::named_images(&document));
                    derive::derive(document.schema().collection(), &named, &images, again, &decoder, progress)
                };
                state.attempt(DERIVING, "The images were not made", make, |state, derived| {
                    report(state, &derived, "");
                    recheck::recheck(state);
                });
            }
            Self::SiteCopies => {
                let named = objects::named_objects(&document);
                if !named.iter().any(|object| site_copy::is_needed_for(object)) {
                    return state.say("No record has a picture on this computer that needs a JPEG copy.");
                }
                let make = move |progress: &Progress| {
                    site_copy::make(document.schema().collection(), &named, &decoder, progress)
                };
                state.attempt(DERIVING, "The copies were not made", make, use_site_copies);
            }
        }
    }
}

fn use_site_copies(state: &mut State, copied: site_copy::Copied) {
    let sequel =
        if copied.masters.is_empty() { "" } else { " The records now name the copies, and the masters are kept." };
    report(state, &copied.derived, sequel);
    recheck::recheck_then(state, move |state| {
        if let Some(document) = state.document() {
            apply(state, objects::use_site_copies(document, &copied.masters));
        }
    });
}

/// A notice will do, unless some object was left without its images.
fn report(state: &mut State, derived: &derive::Derived, sequel: &str) {
    let mut text = derived.summary() + sequel;
    if derived.remarks().next().is_none() {
        return state.say(text);
    }
    for remark in derived.remarks().take(MOST_FAILURES_LISTED) {
        text += &format!("\n\n{remark}");
    }
    state.tell("Some images were not made", text);
}
