//! The fields of a binary file: little-endian, with no padding.

use super::{Encoding, Fault, Parsed, Reference, Source, Span, Text};
use crate::brep::{Format, Problem, Section};
use crate::topo::{Continuity, Flag, Flags, Kind, Orientation};

pub(in crate::brep) struct BinarySource<'a> {
    span: Span<'a>,
    /// The end of the span that is still to be read.
    rest: &'a [u8],
    format: Format,
}

pub(in crate::brep) struct Binary;

impl Encoding for Binary {
    type Source<'a> = BinarySource<'a>;

    fn source(span: Span<'_>, format: Format) -> BinarySource<'_> {
        BinarySource { span, rest: span.bytes(), format }
    }
}

impl BinarySource<'_> {
    #[inline(always)]
    fn take<const N: usize>(&mut self, expected: &'static str) -> Parsed<[u8; N]> {
        let Some((field, after)) = self.rest.split_first_chunk() else {
            return Err(Fault::new(self.align(), Problem::CutOff { expected }));
        };
        self.rest = after;
        Ok(*field)
    }

    /// The root as FreeCAD writes it: a shape's number counted forwards, a location and an orientation.
    fn long_root(&mut self, shapes: usize) -> Option<Option<Reference>> {
        let at = self.align();
        let [forwards, location, orientation] = [(); 3].map(|()| self.integer("the root").ok());
        let (forwards, location, orientation) = (forwards?, location?, orientation?);
        if forwards <= 0 {
            return (shapes == 0).then_some(None);
        }
        let number = i32::try_from(shapes.checked_sub(forwards as usize)? + 1).ok()?;
        let orientation = *Orientation::ALL.get(usize::try_from(orientation).ok()?)?;
        Some(Some(Reference { at, orientation, number, location }))
    }
}

impl Source for BinarySource<'_> {
    const REAL_BYTES: usize = 8;

    fn format(&self) -> Format {
        self.format
    }

    #[inline]
    fn bytes_left(&self) -> usize {
        self.rest.len() + self.span.beyond()
    }

    #[inline]
    fn bytes_beyond(&self) -> usize {
        self.span.beyond()
    }

    #[inline(always)]
    fn align(&mut self) -> usize {
        self.span.end() - self.rest.len()
    }

    fn seek(&mut self, at: usize) {
        self.rest = self.span.from(at);
    }

    fn window(&self, _start: usize, _end: usize) -> Option<Self> {
        None
    }

    fn skip_to_guess(&mut self) {
        self.rest = &[];
    }

    fn heading(&mut self, section: Section) -> Parsed<usize> {
        let mut line = Text::source(self.span, self.format);
        line.seek(self.align());
        let count = line.heading(section)?;
        let end = line.offset();
        self.seek(end);
        match self.take("the end of the line")? {
            [b'\n'] => Ok(count),
            [b'\r'] => Err(Fault::new(end, Problem::ConvertedLineEnds)),
            [other] => Err(Fault::unexpected(end, "the end of the line", other)),
        }
    }

    #[inline(always)]
    fn any_real(&mut self) -> Parsed<f64> {
        self.take("a number").map(f64::from_le_bytes)
    }

    #[inline]
    fn single(&mut self) -> Parsed<f32> {
        self.take("a number").map(f32::from_le_bytes)
    }

    #[inline(always)]
    fn integer(&mut self, what: &'static str) -> Parsed<i32> {
        self.take(what).map(i32::from_le_bytes)
    }

    #[inline]
    fn code(&mut self, what: &'static str) -> Parsed<i32> {
        self.take(what).map(|[code]| code.into())
    }

    fn degree(&mut self) -> Parsed<usize> {
        self.take("a degree").map(|bytes| u16::from_le_bytes(bytes).into())
    }

    fn polygon_mark(&mut self) -> Parsed<()> {
        Ok(())
    }

    fn continuity(&mut self) -> Parsed<Continuity> {
        Ok(Continuity::ALL[self.code_in(0..=6, "a continuity, 0 to 6")? as usize])
    }

    #[inline]
    fn shape_kind(&mut self) -> Parsed<Kind> {
        Ok(Kind::ALL[self.code_in(0..=7, "a shape's kind, 0 to 7")? as usize])
    }

    #[inline]
    fn shape_flags(&mut self) -> Parsed<Flags> {
        Flag::STORED
            .into_iter()
            .try_fold(Flags::default(), |flags, flag| Ok(flags.with(flag, self.flag()?)))
    }

    #[inline]
    fn vertex_rep_start(&mut self) -> Parsed<(i32, f64)> {
        const KIND: &str = "a vertex representation's kind, 1 to 3, or 0";
        // Both orders take nine bytes, and so does the end of a vertex's record.
        if self.rest.len() < 9 {
            return Err(Fault::new(self.align(), Problem::CutOff { expected: KIND }));
        }
        if self.format.guesses_parameter_first(self.rest) {
            let parameter = self.real()?;
            return Ok((self.code(KIND)?, parameter));
        }
        let kind = self.code_in(0..=3, KIND)?;
        Ok((kind, if kind == 0 { 0.0 } else { self.real()? }))
    }

    #[inline]
    fn mesh_mark(&mut self) -> Parsed<bool> {
        Ok(self.code_in(0..=2, "whether the face has a mesh, 0 to 2")? == 2)
    }

    fn bare_mesh_mark(&mut self) -> bool {
        false
    }

    #[inline]
    fn reference(&mut self) -> Parsed<Option<Reference>> {
        const WHAT: &str = "a child's orientation, 0 to 3, or *";
        let at = self.align();
        let orientation = match self.take(WHAT)? {
            [b'*'] => return Ok(None),
            [code @ 0..=3] => Orientation::ALL[usize::from(code)],
            [other] => return Err(Fault::unexpected(at, WHAT, other)),
        };
        let (number, location) =
            (self.integer("a shape's number")?, self.integer("a location's number")?);
        Ok(Some(Reference { at, orientation, number, location }))
    }

    fn root(&mut self, shapes: usize) -> Parsed<Option<Reference>> {
        let at = self.align();
        let long = self.long_root(shapes);
        self.seek(at);
        let short = self.reference();
        let is_sound = match short {
            Ok(Some(root)) => (1..=shapes).contains(&(root.number as usize)),
            Ok(None) => shapes == 0,
            Err(_) => false,
        };
        // The same bytes can be sound in both forms, but writers put the root's record last.
        match long {
            Some(long) if !is_sound || long.is_some_and(|root| root.number == 1) => Ok(long),
            None if !is_sound && matches!(short, Ok(None)) => {
                Err(Fault::new(at, Problem::CutOff { expected: "a reference to a shape" }))
            }
            _ => short,
        }
    }
}
