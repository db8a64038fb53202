//! A council's proposals, as a stronger engine values them.

use std::collections::BTreeMap;

use serde::Serialize;
use sodan_consult::Minute;

use super::content::Report;
use super::figure::{Estimate, mean};
use super::members::Member;
use super::source::Scope;
use crate::error::require;
use crate::outcome::Side;
use crate::{Error, GameSettings};

/// After so many failures in a row the oracle is asked no more.
const MAX_FAILURES: u32 = 3;

/// A position of a match.
#[derive(Clone, Debug)]
pub enum Position {
    /// Of Go.
    Go(Box<sodan_go::Game>),
    /// Of shogi.
    Shogi(Box<sodan_usi::Game>),
}

/// What the oracle makes of a council. A loss is the chance of winning that a move gives up against the best that
/// any member proposed, as a mean over the votes.
#[derive(Clone, Debug, Serialize)]
pub(super) struct Appraisal {
    pub votes: usize,
    /// Those on which the oracle failed, or was no longer asked.
    pub unvalued_votes: usize,
    /// Of the adopted moves: what a perfect choice among the proposals would have gained.
    pub loss: Option<Estimate>,
    /// By seat.
    pub member_losses: Vec<Option<Estimate>>,
    /// What the vote gained over the member that lost least.
    pub gain: Option<Estimate>,
    /// For each two seats, of the errors in their values of their own moves.
    pub correlations: Vec<Vec<Option<f64>>>,
}

/// One vote: the adopted move's loss, and for each seat its move's loss and its value's error.
struct Finding {
    adopted: f64,
    seats: Vec<Option<(f64, Option<f64>)>>,
}

impl Report {
    /// Has every proposal in the matches' minutes valued. The `oracle` gives the chance of the side to move.
    ///
    /// # Errors
    /// If the oracle fails before it has valued a vote, or there are no minutes of matches, or others.
    pub fn appraise(&mut self, oracle: &mut dyn FnMut(Position) -> Result<f64, String>) -> Result<(), Error> {
        let needs = "an oracle needs the folders of matches in which a council kept {minutes}, and no file of minutes";
        require(!self.has_loose_minutes(), needs)?;
        let (mut has_answered, mut failures) = (false, 0);
        for row in &mut self.matches {
            for side in Side::ALL {
                let (council, mut findings, mut unvalued_votes) =
                    (&mut row.players[side].council, Vec::new(), 0);
                for source in &council.sources {
                    let Scope::Game { moves, .. } = &source.scope else { continue };
                    for (_, minute) in source.minutes().flatten() {
                        let mut value = |mv: &str| {
                            let position = after(&row.settings.game, moves, &minute, mv)
                                .map_err(|it| Error::content(&source.path, it))?;
                            let value =
                                if failures < MAX_FAILURES { oracle(position) } else { Err(String::new()) };
                            Ok(1.0 - value.map_err(|reason| Error::program("the oracle", reason))?)
                        };
                        match Finding::new(&minute, &mut value) {
                            Ok(None) => {}
                            Ok(Some(finding)) => {
                                findings.push(finding);
                                (has_answered, failures) = (true, 0);
                            }
                            Err(Error::Program(..)) if has_answered => {
                                (unvalued_votes, failures) = (unvalued_votes + 1, failures + 1);
                            }
                            Err(error) => return Err(error),
                        }
                    }
                }
                council.oracle = (findings.len() + unvalued_votes > 0).then(|| Appraisal {
                    unvalued_votes,
                    ..Appraisal::new(&findings, council.members.len())
                });
            }
        }
        require(has_answered, needs)
    }
}

/// The position of a minute in the game of these `moves`, after one more.
fn after(settings: &GameSettings, moves: &str, minute: &Minute<String>, mv: &str) -> Result<Position, Error> {
    let number = minute.move_number().0 as usize;
    match settings {
        GameSettings::Go(go) => {
            let played: Vec<_> = moves.split(' ').take(number.saturating_sub(1)).chain([mv]).collect();
            go.after(&played.join(" ")).map(|it| Position::Go(it.into()))
        }
        GameSettings::Shogi(shogi) => {
            let whole = shogi.parse(moves)?;
            let mut game = shogi.parse(&format!("sfen {}", whole.start()))?;
            let earlier = whole.moves().iter().take(number.saturating_sub(game.move_number().0 as usize));
            let last = mv.parse().map_err(Error::settings)?;
            earlier.chain([&last]).try_for_each(|&it| game.play(it)).map_err(Error::settings)?;
            Ok(Position::Shogi(game.into()))
        }
    }
}

impl Finding {
    /// `None` if there was no vote between moves on the board.
    fn new(
        minute: &Minute<String>,
        value: &mut dyn FnMut(&str) -> Result<f64, Error>,
    ) -> Result<Option<Self>, Error> {
        let choices = || minute.members().iter().map(|it| it.opinion.as_ref().map(|it| it.choice()));
        if choices().flatten().count() < 2
            || choices().flatten().any(|it| ["resign", "win"].contains(&it.mv().as_str()))
        {
            return Ok(None);
        }
        let mut values = BTreeMap::new();
        for mv in choices().flatten().map(|it| it.mv()).chain([minute.adopted()]) {
            if !values.contains_key(mv) {
                values.insert(mv, value(mv)?);
            }
        }
        let best = values.values().copied().fold(0.0, f64::max);
        let seats = choices().map(|choice| {
            choice.map(|it| {
                (best - values[it.mv()], it.value().map(|own| f64::from(own.get()) - values[it.mv()]))
            })
        });
        Ok(Some(Self { adopted: best - values[minute.adopted()], seats: seats.collect() }))
    }

    fn seat(&self, seat: usize) -> Option<(f64, Option<f64>)> {
        *self.seats.get(seat)?
    }
}

impl Appraisal {
    fn new(findings: &[Finding], seats: usize) -> Self {
        let over = |figure: &dyn Fn(&Finding) -> Option<f64>| {
            mean(&findings.iter().filter_map(figure).collect::<Vec<_>>())
        };
        let member_losses: Vec<_> = (0..seats).map(|seat| over(&|it| Some(it.seat(seat)?.0))).collect();
        let losses = (0..).zip(&member_losses).filter_map(|(seat, loss)| Some((seat, loss.as_ref()?.value)));
        let best = losses.min_by(|a, b| a.1.total_cmp(&b.1)).map(|it| it.0);
        let correlate = |one, other| {
            correlation(
                &findings
                    .iter()
                    .filter_map(|it| Some([it.seat(one)?.1?, it.seat(other)?.1?]))
                    .collect::<Vec<_>>(),
            )
        };
        Self {
            votes: findings.len(),
            unvalued_votes: 0,
            loss: over(&|it| Some(it.adopted)),
            gain: over(&|it| Some(it.seat(best?)?.0 - it.adopted)),
            correlations: (0..seats)
                .map(|one| (0..seats).map(|other| correlate(one, other)).collect())
                .collect(),
            member_losses,
        }
    }

    pub fn summary(&self) -> String {
        let (votes, gain, loss) = (self.votes, hundredths(self.gain), hundredths(self.loss));
        let failed =
            (self.unvalued_votes > 0).then(|| format!("; it failed on {} more votes", self.unvalued_votes));
        format!(
            "by the oracle, in % of win rate a move over {votes} votes: the vote gained {gain} over its best member, \
             and a perfect choice would have gained {loss} more{}",
            failed.unwrap_or_default()
        )
    }

    pub fn cells(&self, members: &[Member]) -> Vec<Vec<String>> {
        let lines = members
            .iter()
            .zip(&self.member_losses)
            .map(|(it, &loss)| vec![it.name.clone(), hundredths(loss)]);
        [vec!["member".into(), "loss % (95%)".into()]].into_iter().chain(lines).collect()
    }
}

fn hundredths(share: Option<Estimate>) -> String {
    let shown = |it: Estimate| format!("{:.2} ({:.2} to {:.2})", it.value, it.low, it.high);
    share.map_or("-".into(), |it| shown(it.map(|share| 100.0 * share)))
}

/// Pearson's.
fn correlation(pairs: &[[f64; 2]]) -> Option<f64> {
    let means = [0, 1].map(|side| pairs.iter().map(|it| it[side]).sum::<f64>() / pairs.len() as f64);
    let product =
        |a: usize, b: usize| pairs.iter().map(|it| (it[a] - means[a]) * (it[b] - means[b])).sum::<f64>();
    Some(product(0, 1) / (product(0, 0) * product(1, 1)).sqrt()).filter(|it| it.is_finite())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_vote_is_measured_against_its_best_member_and_a_perfect_choice() {
        // Each of three members errs alone once, and two err together once.
        let votes = [[0.3, 0.0, 0.0], [0.0, 0.2, 0.0], [0.0, 0.0, 0.6], [0.1, 0.1, 0.0]];
        let finding = |losses: [f64; 3]| Finding {
            adopted: losses[0].min(losses[1]),
            seats: losses
                .iter()
                .zip([1.0, 2.0, -1.0])
                .map(|(&it, factor)| Some((it, Some(factor * losses[0]))))
                .collect(),
        };
        let appraisal = Appraisal::new(&votes.map(finding), 3);
        let figures =
            [appraisal.loss, appraisal.gain, appraisal.member_losses[2]].map(|it| it.unwrap().value);
        let correlations = [1, 2].map(|other| appraisal.correlations[0][other].unwrap());
        for (found, expected) in figures.into_iter().chain(correlations).zip([0.025, 0.05, 0.15, 1.0, -1.0]) {
            assert!((found - expected).abs() < 1e-9, "{found} against {expected}");
        }
    }
}
