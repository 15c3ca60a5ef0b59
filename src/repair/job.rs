//! A repair under way: the shape so far, its findings, and the way back to the input.

use std::sync::OnceLock;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Change, Fix, RepairOptions, Repaired, Result};
use crate::algo::{Holders, TShapeEdits, default_max_tolerance};
use crate::check::{self, Code, Finding, Report};
use crate::edit::Edited;
use crate::topo::{
    Fate, History, Images, Inventory, Kind, Model, Shape, ShapeKey, Shapes, Substitutions, TShape,
};

/// The root after a fix, and what stands for the sub-shapes that it changed.
pub(super) type Rebuilt = (Shape, Images);

pub(super) struct Job<'a> {
    pub model: &'a mut Model,
    pub options: &'a RepairOptions,
    pub root: Shape,
    /// The findings that the present fix answers.
    pub findings: Vec<Finding>,
    /// Whether the input is valid, so that its counts, its area and its tolerances must be spared.
    pub is_sparing: bool,
    /// What the present fix has done to TShapes of the root.
    pub notes: Vec<(ShapeKey, String)>,
    input: Shape,
    report: Report,
    /// From the input to the root; `None` while they are one.
    edited: Option<Edited>,
    changes: Vec<Change>,
    /// The fixes that have been tried on the root as it is.
    tried: Vec<Fix>,
    max_tolerance: OnceLock<f64>,
}

impl<'a> Job<'a> {
    pub fn new(model: &'a mut Model, shape: &Shape, options: &'a RepairOptions) -> Result<Self> {
        let report = check::check(model, shape)?;
        Ok(Self {
            model,
            options,
            root: shape.clone(),
            findings: Vec::new(),
            is_sparing: report.is_valid() && options.only.is_none(),
            notes: Vec::new(),
            input: shape.clone(),
            report,
            edited: None,
            changes: Vec::new(),
            tried: Vec::new(),
            max_tolerance: options.max_tolerance.map_or_else(OnceLock::new, OnceLock::from),
        })
    }

    /// Makes a fix if it has anything to answer, and says whether that changed the shape.
    pub fn run(&mut self, fix: Fix) -> Result<bool> {
        let answered =
            self.report.findings().iter().filter(|finding| fix.codes().contains(&finding.code()));
        self.findings = answered.cloned().collect();
        if self.findings.is_empty() && !fix.is_optional() || self.tried.contains(&fix) {
            return Ok(false);
        }
        self.tried.push(fix);
        self.notes.clear();
        let rebuilt = fix.mend(self)?;
        if rebuilt.0 == self.root || self.notes.is_empty() {
            return Ok(false);
        }
        let inventory = self.inventory()?;
        self.list_changes(fix, &inventory);
        let step = Edited::new(self.model, inventory, rebuilt)?;
        self.root = step.shape().clone();
        self.edited =
            Some(self.edited.take().map_or_else(|| step.clone(), |so_far| so_far.then(&step)));
        self.report = check::check(self.model, &self.root)?;
        self.tried.clear();
        Ok(true)
    }

    fn list_changes(&mut self, fix: Fix, inventory: &Inventory) {
        let mut origins: FxHashMap<ShapeKey, Option<Shape>> =
            self.notes.iter().map(|(key, _)| (*key, None)).collect();
        let mut claim = |now: &Shape, origin: &Shape| {
            if let Some(unknown @ None) = origins.get_mut(&now.key()) {
                *unknown = Some(origin.clone());
            }
        };
        for (old, fate) in self.edited.iter().flat_map(|edited| edited.history().iter()) {
            if let Fate::Changed(images) = fate {
                images.iter().for_each(|image| claim(image, &old));
            }
        }
        inventory.shapes().iter().for_each(|shape| claim(shape, shape));
        for (key, message) in self.notes.drain(..) {
            let shape = origins[&key].clone().unwrap_or_else(|| self.model.shape_of(key));
            self.changes.push(Change { fix, shape, name: None, message });
        }
    }

    pub fn finish(mut self) -> Result<Repaired> {
        if !self.changes.is_empty()
            && let Some(names) = self.model.names_within_reason(&self.input)?
        {
            self.changes.iter_mut().for_each(|change| change.name = names.name(&change.shape));
        }
        let edited = match self.edited.take() {
            Some(edited) => edited,
            None => Edited::new(self.model, self.inventory()?, self.unchanged())?,
        };
        Ok(Repaired { edited, changes: self.changes, report: self.report })
    }

    /// The widest gap that a tolerance may grow to cover.
    pub fn max_tolerance(&self) -> f64 {
        *self.max_tolerance.get_or_init(|| default_max_tolerance(self.model, &self.root))
    }

    pub fn note(&mut self, shape: &Shape, message: impl Into<String>) {
        self.notes.push((shape.key(), message.into()));
    }

    pub fn inventory(&self) -> Result<Inventory> {
        Ok(Inventory::of(self.model, &self.root)?)
    }

    pub fn holders(&self) -> Result<Holders> {
        Ok(Holders::new(self.model, &self.root)?)
    }

    /// The distinct TShapes of this kind that are blamed, or hold what is; forward and unplaced.
    pub fn blamed(&self, holders: &Holders, kind: Kind) -> Vec<Shape> {
        self.blamed_for(holders, kind, |_| true)
    }

    /// As [`blamed`](Self::blamed), for some of the codes.
    pub fn blamed_for(
        &self,
        holders: &Holders,
        kind: Kind,
        counts: impl Fn(Code) -> bool,
    ) -> Vec<Shape> {
        let findings = self.findings.iter().filter(|finding| counts(finding.code()));
        let above =
            findings.flat_map(|finding| holders.above(self.model, finding.shape().key(), kind));
        let mut seen = FxHashSet::default();
        above.map(|(holder, _)| holder).filter(|holder| seen.insert(holder.key())).collect()
    }

    pub fn unchanged(&self) -> Rebuilt {
        (self.root.clone(), Images::default())
    }

    pub fn apply(&mut self, edits: &TShapeEdits) -> Result<Rebuilt> {
        self.apply_with(edits, |_| {})
    }

    /// Applies the edits together with substitutions of placed shapes.
    pub fn apply_with(
        &mut self,
        edits: &TShapeEdits,
        add: impl FnOnce(&mut Substitutions),
    ) -> Result<Rebuilt> {
        let mut inventory = self.inventory()?;
        let mut substitutions = edits.substitutions(self.model, &inventory);
        add(&mut substitutions);
        Ok(self.model.rebuild(&mut inventory, substitutions)?)
    }

    /// A TShape like that of an unplaced shape, with other children.
    pub fn refilled(&mut self, old: &Shape, children: Vec<Shape>) -> Result<Shape> {
        if old.kind() != Kind::Face && old.kind() != Kind::Edge {
            return Ok(self.model.group(old.kind(), children)?);
        }
        let TShape { flags, data, .. } = self.model.tshape(old)?;
        let tshape = TShape::from_parts(old.kind(), flags.edited(), data.clone(), children.into());
        Ok(self.model.assemble(tshape)?)
    }

    /// Makes an attempt on the subjects, and then again without those that it leaves invalid.
    pub fn where_it_helps(
        &mut self,
        mut subjects: Vec<Shape>,
        mut attempt: impl FnMut(&mut Self, &[Shape]) -> Result<Rebuilt>,
    ) -> Result<Rebuilt> {
        while !subjects.is_empty() {
            self.notes.clear();
            let (shape, images) = attempt(self, &subjects)?;
            let due: FxHashSet<_> = subjects.iter().map(Shape::key).collect();
            let (mut seen, mut mended) = (FxHashSet::default(), FxHashSet::default());
            for (old, new) in images.iter().filter(|(old, _)| due.contains(&old.key())) {
                if seen.insert(old.key()) && check::are_valid(self.model, new)? {
                    mended.insert(old.key());
                }
            }
            if mended.len() == due.len() {
                return Ok((shape, images));
            }
            subjects.retain(|subject| mended.contains(&subject.key()));
        }
        Ok(self.unchanged())
    }

    /// Puts the results of edits of unplaced shapes in the place of all their instances.
    pub fn splice(&mut self, results: Vec<(Shape, Shapes, History)>) -> Result<Rebuilt> {
        let (mut edits, mut histories) = (TShapeEdits::default(), FxHashMap::default());
        for (old, new, history) in results {
            edits.replacements.insert(old.key(), new);
            histories.insert(old.key(), history);
        }
        let (shape, mut images) = self.apply(&edits)?;
        for instance in self.inventory()?.shapes() {
            let fates = histories.get(&instance.key()).into_iter().flat_map(History::iter);
            for (old, fate) in fates.filter(|(old, _)| !old.is_partner(instance)) {
                if let Fate::Changed(new) = fate {
                    let placed = new.iter().map(|new| new.moved(instance.location()));
                    let upright =
                        placed.map(|new| if old.is_reversed() { new.reversed() } else { new });
                    *images.entry(&old.moved(instance.location())) = upright.collect();
                }
            }
        }
        Ok((shape, images))
    }
}

/// `1 seam` or `2 seams`.
pub(super) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
