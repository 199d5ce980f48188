#include "core/sim/homework/document.h"

#include <fmt/format.h>

namespace fivefold {
namespace {

std::string htmlElement(std::string_view name, std::string_view text) {
    std::string inner;
    for (const char sign : escapeMarkup(text)) {
        inner += sign == '\n' ? "<br>" : std::string(1, sign);
    }
    return fmt::format("<{0}>{1}</{0}>", name, inner);
}

std::string htmlTable(const Passage& table) {
    std::string html =
        R"(<table border="1" cellspacing="0" cellpadding="3" width="100%" style="border-collapse: collapse">)";
    for (const auto& row : table.rows) {
        html += "<tr>";
        for (const std::string& cell : row) {
            html += fmt::format(R"(<{0} align="center" width="{1}%">{2}</{0}>)",
                                &row == table.rows.data() ? "th" : "td", 100 / row.size(), escapeMarkup(cell));
        }
        html += "</tr>";
    }
    return html + "</table>";
}

std::string htmlBlanks(const Passage& blanks) {
    const std::string line(blanks.rows[0].size() == 1 ? 40 : 7, '_');
    std::string html = R"(<p style="margin-top: 16px; margin-bottom: 12px">)";
    for (const std::string& label : blanks.rows[0]) {
        html += fmt::format("{}:&#160;{} &#160; ", escapeMarkup(label), line);
    }
    return html + "</p>";
}

std::string htmlSteps(const Passage& steps) {
    std::string html = "<ol>";
    for (const auto& step : steps.rows) {
        html += "<li>" + htmlElement("b", step[0]);
        html += step[1].empty() ? "" : "<br>" + htmlElement("span", step[1]);
        html += step[2].empty() ? "" : "<br>" + htmlElement("small", step[2]);
        html += "</li>";
    }
    return html + "</ol>";
}

std::string htmlOf(const Passage& passage) {
    switch (passage.kind) {
    case Passage::Kind::Title:
        return htmlElement("h1", passage.text());
    case Passage::Kind::Heading:
        return htmlElement("h3", passage.text());
    case Passage::Kind::Hint:
        return "<p>" + htmlElement("small", passage.text()) + "</p>";
    case Passage::Kind::Table:
        return htmlTable(passage);
    case Passage::Kind::Blanks:
        return htmlBlanks(passage);
    case Passage::Kind::Answers:
        return "<p>" + htmlElement("b", passage.text()) + "</p>";
    case Passage::Kind::Steps:
        return htmlSteps(passage);
    case Passage::Kind::Paragraph:
        break;
    }
    return htmlElement("p", passage.text());
}

} // namespace

std::string escapeMarkup(std::string_view text) {
    std::string escaped;
    for (const char sign : text) {
        if (const std::size_t at = std::string_view("&<>\"").find(sign); at != std::string_view::npos) {
            escaped += std::array{"&amp;", "&lt;", "&gt;", "&quot;"}.at(at);
        } else {
            escaped += sign;
        }
    }
    return escaped;
}

std::string htmlBody(const Document& document) {
    std::string html;
    for (const Passage& passage : document) {
        html += htmlOf(passage) + '\n';
    }
    return html;
}

std::string htmlPage(const Document& document) {
    return fmt::format(R"(<!DOCTYPE html>
<html>
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width">
{}
<style>
body {{ font-family: "DejaVu Sans", sans-serif; font-variant-ligatures: none; max-width: 48em; margin: auto; }}
h3 {{ break-after: avoid; }}
table, li {{ break-inside: avoid; }}
</style>
</head>
<body>
{}</body>
</html>
)",
                       htmlElement("title", document.at(0).text()), htmlBody(document));
}

} // namespace fivefold
