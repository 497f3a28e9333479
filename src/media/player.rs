//! Plays a sound file on a thread of its own.

use super::sound::Sound;
use crate::base::failure::{Failure, Result};
use crate::base::sync::lock;
use std::path::PathBuf;
use std::sync::{Arc, Mutex, mpsc};

#[derive(Clone, Debug, Default)]
pub struct Status {
    pub seconds: f64,
    pub finished: bool,
    pub failure: Option<Failure>,
}

/// Playing stops when this is dropped.
pub struct Playback {
    status: Arc<Mutex<Status>>,
    _keep_playing: mpsc::Sender<()>,
}

impl Playback {
    pub fn start(path: PathBuf, seconds: f64) -> Self {
        let status = Arc::new(Mutex::new(Status { seconds, ..Status::default() }));
        let (keep_playing, stopped) = mpsc::channel::<()>();
        let shared = status.clone();
        std::thread::spawn(move || {
            let play = || {
                let sound = Sound::open(&path, seconds)?;
                let device =
                    open_device(Feed { sound, played: 0, resampler: Resampler::default(), status: shared.clone() })?;
                stopped.iter().for_each(drop);
                drop(device);
                Ok(())
            };
            lock(&shared).failure = play().err();
        });
        Self { status, _keep_playing: keep_playing }
    }

    pub fn status(&self) -> Status {
        lock(&self.status).clone()
    }
}

/// The left and right samples of one instant.
type Frame = [f32; 2];

/// Gives a device frames at its own rate, by drawing a line between the two nearest frames of the sound.
pub struct Resampler {
    pair: [Frame; 2],
    /// How far the next frame lies past the first of `pair`, counted in frames of the sound.
    position: f64,
}

impl Default for Resampler {
    fn default() -> Self {
        Self { pair: [[0.0; 2]; 2], position: 2.0 }
    }
}

impl Resampler {
    /// `step` is the sound's rate divided by the device's.
    pub fn next(&mut self, step: f64, mut source: impl FnMut() -> Option<Frame>) -> Option<Frame> {
        while self.position >= 1.0 {
            self.pair = [self.pair[1], source()?];
            self.position -= 1.0;
        }
        let ([before, after], share) = (self.pair, self.position as f32);
        self.position += step;
        Some([0, 1].map(|side| before[side] + (after[side] - before[side]) * share))
    }
}

struct Feed {
    sound: Sound,
    /// How many samples of the present packet have gone out.
    played: usize,
    resampler: Resampler,
    status: Arc<Mutex<Status>>,
}

impl Feed {
    /// Fills a device's buffer, with silence after the end and in any channel past the second.
    fn fill(&mut self, out: &mut [f32], channels: usize, rate: u32) {
        let step = f64::from(self.sound.rate) / f64::from(rate);
        let (mut frames, mut finished) = (0_u32, false);
        out.fill(0.0);
        for slots in out.chunks_exact_mut(channels) {
            let Some([left, right]) = self.resampler.next(step, || next_frame(&mut self.sound, &mut self.played))
            else {
                finished = true;
                break;
            };
            match slots {
                [only] => *only = left.midpoint(right),
                _ => slots[..2].copy_from_slice(&[left, right]),
            }
            frames += 1;
        }
        let mut status = lock(&self.status);
        status.seconds += f64::from(frames) / f64::from(rate);
        status.finished = finished;
    }
}

fn next_frame(sound: &mut Sound, played: &mut usize) -> Option<Frame> {
    if *played + sound.channels > sound.samples.len() {
        if !sound.advance() {
            return None;
        }
        *played = 0;
    }
    let samples = &sound.samples[*played..*played + sound.channels];
    *played += samples.len();
    Some([samples[0], *samples.get(1).unwrap_or(&samples[0])])
}

fn no_device(cause: impl std::fmt::Display) -> Failure {
    Failure(format!("No sound device was found, so this cannot be played here ({cause})."))
}

/// PulseAudio's protocol, which PipeWire also speaks, needs no system headers to build.
#[cfg(target_os = "linux")]
fn open_device(mut feed: Feed) -> Result<impl Sized> {
    use pulseaudio::{AsPlaybackSource, protocol};
    let rate = feed.sound.rate;
    let tenth_of_a_second = rate * 8 / 10;
    let parameters = protocol::PlaybackStreamParams {
        sample_spec: protocol::SampleSpec { format: protocol::SampleFormat::Float32Le, channels: 2, sample_rate: rate },
        channel_map: protocol::ChannelMap::stereo(),
        cvolume: Some(protocol::ChannelVolume::norm(2)),
        sink_name: Some(protocol::DEFAULT_SINK.to_owned()),
        buffer_attr: protocol::stream::BufferAttr { target_length: tenth_of_a_second * 2, ..Default::default() },
        ..Default::default()
    };
    let fill = move |bytes: &mut [u8]| {
        let mut samples = vec![0.0; bytes.len() / 8 * 2];
        feed.fill(&mut samples, 2, rate);
        bytes
            .chunks_exact_mut(4)
            .zip(&samples)
            .for_each(|(bytes, sample)| bytes.copy_from_slice(&sample.to_le_bytes()));
        samples.len() * 4
    };
    let client = pulseaudio::Client::from_env(c"Placard")
        .map_err(|_| no_device("neither PulseAudio nor PipeWire is running"))?;
    let stream =
        pollster::block_on(client.create_playback_stream(parameters, fill.as_playback_source())).map_err(no_device)?;
    Ok((stream, client))
}

/// The device keeps its own rate: some refuse another, and on a Mac it would change for every program.
#[cfg(not(target_os = "linux"))]
fn open_device(mut feed: Feed) -> Result<impl Sized> {
    use cpal::traits::{DeviceTrait, HostTrait, StreamTrait};
    let device = cpal::default_host().default_output_device().ok_or_else(|| no_device("none is connected"))?;
    let config = device.default_output_config().map_err(no_device)?.config();
    let status = feed.status.clone();
    let fill = move |out: &mut [f32], _: &cpal::OutputCallbackInfo| {
        feed.fill(out, usize::from(config.channels.max(1)), config.sample_rate.max(1));
    };
    let note_error = move |error: cpal::Error| {
        use cpal::ErrorKind::{DeviceChanged, RealtimeDenied, Xrun};
        if !matches!(error.kind(), DeviceChanged | RealtimeDenied | Xrun) {
            lock(&status).failure = Some(Failure(format!("The sound device stopped playing ({error}).")));
        }
    };
    let stream = device.build_output_stream(config, fill, note_error, None).map_err(no_device)?;
    stream.play().map_err(no_device)?;
    Ok(stream)
}
