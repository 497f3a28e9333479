//! One file or folder for each thing that a user does, with its own state, commands and jobs.
//!
//! Each uses only those above it here.

mod counting;
pub mod recheck;
pub mod window;

pub mod sheet;

pub mod browse;
pub mod combining;
pub mod comparing;
pub mod exporting;
pub mod spelling;
pub mod transforming;
pub mod vocabularies;

pub mod clipboard;
pub mod files;

pub mod history;
pub mod objects;
pub mod profiles;

pub mod opening;

mod remedies;

pub mod advice;
pub mod alerts;
pub mod problem_list;

mod action;
mod actions;

pub use action::{Action, Needs};
pub use actions::{can, is_on};

use super::State;

/// Lists each feature that keeps any state.
pub(super) fn install(state: &mut State) {
    state.install(recheck::Rechecking::default());
    state.install(window::StoredSettings::of(state));
    state.install(sheet::navigation::Tabbing::default());
    state.install(sheet::salvage::Salvaged::default());
    state.install(browse::Browse::default());
    state.install(exporting::Surveyed::default());
    state.install(spelling::Speller::default());
    state.install(transforming::Transforming::default());
    state.install(files::outside::WaitingForAnswers::default());
    state.install(files::quitting::Quitting::default());
    state.install(objects::adding::WaitingCopies::default());
    state.install(objects::reading::Reading::new(state));
    state.install(objects::offering::Offering::default());
    state.install(profiles::editing::Editing::default());
    state.install(advice::Alike::default());
    state.install(problem_list::Problems::default());
}
