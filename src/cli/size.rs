//! Sizes, as flags spell them.

/// A number of bytes, with an optional K, M, G or T.
pub fn size(text: &str) -> Result<usize, String> {
    let upper = text.trim().to_ascii_uppercase();
    let number = upper.trim_end_matches(['I', 'B']);
    let unit = number.chars().last().and_then(|last| "KMGT".find(last));
    let digits = &number[..number.len() - usize::from(unit.is_some())];
    let scale = unit.map_or(1.0, |unit| 1024_f64.powi(unit as i32 + 1));
    match digits.trim().parse::<f64>().map(|count| count * scale) {
        Ok(bytes) if (1.0..1e18).contains(&bytes) => Ok(bytes as usize),
        _ => Err("expected a size such as 64M or 2G".into()),
    }
}
