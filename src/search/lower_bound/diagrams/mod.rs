use super::context::BoundSearch;

pub fn seek(_: &mut BoundSearch) {}
