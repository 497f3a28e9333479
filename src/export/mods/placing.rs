//! Where in a MODS record each column's values go.

use super::roles::{Relator, relator};
use crate::base::text::squash;
use crate::export::sources::{Source, term_of};
use crate::profile::mods::TARGETS;
use crate::profile::{Field, Role, dublin_core};

/// Elements that hold all the neighbouring values whose targets begin with their names.
const WRAPPERS: [&str; 2] = ["originInfo", "physicalDescription"];

/// The place of one source's values.
pub struct Placing {
    pub target: &'static str,
    /// The target's place in the order of a record's elements.
    pub rank: usize,
    pub wrapper: Option<&'static str>,
    /// The rest of the target, inside any wrapper.
    pub element: &'static str,
    /// The role that a name has by being in this field.
    pub relator: Option<Relator>,
}

impl Placing {
    pub fn of(source: &Source) -> Option<Self> {
        let field = source.field();
        let wanted = target_as(field, source.term)?;
        let rank = TARGETS.iter().position(|(target, _)| *target == wanted)?;
        let target = TARGETS[rank].0;
        let wrapped = target.split_once('/').filter(|(outer, _)| WRAPPERS.contains(outer));
        let names = [source.qualifier(), Some(field.label()), Some(field.name.as_str())];
        Some(Self {
            wrapper: wrapped.map(|(outer, _)| outer),
            element: wrapped.map_or(target, |(_, inner)| inner),
            relator: names.into_iter().flatten().find_map(relator),
            target,
            rank,
        })
    }
}

pub fn target(field: &Field) -> Option<&str> {
    target_as(field, term_of(field))
}

fn target_as<'a>(field: &'a Field, term: Option<&str>) -> Option<&'a str> {
    if let Some(named) = field.mappings.mods.as_deref() {
        return Some(named).filter(|name| *name != "none");
    }
    let Some(term) = term else {
        // MODS has no element for a degree, and keeps such facts in notes.
        return field.mappings.etdms.as_ref().filter(|target| target.starts_with("degree/")).map(|_| "note");
    };

    // Dublin Core has one element where MODS tells these apart, so the field's name decides.
    let name = squash(&field.name);
    match term {
        "format" if field.role == Some(Role::Layout) || name == "displaytemplate" => return None,
        "description" if name.ends_with("alttext") => return Some("note"),
        "spatial" | "coverage" if name.contains("place") && name.contains("publi") => {
            return Some("originInfo/place/placeTerm");
        }
        _ => {}
    }
    let for_term = |term: &str| TARGETS.iter().find(|(_, terms)| terms.contains(&term)).map(|(target, _)| *target);
    Some(for_term(term).or_else(|| for_term(dublin_core::element(term)?)).unwrap_or("note"))
}
