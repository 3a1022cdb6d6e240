//! What a file or pipe holds, with its first bytes at hand to tell what it is.

use std::fmt;
use std::fs::File;
use std::io::{self, Cursor, ErrorKind, Read};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use crate::text::unpack::{Compression, Reader, ReaderOf};
use crate::{Error, Result};

/// Small enough to stay in the cache between the system's copy and its use.
pub(crate) const PIECE_BYTES: usize = 1 << 17;
/// How much is looked at to decide a format.
pub(crate) const HEAD_BYTES: usize = 1 << 16;
/// An archive that claims to hold more than this many times its size is not believed.
const GREATEST_RATIO: u64 = 1 << 15;

#[derive(Clone)]
pub(crate) struct Content {
    path: PathBuf,
    compression: Option<Compression>,
    size: Option<u64>,
    head: Vec<u8>,
    /// What was opened, if it cannot be opened again. A regular file holds no descriptor.
    pipe: Option<Arc<Mutex<Option<Reader>>>>,
}

impl Content {
    /// A file's own bytes, without looking at it yet.
    pub(crate) fn unopened(path: PathBuf) -> Self {
        let size = path.metadata().ok().filter(|file| file.is_file()).map(|file| file.len());
        Self { path, compression: None, size, head: Vec::new(), pipe: None }
    }

    /// A file's own bytes. `-` is standard input.
    pub(crate) fn verbatim(path: &Path) -> Result<Self> {
        Self::open(path, false)
    }

    /// The same, unpacked if the first bytes are an archive's.
    pub(crate) fn unpacked(path: &Path) -> Result<Self> {
        Self::open(path, true)
    }

    fn open(path: &Path, unpack: bool) -> Result<Self> {
        let mut content = Self::unopened(path.to_owned());
        content.look(unpack).map_err(|source| content.failure(source))?;
        Ok(content)
    }

    fn look(&mut self, unpack: bool) -> io::Result<()> {
        let mut reader = self.peek(self.own_bytes()?)?;
        // The files of /proc claim to be empty.
        self.size = self.size.filter(|&size| !self.is_stdin() && size >= self.head.len() as u64);
        let regular = self.size.is_some();
        if unpack {
            self.compression = Compression::of_head(&self.head);
        }
        if let Some(compression) = self.compression {
            let (unpacked, size) = compression.unpack(reader, regular.then_some(&self.path))?;
            let most = self.size.unwrap_or(0).saturating_mul(GREATEST_RATIO);
            self.size = size.filter(|size| (1..=most).contains(size));
            reader = self.peek(unpacked)?;
        } else if let Some(named) = self.named_compression().filter(|_| unpack) {
            // A download is often unpacked on its way and keeps its name; a broken one is binary.
            if self.head.len() <= 4 || self.head.iter().any(|&byte| byte < b'\t') {
                return Err(named.damaged(
                    "it does not start as its name says; `--input-format raw` reads it as it is",
                ));
            }
        }
        self.pipe = (!regular).then(|| Arc::new(Mutex::new(Some(reader))));
        Ok(())
    }

    fn is_stdin(&self) -> bool {
        self.path.as_os_str() == "-"
    }

    fn own_bytes(&self) -> io::Result<Reader> {
        if self.is_stdin() {
            Ok(Box::new(io::stdin()))
        } else if self.path.is_dir() {
            Err(io::Error::new(ErrorKind::IsADirectory, "this is a folder, not a file"))
        } else {
            Ok(Box::new(File::open(&self.path)?))
        }
    }

    fn peek(&mut self, reader: Reader) -> io::Result<Reader> {
        let (head, reader) = peek(reader, HEAD_BYTES)?;
        self.head = head;
        Ok(reader)
    }

    /// All the bytes, from the start. A pipe gives them once.
    pub(crate) fn reader(&self) -> Result<Reader> {
        if let Some(pipe) = &self.pipe {
            let reader = pipe.lock().unwrap_or_else(PoisonError::into_inner).take();
            let reason = "a pipe can be read only once; save it to a file first";
            return reader.ok_or_else(|| self.invalid(reason));
        }
        let reader = self.own_bytes().and_then(|packed| match self.compression {
            Some(compression) => Ok(compression.unpack(packed, Some(&self.path))?.0),
            None => Ok(packed),
        });
        reader.map_err(|source| self.failure(source))
    }

    /// Hands what `reader` gives to `take`, in pieces that are not empty.
    pub(crate) fn pieces(
        &self,
        mut reader: Reader,
        mut take: impl FnMut(&[u8]) -> Result<()>,
    ) -> Result<()> {
        let mut piece = vec![0; PIECE_BYTES];
        loop {
            match reader.read(&mut piece) {
                Ok(0) => return Ok(()),
                Ok(len) => take(&piece[..len])?,
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(source) => return Err(self.failure(source)),
            }
        }
    }

    /// The first [`HEAD_BYTES`], or all there are.
    pub(crate) fn head(&self) -> &[u8] {
        &self.head
    }

    pub(crate) fn without_head(mut self) -> Self {
        self.head = Vec::new();
        self
    }

    /// The number of bytes, or what an archive says of it.
    pub(crate) fn size(&self) -> Option<u64> {
        self.size
    }

    pub(crate) fn compression(&self) -> Option<&'static str> {
        self.compression.map(Compression::name)
    }

    pub(crate) fn is_pipe(&self) -> bool {
        self.pipe.is_some()
    }

    /// The path, if it is a regular file's and the content is its own bytes.
    pub(crate) fn plain_file(&self) -> Option<&Path> {
        (self.size.is_some() && self.compression.is_none() && !self.is_stdin())
            .then_some(&self.path)
    }

    /// The file's name without its folder and without an archive's extension.
    pub(crate) fn name(&self) -> &[u8] {
        let name = match self.named_compression() {
            _ if self.is_stdin() => return b"stdin",
            Some(_) => self.path.file_stem(),
            None => self.path.file_name(),
        };
        name.unwrap_or_default().as_encoded_bytes()
    }

    /// The extension of [`Self::name`], in lower case.
    pub(crate) fn extension(&self) -> String {
        extension(Path::new(&*String::from_utf8_lossy(self.name())))
    }

    fn named_compression(&self) -> Option<Compression> {
        Compression::of_extension(&extension(&self.path))
    }

    pub(crate) fn failure(&self, source: io::Error) -> Error {
        Error::io(self, source)
    }

    pub(crate) fn invalid(&self, reason: impl fmt::Display) -> Error {
        Error::invalid(self, reason)
    }
}

fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

/// Up to `len` first bytes, and a reader that still starts with them.
pub(super) fn peek(mut reader: ReaderOf<'_>, len: usize) -> io::Result<(Vec<u8>, ReaderOf<'_>)> {
    let mut head = Vec::new();
    reader.by_ref().take(len as u64).read_to_end(&mut head)?;
    let again = Cursor::new(head.clone());
    // A terminal that has signalled its end would wait for more if it were asked again.
    let whole: ReaderOf<'_> =
        if head.len() < len { Box::new(again) } else { Box::new(again.chain(reader)) };
    Ok((head, whole))
}

impl fmt::Display for Content {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_stdin() {
            f.write_str("standard input")
        } else {
            write!(f, "{}", self.path.display())
        }
    }
}

impl fmt::Debug for Content {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(&self.path, f)
    }
}
