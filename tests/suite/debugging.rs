//! gdb on our programs: breakpoints, stepping, backtraces and variables, and unwinding from any instruction.

use std::fs;
use std::process::Command;

use crate::support::{
    Execute, Scratch, assert_no_failures, c_files, failures, installed, project_path,
};

fn gdb(scratch: &Scratch) -> Option<Command> {
    let mut gdb = scratch.command(installed(&["gdb"])?);
    gdb.args(["-nx", "-batch"]).env_remove("DEBUGINFOD_URLS");
    Some(gdb)
}

/// Builds `prog.c` and runs the commands, which semicolons separate. Gives the number of each
/// source line that gdb showed, and each frame of a backtrace as `function:line`.
fn session(flags: &str, commands: &str) -> Option<String> {
    let (scratch, elsewhere) = (Scratch::new(), Scratch::new());
    scratch.write("my \"sources\"/prog.c", include_str!("../debugging/prog.c"));
    scratch.minicc_with(flags).args(["-g", "my \"sources\"/prog.c", "-o", "prog"]).succeed();
    let commands = commands.split(';').flat_map(|command| ["-ex", command]);
    let text = gdb(&elsewhere)?.args(commands).arg(scratch.path("prog")).succeed().text();
    let event = |line: &str| match line.split_once('\t') {
        Some((number, source)) if !source.contains("prog.c") => Some(number.to_owned()),
        _ => {
            let (before, after) = line.strip_prefix('#')?.split_once(" (")?;
            Some(format!("{}:{}", before.rsplit(' ').next()?, after.rsplit(':').next()?))
        }
    };
    Some(text.lines().filter_map(event).collect::<Vec<_>>().join(" "))
}

#[track_caller]
fn assert_at_each_level(commands: &str, expected: &str) {
    for flags in ["-O0", "-O2", "-O2 -fno-omit-frame-pointer", "-O2 -fno-inline"] {
        let Some(events) = session(flags, commands) else { return };
        assert_eq!(events, expected, "{flags}");
    }
}

#[test]
fn breaks_at_a_line() {
    assert_at_each_level("break prog.c:16; run; bt", "16 report:16 main:21");
}

#[test]
fn breaks_in_a_function_even_where_it_is_inlined() {
    let stop = |line| format!("4 square:4 sum_of_squares:{line} report:15 main:21");
    let expected = format!("{} {}", stop(8), stop(9));
    assert_at_each_level("break square; run; bt; continue; bt; continue", &expected);
}

#[test]
fn next_goes_over_calls() {
    assert_at_each_level("break report; run; next; next; next; next", "13 15 16 17 22");
}

#[test]
fn step_goes_into_calls() {
    for level in ["-O0", "-O2"] {
        let commands = format!("break main; run{}", "; step; frame".repeat(8));
        let Some(events) = session(level, &commands) else { return };
        let mut events = events.split(' ');
        for wanted in ["report:13", "report:15", "sum_of_squares:8", "square:4"] {
            assert!(events.any(|event| event == wanted), "{level} does not reach {wanted}");
        }
    }
}

#[test]
fn a_function_that_starts_with_a_loop_or_a_branch_is_entered_once() {
    let scratch = Scratch::new();
    let source = "volatile int n;
        int spin(void) { while (n < 3)
            n++;
            return 0; }
        int rare(void) { if (n > 9)
            n = 0;
            return 0; }
        int main(void) { return spin() + rare(); }";
    scratch.write("prog.c", source);
    for flags in ["-O0", "-O2 -fno-inline"] {
        scratch.minicc_with(flags).args(["-g", "prog.c", "-o", "prog"]).succeed();
        let commands = ["break spin", "break rare", "run", "continue", "continue"];
        let Some(mut gdb) = gdb(&scratch) else { return };
        let text =
            gdb.args(commands.iter().flat_map(|it| ["-ex", it])).arg("prog").succeed().text();
        let stops = ["1, spin", "2, rare", "exited normally"].map(|it| text.matches(it).count());
        assert_eq!(stops, [1; 3], "{flags}: {text}");
    }
}

#[test]
fn the_stack_unwinds_from_every_instruction() {
    let file = |name| project_path(&format!("tests/debugging/{name}"));
    let assembly = Scratch::new().minicc_with("-o -").arg(file("frames.c")).succeed().text();
    let (_, wrapped) = assembly.split_once("shrink_wrapped:").unwrap();
    assert!(wrapped.find("\tj") < wrapped.find("\tpush"), "nothing is shrink-wrapped: {wrapped}");
    assert!(assembly.contains("orq     $0, (%rsp)"), "nothing is probed: {assembly}");
    for flags in ["-O0", "-O2", "-O2 -fno-omit-frame-pointer", "-O2 --registers=4 -g"] {
        let scratch = Scratch::new();
        scratch.minicc_with(flags).args(["frames.c", "caller.s"].map(file)).arg("-oprog").succeed();
        let Some(mut gdb) = gdb(&scratch) else { return };
        let text = gdb.arg("-x").arg(file("unwind.gdb")).arg("prog").succeed().text();
        assert!(text.ends_with("returned\n") && text.contains("from probed"), "{flags}: {text}");
        for line in text.lines().filter(|line| line.starts_with("unwound")) {
            assert!(line.starts_with("unwound 0 0 101 102 103 104 105 106 "), "{flags}: {line}");
        }
    }
}

/// A `…` in the pattern stands for anything.
fn has_in_order(text: &str, pattern: &str) -> bool {
    pattern.split('…').try_fold(text, |rest, part| Some(rest.split_once(part)?.1)).is_some()
}

/// Builds a file of tests/debugging, and gives all that gdb prints for the script.
fn run_script(name: &str, flags: &str, script: &str) -> Option<String> {
    let scratch = Scratch::new();
    let source = project_path(&format!("tests/debugging/{name}"));
    scratch.minicc_with(flags).args(["-g", "-w", "--verify", "-o", "prog"]).arg(source).succeed();
    // Unlike a file of commands, standard input goes on after an error.
    let mut shell = scratch.command("sh");
    shell.args(["-c", &format!("{} -nx -q prog 2>&1", installed(&["gdb"])?)]);
    Some(shell.env_remove("DEBUGINFOD_URLS").outcome_on(script.as_bytes()).text())
}

#[test]
fn variables_and_types_are_shown_at_o0() {
    let lines = (1..).zip(include_str!("../debugging/variables.c").lines()).skip(1);
    let cases: Vec<_> = lines
        .filter_map(|(number, line)| Some((number, line.split_once("//> ")?.1.split_once(": ")?)))
        .collect();
    let stop = |(line, (command, _)): &(u32, (&str, &str))| {
        format!("tbreak {line}\ncommands\necho <{line}>\n{command}\nend\n")
    };
    let (stops, rounds): (String, _) =
        (cases.iter().map(stop).collect(), "echo <end>\ncontinue\n".repeat(cases.len()));
    let script = format!("set width 0\nlist main\n{stops}run\n{rounds}");
    for flags in ["--cc", "-O0 --registers=3 -fno-integrated-as -fstack-protector-all -fPIC"] {
        let Some(text) = run_script("variables.c", flags, &script) else { return };
        for (line, (command, expected)) in &cases {
            let answer = text.split_once(&format!("<{line}>")).map_or("", |(_, after)| after);
            let answer = answer.split("<end>").next().unwrap();
            assert!(
                has_in_order(answer, expected),
                "{flags}, line {line}: `{command}` gives {answer}"
            );
        }
    }
}

#[test]
fn optimized_variables_are_right_or_out() {
    let script =
        format!("set width 0\nbreak main\nrun\n{}", "echo <step>\nbt -full\nstepi\n".repeat(260));
    for flags in ["-O2", "-O1 --registers=4 -fstack-protector-all"] {
        let Some(text) = run_script("optimized.c", &format!("--cc {flags}"), &script) else {
            return;
        };
        assert!(text.contains("in recurs ("), "{flags} does not get to the end");
        let mut shown = 0;
        for step in text.split("<step>") {
            // Only the lines of source have tabs.
            let frames: Vec<_> = step.lines().filter(|line| !line.contains('\t')).collect();
            let values = frames.join("\n").replace(" = ", "=");
            let values =
                values.split([' ', '\n', '(', ')', ',']).filter_map(|word| word.split_once('='));
            let values: Vec<_> = values.filter(|&(_, value)| value != "<optimized").collect();
            let argument =
                values.iter().find(|&&(name, _)| name == "value").map(|&(_, value)| value);
            for &(name, value) in &values {
                let expected = if name == "changing" { argument } else { name.strip_prefix('v') };
                let expected = expected.filter(|text| text.parse::<u8>().is_ok());
                assert!(expected.is_none_or(|expected| value == expected), "{flags}: {step}");
                shown += usize::from(expected.is_some());
            }
        }
        assert!(shown > 500, "{flags} shows only {shown} values");
    }
}

#[test]
fn an_optimized_function_shows_its_arguments_and_hides_what_it_shadows() {
    let script = "break changes\nbreak 34\nbreak 27\nrun\nprint hidden\ncontinue\nprint v9\nprint v8\n\
        continue\nprint leaf(2, 3, 4)\nprint ::v9\n";
    let Some(text) = run_script("optimized.c", "--cc -O2", script) else { return };
    let hidden = ["$1", "$2", "$3"].map(|name| format!("{name} = <optimized out>"));
    for expected in
        hidden.iter().map(String::as_str).chain(["(changing=1, v2=2)", "$4 = 10", "$5 = -1"])
    {
        assert!(text.contains(expected), "no {expected} in {text}");
    }
}

#[test]
fn addr2line_finds_lines_and_inlined_calls() {
    let scratch = Scratch::new();
    scratch.write("prog.c", include_str!("../debugging/prog.c"));
    scratch.write("other.c", "int other(void) { return 1; }");
    for flags in ["", "-fno-integrated-as -ffunction-sections -Wl,--gc-sections"] {
        scratch.minicc_with(&format!("-g other.c prog.c -o prog {flags}")).succeed();
        let code =
            scratch.command("objdump").args(["--disassemble=report", "prog"]).succeed().text();
        let store = code.lines().find(|line| line.contains("<sink>")).unwrap();
        let address = format!("0x{}", store.split(':').next().unwrap().trim());
        for tool in ["addr2line", "eu-addr2line"].into_iter().filter_map(|name| installed(&[name]))
        {
            let text =
                scratch.command(tool).args(["-f", "-i", "-e", "prog", &address]).succeed().text();
            let expected = "square…prog.c:4…sum_of_squares…prog.c:8…report…prog.c:15";
            assert!(has_in_order(&text, expected), "{tool} {flags}: {text}");
        }
    }
}

#[test]
fn odd_file_names_and_deep_scopes_are_described() {
    let scratch = Scratch::new();
    let nest = format!("{}{}", "{ int x = 1; ".repeat(4000), "}".repeat(4000));
    scratch.write("prog.c", format!("#line 1 \"\"\nint f(void) {{ {nest} return 0; }}"));
    assert_eq!(scratch.minicc_with("-O0 -g -w -c prog.c").succeed().stderr, "");
}

#[test]
fn unset_variables_are_still_warned_of() {
    let scratch = Scratch::new();
    scratch.write("prog.c", "int f(void) { int x; return x; }");
    let messages = scratch.minicc_with("-O0 -g -c prog.c").succeed().stderr;
    assert!(messages.contains("`x` is read before it is set"), "{messages}");
}

#[test]
fn verbose_assembly_has_source_lines_and_names() {
    let scratch = Scratch::new();
    scratch.write(
        "prog.c",
        b"int area(int width, int height) {\n\treturn width * height; /* caf\xe9 */\n}\n",
    );
    let text = scratch.minicc_with("-fverbose-asm prog.c -o -").succeed().text();
    assert!(text.contains("\t# 2: return width * height; /* café */\n"), "{text}");
    assert!(text.lines().any(|line| line.contains("imul") && line.contains("height")), "{text}");
}

#[test]
fn a_file_without_functions_assembles() {
    let scratch = Scratch::new();
    scratch.write("data.c", "int answer = 42;");
    scratch.write("main.c", "extern int answer; int main(void) { return answer - 42; }");
    assert_eq!(scratch.minicc_with("-g data.c main.c -o prog").succeed().stderr, "");
    scratch.program("prog").succeed();
}

#[test]
fn annotations_change_no_instruction() {
    let programs = [c_files("benches/programs/c"), c_files("benches/programs/mini")].concat();
    assert_no_failures(&failures(&programs, |source| {
        let scratch = Scratch::new();
        let code = |flags| {
            scratch.minicc_with(flags).args(["-w", "-c", "-o", "prog.o"]).arg(source).succeed();
            scratch.command("objcopy").args(["-Obinary", "-j.text", "prog.o", "text"]).succeed();
            fs::read(scratch.path("text")).unwrap()
        };
        let plain = code("-O2");
        let is_same = !plain.is_empty() && plain == code("-O2 -g -fverbose-asm");
        is_same.then_some(()).ok_or(format!("{} changes", source.display()))
    }));
}
