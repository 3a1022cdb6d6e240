//! The baselines, on a suffix array.

use super::{Algorithm, Reads, Space};
use crate::algorithms::{intervals, lcp, plcp, repeats, sa, stats};
use crate::harness::problem::{BWT, INTERVALS, LCP, PLCP, REPEATS, SA, STATS};
use crate::harness::row;
use crate::index::Builder;

const BASELINE: Algorithm = Algorithm {
    problem: &REPEATS,
    name: "suffix-array",
    summary: "libsais, PLCP and Kasai's stack",
    reads: Reads::Text,
    space: Space::Symbols { bytes: 9.0 },
    run: |job, rows| {
        repeats::suffix_array(
            &*job.text()?,
            job.query.filter,
            job.config,
            &mut row::intervals(rows),
        )
    },
};

pub(super) static ALGORITHMS: &[Algorithm] = &[
    BASELINE,
    Algorithm {
        problem: &STATS,
        run: |job, rows| row::stats(stats::suffix_array(&*job.text()?, job.config)?, rows),
        ..BASELINE
    },
    Algorithm {
        problem: &BWT,
        summary: "libsais",
        space: Space::Symbols { bytes: 7.0 },
        run: |job, rows| row::runs(&Builder::SuffixArray.build(job.source(), job.config)?, rows),
        ..BASELINE
    },
    Algorithm {
        problem: &SA,
        summary: "libsais and PLCP",
        run: |job, rows| sa::suffix_array(&*job.text()?, job.config, &mut row::entries(rows)),
        ..BASELINE
    },
    Algorithm {
        problem: &LCP,
        summary: "libsais and PLCP",
        run: |job, rows| lcp::suffix_array(&*job.text()?, job.config, &mut row::lcp_values(rows)),
        ..BASELINE
    },
    Algorithm {
        problem: &PLCP,
        summary: "libsais's PLCP in 2n bits, read by select",
        run: |job, rows| row::plcp(&plcp::suffix_array(&*job.text()?, job.config)?, rows),
        ..BASELINE
    },
    Algorithm {
        problem: &INTERVALS,
        run: |job, rows| {
            intervals::suffix_array(
                &*job.text()?,
                job.query.filter,
                job.config,
                &mut row::intervals(rows),
            )
        },
        ..BASELINE
    },
];
