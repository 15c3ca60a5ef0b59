//! From sub-shapes up to the shapes that use them.

use std::marker::PhantomData;

use smallvec::SmallVec;

use super::{Handle, Model, Result, Shape, ShapeSet};

/// For each `Child` of a shape, the distinct `Parent`s that hold it at any depth. From [`Model::ancestors`].
#[derive(Clone, Debug)]
pub struct Ancestors<Child, Parent> {
    children: ShapeSet,
    parents: Vec<SmallVec<[Parent; 2]>>,
    marker: PhantomData<Child>,
}

impl<Child: Handle, Parent: Handle> Ancestors<Child, Parent> {
    /// The ancestors of `child`, whatever its orientation; none if it is not in the shape.
    pub fn of(&self, child: &Child) -> &[Parent] {
        self.children.index_of(child.as_ref()).map_or(&[], |index| &self.parents[index])
    }

    /// Each child in the order of [`Model::subshapes`], with its ancestors, which may be none.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (Child, &[Parent])> {
        let children = self.children.shapes().iter().cloned().map(Child::wrap);
        children.zip(self.parents.iter().map(SmallVec::as_slice))
    }
}

impl Model {
    /// Maps each sub-shape of one type to those of another that hold it: `ancestors::<Edge, Face>` gives each edge's
    /// faces. A face is listed once for its seam, and no shape is its own ancestor.
    ///
    /// ```
    /// use brepwright::topo::{Face, Model, Vertex};
    /// use brepwright::{glam::DVec3, make};
    ///
    /// let mut model = Model::new();
    /// let cube = make::cuboid(&mut model, DVec3::ONE)?;
    /// let faces = model.ancestors::<Vertex, Face>(&cube)?;
    /// assert_eq!(faces.of(&model.vertex(&cube, 1)?).len(), 3);
    /// # Ok::<(), brepwright::Error>(())
    /// ```
    ///
    /// # Errors
    /// A dead handle.
    #[doc(alias = "TopExp::MapShapesAndAncestors", alias = "TopExp::MapShapesAndUniqueAncestors")]
    pub fn ancestors<Child: Handle, Parent: Handle>(
        &self,
        root: &Shape,
    ) -> Result<Ancestors<Child, Parent>> {
        let children = self.distinct(root, Child::KIND)?;
        let mut parents = vec![SmallVec::<[Parent; 2]>::new(); children.len()];
        for parent in self.subshapes::<Parent>(root)? {
            let mut walk = self.walk(parent.as_ref())?;
            while let Some(shape) = walk.next() {
                let wanted = Child::KIND.is_none_or(|kind| kind == shape.kind)
                    && !shape.is_partner(parent.as_ref());
                if let Some(index) = wanted.then(|| children.index_of(&shape)).flatten() {
                    if parents[index].last() == Some(&parent) {
                        continue;
                    }
                    parents[index].push(parent.clone());
                }
                if Child::KIND.is_none_or(|kind| shape.kind.can_contain(kind)) {
                    walk.descend(shape);
                }
            }
        }
        Ok(Ancestors { children, parents, marker: PhantomData })
    }
}
