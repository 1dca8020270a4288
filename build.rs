//! Generates the parser from the grammar, and compiles the runtime.

use std::error::Error;
use std::path::PathBuf;
use std::process::Command;
use std::{env, fs};

fn main() -> Result<(), Box<dyn Error>> {
    compile_runtime()?;
    lalrpop::Configuration::new().emit_rerun_directives(true).set_in_dir("grammar").process()
}

/// Spares each link the compiling of the runtime. Where this machine's gcc cannot make an object
/// for the machine that will link, the file is left empty, and minicc falls back on the source.
fn compile_runtime() -> Result<(), Box<dyn Error>> {
    const SOURCE: &str = "runtime/runtime.c";
    println!("cargo::rerun-if-changed={SOURCE}");
    let object = PathBuf::from(env::var_os("OUT_DIR").ok_or("no OUT_DIR")?).join("runtime.o");
    let mut gcc = Command::new("gcc");
    gcc.args(["-c", "-O2", "-fPIE", SOURCE, "-o"]).arg(&object);
    let is_native = env::var("HOST")? == env::var("TARGET")?;
    if !(is_native && gcc.status().is_ok_and(|status| status.success())) {
        fs::write(&object, [])?;
    }
    Ok(())
}
