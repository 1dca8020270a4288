//! The `-f` and `-m` flags. Each is obeyed, known to be harmless, or refused: one that would
//! change the meaning of a program is never ignored.

use super::error::Error;
use crate::base::ir::Visibility;
use crate::base::pass::Pass;
use crate::base::settings::{Settings, StackProtector};
use crate::base::source::nearest;
use crate::front::syntax::preprocess;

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
    PIE pie plt semantic-interposition ident \
    asynchronous-unwind-tables unwind-tables exceptions \
    stack-clash-protection cf-protection* delete-null-pointer-checks \
    inline* unroll-* peel-loops tree-* ipa-* align-* gcse* schedule-insns* lto* fat-lto-objects \
    optimize-sibling-calls expensive-optimizations merge-constants strength-reduce jump-tables \
    fast-math math-errno finite-math-only trapping-math fp-contract=* excess-precision=* \
    diagnostics-* message-length=* max-errors=* error-limit=* show-column var-tracking* \
    record-gcc-switches strict-flex-arrays*";

/// These ask for what minicc does anyway; their opposites would change the meaning.
const ALREADY_SO: &str = "\
    no-trapv no-short-enums no-pack-struct no-openmp \
    no-sanitize*";

/// Baseline x86-64 code runs on every processor that these allow.
const HARMLESS_MACHINE: &str = "\
    64 arch=* tune=* sse* ssse3 avx* mmx bmi* popcnt lzcnt fma aes no-sse* no-avx* no-mmx \
    fpmath=* general-regs-only cmodel=small asm=att omit-leaf-frame-pointer \
    no-omit-leaf-frame-pointer";

/// What the flags choose.
#[derive(Default)]
pub struct Choices {
    pub settings: Settings,
    pub preprocessor: preprocess::Options,
}

impl Choices {
    /// Applies what follows `-f` in one flag.
    pub fn apply(&mut self, feature: &str) -> Result<(), Error> {
        let (on, name) = feature.strip_prefix("no-").map_or((true, feature), |name| (false, name));
        if self.switch(name, on).or_else(|| self.choose(feature)).is_some() {
            return Ok(());
        }
        match Pass::named(name) {
            Some(pass) => switch_pass(&mut self.settings, pass, on),
            None if lists(HARMLESS_EITHER_WAY, name) || lists(ALREADY_SO, feature) => Ok(()),
            None => Err(unsupported(feature, name)),
        }
    }

    /// Obeys a flag that has a `no-` form, if `name` is one.
    fn switch(&mut self, name: &str, on: bool) -> Option<()> {
        let (settings, language) = (&mut self.settings, &mut self.preprocessor.language);
        match name {
            "wrapv" => settings.wraps = on,
            "strict-overflow" => settings.wraps = !on,
            "strict-aliasing" => settings.strict_aliasing = on,
            "omit-frame-pointer" => settings.keeps_frame_pointer = !on,
            "verbose-asm" => settings.verbose_assembly = on,
            "PIC" | "pic" => settings.for_shared_library = on,
            "function-sections" => settings.function_sections = on,
            "data-sections" => settings.data_sections = on,
            "builtin" => settings.library.excludes_all = !on,
            "hosted" | "freestanding" => {
                language.is_freestanding = on == (name == "freestanding");
                settings.library.excludes_all = language.is_freestanding;
            }
            "permissive" => language.is_permissive = on,
            "gnu89-inline" => language.has_gnu89_inline = on,
            "common" => language.has_common = on,
            "unsigned-char" => language.has_unsigned_char = on,
            "signed-char" => language.has_unsigned_char = !on,
            _ => {
                let kind = stack_protector(name.strip_prefix("stack-protector")?)?;
                settings.stack_protector = if on { kind } else { StackProtector::None };
            }
        }
        Some(())
    }

    /// Obeys a flag that carries a value, if `feature` is one.
    fn choose(&mut self, feature: &str) -> Option<()> {
        if let Some(function) = feature.strip_prefix("no-builtin-") {
            self.settings.library.excluded.push(function.to_owned());
            return Some(());
        }
        match feature.split_once('=')? {
            ("visibility", name) => self.preprocessor.language.visibility = visibility(name)?,
            (flag @ ("file-prefix-map" | "debug-prefix-map" | "macro-prefix-map"), pair) => {
                let (old, new) = pair.rsplit_once('=')?;
                if flag != "macro-prefix-map" {
                    self.settings.debug_prefixes.add(old, new);
                }
                if flag != "debug-prefix-map" {
                    self.preprocessor.file_prefixes.add(old, new);
                }
            }
            _ => return None,
        }
        Some(())
    }

    /// Applies what follows `-m` in one flag.
    pub fn apply_machine(&mut self, option: &str) -> Result<(), Error> {
        match option {
            "red-zone" | "no-red-zone" => self.settings.has_red_zone = option == "red-zone",
            _ if lists(HARMLESS_MACHINE, option) => {}
            _ => return Err(Error::Unsupported { flag: format!("-m{option}"), near: None }),
        }
        Ok(())
    }
}

fn stack_protector(suffix: &str) -> Option<StackProtector> {
    Some(match suffix {
        "" => StackProtector::Plain,
        "-strong" => StackProtector::Strong,
        "-all" => StackProtector::All,
        "-explicit" => StackProtector::Explicit,
        _ => return None,
    })
}

fn visibility(name: &str) -> Option<Visibility> {
    Some(match name {
        "default" => Visibility::Default,
        "protected" => Visibility::Protected,
        "hidden" => Visibility::Hidden,
        "internal" => Visibility::Internal,
        _ => return None,
    })
}

fn switch_pass(settings: &mut Settings, pass: Pass, on: bool) -> Result<(), Error> {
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
        let mut choices = Choices::default();
        for feature in features {
            choices.apply(feature).map_err(|error| error.to_string())?;
        }
        Ok(choices.settings)
    }

    #[test]
    fn the_last_flag_wins() {
        assert!(after(&["no-wrapv", "wrapv"]).unwrap().wraps);
        assert!(!after(&["gvn", "no-gvn"]).unwrap().runs(Pass::Gvn));
        assert!(after(&["no-gvn", "gvn"]).unwrap().runs(Pass::Gvn));
    }

    #[test]
    fn only_the_harmless_direction_is_accepted() {
        assert!(after(&["no-short-enums", "no-trapv"]).is_ok());
        assert_eq!(after(&["short-enums"]).unwrap_err(), "`-fshort-enums` is not supported");
        assert_eq!(after(&["trapv"]).unwrap_err(), "`-ftrapv` is not supported");
    }

    #[test]
    fn a_misspelt_pass_gets_a_suggestion() {
        assert!(after(&["no-gnv"]).unwrap_err().ends_with("did you mean `-fno-gvn`?"));
    }
}
