//! Backward search on a BWT in a wavelet tree.
//!
//! **Cost.** The wavelet tree's space, and two ranks for each byte of a pattern.
//!
//! **Source.** Lecture slides on the bidirectional BWT index, of unknown origin.

use std::ops::{ControlFlow, Range};

use super::WaveletTree;
use super::wavelet::LANES;
use crate::index::Rlbwt;
use crate::text::Symbol;
use crate::{Config, Phase};

/// A BWT with rank, and the first row of each symbol.
///
/// The methods panic on rows past n.
#[derive(Clone, Debug)]
pub struct FmIndex {
    bwt: WaveletTree,
    /// The array C.
    first_rows: [u64; Symbol::CODES],
}

impl FmIndex {
    /// Expands an RLBWT into O(n log σ) bits.
    pub fn new(rlbwt: &Rlbwt, config: &Config) -> Self {
        config.observer().phase(Phase::Index);
        let bwt = WaveletTree::new(rlbwt.runs());
        let (mut first_rows, mut row) = ([0; Symbol::CODES], 0);
        for symbol in [Symbol::Terminator].into_iter().chain((0..=255).map(Symbol::Byte)) {
            first_rows[symbol.code()] = row;
            row += bwt.rank(symbol, bwt.len());
        }
        config.observer().steps(rlbwt.r() + rlbwt.n() / 64);
        Self { bwt, first_rows }
    }

    /// The number of rows.
    pub fn n(&self) -> u64 {
        self.bwt.len()
    }

    /// The BWT.
    pub fn bwt(&self) -> &WaveletTree {
        &self.bwt
    }

    #[inline(always)]
    fn rows(&self, symbol: Symbol, ranks: Range<u64>) -> Range<u64> {
        let first = self.first_rows[symbol.code()];
        first + ranks.start..first + ranks.end
    }

    /// The byte before a row's suffix and the row of the suffix that starts with it, or `None` at a
    /// record's start. It takes one rank.
    #[inline]
    pub fn lf(&self, row: u64) -> Option<(u8, u64)> {
        match self.bwt.access(row) {
            (Symbol::Terminator, _) => None,
            (symbol @ Symbol::Byte(byte), rank) => {
                Some((byte, self.first_rows[symbol.code()] + rank))
            }
        }
    }

    /// For each of up to [`LANES`] strings, turns the number of suffixes that sort below it into that
    /// for the string with the byte in front.
    #[inline]
    pub(crate) fn prepend_together(&self, bytes: &[u8], smaller: &mut [u64]) {
        self.bwt.rank_together(bytes, smaller);
        for (smaller, &byte) in smaller.iter_mut().zip(bytes) {
            *smaller += self.first_rows[Symbol::Byte(byte).code()];
        }
    }

    /// For each of up to [`LANES`] ranges of rows, gives the greatest symbol before them, and replaces
    /// them by the rows that it leads to.
    #[inline]
    pub(super) fn extend_by_greatest(&self, ranges: &mut [[u64; 2]]) -> [Symbol; LANES] {
        let symbols = self.bwt.greatest_together(ranges);
        for (range, symbol) in ranges.iter_mut().zip(symbols) {
            *range = range.map(|rank| self.first_rows[symbol.code()] + rank);
        }
        symbols
    }

    /// From a string's rows, those of the string with `byte` in front, if that occurs. It takes two
    /// ranks.
    #[inline]
    pub fn extend(&self, rows: Range<u64>, byte: u8) -> Option<Range<u64>> {
        let ranks = self.bwt.ranks(Symbol::Byte(byte), rows);
        (!ranks.is_empty()).then(|| self.rows(Symbol::Byte(byte), ranks))
    }

    /// Visits each symbol that precedes the given rows, in order, with the rows that it leads to.
    /// Those of the terminator tell only how many there are.
    #[inline]
    pub(crate) fn extensions<B>(
        &self,
        rows: Range<u64>,
        mut visit: impl FnMut(Symbol, Range<u64>) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        self.bwt.distinct(rows, |symbol, ranks| visit(symbol, self.rows(symbol, ranks)))
    }

    /// The rows whose suffixes start with a pattern, if there are any. The empty pattern has all n.
    pub fn search(&self, pattern: &[u8]) -> Option<Range<u64>> {
        self.search_counting(pattern, &mut 0)
    }

    /// The same, adding the extensions that it tries to `steps`.
    pub(crate) fn search_counting(&self, pattern: &[u8], steps: &mut u64) -> Option<Range<u64>> {
        pattern.iter().rev().try_fold(0..self.n(), |rows, &byte| {
            *steps += 1;
            self.extend(rows, byte)
        })
    }
}
