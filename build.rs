//! Generates the parser from the grammar, compiles the runtime, and looks at the C library.

use std::error::Error;
use std::path::PathBuf;
use std::process::Command;
use std::{env, fs};

fn main() -> Result<(), Box<dyn Error>> {
    compile_runtime()?;
    list_int_functions()?;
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
    if env::var("HOST")? != env::var("TARGET")? || !(1..=4).all(add_part) {
        fs::write(&archive, [])?;
    }
    Ok(())
}

/// Lists the functions that this machine's headers declare to return `int`, for programs with a
/// 64-bit `int` that declare one themselves. Without gcc, the list is empty.
fn list_int_functions() -> Result<(), Box<dyn Error>> {
    const HEADERS: &str = "arpa/inet ctype dirent dlfcn fcntl fenv fnmatch glob grp inttypes \
        libgen locale math netdb poll pthread pwd regex sched semaphore signal spawn stdio stdlib \
        string strings sys/epoll sys/file sys/ioctl sys/ipc sys/mman sys/msg sys/resource \
        sys/select sys/sem sys/shm sys/socket sys/stat sys/statvfs sys/time sys/utsname sys/wait \
        termios time unistd utime wchar wctype";
    let folder = PathBuf::from(env::var_os("OUT_DIR").ok_or("no OUT_DIR")?);
    let (source, prototypes) = (folder.join("headers.c"), folder.join("prototypes.txt"));
    let include = |name| format!("#if __has_include(<{name}.h>)\n#include <{name}.h>\n#endif\n");
    fs::write(&source, HEADERS.split(' ').map(include).collect::<String>())?;
    let flags = ["-D_GNU_SOURCE", "-fsyntax-only", "-aux-info"];
    Command::new("gcc").args(flags).args([&prototypes, &source]).output().ok();

    // Each line reads `/* place */ extern int fcntl (int, int, ...);`.
    let text = fs::read_to_string(prototypes).unwrap_or_default();
    let names = text.lines().filter_map(|line| {
        let (result, rest) = line.split_once("*/ extern ")?.1.split_once(' ')?;
        let name = rest.split_once(" (")?.0;
        let is_plain = name.starts_with(char::is_alphabetic) && !name.contains(' ');
        (matches!(result, "int" | "pid_t" | "__pid_t") && is_plain).then_some(name)
    });
    Ok(fs::write(folder.join("int_functions.txt"), names.collect::<Vec<_>>().join(" "))?)
}
