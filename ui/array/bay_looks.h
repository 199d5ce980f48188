#pragma once

#include "core/service/api/snapshot.h"
#include "ui/widgets/bay.h"

namespace fivefold::ui {

BayLook bayLookOf(const MemberStatus& member, const MemberView& view);
/// How each member stands now, in role order.
std::vector<BayLook> bayLooksOf(const Snapshot& snapshot);

} // namespace fivefold::ui
