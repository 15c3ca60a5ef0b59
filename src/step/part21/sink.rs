//! Writing entities.

use super::string;

/// A line is broken at the next comma once it is this long, since some systems read no more than 256 characters.
const LINE_LENGTH: usize = 100;

/// The number of an entity that has been written.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(in crate::step) struct Reference(u64);

/// Text that is written as it is: `$`, `*` or a value of an enumeration with its dots.
#[derive(Clone, Copy)]
pub(in crate::step) struct Keyword(pub &'static str);

/// A number with the name of its type.
pub(in crate::step) struct Typed(pub &'static str, pub f64);

/// The entities of a data section, numbered as they come.
#[derive(Default)]
pub(in crate::step) struct Sink {
    bytes: Vec<u8>,
    line_start: usize,
    count: u64,
    has_overflowed: bool,
}

impl Sink {
    /// Writes a simple instance. `attributes` is a tuple.
    pub fn add(&mut self, kind: &str, attributes: impl Argument) -> Reference {
        self.instance(|sink| sink.part(kind, &attributes))
    }

    /// Writes a simple instance, given a tuple of attributes for each of its types from the most general.
    pub fn add_inheriting<const N: usize>(
        &mut self,
        kind: &str,
        attributes: [&dyn Argument; N],
    ) -> Reference {
        self.instance(|sink| {
            sink.push(kind);
            for (index, attribute) in attributes.into_iter().enumerate() {
                // Each tuple writes its own brackets, and those between two become one comma.
                let joint = (index > 0).then(|| sink.bytes.pop()).map(|_| sink.bytes.len());
                attribute.write(sink);
                joint.into_iter().for_each(|joint| sink.bytes[joint] = b',');
            }
        })
    }

    /// Writes a complex instance, whose parts are given in the order of the alphabet.
    pub fn add_complex(&mut self, parts: &[(&str, &dyn Argument)]) -> Reference {
        self.instance(|sink| {
            sink.push("(");
            for (kind, attributes) in parts {
                sink.break_long_line();
                sink.part(kind, *attributes);
            }
            sink.push(")");
        })
    }

    /// Writes an entry of the header.
    pub fn add_entry(&mut self, kind: &str, attributes: impl Argument) {
        self.part(kind, &attributes);
        self.add_line(";");
    }

    pub fn add_line(&mut self, line: &str) {
        self.push(line);
        self.bytes.push(b'\n');
        self.line_start = self.bytes.len();
    }

    /// Whether a number was NaN or infinite, which no file can hold.
    pub fn has_overflowed(&self) -> bool {
        self.has_overflowed
    }

    /// What has been written since this was last called.
    pub fn take(&mut self) -> Vec<u8> {
        self.line_start = 0;
        std::mem::take(&mut self.bytes)
    }

    fn instance(&mut self, fill: impl FnOnce(&mut Self)) -> Reference {
        self.count += 1;
        Reference(self.count).write(self);
        self.push("=");
        fill(self);
        self.add_line(";");
        Reference(self.count)
    }

    fn part(&mut self, kind: &str, attributes: &dyn Argument) {
        self.push(kind);
        attributes.write(self);
    }

    fn push(&mut self, text: &str) {
        self.bytes.extend_from_slice(text.as_bytes());
    }

    fn break_long_line(&mut self) {
        if self.bytes.len() - self.line_start >= LINE_LENGTH {
            self.add_line("");
        }
    }

    fn list<'a, T: Argument + ?Sized + 'a>(&mut self, items: impl IntoIterator<Item = &'a T>) {
        self.push("(");
        for (index, item) in items.into_iter().enumerate() {
            if index > 0 {
                self.push(",");
                self.break_long_line();
            }
            item.write(self);
        }
        self.push(")");
    }
}

/// What can be the value of an attribute. Tuples, arrays and vectors are lists.
pub(in crate::step) trait Argument {
    fn write(&self, sink: &mut Sink);
}

impl Argument for f64 {
    /// The fewest digits that read back as the same number, with the point and the capital that the syntax asks for.
    fn write(&self, sink: &mut Sink) {
        sink.has_overflowed |= !self.is_finite();
        let mut buffer = zmij::Buffer::new();
        let digits = buffer.format(self + 0.0);
        let (mantissa, exponent) = digits.split_once('e').unwrap_or((digits, ""));
        let mantissa = mantissa.strip_suffix(".0").unwrap_or(mantissa);
        let point = if mantissa.contains('.') { "" } else { "." };
        let mark = if exponent.is_empty() { "" } else { "E" };
        [mantissa, point, mark, exponent].into_iter().for_each(|text| sink.push(text));
    }
}

impl Argument for usize {
    fn write(&self, sink: &mut Sink) {
        sink.push(itoa::Buffer::new().format(*self));
    }
}

impl Argument for bool {
    fn write(&self, sink: &mut Sink) {
        sink.push(if *self { ".T." } else { ".F." });
    }
}

impl Argument for str {
    fn write(&self, sink: &mut Sink) {
        sink.push("'");
        if !self.is_empty() {
            sink.push(&string::encode(self));
        }
        sink.push("'");
    }
}

impl Argument for Reference {
    fn write(&self, sink: &mut Sink) {
        sink.push("#");
        sink.push(itoa::Buffer::new().format(self.0));
    }
}

impl Argument for Keyword {
    fn write(&self, sink: &mut Sink) {
        sink.push(self.0);
    }
}

impl Argument for Typed {
    fn write(&self, sink: &mut Sink) {
        sink.part(self.0, &(self.1,));
    }
}

impl<T: Argument + ?Sized> Argument for &T {
    fn write(&self, sink: &mut Sink) {
        (**self).write(sink);
    }
}

impl<T: Argument> Argument for [T] {
    fn write(&self, sink: &mut Sink) {
        sink.list(self);
    }
}

impl<T: Argument, const N: usize> Argument for [T; N] {
    fn write(&self, sink: &mut Sink) {
        sink.list(self);
    }
}

impl<T: Argument> Argument for Vec<T> {
    fn write(&self, sink: &mut Sink) {
        sink.list(self);
    }
}

macro_rules! tuples {
    ($(($($item:ident $index:tt),*))*) => {$(
        impl<$($item: Argument),*> Argument for ($($item,)*) {
            fn write(&self, sink: &mut Sink) {
                sink.list::<dyn Argument>([$(&self.$index as &dyn Argument),*]);
            }
        }
    )*};
}

tuples! {
    () (A 0) (A 0, B 1) (A 0, B 1, C 2) (A 0, B 1, C 2, D 3) (A 0, B 1, C 2, D 3, E 4)
    (A 0, B 1, C 2, D 3, E 4, F 5) (A 0, B 1, C 2, D 3, E 4, F 5, G 6)
}
