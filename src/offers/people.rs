//! The names of people on an object.

use super::clues::{Clues, spaced};
use super::labels::Labelled;
use crate::base::text::{fold, regex, words_in};
use crate::profile::{Capitals, Field, Syntax};
use crate::rules::{PARTICLES, in_capitals, inverted};

/// Words that show a run of capitals to be a post or an institution.
const NOT_IN_NAMES: &str = "assistant associate center centre college committee company council department director \
    faculty foundation institute instructor laboratory lecturer library museum office press professor program school \
    service society team the thesis university";

pub fn takes_names(field: &Field) -> bool {
    matches!(field.syntax, Syntax::Name | Syntax::InvertedName)
        || matches!(field.dublin_core(), Some("creator" | "contributor"))
}

fn is_name(text: &str) -> bool {
    let words: Vec<&str> = text.split_whitespace().collect();
    let is_part = |word: &&str| PARTICLES.contains(word) || regex!(r"^\(?\p{Lu}[\p{L}'’.-]*\)?$").is_match(word);
    let is_a_body = words_in(&fold(text)).any(|word| NOT_IN_NAMES.split(' ').any(|other| other == word));
    (2..=4).contains(&words.len()) && words.iter().all(is_part) && !is_a_body
}

/// The pieces of a printed list, without `Dr` and the like.
fn pieces(text: &str) -> impl Iterator<Item = &str> {
    let between = regex!(r"[,;|•·&/:]|\b(?:and|AND)\b|\S+@\S+|\S+\.(?:com|org|net|edu)\S*|©|\b\d{4}\b");
    let bare =
        |piece| regex!(r"^\s*(?:(?i:dr|prof|professor|mr|mrs|ms)\.? )*").find(piece).map_or(0, |title| title.end());
    between.split(text).map(move |piece| piece[bare(piece)..].trim()).filter(|piece| !piece.is_empty())
}

fn names_in(text: &str) -> Vec<String> {
    pieces(text).filter(|piece| is_name(piece)).map(plain).collect()
}

fn plain(name: &str) -> String {
    in_capitals(name, Some(Capitals::Words))
}

/// Lifted text as a list. The user has said that these are names, so only a label before them is left out.
pub fn lifted(lines: &[String], field: &Field) -> Vec<String> {
    let text = lines.join(", ");
    let text = regex!(r"(?i)^[^,:]*:|^(by|with)\b").replace(&text, "").into_owned();
    let labels: Vec<String> = field.printed_labels.iter().map(|label| regex::escape(label)).collect();
    // A role may have one word before it, as in "Faculty advisors".
    let role = regex::Regex::new(&format!(r"(?i)((^|,)\s*\p{{L}}+ )?\b({})s?\b\W*", labels.join("|")));
    let text =
        role.ok().filter(|_| !labels.is_empty()).map_or(text.clone(), |role| role.replace_all(&text, ",").into());
    pieces(&text).map(|name| in_form(&plain(name), field, &[])).collect()
}

/// A list goes on under its label only if nothing stands beside that, or the line is plainly unfinished.
pub fn under_label(labelled: &Labelled) -> Vec<String> {
    let mut names = names_in(&labelled.beside);
    let is_unfinished = regex!(r"(^|,|&|\band)\s*$").is_match(&labelled.beside);
    let opens_with_a_name = |line: &&String| pieces(line).next().is_some_and(is_name);
    if is_unfinished && !(labelled.beside.trim_end().ends_with(',') && labelled.under.is_empty()) {
        names.extend(labelled.under.iter().take_while(opens_with_a_name).flat_map(|line| names_in(line)));
    }
    names
}

/// A name with no label is its maker's if an email address, a copyright sign or the file's name goes with it.
pub fn signatures(clues: &Clues) -> Vec<String> {
    let lines: Vec<String> =
        clues.paragraphs.iter().flat_map(|paragraph| &paragraph.lines).map(|line| line.text()).collect();
    let addresses =
        lines.iter().flat_map(|line| regex!(r"(\S+)@\S+\.\w+").captures_iter(line)).map(|found| fold(&found[1]));
    let addresses: Vec<String> = addresses.collect();
    let file = spaced(&clues.path.file_stem().unwrap_or_default().to_string_lossy());

    let mut scored = Vec::new();
    for (nth, line) in lines.iter().enumerate() {
        let with_next = format!("{line} {}", lines.get(nth + 1).map_or("", String::as_str));
        // One person may write `Surname, Given` before their address.
        for name in names_in(line).into_iter().chain(names_in(&line.replacen(", ", " ", 1)).into_iter().take(1)) {
            let parts: Vec<String> = words_in(&name).map(fold).filter(|part| part.len() > 1).collect();
            let in_address = |part: &String| part.len() > 3 && addresses.iter().any(|address| address.contains(part));
            let after = with_next.split_once(name.rsplit(' ').next().unwrap_or("")).map_or("", |(_, after)| after);
            let is_in_file_name = parts.iter().filter(|part| file.contains(&format!(" {part} "))).count() >= 2;
            let is_headline = clues.headlines.first().is_some_and(|title| spaced(&title.text).contains(&spaced(&name)));

            let signs = [
                parts.iter().any(in_address),
                regex!(r"^\W*\S+@\S+\.\w+").is_match(after),
                line.contains('©'),
                is_in_file_name && !is_headline && !words_in(&name).all(is_common),
            ];
            scored.push((signs.into_iter().filter(|sign| *sign).count(), name));
        }
    }
    let best = scored.iter().map(|(score, _)| *score).max().unwrap_or(0);
    scored.into_iter().filter(|(score, _)| *score == best && best > 0).map(|(_, name)| name).take(1).collect()
}

fn is_common(word: &str) -> bool {
    crate::vocab::spelling::ENGLISH.is_common(word)
}

/// As the field writes names. Where the sheet has the same person with an initial or without one, its form is kept.
pub fn in_form(name: &str, field: &Field, used: &[String]) -> String {
    let key = |name: &str| {
        let mut words: Vec<String> = words_in(name).filter(|word| word.chars().count() > 1).map(fold).collect();
        words.sort();
        words
    };
    match used.iter().find(|other| key(other) == key(name)) {
        Some(known) => known.clone(),
        None if field.syntax == Syntax::InvertedName => inverted(name).unwrap_or_else(|| name.to_owned()),
        None => name.to_owned(),
    }
}

/// The names of `used` that the object prints.
pub fn known(clues: &Clues, used: &[String]) -> Vec<String> {
    let natural = |name: &str| name.split_once(", ").map_or(name.to_owned(), |(last, first)| format!("{first} {last}"));
    used.iter().filter(|name| name.contains(' ') && clues.times_printed(&natural(name)) > 0).cloned().collect()
}
