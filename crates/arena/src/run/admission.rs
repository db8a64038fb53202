//! Lets a run into a folder only if its games measure what those in the folder do.

use std::collections::BTreeMap;

use sodan_output::shown;

use super::Run;
use super::lineup::Lineup;
use crate::header::{Header, Identities, identities};
use crate::identity::{Sources, USI_CONFIG};
use crate::schedule::Schedule;
use crate::{Error, command};

impl Run<'_> {
    /// Refuses what can be refused before any engine is started.
    pub fn check(&self) -> Result<Identities, Error> {
        self.settings.check(self.games, self.weights.is_some())?;
        let digests = identities(self.settings);
        let found = self.folder.header()?.map(|stored| stored.differences(&self.settings.public(), &digests));
        match found.filter(|found| !found.is_empty()) {
            Some(found) if !self.folder.games()?.results.is_empty() => Err(self.mismatch(found)),
            _ => Ok(digests),
        }
    }

    /// Tries the engines, and makes the folder theirs.
    pub(super) fn admit(&self) -> Result<(Lineup, Schedule), Error> {
        let mut lineup = self.line_up()?;
        self.folder.prepare()?;
        let _lock = self.folder.lock()?;
        let (stored, games) = (self.folder.header()?, self.folder.games()?);
        let mut schedule = Schedule::new(self.own_games(), games.results, self.settings.sprt);

        let found = stored.as_ref().map(|stored| lineup.differences(stored)).unwrap_or_default();
        // A folder without a result goes to whoever comes next, such as a repaired engine.
        if !found.is_empty() && !schedule.results.is_empty() {
            return Err(self.mismatch(found));
        }
        if let Some(stored) = stored.as_ref().filter(|_| found.is_empty()) {
            if !stored.knows_files() && !schedule.results.is_empty() {
                schedule.advance(&self.folder)?;
                if schedule.open_games() == 0 {
                    return Ok((lineup, schedule));
                }
                self.check_players_of_version_1(&lineup)?;
            }
            lineup.go_on_from(stored);
        }
        for &game in games.void.keys() {
            if !schedule.results.contains_key(&game) {
                self.folder.make_void(game)?;
            }
            if !found.is_empty() {
                self.folder.remove_void(game)?;
            }
        }
        if stored.as_ref() != Some(&lineup.header) {
            self.folder.write_header(&lineup.header)?;
        }
        schedule.advance(&self.folder)?;
        Ok((lineup, schedule))
    }

    /// Refuses a folder that another match has taken before our first result.
    pub(super) fn confirm_ours(&self, lineup: &Lineup) -> Result<(), Error> {
        let is_ours = |it: Header| it.settings == lineup.header.settings && it.has_players_of(&lineup.header);
        if self.folder.header()?.is_some_and(is_ours) {
            return Ok(());
        }
        Err(Error::content(self.folder.path(), "another match has taken it; give each its own --out"))
    }

    /// Tries the engines, and tells who they are.
    pub fn try_engines(&self) -> Result<Header, Error> {
        Ok(self.line_up()?.header)
    }

    fn line_up(&self) -> Result<Lineup, Error> {
        let (mut digests, mut sources) = (self.check()?, BTreeMap::new());
        for (role, engine) in self.settings.engines() {
            let (launch, folder) = (self.launch(engine, |_| None)?, engine.folder().unwrap_or_default());
            let options = self.settings.options(role);
            sources.insert(role, Sources::find(launch.words(), options, &folder, self.folder.path()));
        }
        let versions = self.audition()?;
        for ((role, sources), identity) in sources.iter_mut().zip(digests.values_mut()) {
            identity.files = Some(sources.read()?);
            if let Some(config) = sources.path(USI_CONFIG) {
                self.note(format!("{role} takes its options and seats from {}", shown(config)));
            }
        }
        let (settings, label) = (self.settings.public(), self.label.clone());
        Ok(Lineup { header: Header { games: self.games, settings, versions, digests, label }, sources })
    }

    /// Version 1 has no digests, so its match goes on unless there is a sign of another player.
    fn check_players_of_version_1(&self, lineup: &Lineup) -> Result<(), Error> {
        for (role, engine) in self.settings.engines() {
            let (launch, flags) = (engine.parse()?, self.rule_flags(engine)?.join(" "));
            let is_own = command::is_own(launch.words());
            let newer = lineup.sources[&role].newer_than(self.folder.header_time()?, !is_own);
            // The paper preset plays the same moves in every release.
            let reason = if is_own && command::option(launch.words(), "--preset") != Some("paper") {
                format!("{role} was that release, and would now be this one")
            } else if !flags.is_empty() {
                format!("{role} was not told the rules, as it now is by {flags}")
            } else if let Some(file) = newer {
                format!("{} of {role} has been written since", shown(file))
            } else {
                continue;
            };
            let reason = format!(
                "an earlier release began this match, and it cannot go on: {reason}. Its games can still be \
                 reported; play new ones into another --out"
            );
            return Err(Error::content(self.folder.path(), reason));
        }
        Ok(())
    }

    fn mismatch(&self, differences: Vec<String>) -> Error {
        Error::Mismatch(self.folder.path().to_owned(), differences)
    }
}
