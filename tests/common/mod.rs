//! What several test binaries share.
#![allow(dead_code, reason = "each binary uses only some of it")]

#[cfg(feature = "freecad")]
pub mod freecad;
