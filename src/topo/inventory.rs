//! One walk that serves a whole edit: the distinct sub-shapes of its input, and which holds which.

use super::{Error, Kind, Model, Result, Shape, ShapeSet};

/// The distinct sub-shapes of a root, parents first, and after them those of whatever is to be put into it. Marks
/// spread through it without another look at the model.
pub(crate) struct Inventory {
    root: Shape,
    shapes: ShapeSet,
    /// The indices of a parent and its child. Every link from a shape comes before any link to it.
    links: Vec<[u32; 2]>,
    /// How many of the shapes are the root's.
    original_len: usize,
}

impl Inventory {
    pub fn of(model: &Model, root: &Shape) -> Result<Self> {
        let mut inventory = Self {
            root: root.clone(),
            shapes: ShapeSet::default(),
            links: Vec::new(),
            original_len: 0,
        };
        inventory.admit(model, root)?;
        inventory.original_len = inventory.len();
        Ok(inventory)
    }

    /// Lists a shape from outside the root, and its sub-shapes.
    pub fn admit(&mut self, model: &Model, top: &Shape) -> Result<()> {
        let children = model.stored_children(top)?.iter();
        let Some(index) = self.shapes.find_or_insert(top.clone()).err() else { return Ok(()) };
        let mut path = vec![(index, children)];
        while let Some((parent, children)) = path.last_mut() {
            let parent = *parent;
            let finished = match children.next() {
                Some(stored) => {
                    match self.shapes.find_or_insert(self.shape(parent).compose(stored)) {
                        Err(new) if stored.kind != Kind::Vertex => {
                            path.push((new, model.node(stored.key).children.iter()));
                            continue;
                        }
                        Ok(index) | Err(index) => index,
                    }
                }
                None => {
                    path.pop();
                    parent
                }
            };
            if let Some((above, _)) = path.last() {
                self.links.push([*above as u32, finished as u32]);
            }
        }
        Ok(())
    }

    pub fn root(&self) -> &Shape {
        &self.root
    }

    pub fn len(&self) -> usize {
        self.shapes.len()
    }

    /// Each oriented as it is first used.
    pub fn shapes(&self) -> &[Shape] {
        self.shapes.shapes()
    }

    #[inline]
    fn shape(&self, index: usize) -> &Shape {
        &self.shapes()[index]
    }

    #[inline]
    pub fn index_of(&self, shape: &Shape) -> Option<usize> {
        self.shapes.index_of(shape)
    }

    /// The index of a sub-shape of the root itself.
    #[inline]
    pub(super) fn own_index_of(&self, shape: &Shape) -> Option<usize> {
        self.index_of(shape).filter(|&index| index < self.original_len)
    }

    /// The `wanted` shapes as a set of forward ones, provided that each is listed.
    pub fn require(
        &self,
        model: &Model,
        wanted: impl IntoIterator<Item = impl AsRef<Shape>>,
    ) -> Result<ShapeSet> {
        let listed = |shape: &Shape| {
            if self.shapes.contains(shape) {
                return Ok(shape.forward());
            }
            model.tshape(shape)?;
            Err(Error::NotASubshape { shape: shape.clone(), root: self.root.clone() })
        };
        wanted.into_iter().map(|shape| listed(shape.as_ref())).collect()
    }

    /// Marks every shape that holds a marked one, at any depth.
    pub(super) fn mark_ancestors(&self, marks: &mut [bool]) {
        for &[parent, child] in &self.links {
            marks[parent as usize] |= marks[child as usize];
        }
    }

    /// Marks every shape that a marked one holds, at any depth.
    pub(super) fn mark_descendants(&self, marks: &mut [bool]) {
        for &[parent, child] in self.links.iter().rev() {
            marks[child as usize] |= marks[parent as usize];
        }
    }

    /// The sub-shapes of the root itself.
    pub(super) fn into_own(mut self) -> ShapeSet {
        self.shapes.truncate(self.original_len);
        self.shapes
    }
}
