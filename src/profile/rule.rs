//! The names by which a profile raises, lowers or turns off a rule. All else about a rule is beside its check.

use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Severity {
    Note,
    Warning,
    Error,
}

impl Severity {
    pub const WORST_FIRST: [Self; 3] = [Self::Error, Self::Warning, Self::Note];

    pub fn name(self) -> &'static str {
        match self {
            Self::Note => "note",
            Self::Warning => "warning",
            Self::Error => "error",
        }
    }
}

/// What a profile sets a rule to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Level {
    Off,
    Note,
    Warning,
    Error,
}

impl Level {
    pub fn severity(self) -> Option<Severity> {
        match self {
            Self::Off => None,
            Self::Note => Some(Severity::Note),
            Self::Warning => Some(Severity::Warning),
            Self::Error => Some(Severity::Error),
        }
    }
}

macro_rules! rules {
    ($($rule:ident $name:literal,)*) => {
        /// A kind of finding. Profiles and reports hold its name, which therefore never changes.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
        #[serde(try_from = "String")]
        pub enum Rule { $(#[serde(rename = $name)] $rule),* }

        impl Rule {
            pub const ALL: &[Self] = &[$(Self::$rule),*];

            pub fn name(self) -> &'static str {
                match self { $(Self::$rule => $name),* }
            }
        }
    };
}

rules! {
    UnfinishedMerge "unfinished-merge",
    Encoding "encoding",
    ByteOrderMark "byte-order-mark",
    Delimiter "delimiter",
    LineEnds "line-ends",
    StrayQuote "stray-quote",
    SwallowedRows "swallowed-rows",
    QuotedBlank "quoted-blank",
    TitleRow "title-row",
    RowLength "row-length",
    BlankHeader "blank-header",
    RepeatedHeader "repeated-header",
    HeaderSpelling "header-spelling",
    ReservedHeader "reserved-header",
    MissingColumn "missing-column",
    UnknownColumn "unknown-column",
    UnusedRow "unused-row",
    Required "required",
    Recommended "recommended",
    IfAvailable "if-available",
    Count "count",
    Unique "unique",
    PrescribedWord "prescribed-word",
    Pattern "pattern",
    Convention "convention",
    Date "date",
    Number "number",
    Url "url",
    InsecureUrl "insecure-url",
    Link "link",
    LinkStyle "link-style",
    Coordinate "coordinate",
    Isbn "isbn",
    Dimensions "dimensions",
    Name "name",
    NameOrder "name-order",
    Capitals "capitals",
    Sentences "sentences",
    Length "length",
    Place "place",
    Vocabulary "vocabulary",
    TermSpelling "term-spelling",
    Authority "authority",
    AuthorityMissing "authority-missing",
    Discouraged "discouraged",
    Template "template",
    Agreement "agreement",
    Mention "mention",
    Pairing "pairing",
    Identity "identity",
    Parent "parent",
    Group "group",
    FileMissing "file-missing",
    Unpublished "unpublished",
    LocalAddress "local-address",
    SharingPage "sharing-page",
    FileFormat "file-format",
    Unshowable "unshowable",
    FileDamaged "file-damaged",
    DerivativeMissing "derivative-missing",
    UnusedFile "unused-file",
    NoObjects "no-objects",
    ObjectText "object-text",
    Identifier "identifier",
    IdentifierCase "identifier-case",
    Layout "layout",
    SiteValue "site-value",
    SiteConfig "site-config",
    EdgeSpace "edge-space",
    DoubleSpace "double-space",
    Invisible "invisible",
    Mojibake "mojibake",
    Decomposed "decomposed",
    EmptyItem "empty-item",
    RepeatedItem "repeated-item",
    Separator "separator",
    SpreadsheetDamage "spreadsheet-damage",
    SpellingVariant "spelling-variant",
    CoordinateSign "coordinate-sign",
    CoordinatePlace "coordinate-place",
}

impl TryFrom<String> for Rule {
    type Error = String;

    fn try_from(name: String) -> Result<Self, String> {
        let hint = || crate::base::text::did_you_mean(&name, Self::ALL.iter().map(|rule| rule.name()));
        let found = Self::ALL.iter().find(|rule| rule.name() == name);
        found.copied().ok_or_else(|| format!("There is no rule called “{name}”.{}", hint()))
    }
}
