//! Replays OpenCASCADE's recorded answers.

use crate::geom::{Error, Frame, Interval};
use glam::{DVec2, DVec3};
use serde_json::Value;

use super::records::{Dimension, Fields, entries};
use super::support::assert_near;

fn vector(numbers: &Value) -> DVec3 {
    DVec3::from([0, 1, 2].map(|index| numbers[index].as_f64().unwrap_or(0.0)))
}

/// How `built` differs from its entry. `parameters` gives each parameter's domain and period.
fn differences<T>(
    entry: &Value,
    built: Result<T, Error>,
    parameters: impl Fn(&T) -> Vec<(Interval, Option<f64>)>,
    derivatives: impl Fn(&T, DVec2) -> Vec<DVec3>,
) -> Vec<String> {
    let (built, samples) = match (built, entry["samples"].as_array()) {
        (Ok(built), Some(samples)) => (built, samples),
        (Err(_), None) => return Vec::new(),
        (Ok(_), None) => return vec!["accepted, but OpenCASCADE refuses it".into()],
        (Err(error), Some(_)) => return vec![format!("refused: {error}")],
    };
    let mut found = Vec::new();
    let mut compare = |what: String, ours: DVec3, theirs: DVec3| {
        if !ours.abs_diff_eq(theirs, 1e-10 * theirs.length().max(1.0)) {
            found.push(format!("{what} is {ours}, not {theirs}"));
        }
    };
    for (index, (domain, period)) in parameters(&built).into_iter().enumerate() {
        compare(
            format!("domain {index}"),
            DVec3::new(domain.first, domain.last, 0.0),
            vector(&entry["domains"][index]),
        );
        let [ours, theirs] = [period, entry["periods"][index].as_f64()]
            .map(|period| DVec3::X * period.unwrap_or(0.0));
        compare(format!("period {index}"), ours, theirs);
    }
    for sample in samples {
        for (index, ours) in
            derivatives(&built, vector(&sample[0]).truncate()).into_iter().enumerate()
        {
            compare(
                format!("derivative {index} at {}", sample[0]),
                ours,
                vector(&sample[index + 1]),
            );
        }
    }
    found
}

fn replay(section: &str, differences: impl Fn(&Value, Fields) -> Vec<String>) {
    assert!(!entries(section).is_empty());
    let report = entries(section).iter().filter_map(|entry| {
        let record = entry["record"].as_str().unwrap();
        differences(entry, Fields::new(record))
            .first()
            .map(|difference| format!("{record:.70}: {difference}\n"))
    });
    let report: String = report.collect();
    assert!(report.is_empty(), "{report}");
}

fn curve_differences<P: Dimension>(entry: &Value, mut fields: Fields) -> Vec<String> {
    differences(
        entry,
        fields.curve::<P>(),
        |curve| vec![(curve.domain(), curve.period())],
        |curve, at| <[P; 3]>::from(curve.d2(at.x)).map(P::to_3d).into(),
    )
}

#[test]
fn curves_agree() {
    replay("curves", curve_differences::<DVec3>);
}

#[test]
fn curves_in_the_plane_agree() {
    replay("curves2d", curve_differences::<DVec2>);
}

fn surface_differences(entry: &Value, mut fields: Fields) -> Vec<String> {
    differences(
        entry,
        fields.surface(),
        |surface| {
            vec![(surface.u_domain(), surface.u_period()), (surface.v_domain(), surface.v_period())]
        },
        |surface, uv| <[DVec3; 6]>::from(surface.d2(uv)).into(),
    )
}

#[test]
fn surfaces_agree() {
    replay("surfaces", surface_differences);
    replay("broken_surfaces", surface_differences);
}

#[test]
fn frames_choose_the_same_x_axis() {
    for entry in entries("frames") {
        let frame = Frame::new(DVec3::ZERO, vector(&entry["z"])).unwrap();
        assert_near(frame.x(), vector(&entry["x"]), 1e-11, &entry.to_string());
    }
}
