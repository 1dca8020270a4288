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

#[test]
fn include_next_goes_through_the_folders_in_gccs_order() {
    let folders = ["quoted", "listed", "vendor", "root/usr/include", "last"];
    let scratch = project(&[("main.c", "#include \"a.h\"\n")]);
    for folder in folders {
        let next = "#if __has_include_next(<a.h>)\n#include_next <a.h>\n#endif\n";
        scratch.write(&format!("{folder}/a.h"), format!("{folder}\n{next}"));
    }
    // Naming a later folder with -I too does not bring it forward.
    let flags = "--cc -idirafter last --sysroot=root -isystem vendor -Ivendor -Ilisted -iquote quoted main.c";
    let mut flags: Vec<_> = flags.split(' ').collect();
    assert_eq!(preprocessed(&scratch, &flags), folders.join(" "));
    flags.push("-nostdinc");
    assert_eq!(preprocessed(&scratch, &flags), "quoted listed vendor last");
}

#[test]
fn only_a_guard_around_the_whole_file_spares_a_second_reading() {
    for (header, expected) in [
        ("#ifndef G\n#define G\nin\n#endif\n", "in in"),
        ("before\n#ifndef G\n#define G\n#endif\n", "before before before"),
        ("#ifndef G\n#define G\n#endif\nafter\n", "after after after"),
        ("#ifndef G\n#define G\n#else\nagain\n#endif\n", "again"),
        ("#ifndef G\n#define G\n#endif\n#ifdef G\nsecond\n#endif\n", "second second second"),
    ] {
        let main = "#include \"a.h\"\n#include \"a.h\"\n#undef G\n#include \"a.h\"\n";
        let scratch = project(&[("main.c", main), ("a.h", header)]);
        assert_eq!(preprocessed(&scratch, &["main.c"]), expected, "{header}");
    }
}

#[test]
fn every_file_that_is_entered_gets_a_marker() {
    let scratch = project(&[
        ("main.c", "#include \"macros.h\"\nN\n#include <v.h>\n"),
        ("macros.h", "#include \"empty.h\"\n#define N 1\n"),
        ("empty.h", ""),
        ("vendor/v.h", "v"),
    ]);
    let expected = "# 1 \"main.c\"\n# 1 \"macros.h\" 1\n# 1 \"empty.h\" 1\n# 1 \"macros.h\" 2\n\
                    # 1 \"main.c\" 2\n\n1\n# 1 \"vendor/v.h\" 1 3\nv\n# 3 \"main.c\" 2\n";
    assert_eq!(scratch.minicc_with("-E -isystem vendor main.c").succeed().text(), expected);
}

#[test]
fn embed_reads_bytes_and_counts_as_a_dependency() {
    let source = "#embed \"data\"\n| \n#embed \"data\" limit(1 + 1) prefix(0,) suffix(,9) if_empty(no)\n|\n\
                  #embed \"data\" __limit__(0) prefix(no) if_empty(none)\n\
                  #if __has_embed(\"data\") == 1 && __has_embed(\"data\" limit(0)) == 2 \\\n\
                  && !__has_embed(\"absent\") && !__has_embed(\"data\" vendor::odd(1))\nknown\n#endif\n";
    let scratch = project(&[("main.c", source)]);
    scratch.write("data", [0, 255, b'\r']);
    assert_eq!(preprocessed(&scratch, &["main.c"]), "0, 255, 13 | 0, 0, 255 ,9 | none known");
    assert_eq!(scratch.minicc_with("-MM main.c").succeed().text(), "main.o: main.c \\\n data\n");
}

#[test]
fn a_macro_can_be_saved_and_restored() {
    let source = "#define A 1\n#pragma push_macro(\"A\")\n_Pragma(\"push_macro(\\\"B\\\")\")\n\
                  #undef A\n#define B 2\nA B\n#pragma pop_macro(\"A\")\n#pragma pop_macro(\"B\")\n\
                  #pragma pop_macro(\"A\")\nA B\n";
    assert_eq!(preprocessed(&project(&[("main.c", source)]), &["main.c"]), "A 2 1 B");
}

#[test]
fn questions_about_the_compiler_get_true_answers() {
    let source = "__has_builtin(__builtin_clz) __has_builtin(__builtin_absent) __has_attribute(packed) \
                  __has_attribute(__cleanup__) __has_attribute(absent) __has_c_attribute(gnu::packed) \
                  __has_c_attribute(packed)\n#if __has_c_attribute(nodiscard) > 201900\nyes\n#endif";
    assert_eq!(preprocessed(&project(&[("main.c", source)]), &["main.c"]), "1 0 1 1 0 1 0 yes");
}

#[test]
fn a_prefix_map_rewrites_the_files_name() {
    let scratch =
        project(&[("src/main.c", "__FILE__ __FILE_NAME__ __BASE_FILE__ __INCLUDE_LEVEL__")]);
    let flags = ["-ffile-prefix-map=src=old", "-fmacro-prefix-map=src=/new", "src/main.c"];
    assert_eq!(preprocessed(&scratch, &flags), "\"/new/main.c\" \"main.c\" \"/new/main.c\" 0");
}
