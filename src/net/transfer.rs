//! One request. Its socket is read on another thread, so that Cancel works while a server says nothing.

use super::host;
use crate::base::failure::{Failure, Result, fail};
use crate::base::progress::Progress;
use std::io::Read;
use std::sync::{Arc, mpsc};
use std::time::Duration;

/// A server that sends nothing for this long has gone.
const PATIENCE: Duration = Duration::from_secs(60);
const STEP: Duration = Duration::from_millis(100);
const CHUNK: usize = 64 * 1024;

/// Asks for the rest of a file, if it is still this release.
pub struct Resume {
    pub from: u64,
    pub release: String,
}

/// What a server says before it sends the file.
pub struct Answer {
    pub status: u16,
    /// Its name for this release of the file: a strong ETag, or else a date.
    pub release: Option<String>,
    /// Where a part begins.
    pub from: Option<u64>,
    /// The length of the whole file.
    pub total: Option<u64>,
}

impl Answer {
    fn of(response: &ureq::http::Response<ureq::Body>) -> Self {
        let header = |name: &str| response.headers().get(name)?.to_str().ok();
        let release = header("etag").filter(|tag| !tag.starts_with("W/")).or(header("last-modified"));
        let range = header("content-range").and_then(|range| range.strip_prefix("bytes ")?.split_once('/'));
        Self {
            status: response.status().as_u16(),
            release: release.map(str::to_owned),
            from: range.and_then(|(part, _)| part.split_once('-')?.0.parse().ok()),
            total: range.map(|(_, total)| total).or(header("content-length")).and_then(|total| total.parse().ok()),
        }
    }
}

enum Arrival {
    Answer(Answer),
    Chunk(Vec<u8>),
    End,
}

/// A file on its way. Dropping this ends the request.
pub struct Transfer {
    host: String,
    arrivals: mpsc::Receiver<Result<Arrival>>,
}

impl Transfer {
    pub fn start(address: &str, resume: Option<Resume>, progress: &Progress) -> Result<(Self, Answer)> {
        let (send, arrivals) = mpsc::sync_channel(16);
        let (transfer, address) = (Self { host: host(address), arrivals }, address.to_owned());
        std::thread::spawn(move || {
            let ended = stream(&address, resume.as_ref(), |arrival| send.send(Ok(arrival)).is_ok());
            // Nobody is listening if the download was cancelled.
            let _ = send.send(ended.map(|()| Arrival::End));
        });

        let Arrival::Answer(answer) = transfer.next(progress)? else { return Err(broken(&transfer.host)) };
        Ok((transfer, answer))
    }

    pub fn next_chunk(&self, progress: &Progress) -> Result<Option<Vec<u8>>> {
        Ok(if let Arrival::Chunk(chunk) = self.next(progress)? { Some(chunk) } else { None })
    }

    fn next(&self, progress: &Progress) -> Result<Arrival> {
        for _ in 0..PATIENCE.div_duration_f32(STEP) as u32 {
            match self.arrivals.recv_timeout(STEP) {
                Ok(arrival) => return arrival,
                Err(mpsc::RecvTimeoutError::Disconnected) => return Err(broken(&self.host)),
                Err(mpsc::RecvTimeoutError::Timeout) => progress.advance(0)?,
            }
        }
        fail!("{} stopped answering. Check the connection, and try again.", self.host)
    }
}

fn broken(host: &str) -> Failure {
    Failure(format!("The connection to {host} broke. Try again."))
}

/// Stops early once `take` returns false.
fn stream(address: &str, resume: Option<&Resume>, take: impl Fn(Arrival) -> bool) -> Result<()> {
    let host = host(address);
    let mut request = agent(&host).get(address);
    if let Some(Resume { from, release }) = resume {
        request = request.header("Range", format!("bytes={from}-")).header("If-Range", release);
    }
    let mut response = request.call().map_err(|error| {
        Failure(format!("{host} could not be reached ({error}). Check the connection, and try again."))
    })?;

    let answer = Answer::of(&response);
    match answer.status {
        200 => {}
        206 | 416 if resume.is_some() => {}
        status => fail!("{host} did not give the file: it answered {status}."),
    }

    let (mut body, mut buffer) = (response.body_mut().as_reader(), vec![0; CHUNK]);
    let mut arrival = Arrival::Answer(answer);
    while take(arrival) {
        match body.read(&mut buffer).map_err(|_| broken(&host))? {
            0 => break,
            length => arrival = Arrival::Chunk(buffer[..length].to_vec()),
        }
    }
    Ok(())
}

#[expect(
    deprecated,
    reason = "it builds in a fraction of the time of the other provider, and these files are no secret"
)]
fn agent(host: &str) -> ureq::Agent {
    let ciphers = Arc::new(rustls::crypto::ring::default_provider());
    let tls = ureq::tls::TlsConfig::builder().unversioned_rustls_crypto_provider(ciphers).build();
    let is_this_computer = matches!(host, "localhost" | "127.0.0.1" | "[::1]");
    let proxy = if is_this_computer { None } else { ureq::Proxy::try_from_env() };
    let name = concat!("Placard/", env!("CARGO_PKG_VERSION"));
    let config = ureq::Agent::config_builder().tls_config(tls).proxy(proxy).user_agent(name);
    config.http_status_as_error(false).build().new_agent()
}
