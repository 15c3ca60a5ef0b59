//! `info`: what a file holds and how large it is.

use std::fmt::Display;
use std::io::{self, Write};

use brepwright::brep::FreecadObject;
use brepwright::compare;
use brepwright::measure::{self, Bounds, MassProperties};
use brepwright::step::Product;
use brepwright::topo::{Face, Kind, Model, Name, Shape};
use serde_json::{Map, Value, json};

use crate::files::{Input, Objects, print};
use crate::outcome::{InFile, Outcome, Verdict, warn};
use crate::words::{escaped, rounded};

/// Show a file's format, sub-shape counts, volume, area, bounds, largest tolerance, triangles and fingerprint
#[derive(Debug, clap::Args)]
#[command(
    after_help = "Examples:\n  brepwright info can.brep --faces\n  brepwright info can.brep --json"
)]
pub struct Args {
    #[command(flatten)]
    input: Input,
    /// Print one JSON object, with null where there is no value
    #[arg(long)]
    json: bool,
    /// Also list each face's number, surface, area and centre
    #[arg(long)]
    faces: bool,
    /// Instead, list every object of a FreeCAD document, or product of a STEP file, that has a shape
    #[arg(long, conflicts_with_all = ["faces", "object"])]
    objects: bool,
}

#[derive(Default)]
struct Facts {
    format: String,
    kind: Option<Kind>,
    counts: [usize; Kind::ALL.len()],
    volume: Option<f64>,
    area: Option<f64>,
    bounds: Option<Bounds>,
    /// The largest of any face, edge or vertex.
    tolerance: Option<f64>,
    triangles: usize,
    fingerprint: Option<String>,
    faces: Option<Vec<FaceFacts>>,
}

struct FaceFacts {
    /// `None` for a face that has only a mesh, or nothing.
    surface: Option<String>,
    area: Option<f64>,
    centre: Option<[f64; 3]>,
}

fn write_objects(out: &mut dyn Write, objects: &[FreecadObject], as_json: bool) -> io::Result<()> {
    if as_json {
        let rows = objects.iter().map(|item| {
            json!({"name": item.name(), "label": item.label(), "type": item.type_name(), "top_level": item.is_top_level()})
        });
        return writeln!(out, "{}", escaped(json!({"objects": Value::from_iter(rows)})));
    }
    writeln!(out, "{:<24} {:<28} {:<6} label", "name", "type", "level")?;
    objects.iter().try_for_each(|item| {
        let [name, kind, label] = [item.name(), item.type_name(), item.label()].map(escaped);
        let level = if item.is_top_level() { "top" } else { "inner" };
        writeln!(out, "{name:<24} {kind:<28} {level:<6} {label}")
    })
}

fn write_products(out: &mut dyn Write, products: &[Product], as_json: bool) -> io::Result<()> {
    if as_json {
        let rows = products
            .iter()
            .map(|item| json!({"name": item.name(), "id": item.id(), "entity": item.entity()}));
        return writeln!(out, "{}", escaped(json!({"objects": Value::from_iter(rows)})));
    }
    writeln!(out, "{:<10} {:<40} id", "entity", "name")?;
    products.iter().try_for_each(|item| {
        writeln!(out, "#{:<9} {:<40} {}", item.entity(), escaped(item.name()), escaped(item.id()))
    })
}

pub fn run(args: Args) -> Outcome {
    if args.objects {
        let objects = args.input.objects()?;
        print(|out| match &objects {
            Objects::Freecad(objects) => Ok(write_objects(out, objects, args.json)?),
            Objects::Step(products) => Ok(write_products(out, products, args.json)?),
        })?;
        return Ok(Verdict::Success);
    }
    let mut model = Model::new();
    let loaded = args.input.load(&mut model)?;
    let mut facts = match loaded.shape() {
        Ok(shape) => Facts::of(&model, shape, &args).in_file(&args.input)?,
        Err(_) => Facts { faces: args.faces.then(Vec::new), ..Facts::default() },
    };
    facts.format = loaded.format().to_string();
    print(|out| {
        Ok(if args.json { writeln!(out, "{}", facts.to_json()) } else { facts.write_table(out) }?)
    })?;
    Ok(Verdict::Success)
}

impl Facts {
    fn of(model: &Model, shape: &Shape, args: &Args) -> Outcome<Self> {
        let (names, faces) = (model.names(shape)?, model.subshapes::<Face>(shape)?);
        let mut parts = model.subshapes::<Shape>(shape)?;
        parts.retain(|part| matches!(part.kind(), Kind::Face | Kind::Edge | Kind::Vertex));
        let mut triangles = 0;
        for face in &faces {
            triangles += model
                .triangulation(face)?
                .map_or(0, |mesh| mesh.stored_geometry().triangles().len());
        }
        let listed = || faces.iter().map(|face| FaceFacts::of(model, face)).collect();
        let mut sizes = Sizes::default();
        let facts = Self {
            format: String::new(),
            kind: Some(shape.kind()),
            counts: Kind::ALL.map(|kind| names.count(kind)),
            volume: sizes.take(measure::volume(model, shape))?,
            area: sizes.take(measure::area(model, shape))?,
            bounds: sizes.take(measure::bounds(model, shape))?.flatten(),
            tolerance: parts.iter().filter_map(|part| model.tolerance(part).ok()).reduce(f64::max),
            triangles,
            fingerprint: Some(compare::fingerprint(model, shape)?.to_string()),
            faces: args.faces.then::<Outcome<_>, _>(listed).transpose()?,
        };
        if let Some([edge, face]) = sizes.no_pcurve {
            warn(
                &args.input,
                format_args!(
                    "{} has no pcurve on {}, so some sizes are unknown; `brepwright check` lists all such faults",
                    or_none(edge),
                    or_none(face),
                ),
            );
        }
        Ok(facts)
    }

    fn to_json(&self) -> Value {
        let counts =
            Kind::ALL.iter().zip(self.counts).map(|(kind, count)| (kind.to_string(), count.into()));
        let mut object = json!({
            "format": self.format,
            "kind": self.kind.map(|kind| kind.to_string()),
            "counts": Map::from_iter(counts),
            "volume": self.volume,
            "area": self.area,
            "bounds": self.bounds.map(|item| [item.min().to_array(), item.max().to_array()].concat()),
            "tolerance": self.tolerance,
            "triangles": self.triangles,
            "fingerprint": self.fingerprint,
        });
        if let Some(faces) = &self.faces {
            let rows = faces.iter().zip(1..).map(|(face, number)| {
                json!({"number": number, "surface": face.surface, "area": face.area, "centre": face.centre})
            });
            object["faces"] = rows.collect();
        }
        object
    }

    fn write_table(&self, out: &mut dyn Write) -> io::Result<()> {
        let counts = Kind::ALL.iter().zip(self.counts).filter(|(_, count)| *count > 0);
        let counts: Vec<String> = counts.map(|(kind, count)| format!("{kind} {count}")).collect();
        let corners =
            |item: Bounds| format!("{} to {}", point(item.min().into()), point(item.max().into()));
        let rows = [
            ("format", self.format.clone()),
            ("kind", self.kind.map_or("null shape".into(), |kind| kind.to_string())),
            ("counts", or_none(self.kind.map(|_| counts.join(", ")))),
            ("volume", or_none(self.volume.map(number))),
            ("area", or_none(self.area.map(number))),
            ("bounds", or_none(self.bounds.map(corners))),
            ("tolerance", or_none(self.tolerance.map(|tolerance| format!("{tolerance:.2e}")))),
            ("triangles", self.triangles.to_string()),
            ("fingerprint", or_none(self.fingerprint.as_ref())),
        ];
        for (label, value) in rows {
            writeln!(out, "{label:<12} {value}")?;
        }
        let Some(faces) = &self.faces else { return Ok(()) };
        writeln!(out, "\n{:<12} {:<17} {:<17} centre", "face", "surface", "area")?;
        for (face, index) in faces.iter().zip(1..) {
            let (surface, area) = (or_none(face.surface.as_ref()), or_none(face.area.map(number)));
            writeln!(
                out,
                "Face{index:<8} {surface:<17} {area:<17} {}",
                or_none(face.centre.map(point))
            )?;
        }
        Ok(())
    }
}

impl FaceFacts {
    fn of(model: &Model, face: &Face) -> Outcome<Self> {
        let mut sizes = Sizes::default();
        let properties = sizes.take(measure::area_properties(model, face))?.flatten();
        Ok(Self {
            surface: model
                .surface(face)?
                .map(|surface| surface.stored_geometry().untrimmed().kind().to_string()),
            area: match properties.as_ref().map(MassProperties::mass) {
                None => sizes.take(measure::area(model, face))?,
                area => area,
            },
            centre: properties.map(|properties| properties.centre().into()),
        })
    }
}

/// Lets a broken face cost only the sizes that depend on it, and remembers it.
#[derive(Default)]
struct Sizes {
    no_pcurve: Option<[Option<Name>; 2]>,
}

impl Sizes {
    fn take<T>(&mut self, size: Result<T, measure::Error>) -> Outcome<Option<T>> {
        match size {
            Err(measure::Error::MissingPcurve { edge_name, face_name, .. }) => {
                self.no_pcurve = Some([edge_name, face_name]);
                Ok(None)
            }
            Err(measure::Error::Unbounded { .. }) => Ok(None),
            other => Ok(Some(other?)),
        }
    }
}

fn or_none(value: Option<impl Display>) -> String {
    value.map_or("none".into(), |value| value.to_string())
}

fn number(value: f64) -> String {
    rounded(value, 10)
}

/// Coordinates that are only rounding beside the others show as 0.
fn point(coordinates: [f64; 3]) -> String {
    const RELATIVE_NOISE: f64 = 1e-12;
    let noise = RELATIVE_NOISE * coordinates.iter().fold(1.0, |most, value| value.abs().max(most));
    let [x, y, z] = coordinates.map(|value| number(if value.abs() < noise { 0.0 } else { value }));
    format!("({x}, {y}, {z})")
}
