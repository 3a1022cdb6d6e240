use serde_json::Value;

use super::{Desk, TWO, assert_has, each, finish};

const CASE: &str = "--input banana --only repeats/suffix-array";

/// The result of gating an unchanged run against a baseline that `edit` has changed.
fn against(desk: &Desk, options: &str, status: i32, edit: impl Fn(&mut Value)) -> Value {
    let mut baseline = desk.json("old.json");
    edit(&mut baseline["results"][0]);
    desk.write("edited.json", baseline.to_string());
    desk.bench(&format!("{options} --baseline edited.json"), status).remove(0)
}

fn add(figure: &mut Value, more: i64) {
    *figure = (figure.as_i64().unwrap() + more).into();
}

#[test]
fn answers_heap_and_steps_are_gated_exactly() {
    let (desk, options) = (Desk::new(), &format!("{CASE} --deterministic"));
    desk.run(&format!("bench {CASE} --runs 1 --json old.json"), 0);
    assert_eq!(against(&desk, options, 0, |_| {})["verdict"], "measured");
    for figure in ["peak_heap_bytes", "steps"] {
        let result = against(&desk, options, 1, |old| add(&mut old["cost"][figure], -1));
        assert_eq!(
            (&result["verdict"], &result["change"]["remeasured"]),
            (&"regressed".into(), &0.into())
        );
        against(&desk, options, 0, |old| add(&mut old["cost"][figure], 1));
    }
    let result = against(&desk, options, 1, |old| old["answer"]["digest"] = "0".into());
    assert!(result["verdict"] == "changed-answer" && result["cost"].is_null());
    let result = against(&desk, options, 1, |old| old["input"]["sha256"] = "0".into());
    assert_eq!(result["verdict"], "lost");
    assert_eq!(against(&desk, &format!("{options} --memory-cap 1K"), 1, |_| {})["verdict"], "lost");
}

#[test]
fn a_slowdown_fails_only_after_it_is_measured_again() {
    let (desk, case) = (Desk::new(), "--generate random:size=200K --only bwt/suffix-array");
    desk.run(&format!("bench {case} --runs 1 --json old.json"), 0);
    let result = against(&desk, case, 1, |old| old["cost"]["relative_time"] = 1e-9.into());
    assert_has(result["message"].as_str().unwrap(), "times the reference workload");
    assert!(result["change"]["remeasured"] == 4 && result["runs"].as_array().unwrap().len() > 8);
}

#[test]
fn a_case_is_lost_unless_it_was_left_out_on_purpose() {
    let desk = Desk::new();
    desk.run(&format!("bench --input banana --only {TWO} --runs 1 --json old.json"), 0);
    let gate = "--input banana --baseline old.json --deterministic";
    desk.bench(&format!("{gate} --only repeats/suffix-array"), 0);
    let results = desk.bench(&format!("{gate} --only {TWO} --from text"), 1);
    assert_eq!(each(&results, "verdict"), ["measured", "measured", "lost"]);
    assert_has(
        &desk.run(&format!("bench {gate} --only bwt/suffix-array --runs 1"), 2),
        "nothing was compared",
    );
}

#[test]
fn merged_shards_must_have_compared_something_between_them() {
    let desk = Desk::new();
    desk.run("bench --input banana --only bwt/suffix-array --runs 1 --json old.json", 0);
    let merged = |problems: &str, status: i32| {
        let only = format!("--only '{{{problems}}}/suffix-array'");
        let gate = format!("bench --input banana --baseline old.json --deterministic {only}");
        desk.run(&gate, status);
        for shard in [1, 2] {
            desk.command(&format!("{gate} --shard {shard}/2 --json {shard}.json"))
                .output()
                .unwrap();
        }
        desk.run("merge 1.json 2.json", status)
    };
    assert_has(&merged("bwt,repeats", 0), "2 passed");
    assert_has(&merged("intervals,repeats", 2), "nothing was compared");
}

#[test]
fn heap_and_steps_do_not_depend_on_paths() {
    let (desk, long) = (Desk::new(), "long".repeat(50));
    let words = "bench --generate mutated:size=3K,base=500 --only repeats/{stack,auto} --builder auto,online --runs 1";
    desk.run(&format!("{words} --json old.json"), 0);
    std::fs::create_dir(desk.path(&long)).unwrap();
    let mut command = desk.command(&format!("{words} --baseline ../old.json --deterministic"));
    let printed = finish(command.current_dir(desk.path(&long)).env("TMPDIR", desk.path(&long)), 0);
    assert_has(&printed, "0 improved, 0 regressed");
}

#[test]
fn a_version_1_file_is_still_a_baseline() {
    let desk = Desk::new();
    desk.write("old.json", include_str!("../fixtures/bench-v1.json"));
    let limits = "thresholds: {heap: null, steps: null, time: null, rss: null}";
    let section =
        format!("{{{limits}, inputs: [{{file: banana}}], cases: [{{algorithms: ['{TWO}']}}]}}");
    desk.write("s.yaml", format!("version: 1\nbench: {section}"));
    assert_has(&desk.run("bench s.yaml --runs 1 --baseline old.json", 0), "baseline: 3 level");
}

#[test]
fn the_trial_catches_planted_memory_and_reports_a_miss() {
    let words = format!("bench {CASE} --try-gate 0 --runs 1 --time-threshold 1000000000");
    let printed = Desk::new().run(&words, 1);
    assert_has(&printed, "planted 10% growth in memory: caught in 1 of 1");
    assert_has(&printed, "planted 25% slowdown: caught in 0 of 1");
}
