//! A node's worth from its own verdicts and its children's worth.

use crate::params::Params;
use crate::tree::{Node, Worth};

/// The worth of a node as one more of its visits ends: on itself with a `reward`, or else below it.
///
/// It is a mean by visits, in which a child that is worse than the rest counts for less, and the more so the surer
/// that is. Such visits only made sure that nothing was missed, and would not be played.
pub(super) fn of(node: &Node, children: &[Node], reward: Option<f32>, params: &Params) -> Worth {
    let tried = || {
        let seen = children.iter().map(|child| (child.settled().0, child.worth())).filter(|it| it.0 > 0.0);
        seen.map(|(visits, Worth { mean, deviation, .. })| (visits, 1.0 - mean, deviation))
    };
    let (below, sum) =
        tried().fold((0.0, 0.0), |(all, sum), (visits, mean, _)| (all + visits, sum + visits * mean));
    // A node that has lost its children to pruning goes on from what they showed.
    let mut own = if below > 0.0 { node.worth().own } else { node.worth().mean };
    let here = (node.settled().0 + 1.0 - below).max(f32::from(reward.is_some()));
    own += reward.map_or(0.0, |reward| (reward - own) / here);

    let (mut weights, mut means, mut squares) = (0.0, 0.0, 0.0);
    for (visits, mean, deviation) in tried() {
        let shortfall = SURENESS * (mean - sum / below) * visits.sqrt().sqrt();
        let weight = visits * libm::expf(-params.doubt * libm::logf(1.0 + libm::expf(shortfall.min(20.0))));
        weights += weight;
        means += weight * mean;
        squares += weight * (mean * mean + deviation * deviation);
    }
    let (share, total) = (if weights > 0.0 { below / weights } else { 0.0 }, (here + below).max(1.0));
    let mean = (here * own + share * means) / total;
    let square = (here * own * own + share * squares) / total;
    Worth { mean, deviation: (square - mean * mean).max(0.0).sqrt(), own }
}

/// The logit of being worse, for each unit by which a child of one visit falls short.
const SURENESS: f32 = 3.7;

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Settings;
    use crate::tree::Reward;

    /// Ends a visit on `node`, or below it.
    fn visit(node: &Node, children: &[Node], reward: Option<f32>, doubt: f32) -> Worth {
        let params = Params { doubt, ..*Settings::default().on(sodan_go::Size::MAX) };
        node.book();
        node.settle(of(node, children, reward, &params), Reward::new(0.5));
        node.worth()
    }

    #[test]
    fn without_doubt_it_is_the_plain_mean_and_deviation_and_with_it_bad_replies_count_less() {
        let visits = [(0, 0.9), (1, 0.2), (0, 0.7), (2, 0.5), (0, 0.8), (1, 0.1)];
        let [plain, doubting] = [0.0, 1.0].map(|doubt| {
            let (parent, children) = <(Node, [Node; 3])>::default();
            visit(&parent, &[], Some(0.4), doubt);
            for (child, reward) in visits {
                visit(&children[child], &[], Some(reward), doubt);
                visit(&parent, &children, None, doubt);
            }
            parent.worth()
        });
        let rewards: Vec<f32> = visits.iter().map(|it| 1.0 - it.1).chain([0.4]).collect();
        let mean = rewards.iter().sum::<f32>() / 7.0;
        let deviation = (rewards.iter().map(|it| (it - mean).powi(2)).sum::<f32>() / 7.0).sqrt();
        // Visits that end on one leaf are one opinion, whose scatter is not kept.
        assert!((plain.mean - mean).abs() < 1e-4 && (plain.deviation - deviation).abs() < 0.01, "{plain:?}");
        assert!((0.2..plain.mean - 0.1).contains(&doubting.mean), "{doubting:?}");
    }

    #[test]
    fn a_pruned_node_keeps_what_its_children_showed() {
        let (parent, children) = <(Node, [Node; 1])>::default();
        visit(&parent, &[], Some(0.0), 0.0);
        for _ in 0..8 {
            visit(&children[0], &[], Some(0.0), 0.0);
            visit(&parent, &children, None, 0.0);
        }
        assert!((visit(&parent, &[], Some(0.0), 0.0).mean - 0.8).abs() < 1e-4);
    }
}
