#include "core/service/jobs/saved_blocks.h"

#include "core/device/local_device.h"
#include "core/service/drives/overlap.h"
#include "core/service/system/saved_file.h"

#include <QByteArray>

#include <fmt/format.h>
#include <unistd.h>

namespace fivefold {

Status createSavedBlocksFile(const std::string& path, const std::string& arrayUuid) {
    FIVEFOLD_TRY(checkOutsideState(path));
    FIVEFOLD_TRY(createImage(path, 0));
    Status begun = saveFile(path, fmt::format(R"({{"format":"fivefold-saved-blocks","version":1,"array":"{}"}})"
                                              "\n",
                                              arrayUuid));
    if (!begun) {
        ::unlink(path.c_str());
    }
    return begun;
}

BlockSaver saveBlocksTo(const std::string& path) {
    return [path](Role member, std::uint64_t offset, ConstBytes contents) {
        const QByteArray bytes(reinterpret_cast<const char*>(contents.data()), std::ssize(contents));
        return appendWhole(path, fmt::format(R"({{"member":"{}","offset":{},"base64":"{}"}})"
                                             "\n",
                                             member.name(), offset, bytes.toBase64().toStdString()));
    };
}

} // namespace fivefold
