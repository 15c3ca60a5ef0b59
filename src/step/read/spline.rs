//! B-spline curves and surfaces, with explicit or implicit knots.

use glam::DVec3;

use super::geometry::Geometry;
use crate::geom::{Curve, Knots, Surface};
use crate::step::error::Result;
use crate::step::part21::{Blame, Entity, Field};

/// The knots of one direction, and which of the file's poles go with them.
struct Basis {
    knots: Knots,
    poles: Vec<usize>,
}

impl Geometry<'_> {
    pub fn spline_curve(&self, entity: Entity<'_>) -> Result<Curve> {
        let poles = self.poles(entity, entity.at(2))?;
        let basis = basis(entity, entity.at(1).count()?, poles.len(), [6, 7])?;
        let weights = entity.part("RATIONAL_B_SPLINE_CURVE").map(|rational| {
            weights(rational.at(0), poles.len()).map(|weights| basis.pick(&weights))
        });
        let poles = basis.pick(&poles);
        Curve::bspline(basis.knots, poles, weights.transpose()?).blame(entity)
    }

    pub fn spline_surface(&self, entity: Entity<'_>) -> Result<Surface> {
        let rows = entity.at(3).list()?.map(|row| self.poles(entity, row));
        let rows = rows.collect::<Result<Vec<_>>>()?;
        let length = rows.first().map_or(0, Vec::len);
        if rows.iter().any(|row| row.len() != length) {
            return Err(entity.at(3).is_not("rows of control points of one length"));
        }
        let u = basis(entity, entity.at(1).count()?, rows.len(), [8, 10])?;
        let v = basis(entity, entity.at(2).count()?, length, [9, 11])?;
        let poles = u.poles.iter().flat_map(|&row| v.pick(&rows[row])).collect();
        let weights = entity.part("RATIONAL_B_SPLINE_SURFACE").map(|rational| {
            let given = rational.at(0).list()?.map(|row| weights(row, length));
            let given = given.collect::<Result<Vec<_>>>()?;
            if given.len() != rows.len() {
                return Err(rational.at(0).is_not("a weight for each control point"));
            }
            Ok(u.poles.iter().flat_map(|&row| v.pick(&given[row])).collect())
        });
        Surface::bspline(u.knots, v.knots, poles, weights.transpose()?).blame(entity)
    }

    pub fn poles(&self, entity: Entity<'_>, list: Field<'_>) -> Result<Vec<DVec3>> {
        self.job.spend(entity, list.list()?.len())?;
        list.list()?.map(|pole| self.context.point(pole)).collect()
    }
}

impl Basis {
    fn pick<T: Copy>(&self, given: &[T]) -> Vec<T> {
        self.poles.iter().map(|&index| given[index]).collect()
    }
}

fn weights(list: Field<'_>, count: usize) -> Result<Vec<f64>> {
    if list.list()?.len() != count {
        return Err(list.is_not("a weight for each control point"));
    }
    list.list()?.map(Field::number).collect()
}

/// `at` gives the attributes that hold the multiplicities and the knots, if the entity's type has them.
fn basis(entity: Entity<'_>, degree: usize, pole_count: usize, at: [usize; 2]) -> Result<Basis> {
    if degree == 0 || pole_count < 2 {
        return Err(entity.is_not("a degree of 1 or more, and two or more control points"));
    }
    let evenly = |spans: usize, inner: usize| {
        let multiplicity = |knot| if knot % spans.max(1) == 0 { degree + 1 } else { inner };
        (0..=spans).map(|knot| (knot as f64, multiplicity(knot))).collect()
    };
    let mut knots: Vec<(f64, usize)> = match entity.kind().split('_').next() {
        Some("BEZIER") => evenly((pole_count - 1) / degree, degree),
        Some("QUASI") => evenly(pole_count.saturating_sub(degree), 1),
        Some("UNIFORM") => {
            (0..=pole_count + degree).map(|knot| (knot as f64 - degree as f64, 1)).collect()
        }
        _ => explicit_knots(entity.at(at[0]), entity.at(at[1]))?,
    };
    let total: usize = knots.iter().map(|knot| knot.1).sum();
    if total != pole_count + degree + 1 {
        // OpenCASCADE's periodic form, which is no part of the standard but is found in files.
        let periodic = Knots::periodic(degree, &knots).ok();
        let periodic = periodic.filter(|knots| knots.pole_count() == pole_count);
        let knots = periodic.ok_or_else(|| entity.is_not("knots that match the control points"))?;
        return Ok(Basis { knots, poles: (0..pole_count).collect() });
    }
    // A knot that is repeated more often than the model allows has poles that do nothing, or that repeat the one before.
    let (mut poles, mut passed, last) = (Vec::with_capacity(pole_count), 0, knots.len() - 1);
    for (index, (_, multiplicity)) in knots.iter_mut().enumerate() {
        let excess = multiplicity.saturating_sub(degree + usize::from(index == 0 || index == last));
        poles.extend(passed + excess..passed + *multiplicity);
        passed += *multiplicity;
        *multiplicity -= excess;
    }
    let knots = Knots::new(degree, &knots).blame(entity)?;
    poles.truncate(knots.pole_count());
    Ok(Basis { knots, poles })
}

/// Knots that are equal, or that rounding has made so, become one.
fn explicit_knots(multiplicities: Field<'_>, values: Field<'_>) -> Result<Vec<(f64, usize)>> {
    if multiplicities.list()?.len() != values.list()?.len() {
        return Err(multiplicities.is_not("a multiplicity for each knot"));
    }
    let mut knots: Vec<(f64, usize)> = Vec::with_capacity(values.list()?.len());
    for (multiplicity, value) in multiplicities.list()?.zip(values.list()?) {
        let (multiplicity, value) = (multiplicity.count()?, value.number()?);
        match knots.last_mut() {
            Some(last) if (last.0..=last.0.next_up()).contains(&value) => last.1 += multiplicity,
            _ => knots.push((value, multiplicity)),
        }
    }
    Ok(knots)
}
