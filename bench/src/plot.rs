//! Draws the speed ratios as an SVG bar chart.

const COLOURS: [&str; 3] = ["#0b5cad", "#e08a1e", "#3a9a6b"];
const LEFT: f64 = 270.0;
const WIDTH: f64 = 400.0;

/// A group of bars for each of `names`, with a bar for each of `sets`.
pub fn bars(names: &[&str], sets: &[&str], ratios: &[Vec<f64>]) -> String {
    let scale = WIDTH / ratios.iter().flatten().fold(1.0, |most: f64, ratio| most.max(*ratio));
    let height = 70 + names.len() * 66;
    let mut parts = vec![
        format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 730 {height}" font-family="sans-serif" font-size="13">"#
        ),
        r#"<rect width="100%" height="100%" fill="white"/>"#.to_owned(),
        r#"<text x="14" y="26" font-weight="bold">querybox: times as fast as its peer</text>"#
            .to_owned(),
    ];
    for (index, (set, colour)) in sets.iter().zip(COLOURS).enumerate() {
        let x = 330 + index * 135;
        parts.push(format!(r#"<rect x="{x}" y="16" width="11" height="11" fill="{colour}"/>"#));
        parts.push(format!(r#"<text x="{}" y="26">{set}</text>"#, x + 16));
    }
    for (group, (name, row)) in names.iter().zip(ratios).enumerate() {
        let top = 46 + group * 66;
        parts.push(format!(
            r#"<text x="{}" y="{}" text-anchor="end">{name}</text>"#,
            LEFT - 10.0,
            top + 29
        ));
        for (index, (ratio, colour)) in row.iter().zip(COLOURS).enumerate() {
            let (y, length) = (top + index * 17, ratio * scale);
            parts.push(format!(
                r#"<rect x="{LEFT}" y="{y}" width="{length:.0}" height="15" fill="{colour}"/>"#
            ));
            parts.push(format!(
                r#"<text x="{:.0}" y="{}">{ratio:.1}×</text>"#,
                LEFT + length + 6.0,
                y + 12
            ));
        }
    }
    let (even, bottom) = (LEFT + scale, height - 26);
    parts
        .push(format!(r#"<path d="M{even:.0} 40V{bottom}" stroke="black" stroke-dasharray="3"/>"#));
    parts.push(format!(
        r#"<text x="{even:.0}" y="{}" text-anchor="middle">the peer</text></svg>"#,
        bottom + 15
    ));
    parts.join("\n") + "\n"
}
