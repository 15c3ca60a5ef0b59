//! Repairing shapes, and finishing those that were built by hand.

mod by_hand;
#[cfg(feature = "cli")]
mod command;
#[path = "../common/mod.rs"]
mod common;
mod defects;
mod on_request;
mod support;
mod topology;
