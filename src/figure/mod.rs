//! Figures as SVG: panels above one another, with a common x axis.

mod assessment;
mod crossover;
mod fret;
mod page;
mod scaling;
#[cfg(feature = "cli")]
pub mod sums;
mod validation;

use plotters::prelude::*;

use crate::precise::Estimate;
use crate::{Error, Result};

const WIDTH: u32 = 760;
/// Drawing units in a pixel. The backend rounds to whole units, which would make curves wobble.
const FINE: u32 = 4;
/// The palette of Okabe and Ito, which survives colour blindness.
const COLOURS: [RGBColor; 8] = [
    RGBColor(0, 114, 178),
    RGBColor(213, 94, 0),
    RGBColor(0, 158, 115),
    RGBColor(204, 121, 167),
    RGBColor(230, 159, 0),
    RGBColor(86, 180, 233),
    RGBColor(120, 120, 120),
    RGBColor(0, 0, 0),
];
pub const INK: usize = 7;

#[derive(Clone, Copy, PartialEq)]
pub enum Mark {
    /// A line, in a band as wide as its error.
    Line,
    /// Points with error bars.
    Points,
    /// Small points, where there are too many for bars.
    Dots,
}

pub struct Trace {
    /// Empty for no entry in the legend.
    pub label: String,
    pub mark: Mark,
    pub colour: usize,
    pub points: Vec<(f64, Estimate)>,
}

impl Trace {
    pub fn new(
        label: impl Into<String>,
        mark: Mark,
        colour: usize,
        points: impl IntoIterator<Item = (f64, Estimate)>,
    ) -> Self {
        Self { label: label.into(), mark, colour, points: points.into_iter().collect() }
    }

    /// A function with no error, from 0 to `end`.
    pub fn function(label: &str, colour: usize, end: f64, f: impl Fn(f64) -> f64) -> Self {
        Self::new(label, Mark::Line, colour, grid(0.0, end).map(|x| (x, Estimate::certain(f(x)))))
    }
}

/// Where to evaluate a curve that is drawn: closer together at the low end, where it bends most.
pub fn grid(low: f64, high: f64) -> impl Iterator<Item = f64> {
    (0..=240).map(move |i| low + (high - low) * (f64::from(i) / 240.0).powf(1.5))
}

pub struct Panel {
    pub y_label: String,
    pub height: u32,
    pub is_logarithmic: bool,
    pub legend: SeriesLabelPosition,
    pub traces: Vec<Trace>,
}

impl Panel {
    pub fn new(y_label: impl Into<String>, height: u32, traces: Vec<Trace>) -> Self {
        Self {
            y_label: y_label.into(),
            height,
            is_logarithmic: false,
            legend: SeriesLabelPosition::UpperRight,
            traces,
        }
    }

    /// x, with the low end, the value and the high end on the axis's own scale.
    fn placed(&self, trace: &Trace) -> Vec<(f64, [f64; 3])> {
        let place = |&(x, Estimate { value, error }): &(f64, Estimate)| {
            let error = if trace.mark == Mark::Dots { 0.0 } else { error };
            let ys = [value - error, value, value + error];
            (x, if self.is_logarithmic { ys.map(|y| y.max(value / 10.0).log10()) } else { ys })
        };
        trace
            .points
            .iter()
            .map(place)
            .filter(|(x, ys)| x.abs() < 1e150 && ys.iter().all(|y| y.abs() < 1e150))
            .collect()
    }
}

/// The range that holds these values, with a margin of this share at each end.
fn extent(values: impl Iterator<Item = f64>, margin: f64) -> std::ops::Range<f64> {
    let (low, high) =
        values.fold((f64::INFINITY, f64::NEG_INFINITY), |(low, high), v| (low.min(v), high.max(v)));
    match high - low {
        width if width > 1e-9 * high.abs() && width > 1e-150 => low - margin * width..high + margin * width,
        0.0.. => low - 0.05 * low.abs().max(1e-100)..high + 0.05 * high.abs().max(1e-100),
        _ => 0.0..1.0,
    }
}

/// A tick's label, without the noise that stepping leaves in its last digits.
fn tick(value: f64, span: f64) -> String {
    let rounded: f64 = format!("{value:.9e}").parse().unwrap_or(value);
    match rounded.abs() {
        size if size < 1e-9 * span => "0".to_owned(),
        1e-3..1e5 => rounded.to_string(),
        _ => format!("{rounded:e}"),
    }
}

fn height_of(panels: &[Panel]) -> u32 {
    36 + panels.iter().map(|panel| panel.height).sum::<u32>()
}

fn draw(
    svg: &mut String,
    title: &str,
    x_label: &str,
    panels: &[Panel],
) -> std::result::Result<(), Box<dyn std::error::Error>> {
    let (height, font) = (height_of(panels), |size: u32| ("sans-serif", size * FINE));
    let root = SVGBackend::with_string(svg, (WIDTH * FINE, height * FINE)).into_drawing_area();
    root.fill(&WHITE)?;
    let mut rest = root.margin(10 * FINE, 0, 0, 0).titled(title, font(21))?;
    let all = panels.iter().flat_map(|panel| panel.traces.iter().flat_map(|trace| panel.placed(trace)));
    let xs = extent(all.map(|(x, _)| x), 0.0);
    for (index, panel) in panels.iter().enumerate() {
        let area;
        (area, rest) = rest.split_vertically(panel.height * FINE);
        let is_last = index + 1 == panels.len();
        let ys =
            extent(panel.traces.iter().flat_map(|trace| panel.placed(trace)).flat_map(|(_, ys)| ys), 0.04);
        let mut chart = ChartBuilder::on(&area)
            .margin(8 * FINE)
            .margin_right(24 * FINE)
            .x_label_area_size(FINE * if is_last { 48 } else { 22 })
            .y_label_area_size(78 * FINE)
            .build_cartesian_2d(xs.clone(), ys.clone())?;
        let y_tick = |y: &f64| match panel.is_logarithmic {
            true if (y - y.round()).abs() < 1e-6 => format!("1e{}", y.round() as i64),
            true => String::new(),
            false => tick(*y, ys.end - ys.start),
        };
        (chart
            .configure_mesh()
            .max_light_lines(0)
            .bold_line_style(BLACK.mix(0.08).stroke_width(FINE))
            .axis_style(BLACK.stroke_width(FINE))
            .set_all_tick_mark_size(4 * FINE)
            .y_labels(8))
        .label_style(font(16))
        .axis_desc_style(font(18))
        .x_label_formatter(&|x| tick(*x, xs.end - xs.start))
        .y_label_formatter(&y_tick)
        .x_desc(if is_last { x_label } else { "" })
        .y_desc(&panel.y_label)
        .draw()?;
        for trace in &panel.traces {
            let (colour, points, mark) =
                (COLOURS[trace.colour % COLOURS.len()], panel.placed(trace), trace.mark);
            let at = |end: usize| points.iter().map(move |(x, ys)| (*x, ys[end]));
            let drawn = match mark {
                Mark::Line => {
                    let band = Polygon::new(at(0).chain(at(2).rev()).collect::<Vec<_>>(), colour.mix(0.2));
                    chart.draw_series(points.iter().any(|(_, ys)| ys[0] < ys[2]).then_some(band))?;
                    chart.draw_series(LineSeries::new(at(1), colour.stroke_width(2 * FINE)))?
                }
                Mark::Points => chart.draw_series(points.iter().map(|&(x, [low, y, high])| {
                    ErrorBar::new_vertical(x, low, y, high, colour.filled().stroke_width(FINE), 6 * FINE)
                }))?,
                Mark::Dots => {
                    chart.draw_series(at(1).map(|point| Circle::new(point, 2 * FINE, colour.filled())))?
                }
            };
            if !trace.label.is_empty() {
                let [middle, width, height] =
                    if mark == Mark::Line { [10, 10, 1] } else { [10, 3, 3] }.map(|size| size * FINE as i32);
                drawn.label(&trace.label).legend(move |(x, y)| {
                    Rectangle::new(
                        [(x + middle - width, y - height), (x + middle + width, y + height)],
                        colour.filled(),
                    )
                });
            }
        }
        if panel.traces.iter().any(|trace| !trace.label.is_empty()) {
            chart
                .configure_series_labels()
                .position(panel.legend.clone())
                .margin(10 * FINE)
                .legend_area_size(28 * FINE)
                .label_font(font(16))
                .background_style(WHITE.mix(0.85))
                .draw()?;
        }
    }
    Ok(root.present()?)
}

pub fn svg(title: &str, x_label: &str, panels: &[Panel]) -> Result<String> {
    let mut svg = String::new();
    draw(&mut svg, title, x_label, panels)
        .map_err(|error| Error::Failed(format!("the figure cannot be drawn: {error}")))?;
    let size = |scale: u32| format!(r#"width="{}" height="{}""#, WIDTH * scale, height_of(panels) * scale);
    Ok(svg.replacen(&size(FINE), &size(1), 1))
}
