//! The `-f` and `-m` flags. Each is obeyed, known to be harmless, or refused: one that would
//! change the meaning of a program is never ignored.

use super::error::Error;
use crate::base::pass::Pass;
use crate::base::settings::Settings;
use crate::base::source::nearest;

/// The features that minicc has, in the direction that is not the default, and what each does.
pub const OBEYED: [(&str, &str); 5] = [
    ("wrapv", "signed overflow wraps"),
    ("no-strict-aliasing", "accesses of different types may be of one object"),
    ("no-omit-frame-pointer", "keep a frame pointer"),
    ("verbose-asm", "source lines and names as comments"),
    ("PIC", "code for a shared library"),
];

/// Harmless with or without `no-`: they tune gcc's optimizer, its messages or its hardening, or
/// concern floating point. A final `*` stands for any ending.
const HARMLESS_EITHER_WAY: &str = "\
    PIE pie plt semantic-interposition builtin* hosted freestanding ident \
    asynchronous-unwind-tables unwind-tables exceptions function-sections data-sections \
    stack-protector* stack-clash-protection cf-protection* delete-null-pointer-checks \
    inline* unroll-* peel-loops tree-* ipa-* align-* gcse* schedule-insns* lto* fat-lto-objects \
    optimize-sibling-calls expensive-optimizations merge-constants strength-reduce jump-tables \
    fast-math math-errno finite-math-only trapping-math fp-contract=* excess-precision=* \
    diagnostics-* message-length=* max-errors=* error-limit=* show-column var-tracking* \
    file-prefix-map=* debug-prefix-map=* record-gcc-switches strict-flex-arrays*";

/// These ask for what minicc does anyway; their opposites would change the meaning.
const ALREADY_SO: &str = "\
    signed-char no-unsigned-char no-common no-trapv no-short-enums no-pack-struct no-openmp \
    no-gnu89-inline no-sanitize* visibility=default";

/// Baseline x86-64 code runs on every processor that these allow.
const HARMLESS_MACHINE: &str = "\
    64 arch=* tune=* sse* ssse3 avx* mmx bmi* popcnt lzcnt fma aes no-sse* no-avx* no-mmx \
    fpmath=* general-regs-only red-zone cmodel=small asm=att omit-leaf-frame-pointer \
    no-omit-leaf-frame-pointer";

/// Applies what follows `-f` in one flag.
pub fn apply(settings: &mut Settings, feature: &str) -> Result<(), Error> {
    let (on, name) = feature.strip_prefix("no-").map_or((true, feature), |name| (false, name));
    match name {
        "wrapv" => settings.wraps = on,
        "strict-overflow" => settings.wraps = !on,
        "strict-aliasing" => settings.strict_aliasing = on,
        "omit-frame-pointer" => settings.keeps_frame_pointer = !on,
        "verbose-asm" => settings.verbose_assembly = on,
        "PIC" | "pic" => settings.for_shared_library = on,
        _ => match Pass::named(name) {
            Some(pass) => return switch(settings, pass, on),
            None if lists(HARMLESS_EITHER_WAY, name) || lists(ALREADY_SO, feature) => {}
            None => return Err(unsupported(feature, name)),
        },
    }
    Ok(())
}

fn switch(settings: &mut Settings, pass: Pass, on: bool) -> Result<(), Error> {
    if on {
        settings.disabled.retain(|&disabled| disabled != pass);
    } else if pass.is_optional() {
        settings.disabled.push(pass);
    } else {
        return Err(Error::RequiredPass(pass.name()));
    }
    Ok(())
}

fn unsupported(feature: &str, name: &str) -> Error {
    let passes = Pass::ALL.iter().filter(|pass| pass.is_optional()).map(|pass| pass.name());
    let obeyed = OBEYED.map(|(feature, _)| feature.trim_start_matches("no-"));
    // Two letters from `wrapv`, and the opposite of it.
    let near = nearest(name, passes.chain(obeyed)).filter(|_| name != "trapv");
    let prefix = &feature[..feature.len() - name.len()];
    let near = near.map(|near| format!("-f{prefix}{near}"));
    Error::Unsupported { flag: format!("-f{feature}"), near }
}

/// Checks what follows `-m` in one flag.
pub fn check_machine(option: &str) -> Result<(), Error> {
    if lists(HARMLESS_MACHINE, option) {
        return Ok(());
    }
    Err(Error::Unsupported { flag: format!("-m{option}"), near: None })
}

fn lists(patterns: &str, name: &str) -> bool {
    patterns.split_whitespace().any(|pattern| match pattern.strip_suffix('*') {
        Some(start) => name.starts_with(start),
        None => name == pattern,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn after(features: &[&str]) -> Result<Settings, String> {
        let mut settings = Settings::default();
        for feature in features {
            apply(&mut settings, feature).map_err(|error| error.to_string())?;
        }
        Ok(settings)
    }

    #[test]
    fn the_last_flag_wins() {
        assert!(after(&["no-wrapv", "wrapv"]).unwrap().wraps);
        assert!(!after(&["gvn", "no-gvn"]).unwrap().runs(Pass::Gvn));
        assert!(after(&["no-gvn", "gvn"]).unwrap().runs(Pass::Gvn));
    }

    #[test]
    fn only_the_harmless_direction_is_accepted() {
        assert!(after(&["signed-char", "no-common", "stack-protector-strong"]).is_ok());
        assert_eq!(after(&["no-signed-char"]).unwrap_err(), "`-fno-signed-char` is not supported");
        assert_eq!(after(&["trapv"]).unwrap_err(), "`-ftrapv` is not supported");
    }

    #[test]
    fn a_misspelt_pass_gets_a_suggestion() {
        assert!(after(&["no-gnv"]).unwrap_err().ends_with("did you mean `-fno-gvn`?"));
    }
}
