#pragma once

#include "core/service/api/field_list.h"
#include "core/service/api/snapshot.h"

#include <functional>

namespace fivefold {

/// The open array that a command runs on. Only the owner knows what is in it.
struct CommandContext;

/// What a command's policy may depend on, beside its own fields.
struct PolicyFacts {
    CareSettings care;
    /// Whether the job with this id writes to the members. Zero means the job that is running or unfinished.
    std::function<bool(std::int64_t)> jobWrites = [](std::int64_t) { return false; };
    /// Whether to trust the device at this path would erase what it now holds.
    std::function<bool(const std::string&)> trustErases = [](const std::string&) { return false; };
};

/// What asking twice would do, as when an owner was killed before it answered.
enum class Repeat {
    Query, ///< It only looks at memory or the history, so it also need not wait its turn.
    Safe,  ///< The same as asking once.
    Unsafe
};

/// Whether it changes the members.
enum class Writes { No, Yes };

/// Who may run it. Root and the owner's user always may.
enum class RunBy { Admin, Group };

constexpr Writes writesIf(bool condition) {
    return condition ? Writes::Yes : Writes::No;
}

constexpr RunBy groupUnless(bool needsAdmin) {
    return needsAdmin ? RunBy::Admin : RunBy::Group;
}

/// It has no defaults, so a command must say each.
struct CommandPolicy {
    CommandPolicy(Repeat repeatIn, Writes writesIn, RunBy runByIn, std::vector<std::string> devicePathsIn = {})
        : repeat(repeatIn), writes(writesIn), runBy(runByIn), devicePaths(std::move(devicePathsIn)) {}

    Repeat repeat;
    Writes writes;
    RunBy runBy;
    std::vector<std::string> devicePaths; ///< The group may name only drives, and images in the array's folder.
};

} // namespace fivefold

/// What commands and requests share: a name, a reply, and fields that can be visited.
#define FIVEFOLD_CALL(Type, ReplyType, ...)                                                                            \
    using Reply = ReplyType;                                                                                           \
    static constexpr const char* kName = #Type;                                                                        \
    static void visit([[maybe_unused]] auto& value, [[maybe_unused]] auto visitor) {                                   \
        /* One of these two stops the compiler where a field is left out. */                                           \
        static_assert(std::is_empty_v<Type> __VA_OPT__(!= true));                                                      \
        __VA_OPT__([[maybe_unused]] const auto& [__VA_ARGS__] = value; FIVEFOLD_RESCAN(FIVEFOLD_VISIT(__VA_ARGS__)))   \
    }

/// Makes a struct a command. It takes the struct's name, its reply, and all of its fields in order, whose names become
/// its keys on the socket. A body must follow, which returns its CommandPolicy and may read `facts`.
/// It also declares the handler, run(), to be defined in core/service/owner/handlers.cpp.
#define FIVEFOLD_COMMAND(Type, ReplyType, ...)                                                                         \
    FIVEFOLD_CALL(Type, ReplyType, __VA_ARGS__)                                                                        \
    [[nodiscard]] Result<Reply> run(const CommandContext& context) const;                                              \
    [[nodiscard]] CommandPolicy policy([[maybe_unused]] const PolicyFacts& facts) const
