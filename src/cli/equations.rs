//! Series as LaTeX equations for amsmath, broken into lines that fit a page.

use super::cell::Cell;
use super::output::Output;
use crate::Result;
use crate::catalog::{Term, Variable};
use crate::exact::{Exact, Scalar, Series};
use crate::precise::Digits;

/// The characters that fit the 345 points of LaTeX's article class, with room for wide ones.
const LINE: usize = 60;
const GREEK: [&str; 11] =
    ["Delta", "alpha", "beta", "gamma", "delta", "eta", "theta", "kappa", "nu", "sigma", "omega"];

/// The symbol for a name such as `ftilde_inf_over_f0`.
pub fn symbol(name: &str) -> String {
    if let Some((above, below)) = name.split_once("_over_") {
        return format!(r"\frac{{{}}}{{{}}}", symbol(above), symbol(below));
    } else if let Some((one, other)) = name.split_once("_plus_") {
        return format!("{} + {}", symbol(one), symbol(other));
    }
    let name = name.replace("ftilde", "f_tilde").replace("swelling", "alpha_squared");
    let name = name
        .find(|c: char| c.is_ascii_digit())
        .map_or(name.clone(), |at| format!("{}_{}", &name[..at], &name[at..]));
    let mut words = name.split('_');
    let head = words.next().unwrap_or_default();
    let (mut head, mut indices) =
        (if GREEK.contains(&head) { format!(r"\{head}") } else { head.to_owned() }, Vec::new());
    for word in words {
        match word {
            "tilde" | "hat" => head = format!(r"\{word}{{{head}}}"),
            "star" => head += "^*",
            "squared" => head += "^2",
            "inf" => indices.push(r"\infty".to_owned()),
            "ph" | "spectral" => indices.push(format!(r"\mathrm{{{word}}}")),
            // The variable shows in the terms.
            "g" | "z" => {}
            _ => indices.push(word.to_owned()),
        }
    }
    if indices.is_empty() { head } else { format!("{head}_{{{}}}", indices.join(",")) }
}

/// About how many characters wide this is when it is set. A command is one, but for those that are set as words.
fn width(latex: &str) -> usize {
    if let Some((before, (above, below))) =
        latex.split_once(r"\frac{").and_then(|(before, rest)| Some((before, rest.rsplit_once("}{")?)))
    {
        let (below, after) = below.split_once("} ").unwrap_or((below, ""));
        return width(before) + width(above).max(width(below)) + width(after) + 1;
    }
    let visible = |(index, part): (usize, &str)| {
        let command = if index == 0 || part.starts_with("log") {
            0
        } else {
            part.chars().take_while(char::is_ascii_alphabetic).count()
        };
        let weight = |c: char| match c {
            '{' | '}' | '^' | '_' | ' ' => 0,
            '+' | '-' => 3,
            _ => 1,
        };
        usize::from(index > 0) + part[command..].chars().map(weight).sum::<usize>()
    };
    latex.split('\\').enumerate().map(visible).sum()
}

/// Each monomial with its sign in front.
fn monomials(coefficient: &Exact) -> Vec<String> {
    let signed = |(is_negative, size): (bool, Exact)| {
        format!("{} {}", if is_negative { '-' } else { '+' }, size.to_latex())
    };
    coefficient.signed_terms().map(signed).collect()
}

/// The coefficients with (4π)^(−d/2) taken out, if they are exact and that leaves fewer monomials.
fn without_gaussian_norm(terms: &[Term]) -> Result<Option<Vec<Term>>> {
    let Some(exact) = terms.iter().map(|term| term.exact.clone()).collect::<Option<Vec<_>>>() else {
        return Ok(None);
    };
    let Some(first) = terms.first() else { return Ok(None) };
    let (series, four_pi) = (Series::new(first.order, exact), Exact::pi() * 4);
    let norm = (Series::variable(terms.len() as i32 + 1) * Series::constant(four_pi.ln()? / -2)).exp()?;
    let reduced = series * norm * Series::constant(four_pi.powi(2));
    let reduce = |term: &Term| Ok(Term { exact: Some(reduced.coefficient(term.order)?), ..term.clone() });
    let reduced = terms.iter().map(reduce).collect::<Result<Vec<_>>>()?;
    let count =
        |terms: &[Term]| terms.iter().flat_map(|term| &term.exact).flat_map(Exact::signed_terms).count();
    Ok((count(&reduced) < count(terms)).then_some(reduced))
}

/// The parts of the right side, between which a line may break. A closed form too wide for the `room` gives way to its decimals.
fn pieces(terms: &[Term], variable: &str, room: usize) -> Vec<String> {
    let power = |order: i32| match order {
        0 => String::new(),
        1 => variable.to_owned(),
        _ => format!("{variable}^{{{order}}}"),
    };
    let mut pieces = Vec::new();
    for term in terms {
        let decimal = || {
            let text = Cell::Digits(term.value.to_string()).latex().replace('$', "");
            vec![text.strip_prefix('-').map_or(format!("+ {text}"), |size| format!("- {size}"))]
        };
        let closed =
            term.exact.as_ref().map(monomials).filter(|parts| parts.iter().all(|part| width(part) < room));
        let mut parts = closed.unwrap_or_else(decimal);
        match &mut parts[..] {
            [first, .., last] if term.order != 0 => {
                *first = format!(r"+ \Bigl( {}", first.trim_start_matches("+ "));
                *last += &format!(r" \Bigr) {}", power(term.order));
            }
            [only] if term.order != 0 => {
                *only = format!("{} {}", only.strip_suffix(" 1").unwrap_or(only), power(term.order))
            }
            _ => {}
        }
        pieces.extend(parts);
    }
    pieces.push(format!("+ O({})", power(terms.last().map_or(1, |term| term.order + 1))));
    pieces[0] = pieces[0].trim_start_matches("+ ").to_owned();
    pieces
}

fn equation(name: &str, terms: &[Term]) -> Result<String> {
    let (left, is_in_epsilon) = (symbol(name), Variable::of(name) == Variable::Epsilon);
    let variable = if is_in_epsilon { r"\epsilon".to_owned() } else { Variable::of(name).to_string() };
    let reduced = if is_in_epsilon { without_gaussian_norm(terms)? } else { None };
    let room = LINE - width(&left);
    let mut pieces = pieces(reduced.as_deref().unwrap_or(terms), &variable, room);
    if let (Some(_), [first, .., last]) = (reduced, &mut pieces[..]) {
        *first = format!(r"(4\pi)^{{-d/2}} \biggl[ {first}");
        *last += r" \biggr]";
    }
    let (mut text, mut used) = (format!("% {name}\n\\begin{{align*}}\n{left} ={{}}&"), 0);
    for piece in pieces {
        if used > 0 && used + width(&piece) > room {
            (text, used) = (text + " \\\\\n  &", 0);
        }
        (text, used) = (text + " " + &piece, used + width(&piece));
    }
    Ok(text + "\n\\end{align*}\n")
}

pub fn output(names: &[String], order: Option<u32>, digits: Digits, is_survey: bool) -> Result<Output> {
    let each = |name: &String| equation(name, &super::series::terms(name, order, digits, is_survey)?);
    Ok(Output::verbatim(names.iter().map(each).collect::<Result<_>>()?))
}
