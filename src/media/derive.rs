//! The small and thumbnail images, with CollectionBuilder's names and sizes.

use super::worker::Job;
use super::{Decoder, Framing, Kind, Picture, Region, colour, raster, site_copy};
use crate::base::batch::Made;
use crate::base::failure::{Failure, Result, fail};
use crate::base::file_names::Names;
use crate::base::progress::Progress;
use crate::base::staged_file::StagedFile;
use crate::base::sync::lock;
use crate::base::{contents, disk, paths, text};
use crate::collection::{Collection, is_remote, media_type, within_objects};
use crate::profile::FileKind;
use rayon::prelude::*;
use std::path::{Path, PathBuf};
use std::sync::Mutex;

const SMALL: u32 = 800;
const THUMB_WIDTH: u32 = 450;
const QUALITY: u8 = 88;

fn stem_of(path: &Path) -> String {
    path.file_stem().unwrap_or_default().to_string_lossy().to_lowercase()
}

/// Where an object's small image or thumbnail belongs.
pub fn path_for(object: &Path, kind: FileKind) -> PathBuf {
    let stem = stem_of(object);
    let (folder, suffix) = if kind == FileKind::Thumb { ("thumbs", "th") } else { ("small", "sm") };
    paths::parent(object).join(folder).join(format!("{stem}_{suffix}.jpg"))
}

/// Going by its name alone, so that checking a large sheet opens no files.
pub fn can_make_from(object: &Path) -> bool {
    media_type::of_name(&paths::file_name(object))
        .is_some_and(|kind| Kind::of_type(kind).has_pages() && !media_type::is_unread_picture(kind))
}

/// An image that is to be made from an object.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Wanted {
    pub object: PathBuf,
    pub kind: FileKind,
    pub target: PathBuf,
}

impl Wanted {
    /// The image that a cell names, if it is a JPEG in the folder of objects that is named after one of them.
    pub fn by_cell(collection: &Collection, cell: &str, kind: FileKind, own_object: Option<&Path>) -> Option<Self> {
        let folder = collection.objects()?;
        let relative = percent_encoding::percent_decode_str(within_objects(cell)?).decode_utf8_lossy();
        let is_plain = |part: &str| !part.is_empty() && !part.starts_with('.') && !part.contains(['\\', ':']);
        let is_from_root = cell.trim_start_matches('/').starts_with("objects/") || !collection.is_site;
        if !relative.split('/').all(is_plain)
            || media_type::of_name(&relative) != Some("image/jpeg")
            || !is_from_root
            || is_remote(cell)
        {
            return None;
        }

        let target = folder.join(&*relative);
        let stem = stem_of(&target);
        let own = own_object.filter(|object| can_make_from(object) && stem.contains(&stem_of(object)));
        // A parent has no object, and borrows the image of a child's.
        let borrowed = || {
            let object_stem = stem.strip_suffix("_sm").or(stem.strip_suffix("_th"))?;
            let names = media_type::extensions().map(|extension| format!("{object_stem}.{extension}"));
            let names: Vec<String> = names.filter(|name| can_make_from(Path::new(name))).collect();
            let beside = paths::parent(paths::parent(&target));
            let folders = [beside, folder].into_iter().filter(|place| place.starts_with(folder));
            folders.flat_map(|place| names.iter().filter_map(|name| collection.file_in(place, name))).next()
        };
        Some(Self { object: own.map(Path::to_owned).or_else(borrowed)?, kind, target })
    }

    fn usual(object: &Path) -> [Self; 2] {
        [FileKind::Small, FileKind::Thumb].map(|kind| Self {
            object: object.to_owned(),
            kind,
            target: path_for(object, kind),
        })
    }

    /// A file under any other name may be the user's own work, and is never made again.
    fn has_usual_name(&self) -> bool {
        self.target.file_name() == path_for(&self.object, self.kind).file_name()
    }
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
    /// Each picture or page that was not tried, with the reason.
    pub passed_over: Vec<(String, String)>,
}

impl Derived {
    /// A line for each picture that has no images of its own.
    pub fn remarks(&self) -> impl Iterator<Item = String> {
        let failed = self.failed.iter().map(|(name, failure)| format!("{name}: {failure}"));
        failed.chain(self.passed_over.iter().map(|(name, reason)| format!("{name}: {reason}")))
    }

    pub fn summary(&self) -> String {
        let failed = if self.failed.is_empty() {
            String::new()
        } else {
            format!(" {} could not be read.", text::count(self.failed.len(), "file"))
        };
        format!("Made {}; kept {} already there.{failed}", text::count(self.made, "image"), self.kept)
    }
}

/// The images to make, by object: those that cells name, and the usual two of every other picture and PDF.
fn plan(
    collection: &Collection,
    named_objects: &[PathBuf],
    named_images: &[Wanted],
    derived: &mut Derived,
) -> Vec<Vec<Wanted>> {
    let mut others = collection.object_files();
    others.sort_by_key(|object| !can_make_from(object));
    let mut seen = foldhash::HashSet::default();
    let objects =
        named_objects.iter().chain(&others).filter(|object| seen.insert(*object) && Kind::of(object).has_pages());

    // The first to ask for a name gets it.
    let mut owners = foldhash::HashMap::<PathBuf, PathBuf>::default();
    let mut images = named_images.to_vec();
    images.retain(|image| owners.entry(image.target.clone()).or_insert_with(|| image.object.clone()) == &image.object);
    let served: foldhash::HashSet<_> = images.iter().map(|image| (image.object.clone(), image.kind)).collect();
    for object in objects {
        let mut pass_over = |reason: String| derived.passed_over.push((paths::file_name(object), reason));
        let usual = Wanted::usual(object).into_iter().filter(|image| !served.contains(&(object.clone(), image.kind)));
        let usual: Vec<Wanted> = usual.collect();
        match usual.iter().find_map(|image| owners.get(&image.target)).filter(|owner| *owner != object) {
            // A master and its copy are one picture.
            Some(owner) if site_copy::is_copy(owner, object) || site_copy::is_copy(object, owner) => {}
            Some(owner) => {
                pass_over(format!("Its images would have the same names as those of {}.", paths::file_name(owner)))
            }
            None if !usual.is_empty() && !collection.objects().is_some_and(|folder| object.starts_with(folder)) => {
                pass_over("It is outside the folder of objects.".into())
            }
            None => {
                owners.extend(usual.iter().map(|image| (image.target.clone(), object.clone())));
                images.extend(usual);
            }
        }
    }

    // A slow PDF left to the end would keep one core busy while the others idle.
    images.sort_by_cached_key(|image| {
        (paths::extension(&image.object) != "pdf", image.object.clone(), image.target.clone())
    });
    images.dedup_by(|a, b| a.target == b.target);
    images.chunk_by(|a, b| a.object == b.object).map(<[Wanted]>::to_vec).collect()
}

/// If the image cannot be written, any folder that was made for it goes too.
fn write_image(target: &Path, jpeg: &[u8], may_replace: bool) -> Result<()> {
    let mut folders = Made::default();
    folders.create_folder(paths::parent(target))?;
    let staged = StagedFile::write(target, |out| out.write_all(jpeg))?;
    if may_replace { staged.replace() } else { staged.create() }?;
    folders.keep();
    Ok(())
}

/// Makes the images that cells name, and the usual two for every other picture and PDF in the folder of objects.
pub fn derive(
    collection: &Collection,
    named_objects: &[PathBuf],
    named_images: &[Wanted],
    force: bool,
    decoder: &Decoder,
    progress: &Progress,
) -> Result<Derived> {
    let Some(folder) = collection.objects() else {
        fail!("No folder of objects was found. Choose one (--objects DIR).")
    };
    let mut derived = Derived::default();
    let objects = plan(collection, named_objects, named_images, &mut derived);
    let size = |images: &Vec<Wanted>| contents::size(&images[0].object);
    progress.begin("Making small images", objects.iter().map(size).sum());

    let names = Mutex::new(Names::default());
    let is_made_again = |image: &Wanted| force && image.has_usual_name();
    let make = |images: &[Wanted]| -> Result<usize> {
        let due: Vec<_> = images.iter().filter(|image| is_made_again(image) || !image.target.exists()).collect();
        if due.is_empty() {
            return Ok(0);
        }
        let (reply, bytes) = decoder.ask(&images[0].object, &Job::Derive, &|| progress.is_cancelled())?;
        let (small, thumb) = bytes.split_at(reply.split.min(bytes.len()));
        for image @ Wanted { kind, target, .. } in &due {
            if !disk::is_within(target, folder) {
                fail!("{} leads outside the folder of objects, so Placard will not write there.", target.display());
            }
            lock(&names).claim(target)?;
            write_image(target, if *kind == FileKind::Thumb { thumb } else { small }, is_made_again(image))?;
        }
        Ok(due.len())
    };
    let wanted = objects.iter().par_bridge().filter(|_| !progress.is_cancelled());
    let mut outcomes: Vec<_> = wanted
        .map(|images| (paths::file_name(&images[0].object), images.len(), make(images), progress.advance(size(images))))
        .collect();
    outcomes.sort_by(|a, b| a.0.cmp(&b.0));
    for (name, images, outcome, going_on) in outcomes {
        match outcome {
            Ok(made) => (derived.made, derived.kept) = (derived.made + made, derived.kept + images - made),
            Err(failure) => derived.failed.extend(going_on.is_ok().then_some((name, failure))),
        }
    }
    Ok(derived)
}
