//! Feeds minicc damaged copies of the golden programs. It may accept or refuse each one, but must
//! not panic, hang, crash, or refuse without saying where.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;
use std::ops::Range;
use std::sync::Mutex;
use std::time::{Duration, Instant};
use std::{fs, iter};

use fastrand::Rng;
use rayon::prelude::*;

use crate::support::{
    Dialect, End, Execute, Scratch, Seeds, assert_no_failures, c_files, keep, project_path, setting,
};

const HANG: Duration = Duration::from_secs(20);

const FLAGS: [&str; 8] = [
    "-std=c11 --type-only",
    "-std=c11 --emit=typed",
    "-std=c11 --verify -S",
    "--verify -S",
    "--verify -S -O0",
    "-std=mini-c --verify -S",
    "--emit=ast",
    "-E",
];

/// What the golden programs lack, or have too seldom. `~` is a space, and `$` a new line.
const FRAGMENTS: &str = r#"
    ( ) [ ] { } ; , * & ... -> . ? : = # ## \$ /* */ // " ' L" u8" '' '\x' '\777' 0 -1 0x 08 1.5
    1e9 2147483648 9223372036854775807 18446744073709551615 99999999999999999999 [0] [-1] []
    [1<<40] [1L<<62] [n] :3 /0 %0 <<64 (void) (void*) (_Bool) (int[]){0} {} {{0}} .x= [9]= void
    char short int long signed unsigned _Bool float struct union enum typedef static extern auto
    register const volatile restrict inline _Noreturn _Atomic _Alignas(8) _Alignof _Generic
    sizeof _Static_assert( if else while do for switch case default: goto break; continue;
    return asm main __func__ __LINE__ __VA_ARGS__ __attribute__(( _Pragma( defined struct~s~{
    union{ enum{ $#define~ $#define~f(x)~ $#define~f(...)~ $#undef~ $#if~ $#ifdef~ $#elif~
    $#else$ $#endif$ $#line~ $#error~ $#pragma~once$ $#include~<stdlib.h>$ $#include~"input.c"$
    é “ −"#;

#[test]
fn quick_run() {
    assert_no_failures(&Fuzzer::new().run(iter::once(0..400)));
}

#[test]
#[ignore = "takes minutes: see docs/testing.md"]
fn long_run() {
    const BATCH: u64 = 200;
    let fuzzer = Fuzzer::new();
    if let Some(Seeds(seeds)) = setting("SEEDS") {
        return assert_no_failures(&fuzzer.run([seeds]));
    }
    let deadline = Instant::now() + Duration::from_secs(60 * setting("MINUTES").unwrap_or(15));
    let starts = (u64::from(fastrand::u32(..))..).step_by(BATCH as usize);
    let batches = starts.map(|start| start..start + BATCH);
    assert_no_failures(&fuzzer.run(batches.take_while(|_| Instant::now() < deadline)));
}

struct Fuzzer {
    /// Each golden program, cut into words and single other characters.
    programs: Vec<Vec<Vec<u8>>>,
    fragments: Vec<Vec<u8>>,
}

impl Fuzzer {
    fn new() -> Self {
        let folders = Dialect::ALL.map(|dialect| format!("tests/golden/{}", dialect.name()));
        let files = folders.iter().flat_map(|folder| c_files(folder));
        let fragment = |word: &str| format!(" {} ", word.replace('~', " ").replace('$', "\n"));
        Self {
            programs: files.map(|path| tokens(&fs::read(path).unwrap())).collect(),
            fragments: FRAGMENTS.split_whitespace().map(|word| fragment(word).into()).collect(),
        }
    }

    /// Returns one report for each distinct complaint.
    fn run(&self, batches: impl IntoIterator<Item = Range<u64>>) -> Vec<String> {
        let findings = Mutex::new(BTreeMap::new());
        let (mut tried, mut accepted) = (0, 0);
        for seeds in batches {
            tried += seeds.end - seeds.start;
            accepted += seeds.into_par_iter().filter(|&seed| self.attempt(seed, &findings)).count();
        }
        eprintln!("{tried} inputs tried, {accepted} of them accepted");
        findings.into_inner().unwrap().into_values().collect()
    }

    /// Whether minicc accepts the input that `seed` names.
    fn attempt(&self, seed: u64, findings: &Mutex<BTreeMap<String, String>>) -> bool {
        let mut random = Rng::with_seed(seed);
        let flags = random.choice(FLAGS).unwrap();
        let mut input = random.choice(&self.programs).unwrap().clone();
        for _ in 0..random.choice([1, 1, 1, 2, 2, 4, 10]).unwrap() {
            self.mutate(&mut input, &mut random);
        }
        let complaint = match judge(&input, flags) {
            Ok(accepted) => return accepted,
            Err(complaint) => complaint,
        };
        if let Entry::Vacant(entry) = findings.lock().unwrap().entry(complaint.clone()) {
            let path =
                keep(&format!("fuzz/{seed}.c"), &minimize(input, flags, &complaint).concat());
            let report = format!("seed {seed}: {flags} {path}: {complaint}");
            eprintln!("{report}");
            entry.insert(report);
        }
        false
    }

    fn mutate(&self, input: &mut Vec<Vec<u8>>, random: &mut Rng) {
        let donor = random.choice(&self.programs).unwrap();
        let length = random.choice([0, 1, 1, 1, 2, 5, 20]).unwrap();
        let mut place = stretch(input, length, random);
        let replacement = match random.u8(..20) {
            0..=2 => Vec::new(),
            3..=6 => vec![random.choice(&self.fragments).unwrap().clone()],
            7 => donor[stretch(donor, random.usize(1..40), random)].to_vec(),
            8 => input[stretch(input, random.usize(1..12), random)].to_vec(),
            9 => {
                vec![input[place.clone()].concat().repeat(random.choice([2, 3, 70, 3000]).unwrap())]
            }
            10 => vec![vec![random.u8(..)]],
            11 if random.bool() => {
                place.end = input.len();
                Vec::new()
            }
            // One token for another of its kind gets past the parser, to the type checker.
            _ => {
                place = stretch(input, 1, random);
                let kind = input.get(place.start).map(|token| kind_of(token));
                let own = input.iter().chain(&self.fragments);
                let alike: Vec<_> = own.filter(|token| Some(kind_of(token)) == kind).collect();
                random.choice(alike).into_iter().cloned().collect()
            }
        };
        input.splice(place, replacement);
    }
}

/// Words and single other characters, each with the white space after it.
fn tokens(text: &[u8]) -> Vec<Vec<u8>> {
    let in_word = |byte: &u8| byte.is_ascii_alphanumeric() || *byte == b'_';
    let belong_together = |a: &u8, b: &u8| b.is_ascii_whitespace() || in_word(a) && in_word(b);
    text.chunk_by(belong_together).map(<[u8]>::to_vec).collect()
}

/// Whether a token is a word, a number or an operator; anything else is none of them.
fn kind_of(token: &[u8]) -> [bool; 3] {
    let first = token.trim_ascii().first().unwrap_or(&b' ');
    [first.is_ascii_alphabetic(), first.is_ascii_digit(), b"+-*/%&|^<>=!~".contains(first)]
}

fn stretch<T>(items: &[T], length: usize, random: &mut Rng) -> Range<usize> {
    let start = random.usize(..=items.len());
    start..items.len().min(start + length)
}

/// Whether minicc accepts the input, or else what is wrong with its answer.
fn judge(input: &[Vec<u8>], flags: &str) -> Result<bool, String> {
    let scratch = Scratch::new();
    scratch.write("input.c", input.concat());
    let mut minicc = scratch.minicc_with(flags);
    minicc.args(["-w", "input.c", "-o", "/dev/null", "-I"]).arg(project_path("tests/golden/c11"));
    let outcome = minicc.outcome_within(b"", HANG);
    match outcome.end {
        End::Status(0) => Ok(true),
        End::Status(1) if outcome.stderr.lines().any(is_located_error) => Ok(false),
        end => Err(format!("{end:?} {}", outcome.stderr.lines().next().unwrap_or_default())),
    }
}

fn is_located_error(line: &str) -> bool {
    line.split_once(": error: ").is_some_and(|(place, _)| {
        place.rsplit(':').take_while(|part| part.parse::<u32>().is_ok()).count() >= 2
    })
}

/// Deletes ever shorter stretches, as long as the complaint stays the same.
fn minimize(mut input: Vec<Vec<u8>>, flags: &str, complaint: &str) -> Vec<Vec<u8>> {
    let deadline = Instant::now() + Duration::from_secs(30);
    let mut length = input.len();
    while length > 1 {
        length = length.div_ceil(2);
        let mut start = 0;
        while start < input.len() && Instant::now() < deadline {
            let shorter = [&input[..start], &input[input.len().min(start + length)..]].concat();
            match judge(&shorter, flags) {
                Err(again) if again == complaint => input = shorter,
                _ => start += length,
            }
        }
    }
    input
}
