//! A `Problem` through the `Solver`, and what a second front end needs of the library.

use diskcover::{Covering, Objective, Outcome, Placement, Problem, Search, Solver, Verdict};

use crate::common::{bounds, decimal, region};

fn road(objective: Objective) -> Problem {
    Problem::new(region("LINESTRING (0 0, 12 0)"), objective).with_fixed("2 0".parse().unwrap())
}

#[test]
fn a_search_is_a_problem_spelled_short() {
    let problem = road(Objective::LeastRadius(2)).with_placement(Placement::Inside);
    let long = Solver::new().seed(3).solve(&problem).unwrap();
    let short = Search::new(2).fixed("2 0".parse().unwrap()).inside(true).seed(3).run(problem.region()).unwrap();
    assert_eq!(long.centers(), short.centers());
    // The fixed disk needs a radius of 2 to reach the road's start, and three such disks just span the road.
    assert!((bounds(&long).1 - 2.0).abs() < 1e-9 && long.is_inside() && long.fixed_count() == 1);
}

#[test]
fn given_centers_are_checked_beside_the_fixed_ones() {
    for centers in ["6 0\n10 0", "6 0\n2 0\n10 0"] {
        let problem = road(Objective::FewestDisks(decimal("2.1")));
        let covering = Solver::new().verify(&problem, &centers.parse().unwrap()).unwrap();
        assert_eq!(covering.centers(), &"2 0\n6 0\n10 0".parse().unwrap());
        assert_eq!((covering.claim().unwrap().verdict, covering.outcome()), (Verdict::Covers, Outcome::Proved));
    }
}

/// Two free disks cover the road at a radius of 3. Beside a fixed one at -100, which is of no use, one needs 6.
#[test]
fn the_gap_of_given_centers_keeps_the_fixed_ones_in_place() {
    let problem = road(Objective::LeastRadius(0)).with_fixed("-100 0".parse().unwrap());
    let covering = Solver::new().gap(true).verify(&problem, &"6 0".parse().unwrap()).unwrap();
    assert_eq!(covering.problem().objective(), &Objective::LeastRadius(1));
    assert!((5.99..=6.0).contains(&covering.radius_needed().unwrap().to_f64()));
}

#[test]
fn a_center_off_the_region_is_named_and_not_said_to_be_inside() {
    let check = |text, centers: &str| {
        let problem = Problem::new(region(text), Objective::LeastRadius(2)).with_placement(Placement::Inside);
        let covering = Solver::new().verify(&problem, &centers.parse().unwrap()).unwrap();
        (covering.outcome(), covering.misplaced().map(|center| center.index), covering.is_inside())
    };
    assert_eq!(check("square", "0.5 0.5\n1 1"), (Outcome::Proved, None, true));
    assert_eq!(check("square", "0.5 0.5\n1 1.00000000000000000001"), (Outcome::Refuted, Some(1), false));
    // Floats cannot place a point on a curve, and a refuted center counts before an undecided one.
    assert_eq!(check("ellipse:2,1", "2 0\n0 0"), (Outcome::Undecided, Some(0), false));
    assert_eq!(check("ellipse:2,1", "2 0\n3 0"), (Outcome::Refuted, Some(1), false));
}

#[test]
fn problems_and_results_can_cross_threads() {
    fn clone_elsewhere<T: Clone + Send + Sync>(value: &T) -> T {
        std::thread::scope(|scope| scope.spawn(|| value.clone()).join().unwrap())
    }
    let problem = clone_elsewhere(&road(Objective::LeastRadius(0)));
    let covering: Covering = clone_elsewhere(&clone_elsewhere(&Solver::new()).solve(&problem).unwrap());
    assert!(covering.radius().contains(&decimal("10")));
}

#[cfg(feature = "formats")]
mod results {
    use diskcover::{Format, OutputFile, Report, SavedResult, Summary, WriteError};

    use super::*;

    fn covering() -> Covering {
        let problem = road(Objective::FewestDisks(decimal("2.1"))).with_placement(Placement::Inside);
        Solver::new().verify(&problem, &"6.00000000000000000000001 0\n10 0".parse().unwrap()).unwrap()
    }

    /// `serde_json::Value` holds numbers as floats, as most data formats do.
    #[test]
    fn serde_keeps_every_digit_and_takes_no_false_result() {
        let covering = covering();
        let value = serde_json::to_value(&covering).unwrap();
        let back: Covering = serde_json::from_value(value.clone()).unwrap();
        assert_eq!(Report::new(&back).to_json(), Report::new(&covering).to_json());

        let tampered = value.as_str().unwrap().replace("[10, 0]", "[9, 0]").into();
        let saved: SavedResult = serde_json::from_value(serde_json::Value::clone(&tampered)).unwrap();
        assert_eq!(serde_json::to_value(&saved).unwrap(), tampered);
        assert!(serde_json::from_value::<Covering>(tampered).unwrap_err().to_string().contains("upper bound"));
        let recheck = saved.recheck(None).unwrap();
        assert_eq!(recheck.outcome(), Outcome::Refuted);
        assert_eq!(serde_json::to_value(&recheck).unwrap()["refuted"][0], "upper bound");
    }

    #[test]
    fn a_file_is_written_in_the_format_of_its_extension() {
        let folder = tempfile::tempdir().unwrap();
        let file = OutputFile::new(folder.path().join("plan.CSV")).unwrap();
        assert!(file.format() == Format::Csv && !file.path().exists());
        file.write(&Report::new(&covering())).unwrap();
        let table = "x,y,fixed\n2,0,true\n6.00000000000000000000001,0,false\n10,0,false\n";
        assert_eq!(std::fs::read_to_string(file.path()).unwrap(), table);
        assert_eq!(Format::of_path("plan.gif".as_ref()), Err(WriteError::Extension));
    }

    #[test]
    fn the_summary_says_what_is_proved() {
        let text = Summary::new(&Report::new(&covering())).named("road").to_string();
        let start = "region   road\nread as  1 line of length 12, in the plane, 12 by 0\n\
                     disks    1 fixed + 2 new, centered in the region  (proved)\n";
        assert!(text.starts_with(start), "{text}");
        assert!(text.ends_with("claim    2.1 covers the region\n"), "{text}");
    }
}

#[cfg(feature = "cli")]
#[test]
fn verify_takes_fixed_centers_and_a_placement() {
    let status = |centers| {
        let arguments = ["verify", "square", centers, "--fixed", "(-1, 0)", "--inside", "--radius", "2", "--json"];
        let done = std::process::Command::new(env!("CARGO_BIN_EXE_diskcover")).args(arguments).output().unwrap();
        let result: serde_json::Value = serde_json::from_slice(&done.stdout).unwrap();
        (done.status.code(), result["fixed"].as_u64(), result["inside"].as_bool())
    };
    assert_eq!(status("(0.5, 0.5)"), (Some(0), Some(1), Some(true)));
    assert_eq!(status("(1.1, 0.5)"), (Some(1), Some(1), None));
}

#[cfg(feature = "cli")]
#[test]
fn the_command_adds_its_flags_to_the_librarys_messages() {
    for (arguments, hint) in [
        (&["sin(x) + sin(y) >= 1", "0 0"][..], "; cut it with --window"),
        (&["POINT (8 91)", "0 0", "--geographic"], "with --crs"),
        (&["POINT (8 47)", "0 91", "--geographic"], "with --crs"),
        (&["square", "0 0", "--where", "a=b"], "leave out --where"),
        (&["square", "0 0", "-o", "never.kml"], "use --geographic"),
        (&["lon,lat\n0,0\n1,0\n0,1", "0 0"], "--geographic gives metres"),
    ] {
        let done = std::process::Command::new(env!("CARGO_BIN_EXE_diskcover")).arg("verify").args(arguments).output();
        assert!(String::from_utf8(done.unwrap().stderr).unwrap().contains(hint), "{arguments:?}");
    }
}
