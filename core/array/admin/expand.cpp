#include "core/array/admin/administration.h"

namespace fivefold {

Status expandMembers(EngineHost& host) {
    FIVEFOLD_TRY(host.engine()->geometry().expandedTo(0));
    return {};
}

} // namespace fivefold
