//! `reader get`, `install` and `remove`.

use super::arguments::ReaderCommand;
use super::{tell, with_progress};
use crate::base::failure::Result;
use crate::base::home::Home;
use crate::base::text::file_size;
use crate::media::reader::{Models, Source};

pub fn run(command: ReaderCommand, home: &Home) -> Result<()> {
    match command {
        ReaderCommand::Get => {
            let source = Source::publisher();
            tell(&format!(
                "Downloading PP-OCRv6 ({}, Apache-2.0) from {}.",
                file_size(source.bytes()),
                source.detection.host()
            ));
            with_progress(|progress| Models::get(&source, home, progress))?;
            tell("The text reader is installed.");
        }
        ReaderCommand::Install { folder } => {
            Models::install(&folder, home)?;
            tell("The text reader is installed.");
        }
        ReaderCommand::Remove => tell(Models::remove(home)?),
    }
    Ok(())
}
