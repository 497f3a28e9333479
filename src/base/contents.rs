//! Copies and compares files a piece at a time, so that a huge one needs little memory and can be given up half way.

use super::failure::{Doing, Result, fail};
use super::progress::Progress;
use std::fs::{self, File};
use std::hash::BuildHasher;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::Path;

/// Large enough to keep a disk busy, and small enough that even a slow one hears Cancel at once.
const PIECE_BYTES: u64 = 1 << 20;
/// A sync cannot be interrupted, so none is left with more than this to write.
const MOST_UNSYNCED_BYTES: u64 = 32 << 20;
/// Of each of the three parts of a file that [`sample`] reads.
const SAMPLE_BYTES: u64 = 4096;

/// Zero if there is no such file.
pub fn size(path: &Path) -> u64 {
    fs::metadata(path).map_or(0, |metadata| metadata.len())
}

fn open(path: &Path) -> Result<File> {
    // Opening a pipe or a device could wait for ever.
    if !fs::metadata(path).doing("read", path)?.is_file() {
        fail!("Could not read {}: it is not an ordinary file.", path.display());
    }
    File::open(path).doing("read", path)
}

/// Leaves `piece` empty at the end of the file.
fn read_piece(file: &File, piece: &mut Vec<u8>) -> io::Result<()> {
    piece.clear();
    file.take(PIECE_BYTES).read_to_end(piece).map(drop)
}

/// Copies `source` to a new file at `staged`, counting its bytes. Messages call the copy `target`.
///
/// Unlike `fs::copy`, this does not make the copy of a read-only master read-only.
pub fn copy(source: &Path, staged: &Path, target: &Path, progress: &Progress) -> Result<()> {
    let input = open(source)?;
    let stamp = || input.metadata().map(|metadata| (metadata.len(), metadata.modified().ok())).doing("read", source);
    let before = stamp()?;

    let mut output = File::create_new(staged).doing("write", target)?;
    let (mut piece, mut unsynced) = (Vec::with_capacity(before.0.min(PIECE_BYTES) as usize), 0);
    loop {
        read_piece(&input, &mut piece).doing("read", source)?;
        if piece.is_empty() {
            break;
        }
        output.write_all(&piece).doing("write", target)?;
        unsynced += piece.len() as u64;
        if unsynced >= MOST_UNSYNCED_BYTES {
            output.sync_data().doing("write", target)?;
            unsynced = 0;
        }
        progress.advance(piece.len() as u64)?;
    }

    // The copy of a file that is still being downloaded or scanned would be only part of it.
    if stamp()? != before {
        fail!("{} changed while it was being copied. Try again once it is finished.", source.display());
    }
    output.sync_all().doing("write", target)
}

/// Counts the bytes of `source` as done if `other` has the same. An `other` that cannot be read does not.
pub fn are_same(source: &Path, other: &Path, progress: &Progress) -> Result<bool> {
    let file = open(source)?;
    let Some(other) = open(other).ok().filter(|_| size(source) == size(other)) else { return Ok(false) };

    let (mut piece, mut other_piece, mut compared) = (Vec::new(), Vec::new(), 0);
    loop {
        read_piece(&file, &mut piece).doing("read", source)?;
        if read_piece(&other, &mut other_piece).is_err() || piece != other_piece {
            progress.add_work(compared);
            return Ok(false);
        }
        if piece.is_empty() {
            return Ok(true);
        }
        compared += piece.len() as u64;
        progress.advance(piece.len() as u64)?;
    }
}

/// Whether a file has just these bytes.
pub fn holds(path: &Path, mut bytes: &[u8]) -> bool {
    let Ok(file) = open(path) else { return false };
    let mut piece = Vec::new();
    while read_piece(&file, &mut piece).is_ok() {
        match bytes.strip_prefix(&piece[..]) {
            Some(rest) if piece.is_empty() => return rest.is_empty(),
            Some(rest) => bytes = rest,
            None => break,
        }
    }
    false
}

/// A hash of a file's size, beginning, middle and end, which tells nearly any two files apart. It is never stored.
pub fn sample(path: &Path) -> Option<u64> {
    let (mut file, size, mut bytes) = (open(path).ok()?, size(path), Vec::new());
    for start in [0, size / 2, size.saturating_sub(SAMPLE_BYTES)] {
        file.seek(SeekFrom::Start(start)).ok()?;
        (&file).take(SAMPLE_BYTES).read_to_end(&mut bytes).ok()?;
    }
    Some(foldhash::quality::FixedState::default().hash_one((size, bytes)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_difference_is_found_in_any_piece() {
        let folder = tempfile::tempdir().unwrap();
        let (a, b) = (folder.path().join("a"), folder.path().join("b"));
        let bytes = vec![7; PIECE_BYTES as usize * 2 + 1];
        fs::write(&a, &bytes).unwrap();
        assert!(are_same(&a, &a, &Progress::default()).unwrap() && holds(&a, &bytes));
        assert!(!holds(&a, &bytes[1..]) && !holds(&a, &[&bytes[..], &[7]].concat()));

        for place in [0, PIECE_BYTES as usize, bytes.len() - 1] {
            let mut other = bytes.clone();
            other[place] = 8;
            fs::write(&b, &other).unwrap();
            assert!(!are_same(&a, &b, &Progress::default()).unwrap() && !holds(&a, &other));
        }
    }
}
