//! JPEG 2000, decoded only to the resolution that is needed.

use super::{Stored, View, damaged};
use crate::base::failure::Result;
use crate::media::Framing;
use hayro_jpeg2000::{ColorSpace, DecodeSettings, DecoderContext, Image};
use image::metadata::Orientation;

pub fn read(bytes: &[u8], framing: &Framing) -> Result<Stored> {
    let whole = Image::new(bytes, &DecodeSettings::default()).map_err(damaged)?;
    let view = View::new([whole.width(), whole.height()], Orientation::NoTransforms, framing)?;
    let needed = |length: u32| (f64::from(length) * view.scale().min(1.0)).ceil() as u32;
    let target_resolution = Some((needed(whole.width()), needed(whole.height())));
    let image = Image::new(bytes, &DecodeSettings { target_resolution, ..Default::default() }).map_err(damaged)?;
    let samples = image.decode(&mut DecoderContext::default()).map_err(damaged)?.data_u8();

    let size = [image.width() as usize, image.height() as usize];
    let channels = samples.len() / (size[0] * size[1]).max(1);
    if channels == 0 {
        return Err(damaged("it has no pixels"));
    }
    let colours = usize::from(image.color_space().num_channels()).min(channels);
    let is_cmyk = colours == 4;
    let has_alpha = image.has_alpha() && channels > colours && !is_cmyk;
    let pixel = |samples: &[u8]| {
        let alpha = if has_alpha { samples[colours] } else { 255 };
        match colours {
            4 => [0, 1, 2, 3].map(|ink| 255 - samples[ink]),
            3 | 5.. => [samples[0], samples[1], samples[2], alpha],
            _ => [samples[0], samples[0], samples[0], alpha],
        }
    };

    let mut shrinker = view.shrinker(size, has_alpha);
    for row in shrinker.rows.clone() {
        let pixels = samples[row * size[0] * channels..].chunks_exact(channels);
        shrinker.push(&pixels.take(shrinker.columns.end).skip(shrinker.columns.start).map(pixel).collect::<Vec<_>>());
    }
    let profile = match image.color_space() {
        ColorSpace::Icc { profile, .. } => Some(profile.clone()),
        _ => None,
    };
    Ok(Stored { reduced: shrinker.finish(), view, is_cmyk, has_alpha, profile })
}
