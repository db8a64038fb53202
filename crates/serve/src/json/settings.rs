//! The few of KataGo's settings that mean something here, from its files and from queries.

use std::num::NonZeroU64;
use std::time::Duration;

use sodan_go::Color;

/// Longer times are read as none.
const MAX_SECONDS: f64 = 1e7;

/// What a query gets unless it says otherwise.
#[derive(Clone, Copy, Debug, Default)]
pub struct Settings {
    /// Whose the figures are, if not the mover's.
    pub(super) side: Option<Color>,
    visits: Option<NonZeroU64>,
    playouts: Option<NonZeroU64>,
    pub(super) time: Option<Duration>,
    /// The most moves of a variation after its first.
    pub(super) sequel: Option<usize>,
}

impl Settings {
    /// Takes lines of `KEY = VALUE`, as KataGo's configuration files have them.
    ///
    /// # Errors
    /// If a value does not suit its key.
    pub fn read<'a>(&mut self, lines: impl IntoIterator<Item = &'a str>) -> Result<(), String> {
        let pairs = lines.into_iter().filter_map(|line| line.split('#').next()?.split_once('='));
        pairs.into_iter().try_for_each(|(key, value)| self.set(key.trim(), value.trim().trim_matches('"')))
    }

    /// The lower of the two limits on work.
    pub(super) fn visits(&self) -> Option<NonZeroU64> {
        self.visits.into_iter().chain(self.playouts).min()
    }

    /// The other keys tune KataGo's own search or hardware, and are passed over.
    pub(super) fn set(&mut self, key: &str, value: &str) -> Result<(), String> {
        let number = |least: f64| {
            let number = value.parse().ok().filter(|&it: &f64| it >= least);
            number.ok_or_else(|| format!("{key} must be a number of at least {least}, not {value:.40}"))
        };
        match key {
            "reportAnalysisWinratesAs" if value.eq_ignore_ascii_case("sidetomove") => self.side = None,
            "reportAnalysisWinratesAs" => {
                self.side =
                    Some(value.parse().map_err(|_| format!("{key} must be BLACK, WHITE or SIDETOMOVE"))?);
            }
            "maxVisits" => self.visits = NonZeroU64::new(number(1.0)? as u64),
            "maxPlayouts" => self.playouts = NonZeroU64::new(number(1.0)? as u64),
            "maxTime" => {
                self.time = Some(number(0.0)?).filter(|&it| it <= MAX_SECONDS).map(Duration::from_secs_f64)
            }
            "analysisPVLen" => self.sequel = Some(number(0.0)? as usize),
            _ => {}
        }
        Ok(())
    }
}
