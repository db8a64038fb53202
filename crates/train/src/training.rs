//! A training under way. It goes in short steps, after any of which it can be saved.

use std::path::Path;

use serde::{Deserialize, Serialize};
use sodan_knowledge::{MemberWeights, Weights};
use sodan_output::Kind;

use crate::balance::{self, Balancing};
use crate::contests::Tournament;
use crate::mm::{self, Model, Repulsion};
use crate::moves::{self, Stretch};
use crate::{Displacement, Error, FeatureSet, Ncl, Options, Plan, checkpoint};

/// So many members have their learning curves drawn.
const WATCHED_MEMBERS: usize = 12;

/// A training of a [`Plan`].
pub struct Training<'a> {
    plan: &'a Plan<'a>,
    state: State,
    /// The contests of the present stage: one bag's at a time, or under NCL on outputs all bags'.
    stage: Option<(Tournament, Option<Repulsion>)>,
}

/// All that has been learned so far.
#[derive(Default, Serialize, Deserialize)]
struct State {
    models: Vec<Model>,
    /// The rounds of MM that are done: each member's in turn, and then the joint ones.
    rounds: usize,
    fallbacks: usize,
    /// Under NCL on weights, the present member as plain MM has it.
    unrepelled: Option<Model>,
    displacement: Option<Displacement>,
    snapshots: Vec<Snapshot>,
    balancing: Balancing,
    move_model: Option<moves::ModelTraining>,
}

/// A member's playout model after so many of its rounds.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Snapshot {
    pub member: usize,
    pub round: usize,
    pub model: Model,
}

/// The outcome of a training.
#[derive(Clone, Debug, PartialEq)]
pub struct Trained {
    /// The weights, with a record of how they were made.
    pub weights: Weights,
    /// How many updates of NCL on weights had no maximum to go to, and were plain MM steps.
    pub fallbacks: usize,
    /// How far NCL on weights has moved the weights, if it was used.
    pub displacement: Option<Displacement>,
    pub(crate) snapshots: Vec<Snapshot>,
    pub(crate) stretches: Vec<Stretch>,
}

impl<'a> Training<'a> {
    /// A checkpoint, as an output.
    pub const CHECKPOINT: Kind = checkpoint::KIND;

    /// A training at its start.
    pub fn new(plan: &'a Plan<'a>) -> Self {
        Self { plan, state: State { balancing: Balancing::new(plan), ..State::default() }, stage: None }
    }

    /// The training that was [saved](Self::save) to `path`, if there is such a file.
    ///
    /// # Errors
    /// If it is damaged, or was made from other games, with other options or by another release.
    pub fn resume(plan: &'a Plan<'a>, path: &Path) -> Result<Option<Self>, Error> {
        Ok(checkpoint::load(path, &identity(plan))?.map(|state| Self { plan, state, stage: None }))
    }

    /// Writes a checkpoint, which takes the place of an old one only once it is whole.
    ///
    /// # Errors
    /// If the system refuses, or another kind of file is there.
    pub fn save(&self, path: &Path) -> Result<(), Error> {
        checkpoint::save(path, &identity(self.plan), &self.state)
    }

    /// Roughly the share of the work that is done, from 0 to 1.
    pub fn progress(&self) -> f64 {
        let Options { members, rounds, features, .. } = self.plan.options;
        // In the time that one game takes in one member's round.
        let work = |done: usize| {
            let (alone, joint) = (done.min(members * rounds), done.saturating_sub(members * rounds));
            alone as f64 * self.plan.bags.size(0) as f64
                + (joint * members) as f64 * self.plan.dealt().len() as f64
        };
        let tree = if features == FeatureSet::Full { moves::WORK * self.plan.deck.len() as f64 } else { 0.0 };
        let tree_done = self.state.move_model.as_ref().map_or(0.0, |course| course.progress(self.plan));
        let balancing = balance::WORK * self.plan.balancing_games().len() as f64;
        (work(self.state.rounds) + balancing * self.state.balancing.progress(self.plan) + tree * tree_done)
            / (work(self.all_rounds()) + balancing + tree)
    }

    fn all_rounds(&self) -> usize {
        let Options { members, rounds, ncl, .. } = self.plan.options;
        (members + usize::from(matches!(ncl, Ncl::Outputs { .. }))) * rounds
    }

    /// Takes a step: a round of MM, or a few games of a later stage. False if none was left.
    ///
    /// # Errors
    /// If the workspace fails. The training is then of no more use, but its last checkpoint is.
    pub fn advance(&mut self) -> Result<bool, Error> {
        if self.state.rounds < self.all_rounds() {
            return self.round().map(|()| true);
        }
        if self.plan.options.features == FeatureSet::Paper {
            return Ok(false);
        }
        let State { models, balancing, .. } = &mut self.state;
        if balancing.advance(self.plan, |member| playout_weights(self.plan, models, member))? {
            return Ok(true);
        }
        self.state.move_model.get_or_insert_with(|| moves::ModelTraining::new(self.plan)).advance(self.plan)
    }

    fn round(&mut self) -> Result<(), Error> {
        let (plan, state) = (self.plan, &mut self.state);
        let Options { members, rounds, features, ncl, .. } = plan.options;
        let (turn, round) = (state.rounds / rounds, state.rounds % rounds + 1);
        let (learners, lambda, before) = match ncl {
            Ncl::Outputs { lambda } if turn == members => (0..members, lambda, rounds),
            _ => (turn..turn + 1, 0.0, 0),
        };
        let (tournament, repulsion) = match &mut self.stage {
            Some(stage) => stage,
            none => {
                let games = if turn == members { plan.dealt().to_vec() } else { plan.bag(turn) };
                let tournament = Tournament::new(plan.corpus, &games, features)?;
                let repulsion = match ncl {
                    Ncl::Weights { alpha } if turn > 0 => {
                        Some(Repulsion::new(alpha, &tournament, &state.models[..turn]))
                    }
                    _ => None,
                };
                none.insert((tournament, repulsion))
            }
        };
        if state.models.len() < learners.end {
            let start =
                plan.earlier(turn).map_or_else(Model::flat, |it| Model::after(it, plan.bags.size(turn)));
            state.unrepelled = repulsion.is_some().then(|| start.clone());
            state.models.push(start);
        }
        mm::round(&mut state.models[learners.clone()], tournament, lambda, repulsion.as_mut())?;
        if let Some(plain) = &mut state.unrepelled {
            mm::round(std::slice::from_mut(plain), tournament, 0.0, None)?;
            if round == rounds {
                state.displacement.get_or_insert_default().add(&state.models[turn], plain);
            }
        }
        state.rounds += 1;
        state.fallbacks += repulsion.as_mut().map_or(0, |repulsion| std::mem::take(&mut repulsion.fallbacks));
        // Rounds 1, 2, 3, 4, 6, 8, 12, 16, 24 and so on, and the last.
        if round >> round.trailing_zeros() <= 3 || round == rounds {
            let snapshot = |member: usize| Snapshot {
                member,
                round: before + round,
                model: state.models[member].clone(),
            };
            state.snapshots.extend(learners.filter(|&member| member < WATCHED_MEMBERS).map(snapshot));
        }
        if round == rounds {
            self.stage = None;
        }
        Ok(())
    }

    /// Takes the steps that are left.
    ///
    /// # Errors
    /// If the workspace fails.
    pub fn finish(mut self) -> Result<Trained, Error> {
        while self.advance()? {}
        let State { models, fallbacks, displacement, snapshots, balancing, move_model, .. } = self.state;
        let mut members: Vec<_> =
            (0..models.len()).map(|member| playout_weights(self.plan, &models, member)).collect();
        if !self.plan.balancing_games().is_empty() {
            members = balancing.finish(&members);
        }
        let stretches = move_model.map_or_else(Vec::new, |course| course.finish(&mut members));
        let weights =
            Weights::new(members, self.plan.provenance()).expect("the number of members was checked");
        Ok(Trained { weights, fallbacks, displacement, snapshots, stretches })
    }
}

/// A member's weights as MM has left them, with any earlier replies, which MM does not learn.
fn playout_weights(plan: &Plan<'_>, models: &[Model], member: usize) -> MemberWeights {
    let replies = plan.earlier(member).map(|earlier| earlier.replies().clone());
    models[member].finish(plan.options.features).with_replies(replies.unwrap_or_default())
}

/// What tells this training's checkpoint from another's.
fn identity(plan: &Plan<'_>) -> sodan_knowledge::Provenance {
    let mut notes = plan.provenance();
    notes.note("members", plan.options.members);
    notes
}
