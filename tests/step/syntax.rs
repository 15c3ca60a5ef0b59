//! Files as editors and other systems leave them.

use brepwright::{brep, step};

use crate::assemblies::rack;
use crate::support::*;

fn content(text: impl AsRef<[u8]>) -> Vec<u8> {
    assert!(step::is_step(text.as_ref()));
    let read = read(text);
    brep::to_bytes(&read.model, read.shape()).unwrap()
}

#[test]
fn layout_and_encoding_change_nothing() {
    let clean = rack();
    let (first_line, rest) = clean.split_once('\n').unwrap();
    let joined = rest.replace('\n', "");
    let wrapped =
        Vec::from_iter(joined.as_bytes().chunks(7).map(String::from_utf8_lossy)).join("\r\n");
    let texts = [
        clean.replace('\n', "\r\n"),
        clean.replace('\n', "\r"),
        clean.replace('\n', ""),
        format!("{first_line}\n{wrapped}"),
        format!("\u{FEFF}\n /* it's #1=A(); */\n{clean}\u{1A}\0\0"),
        clean.replace(',', " /* ,'; */ ,\t").replace('=', " = ").replace('(', " ( "),
        clean.to_lowercase(),
        clean.replace("2.0,", "+0.2E+001,").replace("5.0)", "5)").replace("#9", "#009"),
        clean.replace(
            "LENGTH_UNIT()NAMED_UNIT(*)SI_UNIT(.MILLI.,.METRE.)",
            "SI_UNIT(.MILLI.,.METRE.)NAMED_UNIT(*)LENGTH_UNIT()",
        ),
        clean.replace("\n#9=", "\nENDSEC;\nDATA('more',('AUTOMOTIVE_DESIGN'));\n#9="),
        clean.replace("\n#9=", "\n#88=!OWN_TYPE(1.#INF,\"0FF\",,((),()));\n#9="),
        clean.replace("FILE_NAME(''", "FILE_NAME('it's; ENDSEC"),
    ];
    let expected = content(&clean);
    for text in texts {
        assert!(content(&text) == expected, "{text}");
    }
    let marked = format!("\u{FEFF}{clean}");
    assert!(content(Vec::from_iter(marked.encode_utf16().flat_map(u16::to_le_bytes))) == expected);
    assert!(content(Vec::from_iter(clean.encode_utf16().flat_map(u16::to_be_bytes))) == expected);
    assert!(
        content(Vec::from_iter(marked.chars().flat_map(|own| u32::from(own).to_le_bytes())))
            == expected
    );
}

#[test]
fn names_are_decoded() {
    let names: [(&[u8], &str); 13] = [
        (b"it''s", "it's"),
        (b"it's", "it's"),
        (b"bro\r\nken", "broken"),
        (b"a);#5=B(/*", "a);#5=B(/*"),
        (br"C:\parts\\a\", r"C:\parts\a\"),
        (br"\X\E4\S\d", "ää"),
        (br"\S\'", "§"),
        (br"\PE\\S\4", "Д"),
        (br"\X2\96F64EF6\X0\!", "零件!"),
        (br"\X2\D83DDD29\X0\\X4\0001F529\X0\", "🔩🔩"),
        (br"\X2\12", r"\X2\12"),
        ("Gehäuse".as_bytes(), "Gehäuse"),
        (b"Geh\xE4use", "Gehäuse"),
    ];
    let clean = part("#1", CAN);
    let (before, after) = clean.split_once("part").unwrap();
    for (raw, name) in names {
        assert_eq!(
            read([before.as_bytes(), raw, after.as_bytes()].concat()).loaded.products()[0].name(),
            name
        );
    }
}
