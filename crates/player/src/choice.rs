//! From the council's votes to the move that is played: pace, passing and resigning.

use std::cell::OnceCell;
use std::num::NonZeroU64;
use std::time::Duration;

use sodan_consult::Played;
use sodan_go::{Color, Game, Move, Vertex};

use crate::analysis::Analysis;
use crate::clock::Allowance;
use crate::ending::{Duty, Ownership, Reckoning, is_hopeless};
use crate::position::Position;
use crate::sitting::{Audience, NoVote, Until, Vote};
use crate::{Level, Player};

/// Playouts for each member where there is only a pass to choose: enough for a value in the log.
const GLANCE: NonZeroU64 = NonZeroU64::new(8).unwrap();
/// A game whose chances are this near to 0 or 1 is decided.
const DECIDED: f32 = 0.1;
/// What a second vote may seem to lose against the first by chance alone: in value, and in points.
const NOISE: (f32, f32) = (0.03, 2.0);
/// A capture that costs this much of the value is of stones that were not dead after all.
const RUINOUS: f32 = 0.5;

/// What a move is asked for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Errand {
    Play,
    /// To be told, and not played.
    Advise,
    /// To be played after the players have disagreed on the dead stones, which must be captured.
    CleanUp,
}

/// The move being chosen.
#[derive(Clone, Copy)]
struct Turn {
    color: Color,
    duty: Duty,
    may_resign: bool,
    began: Duration,
    allowance: Option<Allowance>,
}

impl Player {
    /// Has the council choose `color`'s move.
    pub(crate) fn choose(
        &mut self,
        color: Color,
        errand: Errand,
        audience: &mut dyn Audience,
    ) -> Result<Played<Move>, NoVote> {
        let rules = self.game.rules();
        let must_capture = errand == Errand::CleanUp || !rules.removes_dead_stones();
        let lag = self.clock.credible_lag(&self.game, self.options.lag);
        let on_clock = self.clock.allowance(&self.game, color, lag);
        let turn = Turn {
            color,
            duty: if must_capture { Duty::CaptureTheDead } else { Duty::CloseBorders },
            may_resign: errand != Errand::CleanUp,
            began: self.council.now(),
            allowance: Allowance::new(on_clock, &self.options),
        };
        let vote = if self.options.level < Level::FULL && audience.interval().is_some() {
            // What a client is shown is analysis, which no level weakens.
            let time = turn.allowance.map(|allowance| allowance.target / 4);
            let shown =
                self.sit(self.position(&self.game, color), Until::Spent(time, &|_, _| false), audience)?;
            audience.show(&shown.analysis);
            self.vote_on_move(turn, &mut || audience.is_impatient())?
        } else {
            let vote = self.vote_on_move(turn, audience)?;
            audience.show(&vote.analysis);
            vote
        };

        let (vote, resigns) = self.weigh_resigning(turn, vote, audience)?;
        let Vote { position, mut minute, analysis } = vote;
        if resigns {
            minute.amend(Played::Resign);
        } else if must_capture
            && *minute.adopted() == Move::Pass
            && let Some(instead) = self.capture_instead(turn, &analysis)
        {
            minute.amend(Played::Move(instead));
        }
        log::info!("{}", minute.summary(Move::to_string));
        let played = minute.played().clone();
        if errand != Errand::Advise {
            if let Played::Move(played) = played {
                self.game.play(color, played)?;
                self.own_move = Some(self.game.moves().len());
            }
            if let Err(error) = self.council.record(&position, minute) {
                log::warn!("cannot write the minutes: {error}");
            }
            self.clock.spend(color, self.elapsed(turn) + lag);
        }
        Ok(played)
    }

    fn vote_on_move(&mut self, turn: Turn, audience: &mut dyn Audience) -> Result<Vote, NoVote> {
        let is_courteous = self.options.courtesy
            || turn.duty == Duty::CaptureTheDead
            || self.game.rules().counts_territory();
        match self.game.moves().last() {
            _ if !is_courteous => self.vote_plainly(turn, audience),
            Some(&(passer, Move::Pass)) if passer != turn.color => self.answer_pass(turn, audience),
            _ => self.vote_courteously(turn, audience),
        }
    }

    /// The vote that counts, and whether it resigns. A weakened council sees losses that are none,
    /// so only a vote at full strength can end the game.
    fn weigh_resigning(
        &mut self,
        turn: Turn,
        vote: Vote,
        audience: &mut dyn Audience,
    ) -> Result<(Vote, bool), NoVote> {
        let resigns = self.gives_up(turn, &vote);
        if !resigns || self.options.level == Level::FULL {
            return Ok((vote, resigns));
        }
        let position = self.position(&self.game, turn.color);
        let full = self.vote_as_asked(turn, position, &|_, _| false, &mut || audience.is_impatient())?;
        Ok(if self.gives_up(turn, &full) { (full, true) } else { (vote, false) })
    }

    /// Where only a pass was left to choose, the game is counted rather than resigned.
    fn gives_up(&self, turn: Turn, vote: &Vote) -> bool {
        turn.may_resign
            && vote.position.allowed.as_ref().is_none_or(|allowed| !allowed.is_empty())
            && vote.minute.value().is_some_and(|value| value.get() < self.options.resign)
            && is_hopeless(&self.game, vote.analysis.outlook(), &self.seating.surveyor, turn.color)
    }

    /// Any move, and a pass in its place if the members' own playouts find the game over.
    fn vote_plainly(&mut self, turn: Turn, audience: &mut dyn Audience) -> Result<Vote, NoVote> {
        let mut vote = self.vote(turn, self.position(&self.game, turn.color), &|_, _| false, audience)?;
        if Reckoning::rough(&self.game, vote.analysis.outlook()).is_over_for(turn.color) {
            vote.minute.amend(Played::Move(Move::Pass));
        }
        Ok(vote)
    }

    /// Only a move that still matters, or a pass.
    fn answer_pass(&mut self, turn: Turn, audience: &mut dyn Audience) -> Result<Vote, NoVote> {
        let agenda = self.agenda(turn);
        let playouts = if agenda.is_empty() { Some(GLANCE) } else { self.options.playouts };
        let position = Position { allowed: Some(agenda), playouts, ..self.position(&self.game, turn.color) };
        self.vote(turn, position, &|_, _| false, audience)
    }

    /// Any move. But in a decided game every move looks alike, so one that seems idle goes to a
    /// second vote without it. The first stands if the second shows that the move was needed.
    fn vote_courteously(&mut self, turn: Turn, audience: &mut dyn Audience) -> Result<Vote, NoVote> {
        let (game, at_half_time) = (self.game.clone(), OnceCell::new());
        let leaves_time = |so_far: &Analysis, elapsed| {
            turn.allowance.is_some_and(|allowance| elapsed >= allowance.target / 2)
                && *at_half_time.get_or_init(|| seems_idle(&game, so_far, turn.duty))
        };
        let first = self.vote(turn, self.position(&game, turn.color), &leaves_time, audience)?;
        if audience.is_impatient()
            || self.options.level == Level::FULL && self.gives_up(turn, &first)
            || self.time_left(turn) == Some(Duration::ZERO)
            || !seems_idle(&game, &first.analysis, turn.duty)
        {
            return Ok(first);
        }
        let agenda = self.agenda(turn);
        if first.minute.adopted().vertex().is_some_and(|vertex| agenda.contains(&vertex)) {
            return Ok(first);
        }
        let playouts = self.options.playouts.map(|all| all.div_ceil(NonZeroU64::new(4).unwrap()));
        let time = turn.allowance.map(|allowance| allowance.target / 4).min(self.time_left(turn));
        let position = Position { allowed: Some(agenda), playouts, ..self.position(&game, turn.color) };
        let second = self.sit(self.at_level(position), Until::Spent(time, &|_, _| false), audience)?;
        let (before, after) = (&first.analysis, &second.analysis);
        let holds = after.value() >= before.value() - NOISE.0 && after.lead() >= before.lead() - NOISE.1;
        Ok(if holds && after.outlook().playouts() > 0 { second } else { first })
    }

    /// [`vote_as_asked`](Self::vote_as_asked), at the player's level.
    fn vote(
        &mut self,
        turn: Turn,
        position: Position,
        will_do: &dyn Fn(&Analysis, Duration) -> bool,
        audience: &mut dyn Audience,
    ) -> Result<Vote, NoVote> {
        self.vote_as_asked(turn, self.at_level(position), will_do, audience)
    }

    /// A deliberation for the rest of the turn's time, unless that is not needed or `will_do` says so.
    fn vote_as_asked(
        &mut self,
        turn: Turn,
        position: Position,
        will_do: &dyn Fn(&Analysis, Duration) -> bool,
        audience: &mut dyn Audience,
    ) -> Result<Vote, NoVote> {
        let before = self.elapsed(turn);
        let will_do = |so_far: &Analysis, elapsed: Duration| {
            let (split, margin) = (so_far.is_split(), so_far.findings.margin);
            let speed = so_far.outlook().playouts() as f64 / elapsed.as_secs_f64().max(1e-3);
            let safe_for = Duration::try_from_secs_f64(margin as f64 / speed).unwrap_or_default();
            turn.allowance.is_some_and(|allowance| allowance.is_enough(before + elapsed, split, safe_for))
                || will_do(so_far, before + elapsed)
        };
        self.sit(position, Until::Spent(self.time_left(turn), &will_do), audience)
    }

    fn at_level(&self, position: Position) -> Position {
        self.options.level.weaken(position, self.options.seed)
    }

    /// The points that still matter by our own count.
    fn agenda(&mut self, turn: Turn) -> Vec<Vertex> {
        let ownership = self.survey_for_move(turn);
        Reckoning::new(&self.game, ownership).agenda(turn.color, turn.duty)
    }

    /// The move to play in place of a pass that would leave dead enemy stones standing.
    fn capture_instead(&mut self, turn: Turn, analysis: &Analysis) -> Option<Move> {
        let ownership = self.survey_for_move(turn);
        Reckoning::new(&self.game, ownership).dead_of(!turn.color).next()?;
        let best = analysis.candidates().into_iter().find(|line| line.first != Move::Pass)?;
        let wins_as_it_stands = self.game.count(&[], &[]).score().winner() == Some(turn.color);
        (!wins_as_it_stands || best.value > analysis.value() - RUINOUS).then_some(best.first)
    }

    /// A survey that costs no more than a move does.
    fn survey_for_move(&mut self, turn: Turn) -> Ownership {
        let members = self.options.members.max(1) as u64;
        let playouts = self.options.playouts.map(|each| each.get().saturating_mul(members));
        self.survey_within(playouts, self.time_left(turn).map(|time| time / 2))
    }

    fn elapsed(&self, turn: Turn) -> Duration {
        self.council.now().saturating_sub(turn.began)
    }

    fn time_left(&self, turn: Turn) -> Option<Duration> {
        turn.allowance.map(|allowance| allowance.most.saturating_sub(self.elapsed(turn)))
    }
}

/// Whether the members' own playouts see no point in their move, in a game that is decided or over.
fn seems_idle(game: &Game, analysis: &Analysis, duty: Duty) -> bool {
    let ownership = Ownership::new(game.size(), &[analysis.outlook()]);
    let agenda = Reckoning::new(game, ownership).agenda(analysis.color, duty);
    let is_decided = !(DECIDED..=1.0 - DECIDED).contains(&analysis.value());
    match *analysis.decision.mv() {
        Move::Play(vertex) => agenda.is_empty() || is_decided && !agenda.contains(&vertex),
        Move::Pass => !agenda.is_empty(),
    }
}
