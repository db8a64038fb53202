//! `sodan label`.

use crate::arena::Arena;

#[test]
fn shards_fill_one_folder_and_records_are_labelled_too() {
    let arena = Arena::new();
    arena.write("teacher", include_str!("../fixtures/mock-teacher.sh"));
    let own = "label --teacher 'sh teacher' --size 2 --games 60";
    arena.succeed(&format!("{own} --out whole --jobs 2"));
    for shard in [2, 1] {
        arena.succeed(&format!("{own} --out parts --shard {shard}/2"));
    }
    for batch in 1..=3 {
        let read = |folder| {
            sodan_train::labels::read_batch(&arena.path(&format!("{folder}/000000{batch}.labels"))).unwrap()
        };
        assert_eq!(read("parts"), read("whole"));
    }
    arena.write("games.sgf", "(;SZ[2];B[aa];W[bb])(;SZ[9];B[aa])");
    arena.succeed("label games.sgf --teacher 'sh teacher' --size 2 --out records");
    assert_eq!(
        sodan_train::labels::read_batch(&arena.path("records/0000001.labels")).unwrap()[0].labels.len(),
        3
    );
    arena.fail("label --teacher 'sh mock' --out none", 1, "lacks the command kata-raw-nn");
}
