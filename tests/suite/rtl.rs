//! Reading RTL from text. The golden programs also go through it, in `golden.rs`.
//!
//! The files in `tests/rtl/version-1` stand for those that users have kept. Never edit one to make
//! a test pass: every release must read them as they are.

use std::fmt::Write;
use std::fs;
use std::path::PathBuf;

use fastrand::Rng;

use crate::support::{
    End, Execute, Outcome, Scratch, assert_no_failures, failures, project_path, setting,
};

fn frozen_files() -> Vec<PathBuf> {
    let entries = fs::read_dir(project_path("tests/rtl/version-1")).unwrap();
    let mut files: Vec<_> = entries.map(|entry| entry.unwrap().path()).collect();
    files.retain(|path| path.extension().is_some_and(|extension| extension == "rtl"));
    files.sort();
    assert!(files.len() >= 4);
    files
}

fn minicc(flags: &str, text: &str) -> Outcome {
    let scratch = Scratch::new();
    scratch.write("f.rtl", text);
    scratch.minicc_with(flags).arg("f.rtl").outcome()
}

#[test]
fn files_of_the_first_version_keep_their_meaning() {
    assert_no_failures(&failures(&frozen_files(), |path| {
        let text = fs::read_to_string(path).unwrap();
        let expected = fs::read_to_string(path.with_extension("out")).unwrap();
        let printed = minicc("--emit=rtl --after=sink", &text).text();
        let mut runs = vec![("-O0 --run", &text), ("-O2 --run", &text), ("-O0 --run", &printed)];
        if !text.contains("@asm") {
            runs.extend([("-O0 --interp-rtl", &text), ("--interp-ltl --registers=4", &text)]);
        }
        runs.into_iter().try_for_each(|(flags, text)| {
            let outcome = minicc(&format!("--verify -Werror {flags}"), text);
            match outcome.succeeded() && outcome.text() == expected {
                true => Ok(()),
                false => Err(format!("{} {flags}: {outcome}\n{}", path.display(), outcome.text())),
            }
        })
    }));
}

/// Every name of an operator or an intrinsic that the first version has.
#[test]
fn no_name_is_lost() {
    let text = fs::read_to_string(project_path("tests/rtl/names-1.rtl")).unwrap();
    assert_eq!(minicc("--emit=rtl --after=rtl", &text).text(), text);
    let outcome = minicc("-O0 --verify -c", &text);
    assert!(outcome.succeeded(), "{outcome}");
}

#[test]
fn the_example_of_the_manual_runs() {
    let [manual, example] = ["docs/rtl.md", "examples/factorial.rtl"]
        .map(|name| fs::read_to_string(project_path(name)).unwrap());
    assert!(manual.contains(&example));
    assert_eq!(minicc("--interp-rtl", &example).text(), "2432902008176640000\n");
}

#[test]
fn a_name_in_c_may_be_any_word_of_rtl() {
    let source = "int x = 5;
        static int *global(void) { return &x; }
        int main() {
            int M = 1, call = 2, trunc = 3, select = 4, rol = 5, lea = 6, slot = 7, data = 8, L1 = 9;
            int function = 10, φ = 11, sext = 12, u = 13, unlikely = 14, x[2], slot0[2] = {1, 2};
            call = call * M, trunc = trunc - 1, M = lea, rol = select / u + sext + slot0[M & 1];
            x[M & 1] = function + φ + data + slot + L1;
            if (unlikely < u) return 0;
            return call + trunc + rol + x[0] + *global();
        }";
    let scratch = Scratch::new();
    scratch.write("prog.c", source);
    for flags in ["-O0", "--after=inline"] {
        scratch.minicc_with(&format!("{flags} --emit=rtl prog.c -o prog.rtl")).succeed();
        let outcome = scratch.minicc_with("-O0 --interp-rtl prog.rtl").outcome();
        assert_eq!(outcome.end, End::Status(67), "{flags}: {outcome}");
    }
}

#[test]
fn the_dumps_use_the_names_of_the_file() {
    let text = "function f(#7, total)\n #2 = #7 + total\n x.1 = #2 * 3\n return x.1";
    let scratch = Scratch::new();
    let outcome =
        scratch.minicc_with("-x rtl - -O0 --emit=interference").outcome_on(text.as_bytes());
    let values: Vec<_> =
        outcome.text().lines().skip(1).map(|line| line[4..12].trim().to_owned()).collect();
    assert_eq!(values, ["total", "x.1", "#2", "#7"], "{outcome}");
}

#[test]
fn a_fault_is_shown_on_its_line() {
    let text = "function main()\n p = call malloc(16)\n M[p + 16] = 1\n return 0";
    let outcome = minicc("-O0 --interp-rtl", text);
    assert!(outcome.stderr.starts_with("f.rtl:3:2: error: invalid memory access"), "{outcome}");
}

/// Each line of `mistakes.txt` is a file with one mistake, and has ` | ` between its lines.
#[test]
fn mistakes_are_located() {
    let mut transcript = String::new();
    for case in fs::read_to_string(project_path("tests/rtl/mistakes.txt")).unwrap().lines() {
        let outcome = minicc("-Werror --type-only", &case.replace(" | ", "\n"));
        assert_eq!(outcome.end, End::Status(1), "{case}\n{outcome}");
        writeln!(transcript, "{case}").unwrap();
        for line in outcome.stderr.lines() {
            let help = line.find("help: ").map(|start| &line[start..]);
            line.strip_prefix("f.rtl:")
                .or(help)
                .inspect(|said| writeln!(transcript, "    {said}").unwrap());
        }
    }
    insta::assert_snapshot!(transcript);
}

/// Swaps, drops and copies words and lines of valid files. `RTL_MUTANTS=N` tries more.
#[test]
fn damaged_text_is_refused_or_compiled() {
    let texts: Vec<_> =
        frozen_files().iter().map(|path| fs::read_to_string(path).unwrap()).collect();
    let seeds: Vec<u64> = (0..setting("RTL_MUTANTS").unwrap_or(60)).collect();
    assert_no_failures(&failures(&seeds, |&seed| {
        let random = &mut Rng::with_seed(seed);
        let text = damaged(random.choice(&texts).unwrap(), random);
        let outcome = minicc(&format!("--verify -S -o - -O{}", 2 * (seed % 2)), &text);
        match outcome.end {
            End::Status(0) => Ok(()),
            End::Status(1) if outcome.stderr.starts_with("f.rtl:") => Ok(()),
            _ => Err(format!("seed {seed}: {outcome}")),
        }
    }));
}

fn damaged(text: &str, random: &mut Rng) -> String {
    const ODD: [&str; 8] = ["0", "-1", "64", "4294967296", "-9223372036854775808", "1.5", "é", ""];
    let separator = if random.u8(..4) == 0 { '\n' } else { ' ' };
    let mut pieces: Vec<_> = text.split(separator).collect();
    let places: Vec<_> = (0..pieces.len()).filter(|&index| !pieces[index].is_empty()).collect();
    let place = random.usize(..places.len());
    let neighbour = places[random.usize(place.saturating_sub(20)..=place)];
    pieces[places[place]] =
        if random.bool() { pieces[neighbour] } else { random.choice(ODD).unwrap() };
    pieces.join(&separator.to_string())
}
