//! What cannot be meshed is named, and what is too much is refused.

use std::ops::ControlFlow;

use brepwright::geom::{Curve, Frame, Interval, Surface, Triangulation};
use brepwright::glam::{DVec3, dvec2, dvec3};
use brepwright::make;
use brepwright::mesh::{self, Error, Reason, TessellateOptions};
use brepwright::topo::{Model, Shape};

use crate::inspect::triangles;
use crate::sketch::{disc, face, line, plane, polygon};

#[test]
fn failures_are_named_and_the_rest_is_meshed() {
    let mut model = Model::new();
    let block = make::cuboid(&mut model, dvec3(2.0, 3.0, 6.0)).unwrap();
    let ray = model.insert(Curve::line(DVec3::ZERO, DVec3::X).unwrap());
    let endless = model.builder().make_edge();
    model.builder().set_curve(&endless, ray, 1e-7).unwrap();
    model.builder().set_range(&endless, Interval::UNBOUNDED).unwrap();
    let bow_tie = polygon(&[(0.0, 0.0), (1.0, 1.0), (1.0, 0.0), (0.0, 1.0)]);
    let parts: [Shape; 6] = [
        endless.into(),
        block.clone().into(),
        face(&mut model, plane(), Vec::new()).into(),
        face(&mut model, plane(), vec![bow_tie]).into(),
        face(&mut model, plane(), vec![vec![line((0.0, 0.0), (1.0, 0.0))]]).into(),
        model.builder().make_face().into(),
    ];
    let all = make::compound(&mut model, parts).unwrap();

    let before = brepwright::brep::to_bytes(&model, &all).unwrap();
    let refusal = mesh::tessellate(&mut model, &all).unwrap_err();
    assert!(refusal.to_string().starts_with("Face7 cannot be meshed: it is unbounded; "));
    assert_eq!(brepwright::brep::to_bytes(&model, &all).unwrap(), before);
    assert_eq!(model.geometry_count::<Triangulation>(), 0);

    let lenient = TessellateOptions::default().lenient(true);
    let report = mesh::tessellate_with(&mut model, &all, &lenient).unwrap();
    let failures: Vec<_> = report.failures().iter().map(ToString::to_string).collect();
    assert_eq!(
        failures,
        [
            "Face7 cannot be meshed: it is unbounded",
            "Face8 cannot be meshed: its boundary crosses itself",
            "Face9 cannot be meshed: its boundary encloses no area",
            "Face10 cannot be meshed: it has no geometry",
            "Edge1 cannot be meshed: it is unbounded",
        ]
    );
    assert_eq!(triangles(&model, &block).len(), 12);
    assert!((report.deflection() - 0.007).abs() < 1e-9);
}

#[test]
fn a_curved_face_needs_its_pcurves() {
    let mut model = Model::new();
    let can = make::cylinder(&mut model, 1.0, 1.0).unwrap();
    let (wall, edge) = (model.face(&can, 1).unwrap(), model.edge(&can, 1).unwrap());
    model.builder().remove_pcurve(&edge, &wall).unwrap();
    let refusal = mesh::tessellate(&mut model, &can).unwrap_err();
    assert!(
        matches!(refusal, Error::Unmeshable { shape, reason: Reason::MissingPcurve, .. } if shape == *wall)
    );
    let lenient = TessellateOptions::default().lenient(true);
    let report = mesh::tessellate_with(&mut model, &can, &lenient).unwrap();
    let [failure] = report.failures() else { panic!("{report:?}") };
    assert_eq!((failure.shape(), failure.reason()), (&wall.into(), Reason::MissingPcurve));
}

#[test]
fn options_must_be_positive_and_finite() {
    let mut model = Model::new();
    let ball = make::sphere(&mut model, 1.0).unwrap();
    for value in [0.0, -1.0, f64::NAN, f64::INFINITY] {
        for options in [
            TessellateOptions::default().deflection(value),
            TessellateOptions::default().angle(value),
        ] {
            let result = mesh::tessellate_with(&mut model, &ball, &options);
            assert!(matches!(result, Err(Error::InvalidArgument { .. })), "{result:?}");
        }
    }
}

#[test]
fn too_fine_a_mesh_is_refused_and_changes_nothing() {
    let mut model = Model::new();
    let shapes: [Shape; 3] = [
        make::sphere(&mut model, 1.0).unwrap().into(),
        make::cylinder(&mut model, 1.0, 1.0).unwrap().into(),
        face(&mut model, plane(), vec![disc((0.0, 0.0), 1.0)]).into(),
    ];
    let absurd = [
        TessellateOptions::default().deflection(1e-16),
        TessellateOptions::default().deflection(5e-324),
        TessellateOptions::default().angle(1e-300),
        TessellateOptions::default().max_triangles(20),
    ];
    for (shape, options) in
        shapes.iter().flat_map(|shape| absurd.iter().map(move |own| (shape, own)))
    {
        let result = mesh::tessellate_with(&mut model, shape, options);
        assert!(matches!(result, Err(Error::TooFine { .. })), "{options:?} gave {result:?}");
    }
    assert_eq!(model.geometry_count::<Triangulation>(), 0);

    let error = mesh::tessellate_with(
        &mut model,
        &shapes[0],
        &TessellateOptions::default().deflection(1e-6),
    );
    assert!(error.unwrap_err().to_string().starts_with("Face1 would take about "));
}

#[test]
fn cancelling_changes_nothing() {
    let mut model = Model::new();
    let ball = make::sphere(&mut model, 1.0).unwrap();
    let options = TessellateOptions::default().progress(|_| ControlFlow::Break(()));
    assert!(matches!(mesh::tessellate_with(&mut model, &ball, &options), Err(Error::Cancelled)));
    assert_eq!(model.geometry_count::<Triangulation>(), 0);
}

#[test]
fn extreme_geometry_ends_in_a_mesh_a_failure_or_a_refusal() {
    let sizes = [0.0, 1e-300, 1e-30, 1.0, 1e30, 1e90, 1e150];
    for (radius, reach) in sizes.into_iter().flat_map(|radius| sizes.map(|reach| (radius, reach))) {
        let saddle = [(0.0, 0.0, 0.0), (0.0, 1.0, 1.0), (1.0, 0.0, 1.0), (1.0, 1.0, 0.0)];
        let saddle =
            Surface::bezier(1, 1, saddle.map(|pole| radius * DVec3::from(pole)).to_vec(), None);
        for surface in [Ok(plane()), Surface::torus(Frame::XYZ, radius, radius), saddle] {
            let (mut model, surface) = (Model::new(), surface.unwrap());
            if !surface.point(dvec2(0.5 + reach, 0.5)).length().is_finite() {
                continue;
            }
            let face = face(&mut model, surface, vec![disc((0.5, 0.5), reach)]);
            let options =
                TessellateOptions::default().deflection(0.01).max_triangles(100_000).lenient(true);
            match mesh::tessellate_with(&mut model, &face, &options) {
                Ok(report) => assert_eq!(
                    report.failures().is_empty(),
                    model.triangulation(&face).unwrap().is_some()
                ),
                Err(error) => assert!(matches!(error, Error::TooFine { .. })),
            }
        }
    }
}

#[test]
fn a_mesh_only_face_needs_a_triangle() {
    let empty = Triangulation::new(Vec::new(), None, Vec::new(), None, 0.0).unwrap();
    assert!(matches!(
        mesh::face_from_triangulation(&mut Model::new(), empty),
        Err(Error::NoTriangles)
    ));
}
