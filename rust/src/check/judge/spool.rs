//! Bytes that are kept to be read again: in memory while few, then in a file without a name.

use std::cell::RefCell;
use std::io::{self, Read, Seek, SeekFrom, Write};

use tempfile::SpooledTempFile;

/// The most bytes that a replay gives at once; a multiple of every width of flip.
pub const PIECE: u64 = 1 << 16;

/// More bytes than these go to the file.
const MAX_IN_MEMORY: usize = 1 << 22;

#[derive(Debug)]
pub struct Spool {
    file: RefCell<SpooledTempFile>,
}

impl Spool {
    pub fn new() -> Self {
        Self { file: SpooledTempFile::new(MAX_IN_MEMORY).into() }
    }

    pub fn extend(&mut self, bytes: impl Iterator<Item = u8>) -> io::Result<()> {
        let (file, bytes) = (self.file.get_mut(), Vec::from_iter(bytes));
        file.seek(SeekFrom::End(0)).and_then(|_| file.write_all(&bytes)).map_err(|error| {
            let folder = std::env::temp_dir();
            let cause = format!("cannot keep the steps read in {}: {error}", folder.display());
            io::Error::new(error.kind(), cause)
        })
    }

    /// Give all bytes to `visit`, in pieces, while it answers true; tell whether it always did.
    pub fn replay(&self, mut visit: impl FnMut(&[u8]) -> io::Result<bool>) -> io::Result<bool> {
        let (mut file, mut piece) = (self.file.borrow_mut(), Vec::new());
        file.rewind()?;
        while (&mut *file).take(PIECE).read_to_end(&mut piece)? > 0 && visit(&piece)? {
            piece.clear();
        }
        Ok(piece.is_empty())
    }
}
