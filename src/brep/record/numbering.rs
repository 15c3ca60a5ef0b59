//! Giving a number to everything that a shape uses, in the order that OpenCASCADE does.

use indexmap::IndexSet;

use crate::brep::WriteError;
use crate::brep::sink::Sink;
use crate::geom::{Curve, Curve2d, Polygon3d, PolygonOnTriangulation, Surface, Triangulation};
use crate::topo::{
    Data, EdgeData, EdgeRep, FaceData, Geometry, Id, Location, Model, Nearby, Placed, Shape,
    SlotNumbers, TShape, VertexRep,
};

/// One table: its entries in order, and the number of each by its slot in the model.
pub(in crate::brep) struct Table<'a, T> {
    entries: Vec<&'a T>,
    numbers: SlotNumbers,
}

impl<'a, T> Table<'a, T> {
    fn new() -> Self {
        Self { entries: Vec::new(), numbers: SlotNumbers::default() }
    }

    #[inline]
    fn add(&mut self, slot: usize, entry: impl FnOnce() -> &'a T) {
        let number = self.numbers.entry(slot);
        if *number == 0 {
            self.entries.push(entry());
            *number = self.entries.len() as u32;
        }
    }
}

pub(in crate::brep) trait Lists<'a, T> {
    fn table(&self) -> &Table<'a, T>;
    fn table_mut(&mut self) -> &mut Table<'a, T>;
}

macro_rules! numbering {
    ($($field:ident: $type:ty,)*) => {
        /// The tables of a file that is about to be written.
        pub(in crate::brep) struct Numbering<'a> {
            model: &'a Model,
            with_meshes: bool,
            /// Whether every number met so far is finite.
            finite: bool,
            locations: IndexSet<&'a Location, Nearby>,
            $($field: Table<'a, $type>,)*
        }

        impl<'a> Numbering<'a> {
            fn empty(model: &'a Model, with_meshes: bool) -> Self {
                Self { model, with_meshes, finite: true, locations: IndexSet::default(), $($field: Table::new(),)* }
            }
        }

        $(impl<'a> Lists<'a, $type> for Numbering<'a> {
            #[inline]
            fn table(&self) -> &Table<'a, $type> {
                &self.$field
            }

            #[inline]
            fn table_mut(&mut self) -> &mut Table<'a, $type> {
                &mut self.$field
            }
        })*
    };
}

numbering! {
    curves_2d: Curve2d,
    curves: Curve,
    polygons_3d: Polygon3d,
    polygons_on_triangulations: PolygonOnTriangulation,
    surfaces: Surface,
    triangulations: Triangulation,
    shapes: TShape,
}

impl<'a> Numbering<'a> {
    /// Numbers locations and geometry parents first, and shapes children first.
    pub fn new(
        model: &'a Model,
        root: Option<&'a Shape>,
        with_meshes: bool,
    ) -> Result<Self, WriteError> {
        let mut numbering = Self::empty(model, with_meshes);
        let Some(root) = root else { return Ok(numbering) };
        model.tshape(root)?;
        let mut path = Vec::new();
        let mut siblings = std::slice::from_ref(root).iter();
        loop {
            if let Some(shape) = siblings.next() {
                numbering.add_location(shape.location());
                if numbering.shapes.numbers.get(shape.slot()) == 0 {
                    let tshape = model.node(shape.key());
                    numbering.add_data(&tshape.data);
                    path.push((
                        shape.slot(),
                        tshape,
                        std::mem::replace(&mut siblings, tshape.children.iter()),
                    ));
                }
                if !numbering.finite {
                    return Err(WriteError::NotFinite { shape: shape.clone() });
                }
            } else {
                let Some((slot, tshape, outer)) = path.pop() else { return Ok(numbering) };
                numbering.shapes.add(slot, || tshape);
                siblings = outer;
            }
        }
    }

    #[inline]
    fn check(&mut self, values: &[f64]) {
        self.finite &= values.iter().all(|value| value.is_finite());
    }

    #[inline]
    fn add_location(&mut self, location: &'a Location) {
        if location.is_identity() || (location.len() > 1 && self.locations.contains(location)) {
            return;
        }
        for part in location.factors().map(|(datum, _)| datum).chain([location]) {
            if self.locations.insert(part) {
                self.finite &= part.transform().affine().is_finite();
            }
        }
    }

    #[inline]
    fn add<T: Geometry>(&mut self, id: Id<T>)
    where
        Self: Lists<'a, T>,
    {
        let model = self.model;
        self.table_mut().add(id.slot(), || model.stored(id));
    }

    #[inline]
    fn add_placed<T: Geometry>(&mut self, placed: &'a Placed<T>)
    where
        Self: Lists<'a, T>,
    {
        self.add(placed.id);
        self.add_location(&placed.location);
    }

    fn add_data(&mut self, data: &'a Data) {
        self.check(data.tolerance().as_slice());
        match data {
            Data::None => {}
            Data::Vertex(vertex) => {
                self.check(&vertex.point.to_array());
                vertex.reps.iter().for_each(|rep| self.add_vertex_rep(rep));
            }
            Data::Edge(edge) => self.edge_reps(edge).for_each(|rep| self.add_edge_rep(rep)),
            Data::Face(face) => {
                face.surface.iter().for_each(|surface| self.add_placed(surface));
                self.face_mesh(face).into_iter().for_each(|mesh| self.add(mesh));
            }
        }
    }

    fn add_vertex_rep(&mut self, rep: &'a VertexRep) {
        match rep {
            VertexRep::OnCurve { parameter, curve } => {
                self.check(&[*parameter]);
                self.add_placed(curve);
            }
            VertexRep::OnPcurve { parameter, pcurve, .. } => {
                self.check(&[*parameter]);
                self.add(*pcurve);
            }
            VertexRep::OnSurface { uv, .. } => self.check(&uv.to_array()),
        }
        rep.surface().into_iter().for_each(|surface| self.add_placed(surface));
    }

    #[inline]
    fn add_edge_rep(&mut self, rep: &'a EdgeRep) {
        match rep {
            EdgeRep::Curve { curve, .. } => self.add_placed(curve),
            EdgeRep::Pcurve { pcurve, .. } => self.add(*pcurve),
            EdgeRep::Seam { forward, reversed, .. } => {
                [*forward, *reversed].into_iter().for_each(|id| self.add(id))
            }
            EdgeRep::Continuity { .. } => {}
            EdgeRep::Polygon3d { polygon } => self.add_placed(polygon),
            EdgeRep::PolygonOnTriangulation { polygon, .. } => self.add(*polygon),
            EdgeRep::SeamPolygons { forward, reversed, .. } => {
                [*forward, *reversed].into_iter().for_each(|id| self.add(id))
            }
        }
        rep.surfaces().iter().for_each(|surface| self.add_placed(surface));
        rep.triangulation().into_iter().for_each(|mesh| self.add_placed(mesh));
        rep.range().into_iter().for_each(|range| self.check(&[range.first, range.last]));
        if let EdgeRep::Pcurve { uv_ends: Some(ends), .. }
        | EdgeRep::Seam { uv_ends: Some(ends), .. } = rep
        {
            ends.iter().for_each(|uv| self.check(&uv.to_array()));
        }
    }

    /// The representations of an edge that are written.
    #[inline]
    pub fn edge_reps<'e>(&self, edge: &'e EdgeData) -> impl Iterator<Item = &'e EdgeRep> + use<'e> {
        let with_meshes = self.with_meshes;
        edge.reps.iter().filter(move |rep| with_meshes || !rep.is_polygon())
    }

    /// The mesh of a face, if it is written.
    #[inline]
    pub fn face_mesh(&self, face: &FaceData) -> Option<Id<Triangulation>> {
        face.triangulation.filter(|_| self.with_meshes || face.surface.is_none())
    }

    pub fn model(&self) -> &'a Model {
        self.model
    }

    pub fn entries<T>(&self) -> &[&'a T]
    where
        Self: Lists<'a, T>,
    {
        &self.table().entries
    }

    pub fn locations(&self) -> Vec<&'a Location> {
        self.locations.iter().copied().collect()
    }

    #[inline]
    pub fn location(&self, location: &Location) -> i32 {
        if location.is_identity() {
            0
        } else {
            self.locations.get_index_of(location).map_or(0, |index| index as i32 + 1)
        }
    }

    /// Shapes are numbered back from the last.
    #[inline]
    pub fn shape(&self, shape: &Shape) -> i32 {
        self.shapes.entries.len() as i32 - self.shapes.numbers.get(shape.slot()) as i32 + 1
    }

    #[inline]
    pub fn id<T: 'a>(&self, id: Id<T>) -> i32
    where
        Self: Lists<'a, T>,
    {
        self.table().numbers.get(id.slot()) as i32
    }

    #[inline]
    pub fn write_placed<T: 'a>(&self, placed: &Placed<T>, sink: &mut impl Sink)
    where
        Self: Lists<'a, T>,
    {
        sink.integer(self.id(placed.id));
        sink.integer(self.location(&placed.location));
    }
}
