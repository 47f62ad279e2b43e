//! Grace files, as GROMACS (`.xvg`) and cpptraj (`.agr`) write them. Lines with `@` give the title,
//! the labels and the legends. The data are one block with a column for each set, or a block
//! for each set, which `&` or `@target` ends.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::rc::Rc;

use super::format::{Format, first_row};
use crate::advice::Advice;
use crate::error::{quoted, require};
use crate::input::columns::MOST_LISTED;
use crate::input::limits::MOST_COLUMNS;
use crate::input::names::{Meaning, has_square_sign};
use crate::input::options::Options;
use crate::input::source::table::Table;
use crate::input::text::content::{Content, is_content};
use crate::input::text::lines::Lines;
use crate::input::text::table::TextTable;
use crate::settings::{BinPosition, Setting};
use crate::{Error, Result};

pub const FORMAT: Format = Format::Text { knows, open };

fn knows(opening: &[String]) -> bool {
    opening.iter().any(|line| line == "&")
        || opening.iter().take_while(|line| !is_content(line)).any(|line| line.starts_with('@'))
}

/// What the `@` lines have said so far, and which block of data the reader is in.
#[derive(Default)]
struct Graph {
    title: String,
    x_label: String,
    y_label: String,
    legends: BTreeMap<usize, String>,
    /// The number of the set in each block so far.
    sets: Vec<usize>,
    target: Option<usize>,
    is_in_block: bool,
}

impl Graph {
    /// Follows one line, and says whether it is a row of data.
    fn follow(&mut self, line: &str) -> Result<bool> {
        let line = line.trim();
        if let Some(directive) = line.strip_prefix('@') {
            let words: Vec<&str> = directive.split_whitespace().collect();
            let text = directive.split('"').nth(1).map(str::to_owned);
            let set_number =
                |word: &str| word.rsplit(['s', 'S']).next()?.parse::<u16>().ok().map(usize::from);
            match (&words[..], text) {
                (["title", ..], Some(text)) => self.title = text,
                (["xaxis", "label", ..], Some(text)) => self.x_label = text,
                (["yaxis", "label", ..], Some(text)) => self.y_label = text,
                ([set, "legend", ..] | ["legend", "string", set, ..], Some(text)) => {
                    self.legends.extend(set_number(set).map(|number| (number, text)));
                }
                (["target", set], _) => (self.target, self.is_in_block) = (set_number(set), false),
                _ => {}
            }
        } else if line == "&" {
            self.is_in_block = false;
        } else if is_content(line) {
            if !std::mem::replace(&mut self.is_in_block, true) {
                require!(self.sets.len() < MOST_COLUMNS, Limit, "a file is limited to {MOST_COLUMNS} sets");
                self.sets.push(self.target.take().unwrap_or(self.sets.len()));
            }
            return Ok(true);
        }
        Ok(false)
    }

    fn legend(&self, block: usize) -> &str {
        self.sets.get(block).and_then(|set| self.legends.get(set)).map_or("", String::as_str)
    }

    /// Whether the present block has this legend, or this number from 1.
    fn is_at(&self, key: &str) -> bool {
        self.legend(self.sets.len() - 1).eq_ignore_ascii_case(key) || key.parse() == Ok(self.sets.len())
    }

    /// The first sets, as messages name them.
    fn listed(&self) -> impl Iterator<Item = String> {
        let entry = |block: usize| match self.legend(block) {
            "" => (block + 1).to_string(),
            legend => format!("{} {}", block + 1, quoted(legend)),
        };
        (0..self.sets.len().min(MOST_LISTED)).map(entry)
    }

    /// Names the columns, which are the abscissa and these legends, and heeds what the labels say of them.
    /// If they describe a histogram, returns where its distances lie in their bins.
    fn describe(&self, table: &mut TextTable, legends: Vec<String>) -> Result<Option<BinPosition>> {
        // The title of `gmx polystat`, whose every column is a mean over the molecules.
        let polymers = self.title.strip_prefix("Size of ").and_then(|rest| rest.strip_suffix(" polymers"));
        if let Some(count) = polymers.filter(|&count| count != "1") {
            return Err(Error::Invalid(format!(
                "each row is a mean over {} chains, and not a single chain; write the distance of each, as gmx distance -oall does",
                quoted(count).trim_matches('\'')
            )));
        }
        let columns = &mut table.columns;
        if columns.all.len() == 1 {
            return Ok(None);
        }
        if !legends.iter().all(String::is_empty) || !self.x_label.is_empty() {
            columns.rename([self.x_label.clone()].into_iter().chain(legends));
        }
        columns.described_as(&self.title);
        // cpptraj calls its set `Hist_NAME`, and lists the lower edges of the bins.
        if columns.all[1].name.starts_with("Hist_") && self.title.is_empty() && self.y_label.is_empty() {
            columns.all[0].bin_position = Some(BinPosition::Left);
        }
        let (title, y_meaning) = (self.title.to_lowercase(), Meaning::of(&self.y_label));
        let is_over_time = columns.all[0].meaning == Meaning::Clock;
        if !is_over_time && (y_meaning == Meaning::Frequency || title.contains("histogram")) {
            return Ok(Some(BinPosition::Centres));
        } else if y_meaning == Meaning::Gyration {
            columns.assume(y_meaning);
        } else if has_square_sign(&self.y_label) {
            columns.all[1..]
                .iter_mut()
                .filter(|column| column.meaning == Meaning::Distance)
                .for_each(|column| column.meaning = Meaning::Unknown);
            columns.assume(Meaning::Square);
        } else if title.contains("average") {
            table.notes.push(format!(
                "the title is {}; the numbers must be of one chain, not a mean over several",
                quoted(&self.title)
            ));
        }
        Ok(None)
    }
}

/// Picks the rows of one set, or of all of them as chains.
struct Selection {
    graph: Graph,
    /// The legend or the number of a set; without one, the first is read.
    wanted: Option<String>,
    are_chains: bool,
    /// Whether each set is a block of two columns.
    is_narrow: bool,
    block: Option<usize>,
}

impl Selection {
    fn admits(&mut self, line: &mut String) -> Result<bool> {
        if !self.graph.follow(line)? {
            return Ok(false);
        }
        let block = self.graph.sets.len() - 1;
        if self.block.is_none() && self.wanted.as_ref().is_none_or(|key| self.graph.is_at(key)) {
            self.block = Some(block);
        }
        if self.are_chains {
            *line += &format!(" {block}");
        }
        Ok(self.are_chains || self.block == Some(block))
    }

    /// Refuses if, among the sets so far, the one that is wanted is missing, or there are several and none is.
    fn check(&self) -> Result<()> {
        let Self { graph, .. } = self;
        match &self.wanted {
            Some(key) if self.block.is_none() && !graph.sets.is_empty() => {
                let known = graph.listed().collect::<Vec<_>>().join(", ");
                Err(Error::Invalid(format!("there is no set {}; the file has {known}", quoted(key))))
            }
            None if graph.sets.len() > 1 && !self.are_chains => {
                let mut advice = Advice::new(format!("the file has {} data sets", graph.sets.len()));
                for (block, name) in graph.listed().enumerate() {
                    advice = advice.or(format!("for set {name}"), [Setting::Set((block + 1).to_string())]);
                }
                if self.is_narrow {
                    advice = advice.or("if they are chains of one kind", [Setting::all_chains()]);
                }
                Err(advice.into())
            }
            _ => Ok(()),
        }
    }
}

fn open(lines: Lines, opening: &[String], options: &Options) -> Result<Table<'static>> {
    let mut start = Graph::default();
    for line in opening {
        if start.follow(line)? {
            break;
        }
    }
    let width = first_row(opening).map_or(0, |row| row.split_whitespace().count());
    let (is_narrow, mut wanted) = (width == 2, options.set.clone());
    let mut implied = Vec::new();
    // Where each set is a block, its legend also serves as the name of a column.
    let names_a_set = |key: &String| key.parse::<usize>().is_err() && Meaning::of(key) != Meaning::Clock;
    if is_narrow
        && wanted.is_none()
        && !start.legends.is_empty()
        && matches!(&options.column[..], [key] if names_a_set(key))
    {
        wanted = options.column.first().cloned();
        implied.push(Setting::Column(vec!["2".into()]));
    }
    let are_chains = is_narrow && options.chains == ["all"];
    if are_chains {
        // The number of its set is appended to each row.
        implied.extend([Setting::Chains(Vec::new()), Setting::ChainColumn("3".into())]);
    }

    let selection = Rc::new(RefCell::new(Selection {
        graph: Graph::default(),
        wanted,
        are_chains,
        is_narrow,
        block: None,
    }));
    let filter = Rc::clone(&selection);
    let text = TextTable::open(
        Content::filtered(lines, move |line| filter.borrow_mut().admits(line)),
        options.decimal,
    );
    selection.borrow().check()?;
    let legends = match selection.borrow().block.filter(|&block| is_narrow || block > 0) {
        Some(block) => vec![selection.borrow().graph.legend(block).to_owned()],
        None => (0..width).map(|set| start.legends.get(&set).cloned().unwrap_or_default()).collect(),
    };
    let mut text = text?;
    let position = start.describe(&mut text, legends)?;
    implied.extend(position.map(|position| Setting::Histogram(options.histogram.unwrap_or(position))));

    let Table { columns, mut facts, rows } = text.into();
    (facts.has_sets, facts.implied) = (true, implied);
    facts.doubts.extend(folding(opening).filter(|_| !options.unwrapped && options.box_sides.is_empty()));
    let checked = Table::new(columns, move |wanted, take| {
        let notes = rows(wanted, take);
        selection.borrow().check().and(notes)
    });
    Ok(Table { facts, ..checked })
}

/// The doubt about `gmx distance`, whose command line stands in the header, if it was not told to leave the box alone.
fn folding(opening: &[String]) -> Option<Advice> {
    let at = opening.iter().position(|line| line == "# Command line:")?;
    let words: Vec<&str> = opening.get(at + 1)?.split_whitespace().collect();
    let is_off = words.contains(&"-nopbc") || words.windows(2).any(|pair| pair == ["-pbc", "no"]);
    let tool = words.iter().skip(2).find(|word| !word.starts_with('-'))?;
    (["distance", "pairdist"].contains(tool) && !is_off).then(|| {
        Advice::new(format!("gmx {tool} folds distances into the periodic box unless it is given -nopbc, and it was not; run it again with that"))
            .or("to see whether this box was large enough", [Setting::BoxSide(None)])
            .or("if there was no box", [Setting::Unwrapped])
    })
}
