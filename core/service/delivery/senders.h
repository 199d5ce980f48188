#pragma once

#include "core/service/delivery/alert_report.h"
#include "core/service/system/child_process.h"

// The ways by which an alert leaves the machine. Each call blocks for at most kSendTimeLimit, or until `givesUp`.
// It fails with Gone where nothing answered, so that another alert would fare no better now.
namespace fivefold {

inline constexpr std::chrono::seconds kSendTimeLimit(15);

/// Hands a message to the machine's sendmail.
Status sendMail(const std::string& addresses, const AlertReport& report, const GivesUp& givesUp);
/// Its headers and body.
std::string composeMail(const std::vector<std::string>& addresses, const AlertReport& report);

/// Posts the report's JSON. No error repeats any part of the URL, or anything that the server said.
Status postWebhook(const std::string& url, const AlertReport& report, const GivesUp& givesUp);

} // namespace fivefold
