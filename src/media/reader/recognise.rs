//! Reads the letters in one strip of a picture.

use super::detect::{as_input, model_failure};
use super::strip::Strip;
use crate::base::failure::Result;
use crate::media::{Picture, raster};
use rten::Model;
use rten_tensor::NdTensor;
use rten_tensor::prelude::*;

/// The model's lines are this many pixels tall.
const HEIGHT: u32 = 48;
const WIDEST: f32 = 4000.0;
/// A reading as sure as this is not tried the other way up.
const SURE: f32 = 0.9;
/// A letter less sure than this may have been misread.
const SURE_LETTER: f32 = 0.85;
/// A line shorter than this many times its height costs little to read again.
const SHORT: f32 = 10.0;
/// A longer one is narrowed to this share of its width, which saves that much time and costs no accuracy.
const SQUEEZE: f32 = 0.8;
/// Ornate letters often come right when their strip is made taller or shorter by these shares.
const OTHER_CROPS: [f32; 2] = [0.8, 1.25];

pub struct Letter {
    pub text: String,
    /// How far along its strip it is, from -0.5 to 0.5.
    pub place: f32,
    pub chance: f32,
}

impl Letter {
    pub fn is_space(&self) -> bool {
        self.text.trim().is_empty()
    }

    pub fn is_doubtful(&self) -> bool {
        self.chance < SURE_LETTER && !self.is_space()
    }
}

/// What a strip says, with the strip turned the way that it reads.
pub struct Reading {
    pub strip: Strip,
    pub letters: Vec<Letter>,
}

impl Reading {
    pub fn confidence(&self) -> f32 {
        self.letters.iter().map(|letter| letter.chance).sum::<f32>() / self.letters.len().max(1) as f32
    }

    /// Upside down, a line reads as a few doubtful letters, or as one sure one.
    fn weight(&self) -> f32 {
        self.letters.iter().map(|letter| letter.chance - 0.5).sum()
    }
}

pub struct Recogniser {
    model: Model,
    /// The first class is the gap between letters, and the last is a space.
    classes: Vec<String>,
}

impl Recogniser {
    pub fn new(model: Model, characters: Vec<String>) -> Self {
        Self { model, classes: [vec![String::new()], characters, vec![" ".into()]].concat() }
    }

    pub fn read(&self, page: &Picture, strip: Strip) -> Result<Reading> {
        let mut best = self.read_either_way_up(page, strip)?;
        let is_worth_it = strip.length < strip.height * SHORT && best.letters.len() > 3 && best.confidence() > 0.6;
        if !is_worth_it || !best.letters.iter().any(Letter::is_doubtful) {
            return Ok(best);
        }

        for share in OTHER_CROPS {
            let line = straightened(page, Strip { height: strip.height * share, ..best.strip })?;
            let other = Reading { strip: best.strip, letters: self.letters(&line)? };
            if other.weight() > best.weight() {
                best = other;
            }
        }
        Ok(best)
    }

    fn read_either_way_up(&self, page: &Picture, strip: Strip) -> Result<Reading> {
        let mut line = straightened(page, strip)?;
        let first = Reading { strip, letters: self.letters(&line)? };
        if first.confidence() >= SURE && strip.turns() == 0 {
            return Ok(first);
        }

        image::imageops::rotate180_in_place(&mut line);
        let second = Reading { strip: strip.upside_down(), letters: self.letters(&line)? };
        // Most text that runs across is the right way up.
        let handicap = if strip.turns() == 0 { 1.3 } else { 1.0 };
        Ok(if second.weight() > first.weight().max(0.0) * handicap { second } else { first })
    }

    fn letters(&self, line: &Picture) -> Result<Vec<Letter>> {
        let output = self.model.run_one(as_input(line).into(), None).map_err(model_failure)?;
        let chances: NdTensor<f32, 3> = output.try_into().map_err(model_failure)?;
        let [_, steps, classes] = chances.shape();
        if classes != self.classes.len() {
            return Err(model_failure("the list of characters does not fit"));
        }

        let (mut letters, mut last) = (Vec::<Letter>::new(), 0);
        for (step, chances) in chances.into_data().chunks(classes).enumerate() {
            let class = likeliest(chances);
            match letters.last_mut() {
                _ if class == 0 => {}
                Some(letter) if class == last => letter.chance = letter.chance.max(chances[class]),
                _ => {
                    let place = (step as f32 + 0.5) / steps as f32 - 0.5;
                    letters.push(Letter { text: self.classes[class].clone(), place, chance: chances[class] });
                }
            }
            last = class;
        }
        Ok(letters)
    }
}

/// Chances add up to one, so the search ends at any that is over a half.
fn likeliest(chances: &[f32]) -> usize {
    let space = chances.len() - 1;
    let certain = if chances[space] > 0.5 { Some(space) } else { chances.iter().position(|chance| *chance > 0.5) };
    certain.or_else(|| (0..chances.len()).max_by(|a, b| chances[*a].total_cmp(&chances[*b]))).unwrap_or(0)
}

/// The strip's pixels, level and at the model's height.
fn straightened(page: &Picture, strip: Strip) -> Result<Picture> {
    // The strip's surroundings are scaled first, since picking pixels from large letters would roughen them.
    let size = [page.width() as f32, page.height() as f32];
    let (around, scale) = (strip.region([-0.5, 0.5], 1.0, size), HEIGHT as f32 / strip.height);
    let crop = [around.x * size[0], around.y * size[1], around.width * size[0], around.height * size[1]];
    let scaled = [crop[2], crop[3]].map(|length| (length * scale).clamp(1.0, WIDEST).round() as u32);
    let near = raster::resize(page, crop.map(f64::from), scaled, false)?;

    let squeeze = if strip.length < strip.height * SHORT { 1.0 } else { SQUEEZE };
    let width = (strip.length * scale * squeeze).clamp(16.0, WIDEST) as u32;
    Ok(Picture::from_fn(width, HEIGHT, |x, y| {
        let [x, y] = strip.point((x as f32 + 0.5) / width as f32 - 0.5, (y as f32 + 0.5) / HEIGHT as f32 - 0.5);
        let pixel = |offset: f32, length: f32, pixels: u32| ((offset / length * pixels as f32) as u32).min(pixels - 1);
        *near.get_pixel(pixel(x - crop[0], crop[2], scaled[0]), pixel(y - crop[1], crop[3], scaled[1]))
    }))
}
