//! Bytes that are kept to be read again: in memory while few, then in a temporary file.

use std::fs::{self, File};
use std::hash::{BuildHasher, RandomState};
use std::io::{self, Read, Seek, Write};

const IN_MEMORY: usize = 1 << 22;
/// The most bytes that a replay gives at once; a multiple of every width of flip.
const PIECE: usize = 1 << 16;

#[derive(Default)]
pub struct Spool {
    file: Option<File>,
    on_disk: u64,
    recent: Vec<u8>,
}

impl Spool {
    pub fn extend(&mut self, bytes: impl Iterator<Item = u8>) -> io::Result<()> {
        if self.recent.len() >= IN_MEMORY {
            self.spill().map_err(|error| {
                let folder = std::env::temp_dir();
                let cause = format!("cannot keep the steps read in {}: {error}", folder.display());
                io::Error::new(error.kind(), cause)
            })?;
        }
        self.recent.extend(bytes);
        Ok(())
    }

    fn spill(&mut self) -> io::Result<()> {
        let file = match &mut self.file {
            Some(file) => file,
            None => self.file.insert(nameless_file()?),
        };
        file.write_all(&self.recent)?;
        self.on_disk += self.recent.len() as u64;
        self.recent.clear();
        Ok(())
    }

    /// Give all bytes to `visit`, in pieces, while it answers true; tell whether it always did.
    pub fn replay(&self, mut visit: impl FnMut(&[u8]) -> io::Result<bool>) -> io::Result<bool> {
        if let Some(mut file) = self.file.as_ref() {
            file.rewind()?;
            let mut piece = vec![0; PIECE];
            for at in (0..self.on_disk).step_by(PIECE) {
                piece.truncate((self.on_disk - at).min(PIECE as u64) as usize);
                file.read_exact(&mut piece)?;
                if !visit(&piece)? {
                    return Ok(false);
                }
            }
        }
        for piece in self.recent.chunks(PIECE) {
            if !visit(piece)? {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

/// A file that is removed at once, so that no way of ending leaves it behind.
fn nameless_file() -> io::Result<File> {
    let name = format!("middlelevels-{:016x}", RandomState::new().hash_one(()));
    let path = std::env::temp_dir().join(name);
    let mut options = File::options();
    let file = options.read(true).append(true).create_new(true).open(&path)?;
    fs::remove_file(path)?;
    Ok(file)
}
