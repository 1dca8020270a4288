//! What `Vec` lacks.

/// Removes the items at the indices, which must rise, in one pass.
pub fn remove_at<T>(items: &mut Vec<T>, indices: impl IntoIterator<Item = usize>) {
    let mut doomed = indices.into_iter().peekable();
    let mut index = 0;
    if doomed.peek().is_some() {
        items.retain(|_| {
            index += 1;
            doomed.next_if_eq(&(index - 1)).is_none()
        });
    }
}

/// For a table that any header fills with thousands of entries. Room costs nothing until it is
/// touched, while a vector that grows is copied to fresh pages each time.
pub fn roomy<T, V: From<Vec<T>>>() -> V {
    Vec::with_capacity(8192).into()
}
