#pragma once

#include "core/device/error.h"
#include "core/service/api/snapshot.h"

// Where alerts are sent: mail addresses, and a webhook's URL. Pure functions. No error repeats the URL.
namespace fivefold {

/// Takes addresses with commas, semicolons or spaces between them, each plain or as "Name <address>". A local user's
/// name, such as root, is an address too.
Result<std::vector<std::string>> parseMailAddresses(std::string_view text);

/// Takes an http or https URL. One with no scheme is https if its host has a dot in it. Empty stays empty.
Result<std::string> parseWebhook(std::string_view text);

/// What may be shown of a webhook, such as "https://….slack.com/…". Any other part may be its secret.
std::string withoutSecret(const std::string& webhook);
/// Whether this is such a form, and no URL to post to.
bool isWithoutSecret(std::string_view webhook);

/// The settings after a SetCare. What is unset stays as it is, and so does a webhook that comes back without its
/// secret.
Result<CareSettings> mergedCare(CareSettings wanted, const CareSettings& present);

} // namespace fivefold
