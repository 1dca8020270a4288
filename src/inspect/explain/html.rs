//! Puts the page together: the plain files of `page/`, and a compilation's record as JSON.

use std::collections::BTreeMap;

use serde::Serialize;

use super::recorder::{Record, Recorder, Summary, Warning};
use super::source::File;
use crate::back::x86::{RegisterClass, abi};
use crate::base::pass::Pass;
use crate::base::settings::Settings;
use crate::base::source::{Diagnostics, Sources};
use crate::base::support::put;

const TEMPLATE: &str = include_str!("page/page.html");

macro_rules! files {
    ($folder:literal, $extension:literal: $($name:literal)*) => {
        &[$(include_str!(concat!("page/", $folder, "/", $name, ".", $extension))),*]
    };
}

const STYLES: &[&str] = files!("style", "css": "theme" "layout" "code" "pictures");
const LIBRARY: [&str; 2] =
    [include_str!("page/vendor/dagre.min.js.LEGAL.txt"), include_str!("page/vendor/dagre.min.js")];
/// Each comes after those that it imports.
const MODULES: &[&str] = files!("script", "js":
    "dom" "record" "state" "spotlight" "rows" "syntax" "source" "listing" "controls"
    "flow-graph" "flow-layout" "flow-picture" "view-stages" "view-passes"
    "lanes" "view-ranges" "replay" "interference-picture" "view-colouring"
    "view-warnings" "main"
);

#[derive(Serialize)]
struct Index {
    version: &'static str,
    level: u8,
    registers: usize,
    /// The summary of each pass, by its name.
    passes: BTreeMap<&'static str, &'static str>,
    files: Vec<File>,
    functions: Vec<Summary>,
    warnings: Vec<Warning>,
}

pub fn page(
    recorder: Recorder,
    sources: &Sources,
    diagnostics: &Diagnostics,
    settings: &Settings,
) -> String {
    let Record { files, summaries, stories, warnings } = recorder.finish(sources, diagnostics);
    let index = Index {
        version: env!("CARGO_PKG_VERSION"),
        level: settings.level as u8,
        registers: abi::palette(
            RegisterClass::General,
            settings.registers,
            settings.keeps_frame_pointer,
        )
        .len(),
        passes: Pass::ALL.iter().map(|pass| (pass.name(), pass.summary())).collect(),
        files,
        functions: summaries,
        warnings,
    };
    let mut html = String::new();
    for line in TEMPLATE.lines() {
        match line.trim() {
            "<!-- styles -->" => put!(html, "<style>\n", &*STYLES.concat(), "</style>\n"),
            "<!-- record -->" => {
                // An element for each story, so that the page parses only those that it shows.
                write_data(&mut html, &index);
                stories.iter().for_each(|story| write_data(&mut html, story));
            }
            "<!-- scripts -->" => write_scripts(&mut html),
            _ => put!(html, line, "\n"),
        }
    }
    html
}

/// With no `<` in it, nothing in the data can end its element.
fn write_data(html: &mut String, data: &impl Serialize) {
    let json = serde_json::to_string(data).expect("every key is a string");
    let json = json.replace('<', "\\u003c");
    put!(*html, "<script type=\"application/json\">", &*json, "</script>\n");
}

/// Inline modules cannot import each other, so they are joined into one, without their imports.
fn write_scripts(html: &mut String) {
    put!(*html, "<script>\n", &*LIBRARY.concat(), "</script>\n<script type=\"module\">\n");
    let mut is_importing = false;
    for line in MODULES.iter().flat_map(|module| module.lines()) {
        if is_importing || line.starts_with("import ") {
            is_importing = !line.ends_with(';');
        } else {
            put!(*html, line, "\n");
        }
    }
    put!(*html, "</script>\n");
}
