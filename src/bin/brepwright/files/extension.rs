//! What a file's extension promises, so that no command writes one thing under the name of another.

use std::path::{Path, PathBuf};

use brepwright::export;
use clap::builder::{PathBufValueParser, TypedValueParser};

const MESH: &str = "`brepwright mesh` writes .stl, .obj and .glb, each under its own extension";
const RENDER: &str = "`brepwright render` writes .png";

/// What a file holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Content {
    Brep,
    Step,
    Mesh(export::Format),
    Png,
    /// What no command writes, with the way to get it.
    Foreign(&'static str),
}

impl Content {
    /// `None` if there is no extension, or it is not that of a well-known format.
    pub fn promised_by(path: &Path) -> Option<Self> {
        if let Some(format) = export::Format::from_path(path) {
            return Some(Self::Mesh(format));
        }
        Some(match path.extension()?.to_str()?.to_ascii_lowercase().as_str() {
            "brep" | "brp" | "bbrep" | "rle" => Self::Brep,
            "png" => Self::Png,
            "step" | "stp" | "p21" => Self::Step,
            "iges" | "igs" | "fcstd" | "dxf" | "dwg" | "sat" | "x_t" | "3dm" | "ifc" => {
                Self::Foreign(
                    "write a .brep or .step file, and export it from FreeCAD or another CAD program",
                )
            }
            "gltf" | "ply" | "3mf" | "amf" | "off" | "wrl" | "fbx" | "dae" | "usdz" | "vtk"
            | "msh" => Self::Foreign(MESH),
            "jpg" | "jpeg" | "gif" | "bmp" | "tif" | "tiff" | "webp" | "svg" | "pdf" => {
                Self::Foreign(RENDER)
            }
            "gz" | "zip" | "xz" | "bz2" | "zst" => {
                Self::Foreign("write to `-`, and pipe that into the compressor")
            }
            _ => return None,
        })
    }

    /// Refuses a path whose extension promises something else.
    pub fn fits(self, path: &Path) -> Result<(), String> {
        let way_out = match Self::promised_by(path).filter(|&promised| promised != self) {
            None => return Ok(()),
            Some(Self::Brep | Self::Step) => {
                "`brepwright convert` writes .brep and .step, each under its own extension"
            }
            Some(Self::Mesh(_)) => MESH,
            Some(Self::Png) => RENDER,
            Some(Self::Foreign(way_out)) => way_out,
        };
        let written = match self {
            Self::Brep => "a .brep file",
            Self::Step => "a STEP file",
            Self::Png => "a .png file",
            Self::Mesh(_) | Self::Foreign(_) => "in the format asked for",
        };
        Err(format!(
            "the output is {written}, but its extension names another format\nhelp: {way_out}"
        ))
    }

    /// Parses an output's path, so that a wrong one is refused before any work is done.
    pub fn path_parser(self) -> impl TypedValueParser<Value = PathBuf> {
        PathBufValueParser::new().try_map(move |path| self.fits(&path).map(|()| path))
    }

    /// Parses the path of an output that is a .brep or a STEP file.
    pub fn shape_path_parser() -> impl TypedValueParser<Value = PathBuf> {
        let fits = |path: &Path| Self::Step.fits(path).or_else(|_| Self::Brep.fits(path));
        PathBufValueParser::new().try_map(move |path| fits(&path).map(|()| path))
    }
}
