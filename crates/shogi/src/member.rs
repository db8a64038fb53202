//! Searchers in the seats of a council.

use std::collections::BTreeSet;
use std::sync::Arc;
use std::time::Duration;

use sodan_consult::{
    Candidate, Opinion, Order, Player, Report, Request, RuleName, Seating, Signal, Task, Worker,
};

use crate::cores::{Core, Cores};
use crate::evaluation::mix;
use crate::probability::CostModel;
use crate::search::{Finding, Searcher, Supervisor};
use crate::units::Value;
use crate::{
    Action, BuiltIn, Knowledge, Move, Options, Settings, SettingsError, Shogi, Style, Variant, board,
};

/// By default each core has a member, within these limits: a vote needs three.
const MEMBERS: (usize, usize) = (3, 8);
const NOISE: u16 = 25;
/// The nodes after which a member lets a waiting one have its core: a few milliseconds.
const SLICE: u64 = 2048;

/// One kind of built-in member.
#[derive(Clone, Debug)]
pub struct Profile {
    /// What the log and the minutes call it.
    pub name: Option<String>,
    /// Its evaluation and models.
    pub knowledge: Arc<Knowledge>,
    /// How it searches.
    pub settings: Settings,
    /// The seed of its noise, if not one drawn from the council's.
    pub seed: Option<u64>,
    /// The fixed factor on its ballot.
    pub weight: f64,
}

impl Profile {
    /// A member with this knowledge, and the defaults.
    pub fn new(knowledge: Knowledge) -> Self {
        Self {
            name: None,
            knowledge: Arc::new(knowledge),
            settings: Settings::default(),
            seed: None,
            weight: 1.0,
        }
    }
}

/// So many searchers, each with a table and noise of its own.
///
/// If they alone make up a 2-Hirn council, the last is its sub, and searches [narrowly](Style::Narrow).
#[derive(Clone, Debug)]
pub struct Members {
    count: Option<usize>,
    profiles: Vec<Profile>,
}

impl Members {
    /// The members, who take the `profiles` in turn. With no `count` there is one for each thread, from
    /// 3 to 8; or two for 2-Hirn; or none beside other seats.
    ///
    /// # Errors
    /// If a profile's settings need a model that its knowledge lacks.
    pub fn new(count: Option<usize>, profiles: Vec<Profile>) -> Result<Self, SettingsError> {
        profiles
            .iter()
            .try_for_each(|it| CostModel::new(it.knowledge.models.as_ref(), &it.settings).map(drop))?;
        Ok(Self { count, profiles })
    }
}

impl BuiltIn for Members {
    fn fill(
        &self,
        &Options { ref council, runners_up, .. }: &Options,
        mut seating: Seating<Shogi>,
    ) -> Result<Seating<Shogi>, String> {
        let is_two_hirn = council.vote.rule == RuleName::TwoHirn;
        let count = match self.count {
            Some(count) => count,
            None if !seating.is_empty() => 0,
            None if is_two_hirn => 2,
            None => council.threads.get().clamp(MEMBERS.0, MEMBERS.1),
        };
        let (has_sub, cores) =
            (is_two_hirn && seating.is_empty() && count > 1, Arc::new(Cores::new(council.threads)));
        let members: Vec<_> = (1..=count).zip(self.profiles.iter().cycle()).collect();
        for &(number, profile) in members.iter().rev() {
            let (mut settings, is_sub) = (profile.settings, has_sub && number == count);
            settings.noise = settings.noise.or((count > 1 && !is_two_hirn).then_some(NOISE));
            settings.style = if is_sub { Style::Narrow } else { settings.style };
            let turn = (number - 1) / self.profiles.len();
            let name = match &profile.name {
                Some(name) if turn > 0 => format!("{name} {}", turn + 1),
                Some(name) => name.clone(),
                None if is_sub => "sub".to_owned(),
                None => format!("member {number}"),
            };
            let (seed, step) = profile.seed.map_or((council.seed, number), |own| (own, turn));
            let (seed, bytes) = (mix(seed).wrapping_add(step as u64), council.memory / count);
            let (knowledge, cores, tolerance) =
                (Arc::clone(&profile.knowledge), Arc::clone(&cores), council.vote.tolerance);
            let worker = Worker::start(vec![name], Duration::MAX, move || {
                let searcher =
                    Searcher::new(&knowledge, &settings, seed, bytes).map_err(|error| error.to_string())?;
                Ok(Member {
                    searcher,
                    cores: Arc::clone(&cores),
                    is_first: number == 1,
                    tolerance,
                    runners_up,
                    latest: None,
                })
            });
            seating = seating.first(worker?, [profile.weight]);
        }
        let checksums: BTreeSet<_> =
            self.profiles.iter().take(count).map(|it| it.knowledge.checksum()).collect();
        checksums.iter().for_each(|checksum| log::info!("knowledge {checksum}"));
        Ok(seating)
    }
}

struct Member {
    searcher: Searcher,
    cores: Arc<Cores>,
    /// The first member finds a move however little time there is. The others abstain if their turn
    /// comes too late.
    is_first: bool,
    tolerance: f32,
    runners_up: usize,
    /// Of the last search, which a verification follows.
    latest: Option<Finding>,
}

/// A request, as the search sees it.
struct Assignment<'a> {
    request: &'a Request<Shogi>,
    signal: &'a Signal,
    cores: &'a Cores,
    core: Option<Core<'a>>,
    has_choice: bool,
    runners_up: usize,
}

impl Supervisor for Assignment<'_> {
    fn has_had_enough(&mut self, nodes: u64) -> bool {
        let is_over = || {
            self.request.quota.work.is_some_and(|it| nodes >= it.get())
                || self.signal.order() != Order::Continue
        };
        if nodes.is_multiple_of(SLICE) && !is_over() {
            self.core = None;
            self.core = Some(self.cores.take());
        }
        is_over()
    }

    fn goes_deeper(&mut self, finding: &Finding) -> bool {
        self.request.reporter.interim([opinion(finding, self.request.position.variant())]);
        self.has_choice
    }

    fn runners_up(&self) -> usize {
        self.runners_up
    }
}

fn candidate(finding: &Finding, variant: Variant) -> Candidate<Action> {
    let line: Vec<_> =
        finding.line.iter().map(|&mv| Action::Play(Move::from_board(mv.to_move(), variant))).collect();
    let candidate = Candidate::new(line[0]).with_visits(finding.nodes).with_value(finding.value.chance());
    candidate.with_depth(finding.depth.whole_plies().try_into().ok()).with_variation(line)
}

fn opinion(finding: &Finding, variant: Variant) -> Opinion<Action> {
    let runners_up = finding.runners_up.iter().map(|it| candidate(it, variant));
    Opinion::new(candidate(finding, variant)).with_runners_up(runners_up.collect())
}

/// The least value whose chance of winning is within `tolerance` of `best`'s.
pub(crate) fn least_tolerable(best: Value, tolerance: f32) -> Value {
    let (mut low, mut high) = (-Value::mating_in(0), best);
    while low < high {
        let middle = Value((low + high).0.div_euclid(2));
        if middle.chance().get() >= best.chance().get() - tolerance {
            high = middle
        } else {
            low = middle + Value::STEP
        }
    }
    high
}

impl Player<Shogi> for Member {
    fn think(&mut self, request: &Request<Shogi>, signal: &Signal) -> Result<Report<Action>, String> {
        let cores = Arc::clone(&self.cores);
        let core = Some(cores.take());
        if signal.order() != Order::Continue && !self.is_first {
            self.latest = None;
            return Ok([None].into());
        }
        if request.is_afresh {
            self.searcher.forget();
        }
        let has_choice = request.task == Task::Ponder || request.position.legal_moves().len() > 1;
        let runners_up = self.runners_up;
        Ok([self.opinion(&mut Assignment {
            request,
            signal,
            cores: &cores,
            core,
            has_choice,
            runners_up,
        })?]
        .into())
    }

    fn new_game(&mut self) {
        self.searcher.forget();
    }
}

impl Member {
    fn opinion(&mut self, assignment: &mut Assignment<'_>) -> Result<Option<Opinion<Action>>, String> {
        let request = assignment.request;
        let mut position = board::position(&request.position).ok_or("a built-in member needs both kings")?;
        let variant = request.position.variant();
        self.searcher.take_up(variant);
        let Task::Verify(actions) = &request.task else {
            let finding = self.searcher.search(&mut position, assignment);
            // An extension that was cut short must not replace a deeper search.
            let is_shallower =
                self.latest.as_ref().zip(finding.as_ref()).is_some_and(|(old, new)| new.depth < old.depth);
            if request.task != Task::Extend || !is_shallower {
                self.latest = finding;
            }
            let resignation = Opinion::new(Candidate::new(Action::Resign));
            return Ok(Some(self.latest.as_ref().map_or(resignation, |it| opinion(it, variant))));
        };
        let Some(own) = &self.latest else { return Ok(None) };
        let least = least_tolerable(own.value, self.tolerance);
        let verified = actions.iter().filter_map(|action| {
            let &Action::Play(mv) = action else { return None };
            let mv = position.move32_from_move(mv.on_board(variant));
            self.searcher
                .verify(&mut position, mv, least, own.depth, assignment)
                .map(|it| candidate(&it, variant))
        });
        Ok(Opinion::ranked(verified))
    }
}
