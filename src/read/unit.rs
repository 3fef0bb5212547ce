//! Units of length, in the words that people write beside a number or in a heading.

use super::words::{is_listed, words};
use crate::proof::number::Decimal;

#[derive(Debug, PartialEq, Eq)]
pub struct Unit {
    /// Its symbol comes first. They have no capitals or accents.
    spellings: &'static str,
    /// Its metres are exact by definition: a mantissa, a power of ten and a divisor.
    metres: (u32, i32, u32),
}

const KILOMETRE: Unit = Unit {
    spellings: "km kms kilometre kilometres kilometer kilometers kilometro kilometros quilometros chilometri км 公里 千米",
    metres: (1, 3, 1),
};
const MILE: Unit =
    Unit { spellings: "mi mile miles meile meilen millas milhas miglia мили 英里", metres: (1_609_344, -3, 1) };
const NAUTICAL_MILE: Unit = Unit { spellings: "nmi nauticalmile nauticalmiles seemeilen 海里", metres: (1852, 0, 1) };
const FOOT: Unit = Unit { spellings: "ft foot feet fuss fuß pies pieds piedi футы 英尺", metres: (3048, -4, 1) };
const SURVEY_FOOT: Unit = Unit { spellings: "ftus usft usfeet surveyfeet surveyfoot", metres: (1200, 0, 3937) };

const UNITS: [&Unit; 12] = [
    &Unit {
        spellings: "m metre metres meter meters metern mtr mtrs metros metri м метры метров 米",
        metres: (1, 0, 1),
    },
    &KILOMETRE,
    &MILE,
    &NAUTICAL_MILE,
    &FOOT,
    &SURVEY_FOOT,
    &Unit { spellings: "yd yds yard yards", metres: (9144, -4, 1) },
    &Unit { spellings: "cm centimetre centimetres centimeter centimeters см", metres: (1, -2, 1) },
    &Unit { spellings: "mm millimetre millimetres millimeter millimeters мм", metres: (1, -3, 1) },
    &Unit { spellings: "inch inches", metres: (254, -4, 1) },
    &Unit { spellings: "chains", metres: (201_168, -4, 1) },
    &Unit { spellings: "furlongs", metres: (201_168, -3, 1) },
];

/// Words for a range, which a unit may be joined to, as in `RANGEFT`.
const STEMS: &str = "range ranges reach radius radii distance dist rad buffer buff cover coverage rng length size \
    reichweite rayon portee radio alcance raio raggio portata радиус 半径";

/// Words beside those that say nothing of a unit.
const QUALIFIERS: &str = "r own max maximum minimum est estimated approx effective nominal service of the in en";

/// Words for what is no length, or is a length in more than one size. `nm` is a nautical mile to some.
const DOUBTFUL: &str = "s sec secs seconds min mins minute minutes h hr hrs hour hours deg degree degrees ha acres db dbm \
    px pixels pct percent kmh kph mph nm mil mils league leagues li dm hm dam k blocks sqm sqkm sqmi sqft";

/// Words that make something else of a unit.
const MODIFIERS: &str = "sq square squared per h hr thousand thousands hundreds kilo k";

/// What a heading says of the unit of its column.
#[derive(Debug, PartialEq, Eq)]
pub enum HeadingUnit {
    /// All its words are known, and none is a unit.
    None,
    /// It has words that are not known, and none that is a known unit.
    Unknown,
    Known(&'static Unit),
    /// It has two units, a multiple of one, or one that is no known length.
    Doubtful,
}

impl Unit {
    /// The unit that is written after a number, in one word or several.
    pub fn named(text: &str) -> Option<&'static Self> {
        let joined = words(text).concat();
        let joined = joined.strip_prefix("us").filter(|rest| rest.starts_with("survey")).unwrap_or(&joined);
        UNITS.into_iter().find(|unit| is_listed(joined, unit.spellings))
    }

    pub fn symbol(&self) -> &'static str {
        self.spellings.split(' ').next().unwrap_or_default()
    }

    /// Its metres, as a dividend and a divisor.
    pub fn metres(&self) -> [Decimal; 2] {
        let (mantissa, exponent, divisor) = self.metres;
        [Decimal::from_parts(&mantissa.into(), exponent), divisor.into()]
    }

    /// The unit that a word is, or that is joined to it.
    fn in_word(word: &str) -> Option<&'static Self> {
        let is_stem = |rest: &str| rest == "r" || STEMS.split_whitespace().any(|stem| rest.ends_with(stem));
        let mut longest: Option<(&str, &Self)> = None;
        for unit in UNITS {
            for spelling in unit.spellings.split(' ') {
                // No other word ends as these do, whereas a `diameter` is not in metres.
                let is_unmistakable =
                    ["km", "feet", "miles", "yards"].contains(&spelling) || spelling.starts_with("kilo");
                let ends_word = word.strip_suffix(spelling).is_some_and(|rest| {
                    rest.is_empty() || is_unmistakable || is_stem(rest.strip_suffix("in").unwrap_or(rest))
                });
                let starts_word =
                    spelling.len() > 1 && word.strip_prefix(spelling).is_some_and(|rest| is_listed(rest, STEMS));
                if (ends_word || starts_word) && longest.is_none_or(|(other, _)| other.len() < spelling.len()) {
                    longest = Some((spelling, unit));
                }
            }
        }
        longest.map(|(_, unit)| unit)
    }
}

/// Whether text names a unit, which may be of something else than length.
pub fn is_any_unit(text: &str) -> bool {
    Unit::named(text).is_some() || is_listed(&words(text).concat(), DOUBTFUL)
}

/// Whether a word of a heading is one for a range, or only qualifies that.
pub fn speaks_of_range(word: &str) -> bool {
    is_listed(word, STEMS) || is_listed(word, QUALIFIERS)
}

impl HeadingUnit {
    pub fn of(heading: &str) -> Self {
        let mut words =
            words(&heading.replace(|c: char| !c.is_alphanumeric() && c.is_ascii() || "（）".contains(c), " "));
        // A point or a capital may part a unit, as in `n.mi.` and `kM`.
        if let Some(at) = words.windows(2).position(|pair| is_listed(&pair.concat(), "km nm nmi") && pair[0].len() == 1)
        {
            let second = words.remove(at + 1);
            words[at] += &second;
        }
        let letters: Vec<_> = words.iter().map(|word| word.trim_matches(char::is_numeric)).collect();
        let has = |list: &str| letters.iter().any(|word| is_listed(word, list));
        let mut found = None;
        for (word, letters) in words.iter().zip(&letters) {
            // A digit may stand before a unit that is joined on, as in `range2km`.
            let last_letters = letters.rsplit(char::is_numeric).next().unwrap_or_default();
            let unit = match Unit::in_word(last_letters) {
                None => continue,
                Some(_) if is_listed(word, DOUBTFUL) => return Self::Doubtful,
                Some(&MILE) if has("n nautical naut sea nautiques nauticas") => &NAUTICAL_MILE,
                Some(&FOOT) if has("us survey") => &SURVEY_FOOT,
                Some(unit) => unit,
            };
            let is_multiple = letters.len() < word.len() || word.contains("00");
            if is_multiple || found.is_some_and(|other| other != unit) {
                return Self::Doubtful;
            }
            found = Some(unit);
        }
        let has_factor = words.iter().any(|word| ["10", "100", "1000"].contains(&word.trim_matches(['x', 's'])));
        // Before a range, `min` is its least value. After it, `in` is inches.
        let after_first = if letters.first() == Some(&"min") { &letters[1..] } else { &letters[..] };
        let is_doubtful = after_first.iter().any(|word| is_listed(word, DOUBTFUL)) || letters.last() == Some(&"in");
        let is_known = |word: &&str| word.is_empty() || speaks_of_range(word);
        match found {
            Some(_) if has(MODIFIERS) || has_factor => Self::Doubtful,
            Some(unit) => Self::Known(unit),
            None if is_doubtful || heading.ends_with(['\'', '"']) => Self::Doubtful,
            None if after_first.iter().all(is_known) => Self::None,
            None if heading.contains(['(', '[', '（']) => Self::Doubtful,
            None => Self::Unknown,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_heading_tells_its_unit_in_any_spelling() {
        for (symbol, headings) in [
            (
                "km",
                "reachKm|range_kM|RANGEKM|km|Range (km)|km_range|range_in_km|Reichweite [Kilometer]|signalkm|半径（公里）",
            ),
            ("ft", "range_feet|RADIUSFT|rangeFt|ft_range|Range, ft.|min_range_ft|maxrangeft"),
            ("mi", "reach_miles|RANGE_MI|range_2024_mi|DistMiles"),
            ("nmi", "range_nmi|Range (nautical miles)|rangenmi|Range (n.mi.)|Range (N miles)"),
            ("ftus", "range_usft|Range (US survey feet)"),
            ("m", "range_m|rangeMeters|RADIUSM|rayon (mètres)|радиус, м"),
        ] {
            for heading in headings.split('|') {
                assert!(
                    matches!(HeadingUnit::of(heading), HeadingUnit::Known(unit) if unit.symbol() == symbol),
                    "{heading}"
                );
            }
        }
    }

    #[test]
    fn a_heading_that_may_mean_something_else_is_doubtful() {
        for heading in
            "range_nm|Range (n.m.)|range_k_ft|Range'|range_min|range_km2|range_100m|range (1000 ft)|km_or_mi|range (versts)|range_deg|sq_km".split('|')
        {
            assert_eq!(HeadingUnit::of(heading), HeadingUnit::Doubtful, "{heading}");
        }
        assert_eq!(["min_range", "Radius (max)"].map(HeadingUnit::of), [HeadingUnit::None, HeadingUnit::None]);
        assert_eq!(["diameter", "range_left"].map(HeadingUnit::of), [HeadingUnit::Unknown, HeadingUnit::Unknown]);
    }
}
