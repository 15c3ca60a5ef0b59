//! Whether a shape has a boundary.

use rustc_hash::FxHashSet;

use crate::topo::{Data, Edge, Flag, Handle, Kind, Model, Result, Shape, Vertex};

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
        let (mut unpaired, mut any) = (FxHashSet::default(), false);
        for used in self.explore::<T>(&shape.bare())?.map(T::into) {
            let degenerated =
                matches!(&self.node(used.key).data, Data::Edge(edge) if edge.degenerated);
            if used.orientation.is_boundary() && !degenerated {
                any = true;
                let key = (used.key, used.location);
                if !unpaired.remove(&key) {
                    unpaired.insert(key);
                }
            }
        }
        Ok(any && unpaired.is_empty())
    }
}
