#pragma once

#include "core/service/system/saved_file.h"
#include "core/service/system/tool.h"
#include "core/service/wire/fields.h"

// One request to another process of ours, on its standard input, and the answer on its standard output.
namespace fivefold::wire {

template <typename Reply>
struct Answer {
    std::optional<Reply> reply;
    std::optional<Error> error;
};

template <typename Reply>
struct Fields<Answer<Reply>> {
    static void visit(auto& value, auto visitor) {
        visitor("reply", value.reply);
        visitor("error", value.error);
    }
};

/// Unset where the process did not get as far as answering.
template <typename Reply>
std::optional<Result<Reply>> answerIn(const ToolResult& ran) {
    std::optional<Answer<Reply>> answer = fromBytes<Answer<Reply>>(ran.output);
    if (answer && answer->error) {
        return std::unexpected(*answer->error);
    }
    return answer && answer->reply ? std::optional<Result<Reply>>(std::move(*answer->reply)) : std::nullopt;
}

/// Fails past 16 MiB.
Result<std::string> readRequestBytes();

/// The other side. `respond` takes a Request, and gives a Result.
template <typename Request, typename Respond>
Status answerOnStandardOutput(Respond respond) {
    const Result<std::string> bytes = readRequestBytes();
    FIVEFOLD_TRY(bytes);
    const std::optional<Request> request = fromBytes<Request>(*bytes);
    if (!request) {
        return fail(ErrorCode::InvalidArgument,
                    Message::tr("This command takes its orders from Fivefold itself, of the same version."));
    }
    auto result = respond(*request);
    using Reply = typename decltype(result)::value_type;
    const auto answer = result ? Answer<Reply>{.reply = std::move(*result)} : Answer<Reply>{.error = result.error()};
    return writeFully(STDOUT_FILENO, toBytes(answer), Message::tr("standard output"));
}

} // namespace fivefold::wire
