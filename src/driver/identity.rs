//! What minicc answers when a build system asks which compiler it is, and where it searches.

use crate::front::syntax::preprocess::{self, SearchPath, gcc_version};

pub const TARGET: &str = "x86_64-linux-gnu";
const OWN_VERSION: &str = env!("CARGO_PKG_VERSION");

/// `-dumpversion`, which scripts compare with gcc's versions.
pub fn number(follows_gcc: bool) -> String {
    let [major, minor, patch] = gcc_version(follows_gcc);
    if follows_gcc { format!("{major}.{minor}.{patch}\n") } else { format!("{OWN_VERSION}\n") }
}

/// `--version`. Meson knows a compiler with gcc's flags by the name of gcc's publisher.
pub fn version(follows_gcc: bool) -> String {
    if !follows_gcc {
        return format!("minicc {OWN_VERSION}\n");
    }
    format!(
        "minicc {OWN_VERSION} (compatible with GCC) {}\
         This is not the Free Software Foundation's gcc, but it takes the same flags.\n",
        number(follows_gcc)
    )
}

/// `-v`. Configure scripts look for a line that starts with `gcc version`.
pub fn banner(follows_gcc: bool) -> String {
    if !follows_gcc {
        return version(follows_gcc);
    }
    format!(
        "minicc version {OWN_VERSION}\nTarget: {TARGET}\nThread model: posix\n\
         gcc version {} compatible (this is minicc)\n",
        number(follows_gcc).trim_end()
    )
}

/// The folders of headers, in the words that CMake and Meson read from `gcc -v`.
pub fn search_list(options: &preprocess::Options) -> String {
    let search_path = SearchPath::new(options);
    let [quoted, angled] = search_path.on_disk().map(|folders| {
        let existing = folders.into_iter().filter(|folder| folder.is_dir());
        existing.map(|folder| format!(" {}\n", folder.display())).collect::<Vec<_>>().concat()
    });
    format!(
        "#include \"...\" search starts here:\n{quoted}\
         #include <...> search starts here:\n{angled}End of search list.\n"
    )
}
