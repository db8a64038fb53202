//! Criterion benchmarks of the board and of each preset's search.
#![allow(missing_docs)] // `criterion_group!` makes a public function.

use criterion::{Criterion, Throughput, criterion_group, criterion_main};
use sodan_go::{Game, Size};
use sodan_knowledge::{MemberWeights, Weights};
use sodan_search::{Member, Outlook, Position, Preset, Resources, Search, Settings};

const PLAYOUTS: u64 = 2000;

fn playouts(criterion: &mut Criterion) {
    for lines in [9, 19] {
        let game = Game::new(Size::new(lines).unwrap());
        let mut group = criterion.benchmark_group(format!("{lines}x{lines}"));
        group.throughput(Throughput::Elements(PLAYOUTS)).sample_size(20);

        let reference = Member::new(&MemberWeights::reference(), &Settings::new(Preset::Paper));
        group.bench_function("playouts", |bencher| {
            bencher.iter(|| Outlook::sample(&game, &reference, |done| done < PLAYOUTS))
        });

        for preset in [Preset::Paper, Preset::Playouts] {
            let weights = Weights::load(format!("patterns/{preset}.weights").as_ref()).unwrap();
            let settings = Settings::new(preset);
            let members: Vec<_> = weights.members().iter().map(|it| Member::new(it, &settings)).collect();
            let each = PLAYOUTS / members.len() as u64;
            let mut search = Search::new(members, Resources::default()).unwrap();
            group.bench_function(format!("{preset} search"), |bencher| {
                bencher.iter(|| {
                    search.clear();
                    search.set_position(&Position::from(&game));
                    search.run(&each);
                });
            });
        }
    }
}

criterion_group!(benches, playouts);
criterion_main!(benches);
