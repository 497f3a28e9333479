//! HEIC and AVIF, which phones make. No permissive crate reads HEIC, so a program that the system has converts them.

use crate::base::failure::{Doing, Result, fail};
use crate::base::{disk, limits, paths, programs};
use crate::media::decoder::{Ending, run};
use std::path::Path;

/// Each program, with its arguments before the input and between that and the output.
const CONVERTERS: [(&str, &[&str], &[&str]); 5] = [
    ("heif-dec", &["-q", "95"], &[]),
    ("heif-convert", &["-q", "95"], &[]),
    ("sips", &["-s", "format", "jpeg"], &["--out"]),
    ("avifdec", &["-q", "95"], &[]),
    ("magick", &[], &["-background", "white", "-flatten", "-quality", "95"]),
];

/// `extension` is `heic` or `avif`.
pub fn to_jpeg(path: &Path, extension: &str) -> Result<Vec<u8>> {
    // Under a name of our own, nothing in the user's can be taken for an option or a pattern.
    let scratch = tempfile::tempdir().doing("make a temporary copy of", path)?;
    let input = format!("input.{extension}");
    std::fs::copy(path, scratch.path().join(&input)).doing("read", path)?;

    let mut tried = None;
    for (name, before, between) in CONVERTERS {
        let Some(mut command) = programs::find(name) else { continue };
        command.current_dir(scratch.path()).args(before).arg(&input).args(between).arg("output.jpg");
        tried = tried.or(Some(name));
        if let Ok(Ending::Finished(_)) = run(&mut command, Vec::new(), limits::DECODER_TIME / 2, &|| false) {
            // A file of several pictures gives numbered ones, and a depth map a longer name.
            let outputs = disk::entries(scratch.path()).into_iter().filter(|file| paths::extension(file) == "jpg");
            if let Some(first) = outputs.min_by_key(|file| (file.as_os_str().len(), file.clone())) {
                return disk::read(&first, limits::OBJECT_BYTES);
            }
        }
    }

    let format = extension.to_uppercase();
    match tried {
        Some(name) => fail!("This {format} picture is damaged, or {name} cannot read it. Export it again as a JPEG."),
        None => fail!(
            "This is a picture in {format}, which Placard reads only with the help of libheif or ImageMagick. \
             Install one of those, or export the picture as a JPEG."
        ),
    }
}
