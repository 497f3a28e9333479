//! SVG drawings.

use super::{Details, Framing, Picture};
use crate::base::failure::{Failure, Result};
use resvg::{tiny_skia, usvg};

pub fn render(bytes: &[u8], framing: &Framing) -> Result<(Picture, Details)> {
    let mut options = usvg::Options::default();
    // A drawing may show images that it holds, but may not name other files.
    options.image_href_resolver.resolve_string = Box::new(|_, _| None);
    let fonts = options.fontdb_mut();
    fonts.load_system_fonts();
    // Text in a font that this computer lacks would otherwise not be drawn at all.
    fonts.load_font_data(include_bytes!("../../assets/fonts/Inter-Regular.ttf").to_vec());
    fonts.set_serif_family("Inter");
    fonts.set_sans_serif_family("Inter");

    let tree = usvg::Tree::from_data(bytes, &options)
        .map_err(|error| Failure(format!("The drawing is damaged ({error}).")))?;
    let (size, region) = ([tree.size().width(), tree.size().height()], framing.region);
    let [width, height] = framing.size(size.map(f64::from), true);
    let mut pixmap = tiny_skia::Pixmap::new(width, height).expect("the size is at least one pixel and not huge");
    let scale = tiny_skia::Transform::from_scale(
        width as f32 / (size[0] * region.width),
        height as f32 / (size[1] * region.height),
    );
    resvg::render(&tree, scale.pre_translate(-region.x * size[0], -region.y * size[1]), &mut pixmap.as_mut());
    let mut details = Details { pages: 1, size, ..Details::default() };
    details.add("Dimensions", format!("{:.0} x {:.0} pixels", size[0], size[1]));
    Ok((Picture::from_raw(width, height, pixmap.take_demultiplied()).expect("the pixmap has this size"), details))
}
