//! The named warnings, and the flags that turn each off or into an error.

macro_rules! warnings {
    ($($(#[$doc:meta])* $variant:ident = $name:literal,)*) => {
        /// A kind of warning. It has gcc's or clang's name if there is one.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Warning {
            $($(#[$doc])* $variant,)*
        }

        impl Warning {
            pub const ALL: &[Warning] = &[$(Warning::$variant),*];

            /// What follows `-W` on the command line.
            pub fn name(self) -> &'static str {
                match self {
                    $(Warning::$variant => $name,)*
                }
            }
        }
    };
}

warnings! {
    /// A variable is read before it is set, on every path.
    Uninitialized = "uninitialized",
    /// A variable is read before it is set, on some path.
    MaybeUninitialized = "maybe-uninitialized",
    UnusedVariable = "unused-variable",
    /// A function with a result can run off its end.
    ReturnType = "return-type",
    DivByZero = "div-by-zero",
    /// A pointer is converted to one that lacks its `const` or `volatile`.
    DiscardedQualifiers = "discarded-qualifiers",
    /// A pointer becomes an integer without a cast, or the reverse.
    IntConversion = "int-conversion",
    IncompatiblePointerTypes = "incompatible-pointer-types",
    CompareDistinctPointerTypes = "compare-distinct-pointer-types",
    ImplicitFunctionDeclaration = "implicit-function-declaration",
    /// `case 9 ... 1`.
    EmptyRange = "empty-range",
    /// A floating literal is too large for its type.
    Overflow = "overflow",
    /// A `#warning` directive.
    Cpp = "cpp",
    MacroRedefined = "macro-redefined",
    /// Text after a complete directive, as in `#endif DEBUG`.
    ExtraTokens = "extra-tokens",
    /// A malformed `#pragma pack`, `weak` or `GCC visibility`.
    IgnoredPragmas = "ignored-pragmas",
    /// An attribute is unknown, or means nothing where it stands.
    Attributes = "attributes",
    /// A declaration lacks a type, where old C is allowed.
    ImplicitInt = "implicit-int",
    /// An initializer has more values than its object has room for, where that is allowed.
    ExcessInitializers = "excess-initializers",
    Multichar = "multichar",
    UnknownEscapeSequence = "unknown-escape-sequence",
    Trigraphs = "trigraphs",
    /// A no-break space or one of its kin, read as a plain space.
    UnicodeWhitespace = "unicode-whitespace",
}

impl Warning {
    pub fn from_name(name: &str) -> Option<Warning> {
        Warning::ALL.iter().copied().find(|warning| warning.name() == name)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Level {
    Off,
    Warn,
    Error,
}

/// What `-w` and the `-W` flags ask for.
#[derive(Clone, Debug, Default)]
pub struct WarningOptions {
    /// `-w`, which wins over every other flag.
    pub silent: bool,
    all_errors: bool,
    off: [bool; Warning::ALL.len()],
    error: [Option<bool>; Warning::ALL.len()],
}

impl WarningOptions {
    /// Applies what follows `-W` in one flag: `NAME`, `no-NAME`, `error`, `no-error`,
    /// `error=NAME` or `no-error=NAME`. Returns false, changing nothing, for any other text.
    pub fn apply(&mut self, flag: &str) -> bool {
        let (on, flag) = flag.strip_prefix("no-").map_or((true, flag), |rest| (false, rest));
        if flag == "error" {
            self.all_errors = on;
            return true;
        }
        let error_name = flag.strip_prefix("error=");
        let named = Self::named(error_name.unwrap_or(flag));
        for &warning in &named {
            if error_name.is_some() {
                self.error[warning as usize] = Some(on);
            }
            if on || error_name.is_none() {
                self.off[warning as usize] = !on;
            }
        }
        !named.is_empty()
    }

    /// Turns off the warnings that gcc gives only under `-Wall`.
    pub fn keep_to_gcc_defaults(&mut self) {
        use Warning::{MaybeUninitialized, ReturnType, Uninitialized, UnusedVariable};
        for warning in [Uninitialized, MaybeUninitialized, UnusedVariable, ReturnType] {
            self.off[warning as usize] = true;
        }
    }

    /// As in gcc, two names stand for more than one warning of their own.
    fn named(name: &str) -> Vec<Warning> {
        match name {
            "uninitialized" => vec![Warning::Uninitialized, Warning::MaybeUninitialized],
            "unused" => vec![Warning::UnusedVariable],
            _ => Warning::from_name(name).into_iter().collect(),
        }
    }

    pub fn level(&self, warning: Warning) -> Level {
        if self.silent || self.off[warning as usize] {
            Level::Off
        } else if self.error[warning as usize].unwrap_or(self.all_errors) {
            Level::Error
        } else {
            Level::Warn
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn level(flags: &[&str], warning: Warning) -> Level {
        let mut options = WarningOptions::default();
        assert!(flags.iter().all(|flag| options.apply(flag)));
        options.level(warning)
    }

    #[test]
    fn later_and_more_specific_flags_win() {
        let warning = Warning::ReturnType;
        assert_eq!(level(&[], warning), Level::Warn);
        assert_eq!(level(&["no-return-type", "error"], warning), Level::Off);
        assert_eq!(level(&["no-return-type", "return-type"], warning), Level::Warn);
        assert_eq!(level(&["no-return-type", "error=return-type"], warning), Level::Error);
        assert_eq!(level(&["no-error=return-type", "error"], warning), Level::Warn);
        assert_eq!(level(&["no-uninitialized"], Warning::MaybeUninitialized), Level::Off);
    }

    #[test]
    fn an_unknown_name_is_left_to_the_caller() {
        assert!(!WarningOptions::default().apply("error=shadow"));
    }
}
