//! Outside Go engines as members of the council.

mod adviser;
mod report;

use std::time::Duration;

use sodan_consult::Outside;
use sodan_process::Launch;

use self::adviser::GtpAdviser;
use crate::OptionsError;
use crate::position::Go;

/// A GTP engine that is to sit in the council.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct OutsideSeat {
    /// How to start it.
    pub launch: Launch,
    /// What the log and the minutes call it. Default: the program's name and the seat's number.
    pub name: Option<String>,
    /// GTP commands to send each time that it starts.
    pub startup: Vec<String>,
    /// The fixed factor on its ballot. Default: 1.
    pub weight: f64,
    /// How long it may take to start, or overrun its time, before it counts as hung. Default: 60 s.
    pub patience: Duration,
}

impl OutsideSeat {
    /// A seat with the defaults.
    pub fn new(launch: Launch) -> Self {
        Self { launch, name: None, startup: Vec::new(), weight: 1.0, patience: Duration::from_secs(60) }
    }

    /// Starts the engine for the council's seat `number`.
    pub(crate) fn fill(&self, number: usize) -> Result<Outside<Go>, OptionsError> {
        let name = self.name.clone().unwrap_or_else(|| format!("{} {number}", self.launch.name()));
        let seat = self.clone();
        Outside::start(&name, self.patience, move || GtpAdviser::start(&seat))
            .map_err(|cause| OptionsError::Seat(name, cause))
    }
}
