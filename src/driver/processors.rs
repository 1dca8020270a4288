//! What `-march=` and the `-m` flags of single extensions let the generated code use.

use crate::base::settings::Extensions;

const BASELINE: Extensions =
    Extensions { has_sse41: false, has_popcnt: false, has_lzcnt: false, has_bmi2: false };
const VERSION_2: Extensions = Extensions { has_sse41: true, has_popcnt: true, ..BASELINE };
const VERSION_3: Extensions = Extensions { has_lzcnt: true, has_bmi2: true, ..VERSION_2 };

/// The processors that have at least each level of the System V supplement.
const PROCESSORS: [(&str, Extensions); 2] = [
    (
        "x86-64-v2 nehalem corei7 westmere sandybridge corei7-avx ivybridge core-avx-i silvermont \
        goldmont goldmont-plus tremont btver2 bdver1 bdver2 bdver3",
        VERSION_2,
    ),
    (
        "x86-64-v3 x86-64-v4 haswell core-avx2 broadwell skylake skylake-avx512 cannonlake \
        icelake-client icelake-server cascadelake cooperlake tigerlake rocketlake alderlake \
        sapphirerapids bdver4 znver1 znver2 znver3 znver4 znver5",
        VERSION_3,
    ),
];

/// Baseline code runs on any processor that is not known here.
pub fn extensions_of(processor: &str) -> Extensions {
    if processor == "native" {
        return native();
    }
    let known = PROCESSORS.iter().find(|(names, _)| names.split(' ').any(|name| name == processor));
    known.map_or(BASELINE, |&(_, extensions)| extensions)
}

#[cfg(target_arch = "x86_64")]
fn native() -> Extensions {
    Extensions {
        has_sse41: is_x86_feature_detected!("sse4.1"),
        has_popcnt: is_x86_feature_detected!("popcnt"),
        has_lzcnt: is_x86_feature_detected!("lzcnt"),
        has_bmi2: is_x86_feature_detected!("bmi2"),
    }
}

#[cfg(not(target_arch = "x86_64"))]
fn native() -> Extensions {
    BASELINE
}

/// Obeys what follows `-m`, if it names an extension that minicc uses or one that implies it.
pub fn switch(extensions: &mut Extensions, option: &str) {
    let (on, name) = option.strip_prefix("no-").map_or((true, option), |name| (false, name));
    match name {
        "popcnt" => extensions.has_popcnt = on,
        "lzcnt" => extensions.has_lzcnt = on,
        "bmi2" => extensions.has_bmi2 = on,
        "sse4.1" => extensions.has_sse41 = on,
        "sse4" | "sse4.2" | "avx" | "avx2" if on => {
            (extensions.has_sse41, extensions.has_popcnt) = (true, true);
        }
        "sse" | "sse2" | "sse3" | "ssse3" | "sse4" if !on => extensions.has_sse41 = false,
        _ => {}
    }
}
