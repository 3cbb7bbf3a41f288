//! Allocation that fails with an error instead of aborting. Every vector whose size follows the input comes from here.

use std::sync::OnceLock;

use smallvec::SmallVec;

use crate::error::{Error, Result};

pub(crate) fn with_capacity<T>(capacity: usize) -> Result<Vec<T>> {
    let mut items = Vec::new();
    items.try_reserve_exact(capacity).map_err(|_| exhausted::<T>(capacity))?;
    Ok(items)
}

pub(crate) fn filled<T: Clone>(value: T, count: usize) -> Result<Vec<T>> {
    let mut items = with_capacity(count)?;
    items.resize(count, value);
    Ok(items)
}

/// As [`filled`], in a vector that is used again and again.
pub(crate) fn refill<T: Clone>(items: &mut Vec<T>, value: T, count: usize) -> Result<()> {
    items.clear();
    items.try_reserve(count).map_err(|_| exhausted::<T>(count))?;
    items.resize(count, value);
    Ok(())
}

pub(crate) fn copied<T: Clone>(source: &[T]) -> Result<Vec<T>> {
    let mut items = with_capacity(source.len())?;
    items.extend_from_slice(source);
    Ok(items)
}

/// As [`copied`], with no allocation for up to `N` items.
#[inline]
pub(crate) fn small<T: Copy, const N: usize>(source: &[T]) -> Result<SmallVec<[T; N]>> {
    match <[T; N]>::try_from(source) {
        Ok(items) => Ok(items.into()),
        Err(_) if source.len() < N => Ok(SmallVec::from_slice(source)),
        Err(_) => copied(source).map(SmallVec::from_vec),
    }
}

/// Makes room for `more` bytes.
#[inline]
pub(crate) fn reserve_text(text: &mut String, more: usize) -> Result<()> {
    text.try_reserve(more).map_err(|_| exhausted::<u8>(text.len().saturating_add(more)))
}

pub(crate) fn text(source: &str) -> Result<String> {
    let mut text = String::new();
    reserve_text(&mut text, source.len())?;
    Ok(text + source)
}

pub(crate) fn collect<T>(source: impl IntoIterator<Item = T>) -> Result<Vec<T>> {
    try_collect(source.into_iter().map(Ok))
}

pub(crate) fn try_collect<T>(source: impl IntoIterator<Item = Result<T>>) -> Result<Vec<T>> {
    let source = source.into_iter();
    let mut items = with_capacity(source.size_hint().0)?;
    for item in source {
        items.try_push(item?)?;
    }
    Ok(items)
}

pub(crate) trait Grow<T> {
    fn try_push(&mut self, item: T) -> Result<()>;
    /// The first `count` of `items`. Copying them all is quicker than counting.
    fn try_push_some<const N: usize>(&mut self, items: &[T; N], count: usize) -> Result<()>
    where
        T: Copy;
    /// Builds a large item where it stays.
    fn try_push_default(&mut self) -> Result<()>
    where
        T: Default;
    fn try_extend(&mut self, items: impl IntoIterator<Item = T>) -> Result<()>;
    fn try_append(&mut self, items: &[T]) -> Result<()>
    where
        T: Copy;
}

impl<T> Grow<T> for Vec<T> {
    #[inline]
    fn try_push(&mut self, item: T) -> Result<()> {
        if self.len() == self.capacity() {
            self.try_reserve(1).map_err(|_| exhausted::<T>(2 * self.len()))?;
        }
        self.push(item);
        Ok(())
    }

    #[inline(always)]
    fn try_push_some<const N: usize>(&mut self, items: &[T; N], count: usize) -> Result<()>
    where
        T: Copy,
    {
        self.try_append(items)?;
        self.truncate(self.len() - N + count);
        Ok(())
    }

    #[inline]
    fn try_push_default(&mut self) -> Result<()>
    where
        T: Default,
    {
        self.try_reserve(1).map_err(|_| exhausted::<T>(2 * self.len()))?;
        self.resize_with(self.len() + 1, T::default);
        Ok(())
    }

    #[inline]
    fn try_extend(&mut self, items: impl IntoIterator<Item = T>) -> Result<()> {
        items.into_iter().try_for_each(|item| self.try_push(item))
    }

    #[inline(always)]
    fn try_append(&mut self, items: &[T]) -> Result<()>
    where
        T: Copy,
    {
        self.try_reserve(items.len()).map_err(|_| exhausted::<T>(2 * self.len() + items.len()))?;
        self.extend_from_slice(items);
        Ok(())
    }
}

/// The cell's table, built on first use. Threads that race each build the same table, and one is kept.
#[inline]
pub(crate) fn cached<T>(cell: &OnceLock<T>, build: impl FnOnce() -> Result<T>) -> Result<&T> {
    #[cold]
    #[inline(never)]
    fn fill<T>(cell: &OnceLock<T>, build: impl FnOnce() -> Result<T>) -> Result<&T> {
        let table = build()?;
        Ok(cell.get_or_init(|| table))
    }
    match cell.get() {
        Some(table) => Ok(table),
        None => fill(cell, build),
    }
}

#[cold]
fn exhausted<T>(count: usize) -> Error {
    Error::OutOfMemory { bytes: count.saturating_mul(size_of::<T>()) }
}
