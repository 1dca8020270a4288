//! The preprocessor where it meets files, flags and the environment.

use crate::support::{End, Execute, Scratch, c_files};

fn project(files: &[(&str, &str)]) -> Scratch {
    let scratch = Scratch::new();
    files.iter().for_each(|(name, text)| scratch.write(name, text));
    scratch
}

fn words(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

fn preprocessed(scratch: &Scratch, arguments: &[&str]) -> String {
    words(&scratch.minicc().args(["-E", "-P"]).args(arguments).succeed().text())
}

#[test]
fn headers_are_sought_beside_the_includer_then_in_order_then_built_in() {
    let scratch = project(&[
        ("src/main.c", "#include \"a.h\"\n#include <a.h>\n#include <b.h>\n#include <ctype.h>\n"),
        ("src/a.h", "beside"),
        ("first/a.h", "first"),
        ("second/a.h", "second"),
        ("second/b.h", "#define NAME \"a.h\"\n#include NAME"),
        ("second/ctype.h", "mine"),
    ]);
    assert_eq!(
        preprocessed(&scratch, &["-Ifirst", "-Isecond", "src/main.c"]),
        "beside first second mine"
    );
}

#[test]
fn pragma_once_knows_a_file_by_any_path() {
    let scratch = project(&[
        ("main.c", "#include \"d/a.h\"\n#include \"d/../d/a.h\"\n#include \"link.h\"\n"),
        ("d/a.h", "_Pragma(\"once\") body"),
    ]);
    std::os::unix::fs::symlink("d/a.h", scratch.path("link.h")).unwrap();
    assert_eq!(preprocessed(&scratch, &["main.c"]), "body");
}

#[test]
fn forced_includes_come_after_the_macro_flags() {
    let scratch = project(&[("main.c", "B"), ("a.h", "A\n#define B 2")]);
    assert_eq!(preprocessed(&scratch, &["-include", "a.h", "-DA=1", "main.c"]), "1 2");
}

#[test]
fn the_date_is_fixed_unless_the_environment_gives_one() {
    let scratch = project(&[("main.c", "__DATE__ __TIME__")]);
    let mut minicc = scratch.minicc();
    minicc.args(["-E", "-P", "main.c"]).env_remove("SOURCE_DATE_EPOCH");
    assert_eq!(minicc.succeed().text(), "\"Jan  1 1970\" \"00:00:00\"\n");
    minicc.env("SOURCE_DATE_EPOCH", "1700000000");
    assert_eq!(minicc.succeed().text(), "\"Nov 14 2023\" \"22:13:20\"\n");
    assert_eq!(minicc.env("SOURCE_DATE_EPOCH", "today").outcome().end, End::Status(1));
}

#[test]
fn errors_in_headers_come_in_reading_order_and_name_the_includer() {
    let scratch = project(&[
        ("main.c", "int a = one;\n#include \"a.h\"\nint c = three;\n"),
        ("a.h", "\nint b = two;\n"),
    ]);
    let messages = scratch.minicc().arg("main.c").outcome().stderr;
    let places: Vec<_> =
        messages.lines().filter_map(|line| line.split_once(": ")).map(|(place, _)| place).collect();
    assert_eq!(places, ["main.c:1:9", "a.h:2:9", "main.c:2:10", "main.c:3:9"], "{messages}");
}

#[test]
fn the_output_compiles_to_what_the_source_does() {
    let scratch = Scratch::new();
    let is_about_macros = |path: &_| format!("{path:?}").contains("/pp_");
    let sources: Vec<_> = c_files("tests/golden/c11").into_iter().filter(is_about_macros).collect();
    assert!(!sources.is_empty());
    for source in sources {
        scratch.minicc().args(["-std=c11", "-E", "-o", "flat.c"]).arg(&source).succeed();
        scratch.minicc().args(["-std=c11", "flat.c", "-o", "flat"]).succeed();
        let expected = std::fs::read(source.with_extension("out")).unwrap();
        assert_eq!(scratch.program("flat").succeed().stdout, expected, "{source:?}");
    }
}
