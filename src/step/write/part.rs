//! The bodies of one part: solids, sheets and loose curves.

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::outcome::Refusal;
use crate::step::part21::{Keyword, Reference, Sink};
use crate::topo::{Edge, Kind, Model, Orientation, Shape, Shell};
use crate::{make, measure};

/// The items of a part, by the kind of representation that holds them.
#[derive(Default)]
pub(super) struct Items {
    pub solids: Vec<Reference>,
    pub sheets: Vec<Reference>,
    /// Curves and points.
    pub wireframe: Vec<Reference>,
}

impl Items {
    pub fn is_empty(&self) -> bool {
        self.solids.is_empty() && self.sheets.is_empty() && self.wireframe.is_empty()
    }
}

/// One use of an edge: the surface of its face, and its pcurve on that.
type Coedge = (Reference, Option<Reference>);

/// Writes shapes whose locations are rigid. No two bodies of a file may share topology, so each is written on its own.
pub(super) struct Part<'a> {
    pub model: &'a Model,
    pub sink: &'a mut Sink,
    /// The context of pcurves.
    pub parametric: Reference,
    /// The vertices and edges of the present body.
    pub written: FxHashMap<Shape, Reference>,
    /// The uses of each edge in the present body.
    pub coedges: FxHashMap<Edge, SmallVec<[Coedge; 2]>>,
    pub omitted: Vec<(Shape, String)>,
    items: &'a mut Items,
}

impl<'a> Part<'a> {
    pub fn new(
        model: &'a Model,
        sink: &'a mut Sink,
        parametric: Reference,
        items: &'a mut Items,
    ) -> Self {
        let (written, coedges, omitted) = Default::default();
        Self { model, sink, parametric, written, coedges, omitted, items }
    }

    pub fn omit(&mut self, shape: &Shape, reason: &str) {
        self.omitted.push((shape.clone(), reason.into()));
    }

    pub fn or_omit<T>(&mut self, shape: &Shape, result: Result<T, Refusal>) -> Option<T> {
        result
            .map_err(|Refusal(reason)| self.omit(shape, &format!("{reason}, so it is left out")))
            .ok()
    }

    /// Lists the children that are no part of a shape's boundary.
    pub fn omit_inner_children(&mut self, shape: &Shape) -> Result<(), Refusal> {
        for child in self.model.children(&shape.oriented(Orientation::Forward))? {
            let is_direct = child.kind() as usize == shape.kind() as usize + 1;
            if !is_direct || !child.orientation().is_boundary() {
                self.omit(
                    &child,
                    &format!("lies in a {} without bounding it, so it is left out", shape.kind()),
                );
            }
        }
        Ok(())
    }

    /// Adds any shape but a compound to the items.
    pub fn add(&mut self, shape: &Shape) {
        let is_boundary = shape.orientation().is_boundary();
        if shape.kind() < Kind::Face
            && self.model.stored_children(shape).is_ok_and(<[Shape]>::is_empty)
        {
            return self.omit(shape, "is empty, so it is left out");
        }
        let shape = if is_boundary { shape.clone() } else { shape.oriented(Orientation::Forward) };
        let result = self.add_by_kind(&shape);
        self.or_omit(&shape, result);
    }

    fn add_by_kind(&mut self, shape: &Shape) -> Result<(), Refusal> {
        match shape.kind() {
            Kind::Compound | Kind::CompSolid => {
                self.model.children(shape)?.for_each(|solid| self.add(&solid))
            }
            Kind::Solid => self.solid(shape)?,
            Kind::Shell | Kind::Face => self.sheets(std::slice::from_ref(shape))?,
            Kind::Wire => {
                let curves = self.loose_wire(&shape.cast()?)?;
                self.items.wireframe.extend(curves);
            }
            Kind::Edge => {
                let curve = self.loose_edge(&shape.cast()?)?;
                self.items.wireframe.push(curve);
            }
            Kind::Vertex => {
                self.items.wireframe.push(self.sink.point(self.model.point(&shape.cast()?)?))
            }
        }
        Ok(())
    }

    fn solid(&mut self, solid: &Shape) -> Result<(), Refusal> {
        let model = self.model;
        self.omit_inner_children(solid)?;
        let is_wall = |shell: &Shell| shell.orientation().is_boundary();
        let shells: Vec<Shell> = model.explore(solid)?.filter(is_wall).collect();
        if shells.is_empty() {
            return Err("has no shell".into());
        }
        if !shells.iter().all(|shell| model.is_closed(shell) == Ok(true)) {
            self.omit(solid, "is not closed, so it is written as a surface model");
            return self.sheets(&shells.into_iter().map(Shape::from).collect::<Vec<_>>());
        }
        let nests = match nested(model, &shells) {
            Ok(nests) => nests,
            Err(error) => {
                let reason = format!(
                    "has shells that cannot be nested, so it is written as a surface model: {error}"
                );
                self.omit(solid, &reason);
                return self.sheets(&shells.into_iter().map(Shape::from).collect::<Vec<_>>());
            }
        };
        let given: FxHashSet<_> = shells.iter().collect();
        if nests.iter().flatten().any(|shell| !given.contains(shell)) {
            self.omit(solid, "is inside out, so it is written as the finite solid that it bounds");
        }
        nests.iter().try_for_each(|nest| self.manifold_solid(solid, nest))
    }

    /// `shells` are the outer one and then the voids.
    fn manifold_solid(&mut self, solid: &Shape, shells: &[Shell]) -> Result<(), Refusal> {
        // A void is a closed shell that faces outward, used reversed.
        let outward = |(index, shell): (usize, &Shell)| {
            if index == 0 { shell.clone() } else { shell.reversed() }
        };
        let outward: Vec<Shape> = shells.iter().enumerate().map(outward).map(Shape::from).collect();
        let faces = self.faces(&outward)?;
        if faces.iter().any(|(_, is_whole)| !is_whole) {
            self.omit(solid, "loses a face, so it is written as a surface model");
            self.surface_model(faces.into_iter().map(|(faces, _)| (faces, false)));
            return Ok(());
        }
        let closed: Vec<_> =
            faces.iter().map(|(faces, _)| self.sink.add("CLOSED_SHELL", ("", faces))).collect();
        let void = |shell| self.sink.add("ORIENTED_CLOSED_SHELL", ("", Keyword("*"), shell, false));
        let voids: Vec<_> = closed[1..].iter().map(void).collect();
        self.items.solids.push(if voids.is_empty() {
            self.sink.add("MANIFOLD_SOLID_BREP", ("", closed[0]))
        } else {
            self.sink.add("BREP_WITH_VOIDS", ("", closed[0], voids))
        });
        Ok(())
    }

    fn sheets(&mut self, sheets: &[Shape]) -> Result<(), Refusal> {
        let (model, faces) = (self.model, self.faces(sheets)?);
        let is_closed =
            |sheet: &Shape| sheet.kind() == Kind::Shell && model.is_closed(sheet) == Ok(true);
        let shells = faces.into_iter().zip(sheets);
        self.surface_model(
            shells.map(|((faces, is_whole), sheet)| (faces, is_whole && is_closed(sheet))),
        );
        Ok(())
    }

    /// Takes the faces of each shell, and whether it is closed.
    fn surface_model(&mut self, shells: impl Iterator<Item = (Vec<Reference>, bool)>) {
        let shell = |(faces, is_closed)| {
            self.sink.add(if is_closed { "CLOSED_SHELL" } else { "OPEN_SHELL" }, ("", faces))
        };
        let shells: Vec<_> = shells.filter(|(faces, _)| !faces.is_empty()).map(shell).collect();
        if !shells.is_empty() {
            self.items.sheets.push(self.sink.add("SHELL_BASED_SURFACE_MODEL", ("", shells)));
        }
    }
}

/// The shells of each solid that closed shells bound, as [`make::nested_shells`] gives them.
fn nested(model: &Model, shells: &[Shell]) -> Result<Vec<Vec<Shell>>, make::Error> {
    let [shell] = shells else { return make::nested_shells(model, shells) };
    let is_inside_out = match measure::is_inside_out(model, shell) {
        // Readers make their own pcurves, and find the inside from them.
        Err(measure::Error::MissingPcurve { .. }) => false,
        // An unbounded face is listed when it is written.
        other => other? == Some(true),
    };
    Ok(vec![vec![if is_inside_out { shell.reversed() } else { shell.clone() }]])
}
