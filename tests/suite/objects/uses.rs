//! When the system's assembler is still run, and what the linkers make of our objects.

use std::fs;
use std::process::Command;

use crate::support::{Execute, Scratch, installed, project_path};

/// minicc, where it can find no other program.
pub fn minicc_alone(scratch: &Scratch, arguments: &str) -> Command {
    let mut minicc = scratch.minicc_with(arguments);
    minicc.env("PATH", "/nowhere");
    minicc
}

#[test]
fn only_assembly_and_its_flags_need_the_assembler() {
    let cases = [
        ("int f(void) { return 1; }", "", false),
        ("int f(int x) { __asm__ volatile(\"\" : \"+r\"(x) :: \"memory\"); return x; }", "", false),
        ("static inline void unused(void) { __asm__(\"nop\"); }", "", false),
        ("int x __attribute__((section(\"mine\"))) = 1;", "", false),
        ("int x;", "-fno-integrated-as -fintegrated-as", false),
        ("int x;", "-fno-integrated-as", true),
        ("int x;", "-Wa,--noexecstack", true),
        ("void f(void) { __asm__(\"nop\"); }", "", true),
        ("__asm__(\".globl x; x:\");", "", true),
        ("int x __attribute__((section(\"mine,\\\"aw\\\",@progbits #\"))) = 1;", "", true),
    ];
    for (source, flags, needs_assembler) in cases {
        let (scratch, arguments) = (Scratch::new(), format!("-c prog.c {flags}"));
        scratch.write("prog.c", source);
        let outcome = minicc_alone(&scratch, &arguments).outcome();
        assert_eq!(outcome.succeeded(), !needs_assembler, "{source} {flags}: {outcome}");
        scratch.minicc_with(&arguments).succeed();
    }
}

#[test]
fn each_linker_takes_our_objects() {
    let scratch = Scratch::new();
    fs::copy(project_path("tests/objects/symbols.c"), scratch.path("symbols.c")).unwrap();
    scratch.write("main.c", include_str!("../../objects/main.c"));
    for (name, flags) in [("program", "-fcommon -g"), ("library", "-fPIC -ffunction-sections")] {
        scratch.minicc_with(&format!("-std=gnu17 {flags} -c symbols.c -o {name}.o")).succeed();
    }
    scratch.minicc_with("-std=gnu17 -c main.c").succeed();
    for linker in ["bfd", "gold", "lld"] {
        let Some(_) = installed(&[&format!("ld.{linker}")]) else { continue };
        let link = |arguments: &str| {
            let mut gcc = scratch.command("gcc");
            let outcome =
                gcc.arg(format!("-fuse-ld={linker}")).args(arguments.split(' ')).succeed();
            assert_eq!(outcome.stderr, "", "{linker} {arguments}");
        };
        link("-shared library.o -o library.so");
        for inputs in ["program.o", "-no-pie library.o -Wl,--gc-sections", "./library.so"] {
            link(&format!("main.o {inputs} -o prog"));
            assert_eq!(scratch.program("prog").succeed().text(), "right\n", "{linker} {inputs}");
        }
    }
}

/// A symbol's own field holds the number of its section only up to 65,279.
#[test]
fn a_file_may_have_very_many_sections() {
    let scratch = Scratch::new();
    let objects: String =
        (0..65_300).map(|number| format!("char x{number} = {};\n", number % 7)).collect();
    scratch.write("prog.c", objects + "int main(void) { return x65299 - 65299 % 7; }");
    scratch.minicc_with("-O0 -fdata-sections -c prog.c").succeed();
    scratch.command("gcc").args(["-fuse-ld=gold", "prog.o", "-o", "prog"]).succeed();
    scratch.program("prog").succeed();
}
