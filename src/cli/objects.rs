//! `derive` and `text`.

use super::{Outcome, Target, print, tell, with_progress};
use crate::base::failure::{Doing, Result, fail};
use crate::base::home::Home;
use crate::base::text::count;
use crate::collection::media_type;
use crate::editor::storage;
use crate::edits::objects;
use crate::media::reader::Reader;
use crate::media::{self, Decoder, Framing, Kind, Region, site_copy};
use std::path::Path;

pub fn derive(target: Target, force: bool, home: &Home) -> Result<Outcome> {
    let document = target.open(true, home)?;
    let (collection, decoder) = (document.schema().collection(), Decoder::this_program());
    storage::clear_leftovers(collection, &[]);
    let (objects, images) = (objects::named_objects(&document), objects::named_images(&document));
    let derived =
        with_progress(|progress| media::derive::derive(collection, &objects, &images, force, &decoder, progress))?;
    derived.remarks().for_each(|remark| tell(&remark));
    print(|out| writeln!(out, "{}", derived.summary()))?;

    let unshowable = objects.iter().filter(|object| site_copy::is_needed_for(object)).count();
    if unshowable > 0 && document.schema().profile().site.is_some() {
        let pictures = count(unshowable, "picture");
        tell(&format!(
            "Browsers cannot show {pictures}. With --jpeg-copies, the site gets JPEGs and the masters are kept."
        ));
    }
    Ok(Outcome::errors_if(!derived.failed.is_empty()))
}

/// `derive`, after giving the site JPEG copies of the pictures that it cannot show.
pub fn derive_with_copies(target: Target, force: bool, home: &Home) -> Result<Outcome> {
    let mut store = target.clone().open_to_change(true, home)?;
    let (document, decoder) = (store.document(), Decoder::this_program());
    let (collection, objects) = (document.schema().collection(), objects::named_objects(document));
    let copied = with_progress(|progress| site_copy::make(collection, &objects, &decoder, progress))?;
    if !copied.masters.is_empty() {
        let edit = objects::use_site_copies(document, &copied.masters);
        super::sheets::apply_and_save(&mut store, edit)?;
    }
    copied.derived.remarks().for_each(|remark| tell(&remark));
    print(|out| writeln!(out, "The sheet now names a JPEG copy of {}.", count(copied.masters.len(), "picture")))?;

    let outcome = derive(target, force, home)?;
    Ok(if copied.derived.failed.is_empty() { outcome } else { Outcome::errors_if(true) })
}

pub fn text(file: &Path, page: Option<usize>, region: Option<Region>, home: &Home) -> Result<()> {
    if !std::fs::metadata(file).doing("read", file)?.is_file() {
        fail!("{} is not a file.", file.display());
    }
    if Kind::of(file) == Kind::Text {
        let text = media::plain_text(file)?;
        return print(|out| out.write_all(text.as_bytes()));
    }
    let decoder = Decoder::this_program();
    let pages = match page {
        Some(page) => page..page + 1,
        None if region.is_none() && may_have_several_pages(file) => {
            0..decoder.look(file, Framing::page(0, 8), &|| false)?.1.pages
        }
        None => 0..1,
    };
    let (reader, mut any) = (Reader::new(&decoder, home), false);
    for page in pages {
        let paragraphs = reader.region(file, page, region.unwrap_or(Region::WHOLE), &|| false)?.paragraphs();
        any |= !paragraphs.is_empty();
        print(|out| paragraphs.iter().try_for_each(|paragraph| writeln!(out, "{paragraph}")))?;
    }
    if !any {
        tell("No text was found there.");
    }
    Ok(())
}

/// Counting pages decodes the file, which would be wasted on any other picture.
fn may_have_several_pages(file: &Path) -> bool {
    Kind::of(file) == Kind::Pdf || media_type::of_content(file) == Some("image/tiff")
}
