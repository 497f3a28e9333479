//! What a record's relatives and its own other cells suggest: a parent, a group, the record above, a place.

use super::{Basis, Offer};
use crate::document::{Document, Doubt, carrying};
use crate::edits::terms;
use crate::offers;
use crate::profile::Group;
use crate::sheet::Row;
use crate::vocab::gazetteer;

/// A group's members are looked for among this many rows on each side.
const NEARBY_ROWS: usize = 500;
/// Coordinates within this many degrees of a town, some ten kilometres, are probably a better point in it.
const SAME_PLACE: f64 = 0.1;

pub(super) fn offer_from_kin(document: &Document, index: usize, column: usize) -> Option<Offer> {
    let (schema, row) = (document.schema(), &document.sheet().rows()[index]);
    let from = |basis, other: Option<&Row>| Offer::of(basis, [other?.cell(column).trim().to_owned()]);
    let is_own = [schema.title, schema.id, schema.parent, schema.format, schema.layout].contains(&Some(column));
    if is_own {
        return None;
    }

    let mut agreeing = schema.profile().groups.iter().filter(|group| group.agree.contains(&schema.field(column).name));
    let is_blank = row.cell(column).trim().is_empty();
    let is_about_one_file = matches!(schema.field(column).dublin_core(), Some("identifier" | "type" | "extent"))
        || schema.field(column).syntax == crate::profile::Syntax::Prose
        || schema.field(column).unique;
    (agreeing.find_map(|group| from(Basis::Group, group_mate(document, group, index, column))))
        .or_else(|| from(Basis::Parent, parent_of(document, row).filter(|_| !is_about_one_file)))
        .or_else(|| coordinate(document, row, column))
        .or_else(|| {
            from(
                Basis::Above,
                carrying::record_above(document.sheet(), document.schema(), index).filter(|_| {
                    is_blank && carrying::carries(document.schema(), column) && offers::is_new(document, row)
                }),
            )
        })
}

fn parent_of<'a>(document: &'a Document, row: &Row) -> Option<&'a Row> {
    let id = Some(document.schema().text(row, document.schema().parent)).filter(|id| !id.is_empty())?;
    document
        .checker()
        .naming(document.sheet(), document.schema().id, id)
        .first()
        .map(|index| &document.sheet().rows()[*index])
}

/// Another member that must agree with this record and has a value in the column, the leader if possible.
fn group_mate<'a>(document: &'a Document, group: &Group, index: usize, column: usize) -> Option<&'a Row> {
    let (schema, body) = (document.schema(), document.sheet().body());
    let name = |index: usize| schema.text(&document.sheet().rows()[index], schema.column(&group.field));
    let key = |index: usize| group.key.part(name(index)).map(|key| key.as_str());
    let is_leader = |index: usize| group.leader.anywhere.is_match(name(index));
    let must_agree = |index| {
        is_leader(index) || group.followers.as_ref().is_none_or(|followers| followers.anywhere.is_match(name(index)))
    };
    let own = key(index).filter(|_| must_agree(index))?;

    let nearby = index.saturating_sub(NEARBY_ROWS).max(body.start)..body.end.min(index + NEARBY_ROWS);
    let is_mate =
        |other: &usize| *other != index && name(*other).contains(own) && key(*other) == Some(own) && must_agree(*other);
    let mates = nearby.filter(is_mate).filter(|other| !document.sheet().cell(*other, column).trim().is_empty());
    mates.max_by_key(|other| is_leader(*other)).map(|other| &document.sheet().rows()[other])
}

fn coordinate(document: &Document, row: &Row, column: usize) -> Option<Offer> {
    let schema = document.schema();
    let nth = [schema.latitude, schema.longitude].iter().position(|other| *other == Some(column))?;
    // A carried place says nothing of this record until it is confirmed.
    let place = schema.place().filter(|place| document.doubt(row, *place) != Some(&Doubt::Carried))?;
    let name = terms::terms_of(schema, place, row).next()?;
    let (name, (north, east)) = gazetteer::locate(name, schema.field(place).within.as_deref())?;

    let is_near = |column, degrees: f64| {
        schema.text(row, column).parse().is_ok_and(|own: f64| (own - degrees).abs() < SAME_PLACE)
    };
    if is_near(schema.latitude, north) && is_near(schema.longitude, east) {
        return None;
    }
    let pair = [format!("{north:.3}"), format!("{east:.3}")];
    Offer::of(Basis::Place { name, pair: pair.join(", ") }, [pair[nth].clone()])
}
