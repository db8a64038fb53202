//! `sodan bench`.

use std::io::{self, Write};
use std::num::NonZeroU64;

use sodan_go::Size;
use sodan_knowledge::Weights;
use sodan_search::Benchmark;
use sodan_shogi_search::{Benchmark as ShogiBenchmark, Style};

use crate::embedded;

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
    let knowledge = embedded::shogi(None)?;
    let mut object = serde_json::json!({ "version": crate::JSON_VERSION, "nodes": nodes, "positions": ShogiBenchmark::POSITIONS });
    let mut table =
        format!("shogi, {} positions of {nodes} nodes, one thread", ShogiBenchmark::POSITIONS.len());
    for style in [Style::FullWidth, Style::Probability, Style::Narrow] {
        let result = ShogiBenchmark::run(&knowledge, style, nodes.get())?;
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
    let (paper, strong) = (Weights::from_bytes(embedded::PAPER)?, Weights::from_bytes(embedded::STRONG)?);
    let result = Benchmark::run(size, playouts, &paper, &strong)?;
    let signature = format!("{:016x}", result.signature);
    let mut out = io::stdout().lock();
    if json {
        let object = serde_json::json!({
            "version": crate::JSON_VERSION,
            "size": size.lines(),
            "playouts": playouts,
            "playouts_per_second": result.playouts_per_second,
            "moves_per_playout": result.moves_per_playout,
            "search_playouts_per_second": result.search_playouts_per_second,
            "strong_playouts_per_second": result.strong_playouts_per_second,
            "signature": signature,
        });
        writeln!(out, "{object}")?;
    } else {
        writeln!(out, "{size}x{size}, {playouts} playouts of each kind, one thread")?;
        writeln!(
            out,
            "reference playouts {:9.0} a second, {:.1} moves each",
            result.playouts_per_second, result.moves_per_playout
        )?;
        writeln!(out, "paper search       {:9.0} a second", result.search_playouts_per_second)?;
        writeln!(out, "strong search      {:9.0} a second", result.strong_playouts_per_second)?;
        writeln!(out, "signature          {signature}")?;
    }
    Ok(())
}
