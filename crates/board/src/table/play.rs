//! The course of a game against the council.

use std::time::Duration;

use sodan_consult::Played;
use sodan_engine::{Level, Position};
use sodan_go::{Color, Move};

use super::shelf::Purpose;
use super::{Consultation, Table};
use crate::contest::{Contest, Format, Phase};
use crate::error::{Outcome, require};
use crate::work::Deliberation;

/// 3-Hirn has at least so many proposals, if the search has looked at so many moves.
pub(super) const PROPOSALS: usize = 3;

impl Table {
    /// The contest, the position that it has reached, and its phase there.
    pub(super) fn contest(&self) -> Option<(&Contest, Position, Phase)> {
        let study = &self.open.study;
        let (contest, tip) = (study.contest.as_ref()?, study.position(study.tip).ok()?);
        let phase = contest.phase(&tip);
        Some((contest, tip, phase))
    }

    fn in_phase(&mut self, phases: &[Phase], refusal: &str) -> Outcome<(&mut Contest, Position)> {
        let (_, tip, _) = self.contest().filter(|it| phases.contains(&it.2)).ok_or(refusal)?;
        Ok((self.open.study.contest.as_mut().ok_or(refusal)?, tip))
    }

    /// Not while the person waits for the members, without whom no move can be made.
    pub(super) fn is_clock_running(&self) -> bool {
        let Consultation { advice, ballot, .. } = &self.open.consultation;
        self.contest().is_some_and(|(contest, _, phase)| {
            let is_waiting =
                advice.is_none() && (contest.terms.format == Format::ThreeHirn || ballot.is_some());
            phase == Phase::Theirs || phase == Phase::Yours && !is_waiting
        })
    }

    pub(super) fn run_clock(&mut self, time: Duration) {
        let is_running = self.is_clock_running();
        let turn = self.in_phase(&[Phase::Yours, Phase::Theirs], "").ok().filter(|_| is_running);
        let Some((Contest { timer: Some(timer), .. }, tip)) = turn else { return };
        timer.run(time);
        if timer.face(tip.color, true).is_none() {
            self.finish(!tip.color, "T");
        }
        self.open.unsaved.get_or_insert_default();
    }

    /// The person's move, choice or ballot.
    pub(super) fn propose(&mut self, played: Move) -> Outcome {
        let (contest, tip) = self.in_phase(&[Phase::Yours], "It is not your move.")?;
        let format = contest.terms.format;
        tip.game.check(tip.color, played).map_err(|why| format!("{played} cannot be played: {why}."))?;
        match (format, &self.open.consultation.advice) {
            (Format::Seat(_), _) => {
                self.open.consultation.ballot = Some(played);
                self.hold_vote()
            }
            (Format::ThreeHirn, advice) if played != Move::Pass => {
                let (advice, _) = advice.clone().ok_or("The members are still thinking.")?;
                require(
                    advice.vote(&tip, PROPOSALS).candidates().any(|it| it == played),
                    "In 3-Hirn you choose among the members' proposals.",
                )?;
                self.make_move(&tip, played, Some((&advice, Some(played))))
            }
            _ => self.make_move(&tip, played, None),
        }
    }

    /// Decides the move of a person with a seat, once both their ballot and the members' are in.
    pub(super) fn hold_vote(&mut self) -> Outcome {
        let Some((&Contest { terms, .. }, tip, Phase::Yours)) = self.contest() else { return Ok(()) };
        let (Format::Seat(weight), Consultation { ballot: Some(ballot), advice: Some((advice, own)), .. }) =
            (terms.format, &self.open.consultation)
        else {
            return Ok(());
        };
        let (ballot, vote) = (*ballot, advice.clone().joined(&tip, *ballot, weight));
        // Members that find the game over name a move all the same.
        let is_theirs = vote.analysis.choice == advice.analysis.choice && vote.analysis.choice != ballot;
        self.make_move(&tip, if is_theirs { *own } else { vote.analysis.choice }, Some((&vote, Some(ballot))))
    }

    pub(super) fn answer(
        &mut self,
        tip: &Position,
        vote: &Deliberation,
        played: Played<Move>,
        level: Level,
    ) -> Outcome {
        let (before, standing) = (self.open.study.tip, vote.vote(tip, 0).standing);
        match played {
            Played::Move(played) => self.make_move(tip, played, Some((vote, None)))?,
            Played::Resign => self.finish(!tip.color, "R"),
        }
        for node in [before, self.open.study.tip]
            .into_iter()
            .filter(|_| level == Level::FULL && tip.game.handicap() == 0)
        {
            self.open.study.notes.entry(node).or_default().refine(standing, vote.analysis.visits);
        }
        let _ = self.save();
        Ok(())
    }

    /// `vote` is that which led to it, with the person's part in it.
    fn make_move(
        &mut self,
        tip: &Position,
        played: Move,
        vote: Option<(&Deliberation, Option<Move>)>,
    ) -> Outcome {
        let (before, open) = (self.open.study.tip, &mut self.open);
        open.study.tip = open.study.play(before, played)?;
        open.study.tree.promote(open.study.tip);
        open.study.contest.iter_mut().flat_map(|it| &mut it.timer).for_each(|timer| timer.press(tip.color));
        open.study.notes.entry(open.study.tip).or_default().decided_by =
            vote.map(|(vote, yours)| vote.tally(tip, yours));
        match vote {
            Some((vote, _)) => {
                open.shelf.put(open.study.tip, Purpose::Decision, &vote.view(before, tip, PROPOSALS, true))
            }
            None => open.shelf.take(open.study.tip, Purpose::Decision),
        }
        open.shelf.take(before, Purpose::Move);
        open.consultation = Consultation::default();
        open.touch();
        Ok(())
    }

    /// Goes back to before the person's last move, or to their turn if it ended the game. The moves stay as a variation.
    pub(super) fn undo(&mut self) -> Outcome {
        let (contest, tip, _) = self.contest().ok_or("There is no game to undo.")?;
        let (study, color) = (&self.open.study, contest.terms.color.0);
        require(
            contest.is_under_way() || study.cursor == study.tip,
            "Go to the game's last move to take it back.",
        )?;
        let has_given_up = tip.color == color && contest.count.is_none() && contest.result.is_some();
        let own = study.tree.ancestry(study.tip).find(|&it| study.played(it).is_some_and(|it| it.0 == color));
        let back = if has_given_up { Some(study.tip) } else { own.and_then(|it| study.tree.parent(it)) };
        let back = back.ok_or("You have no move to take back.")?;
        let moves = study.position(back)?.game.moves().len();
        if let Some(contest) = &mut self.open.study.contest {
            (contest.is_paused, contest.count) = (false, None);
            contest.played_on = if moves < contest.played_on { 0 } else { contest.played_on };
            contest.timer.iter_mut().for_each(|timer| timer.take_back(tip.color));
        }
        (self.open.study.tip, self.open.consultation) = (back, Consultation::default());
        self.open.study.set_result(None);
        Ok(())
    }

    pub(super) fn resign(&mut self) -> Outcome {
        let (contest, _) = self.in_phase(&[Phase::Yours, Phase::Theirs], "There is no game to resign.")?;
        let winner = !contest.terms.color.0;
        self.finish(winner, "R");
        Ok(())
    }

    pub(super) fn toggle_dead(&mut self, point: Move) -> Outcome {
        let (contest, tip) = self.in_phase(&[Phase::Counting], "The game is not being counted.")?;
        require(
            tip.game.rules().removes_dead_stones(),
            "Under Tromp-Taylor rules dead stones must be captured; play on.",
        )?;
        contest
            .count
            .iter_mut()
            .zip(point.vertex())
            .for_each(|(count, vertex)| count.toggle(&tip.game, vertex));
        Ok(())
    }

    pub(super) fn accept_count(&mut self) -> Outcome {
        let (contest, tip) = self.in_phase(&[Phase::Counting], "The game is not being counted.")?;
        let score = contest.count.as_ref().ok_or("The count is not ready.")?.tally(&tip.game).score();
        self.open.study.set_result(Some(score.to_string()));
        Ok(())
    }

    pub(super) fn play_on(&mut self) -> Outcome {
        let (contest, tip) = self.in_phase(&[Phase::Counting], "The game is not being counted.")?;
        (contest.count, contest.played_on) = (None, tip.game.moves().len());
        Ok(())
    }

    pub(super) fn set_paused(&mut self, is_paused: bool) -> Outcome {
        let study = &mut self.open.study;
        study.contest.as_mut().filter(|it| it.result.is_none()).ok_or("No game is going on.")?.is_paused =
            is_paused;
        let cursor = study.cursor;
        (self.open.is_analysing, self.open.consultation) = (is_paused, Consultation::default());
        study.show(study.tip);
        if is_paused { study.go(cursor).map(drop) } else { Ok(()) }
    }

    fn finish(&mut self, winner: Color, how: &str) {
        self.open.consultation = Consultation::default();
        self.open.study.set_result(Some(format!("{winner}+{how}")));
        self.open.touch();
    }
}
