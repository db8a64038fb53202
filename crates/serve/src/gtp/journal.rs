//! What a bot leaves of its games: lines in the log, and a record of each with the ballots.

use std::hash::{BuildHasher, RandomState};
use std::io;
use std::path::{Path, PathBuf};

use chrono::{DateTime, Local};
use sodan_consult::Played;
use sodan_engine::Engine;
use sodan_go::{ByColor, Color, Game, Move};
use sodan_records::Writer;

#[derive(Default)]
pub(super) struct Journal {
    /// Where the records go.
    folder: Option<PathBuf>,
    /// Whether a game that ends in two passes is counted unasked.
    pub counts: bool,
    /// A game begins for the journal with our first move in it, so that analysis leaves nothing.
    open: Option<Entry>,
}

struct Entry {
    /// It tells the game from those of other engines that share the folder and the log.
    name: String,
    began: DateTime<Local>,
    /// The sides that we have moved for.
    ours: ByColor<bool>,
    /// As it was last seen, with the vote on each of our moves by its number.
    game: Game,
    votes: Vec<(usize, String)>,
    player: String,
    result: Option<String>,
    is_saved: bool,
}

impl Journal {
    pub fn keep_records_in(&mut self, folder: &Path) -> io::Result<()> {
        std::fs::create_dir_all(folder)?;
        sodan_output::sweep(folder);
        // Only a trial tells whether it can be written.
        let trial = folder.join(format!(".{}", unique_name(Local::now())));
        sodan_output::replace(&trial, &[]).and_then(|()| std::fs::remove_file(trial))?;
        (self.folder, self.counts) = (Some(std::path::absolute(folder)?), true);
        Ok(())
    }

    /// Notes that we are about to move for `color`.
    pub fn take_turn(&mut self, engine: &Engine, color: Color) {
        let (game, began) = (engine.game().clone(), Local::now());
        let entry = self.open.get_or_insert_with(|| {
            let (name, setup) = (unique_name(began), game.setup());
            let (size, rules, komi, handicap) = (setup.size, setup.rules, setup.komi, game.handicap());
            log::info!("game {name} begins: {size}x{size}, {rules} rules, komi {komi}, handicap {handicap}");
            log::info!("we are {}: {}", color.name(), engine.settings());
            let (ours, votes, player) = Default::default();
            Entry { name, began, ours, game, votes, player, result: None, is_saved: false }
        });
        entry.ours[color] = true;
    }

    /// Notes the move that we have chosen, which is the last in the engine's minutes.
    pub fn note_vote(&mut self, engine: &Engine, color: Color) {
        let Some((entry, vote)) = self.open.as_mut().zip(engine.minutes().last()) else { return };
        let number = engine.game().moves().len();
        entry.votes.push((number, vote.summary(Move::to_string)));
        entry.player = format!("Sodan {}: {}", engine.version(), engine.settings());
        (entry.game, entry.is_saved) = (engine.game().clone(), false);
        entry.result = (*vote.played() == Played::Resign).then(|| format!("{}+R", !color));
    }

    /// Takes note of a result that a client has asked for, if the game is over.
    pub fn note_count(&mut self, engine: &mut Engine) {
        if let Some(entry) =
            self.open.as_mut().filter(|it| it.result.is_none() && engine.game().passes() >= 2)
        {
            (entry.result, entry.is_saved) = (Some(engine.score().to_string()), false);
        }
    }

    /// Keeps up with the game after a command. Moves taken back from a finished game begin another, so
    /// that its record stays.
    pub fn follow(&mut self, engine: &mut Engine) {
        let (Some(entry), game) = (&mut self.open, engine.game()) else { return };
        // A komi or rules that change without a move may be meant for the next game.
        if (&entry.game.setup().stones, entry.game.moves()) != (&game.setup().stones, game.moves()) {
            let is_taken_back = !game.moves().starts_with(entry.game.moves());
            if entry.game.setup().stones != game.setup().stones || is_taken_back && entry.result.is_some() {
                return self.close();
            }
            entry.votes.retain(|it| it.0 <= game.moves().len());
            entry.result.take_if(|_| entry.game.moves() != game.moves());
            (entry.game, entry.is_saved) = (game.clone(), false);
        }
        if self.counts {
            self.note_count(engine);
        }
        self.save();
    }

    /// Ends the game, if one is open.
    pub fn close(&mut self) {
        self.save();
        if let Some(Entry { name, game, result, .. }) = self.open.take() {
            let result = result.unwrap_or_else(|| "no result was told".into());
            log::info!("game {name} ends after {} moves: {result}", game.moves().len());
        }
    }

    /// A record that cannot be written costs no game, and is tried again after the next move.
    fn save(&mut self) {
        let Some((entry, folder)) = self.open.as_mut().zip(self.folder.as_ref()) else { return };
        let path = folder.join(&entry.name).with_added_extension("sgf");
        let write = || {
            std::fs::create_dir_all(folder)
                .and_then(|()| sodan_output::replace(&path, entry.record().as_bytes()))
        };
        if !entry.is_saved
            && let Err(error) = write()
        {
            log::warn!("cannot write {}: {error}", sodan_output::shown(&path));
        }
        entry.is_saved = true;
    }
}

impl Entry {
    fn record(&self) -> String {
        let mut writer = Writer::new(&self.game).date(self.began.format("%Y-%m-%d"));
        writer = writer.property(0, "GN", &self.name).property(0, "GC", &self.player);
        for color in Color::ALL.into_iter().filter(|&color| self.ours[color]) {
            writer = writer.player(color, "Sodan");
        }
        let writer = self.votes.iter().fold(writer, |writer, (number, vote)| writer.comment(*number, vote));
        writer.result(self.result.as_deref().unwrap_or_default()).to_string()
    }
}

fn unique_name(time: DateTime<Local>) -> String {
    format!("{}-{:08x}", time.format("%Y%m%d-%H%M%S"), RandomState::new().hash_one(()) as u32)
}
