//! Who has won a game that ended without a resignation or a forfeit.

use sodan_go::{Color, Game, Rules, Score};

use super::player::Player;
use crate::Error;
use crate::fixture::Fixture;
use crate::outcome::{BySide, Ending, Fault, Role, Side};

pub(super) const COUNTER: &str = "the runner's own count";

pub(super) struct Verdict {
    pub score: Score,
    pub ending: Ending,
}

/// Hears the players and the referee, and keeps a note of any that fails.
pub(super) struct Scorer<'a> {
    pub fixture: &'a Fixture,
    pub notes: Vec<String>,
}

impl Scorer<'_> {
    /// The score, unless it depends on stones that the engines and the referee leave in doubt.
    pub fn hear(&mut self, game: &Game, players: &mut BySide<Player>) -> Result<Option<Verdict>, Error> {
        let settled = |score, ending| Ok(Some(Verdict { score, ending }));
        if !game.rules().removes_dead_stones() {
            return settled(game.count(&[], &[]).score(), Ending::Count);
        }
        let claims = Side::ALL.map(|side| self.heard(side.role(), claim(game, &mut players[side])));
        if let [Some(one), Some(other)] = claims
            && one == other
        {
            return settled(one, Ending::Agreement);
        }
        if let Some(launch) = &self.fixture.referee {
            let mut referee = Player::start(Role::Referee, launch, self.fixture.timeout)?;
            if let Some(score) = self.heard(Role::Referee, arbitrate(game, &mut referee)) {
                return settled(score, Ending::Referee);
            }
        }
        let margin = |score: Score| score.lead(Color::Black).abs();
        match claims {
            [Some(one), Some(other)] if one.winner() == other.winner() => {
                settled(if margin(one) <= margin(other) { one } else { other }, Ending::Agreement)
            }
            _ => Ok(None),
        }
    }

    /// The count without the stones that Sodan finds dead.
    pub fn settle(&self, game: &Game) -> Result<Verdict, Error> {
        let score = count_without_dead(game, &mut self.counter(game)?);
        let score = score.map_err(|fault| Error::program(COUNTER, fault))?;
        let score = score.ok_or_else(|| Error::program(COUNTER, "it lists no dead stones"))?;
        Ok(Verdict { score, ending: Ending::Count })
    }

    /// Under Tromp-Taylor rules: whether an engine that could not be told to has left stones uncaptured.
    pub fn finds_dead_left(&self, game: &Game, players: &BySide<Player>) -> Result<bool, Error> {
        let is_unaware = |color| !players[self.fixture.side(color)].captures_dead;
        if game.rules().removes_dead_stones() || !Color::ALL.into_iter().any(is_unaware) {
            return Ok(false);
        }
        let mut counter = self.counter(game)?;
        let dead = counter.ask(&format!("kgs-rules {}", Rules::Chinese)).and_then(|_| counter.stones("dead"));
        let dead = dead.map_err(|fault| Error::program(COUNTER, fault))?.unwrap_or_default();
        Ok(dead.into_iter().filter_map(|stone| game.stone(stone)).any(|color| is_unaware(!color)))
    }

    /// Sodan, at the game's present position.
    pub fn counter(&self, game: &Game) -> Result<Player, Error> {
        // The match's timeout is meant for its players.
        let mut counter = Player::start(COUNTER, &self.fixture.counter, std::time::Duration::MAX)?;
        let seated = counter.introduce().and_then(|_| counter.prepare(game, None));
        seated.map(|()| counter).map_err(|fault| Error::program(COUNTER, fault))
    }

    fn heard(&mut self, role: Role, answer: Result<Option<Score>, Fault>) -> Option<Score> {
        answer.map_err(|fault| self.notes.push(format!("{role}: {}", fault.reason))).ok()?
    }
}

/// A player's word on the stones is counted by our rules, which it may not have been told.
fn claim(game: &Game, player: &mut Player) -> Result<Option<Score>, Fault> {
    count_without_dead(game, player)?.map_or_else(|| player.own_score(), |score| Ok(Some(score)))
}

/// A referee's own score comes first, because it can allow for borders that were left open. With a
/// handicap it comes last, because programs compensate that in their own ways.
fn arbitrate(game: &Game, referee: &mut Player) -> Result<Option<Score>, Fault> {
    referee.introduce()?;
    referee.prepare(game, None)?;
    if game.handicap() > 0 {
        return claim(game, referee);
    }
    referee.own_score()?.map_or_else(|| count_without_dead(game, referee), |score| Ok(Some(score)))
}

fn count_without_dead(game: &Game, player: &mut Player) -> Result<Option<Score>, Fault> {
    let Some(dead) = player.stones("dead")? else { return Ok(None) };
    let seki = if game.rules().counts_territory() { player.stones("seki")? } else { None };
    Ok(Some(game.count(&dead, &seki.unwrap_or_default()).score()))
}
