//! The many names that documents give to the same few things.

use crate::base::text::{self, regex};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Topic {
    Name,
    Label,
    Obligation,
    Count,
    /// A count given as yes or no.
    Repeatable,
    /// Words beside the field's name, such as "required, 1 or more".
    Summary,
    /// "Values", which may head their number or their vocabulary.
    Values,
    Separator,
    Mapping,
    Mods,
    Default,
    Vocabulary,
    Terms,
    Example,
    Guidance,
}

/// What a column heading or the key of a line is about.
pub fn topic(key: &str) -> Option<Topic> {
    let key = text::fold(key);
    let key = key.trim_matches(|c: char| !c.is_alphanumeric());
    let tests = [
        (regex!(r"^(required|mandatory) .*\b(elements|fields)$"), None),
        // A mapping to some other schema says nothing that a profile holds.
        (regex!(r"^(marc|ead|vra|pbcore|solr|schema\.org)\b"), None),
        (regex!(r"definition|guid(ance|eline)|instruction|how to|best practice"), Some(Topic::Guidance)),
        (regex!(r"example|^e\.g|^sample"), Some(Topic::Example)),
        // What an aggregator asks for counts only where the document asks nothing itself.
        (regex!(r"dpla.*(requir|obligation)|(requir|obligation).*dpla"), Some(Topic::Summary)),
        (
            regex!(
                r"obligation|^(is |field )?(required|mandatory)\b|^((\w+ )?requirement|requirements|recommendation|conformance|requirement level|optionality|expectation|status|necessity|use|usage|m/o|req)$"
            ),
            Some(Topic::Obligation),
        ),
        (
            regex!(r"repeat|^multi(ple|-?valued?)( values?| entries)?( allowed)?$|^allows? multiple|^r/nr$"),
            Some(Topic::Repeatable),
        ),
        (regex!(r"cardinality|occur|multiplicity|^(number of values|count|max(imum)?( values)?)$"), Some(Topic::Count)),
        (regex!(r"^values$"), Some(Topic::Values)),
        (regex!(r"separator|delimiter"), Some(Topic::Separator)),
        (regex!(r"^default( values?)?$"), Some(Topic::Default)),
        (regex!(r"^(maps? to )?mods( mapping| element| path| equivalent)?$"), Some(Topic::Mods)),
        (
            regex!(r"mapping|maps? to|mapped|dublin ?core|^(simple |qualified )?(q?dc|dcmi|dcterms)\b|crosswalk|^uri$"),
            Some(Topic::Mapping),
        ),
        (
            regex!(
                r"^(terms|term list|(allowed|permitted|possible|accepted|valid) (values|terms)|controlled values|options|choices)$"
            ),
            Some(Topic::Terms),
        ),
        (
            regex!(r"vocab|authorit|schem[ae]|syntax|encoding|^(format|data ?type|expected value.*|standard)$"),
            Some(Topic::Vocabulary),
        ),
        (regex!(r"label|display name|front.?end name|public name"), Some(Topic::Label)),
        (
            regex!(
                r"^((metadata|csv|spreadsheet|local|our) )?(element|field|property|column|attribute|term)s?( (name|header|heading|title))?$|^(name|header|\w+ (field|column) name)$"
            ),
            Some(Topic::Name),
        ),
        (
            regex!(r"^(description|.*\bnotes?|comments?|explanation|formatting|purpose|rules?|details|content)$"),
            Some(Topic::Guidance),
        ),
    ];
    tests.into_iter().find(|(test, _)| key.len() < 70 && test.is_match(key)).and_then(|(_, topic)| topic)
}
