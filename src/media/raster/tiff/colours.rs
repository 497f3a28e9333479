//! From a pixel's samples to its colour.

use super::directory::{Tags, tag};
use crate::base::failure::{Result, fail};

pub enum Model {
    Grey { is_white_zero: bool },
    Palette(Vec<[u8; 3]>),
    Rgb,
    Cmyk,
    YCbCr,
    Lab,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Alpha {
    None,
    Straight,
    Premultiplied,
}

pub struct Colours {
    pub model: Model,
    alpha: Alpha,
    /// Each possible sample, brought to eight bits.
    levels: Vec<u8>,
}

impl Model {
    fn channels(&self) -> usize {
        match self {
            Self::Grey { .. } | Self::Palette(_) => 1,
            Self::Rgb | Self::YCbCr | Self::Lab => 3,
            Self::Cmyk => 4,
        }
    }
}

impl Colours {
    pub fn of(tags: &mut Tags, samples: usize, largest: u16) -> Result<Self> {
        let model = match tags.number(tag::PHOTOMETRIC).unwrap_or(0) {
            0 | 4 => Model::Grey { is_white_zero: true },
            1 => Model::Grey { is_white_zero: false },
            3 => Model::Palette(palette(&tags.numbers(tag::COLOUR_MAP))),
            2 | 6 | 8 if samples < 3 => Model::Grey { is_white_zero: false },
            2 => Model::Rgb,
            5 if samples >= 4 => Model::Cmyk,
            6 => Model::YCbCr,
            8 => Model::Lab,
            32803 | 34892 => {
                fail!("This is a camera's raw picture, which Placard does not develop. Export it as a TIFF or a JPEG.")
            }
            other => fail!(
                "This TIFF has a colour model (number {other}) that Placard does not read. Save it as RGB or grey."
            ),
        };
        let alpha = match tags.number(tag::EXTRA_SAMPLES) {
            _ if samples == model.channels() => Alpha::None,
            Some(1) => Alpha::Premultiplied,
            Some(2) => Alpha::Straight,
            None if samples == 4 && matches!(model, Model::Rgb) => Alpha::Straight,
            // Any other extra channel is a saved selection, or a scanner's infrared.
            _ => Alpha::None,
        };
        let largest = u32::from(largest);
        let levels = (0..=largest).map(|sample| ((sample * 255 + largest / 2) / largest) as u8).collect();
        Ok(Self { model, alpha, levels })
    }

    pub fn is_cmyk(&self) -> bool {
        matches!(self.model, Model::Cmyk)
    }

    pub fn has_alpha(&self) -> bool {
        self.alpha != Alpha::None && !self.is_cmyk()
    }

    /// Red, green, blue and alpha; or for CMYK the four inks, inverted.
    pub fn pixel(&self, samples: &[u16]) -> [u8; 4] {
        let level = |channel: usize| self.levels[usize::from(samples[channel])];
        let alpha = if self.alpha == Alpha::None { 255 } else { level(self.model.channels()) };
        let colour = match &self.model {
            Model::Grey { is_white_zero: true } => [255 - level(0); 3],
            Model::Grey { is_white_zero: false } => [level(0); 3],
            Model::Palette(colours) => colours.get(usize::from(samples[0])).copied().unwrap_or_default(),
            Model::Rgb => [level(0), level(1), level(2)],
            Model::YCbCr => from_ycbcr([0, 1, 2].map(|channel| f32::from(level(channel)))),
            Model::Lab => from_lab([0, 1, 2].map(|channel| f32::from(samples[channel]) / self.levels.len() as f32)),
            Model::Cmyk => {
                let cover = if self.alpha == Alpha::Straight { u16::from(alpha) } else { 255 };
                return [0, 1, 2, 3].map(|ink| 255 - (u16::from(level(ink)) * cover / 255) as u8);
            }
        };
        let [red, green, blue] = match self.alpha {
            Alpha::Premultiplied => {
                colour.map(|channel| (u16::from(channel) * 255 / u16::from(alpha.max(1))).min(255) as u8)
            }
            _ => colour,
        };
        [red, green, blue, alpha]
    }
}

/// The map holds every red, then every green, then every blue. Old programs wrote them in eight bits.
fn palette(map: &[u64]) -> Vec<[u8; 3]> {
    let shift = if map.iter().any(|level| *level > 255) { 8 } else { 0 };
    let count = map.len() / 3;
    (0..count).map(|index| [0, 1, 2].map(|channel| (map[channel * count + index] >> shift) as u8)).collect()
}

fn from_ycbcr([lightness, blue, red]: [f32; 3]) -> [u8; 3] {
    let (blue, red) = (blue - 128.0, red - 128.0);
    [1.402 * red, -0.344_136 * blue - 0.714_136 * red, 1.772 * blue].map(|tint| (lightness + tint).round() as u8)
}

/// CIE L*a*b* under D50 to sRGB. Each channel is a fraction of its range, and the last two are signed.
fn from_lab([lightness, a, b]: [f32; 3]) -> [u8; 3] {
    const WHITE: [f32; 3] = [0.9642, 1.0, 0.8249];
    const TO_LINEAR: [[f32; 3]; 3] = [[3.1339, -1.6169, -0.4906], [-0.9788, 1.9161, 0.0335], [0.0719, -0.2290, 1.4052]];
    let signed = |fraction: f32| (if fraction < 0.5 { fraction } else { fraction - 1.0 }) * 256.0;
    let expand = |root: f32| if root > 6.0 / 29.0 { root.powi(3) } else { (root - 4.0 / 29.0) * 108.0 / 841.0 };

    let y = (lightness * 100.0 + 16.0) / 116.0;
    let xyz = [y + signed(a) / 500.0, y, y - signed(b) / 200.0].map(expand);
    TO_LINEAR.map(|weights| {
        let linear: f32 = (0..3).map(|axis| weights[axis] * xyz[axis] * WHITE[axis]).sum();
        let encoded = if linear > 0.003_130_8 { 1.055 * linear.powf(1.0 / 2.4) - 0.055 } else { 12.92 * linear };
        (encoded * 255.0).round() as u8
    })
}
