//! What a run ends with: a few lines across all its reports.

use super::goal::NO_SLOWER;
use super::render::{Style, lay_out, significant, status};
use super::report::{Kind, Ratios, Report, Role};
use super::statistics::geometric_mean;

/// Says which tables were measured and on what, and how they compare with the paper's.
pub(super) fn tables(reports: &[Report]) -> Option<String> {
    let last = reports.last()?;
    let tables: Vec<(&str, f64)> = (reports.iter())
        .filter(|report| report.kind == Kind::Table)
        .filter(|report| report.cpu == last.cpu && report.isa == last.isa)
        .filter_map(|report| Some((report.name.as_str(), report.paper?)))
        .collect();
    let mean = significant(geometric_mean(tables.iter().map(|table| table.1))?);
    let (least_name, least) = tables.iter().min_by(|a, b| a.1.total_cmp(&b.1))?;
    let (most_name, most) = tables.iter().max_by(|a, b| a.1.total_cmp(&b.1))?;
    let (subject, range) = match tables.len() {
        1 => (format!("the paper's Table {least_name}"), String::new()),
        count => (
            format!("{count} of the paper's tables of times"),
            format!(
                ", from {} (Table {least_name}) to {} (Table {most_name})",
                significant(*least),
                significant(*most)
            ),
        ),
    };
    Some(format!(
        "Measured {subject} on one thread of {}, with the instruction set {}.\n\
         Our best row is on average {mean} times as fast as the paper's best{range}.\n\
         Part of that is the hardware: the paper's CPU dates from 2014. \
         With --peers, today's libraries run on this one.\n",
        last.cpu, last.isa
    ))
}

/// The ratio to the release of each report that has one, in its first row and in its lowest other.
pub(super) fn release(reports: &[Report], style: Style) -> Option<String> {
    let heading = [
        "Release / today",
        "ISA",
        "mean",
        "worst size",
        "lowest other row",
        "",
    ];
    let mut grid = vec![heading.map(String::from).into()];
    for report in reports {
        let is_to_release = |ratios: &&Ratios| {
            (report.rows.iter()).any(|row| row.name == ratios.against && row.role == Role::Release)
        };
        let all: Vec<&Ratios> = report.ratios.iter().filter(is_to_release).collect();
        let Some((first, others)) = all.split_first() else {
            continue;
        };
        let cells = first.cells.iter().zip(&report.labels);
        let cells = cells.filter_map(|(cell, label)| Some((cell.as_ref()?.median, label)));
        let worst = cells.min_by(|a, b| a.0.total_cmp(&b.0));
        let other = others.iter().min_by(|a, b| a.mean.total_cmp(&b.mean));
        let is_slower = all.iter().any(|ratios| ratios.mean < NO_SLOWER);
        grid.push(vec![
            report.kind.heading(&report.name),
            report.isa.clone(),
            significant(first.mean),
            worst.map_or("-".into(), |(ratio, at)| format!("{at}: {ratio:.2}")),
            other.map_or("-".into(), |row| format!("{}: {:.2}", row.ours, row.mean)),
            if is_slower { "SLOWER" } else { "" }.into(),
        ]);
    }
    (grid.len() > 1).then(|| lay_out(&grid, style))
}

/// Every goal of every report, one to a line.
pub(super) fn goals(reports: &[Report], style: Style) -> String {
    let mut grid = vec![
        ["Goal", "measured", "at least", ""]
            .map(String::from)
            .into(),
    ];
    for report in reports {
        for verdict in &report.verdicts {
            grid.push(vec![
                format!("{}: {}", report.kind.heading(&report.name), verdict.claim),
                verdict.measured.map_or("-".into(), significant),
                significant(verdict.goal),
                status(verdict).into(),
            ]);
        }
    }
    lay_out(&grid, style)
}

/// Every crossover, one to a line.
pub(super) fn crossovers(reports: &[Report], style: Style) -> String {
    let mut grid = vec![
        ["Crossover", "measured", "current"]
            .map(String::from)
            .into(),
    ];
    for report in reports {
        if let Some(crossover) = &report.crossover {
            let never = format!("over {}", report.labels.last().map_or("", |label| label));
            let show = |size: Option<usize>| size.map_or(never.clone(), |size| size.to_string());
            let name = format!("{}, in {}", report.title, report.axis);
            grid.push(vec![
                name,
                show(crossover.measured),
                show(crossover.in_force),
            ]);
        }
    }
    lay_out(&grid, style)
}
