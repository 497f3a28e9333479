//! From the bytes of a row to its samples, whatever their depth.

use super::directory::{Tags, tag};
use crate::base::failure::Result;
use crate::media::raster::damaged;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Number {
    Unsigned,
    Signed,
    Float,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Predictor {
    None,
    /// Each sample is the difference from the pixel before.
    Samples,
    /// The bytes of floats are regrouped by weight, and each is the difference from the one before.
    Bytes,
}

pub struct Packing {
    pub bits: usize,
    number: Number,
    predictor: Predictor,
    is_big_endian: bool,
}

impl Packing {
    pub fn of(tags: &mut Tags) -> Result<Self> {
        let depths = tags.numbers(tag::BITS);
        let bits = depths.first().map_or(1, |bits| *bits as usize);
        let number = match tags.number(tag::SAMPLE_FORMAT) {
            Some(2) => Number::Signed,
            Some(3) => Number::Float,
            _ => Number::Unsigned,
        };
        let is_known =
            if number == Number::Float { matches!(bits, 16 | 32 | 64) } else { matches!(bits, 1..=16 | 24 | 32) };
        if !is_known || depths.iter().any(|other| *other as usize != bits) {
            return Err(damaged(format!("its samples have {depths:?} bits")));
        }
        // Only LZW and ZIP use a predictor, although the tag may be left over with other compressions.
        let is_predicted = matches!(tags.number(tag::COMPRESSION), Some(5 | 8 | 32946)) && bits.is_multiple_of(8);
        let predictor = match tags.number(tag::PREDICTOR).filter(|_| is_predicted) {
            Some(2) => Predictor::Samples,
            Some(3) => Predictor::Bytes,
            _ => Predictor::None,
        };
        Ok(Self { bits, number, predictor, is_big_endian: tags.is_big_endian() })
    }

    /// The largest sample that [`Self::unpack`] gives. Deeper ones are cut to 16 bits.
    pub fn largest(&self) -> u16 {
        ((1_u32 << self.bits.min(16)) - 1) as u16
    }

    pub fn row_bytes(&self, samples: usize) -> usize {
        (samples * self.bits).div_ceil(8)
    }

    /// Fills `samples` from a row in which each pixel has `stride` of them.
    pub fn unpack(&self, row: &mut [u8], stride: usize, samples: &mut [u16]) {
        if self.predictor == Predictor::Bytes || self.predictor == Predictor::Samples && self.bits == 8 {
            for index in stride..row.len() {
                row[index] = row[index].wrapping_add(row[index - stride]);
            }
        }
        match self.bits {
            8 => samples.iter_mut().zip(row).for_each(|(sample, byte)| *sample = u16::from(*byte)),
            16 | 24 | 32 | 64 => self.unpack_bytes(row, stride, samples),
            _ => self.unpack_bits(row, samples),
        }
        if self.number == Number::Signed {
            let sign = self.largest() / 2 + 1;
            samples.iter_mut().for_each(|sample| *sample ^= sign);
        }
    }

    fn unpack_bits(&self, row: &[u8], samples: &mut [u16]) {
        let (mut bytes, mut held, mut bits_held) = (row.iter(), 0_u32, 0);
        for sample in samples {
            while bits_held < self.bits {
                held = held << 8 | u32::from(*bytes.next().unwrap_or(&0));
                bits_held += 8;
            }
            bits_held -= self.bits;
            *sample = (held >> bits_held) as u16 & self.largest();
        }
    }

    fn unpack_bytes(&self, row: &[u8], stride: usize, samples: &mut [u16]) {
        let (length, count) = (self.bits / 8, samples.len());
        let mut previous = vec![0_u64; stride];
        for (index, sample) in samples.iter_mut().enumerate() {
            let by_weight = |weight: usize| match self.predictor {
                Predictor::Bytes => row[weight * count + index],
                _ if self.is_big_endian => row[index * length + weight],
                _ => row[index * length + length - 1 - weight],
            };
            let mut value = (0..length).fold(0_u64, |value, weight| value << 8 | u64::from(by_weight(weight)));
            if self.predictor == Predictor::Samples {
                value = value.wrapping_add(previous[index % stride]);
                previous[index % stride] = value;
            }
            *sample = match (self.number, self.bits) {
                (Number::Float, 16) => scaled(half_float(value as u16)),
                (Number::Float, 32) => scaled(f32::from_bits(value as u32)),
                (Number::Float, _) => scaled(f64::from_bits(value) as f32),
                _ => (value >> (self.bits - 16)) as u16,
            };
        }
    }
}

fn scaled(fraction: f32) -> u16 {
    (fraction * 65535.0).round() as u16
}

fn half_float(bits: u16) -> f32 {
    // Moved into a single float's places, it differs only by the bias of its exponent.
    let magnitude = f32::from_bits(u32::from(bits & 0x7FFF) << 13) * 2_f32.powi(112);
    if bits >> 15 == 1 { -magnitude } else { magnitude }
}
