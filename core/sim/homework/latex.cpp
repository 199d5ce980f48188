#include "core/sim/homework/document.h"

#include <fmt/format.h>

namespace fivefold {
namespace {

/// \sign tells a PDF reader which characters a piece of mathematics stands for, so that copied text keeps them.
constexpr std::string_view kLatexPreamble = R"(\documentclass[a4paper]{article}
\addtolength{\textwidth}{4cm}\addtolength{\oddsidemargin}{-2cm}
\addtolength{\textheight}{4cm}\addtolength{\topmargin}{-2.5cm}
\setlength{\parindent}{0pt}\setlength{\parskip}{5pt}\renewcommand{\arraystretch}{1.25}
\newcommand{\sign}[2]{\leavevmode\ensuremath{#2}}
\ifdefined\pdfliteral\ifnum\pdfoutput>0
\renewcommand{\sign}[2]{\leavevmode\hbox{\pdfliteral page{/Span<</ActualText<FEFF#1>>>BDC}$#2$\pdfliteral page{EMC}}}
\fi\fi
\begin{document}
\raggedright
)";

/// A sign that LaTeX does not take as it stands. `script` is ^ or _ for one that is raised or lowered.
struct LatexSign {
    std::string source;
    char script = 0;
    bool isMath = true;
};

const std::map<std::string, LatexSign, std::less<>>& latexSigns() {
    static const auto signs = [] {
        std::map<std::string, LatexSign, std::less<>> all{{"σ", {"\\sigma"}},
                                                          {"ζ", {"\\zeta"}},
                                                          {"Λ", {"\\Lambda"}},
                                                          {"Ω", {"\\Omega"}},
                                                          {"Δ", {"\\Delta"}},
                                                          {"×", {"\\times"}},
                                                          {"·", {"\\cdot"}},
                                                          {"≤", {"\\leq"}},
                                                          {"→", {"\\rightarrow"}},
                                                          {"←", {"\\leftarrow"}},
                                                          {"−", {"-"}},
                                                          {"…", {"\\ldots"}},
                                                          {"⊕", {"\\oplus"}},
                                                          {"⌊", {"\\lfloor"}},
                                                          {"⌋", {"\\rfloor"}},
                                                          {"<", {"<"}},
                                                          {">", {">"}},
                                                          {"|", {"|"}},
                                                          {"\\", {"\\backslash"}},
                                                          {"{", {"\\{"}},
                                                          {"}", {"\\}"}},
                                                          {"′", {"\\prime ", '^'}},
                                                          {"⁻", {"-", '^'}},
                                                          {"ⁱ", {"i", '^'}},
                                                          {"ʲ", {"j", '^'}},
                                                          {"ᵏ", {"k", '^'}},
                                                          {"ⁿ", {"n", '^'}},
                                                          {"ⱼ", {"j", '_'}},
                                                          {"₊", {"+", '_'}},
                                                          {"₋", {"-", '_'}}};
        for (int digit = 0; digit < 10; ++digit) {
            all[superscript(digit)] = {std::to_string(digit), '^'};
            all[subscript(digit)] = {std::to_string(digit), '_'};
        }
        for (const auto& [sign, source] : std::map<std::string, std::string>{{"#", "\\#"},
                                                                             {"$", "\\char36{}"},
                                                                             {"%", "\\%"},
                                                                             {"&", "\\&"},
                                                                             {"_", "\\_"},
                                                                             {"^", "\\^{}"},
                                                                             {"~", "\\~{}"},
                                                                             {"[", "{[}"},
                                                                             {"]", "{]}"},
                                                                             {"\"", "''"},
                                                                             {"\n", "\\leavevmode\\newline\n"}}) {
            all[sign] = {source, 0, false};
        }
        return all;
    }();
    return signs;
}

/// The first character of UTF-8 text.
std::string_view firstCharacter(std::string_view text) {
    std::size_t size = 1;
    while (size < text.size() && (text[size] & 0xC0) == 0x80) {
        ++size;
    }
    return text.substr(0, size);
}

/// For a character of at most three bytes.
std::string utf16Hex(std::string_view character) {
    int point = character[0] & (character.size() == 1 ? 0x7F : character.size() == 2 ? 0x1F : 0x0F);
    for (const char byte : character.substr(1)) {
        point = point << 6 | (byte & 0x3F);
    }
    return fmt::format("{:04X}", point);
}

std::string escapeLatex(std::string_view text) {
    std::string latex;
    const auto signAhead = [&]() -> const LatexSign* {
        const auto found = text.empty() ? latexSigns().end() : latexSigns().find(firstCharacter(text));
        return found == latexSigns().end() ? nullptr : &found->second;
    };
    const auto take = [&] {
        const std::string_view character = firstCharacter(text);
        text.remove_prefix(character.size());
        return character;
    };
    while (!text.empty()) {
        const LatexSign* sign = signAhead();
        const std::string_view character = take();
        if (sign == nullptr || !sign->isMath) {
            latex += sign == nullptr ? character : sign->source;
            continue;
        }
        std::string meaning = utf16Hex(character);
        std::string source = sign->source;
        while (sign->script != 0 && signAhead() != nullptr && signAhead()->script == sign->script) {
            source += signAhead()->source;
            meaning += utf16Hex(take());
        }
        latex += fmt::format("\\sign{{{}}}{{{}}}", meaning,
                             sign->script == 0 ? source : fmt::format("{}{{{}}}", sign->script, source));
    }
    return latex;
}

std::string latexTable(const Passage& table) {
    std::string latex = fmt::format("\\nopagebreak\\begin{{tabular}}{{|*{{{}}}{{c|}}}}\\hline\n", table.rows[0].size());
    for (const auto& row : table.rows) {
        std::vector<std::string> cells(row.size());
        std::ranges::transform(row, cells.begin(), escapeLatex);
        latex += fmt::format("{} \\tabularnewline\\hline\n", fmt::join(cells, " & "));
    }
    return latex + "\\end{tabular}";
}

std::string latexBlanks(const Passage& blanks) {
    std::string latex = "\\nopagebreak\\medskip";
    for (const std::string& label : blanks.rows[0]) {
        latex += fmt::format("\n\\mbox{{{}: \\rule{{{}cm}}{{0.4pt}}}}\\quad", escapeLatex(label),
                             blanks.rows[0].size() == 1 ? 8 : 1.3);
    }
    return latex;
}

std::string latexSteps(const Passage& steps) {
    std::string latex = "\\begin{enumerate}\\setlength{\\itemsep}{0pt}\n";
    for (const auto& step : steps.rows) {
        latex += fmt::format("\\item \\textbf{{{}}}", escapeLatex(step[0]));
        latex += step[1].empty() ? "" : "\\newline\n" + escapeLatex(step[1]);
        latex += step[2].empty() ? "\n" : fmt::format("\\newline\n{{\\small {}}}\n", escapeLatex(step[2]));
    }
    return latex + "\\end{enumerate}";
}

std::string latexOf(const Passage& passage) {
    switch (passage.kind) {
    case Passage::Kind::Title:
        return "\\section*{" + escapeLatex(passage.text()) + "}";
    case Passage::Kind::Heading:
        return "\\filbreak\\subsection*{" + escapeLatex(passage.text()) + "}";
    case Passage::Kind::Hint:
        return "\\nopagebreak{\\small " + escapeLatex(passage.text()) + "}";
    case Passage::Kind::Table:
        return latexTable(passage);
    case Passage::Kind::Blanks:
        return latexBlanks(passage);
    case Passage::Kind::Answers:
        return "\\textbf{" + escapeLatex(passage.text()) + "}";
    case Passage::Kind::Steps:
        return latexSteps(passage);
    case Passage::Kind::Paragraph:
        break;
    }
    return escapeLatex(passage.text());
}

} // namespace

std::string latexSource(const Document& document) {
    std::string latex(kLatexPreamble);
    for (const Passage& passage : document) {
        latex += '\n' + latexOf(passage) + '\n';
    }
    return latex + "\n\\end{document}\n";
}

} // namespace fivefold
