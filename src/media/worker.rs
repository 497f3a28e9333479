//! The other side of [`super::Decoder`]: does one job, and writes a line of JSON and then any bytes.

use super::reader::{self, Models};
use super::words::{Hit, Words};
use super::{Details, Framing, Kind, Picture, Region, colour, derive, details, pdf, raster, restraint, site_copy, svg};
use crate::base::failure::{Doing, Result, fail};
use crate::base::{disk, limits};
use serde::{Deserialize, Serialize};
use std::io::Write;
use std::path::Path;

#[derive(Serialize, Deserialize)]
pub enum Job {
    Look(Framing),
    Words {
        page: usize,
    },
    /// A PDF's own words, and those that the models read in the picture.
    Read {
        models: Models,
        page: usize,
        region: Region,
    },
    /// Every page of a PDF, as JSON in the bytes.
    Layout,
    Find {
        phrase: String,
    },
    Derive,
    SiteCopy,
}

#[derive(Default, Serialize, Deserialize)]
pub struct Reply {
    pub picture: Option<[u32; 2]>,
    pub details: Details,
    pub words: Words,
    pub hits: Vec<Hit>,
    /// Where the first of two files in the bytes ends.
    pub split: usize,
}

pub fn serve(job: &str, path: &Path) -> Result<()> {
    restraint::limit_memory(limits::DECODER_MEMORY);
    // If the window is killed, nobody is left to end a decoder that hangs.
    std::thread::spawn(|| {
        std::thread::sleep(limits::READER_TIME + limits::DECODER_TIME);
        std::process::exit(2);
    });
    let Ok(job) = serde_json::from_str(job) else { fail!("This command is for Placard's own use.") };
    let (reply, bytes) = match work(&job, path) {
        Ok((reply, bytes)) => (Ok(reply), bytes),
        Err(failure) => (Err(failure), Vec::new()),
    };
    let mut out = std::io::stdout().lock();
    writeln!(out, "{}", serde_json::json!(reply))
        .and_then(|()| out.write_all(&bytes))
        .and_then(|()| out.flush())
        .doing("send", path)
}

fn work(job: &Job, path: &Path) -> Result<(Reply, Vec<u8>)> {
    let document = || pdf::open(contents(path)?);
    Ok(match job {
        Job::Look(framing) => {
            let (picture, mut details) = look(path, framing)?;
            details::add_file_facts(path, &mut details);
            let reply = Reply {
                picture: picture.as_ref().map(|picture| picture.dimensions().into()),
                details,
                ..Reply::default()
            };
            (reply, picture.map(Picture::into_raw).unwrap_or_default())
        }
        Job::Words { page } => (Reply { words: pdf::words(&document()?, *page)?, ..Reply::default() }, Vec::new()),
        Job::Read { models, page, region } => {
            (Reply { words: read(path, models, *page, *region)?, ..Reply::default() }, Vec::new())
        }
        Job::Layout => {
            let pages = super::pdf_layout::pages(&document()?)?;
            (Reply::default(), serde_json::to_vec(&pages).expect("pages are plain data"))
        }
        Job::Find { phrase } => (Reply { hits: pdf::find(&document()?, phrase), ..Reply::default() }, Vec::new()),
        Job::SiteCopy => {
            let (jpeg, details) = site_copy::encode(|framing| look(path, framing))?;
            (Reply { details, ..Reply::default() }, jpeg)
        }
        Job::Derive => {
            let [small, thumb] = derive::encode(|framing| Ok(look(path, framing)?.0.unwrap_or_default()))?;
            (Reply { split: small.len(), ..Reply::default() }, [small, thumb].concat())
        }
    })
}

fn read(path: &Path, models: &Models, page: usize, region: Region) -> Result<Words> {
    // Whoever is typing comes first.
    restraint::lower_priority();

    let (picture, details) = look(path, &Framing { region, ..Framing::page(page, reader::PAGE_PIXELS) })?;
    let mut picture = picture.unwrap_or_default();
    colour::flatten(&mut picture);

    // A box is read closely only where the page has no words of its own.
    let has_own = region == Region::WHOLE && Kind::of(path) == Kind::Pdf;
    let mut words = if has_own { pdf::words(&pdf::open(contents(path)?)?, page)?.words } else { Vec::new() };
    for mut word in reader::read_picture(models, &picture, &words)? {
        word.region = region.part(word.region);
        word.size *= region.height;
        words.push(word);
    }
    Ok(Words { aspect: details.size[0] / details.size[1], words })
}

pub(super) fn contents(path: &Path) -> Result<Vec<u8>> {
    let bytes = disk::read(path, limits::OBJECT_BYTES)?;
    if bytes.is_empty() {
        fail!("The file is empty.");
    } else if bytes.starts_with(b"version https://git-lfs") {
        fail!("The file is only a Git LFS pointer. Fetch the real one with “git lfs pull”.");
    }
    Ok(bytes)
}

fn look(path: &Path, framing: &Framing) -> Result<(Option<Picture>, Details)> {
    let (picture, details) = match Kind::of(path) {
        Kind::Picture => raster::render_file(path, framing)?,
        Kind::Pdf => pdf::render(&pdf::open(contents(path)?)?, framing)?,
        Kind::Svg => svg::render(&contents(path)?, framing)?,
        #[cfg(feature = "gui")]
        Kind::Sound => return Ok((None, super::sound::survey(path)?)),
        #[cfg(feature = "gui")]
        Kind::Video => return Ok(super::sound::survey_video(path, framing)),
        Kind::Text => return Ok((None, Details::default())),
        _ => fail!("Placard cannot show this kind of file."),
    };
    Ok((Some(picture), details))
}
