//! Lays a report out as aligned text or as Markdown.

use super::report::{Kind, Ratio, Report, Role, Verdict};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Style {
    Text,
    Markdown,
}

impl Style {
    /// Markdown would read two labels such as `3*2^9` as emphasis.
    fn escape(self, text: String) -> String {
        match self {
            Self::Text => text,
            Self::Markdown => text.replace('*', "·"),
        }
    }
}

type Grid = Vec<Vec<String>>;

pub(super) fn machine(report: &Report) -> String {
    format!(
        "{} at an estimated {:.1} GHz, instruction set {}.\n\
         A ratio is the other side's time over ours, so above 1 we are ahead: the median of paired \
         rounds, ± half the distance between their quartiles.\n",
        report.cpu, report.gigahertz, report.isa
    )
}

pub(super) fn report(report: &Report, style: Style) -> String {
    let (heading, bullet) = match style {
        Style::Text => ("", "  "),
        Style::Markdown => ("### ", "- "),
    };
    // The paper's tables run across the page. Targets have too many sizes for that.
    let grid = match report.kind {
        Kind::Table => figures(report),
        Kind::Target | Kind::Crossover => transpose(&figures(report)),
    };
    let mut text = format!(
        "{heading}{}. {}, in {}\n\n{}",
        report.kind.heading(&report.name),
        report.title,
        report.unit.name(),
        lay_out(&grid, style)
    );
    let remarks = remarks(report);
    if !remarks.is_empty() {
        text.push('\n');
    }
    for remark in remarks {
        text += &format!("{bullet}{remark}\n");
    }
    style.escape(text)
}

fn figures(report: &Report) -> Grid {
    let line = |name: &str, cells: Vec<Option<String>>, mean: String| {
        let cells = cells.into_iter().map(|cell| cell.unwrap_or("-".into()));
        let mean = (!report.ratios.is_empty()).then_some(mean);
        [name.into()].into_iter().chain(cells).chain(mean).collect()
    };
    let labels = report.labels.iter().cloned().map(Some).collect();
    let mut grid = vec![line(&report.axis, labels, "mean".into())];
    for row in report.rows.iter().filter(|row| has_figures(&row.cells)) {
        let show = |figure: f64| match row.role {
            Role::Paper | Role::Parameter => figure.to_string(),
            _ => significant(figure),
        };
        let cells = row.cells.iter().map(|cell| cell.map(show)).collect();
        grid.push(line(&row.name, cells, String::new()));
    }
    for ratios in &report.ratios {
        let name = format!("{} / {}", ratios.against, ratios.ours);
        let cells = ratios.cells.iter().map(|cell| cell.map(with_spread));
        grid.push(line(&name, cells.collect(), significant(ratios.mean)));
    }
    grid
}

fn remarks(report: &Report) -> Vec<String> {
    let mut remarks = report.notes.clone();
    if report.rows.iter().any(|row| row.role == Role::Paper) {
        remarks
            .push("The paper's rows were taken on a 2014 CPU, a Core i7-4770 at 3.4 GHz.".into());
    }
    let skipped = report.rows.iter().filter(|row| !has_figures(&row.cells));
    let skipped: Vec<&str> = skipped.map(|row| row.name.as_str()).collect();
    if !skipped.is_empty() {
        remarks.push(format!("Skipped: {}.", skipped.join("; ")));
    }
    remarks.extend(report.verdicts.iter().map(|verdict| {
        let measured = verdict.measured.map_or("-".into(), significant);
        let (claim, goal) = (&verdict.claim, significant(verdict.goal));
        format!("{claim}: {measured}, goal {goal}, {}.", status(verdict))
    }));
    remarks
}

fn has_figures(cells: &[Option<f64>]) -> bool {
    cells.iter().any(Option::is_some)
}

pub(super) fn status(verdict: &Verdict) -> &'static str {
    match verdict.measured {
        None => "not measured",
        Some(measured) if measured >= verdict.goal => "met",
        Some(_) => "SHORT",
    }
}

fn with_spread(ratio: Ratio) -> String {
    let percent = 50.0 * (ratio.high - ratio.low) / ratio.median;
    format!("{} ±{percent:.0}%", significant(ratio.median))
}

/// Three significant digits, or all those before the point.
pub(super) fn significant(value: f64) -> String {
    let decimals = (2.0 - value.log10().floor()).clamp(0.0, 9.0) as usize;
    format!("{value:.decimals$}")
}

fn transpose(grid: &Grid) -> Grid {
    (0..grid[0].len())
        .map(|column| grid.iter().map(|line| line[column].clone()).collect())
        .collect()
}

pub(super) fn lay_out(grid: &Grid, style: Style) -> String {
    let width = |cells: &Vec<String>| cells.iter().map(|cell| cell.chars().count()).max();
    let widths: Vec<usize> = transpose(grid).iter().filter_map(width).collect();
    let mut text = String::new();
    for (index, line) in grid.iter().enumerate() {
        if style == Style::Markdown {
            text += &format!("| {} |\n", line.join(" | "));
            if index == 0 {
                text += &format!("|---|{}\n", "--:|".repeat(line.len() - 1));
            }
            continue;
        }
        let mut padded = format!("{:<1$}", line[0], widths[0]);
        for (cell, width) in line.iter().zip(&widths).skip(1) {
            padded += &format!("  {cell:>width$}");
        }
        text += padded.trim_end();
        text.push('\n');
    }
    style.escape(text)
}
