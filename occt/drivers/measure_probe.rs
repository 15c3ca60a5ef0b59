//! Prints, as JSON, a file's mass properties and where some points lie, for comparing with OpenCASCADE.
//!
//! Usage: `measure_probe FILE [X Y Z]...`

use std::error::Error;

use brepwright::brep;
use brepwright::glam::DVec3;
use brepwright::measure::{self, Classifier, MassProperties};
use brepwright::topo::Model;
use serde_json::{Value, json};

fn describe(properties: Option<MassProperties>) -> Value {
    properties.map_or(Value::Null, |own| {
        json!({"mass": own.mass(), "centre": own.centre().to_array(), "inertia": own.inertia().to_cols_array()})
    })
}

fn main() -> Result<(), Box<dyn Error>> {
    let mut args = std::env::args().skip(1);
    let mut model = Model::new();
    let loaded =
        brep::read_file(&mut model, args.next().ok_or("usage: measure_probe FILE [X Y Z]...")?)?;
    let shape = loaded.shape()?;
    let coordinates = args.map(|arg| arg.parse()).collect::<Result<Vec<f64>, _>>()?;
    let classifier = Classifier::new(&model, shape)?;
    let place = |point| format!("{:?}", classifier.classify(DVec3::from_slice(point), 1e-7));
    let report = json!({
        "length": describe(measure::length_properties(&model, shape)?),
        "area": describe(measure::area_properties(&model, shape)?),
        "volume": describe(measure::volume_properties(&model, shape)?),
        "places": coordinates.chunks_exact(3).map(place).collect::<Vec<_>>(),
    });
    println!("{report}");
    Ok(())
}
