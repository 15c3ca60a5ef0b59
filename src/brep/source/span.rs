//! The part of the input that is in memory.

/// Some bytes, and where they lie in the whole input.
#[derive(Clone, Copy)]
pub(in crate::brep) struct Span<'a> {
    bytes: &'a [u8],
    /// The offset just after them.
    end: usize,
    /// How many bytes follow them.
    beyond: usize,
}

impl<'a> Span<'a> {
    /// The `bytes` at the offset `start` of an input that is `length` long.
    pub fn new(bytes: &'a [u8], start: usize, length: usize) -> Self {
        let end = start + bytes.len();
        Self { bytes, end, beyond: length - end }
    }

    pub fn bytes(&self) -> &'a [u8] {
        self.bytes
    }

    #[inline(always)]
    pub fn end(&self) -> usize {
        self.end
    }

    #[inline(always)]
    pub fn beyond(&self) -> usize {
        self.beyond
    }

    /// The bytes from an offset that lies within the span.
    #[inline]
    pub fn from(&self, at: usize) -> &'a [u8] {
        &self.bytes[self.bytes.len() - (self.end - at)..]
    }

    /// What there is from `start` to `end`, if anything, as though the input ended with it.
    pub fn window(&self, start: usize, end: usize) -> Option<Self> {
        let end = end.min(self.end);
        (start < end).then(|| Self::new(&self.from(start)[..end - start], start, end))
    }
}
