//! A training that is run once, by a child `sodan train-patterns`.

use std::collections::HashMap;
use std::fs::{self, File};
use std::io::{BufRead, BufReader};
use std::path::{self, Path, PathBuf};
use std::time::Duration;

use serde::{Deserialize, Serialize};
use sodan_output::{one_line, shown};
use sodan_process::{Launch, LineError, Process};

use crate::files::{self, Format};
use crate::identity::{Content, digest};
use crate::settings::differences;
use crate::{Error, Event, Runner, template};

/// How often the training's log is passed on.
const PULSE: Duration = Duration::from_millis(500);

/// Written beside the weights once they are whole.
#[derive(Serialize, Deserialize)]
struct Receipt {
    arguments: String,
    /// The digest of the files that the arguments name. Earlier releases wrote none.
    inputs: Option<String>,
}

impl Format for Receipt {
    const VERSION: u32 = 1;
}

/// What trainings read. Each file is hashed once, however many name it.
pub(super) struct Inputs<'a> {
    /// What `{records}` stands for.
    records: Option<&'a Path>,
    out: &'a Path,
    known: HashMap<PathBuf, Content>,
}

impl<'a> Inputs<'a> {
    pub fn new(records: Option<&'a Path>, out: &'a Path) -> Self {
        Self { records, out, known: HashMap::new() }
    }

    fn launch(&self, arguments: &str, own_program: Option<&Path>) -> Result<Launch, Error> {
        let command = format!("sodan train-patterns {arguments}").parse().map_err(Error::settings)?;
        let records = self.records.map(template::word).transpose()?;
        template::launch(&command, own_program, |name| records.clone().filter(|_| name == "records"))
    }

    /// `None` if the arguments name nothing that is there.
    fn digest(&mut self, arguments: &str) -> Result<Option<String>, Error> {
        let (launch, mut all) = (self.launch(arguments, None)?, Vec::new());
        let out = path::absolute(self.out).map_err(Error::io(self.out))?;
        let is_input = |file: &Path| !path::absolute(file).is_ok_and(|file| file.starts_with(&out));
        for pair in launch.words()[1..].windows(2) {
            let joined = pair[1].split_once('=').filter(|_| pair[1].starts_with("--"));
            let (option, path) = joined.unwrap_or((&pair[0], &pair[1]));
            let path = Path::new(path);
            if option != "--report" && (path.is_file() || path.is_dir()) {
                if !self.known.contains_key(path) {
                    self.known.insert(path.to_owned(), Content::of(path, is_input)?);
                }
                all.extend(self.known[path].as_bytes());
            }
        }
        Ok((!all.is_empty()).then(|| digest(&all)))
    }
}

pub(super) struct Training<'a> {
    pub name: &'a str,
    pub arguments: &'a str,
    /// Where all weights go.
    pub folder: &'a Path,
}

impl Training<'_> {
    /// Refuses weights that were trained with other arguments.
    pub fn is_done(&self) -> Result<bool, Error> {
        let Some(receipt) = self.receipt()? else { return Ok(false) };
        match differences("the training", &receipt.arguments.as_str(), &self.arguments) {
            found if found.is_empty() => Ok(true),
            found => Err(Error::Mismatch(self.file("weights"), found)),
        }
    }

    /// Refuses weights that were trained on other games. The games need not be at hand any more.
    pub fn check_inputs(&self, inputs: &mut Inputs<'_>) -> Result<(), Error> {
        let Some(receipt) = self.receipt()? else { return Ok(()) };
        let takes_records = receipt.arguments.contains("{records}");
        if takes_records && inputs.records.is_none() {
            return Ok(());
        }
        let reason = match (receipt.inputs, inputs.digest(&receipt.arguments)?) {
            (None, _) if takes_records => {
                "an earlier release trained it, and did not note on which games. Leave out --records to go on \
                 with it, or name another --out"
            }
            (Some(then), now) if now.as_ref().map_or(takes_records, |now| *now != then) => {
                "it was trained on other games than these. Give the same --records, or name another --out"
            }
            _ => return Ok(()),
        };
        Err(Error::content(&self.file("weights"), reason))
    }

    pub fn complete(
        &self,
        runner: &Runner,
        inputs: &mut Inputs<'_>,
        observer: &dyn Fn(Event<'_>),
    ) -> Result<(), Error> {
        let launch = (inputs.launch(self.arguments, runner.own_program.as_deref())?)
            .args(["--output".into(), template::word(&self.file("weights"))?])
            .args(["--threads".into(), runner.jobs.get().min(u8::MAX.into()).to_string()]);
        fs::create_dir_all(self.folder).map_err(Error::io(self.folder))?;
        let _lock = files::lock(&self.folder.join(format!(".{}.lock", self.name)))?;
        if self.is_done()? {
            return self.check_inputs(inputs);
        }
        sodan_output::sweep(self.folder);
        // An old receipt must not vouch for the new weights.
        files::remove(&self.file("json"))?;
        let receipt = Receipt { arguments: self.arguments.into(), inputs: inputs.digest(self.arguments)? };
        observer(Event::Note(&format!("training {}", self.name)));
        files::write(&self.file("txt"), &self.run(launch, runner.timeout, observer)?)?;
        files::write(&self.file("json"), &files::json(&receipt))
    }

    /// Returns what it prints. What it logs, warnings included, is stored and passed on.
    fn run(&self, launch: Launch, timeout: Duration, observer: &dyn Fn(Event<'_>)) -> Result<String, Error> {
        let path = self.file("log");
        files::write(&path, "")?;
        let (mut log, mut line) = (BufReader::new(File::open(&path).map_err(Error::io(&path))?), Vec::new());
        let mut pass_on = || {
            while log.read_until(b'\n', &mut line).is_ok() && line.pop_if(|last| *last == b'\n').is_some() {
                observer(Event::Note(&format!("{}: {}", self.name, one_line(sodan_output::decode(&line)))));
                line.clear();
            }
        };
        let failed = |reason: String| Error::program(format!("the training {}", self.name), reason);
        let mut process = Process::start(&launch.log_to(&path)).map_err(|error| failed(error.to_string()))?;
        let mut summary = String::new();
        loop {
            match process.receive(PULSE) {
                Ok(line) => summary.extend([&line, "\n"]),
                Err(LineError::TimedOut) => pass_on(),
                Err(LineError::Ended(_)) => break,
                Err(error) => return Err(failed(error.to_string())),
            }
        }
        let has_succeeded = process.close(timeout).is_some_and(|status| status.success());
        pass_on();
        if has_succeeded {
            Ok(summary)
        } else {
            Err(failed(format!("it failed; its log is {}", shown(&path))))
        }
    }

    fn receipt(&self) -> Result<Option<Receipt>, Error> {
        Ok(files::read_json(&self.file("json"))?.filter(|_| self.file("weights").exists()))
    }

    fn file(&self, extension: &str) -> PathBuf {
        self.folder.join(format!("{}.{extension}", self.name))
    }
}
