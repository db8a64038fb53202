//! Searchers in the seats of a council.

use std::sync::Arc;
use std::time::Duration;

use sodan_consult::{Adviser, Candidate, Cue, Opinion, Outside, Request, RuleName, Summons, Task};
use sodan_usi::{Action, BuiltIn, NodeBudget, Options, Shogi, Variant};

use crate::board;
use crate::evaluation::mix;
use crate::probability::Tariff;
use crate::search::{Finding, Searcher, Supervisor};
use crate::units::Value;
use crate::{Knowledge, Settings, SettingsError, Style};

const ONLY_9X9: &str = "the built-in members play only 9x9 shogi; seat other engines for 5x5";
/// By default each core has a member, within these limits: a vote needs three.
const MEMBERS: (usize, usize) = (3, 8);
const NOISE: u16 = 25;

/// So many searchers, each with a thread, a table and noise of its own.
///
/// If they alone make up a 2-Hirn council, the last is its sub, and searches [narrowly](Style::Narrow).
#[derive(Clone, Debug)]
pub struct Members {
    count: Option<usize>,
    knowledge: Arc<Knowledge>,
    settings: Settings,
}

impl Members {
    /// The members, not yet seated. With no `count` there is one for each core, from 3 to 8; or two
    /// for 2-Hirn; or none beside outside seats.
    ///
    /// # Errors
    /// If the settings need a model that `knowledge` lacks.
    pub fn new(
        count: Option<usize>,
        knowledge: Knowledge,
        settings: Settings,
    ) -> Result<Self, SettingsError> {
        Tariff::new(knowledge.models.as_ref(), &settings)?;
        Ok(Self { count, knowledge: Arc::new(knowledge), settings })
    }
}

impl BuiltIn for Members {
    fn knowledge(&self) -> Option<String> {
        Some(self.knowledge.checksum())
    }

    fn fill(&self, options: &Options, nodes: &NodeBudget) -> Result<Vec<Outside<Shogi>>, String> {
        let is_two_hirn = options.procedure.rule == RuleName::TwoHirn;
        let count = match self.count {
            Some(count) => count,
            None if !options.seats.is_empty() => 0,
            None if is_two_hirn => 2,
            None => std::thread::available_parallelism().map_or(1, usize::from).clamp(MEMBERS.0, MEMBERS.1),
        };
        let noise = self.settings.noise.or((count > 1 && !is_two_hirn).then_some(NOISE));
        let settings = Settings { noise, ..self.settings };
        if count > 0 && options.variant != Variant::Shogi {
            return Err(ONLY_9X9.into());
        }
        let has_sub = is_two_hirn && options.seats.is_empty() && count > 1;
        let fill = |number: usize| {
            let (name, settings) = match has_sub && number == count {
                true => ("sub".to_owned(), Settings { style: Style::Narrow, ..settings }),
                false => (format!("member {number}"), settings),
            };
            let (seed, bytes) = (mix(options.seed).wrapping_add(number as u64), options.memory / count);
            let (knowledge, nodes) = (Arc::clone(&self.knowledge), nodes.clone());
            let tolerance = options.procedure.tolerance;
            Outside::start(name, Duration::MAX, move || {
                let searcher =
                    Searcher::new(&knowledge, &settings, seed, bytes).map_err(|error| error.to_string())?;
                Ok(Member { searcher, nodes: nodes.clone(), tolerance, latest: None })
            })
        };
        (1..=count).map(fill).collect()
    }
}

struct Member {
    searcher: Searcher,
    nodes: NodeBudget,
    tolerance: f32,
    /// Of the last search, which a verification follows.
    latest: Option<Finding>,
}

/// Keeps a search to its request, and passes on what it finds.
struct Clerk<'a> {
    request: &'a Request<Shogi>,
    summons: &'a Summons,
    nodes: u64,
    has_choice: bool,
}

impl Supervisor for Clerk<'_> {
    fn has_had_enough(&mut self, nodes: u64) -> bool {
        nodes >= self.nodes || self.summons.cue() != Cue::Continue
    }

    fn goes_deeper(&mut self, finding: &Finding) -> bool {
        self.request.reporter.interim([Opinion::new(candidate(finding))]);
        self.has_choice
    }
}

fn candidate(finding: &Finding) -> Candidate<Action> {
    let line: Vec<_> = finding.line.iter().map(|&mv| Action::Play(board::to_usi(mv))).collect();
    Candidate::new(line[0]).with_visits(finding.nodes).with_value(finding.value.chance()).with_variation(line)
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

impl Adviser<Shogi> for Member {
    fn think(
        &mut self,
        request: &Request<Shogi>,
        summons: &Summons,
    ) -> Result<Option<Opinion<Action>>, String> {
        let game = &*request.position;
        let mut position = board::position(game).ok_or(ONLY_9X9)?;
        let nodes = self.nodes.get().filter(|_| request.task != Task::Ponder).map_or(u64::MAX, u64::from);
        let has_choice = request.task == Task::Ponder || game.legal_moves().len() > 1;
        let mut clerk = Clerk { request, summons, nodes, has_choice };
        let Task::Verify(actions) = &request.task else {
            self.latest = self.searcher.search(&mut position, &mut clerk);
            return Ok(Some(Opinion::new(
                self.latest.as_ref().map_or(Candidate::new(Action::Resign), candidate),
            )));
        };
        let Some(own) = &self.latest else { return Ok(None) };
        let least = least_tolerable(own.value, self.tolerance);
        let verified = actions.iter().filter_map(|action| {
            let &Action::Play(mv) = action else { return None };
            let mv = position.move32_from_move(board::from_usi(mv));
            self.searcher.verify(&mut position, mv, least, own.depth, &mut clerk).as_ref().map(candidate)
        });
        Ok(Opinion::ranked(verified))
    }

    fn new_game(&mut self) {
        self.searcher.forget();
    }
}
