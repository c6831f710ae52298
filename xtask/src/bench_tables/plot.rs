//! Draws the ratios of a run against size, as SVG.

use std::fs;
use std::ops::Range;
use std::path::Path;

use anyhow::{Result, ensure};
use plotters::coord::ranged1d::{DefaultFormatting, KeyPointHint};
use plotters::coord::types::RangedCoordf64;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};
use serde::Deserialize;

/// The targets with this prefix also share one chart, named after it.
const OVERVIEW: &str = "product";
/// Okabe and Ito's palette, which colour-blind readers can tell apart.
const COLOURS: [RGBColor; 7] = [
    RGBColor(0, 114, 178),
    RGBColor(213, 94, 0),
    RGBColor(0, 158, 115),
    RGBColor(204, 121, 167),
    RGBColor(230, 159, 0),
    RGBColor(86, 180, 233),
    RGBColor(90, 90, 90),
];
const GREY: RGBColor = RGBColor(90, 90, 90);
const SIZE: (u32, u32) = (900, 460);
const LEGEND_WIDTH: u32 = 250;

/// What a chart needs of the measuring program's JSON.
#[derive(Deserialize)]
struct Report {
    name: String,
    title: String,
    kind: String,
    cpu: String,
    isa: String,
    axis: String,
    sizes: Vec<Option<f64>>,
    rows: Vec<Row>,
    ratios: Vec<Ratios>,
}

#[derive(Deserialize)]
struct Row {
    name: String,
    role: String,
}

#[derive(Deserialize)]
struct Ratios {
    against: String,
    cells: Vec<Option<Ratio>>,
    mean: f64,
}

#[derive(Deserialize)]
struct Ratio {
    median: f64,
}

/// Both coordinates are logarithms to base 2.
struct Line {
    label: String,
    points: Vec<(f64, f64)>,
}

pub fn draw_all(json: &Path, folder: &Path) -> Result<()> {
    let mut reports: Vec<Report> = serde_json::from_slice(&fs::read(json)?)?;
    reports.retain(|report| report.peers().next().is_some());
    ensure!(
        !reports.is_empty(),
        "nothing to plot: a chart needs --peers and several sizes"
    );
    fs::create_dir_all(folder)?;
    for report in &reports {
        let lines = report
            .peers()
            .map(|ratios| report.line(&ratios.against, ratios));
        let prefix = if report.kind == "Table" { "table-" } else { "" };
        let path = folder.join(format!("{prefix}{}-{}.svg", report.name, report.isa));
        draw(
            &path,
            &report.title,
            "peer",
            report,
            &lines.collect::<Vec<_>>(),
        )?;
    }
    reports.retain(|report| report.name.split('-').next() == Some(OVERVIEW));
    for group in reports.chunk_by_mut(|a, b| a.isa == b.isa) {
        group[0].axis = "coefficients, or 32-bit words of an integer".into();
        let line = |r: &Report| r.peers().next().map(|ratios| r.line(r.subject(), ratios));
        let lines: Vec<Line> = group.iter().filter_map(line).collect();
        let path = folder.join(format!("{OVERVIEW}-{}.svg", group[0].isa));
        draw(
            &path,
            "Products in one call, beside FLINT 3.6",
            "FLINT",
            &group[0],
            &lines,
        )?;
    }
    Ok(())
}

impl Report {
    /// The ratios to single peers that have at least two sizes.
    fn peers(&self) -> impl Iterator<Item = &Ratios> {
        self.ratios.iter().filter(|ratios| {
            let is_peer = |row: &Row| row.name == ratios.against && row.role == "Peer";
            self.rows.iter().any(is_peer) && self.line("", ratios).points.len() > 1
        })
    }

    fn line(&self, name: &str, ratios: &Ratios) -> Line {
        let cells = self.sizes.iter().zip(&ratios.cells);
        let points = cells.filter_map(|(size, ratio)| Some(((*size)?, ratio.as_ref()?.median)));
        Line {
            label: format!("{name}: {:.1}×", ratios.mean),
            points: points.map(|(x, y)| (x.log2(), y.log2())).collect(),
        }
    }

    /// What follows the title's last comma: `mod 998244353`, `integers`.
    fn subject(&self) -> &str {
        self.title.rsplit(", ").next().unwrap_or_default()
    }
}

fn draw(path: &Path, title: &str, peer: &str, report: &Report, lines: &[Line]) -> Result<()> {
    let points = || lines.iter().flat_map(|line| &line.points);
    let (left, right) = extent(points().map(|point| point.0));
    // The line of equal speed is always in view.
    let (bottom, top) = extent(points().map(|point| point.1).chain([0.0]));
    let (bottom, top) = (bottom - 0.15, top + 0.15);

    let page = SVGBackend::new(path, SIZE).into_drawing_area();
    page.fill(&WHITE)?;
    let machine = format!("{}, {}", report.cpu, report.isa);
    page.draw_text(title, &font(22).color(&BLACK), (20, 14))?;
    page.draw_text(&machine, &font(15).color(&GREY), (20, 42))?;
    let (plot, legend) = page
        .margin(70, 10, 10, 0)
        .split_horizontally(SIZE.0 - LEGEND_WIDTH);

    let mut chart = ChartBuilder::on(&plot)
        .x_label_area_size(48)
        .y_label_area_size(64)
        .margin_right(20)
        .build_cartesian_2d(
            Axis(left..right, size_ticks(left, right)),
            Axis(bottom..top, ratio_ticks(bottom, top)),
        )?;
    chart
        .configure_mesh()
        .bold_line_style(RGBColor(228, 228, 228))
        .label_style(font(16))
        .x_desc(&report.axis)
        .y_desc(format!("{peer}'s time over ours (higher is better)"))
        .x_label_formatter(&|&exponent| power_of_two(exponent as u32))
        .y_label_formatter(&|log| format!("{}×", (100.0 * log.exp2()).round() / 100.0))
        .draw()?;
    chart.draw_series(LineSeries::new(
        [(left, 0.0), (right, 0.0)],
        BLACK.stroke_width(2),
    ))?;

    let label = font(16)
        .color(&BLACK)
        .pos(Pos::new(HPos::Left, VPos::Center));
    legend.draw_text("Geometric mean", &label.color(&GREY), (0, 10))?;
    for ((line, colour), y) in lines
        .iter()
        .zip(COLOURS.iter().cycle())
        .zip((36..).step_by(26))
    {
        let points = line.points.iter().copied();
        chart
            .draw_series(LineSeries::new(points, colour.filled().stroke_width(2)).point_size(2))?;
        legend.draw(&PathElement::new([(0, y), (20, y)], colour.stroke_width(4)))?;
        legend.draw_text(&line.label, &label, (26, y))?;
    }
    page.present()?;
    eprintln!("Wrote {}", path.display());
    Ok(())
}

/// A range with ticks of our choice.
struct Axis(Range<f64>, Vec<f64>);

impl Ranged for Axis {
    type FormatOption = DefaultFormatting;
    type ValueType = f64;

    fn map(&self, value: &f64, pixels: (i32, i32)) -> i32 {
        RangedCoordf64::from(self.range()).map(value, pixels)
    }

    fn key_points<Hint: KeyPointHint>(&self, hint: Hint) -> Vec<f64> {
        if hint.weight().allow_light_points() {
            Vec::new()
        } else {
            self.1.clone()
        }
    }

    fn range(&self) -> Range<f64> {
        self.0.clone()
    }
}

fn font(size: u32) -> FontDesc<'static> {
    ("sans-serif", size).into_font()
}

fn extent(values: impl Iterator<Item = f64>) -> (f64, f64) {
    values.fold((f64::MAX, f64::MIN), |(min, max), x| {
        (min.min(x), max.max(x))
    })
}

fn size_ticks(left: f64, right: f64) -> Vec<f64> {
    (left.ceil() as u32..=right as u32).map(f64::from).collect()
}

/// Ticks at round ratios, with fewer per octave in a wider range.
fn ratio_ticks(bottom: f64, top: f64) -> Vec<f64> {
    let mantissas: &[f64] = match top - bottom {
        ..2.0 => &[1.0, 1.25, 1.5, 2.0, 2.5, 3.0, 4.0, 5.0, 6.0, 7.0, 8.0, 9.0],
        ..4.5 => &[1.0, 1.5, 2.0, 3.0, 4.0, 5.0, 7.0],
        _ => &[1.0, 2.0, 5.0],
    };
    let ratios = (-2..4).flat_map(|power| mantissas.iter().map(move |m| m * 10f64.powi(power)));
    ratios
        .map(f64::log2)
        .filter(|log| (bottom..top).contains(log))
        .collect()
}

fn power_of_two(exponent: u32) -> String {
    const RAISED: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];
    if exponent < 8 {
        return (1 << exponent).to_string();
    }
    let digits = exponent.to_string().into_bytes().into_iter();
    let raised: String = digits
        .map(|digit| RAISED[usize::from(digit - b'0')])
        .collect();
    format!("2{raised}")
}
