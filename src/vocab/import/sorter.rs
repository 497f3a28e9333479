//! Sorts more records than fit in memory, through temporary files.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::fs::File;
use std::io::{self, BufReader, BufWriter, Read, Seek, Write};
use std::path::{Path, PathBuf};

const RUN_BYTES: usize = 64 << 20;

pub struct Sorter {
    folder: PathBuf,
    bytes: Vec<u8>,
    spans: Vec<(u32, u32)>,
    runs: Vec<File>,
    pub count: u64,
}

impl Sorter {
    /// `folder` should be on a real disk: the system's temporary folder may be memory.
    pub fn new(folder: &Path) -> Self {
        Self { folder: folder.to_owned(), bytes: Vec::new(), spans: Vec::new(), runs: Vec::new(), count: 0 }
    }

    pub fn push(&mut self, parts: &[&[u8]]) -> io::Result<()> {
        let start = self.bytes.len() as u32;
        parts.iter().for_each(|part| self.bytes.extend_from_slice(part));
        self.spans.push((start, self.bytes.len() as u32));
        self.count += 1;
        if self.bytes.len() + self.spans.len() * 8 > RUN_BYTES { self.spill() } else { Ok(()) }
    }

    fn spill(&mut self) -> io::Result<()> {
        use rayon::slice::ParallelSliceMut;
        let record = |(start, end): &(u32, u32)| &self.bytes[*start as usize..*end as usize];
        self.spans.par_sort_unstable_by(|a, b| record(a).cmp(record(b)));
        let mut out = BufWriter::new(tempfile::tempfile_in(&self.folder)?);
        for span in self.spans.drain(..) {
            out.write_all(&(span.1 - span.0).to_le_bytes())?;
            out.write_all(record(&span))?;
        }
        let mut run = out.into_inner()?;
        run.rewind()?;
        self.runs.push(run);
        self.bytes.clear();
        Ok(())
    }

    /// Visits each distinct record once, in byte order.
    pub fn drain(mut self, mut visit: impl FnMut(&[u8]) -> io::Result<()>) -> io::Result<()> {
        self.spill()?;
        (self.bytes, self.spans) = Default::default();
        let mut runs: Vec<_> = self.runs.iter().map(|run| BufReader::with_capacity(1 << 16, run)).collect();
        let mut heads = BinaryHeap::new();
        for (index, run) in runs.iter_mut().enumerate() {
            heads.extend(next_record(run, Vec::new())?.map(|record| Reverse((record, index))));
        }
        let mut previous = Vec::new();
        while let Some(Reverse((record, index))) = heads.pop() {
            if record != previous {
                visit(&record)?;
            }
            let spare = std::mem::replace(&mut previous, record);
            heads.extend(next_record(&mut runs[index], spare)?.map(|record| Reverse((record, index))));
        }
        Ok(())
    }
}

fn next_record(run: &mut impl Read, mut record: Vec<u8>) -> io::Result<Option<Vec<u8>>> {
    let mut length = [0; 4];
    match run.read_exact(&mut length) {
        Err(error) if error.kind() == io::ErrorKind::UnexpectedEof => return Ok(None),
        other => other?,
    }
    record.resize(u32::from_le_bytes(length) as usize, 0);
    run.read_exact(&mut record)?;
    Ok(Some(record))
}
