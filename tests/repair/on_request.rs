//! Tightening, removing what is small, continuities, and the options themselves.

use std::ops::ControlFlow;
use std::sync::{Arc, Mutex};

use brepwright::check::{self, Code};
use brepwright::geom::{Frame, Surface};
use brepwright::glam::{DVec3, dvec3};
use brepwright::make;
use brepwright::measure::volume;
use brepwright::repair::{self, Error, Fix, RepairOptions};
use brepwright::topo::{Continuity, Edge, Face, Model, Shape};

use crate::common::Outcome;
use crate::support::{assert_close, counts, face, largest_tolerance, mended, read, ring, solid};

fn blamed(model: &Model, shape: &Shape, code: Code) -> Outcome<Vec<String>> {
    let report = check::check(model, shape)?;
    let found = report.findings().iter().filter(|finding| finding.code() == code);
    Ok(found.map(|finding| finding.path().to_owned()).collect())
}

#[test]
fn inflated_tolerances_are_reported_and_lowered_on_request() -> Outcome {
    let (mut model, plate) = read("problems/inflated-tolerances.brep")?;
    assert_eq!(blamed(&model, &plate, Code::InflatedTolerance)?.len(), 7 + 15 + 10);
    let kept = repair::repair(&mut model, &plate)?;
    assert_eq!(largest_tolerance(&model, kept.shape()), 0.5);
    let tight = repair::repair_with(&mut model, &plate, &RepairOptions::default().tighten(true))?;
    assert!(tight.report().findings().is_empty(), "{}", tight.report());
    assert_eq!(largest_tolerance(&model, tight.shape()), 1e-7);
    Ok(())
}

#[test]
fn a_sliver_is_reported_and_removed_on_request() -> Outcome {
    let (mut model, block) = read("problems/sliver-face.brep")?;
    assert_eq!(blamed(&model, &block, Code::SliverFace)?, ["Solid1/Face3"]);
    for (size, parts) in [(1e-5, [7, 15, 10]), (1e-3, [6, 12, 8])] {
        let repaired =
            repair::repair_with(&mut model, &block, &RepairOptions::default().small(size))?;
        assert!(repaired.report().is_valid());
        assert_eq!(counts(&model, repaired.shape()), parts);
        assert!((volume(&model, repaired.shape())? - 12000.0).abs() < 1e-6);
    }
    Ok(())
}

#[test]
fn a_tiny_edge_is_reported_and_contracted_on_request() -> Outcome {
    let mut model = Model::new();
    let corners = [DVec3::ZERO, dvec3(9.0, 0.0, 0.0), dvec3(9.0, 1e-4, 0.0), dvec3(0.0, 5.0, 0.0)];
    let outline = make::polygon(&mut model, &corners)?;
    let sheet = make::planar_face(&mut model, &outline)?;
    assert_eq!(blamed(&model, &sheet, Code::TinyEdge)?.len(), 1);
    let repaired = repair::repair_with(&mut model, &sheet, &RepairOptions::default().small(1e-3))?;
    assert!(repaired.report().findings().is_empty(), "{}", repaired.report());
    assert_eq!(counts(&model, repaired.shape()), [1, 3, 3]);
    assert!(largest_tolerance(&model, repaired.shape()) < 1e-4);
    Ok(())
}

#[test]
fn tangent_faces_are_recorded_and_others_are_not() -> Outcome {
    let mut model = Model::new();
    let top = ring(&mut model, DVec3::ZERO, DVec3::Z, DVec3::X, 1.0)?;
    let foot = ring(&mut model, -DVec3::Z, DVec3::Z, DVec3::X, 1.0)?;
    let dome = face(&mut model, Surface::sphere(Frame::XYZ, 1.0)?, std::slice::from_ref(&top))?;
    let wall =
        face(&mut model, Surface::cylinder(Frame::XYZ, 1.0)?, &[foot.clone(), top.reversed()])?;
    let base = face(&mut model, Surface::plane(Frame::at(-DVec3::Z)?), &[foot])?;
    let silo = solid(&mut model, &[&[dome, wall, base.reversed()]])?;
    let silo = mended(&mut model, &silo).into_shape();
    let marked =
        repair::repair_with(&mut model, &silo, &RepairOptions::default().continuities(true))?;
    let faces = model.subshapes::<Face>(marked.shape())?;
    for (other, expected) in [(0, Continuity::G1), (2, Continuity::C0)] {
        let edges = model.subshapes::<Edge>(&faces[other])?;
        let mut shared = model
            .explore::<Edge>(&faces[1])?
            .filter(|own| edges.iter().any(|edge| edge.is_same(own)));
        let edge = shared.next().ok_or("no shared edge")?;
        assert_eq!(model.continuity(&edge, &faces[1], &faces[other])?, expected);
    }
    assert_close(volume(&model, marked.shape())?, 5.0 / 3.0 * std::f64::consts::PI);
    Ok(())
}

#[test]
fn progress_rises_to_one_and_can_cancel() -> Outcome {
    let (mut model, can) = read("problems/cylinder-without-seam.brep")?;
    let seen = Arc::new(Mutex::new(Vec::new()));
    let log = Arc::clone(&seen);
    let options = RepairOptions::default().progress(move |done| {
        log.lock().unwrap().push(done);
        ControlFlow::Continue(())
    });
    assert!(repair::repair_with(&mut model, &can, &options)?.report().is_valid());
    let seen = seen.lock().unwrap();
    assert!(seen.is_sorted() && seen[0] == 0.0 && seen.last() == Some(&1.0));

    let stop =
        |done: f64| if done > 0.1 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) };
    let cancelled = repair::repair_with(&mut model, &can, &RepairOptions::default().progress(stop));
    assert!(matches!(cancelled, Err(Error::Cancelled)));
    Ok(())
}

#[test]
fn options_out_of_range_and_dead_handles_are_errors() -> Outcome {
    let mut model = Model::new();
    let ball = make::sphere(&mut model, 1.0)?;
    let plain = RepairOptions::default;
    for options in
        [plain().small(-1.0), plain().max_tolerance(f64::NAN), plain().only([Fix::Small])]
    {
        assert!(matches!(
            repair::repair_with(&mut model, &ball, &options),
            Err(Error::InvalidArgument { .. })
        ));
    }
    assert!(matches!(
        brepwright::Error::from(repair::repair(&mut Model::new(), &ball).unwrap_err()),
        brepwright::Error::Topology(_)
    ));
    Ok(())
}
