//! Decodes sound, and surveys sound and video files.

use super::decoder::{Ending, run};
use super::{Details, Framing, Picture, raster};
use crate::base::failure::{Doing, Failure, Result};
use crate::base::{limits, paths, programs};
use std::path::Path;
use symphonia::core::codecs::audio::AudioDecoder;
use symphonia::core::errors::Error;
use symphonia::core::formats::probe::Hint;
use symphonia::core::formats::{FormatReader, SeekMode, SeekTo, TrackType};
use symphonia::core::io::MediaSourceStream;
use symphonia::core::units::Time;

const WAVEFORM_BARS: usize = 1200;

fn unreadable(error: impl std::fmt::Display) -> Failure {
    Failure(format!("The sound is damaged, or in a form that Placard cannot play ({error})."))
}

fn container(path: &Path) -> Result<Box<dyn FormatReader>> {
    let stream = MediaSourceStream::new(Box::new(std::fs::File::open(path).doing("read", path)?), Default::default());
    let mut hint = Hint::new();
    hint.with_extension(&paths::extension(path));
    symphonia::default::get_probe().probe(&hint, stream, Default::default(), Default::default()).map_err(unreadable)
}

pub struct Sound {
    reader: Box<dyn FormatReader>,
    decoder: Box<dyn AudioDecoder>,
    track: u32,
    /// The packet last decoded, channels interleaved.
    pub samples: Vec<f32>,
    pub channels: usize,
    pub rate: u32,
}

impl Sound {
    /// Decodes the first packet at `seconds`, so that the rate and channels are known.
    pub fn open(path: &Path, seconds: f64) -> Result<Self> {
        let mut reader = container(path)?;
        let track = reader.default_track(TrackType::Audio).ok_or_else(|| unreadable("it has no sound track"))?;
        let parameters = track
            .codec_params
            .as_ref()
            .and_then(|parameters| parameters.audio())
            .ok_or_else(|| unreadable("its codec is unknown"))?;
        let (decoder, track) = (
            symphonia::default::get_codecs().make_audio_decoder(parameters, &Default::default()).map_err(unreadable)?,
            track.id,
        );
        if let Some(time) = Time::try_from_secs_f64(seconds).filter(|_| seconds > 0.0) {
            reader.seek(SeekMode::Accurate, SeekTo::Time { time, track_id: Some(track) }).map_err(unreadable)?;
        }
        let mut sound = Self { reader, decoder, track, samples: Vec::new(), channels: 1, rate: 44_100 };
        if sound.advance() { Ok(sound) } else { Err(unreadable("it holds no sound")) }
    }

    /// Decodes the next packet, skipping damaged ones. False at the end.
    pub fn advance(&mut self) -> bool {
        while let Ok(Some(packet)) = self.reader.next_packet() {
            match (packet.track_id == self.track).then(|| self.decoder.decode(&packet)) {
                Some(Ok(buffer)) if buffer.samples_interleaved() > 0 => {
                    (self.channels, self.rate) = (buffer.spec().channels().count().max(1), buffer.spec().rate().max(1));
                    self.samples.resize(buffer.samples_interleaved(), 0.0);
                    buffer.copy_to_slice_interleaved(&mut self.samples);
                    return true;
                }
                None | Some(Ok(_) | Err(Error::DecodeError(_))) => {}
                Some(Err(_)) => break,
            }
        }
        false
    }
}

pub fn survey(path: &Path) -> Result<Details> {
    let mut sound = Sound::open(path, 0.0)?;
    let (mut peaks, mut frames) = (Vec::new(), 0);
    loop {
        frames += sound.samples.len() / sound.channels;
        peaks.extend(
            sound
                .samples
                .chunks(512 * sound.channels)
                .map(|chunk| chunk.iter().fold(0.0, |peak: f32, sample| peak.max(sample.abs()))),
        );
        if !sound.advance() {
            break;
        }
    }
    let bars: Vec<f32> = peaks
        .chunks(peaks.len().div_ceil(WAVEFORM_BARS))
        .map(|chunk| chunk.iter().sum::<f32>() / chunk.len() as f32)
        .collect();
    let loudest = bars.iter().copied().fold(0.01, f32::max);
    let waveform = bars.iter().map(|bar| (bar / loudest * 255.0) as u8).collect();
    let mut details = Details { seconds: Some(frames as f64 / f64::from(sound.rate)), waveform, ..Details::default() };
    details.add("Sample rate", format!("{} Hz", sound.rate));
    details.add("Channels", sound.channels.to_string());
    Ok(details)
}

/// The duration, and a still frame if `ffmpeg` is installed.
pub fn survey_video(path: &Path, framing: &Framing) -> (Option<Picture>, Details) {
    let seconds = container(path).ok().and_then(|reader| {
        let timings = reader.tracks().iter().map(|track| (track.time_base, track.duration));
        let whole = (reader.media_info().time_base, reader.media_info().duration);
        let in_seconds =
            |(base, duration): (Option<symphonia::core::units::TimeBase>, Option<symphonia::core::units::Duration>)| {
                Some(duration?.get() as f64 * f64::from(base?.numer.get()) / f64::from(base?.denom.get()))
            };
        timings.chain([whole]).filter_map(in_seconds).reduce(f64::max)
    });
    let Some(mut command) = programs::find("ffmpeg") else {
        return (None, Details { seconds, ..Details::default() });
    };
    let mut input = std::ffi::OsString::from("file:");
    input.push(path);
    // A file can be a playlist in disguise; these lists keep ffmpeg to this one file and off the network.
    command.args(["-nostdin", "-protocol_whitelist", "file", "-format_whitelist", "mov,matroska,avi,ogg", "-ss"]);
    command.arg(format!("{:.1}", (seconds.unwrap_or(0.0) / 10.0).min(10.0))).arg("-i").arg(input);
    command.args(["-frames:v", "1", "-f", "image2pipe", "-c:v", "png", "-"]);
    let frame = match run(&mut command, Vec::new(), limits::DECODER_TIME / 2, &|| false) {
        Ok(Ending::Finished(png)) => raster::render(&png, framing).ok(),
        _ => None,
    };
    let (picture, details) = frame.unzip();
    (picture, Details { seconds, ..details.unwrap_or_default() })
}
