//! Who sits in a council, under which rule and by which clock.

use std::fmt::Display;
use std::sync::Arc;
use std::thread;
use std::time::Duration;

use sodan_process::{Launch, StartError};

use crate::{
    Clock, CommandRule, Council, Game, MinutesError, MinutesWriter, Options, Panel, Player, Procedure, Rule,
    SystemClock, Worker,
};

/// An outside engine that is to sit in a council.
#[derive(Clone, Debug)]
pub struct OutsideSeat {
    /// How to start it.
    pub launch: Launch,
    /// What the log and the minutes call it. Equal names get their number among the outside seats.
    pub name: String,
    /// Commands to send each time that it starts.
    pub startup: Vec<String>,
    /// The fixed factor on its ballot.
    pub weight: f64,
    /// For an engine that gives scores: the one at which its odds of winning are e to 1.
    pub scale: Option<f64>,
    /// How long it may take to start, or overrun its time, before it counts as hung.
    pub patience: Duration,
}

impl OutsideSeat {
    /// A seat with the program's name, the weight 1 and a minute's patience.
    pub fn new(launch: Launch) -> Self {
        let (name, patience) = (launch.name(), Duration::from_secs(60));
        Self { launch, name, startup: Vec::new(), weight: 1.0, scale: None, patience }
    }
}

/// Why a council cannot sit.
#[derive(Debug, thiserror::Error)]
pub enum SeatingError {
    /// Nobody sits in it.
    #[error("the council has no members: give --members N, or seat an engine with --seat COMMAND")]
    NoMembers,
    /// The built-in members cannot start, for this reason.
    #[error("{0}")]
    Members(String),
    /// The outside engine of this name cannot start, for this reason.
    #[error("cannot seat {0}: {1}")]
    Seat(String, String),
    /// The vote command cannot start.
    #[error("the vote command: {0}")]
    Rule(#[from] StartError),
    /// The minutes file cannot be opened.
    #[error(transparent)]
    Minutes(#[from] MinutesError),
}

/// What an engine is given beside its options: further panels, a rule and a clock.
pub struct Seating<G: Game> {
    panels: Vec<Box<dyn Panel<G>>>,
    weights: Vec<f64>,
    rule: Option<Box<dyn Rule<G::Move>>>,
    clock: Arc<dyn Clock>,
}

/// No panel, the options' rule and the system's clock.
impl<G: Game> Default for Seating<G> {
    fn default() -> Self {
        Self { panels: Vec::new(), weights: Vec::new(), rule: None, clock: Arc::new(SystemClock::default()) }
    }
}

impl<G: Game> Seating<G> {
    /// Adds a panel, each of whose ballots counts once.
    #[must_use]
    pub fn panel(mut self, panel: impl Panel<G> + 'static) -> Self {
        self.weights.extend(panel.seats().iter().map(|_| 1.0));
        self.panels.push(Box::new(panel));
        self
    }

    /// Decides by this rule, in place of the options'.
    #[must_use]
    pub fn rule(self, rule: impl Rule<G::Move> + 'static) -> Self {
        Self { rule: Some(Box::new(rule)), ..self }
    }

    /// Times the moves by this clock.
    #[must_use]
    pub fn clock(self, clock: impl Clock + 'static) -> Self {
        Self { clock: Arc::new(clock), ..self }
    }

    /// Whether nobody has a seat yet.
    pub fn is_empty(&self) -> bool {
        self.weights.is_empty()
    }

    /// Seats a panel before all others, with a factor on each of its ballots.
    #[must_use]
    pub fn first(mut self, panel: impl Panel<G> + 'static, weights: impl IntoIterator<Item = f64>) -> Self {
        self.weights.splice(..0, weights);
        self.panels.insert(0, Box::new(panel));
        self
    }

    /// Starts outside engines, all at once, and seats them after all others.
    ///
    /// # Errors
    /// If one cannot start.
    pub fn outside<P: Player<G>>(
        mut self,
        seats: &[OutsideSeat],
        start: impl Fn(&OutsideSeat) -> Result<P, String> + Clone + Send + 'static,
    ) -> Result<Self, SeatingError> {
        thread::scope(|scope| {
            let starting = (1..).zip(seats).map(|(number, seat)| {
                let is_shared = seats.iter().filter(|other| other.name == seat.name).count() > 1;
                let name = if is_shared { format!("{}-{number}", seat.name) } else { seat.name.clone() };
                let (seat, start) = (seat.clone(), start.clone());
                scope.spawn(move || {
                    let worker = Worker::start(vec![name.clone()], seat.patience, move || start(&seat));
                    worker.map_err(|reason| SeatingError::Seat(name, reason))
                })
            });
            for (seat, worker) in seats.iter().zip(starting.collect::<Vec<_>>()) {
                self.panels.push(Box::new(worker.join().expect("a start does not panic")?));
                self.weights.push(seat.weight);
            }
            Ok(self)
        })
    }

    pub(crate) fn into_council(self, options: &Options) -> Result<Council<G>, SeatingError>
    where
        G::Move: Display,
    {
        if self.is_empty() {
            return Err(SeatingError::NoMembers);
        }
        let procedure = Procedure { seat_weights: self.weights, ..options.vote.clone() };
        let rule: Box<dyn Rule<G::Move>> = match (self.rule, &options.vote_command) {
            (Some(rule), _) => rule,
            (None, Some(launch)) => Box::new(CommandRule::start(launch.clone(), procedure)?),
            (None, None) => Box::new(procedure),
        };
        let mut council = Council::with_clock(rule, options.seed, self.clock);
        self.panels.into_iter().for_each(|panel| council.seat_boxed(panel));
        if let Some(path) = &options.minutes {
            council.write_minutes_to(MinutesWriter::open(path)?);
        }
        Ok(council)
    }
}
