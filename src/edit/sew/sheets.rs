//! Faces that hang together, and which of them must be turned over to agree.

use crate::topo::DisjointSets;

/// Each face has two sides, and a sheet is two sets of sides: those that one can walk between.
pub(in crate::edit) struct Sheets(DisjointSets);

impl Sheets {
    pub fn new(face_count: usize) -> Self {
        Self(DisjointSets::new(2 * face_count))
    }

    /// A number for the face's sheet, below twice the number of faces, and whether the face is upside down in it.
    pub fn place(&mut self, face: usize) -> (usize, bool) {
        let (front, back) = (self.0.find(2 * face), self.0.find(2 * face + 1));
        (front.min(back), back < front)
    }

    /// Whether two faces can be joined, with one of them turned over or not; `None` if they are in different sheets.
    pub fn agree(&mut self, a: usize, b: usize, turn: bool) -> Option<bool> {
        let (a, b) = (self.place(a), self.place(b));
        (a.0 == b.0).then_some((a.1 != b.1) == turn)
    }

    /// Joins two faces, unless that would leave their sheet with one side only.
    pub fn join(&mut self, a: usize, b: usize, turn: bool) -> bool {
        self.agree(a, b, turn).unwrap_or_else(|| {
            self.0.join(2 * a, 2 * b + usize::from(turn));
            self.0.join(2 * a + 1, 2 * b + usize::from(!turn));
            true
        })
    }
}
