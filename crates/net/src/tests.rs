//! The kernels against a plain net in double precision, and gradients against its finite differences.

use std::cell::RefCell;

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg32;

use crate::buffer::Buffer;
use crate::optimiser::orthogonalise;
use crate::shape::Layer;
use crate::*;

type Rows = Vec<Vec<f64>>;

/// The outputs for one grid: each cell's, and last the whole grid's.
/// `adjust` may change the input of each step, in the order of a tape.
fn reference(
    shape: Shape,
    parameters: &[f64],
    side: usize,
    cells: &[Cell],
    adjust: &dyn Fn(&Rows) -> Rows,
) -> Rows {
    let mut layers = shape.layers().into_iter();
    let mut apply = |rows: &Rows| affine(layers.next().unwrap(), parameters, side, rows);
    let planes = cells.iter().map(|it| (0..32).map(|bit| f64::from(it.planes >> bit & 1)).collect());
    let mut trunk = apply(&adjust(&planes.collect()));
    for block in 0..shape.blocks() {
        let before = apply(&adjust(&trunk));
        let before = if block > 0 { adjust(&before) } else { before };
        let mut middle = before.clone();
        for (row, cell) in middle.iter_mut().zip(cells).filter(|_| block > 0) {
            for (other, _) in
                before.iter().zip(cells).filter(|(_, it)| block % 2 == 0 || it.region == cell.region)
            {
                (0..16).for_each(|channel| row[channel] = row[channel].max(other[channel]).max(0.0));
            }
        }
        trunk.iter_mut().flatten().zip(apply(&adjust(&middle)).concat()).for_each(|(sum, term)| *sum += term);
    }
    let head = apply(&adjust(&trunk));
    let head = adjust(&head);
    let column = |channel: usize| head.iter().map(move |row| row[channel].max(0.0));
    let means = (0..shape.channels()).map(|channel| column(channel).sum::<f64>() / cells.len() as f64);
    let maxima = (0..shape.channels()).map(|channel| column(channel).fold(0.0, f64::max));
    let summary = means.clone().chain(maxima).chain(means.map(|mean| mean * side as f64 / 12.0)).collect();
    let (for_cells, hidden) = (apply(&head), apply(&adjust(&vec![summary])));
    [for_cells, apply(&adjust(&hidden))].concat()
}

fn affine(layer: Layer, parameters: &[f64], side: usize, rows: &Rows) -> Rows {
    let (weights, mut result) =
        (&parameters[layer.weights()], vec![parameters[layer.biases()].to_vec(); rows.len()]);
    for (cell, sums) in result.iter_mut().enumerate() {
        for tap in 0..layer.taps {
            let (y, x) = ((cell / side + tap / 3).wrapping_sub(1), (cell % side + tap % 3).wrapping_sub(1));
            let source =
                if layer.taps == 1 { Some(cell) } else { (y < side && x < side).then(|| y * side + x) };
            for (input, value) in source.iter().flat_map(|&it| &rows[it]).enumerate() {
                let row = &weights[(tap * layer.inputs + input) * layer.outputs..];
                sums.iter_mut().zip(row).for_each(|(sum, weight)| *sum += value.max(0.0) * weight);
            }
        }
    }
    result
}

/// A net in which no layer is near zero.
fn net(shape: &str, random: &mut Pcg32) -> Net {
    let mut net = Net::random(shape.parse().unwrap(), random);
    net.parameters.iter_mut().for_each(|it| *it += random.random_range(-0.08..0.08));
    net
}

fn batch(side: usize, grids: usize, random: &mut Pcg32) -> Batch {
    let mut batch = Batch::default();
    batch.reset(side);
    for _ in 0..grids {
        batch
            .push()
            .fill_with(|| Cell { planes: random.random(), region: random.random_range(0..side as u16 + 1) });
    }
    batch
}

fn flat(outputs: &Outputs, grids: usize) -> Vec<f32> {
    (0..grids).flat_map(|grid| [outputs.of(grid).0.as_flattened(), outputs.of(grid).1].concat()).collect()
}

fn expected(net: &Net, parameters: &[f64], batch: &Batch) -> Vec<f64> {
    batch
        .cells
        .chunks(batch.area())
        .flat_map(|cells| reference(net.shape, parameters, batch.side, cells, &Rows::clone).concat())
        .collect()
}

fn doubles(net: &Net) -> Vec<f64> {
    net.parameters.iter().map(|&it| it.into()).collect()
}

fn slopes(batch: &Batch, random: &mut Pcg32) -> Outputs {
    let mut slopes = Outputs::default();
    slopes.reset(batch);
    slopes.cells.iter_mut().chain(&mut *slopes.grids).for_each(|it| *it = random.random_range(-1.0..1.0));
    slopes
}

/// The outputs, the gradient and the tape.
fn learn(learner: &Learner, net: &Net, batch: &Batch, slopes: &Outputs) -> (Vec<f32>, Buffer, Tape) {
    let (mut workspace, mut tape, mut outputs, mut sum) = <(_, _, _, Buffer)>::default();
    let mut gradient = learner.gradient();
    // A gradient that has been drained starts from zero.
    for _ in 0..2 {
        learner.run(batch, &mut workspace, &mut tape, &mut outputs);
        learner.learn(batch, &mut workspace, &tape, slopes, &mut gradient);
        gradient.drain_into(Vectors::default(), sum.reset(net.parameters.len()));
    }
    (flat(&outputs, batch.grids()), sum, tape)
}

#[test]
fn every_set_of_instructions_agrees_with_the_reference_on_every_side() {
    let (random, mut workspace, mut outputs) =
        (&mut Pcg32::seed_from_u64(1), Workspace::default(), Outputs::default());
    let mut digest = crc32fast::Hasher::new();
    for side in 2..=19 {
        let (net, grids) = (net(["48x2", "16x4", "32x1", "80x1", "64x2"][side % 5], random), 1 + 20 / side);
        let batch = batch(side, grids, random);
        let expected = expected(&net, &doubles(&net), &batch);
        let scale = expected.iter().fold(0.0, |most, it| it.abs().max(most));
        let mut fused = Vec::new();
        for (index, vectors) in Vectors::available().into_iter().enumerate() {
            Evaluator::new(&net, vectors).run(&batch, &mut workspace, &mut outputs);
            let found = flat(&outputs, grids);
            assert_eq!(found.len(), expected.len());
            for (&found, expected) in found.iter().zip(&expected) {
                assert!(
                    (f64::from(found) - expected).abs() < 4e-3 * scale,
                    "{vectors}, {side}: {found}, {expected}"
                );
            }
            fused.extend((index > 0).then_some(found));
        }
        assert!(fused.iter().all(|it| *it == fused[0]), "{side}");
        fused.iter().take(1).flatten().for_each(|it| digest.update(&it.to_le_bytes()));
    }
    if Vectors::available().len() > 1 {
        assert_eq!(digest.finalize(), 1_611_895_264, "seeded games would differ on this processor");
    }
}

/// The largest inputs meet weights of their own sign, in every pattern of a patch that the map adds up most.
#[test]
fn no_sum_of_integers_overflows() {
    let (mut workspace, mut outputs) = (Workspace::default(), Outputs::default());
    let mut net = Net::random("16x1".parse().unwrap(), &mut Pcg32::seed_from_u64(6));
    net.parameters.fill(0.01);
    let evaluators: Vec<_> = Vectors::available().into_iter().map(|it| Evaluator::new(&net, it)).collect();
    let signs = [[1, 0, 0, 1, 0], [0, 1, 0, 1, 0], [0, 1, 0, 0, 1]];
    for (rows, columns, is_turned) in (0..18).map(|it| (signs[it % 3], signs[it / 3 % 3], it >= 9)) {
        let mut batch = Batch::default();
        batch.reset(7);
        for (cell, place) in batch.push().iter_mut().zip(0..) {
            let is_set = (rows[(place / 7 + 3) % 5] == columns[(place % 7 + 3) % 5]) != is_turned;
            cell.planes = if is_set { u32::MAX } else { 0 };
        }
        let expected = expected(&net, &doubles(&net), &batch);
        for evaluator in &evaluators {
            evaluator.run(&batch, &mut workspace, &mut outputs);
            assert!(
                flat(&outputs, 1).iter().zip(&expected).all(|(&a, b)| (f64::from(a) / b - 1.0).abs() < 0.02)
            );
        }
    }
}

/// The loss by the reference, with each step's input moved by as much as rounding moved it on the `tape`. So the same
/// rectifiers are open and the same cells are maxima, which the two would otherwise settle differently in close cases.
fn loss_along<'a>(
    net: &'a Net,
    batch: &'a Batch,
    Tape(tape): &Tape,
    slopes: &Outputs,
) -> impl Fn(&[f64]) -> f64 {
    let (grids, slopes) = (|| batch.cells.chunks(batch.area()), flat(slopes, batch.grids()));
    let mut shifts = Vec::new();
    for (grid, cells) in grids().enumerate() {
        let own = RefCell::new(Vec::<Rows>::new());
        reference(net.shape, &doubles(net), batch.side, cells, &|rows| {
            let noted =
                tape[own.borrow().len()].chunks(rows[0].len()).skip(grid * rows.len()).take(rows.len());
            let noted: Rows = noted.map(|row| row.iter().map(|&it| it.into()).collect()).collect();
            own.borrow_mut().push(moved(&noted, rows, -1.0));
            noted
        });
        shifts.extend(own.take());
    }
    move |parameters| {
        let shifts = RefCell::new(shifts.iter());
        let adjust = |rows: &Rows| moved(rows, shifts.borrow_mut().next().unwrap(), 1.0);
        let outputs =
            grids().flat_map(|cells| reference(net.shape, parameters, batch.side, cells, &adjust).concat());
        outputs.zip(&slopes).map(|(output, &slope)| output * f64::from(slope)).sum()
    }
}

fn moved(rows: &Rows, by: &Rows, factor: f64) -> Rows {
    rows.iter()
        .zip(by)
        .map(|(row, by)| row.iter().zip(by).map(|(it, by)| it + factor * by).collect())
        .collect()
}

/// Equal inputs meet equal slopes in every cell, so each tap's gradient is the number of cells that it reaches.
#[test]
fn no_sum_of_a_gradient_overflows() {
    let layer = "16x1".parse::<Shape>().unwrap().layers()[1];
    for (vectors, side) in Vectors::available().into_iter().flat_map(|it| [3, 7, 8].map(|side| (it, side))) {
        let batch = batch(side, 3, &mut Pcg32::seed_from_u64(7));
        let [mut input, mut places, mut taps] =
            [batch.cells.len(), 25 * 16, 9 * 16].map(|it| Buffer::zeros(16 * it));
        input.fill(1.0);
        integer::Integer::default().add_gradient((vectors, layer), &batch, [&input, &input], &mut places);
        winograd::filters_back(vectors, &places, &mut taps);
        for (tap, matrix) in taps.chunks(layer.matrix()).enumerate() {
            let reached = 3 * (side - usize::from(tap / 3 != 1)) * (side - usize::from(tap % 3 != 1));
            assert!(
                matrix.iter().all(|it| (it / reached as f32 - 1.0).abs() < 0.03),
                "{vectors}, {side}, {tap}"
            );
        }
    }
}

#[test]
fn gradients_match_finite_differences_in_every_layer() {
    let random = &mut Pcg32::seed_from_u64(2);
    for (shape, side, grids) in
        [("32x2", 4, 2), ("48x1", 2, 3), ("16x4", 7, 1), ("64x1", 3, 4), ("16x1", 9, 8)]
    {
        let (net, batch) = (net(shape, random), batch(side, grids, random));
        let slopes = slopes(&batch, random);
        let mut fused = Vec::new();
        for vectors in Vectors::available() {
            let (_, sum, tape) = learn(&Learner::new(&net, vectors, None), &net, &batch, &slopes);
            fused.push(sum.clone());
            if fused.len() > 2 {
                assert!(sum == fused[1], "{vectors}");
                continue;
            }
            let loss = loss_along(&net, &batch, &tape, &slopes);
            for range in net.shape.layers().into_iter().flat_map(|layer| [layer.weights(), layer.biases()]) {
                let scale = range.clone().fold(0.0, |most, index| sum[index].abs().max(most));
                assert!(scale > 0.0);
                for index in [(); 4].map(|()| random.random_range(range.clone())) {
                    let [up, down] = [1e-9, -1e-9].map(|change| {
                        let mut parameters = doubles(&net);
                        parameters[index] += change;
                        loss(&parameters)
                    });
                    let (found, difference) = (sum[index], ((up - down) / 2e-9) as f32);
                    assert!(
                        (found - difference).abs() < 0.02 * scale,
                        "{shape}, {index}: {found}, {difference} of {scale}"
                    );
                }
            }
        }
    }
}

#[test]
fn tiles_give_the_outputs_and_gradients_of_vectors_to_within_their_rounding() {
    let Some(tiles) = Tiles::detect() else { return eprintln!("this processor has no tiles to test") };
    let random = &mut Pcg32::seed_from_u64(5);
    let distance = |a: &[f32], b: &[f32]| {
        (a.iter().zip(b).map(|(a, b)| (a - b).powi(2)).sum::<f32>() / a.iter().map(|it| it * it).sum::<f32>())
            .sqrt()
    };
    for side in 2..=19 {
        // With no pooling, where rounding may choose another maximum.
        let (net, batch) =
            (net(["32x1", "64x1", "96x1"][side % 3], random), batch(side, 1 + 30 / side, random));
        let mut slopes = slopes(&batch, random);
        slopes.grids.fill(0.0);
        let [exact, rounded] = [None, Some(tiles)]
            .map(|it| learn(&Learner::new(&net, Vectors::default(), it), &net, &batch, &slopes));
        assert!((1e-5..0.01).contains(&distance(&exact.0, &rounded.0)), "{side}");
        for range in net.shape.layers()[..3].iter().map(|layer| layer.weights()) {
            assert!(distance(&exact.1[range.clone()], &rounded.1[range]) < 0.15, "{side}");
        }
    }
}

#[test]
fn an_orthogonalised_matrix_has_nearly_orthonormal_columns() {
    let (random, mut matrix) = (&mut Pcg32::seed_from_u64(3), Buffer::zeros(144 * 16));
    for row in matrix.chunks_mut(16) {
        let common = random.random_range(-30.0..30.0);
        row.fill_with(|| common + random.random_range(-10.0..10.0));
    }
    orthogonalise(Vectors::default(), &mut matrix, 16);
    for (a, b) in (0..256).map(|it| (it / 16, it % 16)) {
        let inner: f32 = matrix.chunks(16).map(|row| row[a] * row[b]).sum();
        assert!((inner - f32::from(a == b)).abs() < 0.55, "{a}, {b}: {inner}");
    }
}

#[test]
fn a_file_keeps_its_nets_to_12_bits_and_shows_any_damage() {
    let random = &mut Pcg32::seed_from_u64(4);
    let (nets, notes) =
        ([net("16x1", random), net("32x2", random)], vec![("seed".to_owned(), "4".to_owned())]);
    let bytes = file::encode(&notes, &nets);
    let (read_notes, read, _) = file::decode(&bytes).unwrap();
    let read: Vec<_> = read.iter().map(file::Packed::unpack).collect();
    assert_eq!((&read_notes, read.len()), (&notes, 2));
    for (kept, given) in
        read.iter().zip(&nets).flat_map(|(a, b)| a.parameters.chunks(16).zip(b.parameters.chunks(16)))
    {
        let most = given.iter().fold(0.0, |most, it| it.abs().max(most));
        assert!(kept.iter().zip(given).all(|(kept, given)| (kept - given).abs() <= most / 4000.0));
    }
    for place in (0..40).chain((0..100).map(|_| random.random_range(0..bytes.len()))) {
        let mut changed = bytes.clone();
        changed[place] ^= 1 << (place % 8);
        assert!(file::decode(&changed).is_err() && file::decode(&bytes[..place]).is_err(), "{place}");
    }
    let mut infinite = nets[0].clone();
    infinite.parameters[7] = 1e9;
    for nets in [&[][..], &[infinite]] {
        assert_eq!(
            file::decode(&file::encode(&notes, nets)),
            Err(file::Error::Damaged("its nets are impossible"))
        );
    }
}
