//! A real program: Lua, unmodified, from the crate that packages its source.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;

use crate::support::{Execute, Scratch, c_files, project_path};

/// A debug build of minicc may share the machine with every other test.
const BUILD_LIMIT: Duration = Duration::from_secs(600);

#[test]
fn lua_builds_and_runs() {
    let (scratch, folder) = (Scratch::new(), crate_folder("lua-src").join("lua-5.4.9"));
    let mut minicc = scratch.minicc_with("-std=gnu17 -O2 -DLUA_USE_POSIX -o lua");
    minicc.arg("-I").arg(&folder).args(c_files(folder.to_str().unwrap()));
    minicc.arg(project_path("tests/lua/main.c")).arg("-lm");
    let build = minicc.outcome_within(b"", BUILD_LIMIT);
    assert!(build.succeeded(), "{build}");

    let run = scratch.program("lua").arg(project_path("tests/lua/tour.lua")).succeed();
    assert_eq!(run.text(), fs::read_to_string(project_path("tests/lua/tour.out")).unwrap());
}

/// Where Cargo has unpacked a dependency.
fn crate_folder(name: &str) -> PathBuf {
    let mut cargo = Command::new(env!("CARGO"));
    cargo.current_dir(project_path("")).args(["metadata", "--format-version=1", "--offline"]);
    let output = cargo.arg("--filter-platform=x86_64-unknown-linux-gnu").succeed().stdout;
    let metadata: serde_json::Value = serde_json::from_slice(&output).unwrap();
    let mut packages = metadata["packages"].as_array().unwrap().iter();
    let package = packages.find(|package| package["name"] == name).unwrap();
    Path::new(package["manifest_path"].as_str().unwrap()).parent().unwrap().to_owned()
}
