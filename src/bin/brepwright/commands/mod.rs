//! One file for each command. Each has an `Args`, whose doc comment is its help, and a `run`.

mod cap;
mod check;
mod completions;
mod convert;
mod damage;
mod defeature;
mod diff;
mod dump;
mod extract;
mod fixtures;
mod glue;
mod info;
mod make;
mod merge_faces;
mod mesh;
mod move_face;
mod offset_face;
mod remove_face;
mod render;
mod repair;
mod sew;
mod shrink;
mod transform;

use crate::outcome::Outcome;

macro_rules! commands {
    ($($variant:ident => $module:ident,)*) => {
        #[derive(Debug, clap::Subcommand)]
        pub enum Command {
            // A negative number then gets its option's own refusal, and is not taken for an unknown flag.
            $(#[command(allow_negative_numbers = true)] $variant($module::Args),)*
        }

        impl Command {
            pub fn run(self) -> Outcome {
                match self {
                    $(Self::$variant(args) => $module::run(args),)*
                }
            }
        }
    };
}

commands! {
    Cap => cap,
    Check => check,
    Completions => completions,
    Convert => convert,
    Damage => damage,
    Defeature => defeature,
    Diff => diff,
    Dump => dump,
    Extract => extract,
    Fixtures => fixtures,
    Glue => glue,
    Info => info,
    Make => make,
    MergeFaces => merge_faces,
    Mesh => mesh,
    MoveFace => move_face,
    OffsetFace => offset_face,
    RemoveFace => remove_face,
    Render => render,
    Repair => repair,
    Sew => sew,
    Shrink => shrink,
    Transform => transform,
}
