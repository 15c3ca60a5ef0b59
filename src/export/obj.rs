//! Wavefront OBJ.

use std::io::Write;

use glam::Vec3;
use rustc_hash::FxHashMap;

use super::Result;
use super::parts::{Contents, parts};
use super::patch::{Patch, Patches, rounded};
use super::write::Encoded;
use crate::measure::polyline;
use crate::topo::{Model, Names, Shape};

pub(super) fn encode(model: &Model, shape: &Shape) -> Result<Encoded> {
    let contents = Contents::of(model, &parts(model, shape)?)?;
    let mut obj = Obj {
        text: b"# Wavefront OBJ from brepwright\n".to_vec(),
        names: model.names(shape)?,
        positions: Table::new("v"),
        normals: Table::new("vn"),
    };
    let mut patches = Patches::with_normals(model, &contents.faces)?;
    for face in &contents.faces {
        obj.group(face)?;
        obj.triangles(patches.sides_of(face)?)?;
    }
    for edge in &contents.edges {
        if let Some(points) = polyline(model, edge)? {
            obj.group(edge)?;
            obj.element("l", &rounded(&points)?)?;
        }
    }
    for vertex in &contents.vertices {
        obj.group(vertex)?;
        obj.element("p", &rounded(&[model.point(vertex)?])?)?;
    }
    Ok(Encoded { bytes: obj.text, unmeshed: contents.unmeshed(model)? })
}

struct Obj {
    text: Vec<u8>,
    names: Names,
    positions: Table,
    normals: Table,
}

impl Obj {
    fn group(&mut self, shape: &Shape) -> Result<()> {
        if let Some(name) = self.names.name(shape) {
            writeln!(self.text, "g {name}")?;
        }
        Ok(())
    }

    fn triangles(&mut self, mut patch: Patch) -> Result<()> {
        let positions = self.positions.numbers(&patch.round()?, &mut self.text);
        let normals = self.normals.numbers(&patch.normals, &mut self.text);
        let mut digits = itoa::Buffer::new();
        for triangle in &patch.triangles {
            self.text.push(b'f');
            for &node in triangle {
                self.text.push(b' ');
                self.text.extend_from_slice(digits.format(positions[node as usize]).as_bytes());
                self.text.extend_from_slice(b"//");
                self.text.extend_from_slice(digits.format(normals[node as usize]).as_bytes());
            }
            self.text.push(b'\n');
        }
        Ok(())
    }

    fn element(&mut self, keyword: &str, points: &[Vec3]) -> Result<()> {
        let numbers = self.positions.numbers(points, &mut self.text);
        write!(self.text, "{keyword}")?;
        numbers.iter().try_for_each(|number| write!(self.text, " {number}"))?;
        Ok(writeln!(self.text)?)
    }
}

/// Positions or normals. Each value is written once, so that neighbouring faces are connected.
struct Table {
    keyword: &'static str,
    written: FxHashMap<[u32; 3], usize>,
}

impl Table {
    fn new(keyword: &'static str) -> Self {
        Self { keyword, written: FxHashMap::default() }
    }

    /// The number of each vector, after writing those that are new.
    fn numbers(&mut self, vectors: &[Vec3], text: &mut Vec<u8>) -> Vec<usize> {
        let mut digits = zmij::Buffer::new();
        let number = |vector: &Vec3| {
            let next = self.written.len() + 1;
            *self.written.entry(vector.to_array().map(f32::to_bits)).or_insert_with(|| {
                text.extend_from_slice(self.keyword.as_bytes());
                for coordinate in vector.to_array() {
                    text.push(b' ');
                    text.extend_from_slice(digits.format(coordinate).as_bytes());
                }
                text.push(b'\n');
                next
            })
        };
        vectors.iter().map(number).collect()
    }
}
