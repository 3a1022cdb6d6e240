//! `repeatlab merge`.

use std::path::PathBuf;

use super::Outcome;
use crate::Result;
use crate::harness::bench;
use crate::harness::output::eprint;
use crate::harness::results::{Outputs, Results, merge};

/// Join the result files of a run's shards, and notice a missing one
#[derive(clap::Args)]
#[command(after_help = "Examples:
  repeatlab merge shard-*.json --json all.json --junit all.xml
  repeatlab merge results.json --summary -")]
pub(super) struct Args {
    /// The JSON files of all shards of one `verify`, `lemmas` or `bench` run
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    #[command(flatten)]
    outputs: Outputs,
}

impl Args {
    pub(super) fn run(self) -> Result<Outcome> {
        let outputs = self.outputs.open()?;
        let shards = self.files.iter().map(|file| Results::read(file));
        let whole = merge(shards.collect::<Result<_>>()?)?;
        outputs.write(&whole)?;
        eprint(format_args!("{}\n", whole.tally()));
        whole.checked_something()?;
        if whole.failed() {
            return Ok(Outcome::Failed);
        }
        if whole.kind == bench::KIND {
            bench::check_merged(whole)?;
        }
        Ok(Outcome::AsExpected)
    }
}
