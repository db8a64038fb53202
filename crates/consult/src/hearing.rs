//! What has been heard from each seat about one move. It knows nothing of time.

use std::sync::Arc;

use crate::panel::Message;
use crate::{Fault, Game, Opinion, Overview, RequestId, Round, Task};

pub(crate) struct Hearing<G: Game> {
    pub position: Arc<G::Position>,
    /// Each seat's opinion after the finished rounds.
    pub opinions: Vec<Option<Opinion<G::Move>>>,
    pub faults: Vec<Option<Fault>>,
    pub rounds: Vec<Round<G::Move>>,
    /// The latest, with the panel that gave it.
    pub overview: Option<(usize, Overview<G::Move>)>,
}

/// A round whose answers are still coming.
pub(crate) struct OpenRound<M> {
    pub id: RequestId,
    pub task: Task<M>,
    /// The seats that owe a final report.
    pub awaited: Vec<bool>,
    /// The panels that have been started, and have not reported finally.
    pub busy: Vec<usize>,
    answers: Vec<Option<Opinion<M>>>,
}

impl<M: Clone> OpenRound<M> {
    pub fn new(id: RequestId, task: Task<M>, awaited: Vec<bool>) -> Self {
        Self { id, task, answers: vec![None; awaited.len()], awaited, busy: Vec::new() }
    }

    pub fn revises_opinions(&self) -> bool {
        !matches!(self.task, Task::Verify(_))
    }
}

impl<G: Game> Hearing<G> {
    pub fn new(position: Arc<G::Position>, seats: usize) -> Self {
        Self {
            position,
            opinions: vec![None; seats],
            faults: vec![None; seats],
            rounds: vec![],
            overview: None,
        }
    }

    /// Takes a report in, unless it answers an earlier request or follows a final one.
    pub fn hear(&mut self, round: &mut OpenRound<G::Move>, message: Message<G::Move>) {
        let Message { id, panel, seats, content, is_last } = message;
        if id != round.id || !round.busy.contains(&panel) {
            return;
        }
        round.busy.retain(|&other| !is_last || other != panel);
        let (answers, otherwise): (Vec<_>, _) = match content {
            Ok(report) => {
                let is_heard =
                    round.revises_opinions() && self.overview.as_ref().is_none_or(|it| panel <= it.0);
                if let Some(overview) = report.overview.filter(|_| is_heard) {
                    self.overview = Some((panel, overview));
                }
                (report.opinions.into_iter().map(|opinion| self.checked(opinion)).collect(), Ok(None))
            }
            Err(reason) => (Vec::new(), Err(Fault::Failed(reason))),
        };
        for (seat, answer) in seats.zip(answers.into_iter().chain(std::iter::repeat(otherwise))) {
            if !round.awaited[seat] {
                continue;
            }
            round.awaited[seat] = !is_last;
            match answer {
                Ok(None) if !is_last => {}
                Ok(opinion) => round.answers[seat] = opinion,
                Err(_) if !is_last => {}
                Err(fault) => {
                    round.answers[seat] = None;
                    self.faults[seat] = Some(fault);
                }
            }
        }
    }

    fn checked(&self, opinion: Option<Opinion<G::Move>>) -> Result<Option<Opinion<G::Move>>, Fault> {
        match opinion.as_ref().map(|opinion| opinion.choice().mv()) {
            Some(mv) if !G::is_legal(&self.position, mv) => {
                Err(Fault::Illegal(G::notation(&self.position, mv)))
            }
            _ => Ok(opinion),
        }
    }

    pub fn has_opinion(&self, round: &OpenRound<G::Move>) -> bool {
        self.opinions.iter().chain(&round.answers).any(Option::is_some)
    }

    pub fn overview(&self) -> Option<&Overview<G::Move>> {
        self.overview.as_ref().map(|(_, overview)| overview)
    }

    /// Each seat's latest opinion, interim ones included.
    pub fn latest(&self, round: &OpenRound<G::Move>) -> Vec<Option<Opinion<G::Move>>> {
        let answers = round.answers.iter().map(|it| it.as_ref().filter(|_| round.revises_opinions()));
        answers.zip(&self.opinions).map(|(new, old)| new.or(old.as_ref()).cloned()).collect()
    }

    /// Ends a round. A late seat's interim opinion counts only if no final one is there at all.
    pub fn close(&mut self, mut round: OpenRound<G::Move>) {
        let has_final = (0..self.opinions.len()).any(|seat| {
            self.opinions[seat].is_some() || (!round.awaited[seat] && round.answers[seat].is_some())
        });
        for seat in (0..self.opinions.len()).filter(|&seat| round.awaited[seat]) {
            if has_final || round.answers[seat].is_none() {
                round.answers[seat] = None;
                self.faults[seat] = Some(Fault::Late);
            }
        }
        self.opinions = self.latest(&round);
        self.rounds.push(Round { task: round.task, opinions: round.answers });
    }
}
