//! The middle end: instruction selection, RTL and the optimizer. Only selection reads the typed
//! tree, and all that is known of the machine comes from `base::machine`.

pub mod opt;
pub mod rtl;
pub mod select;
