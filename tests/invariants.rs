//! The fuzz targets' checks, on random input and on each input with which a fuzzer found a fault.

mod common;

use common::{invariants, seeded};
use proptest::prelude::*;

/// Expressions in x and y that use every operation.
fn expression() -> impl Strategy<Value = String> {
    let leaf = prop::sample::select(["x", "y", "x", "y", "0", "1", "0.3", "2", "pi"].map(String::from).to_vec());
    leaf.prop_recursive(3, 8, 2, |inner| {
        let unary = prop::sample::select(
            &["abs(#)", "sqrt(#)", "sin(#)", "cos(#)", "exp(#)", "ln(#)", "(#)^2", "(#)^3", "(#)^1.5", "(#)^(1/3)"][..],
        );
        let binary = prop::sample::select(&["(# + $)", "(# - $)", "(# * $)", "(# / $)", "min(#, $)", "max(#, $)"][..]);
        prop_oneof![
            (unary, inner.clone()).prop_map(|(form, a)| form.replace('#', &a)),
            (binary, inner.clone(), inner).prop_map(|(form, a, b)| form.replace('#', &a).replace('$', &b)),
        ]
    })
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn degenerate_configurations(bytes in prop::collection::vec(any::<u8>(), 10..70)) {
        invariants::degenerate(&bytes);
    }
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn formulas(left in expression(), right in expression()) {
        invariants::formula(&format!("x^2 + y^2 <= 5 and {left} <= {right} + 0.123"));
    }
}
