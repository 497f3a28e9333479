//! The only use of the network: fetching a named file that the user has asked for.

mod resumable;
mod transfer;

pub(crate) use resumable::Resumable;

use crate::base::failure::{Doing, Result, fail};
use crate::base::progress::Progress;
use sha2::{Digest, Sha256};
use std::io::Write;
use std::path::Path;
use transfer::Transfer;

/// A file whose every byte is known beforehand.
#[derive(Clone, Debug)]
pub struct Download {
    pub address: String,
    pub bytes: u64,
    pub sha256: String,
}

pub fn hex(digest: &[u8]) -> String {
    digest.iter().map(|byte| format!("{byte:02x}")).collect()
}

pub(crate) fn host(address: &str) -> String {
    let parsed = address.parse::<ureq::http::Uri>().ok();
    parsed.and_then(|parsed| parsed.host().map(str::to_owned)).unwrap_or_else(|| address.to_owned())
}

impl Download {
    pub fn host(&self) -> String {
        host(&self.address)
    }

    /// Advances `progress` by the bytes that arrive. After a failure, `target` holds nothing of use.
    pub fn fetch(&self, target: &Path, progress: &Progress) -> Result<()> {
        let mut file = std::fs::File::create(target).doing("write", target)?;
        let (transfer, _) = Transfer::start(&self.address, None, progress)?;
        let (mut hash, mut received) = (Sha256::new(), 0);
        while let Some(chunk) = transfer.next_chunk(progress)? {
            received += chunk.len() as u64;
            if received > self.bytes {
                break;
            }
            hash.update(&chunk);
            file.write_all(&chunk).doing("write", target)?;
            progress.advance(chunk.len() as u64)?;
        }

        if received != self.bytes || hex(&hash.finalize()) != self.sha256 {
            fail!(
                "What {} sent is not the file that was published: its checksum differs. Nothing was kept.",
                self.host()
            );
        }
        file.sync_all().doing("write", target)
    }
}
