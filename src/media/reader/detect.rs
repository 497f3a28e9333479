//! Finds where the lines of text are in a picture.

use super::patches::patches;
use super::strip::Strip;
use crate::base::failure::{Failure, Result};
use crate::media::{Picture, raster};
use rten::Model;
use rten_imageproc::{PointF, min_area_rect};
use rten_tensor::NdTensor;
use rten_tensor::prelude::*;

/// The model wants each side to be a multiple of this.
const GRAIN: f32 = 32.0;
/// These three are the values that the model was published with.
const LIKELY_TEXT: f32 = 0.3;
const LEAST_SCORE: f32 = 0.5;
const GROWTH: f32 = 1.6;
const THINNEST: f32 = 3.0;
/// A patch that is less tall than this for its width is read across.
const TALL: f32 = 1.5;

pub fn model_failure(error: impl std::fmt::Display) -> Failure {
    Failure(format!("The text reader's models are not the ones that Placard needs ({error})."))
}

/// Pixels as both models take them: blue first, one plane a colour, from -1 to 1.
pub fn as_input(picture: &Picture) -> NdTensor<f32, 4> {
    let (width, height) = (picture.width() as usize, picture.height() as usize);
    let mut planes = Vec::with_capacity(width * height * 3);
    for colour in [2, 1, 0] {
        planes.extend(picture.as_raw()[colour..].iter().step_by(4).map(|level| f32::from(*level) / 127.5 - 1.0));
    }
    NdTensor::from_data([1, 3, height, width], planes)
}

/// The strips in the rows `top..bottom` of a page, looked at with this scale.
pub fn strips(model: &Model, page: &Picture, [top, bottom]: [f32; 2], scale: f32) -> Result<Vec<Strip>> {
    let part = [page.width() as f32, bottom - top];
    let size = part.map(|length| (length * scale / GRAIN).round().max(1.0) * GRAIN);
    let crop = [0.0, top, part[0], part[1]].map(f64::from);
    let seen = raster::resize(page, crop, size.map(|length| length as u32), false)?;

    let output = model.run_one(as_input(&seen).into(), None).map_err(model_failure)?;
    let chances: NdTensor<f32, 4> = output.try_into().map_err(model_failure)?;
    let [_, _, height, width] = chances.shape();
    let chances = chances.into_data();
    let stretch = [part[0] / width as f32, part[1] / height as f32];
    let on_page =
        |x: usize, y: usize| PointF::from_yx(top + (y as f32 + 0.5) * stretch[1], (x as f32 + 0.5) * stretch[0]);

    let mut found = Vec::new();
    for patch in patches(&chances, width, LIKELY_TEXT) {
        let pixels = || patch.iter().flat_map(|run| &chances[run.y * width..][run.start..run.end]);
        let ends: Vec<PointF> =
            patch.iter().flat_map(|run| [on_page(run.start, run.y), on_page(run.end - 1, run.y)]).collect();
        if pixels().sum::<f32>() >= LEAST_SCORE * pixels().count() as f32 {
            found.extend(core_of(&ends).filter(|core| core.height >= (THINNEST - 1.0) * stretch[1]).map(grown));
        }
    }
    Ok(found)
}

/// The smallest strip round some points, reading rightwards or downwards.
fn core_of(points: &[PointF]) -> Option<Strip> {
    let rect = min_area_rect(points)?;
    let (up, centre) = (rect.up_axis(), [rect.center().x, rect.center().y]);
    let mut across = Strip { centre, along: [-up.y, up.x], length: rect.width(), height: rect.height() };
    let mut down = Strip { centre, along: [up.x, up.y], length: rect.height(), height: rect.width() };
    if up.x.abs() > up.y.abs() {
        std::mem::swap(&mut across, &mut down);
    }

    if down.length > down.height * TALL {
        Some(if down.along[1] < 0.0 { down.upside_down() } else { down })
    } else {
        Some(if across.along[0] < 0.0 { across.upside_down() } else { across })
    }
}

/// The model marks only the core of each line.
fn grown(core: Strip) -> Strip {
    let margin = core.length * core.height * GROWTH / (2.0 * (core.length + core.height));
    Strip { length: core.length + 2.0 * margin, height: core.height + 2.0 * margin, ..core }
}
