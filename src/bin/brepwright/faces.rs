//! The `--face` argument.

use brepwright::topo::{Error, Face, Kind, Name, Names};

#[derive(Debug, clap::Args)]
pub struct Faces {
    /// The faces, as 3 or Face3
    #[arg(long = "face", value_name = "N", required = true, num_args = 1.., value_delimiter = ',', value_parser = face_name)]
    faces: Vec<Name>,
}

impl Faces {
    pub fn names(&self) -> &[Name] {
        &self.faces
    }

    pub fn among(&self, names: &Names) -> Result<Vec<Face>, Error> {
        self.faces.iter().map(|&name| names.shape(name)?.cast()).collect()
    }
}

fn face_name(text: &str) -> Result<Name, &'static str> {
    let name =
        text.parse().map(|number| Name::new(Kind::Face, number)).or_else(|_| text.parse::<Name>());
    name.ok().filter(|name| name.kind() == Kind::Face).ok_or(
        "write a face's number or name, such as 3 or Face3; the input file goes before --face",
    )
}
