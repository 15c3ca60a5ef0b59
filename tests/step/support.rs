//! Files that are spelt out by hand, in a shorthand.
//!
//! `[TYPE(…)]` defines an entity where it is used. `[P x y z]` is a point, `[D x y z]` a direction, `[V x y z]` a vertex,
//! `[A x y z]` a placement with the world's axes, and `[E 5 T]` an oriented edge of `#5`.

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::path::Path;

use brepwright::step::{self, Loaded, ReadError, ReadOptions};
use brepwright::topo::{Model, Shape};
use brepwright::{check, measure};

pub const MILLIMETRE: &str = "[(LENGTH_UNIT()NAMED_UNIT(*)SI_UNIT(.MILLI.,.METRE.))]";
pub const RADIAN: &str = "[(NAMED_UNIT(*)PLANE_ANGLE_UNIT()SI_UNIT($,.RADIAN.))]";

/// `#1` is a cylinder of radius 2 and height 5, without a seam. Its rims, `#2` and `#3`, start a quarter turn apart.
pub const CAN: &str = "#1=MANIFOLD_SOLID_BREP('',[CLOSED_SHELL('',(#4,#5,#6))]);
#2=EDGE_CURVE('',#7,#7,#9,.T.);
#3=EDGE_CURVE('',#8,#8,[CIRCLE('',[A 0 0 5],2.)],.F.);
#4=ADVANCED_FACE('',([FACE_BOUND('',[EDGE_LOOP('',([E 2 T]))],.T.)],[FACE_BOUND('',[EDGE_LOOP('',([E 3 T]))],.T.)]),[CYLINDRICAL_SURFACE('',[A 0 0 0],2.)],.T.);
#5=ADVANCED_FACE('',([FACE_OUTER_BOUND('',[EDGE_LOOP('',([E 2 T]))],.F.)]),[PLANE('',[A 0 0 0])],.F.);
#6=ADVANCED_FACE('',([FACE_OUTER_BOUND('',[EDGE_LOOP('',([E 3 F]))],.T.)]),[PLANE('',[A 0 0 5])],.T.);
#7=VERTEX_POINT('',[P 2 0 0]);
#8=VERTEX_POINT('',[P 0 2 5]);
#9=CIRCLE('',[A 0 0 0],2.);
";
pub const CAN_VOLUME: f64 = 20.0 * std::f64::consts::PI;

pub fn context(length: &str, angle: &str) -> String {
    format!(
        "[(GEOMETRIC_REPRESENTATION_CONTEXT(3)GLOBAL_UNIT_ASSIGNED_CONTEXT(({length},{angle}))REPRESENTATION_CONTEXT('',''))]"
    )
}

pub fn converted_unit(kind: &str, name: &str, size: &str, base: &str) -> String {
    format!(
        "[(CONVERSION_BASED_UNIT('{name}',[{kind}_MEASURE_WITH_UNIT({kind}_MEASURE({size}),{base})]){kind}_UNIT()NAMED_UNIT(*))]"
    )
}

/// Defines `#number` as a product, and the next number as its representation.
pub fn product(number: usize, name: &str, items: &str, context: &str) -> String {
    let (shape, application) = (number + 1, "[APPLICATION_CONTEXT('')]");
    format!(
        "#{number}=PRODUCT_DEFINITION('','',[PRODUCT_DEFINITION_FORMATION('','',[PRODUCT('id{number}','{name}','',\
         ([PRODUCT_CONTEXT('',{application},'')]))])],[PRODUCT_DEFINITION_CONTEXT('',{application},'design')]);
#{shape}=SHAPE_REPRESENTATION('',({items}),{context});
#{}=SHAPE_DEFINITION_REPRESENTATION([PRODUCT_DEFINITION_SHAPE('','',#{number})],#{shape});\n",
        number + 2
    )
}

/// A file of one product, in millimetres and radians.
pub fn part(items: &str, entities: &str) -> String {
    file(&(entities.to_owned() + &product(90, "part", items, &context(MILLIMETRE, RADIAN))))
}

pub fn file(entities: &str) -> String {
    let mut data = String::new();
    let own = expanded(entities, &mut 1_000_000, &mut data);
    format!(
        "ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION((''),'2;1');\nFILE_NAME('','',(''),(''),'','','');\n\
         FILE_SCHEMA(('AUTOMOTIVE_DESIGN'));\nENDSEC;\nDATA;\n{own}{data}ENDSEC;\nEND-ISO-10303-21;\n"
    )
}

fn expanded(shorthand: &str, last: &mut usize, data: &mut String) -> String {
    let mut open = vec![String::new()];
    for character in shorthand.chars() {
        match character {
            '[' => open.push(String::new()),
            ']' => {
                let entity = expanded(&spelt_out(&open.pop().unwrap()), last, data);
                *last += 1;
                *data += &format!("#{last}={entity};\n");
                *open.last_mut().unwrap() += &format!("#{last}");
            }
            _ => open.last_mut().unwrap().push(character),
        }
    }
    open.concat()
}

fn spelt_out(entity: &str) -> String {
    let words: Vec<_> = entity.split(' ').collect();
    let reals = || {
        Vec::from_iter(words[1..].iter().map(|word| format!("{:?}", word.parse::<f64>().unwrap())))
            .join(",")
    };
    match words[0] {
        "P" => format!("CARTESIAN_POINT('',({}))", reals()),
        "D" => format!("DIRECTION('',({}))", reals()),
        "V" => format!("VERTEX_POINT('',[P{}])", &entity[1..]),
        "A" => format!("AXIS2_PLACEMENT_3D('',[P{}],$,$)", &entity[1..]),
        "E" => format!("ORIENTED_EDGE('',*,*,#{},.{}.)", words[1], words[2]),
        _ => entity.into(),
    }
}

pub struct Read {
    pub model: Model,
    pub loaded: Loaded,
}

impl Read {
    pub fn shape(&self) -> &Shape {
        self.loaded.shape()
    }

    pub fn volume(&self) -> f64 {
        measure::volume(&self.model, self.shape()).unwrap()
    }

    pub fn area(&self) -> f64 {
        measure::area(&self.model, self.shape()).unwrap()
    }

    pub fn count(&self, kind: brepwright::topo::Kind) -> usize {
        crate::common::count(&self.model, self.shape(), kind)
    }

    pub fn omitted(&self) -> Vec<String> {
        self.loaded.omitted().iter().map(ToString::to_string).collect()
    }

    #[track_caller]
    pub fn assert_bounds(&self, low: [f64; 3], high: [f64; 3]) {
        let bounds = measure::bounds(&self.model, self.shape()).unwrap().unwrap();
        let matches = bounds.min().abs_diff_eq(low.into(), 1e-6)
            && bounds.max().abs_diff_eq(high.into(), 1e-6);
        assert!(matches, "{bounds:?} for {low:?} to {high:?}");
    }
}

/// What is read must be valid, and a failure must leave the model empty.
#[track_caller]
pub fn read_with(text: impl AsRef<[u8]>, options: &ReadOptions) -> Result<Read, ReadError> {
    // `fuzz/run` starts from these files.
    if let Some(folder) = std::env::var_os("STEP_SEEDS") {
        let hash = BuildHasherDefault::<DefaultHasher>::new().hash_one(text.as_ref());
        std::fs::write(Path::new(&folder).join(format!("{hash:x}.step")), &text).unwrap();
    }
    let mut model = Model::new();
    let loaded = step::read_bytes_with(&mut model, text.as_ref(), options);
    let loaded = loaded.inspect_err(|_| assert_eq!(model.tshape_count(), 0))?;
    let report = check::check(&model, loaded.shape()).unwrap();
    assert!(report.is_valid(), "{report}");
    Ok(Read { model, loaded })
}

#[track_caller]
pub fn read_partly(text: impl AsRef<[u8]>) -> Read {
    read_with(text, &ReadOptions::default()).map_err(|error| error.to_string()).unwrap()
}

#[track_caller]
pub fn read(text: impl AsRef<[u8]>) -> Read {
    let read = read_partly(text);
    assert_eq!(read.omitted(), [""; 0]);
    read
}

#[track_caller]
pub fn refusal(text: impl AsRef<[u8]>) -> ReadError {
    read_with(text, &ReadOptions::default()).err().expect("the file was read")
}

#[track_caller]
pub fn assert_close(found: f64, expected: f64) {
    assert!((found - expected).abs() <= 1e-6 * expected.abs(), "{found} for {expected}");
}
