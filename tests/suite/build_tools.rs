//! `CC='minicc --cc'` under each build tool, on the project in tests/builds.

use std::fs;
use std::process::Command;

use crate::support::{Execute, Scratch, installed, project_path};

/// A copy of the project, unless one of the tools is missing.
fn project(tools: &[&str]) -> Option<Scratch> {
    tools.iter().try_for_each(|tool| installed(&[tool]).map(drop))?;
    let scratch = Scratch::new();
    scratch.command("cp").arg("-R").arg(project_path("tests/builds/.")).arg(".").succeed();
    Some(scratch)
}

/// A command whose words spaces separate, with minicc for its C compiler.
fn tool(scratch: &Scratch, line: &str) -> Command {
    let mut words = line.split(' ');
    let mut command = scratch.command(words.next().unwrap());
    command.args(words).env("CC", format!("{} --cc", scratch.minicc().get_program().display()));
    for inherited in ["CFLAGS", "CPPFLAGS", "LDFLAGS", "MAKEFLAGS", "CARGO_TARGET_DIR"] {
        command.env_remove(inherited);
    }
    command
}

fn assert_runs(scratch: &Scratch, program: &str) {
    assert_eq!(scratch.program(program).succeed().text(), "5 after 1 call\n");
}

fn assert_built(scratch: &Scratch, folder: &str, shared_library: &str) {
    assert_runs(scratch, &format!("{folder}/with_shared"));
    assert_runs(scratch, &format!("{folder}/with_static"));
    let exports = tool(scratch, "nm -D").arg(format!("{folder}/{shared_library}")).succeed().text();
    assert!(exports.contains("T diagonal") && !exports.contains("square"), "{exports}");
}

fn assert_ninja_tracks_the_header(scratch: &Scratch) {
    let plan = || tool(scratch, "ninja -C build -n").succeed().text();
    assert!(plan().contains("no work to do"), "{}", plan());
    tool(scratch, "touch -d tomorrow shapes.h").succeed();
    assert!(plan().contains("shapes.c.o"), "{}", plan());
}

#[test]
fn autoconf_and_libtool() {
    let Some(scratch) = project(&["autoreconf", "automake", "libtoolize"]) else { return };
    tool(&scratch, "autoreconf --install").succeed();
    let answers = tool(&scratch, "sh configure").succeed().text();
    for answer in
        ["GNU C... yes", "build shared libraries... yes", "containing sqrt... -lm", "gcc3"]
    {
        assert!(answers.contains(answer), "{answer}: {answers}");
    }
    tool(&scratch, "make").succeed();
    assert_built(&scratch, ".", ".libs/libshapes.so");
}

#[test]
fn cmake() {
    let Some(scratch) = project(&["cmake", "ninja"]) else { return };
    tool(&scratch, "cmake -G Ninja -B build -DCMAKE_BUILD_TYPE=Release").succeed();
    let commands = tool(&scratch, "ninja -C build -v").succeed().text();
    assert!(commands.contains("-fPIC") && commands.contains("-std=gnu11"), "{commands}");
    assert_built(&scratch, "build", "libshapes.so");
    assert_ninja_tracks_the_header(&scratch);
}

#[test]
fn meson() {
    let Some(scratch) = project(&["meson", "ninja"]) else { return };
    tool(&scratch, "meson setup build").succeed();
    tool(&scratch, "ninja -C build").succeed();
    assert_built(&scratch, "build", "libshapes.so");
    assert_ninja_tracks_the_header(&scratch);
}

#[test]
fn the_cc_crate() {
    let Some(scratch) = project(&["cargo"]) else { return };
    // Under its own name, the manifest would make cargo take the folder for a package.
    fs::rename(scratch.path("Cargo.toml.in"), scratch.path("Cargo.toml")).unwrap();
    // minicc's own dependencies build with the crate, so it has been downloaded.
    fs::copy(project_path("Cargo.lock"), scratch.path("Cargo.lock")).unwrap();
    tool(&scratch, "cargo build --offline").succeed();
    assert_runs(&scratch, "target/debug/with_static");
}

#[test]
fn ccache_hits_and_sees_a_header_that_holds_only_macros() {
    let Some(scratch) = project(&["ccache"]) else { return };
    std::os::unix::fs::symlink(scratch.minicc().get_program(), scratch.path("minicc-cc")).unwrap();
    scratch.write(
        "prog.c",
        "#include <stdio.h>\n#include \"n.h\"\nint main(void) { printf(\"%d\", N); }\n",
    );
    let ccache = |line: &str| {
        let mut ccache = tool(&scratch, line);
        // Without this, ccache distrusts a header that was written within the last second.
        ccache.env("CCACHE_SLOPPINESS", "include_file_mtime,include_file_ctime");
        ccache.env("CCACHE_DIR", scratch.path("cache")).succeed().text()
    };
    for value in ["1", "22", "1"] {
        scratch.write("n.h", format!("#define N {value}\n"));
        ccache("ccache ./minicc-cc -c prog.c");
        scratch.program("minicc-cc").arg("prog.o").succeed();
        assert_eq!(scratch.program("a.out").succeed().text(), value);
    }
    let statistics = ccache("ccache --print-stats");
    assert!(statistics.contains("direct_cache_hit\t1"), "{statistics}");
}

#[test]
fn ninja_reads_odd_names_back() {
    let Some(scratch) = project(&["ninja"]) else { return };
    scratch.write("a=b/[c] d.h", "");
    scratch.write("prog.c", "#include \"a=b/[c] d.h\"\n");
    let rule = "rule cc\n  command = $$CC -MD -c $in\n  depfile = prog.d\n  deps = gcc\n";
    scratch.write("build.ninja", format!("{rule}build prog.o: cc prog.c\n"));
    tool(&scratch, "ninja").succeed();
    assert!(tool(&scratch, "ninja").succeed().text().contains("no work to do"));
}
