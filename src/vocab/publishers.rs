//! The authorities that Placard knows by name, and where each is published.

use crate::base::failure::{Result, fail};
use crate::base::text;

/// Names a base address that stands in for every publisher.
const MIRROR: &str = "PLACARD_MIRROR";

const LC_LICENCE: &str = "in the public domain in the United States";
const GETTY_LICENCE: &str = "under the Open Data Commons Attribution License 1.0, which asks you to credit the Getty";

/// An authority, whether or not it is installed.
#[derive(Debug)]
pub struct Published {
    pub name: &'static str,
    /// Completes "is not in …".
    pub title: &'static str,
    /// Where a person can find its downloads.
    pub page: &'static str,
    /// None where Placard knows of no lasting address for the whole of it.
    pub file: Option<WholeFile>,
}

/// A download of the whole of an authority. It changes with each release, so its size is rough.
#[derive(Debug)]
pub struct WholeFile {
    address: &'static str,
    size: &'static str,
    licence: &'static str,
}

pub(super) const AUTHORITIES: &[Published] = &[
    Published {
        name: "lcsh",
        title: "Library of Congress Subject Headings",
        page: "https://id.loc.gov/download/",
        file: Some(WholeFile {
            address: "https://id.loc.gov/download/authorities/subjects.skosrdf.ttl.gz",
            size: "about 40 MB",
            licence: LC_LICENCE,
        }),
    },
    Published {
        name: "lcnaf",
        title: "the Library of Congress Name Authority File",
        page: "https://id.loc.gov/download/",
        file: Some(WholeFile {
            address: "https://id.loc.gov/download/authorities/names.skosrdf.nt.gz",
            size: "about 2.6 GB",
            licence: LC_LICENCE,
        }),
    },
    Published {
        name: "tgm",
        title: "the Thesaurus for Graphic Materials",
        page: "https://id.loc.gov/download/",
        file: Some(WholeFile {
            address: "https://id.loc.gov/download/vocabulary/graphicMaterials.madsrdf.nt.gz",
            size: "probably a few MB",
            licence: LC_LICENCE,
        }),
    },
    Published {
        name: "aat",
        title: "the Art & Architecture Thesaurus",
        page: "http://vocab.getty.edu/",
        file: Some(WholeFile {
            address: "http://aatdownloads.getty.edu/VocabData/explicit.zip",
            size: "about 95 MB",
            licence: GETTY_LICENCE,
        }),
    },
    Published {
        name: "tgn",
        title: "the Thesaurus of Geographic Names",
        page: "http://vocab.getty.edu/",
        file: Some(WholeFile {
            address: "http://tgndownloads.getty.edu/VocabData/explicit.zip",
            size: "about 1.2 GB",
            licence: GETTY_LICENCE,
        }),
    },
    Published {
        name: "fast",
        title: "FAST subject headings",
        page: "https://www.oclc.org/research/areas/data-science/fast/download.html",
        file: None,
    },
    Published { name: "unesco", title: "the UNESCO nomenclature", page: "https://skos.um.es/unesco6/", file: None },
];

pub fn published(name: &str) -> Option<&'static Published> {
    AUTHORITIES.iter().find(|known| known.name.eq_ignore_ascii_case(name))
}

pub fn can_get(name: &str) -> bool {
    published(name).is_some_and(|known| known.file.is_some())
}

/// A download that the user can be asked to agree to. Making one sends nothing.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Offer {
    pub name: &'static str,
    pub title: &'static str,
    pub(super) address: String,
    pub(super) file_name: &'static str,
    size: &'static str,
    licence: &'static str,
}

impl Offer {
    pub fn of(name: &str) -> Result<Self> {
        let Some(known) = published(name) else {
            let names: Vec<&str> = AUTHORITIES.iter().map(|known| known.name).filter(|name| can_get(name)).collect();
            fail!("Placard cannot get “{name}”. It can get {}.", text::listed(&names, "and"));
        };
        let Published { name, title, page, .. } = *known;
        let Some(WholeFile { address, size, licence }) = known.file else {
            fail!(
                "Placard has no address for {title}. Download it from {page} and run “placard vocab import FILE --name {name}”."
            );
        };

        let file_name = address.rsplit('/').next().unwrap_or(address);
        let address = match mirror()? {
            // The Getty gives all its files one name, so each authority has a folder.
            Some(base) => format!("{base}/{name}/{file_name}"),
            None => address.to_owned(),
        };
        Ok(Self { name, title, address, file_name, size, licence })
    }

    /// What the user should know before agreeing.
    pub fn terms(&self) -> String {
        format!("The download is {}, from {}. It is {}.", self.size, crate::net::host(&self.address), self.licence)
    }
}

/// A mirror that is no address is refused, since whoever named it does not want the publisher to be asked.
fn mirror() -> Result<Option<String>> {
    let Some(base) = std::env::var_os(MIRROR).filter(|base| !base.is_empty()) else { return Ok(None) };
    let base = base.to_string_lossy();
    if !text::regex!(r"^https?://[^\s/]\S*$").is_match(&base) {
        fail!("{MIRROR} is “{base}”, which is not a web address. Write it as in https://example.org/authorities.");
    }
    Ok(Some(base.trim_end_matches('/').to_owned()))
}
