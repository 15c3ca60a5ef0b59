//! Joining pieces head to tail, where several may start at one vertex and the gap in (u,v) decides between them.

use smallvec::SmallVec;

/// How many starts at one vertex are compared with an end. More would take quadratic time.
const MOST_AT_VERTEX: usize = 256;
/// The same for starts that share no vertex with any end, which only broken wires have.
const MOST_LOOSE: usize = 4096;

/// The starts of numbered pieces that no end leads to yet, by their vertex.
pub(crate) struct FreeStarts<V> {
    /// Each vertex, whether the start is free, and its piece; sorted, so the free ones of a vertex come last.
    starts: SmallVec<[(V, bool, usize); 8]>,
    most: usize,
}

impl<V: Ord + Copy> FreeStarts<V> {
    pub fn new(starts: impl IntoIterator<Item = (V, usize)>) -> Self {
        let mut starts: SmallVec<[_; 8]> =
            starts.into_iter().map(|(vertex, piece)| (vertex, true, piece)).collect();
        starts.sort_unstable();
        Self { starts, most: MOST_AT_VERTEX }
    }

    fn first_free(&self, vertex: V) -> usize {
        self.starts.partition_point(|start| (start.0, start.1) < (vertex, true))
    }

    /// The first pieces that are free to follow an end at `vertex`.
    pub fn at(&self, vertex: V) -> impl Iterator<Item = usize> {
        let following = self.starts[self.first_free(vertex)..].iter().take(self.most);
        following.take_while(move |start| start.0 == vertex).map(|start| start.2)
    }

    /// Takes this piece's start, and says whether it was free.
    pub fn take(&mut self, vertex: V, piece: usize) -> bool {
        let first = self.first_free(vertex);
        let Ok(index) = self.starts.binary_search_by(|start| start.cmp(&(vertex, true, piece)))
        else {
            return false;
        };
        self.starts[first..=index].rotate_right(1);
        self.starts[first].1 = false;
        true
    }

    /// Takes the start at `vertex` with the smallest gap, or the first of several.
    pub fn take_nearest(&mut self, vertex: V, gap: impl Fn(usize) -> f64) -> Option<usize> {
        let nearest = self.at(vertex).min_by(|&a, &b| gap(a).total_cmp(&gap(b)))?;
        self.take(vertex, nearest);
        Some(nearest)
    }

    /// The starts that are still free, for any end to take.
    pub fn into_loose(self) -> FreeStarts<()> {
        let free = self.starts.into_iter().filter(|start| start.1);
        FreeStarts { most: MOST_LOOSE, ..FreeStarts::new(free.map(|start| ((), start.2))) }
    }
}
