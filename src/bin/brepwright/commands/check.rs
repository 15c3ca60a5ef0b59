//! `check`: what is wrong with some files, and where.

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use brepwright::check::{self, Finding, Report, Severity};
use brepwright::topo::Model;
use serde_json::{Value, json};

use crate::files::{ReadArgs, input_name, print, refuse_stream_twice};
use crate::outcome::{Failure, InFile, Outcome, Verdict};
use crate::words::escaped;

/// How many findings of one code the text shows without `--all`.
pub const SHOWN_PER_CODE: usize = 5;

/// Say whether files are valid, and what is wrong where
#[derive(Debug, clap::Args)]
#[command(
    after_help = "An error is what makes OpenCASCADE call a shape invalid; a warning never changes the verdict.\n\
                  Exit status: 2 if any file could not be read, else 1 if any is invalid, else 0.\n\n\
                  Example:\n  brepwright check parts/*.brep"
)]
pub struct Args {
    /// .brep files, text or binary, or FreeCAD documents
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// Print one JSON object a line, one line a file, with every finding
    #[arg(long)]
    json: bool,
    /// Print every finding, not only the first five of each code
    #[arg(long)]
    all: bool,
    #[command(flatten)]
    read: ReadArgs,
}

pub fn run(args: Args) -> Outcome {
    refuse_stream_twice(&args.files)?;
    let mut verdict = Verdict::Success;
    for path in &args.files {
        let report = check_file(path, &args.read).inspect_err(Failure::report);
        verdict = verdict.max(match &report {
            Ok(report) if report.is_valid() => Verdict::Success,
            Ok(_) => Verdict::Negative,
            Err(_) => Verdict::Failed,
        });
        print(|out| match &report {
            _ if args.json => Ok(writeln!(out, "{}", escaped(file_json(path, &report)))?),
            Ok(report) => Ok(write_text(out, &input_name(path), report, args.all)?),
            Err(_) => Ok(()),
        })?;
    }
    Ok(verdict)
}

fn check_file(path: &Path, read: &ReadArgs) -> Outcome<Report> {
    let mut model = Model::new();
    let loaded = read.load(path, &mut model)?;
    check::check(&model, loaded.shape().in_file(input_name(path))?).in_file(input_name(path))
}

fn file_json(path: &Path, report: &Outcome<Report>) -> Value {
    let file = path.to_string_lossy();
    match report {
        Ok(report) => {
            let findings: Value = report.findings().iter().map(finding_json).collect();
            json!({"file": file, "valid": report.is_valid(), "findings": findings})
        }
        Err(Failure::Message(error)) => {
            json!({"file": file, "valid": null, "findings": [], "error": error})
        }
        Err(Failure::ClosedPipe) => {
            json!({"file": file, "valid": null, "findings": [], "error": "closed pipe"})
        }
    }
}

pub fn finding_json(finding: &Finding) -> Value {
    let mut object = json!({
        "code": finding.code().name(),
        "severity": finding.severity().to_string(),
        "shape": finding.path(),
        "message": finding.message(),
    });
    if let Some(point) = finding.point() {
        object["point"] = json!(point.to_array());
    }
    if let Some((measured, allowed)) = finding.measured().zip(finding.allowed()) {
        (object["measured"], object["allowed"]) = (json!(measured), json!(allowed));
    }
    object
}

pub fn write_text(out: &mut dyn Write, file: &str, report: &Report, all: bool) -> io::Result<()> {
    write!(out, "{file}: {}", if report.is_valid() { "valid" } else { "invalid" })?;
    for severity in [Severity::Error, Severity::Warning] {
        match report.findings().iter().filter(|finding| finding.severity() == severity).count() {
            0 => {}
            1 => write!(out, ", 1 {severity}")?,
            count => write!(out, ", {count} {severity}s")?,
        }
    }
    writeln!(out)?;
    let mut by_code = BTreeMap::<_, Vec<&Finding>>::new();
    for finding in report.findings() {
        by_code.entry((finding.severity(), finding.code())).or_default().push(finding);
    }
    for ((_, code), findings) in by_code {
        let shown = if all { findings.len() } else { findings.len().min(SHOWN_PER_CODE) };
        findings[..shown].iter().try_for_each(|finding| writeln!(out, "  {finding}"))?;
        if shown < findings.len() {
            writeln!(out, "  and {} more of {code}; --all lists them", findings.len() - shown)?;
        }
    }
    Ok(())
}
