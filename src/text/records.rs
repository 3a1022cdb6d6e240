//! A text held in memory.

use std::borrow::Cow;

use crate::text::{Sink, Source};
use crate::{Config, Error, Phase, Result, memory};

/// A byte, or the terminator of some record.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Symbol {
    /// The end of a record. In a text, no two terminators match.
    Terminator,
    /// A byte.
    Byte(u8),
}

impl Symbol {
    /// The terminator and the 256 bytes.
    pub(crate) const CODES: usize = 257;

    /// The symbol's rank among all symbols: the terminator is 0, and the bytes follow.
    #[inline(always)]
    pub(crate) fn code(self) -> usize {
        match self {
            Self::Terminator => 0,
            Self::Byte(byte) => usize::from(byte) + 1,
        }
    }

    #[inline(always)]
    pub(crate) fn of_code(code: usize) -> Self {
        code.checked_sub(1).map_or(Self::Terminator, |byte| Self::Byte(byte as u8))
    }
}

/// One or more records, laid end to end.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Text {
    /// A terminator's cell holds 0, or 1 after an empty record. libsais sorts collections in that
    /// layout with no copy; it refuses two zeros in a row.
    cells: Vec<u8>,
    terminators: Vec<usize>,
}

impl Text {
    /// A text of one record.
    pub fn from_bytes(bytes: impl AsRef<[u8]>) -> Self {
        Self::from_records([bytes])
    }

    /// A text of the given records. No record at all gives one empty record.
    pub fn from_records<R: AsRef<[u8]>>(records: impl IntoIterator<Item = R>) -> Self {
        let mut builder = TextBuilder::with_capacity(0);
        for record in records {
            builder.extend(record.as_ref());
            builder.terminate();
        }
        builder.finish()
    }

    /// Reads a whole source into memory, or borrows it if it is there already.
    pub fn read<'s>(source: &'s dyn Source, config: &Config) -> Result<Cow<'s, Self>> {
        if let Some(text) = source.as_text() {
            return Ok(Cow::Borrowed(text));
        }
        config.observer().phase(Phase::Read);
        let mut builder = TextBuilder::with_capacity(source.size_hint().unwrap_or(0));
        source.stream(&mut builder)?;
        Ok(Cow::Owned(builder.finish()))
    }

    /// The number of bytes and terminators.
    pub fn n(&self) -> u64 {
        self.cells.len() as u64
    }

    /// The number of records.
    pub fn record_count(&self) -> u64 {
        self.terminators.len() as u64
    }

    /// The records, without their terminators.
    pub fn records(&self) -> impl ExactSizeIterator<Item = &[u8]> + DoubleEndedIterator {
        (0..self.terminators.len()).map(|index| {
            let start = index.checked_sub(1).map_or(0, |before| self.terminators[before] + 1);
            &self.cells[start..self.terminators[index]]
        })
    }

    /// The bytes at a range of positions, or `None` if it holds a terminator or passes the end.
    pub fn substring(&self, positions: std::ops::Range<u64>) -> Option<&[u8]> {
        let (start, end) = (positions.start.try_into().ok()?, positions.end.try_into().ok()?);
        let record = self.terminators.partition_point(|&terminator| terminator < start);
        self.cells[..*self.terminators.get(record)?].get(start..end)
    }

    /// One cell for each position. Only [`Self::terminators`] tells a terminator from a low byte.
    pub(crate) fn cells(&self) -> &[u8] {
        &self.cells
    }

    /// The terminators' positions, in order.
    pub(crate) fn terminators(&self) -> &[usize] {
        &self.terminators
    }
}

impl Source for Text {
    fn stream(&self, sink: &mut dyn Sink) -> Result<()> {
        self.records().try_for_each(|record| {
            sink.bytes(record)?;
            sink.end_record()
        })
    }

    fn size_hint(&self) -> Option<u64> {
        Some(self.n())
    }

    fn as_text(&self) -> Option<&Text> {
        Some(self)
    }
}

/// Gathers a stream into a [`Text`].
pub(crate) struct TextBuilder(Text);

impl TextBuilder {
    /// A hint may come from a damaged file, so no more than this is reserved on its word.
    const MOST_RESERVED: u64 = 1 << 31;

    pub(crate) fn with_capacity(hint: u64) -> Self {
        let cells = memory::table_with_capacity(hint.min(Self::MOST_RESERVED - 1) as usize);
        Self(Text { cells, terminators: Vec::new() })
    }

    fn extend(&mut self, bytes: &[u8]) {
        self.0.cells.extend_from_slice(bytes);
    }

    fn open_record_is_empty(&self) -> bool {
        self.0.terminators.last().map_or(0, |last| last + 1) == self.0.cells.len()
    }

    fn terminate(&mut self) {
        let cell = self.open_record_is_empty().into();
        self.0.terminators.push(self.0.cells.len());
        self.0.cells.push(cell);
    }

    pub(crate) fn finish(mut self) -> Text {
        if self.0.terminators.is_empty() || !self.open_record_is_empty() {
            self.terminate();
        }
        self.0.cells.shrink_to_fit();
        self.0
    }
}

impl Sink for TextBuilder {
    fn bytes(&mut self, bytes: &[u8]) -> Result<()> {
        let reserved = self.0.cells.try_reserve(bytes.len());
        reserved.map_err(|_| Error::refused("the text does not fit in memory"))?;
        self.extend(bytes);
        Ok(())
    }

    fn end_record(&mut self) -> Result<()> {
        self.terminate();
        Ok(())
    }
}
