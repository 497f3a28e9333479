//! JPEG, which can be decoded straight to a half, a quarter or an eighth of its size.

use super::shrink::Reduced;
use super::{Stored, View, damaged};
use crate::base::failure::Result;
use crate::media::{Framing, Picture};
use image::metadata::Orientation;
use libjpeg_turbo_rs::{DecodeLimits, Decoder, PixelFormat, ScalingFactor};

pub fn decoder(bytes: &[u8]) -> Result<Decoder<'_>> {
    Decoder::new_with_limits(bytes, DecodeLimits { max_pixels: u64::MAX, ..Default::default() }).map_err(damaged)
}

pub fn read(bytes: &[u8], framing: &Framing) -> Result<Stored> {
    let mut decoder = decoder(bytes)?;
    let orientation = decoder.exif_orientation().and_then(Orientation::from_exif).unwrap_or(Orientation::NoTransforms);
    let (width, height) = (decoder.header().width, decoder.header().height);
    let is_cmyk = decoder.header().components.len() == 4;
    let view = View::new([width.into(), height.into()], orientation, framing)?;

    let divisor = [8, 4, 2].into_iter().find(|divisor| view.scale() * f64::from(*divisor) <= 1.0).unwrap_or(1);
    decoder.set_scale(ScalingFactor::try_new(1, divisor).map_err(damaged)?);
    decoder.set_output_format(if is_cmyk { PixelFormat::Cmyk } else { PixelFormat::Rgba });
    let image = decoder.decode_image().map_err(damaged)?;

    // Reducing rounds the size up, so the last pixels are only partly picture.
    let reduction = if image.width == usize::from(width) { 1.0 } else { f64::from(divisor) };
    let extent = [width, height].map(|length| f64::from(length) / reduction);
    let pixels = Picture::from_raw(image.width as u32, image.height as u32, image.data)
        .ok_or_else(|| damaged("its depth is unusual"))?;
    let reduced = Reduced::of_whole(pixels, extent, view.region);
    Ok(Stored { reduced, view, is_cmyk, has_alpha: false, profile: image.icc_profile })
}
