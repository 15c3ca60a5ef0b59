//! Getting at the bytes of the input. A large file passes through a small buffer, because filling fresh memory with all
//! of it would take a quarter of the time that loading does.

use std::borrow::Cow;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use crate::brep::source::Span;

/// The fewest bytes that are read from a large file at a time. A smaller file is read whole.
const LEAST_LOAD: usize = 3 << 20;

pub(super) struct Content<'a> {
    /// Where to get what the buffer lacks, if it can lack anything.
    file: Option<File>,
    length: usize,
    buffer: Cow<'a, [u8]>,
    /// The part of the input that the buffer starts with.
    loaded: std::ops::Range<usize>,
}

impl<'a> Content<'a> {
    pub fn in_memory(bytes: impl Into<Cow<'a, [u8]>>) -> Self {
        let buffer = bytes.into();
        Self { file: None, length: buffer.len(), loaded: 0..buffer.len(), buffer }
    }

    pub fn of_file(path: &Path) -> io::Result<Self> {
        let mut file = File::open(path)?;
        let metadata = file.metadata()?;
        let length = usize::try_from(metadata.len()).map_err(io::Error::other)?;
        if metadata.is_file() && length > LEAST_LOAD {
            return Ok(Self { file: Some(file), length, buffer: Cow::default(), loaded: 0..0 });
        }
        let mut bytes = Vec::new();
        file.read_to_end(&mut bytes)?;
        Ok(Self::in_memory(bytes))
    }

    pub fn len(&self) -> usize {
        self.length
    }

    pub fn all(&mut self) -> io::Result<&[u8]> {
        Ok(self.span(0, usize::MAX)?.bytes())
    }

    /// The input from the offset `at`: at least `wanted` bytes, or all that are left.
    pub fn span(&mut self, at: usize, wanted: usize) -> io::Result<Span<'_>> {
        let left = self.length - at;
        if let Some(file) = &self.file
            && (at < self.loaded.start || at + wanted.min(left) > self.loaded.end)
        {
            let (size, buffer) =
                (wanted.saturating_mul(2).max(LEAST_LOAD).min(left), self.buffer.to_mut());
            self.loaded = 0..0;
            if buffer.len() < size {
                // Room to spare costs nothing until it is used, and saves filling another buffer.
                *buffer = zeroed(size.saturating_mul(4).min(left))?;
            }
            fill(&mut buffer[..size], file, at as u64)?;
            self.loaded = at..at + size;
        }
        let bytes = &self.buffer[at - self.loaded.start..self.loaded.len()];
        Ok(Span::new(bytes, at, self.length))
    }
}

/// Zeroed memory that the system provides only as it is used.
fn zeroed(length: usize) -> io::Result<Vec<u8>> {
    const HUGE: usize = 1 << 26;
    // It cannot be asked for fallibly, so this finds out first whether there is so much. For less, the trial would make
    // the allocator keep the buffer after it is freed.
    if length > HUGE {
        Vec::<u8>::new().try_reserve_exact(length)?;
    }
    Ok(vec![0; length])
}

/// Reads the two halves side by side.
#[cfg(unix)]
fn fill(buffer: &mut [u8], file: &File, at: u64) -> io::Result<()> {
    use std::os::unix::fs::FileExt;
    let (front, back) = buffer.split_at_mut(buffer.len() / 2);
    let middle = at + front.len() as u64;
    let (front, back) = crate::parallel::join(
        || file.read_exact_at(front, at),
        || file.read_exact_at(back, middle),
    );
    front.and(back)
}

#[cfg(not(unix))]
fn fill(buffer: &mut [u8], mut file: &File, at: u64) -> io::Result<()> {
    io::Seek::seek(&mut file, io::SeekFrom::Start(at))?;
    file.read_exact(buffer)
}
