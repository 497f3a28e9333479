//! Place names, and coordinates against the place that their record names.

use super::catalogue::{Entry, Section};
use super::record::Record;
use super::{Finding, numbers};
use crate::base::text::{fold, quoted, thousands, words_in};
use crate::profile::{Field, Rule, Severity, Syntax};
use crate::vocab::gazetteer::{self, Point};

pub(super) const RULES: &[Entry] = &[
    Entry {
        rule: Rule::Place,
        severity: Severity::Warning,
        title: "Place name",
        section: Section::Value,
        example: "`Pheonix, Arizona`, or `Austin, TX` for `Austin, Texas`",
    },
    Entry {
        rule: Rule::CoordinatePlace,
        severity: Severity::Warning,
        title: "Coordinates far from the place",
        section: Section::Across,
        example: "`Salem, Oregon` with the coordinates of Salem, Massachusetts",
    },
];

const PLACE_TYPES: &str = include_str!("../../vocabularies/place-types.txt");

pub fn check(place: &str, field: &Field) -> Option<Finding> {
    let finding = |cause: &str| Finding::new(Rule::Place, format!("{} {cause}", quoted(place)));
    if field.syntax == Syntax::TownAndState {
        if !place.contains(',') {
            let known = gazetteer::locate(place, field.within.as_deref()).map(|(name, _)| name);
            return Some(finding("should be written as City, State or City, Country.").suggest(known));
        }
        if let Some(full) = gazetteer::with_state_in_full(place) {
            return Some(finding("should have the state's name in full.").suggest([full]));
        }
    }
    if field.place_types && bracketed(place).is_some_and(|kind| !words_in(kind).any(is_place_type)) {
        return Some(finding("should end in a type of place, such as (inhabited place), (county) or (river)."));
    }

    let has_region = place.contains(',') || field.within.is_some();
    let meant = has_region.then(|| gazetteer::misspelling(place, field.within.as_deref())).flatten()?;
    Some(finding(&format!("may be a misspelling of {}.", quoted(&meant))).suggest([meant]))
}

fn bracketed(place: &str) -> Option<&str> {
    Some(place.strip_suffix(')')?.rsplit_once('(')?.1)
}

/// Whether the word, or its singular, is a kind of place.
pub fn is_place_type(word: &str) -> bool {
    let word = fold(word);
    let forms = [Some(word.as_str()), word.strip_suffix('s'), word.strip_suffix("es")];
    PLACE_TYPES.split_whitespace().any(|kind| forms.contains(&Some(kind)))
}

/// Only a record with one place is judged, and only if nothing is yet wrong with that or its coordinates.
pub fn check_coordinates(record: &mut Record) {
    let schema = record.schema;
    let (Some(latitude), Some(longitude)) = (schema.latitude, schema.longitude) else { return };
    let degrees = |column| numbers::decimal(record.text(Some(column)));
    let (Some(north), Some(east)) = (degrees(latitude), degrees(longitude)) else { return };
    let Some(column) = schema.place() else { return };
    if [latitude, longitude, column].iter().any(|column| record.has(*column, Severity::Warning)) {
        return;
    }
    let places: Vec<&str> = schema.values(schema.bound(column), record.row).collect();
    let [place] = places[..] else { return };

    let within = schema.field(column).within.as_deref();
    let far = |north, east| gazetteer::far_from(place, within, Point { north, east });
    let Some(far_off) = far(north, east) else { return };

    let distance = thousands(far_off.kilometres as usize);
    let finding = |advice: &str| {
        Finding::new(Rule::CoordinatePlace, format!("This point is {distance} km from {}. {advice}", quoted(place)))
    };
    let negated = |column| finding("Check the minus sign.").suggest([numbers::negated(record.text(Some(column)))]);
    let (column, finding) = if far(north, -east).is_none() {
        (longitude, negated(longitude))
    } else if far(-north, east).is_none() {
        (latitude, negated(latitude))
    } else if far(east, north).is_none() {
        (latitude, finding("Latitude and longitude seem to have changed places."))
    } else {
        let is_longitude_worse = (east - far_off.place.east).abs() > (north - far_off.place.north).abs();
        (if is_longitude_worse { longitude } else { latitude }, finding("Check the coordinates and the place."))
    };
    record.report(column, finding);
}
