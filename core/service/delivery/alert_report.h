#pragma once

#include "core/service/api/snapshot.h"

#include <QJsonObject>

namespace fivefold {

/// An alert as it leaves the machine, in English, with the state of its array at the time.
struct AlertReport {
    std::string array;
    std::string uuid;
    std::string state;
    std::int64_t timeMs = 0;
    std::string key;
    Severity severity = Severity::Attention;
    std::optional<Role> member;
    std::string message;
    std::string host;
    std::string serial; ///< These two are of the member's drive, and empty where they are not known.
    std::string bay;

    /// What the alert command and the webhook get.
    [[nodiscard]] QJsonObject json() const;

    bool operator==(const AlertReport&) const = default;
};

AlertReport reportOf(const Snapshot& snapshot, const Alert& alert);

} // namespace fivefold
