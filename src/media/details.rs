//! Facts about a file, and the metadata embedded in it.

use super::Details;
use crate::base::text::{self, regex};
use crate::base::{disk, paths};
use crate::collection::media_type;
use exif::{In, Tag, Value};
use std::path::Path;

impl Details {
    /// Blank and repeated facts are left out.
    pub(super) fn add(&mut self, name: &str, value: impl AsRef<str>) {
        let value = value.as_ref().trim_matches(|c: char| c.is_whitespace() || c.is_control());
        if !value.is_empty()
            && value.len() < 5000
            && !self.facts.iter().any(|(other, text)| other == name && text == value)
        {
            self.facts.push((name.to_owned(), value.to_owned()));
        }
    }
}

pub fn add_file_facts(path: &Path, details: &mut Details) {
    let (name, embedded) = (paths::file_name(path), std::mem::take(&mut details.facts));
    details.add("File name", &name);
    details.add("Format", media_type::of_content(path).or(media_type::of_name(&name)).unwrap_or(""));
    details.add("File size", disk::stamp(path).map(|(bytes, _)| text::file_size(bytes)).unwrap_or_default());
    details.add("Duration", details.seconds.map(super::clock).unwrap_or_default());
    details.facts.extend(embedded);
}

pub fn add_exif(bytes: &[u8], details: &mut Details) {
    let Ok(exif) = exif::Reader::new().read_from_container(&mut std::io::Cursor::new(bytes)) else { return };
    let value = |tag| exif.get_field(tag, In::PRIMARY).map(|field| &field.value);
    let text = |tag| match value(tag) {
        Some(Value::Ascii(lines)) => String::from_utf8_lossy(&lines.concat()).into_owned(),
        _ => String::new(),
    };
    let taken: String = text(Tag::DateTimeOriginal).replace(':', "-").chars().take(10).collect();
    details.add("Created", if taken.parse::<jiff::civil::Date>().is_ok() { taken.as_str() } else { "" });
    for (name, tag) in [
        ("Description", Tag::ImageDescription),
        ("Creator", Tag::Artist),
        ("Rights", Tag::Copyright),
        ("Camera", Tag::Model),
    ] {
        details.add(name, text(tag));
    }
    let degrees = |tag, side| {
        let Some(Value::Rational(parts)) = value(tag) else { return None };
        let unsigned: f64 = parts.iter().zip([1.0, 60.0, 3600.0]).map(|(part, divisor)| part.to_f64() / divisor).sum();
        Some(if text(side).starts_with(['S', 'W']) { -unsigned } else { unsigned })
            .filter(|degrees| degrees.is_finite())
    };
    if let Some((latitude, longitude)) =
        degrees(Tag::GPSLatitude, Tag::GPSLatitudeRef).zip(degrees(Tag::GPSLongitude, Tag::GPSLongitudeRef))
    {
        details.add("Coordinates", format!("{latitude:.6}, {longitude:.6}"));
    }
}

pub fn add_xmp(bytes: &[u8], details: &mut Details) {
    let Some(start) = memchr::memmem::find(bytes, b"<rdf:RDF") else { return };
    let Some(length) = memchr::memmem::find(&bytes[start..], b"</rdf:RDF>") else { return };
    let packet = String::from_utf8_lossy(&bytes[start..start + length]);
    let properties = [
        ("Title", "dc:title"),
        ("Creator", "dc:creator"),
        ("Description", "dc:description"),
        ("Keywords", "dc:subject"),
        ("Rights", "dc:rights"),
        ("Created", "xmp:CreateDate"),
        ("Created", "photoshop:DateCreated"),
    ];
    for (name, property) in properties {
        let between = |open: String, close: &str| Some(packet.split_once(&open)?.1.split_once(close)?.0);
        let Some(content) = between(format!("<{property}>"), &format!("</{property}>"))
            .or_else(|| between(format!("{property}=\""), "\""))
        else {
            continue;
        };
        let items = regex!("<[^>]*>").split(content).map(str::trim).filter(|item| !item.is_empty());
        let value =
            items.map(|item| quick_xml::escape::unescape(item).unwrap_or(item.into())).collect::<Vec<_>>().join("; ");
        details.add(name, if name == "Created" { value.split('T').next().unwrap_or("") } else { &value });
    }
}
