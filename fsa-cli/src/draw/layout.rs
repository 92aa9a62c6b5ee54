//! Places a graph in columns, from left to right (Sugiyama's method).
//!
//! Nodes take the even columns. An edge gets a slot of its own in every column that it crosses, and
//! one of them is the size of its label, so no edge crosses a node and no labels overlap.

use std::ops::Range;

const COLUMN_GAP: f64 = 20.0;
const ROW_GAP: f64 = 14.0;
const SWEEPS: usize = 24;

#[derive(Clone, Copy, Default)]
pub struct Point {
    pub x: f64,
    pub y: f64,
}

/// The room that something needs around its centre.
#[derive(Clone, Copy, Default)]
pub struct Room {
    pub width: f64,
    pub above: f64,
    pub below: f64,
}

/// Between two different nodes.
pub struct Edge {
    pub from: usize,
    pub to: usize,
    pub label: Room,
}

pub struct Layout {
    pub size: Point,
    pub nodes: Vec<Point>,
    pub routes: Vec<Route>,
}

pub struct Route {
    /// Where the edge enters and leaves each column between its nodes, in its own direction.
    pub crossings: Vec<[Point; 2]>,
    pub label: Point,
}

struct Slot {
    room: Room,
    column: usize,
    neighbours: Vec<usize>,
    y: f64,
}

/// The edges out of `roots` are the first to be made to point right.
pub fn arrange(nodes: &[Room], edges: &[Edge], roots: &[usize]) -> Layout {
    let ranks = ranks(nodes.len(), edges, roots);
    let slot = |room, column| Slot { room, column, neighbours: Vec::new(), y: 0.0 };
    let mut slots =
        Vec::from_iter(nodes.iter().zip(&ranks).map(|(&room, rank)| slot(room, 2 * rank)));
    let mut chains = Vec::new();
    for edge in edges {
        let (from, to) = (slots[edge.from].column, slots[edge.to].column);
        let (first, labelled) = (slots.len(), (from.midpoint(to) - 1) | 1);
        for step in 1..from.abs_diff(to) {
            let column = if from < to { from + step } else { from - step };
            slots.push(slot(if column == labelled { edge.label } else { Room::default() }, column));
        }
        for pair in
            Vec::from_iter([edge.from].into_iter().chain(first..slots.len()).chain([edge.to]))
                .windows(2)
        {
            slots[pair[0]].neighbours.push(pair[1]);
            slots[pair[1]].neighbours.push(pair[0]);
        }
        chains.push((
            first..slots.len(),
            first + labelled.abs_diff(from) - 1,
            if from < to { 1.0 } else { -1.0 },
        ));
    }

    let mut columns = vec![Vec::new(); ranks.iter().max().map_or(0, |rank| 2 * rank + 1)];
    slots.iter().enumerate().for_each(|(index, slot)| columns[slot.column].push(index));
    place_vertically(&mut columns, &mut slots);
    chains.iter().chain(&chains).for_each(|chain| level(chain.0.clone(), &columns, &mut slots));

    let widths = Vec::from_iter(
        columns
            .iter()
            .map(|column| column.iter().map(|&slot| slots[slot].room.width).fold(0.0, f64::max)),
    );
    let lefts = Vec::from_iter(
        widths
            .iter()
            .scan(0.0, |left, width| Some(std::mem::replace(left, *left + width + COLUMN_GAP))),
    );
    let top = slots.iter().map(|slot| slot.y - slot.room.above).reduce(f64::min).unwrap_or(0.0);
    let at = |slot: &Slot, across: f64| Point {
        x: lefts[slot.column] + widths[slot.column] * (1.0 + across) / 2.0,
        y: slot.y - top,
    };
    let route = |(chain, labelled, direction): (Range<usize>, usize, f64)| Route {
        crossings: slots[chain]
            .iter()
            .map(|slot| [at(slot, -direction), at(slot, direction)])
            .collect(),
        label: at(&slots[labelled], 0.0),
    };
    Layout {
        size: Point {
            x: slots.iter().map(|slot| at(slot, 1.0).x).fold(0.0, f64::max),
            y: slots.iter().map(|slot| slot.y + slot.room.below - top).fold(0.0, f64::max),
        },
        nodes: slots[..nodes.len()].iter().map(|slot| at(slot, 0.0)).collect(),
        routes: chains.into_iter().map(route).collect(),
    }
}

/// The longest path to each node, once the edges that close cycles are turned round.
fn ranks(count: usize, edges: &[Edge], roots: &[usize]) -> Vec<usize> {
    let (mut is_seen, mut order) = (vec![false; count], Vec::new());
    for root in roots.iter().copied().chain(0..count) {
        let mut path =
            Vec::from_iter((!std::mem::replace(&mut is_seen[root], true)).then_some(root));
        while let Some(&node) = path.last() {
            match edges.iter().find(|edge| edge.from == node && !is_seen[edge.to]) {
                Some(edge) => {
                    is_seen[edge.to] = true;
                    path.push(edge.to);
                }
                None => order.extend(path.pop()),
            }
        }
    }
    let mut ranks: Vec<Option<usize>> = vec![None; count];
    for node in order.into_iter().rev() {
        let neighbours = edges.iter().filter_map(|edge| {
            [(edge.from, edge.to), (edge.to, edge.from)].into_iter().find(|ends| ends.0 == node)
        });
        ranks[node] =
            Some(neighbours.filter_map(|(_, other)| Some(ranks[other]? + 1)).max().unwrap_or(0));
    }
    ranks.into_iter().flatten().collect()
}

/// Sweeps to and fro, moving each slot toward the mean of its neighbours. The first sweeps look
/// only at the column just left behind, which untangles edges; the later ones straighten them.
fn place_vertically(columns: &mut [Vec<usize>], slots: &mut [Slot]) {
    for sweep in 0..2 * SWEEPS {
        for step in 0..columns.len() {
            let is_forward = sweep % 2 == 0;
            let index = if is_forward { step } else { columns.len() - 1 - step };
            let wish = |&slot: &usize| {
                let neighbours = slots[slot].neighbours.iter().map(|&other| &slots[other]);
                let counted = Vec::from_iter(
                    neighbours
                        .filter(|other| sweep >= SWEEPS || (other.column < index) == is_forward)
                        .map(|other| other.y),
                );
                (
                    slot,
                    if counted.is_empty() {
                        slots[slot].y
                    } else {
                        counted.iter().sum::<f64>() / counted.len() as f64
                    },
                )
            };
            let mut wishes = Vec::from_iter(columns[index].iter().map(wish));
            if sweep < SWEEPS {
                wishes.sort_by(|one, other| one.1.total_cmp(&other.1));
            }
            columns[index] = wishes.iter().map(|wish| wish.0).collect();
            spread(&wishes, slots);
        }
    }
}

/// Gives the slots of one edge the same height, if their neighbours leave room for that.
fn level(chain: Range<usize>, columns: &[Vec<usize>], slots: &mut [Slot]) {
    let (mut highest, mut lowest) = (f64::MIN, f64::MAX);
    for slot in &slots[chain.clone()] {
        for other in columns[slot.column]
            .iter()
            .filter(|other| !chain.contains(other))
            .map(|&other| &slots[other])
        {
            if other.y < slot.y {
                highest = highest.max(other.y + other.room.below + ROW_GAP + slot.room.above);
            } else {
                lowest = lowest.min(other.y - other.room.above - ROW_GAP - slot.room.below);
            }
        }
    }
    if highest <= lowest {
        let mean = slots[chain.clone()].iter().map(|slot| slot.y).sum::<f64>() / chain.len() as f64;
        slots[chain].iter_mut().for_each(|slot| slot.y = mean.clamp(highest, lowest));
    }
}

/// Puts slots as near their wishes as their order and sizes allow, by pooling those that collide.
fn spread(wishes: &[(usize, f64)], slots: &mut [Slot]) {
    let (mut offsets, mut bottom) = (Vec::new(), 0.0);
    let mut pools: Vec<(f64, usize)> = Vec::new();
    for &(slot, wish) in wishes {
        let offset = bottom + slots[slot].room.above;
        offsets.push(offset);
        bottom = offset + slots[slot].room.below + ROW_GAP;
        let (mut sum, mut count) = (wish - offset, 1);
        while let Some(pool) = pools.pop_if(|pool| pool.0 / pool.1 as f64 > sum / count as f64) {
            (sum, count) = (sum + pool.0, count + pool.1);
        }
        pools.push((sum, count));
    }
    let shifts =
        pools.into_iter().flat_map(|(sum, count)| std::iter::repeat_n(sum / count as f64, count));
    for ((&(slot, _), offset), shift) in wishes.iter().zip(offsets).zip(shifts) {
        slots[slot].y = offset + shift;
    }
}
