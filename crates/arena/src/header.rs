//! `match.json`: what a folder's games measure.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::Match;
use crate::files::Format;
use crate::identity::Identity;
use crate::outcome::Role;
use crate::settings::{Label, Versions, differences};

pub(crate) type Identities = BTreeMap<Role, Identity>;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Header {
    /// The most games that have been asked for.
    pub games: u32,
    /// Without secrets.
    pub settings: Match,
    pub versions: Versions,
    #[serde(default)]
    pub digests: Identities,
    #[serde(default)]
    pub label: Label,
}

impl Format for Header {
    const VERSION: u32 = 2;
}

/// The engines' identities as far as their words go.
pub(crate) fn identities(settings: &Match) -> Identities {
    let identity = |role, command: &str| (role, Identity::of_words(command, settings.options(role)));
    settings.engines().map(|(role, engine)| identity(role, &engine.command)).collect()
}

impl Header {
    /// Version 1 has whole commands and no digests. Nothing that reads it gets to see them.
    pub fn without_secrets(self) -> Self {
        if !self.digests.is_empty() {
            return self;
        }
        Self { digests: identities(&self.settings), settings: self.settings.public(), ..self }
    }

    pub fn knows_files(&self) -> bool {
        self.digests.values().all(|identity| identity.files.is_some())
    }

    /// What differs from a match that has not been tried yet.
    pub fn differences(&self, public: &Match, digests: &Identities) -> Vec<String> {
        let found = differences("", &self.settings, public);
        if !found.is_empty() {
            return found;
        }
        let stored = |role| self.digests.get(role).map(|identity| &identity.arguments);
        let changed = digests.iter().filter(|(role, now)| stored(role) != Some(&now.arguments));
        changed.map(|(role, _)| format!("the arguments or options of {role} have changed")).collect()
    }

    pub fn has_players_of(&self, other: &Self) -> bool {
        let agrees =
            |(role, own): (&Role, &Identity)| other.digests.get(role).is_some_and(|it| own.agrees_with(it));
        self.versions == other.versions && self.digests.iter().all(agrees)
    }
}
