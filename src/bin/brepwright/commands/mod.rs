//! One file for each command. Each has an `Args`, whose doc comment is its help, and a `run`.

mod completions;
mod convert;
mod extract;
mod make;
mod remove_face;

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
    Make => make,
    Completions => completions,
    Convert => convert,
    RemoveFace => remove_face,
    Extract => extract,
}
