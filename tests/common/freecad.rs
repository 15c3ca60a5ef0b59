//! FreeCAD documents.

use std::io::{Cursor, Write};

/// A document of objects given as name, label and the content of the shape's member.
pub fn document(objects: &[(&str, &str, &[u8])]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    let mut add = |name: &str, content: &[u8]| {
        archive.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
        archive.write_all(content).unwrap();
    };
    let mut xml = String::from("<Document><ObjectData>");
    for (name, label, content) in objects {
        xml += &format!(
            "<Object name='{name}'><Properties>\
             <Property name='Label'><String value='{label}'/></Property>\
             <Property name='AddSubShape'><Part file='other.brp'/></Property>\
             <Property name='Shape'><Part file='{name}.brp'/></Property></Properties></Object>"
        );
        add(&format!("{name}.brp"), content);
    }
    add("Document.xml", (xml + "</ObjectData></Document>").as_bytes());
    archive.finish().unwrap().into_inner()
}
