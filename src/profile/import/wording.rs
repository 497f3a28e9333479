//! The ways in which people write obligations, counts, separators and mappings.

use crate::base::text::regex;
use crate::profile::{Max, Obligation, dublin_core, mods};

pub fn is_nothing(text: &str) -> bool {
    regex!(r"(?i)^\W*(n/?a|none|no|yes|not applicable|(free[ -]?)?text|string|literal|reference|plain text|string, free-text|string string)?\W*$").is_match(text)
}

pub fn obligation(text: &str) -> Option<Obligation> {
    // In capitals these are the key words of a standard; otherwise they count only when they stand alone.
    let key_word =
        regex!(r"^\W*(MUST|SHALL|SHOULD|MAY)\b|(?i)^\W*(must|shall|should|may)( have)?\W*($|(if|when|where)\b)");
    if let Some(found) = key_word.find(text).filter(|_| !regex!(r"(?i)^\W*\w+ not\b").is_match(text)) {
        let word = found.as_str().to_lowercase();
        return Some(match () {
            () if word.contains("may") => Obligation::Optional,
            () if word.contains("should") => Obligation::Recommended,
            () if regex!(r"(?i)\b(if|when|where)\b").is_match(text) => Obligation::IfAvailable,
            () => Obligation::Required,
        });
    }

    let text = text.to_lowercase();
    if text.trim() == "m+" {
        return Some(Obligation::IfAvailable);
    }
    let text = text.trim_matches(|c: char| !c.is_alphanumeric() && !"✓✔".contains(c));
    // In a pair such as `M/R` or `O/NR`, the second letter is about repeating.
    let code =
        regex!(r"^(m|o|r|ma|mia|ra|rec|req|opt|sr)\s*([/,(]\s*n?r)?$").captures(text).map(|parts| parts[1].to_owned());
    Some(match code.as_deref().unwrap_or(text) {
        "m" | "1" | "req" | "yes" | "y" | "true" | "x" | "✓" | "✔" | "always" => Obligation::Required,
        "ma" | "mia" | "ra" => Obligation::IfAvailable,
        "r" | "rec" | "sr" => Obligation::Recommended,
        "o" | "opt" | "no" | "n" | "false" => Obligation::Optional,
        _ if regex!(r"^(required|mandatory|yes)\W+(\w+\W+)?(if|when|where|whenever|as|unless)\b|^(required|mandatory) (only for|for [^.;]* only)|^(required|mandatory)\b[^.;]*\b(if|when|where) (available|applicable|known|present)|^conditional|^(if|when|where) (it is )?(available|applicable|known|present)").is_match(text) => Obligation::IfAvailable,
        _ => {
            let word = regex!(r"\b((?:not?|never) (required|mandatory)|non-?(required|mandatory)|optional|recommended|suggested|encouraged|desirable|preferred|required|mandatory|compulsory|obligatory|essential)\b(\W+(if|when|where)\b)?|^(yes|no)\b").captures(text)?;
            match &word[0] {
                first if first.starts_with('n') || first.starts_with("optional") => if text.contains("recommended") && !text.contains("not recommended") { Obligation::Recommended } else { Obligation::Optional },
                first if regex!("^(recom|sugg|enco|desi|pref)").is_match(first) => Obligation::Recommended,
                _ if word.get(4).is_some() => Obligation::IfAvailable,
                _ => Obligation::Required,
            }
        }
    })
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Count {
    /// Known only from a range such as `0..n`.
    pub least: Option<usize>,
    pub max: Max,
}

fn in_digits(text: &str) -> String {
    const NUMBERS: [&str; 11] = ["zero", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten"];
    let digit = |word: &regex::Captures| {
        NUMBERS
            .iter()
            .position(|number| *number == &word[0])
            .map_or_else(|| word[0].to_owned(), |value| value.to_string())
    };
    regex!("[a-z]+").replace_all(&text.to_lowercase(), digit).into_owned()
}

/// `is_count` says that the text stands under a heading such as "Cardinality", where a bare word or number is one.
pub fn count(text: &str, is_count: bool) -> Option<Count> {
    let text = in_digits(text);
    let text = text.trim_matches(|c: char| c.is_whitespace() || c == '.');
    let number = |found: Option<regex::Match>| found?.as_str().parse::<usize>().ok();
    let at_most = |most: Option<usize>| Some(Count { least: None, max: Max(most.map(|most| most.max(1))) });
    if let Some(limit) = regex!(r"(?:up to|max(?:imum)?\.?(?: of)?:?|at most|no more than|limit(?:ed)?(?: of| to)?)\s*(\d+)|(\d+) (?:max|or (?:fewer|less))").captures(text) {
        return at_most(number(limit.get(1).or(limit.get(2))));
    }
    if let Some(range) =
        regex!(r"\b([0-9])\s*(?:\.{2,3}|…|-|–|:|to|or|,)\s*(\d{1,2}\b|[nm]\b|\*|∞|many|unbounded|unlimited|infinit)")
            .captures(text)
    {
        return Some(Count { least: number(range.get(1)), max: Max(number(range.get(2)).map(|most| most.max(1))) });
    }
    if regex!(r"\b(not|non|no)[ -]?(repeat|multi)|unrepeat|\bnr\b|(cannot|may not|does not|do not) (be )?repeat|repeatable\W+(no|n|false)\b|\bsingle\b|\bonce\b|\b(only|exactly) 1\b").is_match(text) {
        return at_most(Some(1));
    }
    if regex!(r"repeat|multi|\bmany\b|or more|unlimited|unbounded|any number|several|at least|no (upper )?(limit|max)|\d\+|^[a-z]{1,3}\s*[/,(]\s*r\W*$").is_match(text) || is_count && matches!(text, "n" | "*" | "r" | "yes") {
        return Some(Count { least: text.starts_with("0 or more").then_some(0), max: Max(None) });
    }
    let bare =
        if is_count { regex!(r"^\W*(\d{1,3})\b") } else { regex!(r"\b(\d{1,2})(?: (?:values?|entr(?:y|ies))\b|\W*$)") };
    at_most(Some(number(bare.captures(text)?.get(1))?))
}

pub fn repeatable(text: &str) -> Option<Count> {
    let said = |pattern: &regex::Regex| pattern.is_match(text.trim());
    if said(regex!(r"(?i)^(no|n|false)\b")) && !said(regex!(r"(?i)^no (upper )?(limit|max)")) {
        return Some(Count { least: None, max: Max(Some(1)) });
    }
    let yes = said(regex!(r"(?i)^((yes|y|true|x)\b|[✓✔])"));
    count(text, !yes)
        .filter(|count| !yes || count.max != Max(Some(1)))
        .or(yes.then_some(Count { least: None, max: Max(None) }))
}

/// Whether a few words are an obligation or a count, rather than a sentence that happens to use such a word.
pub fn is_summary(text: &str) -> bool {
    let opening = regex!(
        r"(?i)^\W*(\S+[,;]\s*)?(required|mandatory|optional|(strongly |highly )?recommended|not (required|repeatable)|(non-?)?repeatable|[01]\s*\.\.|[MOR]\s*/\s*N?R\b|[MO]\W*$|(?-i:MUST|SHOULD|MAY)\W*($|[,;]))"
    );
    // In "Required directory for the payload", the word only describes something.
    let described = regex!(r"(?i)^\W*(?:required|mandatory|optional|recommended) +([a-z]+)( \S+){3}").captures(text);
    let qualifies = regex!(
        r"(?i)^(if|when\w*|where\w*|unless|for|and|or|but|by|in|as|only|not|non|fields?|elements?|values?|repeat\w*|single|multi\w*|one|up)$"
    );
    opening.is_match(text)
        && described.is_none_or(|next| qualifies.is_match(&next[1]))
        && regex!(r"[.:]| [-–—] ").split(text).next().is_some_and(|first| first.split_whitespace().count() <= 10)
}

/// The rule in a sentence such as "This field is required", or else the text as it is.
pub fn without_subject(text: &str) -> &str {
    let subject =
        regex!(r"(?i)^\W*(it|this|(this|the) (field|element|property)|(at least|exactly) one( \w+)?) is (an? )?");
    subject.find(text).map(|found| &text[found.end()..]).filter(|rule| is_summary(rule)).unwrap_or(text)
}

/// Parts the rules that open a text from any sentences after them.
pub fn rules_and_guidance(text: &str) -> (&str, &str) {
    let is_guidance = |mark: &regex::Match| {
        let rest = &text[mark.end()..];
        let is_keyed = regex!(r"^[\w ]{1,20}:").is_match(rest);
        !is_summary(rest) && !is_keyed && (mark.as_str().starts_with('.') || rest.split(' ').count() > 5)
    };
    let mark = regex!(r"\.\s+| [-–—] ").find(text).filter(is_guidance);
    mark.map_or((text, ""), |mark| (&text[..mark.start()], &text[mark.end()..]))
}

/// Whether a text lists the obligations that a field could have, as a key to the document does.
pub fn lists_obligations(text: &str) -> bool {
    regex!(r"(?i)(required|mandatory)[\w ]{0,16}[,/][\w ,/]{0,50}recommended,?\s*(or|and|/|,)\s*optional")
        .is_match(text)
}

/// Such as `dcterms:title`.
pub fn is_prefixed_term(text: &str) -> bool {
    regex!(r"^[a-z]+: ?[A-Za-z]+$").is_match(text)
}

pub fn count_in_guidance(guidance: &str) -> Option<Max> {
    let text = in_digits(guidance);
    let limit = regex!(r"\b1-? or (\d)-value|(?:up to|maximum of) (\d+) (?:values|terms|entries|subjects|names)")
        .captures(&text);
    let limit = limit.and_then(|found| found.get(1).or(found.get(2))?.as_str().parse().ok()).filter(|most| *most > 1);
    let several = regex!(r"(for|if|enter|separate) (multiple|more than 1|several)\b|separate[ds]? (\w+ ){0,3}(with|by|using) (an? )?(semi|comma|pipe)|\bis repeatable|may be repeated").is_match(&text);
    (limit.is_some() || several).then_some(Max(limit))
}

pub fn separator(text: &str) -> Option<&'static str> {
    let found = regex!(r"(?i)(?:separat|delimit|delineat)\w*[^.]{0,60}?(semi-? ?colon|comma|\|\||double pipe|pipe|;)")
        .captures(text)?;
    Some(match found[1].to_lowercase().as_str() {
        "comma" => ",",
        "||" | "double pipe" => "||",
        "pipe" => "|",
        _ => ";",
    })
}

pub fn dublin_core_term(mapping: &str) -> Option<&'static str> {
    let mut words = mapping.split(|c: char| !c.is_alphanumeric() && !":.".contains(c)).filter(|word| !word.is_empty());
    let is_other_schema = regex!(r"(?i)^\W*(mods|thesis|etd|marc|vra|schema)\b").is_match(mapping);
    // In `Title-Alternative` or `Relation-Is Part Of`, the refinement is the term.
    let refinement = mapping.split_once('-').and_then(|(_, rest)| dublin_core::term(&rest.replace([' ', '\n'], "")));
    refinement
        .or_else(|| dublin_core::term(mapping))
        .or_else(|| words.find_map(|word| dublin_core::term(word.trim_matches('.'))))
        .filter(|_| !is_other_schema)
}

/// The longest path whose elements are all named, however they are punctuated; or the path that a lone name ends.
pub fn mods_target(mapping: &str) -> Option<&'static str> {
    let words: Vec<&str> = mapping.split(|c: char| !c.is_alphabetic()).collect();
    let is_named = |element: &str| words.iter().any(|word| word.eq_ignore_ascii_case(element));
    let targets = mods::all_targets();
    let whole = targets.iter().filter(|target| target.split('/').all(is_named)).max_by_key(|target| target.len());
    whole.or_else(|| targets.iter().find(|target| target.rsplit('/').next().is_some_and(is_named))).copied()
}
