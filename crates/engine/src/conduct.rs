//! From the council's votes to the move that is played: levels, passing and resigning.

use std::num::NonZeroU64;

use sodan_consult::{Analysis, Conduct, Minute, NoDecision, Played, Terms, Turn};
use sodan_go::{Color, Game, Move, Vertex};
use sodan_search::Position;

use crate::ending::{Duty, LifeAndDeath, Ownership, Reckoning, Scorer};
use crate::{Go, Level, Options};

/// Playouts for each member where there is only a pass to choose: enough for a value in the log.
const GLANCE: NonZeroU64 = NonZeroU64::new(8).unwrap();
/// A game whose chances are this near to 0 or 1 is decided.
const DECIDED: f32 = 0.1;
/// What a second vote may seem to lose against the first by chance alone: in value, and in points.
const NOISE: (f32, f32) = (0.03, 2.0);
/// The value from which a search is believed against a count that is lost.
const HOPEFUL: f32 = 0.75;
/// A capture that costs this much of the value is of stones that were not dead after all.
const RUINOUS: f32 = 0.5;

/// What a move is asked for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Purpose {
    /// To be played.
    Play,
    /// To be told, and not played.
    Advise,
    /// To be played after the players have disagreed on the dead stones, which must be captured.
    CleanUp,
}

type Vote = Result<Minute<Move>, NoDecision>;

/// The choice of one move.
pub(crate) struct Chooser<'a> {
    pub game: &'a Game,
    pub color: Color,
    pub purpose: Purpose,
    pub options: &'a Options,
    pub scorer: &'a mut Scorer,
    /// Of the moves that come to a level's mind in this game.
    pub seed: u64,
}

impl Conduct<Go> for Chooser<'_> {
    fn choose(&mut self, turn: &mut Turn<'_, Go>) -> Vote {
        if self.options.level < Level::FULL && turn.is_watched() {
            // What a client is shown is analysis, which no level weakens.
            let shown = turn.vote(self.position(None), turn.short_terms())?;
            turn.show_last(&shown);
        }
        let is_answer =
            matches!(self.game.moves().last(), Some(&(passer, Move::Pass)) if passer != self.color);
        let mut vote = match (self.is_courteous(), is_answer) {
            (false, _) => self.vote_plainly(turn),
            (true, true) => self.answer_pass(turn),
            (true, false) => self.vote_courteously(turn),
        }?;
        if let Some(instead) = self.in_place_of_resigning_seats(&vote) {
            vote.amend(instead);
        }
        if self.duty() == Duty::CaptureTheDead
            && *vote.played() == Played::Move(Move::Pass)
            && let Some(instead) = self.capture_instead(turn, &vote.analysis())
        {
            vote.amend(Played::Move(instead));
        }
        // An answer to a pass has not looked at all moves, so its value rules nothing out.
        if *vote.played() == Played::Move(Move::Pass)
            && (is_answer || vote.analysis().value >= HOPEFUL)
            && self.may_play_on(turn)
        {
            let position = Position { may_pass: false, ..self.position(None) };
            let further = turn.vote(position, turn.short_terms())?;
            if further.analysis().value >= HOPEFUL {
                return Ok(further);
            }
        }
        Ok(vote)
    }
}

impl Chooser<'_> {
    /// Any move, and a pass in its place if the members' own playouts find the game over.
    fn vote_plainly(&mut self, turn: &mut Turn<'_, Go>) -> Vote {
        let mut vote = self.vote(turn, None, turn.terms(), |_| false)?;
        if Reckoning::rough(self.game, self.ownership(&vote.analysis())).is_over_for(self.color) {
            vote.amend(Played::Move(Move::Pass));
        }
        self.or_resignation(turn, vote, true)
    }

    /// Only a move that still matters, or a pass. With nothing else left, the game is counted rather
    /// than resigned.
    fn answer_pass(&mut self, turn: &mut Turn<'_, Go>) -> Vote {
        let agenda = self.agenda(turn);
        if agenda.is_empty() {
            return self.vote(turn, Some(agenda), Terms { work: Some(GLANCE), ..turn.terms() }, |_| false);
        }
        let vote = self.vote(turn, Some(agenda), turn.terms(), |_| false)?;
        self.or_resignation(turn, vote, false)
    }

    /// Any move. But in a decided game every move looks alike, so one that seems idle goes to a
    /// second vote without it. The first stands if the second shows that the move was needed.
    fn vote_courteously(&mut self, turn: &mut Turn<'_, Go>) -> Vote {
        let first = self.vote(turn, None, turn.terms(), |so_far| self.seems_idle(so_far))?;
        let first = self.or_resignation(turn, first, true)?;
        let before = first.analysis();
        if has_no_time(turn) || *first.played() == Played::Resign || !self.seems_idle(&before) {
            return Ok(first);
        }
        let agenda = self.agenda(turn);
        if before.choice.vertex().is_some_and(|vertex| agenda.contains(&vertex)) {
            return Ok(first);
        }
        let work = turn.terms().work.map(|all| all.div_ceil(NonZeroU64::new(4).unwrap()));
        let second = self.vote(turn, Some(agenda), Terms { work, ..turn.short_terms() }, |_| false)?;
        let after = second.analysis();
        let holds = after.value >= before.value - NOISE.0 && after.lead >= before.lead - NOISE.1;
        Ok(if holds && after.visits > 0 { second } else { first })
    }

    /// Whether a pass would accept a count that is not won, where a further move costs nothing. The count may take
    /// for a seki what a search can kill.
    fn may_play_on(&mut self, turn: &mut Turn<'_, Go>) -> bool {
        let color = self.color;
        self.is_courteous()
            && self.options.level == Level::FULL
            && !self.game.rules().counts_territory()
            && !has_no_time(turn)
            && self.reckon(turn).tally().score().winner() != Some(color)
    }

    /// A vote at the engine's level.
    fn vote(
        &self,
        turn: &mut Turn<'_, Go>,
        allowed: Option<Vec<Vertex>>,
        mut terms: Terms,
        yields: impl Fn(&Analysis<Move>) -> bool,
    ) -> Vote {
        let mut position = self.position(allowed);
        // Of a few moves that are drawn, all may be worse than a pass. Courtesy finds the end by itself.
        position.may_pass =
            self.options.level == Level::FULL || position.allowed.is_some() || !self.is_courteous();
        self.options.level.weaken(&mut position, &mut terms, &self.scorer.member, self.seed);
        turn.vote_or_yield(position, terms, yields)
    }

    /// The vote, or one that resigns. A council that is weakened, or has not looked at `all_moves`, sees losses that
    /// are none, so only a full vote can end the game.
    fn or_resignation(&self, turn: &mut Turn<'_, Go>, mut vote: Minute<Move>, all_moves: bool) -> Vote {
        let is_strong = self.options.level == Level::FULL;
        if !self.gives_up(turn, &vote) {
            return Ok(vote);
        }
        if !(is_strong && all_moves) {
            let full = turn.vote(self.position(None), turn.terms())?;
            if !self.gives_up(turn, &full) {
                return Ok(if is_strong { full } else { vote });
            }
            vote = full;
        }
        vote.amend(Played::Resign);
        Ok(vote)
    }

    fn gives_up(&self, turn: &Turn<'_, Go>, vote: &Minute<Move>) -> bool {
        self.purpose != Purpose::CleanUp && turn.is_losing(vote) && {
            // The members' values are of keeping a head start, and the analysis's of winning.
            let is_pretended =
                self.game.handicap() > 0 && self.options.settings.asks_for_head_start(self.game.size());
            let analysis = vote.analysis();
            (!is_pretended || analysis.value < self.options.council.resign)
                && self.scorer.is_hopeless(
                    self.game,
                    self.color,
                    self.ownership(&analysis),
                    analysis.mean_lead,
                )
        }
    }

    /// A seat that resigns and names no move votes for a pass with no chance. Where that wins in mid-game,
    /// the best move that anybody but an observer names is played, or else the council resigns if it may.
    fn in_place_of_resigning_seats(&self, vote: &Minute<Move>) -> Option<Played<Move>> {
        let is_given_up = *vote.played() == Played::Move(Move::Pass) && vote.value()?.get() == 0.0;
        (is_given_up && !self.options.seats.is_empty() && self.game.passes() == 0).then_some(())?;
        let (analysis, position) = (vote.analysis(), self.position(None));
        (!Reckoning::rough(self.game, self.ownership(&analysis)).is_over_for(self.color)).then_some(())?;
        let voters = vote.members().iter().filter(|it| !it.is_observer());
        let proposed: Vec<_> =
            voters.flat_map(|it| &it.opinion).flat_map(|it| it.candidates()).map(|it| *it.mv()).collect();
        let mut named = analysis.lines.iter().map(|line| line.first).filter(|it| proposed.contains(it));
        let may_resign = self.purpose != Purpose::CleanUp && self.options.council.resign > 0.0;
        let likeliest =
            || Some(Move::Play(sodan_search::priors(&position, &[&self.scorer.member]).first()?.0));
        match named.find(|&it| it != Move::Pass && position.admits(it)) {
            None if may_resign => Some(Played::Resign),
            named => named.or_else(likeliest).map(Played::Move),
        }
    }

    fn is_courteous(&self) -> bool {
        self.options.courtesy || self.duty() == Duty::CaptureTheDead || self.game.rules().counts_territory()
    }

    /// Whether the members' own playouts see no point in their move, in a game that is decided or over.
    fn seems_idle(&self, analysis: &Analysis<Move>) -> bool {
        let agenda = Reckoning::new(self.game, LifeAndDeath::estimated(self.game, self.ownership(analysis)))
            .agenda(self.color, self.duty());
        let is_decided = !(DECIDED..=1.0 - DECIDED).contains(&analysis.value);
        match analysis.choice {
            Move::Play(vertex) => agenda.is_empty() || is_decided && !agenda.contains(&vertex),
            Move::Pass => !agenda.is_empty(),
        }
    }

    /// The points that still matter by our own count.
    fn agenda(&mut self, turn: &Turn<'_, Go>) -> Vec<Vertex> {
        let (color, duty) = (self.color, self.duty());
        self.reckon(turn).agenda(color, duty)
    }

    /// The move to play in place of a pass that would leave dead enemy stones standing.
    fn capture_instead(&mut self, turn: &Turn<'_, Go>, analysis: &Analysis<Move>) -> Option<Move> {
        let color = self.color;
        self.reckon(turn).dead_of(!color).next()?;
        let best = analysis.lines.iter().find(|line| line.first != Move::Pass)?;
        let wins_as_it_stands = self.game.count(&[], &[]).score().winner() == Some(color);
        (!wins_as_it_stands || best.value > analysis.value - RUINOUS).then_some(best.first)
    }

    /// A count that costs no more than a move does.
    fn reckon(&mut self, turn: &Turn<'_, Go>) -> Reckoning<'_> {
        let playouts =
            turn.terms().work.map(|each| each.get().saturating_mul(self.options.members.max(1) as u64));
        // The clock is watched throughout: on a busy machine no trial tells what the rest will take.
        let clock = turn.clock();
        let deadline = turn.time_left().map(|time| clock.now() + time / 2);
        self.scorer.reckon_within(self.game, playouts, &|| deadline.is_none_or(|it| clock.now() < it))
    }

    fn duty(&self) -> Duty {
        let must_capture = self.purpose == Purpose::CleanUp || !self.game.rules().removes_dead_stones();
        if must_capture { Duty::CaptureTheDead } else { Duty::CloseBorders }
    }

    fn position(&self, allowed: Option<Vec<Vertex>>) -> Position {
        Position { allowed, ..Position::new(self.game, self.color) }
    }

    fn ownership(&self, analysis: &Analysis<Move>) -> Ownership {
        Ownership::of_analysis(self.game.size(), self.color, analysis)
    }
}

fn has_no_time(turn: &mut Turn<'_, Go>) -> bool {
    turn.is_called_off() || turn.time_left().is_some_and(|time| time.is_zero())
}
