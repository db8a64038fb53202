//! `sodan bench`.

use std::io::{self, Write};
use std::num::NonZeroU64;

use sodan_go::Size;
use sodan_search::{Member, Preset, Sample, Settings, reference_playouts, time_search};
use sodan_shogi::{Benchmark, Style};

use crate::shipped;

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
    let search = |preset| {
        let member = |weights| Member::new(weights, &Settings::new(preset));
        time_search(size, playouts, shipped::weights(preset).members().iter().map(member).collect())
    };
    let (reference, paper, strong) =
        (reference_playouts(size, playouts), search(Preset::Paper)?, search(Preset::Strong)?);
    let moves = reference.results[0] as f64 / playouts.get() as f64;
    let signature = |search| format!("{:016x}", Sample::signature([&reference, search]));
    let mut out = io::stdout().lock();
    if json {
        let object = serde_json::json!({
            "version": crate::cli::JSON_VERSION,
            "size": size.lines(),
            "playouts": playouts,
            "playouts_per_second": reference.playouts_per_second,
            "moves_per_playout": moves,
            "search_playouts_per_second": paper.playouts_per_second,
            "strong_playouts_per_second": strong.playouts_per_second,
            "signature": signature(&paper),
            "strong_signature": signature(&strong),
        });
        return Ok(writeln!(out, "{object}")?);
    }
    writeln!(out, "{size}x{size}, {playouts} playouts of each kind, one thread")?;
    writeln!(
        out,
        "reference playouts {:9.0} a second, {moves:.1} moves each",
        reference.playouts_per_second
    )?;
    for (preset, sample) in [(Preset::Paper, &paper), (Preset::Strong, &strong)] {
        writeln!(
            out,
            "{:18} {:9.0} a second, signature {}",
            format!("{preset} search"),
            sample.playouts_per_second,
            signature(sample)
        )?;
    }
    Ok(())
}
