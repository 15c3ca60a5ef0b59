//! Getting a file's bytes into memory.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};
use std::path::Path;

/// Below this size, starting a second thread costs more than it saves.
const LARGE: u64 = 1 << 20;

pub(super) fn of_file(path: &Path) -> io::Result<Vec<u8>> {
    let mut file = File::open(path)?;
    let metadata = file.metadata()?;
    let mut bytes = Vec::new();
    if metadata.is_file() && metadata.len() >= LARGE {
        bytes = first_bytes(&file, usize::try_from(metadata.len()).map_err(io::Error::other)?)?;
        file.seek(SeekFrom::Start(bytes.len() as u64))?;
    }
    file.read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// Reads the two halves side by side. Filling fresh memory is a good part of the time that loading takes.
#[cfg(unix)]
fn first_bytes(file: &File, length: usize) -> io::Result<Vec<u8>> {
    use std::os::unix::fs::FileExt;
    const HUGE: usize = 1 << 26;
    // Zeroed memory cannot be asked for fallibly, so this finds out first whether there is so much. For a smaller file the
    // trial would make the allocator keep the buffer after it is freed.
    if length > HUGE {
        Vec::<u8>::new().try_reserve_exact(length)?;
    }
    let mut bytes = vec![0; length];
    let middle = length / 2;
    let (front, back) = bytes.split_at_mut(middle);
    let (front, back) = crate::parallel::join(
        || file.read_exact_at(front, 0),
        || file.read_exact_at(back, middle as u64),
    );
    front.and(back).map(|()| bytes)
}

#[cfg(not(unix))]
fn first_bytes(_: &File, _: usize) -> io::Result<Vec<u8>> {
    Ok(Vec::new())
}
