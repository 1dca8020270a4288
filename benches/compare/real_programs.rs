//! Well-known C programs, whose sources come inside crates, and how each compiler builds them.

use std::collections::BTreeMap;
use std::ffi::OsStr;
use std::fs;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::process::Command;

use serde::Deserialize;

use crate::measure::{minicc, output_of, run, side_by_side, work_file};
use crate::programs::link_with_libc;
use crate::project::project_path;

/// The folders under benches/real. The optimizer is never tuned on the second.
pub const SETS: [&str; 2] = ["tuned", "untuned"];

/// An entry in a set's programs.json. Its paths start at the crate's root.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Recipe {
    #[serde(rename = "crate")]
    package: String,
    version: String,
    /// Each may have one `*` in its file name.
    sources: Vec<String>,
    /// The names of files to leave out.
    #[serde(default)]
    except: Vec<String>,
    flags: String,
}

pub struct RealProgram {
    /// Its set and its own name, as in `real-tuned/lua`.
    pub name: String,
    /// Our `main` for it, beside the workload and the expected output.
    driver: PathBuf,
    crate_root: PathBuf,
    /// With the driver.
    sources: Vec<PathBuf>,
    flags: String,
}

pub struct Build {
    pub executable: PathBuf,
    /// Wall time from sources to objects, a file at a time.
    pub compile_seconds: f64,
}

impl RealProgram {
    /// Fetches the programs of a set that have `word` in their name.
    pub fn of_set(set: &str, word: &str) -> Vec<Self> {
        let folder = project_path(&format!("benches/real/{set}"));
        let listing = fs::read_to_string(folder.join("programs.json")).unwrap();
        let recipes: BTreeMap<String, Recipe> = serde_json::from_str(&listing).unwrap();
        let fetched = recipes.into_iter().filter_map(|(stem, recipe)| {
            let name = format!("real-{set}/{stem}");
            name.contains(word).then(|| Self::fetch(name, folder.join(stem + ".c"), recipe))
        });
        fetched.collect()
    }

    pub fn all(word: &str) -> Vec<Self> {
        SETS.iter().flat_map(|set| Self::of_set(set, word)).collect()
    }

    fn fetch(name: String, driver: PathBuf, recipe: Recipe) -> Self {
        let crate_root = fetch_crate(&recipe.package, &recipe.version);
        let found = recipe.sources.iter().flat_map(|pattern| expand(&crate_root.join(pattern)));
        let wanted = found.filter(|path| !recipe.except.iter().any(|name| path.ends_with(name)));
        let sources = wanted.chain([driver.clone()]).collect();
        Self { name, driver, crate_root, sources, flags: recipe.flags }
    }

    fn work_folder(&self, variant: &str) -> PathBuf {
        let folder = work_file(&self.name).join(variant);
        fs::create_dir_all(&folder).unwrap();
        folder
    }

    /// Returns the objects, and the wall time that they took. Every compiler gets the same flags.
    fn compile(&self, compiler: impl Fn() -> Command, folder: &Path) -> (Vec<PathBuf>, f64) {
        let (mut objects, mut seconds) = (Vec::new(), 0.0);
        for (index, source) in self.sources.iter().enumerate() {
            let object =
                folder.join(format!("{index}-{}.o", source.file_stem().unwrap().display()));
            let mut command = compiler();
            command.current_dir(&self.crate_root).args(["-std=gnu11", "-O2", "-w"]);
            command.arg("-I").arg(project_path("benches/real")).args(self.flags.split_whitespace());
            seconds += run(command.arg("-c").arg(source).arg("-o").arg(&object)).0.wall_seconds;
            objects.push(object);
        }
        (objects, seconds)
    }

    /// Compiles with minicc, under one more flag.
    pub fn objects(&self, flag: &str) -> Vec<PathBuf> {
        let compiler = || {
            let mut command = minicc();
            command.arg(flag);
            command
        };
        self.compile(compiler, &self.work_folder(&format!("minicc{flag}"))).0
    }

    /// Compiles `runs` times, for the least compile time.
    pub fn built_by_minicc(&self, runs: u32) -> Build {
        let folder = self.work_folder("minicc");
        let attempts = (0..runs).map(|_| self.compile(minicc, &folder));
        let (objects, compile_seconds) = attempts.min_by(|a, b| a.1.total_cmp(&b.1)).unwrap();
        Build { executable: link_with_libc(&objects), compile_seconds }
    }

    /// gcc and clang take minutes, so a build and its time are kept until its inputs change.
    pub fn built_by(&self, peer: &str) -> Build {
        let folder = self.work_folder(&format!("{peer}-{:016x}", self.fingerprint(peer)));
        let (executable, record) = (folder.join("program"), folder.join("compile-seconds"));
        if !record.exists() {
            eprintln!("building {} with {peer}", self.name);
            let (objects, seconds) = self.compile(|| Command::new(peer), &folder);
            fs::rename(link_with_libc(&objects), &executable).unwrap();
            fs::write(&record, seconds.to_string()).unwrap();
        }
        Build { executable, compile_seconds: fs::read_to_string(record).unwrap().parse().unwrap() }
    }

    /// A published crate never changes, so its files count by their paths alone.
    fn fingerprint(&self, peer: &str) -> u64 {
        let version = output_of(Command::new(peer).arg("--version"));
        let ours = [&self.driver, &project_path("benches/real/sample.h")];
        let contents = ours.map(|path| fs::read(path).unwrap());
        let mut hasher = DefaultHasher::new();
        (version, contents, &self.sources, &self.flags).hash(&mut hasher);
        hasher.finish()
    }

    /// The CPU time of each executable, in seconds.
    pub fn race(&self, executables: &[PathBuf], runs: u32) -> Vec<f64> {
        side_by_side(executables, &self.driver.with_extension("out"), runs)
    }
}

/// Has Cargo download a crate, as the dependency of an empty package. Returns the crate's root.
fn fetch_crate(package: &str, version: &str) -> PathBuf {
    let folder = work_file("crates").join(package);
    let manifest = format!(
        "package = {{ name = 'sources', edition = '2021' }}\n\
         lib.path = 'empty.rs'\n\
         workspace = {{}}\n\
         dependencies.{package} = {{ version = '={version}', default-features = false }}\n"
    );
    fs::create_dir_all(&folder).unwrap();
    fs::write(folder.join("Cargo.toml"), manifest).unwrap();

    let mut cargo = Command::new(env!("CARGO"));
    cargo.current_dir(folder).args(["metadata", "--quiet", "--format-version=1"]);
    let metadata: serde_json::Value = serde_json::from_str(&output_of(&mut cargo)).unwrap();
    let packages = metadata["packages"].as_array().unwrap();
    let entry = packages.iter().find(|entry| entry["name"] == package).unwrap();
    Path::new(entry["manifest_path"].as_str().unwrap()).parent().unwrap().to_owned()
}

/// The files that a path with at most one `*` stands for, in the order of their names.
fn expand(pattern: &Path) -> Vec<PathBuf> {
    fn file_name(path: &Path) -> &str {
        path.file_name().and_then(OsStr::to_str).unwrap()
    }
    let Some((start, end)) = file_name(pattern).split_once('*') else {
        return vec![pattern.to_owned()];
    };
    let entries = fs::read_dir(pattern.parent().unwrap()).unwrap();
    let mut files: Vec<_> = entries.map(|entry| entry.unwrap().path()).collect();
    files.retain(|path| file_name(path).starts_with(start) && file_name(path).ends_with(end));
    files.sort();
    files
}
