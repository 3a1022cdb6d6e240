//! The algorithms that pick another, and those on a prefix-free parse.

use super::succinct::FREQUENT_SPACE;
use super::{Algorithm, Reads, Space, algorithm};
use crate::Result;
use crate::algorithms::repeats;
use crate::harness::job::{Input, Job};
use crate::harness::problem::*;
use crate::harness::row::{self, Rows};
use crate::index::Builder;
use crate::index::parse::Course;

/// What an algorithm on the runs takes from the builder. It gives the same answer either way.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Needs {
    Runs,
    /// The suffix array's values at the runs' ends too.
    Samples,
}

/// `auto` for a problem, given the algorithm to use on an RLBWT.
macro_rules! auto {
    ($problem:ident, $on_runs:literal, $needs:ident) => {
        Algorithm {
            problem: &$problem,
            name: "auto",
            summary: concat!("`", $on_runs, "`, or any `suffix-array` if the text has few repeats"),
            reads: Reads::Either,
            space: Space::Varies,
            run: |job, rows| pick(&$problem, $on_runs, Needs::$needs, job, rows),
        }
    };
}

const PARSE: Algorithm = Algorithm {
    problem: &REPEATS,
    name: "parse",
    summary: "straight from a prefix-free parse",
    reads: Reads::Text,
    space: Space::Varies,
    run: |job, rows| {
        repeats::parse(job.source(), job.query.filter, job.config, &mut row::intervals(rows))
    },
};

pub(super) static ALGORITHMS: &[Algorithm] = &[
    PARSE,
    Algorithm {
        problem: &BWT,
        summary: "from a prefix-free parse",
        run: |job, rows| row::runs(&Builder::Parse.build(job.source(), job.config)?, rows),
        ..PARSE
    },
    Algorithm {
        summary: "`parse`, `suffix-array` or `bounded`, as the text suits",
        run: |job, rows| match (job.inputs[0], job.builder) {
            (Input::Text(source), Builder::Auto) => {
                repeats::auto(source, job.query.filter, job.config, &mut row::intervals(rows))
            }
            _ => pick(&REPEATS, "bounded", Needs::Samples, job, rows),
        },
        ..auto!(REPEATS, "bounded", Samples)
    },
    Algorithm {
        summary: "`suffix-array`",
        reads: Reads::Text,
        space: FREQUENT_SPACE,
        run: |job, rows| delegate(algorithm(&FREQUENT, "suffix-array")?, job, rows),
        ..auto!(FREQUENT, "", Runs)
    },
    auto!(STATS, "stack", Samples),
    auto!(BWT, "stack", Runs),
    auto!(SA, "next", Samples),
    auto!(LCP, "stack", Samples),
    auto!(PLCP, "bounded", Samples),
    auto!(INTERVALS, "bounded", Samples),
    auto!(INTERVAL_TYPES, "bounded", Samples),
    auto!(OCCURRENCES, "stack", Samples),
    auto!(SUPERMAXIMAL, "r-enum", Samples),
    auto!(PAIRS, "stack", Samples),
    auto!(WEINER, "rlbwt", Runs),
    auto!(COUNT, "rlbwt", Runs),
    auto!(LOCATE, "rlbwt", Samples),
    auto!(MUS, "r-enum", Samples),
    auto!(MAW, "r-enum", Runs),
];

/// A user who gives an RLBWT or names a builder gets the algorithm on the runs.
fn pick(
    problem: &'static Problem,
    on_runs: &str,
    needs: Needs,
    job: &Job<'_>,
    rows: Rows<'_>,
) -> Result<()> {
    let on_runs = algorithm(problem, on_runs)?;
    let (Input::Text(source), Builder::Auto) = (job.inputs[0], job.builder) else {
        return delegate(on_runs, job, rows);
    };
    let on_text = algorithm(problem, "suffix-array").ok();
    match (Course::choose(source, job.config)?, on_text) {
        (Course::Text(text), Some(on_text)) => {
            delegate(on_text, &Job { inputs: &[Input::Text(&*text)], ..*job }, rows)
        }
        (course, _) => {
            let rlbwt = course.into_rlbwt(needs == Needs::Samples, job.config)?;
            delegate(on_runs, &Job { inputs: &[Input::Rlbwt(&rlbwt)], ..*job }, rows)
        }
    }
}

fn delegate(algorithm: &Algorithm, job: &Job<'_>, rows: Rows<'_>) -> Result<()> {
    job.config.observer().note(&format!("auto: algorithm {}", algorithm.name));
    (algorithm.run)(job, rows)
}
