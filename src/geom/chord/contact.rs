//! Where two nearly straight stretches of curve meet: by Newton's method where they cross, and by following their
//! distance where they run side by side.

use glam::DVec2;
use smallvec::SmallVec;

use super::{Chord, PlaneCurve};

const NEWTON_STEPS: usize = 12;
const BISECTIONS: usize = 48;

/// How many steps are taken along stretches that run side by side.
const STATIONS: usize = 6;

/// Chords that are nearer to parallel than this sine may be parallel.
const PARALLEL_SINE: f64 = 1e-8;

/// Stretches that have less than this share of their range in common meet end to end.
const END_TO_END_SHARE: f64 = 1e-6;

/// The share of the touching distance to which a foot point is found.
const FOOT_PRECISION: f64 = 0.01;

/// A curve that doubles back changes sides only if it gets further than this share of its coordinates from itself.
const SIDE_ROUNDING: f64 = 1e-14;

/// A chord with its curve, and the distance under which another curve touches it.
pub(crate) struct Stretch<'a, C> {
    pub chord: &'a Chord,
    pub curve: &'a C,
    pub touch: f64,
}

impl<C> Clone for Stretch<'_, C> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<C> Copy for Stretch<'_, C> {}

/// A common point of two stretches.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Contact {
    pub parameters: [f64; 2],
    /// Whether the curves run along each other here.
    pub overlaps: bool,
}

type Contacts = SmallVec<[Contact; 2]>;

impl<C: PlaneCurve> Stretch<'_, C> {
    /// The points where the two cross or touch. An overlap gives those of its ends at which a curve ends.
    pub fn contacts(self, other: Self) -> Contacts {
        self.meet(other, |pair| pair.contacts())
    }

    /// The points where two stretches of one curve pass through each other. Merely doubling back gives none.
    pub fn crossings(self, other: Self) -> Contacts {
        self.meet(other, |pair| pair.crossings())
    }

    fn meet(self, other: Self, alongside: impl Fn(Pair<'_, C>) -> Contacts) -> Contacts {
        if self.is_clear_of(other) || other.is_clear_of(self) {
            return Contacts::new();
        }
        let [a, b] = [self.chord, other.chord];
        let sine = a.vector().normalize_or_zero().perp_dot(b.vector().normalize_or_zero());
        if sine.abs() > a.spread() + b.spread() + PARALLEL_SINE {
            self.transversal(other).into_iter().collect()
        } else {
            alongside(Pair(self, other))
        }
    }

    /// Whether `other` lies wholly to one side, or this has no length.
    fn is_clear_of(self, other: Self) -> bool {
        let Some(along) = self.chord.vector().try_normalize() else { return true };
        let margin = self.chord.sag + other.chord.sag + self.touch;
        let [first, last] = other.chord.ends.map(|end| along.perp_dot(end - self.chord.ends[0]));
        first.min(last) > margin || first.max(last) < -margin
    }

    /// Stretches that are nowhere parallel meet at most once.
    fn transversal(self, other: Self) -> Option<Contact> {
        let (mut s, mut t) = (self.chord.range.at(0.5), other.chord.range.at(0.5));
        for _ in 0..NEWTON_STEPS {
            let ((p, dp), (q, dq)) = (self.curve.d1(s), other.curve.d1(t));
            if p.distance(q) <= self.touch {
                return Some(Contact { parameters: [s, t], overlaps: false });
            }
            let next = (
                self.chord.range.clamp(s + (q - p).perp_dot(dq) / dp.perp_dot(dq)),
                other.chord.range.clamp(t + (q - p).perp_dot(dp) / dp.perp_dot(dq)),
            );
            if next == (s, t) {
                break;
            }
            (s, t) = next;
        }
        None
    }

    /// The parameter of the stretch's point that is nearest to `point`.
    pub fn foot(self, point: DVec2) -> f64 {
        let (range, vector) = (self.chord.range, self.chord.vector());
        let share = (point - self.chord.ends[0]).dot(vector) / vector.length_squared();
        let mut t = range.clamp(range.at(share));
        for _ in 0..NEWTON_STEPS {
            let (on, tangent) = self.curve.d1(t);
            let next = range.clamp(t + (point - on).dot(tangent) / tangent.length_squared());
            let moved = (next - t).abs() * tangent.length();
            t = next;
            if moved <= FOOT_PRECISION * self.touch {
                break;
            }
        }
        t
    }

    /// Whether a parameter is at an end of the whole curve.
    pub fn is_at_end(self, t: f64) -> bool {
        let speed = self.chord.vector().length() / self.chord.range.length();
        let range = self.curve.range();
        (t - range.first).min(range.last - t) * speed <= 2.0 * self.touch
    }
}

/// A point of the first stretch and its foot on the second.
#[derive(Clone, Copy)]
struct Station {
    parameters: [f64; 2],
    touches: bool,
    /// The distance across the second stretch, with a sign.
    side: f64,
    /// Changes sign where the stretches are parallel.
    slant: f64,
}

impl Station {
    fn contact(&self, overlaps: bool) -> Contact {
        Contact { parameters: self.parameters, overlaps }
    }
}

/// Two stretches that run side by side.
struct Pair<'a, C>(Stretch<'a, C>, Stretch<'a, C>);

impl<C: PlaneCurve> Pair<'_, C> {
    fn station(&self, s: f64) -> Station {
        let (p, dp) = self.0.curve.d1(s);
        let t = self.1.foot(p);
        let (q, dq) = self.1.curve.d1(t);
        Station {
            parameters: [s, t],
            touches: p.distance(q) <= self.0.touch,
            side: dq.normalize_or_zero().perp_dot(p - q),
            slant: dq.perp_dot(dp),
        }
    }

    /// Stations over the part that the two have in common.
    fn stations(&self) -> [Station; STATIONS + 1] {
        let [from, to] = self.1.chord.ends.map(|end| self.0.foot(end));
        std::array::from_fn(|step| {
            self.station(from + (to - from) * (step as f64 / STATIONS as f64))
        })
    }

    fn contacts(&self) -> Contacts {
        let stations = self.stations();
        let ends = [stations[0], stations[STATIONS]];
        // Stretches that only meet end to end may be parts of an overlap; a real contact shows in their neighbours.
        let common = (ends[1].parameters[0] - ends[0].parameters[0]).abs();
        let is_point = common <= END_TO_END_SHARE * self.0.chord.range.length();
        let overlaps = !is_point && stations.iter().all(|station| station.touches);
        if overlaps || is_point {
            let ends_a_curve = |&&Station { parameters: [s, t], touches, .. }: &&Station| {
                touches && (self.0.is_at_end(s) || self.1.is_at_end(t))
            };
            return ends.iter().filter(ends_a_curve).map(|end| end.contact(overlaps)).collect();
        }
        let between = stations.windows(2).filter(|pair| !pair[0].touches && !pair[1].touches);
        let between = between.flat_map(|pair| {
            let root = |low, high| self.bisect(low, high, |station| station.side);
            match self.bisect(pair[0], pair[1], |station| station.slant) {
                Some(turn) if turn.touches => [Some(turn), None],
                Some(turn) => [root(pair[0], turn), root(turn, pair[1])],
                None => [root(pair[0], pair[1]), None],
            }
        });
        let all = stations.iter().copied().chain(between.flatten());
        all.filter(|station| station.touches).map(|station| station.contact(false)).collect()
    }

    fn crossings(&self) -> Contacts {
        let [start, end] = self.0.chord.ends;
        let rounding = SIDE_ROUNDING * start.abs().max(end.abs()).max_element();
        let stations = self.stations();
        let apart = stations.iter().filter(|station| station.side.abs() > rounding);
        let roots = (apart.clone().zip(apart.skip(1)))
            .filter_map(|(&low, &high)| self.bisect(low, high, |station| station.side));
        roots.filter(|root| root.touches).map(|root| root.contact(false)).collect()
    }

    /// Where `value` is zero, if it changes sign between two stations.
    fn bisect(
        &self,
        mut low: Station,
        mut high: Station,
        value: impl Fn(&Station) -> f64,
    ) -> Option<Station> {
        if (value(&low) < 0.0) == (value(&high) < 0.0) {
            return None;
        }
        for _ in 0..BISECTIONS {
            let middle = self.station(low.parameters[0].midpoint(high.parameters[0]));
            if (value(&middle) < 0.0) == (value(&low) < 0.0) { low = middle } else { high = middle }
        }
        Some(low)
    }
}
