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
    /// A format of `printf` or `scanf` does not suit its arguments.
    Format = "format",
    FormatExtraArgs = "format-extra-args",
    /// `if (a = b)`, `a & 1 == 0` or `a < b < c`.
    Parentheses = "parentheses",
    /// `if (a);`.
    EmptyBody = "empty-body",
    MisleadingIndentation = "misleading-indentation",
    /// `a == b;`.
    UnusedValue = "unused-value",
    /// A comparison with a string literal.
    Address = "address",
    ReturnLocalAddr = "return-local-addr",
    ArrayBounds = "array-bounds",
    SizeofArrayArgument = "sizeof-array-argument",
    ShiftCountOverflow = "shift-count-overflow",
    ShiftCountNegative = "shift-count-negative",
    /// A program counts on a 32-bit `int` where it has 64 bits.
    WideInt = "wide-int",
    /// In a file of RTL, a call disagrees with the function that it calls.
    CallMismatch = "call-mismatch",
}

impl Warning {
    pub fn from_name(name: &str) -> Option<Warning> {
        Warning::ALL.iter().copied().find(|warning| warning.name() == name)
    }

    /// The flag without which gcc does not give it: `all` or `extra`.
    fn gcc_group(self) -> Option<&'static str> {
        use Warning::*;
        match self {
            Uninitialized
            | MaybeUninitialized
            | UnusedVariable
            | ReturnType
            | Format
            | FormatExtraArgs
            | Parentheses
            | MisleadingIndentation
            | UnusedValue
            | Address
            | ArrayBounds => Some("all"),
            EmptyBody => Some("extra"),
            _ => None,
        }
    }

    /// Whether it is about code that the first release accepted even under `-Werror`.
    fn is_advice(self) -> bool {
        use Warning::*;
        matches!(
            self,
            Format
                | FormatExtraArgs
                | Parentheses
                | EmptyBody
                | MisleadingIndentation
                | UnusedValue
                | Address
                | ReturnLocalAddr
                | ArrayBounds
                | SizeofArrayArgument
                | ShiftCountOverflow
                | ShiftCountNegative
                | WideInt
        )
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Level {
    Off,
    Warn,
    Error,
}

/// What `-w` and the `-W` flags ask for.
#[derive(Clone, Debug)]
pub struct WarningOptions {
    /// `-w`, which wins over every other flag.
    pub silent: bool,
    all_errors: bool,
    /// Whether advice becomes an error as any other warning does, and not only by its own name.
    follows_gcc: bool,
    choices: [Choice; Warning::ALL.len()],
}

/// What the flags have said of one warning.
#[derive(Clone, Copy, Debug, Default)]
struct Choice {
    is_off: bool,
    is_error: Option<bool>,
}

impl Default for WarningOptions {
    fn default() -> WarningOptions {
        let choices = [Choice::default(); Warning::ALL.len()];
        WarningOptions { silent: false, all_errors: false, follows_gcc: false, choices }
    }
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
        // gcc's levels, as in `format=2`, are all the same here, except that 0 means off.
        let name = error_name.unwrap_or(flag);
        let (name, on) =
            name.split_once('=').map_or((name, on), |(name, level)| (name, on && level != "0"));
        let named = Self::named(name);
        for &warning in &named {
            let may_be_error = self.follows_groups(warning) || warning.name() == name;
            let choice = &mut self.choices[warning as usize];
            if error_name.is_some() && may_be_error {
                choice.is_error = Some(on);
            }
            if on || error_name.is_none() {
                choice.is_off = !on;
            }
        }
        !named.is_empty()
    }

    /// Turns off the warnings that gcc gives only under a `-Wall` or `-Wextra` that is not among
    /// these flags, and lets `-Werror` cover every warning.
    pub fn follow_gcc(&mut self, flags: &[String]) {
        self.follows_gcc = true;
        for &warning in Warning::ALL {
            if warning.gcc_group().is_some_and(|group| !flags.iter().any(|flag| flag == group)) {
                self.choices[warning as usize].is_off = true;
            }
        }
    }

    /// Whether a flag that makes errors of several warnings makes one of this.
    fn follows_groups(&self, warning: Warning) -> bool {
        self.follows_gcc || !warning.is_advice()
    }

    /// As in gcc, some names stand for more than one warning of their own.
    fn named(name: &str) -> Vec<Warning> {
        match name {
            "uninitialized" => vec![Warning::Uninitialized, Warning::MaybeUninitialized],
            "unused" => vec![Warning::UnusedVariable, Warning::UnusedValue],
            "format" => vec![Warning::Format, Warning::FormatExtraArgs],
            _ => Warning::from_name(name).into_iter().collect(),
        }
    }

    pub fn level(&self, warning: Warning) -> Level {
        let Choice { is_off, is_error } = self.choices[warning as usize];
        if self.silent || is_off {
            Level::Off
        } else if is_error.unwrap_or(self.all_errors && self.follows_groups(warning)) {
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
