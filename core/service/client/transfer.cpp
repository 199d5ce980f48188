#include "core/service/client/transfer.h"

#include "core/device/descriptor.h"
#include "core/service/api/condition.h"
#include "core/service/api/results.h"
#include "core/service/api/sets.h"
#include "core/service/client/output_file.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <poll.h>
#include <sys/stat.h>

#include <filesystem>
#include <future>

namespace fivefold {
namespace {

/// Transfers end on stripe boundaries, so that the array need not read before it writes.
std::uint64_t pieceAt(const Geometry& geometry, std::uint64_t offset) {
    for (const Group& group : geometry.groups()) {
        if (group.volume.contains(offset)) {
            const std::uint64_t stripeBytes = std::uint64_t{geometry.chunkBytes} * group.dataCount;
            const std::uint64_t most =
                stripeBytes > kMaxTransferBytes ? kMaxTransferBytes : kMaxTransferBytes / stripeBytes * stripeBytes;
            return std::min(most - (offset - group.volume.begin) % most, group.volume.end - offset);
        }
    }
    return 0;
}

Status checkFits(const Geometry& geometry, std::uint64_t offset, std::uint64_t length) {
    if (const std::uint64_t size = geometry.volumeBytes(); offset > size || length > size - offset) {
        return fail(
            ErrorCode::OutOfRange,
            Message::tr("{} bytes from offset {} go past the end of the volume, which has {}.", length, offset, size));
    }
    return {};
}

/// Zero for a stream.
std::uint64_t bytesLeftIn(int file) {
    const off_t here = ::lseek(file, 0, SEEK_CUR);
    const off_t end = ::lseek(file, 0, SEEK_END);
    ::lseek(file, here, SEEK_SET);
    return here >= 0 && end > here ? end - here : 0;
}

/// Leaves `bytes` as long as what was read.
Status readUpTo(int file, std::uint64_t length, ByteVector& bytes, const std::string& path,
                const std::function<bool()>& goesOn) {
    bytes.resize(length);
    std::size_t done = 0;
    for (ssize_t got = 1; done < length && got != 0 && goesOn(); done += std::max<ssize_t>(got, 0)) {
        got = ::read(file, bytes.data() + done, length - done);
        if (pollfd ready{.fd = file, .events = POLLIN}; got < 0 && errno == EAGAIN) {
            // The program before this one may have made the pipe non-blocking.
            ::poll(&ready, 1, -1);
        } else if (got < 0 && errno != EINTR) {
            return failFromErrno(errno, Message::tr("read {}", path == "-" ? Message::tr("standard input") : path));
        }
    }
    bytes.resize(done);
    return {};
}

/// Too few members make reading and writing fail, which is more than a refusal.
Error asDataFailure(Error error) {
    error.code = error.code == ErrorCode::TooManyLost ? ErrorCode::Io : error.code;
    return error;
}

/// Writes one piece to the volume while the caller fills the next.
class PieceWriter {
public:
    explicit PieceWriter(CommandRunner& session) : session_(session) {}

    ByteVector& next() { return next_; }
    [[nodiscard]] std::uint64_t doneBytes() const { return doneBytes_; }

    /// Waits for the piece before, and starts on next() unless that failed.
    Status start(std::uint64_t offset) {
        FIVEFOLD_TRY(finish());
        auto& write = std::get<WriteVolume>(command_);
        write.offset = offset;
        write.bytes.swap(next_);
        reply_ = std::async(std::launch::async, [this] { return session_.execute(command_); });
        return {};
    }

    Status finish() {
        if (reply_.valid()) {
            FIVEFOLD_TRY(withError(reply_.get(), asDataFailure));
            doneBytes_ += std::get<WriteVolume>(command_).bytes.size();
        }
        return {};
    }

private:
    CommandRunner& session_;
    ByteVector next_;
    Command command_ = WriteVolume{};
    std::uint64_t doneBytes_ = 0;
    std::future<Result<Reply>> reply_;
};

Result<Snapshot> snapshotOfReadable(CommandRunner& session, Writes writes) {
    Result<Snapshot> snapshot = session.call(GetSnapshot{});
    // With stale members, a failed array still reads whatever they did not miss.
    if (snapshot && snapshot->array.state == ArrayState::Failed && membersToRebuild(snapshot->array).empty() &&
        (writes == Writes::Yes || !isPartlyReadable(snapshot->array))) {
        return fail(ErrorCode::Io, Message::join({snapshot->headline.title, snapshot->headline.detail}));
    }
    return snapshot;
}

Result<ByteVector> fetchPiece(CommandRunner& session, const ReadRequest& request, const Geometry& geometry,
                              Range piece) {
    // Without checksums a salvage gives no more than a read, and the owner may be of the first release.
    if (request.salvage == nullptr || !geometry.hasChecksums) {
        return session.call(ReadVolume{piece.begin, piece.size()});
    }
    return mapped(session.call(SalvageVolume{piece.begin, piece.size()}), [&](Salvaged salvaged) {
        for (const Range bytes : salvaged.unchecked) {
            addRange(request.salvage->unchecked, bytes);
        }
        return std::move(salvaged.bytes);
    });
}

/// Reads at least one byte. After a failure it reads only the part before the bad block, or makes zeros for that block.
Result<ByteVector> readPiece(CommandRunner& session, const ReadRequest& request, const Geometry& geometry,
                             Range piece) {
    while (true) {
        Result<ByteVector> bytes = fetchPiece(session, request, geometry, piece);
        if (bytes || (bytes.error().code != ErrorCode::Uncorrectable &&
                      !(bytes.error().code == ErrorCode::TooManyLost && bytes.error().offset))) {
            return withError(std::move(bytes), asDataFailure);
        }
        const std::uint64_t blockEnd = std::min((piece.begin / kBlockSize + 1) * kBlockSize, piece.end);
        const std::uint64_t bad = bytes.error().member ? piece.end : bytes.error().offset.value_or(piece.end);
        if (piece.begin < bad && bad < piece.end) {
            piece.end = bad;
        } else if (bad > piece.begin && piece.end > blockEnd) {
            piece.end = blockEnd;
        } else if (request.salvage != nullptr) {
            addRange(request.salvage->unreadable, {piece.begin, blockEnd});
            return ByteVector(blockEnd - piece.begin);
        } else {
            // Whatever the cause, it is this block that cannot be read, and others may be.
            return fail(ErrorCode::Uncorrectable, bytes.error().message);
        }
    }
}

std::unexpected<Error> stoppedAfter(std::uint64_t doneBytes) {
    return fail(ErrorCode::Io, Message::tr("The copy was stopped after {} bytes.", doneBytes));
}

Status copyPieces(CommandRunner& session, const ReadRequest& request, const Geometry& geometry, std::uint64_t total,
                  OutputFile& file, const TransferProgress& progress) {
    std::uint64_t step = kMaxTransferBytes;
    for (std::uint64_t done = 0; done < total;) {
        if (!progress(done, total)) {
            return stoppedAfter(done);
        }
        const std::uint64_t at = request.offset + done;
        const std::uint64_t length = std::min({pieceAt(geometry, at), total - done, step});
        const Result<ByteVector> bytes = readPiece(session, request, geometry, {at, at + length});
        FIVEFOLD_TRY(bytes);
        FIVEFOLD_TRY(file.write({reinterpret_cast<const char*>(bytes->data()), bytes->size()}));
        done += bytes->size();
        // Among bad blocks, large reads would fail again and again.
        step = bytes->size() < length ? kBlockSize : std::min(step * 2, kMaxTransferBytes);
    }
    return {};
}

} // namespace

Result<std::uint64_t> copyToVolume(CommandRunner& session, const std::string& path, std::uint64_t offset,
                                   const TransferProgress& progress) {
    const Descriptor file(path == "-" ? ::fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0)
                                      : ::open(path.c_str(), O_RDONLY | O_CLOEXEC));
    if (std::error_code ignored; !file || (path != "-" && std::filesystem::is_directory(path, ignored))) {
        return failFromErrno(file ? EISDIR : errno, Message::tr("open {}", path));
    }
    const Result<Snapshot> snapshot = snapshotOfReadable(session, Writes::Yes);
    FIVEFOLD_TRY(snapshot);
    const Geometry& geometry = snapshot->array.geometry;
    if (!snapshot->array.readOnlyReason.empty()) {
        return fail(ErrorCode::ReadOnly, snapshot->array.readOnlyReason);
    }
    if (isOwnVolume(fmt::format("/proc/self/fd/{}", file.get()), *snapshot, false)) {
        return fail(ErrorCode::InvalidArgument, Message::tr("{} is this array's own volume. Nothing was changed.",
                                                            path == "-" ? Message::tr("Standard input") : path));
    }
    const std::uint64_t total = bytesLeftIn(file.get());
    FIVEFOLD_TRY(checkFits(geometry, offset, total));
    PieceWriter writer(session);
    const auto goesOn = [&] { return progress(writer.doneBytes(), total); };
    const auto copy = [&]() -> Status {
        for (std::uint64_t at = offset;;) {
            const std::uint64_t room = pieceAt(geometry, at);
            // A stream's length shows only at its end, so its last piece is read with a byte to spare.
            const bool isLast = at + room == geometry.volumeBytes();
            FIVEFOLD_TRY(readUpTo(file.get(), room + (isLast ? 1 : 0), writer.next(), path, goesOn));
            const std::uint64_t length = writer.next().size();
            if (length == 0 || !goesOn()) {
                FIVEFOLD_TRY(writer.finish());
                return goesOn() ? Status() : stoppedAfter(writer.doneBytes());
            }
            if (length > room) {
                FIVEFOLD_TRY(writer.finish());
                return fail(ErrorCode::OutOfRange, Message::tr("The input goes past the end of the volume."));
            }
            FIVEFOLD_TRY(writer.start(std::exchange(at, at + length)));
        }
    };
    Status copied = copy();
    std::ignore = writer.finish(); // A piece is still under way only after the input has failed.
    const std::uint64_t done = writer.doneBytes();
    const Result<Done> flushed = withError(session.call(FlushVolume{}), asDataFailure);
    if (!copied && done > 0 && copied.error().code != ErrorCode::WritesLost) {
        return fail(ErrorCode::Io, Message::tr("{} {} bytes were written before that.", copied.error().message, done));
    }
    FIVEFOLD_TRY(copied);
    return mapped(flushed, [&](Done) { return done; });
}

Result<std::uint64_t> copyFromVolume(CommandRunner& session, const ReadRequest& request,
                                     const TransferProgress& progress) {
    const Result<Snapshot> snapshot = snapshotOfReadable(session, Writes::No);
    FIVEFOLD_TRY(snapshot);
    const Geometry& geometry = snapshot->array.geometry;
    const std::uint64_t total =
        request.length.value_or(geometry.volumeBytes() - std::min(request.offset, geometry.volumeBytes()));
    FIVEFOLD_TRY(checkFits(geometry, request.offset, total));
    Result<OutputFile> file = OutputFile::open(request.path, *snapshot, {total, true, request.force});
    FIVEFOLD_TRY(file);
    Status copied = copyPieces(session, request, geometry, total, *file, progress);
    if (!copied && file->isReplacing()) {
        copied.error().message.append(Message::tr("{} was left as it was.", request.path));
    } else if (!copied && copied.error().code == ErrorCode::Uncorrectable) {
        FIVEFOLD_TRY(file->finish());
        copied.error().message.append(Message::tr("What lies before it was copied."));
    }
    FIVEFOLD_TRY(copied);
    FIVEFOLD_TRY(file->finish());
    return total;
}

Result<std::vector<Event>> fetchEvents(CommandRunner& session, EventFilter filter, std::uint64_t most) {
    std::vector<Event> events;
    while (events.size() < most) {
        filter.limit = static_cast<int>(std::min<std::uint64_t>(most - events.size(), kMaxEventsPerPage));
        const Result<std::vector<Event>> page = session.call(QueryEvents{filter});
        FIVEFOLD_TRY(page);
        events.insert(events.end(), page->begin(), page->end());
        if (std::ssize(*page) < filter.limit) {
            break;
        }
        filter.beforeId = page->back().id;
    }
    std::ranges::reverse(events);
    return events;
}

Result<std::uint64_t> copyHistory(CommandRunner& session, const EventFilter& filter, const std::string& path) {
    const Result<Snapshot> snapshot = session.call(GetSnapshot{});
    FIVEFOLD_TRY(snapshot);
    const Result<std::vector<Event>> events = fetchEvents(session, filter, std::numeric_limits<std::uint64_t>::max());
    FIVEFOLD_TRY(events);
    const std::string csv = eventsAsCsv(*events);
    Result<OutputFile> file = OutputFile::open(path, *snapshot, {.bytes = csv.size()});
    FIVEFOLD_TRY(file);
    FIVEFOLD_TRY(file->write(csv));
    FIVEFOLD_TRY(file->finish());
    return events->size();
}

} // namespace fivefold
