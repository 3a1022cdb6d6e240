//! LF and FL as move tables: the structure Z of Nishimoto and Tabei's Lemma 1.
//!
//! **Cost.** Three words a run each, built in O(r) time.
//!
//! An RLBWT does not number its terminators, so the tables pair the i-th terminator in the BWT
//! with row i. For a single record that is the true LF; in a collection no walk crosses it.

use bytemuck::Zeroable;

use super::moves::{MoveTable, Piece};
use crate::index::{Rlbwt, Word};
use crate::text::Symbol;
use crate::{Config, memory};

/// A run in one column of the sorted rotations, and where it starts in the other.
#[derive(Clone, Copy, Debug, Zeroable)]
pub(crate) struct Shift<W> {
    pub start: W,
    pub to: W,
}

impl<W: Word> Piece for Shift<W> {
    #[inline(always)]
    fn start(&self) -> u64 {
        self.start.get()
    }
}

impl<W: Word> Shift<W> {
    /// Where a row of this run goes.
    #[inline(always)]
    pub(crate) fn apply(&self, row: u64) -> u64 {
        self.to.get() + (row - self.start.get())
    }
}

/// LF. Piece k is run k of the BWT.
pub(crate) type LfTable<W> = MoveTable<W, Shift<W>>;

/// A number for each symbol's code.
type ByCode = [u64; Symbol::CODES];

/// For each code, the total weight of the runs with a smaller one.
fn weight_before(rlbwt: &Rlbwt, weight: impl Fn(u64) -> u64) -> ByCode {
    let mut totals = [0; Symbol::CODES];
    for run in rlbwt.runs() {
        totals[run.symbol.code()] += weight(run.length);
    }
    let mut sum = 0;
    totals.map(|total| {
        sum += total;
        sum - total
    })
}

fn first_rows(rlbwt: &Rlbwt) -> ByCode {
    weight_before(rlbwt, |length| length)
}

/// Each run's code and LF shift, in row order.
fn shifts<W: Word>(rlbwt: &Rlbwt, first_rows: ByCode) -> impl Iterator<Item = (usize, Shift<W>)> {
    let (mut row, mut next_row) = (0, first_rows);
    rlbwt.runs().map(move |run| {
        let code = run.symbol.code();
        let shift = Shift { start: W::new(row), to: W::new(next_row[code]) };
        row += run.length;
        next_row[code] += run.length;
        (code, shift)
    })
}

impl<W: Word> LfTable<W> {
    pub(crate) fn of(rlbwt: &Rlbwt, config: &Config) -> Self {
        let mut pieces = memory::table_with_capacity(rlbwt.r() as usize + 1);
        pieces.extend(shifts(rlbwt, first_rows(rlbwt)).map(|(_, shift)| shift));
        pieces.push(Shift { start: W::new(rlbwt.n()), to: W::ZERO });
        Self::new(pieces, config)
    }

    #[inline(always)]
    pub(crate) fn step(&self, row: u64) -> u64 {
        self.pieces()[self.find(row)].apply(row)
    }
}

/// FL, the inverse of LF, and the first column.
pub(crate) struct FlTable<W> {
    /// Its pieces are the F-runs.
    pub moves: MoveTable<W, Shift<W>>,
    first_rows: ByCode,
}

impl<W: Word> FlTable<W> {
    pub(crate) fn of(rlbwt: &Rlbwt, config: &Config) -> Self {
        let r = rlbwt.r() as usize;
        let mut pieces = memory::table::<Shift<W>>(r + 1);
        let (first_rows, mut next_piece) = (first_rows(rlbwt), weight_before(rlbwt, |_| 1));
        for (code, shift) in shifts(rlbwt, first_rows) {
            pieces[next_piece[code] as usize] = Shift { start: shift.to, to: shift.start };
            next_piece[code] += 1;
        }
        pieces[r].start = W::new(rlbwt.n());
        Self { moves: MoveTable::new(pieces, config), first_rows }
    }

    /// The bytes of the suffix in `row`, up to its record's end.
    pub(crate) fn suffix(&self, mut row: u64) -> impl Iterator<Item = u8> {
        std::iter::from_fn(move || {
            let byte =
                self.first_rows[1..].partition_point(|&first| first <= row).checked_sub(1)?;
            row = self.moves.step(row);
            Some(byte as u8)
        })
    }
}

/// LF as a function, for the crate's own benchmarks. No part of the API.
#[doc(hidden)]
pub fn lf_for_benchmarks(rlbwt: &Rlbwt) -> impl Fn(u64) -> u64 + Sync + use<> {
    let table = LfTable::<u32>::of(rlbwt, &Config::default());
    move |row| table.step(row)
}
