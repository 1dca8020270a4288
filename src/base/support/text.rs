//! Building text without `std::fmt`, which would be the slowest part of writing assembly.

/// Something that can be appended to a string.
pub trait Piece {
    fn append_to(self, text: &mut String);
}

impl Piece for &str {
    #[inline]
    fn append_to(self, text: &mut String) {
        text.push_str(self);
    }
}

macro_rules! integers_are_pieces {
    ($($integer:ty),*) => {$(
        impl Piece for $integer {
            #[inline]
            fn append_to(self, text: &mut String) {
                text.push_str(itoa::Buffer::new().format(self));
            }
        }
    )*};
}
integers_are_pieces!(u8, i32, u32, i64, usize);

/// Appends strings and integers to a `String`, or to a mutable reference to one.
macro_rules! put {
    ($text:expr, $($piece:expr),+ $(,)?) => {{
        $($crate::base::support::Piece::append_to($piece, &mut $text);)+
    }};
}

pub(crate) use put;
