//! A training that is run once, by a child `sodan train-patterns`.

use std::fs;
use std::path::Path;
use std::time::Duration;

use serde::{Deserialize, Serialize};
use sodan_process::{LineError, Process};

use crate::files::{self, Lock};
use crate::settings::differences;
use crate::{Engine, Error, Event, Runner, template};

/// Written beside the weights once they are whole.
#[derive(Serialize, Deserialize)]
struct Receipt {
    arguments: String,
}

pub(super) struct Training<'a> {
    pub name: &'a str,
    pub arguments: &'a str,
    /// Where all weights go.
    pub folder: &'a Path,
}

impl Training<'_> {
    /// Refuses weights that were trained otherwise.
    pub fn is_done(&self) -> Result<bool, Error> {
        let weights = self.folder.join(format!("{}.weights", self.name));
        let receipt = files::read_json::<Receipt>(&weights.with_extension("json"))?;
        let Some(receipt) = receipt.filter(|_| weights.exists()) else { return Ok(false) };
        match differences("the training", &receipt.arguments.as_str(), &self.arguments) {
            found if found.is_empty() => Ok(true),
            found => Err(Error::Mismatch(weights, found)),
        }
    }

    pub fn complete(
        &self,
        runner: &Runner,
        records: Option<&Path>,
        observer: &dyn Fn(Event<'_>),
    ) -> Result<(), Error> {
        let file = |extension: &str| self.folder.join(format!("{}.{extension}", self.name));
        fs::create_dir_all(self.folder).map_err(Error::io(self.folder))?;
        let _lock = Lock::wait(&self.folder.join(format!(".{}.lock", self.name)))?;
        if self.is_done()? {
            return Ok(());
        }
        // An old receipt must not vouch for the new weights.
        files::remove(&file("json"))?;
        observer(Event::Note(&format!("training {}", self.name)));
        let command = Engine::new(format!("sodan train-patterns {}", self.arguments), None);
        let value = |name: &str| Some(records.filter(|_| name == "records")?.display().to_string());
        let launch = template::launch(&command, runner.own_program.as_deref(), value)?
            .args(["--output".into(), file("weights").display().to_string()])
            .args(["--threads".into(), runner.jobs.get().min(u8::MAX.into()).to_string()]);

        let failed = |reason: String| Error::Program(format!("the training {}", self.name), reason);
        let mut process = Process::start(&launch).map_err(|error| failed(error.to_string()))?;
        let mut summary = String::new();
        loop {
            match process.receive(Duration::MAX) {
                Ok(line) => summary.extend([&line, "\n"]),
                Err(LineError::Ended(_)) => break,
                Err(error) => return Err(failed(error.to_string())),
            }
        }
        if !process.close(runner.timeout).is_some_and(|status| status.success()) {
            return Err(failed(format!("it failed after logging:\n{}", process.stderr_tail().trim_end())));
        }
        files::write(&file("txt"), &summary)?;
        files::write(&file("json"), &files::json(&Receipt { arguments: self.arguments.into() }))
    }
}
