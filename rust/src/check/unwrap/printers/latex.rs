//! Tables, matrices and formulas in LaTeX.

use super::pattern::rewrite;

/// Take out the commands, and keep the text that they wrap.
pub fn commands(text: &str) -> String {
    let text = rewrite(text, r"\\[lcv]?dots", " ... ");
    let text = rewrite(&text, r"\\(?:emptyset|varnothing)", "{}");
    let argument = r"\{(?:[^{}\n]|\{[^{}\n]*\})*\}|\[\w*\]";
    let text = rewrite(&text, &format!(r"\\(?:begin|end|label|cline)(?:{argument})+"), " ");
    // A name with a number, as in `\alpha_1`, labels a row.
    let text = rewrite(&text, r"\\([a-zA-Z]+_\d)", " ${1}");
    let text = rewrite(&text, r"\\[a-zA-Z]+(?:\{([\w .]*)\})?", " ${1} ");
    // Several rows of a matrix may share a line.
    rewrite(&text, r"\\\\( *\d)", ";\n${1}")
}

#[cfg(test)]
mod tests {
    use super::*;

    fn words(text: &str) -> String {
        Vec::from_iter(commands(text).split(' ').filter(|word| !word.is_empty())).join(" ")
    }

    #[test]
    fn commands_go_and_their_text_stays() {
        assert_eq!(words(r"\begin{tabular}{@{}ll} 1 & \texttt{0101} \hline"), "1 & 0101");
        assert_eq!(words(r"\alpha_1 = 3 \ldots \emptyset"), "alpha_1 = 3 ... {}");
        assert_eq!(words(r"1 & 0\\0 & 1"), "1 & 0;\n0 & 1");
    }
}
