//! Estimates and counts as a person would say them.

use indicatif::HumanCount;

/// A length of time, to about two digits.
pub fn duration(seconds: f64) -> String {
    const UNITS: [(f64, &str); 4] = [
        (31_557_600.0, "years"),
        (86_400.0, "days"),
        (3_600.0, "h"),
        (60.0, "min"),
    ];
    if seconds < 1.0 {
        return "under 1 s".to_owned();
    }
    let unit = UNITS.into_iter().find(|(size, _)| seconds >= 2.0 * size);
    let (size, name) = unit.unwrap_or((1.0, "s"));
    format!("{} {name}", amount(seconds / size))
}

/// An amount of memory or disk.
pub fn bytes(bytes: f64) -> String {
    const UNITS: [(f64, &str); 4] = [(1e12, "TB"), (1e9, "GB"), (1e6, "MB"), (1e3, "kB")];
    let unit = UNITS.into_iter().find(|(size, _)| bytes >= *size);
    let (size, name) = unit.unwrap_or((1.0, "bytes"));
    format!("{} {name}", amount(bytes / size))
}

/// A number that may be astronomical.
pub fn amount(value: f64) -> String {
    if !value.is_finite() {
        "over 1e308".to_owned()
    } else if value >= 1e9 {
        format!("{value:.1e}")
    } else if value >= 9.95 || value.fract() == 0.0 {
        HumanCount(value.round() as u64).to_string()
    } else {
        format!("{value:.1}")
    }
}

/// `count` things, with the `s` of a regular plural.
pub fn counted(count: u64, noun: &str) -> String {
    let plural = if count == 1 { "" } else { "s" };
    format!("{count} {noun}{plural}")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn estimates_keep_about_two_digits() {
        assert_eq!(duration(0.2), "under 1 s");
        assert_eq!(duration(95.4), "95 s");
        assert_eq!(duration(9_000.0), "2.5 h");
        assert_eq!(duration(1e30), "3.2e22 years");
        assert_eq!(bytes(1.26e9), "1.3 GB");
        assert_eq!(amount(15_503.0), "15,503");
    }
}
