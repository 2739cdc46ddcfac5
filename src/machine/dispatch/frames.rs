//! The active frames of the continuation: a vector whose end the machine can borrow as a pointer.

#![allow(unsafe_code)]

use std::ops::{Deref, DerefMut};
use std::ptr::NonNull;

use gc_arena::Collect;

use super::control::Control;
use super::slots::Base;

/// Where to go on when a call returns.
#[derive(Clone, Copy, Collect)]
#[collect(no_drop)]
pub struct Frame<'gc> {
    pub control: Control<'gc>,
    pub base: Base<'gc>,
}

#[derive(Collect)]
#[collect(no_drop)]
pub struct Frames<'gc>(pub Vec<Frame<'gc>>);

/// The end of the frames, for pushing and popping with no checks.
#[derive(Clone, Copy)]
pub struct Top<'gc>(NonNull<Frame<'gc>>);

impl<'gc> Frames<'gc> {
    /// Makes room for `most` frames in all, and lends out the end until [`Frames::set_top`].
    #[inline(always)]
    pub fn top(&mut self, most: usize) -> Top<'gc> {
        self.0.reserve(most.saturating_sub(self.0.len()));
        // SAFETY: a vector's pointer is not null, and its length is inside its allocation.
        Top(unsafe { NonNull::new_unchecked(self.0.as_mut_ptr().add(self.0.len())) })
    }

    /// # Safety
    ///
    /// `top` must be the one last lent out, and the vector must not have changed since.
    #[inline(always)]
    pub unsafe fn set_top(&mut self, top: Top<'gc>) {
        // SAFETY: everything below a top has been written.
        unsafe { self.0.set_len(top.0.as_ptr().offset_from_unsigned(self.0.as_ptr())) }
    }
}

impl<'gc> Deref for Frames<'gc> {
    type Target = Vec<Frame<'gc>>;

    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

impl DerefMut for Frames<'_> {
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.0
    }
}

impl<'gc> Top<'gc> {
    /// # Safety
    ///
    /// There must be fewer frames than [`Frames::top`] made room for.
    #[inline(always)]
    pub unsafe fn push(&mut self, frame: Frame<'gc>) {
        // SAFETY: the caller promises that there is room.
        unsafe { std::mem::replace(self, Top(self.0.add(1))).0.write(frame) }
    }

    /// # Safety
    ///
    /// There must be a frame.
    #[inline(always)]
    pub unsafe fn pop(&mut self) -> Frame<'gc> {
        // SAFETY: the caller promises that there is one.
        unsafe {
            self.0 = self.0.sub(1);
            self.0.read()
        }
    }
}
