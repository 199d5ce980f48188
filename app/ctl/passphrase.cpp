#include "app/ctl/passphrase.h"

#include <unistd.h>

#include <cerrno>
#include <fstream>
#include <iostream>

namespace fivefold::ctl {
namespace {

/// cryptsetup takes no longer one at its own prompt.
constexpr std::size_t kLongestPassphrase = 512;

/// What an editor adds is left out, or the passphrase could never be typed.
std::string firstLineOf(std::istream& stream) {
    std::string line;
    for (char letter = 0; line.size() <= 2 * kLongestPassphrase && stream.get(letter) && letter != '\n';) {
        line += letter;
    }
    if (line.ends_with('\r')) {
        line.pop_back();
    }
    return line.starts_with("\xEF\xBB\xBF") ? line.substr(3) : line;
}

std::string askUnseen(const char* prompt) {
    const char* typed = ::getpass(prompt);
    return typed != nullptr ? typed : "";
}

} // namespace

Parameter passphraseParameter() {
    return {"--passphrase-file", "PATH", "Take the passphrase from this file's first line; otherwise it is asked for"};
}

Result<std::string> readPassphrase(const Arguments& arguments, bool isNew) {
    const std::string path = arguments.text("--passphrase-file");
    std::string passphrase;
    if (!path.empty() && path != "-") {
        std::ifstream file(path);
        if (!file) {
            return failFromErrno(errno, Message::tr("read {}", path));
        }
        passphrase = firstLineOf(file);
    } else if (::isatty(STDIN_FILENO) == 0) {
        passphrase = firstLineOf(std::cin);
    } else {
        passphrase = askUnseen("Passphrase: ");
        if (isNew && askUnseen("The same again: ") != passphrase) {
            return fail(ErrorCode::InvalidArgument, Message::plain("The two differ. Nothing was changed."));
        }
    }
    if (passphrase.empty() || passphrase.size() > kLongestPassphrase || passphrase.contains('\0')) {
        return fail(
            ErrorCode::InvalidArgument,
            Message::plain("The volume needs a passphrase: one line of text, of at most 512 bytes. Type it at a "
                           "terminal, or give it on standard input or with --passphrase-file."));
    }
    return passphrase;
}

} // namespace fivefold::ctl
