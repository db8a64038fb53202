//! Stepwise MM: the weights take one small step after each batch of games.
//!
//! With `w` a feature's wins in the batch and `e` the wins that the model expected, MM on the batch
//! alone would multiply its weight by `w / e`. Here the earlier batches count as `s` more wins, all
//! expected, so the factor is `(s + w) / (s + e)`. That is MM on running sums of wins and exposure,
//! both decayed so that `s` grows only as the root of the evidence.
//!
//! Only arithmetic and square roots are used, which IEEE 754 rounds alike on every machine.

use serde::{Deserialize, Serialize};
use sodan_knowledge::moves::{Level, MoveModel, Vocabulary};

use super::sample::Sample;

/// `s` is `prior + memory * sqrt(evidence)`, before cooling and damping.
#[derive(Clone, Copy, Serialize, Deserialize)]
struct Inertia {
    prior: f32,
    memory: f32,
}

const TABLES: Inertia = Inertia { prior: 16.0, memory: 6.0 };
const SHAPES: Inertia = Inertia { prior: 4.0, memory: 4.0 };
/// An earlier model's weights have much evidence behind them, which its file does not keep.
const EARLIER_TABLES: Inertia = Inertia { prior: 400.0, ..TABLES };
const EARLIER_SHAPES: Inertia = Inertia { prior: 50.0, ..SHAPES };
/// All of a move's features step at once, so a frequent one takes only a part of its step: `s` gains
/// this many times `e`.
const DAMPING: f32 = 8.0;
/// By this part the steps have shrunk at the end, which leaves less noise in the weights.
const COOLING: f32 = 0.8;

#[derive(Clone, Copy, Default, Serialize, Deserialize)]
struct Account {
    /// In the present batch.
    #[serde(skip)]
    won: f32,
    /// In the present batch.
    #[serde(skip)]
    expected: f32,
    /// The mean of the two, over all earlier batches.
    evidence: f32,
}

/// It can be stored between two batches.
#[derive(Serialize, Deserialize)]
pub(super) struct Learner {
    #[serde(with = "as_parts")]
    pub vocabulary: Vocabulary,
    pub weights: Vec<f32>,
    accounts: Vec<Account>,
    tables: Inertia,
    shapes: Inertia,
    /// The features that occur in the present batch.
    #[serde(skip)]
    touched: Vec<u32>,
}

impl Learner {
    pub fn new(vocabulary: Vocabulary) -> Self {
        let features = vocabulary.features();
        Self {
            vocabulary,
            weights: vec![1.0; features],
            accounts: vec![Account::default(); features],
            tables: TABLES,
            shapes: SHAPES,
            touched: Vec::new(),
        }
    }

    /// Goes on from an earlier model.
    pub fn after(model: &MoveModel) -> Self {
        let weights = model.levels().iter().map(|level| level.weight()).collect();
        Self {
            weights,
            tables: EARLIER_TABLES,
            shapes: EARLIER_SHAPES,
            ..Self::new(model.vocabulary().clone())
        }
    }

    /// Adds a game to the batch, as if it had been played so many `times`.
    pub fn add(&mut self, sample: &Sample, times: f32) {
        let mut touched = self.touched.len();
        self.touched.resize(touched + sample.features.len(), 0);
        for &(feature, index) in &sample.features {
            let (account, (_, outcome)) =
                (&mut self.accounts[feature as usize], sample.moves[index as usize]);
            self.touched[touched] = feature;
            touched += usize::from(account.expected == 0.0);
            account.won += times * outcome.won;
            account.expected += times * outcome.expected;
        }
        self.touched.truncate(touched);
    }

    /// Ends the batch. `done` is the share of the training that lies before it.
    pub fn step(&mut self, done: f32) {
        let (least, most) = (Level::MIN.weight(), Level::MAX.weight());
        let cooling = 1.0 / (1.0 - COOLING * done * done);
        for feature in self.touched.drain(..).map(|feature| feature as usize) {
            let Account { won, expected, evidence } = self.accounts[feature];
            let Inertia { prior, memory } =
                if feature < self.vocabulary.first_shape() { self.tables } else { self.shapes };
            let settled = prior + cooling * memory * evidence.sqrt() + DAMPING * expected;
            let weight = self.weights[feature] * (settled + won) / (settled + expected);
            self.weights[feature] = weight.clamp(least, most);
            self.accounts[feature] =
                Account { evidence: evidence + (won + expected) / 2.0, ..Account::default() };
        }
    }

    pub fn finish(self) -> MoveModel {
        let levels = self.weights.into_iter().map(Level::nearest).collect();
        MoveModel::new(self.vocabulary, levels).expect("each feature has a weight")
    }
}

mod as_parts {
    use serde::de::Error;
    use serde::{Deserialize, Deserializer, Serialize, Serializer};
    use sodan_knowledge::moves::Vocabulary;

    pub fn serialize<S: Serializer>(vocabulary: &Vocabulary, serializer: S) -> Result<S::Ok, S::Error> {
        vocabulary.parts().serialize(serializer)
    }

    pub fn deserialize<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Vocabulary, D::Error> {
        let (table_bits, buckets) = Deserialize::deserialize(deserializer)?;
        Vocabulary::new(table_bits, buckets).ok_or_else(|| D::Error::custom("a size is out of range"))
    }
}
