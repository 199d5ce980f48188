#include "core/service/wire/subprocess.h"

namespace fivefold::wire {

Result<std::string> readRequestBytes() {
    constexpr std::size_t kMostRequestBytes = 16 << 20;
    std::string bytes;
    std::array<char, 4096> piece{};
    while (::isatty(STDIN_FILENO) == 0 && bytes.size() <= kMostRequestBytes) {
        const ssize_t count = ::read(STDIN_FILENO, piece.data(), piece.size());
        if (count < 0) {
            return failFromErrno(errno, Message::tr("read standard input"));
        }
        if (count == 0) {
            return bytes;
        }
        bytes.append(piece.data(), count);
    }
    return fail(ErrorCode::InvalidArgument,
                Message::tr("This command takes its orders from Fivefold itself, of the same version."));
}

} // namespace fivefold::wire
