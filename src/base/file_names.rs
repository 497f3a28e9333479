//! The names that Placard may give to files: those that every system can hold, since collections travel by git.

use super::failure::{Result, fail};
use super::paths;
use super::text::regex;
use std::ffi::OsStr;
use std::path::Path;

fn is_forbidden(letter: char) -> bool {
    letter.is_control() || r#"/\:*?"<>|"#.contains(letter)
}

/// The start of a name that Windows takes for a device, whatever extension follows.
fn device_in(name: &str) -> Option<&str> {
    let device = regex!(r"(?i-u)^(con|conin\$|conout\$|prn|aux|nul|(com|lpt)(?u:[0-9¹²³])) *(\.|$)");
    Some(device.captures(name)?.get(1)?.as_str())
}

/// Refuses a name that Windows forbids.
pub fn check(name: &str) -> Result<()> {
    let cause = if name.contains(is_forbidden) {
        r#"allows none of / \ : * ? " < > | in a name, nor a tab or a line break"#.to_owned()
    } else if name.ends_with(['.', ' ']) {
        "allows no dot or space at the end of a name".to_owned()
    } else if let Some(device) = device_in(name) {
        format!("keeps “{device}” for its own use")
    } else {
        return Ok(());
    };
    fail!("“{name}” cannot be a file's name: Windows {cause}. Choose another name.")
}

/// The nearest name that [`check`] allows, for a copy whose name nobody is asked for.
pub fn portable(name: &str) -> String {
    let name = name.trim_end_matches(['.', ' ']).replace(is_forbidden, "_");
    if name.is_empty() || device_in(&name).is_some() { format!("_{name}") } else { name }
}

/// Refuses to make a file, or any folder above it, whose name is forbidden or differs from another only in capitals.
///
/// What is there already may keep its name.
pub fn check_new(path: &Path) -> Result<()> {
    for place in path.ancestors() {
        let Some(name) = place.file_name() else { break };
        if let Err(failure) = check(&name.to_string_lossy()) {
            // On Windows a device seems to be in every folder, so only the folder's list can be believed.
            return if spellings(place).any(|other| other == name) { Ok(()) } else { Err(failure) };
        }
        if place.symlink_metadata().is_ok() {
            break;
        }
        if let Some(twin) = spellings(place).find(|other| other != name) {
            return clash(name, &twin);
        }
    }
    Ok(())
}

/// Refuses a name that is forbidden, or taken in any capitals by a file other than `from`.
pub(crate) fn check_rename(from: &Path, to: &Path) -> Result<()> {
    check(&paths::file_name(to))?;
    let name = to.file_name().unwrap_or_default();
    match spellings(to).find(|other| to.with_file_name(other) != from) {
        Some(same) if same == name => {
            fail!("There is already a file called “{}”. Choose another name.", name.display())
        }
        Some(twin) => clash(name, &twin),
        None => Ok(()),
    }
}

/// The names beside `path` that are its own but for capitals, and its own if it is there.
pub(crate) fn spellings(path: &Path) -> impl Iterator<Item = std::ffi::OsString> {
    let wanted = paths::file_name(path).to_lowercase();
    let entries = std::fs::read_dir(paths::parent(path)).into_iter().flatten().flatten();
    entries.map(|entry| entry.file_name()).filter(move |name| match name.is_ascii() {
        true => name.eq_ignore_ascii_case(&wanted),
        false => name.to_string_lossy().to_lowercase() == wanted,
    })
}

fn clash(name: &OsStr, twin: &OsStr) -> Result<()> {
    fail!(
        "There is already a file called “{}”, which Windows and macOS cannot tell from “{}”. Choose another name.",
        twin.display(),
        name.display()
    )
}
