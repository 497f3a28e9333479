//! Finds the optional programs that the system may have.

use std::path::{Path, PathBuf};
use std::process::Command;

/// A program started from the Dock or the Start menu does not have a terminal's `PATH`.
const USUAL_FOLDERS: &[&str] = if cfg!(windows) {
    &[r"C:\Program Files\Tesseract-OCR", r"C:\Program Files\Git\cmd"]
} else if cfg!(target_os = "macos") {
    &["/opt/homebrew/bin", "/usr/local/bin", "/opt/local/bin"]
} else {
    &[]
};

/// A command that starts the program, if it is installed.
pub fn find(name: &str) -> Option<Command> {
    let path = std::env::var_os("PATH").unwrap_or_default();
    let folders = std::env::split_paths(&path).chain(USUAL_FOLDERS.iter().map(PathBuf::from));
    let file_name = format!("{name}{}", std::env::consts::EXE_SUFFIX);
    // A relative entry would run whatever lies in the collection's folder.
    let program = folders
        .filter(|folder| folder.is_absolute())
        .map(|folder| folder.join(&file_name))
        .find(|file| file.is_file())?;
    Some(command(&program))
}

/// Every program is started through this, so that none opens a console beside the window on Windows.
pub fn command(program: &Path) -> Command {
    #[cfg_attr(not(windows), expect(unused_mut))]
    let mut command = Command::new(program);
    #[cfg(windows)]
    std::os::windows::process::CommandExt::creation_flags(
        &mut command,
        windows_sys::Win32::System::Threading::CREATE_NO_WINDOW,
    );
    command
}
