//! Putting each visible face's number on it, or beside it with a leader.

use std::collections::BTreeMap;

use glam::{DVec2, dvec2};

use super::camera::Camera;
use super::glyphs;
use super::ink::{Ink, Pen, steps};
use super::raster::{Raster, centre_of};
use crate::topo::{Kind, Name};

/// Draws the labels, and returns the faces whose labels found no room.
pub(super) fn draw(raster: &Raster, camera: &Camera, ink: &mut Ink) -> Vec<Name> {
    let mut anchors = anchors(raster, camera);
    anchors.sort_by(|a, b| b.clearance.total_cmp(&a.clearance));
    let height = camera.unit() * if anchors.len() > 40 { 9.0 } else { 13.0 };
    let mut sheet = Sheet::new(camera, height);
    let (roomy, narrow): (Vec<_>, Vec<_>) =
        anchors.iter().partition(|anchor| anchor.clearance >= 0.45 * height);
    let mut beside = Vec::from_iter(roomy.into_iter().filter(|anchor| !sheet.put_on(anchor, ink)));
    beside.extend(narrow);
    // No label may cover the point that another's leader is going to need.
    beside.iter().for_each(|anchor| sheet.occupy(anchor.point, DVec2::ZERO));
    beside.retain(|anchor| !sheet.put_beside(anchor, ink));
    beside.sort_by_key(|anchor| anchor.face);
    beside.iter().map(|anchor| Name::new(Kind::Face, anchor.face as usize)).collect()
}

/// The point of a face's visible part that is farthest from its border.
struct Anchor {
    face: u32,
    point: DVec2,
    clearance: f64,
}

fn anchors(raster: &Raster, camera: &Camera) -> Vec<Anchor> {
    let [width, height] = camera.pixels;
    let sample = |pixel: usize| {
        [pixel % width, pixel / width].map(|along| along * camera.density + camera.density / 2)
    };
    let faces = (0..width * height).map(|pixel| raster.at(sample(pixel)));
    let faces = Vec::from_iter(faces.map(|hit| hit.map_or(0, |(triangle, _)| triangle.face)));
    let clearances = clearances(&faces, width);
    let pixels = || (0..faces.len()).filter(|&pixel| faces[pixel] != 0);

    let mut sums = BTreeMap::<u32, (DVec2, f64)>::new();
    for pixel in pixels() {
        let (sum, count) = sums.entry(faces[pixel]).or_default();
        (*sum, *count) = (*sum + centre_of(sample(pixel)), *count + 1.0);
    }
    let mut best = BTreeMap::<u32, (f64, Anchor)>::new();
    for pixel in pixels() {
        let (face, point) = (faces[pixel], centre_of(sample(pixel)));
        let clearance = f64::from(clearances[pixel]) * camera.density as f64;
        // Along a strip the clearance is level, and the middle looks best.
        let score = clearance - 0.02 * point.distance(sums[&face].0 / sums[&face].1);
        if best.get(&face).is_none_or(|(best, _)| score > *best) {
            best.insert(face, (score, Anchor { face, point, clearance }));
        }
    }
    best.into_values().map(|(_, anchor)| anchor).collect()
}

/// About how far each pixel is from one of another face, by one sweep down and one up.
fn clearances(faces: &[u32], width: usize) -> Vec<f32> {
    const DIAGONAL: f32 = std::f32::consts::SQRT_2;
    let mut distances = vec![f32::INFINITY; faces.len()];
    let mut relax = |pixel: usize, towards: isize| {
        for (dx, dy, step) in [(1, 0, 1.0), (0, 1, 1.0), (1, 1, DIAGONAL), (-1, 1, DIAGONAL)] {
            let x = (pixel % width).checked_add_signed(dx * towards).filter(|&x| x < width);
            let y = (pixel / width).checked_add_signed(dy * towards);
            let neighbour = x.zip(y).map(|(x, y)| y * width + x);
            let alike = neighbour.filter(|&other| faces.get(other) == Some(&faces[pixel]));
            distances[pixel] = distances[pixel].min(alike.map_or(0.5, |it| distances[it] + step));
        }
    };
    (0..faces.len()).for_each(|pixel| relax(pixel, -1));
    (0..faces.len()).rev().for_each(|pixel| relax(pixel, 1));
    distances
}

/// The picture, with the cells that labels have taken.
struct Sheet {
    extent: DVec2,
    text_height: f64,
    columns: usize,
    taken: Vec<bool>,
}

impl Sheet {
    const CELL: f64 = 6.0;

    fn new(camera: &Camera, text_height: f64) -> Self {
        let extent = camera.extent();
        let [columns, rows] = extent.to_array().map(|side| (side / Self::CELL) as usize + 1);
        Self { extent, text_height, columns, taken: vec![false; columns * rows] }
    }

    fn cells(&self, centre: DVec2, half: DVec2) -> impl Iterator<Item = usize> + use<> {
        let [low, high] = [centre - half, centre + half]
            .map(|corner| (corner.min(self.extent) / Self::CELL).as_usizevec2());
        let columns = self.columns;
        (low.y..=high.y).flat_map(move |row| (low.x..=high.x).map(move |x| row * columns + x))
    }

    fn occupy(&mut self, centre: DVec2, half: DVec2) {
        self.cells(centre, half).for_each(|cell| self.taken[cell] = true);
    }

    fn put_on(&mut self, anchor: &Anchor, ink: &mut Ink) -> bool {
        self.put(&anchor.face.to_string(), anchor.point, ink)
    }

    fn put_beside(&mut self, anchor: &Anchor, ink: &mut Ink) -> bool {
        let text = anchor.face.to_string();
        let outwards = (anchor.point - self.extent / 2.0).normalize_or(DVec2::X);
        let turns = glyphs::arc([0.0, 180.0]).step_by(2).flat_map(|it| [it, it * dvec2(1.0, -1.0)]);
        let offsets = [2.2, 3.2, 4.5, 6.0].map(|heights| outwards * heights * self.text_height);
        let mut places = offsets
            .into_iter()
            .flat_map(|offset| turns.clone().map(move |turn| turn.rotate(offset)));
        let Some(offset) = places.find(|&offset| self.put(&text, anchor.point + offset, ink))
        else {
            return false;
        };
        ink.line(Pen::Leader, anchor.point, anchor.point + offset);
        ink.disc(Pen::Leader, anchor.point, 0.17 * self.text_height);
        steps(offset.length()).for_each(|at| self.occupy(anchor.point + offset * at, DVec2::ZERO));
        true
    }

    /// Draws a label on a rounded tag, if there is room for it.
    fn put(&mut self, text: &str, centre: DVec2, ink: &mut Ink) -> bool {
        let radius = 0.85 * self.text_height;
        let straight = DVec2::X * (text.len() - 1) as f64 * 0.45 * glyphs::PITCH * self.text_height;
        let half = straight + radius;
        let is_inside = centre.cmpge(half).all() && (centre + half).cmple(self.extent).all();
        if !is_inside || self.cells(centre, half).any(|cell| self.taken[cell]) {
            return false;
        }
        self.occupy(centre, half);
        for fraction in steps(straight.x / 2.0) {
            let at = centre + straight * (2.0 * fraction - 1.0);
            ink.disc(Pen::Leader, at, radius + 0.07 * self.text_height);
            ink.disc(Pen::Paper, at, radius);
        }
        glyphs::write(ink, Pen::Text, text, centre, self.text_height);
        true
    }
}
