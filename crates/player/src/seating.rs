//! From options to the built-in members and their search, within the memory allowed.

use std::num::NonZeroUsize;

use sodan_consult::RuleName;
use sodan_go::{Color, Game, Vertex};
use sodan_knowledge::{Layers, MemberWeights};
use sodan_search::{Member, Preset, Resources, Search, SearchError, Settings};

use crate::{Options, OptionsError};

/// Memory that is not the tree's: the program itself, and then each member's weights and table.
const BASE_BYTES: usize = 16 << 20;
const MEMBER_BYTES: usize = 3 << 19;
/// Each thread's tally of the root's moves, for each member.
const TALLY_BYTES: usize = 9 << 10;
/// What members share grows with the weights file, which is held as it was read and as it is used.
const FILE_COPIES: usize = 3;

/// The built-in members' knowledge.
pub(crate) struct Seating {
    /// One for each set of weights in use. The seats take them in turn.
    distinct: Vec<Member>,
    /// Whose playouts judge life and death: the strong preset's, whichever preset plays.
    pub surveyor: Member,
}

impl Seating {
    /// With the built-in members' search, if there are any, and after it under 2-Hirn that of the last
    /// of them, who is then the sub.
    pub fn new(options: &Options) -> Result<(Self, Vec<Search>), OptionsError> {
        if options.members == 0 && options.seats.is_empty() {
            return Err(OptionsError::NoMembers);
        }
        if options.members > Options::MAX_MEMBERS {
            return Err(OptionsError::TooManyMembers(options.members));
        }
        let reference = [MemberWeights::reference()];
        let weights = options.weights.as_ref().map_or(&reference[..], |weights| weights.members());
        let used = weights.iter().take(options.members.max(1));
        let distinct: Vec<_> = used.map(|weights| Member::new(weights, &options.settings)).collect();
        let mut members: Vec<_> = distinct.iter().cycle().take(options.members).cloned().collect();
        let has_sub = options.vote.rule == RuleName::TwoHirn && options.seats.is_empty() && members.len() > 1;

        let file = options.weights.as_ref().map_or(0, Layers::file_length);
        let tallies = options.members * options.threads.get() * TALLY_BYTES;
        let overhead = BASE_BYTES + tallies + FILE_COPIES * file + (distinct.len() + 1) * MEMBER_BYTES;
        let least = overhead + options.members * (128 << 10);
        if options.memory < least {
            return Err(OptionsError::TooLittleMemory(least));
        }
        let mut resources = Resources::default();
        // Pruning needs a little room beside the tree.
        resources.tree_bytes = (options.memory - overhead) / 8 * 7;
        (resources.threads, resources.seed) = (options.threads, options.seed);
        let sub = members.pop_if(|_| has_sub).map(|member| {
            resources.tree_bytes /= 2;
            sub_search(member, &options.settings, resources)
        });
        let main = (!members.is_empty()).then(|| Search::new(members, options.settings.clone(), resources));
        let surveyor = Member::new(&weights[0], &Settings::new(Preset::Strong));
        Ok((Self { distinct, surveyor }, main.into_iter().chain(sub).collect::<Result<_, _>>()?))
    }

    /// The probability that the weights give each of `color`'s moves before any search, the
    /// likeliest first: those of the member in `seat`, or the mean of all.
    pub fn priors(
        &self,
        game: &Game,
        color: Color,
        seat: Option<usize>,
        settings: &Settings,
    ) -> Result<Vec<(Vertex, f32)>, SearchError> {
        let one = |seat| std::slice::from_ref(&self.distinct[seat % self.distinct.len()]);
        let members = seat.map_or(&self.distinct[..], one);
        let mut resources = Resources::default();
        resources.tree_bytes = 0;
        let mut priors = std::collections::BTreeMap::new();
        for member in members {
            let mut search = Search::new(vec![member.clone()], settings.clone(), resources)?;
            search.set_position(game, color, |_| true);
            for line in search.pooled(usize::MAX) {
                if let Some(vertex) = line.first.vertex() {
                    *priors.entry(vertex).or_default() += line.prior / members.len() as f32;
                }
            }
        }
        let mut priors: Vec<(Vertex, f32)> = priors.into_iter().collect();
        priors.sort_by(|a, b| b.1.total_cmp(&a.1));
        Ok(priors)
    }
}

/// A narrow, deep search on one thread: it tries only the likeliest few moves of each position.
fn sub_search(member: Member, settings: &Settings, mut resources: Resources) -> Result<Search, SearchError> {
    let mut settings = settings.clone();
    for (name, value) in [("rave", "1"), ("width", "2"), ("widening", "0.3"), ("expand_visits", "1")] {
        settings.set(name, value).expect("the table has this parameter");
    }
    // Its member is the first of its search, so it would otherwise share the first member's stream.
    (resources.threads, resources.seed) = (NonZeroUsize::MIN, !resources.seed);
    Search::new(vec![member], settings, resources)
}
