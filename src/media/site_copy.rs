//! JPEG copies of pictures that browsers cannot show. The masters stay as they are.

use super::derive::{self, Derived};
use super::worker::Job;
use super::{Decoder, Details, Framing, Picture, colour};
use crate::base::failure::{Result, fail};
use crate::base::file_names::Names;
use crate::base::progress::Progress;
use crate::base::staged_file::StagedFile;
use crate::base::{contents, disk, paths};
use crate::collection::{Collection, media_type};
use std::path::{Path, PathBuf};

/// Enough to zoom into, and small enough for a site of a few hundred to stay within GitHub's limits.
const LONGEST_SIDE: u32 = 3000;
const QUALITY: u8 = 88;

/// Going by its name.
pub fn is_needed_for(object: &Path) -> bool {
    derive::can_make_from(object)
        && media_type::of_name(&paths::file_name(object))
            .is_some_and(|kind| kind.starts_with("image/") && !media_type::browsers_show(kind))
}

/// The copy has its master's stem, so that the two share their small images.
pub fn path_for(master: &Path) -> PathBuf {
    master.with_extension("jpg")
}

pub fn is_copy(copy: &Path, master: &Path) -> bool {
    is_needed_for(master) && copy == path_for(master)
}

pub(super) fn encode(look: impl Fn(&Framing) -> Result<(Option<Picture>, Details)>) -> Result<(Vec<u8>, Details)> {
    let (picture, details) = look(&Framing::page(0, LONGEST_SIDE))?;
    let mut picture = picture.unwrap_or_default();
    colour::flatten(&mut picture);
    Ok((derive::jpeg(&picture, QUALITY)?, details))
}

/// The masters that have a copy, now or from before.
pub struct Copied {
    pub masters: Vec<PathBuf>,
    pub derived: Derived,
}

/// Makes a copy of each of the records' objects that needs one. No file is ever replaced.
pub fn make(
    collection: &Collection,
    named_objects: &[PathBuf],
    decoder: &Decoder,
    progress: &Progress,
) -> Result<Copied> {
    let mut masters: Vec<&PathBuf> = named_objects.iter().filter(|object| is_needed_for(object)).collect();
    masters.sort();
    masters.dedup();
    progress.begin("Making JPEG copies", masters.iter().map(|master| contents::size(master)).sum());

    let mut names = Names::default();
    let mut taken: foldhash::HashSet<PathBuf> = named_objects.iter().cloned().collect();
    let mut copied = Copied { masters: Vec::new(), derived: Derived::default() };
    for master in masters {
        let target = path_for(master);
        let mut copy = || {
            if !taken.insert(target.clone()) {
                fail!(
                    "Its copy would be {}, which is another record's. Rename one of them.",
                    paths::file_name(&target)
                );
            } else if target.exists() {
                return Ok(false);
            } else if !collection.objects().is_some_and(|folder| disk::is_within(&target, folder)) {
                fail!("It is outside the folder of objects, so Placard will not write beside it.");
            }
            let (reply, jpeg) = decoder.ask(master, &Job::SiteCopy, &|| progress.is_cancelled())?;
            if reply.details.pages > 1 {
                let remark = format!("Its copy shows only the first of its {} pages.", reply.details.pages);
                copied.derived.passed_over.push((paths::file_name(master), remark));
            }
            names.claim(&target)?;
            StagedFile::write(&target, |out| out.write_all(&jpeg))?.create().map(|()| true)
        };
        match copy() {
            Ok(is_new) => {
                *if is_new { &mut copied.derived.made } else { &mut copied.derived.kept } += 1;
                copied.masters.push(master.clone());
            }
            Err(failure) => copied.derived.failed.push((paths::file_name(master), failure)),
        }
        progress.advance(contents::size(master))?;
    }
    Ok(copied)
}
