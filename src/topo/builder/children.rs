//! Adding and removing children.

use super::Builder;
use crate::topo::{Error, Flag, Handle, Holds, Kind, Orientation, Result, Shape, ShapeMap, TShape};

impl Builder<'_> {
    /// Appends `child` to `parent` and freezes the child. It is stored relative to the parent's location, and reversed
    /// if the parent is, so that [`children`](crate::topo::Model::children) gives it back as it was passed.
    ///
    /// ```
    /// use brepwright::topo::{Error, Model};
    ///
    /// let mut model = Model::new();
    /// let mut builder = model.builder();
    /// let (shell, face, wire) = (builder.make_shell(), builder.make_face(), builder.make_wire());
    /// builder.add(&shell.reversed(), &face)?;
    /// assert_eq!(builder.stored_children(&shell)?, [face.reversed().into()]);
    /// assert!(matches!(builder.add(&face, &wire), Err(Error::Frozen { .. })));
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::Frozen`] if the parent is frozen; [`Error::IllegalChild`] if untyped shapes' kinds do not fit;
    /// [`Error::Cycle`] if the child is or holds the parent; a dead handle.
    #[doc(alias = "TopoDS_Builder::Add")]
    #[inline]
    pub fn add<Parent: Holds<Child>, Child: Handle>(
        &mut self,
        parent: &Parent,
        child: &Child,
    ) -> Result<()> {
        self.add_shape(parent.as_ref(), child.as_ref())
    }

    fn add_shape(&mut self, parent: &Shape, child: &Shape) -> Result<()> {
        let has_been_child = self.free_tshape(parent)?.has_been_child;
        self.check_child(parent.kind, child)?;
        // Only a compound can hold its own kind, and only one that has been a child can be below another.
        if child.kind == Kind::Compound
            && (child.key == parent.key
                || has_been_child && self.tshapes(child)?.contains(&parent.key))
        {
            return Err(Error::Cycle { shape: parent.clone() });
        }
        self.model.mark_child(child, true);
        let tshape = &mut self.model.shapes[parent.key];
        tshape.children.push(parent.stored_form(child));
        tshape.flags = tshape.flags.edited();
        Ok(())
    }

    /// Removes the first child that equals `child`, location and orientation included, as
    /// [`children`](crate::topo::Model::children) gives it. The child stays frozen, and its edges keep their pcurves.
    ///
    /// # Errors
    /// [`Error::Frozen`] if the parent is frozen; [`Error::NotAChild`] if no child is equal; a dead handle.
    #[doc(alias = "TopoDS_Builder::Remove")]
    pub fn remove<Parent: Holds<Child>, Child: Handle>(
        &mut self,
        parent: &Parent,
        child: &Child,
    ) -> Result<()> {
        let (parent, child) = (parent.as_ref(), child.as_ref());
        let stored = parent.stored_form(child);
        let index = self.free_tshape(parent)?.children.iter().position(|other| *other == stored);
        let index = index.ok_or_else(|| self.not_a_child(parent, child))?;
        let tshape = &mut self.model.shapes[parent.key];
        tshape.children.remove(index);
        tshape.flags = tshape.flags.edited();
        Ok(())
    }

    /// Does what [`remove`](Self::remove) would for each of `children`, in one pass over the parent, or else nothing.
    ///
    /// # Errors
    /// As [`remove`](Self::remove).
    pub fn remove_all(
        &mut self,
        parent: &Shape,
        children: impl IntoIterator<Item = impl AsRef<Shape>>,
    ) -> Result<()> {
        let held = &self.free_tshape(parent)?.children;
        // How often each shape is to go, by orientation.
        let mut wanted = ShapeMap::<[u32; 4]>::default();
        for child in children {
            self.tshape(child.as_ref())?;
            let stored = parent.stored_form(child.as_ref());
            wanted.entry(&stored)[stored.orientation as usize] += 1;
        }
        let take = |stored: &Shape| {
            let count =
                wanted.get_mut(stored).map(|counts| &mut counts[stored.orientation as usize]);
            count.filter(|count| **count > 0).map(|count| *count -= 1).is_some()
        };
        let goes: Vec<bool> = held.iter().map(take).collect();
        for (stored, counts) in wanted.iter() {
            if let Some(left) = counts.iter().position(|&count| count > 0) {
                let absent = stored.oriented(Orientation::ALL[left]);
                // The inverse of `stored_form`, which takes notice only of a reversed parent.
                let seen_through =
                    if parent.is_reversed() { parent.clone() } else { parent.forward() };
                return Err(self.not_a_child(parent, &seen_through.compose(&absent)));
            }
        }
        let (tshape, mut goes) = (&mut self.model.shapes[parent.key], goes.into_iter());
        tshape.children.retain(|_| goes.next() == Some(false));
        tshape.flags = tshape.flags.edited();
        Ok(())
    }

    /// Lets a frozen shape gain and lose children again, by setting [`Flag::Free`]. The changes will show through every
    /// shape that holds it. [`add`](Self::add) still refuses to make a cycle.
    ///
    /// # Errors
    /// A dead handle.
    #[doc(alias = "Free")]
    pub fn thaw(&mut self, shape: &Shape) -> Result<()> {
        self.set_flag(shape, Flag::Free, true)
    }

    #[inline]
    fn free_tshape(&self, parent: &Shape) -> Result<&TShape> {
        let tshape = self.tshape(parent)?;
        if tshape.flags.contains(Flag::Free) {
            Ok(tshape)
        } else {
            Err(Error::Frozen { shape: parent.clone() })
        }
    }

    #[cold]
    fn not_a_child(&self, parent: &Shape, child: &Shape) -> Error {
        if let Err(dead) = self.tshape(child) {
            return dead;
        }
        let (stored, children) = (parent.stored_form(child), &self.node(parent.key).children);
        let hint = if children.contains(&stored) {
            "it is listed more often than the parent holds it"
        } else if children.iter().any(|other| other.is_same(&stored)) {
            "it is there with another orientation; pass it as `children` gives it"
        } else if children.iter().any(|other| other.is_partner(&stored)) {
            "it is there at another location; pass it as `children` gives it"
        } else {
            "it is not a direct child; `edit::replace` reaches deeper sub-shapes"
        };
        Error::NotAChild { parent: parent.clone(), child: child.clone(), hint }
    }
}
