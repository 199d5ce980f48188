#pragma once

#include "core/service/api/commands.h"
#include "core/service/drives/member_search.h"
#include "core/service/open_array/writer.h"

namespace fivefold {

enum class Intent {
    Look,     ///< Write nothing to a member, until a command needs to.
    Change,   ///< Read-only only where the members cannot be written.
    ReadOnly, ///< Never write to a member.
};

struct OwnerOptions {
    OwnerKind kind = OwnerKind::Command;
    Intent intent = Intent::Change;
    Escalation escalation = Escalation::Prompt;
    std::string trustedPath;  ///< For an array that opens only once the admin has chosen between its histories.
    bool isMultihost = false; ///< Keep a heartbeat, though no member shows that another machine can reach it.
};

/// An array that this process has open, with its history, its long work and, for a window or a service, its care.
/// Thread-safe. Destroying it interrupts the work, detaches the volume even from its users, and releases the members.
class Owner {
public:
    static Result<std::unique_ptr<Owner>> open(const KnownArray& array, MemberScan scan, OwnerOptions options);
    ~Owner();

    Result<Reply> execute(const Command& command, Writer& writer);
    /// One try at detaching the volume before leaving. Fails with Busy, and names them, while it has users.
    Status stopServing(const std::function<bool()>& givesUp);
    /// Whether the array must be opened anew, for writing, to run this.
    [[nodiscard]] bool mustReopenFor(const Command& command) const;

    [[nodiscard]] KnownArray entry() const;
    [[nodiscard]] bool holdsAny(const std::vector<std::string>& identities) const;
    /// Whether another process could take over with nothing lost: no volume is attached, and no grow runs.
    [[nodiscard]] bool canHandOver() const;

private:
    struct State;
    explicit Owner(std::unique_ptr<State> state);
    std::unique_ptr<State> state_;
};

/// What an array that cannot be opened can still answer, from the catalogue and the history. Either it has no member in
/// reach, or `conflict` tells of its two histories. A service also raises an alert for it, once.
Result<Reply> answerForClosedArray(const KnownArray& array, const Command& command, OwnerKind asker,
                                   const std::optional<Error>& conflict);

} // namespace fivefold
