//! Walking a shape. Nothing here recurses through compounds, so any depth of nesting is safe.

use std::slice;

use smallvec::SmallVec;

use super::{Handle, KeySet, Kind, Model, Result, Shape, ShapeKey, ShapeSet};

/// A depth-first walk that composes locations and orientations, in which the caller decides where to descend.
pub(crate) struct Walk<'m> {
    model: &'m Model,
    root: Option<Shape>,
    stack: SmallVec<[(Shape, slice::Iter<'m, Shape>); 6]>,
}

impl Walk<'_> {
    /// Makes the children of `shape`, which the walk has just yielded, come next.
    #[inline]
    pub fn descend(&mut self, shape: Shape) {
        let children = self.model.node(shape.key).children.iter();
        self.stack.push((shape, children));
    }
}

impl Iterator for Walk<'_> {
    type Item = Shape;

    #[inline]
    fn next(&mut self) -> Option<Shape> {
        while let Some((parent, children)) = self.stack.last_mut() {
            if let Some(child) = children.next() {
                return Some(parent.compose(child));
            }
            self.stack.pop();
        }
        self.root.take()
    }
}

impl Model {
    /// The direct children in stored order, with the parent's location and orientation composed in.
    ///
    /// # Errors
    /// A dead handle.
    #[doc(alias = "TopoDS_Iterator")]
    #[inline]
    pub fn children<'m>(
        &'m self,
        parent: &Shape,
    ) -> Result<impl ExactSizeIterator<Item = Shape> + DoubleEndedIterator + Clone + use<'m>> {
        let parent = parent.clone();
        Ok(self.stored_children(&parent)?.iter().map(move |child| parent.compose(child)))
    }

    /// The direct children as stored, relative to the parent.
    ///
    /// # Errors
    /// A dead handle.
    #[inline]
    pub fn stored_children(&self, parent: &Shape) -> Result<&[Shape]> {
        Ok(&self.tshape(parent)?.children)
    }

    /// Every use of a sub-shape of type `T`, depth first: a shared one comes once for each use, and `root` itself if it
    /// is a `T`. The search does not look inside a match, except that `T = Shape` gives everything, parents first.
    ///
    /// ```
    /// use brepwright::topo::{Edge, Model};
    /// use brepwright::{glam::DVec3, make};
    ///
    /// let mut model = Model::new();
    /// let cube = make::cuboid(&mut model, DVec3::ONE)?;
    /// // Each of the twelve edges is used by two faces.
    /// assert_eq!(model.explore::<Edge>(&cube)?.count(), 24);
    /// # Ok::<(), brepwright::Error>(())
    /// ```
    ///
    /// # Errors
    /// A dead handle.
    #[doc(alias = "TopExp_Explorer")]
    #[inline]
    pub fn explore<'m, T: Handle>(
        &'m self,
        root: &Shape,
    ) -> Result<impl Iterator<Item = T> + use<'m, T>> {
        let mut walk = self.walk(root)?;
        Ok(std::iter::from_fn(move || {
            loop {
                let shape = walk.next()?;
                match T::KIND {
                    None => {
                        walk.descend(shape.clone());
                        return Some(T::wrap(shape));
                    }
                    Some(kind) if kind == shape.kind => return Some(T::wrap(shape)),
                    Some(kind) if shape.kind < kind => walk.descend(shape),
                    Some(_) => {}
                }
            }
        }))
    }

    /// What [`explore`](Self::explore) gives below a live shape that is not a compound, without the cost of setting up
    /// a walk. Kinds descend strictly there, so this recursion is shallow.
    pub(crate) fn each_use(&self, parent: &Shape, kind: Kind, visit: &mut impl FnMut(Shape)) {
        debug_assert_ne!(parent.kind, Kind::Compound);
        for stored in &self.node(parent.key).children {
            if stored.kind == kind {
                visit(parent.compose(stored));
            } else if stored.kind < kind {
                self.each_use(&parent.compose(stored), kind, visit);
            }
        }
    }

    /// The distinct sub-shapes of type `T`, in the order that OpenCASCADE and FreeCAD number them, each oriented as it
    /// is first used. `root` counts if it is a `T`, and so do compounds within compounds. `T = Shape` gives every kind.
    ///
    /// ```
    /// use brepwright::topo::{Edge, Model};
    /// use brepwright::{glam::DVec3, make};
    ///
    /// let mut model = Model::new();
    /// let cube = make::cuboid(&mut model, DVec3::ONE)?;
    /// let edges = model.subshapes::<Edge>(&cube)?;
    /// assert_eq!(edges.len(), 12);
    /// assert_eq!(edges[0], model.edge(&cube, 1)?);
    /// # Ok::<(), brepwright::Error>(())
    /// ```
    ///
    /// # Errors
    /// A dead handle.
    #[doc(alias = "TopExp::MapShapes")]
    pub fn subshapes<T: Handle>(&self, root: &Shape) -> Result<Vec<T>> {
        let distinct = self.distinct(root, T::KIND)?;
        Ok(distinct.into_shapes().into_iter().map(T::wrap).collect())
    }

    /// The distinct sub-shapes of one kind, or of all kinds.
    pub(crate) fn distinct(&self, root: &Shape, wanted: Option<Kind>) -> Result<ShapeSet> {
        // Nested compounds can multiply uses without bound, so each is entered once.
        let (mut found, mut entered) = (ShapeSet::default(), ShapeSet::default());
        let mut walk = self.walk(root)?;
        while let Some(shape) = walk.next() {
            let is_new = if wanted.is_none_or(|kind| kind == shape.kind) {
                found.insert(&shape)
            } else {
                shape.kind != Kind::Compound || entered.insert(&shape)
            };
            if is_new && shape.kind.can_contain(wanted.unwrap_or(Kind::Vertex)) {
                walk.descend(shape);
            }
        }
        Ok(found)
    }

    #[inline]
    pub(crate) fn walk(&self, root: &Shape) -> Result<Walk<'_>> {
        self.tshape(root)?;
        Ok(Walk { model: self, root: Some(root.clone()), stack: SmallVec::new() })
    }

    /// Each TShape under `root` once, whatever its locations, children before their parents.
    pub(crate) fn tshapes(&self, root: &Shape) -> Result<Vec<ShapeKey>> {
        let mut keys = Vec::new();
        self.visit_tshapes(root, &mut KeySet::default(), |key| keys.push(key))?;
        Ok(keys)
    }

    /// Visits the TShapes under `root` that are not yet in `seen`, children before their parents.
    pub(crate) fn visit_tshapes(
        &self,
        root: &Shape,
        seen: &mut KeySet,
        mut visit: impl FnMut(ShapeKey),
    ) -> Result<()> {
        let children = self.stored_children(root)?.iter();
        let mut stack = if seen.insert(root.key) { vec![(root.key, children)] } else { Vec::new() };
        while let Some((key, children)) = stack.last_mut() {
            match children.find(|child| seen.insert(child.key)) {
                Some(child) if child.kind == Kind::Vertex => visit(child.key),
                Some(child) => stack.push((child.key, self.node(child.key).children.iter())),
                None => {
                    visit(*key);
                    stack.pop();
                }
            }
        }
        Ok(())
    }
}
