//! Building the shape that FreeCAD shows for a container or a link. Each object is built once, and then shared.

use std::collections::VecDeque;
use std::ops::ControlFlow;

use rustc_hash::{FxHashMap, FxHashSet};

use super::archive::{Archive, damaged};
use super::objects::Link;
use super::placement::{Elements, is_rigid, placed, scaled};
use super::tree::{Content, Tree};
use crate::brep::read::{Loaded, ReadOptions, content, load};
use crate::brep::{Extent, Problem, ReadError, Warning};
use crate::topo::{self, Kind, Location, Model, Name, Shape};

/// What a link's path leads to.
struct Instance {
    object: usize,
    location: Location,
    /// Whether the object's own placement comes under that location.
    is_placed: bool,
    subshape: Option<Name>,
}

struct Assembly<'a, 'z> {
    tree: &'a Tree,
    archive: &'a mut Archive<'z>,
    options: &'a ReadOptions,
    /// A model of its own, so that a failure leaves the caller's as it was.
    model: Model,
    /// Each object's shape without its placement, and that placement.
    built: FxHashMap<usize, Option<(Shape, Location)>>,
    members: FxHashMap<&'a str, Loaded>,
    arrays: FxHashMap<usize, Elements>,
    warnings: Vec<Warning>,
    input_bytes: usize,
    /// How many instances and steps along paths there have been.
    work: u64,
}

pub(super) fn load(
    (tree, root): (&Tree, usize),
    archive: &mut Archive,
    document_bytes: usize,
    model: &mut Model,
    options: &ReadOptions,
) -> Result<Loaded, ReadError> {
    let (built, members, arrays, warnings) = Default::default();
    let mut assembly = Assembly {
        tree,
        archive,
        options,
        model: Model::new(),
        built,
        members,
        arrays,
        warnings,
        input_bytes: document_bytes,
        work: 0,
    };
    let order = assembly.build_all(root)?;
    let shape = assembly.shape_of(root, true);
    let Assembly { model: scratch, mut members, warnings, input_bytes, .. } = assembly;
    let parts = order.iter().filter_map(|&at| members.remove(tree.objects[at].member.as_str()));
    let Some((shape, whole)) = shape.zip(parts.reduce(joined)) else {
        let cause =
            warnings.into_iter().find(|warning| !matches!(warning, Warning::ScaledLink { .. }));
        return Err(ReadError::new(cause.map_or(Problem::NullShape, Problem::Unavailable)));
    };
    admit(&scratch, &shape, options, input_bytes).map_err(ReadError::new)?;
    options.progress.report(1, 1, Problem::Cancelled).map_err(ReadError::new)?;
    let copies = model.deep_copy(Some(&scratch), &shape).map_err(|e| ReadError::new(unsound(e)))?;
    Ok(Loaded { root: Some(copies.of(&shape)), warnings, ..whole })
}

/// What two members dropped, and a format that holds both.
fn joined(mut first: Loaded, second: Loaded) -> Loaded {
    first.dropped.extend(second.dropped);
    Loaded {
        format: if second.format.holds_normals() { second.format } else { first.format },
        ..first
    }
}

fn admit(model: &Model, shape: &Shape, options: &ReadOptions, bytes: usize) -> Result<(), Problem> {
    Ok(options.limits.admit(Extent::of(model, shape).map_err(unsound)?, bytes)?)
}

fn unsound(error: topo::Error) -> Problem {
    damaged(error)
}

impl<'a> Assembly<'a, '_> {
    /// Builds `root` and what it needs, by a depth-first search in post-order, and gives that order.
    fn build_all(&mut self, root: usize) -> Result<Vec<usize>, ReadError> {
        let (mut order, mut open) = (Vec::new(), FxHashSet::default());
        let mut pending = vec![(root, None)];
        while let Some((index, instances)) = pending.pop() {
            let name = &self.tree.objects[index].name;
            let blame = |problem| ReadError::new(problem).in_object(name);
            match instances {
                _ if self.built.contains_key(&index) => {}
                None if !open.insert(index) => return Err(blame(damaged("it holds itself"))),
                None => {
                    let instances = self.instances(index).map_err(blame)?;
                    let needed =
                        Vec::from_iter(instances.iter().map(|instance| (instance.object, None)));
                    pending.push((index, Some(instances)));
                    pending.extend(needed.into_iter().rev());
                }
                Some(instances) => {
                    let built = match self.tree.contents[index] {
                        Content::Stored => self.stored(index).map_err(|e| e.in_object(name))?,
                        _ => self.composed(index, &instances).map_err(blame)?,
                    };
                    self.built.insert(index, built);
                    order.push(index);
                }
            }
        }
        Ok(order)
    }

    /// A member's shape is stored at its object's placement.
    fn stored(&mut self, index: usize) -> Result<Option<(Shape, Location)>, ReadError> {
        let member = self.tree.objects[index].member.as_str();
        if !self.members.contains_key(member) {
            let bytes = self.archive.unpack(member).map_err(ReadError::new)?;
            self.input_bytes += bytes.len();
            let (progress, done, all) =
                (self.options.progress.clone(), self.built.len(), self.tree.objects.len());
            let options = self.options.clone().progress(move |_| {
                progress.report(done, all, ()).map_or(ControlFlow::Break(()), ControlFlow::Continue)
            });
            let loaded = load::load(content::Content::in_memory(bytes), &mut self.model, &options)?;
            self.members.insert(member, loaded);
        }
        let root = self.members[member].root.as_ref();
        Ok(root.map(|shape| (shape.located(&Location::IDENTITY), shape.location().clone())))
    }

    fn shape_of(&self, index: usize, is_placed: bool) -> Option<Shape> {
        let (shape, placement) = self.built[&index].as_ref()?;
        Some(if is_placed { shape.moved(placement) } else { shape.clone() })
    }

    fn composed(
        &mut self,
        index: usize,
        instances: &[Instance],
    ) -> Result<Option<(Shape, Location)>, Problem> {
        let mut parts = Vec::new();
        for instance in instances {
            let Some(mut shape) = self.shape_of(instance.object, instance.is_placed) else {
                continue;
            };
            if let Some(name) = instance.subshape {
                admit(&self.model, &shape, self.options, self.input_bytes)?;
                let Ok(found) = self.model.names(&shape).map_err(unsound)?.shape(name) else {
                    self.warn_broken(index, &name.to_string());
                    continue;
                };
                shape = found;
            }
            self.spend(shape.location().len())?;
            parts.push(shape.moved(&instance.location));
        }
        let (object, is_link) =
            (&self.tree.objects[index], matches!(self.tree.contents[index], Content::Link(_)));
        let mut shape = match &parts[..] {
            [] => return Ok(None),
            [only] if is_link || !object.tip.is_empty() => only.clone(),
            _ => self.model.group(Kind::Compound, parts).map_err(unsound)?,
        };
        if let Some(link) = object.link.as_ref().filter(|link| is_link && link.count > 0) {
            self.spend(link.count)?;
            let mut copies = Vec::new();
            for element in (0..link.count).filter(|&element| link.shows(element)) {
                copies.extend(self.element(index, link, element)?.map(|at| shape.moved(&at)));
            }
            if copies.is_empty() {
                return Ok(None);
            }
            shape = self.model.group(Kind::Compound, copies).map_err(unsound)?;
        }
        let (scale, placement) = (self.scale(index), self.placement(index)?);
        Ok(scale.map(|scale| (shape.moved(&scale), placement)))
    }

    /// What an object is made of, before an array repeats it.
    fn instances(&mut self, index: usize) -> Result<Vec<Instance>, Problem> {
        let tree = self.tree;
        match (&tree.contents[index], &tree.objects[index].link) {
            (&Content::Link(target), Some(link)) => {
                let whole = link.paths.is_empty().then_some("");
                let paths = link.paths.iter().map(String::as_str).chain(whole);
                let found = paths.map(|path| self.follow(index, (target, link), path));
                found.filter_map(Result::transpose).collect()
            }
            (Content::Missing(warning), _) => {
                self.warnings.push(warning.clone());
                Ok(Vec::new())
            }
            _ => Ok(Vec::from_iter(tree.sources(index).iter().map(|&object| Instance {
                object,
                location: Location::IDENTITY,
                is_placed: true,
                subshape: None,
            }))),
        }
    }

    /// Follows a path such as `Part.Array.2.Face1` from the target of the link `owner`, through any further links.
    fn follow(
        &mut self,
        owner: usize,
        (mut object, link): (usize, &Link),
        path: &'a str,
    ) -> Result<Option<Instance>, Problem> {
        let (tree, (mut steps, last)) = (self.tree, split_path(path));
        let (mut location, mut is_placed) = (Location::IDENTITY, link.keeps_placement);
        while let Some(&step) = steps.front() {
            self.spend(1 + location.len())?;
            if is_placed {
                location = &location * &self.placement(object)?;
            }
            let Some(scale) = self.scale(object) else { return Ok(None) };
            location = &location * &scale;
            let (through, number) =
                (tree.objects[object].link.as_ref(), step.parse::<usize>().ok());
            match (&tree.contents[object], through) {
                (&Content::Link(target), Some(through)) => {
                    if let Some(number) = number.filter(|&number| number < through.count) {
                        let Some(at) = self.element(object, through, number)? else {
                            return Ok(None);
                        };
                        location = &location * &at;
                        steps.pop_front();
                    }
                    let (first, _) = split_path(through.paths.first().map_or("", String::as_str));
                    self.spend(first.len())?;
                    first.into_iter().rev().for_each(|step| steps.push_front(step));
                    (object, is_placed) = (target, through.keeps_placement);
                }
                (Content::Missing(warning), _) => {
                    self.warnings.push(warning.clone());
                    return Ok(None);
                }
                _ => {
                    let element =
                        through.zip(number).and_then(|(array, at)| array.elements.get(at));
                    let Some(next) = tree.find(element.map_or(step, String::as_str)) else {
                        self.warn_broken(owner, path);
                        return Ok(None);
                    };
                    (object, is_placed) = (next, true);
                    steps.pop_front();
                }
            }
        }
        let subshape = last.parse().ok();
        if subshape.is_none() && !last.is_empty() {
            self.warn_broken(owner, path);
            return Ok(None);
        }
        Ok(Some(Instance { object, location, is_placed, subshape }))
    }

    fn placement(&self, index: usize) -> Result<Location, Problem> {
        let object = &self.tree.objects[index];
        object.damage.as_ref().map_or_else(|| placed(object.placement), |cause| Err(damaged(cause)))
    }

    fn scale(&mut self, index: usize) -> Option<Location> {
        self.noting_scale(index, scaled(self.tree.objects[index].scale))
    }

    fn element(
        &mut self,
        index: usize,
        link: &Link,
        at: usize,
    ) -> Result<Option<Location>, Problem> {
        if !self.arrays.contains_key(&index) {
            let elements = Elements::read(self.archive, link)?;
            self.spend(elements.len())?;
            self.arrays.insert(index, elements);
        }
        let location = self.arrays[&index].location(at)?;
        Ok(self.noting_scale(index, location))
    }

    fn noting_scale(&mut self, index: usize, location: Option<Location>) -> Option<Location> {
        let link = || self.tree.objects[index].name.clone();
        let warning = match &location {
            None => Warning::StretchedLink { link: link() },
            Some(location) if is_rigid(location) => return Some(location.clone()),
            Some(_) => Warning::ScaledLink { link: link() },
        };
        if self.warnings.last() != Some(&warning) {
            self.warnings.push(warning);
        }
        location
    }

    fn warn_broken(&mut self, index: usize, target: &str) {
        let link = self.tree.objects[index].name.clone();
        self.warnings.push(Warning::BrokenLink { link, target: target.into() });
    }

    /// Holds the building itself to the limit on placed shapes, since a few bytes can ask for any number.
    fn spend(&mut self, work: usize) -> Result<(), Problem> {
        self.work = self.work.saturating_add(work as u64);
        let allowed = self.options.limits.placed_subshapes_in(self.input_bytes);
        let (what, limit) = ("the number of instances that links make", "placed_subshapes");
        if self.work > allowed {
            Err(Problem::LimitExceeded { what, limit, allowed })
        } else {
            Ok(())
        }
    }
}

/// The objects along a path, and the name of the sub-shape that it ends in, which may be empty.
fn split_path(path: &str) -> (VecDeque<&str>, &str) {
    let (objects, last) = path.rsplit_once('.').unwrap_or(("", path));
    // A step that starts with a semicolon is another name for the sub-shape.
    (objects.split('.').filter(|step| !step.is_empty() && !step.starts_with(';')).collect(), last)
}
