//! Replacing a file all at once.

use std::fs::{self, File, Metadata};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

/// How many symbolic links are followed; the system has refused a loop before this is reached.
const MOST_LINKS: usize = 64;

/// Lets `fill` write a file's new content, and puts it in place only once that has succeeded.
///
/// A replaced file keeps its permissions, and symbolic links are followed. Devices, pipes and open descriptors cannot
/// be replaced, and are written to directly; `/dev/stdout` is the process's own standard output. The stream is not
/// buffered.
///
/// # Errors
/// Those of `fill` and of the system. The old file is then as it was, and nothing is left beside it.
pub fn write_atomically<T, E: From<io::Error>>(
    path: impl AsRef<Path>,
    fill: impl FnOnce(&mut dyn Write) -> Result<T, E>,
) -> Result<T, E> {
    let path = path.as_ref();
    let old = match fs::metadata(path) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => None,
        other => Some(other?),
    };
    let replaceable = old.as_ref().is_none_or(Metadata::is_file);
    let target = follow_links(path);
    match descriptor(&target) {
        Some("1") => return flushed(io::stdout().lock(), fill),
        Some("2") => return flushed(io::stderr().lock(), fill),
        _ if replaceable && !is_through_descriptor(&target) => {}
        _ => return fill(&mut File::options().append(true).open(path)?),
    }
    let mut new = sibling(&target)?;
    if let Some(old) = old {
        // Renaming would get round a write protection, so the system is asked first.
        File::options().write(true).open(&target)?;
        new.as_file().set_permissions(old.permissions())?;
    }
    let result = fill(new.as_file_mut())?;
    new.persist(target).map_err(io::Error::from)?;
    Ok(result)
}

fn flushed<T, E: From<io::Error>>(
    mut stream: impl Write,
    fill: impl FnOnce(&mut dyn Write) -> Result<T, E>,
) -> Result<T, E> {
    let result = fill(&mut stream)?;
    stream.flush()?;
    Ok(result)
}

/// The file that a path leads to, which need not exist, or else the open descriptor on the way to it.
fn follow_links(path: &Path) -> PathBuf {
    let mut path = path.to_owned();
    for _ in 0..MOST_LINKS {
        let link = if is_through_descriptor(&path) { None } else { fs::read_link(&path).ok() };
        let Some(target) = link else { break };
        path.pop();
        path.push(target);
    }
    path
}

fn is_through_descriptor(path: &Path) -> bool {
    path.starts_with("/proc") || path.starts_with("/dev/fd")
}

/// Which of this process's descriptors a path names. Opening it anew would not share its position in a file.
fn descriptor(path: &Path) -> Option<&str> {
    ["/proc/self/fd", "/dev/fd"].iter().find_map(|folder| path.strip_prefix(folder).ok())?.to_str()
}

/// An empty temporary file in the folder of `target`, with the permissions that any new file gets there.
fn sibling(target: &Path) -> io::Result<NamedTempFile> {
    let folder = target.parent().filter(|folder| !folder.as_os_str().is_empty());
    tempfile::Builder::new()
        .prefix(".brepwright-")
        .make_in(folder.unwrap_or(Path::new(".")), |path| File::create_new(path))
}
