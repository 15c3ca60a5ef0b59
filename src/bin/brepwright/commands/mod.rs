//! One file for each command. Each has an `Args`, whose doc comment is its help, and a `run`.

mod check;
mod completions;
mod convert;
mod diff;
mod dump;
mod extract;
mod info;
mod make;
mod mesh;
mod remove_face;
mod render;

use crate::outcome::Outcome;

macro_rules! commands {
    ($($variant:ident => $module:ident,)*) => {
        #[derive(Debug, clap::Subcommand)]
        pub enum Command {
            $($variant($module::Args),)*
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
    Check => check,
    Completions => completions,
    Convert => convert,
    Diff => diff,
    Dump => dump,
    Extract => extract,
    Info => info,
    Make => make,
    RemoveFace => remove_face,
    Mesh => mesh,
    Render => render,
}
