//! FreeCAD documents.

use std::io::{Cursor, Write};

/// A document of objects given as name, label and the content of the shape's member.
pub fn document(objects: &[(&str, &str, &[u8])]) -> Vec<u8> {
    document_with(objects, "")
}

/// The same, with the XML of further objects. A name that starts with a dot gives only a member.
pub fn document_with(objects: &[(&str, &str, &[u8])], more: &str) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    let options = zip::write::SimpleFileOptions::default();
    let mut add = |name: &str, content: &[u8]| {
        let method = if content.is_empty() {
            zip::CompressionMethod::Stored
        } else {
            zip::CompressionMethod::Deflated
        };
        archive.start_file(name, options.compression_method(method)).unwrap();
        archive.write_all(content).unwrap();
    };
    let mut xml = String::from("<Document><ObjectData>");
    for (name, label, content) in objects {
        if !name.starts_with('.') {
            xml += &format!(
                "<Object name='{name}'><Properties>\
                 <Property name='Label'><String value='{label}'/></Property>\
                 <Property name='AddSubShape'><Part file='other.brp'/></Property>\
                 <Property name='Shape'><Part file='{name}.brp'/></Property></Properties></Object>"
            );
        }
        add(&format!("{name}.brp"), content);
    }
    add("Document.xml", (xml + more + "</ObjectData></Document>").as_bytes());
    archive.finish().unwrap().into_inner()
}

/// The XML of a link along a path into its target, which is an array unless `count` is 0.
pub fn link(name: &str, target: &str, path: &str, count: u64) -> String {
    format!(
        "<Object name='{name}'><Extensions><Extension type='App::LinkExtension'/></Extensions><Properties>\
         <Property name='ElementCount'><Integer value='{count}'/></Property>\
         <Property name='LinkedObject'><XLink name='{target}' sub='{path}'/></Property></Properties></Object>"
    )
}
