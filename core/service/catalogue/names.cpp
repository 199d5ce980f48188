#include "core/service/catalogue/names.h"

#include "core/array/array.h"
#include "core/service/catalogue/catalogue_store.h"

#include <QRegularExpression>

namespace fivefold {

Status checkArrayName(const std::string& name) {
    const QString text = QString::fromStdString(name);
    if (name.empty() || name.size() > kMaxNameBytes) {
        return fail(ErrorCode::InvalidArgument, Message::tr("An array's name has 1 to {} bytes.", kMaxNameBytes));
    }
    if (text.toStdString() != name || text.contains(QRegularExpression(R"([/\p{Cc}]|^[-.\s]|\s$)")) ||
        Uuid::parse(name)) {
        return fail(ErrorCode::InvalidArgument,
                    Message::tr("A name must be text with no slash or control character, must not start with a hyphen, "
                                "a dot or a space, or end with a space, and must not be a UUID."));
    }
    return {};
}

Status checkNewName(const std::string& name, const Uuid& renamed) {
    FIVEFOLD_TRY(checkArrayName(name));
    for (const KnownArray& known : loadCatalogue()) {
        if (known.uuid != renamed && plainName(known.name) == plainName(name)) {
            return fail(ErrorCode::Occupied,
                        Message::tr("An array called {} exists already. Choose another name.", known.name));
        }
    }
    return {};
}

} // namespace fivefold
