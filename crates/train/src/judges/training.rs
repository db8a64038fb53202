//! The members' nets, step by step.

use std::path::Path;

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;
use rayon::prelude::*;
use serde::{Deserialize, Serialize};
use sodan_knowledge::Provenance;
use sodan_knowledge::judge::{Judge, Judges, Verdict};
use sodan_net::{
    Batch, Evaluator, Gradient, Learner, Net, Optimiser, Outputs, Tape, Tiles, Vectors, Workspace,
};

use crate::judges::loss::Answer;
use crate::judges::window::{Cursor, Group, Window};
use crate::judges::{Evaluation, Library, Options, Sample};
use crate::{Error, checkpoint};

/// A step is split into so many shares whatever the threads, so that its sums do not depend on them.
const SHARES: usize = 4;
const GROUPS_IN_SHARE: usize = 8;
/// The most steps over which the rate rises from 0.
const WARM_UP: u32 = 200;
/// How often the members are measured, at most, and the fewest steps between two times.
const MEASUREMENTS: (u32, u32) = (20, 100);

/// The errors on the sample after so many steps.
pub type Curve = Vec<(u32, Vec<Evaluation>)>;

/// A training under way.
pub struct Training<'a> {
    library: &'a Library,
    sample: &'a Sample,
    options: Options,
    provenance: Provenance,
    state: State,
    window: Window,
    learners: Vec<Learner>,
    shares: Vec<Share>,
}

/// What a checkpoint holds.
#[derive(Serialize, Deserialize)]
struct State {
    steps: u32,
    cursor: Cursor,
    members: Vec<(Net, Optimiser)>,
    curve: Curve,
}

/// One thread's part of a step.
#[derive(Default)]
struct Share {
    groups: Vec<Group>,
    batch: Batch,
    workspace: Workspace,
    /// By member: its run, its outputs and their slopes.
    runs: Vec<(Tape, Outputs, Outputs)>,
    gradients: Vec<Gradient>,
}

impl<'a> Training<'a> {
    /// Starts from nothing, or from the `earlier` judges, which are reused in turn if there are fewer.
    pub fn new(library: &'a Library, sample: &'a Sample, options: Options, earlier: Option<&Judges>) -> Self {
        let random = &mut Pcg64::seed_from_u64(options.seed);
        let nets: Vec<_> = match earlier {
            Some(judges) => judges.members().iter().cycle().take(options.members).map(Judge::net).collect(),
            None => options
                .shapes
                .iter()
                .cycle()
                .take(options.members)
                .map(|&it| Net::random(it, random))
                .collect(),
        };
        let learners: Vec<_> =
            nets.iter().map(|net| Learner::new(net, Vectors::default(), Tiles::detect())).collect();
        let share = |_| Share {
            runs: nets.iter().map(|_| Default::default()).collect(),
            gradients: learners.iter().map(Learner::gradient).collect(),
            ..Share::default()
        };
        let members = nets.iter().map(|net| (net.clone(), Optimiser::new(net.shape()))).collect();
        Self {
            library,
            sample,
            provenance: provenance(library, &options, &nets, earlier),
            options,
            state: State { steps: 0, cursor: Cursor::default(), members, curve: Vec::new() },
            window: Window::default(),
            shares: (0..SHARES).map(share).collect(),
            learners,
        }
    }

    /// Goes on from the checkpoint at `path`, and tells whether there was one.
    ///
    /// # Errors
    /// If it is damaged, or another training's.
    pub fn resume(&mut self, path: &Path) -> Result<bool, Error> {
        let Some(state) = checkpoint::load::<State>(path, &self.provenance)? else { return Ok(false) };
        self.learners.iter_mut().zip(&state.members).for_each(|(learner, (net, _))| learner.load(net));
        (self.state, self.window) = (state, Window::default());
        Ok(true)
    }

    /// Writes a checkpoint.
    ///
    /// # Errors
    /// If it cannot be written.
    pub fn save(&self, path: &Path) -> Result<(), Error> {
        checkpoint::save(path, &self.provenance, &self.state)
    }

    /// Takes one step, and tells whether more are to come.
    ///
    /// # Errors
    /// If a file of labels is damaged, or no position is left to learn from.
    pub fn advance(&mut self) -> Result<bool, Error> {
        let Self { library, options, state, window, learners, shares, .. } = self;
        if state.steps >= options.steps {
            return Ok(false);
        }
        for share in &mut *shares {
            let groups = (0..GROUPS_IN_SHARE).map(|_| window.next(&mut state.cursor, library, options.seed));
            share.groups = groups.collect::<Result<_, _>>()?;
        }
        shares.par_iter_mut().for_each(|share| share.learn(learners, options));

        let rising = (state.steps + 1) as f32 / WARM_UP.min(options.steps.div_ceil(10)) as f32;
        let rate = options.rate * rising.min(1.0 - state.steps as f32 / options.steps as f32);
        let mut gradients: Vec<Vec<_>> = learners.iter().map(|_| Vec::new()).collect();
        for share in shares {
            gradients.iter_mut().zip(&mut share.gradients).for_each(|(own, gradient)| own.push(gradient));
        }
        (&mut state.members, learners, gradients).into_par_iter().for_each(
            |((net, optimiser), learner, mut gradients)| {
                optimiser.step(net, &mut gradients, rate);
                learner.load(net);
            },
        );

        state.steps += 1;
        let left = options.steps - state.steps;
        if left.is_multiple_of((options.steps / MEASUREMENTS.0).max(MEASUREMENTS.1)) {
            let judges: Vec<_> =
                state.members.iter().map(|(net, _)| Evaluator::new(net, Vectors::default())).collect();
            state.curve.push((state.steps, Evaluation::all(&Vec::from_iter(&judges), self.sample)));
        }
        Ok(left > 0)
    }

    /// The steps taken so far, and all that it takes.
    pub fn steps(&self) -> (u32, u32) {
        (self.state.steps, self.options.steps)
    }

    /// The errors on the way. After the last step it ends with the final ones.
    pub fn curve(&self) -> &Curve {
        &self.state.curve
    }

    /// The judges file, as the members are now.
    pub fn to_bytes(&self) -> Vec<u8> {
        let nets: Vec<_> = self.state.members.iter().map(|(net, _)| net.clone()).collect();
        Judges::encode(&nets, &self.provenance)
    }
}

impl Share {
    fn learn(&mut self, learners: &[Learner], options: &Options) {
        let Self { groups, batch, workspace, runs, gradients } = self;
        for group in &*groups {
            let size = group[0].0.size;
            batch.reset(size.lines());
            group.iter().for_each(|(example, symmetry)| example.add_to(batch, *symmetry));
            for (learner, (tape, outputs, slopes)) in learners.iter().zip(&mut *runs) {
                learner.run(batch, workspace, tape, outputs);
                slopes.reset(batch);
            }
            for (grid, (example, symmetry)) in group.iter().enumerate() {
                let (verdicts, slopes): (Vec<_>, Vec<_>) = runs
                    .iter_mut()
                    .map(|(_, outputs, slopes)| (Verdict::new(outputs.of(grid), size), slopes))
                    .unzip();
                let mut answers: Vec<_> =
                    verdicts.iter().map(|it| Answer::new(it, example, *symmetry)).collect();
                Answer::pool_values(&mut answers, options.lambda);
                let mut bags = Pcg64::seed_from_u64(example.game ^ options.seed);
                for ((verdict, answer), slopes) in verdicts.iter().zip(answers).zip(slopes) {
                    if bags.random::<f32>() < options.bag {
                        verdict.trace(example.komi, &answer.slopes(example, *symmetry), slopes.of_mut(grid));
                    }
                }
            }
            for ((learner, (tape, _, slopes)), gradient) in learners.iter().zip(&*runs).zip(&mut *gradients) {
                learner.learn(batch, workspace, tape, slopes, gradient);
            }
        }
    }
}

/// All that the result depends on.
fn provenance(library: &Library, options: &Options, nets: &[Net], earlier: Option<&Judges>) -> Provenance {
    let mut notes = Provenance::default();
    notes.note("shapes", nets.iter().map(|net| net.shape().to_string()).collect::<Vec<_>>().join(" "));
    notes.note("games", library.description());
    notes.note("steps", options.steps);
    notes.note("rate", options.rate);
    notes.note("bag", options.bag);
    notes.note("lambda", options.lambda);
    notes.note("seed", options.seed);
    if let Some(earlier) = earlier {
        let steps = |judges: &Judges| {
            let notes = judges.provenance().notes().filter(|(name, _)| name.ends_with("steps"));
            notes.filter_map(|(_, steps)| steps.parse().ok()).fold(0, u64::saturating_add)
        };
        notes.note("from", earlier.checksum());
        notes.note("earlier steps", steps(earlier));
    }
    notes
}
