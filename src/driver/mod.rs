//! The command line: options in, files and an exit status out.
//!
//! [`run`] parses the [`arguments`], turns them into [`options`] and a [`plan`], and starts a
//! [`build`]. That has each source [`compile`]d, calls [`gcc`], and writes the [`output`].

mod arguments;
mod build;
mod compile;
mod completions;
mod dependencies;
mod destination;
mod error;
mod fault;
mod features;
mod gcc;
mod identity;
mod information;
mod input;
mod interpret;
mod launch;
mod options;
mod output;
mod plan;
mod processors;
mod run;
mod runtime;
mod signals;
mod terminal;

pub use run::run;
