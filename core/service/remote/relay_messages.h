#pragma once

#include "core/service/machine/machine_fields.h"

// What the window and `fivefoldctl relay` say to each other over ssh. docs/servers.md describes it.
namespace fivefold {

inline constexpr int kRelayVersion = 1;

/// The relay's first frame.
struct RelayGreeting {
    int version = kRelayVersion;
    std::string homeFolder;
};

struct AskMachine {
    MachineRequest request;
};

/// Its reply is a number that stands for the array until it is closed, or the connection ends.
struct HoldArray {
    std::string array;
};

struct AskArray {
    std::int64_t handle = 0;
    Command command;
};

/// It is answered once the array is closed.
struct ReleaseArray {
    std::int64_t handle = 0;
};

using RelayQuestion = std::variant<AskMachine, HoldArray, AskArray, ReleaseArray>;

/// A question, or the answer with its id. The body is encoded apart, so that a question from a later version can be
/// refused by itself. Answers come in any order. One with the id zero only shows that the relay is alive.
struct RelayFrame {
    std::int64_t id = 0;
    ByteVector body;
    std::optional<Error> error;
};

} // namespace fivefold

namespace fivefold::wire {

FIVEFOLD_FIELDS(RelayGreeting, version, homeFolder);
FIVEFOLD_FIELDS(AskMachine, request);
FIVEFOLD_FIELDS(HoldArray, array);
FIVEFOLD_FIELDS(AskArray, handle, command);
FIVEFOLD_FIELDS(ReleaseArray, handle);
FIVEFOLD_FIELDS(RelayFrame, id, body, error);

template <typename T>
ByteVector toBody(const T& value) {
    const QByteArray bytes = encode(value).toCbor();
    return {bytes.begin(), bytes.end()};
}

template <typename T>
Result<T> fromBody(const ByteVector& body) {
    if (std::optional<T> value = fromBytes<T>({body.begin(), body.end()})) {
        return std::move(*value);
    }
    return fail(ErrorCode::NewerFormat, Message::tr("The window and the server did not understand each other. Install "
                                                    "the same version of Fivefold on both."));
}

} // namespace fivefold::wire
