//! Compressed files, as streams of what they hold.

use std::fmt::Display;
use std::fs::File;
use std::io::{self, BufReader, ErrorKind, PipeReader, Read};
use std::path::Path;
use std::thread::{self, JoinHandle};

use sevenz_rust2::{ArchiveReader, Password};

use crate::Result;
use crate::text::content::{Content, PIECE_BYTES};

pub(crate) type Reader = ReaderOf<'static>;
pub(crate) type ReaderOf<'a> = Box<dyn Read + Send + 'a>;

/// No header can make a decoder take a larger window: 2 GiB, which `zstd --long=31` writes.
const WINDOW_LOG: u32 = 31;
const WINDOW_KIB: u32 = 1 << (WINDOW_LOG - 10);

/// A file's bytes, unpacked if it is compressed.
pub(crate) fn open(path: &Path) -> Result<Reader> {
    Content::unpacked(path)?.reader()
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Compression {
    Gzip,
    /// Gzip in small members, the last of them empty.
    Bgzip,
    Zstd,
    Xz,
    Bzip2,
    SevenZip,
}

impl Compression {
    pub(super) fn of_head(head: &[u8]) -> Option<Self> {
        match head {
            // No archive is this short.
            _ if head.len() <= 4 => None,
            [0x1f, 0x8b, 8, 4, _, _, _, _, _, _, _, _, b'B', b'C', ..] => Some(Self::Bgzip),
            [0x1f, 0x8b, 8, ..] => Some(Self::Gzip),
            [0x28, 0xb5, 0x2f, 0xfd, ..] | [0x50..=0x5f, 0x2a, 0x4d, 0x18, ..] => Some(Self::Zstd),
            [0xfd, b'7', b'z', b'X', b'Z', ..] => Some(Self::Xz),
            [b'7', b'z', 0xbc, 0xaf, 0x27, ..] => Some(Self::SevenZip),
            // An ordinary text may well start with `BZh9`, so the first block's mark counts too.
            [b'B', b'Z', b'h', b'1'..=b'9', rest @ ..] => [b"1AY&SY", b"\x17rE8P\x90"]
                .iter()
                .any(|mark| mark.starts_with(&rest[..rest.len().min(mark.len())]))
                .then_some(Self::Bzip2),
            _ => None,
        }
    }

    pub(super) fn of_extension(extension: &str) -> Option<Self> {
        match extension {
            "gz" => Some(Self::Gzip),
            "bgz" => Some(Self::Bgzip),
            "zst" | "zstd" => Some(Self::Zstd),
            "xz" => Some(Self::Xz),
            "bz2" => Some(Self::Bzip2),
            "7z" => Some(Self::SevenZip),
            _ => None,
        }
    }

    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Gzip => "gzip",
            Self::Bgzip => "bgzip",
            Self::Zstd => "zstd",
            Self::Xz => "xz",
            Self::Bzip2 => "bzip2",
            Self::SevenZip => "7z",
        }
    }

    /// The unpacked bytes, and their number where the archive states it up front. A 7z archive
    /// needs to seek: it is read from `file` if there is one, and spooled to disk otherwise.
    pub(super) fn unpack(
        self,
        packed: Reader,
        file: Option<&Path>,
    ) -> io::Result<(Reader, Option<u64>)> {
        let buffered = |packed| BufReader::with_capacity(PIECE_BYTES / 2, packed);
        let gzip = |packed| Box::new(flate2::bufread::MultiGzDecoder::new(buffered(packed)));
        let mut size = None;
        let decoder: Reader = match self {
            Self::Gzip => gzip(packed),
            Self::Bgzip => gzip(Box::new(BgzipEnd { packed, tail: Vec::new() })),
            Self::Bzip2 => Box::new(bzip2::bufread::MultiBzDecoder::new(buffered(packed))),
            Self::Xz => {
                Box::new(lzma_rust2::XzReader::new_mem_limit(buffered(packed), true, WINDOW_KIB))
            }
            Self::Zstd => {
                let mut packed = buffered(packed);
                let head = io::BufRead::fill_buf(&mut packed)?;
                size = zstd::zstd_safe::get_frame_content_size(head).ok().flatten();
                let mut decoder = zstd::Decoder::with_buffer(packed)?;
                decoder.window_log_max(WINDOW_LOG)?;
                Box::new(decoder)
            }
            Self::SevenZip => {
                let member = Member::of(file.map_or_else(|| spool(packed), File::open)?)?;
                size = Some(member.size);
                Box::new(member)
            }
        };
        Ok((Box::new(Explained(decoder, self)), size))
    }

    pub(super) fn damaged(self, cause: impl Display) -> io::Error {
        io::Error::other(format!("the {} data is damaged or cut short ({cause})", self.name()))
    }
}

fn spool(mut reader: Reader) -> io::Result<File> {
    let spooled = tempfile::tempfile().and_then(|mut file| {
        io::copy(&mut reader, &mut file)?;
        io::Seek::rewind(&mut file)?;
        Ok(file)
    });
    let folder = std::env::temp_dir();
    spooled.map_err(|error| io::Error::other(format!("copying to {}: {error}", folder.display())))
}

/// Puts a decoder's errors in words for the user.
struct Explained(Reader, Compression);

impl Read for Explained {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(buffer).map_err(|error| match error.kind() {
            ErrorKind::Interrupted | ErrorKind::Unsupported => error,
            _ if error.raw_os_error().is_some() => error,
            _ => self.1.damaged(error),
        })
    }
}

/// A bgzip file cut between two blocks is sound gzip: only its end marker tells.
struct BgzipEnd {
    packed: Reader,
    tail: Vec<u8>,
}

impl BgzipEnd {
    const MARKER: &[u8; 28] =
        b"\x1f\x8b\x08\x04\0\0\0\0\0\xff\x06\0BC\x02\0\x1b\0\x03\0\0\0\0\0\0\0\0\0";
}

impl Read for BgzipEnd {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let len = self.packed.read(buffer)?;
        self.tail.extend(&buffer[len.saturating_sub(Self::MARKER.len())..len]);
        self.tail.drain(..self.tail.len().saturating_sub(Self::MARKER.len()));
        if len == 0 && !buffer.is_empty() && self.tail != Self::MARKER {
            return Err(io::Error::other("its end marker is missing"));
        }
        Ok(len)
    }
}

/// The one file in a 7z archive. The decoder pushes its output, so it runs on a thread of its own.
struct Member {
    size: u64,
    pipe: PipeReader,
    decoder: Option<JoinHandle<Result<(), sevenz_rust2::Error>>>,
}

impl Member {
    fn of(file: File) -> io::Result<Self> {
        let file = BufReader::new(file);
        let mut archive =
            ArchiveReader::new_with_memory_limit(file, Password::empty(), WINDOW_KIB as usize)
                .map_err(|error| match seven_zip_failure(error) {
                    error if error.kind() == ErrorKind::Unsupported => error,
                    error => Compression::SevenZip.damaged(error),
                })?;
        let files: Vec<_> =
            archive.archive().files.iter().filter(|file| !file.is_directory).collect();
        let [member] = files[..] else {
            let reason = format!("the 7z archive holds {} files, not one; unpack it", files.len());
            return Err(io::Error::other(reason));
        };
        let size = member.size;
        archive.set_thread_count(1);
        let (pipe, mut writer) = io::pipe()?;
        let decoder = thread::Builder::new().spawn(move || {
            archive.for_each_entries(|_, member| Ok(io::copy(member, &mut writer).map(|_| true)?))
        })?;
        Ok(Self { size, pipe, decoder: Some(decoder) })
    }
}

impl Read for Member {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let len = self.pipe.read(buffer)?;
        if let Some(decoder) = self.decoder.take_if(|_| len == 0 && !buffer.is_empty()) {
            let ended = decoder.join().map_err(|_| io::Error::other("the decoder failed"))?;
            ended.map_err(seven_zip_failure)?;
        }
        Ok(len)
    }
}

fn seven_zip_failure(error: sevenz_rust2::Error) -> io::Error {
    use sevenz_rust2::Error as Fault;
    let unsupported = |what: &str| {
        let reason = format!("the 7z archive needs {what}; unpack it first");
        io::Error::new(ErrorKind::Unsupported, reason)
    };
    match error {
        Fault::Io(error, _) => error,
        Fault::PasswordRequired | Fault::MaybeBadPassword(_) => unsupported("a password"),
        Fault::UnsupportedCompressionMethod(method) => unsupported(&format!("the method {method}")),
        Fault::ChecksumVerificationFailed | Fault::NextHeaderCrcMismatch => {
            io::Error::other("a checksum does not match")
        }
        Fault::Other(reason) => io::Error::other(reason),
        other => io::Error::other(other),
    }
}
