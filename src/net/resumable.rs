//! A large file that changes with each release, so that it has no checksum to be held to.

use super::transfer::{Answer, Resume, Transfer};
use crate::base::disk;
use crate::base::failure::{Doing, Result, fail};
use crate::base::progress::Progress;
use std::fs::{File, TryLockError};
use std::io::{Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

const PARTIAL: u16 = 206;
const NOTHING_LEFT: u16 = 416;

/// What arrives stays in `target`, and a later fetch asks only for the rest.
pub struct Resumable<'a> {
    pub address: &'a str,
    pub target: &'a Path,
}

impl Resumable<'_> {
    pub fn fetch(&self, progress: &Progress) -> Result<()> {
        progress.begin("Connecting", 0);
        let mut file = self.open()?;
        let mut kept = file.seek(SeekFrom::End(0)).doing("read", self.target)?;

        let resume = self.stored_release().filter(|_| kept > 0).map(|release| Resume { from: kept, release });
        let release = resume.as_ref().map(|resume| resume.release.clone());
        let (mut transfer, mut answer) = Transfer::start(self.address, resume, progress)?;
        let is_same_release = release.is_some() && (answer.release.is_none() || answer.release == release);
        match answer.status {
            NOTHING_LEFT if is_same_release && answer.total == Some(kept) => return Ok(()),
            PARTIAL if is_same_release && answer.from == Some(kept) => {}
            status => {
                if matches!(status, PARTIAL | NOTHING_LEFT) {
                    (transfer, answer) = Transfer::start(self.address, None, progress)?;
                }
                self.start_again(&mut file, &answer)?;
                kept = 0;
            }
        }

        progress.begin("Downloading", answer.total.unwrap_or(u64::MAX));
        progress.advance(kept)?;
        while let Some(chunk) = transfer.next_chunk(progress)? {
            file.write_all(&chunk).doing("write", self.target)?;
            kept += chunk.len() as u64;
            progress.advance(chunk.len() as u64)?;
        }

        if answer.total.is_some_and(|total| total != kept) {
            fail!("{} did not send the whole file. Try again.", super::host(self.address));
        }
        file.sync_all().doing("write", self.target)
    }

    fn open(&self) -> Result<File> {
        let file = File::options().write(true).create(true).truncate(false).open(self.target);
        let file = file.doing("write", self.target)?;
        // A disk that has no locks is still good for a download.
        if let Err(TryLockError::WouldBlock) = file.try_lock() {
            fail!("This file is already being downloaded. Wait for that to finish.");
        }
        Ok(file)
    }

    /// Holds the address that the bytes came from, and on a second line the server's name for that release.
    fn note_path(&self) -> PathBuf {
        self.target.with_added_extension("release")
    }

    fn stored_release(&self) -> Option<String> {
        let note = std::fs::read_to_string(self.note_path()).ok()?;
        let (address, release) = note.split_once('\n')?;
        (address == self.address && !release.is_empty()).then(|| release.to_owned())
    }

    /// The file is emptied first, so that the note never describes another release's bytes.
    fn start_again(&self, file: &mut File, answer: &Answer) -> Result<()> {
        file.set_len(0).and_then(|()| file.rewind()).doing("write", self.target)?;
        let note = format!("{}\n{}", self.address, answer.release.as_deref().unwrap_or(""));
        disk::write(&self.note_path(), note.as_bytes())
    }
}
