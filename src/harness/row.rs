//! The rows of a problem's table.

use std::ops::ControlFlow;

use xxhash_rust::xxh3::xxh3_64;

use crate::Result;
use crate::algorithms::plcp::SuccinctPlcp;
use crate::algorithms::{Interval, lcp::LcpValue, sa::Entry, stats::Stats, weiner::Link};
use crate::index::Rlbwt;
use crate::text::Symbol;

/// How `$` is held in a symbol column; a byte is held as its value.
pub(crate) const TERMINATOR: u64 = 256;

/// What a column holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    /// A length or a count.
    Number,
    /// A 0-based position in the text.
    Position,
    /// A 0-based row of the suffix array.
    Row,
    Symbol,
    /// A table has at most one.
    Text,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Column {
    pub name: &'static str,
    pub kind: Kind,
}

/// One row: the text column, if any, and the other columns in their order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Row<'a> {
    pub numbers: &'a [u64],
    pub text: &'a [u8],
}

/// Takes a table row by row. Once it breaks, it is not called again.
pub(crate) type Rows<'a> = &'a mut dyn FnMut(Row<'_>) -> ControlFlow<()>;

impl<'a> Row<'a> {
    pub(crate) fn of(numbers: &'a [u64]) -> Self {
        Self { numbers, text: &[] }
    }

    pub(crate) fn with_text(text: &'a [u8], numbers: &'a [u64]) -> Self {
        Self { numbers, text }
    }

    pub(crate) fn to_owned(self) -> OwnedRow {
        OwnedRow { numbers: self.numbers.to_vec(), text: self.text.to_vec() }
    }

    /// Stored digests are sums of this, so it must never change.
    #[inline]
    pub(crate) fn hash(self) -> u64 {
        let seed = if self.text.is_empty() { 0 } else { xxh3_64(self.text) };
        self.numbers.iter().fold(seed, |hash, &number| {
            let product = u128::from(hash ^ number ^ 0x243f_6a88_85a3_08d3) * 0x9e37_79b9_7f4a_7c15;
            product as u64 ^ (product >> 64) as u64
        })
    }
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct OwnedRow {
    pub numbers: Vec<u64>,
    pub text: Vec<u8>,
}

impl OwnedRow {
    pub(crate) fn as_row(&self) -> Row<'_> {
        Row { numbers: &self.numbers, text: &self.text }
    }
}

/// A table's size, and a checksum that does not depend on the rows' order.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Digest {
    pub rows: u64,
    pub sum: u64,
}

impl Digest {
    #[inline]
    pub(crate) fn add(&mut self, row: Row<'_>) {
        self.rows += 1;
        self.sum = self.sum.wrapping_add(row.hash());
    }
}

/// Passes intervals on as rows.
pub(crate) fn intervals(rows: Rows<'_>) -> impl FnMut(Interval) -> ControlFlow<()> {
    |found| rows(Row::of(&[found.length, found.count, found.row, found.first, found.last]))
}

pub(crate) fn entries(rows: Rows<'_>) -> impl FnMut(Entry) -> ControlFlow<()> {
    |entry| rows(Row::of(&[entry.row, entry.position, entry.lcp]))
}

pub(crate) fn lcp_values(rows: Rows<'_>) -> impl FnMut(LcpValue) -> ControlFlow<()> {
    |value| rows(Row::of(&[value.row, value.lcp]))
}

pub(crate) fn links(rows: Rows<'_>) -> impl FnMut(Link) -> ControlFlow<()> {
    |link| rows(Row::of(&[link.row, link.count, link.symbol.into(), link.to_row, link.to_count]))
}

pub(crate) fn stats(stats: Stats, rows: Rows<'_>) -> Result<()> {
    let _ = rows(Row::of(&[stats.n, stats.records, stats.sigma, stats.r, stats.k]));
    Ok(())
}

pub(crate) fn plcp(plcp: &SuccinctPlcp, rows: Rows<'_>) -> Result<()> {
    let mut values = (0..).map_while(|position| Some([position, plcp.get(position)?]));
    let _ = values.try_for_each(|numbers| rows(Row::of(&numbers)));
    Ok(())
}

pub(crate) fn runs(rlbwt: &Rlbwt, rows: Rows<'_>) -> Result<()> {
    let _ = rlbwt.runs().try_fold(0, |row, run| {
        let symbol = match run.symbol {
            Symbol::Terminator => TERMINATOR,
            Symbol::Byte(byte) => byte.into(),
        };
        rows(Row::of(&[row, run.length, symbol]))?;
        ControlFlow::Continue(row + run.length)
    });
    Ok(())
}
