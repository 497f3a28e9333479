//! Every test, in one program so that it is linked once.
//!
//! Tests that need `../shared`, a display or an outside program are ignored, and run by `.ci/run`.

mod authorities;
mod commands;
mod desktop;
mod documents;
mod editor;
mod exports;
mod fuzz;
mod identifiers;
mod layers;
mod limits;
mod liquid;
mod markers;
mod merge_driver;
mod merging;
mod objects;
mod offers;
mod pairs;
mod pictures;
mod platforms;
mod problems;
mod profiles;
mod properties;
mod reader;
mod real;
mod receivers;
mod rules;
mod rulings;
mod safety;
mod sheets;
mod site;
mod stored;
mod support;
mod teamwork;
mod vocabularies;
#[cfg(feature = "gui")]
mod window;
mod workbooks;
mod writing;
