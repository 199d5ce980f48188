#include "core/service/setup/system_files.h"

#include "core/service/api/results.h"
#include "core/service/system/paths.h"
#include "core/service/system/saved_file.h"

#include <QFile>

#include <fmt/format.h>

namespace fivefold {
namespace {

Result<QByteArray> readTableFile(const std::string& path) {
    QFile file(QString::fromStdString(path));
    QByteArray contents = file.open(QFile::ReadOnly) ? file.readAll() : QByteArray();
    if (file.error() != QFile::NoError && pathExists(path)) {
        return fail(ErrorCode::Denied, Message::tr("Could not read {}: {}.", path, file.errorString().toStdString()));
    }
    return contents;
}

std::string unescapedField(const QByteArray& field) {
    std::string text;
    for (qsizetype at = 0; at < field.size(); ++at) {
        bool isEscape = false;
        const int code = field[at] == '\\' && at + 3 < field.size() ? field.mid(at + 1, 3).toInt(&isEscape, 8) : 0;
        text += isEscape ? static_cast<char>(code) : field[at];
        at += isEscape ? 3 : 0;
    }
    return text;
}

/// systemd decodes no escape for "#", which starts a comment only at the start of a line.
std::string escapedField(const std::string& text) {
    std::string field;
    for (const unsigned char letter : text) {
        field += letter <= ' ' || letter == '\\' ? fmt::format("\\{:03o}", letter)
                                                 : std::string(1, static_cast<char>(letter));
    }
    return field;
}

/// Empty for a comment.
TabEntry rowOfLine(const QByteArray& line) {
    TabEntry row;
    if (const QByteArray words = line.simplified(); !words.isEmpty() && !words.startsWith('#')) {
        std::ranges::transform(words.split(' '), std::back_inserter(row), unescapedField);
    }
    return row;
}

} // namespace

std::string systemPath(const std::string& path) {
    return qEnvironmentVariable("FIVEFOLD_SYSTEM_ROOT").toStdString() + path;
}

Status writeSystemFile(const std::string& path, const std::string& contents, mode_t mode) {
    const std::filesystem::path folder = std::filesystem::path(path).parent_path();
    std::error_code error;
    // The admin's umask must not hide these from the window.
    if (create_directories(folder, error)) {
        permissions(folder, std::filesystem::perms{0755}, error);
    }
    if (error) {
        return failFromErrno(error.value(), Message::tr("make the folder {}", folder.string()));
    }
    FIVEFOLD_TRY(saveFile(path, contents, mode));
    std::filesystem::permissions(path, std::filesystem::perms{mode}, error);
    return {};
}

Status removeSystemFile(const std::string& path) {
    std::error_code error;
    if (std::filesystem::remove(path, error); error && error != std::errc::not_a_directory) {
        return failFromErrno(error.value(), Message::tr("remove {}", path));
    }
    if (const auto folder = std::filesystem::path(path).parent_path();
        folder.filename().string().starts_with("fivefold") && is_directory(folder, error)) {
        remove(folder, error);
    }
    return {};
}

Result<std::vector<TabEntry>> readTabEntries(const std::string& path) {
    return mapped(readTableFile(path), [](const QByteArray& contents) {
        std::vector<TabEntry> rows;
        std::ranges::transform(contents.split('\n'), std::back_inserter(rows), rowOfLine);
        std::erase(rows, TabEntry());
        return rows;
    });
}

Status addTabEntry(const std::string& path, const TabEntry& row) {
    const Result<QByteArray> before = readTableFile(path);
    FIVEFOLD_TRY(before);
    std::string line;
    for (const std::string& field : row) {
        line += (line.empty() ? "" : " ") + escapedField(field);
    }
    // A last line that lacks its end is left so, which lets removeTabEntries() give back the very same bytes.
    const bool isEnded = before->isEmpty() || before->endsWith('\n');
    return saveFile(path, before->toStdString() + (isEnded ? line + "\n" : "\n" + line), 0644);
}

Status removeTabEntries(const std::string& path, const std::function<bool(const TabEntry&)>& isOurs,
                        bool mayRemoveFile) {
    const Result<QByteArray> before = readTableFile(path);
    FIVEFOLD_TRY(before);
    QByteArrayList lines = before->split('\n');
    const auto removedCount = lines.removeIf([&](const QByteArray& line) {
        const TabEntry row = rowOfLine(line);
        return !row.empty() && isOurs(row);
    });
    if (removedCount == 0) {
        return {};
    }
    const QByteArray after = lines.join('\n');
    return after.isEmpty() && mayRemoveFile ? removeSystemFile(path) : saveFile(path, after.toStdString());
}

} // namespace fivefold
