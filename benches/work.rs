//! Times one piece of work in a fresh process and prints the figure and the peak memory in MiB. `benches/run` sets them
//! beside OpenCASCADE's.
//!
//! `work JOB FILE` for the jobs on a file, `work JOB COUNT` for the others; with no arguments, each of those others.

use std::error::Error;
use std::hint::black_box;
use std::time::Instant;

use brepwright::brep::{Format, WriteOptions};
use brepwright::glam::dvec3;
use brepwright::topo::{Edge, Face, Model};
use brepwright::{brep, check, edit, make, measure, mesh, repair};

type Outcome<T = f64> = Result<T, Box<dyn Error>>;

const COUNTED_JOBS: [(&str, usize); 4] =
    [("cylinders", 100_000), ("sew", 10_000), ("add", 1_000_000), ("remove-all", 1_000_000)];

fn main() -> Outcome<()> {
    let arguments: Vec<String> =
        std::env::args().skip(1).filter(|argument| argument != "--bench").collect();
    if let [job, subject] = &arguments[..] {
        let figure =
            subject.parse().map_or_else(|_| on_file(job, subject), |count| counted(job, count))?;
        println!("{figure} {}", memory_mib("VmHWM:")?);
        return Ok(());
    }
    for (job, count) in COUNTED_JOBS {
        println!("{job} {count}: {:.4} s", counted(job, count)?);
    }
    Ok(())
}

/// Dropping the result is not timed, as it is not for OpenCASCADE.
fn seconds<T, E: Into<Box<dyn Error>>>(work: impl FnOnce() -> Result<T, E>) -> Outcome {
    let start = Instant::now();
    let result = black_box(work().map_err(Into::into)?);
    let elapsed = start.elapsed();
    drop(result);
    Ok(elapsed.as_secs_f64())
}

/// A line of the status that Linux keeps for this process.
fn memory_mib(label: &str) -> Outcome {
    let status = std::fs::read_to_string("/proc/self/status")?;
    let line = status.lines().find_map(|line| line.strip_prefix(label)).ok_or(label)?;
    Ok(line.trim_end_matches("kB").trim().parse::<f64>()? / 1024.0)
}

fn on_file(job: &str, file: &str) -> Outcome {
    let mut model = Model::new();
    match job {
        "read" => return seconds(|| brep::read_file(&mut model, file)),
        "memory" => {
            let before = memory_mib("VmRSS:")?;
            brep::read_file(&mut model, file)?;
            return Ok(memory_mib("VmRSS:")? - before);
        }
        _ => {}
    }
    let shape = brep::read_file(&mut model, file)?.shape()?.clone();
    let write = |format| {
        brep::write_with(std::io::sink(), &model, &shape, &WriteOptions::default().format(format))
    };
    match job {
        "write" => seconds(|| write(Format::TextV3)),
        "write-binary" => seconds(|| write(Format::BinaryV4)),
        "ancestors" => seconds(|| model.ancestors::<Edge, Face>(&shape)),
        "remove" => seconds(|| {
            let faces: Vec<Face> = model.explore(&shape)?.step_by(7).collect();
            edit::remove_faces(&mut model, &shape, faces)
        }),
        "check" => seconds(|| check::check(&model, &shape)),
        "repair" => seconds(|| repair::repair(&mut model, &shape)),
        "merge-faces" => seconds(|| edit::merge_faces(&mut model, &shape)),
        "volume" => seconds(|| measure::volume(&model, &shape)),
        "mesh" => seconds(|| {
            mesh::tessellate_with(
                &mut model,
                &shape,
                &mesh::TessellateOptions::default().deflection(0.1),
            )
        }),
        _ => Err(format!("there is no job {job} on a file").into()),
    }
}

fn counted(job: &str, count: usize) -> Outcome {
    let mut model = Model::new();
    let compound = model.builder().make_compound();
    if job == "cylinders" {
        return seconds(|| -> Outcome<()> {
            for radius in 1..=count {
                let cylinder = make::cylinder(&mut model, radius as f64, 20.0)?;
                model.builder().add(&compound, &cylinder)?;
            }
            Ok(())
        });
    }
    if job == "sew" {
        let tiles = tiles(&mut model, count)?;
        let tiles = make::compound(&mut model, tiles)?;
        return seconds(|| edit::sew(&mut model, &tiles));
    }
    let mut builder = model.builder();
    let shell = builder.make_shell();
    let faces: Vec<Face> = (0..count).map(|_| builder.make_face()).collect();
    let adding = seconds(|| faces.iter().try_for_each(|face| builder.add(&shell, face)))?;
    let every_other: Vec<Face> = faces.into_iter().step_by(2).collect();
    match job {
        "add" => Ok(adding),
        "remove-all" => seconds(|| builder.remove_all(&shell, &every_other)),
        _ => Err(format!("there is no job {job} with a count").into()),
    }
}

/// Loose unit squares that tile a sheet.
fn tiles(model: &mut Model, count: usize) -> Outcome<Vec<Face>> {
    let tile = |index: usize| {
        let (x, y) = ((index % count.isqrt()) as f64, (index / count.isqrt()) as f64);
        let corners =
            [(x, y), (x + 1.0, y), (x + 1.0, y + 1.0), (x, y + 1.0)].map(|(x, y)| dvec3(x, y, 0.0));
        let outline = make::polygon(model, &corners)?;
        Ok(make::planar_face(model, &outline)?)
    };
    (0..count).map(tile).collect()
}
