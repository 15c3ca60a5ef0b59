//! Reading an entity's attributes as what the schema says they are. Each failure names the entity.

use std::hash::{Hash, Hasher};

use super::{EXTERNAL, File, Instance, Part, Value, string};
use crate::step::error::{Cause, Result};
use crate::step::{Problem, ReadError};

/// An entity of a file, or one part of a complex one.
#[derive(Clone, Copy)]
pub(in crate::step) struct Entity<'a> {
    file: &'a File,
    instance: &'a Instance,
    part: &'a Part,
}

impl<'a> Entity<'a> {
    pub(super) fn new(file: &'a File, instance: &'a Instance) -> Self {
        Self { file, instance, part: &instance.whole }
    }

    pub fn number(self) -> u64 {
        self.instance.number
    }

    /// The name of its type, in capitals.
    pub fn kind(self) -> &'a str {
        &self.file.keywords[self.part.keyword as usize]
    }

    /// The part of a complex instance that has this type's own attributes, or a simple instance of the type.
    pub fn part(self, kind: &str) -> Option<Self> {
        let parts = self.instance.parts.of(&self.file.parts).iter().chain([self.part]);
        parts.map(|part| Self { part, ..self }).find(|part| part.kind() == kind)
    }

    /// Its attributes, inherited ones first.
    pub fn fields(self) -> impl DoubleEndedIterator<Item = Field<'a>> + ExactSizeIterator {
        let values = self.part.values.of(&self.file.values).iter();
        values.map(move |value| Field { owner: self, value: Some(value) })
    }

    /// The attribute at this index, from 0. If there are too few, reading it fails.
    pub fn at(self, index: usize) -> Field<'a> {
        Field { owner: self, value: self.part.values.of(&self.file.values).get(index) }
    }

    /// An error in this entity, unless the cause names a place already.
    #[cold]
    pub fn error(self, cause: impl Cause) -> ReadError {
        let whole = Self::new(self.file, self.instance);
        cause.into_error().at(
            self.instance.offset as usize,
            Some(self.number()),
            Some(whole.kind()),
        )
    }

    /// The error for an entity that stands where another kind should.
    #[cold]
    pub fn is_not(self, expected: &'static str) -> ReadError {
        self.error(Problem::Unexpected { expected, found: "this entity".into() })
    }
}

impl PartialEq for Entity<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.number() == other.number()
    }
}

impl Eq for Entity<'_> {}

impl Hash for Entity<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.number().hash(state);
    }
}

/// Names the entity in the error of a step that knows none.
pub(in crate::step) trait Blame<T> {
    fn blame(self, entity: Entity<'_>) -> Result<T>;
}

impl<T, E: Cause> Blame<T> for Result<T, E> {
    #[inline]
    fn blame(self, entity: Entity<'_>) -> Result<T> {
        self.map_err(|cause| entity.error(cause))
    }
}

/// An attribute, or an item of a list in one.
#[derive(Clone, Copy)]
pub(in crate::step) struct Field<'a> {
    owner: Entity<'a>,
    value: Option<&'a Value>,
}

impl<'a> Field<'a> {
    /// The field, unless it is `$` or `*`.
    pub fn given(self) -> Option<Self> {
        (!matches!(self.value, Some(Value::Unset))).then_some(self)
    }

    pub fn is_reference(self) -> bool {
        matches!(self.value, Some(Value::Reference(_)))
    }

    pub fn number(self) -> Result<f64> {
        match self.value {
            Some(&Value::Number(number)) => Ok(number),
            _ => Err(self.is_not("a finite number")),
        }
    }

    /// A degree or a multiplicity.
    pub fn count(self) -> Result<usize> {
        match self.value {
            Some(&Value::Number(number)) if number == f64::from(number as u16) => {
                Ok(number as usize)
            }
            _ => Err(self.is_not("a small whole number")),
        }
    }

    /// Whether it is this value of an enumeration, which is given in capitals.
    pub fn is(self, name: &str) -> bool {
        matches!(self.value, Some(Value::Enumeration(found))
            if found.of(&self.owner.file.text).eq_ignore_ascii_case(name.as_bytes()))
    }

    pub fn boolean(self) -> Result<bool> {
        let is_true = self.is("T") || self.is("TRUE");
        let is_boolean = is_true || self.is("F") || self.is("FALSE");
        if is_boolean { Ok(is_true) } else { Err(self.is_not("`.T.` or `.F.`")) }
    }

    /// The string; anything else is an empty one, since no shape depends on a name.
    pub fn text(self) -> String {
        match self.value {
            Some(Value::String(raw)) => string::decode(raw.of(&self.owner.file.text)),
            _ => String::new(),
        }
    }

    pub fn list(self) -> Result<impl ExactSizeIterator<Item = Self> + DoubleEndedIterator + Clone> {
        let Some(Value::List(items)) = self.value else { return Err(self.is_not("a list")) };
        let items = items.of(&self.owner.file.values).iter();
        Ok(items.map(move |value| Self { value: Some(value), ..self }))
    }

    /// The entity that it refers to.
    pub fn entity(self) -> Result<Entity<'a>> {
        let Some(&Value::Reference(entity)) = self.value else {
            return Err(self.is_not("a reference"));
        };
        let file = self.owner.file;
        let target = match file.indices.get(&entity) {
            Some(&Some(index)) => Entity::new(file, &file.instances[index as usize]),
            Some(None) => return Err(self.owner.error(Problem::Ambiguous { entity })),
            None => return Err(self.owner.error(Problem::Dangling { entity })),
        };
        if target.kind() == EXTERNAL {
            return Err(self.owner.error(Problem::External { file: target.at(0).text() }));
        }
        Ok(target)
    }

    /// The entity that it refers to, which must be of one of these types.
    pub fn entity_of(self, kinds: &[&'static str]) -> Result<Entity<'a>> {
        let target = self.entity()?;
        if kinds.contains(&target.kind()) { Ok(target) } else { Err(self.is_not(kinds[0])) }
    }

    #[cold]
    pub fn is_not(self, expected: &'static str) -> ReadError {
        const MOST_SHOWN: usize = 24;
        let shown = |raw: &[u8]| raw[..raw.len().min(MOST_SHOWN)].escape_ascii().to_string();
        let text = &self.owner.file.text;
        let found = match self.value {
            None => "too few attributes".into(),
            Some(Value::Unset) => "no value".into(),
            Some(Value::Number(number)) => format!("`{number:?}`"),
            Some(Value::Reference(number)) => match self.entity() {
                Ok(target) => format!("#{number} ({})", target.kind()),
                Err(_) => format!("#{number}"),
            },
            Some(Value::String(_)) => "a string".into(),
            Some(Value::Enumeration(name)) => format!("`.{}.`", shown(name.of(text))),
            Some(Value::List(items)) => format!("a list of {}", items.len),
            Some(Value::Other(raw)) => format!("`{}`", shown(raw.of(text))),
        };
        self.owner.error(Problem::Unexpected { expected, found })
    }
}
