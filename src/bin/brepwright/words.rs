//! How numbers and lists of shapes read in what commands print.

use std::fmt::Display;

use brepwright::topo::{Names, Shape};

/// How many shapes a message names.
const MOST_NAMED: usize = 50;

/// The sizes of the numbers that are written out in full.
const WITHOUT_EXPONENT: std::ops::Range<f64> = 1e-4..1e15;

/// A number to so many significant digits, which hides the noise of rounding.
pub fn rounded(value: f64, digits: usize) -> String {
    let value = format!("{value:.*e}", digits - 1).parse().unwrap_or(value) + 0.0;
    let is_plain = value == 0.0 || WITHOUT_EXPONENT.contains(&value.abs());
    if is_plain { value.to_string() } else { format!("{value:e}") }
}

/// The shapes' names, between commas.
pub fn named(names: &Names, shapes: &[impl AsRef<Shape>]) -> String {
    listed(shapes.iter().filter_map(|shape| names.name(shape.as_ref())))
}

/// The first few items between commas, and how many more there are.
pub fn listed(items: impl IntoIterator<Item = impl Display>) -> String {
    let mut items = items.into_iter();
    let first =
        Vec::from_iter(items.by_ref().take(MOST_NAMED).map(|item| item.to_string())).join(", ");
    match items.count() {
        0 => first,
        more => format!("{first} and {more} more"),
    }
}

/// Text with its control characters spelt out as in JSON, so that they cannot drive a terminal.
pub fn escaped(text: impl Display) -> String {
    String::from_iter(text.to_string().chars().map(|character| match character {
        _ if character.is_control() => format!("\\u{:04x}", u32::from(character)),
        _ => character.into(),
    }))
}
