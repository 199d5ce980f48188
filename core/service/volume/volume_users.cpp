#include "core/service/volume/volume_users.h"

#include "core/service/system/paths.h"
#include "core/service/volume/block_stack.h"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <map>
#include <set>

namespace fivefold {
namespace {

using UserKind = VolumeUser::Kind;

std::string linkText(const std::string& path) {
    std::error_code ignored;
    return std::filesystem::read_symlink(path, ignored);
}

std::vector<int> allProcesses() {
    std::vector<int> processes;
    for (const std::filesystem::path entry : entriesOf("/proc")) {
        if (const long process = std::strtol(entry.filename().c_str(), nullptr, 10); process > 0) {
            processes.push_back(static_cast<int>(process));
        }
    }
    return processes;
}

Message nameOfProcess(int process) {
    const std::string name = readSmallFile(fmt::format("/proc/{}/comm", process));
    return Message::tr("process {} ({})", process, name.substr(0, name.find('\n')));
}

/// One look at the devices and the mounts of every namespace.
class UserSearch {
public:
    explicit UserSearch(const std::string& file)
        : file_(file), fileNumber_(volumeMountAt(file).value_or(Mount()).deviceNumber), stack_(stackOnFile(file)) {}

    [[nodiscard]] bool hasDevices() const { return !stack_.empty(); }

    void addHolders() {
        const std::string swaps = readSmallFile("/proc/swaps");
        for (const Layer& layer : stack_) {
            if (!layer.backingFile.empty()) {
                users.push_back(
                    {UserKind::Loop, Message::tr("{} is set up on {}", layer.path(), layer.backingFile), layer.node()});
            } else if (!layer.isPartition) {
                users.push_back({.text = Message::tr("{} is stacked on it", layer.path()), .place = layer.mapperName});
            }
            if (swaps.contains("\n" + layer.node() + " ")) {
                users.push_back({UserKind::Holder, Message::tr("{} is used as swap", layer.path())});
            }
        }
        addMounts(listMounts(), {});
        std::set<std::string> namespaces{"", linkText("/proc/self/ns/mnt")};
        for (const int process : allProcesses()) {
            if (namespaces.insert(linkText(fmt::format("/proc/{}/ns/mnt", process))).second) {
                addMounts(listMountsSeenBy(process),
                          Message::tr("in the mount namespace of {}", nameOfProcess(process)));
            }
        }
    }

    void addProcess(int process) {
        std::set<std::string> points;
        for (const std::filesystem::path link : entriesOf(fmt::format("/proc/{}/fd", process))) {
            const std::string target = linkText(link);
            const auto device = std::ranges::find_if(
                stack_, [&](const Layer& layer) { return target == layer.node() || target == layer.path(); });
            const int mount = target.starts_with('/') ? mountIdOf(process, link.filename()) : 0;
            if (device != stack_.end()) {
                add(UserKind::OpenDevice, process, Message::tr("has {} open", device->path()));
            } else if (fileMounts_.contains(mount)) {
                add(UserKind::OpenFile, process, Message::tr("has {} open", file_));
            } else if (filesystems_.contains(mount)) {
                points.insert(filesystems_.at(mount));
            }
        }
        const std::string folder = linkText(fmt::format("/proc/{}/cwd", process)) + "/";
        for (const auto& [id, point] : filesystems_) {
            if (folder.starts_with(point + "/")) {
                points.insert(point);
            }
        }
        for (const std::string& point : points) {
            add(UserKind::InFilesystem, process, Message::tr("is using {}", point));
        }
    }

    VolumeUsers users;

private:
    static int mountIdOf(int process, const std::string& descriptor) {
        constexpr std::string_view kField = "mnt_id:";
        const std::string info = readSmallFile(fmt::format("/proc/{}/fdinfo/{}", process, descriptor));
        const std::size_t at = info.find(kField);
        return at == std::string::npos ? 0 : static_cast<int>(std::strtol(&info[at + kField.size()], nullptr, 10));
    }

    void add(UserKind kind, int process, const Message& doing) {
        users.push_back({.kind = kind, .text = Message::join({nameOfProcess(process), doing}), .process = process});
    }

    void addMounts(const std::vector<Mount>& mounts, const Message& where) {
        for (const Mount& mount : mounts) {
            if (mount.deviceNumber == fileNumber_) {
                fileMounts_.insert(mount.id);
            }
            const auto layer = std::ranges::find_if(stack_, [&](const Layer& each) { return each.carries(mount); });
            if (layer == stack_.end()) {
                continue;
            }
            filesystems_[mount.id] = mount.point;
            // Every sandboxed service has a copy of each mount, and it goes with the original.
            if (const Message text = Message::tr("{} is mounted on {}", layer->path(), mount.point);
                named_.insert(text.english()).second) {
                users.push_back({.text = Message::join({text, where}), .place = mount.point});
            }
        }
    }

    std::string file_;
    std::string fileNumber_;
    BlockStack stack_;
    std::set<int> fileMounts_;
    std::map<int, std::string> filesystems_; ///< Their mount points, by id.
    std::set<std::string> named_;
};

} // namespace

VolumeUsers findHolders(const std::string& file) {
    UserSearch search(file);
    if (search.hasDevices()) {
        search.addHolders();
    }
    return std::move(search.users);
}

VolumeUsers findUsers(const std::string& file) {
    UserSearch search(file);
    search.addHolders();
    for (const int process : allProcesses()) {
        search.addProcess(process);
    }
    return std::move(search.users);
}

Message describeUsers(const VolumeUsers& users) {
    constexpr std::size_t kMostNamed = 6;
    std::set<std::string> seen;
    std::vector<Message> named;
    for (const VolumeUser& user : users) {
        if (seen.insert(user.text.english()).second && seen.size() <= kMostNamed) {
            named.push_back(user.text);
        }
    }
    const Message text = Message::join(named, "; ");
    return seen.size() > kMostNamed ? Message::tr("{}; and {} more", text, seen.size() - kMostNamed) : text;
}

std::vector<std::string> openPathsOf(int process) {
    std::vector<std::string> paths = entriesOf(fmt::format("/proc/{}/fd", process));
    std::ranges::transform(paths, paths.begin(), linkText);
    return paths;
}

} // namespace fivefold
