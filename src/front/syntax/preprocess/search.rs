//! The folders that `#include` searches, in gcc's order, and the search itself.

use std::cell::RefCell;
use std::ffi::OsString;
use std::fs::Metadata;
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};

use rustc_hash::FxHashMap;

use super::built_in::{self, Shelf};
use super::options::Options;
use crate::base::source::Author;

/// Under the root that `--sysroot` names.
const SYSTEM_FOLDERS: [&str; 3] =
    ["usr/local/include", "usr/include/x86_64-linux-gnu", "usr/include"];

/// The headers of the system's libraries are under these, wherever `-I` points.
const SYSTEM_TREES: [&str; 4] = ["usr/local/include", "usr/local/lib", "usr/include", "usr/lib"];

pub struct SearchPath {
    folders: Vec<Folder>,
    /// Where `<name>` starts, after the folders of `-iquote`.
    first_angled: usize,
    /// Where the compiler's and the system's own folders start.
    first_standard: usize,
    /// Whether a standard header is safe from the program's headers of the same names.
    shields_standard_headers: bool,
    /// Empty unless `int` is wide, and so differs between the program and the system.
    system_trees: Vec<PathBuf>,
    /// What is at each path that has been tried. Most are tried many times.
    tried: RefCell<FxHashMap<OsString, Option<Identity>>>,
}

enum Folder {
    Disk(PathBuf, Author),
    BuiltIn(Shelf),
}

/// A file, and how it was found.
#[derive(Clone, Default)]
pub struct Place {
    pub path: PathBuf,
    pub identity: Identity,
    pub author: Author,
    /// The index of its folder, if it was found along the search path.
    folder: Option<usize>,
}

/// The same for all the paths that lead to one file.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub enum Identity {
    /// Standard input, or text of our own making.
    #[default]
    None,
    Disk {
        device: u64,
        inode: u64,
        is_regular: bool,
    },
    BuiltIn(&'static built_in::Header),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Form {
    /// `#include "name"`.
    Quoted,
    /// `#include <name>`.
    Angled,
    /// `#include_next`, with either.
    Next,
}

impl Place {
    /// A file that no search led to.
    pub fn at(path: PathBuf, author: Author) -> Place {
        let identity = path.metadata().as_ref().map_or(Identity::None, identity);
        Place { path, identity, author, folder: None }
    }

    /// Text of our own making, shown under `name`.
    pub fn invented(name: &str, author: Author) -> Place {
        Place { path: name.into(), author, ..Place::default() }
    }

    /// A pipe or a terminal would keep the compiler waiting for ever.
    pub fn could_block(&self) -> bool {
        !matches!(self.identity, Identity::Disk { is_regular: true, .. })
            && self.path != Path::new("/dev/null")
    }
}

impl SearchPath {
    pub fn new(options: &Options) -> SearchPath {
        let (given, language) = (&options.folders, &options.language);
        let root = given.sysroot.as_deref().unwrap_or(Path::new("/"));
        let mut standard = Vec::new();
        if !given.omits_standard {
            standard.extend(Shelf::all_for(language).map(Folder::BuiltIn));
            standard
                .extend(SYSTEM_FOLDERS.map(|name| Folder::Disk(root.join(name), Author::System)));
        }
        // As in gcc, a folder that is named twice keeps its place among the system's. Wherever
        // else it came, `#include_next` would go wrong.
        let mut seen: Vec<_> = standard.iter().filter_map(Folder::identity).collect();
        let mut new_folders = |paths: &[PathBuf], author| -> Vec<Folder> {
            let folders = paths.iter().map(|path| Folder::Disk(path.clone(), author));
            folders
                .filter(|folder| folder.identity().is_some_and(|id| note(&mut seen, id)))
                .collect()
        };
        let vendor = new_folders(&given.vendor, Author::Vendor);
        let last = new_folders(&given.last, Author::Vendor);
        let angled = new_folders(&given.angled, Author::Program);

        let quoted = given.quoted.iter().map(|path| Folder::Disk(path.clone(), Author::Program));
        let first_angled = quoted.len();
        let trees = SYSTEM_TREES.iter().filter(|_| language.dialect.has_wide_int());
        SearchPath {
            first_angled,
            first_standard: first_angled + angled.len() + vendor.len(),
            folders: quoted.chain(angled).chain(vendor).chain(standard).chain(last).collect(),
            shields_standard_headers: !language.follows_gcc,
            tried: RefCell::default(),
            system_trees: trees.map(|tree| root.join(tree)).collect(),
        }
    }

    /// The folders on disk that only `"name"` is sought in, and those that both forms are.
    pub fn on_disk(&self) -> [Vec<&Path>; 2] {
        let (quoted, angled) = self.folders.split_at(self.first_angled);
        [quoted, angled].map(|folders| folders.iter().filter_map(Folder::path).collect())
    }

    pub fn find(&self, name: &Path, form: Form, includer: &Place) -> Option<Place> {
        let from = |first: usize| (first..self.folders.len()).find_map(|at| self.look(at, name));
        let is_standard = includer.folder.is_some_and(|index| index >= self.first_standard);
        let mut place = match form {
            _ if name.is_absolute() => self.file_at(name.to_owned(), Author::Program),
            Form::Next => from(includer.folder.map_or(0, |index| index + 1)),
            Form::Quoted => self.beside(includer, name).or_else(|| from(0)),
            // A project's own `features.h` is not the one that <stdio.h> means.
            Form::Angled if is_standard && self.shields_standard_headers => {
                from(self.first_standard).or_else(|| from(self.first_angled))
            }
            Form::Angled => from(self.first_angled),
        }?;
        if self.system_trees.iter().any(|tree| place.path.starts_with(tree)) {
            place.author = Author::System;
        }
        // What a quiet header includes is quiet too.
        place.author = place.author.max(includer.author.min(Author::Vendor));
        Some(place)
    }

    fn beside(&self, includer: &Place, name: &Path) -> Option<Place> {
        self.file_at(includer.path.parent()?.join(name), includer.author)
    }

    fn file_at(&self, path: PathBuf, author: Author) -> Option<Place> {
        let ask = || path.metadata().ok().filter(|entry| !entry.is_dir()).as_ref().map(identity);
        let identity = (*self.tried.borrow_mut().entry(path.clone().into()).or_insert_with(ask))?;
        Some(Place { path, identity, author, folder: None })
    }

    fn look(&self, index: usize, name: &Path) -> Option<Place> {
        let folder = Some(index);
        match &self.folders[index] {
            Folder::Disk(path, author) => {
                Some(Place { folder, ..self.file_at(path.join(name), *author)? })
            }
            Folder::BuiltIn(shelf) => shelf.find(name).map(|header| Place {
                path: header.shown_as(),
                identity: Identity::BuiltIn(header),
                author: Author::System,
                folder,
            }),
        }
    }
}

impl Folder {
    fn path(&self) -> Option<&Path> {
        match self {
            Folder::Disk(path, _) => Some(path),
            Folder::BuiltIn(_) => None,
        }
    }

    fn identity(&self) -> Option<Identity> {
        self.path()?.metadata().ok().as_ref().map(identity)
    }
}

/// Returns whether `identity` is new.
fn note(seen: &mut Vec<Identity>, identity: Identity) -> bool {
    let is_new = !seen.contains(&identity);
    seen.push(identity);
    is_new
}

fn identity(entry: &Metadata) -> Identity {
    Identity::Disk { device: entry.dev(), inode: entry.ino(), is_regular: entry.is_file() }
}
