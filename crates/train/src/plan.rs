//! What a training is to do: its options, and the deal of its games.

use rand::Rng;
use rand_pcg::Pcg64;
use sodan_knowledge::{Layers, MemberWeights, Provenance};

use crate::bags::Bags;
use crate::corpus::{Listing, spread};
use crate::{Corpus, Error, FeatureSet, Options, OptionsError, Shortage};

/// The most games in [`Plan::spare_games`] and [`Plan::training_sample`].
const SAMPLE_GAMES: usize = 500;

/// Checked options, with the games dealt into bags.
#[derive(Debug)]
pub struct Plan<'a> {
    pub(crate) corpus: &'a Corpus,
    pub(crate) options: Options,
    /// The games in an order that depends on the seed, and not on the order of the inputs.
    pub(crate) deck: Vec<&'a Listing>,
    pub(crate) bags: Bags,
    earlier: Option<&'a Layers>,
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
        Ok(Self { corpus, options, bags: Bags::deal(deck.len(), &options), deck, earlier: None })
    }

    /// The same, but going on from `earlier` weights, whose members are taken in turn.
    ///
    /// # Errors
    /// If they have other features than the options ask for.
    pub fn going_on_from(self, earlier: &'a Layers) -> Result<Self, OptionsError> {
        let fits = earlier.is_full() == (self.options.features == FeatureSet::Full);
        fits.then_some(Self { earlier: Some(earlier), ..self }).ok_or(OptionsError::EarlierFeatures)
    }

    /// The weights that a member goes on from, if any.
    pub(crate) fn earlier(&self, member: usize) -> Option<&'a MemberWeights> {
        self.earlier.map(|earlier| &earlier.members()[member % earlier.members().len()])
    }

    /// What is done instead, if the games are too few for the bags.
    pub fn shortage(&self) -> Option<Shortage> {
        self.bags.shortage
    }

    /// How the weights will be made. It has no date and no folder, so that the bytes can be remade.
    pub(crate) fn provenance(&self) -> Provenance {
        let sizes = (0..self.options.members).map(|member| self.bags.size(member));
        let (least, most) =
            sizes.fold((usize::MAX, 0), |(least, most), size| (size.min(least), size.max(most)));
        let used = self.used();
        let digest = used.iter().fold(0, |digest, game| mix(digest, game.fingerprint));
        let mut provenance = Provenance::default();
        provenance.note("inputs", &self.corpus.inputs);
        if let Some(earlier) = self.earlier {
            provenance.note("from", earlier.checksums());
        }
        provenance.note("features", self.options.features);
        provenance.note("games available", self.deck.len());
        provenance.note("games used", used.len());
        provenance.note("games digest", format!("{digest:016x}"));
        let per_member = if least == most { least.to_string() } else { format!("{least} to {most}") };
        provenance.note("games per member", per_member);
        provenance.note("shared games", self.bags.shared());
        provenance.note("ncl", self.options.ncl);
        provenance.note("rounds", self.options.rounds);
        if self.options.features == FeatureSet::Full {
            provenance.note("balancing games", self.balancing_games().len());
        }
        provenance.note("seed", self.options.seed);
        provenance
    }

    /// Up to 500 games that are not learned from, if there are any.
    ///
    /// # Errors
    /// If the workspace fails.
    pub fn spare_games(&self) -> Result<Option<Corpus>, Error> {
        let spare = &self.deck[self.used().len()..];
        (!spare.is_empty()).then(|| self.sample(spare)).transpose()
    }

    /// Up to 500 games, spread over those that are learned from.
    ///
    /// # Errors
    /// If the workspace fails.
    pub fn training_sample(&self) -> Result<Corpus, Error> {
        self.sample(self.used())
    }

    pub(crate) fn bag(&self, member: usize) -> Vec<&'a Listing> {
        self.bags.bag(member).map(|place| self.deck[place]).collect()
    }

    /// The games that are in some bag.
    pub(crate) fn dealt(&self) -> &[&'a Listing] {
        &self.deck[..self.bags.dealt()]
    }

    pub(crate) fn balancing_games(&self) -> &[&'a Listing] {
        match self.options.features {
            FeatureSet::Paper => &[],
            FeatureSet::Full => &self.deck[..self.deck.len().min(self.options.balancing_games)],
        }
    }

    /// The games that are learned from: the move model takes all, and the playouts those in bags.
    fn used(&self) -> &[&'a Listing] {
        match self.options.features {
            FeatureSet::Paper => self.dealt(),
            FeatureSet::Full => &self.deck,
        }
    }

    fn sample(&self, games: &[&Listing]) -> Result<Corpus, Error> {
        Corpus::of(&self.corpus.load(spread(games, SAMPLE_GAMES).copied())?, self.corpus.workspace())
    }
}

/// A random number that depends on these two alone.
fn mix(seed: u64, fingerprint: u64) -> u64 {
    let mut random = Pcg64::new(u128::from(seed) << 64 | u128::from(fingerprint), seed.into());
    random.advance(2);
    random.next_u64()
}
