//! Sharing geometry that is equal by value.

use std::hash::{Hash, Hasher};

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet, FxHasher};

use super::rewrite::rewrite_data;
use super::{Edited, Result};
use crate::topo::{AnyId, Data, Geometry, GeometryVisitor, Id, Inventory, Location, Model, Shape};

/// Makes curves, surfaces and meshes with exactly the same numbers one object, so that a file holds each once.
///
/// Two surfaces or meshes that meet at an edge or a vertex stay apart, because pcurves and polygons are told apart by
/// them. Locations stay apart too, since they decide which shapes are the same.
///
/// # Errors
/// A dead handle.
pub fn merge_geometry(model: &mut Model, shape: &Shape) -> Result<Edited> {
    let mut data: Vec<_> =
        model.tshapes(shape)?.into_iter().map(|key| (key, model.node(key).data.clone())).collect();
    let mut merger = Merger {
        model,
        rivals: rivals(&data),
        classes: FxHashMap::default(),
        merged: FxHashMap::default(),
    };
    data.iter_mut().for_each(|(_, data)| data.visit_geometry(&mut merger));
    let mut data: FxHashMap<_, _> = data.into_iter().collect();
    let mut inventory = Inventory::of(model, shape)?;
    let rebuilt = rewrite_data(model, &mut inventory, |key, _| data.remove(&key))?;
    Edited::new(model, inventory, rebuilt)
}

type Rivals = IndexMap<AnyId, Vec<AnyId>, FxBuildHasher>;

/// For each surface and mesh, those that an edge or a vertex names beside it.
fn rivals<K>(tshapes: &[(K, Data)]) -> Rivals {
    let mut rivals = Rivals::default();
    for (_, data) in tshapes {
        let named: Vec<AnyId> = match data {
            Data::Edge(edge) => {
                let surfaces = edge
                    .reps
                    .iter()
                    .flat_map(|rep| rep.surfaces())
                    .map(|surface| surface.id.erased());
                surfaces
                    .chain(
                        edge.reps.iter().filter_map(|rep| Some(rep.triangulation()?.id.erased())),
                    )
                    .collect()
            }
            Data::Vertex(vertex) => {
                vertex.reps.iter().filter_map(|rep| Some(rep.surface()?.id.erased())).collect()
            }
            _ => continue,
        };
        named.iter().for_each(|&id| {
            rivals.entry(id).or_default().extend(named.iter().filter(|&&other| other != id))
        });
    }
    rivals
}

struct Merger<'m> {
    model: &'m Model,
    rivals: Rivals,
    /// The objects that stand for others, by the hash of their value.
    classes: FxHashMap<u64, Vec<AnyId>>,
    merged: FxHashMap<AnyId, AnyId>,
}

impl GeometryVisitor for Merger<'_> {
    fn visit<T: Geometry>(&mut self, id: &mut Id<T>, _: Option<&mut Location>) {
        let key = id.erased();
        if !self.merged.contains_key(&key) {
            let value = self.model.stored(*id);
            let rivals = self.rivals.get(&key).into_iter().flatten();
            let taken: FxHashSet<_> = rivals.filter_map(|rival| self.merged.get(rival)).collect();
            let class = self.classes.entry(value_hash(value)).or_default();
            let is_equal = |other: AnyId| {
                id.sibling(other).is_some_and(|other| self.model.stored(other) == value)
            };
            let equal =
                class.iter().copied().find(|other| !taken.contains(other) && is_equal(*other));
            class.extend(equal.is_none().then_some(key));
            self.merged.insert(key, equal.unwrap_or(key));
        }
        *id = id.sibling(self.merged[&key]).unwrap_or(*id);
    }
}

/// Geometry has no `Hash`, as it holds floats; its debug form shows every number exactly.
fn value_hash(value: &impl Geometry) -> u64 {
    struct Digest(FxHasher);
    impl std::fmt::Write for Digest {
        fn write_str(&mut self, text: &str) -> std::fmt::Result {
            // Leaving the signs out makes 0 and −0 alike.
            text.bytes().filter(|&byte| byte != b'-').for_each(|byte| byte.hash(&mut self.0));
            Ok(())
        }
    }
    let mut digest = Digest(FxHasher::default());
    _ = std::fmt::write(&mut digest, format_args!("{value:?}"));
    digest.0.finish()
}
