//! Which game is on the board: a new one, a stored one, or a record from elsewhere.

use sodan_engine::{Level, place_freely};
use sodan_go::{Color, Game, Rules, Setup, Size};

use super::{Open, Table};
use crate::Records;
use crate::contest::{Format, Terms};
use crate::error::{Error, Outcome, require};
use crate::protocol::{Start, Text};
use crate::store::{Name, Store};
use crate::study::{Study, is_stored};

const MAX_HANDICAP: usize = 25;

impl Table {
    /// With the first of the `records`, or else the latest game, or else a new one.
    pub fn new(
        store: Store,
        level: Level,
        rules: Option<Rules>,
        records: Option<&Records>,
    ) -> Result<Self, Error> {
        let latest = || {
            store.names().into_iter().find_map(|(_, name)| {
                let own =
                    read_own(&store, &name, rules).inspect_err(|why| log::warn!("{}: {why}", name.as_str()));
                Some(Open::new(name, own.ok()??))
            })
        };
        let first = || {
            let mut game = Game::new(Size::new(9).expect("it is a board's size"));
            game.set_rules(rules.unwrap_or_default());
            let terms =
                Terms { color: Text(Color::Black), level: Text(level), format: Format::Alone, times: None };
            begin(&store, &game, Some(terms))
        };
        let open = match records {
            None => latest().unwrap_or_else(first),
            Some(records) => import(&store, records, rules).map_err(Error::Game)?,
        };
        let mut table = Self { store, level, rules, game: 0, tabs: 0, open };
        table.save().map_err(Error::Game)?;
        Ok(table)
    }

    pub(super) fn start(&mut self, start: Option<Start>, terms: Option<Terms>) -> Outcome {
        let times = terms.and_then(|it| it.times);
        require(times.is_none_or(|it| it.is_playable()), "A clock needs some time.")?;
        let game = match start {
            Some(start) => first_position(start)?,
            None => self.open.study.position(self.open.study.cursor)?.game,
        };
        self.turn_to(|store| Ok(begin(store, &game, terms)))
    }

    pub(super) fn load(&mut self, name: &str) -> Outcome {
        let (name, rules) =
            (self.store.find(name).ok_or("That game is no longer in the folder.")?, self.rules);
        self.turn_to(|store| match read_own(store, &name, rules)? {
            Some(study) => Ok(Open::new(name, study)),
            None => import(store, &store.read(&name)?, rules),
        })
    }

    pub(super) fn open_record(&mut self, bytes: &[u8]) -> Outcome {
        let rules = self.rules;
        self.turn_to(|store| import(store, &Records::of_bytes(bytes), rules))
    }

    /// The game on the board stays there unless it is safe on disk.
    fn turn_to(&mut self, next: impl FnOnce(&Store) -> Outcome<Open>) -> Outcome {
        if self.open.unsaved.is_some() {
            self.save()?;
        }
        let old = std::mem::replace(&mut self.open, next(&self.store)?);
        if old.study.is_blank() && old.name != self.open.name {
            self.store.remove(&old.name);
        }
        self.game += 1;
        Ok(())
    }
}

fn first_position(Start { size: Text(size), komi, rules, handicap }: Start) -> Outcome<Game> {
    let most = MAX_HANDICAP.min(size.area() / 4);
    require(handicap <= most, &format!("This board takes a handicap of up to {most}."))?;
    let mut setup = Setup { komi: komi.0, rules: rules.0, ..Setup::new(size) };
    if handicap > 1 {
        (setup.stones[Color::Black], setup.to_move, setup.is_handicap) =
            (place_freely(size, handicap), Color::White, true);
    }
    Game::from_setup(setup).map_err(|it| it.to_string())
}

fn begin(store: &Store, game: &Game, terms: Option<Terms>) -> Open {
    Open::new(
        store.new_name(),
        Study::of_game(game, terms, &chrono::Local::now().format("%Y-%m-%d").to_string()),
    )
}

/// `None` if someone else put the file there, or has made it read-only.
fn read_own(store: &Store, name: &Name, rules: Option<Rules>) -> Outcome<Option<Study>> {
    match store.read(name)?.entries() {
        [entry] if !store.is_read_only(name) && entry.tree().is_ok_and(|it| is_stored(&it)) => {
            Study::read(entry, rules).map(Some)
        }
        _ => Ok(None),
    }
}

/// Stores a copy of each game, and gives the first.
fn import(store: &Store, records: &Records, rules: Option<Rules>) -> Outcome<Open> {
    let entries = records.checked()?;
    let copy = |entry| {
        let study = Study::read(entry, rules)?;
        let name = store.name_of_record(&study.exported());
        let Some(name) = store.find(name.as_str()) else {
            return store.write(&name, &study.stored()).map(|()| Open::new(name, study));
        };
        Ok(match read_own(store, &name, rules) {
            Ok(Some(mut earlier)) => {
                earlier.remarks = study.remarks;
                Open::new(name, earlier)
            }
            _ => Open::new(store.new_name(), study),
        })
    };
    let (copies, failures): (Vec<_>, Vec<_>) = entries.iter().map(copy).partition(Outcome::is_ok);
    let (stored, failure) = (copies.len(), failures.into_iter().find_map(Outcome::err));
    let mut open = copies
        .into_iter()
        .next()
        .ok_or_else(|| failure.clone().unwrap_or("That is no game record.".into()))??;
    if entries.len() > 1 {
        let all = entries.len();
        open.study.remarks.push(format!(
            "Of the file's {all} games, {stored} are under Games, and this is the first. {}",
            failure.unwrap_or_default()
        ));
    }
    Ok(open)
}
