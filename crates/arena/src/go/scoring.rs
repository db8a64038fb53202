//! Who has won a game that ended without a resignation or a forfeit.

use sodan_go::{Color, Game, Score, Vertex};

use super::player::Player;
use crate::Error;
use crate::outcome::{BySide, Ending, Fault, Side};
use crate::runner::Fixture;

/// A disputed game has no score.
pub(super) struct Verdict {
    pub score: Option<Score>,
    pub ending: Ending,
    pub note: Option<String>,
}

pub(super) fn judge(game: &Game, players: &mut BySide<Player>, fixture: &Fixture) -> Result<Verdict, Error> {
    let settled = |score, ending| Verdict { score: Some(score), ending, note: None };
    let as_it_stands = game.count(&[], &[]).score();
    if !game.rules().removes_dead_stones() {
        return Ok(settled(as_it_stands, Ending::Count));
    }
    let mut notes = Vec::new();
    let claims = Side::ALL.map(|side| {
        let claim = claim(game, &mut players[side]);
        claim.map_err(|fault| notes.push(format!("the {} engine: {}", side.name(), fault.reason))).ok()?
    });
    if let [Some(one), Some(other)] = claims
        && one == other
    {
        return Ok(settled(one, Ending::Agreement));
    }
    let noted = |notes: Vec<String>| (!notes.is_empty()).then(|| notes.join("; "));
    if let Some(launch) = &fixture.referee {
        match arbitrate(game, &mut Player::start("the referee", launch, fixture.timeout)?) {
            Ok(Some(score)) => return Ok(Verdict { note: noted(notes), ..settled(score, Ending::Referee) }),
            Ok(None) => notes.push("the referee gave no score".into()),
            Err(fault) => notes.push(format!("the referee: {}", fault.reason)),
        }
    }
    // An engine that claims nothing calls no stone dead.
    let [one, other] = claims.map(|claim| claim.unwrap_or(as_it_stands));
    if one.winner() != other.winner() {
        notes.push(format!("the first engine counts {one} and the second {other}"));
        return Ok(Verdict { score: None, ending: Ending::Disputed, note: noted(notes) });
    }
    let margin = |score: Score| score.lead(Color::Black).abs();
    let score = if margin(one) <= margin(other) { one } else { other };
    let ending = if claims == [None, None] { Ending::Count } else { Ending::Agreement };
    Ok(Verdict { note: noted(notes), ..settled(score, ending) })
}

/// A player's word on the stones is counted by our rules, which it may not have been told.
fn claim(game: &Game, player: &mut Player) -> Result<Option<Score>, Fault> {
    count_without_dead(game, player)?.map_or_else(|| own_score(player), |score| Ok(Some(score)))
}

/// A referee's own score comes first, because it can allow for borders that were left open.
fn arbitrate(game: &Game, referee: &mut Player) -> Result<Option<Score>, Fault> {
    referee.introduce()?;
    referee.prepare(game, None)?;
    own_score(referee)?.map_or_else(|| count_without_dead(game, referee), |score| Ok(Some(score)))
}

fn own_score(player: &mut Player) -> Result<Option<Score>, Fault> {
    Ok(player.offer("final_score")?.and_then(|reply| reply.split_whitespace().next()?.parse().ok()))
}

fn count_without_dead(game: &Game, player: &mut Player) -> Result<Option<Score>, Fault> {
    let mut stones = |status: &str| -> Result<Option<Vec<Vertex>>, Fault> {
        let reply = player.offer(&format!("final_status_list {status}"))?;
        Ok(reply.and_then(|reply| reply.split_whitespace().map(|word| word.parse().ok()).collect()))
    };
    let Some(dead) = stones("dead")? else { return Ok(None) };
    let seki = if game.rules().counts_territory() { stones("seki")? } else { None };
    Ok(Some(game.count(&dead, &seki.unwrap_or_default()).score()))
}
