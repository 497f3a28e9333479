//! Exports some rows of a sheet in any format: what to expect, a preview, and the writing itself.

use super::crosswalk::Crosswalk;
use super::folder::Folder;
use super::format::Exporter;
use super::{Format, write_file};
use crate::base::failure::{Failure, Result, fail};
use crate::base::progress::Progress;
use crate::base::text::{excerpt, listed};
use crate::document::Document;
use crate::profile::{Field, FileKind};
use crate::sheet::Row;
use rayon::prelude::*;
use std::io::{self, Write};
use std::path::Path;

/// Enough records to keep every core busy, and few enough to hold in memory.
const BATCH: usize = 512;

/// How an export came out.
#[derive(Clone, Debug, Default)]
pub struct Exported {
    pub records: usize,
    /// Each record that was left out, with what it lacks.
    pub lacking: Vec<String>,
    /// What the receiver will refuse or miss in the records that were written.
    pub warnings: Vec<String>,
}

/// Rows of a document, ready to be written in one format.
pub struct Export<'a> {
    document: &'a Document,
    format: Format,
    exporter: Box<dyn Exporter>,
    rows: Vec<usize>,
    crosswalk: Crosswalk<'a>,
}

impl<'a> Export<'a> {
    pub fn new(document: &'a Document, format: Format, rows: &[usize]) -> Result<Self> {
        let export = Self::for_preview(document, format, rows)?;
        export.exporter.check_cells(document, &export.rows)?;
        Ok(export)
    }

    /// Enough to show records and remarks, without going through every cell.
    pub fn for_preview(document: &'a Document, format: Format, rows: &[usize]) -> Result<Self> {
        if let Some(finding) = document.checker().unfinished_merge() {
            fail!("{}", finding.message);
        }
        let (schema, sheet) = (document.schema(), document.sheet());
        let is_record = |row: &Row| !(row.is_blank() || format.is_crosswalk() && schema.is_unused(row));
        let rows: Vec<usize> = rows.iter().copied().filter(|row| is_record(&sheet.rows()[*row])).collect();

        let exporter = (format.definition().exporter)(document);
        check_mappings(document, format, &*exporter)?;
        if let Some(reason) = exporter.refusal(&rows) {
            fail!("{reason}");
        }

        let crosswalk = Crosswalk::new(document, if format.is_crosswalk() { &rows } else { &[] });
        Ok(Self { document, format, exporter, rows, crosswalk })
    }

    /// What will not arrive as the user might expect.
    pub fn remarks(&self) -> Vec<String> {
        let mut remarks = Vec::new();
        let unmapped = self.unmapped_fields();
        if !unmapped.is_empty() {
            let (label, fields) = (self.format.label(), listed(&unmapped, "and"));
            remarks.push(format!("These fields have no mapping to {label}: {fields}."));
        }

        let names_files = self.document.schema().files.iter().any(|(column, _)| self.has_values(&[*column]));
        if self.format.is_crosswalk() && names_files && self.crosswalk.site().is_none() {
            remarks.push("_config.yml gives no url, so files and pages have no public address.".to_owned());
        }

        remarks.extend(self.exporter.remark().map(str::to_owned));
        remarks
    }

    /// The names of the fields whose values the format has no place for.
    fn unmapped_fields(&self) -> Vec<String> {
        let schema = self.document.schema();
        let gives_address = self.exporter.gives_object_address() && self.crosswalk.site().is_some();
        let addressed = match schema.files.first() {
            Some((column, FileKind::Name | FileKind::Path)) if gives_address => Some(*column),
            _ => None,
        };

        let mut names = Vec::new();
        for bound in &schema.fields {
            let field = &bound.base.field;
            let arrives = self.exporter.maps(field)
                || self.exporter.passes_on(&field.name)
                || addressed.as_slice() == bound.columns;
            if !arrives && self.has_values(&bound.columns) {
                names.push(excerpt(&field.name, 40).into_owned());
            }
        }
        names
    }

    fn has_values(&self, columns: &[usize]) -> bool {
        self.rows.iter().any(|row| columns.iter().any(|column| !self.document.sheet().cell(*row, *column).is_empty()))
    }

    fn name_lack(&self, index: usize, lacks: &[&str]) -> String {
        format!("{} is left out: {} needs {}.", self.crosswalk.name(index), self.format.label(), listed(lacks, "and"))
    }

    /// One record as it will be written.
    pub fn preview(&self, index: usize) -> String {
        match self.exporter.record(&self.crosswalk, index) {
            Ok(record) => self.exporter.preview(record),
            Err(lacks) => self.name_lack(index, &lacks),
        }
    }

    /// Writes the records a batch at a time on every core, and hands them over in order with their rows' indexes.
    fn each(&self, progress: &Progress, mut take: impl FnMut(usize, &str) -> io::Result<()>) -> io::Result<Exported> {
        let stands_alone = |index: &usize| !(self.exporter.nests_children() && self.crosswalk.is_nested(*index));
        let write = |index: usize| (index, self.exporter.record(&self.crosswalk, index));

        let mut exported = Exported { warnings: self.warnings(), ..Exported::default() };
        progress.begin("Exporting", self.rows.len() as u64);
        for batch in self.rows.chunks(BATCH) {
            progress.advance(batch.len() as u64).map_err(io::Error::other)?;
            let written: Vec<_> = batch.par_iter().copied().filter(stands_alone).map(write).collect();
            for (index, record) in written {
                match record {
                    Ok(text) => {
                        take(index, &text)?;
                        exported.records += 1;
                    }
                    Err(lacks) => exported.lacking.push(self.name_lack(index, &lacks)),
                }
            }
        }
        Ok(exported)
    }

    fn warnings(&self) -> Vec<String> {
        self.exporter.warnings(&self.crosswalk, &self.rows)
    }

    /// All that would fall short of what the receiver needs: the warnings, then the records that would be left out.
    pub fn shortfalls(&self, progress: &Progress) -> Vec<String> {
        if !self.exporter.can_lack() {
            return self.warnings();
        }
        let Exported { warnings, lacking, .. } = self.each(progress, |_, _| Ok(())).unwrap_or_default();
        [warnings, lacking].concat()
    }

    pub fn to_stream(&self, out: &mut dyn Write, progress: &Progress) -> io::Result<Exported> {
        if let Some(bytes) = self.exporter.binary(self.document, &self.rows, progress).map_err(io::Error::other)? {
            out.write_all(&bytes)?;
            return Ok(Exported { records: self.rows.len(), ..Exported::default() });
        }

        out.write_all(self.exporter.opening().as_bytes())?;
        let mut separator = "";
        let exported = self.each(progress, |_, text| {
            out.write_all(separator.as_bytes())?;
            out.write_all(text.as_bytes())?;
            separator = self.exporter.separator();
            Ok(())
        })?;
        out.write_all(self.exporter.closing().as_bytes())?;
        Ok(exported)
    }

    pub fn to_path(&self, path: &Path, progress: &Progress) -> Result<Exported> {
        if self.format.is_folder() {
            return self.to_folder(path, progress);
        }
        let mut exported = Exported::default();
        write_file(self.document, path, progress, |out| {
            self.to_stream(out, progress).map(|outcome| exported = outcome)
        })?;
        Ok(exported)
    }

    fn to_folder(&self, path: &Path, progress: &Progress) -> Result<Exported> {
        let mut folder = Folder::begin(self.document, path, progress)?;
        let write = |index: usize, text: &str| {
            let name = folder.name_for(self.crosswalk.id(index), index);
            let written = match self.exporter.parts(&self.crosswalk, index).as_slice() {
                [] => folder.write_file(&format!("{name}.xml"), text),
                parts => folder.write_item(&name, parts),
            };
            written.map_err(io::Error::other)
        };
        let mut exported =
            self.each(progress, write).map_err(|error| Failure::within_or_io("write to", path, &error))?;
        exported.warnings.extend(folder.finish()?);
        Ok(exported)
    }
}

/// Refuses a profile that names a place that the format does not have, or that gives it nothing to write.
fn check_mappings(document: &Document, format: Format, exporter: &dyn Exporter) -> Result<()> {
    let schema = document.schema();
    let placed = schema.fields.iter().filter(|bound| !bound.columns.is_empty());
    let fields: Vec<&Field> = placed.map(|bound| &bound.base.field).collect();

    for field in fields.iter().flat_map(|field| field.when.iter().map(|case| &*case.then).chain([*field])) {
        if let Some(target) = exporter.unknown_target(field) {
            fail!(
                "The profile maps “{}” to “{target}”, which is not a place in {} that Placard writes. The manual lists them.",
                field.name,
                format.label()
            );
        }
    }
    if !fields.iter().any(|field| exporter.maps(field) || exporter.passes_on(&field.name)) {
        fail!(
            "The profile “{}” maps none of these columns to {}. Choose a profile with mappings, such as dublin-core.",
            schema.profile().name,
            format.label()
        );
    }
    Ok(())
}
