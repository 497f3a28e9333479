//! `diff` and `combine`.

use super::arguments::Reading;
use super::{Outcome, Target, print, tell, tell_of_displaced, with_progress};
use crate::base::failure::{Result, fail};
use crate::base::home::Home;
use crate::base::text::{count, excerpt};
use crate::base::{disk, paths};
use crate::collection::Collection;
use crate::document::{Options, schema_of};
use crate::editor::storage;
use crate::export::changes;
use crate::merge::Identity;
use crate::merge::combine::{Combination, Method, Over, Source};
use crate::merge::diff::Diff;
use crate::sheet::{Change, Sheet, markers};
use std::path::{Path, PathBuf};

/// A sheet that was read, with where it lies and how it was asked for.
pub struct Input {
    pub sheet: Sheet,
    pub path: PathBuf,
    options: Options,
    digest: Option<u64>,
}

impl Input {
    pub fn read(path: &Path, reading: &Reading) -> Result<Self> {
        let (opened, path, options) = Target { path: path.to_owned(), reading: reading.clone() }.read()?;
        if markers::unfinished(&opened.sheet).is_some() {
            fail!("{} holds git's conflict markers. Open it in the window to finish that merge first.", path.display());
        }
        Ok(Self { sheet: opened.sheet, path, options, digest: opened.digest })
    }

    /// What `target` must still hold when it is written, if it is this sheet's file.
    pub fn expected_at(&self, target: &Path) -> Option<u64> {
        self.digest.filter(|_| disk::same_file(&self.path, target))
    }

    pub fn identity(&self, home: &Home) -> Result<Identity> {
        Ok(Identity::of(&schema_of(&self.sheet, &self.path, self.options.clone(), home)?, &self.sheet))
    }
}

pub fn diff(old: &Path, new: &Path, reading: &Reading, format: changes::Format, home: &Home) -> Result<Outcome> {
    let (old, new) = rayon::join(|| Input::read(old, reading), || Input::read(new, reading));
    let (old, new) = (old?, new?);
    let (identity, names) = (new.identity(home)?, [&old.path, &new.path].map(|path| paths::file_name(path)));
    let diff = Diff::new(old.sheet, new.sheet, &identity);
    print(|out| changes::write(&diff, [&names[0], &names[1]], format, out))?;
    Ok(Outcome::errors_if(!diff.differences.is_empty()))
}

/// Text from one file may have letters that the other's encoding lacks.
pub fn storable<const N: usize>(mut sheets: [Sheet; N]) -> [Sheet; N] {
    let is_at_risk = |sheet: &&Sheet| sheet.form().charset.is_guess();
    if let Some(error) = sheets.iter().filter(is_at_risk).find_map(|sheet| sheet.to_bytes().err()) {
        tell(&format!("{error} The result is in UTF-8 instead."));
        for sheet in &mut sheets {
            sheet.change(&Change::MakePlain { delimiter: sheet.form().dialect.delimiter });
        }
    }
    sheets
}

pub fn combine(paths: &[PathBuf], out: &Path, reading: &Reading, home: &Home) -> Result<Outcome> {
    let mut inputs = paths.iter().map(|path| Input::read(path, reading)).collect::<Result<Vec<_>>>()?;
    let expected = inputs.iter().find_map(|input| input.expected_at(out));
    let first = inputs.remove(0);
    let schema = schema_of(&first.sheet, &first.path, first.options.clone(), home)?;
    let source =
        |input: Input| Source { name: input.path.display().to_string(), path: Some(input.path), sheet: input.sheet };
    let sources: Vec<Source> = inputs.into_iter().map(source).collect();
    let identity = Identity::of(&schema, &first.sheet);
    let combination = Combination::new(&first.sheet, &sources, Method::default(), schema.profile(), &identity)?;

    storage::refuse_workbook(out)?;
    let (mut combined, collection) =
        (combination.combined(), Collection::around(out, first.options.objects.as_deref()));
    let newcomers = storage::newcomers(&combined, &sources, &collection);
    let objects = count(newcomers.len(), "object");
    let has_objects = collection.is_site || collection.objects().is_some();
    let bring_in = |progress: &_| storage::bring_in(&mut combined, &newcomers, &collection, progress);
    let added = has_objects.then(|| with_progress(bring_in)).transpose()?;

    let mut sheet = first.sheet;
    combined.into_changes().iter().for_each(|change| sheet.change(change));
    // If the sheet cannot be written, the objects go again.
    tell_of_displaced(storage::write_sheet(home, out, &storable([sheet])[0].to_bytes()?, expected)?);
    match added.map(storage::Added::keep) {
        _ if newcomers.is_empty() => {}
        Some(_) => tell(&format!("Brought in {objects}.")),
        None => tell(&format!(
            "There is no folder of objects beside {}, so {objects} stayed with the other sheets.",
            out.display()
        )),
    }
    print(|out| report(&combination, &sources, out))?;
    Ok(Outcome::errors_if(!combination.disputes.is_empty()))
}

fn report(combination: &Combination, sources: &[Source], out: &mut dyn std::io::Write) -> std::io::Result<()> {
    for dispute in &combination.disputes {
        let (record, source) = (excerpt(&dispute.record, 120), &dispute.source);
        match &dispute.over {
            Over::Cell { .. } => {
                let field = excerpt(&dispute.field, 60);
                writeln!(out, "{record}, {field}:\n  kept: {:?}\n  {source}: {:?}", dispute.mine, dispute.theirs)?
            }
            Over::Identifier { new_id, .. } => writeln!(
                out,
                "{record}: {source} has this identifier for {:?}, which is kept as {new_id:?}.",
                dispute.theirs
            )?,
        }
    }
    let mut brought = sources.iter().zip(&combination.contributions);
    brought.try_for_each(|(source, contribution)| writeln!(out, "{}: {}", source.name, contribution.summary()))
}
