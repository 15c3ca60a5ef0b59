//! Inside, outside or on the boundary.

/// Where a point is, relative to a solid or a face.
#[doc(alias = "TopAbs_State")]
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Containment {
    /// In the interior.
    Inside,
    /// Within the tolerance of the boundary.
    OnBoundary,
    /// Neither.
    Outside,
}
