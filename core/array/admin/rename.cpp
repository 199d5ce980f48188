#include "core/array/admin/administration.h"

namespace fivefold {

Status renameArray(EngineHost& host, const std::string& name) {
    FIVEFOLD_TRY(validateArrayName(name));
    FIVEFOLD_TRY(host.engine()->access().checkTakesWrites());
    FIVEFOLD_TRY(host.prepareForChange());
    host.labels().change([&](Assembly& assembly) { assembly.label.name = name; });
    return host.labels().settle();
}

} // namespace fivefold
