//! Addresses of objects that will not work for the site's visitors.

use super::catalogue::{Entry, Section};
use super::{Finding, Schema, links};
use crate::base::text::regex;
use crate::collection::is_remote;
use crate::profile::{FileKind, Rule, Severity};

pub(super) const RULES: &[Entry] = &[
    Entry {
        rule: Rule::InsecureUrl,
        severity: Severity::Warning,
        title: "Address without https",
        section: Section::Value,
        example: "An object at `http://…`, which an `https` site will not show",
    },
    Entry {
        rule: Rule::LocalAddress,
        severity: Severity::Error,
        title: "Address that works only on this computer",
        section: Section::Site,
        example: "`http://localhost:4000/objects/a.jpg`, or `C:\\Users\\…`",
    },
    Entry {
        rule: Rule::SharingPage,
        severity: Severity::Warning,
        title: "Address of a page, not of the file",
        section: Section::Site,
        example: "A picture given by its Google Drive link, or by its page on GitHub",
    },
];

/// Services whose usual link leads to a page about a file. Each pattern is for what follows `https://`.
const SHARING_PAGES: [(&str, &str); 10] = [
    ("Google Drive", r"drive\.google\.com/(file/(u/\d/)?d/|open\?|drive/)"),
    ("Google Photos", r"photos\.(app\.goo\.gl|google\.com)/"),
    ("GitHub", r"github\.com/[^/]+/[^/]+/blob/"),
    ("Dropbox", r"dropbox\.com/(s|sh|scl)/"),
    ("OneDrive", r"1drv\.ms/|[\w-]+\.sharepoint\.com/:\w:/"),
    ("Box", r"([\w-]+\.)*box\.com/(s|file)/"),
    ("Flickr", r"flickr\.com/photos/|flic\.kr/"),
    ("Wikimedia", r"[\w.]+\.wiki[mp]edia\.org/wiki/"),
    ("Imgur", r"imgur\.com/[^.]*$"),
    ("Internet Archive", r"archive\.org/details/"),
];

/// An address on the author's own computer or network.
pub fn check_local(schema: &Schema, cell: &str, kind: FileKind) -> Option<Finding> {
    let server = regex!(
        r"(?i)^(https?://)?(localhost|\[::1\]|0\.0\.0\.0|(127|10)(\.\d+){3}|(192\.168|172\.(1[6-9]|2\d|3[01]))(\.\d+){2}|[\w-]+\.local)(:\d+)?/"
    );
    let disk = regex!(r"^(?i:file:|blob:|[a-z]:[\\/])|^(\\\\|~/|/(Users|home|Volumes)/)");
    let may_be_either = match cell.as_bytes() {
        [b'/', next, ..] => matches!(next, b'U' | b'h' | b'V'),
        bytes => memchr::memchr3(b'/', b':', b'\\', bytes).is_some(),
    };
    if !may_be_either || !server.is_match(cell) && !disk.is_match(cell) {
        return None;
    }

    let slashed = cell.replace('\\', "/");
    let in_objects = slashed.rsplit_once("/objects/").map(|(_, relative)| relative);
    let collection = schema.collection();
    let mended = match (in_objects, server.find(cell)) {
        (Some(relative), _) => Some(collection.cell_for_object(relative, kind)),
        (None, Some(start)) => Some(cell[start.end() - 1..].to_owned()),
        (None, None) => None,
    };
    let advice = match &mended {
        Some(mended) => format!("Write “{mended}”."),
        None => "Copy the file into the folder of objects, and name it there.".to_owned(),
    };
    let message =
        format!("This address works only on your own computer or network, not for the site's visitors. {advice}");
    Some(Finding::new(Rule::LocalAddress, message).suggest(mended))
}

/// `is_embedded` if the site puts the file itself in a page, rather than a link to it.
pub fn check_remote(cell: &str, is_embedded: bool) -> Option<Finding> {
    debug_assert!(is_remote(cell));
    let is_sound = links::is_url(cell) || cell.starts_with("//");
    let malformed = if is_sound { None } else { links::check_url(&cell.replace(' ', "%20")) };
    if malformed.is_some() || !is_embedded {
        return malformed.or_else(|| insecure(cell).map(|finding| finding.harmless_if(true)));
    }
    sharing_page(cell).or_else(|| insecure(cell))
}

fn insecure(cell: &str) -> Option<Finding> {
    let rest = cell.strip_prefix("http://")?;
    let finding = Finding::new(Rule::InsecureUrl, "Browsers may block a file that is not served over https.");
    Some(finding.suggest([format!("https://{rest}")]))
}

fn sharing_page(cell: &str) -> Option<Finding> {
    static PATTERNS: std::sync::LazyLock<regex::RegexSet> = std::sync::LazyLock::new(|| {
        let patterns = SHARING_PAGES.map(|(_, pattern)| format!(r"^https?://(www\.)?({pattern})"));
        regex::RegexSet::new(patterns).expect("the patterns are valid")
    });
    // Learning which one matches is much slower than learning that none does.
    if !PATTERNS.is_match(cell) {
        return None;
    }
    let (service, _) = SHARING_PAGES[PATTERNS.matches(cell).iter().next()?];
    if regex!(r"[?&](raw=(1|true)|dl=1|download=1)\b|/preview$").is_match(cell) {
        return None;
    }

    let direct = match regex!(r"^https?://(?:www\.)?github\.com/([^/]+/[^/]+)/blob/([^?#]+)").captures(cell) {
        Some(parts) => Some(format!("https://raw.githubusercontent.com/{}/{}", &parts[1], &parts[2])),
        None => cell.strip_suffix("dl=0").map(|start| format!("{start}raw=1")),
    };
    let message = format!(
        "This is the address of a {service} page about the file, so the site cannot show the file itself. \
         Use the file's own address, or put the file in the folder of objects."
    );
    Some(Finding::new(Rule::SharingPage, message).suggest(direct))
}
