//! Orientation across a shell: which faces are connected, and which of them must be reversed to agree.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use crate::topo::DisjointSets;

/// Union-find with parity. Member `2n` is face `n` as it is and `2n + 1` is that face reversed, so a connected sheet of
/// faces is two sets: its two consistent orientations.
pub(crate) struct Sheets {
    sides: DisjointSets,
    face_count: usize,
}

impl Sheets {
    pub fn new(face_count: usize) -> Self {
        Self { sides: DisjointSets::new(2 * face_count), face_count }
    }

    /// A number for the face's sheet, below twice the number of faces, and whether the face is upside down in it.
    pub fn place(&mut self, face: usize) -> (usize, bool) {
        let (front, back) = (self.sides.find(2 * face), self.sides.find(2 * face + 1));
        (front.min(back), back < front)
    }

    /// The sheets in the order of their first faces: each face's number, and whether it disagrees with the first.
    pub fn members(&mut self) -> Vec<Vec<(usize, bool)>> {
        let mut sheets = IndexMap::<usize, Vec<_>, FxBuildHasher>::default();
        for face in 0..self.face_count {
            let (sheet, is_turned) = self.place(face);
            sheets.entry(sheet).or_default().push((face, is_turned));
        }
        sheets.into_values().collect()
    }

    /// Whether two faces can be joined, with one of them turned over or not; `None` if they are in different sheets.
    pub fn agree(&mut self, a: usize, b: usize, turn: bool) -> Option<bool> {
        let (a, b) = (self.place(a), self.place(b));
        (a.0 == b.0).then_some((a.1 != b.1) == turn)
    }

    /// Joins two faces, unless that would leave their sheet with one side only.
    pub fn join(&mut self, a: usize, b: usize, turn: bool) -> bool {
        self.agree(a, b, turn).unwrap_or_else(|| {
            self.sides.join(2 * a, 2 * b + usize::from(turn));
            self.sides.join(2 * a + 1, 2 * b + usize::from(!turn));
            true
        })
    }
}
