//! The `-f` and `-m` flags. Each is obeyed, known to be harmless, or refused: one that would
//! change the meaning or the safety of a program is never dropped in silence.

use super::error::Error;
use super::processors;
use crate::base::ir::Visibility;
use crate::base::pass::Pass;
use crate::base::settings::{Settings, StackProtector};
use crate::base::source::nearest;
use crate::front::syntax::preprocess;

/// The features that minicc has, in the direction that is not the default, and what each does.
pub const OBEYED: [(&str, &str); 20] = [
    ("wrapv", "signed overflow wraps"),
    ("no-strict-aliasing", "accesses of different types may be of one object"),
    ("no-omit-frame-pointer", "keep a frame pointer"),
    ("verbose-asm", "source lines and names as comments"),
    ("PIC", "code for a shared library"),
    ("function-sections", "a section for each function"),
    ("data-sections", "a section for each object"),
    ("stack-protector", "guard the frames that have character arrays"),
    ("stack-protector-strong", "guard the frames that have arrays or addressed locals"),
    ("stack-protector-all", "guard every frame"),
    ("visibility=hidden", "export from a shared library only what is marked"),
    ("no-builtin", "assume nothing of the library's functions"),
    ("freestanding", "assume no C library"),
    ("permissive", "take what older compilers only warned of"),
    ("gnu89-inline", "the older meaning of inline"),
    ("common", "merge the tentative definitions of several files"),
    ("unsigned-char", "plain char is unsigned"),
    ("associative-math", "a floating sum may be vectorized in another order"),
    ("no-integrated-as", "have the system's assembler make the objects"),
    ("opt-info", "say which loops were vectorized, and why not the others"),
];

/// Harmless with or without `no-`: they tune gcc's optimizer or its messages, or allow liberties
/// that minicc does not take. A final `*` stands for any ending.
const HARMLESS_EITHER_WAY: &str = "\
    plt semantic-interposition builtin* ident asynchronous-unwind-tables unwind-tables \
    delete-null-pointer-checks inline* unroll-* peel-loops tree-* ipa-* align-* gcse* \
    schedule-insns* lto* fat-lto-objects use-linker-plugin optimize-sibling-calls \
    expensive-optimizations merge-constants merge-all-constants strength-reduce jump-tables \
    prefetch-loop-arrays rename-registers web vect-cost-model* tls-model=* random-seed=* \
    math-errno finite-math-only trapping-math signed-zeros \
    reciprocal-math fp-contract=* excess-precision=* visibility-inlines-hidden \
    diagnostics-* message-length=* max-errors=* error-limit=* show-column var-tracking* \
    record-gcc-switches strict-flex-arrays* working-directory";

/// These ask for what minicc does anyway; their opposites would change the meaning.
const ALREADY_SO: &str = "\
    no-trapv no-short-enums no-short-wchar no-pack-struct no-openmp no-sanitize* no-rounding-math \
    no-signaling-nans no-stack-check signed-bitfields";

/// The code runs on every processor that these allow.
const HARMLESS_MACHINE: &str = "\
    64 arch=* tune=* mmx sse sse2 no-mmx no-sse3 no-ssse3 no-sse4* no-avx* no-bmi* no-fma \
    popcnt no-popcnt lzcnt no-lzcnt bmi bmi2 \
    fpmath=sse cmodel=small asm=att omit-leaf-frame-pointer no-omit-leaf-frame-pointer";

/// A request that minicc cannot meet, but that its first release accepted and so still must.
/// Under `--cc` it is refused, so that a configure probe gets a true answer.
struct Shortfall {
    flags: &'static str,
    /// The flags that withdraw the request.
    undone_by: &'static str,
    reason: &'static str,
    /// False if all that is lost is an opportunity.
    deserves_warning: bool,
}

const SHORTFALLS: [Shortfall; 6] = [
    Shortfall {
        flags: "-fcf-protection*",
        undone_by: "-fcf-protection=none -fno-cf-protection*",
        reason: "minicc does not mark the targets of indirect jumps",
        deserves_warning: true,
    },
    Shortfall {
        flags: "-fstack-clash-protection",
        undone_by: "-fno-stack-clash-protection",
        reason: "minicc does not probe each page of a large frame",
        deserves_warning: true,
    },
    Shortfall {
        flags: "-fexceptions",
        undone_by: "-fno-exceptions",
        reason: "exceptions pass through minicc's frames, but run no `cleanup` there",
        deserves_warning: true,
    },
    Shortfall {
        flags: "-mno-sse -mno-sse2 -mgeneral-regs-only -mfpmath=*",
        undone_by: "-mfpmath=sse",
        reason: "minicc computes `float` and `double` in the SSE registers",
        deserves_warning: true,
    },
    Shortfall {
        flags: "-fno-jump-tables",
        undone_by: "-fjump-tables",
        reason: "minicc may compile a `switch` to an indirect jump",
        deserves_warning: false,
    },
    Shortfall {
        flags: "-msse3 -mssse3 -msse4* -mavx* -mfma -maes",
        undone_by: "",
        reason: "minicc has no intrinsics beyond SSE2",
        deserves_warning: false,
    },
];

/// What the flags choose.
pub struct Choices {
    pub settings: Settings,
    pub preprocessor: preprocess::Options,
    /// The code is position-independent in any case, and this only decides what the macros say.
    pub is_pie: bool,
    pub reports_loops: bool,
    pub has_integrated_assembler: bool,
    /// For each of the shortfalls, the flag that runs into it.
    unmet: [Option<String>; SHORTFALLS.len()],
}

impl Choices {
    pub fn new(settings: Settings, preprocessor: preprocess::Options) -> Choices {
        Choices {
            settings,
            preprocessor,
            is_pie: true,
            reports_loops: false,
            has_integrated_assembler: true,
            unmet: Default::default(),
        }
    }

    /// Applies what follows `-f` in one flag.
    pub fn apply(&mut self, feature: &str) -> Result<(), Error> {
        let (on, name) = feature.strip_prefix("no-").map_or((true, feature), |name| (false, name));
        if self.switch(name, on).or_else(|| self.choose(feature)).is_some()
            || self.note_shortfall(format!("-f{feature}"))
        {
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
            "PIC" | "pic" => (settings.for_shared_library, self.is_pie) = (on, false),
            "PIE" | "pie" => self.is_pie = on,
            "function-sections" => settings.function_sections = on,
            "data-sections" => settings.data_sections = on,
            "builtin" => settings.library.excludes_all = !on,
            "hosted" | "freestanding" => {
                language.is_freestanding = on == (name == "freestanding");
                settings.library.excludes_all = language.is_freestanding;
            }
            "associative-math" | "unsafe-math-optimizations" | "fast-math" => {
                settings.is_associative = on
            }
            "opt-info"
            | "opt-info-vec"
            | "opt-info-vec-all"
            | "opt-info-vec-missed"
            | "opt-info-vec-optimized" => self.reports_loops = on,
            "tree-vectorize" | "tree-loop-vectorize" => {
                switch_pass(settings, Pass::Vectorize, on).ok()?
            }
            "integrated-as" => self.has_integrated_assembler = on,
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

    /// Applies what follows `-m` in each flag. As in gcc, `-march=` yields to the others.
    pub fn apply_machine(&mut self, options: &[String]) -> Result<(), Error> {
        if let Some(processor) =
            options.iter().rev().find_map(|option| option.strip_prefix("arch="))
        {
            self.settings.extensions = processors::extensions_of(processor);
        }
        options.iter().try_for_each(|option| self.apply_machine_option(option))
    }

    fn apply_machine_option(&mut self, option: &str) -> Result<(), Error> {
        processors::switch(&mut self.settings.extensions, option);
        match option {
            "red-zone" | "no-red-zone" => self.settings.has_red_zone = option == "red-zone",
            _ if self.note_shortfall(format!("-m{option}")) || lists(HARMLESS_MACHINE, option) => {}
            _ => return Err(Error::Unsupported { flag: format!("-m{option}"), near: None }),
        }
        Ok(())
    }

    /// Returns whether the flag makes or withdraws a request that cannot be met.
    fn note_shortfall(&mut self, flag: String) -> bool {
        for (shortfall, unmet) in SHORTFALLS.iter().zip(&mut self.unmet) {
            let withdraws = lists(shortfall.undone_by, &flag);
            if withdraws || lists(shortfall.flags, &flag) {
                *unmet = (!withdraws).then_some(flag);
                return true;
            }
        }
        false
    }

    /// Refuses the requests that cannot be met, or returns a warning for each.
    pub fn check_unmet(&self) -> Result<Vec<String>, Error> {
        let mut warnings = Vec::new();
        for (&Shortfall { reason, deserves_warning, .. }, unmet) in
            SHORTFALLS.iter().zip(&self.unmet)
        {
            match unmet {
                Some(flag) if self.settings.follows_gcc => {
                    return Err(Error::Unmet { flag: flag.clone(), reason });
                }
                Some(flag) if deserves_warning => {
                    warnings.push(format!("`{flag}` has no effect: {reason}"))
                }
                _ => {}
            }
        }
        Ok(warnings)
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
        let mut choices = Choices::new(Settings::default(), preprocess::Options::default());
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
