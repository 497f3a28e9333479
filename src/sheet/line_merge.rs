//! Merges three files line by line, as git does, for when they cannot be merged as sheets.
//!
//! Any bytes at all give a result that holds both sides' changes. `similar` has a merge of its own, but it takes no
//! deadline, and it ends a line at a lone carriage return, where git would not see a marker.

use super::Charset;
use super::encoding::{self, UTF8_BOM, to_utf16};
use super::markers::{self, PATIENCE, SHORTEST_MARKER, lines_of};
use std::time::Instant;

/// The merged file, which has markers round each conflict.
pub struct LineMerge {
    pub bytes: Vec<u8>,
    pub conflicts: usize,
}

/// How a file stores its text, which is merged apart from the lines.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Storage {
    /// Any other encoding has one-byte line ends, and is merged as it is.
    utf16: Option<Charset>,
    has_bom: bool,
}

struct Text {
    bytes: Vec<u8>,
    storage: Storage,
}

impl Text {
    /// None for a file that is not text, such as a workbook or UTF-16 that is cut short.
    fn of(file: &[u8]) -> Option<Self> {
        let encoding::Decoded { mut bytes, start, charset } = encoding::prepare(file.to_vec(), None).ok()?;
        bytes.drain(..start);
        let utf16 = matches!(charset, Charset::Utf16 { .. }).then_some(charset);
        (!bytes.contains(&0)).then_some(Self { bytes, storage: Storage { utf16, has_bom: start > 0 } })
    }
}

impl Storage {
    fn store(self, text: Vec<u8>) -> Vec<u8> {
        // Lines from a code page would be garbled by conversion, or belied by a mark.
        if std::str::from_utf8(&text).is_err() {
            return text;
        }
        let text = if self.has_bom { [UTF8_BOM, &text].concat() } else { text };
        match self.utf16 {
            Some(Charset::Utf16 { big_endian }) => to_utf16(&text, big_endian),
            _ => text,
        }
    }
}

pub fn merge(base: &[u8], ours: &[u8], theirs: &[u8]) -> LineMerge {
    if let Some(file) = only_change(base, ours, theirs) {
        return LineMerge { bytes: file.to_vec(), conflicts: 0 };
    }
    let (Some(ours), Some(theirs)) = (Text::of(ours), Text::of(theirs)) else {
        // Left as it was, our side would look merged.
        let mut writer = Writer::new(ours, theirs);
        writer.conflict(ours, theirs);
        return writer.merged;
    };
    let base = Text::of(base).unwrap_or(Text { bytes: Vec::new(), storage: ours.storage });

    let merged = merge_text(&base.bytes, &ours.bytes, &theirs.bytes);
    let storage = if ours.storage == base.storage { theirs.storage } else { ours.storage };
    LineMerge { bytes: storage.store(merged.bytes), ..merged }
}

/// The version to keep, unless the sides changed it in different ways.
fn only_change<'a, T: PartialEq + ?Sized>(base: &T, ours: &'a T, theirs: &'a T) -> Option<&'a T> {
    if ours == base { Some(theirs) } else { (theirs == base || theirs == ours).then_some(ours) }
}

fn merge_text(base: &[u8], ours: &[u8], theirs: &[u8]) -> LineMerge {
    let mut writer = Writer::new(ours, theirs);
    let [base, ours, theirs] = [base, ours, theirs].map(lines_of);
    let (in_ours, in_theirs) = (places(&base, &ours), places(&base, &theirs));

    // The lines that both sides kept part the files into stretches that are merged one by one.
    let (mut from_base, mut from_ours, mut from_theirs) = (0, 0, 0);
    for (at, line) in base.iter().enumerate() {
        if let (Some(our_at), Some(their_at)) = (in_ours[at], in_theirs[at]) {
            writer.stretch(&base[from_base..at], &ours[from_ours..our_at], &theirs[from_theirs..their_at]);
            writer.lines(&[line]);
            (from_base, from_ours, from_theirs) = (at + 1, our_at + 1, their_at + 1);
        }
    }
    writer.stretch(&base[from_base..], &ours[from_ours..], &theirs[from_theirs..]);
    writer.merged
}

/// Where each line of the base is in a side that kept it.
fn places(base: &[&[u8]], side: &[&[u8]]) -> Vec<Option<usize>> {
    let mut places = vec![None; base.len()];
    let deadline = Some(Instant::now() + PATIENCE);
    for step in similar::capture_diff_slices_deadline(similar::Algorithm::Myers, base, side, deadline) {
        if step.tag() == similar::DiffTag::Equal {
            for (old, new) in step.old_range().zip(step.new_range()) {
                places[old] = Some(new);
            }
        }
    }
    places
}

struct Writer {
    merged: LineMerge,
    marker_length: usize,
    ending: &'static [u8],
}

impl Writer {
    fn new(ours: &[u8], theirs: &[u8]) -> Self {
        // A side may hold markers that were committed. Ours must not be taken for those.
        let lines = [ours, theirs].into_iter().flat_map(|side| side.split(|byte| *byte == b'\n'));
        let longest = lines.filter_map(|line| markers::marker_length(line, b'<')).max();
        let is_crlf = memchr::memchr(b'\n', ours).is_some_and(|end| ours[..end].ends_with(b"\r"));
        Self {
            merged: LineMerge { bytes: Vec::new(), conflicts: 0 },
            marker_length: longest.map_or(SHORTEST_MARKER, |length| length + 1),
            ending: if is_crlf { b"\r\n" } else { b"\n" },
        }
    }

    fn lines(&mut self, lines: &[&[u8]]) {
        lines.iter().for_each(|line| self.merged.bytes.extend_from_slice(line));
    }

    fn stretch(&mut self, base: &[&[u8]], ours: &[&[u8]], theirs: &[&[u8]]) {
        if let Some(lines) = only_change(base, ours, theirs) {
            return self.lines(lines);
        }
        let alike = ours.iter().zip(theirs).take_while(|(ours, theirs)| ours == theirs).count();
        self.lines(&ours[..alike]);
        self.conflict(&ours[alike..].concat(), &theirs[alike..].concat());
    }

    fn conflict(&mut self, ours: &[u8], theirs: &[u8]) {
        self.marker("<", " ours");
        self.lines(&[ours]);
        self.marker("=", "");
        self.lines(&[theirs]);
        self.marker(">", " theirs");
        self.merged.conflicts += 1;
    }

    fn marker(&mut self, sign: &str, label: &str) {
        if self.merged.bytes.last().is_some_and(|last| *last != b'\n') {
            self.lines(&[self.ending]);
        }
        self.lines(&[sign.repeat(self.marker_length).as_bytes(), label.as_bytes(), self.ending]);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn merged(base: &str, ours: &str, theirs: &str) -> String {
        String::from_utf8(merge(base.as_bytes(), ours.as_bytes(), theirs.as_bytes()).bytes).unwrap()
    }

    #[test]
    fn changes_to_different_lines_are_both_kept() {
        assert_eq!(merged("a\nb\nc\n", "A\nb\nc\n", "a\nb\nc\nd"), "A\nb\nc\nd");
    }

    #[test]
    fn a_marker_has_a_line_of_its_own_with_the_files_ending() {
        let expected = "a\r\n<<<<<<< ours\r\nB\r\n=======\r\nC\r\n>>>>>>> theirs\r\n";
        assert_eq!(merged("a\r\nb", "a\r\nB", "a\r\nC"), expected);
    }

    #[test]
    fn a_deletion_conflicts_with_an_edit() {
        assert_eq!(merged("a\nb\n", "", "a\nB\n"), "<<<<<<< ours\n=======\na\nB\n>>>>>>> theirs\n");
    }

    #[test]
    fn markers_that_a_side_holds_stay_its_text() {
        let ours = "<<<<<<< HEAD\nb\n=======\nc\n>>>>>>> bo\n";
        let sides = markers::split(merged("a\n", ours, "d\n").as_bytes()).unwrap();
        assert_eq!((&sides.ours[..], &sides.theirs[..]), (ours.as_bytes(), &b"d\n"[..]));
    }

    #[test]
    fn utf16_is_merged_as_text_whichever_side_brought_it() {
        let wide = |text: &str| to_utf16(format!("\u{feff}{text}").as_bytes(), false);
        assert_eq!(merge(&wide("a\nb\nc\n"), &wide("Ċ\nb\nc\n"), &wide("a\nb\nC\n")).bytes, wide("Ċ\nb\nC\n"));
        assert_eq!(merge(b"a\nb\nc\n", b"A\nb\nc\n", &wide("a\nb\nC\n")).bytes, wide("A\nb\nC\n"));
        assert_eq!(merge(&wide("a\nb\nc\n"), &wide("A\nb\nc\n"), b"a\nb\n\xe9\n").bytes, b"A\nb\n\xe9\n");
    }

    #[test]
    fn what_is_not_text_is_one_conflict() {
        let merge = merge(b"a\nb\n\0\n", b"A\nb\n\0\n", b"a\nb\n\0!\n");
        assert_eq!(merge.bytes, b"<<<<<<< ours\nA\nb\n\0\n=======\na\nb\n\0!\n>>>>>>> theirs\n");
    }

    proptest::proptest! {
        #[test]
        fn no_new_line_is_lost(base in "([a-c]\n){0,8}", ours in "([a-e]\n){0,8}", theirs in "([a-cfg]\n){0,8}") {
            let merged = merged(&base, &ours, &theirs);
            for new in ["d", "e", "f", "g"] {
                let times = |text: &str| text.lines().filter(|line| *line == new).count();
                assert_eq!(times(&merged), times(&ours) + times(&theirs));
            }
        }
    }
}
