#pragma once

#include "app/ctl/output.h"
#include "core/service/api/snapshot.h"

// Where a volume is offered, and what is mounted on it.
namespace fivefold::ctl {

void printAttachment(const VolumeView& volume);
/// A line for each mounted filesystem, and the offer to enlarge one that leaves room unused.
void printFilesystems(const Snapshot& snapshot);
/// Only that offer.
void printOfferToEnlarge(const Snapshot& snapshot);
QJsonObject volumeJson(const Snapshot& snapshot);

} // namespace fivefold::ctl
