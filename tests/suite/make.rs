//! minicc as a step in a build: makefiles, dependency files, libraries, and the examples.

use std::fs::File;
use std::process::Command;
use std::time::{Duration, SystemTime};

use crate::support::{End, Execute, Scratch, project_path};

fn make(scratch: &Scratch) -> Command {
    let mut make = scratch.command("make");
    make.arg(format!("CC={}", scratch.minicc().get_program().display())).env_remove("MAKEFLAGS");
    make
}

fn with_two_files() -> Scratch {
    let scratch = Scratch::new();
    scratch.write("include/answer.h", "int answer(void);\nextern int bonus;\n");
    scratch.write("answer.c", "int bonus = 2;\nint answer(void) { return BASE + bonus; }\n");
    scratch.write("main.c", "#include <answer.h>\nint main(void) { bonus++; return answer(); }\n");
    scratch
}

/// Dates a file after all the others.
fn touch(scratch: &Scratch, name: &str) {
    let later = SystemTime::now() + Duration::from_secs(60);
    File::open(scratch.path(name)).unwrap().set_modified(later).unwrap();
}

#[test]
fn built_in_rules_build_and_rebuild_a_project() {
    let scratch = with_two_files();
    let makefile = "CFLAGS = -std=gnu99 -O2 -g -Wall -Wextra -Werror -MMD -MP
CPPFLAGS = -Iinclude -DBASE=40
LDFLAGS = -L. -Wl,--as-needed
LDLIBS = -lanswer -lm
main: main.o | libanswer.a
libanswer.a: answer.o ; ar rcs $@ $^
-include *.d
";
    scratch.write("Makefile", makefile);
    make(&scratch).succeed();
    assert_eq!(scratch.program("main").outcome().end, End::Status(43));
    make(&scratch).arg("--question").succeed();

    touch(&scratch, "include/answer.h");
    let commands = make(&scratch).succeed().text();
    assert!(commands.contains("main.c") && !commands.contains("answer.c"), "{commands}");
}

#[test]
fn a_shared_library_has_no_runtime() {
    let scratch = with_two_files();
    scratch.minicc_with("-DBASE=10 -fPIC -c answer.c").succeed();
    scratch.minicc_with("-shared answer.o -Wl,-soname,libanswer.so -o libanswer.so").succeed();
    let symbols = scratch.command("nm").arg("libanswer.so").succeed().text();
    assert!(symbols.contains("T answer") && !symbols.contains("__minicc"), "{symbols}");
    scratch.minicc_with("-Iinclude main.c -L. -lanswer -Wl,-rpath,$ORIGIN -o main").succeed();
    assert_eq!(scratch.program("main").outcome().end, End::Status(13));
}

#[test]
fn flags_choose_the_rule_and_its_file() {
    let cases = [
        ("-MD -c", "main.d", "main.o: main.c \\\n include/answer.h\n"),
        ("-MMD -c -o include/a.o", "include/a.d", "include/a.o: main.c \\\n include/answer.h\n"),
        ("-MD -MF rules -MT $(A) -MQ $b", "rules", "$(A) $$b: main.c \\\n include/answer.h\n"),
        ("-MM -MP -o rules", "rules", "main.o: main.c \\\n include/answer.h\ninclude/answer.h:\n"),
    ];
    for (flags, file, rule) in cases {
        let scratch = with_two_files();
        scratch.minicc_with(&format!("-Iinclude main.c {flags}")).succeed();
        assert_eq!(scratch.read(file), rule, "{flags}");
    }
}

#[test]
fn make_reads_odd_names_back() {
    for header in ["a b.h", "#$(error a).h", "a:b.h", "a=b.h", "100%.h", "[a]*.h", "a|b.h"] {
        let scratch = Scratch::new();
        scratch.write(header, "");
        scratch.write("main.c", format!("#include \"{header}\"\nint x;\n"));
        scratch.write("Makefile", "main.o:\n-include main.d\n");
        make(&scratch).arg("CFLAGS=-MMD -MP").succeed();
        make(&scratch).arg("--question").succeed();
        touch(&scratch, header);
        assert_eq!(make(&scratch).arg("--question").outcome().end, End::Status(1), "{header}");
    }
}

#[test]
fn the_examples_build_and_their_suite_can_fail() {
    let scratch = Scratch::new();
    scratch.command("cp").arg("-R").arg(project_path("examples/.")).arg(".").succeed();
    make(&scratch).arg("clean").succeed();
    let check = make(&scratch).args(["check", "CFLAGS=-Werror --verify"]).succeed();
    assert!(check.text().contains("16 passed, 0 failed"), "{}", check.text());

    scratch.write("golden/gcd.out", "something else\n");
    scratch.write("golden/status.status", "4\n");
    scratch.write("golden/count.error", "");
    scratch.write("golden/undeclared.error", "other words");
    let check = make(&scratch).arg("check").outcome();
    assert!(!check.succeeded() && check.text().contains("8 passed, 8 failed"), "{check}");
}

/// Compiles a file that is large enough for threads, and prints how many it sees, again and again.
const WATCH_THREADS: &str = r#""$@" -O0 -c large.c &
    while [ -e large.c ] && [ ! -e large.o ]; do set -- /proc/$!/task/*; echo $#; sleep 0.01; done
    wait"#;

/// How many threads minicc starts, besides its first, under the command that `prepare` makes.
fn extra_threads(prepare: impl Fn(&Scratch) -> Command) -> usize {
    let scratch = Scratch::new();
    let function =
        |number| format!("int f{number}(int x) {{ return x ? x * {number} : f0(x + 1); }}\n");
    scratch.write("large.c", (0..600).map(function).collect::<String>());
    scratch.write("watch.sh", WATCH_THREADS);
    let makefile = "marked: ; +@sh watch.sh $(CC)
unmarked: ; @sh watch.sh $(CC) $(CFLAGS)
busy: ; @while [ -e large.c ] && [ ! -e large.o ]; do sleep 0.1; done";
    scratch.write("Makefile", makefile);
    let outcome = prepare(&scratch).succeed();
    assert_eq!(outcome.stderr, "", "make complains of tokens that do not come back");
    outcome.text().lines().map(|count| count.parse::<usize>().unwrap()).max().unwrap() - 1
}

#[test]
fn threads_take_the_places_of_jobs() {
    let two = if std::thread::available_parallelism().unwrap().get() > 1 { 2 } else { 0 };
    let under_make = |arguments: &str| {
        extra_threads(|scratch| {
            let mut make = make(scratch);
            make.args(arguments.split(' '));
            make
        })
    };
    assert_eq!(under_make("-j2 marked"), two);
    assert_eq!(under_make("-j2 busy marked"), 0);
    assert_eq!(under_make("-j2 busy unmarked"), 0);
    assert_eq!(under_make("-j2 unmarked CFLAGS=--threads=2"), two);
}

/// That is how make passes it from version 4.4 on.
#[test]
fn the_jobserver_may_be_a_named_pipe() {
    let with_tokens = |tokens: &str| {
        extra_threads(|scratch| {
            let script = format!(
                r#"mkfifo pipe; exec 3<>pipe; printf '{tokens}' >&3; sh watch.sh "$0"
                echo >&3; read -r left <&3; [ "$left" = '{tokens}' ]"#
            );
            let mut shell = scratch.command("sh");
            shell.args(["-c", &script]).arg(scratch.minicc().get_program());
            shell.env("MAKEFLAGS", "-j2 --jobserver-auth=fifo:pipe");
            shell
        })
    };
    assert_eq!(with_tokens(""), 0);
    assert_eq!(with_tokens("+") == 2, std::thread::available_parallelism().unwrap().get() > 1);
}
