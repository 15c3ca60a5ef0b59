//! The zip archive that a FreeCAD document is.

use std::borrow::Cow;
use std::fmt::Display;
use std::io::{Cursor, Read};

use memchr::memmem;
use zip::ZipArchive;

use crate::brep::warning::Escaped;
use crate::brep::{Limits, Problem};

// The marks and fixed sizes of the zip format's records.
const ENTRY_MARK: &[u8] = b"PK\x01\x02";
const ENTRY_SIZE: usize = 46;
const END_MARK: &[u8] = b"PK\x05\x06";
const END_SIZE: usize = 22;
const ZIP64_END_MARK: &[u8] = b"PK\x06\x06";
const ZIP64_LOCATOR_MARK: &[u8] = b"PK\x06\x07";

pub(super) fn damaged(cause: impl Display) -> Problem {
    Problem::DamagedDocument { cause: cause.to_string() }
}

pub(super) struct Archive<'a> {
    zip: ZipArchive<Cursor<Cow<'a, [u8]>>>,
    allowed: u64,
}

impl<'a> Archive<'a> {
    pub fn open(bytes: &'a [u8], limits: &Limits) -> Result<Self, Problem> {
        let bytes = with_true_count(bytes).map_or(Cow::Borrowed(bytes), Cow::Owned);
        let zip = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
        Ok(Self { zip, allowed: limits.unpacked_bytes })
    }

    /// The unpacked size that a member declares, if there is one of this name.
    pub fn size(&mut self, name: &str) -> Option<u64> {
        let index = self.zip.index_for_name(name)?;
        self.zip.by_index_raw(index).ok().map(|member| member.size())
    }

    pub fn unpack(&mut self, name: &str) -> Result<Vec<u8>, Problem> {
        let in_member = |cause: &dyn Display| damaged(format_args!("{}: {cause}", Escaped(name)));
        let member = self.zip.by_name(name).map_err(|error| in_member(&error))?;
        let size = member.size();
        if size > self.allowed {
            let (what, allowed) = ("the unpacked size of a member", self.allowed);
            return Err(Problem::LimitExceeded { what, limit: "unpacked_bytes", allowed });
        }
        let mut content = Vec::new();
        let mut bounded = member.take(size.saturating_add(1));
        bounded.read_to_end(&mut content).map_err(|error| in_member(&error))?;
        if content.len() as u64 == size {
            Ok(content)
        } else {
            Err(in_member(&"its size is not the one declared"))
        }
    }
}

/// FreeCAD writes no zip64, so its 16-bit count of members wraps. Where it has, this gives the archive with the zip64
/// records that it lacks, which hold the number of entries that the directory really has.
fn with_true_count(bytes: &[u8]) -> Option<Vec<u8>> {
    let field = |at: usize, size: usize| {
        let digits = bytes.get(at..at.checked_add(size)?)?;
        Some(digits.iter().rev().fold(0, |value, &byte| value << 8 | usize::from(byte)))
    };
    let earliest_end = bytes.len().saturating_sub(END_SIZE + usize::from(u16::MAX));
    let end = earliest_end + memmem::rfind(&bytes[earliest_end..], END_MARK)?;
    let (declared, start) = (field(end + 10, 2)?, field(end + 16, 4)?);
    let (mut at, mut count) = (start, 0_usize);
    while bytes.get(at..)?.starts_with(ENTRY_MARK) {
        at += ENTRY_SIZE + field(at + 28, 2)? + field(at + 30, 2)? + field(at + 32, 2)?;
        count += 1;
    }
    if at != end || count < usize::from(u16::MAX) || usize::from(count as u16) != declared {
        return None;
    }
    let long = |value: usize| (value as u64).to_le_bytes();
    let (versions, first_disks) = ([45, 0, 45, 0], [0; 8]);
    let zip64_end = [ZIP64_END_MARK, &long(44), &versions, &first_disks].concat();
    let directory = [count, count, end - start, start].map(long).concat();
    let locator = [ZIP64_LOCATOR_MARK, &[0; 4], &long(end), &1_u32.to_le_bytes()].concat();
    let deferring_end = [END_MARK, &[0; 4], &[0xFF; 12], &[0; 2]].concat();
    Some([&bytes[..end], &zip64_end, &directory, &locator, &deferring_end].concat())
}
