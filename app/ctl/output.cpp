#include "app/ctl/output.h"

#include <QJsonDocument>

#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstdio>

namespace fivefold::ctl {
namespace {

int lastOutputErrno = 0;

std::string printableLine(std::string_view text) {
    std::string line(text);
    std::ranges::replace_if(line, [](unsigned char byte) { return (byte < ' ' && byte != '\n') || byte == 0x7F; }, '?');
    return line + '\n';
}

std::size_t widthOf(const std::string& text) {
    return std::ranges::count_if(text, [](unsigned char byte) { return (byte & 0xC0) != 0x80; });
}

} // namespace

void printVerbatim(std::string_view text) {
    // A reader that has seen enough, such as head, is no failure.
    if ((std::fwrite(text.data(), 1, text.size(), stdout) < text.size() || std::fflush(stdout) != 0) &&
        errno != EPIPE) {
        lastOutputErrno = errno;
    }
}

int outputErrno() {
    // NFS and FUSE may report a failed write only on a close, and every close counts.
    if (const int twin = ::dup(STDOUT_FILENO); twin >= 0 && ::close(twin) != 0 && errno != EINTR) {
        lastOutputErrno = errno;
    }
    return lastOutputErrno;
}

void printLine(std::string_view line) {
    printVerbatim(printableLine(line));
}

void tell(std::string_view message) {
    std::fputs(printableLine(message).c_str(), stderr);
}

void printTable(const std::vector<std::vector<std::string>>& rows) {
    std::vector<std::string> lines(rows.size());
    for (std::size_t column = 0; !rows.empty() && column < rows[0].size(); ++column) {
        std::size_t width = 0;
        for (std::size_t row = 1; row < rows.size(); ++row) {
            width = std::max(width, widthOf(rows[row][column]));
        }
        for (std::size_t row = 0; width > 0 && row < rows.size(); ++row) {
            const std::string& cell = rows[row][column];
            lines[row] += cell + std::string(std::max(width, widthOf(rows[0][column])) + 2 - widthOf(cell), ' ');
        }
    }
    for (const std::string& line : lines) {
        printLine(line.substr(0, line.find_last_not_of(' ') + 1));
    }
}

void printJson(const QJsonObject& object) {
    printVerbatim(QJsonDocument(object).toJson().toStdString());
}

} // namespace fivefold::ctl
