//! Streams and files.

use std::fs;
use std::io::{self, Read};

use brepwright::brep;
use brepwright::topo::Model;

use crate::support::*;

struct Trickle<'a>(&'a [u8]);

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        (&mut self.0).take(1).read(buffer)
    }
}

#[test]
fn a_file_and_a_slow_stream_read_like_a_slice() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("pièce n°1.BREP");
    let (mut model, loaded) = load(EVERY_RECORD);
    brep::write_file(&path, &model, loaded.shape().unwrap()).unwrap();
    for loaded in [
        brep::read_file(&mut model, &path),
        brep::read(&mut model, Trickle(EVERY_RECORD.as_bytes())),
    ] {
        assert_eq!(
            brep::to_bytes(&model, loaded.unwrap().shape().unwrap()).unwrap(),
            EVERY_RECORD.as_bytes()
        );
    }
}

#[test]
fn a_failed_write_leaves_the_old_file_and_nothing_else() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("part.brep");
    fs::write(&path, "old").unwrap();
    let full = brep::write_atomically(&path, |file| {
        file.write_all(b"half")?;
        Err::<(), _>(io::Error::from(io::ErrorKind::StorageFull))
    });
    assert_eq!(full.unwrap_err().kind(), io::ErrorKind::StorageFull);
    let (model, loaded) = load(EVERY_RECORD);
    let nowhere = folder.path().join("missing/part.brep");
    let error = brep::write_file(&nowhere, &model, loaded.shape().unwrap()).unwrap_err();
    assert!(error.to_string().starts_with(&format!("{}: ", nowhere.display())), "{error}");
    assert_eq!(fs::read_to_string(&path).unwrap(), "old");
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
}

#[test]
fn an_error_in_reading_a_file_names_it_once() {
    let folder = tempfile::tempdir().unwrap();
    let [missing, bad, null] = ["missing", "bad", "null"].map(|name| folder.path().join(name));
    fs::write(&bad, &EVERY_RECORD[..200]).unwrap();
    brep::write_null(fs::File::create(&null).unwrap(), brep::Format::TextV1).unwrap();
    for path in [missing, bad, null] {
        let error = brep::read_file(&mut Model::new(), &path)
            .and_then(brep::Loaded::into_shape)
            .unwrap_err();
        assert_eq!(error.path(), Some(&*path));
        assert_eq!(error.to_string().matches(path.to_str().unwrap()).count(), 1, "{error}");
        assert!(std::error::Error::source(&error).is_none());
    }
}

#[test]
fn a_format_parses_from_its_name() {
    for &format in brep::Format::ALL {
        assert_eq!(format.name().to_uppercase().parse::<brep::Format>().unwrap(), format);
    }
    let error = "v4".parse::<brep::Format>().unwrap_err();
    assert_eq!(error.name(), "v4");
    assert!(matches!(error.into(), brepwright::Error::ParseFormat(_)));
}

#[cfg(unix)]
#[test]
fn links_permissions_and_pipes_survive() {
    use std::os::unix::fs::{FileTypeExt, PermissionsExt, symlink};
    let folder = tempfile::tempdir().unwrap();
    let [link, target, plain, pipe] =
        ["link", "target", "plain", "pipe"].map(|name| folder.path().join(name));
    let mode = |path| fs::metadata(path).unwrap().permissions().mode() & 0o777;
    let write = |path| brep::write_atomically(path, |file| file.write_all(b"new")).unwrap();

    symlink("target", &link).unwrap();
    write(&link);
    fs::write(&plain, "").unwrap();
    assert_eq!(mode(&target), mode(&plain));
    fs::set_permissions(&target, fs::Permissions::from_mode(0o604)).unwrap();
    write(&link);
    assert!(link.is_symlink());
    assert_eq!(mode(&target), 0o604);

    assert!(std::process::Command::new("mkfifo").arg(&pipe).status().unwrap().success());
    std::thread::scope(|scope| {
        scope.spawn(|| write(&pipe));
        assert_eq!(fs::read(&pipe).unwrap(), b"new");
    });
    assert!(fs::metadata(&pipe).unwrap().file_type().is_fifo());
}
