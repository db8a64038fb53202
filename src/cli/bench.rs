//! `sodan bench`.

use std::io::{self, Write};
use std::num::NonZeroU64;

use sodan_go::Size;
use sodan_knowledge::judge::Speed;
use sodan_search::{Member, Preset, Sample, Settings, reference_playouts, time_search};
use sodan_shogi::{Benchmark, Style};

use crate::shipped;

/// The judged search gets so many times fewer playouts, and then takes about as long as the others.
const JUDGED_COST: NonZeroU64 = NonZeroU64::new(20).unwrap();

#[derive(clap::Args)]
pub struct Args {
    /// The board's size
    #[arg(long, value_name = "N", default_value = "9")]
    size: Size,
    /// Playouts of each kind [default: 100000 on 9x9, and fewer in proportion on larger boards]
    #[arg(long, value_name = "N")]
    playouts: Option<NonZeroU64>,
    /// Measure the shogi searcher instead, with so many nodes in each position [default: 1000000]
    #[arg(long, value_name = "NODES", num_args = 0..=1, default_missing_value = "1000000", conflicts_with_all = ["size", "playouts"])]
    shogi: Option<NonZeroU64>,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
}

pub fn run(args: Args) -> anyhow::Result<()> {
    match args.shogi {
        Some(nodes) => shogi(nodes, args.json),
        None => go(args),
    }
}

fn shogi(nodes: NonZeroU64, json: bool) -> anyhow::Result<()> {
    let knowledge = shipped::shogi(None)?;
    let mut object = serde_json::json!({ "version": crate::cli::JSON_VERSION, "nodes": nodes, "positions": Benchmark::POSITIONS });
    let mut table = format!("shogi, {} positions of {nodes} nodes, one thread", Benchmark::POSITIONS.len());
    for style in [Style::FullWidth, Style::Probability, Style::Narrow] {
        let result = Benchmark::run(&knowledge, style, nodes.get())?;
        let (speed, depth, signature) =
            (result.nodes_per_second, result.depth, format!("{:016x}", result.signature));
        table +=
            &format!("\n{style:12} {speed:9.0} nodes a second, depth {depth:4.1}, signature {signature}");
        object[style.to_string()] =
            serde_json::json!({ "nodes_per_second": speed, "depth": depth, "signature": signature });
    }
    Ok(writeln!(io::stdout(), "{}", if json { object.to_string() } else { table })?)
}

fn go(Args { size, playouts, json, .. }: Args) -> anyhow::Result<()> {
    let playouts =
        playouts.or(NonZeroU64::new(8_100_000 / size.area().max(81) as u64)).unwrap_or(NonZeroU64::MIN);
    let judges = shipped::judges();
    let search = |preset, playouts| {
        let member = |(weights, judges)| {
            Member::new(weights, &Settings::new(preset))
                .judging(Some(judges).filter(|_| preset == Preset::Strong))
        };
        let weights = shipped::weights(preset);
        time_search(
            size,
            playouts,
            weights.members().iter().zip(judges.by_member().cycle()).map(member).collect(),
        )
    };
    let (reference, judged) = (reference_playouts(size, playouts), playouts.div_ceil(JUDGED_COST));
    let (paper, unjudged, strong) = (
        search(Preset::Paper, playouts)?,
        search(Preset::Playouts, playouts)?,
        search(Preset::Strong, judged)?,
    );
    let speeds = judges.members()[0].speeds(size, Settings::default().leaves(size));
    let moves = reference.results[0] as f64 / playouts.get() as f64;
    let signature = |search| format!("{:016x}", Sample::signature([&reference, search]));
    let mut out = io::stdout().lock();
    if json {
        let speed = |it: &Speed| serde_json::json!({ "vectors": it.vectors.to_string(), "positions_per_second": it.positions, "share_of_peak": it.share_of_peak });
        let object = serde_json::json!({
            "version": crate::cli::JSON_VERSION,
            "size": size.lines(),
            "playouts": playouts,
            "playouts_per_second": reference.playouts_per_second,
            "moves_per_playout": moves,
            "search_playouts_per_second": paper.playouts_per_second,
            "unjudged_playouts_per_second": unjudged.playouts_per_second,
            "strong_playouts_per_second": strong.playouts_per_second,
            "signature": signature(&paper),
            "unjudged_signature": signature(&unjudged),
            "strong_signature": signature(&strong),
            "judge": speeds.iter().map(speed).collect::<Vec<_>>(),
        });
        return Ok(writeln!(out, "{object}")?);
    }
    writeln!(out, "{size}x{size}, {playouts} playouts of each kind and {judged} with judges, one thread")?;
    writeln!(
        out,
        "reference playouts {:9.0} a second, {moves:.1} moves each",
        reference.playouts_per_second
    )?;
    for (preset, sample) in
        [(Preset::Paper, &paper), (Preset::Playouts, &unjudged), (Preset::Strong, &strong)]
    {
        let (name, speed) = (format!("{preset} search"), sample.playouts_per_second);
        writeln!(out, "{name:18} {speed:9.0} a second, signature {}", signature(sample))?;
    }
    for Speed { vectors, positions, share_of_peak } in speeds {
        let percent = 100.0 * share_of_peak;
        writeln!(out, "a judge, {vectors:9} {positions:9.0} a second, {percent:.0}% of the core's peak")?;
    }
    Ok(())
}
