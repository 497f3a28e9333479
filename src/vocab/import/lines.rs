//! Reading past a damaged line, and remembering that it was skipped.

use super::join::Facts;
use crate::base::text::{count, listed, thousands};
use std::io::{self, BufRead, Read};

const LONGEST_LINE: u64 = 64 << 20;
/// Enough for the user to look at what is wrong.
const MOST_NAMED: usize = 5;

/// The lines that could not be read.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Skipped {
    lines: usize,
    first: Vec<String>,
    /// The file that is being read, if it is one of several in an archive.
    pub(super) member: Option<String>,
}

impl Skipped {
    pub(super) fn add(&mut self, line: usize) {
        self.lines += 1;
        if self.first.len() < MOST_NAMED {
            let within = self.member.as_ref().map(|name| format!(" of {name}")).unwrap_or_default();
            self.first.push(format!("line {}{within}", thousands(line)));
        }
    }

    pub fn remark(&self) -> Option<String> {
        let mut named = self.first.clone();
        if self.lines > named.len() {
            named.push(format!("{} more", thousands(self.lines - named.len())));
        }
        let lines = count(self.lines, "line");
        (self.lines > 0).then(|| format!("Skipped {lines} that could not be read: {}.", listed(&named, "and")))
    }
}

/// How much of one file has made sense.
#[derive(Default)]
pub struct Tally {
    pub good: usize,
    bad: usize,
    first_bad: usize,
    last_bad: usize,
}

impl Tally {
    pub fn skip(&mut self, line: usize, skipped: &mut Skipped) {
        if line == self.last_bad {
            return;
        }
        if self.bad == 0 {
            self.first_bad = line;
        }
        self.bad += 1;
        self.last_bad = line;
        skipped.add(line);
    }

    /// A file with more bad than good in it is not in this format at all.
    pub fn finish(&self, format: &str) -> io::Result<()> {
        if self.bad > self.good {
            return Err(io::Error::other(format!("it is not valid {format}, from line {}", self.first_bad)));
        }
        Ok(())
    }
}

/// Gives `read` each line that is not blank or a comment, with its number. It returns whether the line made sense.
pub fn each_line(
    input: &mut dyn BufRead,
    format: &str,
    facts: &mut Facts,
    mut read: impl FnMut(&[u8], usize, &mut Facts) -> io::Result<bool>,
) -> io::Result<()> {
    let (mut line, mut tally) = (Vec::new(), Tally::default());
    for number in 1.. {
        line.clear();
        match input.take(LONGEST_LINE).read_until(b'\n', &mut line)? as u64 {
            0 => break,
            LONGEST_LINE => return Err(io::Error::other(format!("line {number} is too long to be {format}"))),
            _ => {}
        }
        if matches!(line.trim_ascii_start().first(), None | Some(b'#')) {
            continue;
        }

        if read(&line, number, facts)? {
            tally.good += 1;
        } else {
            tally.skip(number, facts.skipped());
        }
    }
    tally.finish(format)
}
