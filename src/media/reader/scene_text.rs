//! Reads a picture with PP-OCRv6: finds its lines at up to three scales, and reads each.

use super::models::Models;
use super::recognise::{Letter, Reading};
use super::strip::Strip;
use super::{detect, scraps};
use crate::base::failure::Result;
use crate::media::words::Word;
use crate::media::{Picture, Region};
use rayon::prelude::*;
use rten::Model;

/// Pixels along the longer side of the picture that letters are read from.
pub const PAGE_PIXELS: u32 = 3600;
/// The same for finding lines: ordinary ones, and display type, which falls apart when it is seen too close.
const USUAL_LOOK: f32 = 1472.0;
const DISTANT_LOOK: f32 = 512.0;
/// In pixels of its look, a line taller than this is display type, and one shorter than this is hard to find.
const DISPLAY_HEIGHT: f32 = 22.0;
const SMALL_HEIGHT: f32 = 11.0;
/// A closer look takes the page in bands, of this many pixels each, to bound its memory.
const BAND_PIXELS: f32 = 1_000_000.0;
/// The size of type, as a share of the height of its strip.
const TYPE_SHARE: f32 = 0.75;
/// Enough for a newspaper's page, and few enough to end in time.
const MOST_LINES: usize = 500;

/// The words of a picture, apart from those that are `known` already.
pub fn read(models: &Models, page: &Picture, known: &[Word]) -> Result<Vec<Word>> {
    let size = [page.width() as f32, page.height() as f32];
    // The models have threads of their own, which would be crowded by a second set.
    let threads = rten::thread_pool();
    let mut strips = threads.run(|| find(&models.detector()?, page, known))?;
    strips.sort_by(|a, b| b.height.total_cmp(&a.height));
    strips.truncate(MOST_LINES);

    let recogniser = models.recogniser()?;
    let read_all = || strips.par_iter().map(|strip| recogniser.read(page, *strip)).collect::<Result<Vec<Reading>>>();
    let readings = threads.run(read_all)?;
    let lines = readings.iter().filter(|reading| !scraps::is_scrap(reading));
    let mut words: Vec<Word> = lines.flat_map(|reading| words_of(reading, size)).collect();
    words.retain(|word| !known.iter().any(|own| own.region.holds_centre_of(word.region)));
    scraps::tidy(&mut words, known);
    Ok(words)
}

/// Fails unless both models run, and fit the list of characters.
pub fn try_out(models: &Models) -> Result<()> {
    let blank = Picture::new(64, 64);
    detect::strips(&models.detector()?, &blank, [0.0, 64.0], 1.0)?;
    let strip = Strip { centre: [32.0; 2], along: [1.0, 0.0], length: 64.0, height: 48.0 };
    models.recogniser()?.read(&blank, strip).map(drop)
}

fn find(model: &Model, page: &Picture, known: &[Word]) -> Result<Vec<Strip>> {
    let size = [page.width() as f32, page.height() as f32];
    let (whole, longest) = ([0.0, size[1]], size[0].max(size[1]));
    // A small picture gains from being enlarged, but only so far.
    let (usual, distant) = ((USUAL_LOOK / longest).min(2.0), (DISTANT_LOOK / longest).min(0.7));

    // One look keeps little more than one core busy.
    let look = |scale| detect::strips(model, page, whole, scale);
    let (strips, display) = rayon::join(|| look(usual), || look(distant));
    let (mut strips, mut display) = (strips?, display?);
    display.retain(|strip| strip.height * distant > DISPLAY_HEIGHT);
    add_display_type(&mut strips, display);

    let is_small = |strip: &Strip| strip.height * usual < SMALL_HEIGHT && strip.turns() == 0;
    let lines = strips.len();
    strips.retain(|strip| !is_known(strip, known, size));
    let small = strips.iter().filter(|strip| is_small(strip)).count();
    // Among larger type, small print is mostly the inside of screenshots and logos. A box still reads it.
    if usual < 0.75 && small * 2 > lines {
        let closer = look_closer(model, page, (usual * 2.0).min(1.0))?;
        strips.retain(|strip| !is_small(strip));
        let is_new =
            |strip: &&Strip| !is_known(strip, known, size) && !strips.iter().any(|other| other.holds(strip.centre));
        let new: Vec<Strip> = closer.iter().filter(is_new).copied().collect();
        strips.extend(new);
    }
    Ok(strips)
}

/// A line seen from afar replaces the pieces that a closer look broke it into, unless those are lines of their own.
fn add_display_type(strips: &mut Vec<Strip>, display: Vec<Strip>) {
    for whole in display {
        let is_piece = |strip: &Strip| whole.holds(strip.centre);
        let is_line = |strip: &Strip| strip.length > whole.length * 0.85 || strip.length > strip.height * 4.0;
        if !strips.iter().any(|strip| is_piece(strip) && is_line(strip) || strip.holds(whole.centre) && is_line(strip))
        {
            strips.retain(|strip| !is_piece(strip));
            strips.push(whole);
        }
    }
}

/// Bands overlap, so that every line lies whole in the middle of one.
fn look_closer(model: &Model, page: &Picture, scale: f32) -> Result<Vec<Strip>> {
    let (height, overlap) = (page.height() as f32, 3.0 * SMALL_HEIGHT / scale);
    let bands = (page.width() as f32 * height * scale * scale / BAND_PIXELS).ceil();
    let in_band = |band: usize| {
        let own = band as f32 * height / bands..(band + 1) as f32 * height / bands;
        let seen = [(own.start - overlap).max(0.0), (own.end + overlap).min(height)];
        let mut strips = detect::strips(model, page, seen, scale)?;
        strips.retain(|strip| own.contains(&strip.centre[1]));
        Ok(strips)
    };
    let found: Vec<Vec<Strip>> = (0..bands as usize).into_par_iter().map(in_band).collect::<Result<_>>()?;
    Ok(found.concat())
}

fn is_known(strip: &Strip, known: &[Word], size: [f32; 2]) -> bool {
    let covers = |[x, y]: &[f32; 2]| {
        let point = Region { x: x / size[0], y: y / size[1], width: 0.0, height: 0.0 };
        known.iter().any(|word| word.region.holds_centre_of(point))
    };
    // Spaces and margins are the rest.
    strip.spine().filter(covers).count() * 5 >= strip.spine().count() * 3
}

/// Each word reaches halfway to the next, so that a line stays whole however widely it is spaced.
fn words_of(Reading { strip, letters }: &Reading, page: [f32; 2]) -> Vec<Word> {
    let half_a_letter = strip.height * TYPE_SHARE * 0.3 / strip.length;
    let runs: Vec<&[Letter]> = letters.split(Letter::is_space).filter(|run| !run.is_empty()).collect();
    let ends = |run: &[Letter]| [run[0].place - half_a_letter, run[run.len() - 1].place + half_a_letter];

    let word = |(nth, run): (usize, &&[Letter])| {
        let [start, end] = ends(run);
        let start = nth.checked_sub(1).map_or(start, |before| (ends(runs[before])[1] + start) / 2.0);
        let end = runs.get(nth + 1).map_or(end, |next| (ends(next)[0] + end) / 2.0);
        Word {
            text: run.iter().map(|letter| letter.text.as_str()).collect(),
            region: strip.region([start, end], TYPE_SHARE, page),
            size: strip.height * TYPE_SHARE / page[1],
            turns: strip.turns(),
            is_doubtful: run.iter().any(Letter::is_doubtful),
        }
    };
    runs.iter().enumerate().map(word).collect()
}
