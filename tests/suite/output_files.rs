//! No run loses a file, or leaves half of one.

use std::fs::{self, File, Permissions};
use std::os::unix::fs::{FileTypeExt, PermissionsExt, symlink};
use std::{io, thread};

use signal_hook::consts::SIGTERM;

use crate::support::{End, Execute, Scratch};

const SOURCE: &str = "#include \"prog.h\"\nint main() { return STATUS; }\n";
const HEADER: &str = "#define STATUS 0\n";

fn with_program() -> Scratch {
    let scratch = Scratch::new();
    scratch.write("prog.c", SOURCE);
    scratch.write("prog.h", HEADER);
    scratch
}

/// Runs a shell script in which `"$0"` is minicc.
fn shell(scratch: &Scratch, script: &str) -> End {
    scratch.command("sh").args(["-c", script]).arg(scratch.minicc().get_program()).outcome().end
}

#[test]
fn a_failed_run_leaves_the_old_outputs() {
    let scratch = with_program();
    scratch.write("refused.c", "int main() { return x; }");
    scratch.write("unlinked.c", "int absent(); int main() { return absent(); }");
    scratch.write("old", "kept");
    scratch.write("old.d", "kept");
    let before = scratch.names();
    for (script, status) in [
        (r#""$0" -MD -S refused.c -o old"#, 1),
        (r#""$0" -MD unlinked.c -o old"#, 2),
        (r#""$0" -MD -MF absent/old.d -S prog.c -o old"#, 2),
        (r#"ulimit -f 0; "$0" -MD -S prog.c -o old"#, 2),
    ] {
        assert_eq!(shell(&scratch, script), End::Status(status), "{script}");
        assert_eq!([scratch.read("old"), scratch.read("old.d")], ["kept"; 2], "{script}");
        assert_eq!(scratch.names(), before, "{script}");
    }
}

/// A stand-in for gcc sends the signal, so it comes while there are temporary files.
#[test]
fn an_interruption_leaves_nothing_behind_unless_it_is_ignored() {
    let scratch = with_program();
    scratch.write("script", "#!/bin/sh\nkill -TERM $PPID\nexit 1\n");
    scratch.command("install").args(["-D", "script", "tools/gcc"]).succeed();
    let before = scratch.names();
    let build = r#"export PATH=tools TMPDIR=.; exec "$0" prog.c -o prog"#;
    assert_eq!(shell(&scratch, build), End::Signal(SIGTERM));
    assert_eq!(shell(&scratch, &format!("trap '' TERM; {build}")), End::Status(2));
    assert_eq!(scratch.names(), before);
}

#[test]
fn no_input_is_overwritten_by_any_name() {
    let scratch = with_program();
    symlink("prog.c", scratch.path("soft.s")).unwrap();
    symlink("prog.h", scratch.path("header.s")).unwrap();
    symlink(".", scratch.path("here")).unwrap();
    fs::hard_link(scratch.path("prog.c"), scratch.path("hard.s")).unwrap();
    scratch.write("other.c", "int main() { return 0; }");
    scratch.minicc_with("-c prog.c").succeed();
    for arguments in [
        "prog.c -o prog.c",
        "prog.c -S -o here/prog.c",
        "prog.c -o soft.s",
        "prog.c -o hard.s",
        "prog.c -o header.s",
        "-x c soft.s",
        "-E prog.c -o prog.h",
        "prog.c -MD -MF hard.s",
        "prog.o -o prog.o",
        "- -o hard.s < prog.c",
        "prog.c -o - >> prog.c",
        "prog.c -o /dev/stdout >> prog.c",
        "-o prog.c other.c",
    ] {
        assert_eq!(shell(&scratch, &format!(r#""$0" {arguments}"#)), End::Status(2), "{arguments}");
        assert_eq!([scratch.read("prog.c"), scratch.read("prog.h")], [SOURCE, HEADER]);
    }
}

#[test]
fn two_outputs_may_not_share_a_file() {
    let scratch = with_program();
    scratch.write("other/prog.c", "int other;");
    for line in ["-c prog.c other/prog.c", "prog.c -MD -MF ./a.s -o a.s"] {
        assert!(scratch.minicc_with(line).outcome().stderr.contains("two outputs would both be"));
    }
}

#[test]
fn a_link_is_written_through_and_permissions_are_kept() {
    let scratch = with_program();
    symlink("target.s", scratch.path("link.s")).unwrap();
    scratch.minicc_with("prog.c -o link.s").succeed();
    fs::set_permissions(scratch.path("target.s"), Permissions::from_mode(0o640)).unwrap();
    scratch.minicc_with("prog.c -o link.s").succeed();
    assert!(scratch.path("link.s").is_symlink() && scratch.read("target.s").contains("main:"));
    assert_eq!(scratch.path("target.s").metadata().unwrap().permissions().mode() & 0o777, 0o640);
}

#[test]
fn an_executable_can_replace_a_plain_file() {
    let scratch = with_program();
    scratch.write("prog", "not executable");
    scratch.minicc_with("prog.c -o prog").succeed();
    scratch.program("prog").succeed();
}

#[test]
fn a_fifo_is_written_to() {
    let scratch = with_program();
    scratch.command("mkfifo").arg("fifo").succeed();
    for (line, start) in [("prog.c -o fifo", &b"main:"[..]), ("-c prog.c -o fifo", b"\x7fELF")] {
        let fifo = scratch.path("fifo");
        let reader = thread::spawn(|| fs::read(fifo).unwrap());
        scratch.minicc_with(line).succeed();
        assert!(scratch.path("fifo").metadata().unwrap().file_type().is_fifo());
        assert!(reader.join().unwrap().windows(start.len()).any(|window| window == start));
    }
}

#[test]
fn a_descriptor_is_written_to_even_if_it_leads_to_a_file() {
    let scratch = with_program();
    scratch.write("log", "before\n");
    let log = File::options().append(true).open(scratch.path("log")).unwrap();
    assert!(scratch.minicc_with("prog.c -o /dev/stdout").stdout(log).status().unwrap().success());
    let log = scratch.read("log");
    assert!(log.starts_with("before\n") && log.contains("main:"), "{log}");
}

#[test]
fn a_closed_pipe_is_no_error() {
    let scratch = with_program();
    let closed = || io::pipe().unwrap().1;
    for line in ["prog.c -o -", "--emit=rtl prog.c", "--help", "--print-runtime"] {
        let output = scratch.minicc_with(line).stdout(closed()).output().unwrap();
        assert_eq!((output.status.code(), &output.stderr[..]), (Some(0), &b""[..]), "{line}");
    }
    assert_eq!(scratch.minicc_with("absent.c").stderr(closed()).status().unwrap().code(), Some(2));
}

#[test]
fn odd_names_stay_names() {
    for name in ["a b", "$(touch x);'\"", "@flags", "-dash", "é\\\n"] {
        let scratch = with_program();
        let [source, object] = ["c", "o"].map(|extension| format!("{name}.{extension}"));
        scratch.write(&source, SOURCE);
        scratch.minicc().args(["-g", "-c", &format!("./{source}"), "-o", &object]).succeed();
        let object = if name.starts_with('-') { format!("./{object}") } else { object };
        scratch.minicc().args([&object, "-o", name]).succeed();
        scratch.program(name).succeed();
        assert_eq!(scratch.names().len(), 5, "{name}");
    }
}
