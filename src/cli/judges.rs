//! `sodan judges`: what a judges file holds, and how far it is from labels.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use sodan_knowledge::judge::{Field, Judges};
use sodan_output::{aligned, one_line};
use sodan_search::{Member, Preset, Settings};
use sodan_train::judges::{Evaluation, Library};

use crate::cli::reading::{NAMED, log};
use crate::cli::{JSON_VERSION, NONE, SHIPPED, provenance};
use crate::shipped;

#[derive(clap::Args)]
pub struct Args {
    #[command(subcommand)]
    action: Action,
}

#[derive(clap::Subcommand)]
enum Action {
    /// Say how the judges were made
    Show {
        /// A judges file [default: the embedded judges]
        file: Option<PathBuf>,
    },
    /// Measure the judges' errors, alone and together
    Eval {
        /// A judges file [default: the embedded judges]
        #[arg(long, value_name = "FILE")]
        judges: Option<PathBuf>,
        /// Folders of labels, and SGF files, folders and archives
        #[arg(required = true, value_name = "PATH")]
        paths: Vec<PathBuf>,
        /// About how many positions to draw from them, up to 100000
        #[arg(long, value_name = "N", default_value = "5000", value_parser = clap::value_parser!(u32).range(1..=100_000))]
        positions: u32,
        /// Of those, only the positions in this field, such as 9/0-20
        #[arg(long, value_name = "LINES/FILLED", default_value_t = Field::ANY)]
        field: Field,
        /// Print one JSON object
        #[arg(long)]
        json: bool,
    },
}

pub fn run(args: Args) -> anyhow::Result<()> {
    let load = |file: Option<PathBuf>| file.map_or_else(|| Ok(shipped::judges()), |it| Judges::load(&it));
    let mut out = io::stdout();
    match args.action {
        Action::Show { file } => write_provenance(&mut out, &load(file)?)?,
        Action::Eval { judges, paths, positions, field, json } => {
            let (judges, sample) =
                (load(judges)?, library(&paths)?.sample(positions as usize)?.within(field)?);
            let sizes = Evaluation::all(
                &Vec::from_iter(judges.members().iter().map(|it| (it.field(), it.evaluator()))),
                &sample,
            );
            if json {
                let checksum = judges.checksum().to_string();
                writeln!(
                    out,
                    "{}",
                    serde_json::json!({ "version": JSON_VERSION, "checksum": checksum, "sizes": sizes })
                )?;
            } else {
                write!(out, "{}", aligned(&Evaluation::table(&sizes), 2))?;
            }
        }
    }
    Ok(())
}

/// The judges that an option's value stands for.
pub fn named(name: &Path) -> anyhow::Result<Option<Judges>> {
    Ok(match name.to_str() {
        Some(NONE) => None,
        Some(SHIPPED) => Some(shipped::judges()),
        _ => Some(Judges::load(name)?),
    })
}

/// Opens labels and records, and tells of those that are skipped.
pub fn library(paths: &[PathBuf]) -> anyhow::Result<Library> {
    let member = Member::new(&shipped::weights(Preset::Strong).members()[0], &Settings::default());
    let mut skipped = 0;
    let library = Library::open(paths, member, |what| {
        skipped += 1;
        if skipped <= NAMED {
            log(one_line(format!("skipped {what}")));
        }
    });
    if skipped > NAMED {
        log(format!("records skipped: {skipped}; `sodan records` lists them all"));
    }
    Ok(library?)
}

pub fn write_provenance(out: &mut impl Write, judges: &Judges) -> io::Result<()> {
    provenance::write(out, judges.checksum(), judges.members().len(), judges.provenance())
}
