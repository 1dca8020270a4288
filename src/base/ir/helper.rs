//! The functions of the C library and of libgcc that the compiler calls of its own accord.

use super::symbols::Symbol;

macro_rules! helpers {
    ($($helper:ident $label:literal)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Helper { $($helper,)* }

        impl Helper {
            pub const ALL: [Helper; [$($label,)*].len()] = [$(Helper::$helper,)*];

            pub fn label(self) -> &'static str {
                match self { $(Helper::$helper => $label,)* }
            }
        }
    };
}

// "Wide" is a 128-bit integer.
helpers! {
    Move "memmove"
    Fill "memset"
    Length "strlen"
    WideDivide "__divti3"
    WideRemainder "__modti3"
    UnsignedWideDivide "__udivti3"
    UnsignedWideRemainder "__umodti3"
    WideToSingle "__floattisf"
    WideToDouble "__floattidf"
    WideToExtended "__floattixf"
    UnsignedWideToSingle "__floatuntisf"
    UnsignedWideToDouble "__floatuntidf"
    UnsignedWideToExtended "__floatuntixf"
    SingleToWide "__fixsfti"
    DoubleToWide "__fixdfti"
    ExtendedToWide "__fixxfti"
    SingleToUnsignedWide "__fixunssfti"
    DoubleToUnsignedWide "__fixunsdfti"
    ExtendedToUnsignedWide "__fixunsxfti"
    ComplexSingleMultiply "__mulsc3"
    ComplexDoubleMultiply "__muldc3"
    ComplexExtendedMultiply "__mulxc3"
    ComplexSingleDivide "__divsc3"
    ComplexDoubleDivide "__divdc3"
    ComplexExtendedDivide "__divxc3"
}

/// The symbol of each helper, in the order of [`Helper::ALL`].
pub struct Helpers(pub [Symbol; Helper::ALL.len()]);

impl std::ops::Index<Helper> for Helpers {
    type Output = Symbol;

    fn index(&self, helper: Helper) -> &Symbol {
        &self.0[helper as usize]
    }
}
