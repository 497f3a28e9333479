//! Plays a sound file on a thread of its own.

use super::sound::Sound;
use crate::failure::{Failure, Result};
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
                let device = open_device(Feed { rate: sound.rate, sound, played: 0, status: shared.clone() })?;
                stopped.iter().for_each(drop);
                drop(device);
                Ok(())
            };
            crate::lock(&shared).failure = play().err();
        });
        Self { status, _keep_playing: keep_playing }
    }

    pub fn status(&self) -> Status {
        crate::lock(&self.status).clone()
    }
}

struct Feed {
    sound: Sound,
    rate: u32,
    /// How many samples of the present packet have gone out.
    played: usize,
    status: Arc<Mutex<Status>>,
}

impl Feed {
    /// Fills a stereo buffer, with silence after the end.
    fn fill(&mut self, out: &mut [f32]) {
        let (mut frames, mut finished) = (0_u32, false);
        out.fill(0.0);
        for frame in out.chunks_exact_mut(2) {
            if self.played + self.sound.channels > self.sound.samples.len() {
                finished = !self.sound.advance();
                if finished {
                    break;
                }
                self.played = 0;
            }
            let source = &self.sound.samples[self.played..self.played + self.sound.channels];
            frame.copy_from_slice(&[source[0], source[1.min(source.len() - 1)]]);
            (self.played, frames) = (self.played + source.len(), frames + 1);
        }
        let mut status = crate::lock(&self.status);
        status.seconds += f64::from(frames) / f64::from(self.rate);
        status.finished = finished;
    }
}

fn no_device(cause: impl std::fmt::Display) -> Failure {
    Failure(format!("No sound device was found, so this cannot be played here ({cause})."))
}

/// PulseAudio's protocol, which PipeWire also speaks, needs no system headers to build.
#[cfg(target_os = "linux")]
fn open_device(mut feed: Feed) -> Result<impl Sized> {
    use pulseaudio::{AsPlaybackSource, protocol};
    let tenth_of_a_second = feed.rate * 8 / 10;
    let parameters = protocol::PlaybackStreamParams {
        sample_spec: protocol::SampleSpec {
            format: protocol::SampleFormat::Float32Le,
            channels: 2,
            sample_rate: feed.rate,
        },
        channel_map: protocol::ChannelMap::stereo(),
        cvolume: Some(protocol::ChannelVolume::norm(2)),
        sink_name: Some(protocol::DEFAULT_SINK.to_owned()),
        buffer_attr: protocol::stream::BufferAttr { target_length: tenth_of_a_second * 2, ..Default::default() },
        ..Default::default()
    };
    let fill = move |bytes: &mut [u8]| {
        let mut samples = vec![0.0; bytes.len() / 8 * 2];
        feed.fill(&mut samples);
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

#[cfg(not(target_os = "linux"))]
fn open_device(mut feed: Feed) -> Result<impl Sized> {
    let rate = feed.rate as usize;
    let parameters =
        tinyaudio::OutputDeviceParameters { sample_rate: rate, channels_count: 2, channel_sample_count: rate / 10 };
    tinyaudio::run_output_device(parameters, move |samples| feed.fill(samples)).map_err(no_device)
}
