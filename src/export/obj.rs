//! Wavefront OBJ.

use std::io::{self, Write};

use glam::DVec3;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Result;
use super::assembly::Assembly;
use super::face_mesh::{FaceMesh, FaceMeshes};
use super::rounding::{FAR, Rounding, within_range};
use crate::measure::polyline;
use crate::topo::{Kind, Name, Shape};

/// Gives how far rounding moved a point at most.
pub(super) fn write(output: &mut impl Write, assembly: &Assembly, root: &Shape) -> Result<f64> {
    let is_exact = is_far_out(assembly)?;
    let mut meshes = FaceMeshes::with_normals(assembly.model, assembly.faces())?;
    output.write_all(b"# Wavefront OBJ from brepwright\n")?;
    let mut obj = Obj {
        output,
        rounding: Rounding { is_exact, ..Rounding::default() },
        positions: Table::new("v", is_exact),
        normals: Table::new("vn", false),
    };
    let mut numbers = FxHashMap::default();
    assembly.each_face(&mut meshes, |face, mesh, is_apart| {
        if is_apart {
            obj.positions.known.clear();
            obj.normals.known.clear();
        }
        let next = numbers.len() + 1;
        obj.triangles(Name::new(Kind::Face, *numbers.entry(face.forward()).or_insert(next)), mesh)
    })?;
    obj.loose_shapes(assembly, root)?;
    Ok(obj.rounding.largest)
}

/// Whether 32 bits are too few for where the parts lie. Refuses what other programs could not hold at all.
fn is_far_out(assembly: &Assembly) -> Result<bool> {
    let (mut reach, mut size) = (0.0_f64, 0.0_f64);
    for (instance, part) in &assembly.instances {
        let (part, location) = (&assembly.parts[*part], instance.location());
        let radius = part.radius * location.transform().scale().abs();
        let corner = location.point(part.centre).abs() + radius;
        within_range(corner)?;
        (reach, size) = (reach.max(corner.max_element()), size.max(2.0 * radius));
    }
    Ok(reach > FAR * size)
}

struct Obj<'a, W> {
    output: &'a mut W,
    rounding: Rounding,
    positions: Table,
    normals: Table,
}

impl<W: Write> Obj<'_, W> {
    fn triangles(&mut self, name: Name, mut mesh: FaceMesh) -> Result<()> {
        writeln!(self.output, "g {name}")?;
        let positions = self.positions.numbers(mesh.round(&mut self.rounding)?, self.output)?;
        let normals =
            self.normals.numbers(mesh.normals.iter().map(|n| n.as_dvec3()), self.output)?;
        let mut digits = itoa::Buffer::new();
        for triangle in &mesh.triangles {
            self.output.write_all(b"f")?;
            for &node in triangle {
                self.output.write_all(b" ")?;
                self.output.write_all(digits.format(positions[node as usize]).as_bytes())?;
                self.output.write_all(b"//")?;
                self.output.write_all(digits.format(normals[node as usize]).as_bytes())?;
            }
            self.output.write_all(b"\n")?;
        }
        Ok(())
    }

    /// The edges and then the vertices that are outside faces.
    fn loose_shapes(&mut self, assembly: &Assembly, root: &Shape) -> Result<()> {
        let mut contents = assembly.parts.iter().map(|part| &part.contents);
        if contents.all(|contents| contents.edges.is_empty() && contents.vertices.is_empty()) {
            return Ok(());
        }
        let (model, mut seen) = (assembly.model, FxHashSet::default());
        let names = model.names(root)?;
        let mut new_name = |shape: &Shape| names.name(shape).filter(|&name| seen.insert(name));
        let instances = assembly.instances.iter();
        let instances = instances
            .map(|(instance, part)| (instance.location(), &assembly.parts[*part].contents));
        for (location, contents) in instances.clone() {
            for edge in contents.edges.iter().map(|edge| edge.moved(location)) {
                if let Some((name, points)) = new_name(&edge).zip(polyline(model, &edge)?) {
                    self.element(name, "l", &points)?;
                }
            }
        }
        for (location, contents) in instances {
            for vertex in contents.vertices.iter().map(|vertex| vertex.moved(location)) {
                if let Some(name) = new_name(&vertex) {
                    self.element(name, "p", &[model.point(&vertex)?])?;
                }
            }
        }
        Ok(())
    }

    fn element(&mut self, name: Name, keyword: &str, points: &[DVec3]) -> Result<()> {
        writeln!(self.output, "g {name}")?;
        let numbers = self.positions.numbers(self.rounding.apply(points)?, self.output)?;
        write!(self.output, "{keyword}")?;
        numbers.iter().try_for_each(|number| write!(self.output, " {number}"))?;
        Ok(writeln!(self.output)?)
    }
}

/// Positions or normals. A known value is not written again, so that neighbouring faces are connected.
struct Table {
    keyword: &'static str,
    is_exact: bool,
    count: usize,
    known: FxHashMap<[u64; 3], usize>,
}

impl Table {
    fn new(keyword: &'static str, is_exact: bool) -> Self {
        Self { keyword, is_exact, count: 0, known: FxHashMap::default() }
    }

    /// The number of each vector, after writing those that are new.
    fn numbers(
        &mut self,
        vectors: impl IntoIterator<Item = DVec3>,
        output: &mut impl Write,
    ) -> io::Result<Vec<usize>> {
        let mut digits = zmij::Buffer::new();
        let number = |vector: DVec3| {
            let key = vector.to_array().map(f64::to_bits);
            let number = *self.known.entry(key).or_insert(self.count + 1);
            if number > self.count {
                self.count = number;
                output.write_all(self.keyword.as_bytes())?;
                for value in vector.to_array() {
                    let text = if self.is_exact {
                        digits.format(value)
                    } else {
                        digits.format(value as f32)
                    };
                    output.write_all(b" ")?;
                    output.write_all(text.as_bytes())?;
                }
                output.write_all(b"\n")?;
            }
            Ok(number)
        };
        vectors.into_iter().map(number).collect()
    }
}
