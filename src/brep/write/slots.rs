//! A number for each slot of a model.

const PAGE: usize = 1024;

/// As quick as an array, and yet cheap for a small shape in a large model. A slot's number is 0 until it is set.
#[derive(Default)]
pub(super) struct Slots(Vec<Option<Box<[i32; PAGE]>>>);

impl Slots {
    #[inline]
    pub fn get(&self, slot: usize) -> i32 {
        self.0.get(slot / PAGE).and_then(Option::as_deref).map_or(0, |page| page[slot % PAGE])
    }

    #[inline]
    pub fn entry(&mut self, slot: usize) -> &mut i32 {
        if slot / PAGE >= self.0.len() {
            self.0.resize(slot / PAGE + 1, None);
        }
        &mut self.0[slot / PAGE].get_or_insert_with(|| Box::new([0; PAGE]))[slot % PAGE]
    }
}
