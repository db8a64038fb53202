//! The options that pick games from a collection.

use sodan_go::Size;
use sodan_records::{Filter, Rank};

use crate::cli::wrong_usage;

#[derive(clap::Args)]
#[group(id = "filter")]
#[command(next_help_heading = "Which games")]
pub struct Args {
    /// Only games on these boards, such as 9,13
    #[arg(long, value_name = "N", value_delimiter = ',')]
    size: Vec<Size>,
    /// Only games in which both players have at least this rank, such as 5k, 3d or 1p
    #[arg(long, value_name = "RANK")]
    min_rank: Option<Rank>,
    /// Only games in which both players have at most this rank
    #[arg(long, value_name = "RANK")]
    max_rank: Option<Rank>,
    /// Only games with at least so many handicap stones
    #[arg(long, value_name = "N")]
    min_handicap: Option<usize>,
    /// Only games with at most so many handicap stones; 0 for even games
    #[arg(long, value_name = "N")]
    max_handicap: Option<usize>,
}

impl Args {
    pub fn filter(&self) -> anyhow::Result<Filter> {
        if self.max_rank.is_some() && self.min_rank > self.max_rank {
            return Err(wrong_usage("--min-rank is above --max-rank"));
        }
        if self.max_handicap.is_some() && self.min_handicap > self.max_handicap {
            return Err(wrong_usage("--min-handicap is above --max-handicap"));
        }
        let mut filter = Filter::default();
        (filter.sizes, filter.min_rank, filter.max_rank) = (self.size.clone(), self.min_rank, self.max_rank);
        (filter.min_handicap, filter.max_handicap) = (self.min_handicap.unwrap_or(0), self.max_handicap);
        Ok(filter)
    }
}
