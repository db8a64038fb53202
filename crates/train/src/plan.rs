//! A whole training: from the deal of the games to the weights.

use rand::Rng;
use rand_pcg::Pcg64;
use sodan_knowledge::{MemberWeights, Provenance, Weights};

use crate::bags::Bags;
use crate::contests::Tournament;
use crate::corpus::Example;
use crate::mm::{self, Model, Repulsion};
use crate::moves::{self, Learned};
use crate::{Corpus, FeatureSet, Ncl, Options, OptionsError, Shortage};

/// The most games in [`Plan::spare_games`] and [`Plan::training_sample`].
const SAMPLE_GAMES: usize = 500;

/// So many games of the move model count as one step of progress.
const GAMES_PER_STEP: usize = 50;

/// Checked options, with the games dealt into bags.
#[derive(Debug)]
pub struct Plan<'a> {
    corpus: &'a Corpus,
    options: Options,
    /// The games in an order that depends on the seed, and not on the order of the inputs.
    deck: Vec<&'a Example>,
    bags: Bags,
}

/// The outcome of a training.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Trained {
    /// The weights, with a record of how they were made.
    pub weights: Weights,
    /// How many updates of NCL on weights had no maximum to go to, and were plain MM steps.
    pub fallbacks: usize,
}

impl<'a> Plan<'a> {
    /// Deals the games.
    ///
    /// # Errors
    /// If an option is out of range.
    pub fn new(corpus: &'a Corpus, options: Options) -> Result<Self, OptionsError> {
        options.check()?;
        let mut deck: Vec<_> = corpus.games.iter().collect();
        deck.sort_by_cached_key(|game| (mix(options.seed, game.fingerprint), game.fingerprint));
        Ok(Self { corpus, options, bags: Bags::deal(deck.len(), &options), deck })
    }

    /// What is done instead, if the games are too few for the bags.
    pub fn shortage(&self) -> Option<Shortage> {
        self.bags.shortage
    }

    /// How the weights will be made. It has no date and no folder, so that the bytes can be remade.
    pub fn provenance(&self) -> Provenance {
        let sizes = (0..self.options.members).map(|member| self.bags.bag(member).len());
        let (least, most) =
            sizes.fold((usize::MAX, 0), |(least, most), size| (size.min(least), size.max(most)));
        let used = self.used();
        let digest = used.iter().fold(0, |digest, game| mix(digest, game.fingerprint));
        let mut provenance = Provenance::default();
        provenance.note("inputs", &self.corpus.inputs);
        provenance.note("features", self.options.features);
        provenance.note("games available", self.deck.len());
        provenance.note("games used", used.len());
        provenance.note("games digest", format!("{digest:016x}"));
        let per_member = if least == most { least.to_string() } else { format!("{least} to {most}") };
        provenance.note("games per member", per_member);
        provenance.note("shared games", self.bags.shared());
        provenance.note("ncl", self.options.ncl);
        provenance.note("rounds", self.options.rounds);
        provenance.note("seed", self.options.seed);
        provenance
    }

    /// Up to 500 games that are not learned from, if there are any.
    pub fn spare_games(&self) -> Option<Corpus> {
        let spare = &self.deck[self.used().len()..];
        (!spare.is_empty()).then(|| sample(spare))
    }

    /// Up to 500 games, spread over those that are learned from.
    pub fn training_sample(&self) -> Corpus {
        sample(self.used())
    }

    /// How often [`train`](Self::train) reports progress: once for each round of each member, and
    /// for the move model at every fifty games of each pass.
    pub fn steps(&self) -> usize {
        let phases = if matches!(self.options.ncl, Ncl::Outputs { .. }) { 2 } else { 1 };
        let passes = if self.options.features == FeatureSet::Full { 2 } else { 0 };
        phases * self.options.members * self.options.rounds + passes * self.deck.len() / GAMES_PER_STEP
    }

    /// Trains the members.
    pub fn train(&self, mut progress: impl FnMut()) -> Trained {
        let Options { members, features, ncl, rounds, .. } = self.options;
        let (mut models, mut fallbacks) = (Vec::new(), 0);
        // One bag's contests are in memory at a time.
        for member in 0..members {
            let tournament = self.contests(self.bags.bag(member));
            let mut repulsion = match ncl {
                Ncl::Weights { alpha } if member > 0 => {
                    Some(Repulsion::new(alpha, &tournament.series, &models))
                }
                _ => None,
            };
            models.push(Model::flat());
            for _ in 0..rounds {
                mm::round(&mut models[member..], &tournament, 0.0, repulsion.as_mut());
                progress();
            }
            fallbacks += repulsion.map_or(0, |repulsion| repulsion.fallbacks);
        }
        if let Ncl::Outputs { lambda } = ncl {
            let tournament = self.contests((0..self.bags.dealt()).collect());
            for _ in 0..rounds {
                mm::round(&mut models, &tournament, lambda, None);
                (0..members).for_each(|_| progress());
            }
        }
        let mut members: Vec<_> = models.iter().map(|model| model.finish(features)).collect();
        if features == FeatureSet::Full {
            self.guide(&mut members, progress);
        }
        let weights = Weights::new(members, self.provenance());
        Trained { weights: weights.expect("the number of members was checked"), fallbacks }
    }

    /// The games that are learned from: the move model takes all, and the playouts those in bags.
    fn used(&self) -> &[&'a Example] {
        match self.options.features {
            FeatureSet::Paper => &self.deck[..self.bags.dealt()],
            FeatureSet::Full => &self.deck,
        }
    }

    /// Adds the tree's move model to the members.
    fn guide(&self, members: &mut [MemberWeights], mut progress: impl FnMut()) {
        // Backwards, so that the bags come last.
        let games: Vec<_> = self.deck.iter().rev().copied().collect();
        let bag =
            |member| self.bags.bag(member).into_iter().rev().map(|place| games.len() - 1 - place).collect();
        let (bags, mut seen): (Vec<_>, _) = ((0..members.len()).map(bag).collect(), 0);
        let Learned { model, accents } = moves::train(&games, &bags, || {
            seen += 1;
            if seen % GAMES_PER_STEP == 0 {
                progress();
            }
        });
        for (member, accents) in members.iter_mut().zip(accents) {
            *member = member.clone().with_move_model(model.clone(), |pattern| accents[pattern.index()]);
        }
    }

    fn contests(&self, places: Vec<usize>) -> Tournament {
        let games: Vec<_> = places.into_iter().map(|place| self.deck[place]).collect();
        Tournament::new(&games, self.options.features)
    }
}

fn sample(games: &[&Example]) -> Corpus {
    let count = games.len().min(SAMPLE_GAMES);
    Corpus::of((0..count).map(|n| games[n * games.len() / count].clone()).collect())
}

/// A random number that depends on these two alone.
fn mix(seed: u64, fingerprint: u64) -> u64 {
    let mut random = Pcg64::new(u128::from(seed) << 64 | u128::from(fingerprint), seed.into());
    random.advance(2);
    random.next_u64()
}
