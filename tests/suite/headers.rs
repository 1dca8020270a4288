//! The system's headers, and the compiler's own that complete and adapt them.

use std::fmt::Write;
use std::fs;

use crate::support::{End, Execute, Scratch, assert_no_failures, failures, project_path};

/// The wide `int` with the wrappers, and gcc's conventions with all that glibc can declare.
const BOTH_DIALECTS: [&str; 2] = ["-std=mini-c-ext", "--cc -O2 -D_GNU_SOURCE"];

/// The headers in one folder of the system's whose text passes the test.
fn system_headers(folder: &str, passes: impl Fn(&str) -> bool) -> Vec<String> {
    let roots = ["/usr/include", "/usr/include/x86_64-linux-gnu"];
    let entries = roots.into_iter().flat_map(|root| fs::read_dir(format!("{root}/{folder}")));
    let mut names: Vec<_> = (entries.flatten().map(Result::unwrap))
        .filter(|entry| fs::read_to_string(entry.path()).is_ok_and(|text| passes(&text)))
        .map(|entry| format!("{folder}{}", entry.file_name().display()))
        .collect();
    names.sort();
    names.dedup();
    names
}

fn assert_each_compiles_if_gcc_takes_it(headers: &[String]) {
    assert_no_failures(&failures(headers, |header| {
        let scratch = Scratch::new();
        scratch.write("prog.c", format!("#include <{header}>\n"));
        for flags in BOTH_DIALECTS {
            let outcome = scratch.minicc_with(flags).args(["-fsyntax-only", "prog.c"]).outcome();
            let macros = flags.split(' ').filter(|flag| flag.starts_with("-D"));
            let mut gcc = scratch.command("gcc");
            gcc.args(macros).args(["-fsyntax-only", "prog.c"]);
            if !outcome.succeeded() && gcc.outcome().succeeded() {
                return Err(format!("<{header}> with {flags}: {outcome}"));
            }
        }
        Ok(())
    }));
}

#[test]
fn every_header_of_glibc_compiles() {
    let folders = ["", "arpa/", "net/", "netinet/", "netpacket/", "protocols/", "scsi/", "sys/"];
    let is_glibcs = |text: &str| text.contains("GNU C Library") || text.contains("<features.h>");
    let headers: Vec<_> = (folders.iter())
        .flat_map(|folder| system_headers(folder, |text| !folder.is_empty() || is_glibcs(text)))
        .collect();
    assert!(headers.len() > 150 && headers.iter().any(|name| name == "pthread.h"), "{headers:?}");
    assert_each_compiles_if_gcc_takes_it(&headers);
}

#[test]
fn a_sample_of_the_headers_of_linux_compiles() {
    let sample: Vec<_> = system_headers("linux/", |_| true).into_iter().step_by(30).collect();
    assert!(sample.len() > 12, "{sample:?}");
    assert_each_compiles_if_gcc_takes_it(&sample);
}

#[test]
fn layouts_and_constants_are_gccs_whatever_the_width_of_int() {
    let scratch = Scratch::new();
    let source = project_path("tests/headers/layouts.c");
    scratch.command("gcc").arg(&source).args(["-lm", "-o", "theirs"]).succeed();
    let theirs = scratch.program("theirs").succeed().text();
    assert!(theirs.contains("struct tm: 56 8"), "{theirs}");
    for flags in ["-std=mini-c-ext", "-std=gnu11", "--cc"] {
        let ours = scratch.minicc_with(flags).arg(&source).args(["-lm", "--run"]).succeed();
        assert_eq!(ours.text(), theirs, "{flags}");
    }
}

/// gcc's own macros tell what each of ours should be.
#[test]
fn predefined_macros_agree_with_gccs() {
    let scratch = Scratch::new();
    scratch.write("empty.c", "");
    let ours = scratch.minicc_with("--cc -E -dM empty.c").succeed().text();
    let mut source = "#include <stdio.h>\nint main(void) {\n".to_owned();
    let kind = "_Generic(x, int: 0, unsigned: 1, long: 2, unsigned long: 3, float: 4, double: 5, default: 6)";
    for name in ours.lines().filter_map(|line| line.split(' ').nth(1)) {
        let is_number =
            ["MAX", "MIN", "DIG", "EPSILON", "SIZEOF"].iter().any(|part| name.contains(part));
        let value = match name {
            _ if name.ends_with("_TYPE__") => format!("({name})-1"),
            _ if name.ends_with("_C(c)") => name.replace("(c)", "(1)"),
            _ if is_number && !name.contains("WIDTH") && !name.contains("GNUC") => name.to_owned(),
            _ => continue,
        };
        let show = format!("printf(\"{name} %d %La\\n\", {kind}, (long double)x);");
        writeln!(source, "{{ __auto_type x = {value}; {show} }}").unwrap();
    }
    scratch.write("all.c", source + "}");
    scratch.command("gcc").args(["all.c", "-o", "theirs"]).succeed();
    let theirs = scratch.program("theirs").succeed().text();
    assert!(theirs.contains("__LDBL_DENORM_MIN__") && theirs.contains("__SIZE_TYPE__"), "{theirs}");
    assert_eq!(scratch.minicc_with("--cc --run all.c").succeed().text(), theirs);
}

#[test]
fn the_names_of_the_first_release_stay() {
    let listing = fs::read_to_string(project_path("tests/headers/released.txt")).unwrap();
    let paragraphs: Vec<_> = listing.split("\n\n").skip(1).collect();
    let modes = [
        ("-std=mini-c-ext", true),
        ("-std=c99 -D_POSIX_C_SOURCE=1", true),
        ("-std=c11", false),
        ("-std=c89", false),
    ];
    assert_no_failures(&failures(&paragraphs, |paragraph| {
        let scratch = Scratch::new();
        for (flags, has_posix) in modes {
            let mut words =
                paragraph.split_whitespace().take_while(|&word| has_posix || word != "+");
            let mut source = format!("#include <{}>\n", words.next().unwrap());
            for name in words.filter(|&word| word != "+") {
                writeln!(source, "#ifndef {name}\ntypedef __typeof__({name}) of_{name};\n#endif")
                    .unwrap();
            }
            scratch.write("prog.c", source);
            let outcome = scratch.minicc_with(flags).args(["--type-only", "prog.c"]).outcome();
            if !outcome.succeeded() || !outcome.stderr.is_empty() {
                return Err(format!("{flags}: {outcome}"));
            }
        }
        Ok(())
    }));
}

#[test]
fn including_a_header_adds_no_code() {
    let scratch = Scratch::new();
    let assembly = |source: &str| {
        scratch.write("prog.c", source);
        scratch.minicc_with("-O0 prog.c -o -").succeed().text()
    };
    let includes = "#include <stdio.h>\n#include <stdlib.h>\n#include <netinet/in.h>\n";
    assert_eq!(assembly(includes), assembly(""));
}

#[test]
fn a_declaration_that_nothing_mentions_is_still_suggested() {
    let scratch = Scratch::new();
    scratch.write("prog.c", "#include <stdlib.h>\nint main() { return mkstmep(0); }");
    let outcome = scratch.minicc_with("prog.c").outcome();
    assert!(outcome.stderr.contains("`mkstemp`"), "{outcome}");
}

#[test]
fn a_program_may_take_the_names_of_the_librarys_macros() {
    let source = project_path("tests/headers/own_macros.c");
    for flags in ["-std=mini-c-ext", "-std=gnu11"] {
        let outcome = Scratch::new().minicc_with(flags).arg("--run").arg(&source).succeed();
        assert_eq!((outcome.text().as_str(), outcome.stderr.as_str()), ("0 1 20 7 4096 5 1\n", ""));
    }
    let outcome = Scratch::new().minicc_with("--cc -c").arg(&source).outcome();
    assert_eq!(outcome.end, End::Status(1));
}

#[test]
fn a_projects_header_does_not_replace_one_that_glibc_includes() {
    let scratch = Scratch::new();
    scratch.write("features.h", "#define ANSWER 42\n");
    scratch.write(
        "prog.c",
        "#include <stdio.h>\n#include <features.h>\nint main(void) { return ANSWER; }",
    );
    assert_eq!(scratch.minicc_with("-I. --run prog.c").outcome().end, End::Status(42));
}

#[test]
fn preprocessed_text_remembers_whose_int_is_whose() {
    let scratch = Scratch::new();
    let source = project_path("tests/headers/layouts.c");
    let direct = scratch.minicc().arg("--run").arg(&source).succeed().text();
    for flags in ["-E", "-E -P"] {
        scratch.minicc_with(flags).arg(&source).args(["-o", "flat.c"]).succeed();
        assert_eq!(scratch.minicc_with("--run flat.c").succeed().text(), direct, "{flags}");
    }
}

#[test]
fn a_vendors_header_is_quiet_but_keeps_the_programs_int() {
    let scratch = Scratch::new();
    scratch.write("vendor/lib.h", "static int size(void) { int unused; return sizeof(int); }\n");
    scratch.write("prog.c", "#include <lib.h>\nint main(void) { return size(); }\n");
    assert_eq!(
        scratch.minicc_with("-Werror -isystem vendor --run prog.c").outcome().end,
        End::Status(8)
    );
    assert_eq!(scratch.minicc_with("-Werror -I vendor --run prog.c").outcome().end, End::Status(1));
}

#[test]
fn a_system_header_may_define_several_names_at_once() {
    let scratch = Scratch::new();
    let header = "static const int first[] = {1, 2}, second = 40;\nstatic const int third = 2;\n";
    scratch.write("vendor/lib.h", header);
    scratch.write("prog.c", "#include <lib.h>\nint main(void) { return second + third; }\n");
    assert_eq!(scratch.minicc_with("-isystem vendor --run prog.c").outcome().end, End::Status(42));
}
