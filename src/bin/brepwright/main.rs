//! The `brepwright` command.

fn main() {}
