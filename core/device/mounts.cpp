#include "core/device/mounts.h"

#include <fmt/format.h>
#include <libmount.h>
#include <sys/sysmacros.h>

#include <fstream>
#include <memory>
#include <sstream>

namespace fivefold {
namespace {

std::vector<Mount> mountsInTable(const std::string& path) {
    const std::unique_ptr<libmnt_table, decltype(&mnt_unref_table)> table(mnt_new_table_from_file(path.c_str()),
                                                                          mnt_unref_table);
    const std::unique_ptr<libmnt_iter, decltype(&mnt_free_iter)> place(mnt_new_iter(MNT_ITER_FORWARD), mnt_free_iter);
    const auto text = [](const char* field) { return std::string(field != nullptr ? field : ""); };
    std::vector<Mount> mounts;
    for (libmnt_fs* entry = nullptr; table && place && mnt_table_next_fs(table.get(), place.get(), &entry) == 0;) {
        const dev_t number = mnt_fs_get_devno(entry);
        mounts.push_back({.deviceNumber = fmt::format("{}:{}", major(number), minor(number)),
                          .point = text(mnt_fs_get_target(entry)),
                          .type = text(mnt_fs_get_fstype(entry)),
                          .source = text(mnt_fs_get_source(entry)),
                          .id = mnt_fs_get_id(entry)});
    }
    return mounts;
}

} // namespace

std::string readSmallFile(const std::string& path) {
    std::ostringstream text;
    text << std::ifstream(path).rdbuf();
    return text.str();
}

std::vector<Mount> listMounts() {
    return mountsInTable("/proc/self/mountinfo");
}

std::vector<Mount> listMountsSeenBy(int process) {
    return mountsInTable(fmt::format("/proc/{}/mountinfo", process));
}

} // namespace fivefold
