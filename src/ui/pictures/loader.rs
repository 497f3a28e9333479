//! Decodes objects in the background. Each frame says what it wants; whatever it stops wanting is cancelled.

use crate::base::disk;
use crate::base::failure::{Result, fail};
use crate::base::home::Home;
use crate::base::sync::lock;
use crate::media::words::Hit;
use crate::media::{self, Decoder, Details, Framing, Kind, Region};
use egui::{ColorImage, Context, TextureHandle, TextureOptions};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Condvar, Mutex, OnceLock, PoisonError};

const WORKERS: usize = 2;
const MOST_BYTES: usize = 96_000_000;
const MOST_ENTRIES: usize = 600;
pub const THUMBNAIL_PIXELS: u32 = 250;

/// The window's context, once there is one, for other threads.
pub type SharedContext = Arc<OnceLock<Context>>;

#[derive(Clone, Debug, PartialEq)]
pub enum Ask {
    Look(Framing),
    Find(String),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Request {
    pub path: PathBuf,
    pub ask: Ask,
}

impl Request {
    /// A whole page, with this many pixels along its longer side.
    pub fn page(path: &Path, page: usize, longest: u32) -> Self {
        Self { path: path.to_owned(), ask: Ask::Look(Framing::page(page, longest)) }
    }
}

fn is_thumbnail(framing: &Framing) -> bool {
    framing.fit[0] == THUMBNAIL_PIXELS
}

/// The most urgent first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Urgency {
    StandIn,
    Shown,
    Thumbnail,
    Ahead,
}

pub struct Loaded {
    pub kind: Kind,
    pub texture: Option<TextureHandle>,
    pub details: Details,
    pub text: String,
    pub hits: Vec<Hit>,
}

pub type Outcome = Arc<Result<Loaded>>;

struct Entry {
    request: Request,
    outcome: Outcome,
    stamp: Option<disk::Stamp>,
    last_used: u64,
}

#[derive(Default)]
struct Board {
    wanted: Vec<(Urgency, Request)>,
    running: Vec<Request>,
    finished: Vec<Entry>,
    closed: bool,
}

pub struct Loader {
    board: Arc<(Mutex<Board>, Condvar)>,
    entries: Vec<Entry>,
    wanted: Vec<(Urgency, Request)>,
    frame: u64,
}

impl Loader {
    pub fn new(decoder: &Decoder, home: &Home, window: &SharedContext) -> Self {
        let board = Arc::<(Mutex<Board>, Condvar)>::default();
        for _ in 0..WORKERS {
            let (board, decoder, home, window) = (board.clone(), decoder.clone(), home.clone(), window.clone());
            std::thread::spawn(move || work(&board, &decoder, &home, &window));
        }
        Self { board, entries: Vec::new(), wanted: Vec::new(), frame: 0 }
    }

    /// The outcome if it is ready. If not, it is worked on for as long as each frame asks again.
    pub fn get(&mut self, request: Request, urgency: Urgency) -> Option<Outcome> {
        self.entries.append(&mut lock(&self.board.0).finished);
        let Some(entry) = self.entries.iter_mut().find(|entry| entry.request == request) else {
            self.wanted.push((urgency, request));
            return None;
        };
        entry.last_used = self.frame;
        Some(entry.outcome.clone())
    }

    /// The sharpest picture of this whole page that is already here.
    pub fn best_of(&self, path: &Path, page: usize) -> Option<Outcome> {
        let size = |entry: &Entry| match &entry.request.ask {
            Ask::Look(framing)
                if entry.request.path == path
                    && framing.page == page
                    && framing.region == Region::WHOLE
                    && entry.outcome.is_ok() =>
            {
                Some(framing.fit[0])
            }
            _ => None,
        };
        self.entries
            .iter()
            .filter(|entry| size(entry).is_some())
            .max_by_key(|entry| size(entry))
            .map(|entry| entry.outcome.clone())
    }

    pub fn end_frame(&mut self) {
        let (mut board, mut wanted) = (lock(&self.board.0), std::mem::take(&mut self.wanted));
        wanted.sort_by_key(|(urgency, _)| *urgency);
        board.wanted = wanted;
        self.board.1.notify_all();
        let frame = self.frame;
        self.entries.extend(board.finished.drain(..).map(|entry| Entry { last_used: frame, ..entry }));
        self.entries.sort_by_key(|entry| std::cmp::Reverse(entry.last_used));
        board.wanted.retain(|(_, request)| self.entries.iter().all(|entry| entry.request != *request));
        let (mut bytes, mut kept) = (0, 0);
        self.entries.retain(|entry| {
            bytes +=
                entry.outcome.as_ref().as_ref().map_or(0, |loaded| {
                    loaded.texture.as_ref().map_or(0, TextureHandle::byte_size) + loaded.text.len()
                });
            kept += 1;
            entry.last_used == frame || bytes < MOST_BYTES && kept < MOST_ENTRIES
        });
        self.frame += 1;
    }

    pub fn is_busy(&self) -> bool {
        let board = lock(&self.board.0);
        !board.wanted.is_empty() || !board.finished.is_empty()
    }

    pub fn forget_changed(&mut self) {
        self.entries.retain(|entry| disk::stamp(&entry.request.path) == entry.stamp);
    }
}

impl Drop for Loader {
    fn drop(&mut self) {
        *lock(&self.board.0) = Board { closed: true, ..Board::default() };
        self.board.1.notify_all();
    }
}

fn work((board, changed): &(Mutex<Board>, Condvar), decoder: &Decoder, home: &Home, window: &SharedContext) {
    let mut state = lock(board);
    while !state.closed {
        let is_waiting = |request: &Request| {
            !state.running.contains(request) && state.finished.iter().all(|entry| entry.request != *request)
        };
        let Some(request) =
            state.wanted.iter().map(|(_, request)| request).find(|request| is_waiting(request)).cloned()
        else {
            state = changed.wait(state).unwrap_or_else(PoisonError::into_inner);
            continue;
        };
        state.running.push(request.clone());
        drop(state);
        let cancelled = std::sync::atomic::AtomicBool::new(false);
        // Work for later also gives way when more urgent work would otherwise have to wait for it.
        let should_stop = || {
            let state = lock(board);
            let position = state.wanted.iter().position(|(_, other)| *other == request);
            let stop =
                position.is_none_or(|position| position >= WORKERS && state.wanted[position].0 >= Urgency::Ahead);
            cancelled.fetch_or(stop, std::sync::atomic::Ordering::Relaxed) || stop
        };
        let (stamp, outcome) = (disk::stamp(&request.path), load(&request, decoder, home, window, &should_stop));
        state = lock(board);
        state.running.retain(|other| *other != request);
        if outcome.is_ok() || !cancelled.into_inner() {
            state.wanted.retain(|(_, other)| *other != request);
            state.finished.push(Entry { request, outcome: Arc::new(outcome), stamp, last_used: u64::MAX });
            window.get().inspect(|ctx| ctx.request_repaint());
        }
    }
}

fn load(
    request: &Request,
    decoder: &Decoder,
    home: &Home,
    window: &SharedContext,
    cancelled: media::Cancelled,
) -> Result<Loaded> {
    let (path, kind) = (&request.path, Kind::of(&request.path));
    let mut loaded = Loaded { kind, texture: None, details: Details::default(), text: String::new(), hits: Vec::new() };
    match &request.ask {
        Ask::Find(phrase) => loaded.hits = decoder.find(path, phrase, cancelled)?,
        // A thumbnail has no use for a waveform, which means decoding the whole recording.
        Ask::Look(framing) if kind == Kind::Sound && is_thumbnail(framing) => {}
        Ask::Look(framing) => {
            let picture;
            (picture, loaded.details) = media::cache::look(decoder, home, path, *framing, cancelled)?;
            loaded.text = if kind == Kind::Text { media::plain_text(path)? } else { String::new() };
            if let Some((picture, ctx)) = picture.zip(window.get()) {
                let size = [picture.width() as usize, picture.height() as usize];
                if size[0].max(size[1]) > ctx.input(|input| input.max_texture_side) {
                    fail!("The picture is larger than this computer's graphics can show.");
                }
                let options = TextureOptions::LINEAR
                    .with_mipmap_mode(is_thumbnail(framing).then_some(egui::TextureFilter::Linear));
                loaded.texture =
                    Some(ctx.load_texture("object", ColorImage::from_rgba_unmultiplied(size, &picture), options));
            }
        }
    }
    Ok(loaded)
}
