//! Bad and hostile input.

use std::ops::ControlFlow;
use std::sync::{Arc, Mutex};

use brepwright::brep::Limits;
use brepwright::step::{Problem, ReadOptions};
use proptest::prelude::*;

use crate::assemblies::{can_and_rack, occurrence, rack};
use crate::common::seeded;
use crate::support::*;

#[track_caller]
fn limit_of(text: String, limits: Limits) -> &'static str {
    match read_with(text, &ReadOptions::default().limits(limits))
        .err()
        .expect("the file was read")
        .problem()
    {
        Problem::LimitExceeded { limit, .. } => limit,
        other => panic!("{other}"),
    }
}

#[test]
fn a_file_that_is_cut_off_anywhere_says_so() {
    let text = part("#1", CAN);
    for end in "ISO-10303-21".len()..text.trim_end().len() - 1 {
        let error = refusal(&text[..end]);
        assert!(
            matches!(error.problem(), Problem::CutOff { .. }) && error.line().is_some(),
            "{end}: {error}"
        );
    }
}

#[test]
fn an_error_has_its_line_and_entity() {
    let text = part("#1", CAN);
    for line_end in ["\n", "\r\n", "\r"] {
        let error = refusal(text.replace("#9,.T.);", "#9,.T.)").replace('\n', line_end));
        assert_eq!(error.to_string(), "line 10, in #2: expected `;`, found `#3`");
        assert!(matches!(error.excerpt(), Some((line, 0)) if line.starts_with("#3=EDGE_CURVE")));
    }
    let omitted = |from: &str, to: &str| read_partly(text.replace(from, to)).omitted().join("\n");
    for (from, to, message) in [
        (
            "#7,#7,#9",
            "#7,#9,#9",
            "line 9, in #2 (EDGE_CURVE): expected VERTEX_POINT, found #9 (CIRCLE); #4 depends on it",
        ),
        (
            ",2.);\n#90",
            ",1.E999);\n#90",
            "line 16, in #9 (CIRCLE): expected a finite number, found `1.E999`",
        ),
        (",2.);\n#90", ",-2.);\n#90", "line 16, in #9 (CIRCLE): invalid geometry: "),
        (
            ",2.);\n#90",
            ");\n#90",
            "line 16, in #9 (CIRCLE): expected a finite number, found too few attributes",
        ),
        (
            "\n#90=",
            "\n#9=A();\n#90=",
            "line 9, in #2 (EDGE_CURVE): it refers to #9, which the file defines more than once",
        ),
    ] {
        assert!(omitted(from, to).contains(message), "{}", omitted(from, to));
    }
}

#[test]
fn a_file_without_a_shape_is_refused() {
    assert!(matches!(refusal("CASCADE Topology V1").problem(), Problem::NoHeader));
    assert!(
        refusal(file("").replace("AUTOMOTIVE_DESIGN", "IFC4"))
            .to_string()
            .ends_with("schema is `IFC4`")
    );
    assert!(matches!(refusal(part("#5", "")).problem(), Problem::Dangling { entity: 5, .. }));
    assert!(refusal(rack().repeat(2)).to_string().contains("one exchange structure"));
    let external =
        part("#5", "").replace("DATA;", "REFERENCE;\n#5=<other.step#solid>;\nENDSEC;\nDATA;");
    assert!(matches!(refusal(external).problem(), Problem::External { .. }));
}

#[test]
fn circular_references_are_found() {
    let unit = "#1=(CONVERSION_BASED_UNIT('',[LENGTH_MEASURE_WITH_UNIT(1.,#1)])LENGTH_UNIT()NAMED_UNIT(*));\n";
    let places = |number, [parent, child]: [usize; 2]| {
        occurrence(number, [parent, child], [child + 1, parent + 1], "[A 0 0 0]", "[A 0 0 0]")
    };
    for text in [
        part("#1", "#1=TRIMMED_CURVE('',#1,(0.),(1.),.T.,.PARAMETER.);\n"),
        part("#1", "#1=OFFSET_SURFACE('',[OFFSET_SURFACE('',#1,1.,.F.)],1.,.F.);\n"),
        part(
            "#1",
            "#1=COMPOSITE_CURVE('',([COMPOSITE_CURVE_SEGMENT(.CONTINUOUS.,.T.,#1)]),.F.);\n",
        ),
        part("#1", "#1=ORIENTED_EDGE('',*,*,#1,.T.);\n"),
        part("[MAPPED_ITEM('',[REPRESENTATION_MAP([A 0 0 0],#91)],[A 0 0 0])]", ""),
        file(
            &(unit.to_owned()
                + &product(90, "", "[SPHERICAL_SURFACE('',[A 0 0 0],1.)]", &context("#1", RADIAN))),
        ),
        file(&(can_and_rack("#1", MILLIMETRE) + &places(40, [30, 20]) + &places(42, [20, 30]))),
    ] {
        let error = refusal(text);
        assert!(
            matches!(error.problem(), Problem::Circular) && error.entity().is_some(),
            "{error}"
        );
    }
}

/// The can, in so many levels of representations that each map the one below so many times.
fn levels(count: usize, uses: usize) -> String {
    let mut text = format!(
        "{CAN}#99=SHAPE_REPRESENTATION('',(#1),#10);\n#10=REPRESENTATION_CONTEXT('','');\n#11=AXIS2_PLACEMENT_3D('',[P 0 0 0],$,$);\n"
    );
    for level in 100..100 + count {
        let item = format!("[MAPPED_ITEM('',[REPRESENTATION_MAP(#11,#{})],[A 1 0 0])]", level - 1);
        text +=
            &format!("#{level}=SHAPE_REPRESENTATION('',({}),#10);\n", vec![item; uses].join(","));
    }
    file(&text)
}

#[test]
fn assemblies_are_held_to_the_limits() {
    assert_eq!(limit_of(levels(80, 2), Limits::default()), "placed_subshapes");
    assert_eq!(limit_of(levels(6000, 1), Limits::default()), "shape_depth");
    assert_eq!(limit_of(levels(5, 1), Limits::default().location_length(4)), "location_length");
    // Five compounds, and the six levels from a solid to a vertex.
    assert_eq!(limit_of(levels(5, 1), Limits::default().shape_depth(10)), "shape_depth");
    assert!(
        read_with(levels(5, 1), &ReadOptions::default().limits(Limits::default().shape_depth(11)))
            .is_ok()
    );
    read(levels(3000, 1)).assert_bounds([2998.0, -2.0, 0.0], [3002.0, 2.0, 5.0]);
}

#[test]
fn nesting_and_repetition_are_bounded() {
    let lists = file(&format!("#1=A({}{});\n", "(".repeat(100_000), ")".repeat(100_000)));
    assert!(refusal(lists).to_string().starts_with("line 8, in #1: expected lists nested at most"));
    let chain = |count: usize, link: &dyn Fn(usize) -> String| {
        let links: String =
            (100..100 + count).map(|number| format!("#{number}={};\n", link(number + 1))).collect();
        part("#100", &format!("{links}#{}=POLYLINE('',([P 0 0 0],[P 1 0 0]));\n", 100 + count))
    };
    let trim = |basis| format!("TRIMMED_CURVE('',#{basis},(0.),(1.),.T.,.PARAMETER.)");
    assert_eq!(limit_of(chain(10_000, &trim), Limits::default()), "geometry_depth");
    read(chain(64, &trim)).assert_bounds([0.0; 3], [1.0, 0.0, 0.0]);
    let twice = |below| {
        let segment = |sense| format!("[COMPOSITE_CURVE_SEGMENT(.CONTINUOUS.,.{sense}.,#{below})]");
        format!("COMPOSITE_CURVE('',({},{}),.F.)", segment('T'), segment('F'))
    };
    assert_eq!(limit_of(chain(60, &twice), Limits::default()), "placed_subshapes");
}

#[test]
fn progress_rises_to_the_end_and_cancels_at_any_call() {
    let reading = |allowed: usize| {
        let heard = Arc::new(Mutex::new(Vec::new()));
        let list = heard.clone();
        let options = ReadOptions::default().progress(move |fraction| {
            let mut list = list.lock().unwrap();
            list.push(fraction);
            if list.len() > allowed { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
        (read_with(rack(), &options).err(), heard.lock().unwrap().clone())
    };
    let (error, all) = reading(usize::MAX);
    assert!(
        error.is_none() && all.len() > 2 && all.is_sorted() && all.ends_with(&[1.0]),
        "{all:?}"
    );
    for allowed in 0..all.len() {
        let (error, heard) = reading(allowed);
        assert!(matches!(error.unwrap().problem(), Problem::Cancelled));
        assert_eq!(heard.len(), allowed + 1);
    }
}

proptest! {
    #![proptest_config(seeded(18, 150))]

    /// `read_with` holds what is read to be valid, and the model to be empty otherwise.
    #[test]
    fn any_value_in_the_place_of_another_gives_a_valid_shape_or_an_error(
        swaps in prop::collection::vec(any::<[prop::sample::Index; 2]>(), 1..4),
    ) {
        let text = rack();
        let mut words: Vec<&str> = text.split_inclusive([',', '(', ')']).collect();
        let values: Vec<usize> = (0..words.len()).filter(|&at| words[at].len() > 1 && !words[at].contains(['(', ';', '\''])).collect();
        let extremes = ["1.E300,", "1.E-300,", "-1.,", "0.,", "$,"];
        let mut changed: Vec<String> = words.iter().map(ToString::to_string).collect();
        words = values.iter().map(|&at| words[at]).chain(extremes.repeat(8)).collect();
        for [target, source] in swaps {
            let (old, new) = (&mut changed[*target.get(&values)], source.get(&words));
            old.replace_range(..old.len() - 1, &new[..new.len() - 1]);
        }
        if let Err(error) = read_with(changed.concat(), &ReadOptions::default()) {
            prop_assert!(error.line().is_some() || matches!(error.problem(), Problem::NoShape { .. }), "{error}");
        }
    }
}

#[test]
fn a_broken_placement_context_or_joint_gives_no_guess() {
    let usage = "#40=NEXT_ASSEMBLY_USAGE_OCCURRENCE('','','',#30,#20,$);\n#41=CONTEXT_DEPENDENT_SHAPE_REPRESENTATION";
    for tie in [
        "#77,[PRODUCT_DEFINITION_SHAPE('','',#40)]",
        "#7,[PRODUCT_DEFINITION_SHAPE('','',#40)]",
        "#7,#77",
    ] {
        let error =
            refusal(file(&format!("{}{usage}({tie});\n", can_and_rack("[A 0 0 0]", MILLIMETRE))));
        assert!(matches!(error.entity(), Some(40 | 41)), "{error}");
    }
    let error = refusal(file(&(CAN.to_owned() + &product(90, "", "#1", "#7"))));
    assert!(error.to_string().contains("expected a representation context"), "{error}");
    let side = "[COMPOSITE_CURVE_SEGMENT(.CONTINUOUS.,.T.,[POLYLINE('',([P 0 0 0],[P 1 0 0]))])]";
    let apart = side.replace("0 0]", "5 0]");
    let error = refusal(part(&format!("[COMPOSITE_CURVE('',({side},{apart}),.F.)]"), ""));
    assert!(error.to_string().contains("head to tail"), "{error}");
}
