//! Which objects of a document hold, link to and show which others.

use rustc_hash::{FxHashMap, FxHashSet};

use super::objects::{Link, Object};
use crate::brep::Warning;

/// Datums are aids to modelling, and some are infinite. A container's shape leaves them out.
const DATUMS: [&str; 4] =
    ["PartDesign::Plane", "PartDesign::Line", "PartDesign::Point", "PartDesign::CoordinateSystem"];

/// Where an object's shape comes from. Objects are known by their positions in the document.
pub(super) enum Content {
    /// Its own member.
    Stored,
    /// The objects that it shows, each at its placement.
    Group(Vec<usize>),
    /// Its target, once or as an array.
    Link(usize),
    /// A link whose target is not at hand.
    Missing(Warning),
}

pub(super) struct Tree {
    pub objects: Vec<Object>,
    pub contents: Vec<Content>,
    /// The part, body, array or link group whose placement moves each object.
    pub parents: Vec<Option<usize>>,
    by_name: FxHashMap<String, usize>,
}

impl Tree {
    /// The `member` of an object that has no stored shape must be empty.
    pub fn new(objects: Vec<Object>) -> Self {
        let by_name = objects.iter().map(|object| object.name.clone()).zip(0..).collect();
        let mut tree = Self { objects, contents: Vec::new(), parents: Vec::new(), by_name };
        tree.contents = tree.objects.iter().map(|object| tree.content(object)).collect();
        let mut parents = vec![None; tree.objects.len()];
        // An element of a link group may also be in the part that holds that group, and the group is the nearer.
        for (index, object) in tree.objects.iter().enumerate().filter(|(_, object)| object.is_frame)
        {
            tree.all(&object.group).for_each(|child| parents[child] = Some(index));
        }
        for (index, object) in tree.objects.iter().enumerate() {
            let elements = object.link.iter().flat_map(|link| tree.all(&link.elements));
            elements.for_each(|child| parents[child] = Some(index));
        }
        Self { parents, ..tree }
    }

    pub fn find(&self, name: &str) -> Option<usize> {
        self.by_name.get(name).copied().filter(|_| !name.is_empty())
    }

    fn all<'a>(&'a self, names: &'a [String]) -> impl Iterator<Item = usize> + 'a {
        names.iter().filter_map(|name| self.find(name))
    }

    fn content(&self, object: &Object) -> Content {
        if !object.member.is_empty() {
            return Content::Stored;
        }
        match (&object.link, self.find(&object.tip)) {
            (Some(link), _) if !object.is_frame => self.link_content(object, link),
            (_, Some(tip)) => Content::Group(vec![tip]),
            _ => Content::Group(self.shown_of(&object.group)),
        }
    }

    fn link_content(&self, object: &Object, link: &Link) -> Content {
        if !link.elements.is_empty() || link.target.is_empty() {
            let shown = link.elements.iter().enumerate().filter(|&(at, _)| link.shows(at));
            let shown = shown.filter_map(|(_, name)| self.find(name));
            return Content::Group(shown.filter(|&at| !self.objects[at].is_suppressed).collect());
        }
        let (name, target) = (object.name.clone(), link.target.clone());
        match self.find(&target) {
            _ if !link.file.is_empty() => {
                Content::Missing(Warning::ExternalLink { link: name, file: link.file.clone() })
            }
            Some(target) => Content::Link(target),
            None => Content::Missing(Warning::BrokenLink { link: name, target }),
        }
    }

    /// A part lists what is in its folders and link groups too, but that shows only through them.
    fn shown_of(&self, group: &[String]) -> Vec<usize> {
        let mut nested = FxHashSet::default();
        for member in self.all(group).map(|at| &self.objects[at]) {
            nested.extend(self.all(if member.member.is_empty() { &member.group } else { &[] }));
            nested.extend(member.link.iter().flat_map(|link| self.all(&link.elements)));
        }
        self.all(group).filter(|&at| self.is_shown(at) && nested.insert(at)).collect()
    }

    pub fn is_shown(&self, index: usize) -> bool {
        let object = &self.objects[index];
        !object.is_hidden && !object.is_suppressed && !DATUMS.contains(&object.type_name.as_str())
    }

    /// The objects that this one's shape is made from.
    pub fn sources(&self, index: usize) -> &[usize] {
        match &self.contents[index] {
            Content::Group(members) => members,
            Content::Link(target) => std::slice::from_ref(target),
            Content::Stored | Content::Missing(_) => &[],
        }
    }

    /// For each object, whether its sources lead to a stored shape.
    pub fn with_shape(&self) -> Vec<bool> {
        let mut users = vec![Vec::new(); self.objects.len()];
        for index in 0..users.len() {
            self.sources(index).iter().for_each(|&source| users[source].push(index));
        }
        let stored = (0..users.len()).filter(|&at| matches!(self.contents[at], Content::Stored));
        self.reached(stored, |at| &users[at])
    }

    /// Why parts of these objects are not at hand.
    pub fn missing_under(&self, roots: impl IntoIterator<Item = usize>) -> Vec<Warning> {
        let reached = self.reached(roots, |at| self.sources(at));
        let missing = self.contents.iter().zip(reached).filter_map(|pair| match pair {
            (Content::Missing(warning), true) => Some(warning.clone()),
            _ => None,
        });
        missing.collect()
    }

    fn reached<'a>(
        &self,
        roots: impl IntoIterator<Item = usize>,
        next: impl Fn(usize) -> &'a [usize],
    ) -> Vec<bool> {
        let (mut reached, mut pending) = (vec![false; self.objects.len()], Vec::from_iter(roots));
        while let Some(index) = pending.pop() {
            if !std::mem::replace(&mut reached[index], true) {
                pending.extend(next(index));
            }
        }
        reached
    }

    /// Whether an object only sorts others in FreeCAD's tree.
    pub fn is_folder(&self, index: usize) -> bool {
        let object = &self.objects[index];
        !object.is_frame && object.link.is_none() && object.member.is_empty()
    }

    /// The objects that have no parent, with folders looked through.
    pub fn outermost(&self) -> impl Iterator<Item = usize> {
        (0..self.objects.len()).filter(|&at| self.parents[at].is_none() && !self.is_folder(at))
    }

    /// For each object, whether it is outermost, and no link or body starts from it.
    pub fn top_level(&self) -> Vec<bool> {
        let mut is_top = vec![false; self.objects.len()];
        self.outermost().for_each(|at| is_top[at] = true);
        for object in &self.objects {
            let local = object.link.as_ref().filter(|link| link.file.is_empty());
            let used = local.map(|link| &link.target).into_iter().chain([&object.base_feature]);
            used.filter_map(|name| self.find(name)).for_each(|at| is_top[at] = false);
        }
        is_top
    }

    /// An object's parent, that one's parent, and so on.
    pub fn ancestors(&self, index: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(self.parents[index], |&at| self.parents[at]).take(self.objects.len())
    }
}
