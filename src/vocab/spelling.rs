//! Spelling by Hunspell dictionaries, and which words of a text are worth checking.

use crate::base::disk;
use crate::base::failure::{Result, fail};
use crate::base::text::{capitalise, regex};
use std::ops::Range;
use std::path::Path;

/// The collection's own words are a term list of this name.
pub const WORD_LIST: &str = "spelling";

/// As many as fit beside a message.
const MOST_SUGGESTIONS: usize = 3;

pub struct Dictionary {
    words: spellbook::Dictionary,
    /// The language's small letters, if the dictionary lists them.
    alphabet: String,
}

/// For telling words from scraps and names. It is read when first needed, which takes a moment.
pub static ENGLISH: std::sync::LazyLock<Dictionary> = std::sync::LazyLock::new(Dictionary::english);

impl Dictionary {
    pub fn english() -> Self {
        let rules = include_str!("../../vocabularies/spelling/en_US.aff");
        let words = include_str!("../../vocabularies/spelling/en_US.dic");
        Self::parse(rules, words).expect("the built-in dictionary is sound")
    }

    /// `path` is the `.dic` or the `.aff` file; the other must lie beside it.
    pub fn load(path: &Path) -> Result<Self> {
        let read = |extension| disk::read(&path.with_extension(extension), 100_000_000);
        let (rules, words) = (read("aff")?, read("dic")?);
        let named = regex!(r"(?m)^SET\s+(\S+)")
            .captures(&String::from_utf8_lossy(&rules))
            .map(|set| set[1].replace("microsoft-", ""));
        let encoding =
            named.and_then(|name| encoding_rs::Encoding::for_label(name.as_bytes())).unwrap_or(encoding_rs::UTF_8);
        let (rules, words) = (encoding.decode(&rules).0, encoding.decode(&words).0);

        // The first line is only their number.
        if words.lines().skip(1).all(|line| line.trim().is_empty()) {
            fail!("{} holds no words, so it is not a Hunspell dictionary.", path.display());
        }
        match Self::parse(&rules, &words) {
            Ok(dictionary) => Ok(dictionary),
            Err(cause) => fail!("{} is not a Hunspell dictionary that Placard can read: {cause}.", path.display()),
        }
    }

    fn parse(rules: &str, words: &str) -> Result<Self, spellbook::ParseDictionaryError> {
        let letters = regex!(r"(?m)^TRY\s+(\S+)").captures(rules).map(|line| line[1].to_owned()).unwrap_or_default();
        let alphabet = letters.chars().filter(|letter| letter.is_lowercase()).collect();
        Ok(Self { words: spellbook::Dictionary::new(rules, words)?, alphabet })
    }

    /// Hunspell passes any number, but a number is not a word.
    fn has(&self, word: &str) -> bool {
        word.contains(char::is_alphabetic) && self.words.check(word)
    }

    pub fn knows(&self, word: &str) -> bool {
        let word = word.replace('’', "'");
        self.has(&word) || self.has(&word.to_lowercase()) || self.has(&capitalise(&word))
    }

    /// Whether it is a word in its own right, rather than only a name.
    pub fn is_common(&self, word: &str) -> bool {
        self.has(&word.to_lowercase())
    }

    pub fn suggest(&self, word: &str) -> Vec<String> {
        let mut found = Vec::new();
        // Comparing the word with every other is too slow for typing.
        self.words.suggester().with_ngram_suggestions(false).suggest(word, &mut found);
        // Hunspell also tries a hyphen wherever it tries a space.
        found.retain(|other| !other.contains('-') || word.contains('-'));
        found.truncate(MOST_SUGGESTIONS);
        found
    }

    /// Where the misspelt words are. Names, acronyms, addresses and text in another language are passed over.
    pub fn misspelt(&self, text: &str, is_own_word: impl Fn(&str) -> bool) -> Vec<Range<usize>> {
        let tokens = regex!(r"<[^>]*>|&\w+;|\S*(://|@|www\.)\S*|[\w]+(['’]\w+)*").find_iter(text).take(3000);
        let is_word = |token: &regex::Match| {
            let word = token.as_str();
            let opens_sentence =
                text[..token.start()].trim_end().chars().next_back().is_none_or(|before| ".!?".contains(before));
            let is_name = word.starts_with(char::is_uppercase)
                && (!opens_sentence || text[token.end()..].trim_start().starts_with(char::is_uppercase));
            let is_prefix = word.len() < 6 && text[token.end()..].starts_with('-');
            let in_alphabet =
                self.alphabet.is_empty() || word.to_lowercase().contains(|letter| self.alphabet.contains(letter));
            (3..40).contains(&word.chars().count())
                && in_alphabet
                && !is_name
                && !is_prefix
                && word.starts_with(char::is_alphabetic)
                && word.chars().skip(1).all(|c| c.is_lowercase() || "'’".contains(c))
        };
        let words: Vec<_> = tokens.filter(is_word).collect();
        let wrong: Vec<_> = words
            .iter()
            .filter(|word| !self.knows(word.as_str()) && !is_own_word(word.as_str()))
            .map(regex::Match::range)
            .collect();
        if wrong.len() > 3 && wrong.len() * 5 > words.len() * 2 { Vec::new() } else { wrong }
    }
}
