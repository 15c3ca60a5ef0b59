//! One thing that a repair did.

use std::fmt;

use super::Fix;
use crate::topo::{Name, Shape};

/// One thing that a repair did. It displays as one line with all its parts.
#[derive(Clone, Debug, PartialEq)]
pub struct Change {
    pub(super) fix: Fix,
    pub(super) shape: Shape,
    pub(super) name: Option<Name>,
    pub(super) message: String,
}

impl Change {
    /// The fix that made it.
    pub fn fix(&self) -> Fix {
        self.fix
    }

    /// The sub-shape of the input that was changed, where it is first placed; or one that an earlier change made.
    pub fn shape(&self) -> &Shape {
        &self.shape
    }

    /// Its name in the input, such as `Edge7`, if it has one.
    pub fn name(&self) -> Option<Name> {
        self.name
    }

    /// What was done to it.
    pub fn message(&self) -> &str {
        &self.message
    }
}

impl fmt::Display for Change {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.name {
            Some(name) => write!(f, "{} {name}: {}", self.fix, self.message),
            None => write!(f, "{} new {}: {}", self.fix, self.shape.kind(), self.message),
        }
    }
}
