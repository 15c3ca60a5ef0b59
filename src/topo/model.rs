//! The store that owns every TShape and all geometry.

use std::fmt;
use std::sync::atomic::{AtomicU32, Ordering};

use slotmap::SlotMap;

use super::id::{ModelId, Tables};
use super::transaction::Addition;
use super::{
    Builder, ChildList, Data, Edge, EdgeData, Error, Face, FaceData, Flag, Flags, Geometry,
    GeometryVisitor, Id, Kind, Location, Orientation, Result, Shape, ShapeKey, TShape, Vertex,
    VertexData,
};

/// Owns TShapes, curves, surfaces and meshes. Shapes and [`Id`]s are handles into it.
///
/// It is `Send + Sync`, and every query takes `&Model`. Nothing is freed until
/// [`collect_garbage`](Self::collect_garbage).
///
/// Every method that takes a handle fails with [`Error::Foreign`] if another model made it, and with
/// [`Error::Collected`] if it has been freed; the docs call both *a dead handle*.
///
/// ```
/// use brepwright::{make, topo::Model};
///
/// let mut model = Model::new();
/// let can = make::cylinder(&mut model, 10.0, 20.0)?;
/// assert!(model.contains(&can));
/// assert!(Model::new().face(&can, 1).is_err());
/// # Ok::<(), brepwright::Error>(())
/// ```
pub struct Model {
    pub(super) id: ModelId,
    pub(super) shapes: SlotMap<ShapeKey, TShape>,
    pub(super) geometry: Tables,
    /// What has been added since the outermost [`transaction`](Self::transaction) began.
    pub(super) journal: Option<Vec<Addition>>,
}

impl Model {
    /// An empty model.
    pub fn new() -> Self {
        static NEXT: AtomicU32 = AtomicU32::new(0);
        let id = ModelId(NEXT.fetch_add(1, Ordering::Relaxed));
        Self { id, shapes: SlotMap::with_key(), geometry: Tables::default(), journal: None }
    }

    /// The low-level interface that makes TShapes and edits them in place.
    #[inline]
    pub fn builder(&mut self) -> Builder<'_> {
        Builder::new(self)
    }

    /// Stores a curve, surface, polygon or triangulation. Shapes that use the returned key share it.
    #[inline]
    pub fn insert<T: Geometry>(&mut self, geometry: T) -> Id<T> {
        let id = Id::new(T::table_mut(self).insert(geometry), self.id);
        self.record(Addition::Geometry(id.erased()));
        id
    }

    /// The geometry behind a key.
    ///
    /// # Errors
    /// A dead handle.
    #[inline]
    pub fn get<T: Geometry>(&self, id: Id<T>) -> Result<&T> {
        T::table(self)
            .get(id.key)
            .filter(|_| id.model == self.id)
            .ok_or_else(|| self.dead(id.model, None))
    }

    /// Whether the handle is alive in this model.
    pub fn contains(&self, shape: &Shape) -> bool {
        shape.model == self.id && self.shapes.contains_key(shape.key)
    }

    /// How many TShapes the model holds, garbage included.
    pub fn tshape_count(&self) -> usize {
        self.shapes.len()
    }

    /// How much geometry of one type the model holds, garbage included.
    pub fn geometry_count<T: Geometry>(&self) -> usize {
        T::table(self).len()
    }

    /// The flags of a shape's TShape.
    ///
    /// # Errors
    /// A dead handle.
    pub fn flags(&self, shape: &Shape) -> Result<Flags> {
        Ok(self.tshape(shape)?.flags)
    }

    #[cold]
    fn dead(&self, owner: ModelId, shape: Option<&Shape>) -> Error {
        let shape = shape.cloned();
        if owner == self.id { Error::Collected { shape } } else { Error::Foreign { shape } }
    }

    #[inline]
    pub(crate) fn tshape(&self, shape: &Shape) -> Result<&TShape> {
        self.shapes
            .get(shape.key)
            .filter(|_| shape.model == self.id)
            .ok_or_else(|| self.dead(shape.model, Some(shape)))
    }

    #[inline]
    pub(super) fn tshape_mut(&mut self, shape: &Shape) -> Result<&mut TShape> {
        self.tshape(shape)?;
        Ok(&mut self.shapes[shape.key])
    }

    /// The TShape behind a key that was reached from a live shape, and so is alive itself.
    #[inline]
    pub(crate) fn node(&self, key: ShapeKey) -> &TShape {
        &self.shapes[key]
    }

    /// The geometry behind a key that a live TShape holds, and so is alive itself.
    #[inline]
    pub(crate) fn stored<T: Geometry>(&self, id: Id<T>) -> &T {
        &T::table(self)[id.key]
    }

    /// The forward, unplaced shape of a live key.
    #[inline]
    pub(crate) fn shape_of(&self, key: ShapeKey) -> Shape {
        self.bare_shape(key, self.node(key).kind)
    }

    #[inline]
    fn bare_shape(&self, key: ShapeKey, kind: Kind) -> Shape {
        Shape {
            key,
            model: self.id,
            kind,
            orientation: Orientation::Forward,
            location: Location::IDENTITY,
        }
    }

    /// Stores a whole TShape and leaves its children's flags as they are. Its geometry keys must be alive in this
    /// model.
    #[inline]
    pub(crate) fn insert_tshape(&mut self, tshape: TShape) -> Result<Shape> {
        self.adopt(tshape, false)
    }

    /// Stores a whole TShape and freezes its children, as adding them one by one would.
    #[inline]
    pub(crate) fn assemble(&mut self, tshape: TShape) -> Result<Shape> {
        self.adopt(tshape, true)
    }

    /// [Assembles](Self::assemble) a TShape with the flags that a new one has.
    pub(crate) fn assemble_new(
        &mut self,
        kind: Kind,
        data: Data,
        children: ChildList,
    ) -> Result<Shape> {
        self.assemble(TShape::from_parts(kind, Flags::initial(kind), data, children))
    }

    /// The shape's data as a shape without a location would hold it.
    pub(crate) fn unplaced_data(&self, shape: &Shape) -> Result<Data> {
        struct Compose<'a>(&'a Location);
        impl GeometryVisitor for Compose<'_> {
            fn visit<T: Geometry>(&mut self, _: &mut Id<T>, location: Option<&mut Location>) {
                if let Some(location) = location {
                    *location = self.0 * &*location;
                }
            }
        }
        let mut data = self.tshape(shape)?.data.clone();
        data.visit_geometry(&mut Compose(&shape.location));
        Ok(data)
    }

    /// A new wire, shell, solid, compsolid or compound of `children`. Wires and shells get their closed flag computed.
    pub(crate) fn group(
        &mut self,
        kind: Kind,
        children: impl IntoIterator<Item = Shape>,
    ) -> Result<Shape> {
        let tshape = TShape { children: ChildList::from_iter(children), ..TShape::new(kind) };
        let shape = self.assemble(tshape)?;
        self.refresh_closed_flag(&shape)?;
        Ok(shape)
    }

    pub(super) fn refresh_closed_flag(&mut self, shape: &Shape) -> Result<()> {
        if matches!(shape.kind, Kind::Wire | Kind::Shell) {
            let closed = self.is_closed(shape)?;
            let flags = &mut self.shapes[shape.key].flags;
            *flags = flags.with(Flag::Closed, closed);
        }
        Ok(())
    }

    #[inline(always)]
    fn adopt(&mut self, tshape: TShape, freeze: bool) -> Result<Shape> {
        let children = tshape.children.as_slice();
        children.iter().try_for_each(|child| self.check_child(tshape.kind, child))?;
        children.iter().for_each(|child| self.mark_child(child, freeze));
        Ok(self.insert_unchecked(tshape))
    }

    #[inline]
    pub(super) fn insert_unchecked(&mut self, tshape: TShape) -> Shape {
        let kind = tshape.kind;
        let key = self.shapes.insert(tshape);
        self.record(Addition::Shape(key));
        self.bare_shape(key, kind)
    }

    #[inline]
    pub(super) fn check_child(&self, parent: Kind, child: &Shape) -> Result<()> {
        self.tshape(child)?;
        if parent.holds(child.kind) {
            Ok(())
        } else {
            Err(Error::IllegalChild { parent, child: child.clone() })
        }
    }

    #[inline]
    pub(super) fn mark_child(&mut self, child: &Shape, freeze: bool) {
        let tshape = &mut self.shapes[child.key];
        tshape.has_been_child = true;
        if freeze {
            tshape.flags = tshape.flags.with(Flag::Free, false);
        }
    }

    /// Makes room for `additional` more TShapes.
    pub(crate) fn reserve_tshapes(&mut self, additional: usize) {
        self.shapes.reserve(additional);
    }

    /// Makes room for `additional` more pieces of one type of geometry.
    pub(crate) fn reserve<T: Geometry>(&mut self, additional: usize) {
        T::table_mut(self).reserve(additional);
    }

    /// Takes back a TShape after a failed operation. Nothing that stays may hold it.
    pub(crate) fn discard_tshape(&mut self, key: ShapeKey) {
        self.shapes.remove(key);
    }

    /// Takes back geometry after a failed operation. Nothing that stays may use it.
    pub(crate) fn discard<T: Geometry>(&mut self, id: Id<T>) {
        T::table_mut(self).remove(id.key);
    }
}

macro_rules! data_accessors {
    ($($read:ident, $edit:ident: $handle:ident => $data:ident;)*) => {
        impl Model {$(
            #[inline]
            pub(crate) fn $read(&self, shape: &$handle) -> Result<&$data> {
                match &self.tshape(shape)?.data {
                    Data::$handle(data) => Ok(data),
                    _ => Err(Error::missing(shape, "data of its kind")),
                }
            }

            /// Marks the TShape as modified, so every check must come first.
            #[inline]
            pub(super) fn $edit(&mut self, shape: &$handle) -> Result<&mut $data> {
                let tshape = self.tshape_mut(shape)?;
                tshape.flags = tshape.flags.edited();
                match &mut tshape.data {
                    Data::$handle(data) => Ok(data),
                    _ => Err(Error::missing(shape, "data of its kind")),
                }
            }
        )*}
    };
}

data_accessors! {
    vertex_data, edit_vertex: Vertex => VertexData;
    edge_data, edit_edge: Edge => EdgeData;
    face_data, edit_face: Face => FaceData;
}

impl Default for Model {
    fn default() -> Self {
        Self::new()
    }
}

impl fmt::Debug for Model {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Model").field("tshapes", &self.shapes.len()).finish_non_exhaustive()
    }
}
