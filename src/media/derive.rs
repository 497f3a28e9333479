//! The small and thumbnail images, with CollectionBuilder's names and sizes.

use super::worker::Job;
use super::{Decoder, Framing, Kind, Picture, Region, colour, raster};
use crate::collection::Collection;
use crate::disk;
use crate::failure::{Doing, Failure, Result, fail};
use crate::profile::FileKind;
use crate::progress::Progress;
use rayon::prelude::*;
use std::path::{Path, PathBuf};

const SMALL: u32 = 800;
const THUMB_WIDTH: u32 = 450;
const QUALITY: u8 = 88;

/// Where an object's small image or thumbnail belongs.
pub fn path_for(object: &Path, kind: FileKind) -> PathBuf {
    let stem = object.file_stem().unwrap_or_default().to_string_lossy().to_lowercase();
    let (folder, suffix) = if kind == FileKind::Thumb { ("thumbs", "th") } else { ("small", "sm") };
    disk::parent(object).join(folder).join(format!("{stem}_{suffix}.jpg"))
}

pub(super) fn jpeg(picture: &Picture, quality: u8) -> Result<Vec<u8>> {
    use libjpeg_turbo_rs::{PixelFormat, Subsampling};
    let (width, height) = (picture.width() as usize, picture.height() as usize);
    libjpeg_turbo_rs::compress(picture, width, height, PixelFormat::Rgba, quality, Subsampling::S444)
        .map_err(|error| Failure(format!("The image could not be written as a JPEG ({error}).")))
}

/// The small image and the thumbnail as JPEG files. The object is decoded once, unless it is very tall.
pub(super) fn encode(render: impl Fn(&Framing) -> Result<Picture>) -> Result<[Vec<u8>; 2]> {
    let at = |fit| {
        let mut picture = render(&Framing { page: 0, region: Region::WHOLE, fit, enlarge: true })?;
        colour::flatten(&mut picture);
        Ok::<_, Failure>(picture)
    };
    let small = at([SMALL; 2])?;
    let (width, height) = (f64::from(small.width()), f64::from(small.height()));
    let thumb = match small.width() {
        THUMB_WIDTH.. => {
            let size = [THUMB_WIDTH, (height * f64::from(THUMB_WIDTH) / width).round().max(1.0) as u32];
            raster::resize(&small, [0.0, 0.0, width, height], size, false)?
        }
        _ => at([THUMB_WIDTH, 16_000])?,
    };
    Ok([jpeg(&small, QUALITY)?, jpeg(&thumb, QUALITY)?])
}

#[derive(Debug, Default)]
pub struct Derived {
    pub made: usize,
    pub kept: usize,
    /// Each file that could not be done, with the reason.
    pub failed: Vec<(String, Failure)>,
}

impl Derived {
    pub fn summary(&self) -> String {
        let failed = if self.failed.is_empty() {
            String::new()
        } else {
            format!(" {} could not be read.", crate::text::count(self.failed.len(), "file"))
        };
        format!("Made {}; kept {} already there.{failed}", crate::text::count(self.made, "image"), self.kept)
    }
}

/// Makes both images for every picture and PDF in the folder of objects. `first` are done first, and win a shared name.
pub fn derive(
    collection: &Collection,
    first: &[PathBuf],
    force: bool,
    decoder: &Decoder,
    progress: &Progress,
) -> Result<Derived> {
    let Some(folder) = collection.objects() else {
        fail!("No folder of objects was found. Choose one (--objects DIR).")
    };
    let mut taken = foldhash::HashSet::default();
    let mut objects = collection.object_files();
    let named: foldhash::HashSet<&PathBuf> = first.iter().collect();
    objects.sort_by_key(|object| !named.contains(object));
    objects.retain(|object| Kind::of(object).has_pages() && taken.insert(path_for(object, FileKind::Small)));
    // A slow PDF left to the end would keep one core busy while the others idle.
    objects.sort_by_key(|object| disk::extension(object) != "pdf");
    progress.begin("Making small images", objects.len() as u64);
    let make = |object: &Path| -> Result<usize> {
        let targets = [FileKind::Small, FileKind::Thumb]
            .map(|kind| Some(path_for(object, kind)).filter(|target| force || !target.exists()));
        if targets.iter().all(Option::is_none) {
            return Ok(0);
        }
        let (reply, bytes) = decoder.ask(object, &Job::Derive, &|| progress.is_cancelled())?;
        let files = <[&[u8]; 2]>::from(bytes.split_at(reply.split.min(bytes.len())));
        for (target, bytes) in targets.iter().zip(files).filter_map(|(target, bytes)| Some((target.as_ref()?, bytes))) {
            if !disk::is_within(target, folder) {
                fail!("{} leads outside the folder of objects, so Placard will not write there.", target.display());
            }
            std::fs::create_dir_all(disk::parent(target)).doing("create", target)?;
            disk::write(target, bytes)?;
        }
        Ok(targets.iter().flatten().count())
    };
    let wanted = objects.iter().par_bridge().filter(|_| !progress.is_cancelled());
    let mut outcomes: Vec<_> =
        wanted.map(|object| (disk::file_name(object), make(object), progress.advance(1))).collect();
    outcomes.sort_by(|a, b| a.0.cmp(&b.0));
    let mut derived = Derived::default();
    for (name, outcome, going_on) in outcomes {
        match outcome {
            Ok(made) => (derived.made, derived.kept) = (derived.made + made, derived.kept + 2 - made),
            Err(failure) => derived.failed.extend(going_on.is_ok().then_some((name, failure))),
        }
    }
    Ok(derived)
}
