//! PDF pages as pictures and as words.

use super::words::{Hit, Word, Words, turns_of};
use super::{Details, Framing, Picture, Region, details};
use crate::base::failure::{Failure, Result, fail};
use crate::base::text;
use hayro::hayro_interpret::font::{Glyph, GlyphRun};
use hayro::hayro_interpret::hayro_cmap::BfString;
use hayro::hayro_interpret::{self as interpret, InterpreterSettings, TransformExt};
use hayro::hayro_syntax::object::{Dict, Stream};
use hayro::hayro_syntax::page::Page;
use hayro::hayro_syntax::{LoadPdfError, Pdf};
use hayro::kurbo::{Affine, BezPath, Point, Rect, Shape};
use hayro::vello_cpu;
use unicode_normalization::UnicodeNormalization;

/// Glyphs are drawn on a square this many units wide.
const EM: f64 = 1000.0;

pub fn open(bytes: Vec<u8>) -> Result<Pdf> {
    // The marker that ends a PDF may be followed by this much padding.
    const TAIL_BYTES: usize = 1024;
    let tail = &bytes[bytes.len().saturating_sub(TAIL_BYTES)..];
    let is_cut_short = bytes.starts_with(b"%PDF-") && memchr::memmem::find(tail, b"%%EOF").is_none();
    match Pdf::new(bytes) {
        Ok(pdf) if !pdf.pages().is_empty() => Ok(pdf),
        Err(LoadPdfError::Decryption(_)) => fail!("The PDF is protected by a password."),
        _ if is_cut_short => fail!("The PDF is damaged: it is cut short. Copy or download it again."),
        Ok(_) => fail!("The PDF is damaged: none of its pages can be found."),
        Err(LoadPdfError::Invalid) => fail!("The PDF is damaged."),
    }
}

fn page(pdf: &Pdf, index: usize) -> Result<&Page<'_>> {
    let pages = pdf.pages();
    pages.get(index).ok_or_else(|| {
        Failure(format!("There is no page {}: the PDF has {}.", index + 1, text::count(pages.len(), "page")))
    })
}

pub fn render(pdf: &Pdf, framing: &Framing) -> Result<(Picture, Details)> {
    let (page, region) = (page(pdf, framing.page)?, framing.region);
    let size: [f32; 2] = page.render_dimensions().into();
    let [width, height] = framing.size(size.map(f64::from), true);
    let scale = Affine::scale_non_uniform(
        f64::from(width as f32 / (size[0] * region.width)),
        f64::from(height as f32 / (size[1] * region.height)),
    );
    let shift = Affine::translate((f64::from(-region.x * size[0]), f64::from(-region.y * size[1])));
    let mut context = vello_cpu::RenderContext::new(width as u16, height as u16);
    let settings = hayro::RenderSettings { hinting: false, ..Default::default() };
    let transform = scale * shift * page.initial_transform(true).to_kurbo();
    hayro::render_into(
        page,
        &hayro::RenderCache::new(),
        &InterpreterSettings::default(),
        &settings,
        &mut context,
        transform,
    );
    context.flush();
    let mut pixmap = vello_cpu::Pixmap::new(width as u16, height as u16);
    let on_paper = vello_cpu::RasterizerSettings {
        target_init: vello_cpu::TargetInit::Clear(vello_cpu::color::palette::css::WHITE),
        ..Default::default()
    };
    context.render_with(&mut pixmap, &mut vello_cpu::Resources::default(), on_paper);
    let picture =
        Picture::from_raw(width, height, pixmap.data_as_u8_slice().to_vec()).expect("the pixmap has this size");
    Ok((picture, describe(pdf, size)))
}

fn describe(pdf: &Pdf, size: [f32; 2]) -> Details {
    let mut details = Details { pages: pdf.pages().len(), size, ..Details::default() };
    let [width, height] = size.map(|points| (points / 72.0 * 100.0).round() / 100.0);
    details.add("Dimensions", format!("{width}\" x {height}\""));
    details.add("Pages", details.pages.to_string());
    let about = pdf.metadata();
    let texts = [
        ("Title", &about.title),
        ("Creator", &about.author),
        ("Description", &about.subject),
        ("Keywords", &about.keywords),
        ("Software", &about.creator),
    ];
    for (name, bytes) in texts.into_iter().filter_map(|(name, bytes)| Some((name, bytes.as_deref()?))) {
        let encoding = if std::str::from_utf8(bytes).is_ok() { encoding_rs::UTF_8 } else { encoding_rs::WINDOWS_1252 };
        details.add(name, encoding.decode(bytes).0);
    }
    if let Some(date) = &about.creation_date {
        details.add("Created", format!("{:04}-{:02}-{:02}", date.year, date.month, date.day));
    }
    let packet = || {
        pdf.xref()
            .get::<Dict>(pdf.xref().root_id())?
            .get::<Stream>(b"Metadata")?
            .decoded()
            .ok()
            .map(|bytes| bytes.to_vec())
    };
    details::add_xmp(&packet().unwrap_or_default(), &mut details);
    details
}

/// A word as the page draws it, in points.
pub(super) struct Drawn {
    text: String,
    pub rect: Rect,
    pub size: f64,
    pub turns: u8,
    pub ink: Ink,
}

impl Drawn {
    /// Ligatures such as `ﬁ` are typography, not spelling.
    pub fn spelling(&self) -> String {
        let spelt = |c: char| if ('\u{fb00}'..='\u{fb06}').contains(&c) { c.nfkc().collect() } else { vec![c] };
        self.text.chars().flat_map(spelt).nfc().collect()
    }
}

/// The area of some letters and the length of their outlines. The ratio shows bold type, whatever its font is called.
#[derive(Clone, Copy, Default)]
pub(super) struct Ink {
    pub area: f64,
    pub edge: f64,
}

/// Collects glyphs into words as a page is interpreted, and draws nothing.
#[derive(Default)]
pub(super) struct Reader {
    pub words: Vec<Drawn>,
    pub rules: Vec<Rect>,
    /// Rules and ink are measured only when they are wanted.
    wants_layout: bool,
    inks: foldhash::HashMap<u128, Ink>,
    /// Where the last glyph ended, if a word is still open.
    pen: Option<Point>,
}

impl Reader {
    fn glyph(&mut self, text: &str, placed: Affine, advance: f64, ink: Ink) {
        let (start, end) = (placed * Point::ZERO, placed * Point::new(advance, 0.0));
        let size = start.distance(placed * Point::new(0.0, EM));
        let bounds = placed.transform_rect_bbox(Rect::new(0.0, -0.2 * EM, advance, 0.8 * EM));
        match (self.pen.replace(end), self.words.last_mut()) {
            _ if text.trim().is_empty() => self.pen = None,
            (Some(last_end), Some(word)) if last_end.distance(start) < size * 0.16 => {
                word.text.push_str(text);
                word.rect = word.rect.union(bounds);
                word.ink = Ink { area: word.ink.area + ink.area, edge: word.ink.edge + ink.edge };
            }
            _ => {
                let along = placed * Point::new(EM, 0.0) - start;
                let turns = turns_of([along.x as f32, along.y as f32]);
                self.words.push(Drawn { text: text.to_owned(), rect: bounds, size, turns, ink });
            }
        }
    }
}

impl<'a> interpret::Device<'a> for Reader {
    fn draw_glyph_run(&mut self, run: &GlyphRun<'_, 'a>, props: interpret::DrawProps<'a>, mode: &interpret::DrawMode) {
        for glyph in run.glyphs() {
            let text = match glyph.as_unicode() {
                Some(BfString::Char(letter)) => letter.to_string(),
                Some(BfString::String(text)) => text,
                None => "\u{fffd}".to_owned(),
            };
            let advance = match &**glyph {
                Glyph::Outline(outline) => outline.advance_width(),
                Glyph::Type3(drawn) => drawn.advance_width(),
            };
            let mut ink = match &**glyph {
                Glyph::Outline(letter) if self.wants_layout && text.contains(char::is_alphabetic) => {
                    *self.inks.entry(letter.identifier().cache_key()).or_insert_with(|| {
                        let outline = letter.outline();
                        Ink { area: outline.area().abs(), edge: outline.perimeter(1.0) }
                    })
                }
                _ => Ink::default(),
            };
            // A font with no bold face is made bold by drawing round its letters.
            if matches!(mode, interpret::DrawMode::FillAndStroke(..)) {
                ink.area *= 1.5;
            }
            self.glyph(&text, props.transform * glyph.transform(), advance.map_or(EM / 2.0, f64::from), ink);
        }
    }

    fn draw_path(&mut self, path: &BezPath, props: interpret::DrawProps<'a>, mode: &interpret::DrawMode) {
        if self.wants_layout {
            let is_stroked = !matches!(mode, interpret::DrawMode::Fill(_));
            self.rules.extend(super::pdf_layout::rules_in(&(props.transform * path), is_stroked));
        }
    }

    fn draw_image(&mut self, _: interpret::Image<'a, '_>, _: interpret::ImageDrawProps<'a>) {}
    fn push_clip_path(&mut self, _: &interpret::ClipPath) {}
    fn push_transparency_group(&mut self, _: f32, _: Option<interpret::SoftMask<'a>>, _: interpret::BlendMode) {}
    fn pop_clip(&mut self) {}
    fn pop_transparency_group(&mut self) {}
}

pub(super) fn is_legible(letter: char) -> bool {
    letter != '\u{fffd}' && !letter.is_control() && !('\u{e000}'..='\u{f8ff}').contains(&letter)
}

/// The words that lie on a page, each once.
pub(super) fn interpret(page: &Page, wants_layout: bool) -> Reader {
    let (width, height) = page.render_dimensions();
    let (cache, area) = (interpret::InterpreterCache::new(), Rect::new(0.0, 0.0, width.into(), height.into()));
    let mut context = interpret::Context::new(
        page.initial_transform(true).to_kurbo(),
        area,
        &cache,
        page.xref(),
        InterpreterSettings::default(),
    );
    let mut reader = Reader { wants_layout, ..Reader::default() };
    interpret::interpret_page(page, &mut context, &mut reader);
    // Outlined and shadowed text is drawn twice.
    let mut seen = foldhash::HashSet::default();
    reader.words.retain(|Drawn { text, rect, .. }| {
        area.contains(rect.center())
            && rect.is_finite()
            && seen.insert((text.clone(), (rect.x0 / 2.0) as i32, (rect.y0 / 2.0) as i32))
    });
    reader
}

pub fn words(pdf: &Pdf, index: usize) -> Result<Words> {
    let page = page(pdf, index)?;
    let (width, height) = page.render_dimensions();
    let word = |drawn @ Drawn { rect, .. }: &Drawn| Word {
        size: drawn.size as f32 / height,
        turns: drawn.turns,
        is_doubtful: false,
        text: drawn.spelling(),
        region: Region::between(
            [rect.x0 as f32 / width, rect.y0 as f32 / height],
            [rect.x1 as f32 / width, rect.y1 as f32 / height],
        ),
    };
    let drawn = interpret(page, false).words;
    let legible = drawn.iter().filter(|word| word.text.chars().all(is_legible));
    Ok(Words { aspect: width / height, words: legible.map(word).collect() })
}

pub fn find(pdf: &Pdf, phrase: &str) -> Vec<Hit> {
    let on_page = |page| {
        words(pdf, page)
            .map(|words| words.find(phrase))
            .unwrap_or_default()
            .into_iter()
            .map(move |region| Hit { page, region })
    };
    (0..pdf.pages().len()).flat_map(on_page).take(5000).collect()
}
