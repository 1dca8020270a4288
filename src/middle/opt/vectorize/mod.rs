//! Loop vectorization (Allen and Kennedy, TOPLAS 1987; Nuzman, Rosen and Zaks, PLDI 2006): does
//! several iterations of an innermost loop at once, in the lanes of vectors.
//!
//!     for (i = 0; i < n; i++) a[i] = b[i] + c;
//!
//! becomes
//!
//!     if (a and b lie apart) for (; i + 4 <= n; i += 4) a[i : i + 4] = b[i : i + 4] + {c, c, c, c};
//!     for (; i < n; i++) a[i] = b[i] + c;
//!
//! `body` turns the loop's blocks into one graph of values, `dependences` finds which accesses may
//! collide, `code` writes the vector loop with the help of `widen`, and `versioning` puts it in front of
//! the loop. Needs SSA form, rotated loops, and invariant code moved out of them.

mod body;
mod code;
mod dependences;
mod floats;
mod integers;
mod masks;
mod pairs;
mod pass;
mod reductions;
mod remark;
mod resize;
mod values;
mod versioning;
mod widen;
mod writer;

pub use pairs::run as pair_doubles;
pub use pass::run;
pub use remark::Remark;
