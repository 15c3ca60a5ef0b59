use brepwright::brep::{self, Format, Loaded, ReadError, ReadOptions, WriteOptions};
use brepwright::topo::Model;

/// Every kind of record, with numbers that are easy to lose, laid out and numbered as the writer does it.
pub const EVERY_RECORD: &str = include_str!("every_record.txt");

pub const PLANE: &str = "1 0 0 0 0 0 1 1 0 0 0 1 0";
pub const VERTEX: &str = "Ve 1e-7 0 0 0 0 0 0101101 *";

/// A text V1 file of these records, whose root is the last shape.
#[derive(Default)]
pub struct File<'a> {
    pub locations: &'a [&'a str],
    pub curves_2d: &'a [&'a str],
    pub curves: &'a [&'a str],
    pub polygons_3d: &'a [&'a str],
    pub surfaces: &'a [&'a str],
    pub triangulations: &'a [&'a str],
    pub shapes: &'a [&'a str],
    pub root_location: usize,
}

impl File<'_> {
    pub fn text(&self) -> String {
        let tables = [
            ("Locations", self.locations),
            ("Curve2ds", self.curves_2d),
            ("Curves", self.curves),
            ("Polygon3D", self.polygons_3d),
            ("PolygonOnTriangulations", &[]),
            ("Surfaces", self.surfaces),
            ("Triangulations", self.triangulations),
            ("TShapes", self.shapes),
        ];
        let mut text = String::from("CASCADE Topology V1, (c) Matra-Datavision\n");
        for (keyword, records) in tables {
            text += &format!("{keyword} {}\n", records.len());
            text.extend(records.iter().flat_map(|record| [record, "\n"]));
        }
        text + &format!("+1 {}\n", self.root_location)
    }
}

pub fn translation(x: usize) -> String {
    format!("1 1 0 0 {x} 0 1 0 0 0 0 1 0")
}

pub fn strs(strings: &[String]) -> Vec<&str> {
    strings.iter().map(String::as_str).collect()
}

pub fn load(bytes: impl AsRef<[u8]>) -> (Model, Loaded) {
    let mut model = Model::new();
    let loaded =
        brep::read_bytes(&mut model, bytes.as_ref()).unwrap_or_else(|error| panic!("{error}"));
    (model, loaded)
}

pub fn convert(bytes: impl AsRef<[u8]>, format: Format) -> Vec<u8> {
    let (model, loaded) = load(bytes);
    brep::to_bytes_with(&model, loaded.shape().unwrap(), &WriteOptions::default().format(format))
        .unwrap()
}

/// The file as text V3.
pub fn rewritten(bytes: impl AsRef<[u8]>) -> String {
    String::from_utf8(convert(bytes, Format::TextV3)).unwrap()
}

#[track_caller]
pub fn refusal(bytes: impl AsRef<[u8]>) -> ReadError {
    refusal_with(bytes, &ReadOptions::default())
}

/// The error that reading gives, having made sure that it left nothing in the model.
#[track_caller]
pub fn refusal_with(bytes: impl AsRef<[u8]>, options: &ReadOptions) -> ReadError {
    use brepwright::geom::{
        Curve, Curve2d, Polygon3d, PolygonOnTriangulation, Surface, Triangulation,
    };
    let mut model = Model::new();
    let error = brep::read_bytes_with(&mut model, bytes.as_ref(), options).unwrap_err();
    let left = [
        model.tshape_count(),
        model.geometry_count::<Curve>(),
        model.geometry_count::<Curve2d>(),
        model.geometry_count::<Surface>(),
        model.geometry_count::<Polygon3d>(),
        model.geometry_count::<PolygonOnTriangulation>(),
        model.geometry_count::<Triangulation>(),
    ];
    assert_eq!(left, [0; 7], "after {error}");
    error
}

/// [`EVERY_RECORD`] with one passage changed.
#[track_caller]
pub fn edited(old: &str, new: &str) -> String {
    assert!(EVERY_RECORD.contains(old), "no `{old}`");
    EVERY_RECORD.replacen(old, new, 1)
}

/// `bytes` with the one occurrence of `old` replaced.
#[track_caller]
pub fn patched(bytes: &[u8], old: &[u8], new: &[u8]) -> Vec<u8> {
    let places: Vec<_> = (0..bytes.len()).filter(|&at| bytes[at..].starts_with(old)).collect();
    assert_eq!(places.len(), 1);
    [&bytes[..places[0]], new, &bytes[places[0] + old.len()..]].concat()
}
