//! `suggest`, and the reading behind `check --read-objects`.

use super::arguments::Listing;
use super::{Target, print, sheets, tell, with_progress};
use crate::base::failure::Result;
use crate::base::home::Home;
use crate::base::paths;
use crate::base::text::{count, excerpt};
use crate::document::Document;
use crate::media::Decoder;
use crate::media::reader::Reader;
use crate::offers::{self, Clues, Precedent, Readings};
use serde::Serialize;
use std::collections::BTreeSet;
use std::path::PathBuf;
use std::sync::Arc;

/// For one row alone, the objects this many rows on each side are read too, to know a masthead from a title.
const NEIGHBOURS: usize = 3;

#[derive(Serialize)]
struct Suggested {
    row: usize,
    field: String,
    values: Vec<String>,
}

/// An object that cannot be read is told of, and then counts as having no text.
fn read_each(document: &Document, rows: &[usize], home: &Home, mut take: impl FnMut(Clues) + Send) {
    let paths: BTreeSet<PathBuf> =
        rows.iter().filter_map(|row| document.object_of(&document.sheet().rows()[*row])).collect();
    let reader = Reader::new(&Decoder::this_program(), home);
    let mut faults = std::collections::BTreeMap::<String, Vec<String>>::new();
    with_progress(|progress| {
        progress.begin("Reading the objects", paths.len() as u64);
        for path in &paths {
            let (clues, fault) = Clues::read(&reader, path, &|| false);
            fault.into_iter().for_each(|fault| faults.entry(fault.0).or_default().push(paths::file_name(path)));
            take(clues);
            // Nothing can cancel a command's progress.
            let _ = progress.advance(1);
        }
    });

    for (cause, names) in faults {
        let others = if names.len() > 1 { format!(" and {}", count(names.len() - 1, "other")) } else { String::new() };
        tell(&format!("Could not read {}{others}. {cause}", names[0]));
    }
}

pub fn proofread(document: &mut Document, home: &Home) {
    let mut texts = Vec::new();
    read_each(document, &Vec::from_iter(document.sheet().body()), home, |clues| {
        texts.push((clues.path, Some(clues.printed)))
    });
    document.note_printed(texts);
}

pub fn suggest(target: Target, row: Option<usize>, format: Listing, home: &Home) -> Result<()> {
    let document = target.open(true, home)?;
    let (body, names) = (document.sheet().body(), document.sheet().column_names());
    let (wanted, to_read) = match row.map(|row| sheets::index_of(&document, row)).transpose()? {
        Some(index) => {
            (index..index + 1, index.saturating_sub(NEIGHBOURS).max(body.start)..body.end.min(index + NEIGHBOURS + 1))
        }
        None => (body.clone(), body),
    };
    let mut readings = Readings::new();
    read_each(&document, &Vec::from_iter(to_read), home, |clues| {
        _ = readings.insert(clues.path.clone(), Arc::new(clues))
    });

    let (precedent, mut all) = (Precedent::new(&document), Vec::new());
    for index in wanted {
        for (column, offer) in offers::of_record(&document, index, &readings, &precedent).into_iter().enumerate() {
            let offer = offer.filter(|_| offers::is_open(&document, &document.sheet().rows()[index], column));
            all.extend(offer.map(|offer| Suggested {
                row: index + 1,
                field: names[column].clone(),
                values: offer.values,
            }));
        }
    }

    if all.is_empty() {
        tell("Nothing is suggested for any blank field.");
    }
    print(|out| match format {
        Listing::Json => writeln!(out, "{:#}", serde_json::json!(all)),
        Listing::Text => all.iter().try_for_each(|Suggested { row, field, values }| {
            writeln!(out, "row {row}, {}:", excerpt(field, 60))?;
            values.iter().try_for_each(|value| writeln!(out, "  {}", excerpt(value, 2000)))
        }),
    })
}
