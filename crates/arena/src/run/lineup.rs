//! The players of a run, against those of its folder.

use std::collections::BTreeMap;

use crate::header::Header;
use crate::identity::Sources;
use crate::outcome::Role;
use crate::settings::differences;

pub(super) struct Lineup {
    pub header: Header,
    pub sources: BTreeMap<Role, Sources>,
}

impl Lineup {
    pub fn differences(&self, stored: &Header) -> Vec<String> {
        let mut found = stored.differences(&self.header.settings, &self.header.digests);
        found.extend(differences("the version of", &stored.versions, &self.header.versions));
        if !found.is_empty() {
            return found;
        }
        for (role, now) in &self.header.digests {
            for (place, digest) in stored.digests.get(role).iter().flat_map(|it| &it.files).flatten() {
                if now.files.as_ref().and_then(|files| files.get(place)) != Some(digest) {
                    found.push(format!("for {role}, {} has changed", self.sources[role].name(place)));
                }
            }
        }
        found
    }

    pub fn go_on_from(&mut self, stored: &Header) {
        self.header.games = self.header.games.max(stored.games);
        if self.header.label == Default::default() {
            self.header.label = stored.label.clone();
        }
        if stored.knows_files() {
            self.header.digests = stored.digests.clone();
            self.sources.iter_mut().for_each(|(role, sources)| sources.keep_to(&stored.digests[role]));
        }
    }
}
