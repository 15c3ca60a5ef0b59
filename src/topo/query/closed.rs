//! Whether a shape has a boundary.

use smallvec::SmallVec;

use crate::topo::{Edge, Flag, Handle, Kind, Model, Result, Shape, ShapeMap, Vertex};

impl Model {
    /// Whether an edge's two ends are one vertex, a wire uses each vertex an even number of times, or a shell so uses each
    /// edge that is not degenerated. Internal and external uses do not count. Other kinds give their closed flag.
    ///
    /// # Errors
    /// A dead handle.
    #[doc(alias = "BRep_Tool::IsClosed")]
    pub fn is_closed(&self, shape: &Shape) -> Result<bool> {
        match shape.kind {
            Kind::Edge => Ok(
                matches!(self.ends(&shape.cast()?)?, [Some(start), Some(end)] if start.is_same(&end)),
            ),
            Kind::Wire => self.uses_pair_up::<Vertex>(shape),
            Kind::Shell => self.uses_pair_up::<Edge>(shape),
            _ => Ok(self.flags(shape)?.contains(Flag::Closed)),
        }
    }

    fn uses_pair_up<T: Handle>(&self, shape: &Shape) -> Result<bool> {
        let mut uses = SmallVec::<[Shape; 32]>::new();
        for used in self.explore::<T>(&shape.bare())?.map(T::into) {
            let degenerated = used.kind == Kind::Edge && self.is_degenerated(&used.cast()?)?;
            if used.orientation.is_boundary() && !degenerated {
                uses.push(used);
            }
        }
        if uses.spilled() {
            let mut is_odd = ShapeMap::<bool>::default();
            uses.iter().for_each(|used| *is_odd.entry(used) ^= true);
            return Ok(!is_odd.values().contains(&true));
        }
        let is_paired =
            |used: &Shape| uses.iter().filter(|other| other.is_same(used)).count() % 2 == 0;
        Ok(!uses.is_empty() && uses.iter().all(is_paired))
    }
}
