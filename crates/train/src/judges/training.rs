//! The members' nets, step by step.

use std::path::Path;

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;
use rayon::prelude::*;
use serde::{Deserialize, Serialize};
use sodan_knowledge::Provenance;
use sodan_knowledge::judge::{Field, Judge, Judges, Verdict};
use sodan_net::{
    Batch, Evaluator, Gradient, Learner, Net, Optimiser, Outputs, Tape, Tiles, Vectors, Workspace,
};

use crate::judges::loss::Answer;
use crate::judges::teams::Team;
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
    /// By member.
    fields: Vec<Field>,
    /// They learn one after another.
    teams: Vec<Team>,
    state: State,
    class: Option<Class>,
}

/// What the team that is learning needs.
struct Class {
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
    /// Starts from nothing, or from the `earlier` judges that know each field best, which are reused in turn.
    ///
    /// # Errors
    /// If a file of labels is damaged, or too few positions lie in the fields, or in that of a new judge.
    pub fn new(
        library: &'a Library,
        sample: &'a Sample,
        options: Options,
        earlier: Option<&Judges>,
    ) -> Result<Self, Error> {
        let (random, fields) = (&mut Pcg64::seed_from_u64(options.seed), options.seated_fields(earlier));
        let start = |(seat, field): (usize, &Field)| match earlier.map(Judges::members) {
            Some(judges) => {
                let best: Vec<_> = field.covered_by(judges.iter().map(Judge::field)).collect();
                judges[best[fields[..seat].iter().filter(|it| *it == field).count() % best.len()]].net()
            }
            None => Net::random(options.shapes[seat % options.shapes.len()], random),
        };
        let nets: Vec<_> = fields.iter().enumerate().map(start).collect();
        let members = nets.iter().map(|net| (net.clone(), Optimiser::new(net.shape()))).collect();
        let teams = Team::all(&fields, library, &options)?;
        let is_idle = |field: &&Field| earlier.is_none() && teams.iter().all(|it| it.field != **field);
        if let Some(&field) = fields.iter().find(is_idle) {
            return Err(crate::labels::Error::Untaught(field).into());
        }
        Ok(Self {
            library,
            sample,
            provenance: provenance(library, &options, &nets, &fields, earlier),
            teams,
            options,
            fields,
            state: State { steps: 0, cursor: Cursor::default(), members, curve: Vec::new() },
            class: None,
        })
    }

    /// Goes on from the checkpoint at `path`, and tells whether there was one.
    ///
    /// # Errors
    /// If it is damaged, or another training's.
    pub fn resume(&mut self, path: &Path) -> Result<bool, Error> {
        let Some(state) = checkpoint::load::<State>(path, &self.provenance)? else { return Ok(false) };
        (self.state, self.class) = (state, None);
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
    /// If a file of labels is damaged.
    pub fn advance(&mut self) -> Result<bool, Error> {
        let Some((team, step)) = self.next_step() else { return Ok(false) };
        let Self { library, options, state, class, .. } = self;
        let mut members: Vec<_> =
            (0..).zip(&mut state.members).filter(|it| team.seats.contains(&it.0)).map(|it| it.1).collect();
        let Class { window, learners, shares } =
            class.get_or_insert_with(|| Class::new(team.field, members.iter().map(|it| &it.0)));
        for share in &mut *shares {
            let groups = (0..GROUPS_IN_SHARE).map(|_| window.next(&mut state.cursor, library, options.seed));
            share.groups = groups.collect::<Result<_, _>>()?;
        }
        shares.par_iter_mut().for_each(|share| share.learn(learners, options));

        let rising = (step + 1) as f32 / WARM_UP.min(team.steps.div_ceil(10)) as f32;
        let rate = options.rate * rising.min(1.0 - step as f32 / team.steps as f32);
        let mut gradients: Vec<Vec<_>> = learners.iter().map(|_| Vec::new()).collect();
        for share in shares {
            gradients.iter_mut().zip(&mut share.gradients).for_each(|(own, gradient)| own.push(gradient));
        }
        (&mut members, learners, gradients).into_par_iter().for_each(
            |((net, optimiser), learner, mut gradients)| {
                optimiser.step(net, &mut gradients, rate);
                learner.load(net);
            },
        );

        state.steps += 1;
        if step + 1 == team.steps {
            (state.cursor, *class) = (Cursor::default(), None);
        }
        let (taken, all) = self.steps();
        if (all - taken).is_multiple_of((all / MEASUREMENTS.0).max(MEASUREMENTS.1)) {
            let nets: Vec<_> =
                self.state.members.iter().map(|(net, _)| Evaluator::new(net, Vectors::default())).collect();
            let judges: Vec<_> = self.fields.iter().copied().zip(&nets).collect();
            self.state.curve.push((taken, Evaluation::all(&judges, self.sample)));
        }
        Ok(taken < all)
    }

    /// The team whose turn it is, and the steps that it has taken.
    fn next_step(&self) -> Option<(Team, u32)> {
        let mut taken = self.state.steps;
        for team in &self.teams {
            match taken.checked_sub(team.steps) {
                Some(rest) => taken = rest,
                None => return Some((team.clone(), taken)),
            }
        }
        None
    }

    /// The steps taken so far, and all that it takes.
    pub fn steps(&self) -> (u32, u32) {
        (self.state.steps, self.teams.iter().fold(0, |all, team| team.steps.saturating_add(all)))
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

impl Class {
    fn new<'a>(field: Field, nets: impl Iterator<Item = &'a Net>) -> Self {
        let learners: Vec<_> =
            nets.map(|net| Learner::new(net, Vectors::default(), Tiles::detect())).collect();
        let share = |_| Share {
            runs: learners.iter().map(|_| Default::default()).collect(),
            gradients: learners.iter().map(Learner::gradient).collect(),
            ..Share::default()
        };
        Self { window: Window::new(field), shares: (0..SHARES).map(share).collect(), learners }
    }
}

impl Share {
    fn learn(&mut self, learners: &[Learner], options: &Options) {
        let Self { groups, batch, workspace, runs, gradients } = self;
        for group in &*groups {
            let size = group[0].0.size();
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
                        verdict.trace(
                            example.threshold,
                            &answer.slopes(example, *symmetry),
                            slopes.of_mut(grid),
                        );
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
fn provenance(
    library: &Library,
    options: &Options,
    nets: &[Net],
    fields: &[Field],
    earlier: Option<&Judges>,
) -> Provenance {
    let mut notes = Provenance::default();
    notes.note("shapes", nets.iter().map(|net| net.shape().to_string()).collect::<Vec<_>>().join(" "));
    Judges::note_fields(&mut notes, fields);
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
