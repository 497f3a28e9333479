//! Reads text from pixels with the `tesseract` program.

use crate::base::failure::{Doing, Result, fail};
use crate::base::programs;
use crate::media::decoder::{Ending, run};
use crate::media::words::{Word, Words};
use crate::media::{Cancelled, Decoder, Framing, Picture, Region, colour, raster};
use std::path::Path;

/// Pixels along the page's longer side: enough for a poster's small print.
const PAGE_PIXELS: f32 = 5000.0;
const WHOLE_PAGE_PIXELS: u32 = 3000;
/// Tesseract misses letters that touch the edge.
const MARGIN: u32 = 16;
/// In fractions of the page's width.
const TOUCHING: f32 = 0.003;
const SURE: f32 = 88.0;
const FAIR: f32 = 60.0;
const DOUBTFUL: f32 = 35.0;

/// None if the program is not installed.
pub fn read(
    decoder: &Decoder,
    path: &Path,
    page: usize,
    region: Region,
    cancelled: Cancelled,
) -> Result<Option<Words>> {
    if programs::find("tesseract").is_none() {
        return Ok(None);
    }
    read_whole_words(decoder, path, page, region, cancelled).map(Some)
}

/// A word that the side of the region cuts through is read whole, and kept if most of it is inside.
fn read_whole_words(
    decoder: &Decoder,
    path: &Path,
    page: usize,
    region: Region,
    cancelled: Cancelled,
) -> Result<Words> {
    let found = read_exactly(decoder, path, page, region, cancelled)?;
    let [[left, top], [right, bottom]] = region.corners();
    let reach = |side: f32| {
        let touches = |word: &&Word| word.region.corners().iter().any(|[x, _]| (x - side).abs() < TOUCHING);
        found.words.iter().filter(touches).map(|word| word.region.height * 5.0 / found.aspect).fold(0.0, f32::max)
    };
    let (before, after) = (reach(left).min(left), reach(right).min(1.0 - right));
    if before + after < TOUCHING {
        return Ok(found);
    }
    let wider = Region::between([left - before, top], [right + after, bottom]);
    let mut whole = read_exactly(decoder, path, page, wider, cancelled)?;
    whole.words.retain(|word| region.holds_centre_of(word.region));
    Ok(if whole.words.is_empty() { found } else { whole })
}

fn read_exactly(decoder: &Decoder, path: &Path, page: usize, region: Region, cancelled: Cancelled) -> Result<Words> {
    let is_whole = region == Region::WHOLE;
    let fit = if is_whole {
        [WHOLE_PAGE_PIXELS; 2]
    } else {
        [region.width, region.height].map(|part| (part * PAGE_PIXELS).max(8.0) as u32)
    };
    let (picture, details) = decoder.look(path, Framing { page, region, fit, enlarge: !is_whole }, cancelled)?;
    let mut picture = picture.unwrap_or_default();
    colour::flatten(&mut picture);
    // Mode 6 reads one block of text; 11 finds text wherever it is scattered.
    let layout = if is_whole { "11" } else { "6" };
    let mut best = recognise(&picture, layout, decoder, cancelled)?;
    if is_whole && best.iter().all(|(_, sure)| *sure < FAIR) {
        // Blocks of colour can hide all text from that mode, but not from 3, which looks for columns.
        best = recognise(&picture, "3", decoder, cancelled)?;
    }
    let confidence =
        |found: &[(Word, f32)]| found.iter().map(|(_, sure)| sure).sum::<f32>() / found.len().max(1) as f32;
    // Display type is too large for Tesseract at this size.
    if is_whole || confidence(&best) < SURE {
        let (width, height) = picture.dimensions();
        let smaller = raster::resize(
            &picture,
            [0.0, 0.0, width.into(), height.into()],
            [width, height].map(|length| length.div_ceil(4)),
            false,
        )?;
        let again = recognise(&smaller, layout, decoder, cancelled)?;
        if is_whole {
            let large: Vec<_> =
                again.into_iter().filter(|(word, sure)| *sure > 75.0 && word.region.height > 0.02).collect();
            best.retain(|(word, _)| !large.iter().any(|(other, _)| other.region.holds_centre_of(word.region)));
            best.extend(large);
        } else if confidence(&again) > confidence(&best) {
            best = again;
        }
    }
    // Specks and logos come out as a mark or two, read without conviction.
    let least = |word: &Word| {
        if word.text.chars().count() < 3 {
            SURE - 15.0
        } else if is_whole {
            FAIR
        } else {
            DOUBTFUL
        }
    };
    // An unusual name is read without conviction too, but it stands on a line beside words that are sure.
    let has_sure_neighbour = |at: usize| {
        let (own, near) = (best[at].0.region, &best[at.saturating_sub(1)..(at + 2).min(best.len())]);
        near.iter().any(|(other, sure)| {
            *sure > SURE && other.text.len() > 2 && (other.region.y - own.y).abs() < own.height / 4.0
        })
    };
    let is_likely = |(at, (word, sure)): &(usize, &(Word, f32))| {
        *sure > least(word) || word.text.contains(char::is_alphanumeric) && has_sure_neighbour(*at)
    };
    let on_page = |(_, (word, _)): (usize, &(Word, f32))| Word {
        region: region.part(word.region),
        size: word.size * region.height,
        ..word.clone()
    };
    Ok(Words {
        aspect: details.size[0] / details.size[1],
        words: best.iter().enumerate().filter(is_likely).map(on_page).collect(),
    })
}

/// Dark letters on a light ground, as a PGM file with a margin.
fn as_grey(picture: &Picture) -> Vec<u8> {
    let grey = image::imageops::grayscale(picture);
    let mut counts = [0_usize; 256];
    grey.iter().for_each(|level| counts[usize::from(*level)] += 1);
    let level_at = |share: f32| {
        counts
            .iter()
            .scan(0, |sum, count| Some(std::mem::replace(sum, *sum + count) + count))
            .position(|sum| sum as f32 >= grey.len() as f32 * share)
            .unwrap_or(255)
    };
    // The ground is most of the picture, and the letters lie further from it on one side than the other.
    let (darkest, ground, lightest) = (level_at(0.01), level_at(0.5), level_at(0.99));
    let invert = lightest - ground > ground - darkest;
    let mut padded = image::GrayImage::from_pixel(
        grey.width() + MARGIN * 2,
        grey.height() + MARGIN * 2,
        image::Luma([ground as u8]),
    );
    image::imageops::replace(&mut padded, &grey, MARGIN.into(), MARGIN.into());
    let header = format!("P5\n{} {}\n255\n", padded.width(), padded.height());
    header.bytes().chain(padded.iter().map(|level| if invert { 255 - level } else { *level })).collect()
}

/// Words with how sure Tesseract is of each, placed in fractions of the picture.
fn recognise(picture: &Picture, layout: &str, decoder: &Decoder, cancelled: Cancelled) -> Result<Vec<(Word, f32)>> {
    let Some(mut command) = programs::find("tesseract") else { fail!("Tesseract is no longer installed.") };
    command
        .args(["stdin", "stdout", "--dpi", "300", "--psm", layout, "-c", "tessedit_create_tsv=1"])
        .env("OMP_THREAD_LIMIT", "1");
    let table = match run(&mut command, as_grey(picture), decoder.patience, cancelled)
        .doing("start", Path::new("tesseract"))?
    {
        Ending::Finished(bytes) => String::from_utf8_lossy(&bytes).into_owned(),
        Ending::Failed => {
            fail!("Tesseract could not read the picture. Check that its English language data is installed.")
        }
        Ending::TimedOut => fail!("Tesseract took too long. Try a smaller part of the page."),
        Ending::Cancelled => fail!("Cancelled."),
    };
    let at =
        |x: f32, y: f32| [(x - MARGIN as f32) / picture.width() as f32, (y - MARGIN as f32) / picture.height() as f32];
    let mut found = Vec::new();
    for line in lines_in(&table) {
        // Words share their line's height, since `on` is shorter than `Typography`.
        let mut by_height: Vec<&Boxed> = line.iter().collect();
        by_height.sort_by(|a, b| a.height.total_cmp(&b.height));
        let Some(usual) = by_height.get(by_height.len() * 2 / 3) else { continue };
        for word in &line {
            let band = if word.is_level_with(usual) { usual } else { word };
            let region = Region::between(at(word.left, band.top), at(word.left + word.width, band.top + band.height));
            let is_doubtful = word.confidence <= FAIR;
            let read = Word { text: word.text.to_owned(), region, size: region.height, turns: 0, is_doubtful };
            found.push((read, word.confidence));
        }
    }
    Ok(found)
}

/// A word as Tesseract reports it, in pixels.
struct Boxed<'a> {
    text: &'a str,
    left: f32,
    top: f32,
    width: f32,
    height: f32,
    confidence: f32,
}

impl Boxed<'_> {
    fn is_level_with(&self, other: &Self) -> bool {
        let middle = |word: &Self| word.top + word.height / 2.0;
        let (shorter, taller) = (self.height.min(other.height), self.height.max(other.height));
        (middle(self) - middle(other)).abs() < taller / 2.0 && taller < shorter * 3.0
    }
}

fn lines_in(table: &str) -> Vec<Vec<Boxed<'_>>> {
    const LINE: &str = "4";
    const WORD: &str = "5";
    let mut lines: Vec<Vec<Boxed>> = Vec::new();
    for cells in table.lines().map(|line| line.split('\t').collect::<Vec<_>>()).filter(|cells| cells.len() == 12) {
        let [left, top, width, height, confidence] = [6, 7, 8, 9, 10].map(|at| cells[at].parse().unwrap_or(0.0));
        match (cells[0], cells[11].trim(), lines.last_mut()) {
            (LINE, ..) => lines.push(Vec::new()),
            (WORD, text, Some(line)) if !text.is_empty() => {
                line.push(Boxed { text, left, top, width, height, confidence })
            }
            _ => {}
        }
    }
    lines
}
