#include "core/device/io_request.h"

namespace fivefold {

Status IoRequest::perform() const {
    switch (kind) {
    case IoKind::Read:
        return device->read(offset, {bytes, length});
    case IoKind::Write:
        return device->write(offset, {bytes, length});
    case IoKind::Zero:
        return device->zero(offset, length);
    case IoKind::Discard:
        device->discard(offset, length);
        return {};
    case IoKind::Allocate:
        return device->allocate(offset, length);
    case IoKind::Flush:
        break;
    }
    return device->flush();
}

} // namespace fivefold
