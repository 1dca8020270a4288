//! Generates the parser from the grammar, and compiles the runtime.

use std::error::Error;
use std::path::PathBuf;
use std::process::Command;
use std::{env, fs};

fn main() -> Result<(), Box<dyn Error>> {
    compile_runtime()?;
    lalrpop::Configuration::new().emit_rerun_directives(true).set_in_dir("grammar").process()
}

/// Spares each link the compiling of the runtime. Where this machine's tools cannot make an archive
/// for the machine that will link, the file is left empty, and minicc falls back on the source.
fn compile_runtime() -> Result<(), Box<dyn Error>> {
    const SOURCE: &str = "runtime/runtime.c";
    println!("cargo::rerun-if-changed={SOURCE}");
    let folder = PathBuf::from(env::var_os("OUT_DIR").ok_or("no OUT_DIR")?);
    let archive = folder.join("runtime.a");
    let succeeds = |command: &mut Command| command.status().is_ok_and(|status| status.success());
    let add_part = |part| {
        let object = folder.join(format!("runtime-{part}.o"));
        let flags = ["-c", "-O2", "-fPIE", &format!("-DPART={part}"), SOURCE, "-o"];
        succeeds(Command::new("gcc").args(flags).arg(&object))
            && succeeds(Command::new("ar").arg("rcs").args([&archive, &object]))
    };
    fs::write(&archive, "!<arch>\n")?;
    if env::var("HOST")? != env::var("TARGET")? || !(1..=3).all(add_part) {
        fs::write(&archive, [])?;
    }
    Ok(())
}
