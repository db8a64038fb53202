//! The settings of a training, and their limits.

use std::fmt;

use sodan_knowledge::Weights;

/// What the weights know about a move.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FeatureSet {
    /// The 3x3 pattern with ataris, and proximity to the last move.
    Paper,
    /// For playouts those, tactics, replies and self-atari; and a move model for the tree.
    Full,
}

impl fmt::Display for FeatureSet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Paper => "paper",
            Self::Full => "full",
        })
    }
}

/// Negative correlation learning: how members are made to differ, beyond their bags.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Ncl {
    /// Not at all.
    Off,
    /// Members are trained in order, each rewarded for pattern weights far from the earlier ones'.
    Weights {
        /// The reward's factor, from 0 to 1.
        alpha: f64,
    },
    /// The bagged members go on together, on all their games, towards a good mixture.
    Outputs {
        /// The mixture's part in the objective, from 0 to 1.
        lambda: f64,
    },
}

impl Ncl {
    /// An alpha that makes the members differ. At our scale of weights the paper's 1e-14 does not.
    pub const DEFAULT_ALPHA: f64 = 1e-6;
    /// A lambda near 1, where the members begin to specialise.
    pub const DEFAULT_LAMBDA: f64 = 0.98;
}

impl fmt::Display for Ncl {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Off => f.write_str("off"),
            Self::Weights { alpha } => write!(f, "weights, alpha {alpha:e}"),
            Self::Outputs { lambda } => write!(f, "outputs, lambda {lambda}"),
        }
    }
}

/// The settings of a training.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Options {
    /// The number of members.
    pub members: usize,
    /// The games in each bag. By default all games are dealt out, and a bag that would have fewer
    /// than 1,000 is filled up to that, or to two thirds of a small collection.
    pub games_per_member: Option<usize>,
    /// How many of a bag's games are in every bag.
    pub shared_games: usize,
    /// What the weights know about a move.
    pub features: FeatureSet,
    /// The kind of NCL.
    pub ncl: Ncl,
    /// The rounds of MM for each member. NCL on outputs then takes as many again.
    pub rounds: usize,
    /// With the full features, the most games on which the playouts are balanced. 0 leaves them as
    /// MM made them.
    pub balancing_games: usize,
    /// Shuffles the games, which decides the bags.
    pub seed: u64,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            members: 10,
            games_per_member: None,
            shared_games: 0,
            features: FeatureSet::Paper,
            ncl: Ncl::Off,
            rounds: 20,
            balancing_games: 20_000,
            seed: 1,
        }
    }
}

/// Which setting is out of range.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[allow(missing_docs, reason = "the messages say it")]
pub enum OptionsError {
    #[error("members must be from 1 to {}", Weights::MAX_MEMBERS)]
    Members,
    #[error("games per member must be at least 1")]
    GamesPerMember,
    #[error("shared games must not be more than games per member")]
    SharedGames,
    #[error("rounds must be from 1 to {}", Options::MAX_ROUNDS)]
    Rounds,
    #[error("alpha must be from 0 to 1")]
    Alpha,
    #[error("lambda must be from 0 to 1")]
    Lambda,
    #[error("NCL makes members differ, and needs at least two")]
    LoneMember,
    #[error("the earlier weights must have the features that are to be learned")]
    EarlierFeatures,
    #[error("memory must be at least {} MB", crate::Workspace::MIN_MEGABYTES)]
    Memory,
}

impl Options {
    const MAX_ROUNDS: usize = 100_000;

    /// Checks the ranges, which needs no games.
    ///
    /// # Errors
    /// With the first setting that is out of range.
    pub fn check(&self) -> Result<(), OptionsError> {
        let require = |holds: bool, error| if holds { Ok(()) } else { Err(error) };
        require((1..=Weights::MAX_MEMBERS).contains(&self.members), OptionsError::Members)?;
        require((1..=Self::MAX_ROUNDS).contains(&self.rounds), OptionsError::Rounds)?;
        if let Some(games) = self.games_per_member {
            require(games > 0, OptionsError::GamesPerMember)?;
            require(self.shared_games <= games, OptionsError::SharedGames)?;
        }
        require(self.ncl == Ncl::Off || self.members > 1, OptionsError::LoneMember)?;
        match self.ncl {
            Ncl::Off => Ok(()),
            Ncl::Weights { alpha } => require((0.0..=1.0).contains(&alpha), OptionsError::Alpha),
            Ncl::Outputs { lambda } => require((0.0..=1.0).contains(&lambda), OptionsError::Lambda),
        }
    }
}
