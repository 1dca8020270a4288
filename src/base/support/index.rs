//! Typed `u32` indices, the handles of every entity in the compiler.

/// Defines an index type for use with [`index_vec::IndexVec`].
macro_rules! index_type {
    ($(#[$attribute:meta])* $visibility:vis $name:ident) => {
        index_vec::define_index_type! {
            $(#[$attribute])*
            $visibility struct $name = u32;
            // The limits on the input keep every count far below 2^32.
            DISABLE_MAX_INDEX_CHECK = true;
        }
    };
}

pub(crate) use index_type;
