//! Whether a shape has a boundary.

use smallvec::SmallVec;

use crate::topo::{Data, Flag, Kind, Model, Result, Shape, ShapeMap};

impl Model {
    /// Whether an edge's two ends are one vertex, a wire uses each vertex an even number of times, or a shell so uses
    /// each edge that is not degenerated. Internal and external uses do not count. Other kinds give their closed flag.
    ///
    /// # Errors
    /// A dead handle.
    #[doc(alias = "BRep_Tool::IsClosed")]
    pub fn is_closed(&self, shape: &Shape) -> Result<bool> {
        match shape.kind {
            Kind::Edge => Ok(
                matches!(self.ends(&shape.cast()?)?, [Some(start), Some(end)] if start.is_same(&end)),
            ),
            Kind::Wire => self.uses_pair_up(shape, Kind::Vertex),
            Kind::Shell => self.uses_pair_up(shape, Kind::Edge),
            _ => Ok(self.flags(shape)?.contains(Flag::Closed)),
        }
    }

    fn uses_pair_up(&self, shape: &Shape, kind: Kind) -> Result<bool> {
        self.tshape(shape)?;
        let mut uses = SmallVec::<[Shape; 32]>::new();
        self.each_use(&shape.bare(), kind, &mut |used| {
            let is_degenerated =
                || matches!(&self.node(used.key).data, Data::Edge(edge) if edge.degenerated);
            if used.orientation.is_boundary() && !(kind == Kind::Edge && is_degenerated()) {
                uses.push(used);
            }
        });
        if uses.spilled() {
            let mut is_odd = ShapeMap::<bool>::default();
            uses.iter().for_each(|used| *is_odd.entry(used) ^= true);
            return Ok(!is_odd.values().contains(&true));
        }
        let mut unpaired = &mut uses[..];
        while let [first, rest @ ..] = unpaired {
            let Some(twin) = rest.iter().position(|other| other.is_same(first)) else {
                return Ok(false);
            };
            rest.swap(0, twin);
            unpaired = &mut rest[1..];
        }
        Ok(!uses.is_empty())
    }
}
