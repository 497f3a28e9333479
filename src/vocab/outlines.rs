//! Coasts and the borders of countries and US states, for the small map.

use std::sync::LazyLock;

pub struct Outline {
    /// Longitude and latitude, in degrees.
    pub points: Vec<[f32; 2]>,
    pub least: [f32; 2],
    pub greatest: [f32; 2],
}

pub static OUTLINES: LazyLock<Vec<Outline>> = LazyLock::new(|| {
    let packed: &[u8] = include_bytes!("../../vocabularies/outlines.bin");
    let mut numbers = packed.chunks_exact(2).map(|pair| i16::from_le_bytes([pair[0], pair[1]]));
    let mut outlines = Vec::new();
    while let Some(count) = numbers.next() {
        let mut degrees = || f32::from(numbers.next().unwrap_or(0)) / 100.0;
        let points: Vec<[f32; 2]> = (0..count as u16).map(|_| [degrees(), degrees()]).collect();
        // A line that crosses the date line is cut there, or it would be drawn right across the world.
        for part in points.chunk_by(|a, b| (a[0] - b[0]).abs() < 180.0) {
            let extreme = |pick: fn(f32, f32) -> f32| {
                part.iter().fold(part[0], |far, point| [pick(far[0], point[0]), pick(far[1], point[1])])
            };
            outlines.push(Outline { points: part.to_vec(), least: extreme(f32::min), greatest: extreme(f32::max) });
        }
    }
    outlines
});
