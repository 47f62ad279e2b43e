//! numpy's `.npz` files, which are zip archives of named arrays.

use std::io::{Read, Seek};

use zip::ZipArchive;

use super::numpy;
use crate::advice::Advice;
use crate::error::{quoted, require};
use crate::input::columns::MOST_LISTED;
use crate::input::names::{Meaning, is_squared_radius};
use crate::input::text::lines::{MOST_BYTES, unreadable};
use crate::input::{Data, Extra, Options, Setting};
use crate::{Error, Result};

struct Archive<R> {
    zip: ZipArchive<R>,
    /// Without `.npy`.
    names: Vec<String>,
}

impl<R: Read + Seek> Archive<R> {
    fn member(&mut self, name: &str) -> Result<impl Read> {
        let known = listed(&self.names);
        require!(
            self.names.iter().any(|own| own == name),
            Invalid,
            "there is no array {}; the file has {known}",
            quoted(name)
        );
        self.zip.by_name(&format!("{name}.npy")).map_err(|error| unreadable(error.into()))
    }

    fn meaning(&self, meanings: &[Meaning]) -> Vec<String> {
        self.names.iter().filter(|name| meanings.contains(&Meaning::of(name))).cloned().collect()
    }

    /// The array that the options name, or the only one that can hold the distances.
    fn choose(&self, options: &mut Options) -> Result<String> {
        if matches!(&options.column[..], [key] if self.names.contains(key)) && options.set.is_none() {
            options.set = options.column.pop();
        }
        let stated = options.set.take().map(|name| vec![name]);
        let beside: Vec<&String> = options.extra_keys().collect();
        let mut plausible =
            self.meaning(&[Meaning::Distance, Meaning::Square, Meaning::Unknown, Meaning::Frequency]);
        plausible.retain(|name| !beside.contains(&name));
        let candidates = [stated.unwrap_or_default(), self.meaning(&[Meaning::Distance]), plausible];
        if let Some([name]) = candidates.iter().map(Vec::as_slice).find(|names| names.len() == 1) {
            return Ok(name.clone());
        }
        let mut advice = Advice::new(format!(
            "the file has {} arrays, and none is clearly the distance",
            self.names.len()
        ));
        for name in self.names.iter().take(MOST_LISTED) {
            advice = advice.or(format!("for {}", quoted(name)), [Setting::Set(name.clone())]);
        }
        Err(advice.into())
    }

    /// Replaces the name of another array by its numbers, and returns that name.
    fn load(&mut self, extra: &mut Option<Extra>) -> Result<Option<String>> {
        let Some(Extra::Columns(keys)) = extra.clone() else { return Ok(None) };
        let ([name], true) = (&keys[..], self.names.contains(&keys[0])) else { return Ok(None) };
        let mut values = numpy::with_array(self.member(name)?, |array| array.into_values())?;
        if Meaning::of(name) == Meaning::Gyration && is_squared_radius(name) {
            values.iter_mut().for_each(|square| *square = square.sqrt());
        }
        *extra = Some(Extra::Values(values.into()));
        Ok(Some(name.clone()))
    }
}

fn listed(names: &[String]) -> String {
    names.iter().take(MOST_LISTED).map(|name| quoted(name)).collect::<Vec<_>>().join(", ")
}

pub fn read(bytes: Box<dyn Read>, options: &Options) -> Result<Data> {
    // A zip file is read from its end, and a pipe cannot be.
    let mut file = tempfile::spooled_tempfile(1 << 25);
    let length = std::io::copy(&mut bytes.take(MOST_BYTES + 1), &mut file).map_err(unreadable)?;
    require!(length <= MOST_BYTES, Limit, "the input is longer than the limit of 16 GiB");
    let not_arrays = || {
        Error::Invalid(
            "the file is a spreadsheet, a damaged archive or one without arrays; save it as CSV or .npz"
                .into(),
        )
    };
    let zip = ZipArchive::new(file).map_err(|_| not_arrays())?;
    let names: Vec<String> =
        zip.file_names().filter_map(|name| Some(name.ok()?.strip_suffix(".npy")?.to_owned())).collect();
    if names.is_empty() {
        return Err(not_arrays());
    }
    let (mut archive, mut options) = (Archive { zip, names }, options.clone());
    let chosen = archive.choose(&mut options)?;
    if Meaning::of(&chosen) == Meaning::Square && options.squared.is_none() {
        return Err(super::super::choice::is_it_a_square(&quoted(&chosen)).into());
    }

    let others =
        |meanings| archive.meaning(meanings).into_iter().filter(|name| *name != chosen).collect::<Vec<_>>();
    let (radii, suspects) = (others(&[Meaning::Gyration]), others(&[Meaning::Weight, Meaning::Bias]));
    let is_weighted = options.weightings().next().is_some();
    let mut used = vec![chosen.clone()];
    for extra in [&mut options.weights, &mut options.log_weights, &mut options.bias, &mut options.gyration] {
        used.extend(archive.load(extra)?);
    }
    let mut data = numpy::with_array(archive.member(&chosen)?, |array| array.read(&options))?;

    let unused: Vec<String> = archive.names.iter().filter(|name| !used.contains(name)).cloned().collect();
    let mut note = Advice::new(format!("the array {} is read", quoted(&chosen)));
    if !unused.is_empty() {
        note.text += &format!("; not used: {}", listed(&unused));
    }
    if let (Some(name), None) = (radii.first(), &options.gyration) {
        note = note.or("for R^2/R_g^2", [Setting::Gyration(Some(name.clone()))]);
    }
    if let Some(name) = suspects.into_iter().next().filter(|_| !is_weighted) {
        let advice =
            Advice::new(format!("the array {} may call for weights, which are not applied", quoted(&name)));
        let advice = match Meaning::of(&name) {
            Meaning::Bias => advice.or("to undo that bias", [Setting::Bias(vec![name]), Setting::Kt(None)]),
            _ => advice
                .or("if it holds weights", [Setting::Weights(Some(name.clone()))])
                .or("if it holds their logarithms", [Setting::LogWeights(name)]),
        };
        data.doubts.push(advice.or("if the samples count alike", [Setting::Weights(None)]));
    }
    Ok(data.noting([note]))
}
