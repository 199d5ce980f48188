#include "core/service/catalogue/catalogue.h"

#include "core/device/drives.h"
#include "core/service/api/wording.h"
#include "core/service/catalogue/catalogue_store.h"
#include "core/service/drives/member_search.h"
#include "core/service/drives/overlap.h"
#include "core/service/drives/partitions.h"
#include "core/service/system/places.h"
#include "core/service/wire/greeting.h"

#include <QCryptographicHash>
#include <QString>

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>

namespace fivefold {
namespace {

/// Each array that the labels name, with the paths of its members. The one with the most comes first.
std::vector<KnownArray> arraysAmong(const std::vector<ProbedDevice>& devices) {
    std::vector<KnownArray> arrays;
    std::map<std::string, std::uint64_t> newestLabels;
    for (const ProbedDevice& probed : devices) {
        if (!probed.label) {
            continue;
        }
        const MemberIdentity& label = *probed.label;
        auto array = std::ranges::find(arrays, label.arrayUuid, &KnownArray::uuid);
        if (array == arrays.end()) {
            array = arrays.insert(array, {label.arrayUuid, label.arrayName, label.isSandbox, false, label.geometry});
        }
        // A spare, or a member that was away, may have a name from before a rename.
        if (std::uint64_t& newest = newestLabels[label.arrayUuid.text()]; label.sequence > newest) {
            newest = label.sequence;
            array->name = label.arrayName;
        }
        array->paths.push_back(probed.path);
    }
    std::ranges::stable_sort(arrays, std::greater(), [](const KnownArray& array) { return array.paths.size(); });
    return arrays;
}

/// A few others may lie among an array's members. Two arrays in earnest need the admin's choice.
Result<KnownArray> soleArrayAmong(const std::vector<ProbedDevice>& devices, const Message& where) {
    const std::vector<KnownArray> arrays = arraysAmong(devices);
    if (arrays.empty()) {
        for (const ProbedDevice& probed : devices) {
            if (probed.label.error().code != ErrorCode::NoLabel &&
                probed.label.error().code != ErrorCode::InvalidArgument) {
                return std::unexpected(probed.label.error());
            }
        }
        return fail(ErrorCode::NotFound, Message::tr("There is no member of any array {}.", where));
    }
    if (arrays.size() > 1 && (arrays[1].paths.size() == arrays[0].paths.size() ||
                              std::ssize(arrays[1].paths) >= arrays[1].geometry.dataCount() + 1)) {
        return fail(ErrorCode::Conflict,
                    Message::tr("There are members of both {} ({}) and {} ({}) {}. Name the array that you mean; "
                                "`fivefoldctl adopt` makes one known from its members.",
                                arrays[0].name, arrays[0].uuid.text(), arrays[1].name, arrays[1].uuid.text(), where));
    }
    return arrays[0];
}

/// A copy claims more roles that the known array has on other devices than it shares devices with it.
bool isCopyOf(const KnownArray& known, const std::vector<ProbedDevice>& devices) {
    std::vector<ProbedDevice> theirs = probeDevices(knownPathsOf(known), Escalation::None);
    std::erase_if(theirs, [&](const ProbedDevice& probed) { return !belongsTo(probed, known); });
    int rivalsOverShared = 0;
    for (const ProbedDevice& ours : devices) {
        const auto isSameDevice = [&](const ProbedDevice& other) {
            return other.device->info().identity == ours.device->info().identity;
        };
        const auto hasSameRole = [&](const ProbedDevice& other) { return other.label->role == ours.label->role; };
        if (belongsTo(ours, known)) {
            rivalsOverShared +=
                std::ranges::any_of(theirs, isSameDevice) ? -1 : int{std::ranges::any_of(theirs, hasSameRole)};
        }
    }
    return rivalsOverShared > 0;
}

/// A folder of links to members that the array finds anyway is no new home for it, and may be deleted tomorrow.
bool onlyLinksTo(const KnownArray& known, const std::vector<ProbedDevice>& devices) {
    const std::vector<std::string> found = knownIdentitiesOf({.folder = known.folder});
    return std::ranges::all_of(devices, [&](const ProbedDevice& probed) {
        return !belongsTo(probed, known) || std::ranges::count(found, probed.device->info().identity) > 0;
    });
}

std::vector<ProbedDevice> probeFolder(const std::string& folder, Escalation escalation) {
    return probeDevices(knownPathsOf({.folder = folder}), escalation);
}

/// While any member of the folder's known array is there, no number of others makes it another's.
std::optional<KnownArray> knownArrayStillIn(const std::string& folder, const std::vector<ProbedDevice>& devices) {
    std::vector<KnownArray> here = loadCatalogue();
    std::erase_if(here, [&](const KnownArray& known) {
        return !isSameFile(known.folder, folder) ||
               std::ranges::none_of(devices, [&](const ProbedDevice& probed) { return belongsTo(probed, known); });
    });
    return here.size() == 1 ? std::optional(here.front()) : std::nullopt;
}

bool isInTwoPlaces(const KnownArray& known) {
    return !known.formerFolder.empty() && isCopyOf(known, probeFolder(known.formerFolder, Escalation::None));
}

/// By the catalogue alone, since looking into a folder could make the name follow it.
Result<KnownArray> arrayListedIn(const std::string& folder) {
    std::vector<KnownArray> here = loadCatalogue();
    std::erase_if(here, [&](const KnownArray& known) {
        const auto liesHere = [&](const std::filesystem::path& path) { return isSameFile(path.parent_path(), folder); };
        return known.folder.empty() ? !std::ranges::all_of(known.paths, liesHere) : !isSameFile(known.folder, folder);
    });
    if (here.size() != 1) {
        return fail(ErrorCode::NotFound,
                    Message::tr("{} `fivefoldctl list` shows their names and UUIDs.",
                                here.empty()
                                    ? Message::tr("No array on the list is in {}, so nothing was forgotten.", folder)
                                    : Message::tr("More than one array on the list is in {}, so nothing was forgotten.",
                                                  folder)));
    }
    return here.front();
}

Result<KnownArray> unlessInTwoPlaces(KnownArray known) {
    if (isInTwoPlaces(known)) {
        return fail(ErrorCode::Conflict,
                    Message::tr("{} is in two places, {} and {}, so its name could mean either. Name a folder. To give "
                                "the name back to the first, `forget` the second.",
                                known.name, known.formerFolder, known.folder));
    }
    return known;
}

Result<KnownArray> arrayInFolder(const std::string& folder) {
    const std::vector<ProbedDevice> devices = probeFolder(folder, Escalation::Prompt);
    if (std::optional<KnownArray> known = knownArrayStillIn(folder, devices)) {
        return *known;
    }
    Result<KnownArray> found = soleArrayAmong(devices, Message::tr("in {}", folder));
    if (!found) {
        // Its members may all be gone, or be readable by its service alone.
        for (const KnownArray& known : listArrays({})) {
            if (found.error().code != ErrorCode::Conflict && isSameFile(known.folder, folder)) {
                return known;
            }
        }
        return found;
    }
    found->paths.clear();
    std::optional<KnownArray> known = loadEntry(*found);
    if (known && onlyLinksTo(*known, devices)) {
        return *known;
    }
    if (known && !isSameFile(known->folder, folder) && isCopyOf(*known, devices)) {
        const QByteArray hash = QCryptographicHash::hash(QByteArray::fromStdString(folder), QCryptographicHash::Sha256);
        found->copyTag = "-copy-" + hash.toHex().left(12).toStdString();
        known = loadEntry(*found);
    }
    KnownArray array = known.value_or(*found);
    if (!isSameFile(array.folder, folder)) {
        // Members that stayed behind in the old folder are still members.
        for (const ProbedDevice& probed : probeFolder(array.folder, Escalation::None)) {
            if (belongsTo(probed, array)) {
                array.paths.push_back(probed.path);
            }
        }
        array.formerFolder = std::exchange(array.folder, folder);
    }
    // An array works without its entry.
    std::ignore = saveEntry(array);
    return array;
}

std::vector<KnownArray> arraysCalled(const std::string& text, std::vector<KnownArray> arrays) {
    const std::string name = plainName(text);
    const std::optional<Uuid> uuid = Uuid::parse(name);
    std::erase_if(arrays, [&](const KnownArray& array) { return array.uuid != uuid && plainName(array.name) != name; });
    if (!arrays.empty()) {
        const int first = std::ranges::min(arrays, {}, &KnownArray::nameRank).nameRank;
        std::erase_if(arrays, [&](const KnownArray& array) { return array.nameRank != first; });
    }
    return arrays;
}

} // namespace

std::vector<KnownArray> arraysOnDrives() {
    std::vector<std::string> paths;
    for (const Drive& drive : listDrives()) {
        if (drive.sizeBytes > 0) {
            paths.push_back(drive.stablePath);
        }
    }
    std::vector<ProbedDevice> devices = probeDevices(paths, Escalation::None);

    std::erase_if(devices, [](const ProbedDevice& probed) { return !isSureMember(probed.label); });
    return arraysAmong(devices);
}

std::vector<std::string> forbiddenDrives() {
    std::vector<std::string> paths;
    for (const Drive& drive : listDrives()) {
        if (::faccessat(AT_FDCWD, drive.path.c_str(), R_OK, AT_EACCESS) != 0 && (errno == EACCES || errno == EPERM) &&
            memberAround(drive.path).empty()) {
            paths.push_back(drive.path);
        }
    }
    return paths;
}

Message describeForbiddenDrives(const std::vector<std::string>& paths) {
    if (paths.empty()) {
        return {};
    }
    if (paths.size() == 1) {
        return Message::tr("Could not look for arrays on {}: this user may not read it. Use `sudo fivefoldctl`.",
                           paths.front());
    }
    return Message::tr("Could not look for arrays on {} and {}: this user may not read them. Use `sudo fivefoldctl`.",
                       paths.front(), Message::trn("{n} other drive", "{n} other drives", paths.size() - 1));
}

std::string handleOf(const Uuid& uuid, const std::string& name) {
    std::vector<KnownArray> called = arraysCalled(name, loadCatalogue());
    if (called.empty()) {
        called = arraysCalled(name, listArrays({}));
    }
    return std::ranges::all_of(called, [&](const KnownArray& array) { return array.uuid == uuid; }) ? name
                                                                                                    : uuid.text();
}

std::vector<KnownArray> listArrays() {
    return listArrays(arraysOnDrives());
}

std::vector<KnownArray> listArrays(const std::vector<KnownArray>& onDrives) {
    std::vector<KnownArray> arrays = loadCatalogue();
    for (const std::vector<KnownArray>& others : {arraysOfServices(arrays), onDrives}) {
        const std::vector<KnownArray> earlier = arrays;
        for (KnownArray other : others) {
            if (std::ranges::count(arrays, other.uuid, &KnownArray::uuid) == 0) {
                // Two that turn up together get one rank, and keep it when they are saved: neither has the name.
                other.nameRank += std::max(nextNameRank(other.name, earlier), 1);
                arrays.push_back(std::move(other));
            }
        }
    }
    std::ranges::stable_sort(arrays, {}, &KnownArray::name);
    return arrays;
}

Result<KnownArray> findArray(const std::string& array) {
    std::error_code ignored;
    const bool isFolder = std::filesystem::is_directory(array, ignored);
    std::vector<KnownArray> matches = arraysCalled(array, loadCatalogue());
    if (isFolder && matches.empty()) {
        Result<KnownArray> inFolder = arrayInFolder(absolutePath(array));
        if (inFolder || array.contains('/') || arraysCalled(array, listArrays()).empty()) {
            return inFolder;
        }
    }
    if (matches.empty() && !array.contains('/')) {
        matches = arraysCalled(array, listArrays());
    }
    if (matches.empty()) {
        return fail(ErrorCode::NotFound,
                    joinSentences(Message::tr("\"{}\" is neither a folder nor the name or UUID of a known array. "
                                              "`fivefoldctl list` shows those.",
                                              array),
                                  array.contains('/') ? "" : describeForbiddenDrives(forbiddenDrives())));
    }
    if (matches.size() > 1) {
        return fail(
            ErrorCode::Conflict,
            Message::tr(
                "More than one array is called {}. Use a UUID: {} or {}. To leave the name to one, `forget` the other.",
                array, matches[0].uuid.text(), matches[1].uuid.text()));
    }
    if (isFolder && !isSameFile(array, matches[0].folder)) {
        if (const Result<KnownArray> other = arrayInFolder(absolutePath(array));
            other && stateFolderOf(*other) != stateFolderOf(matches[0])) {
            return fail(ErrorCode::Conflict,
                        Message::tr("{0} is one array's name and another's folder. Write ./{0} for the folder, or {1}.",
                                    array, matches[0].uuid.text()));
        }
        return unlessInTwoPlaces(loadEntry(matches[0]).value_or(matches[0]));
    }
    return unlessInTwoPlaces(matches[0]);
}

Result<KnownArray> forgetArray(const std::string& array) {
    std::error_code ignored;
    const bool isFolder = std::filesystem::is_directory(array, ignored) && arraysCalled(array, loadCatalogue()).empty();
    Result<KnownArray> known = isFolder ? arrayListedIn(absolutePath(array)) : findArray(array);
    FIVEFOLD_TRY(known);
    KnownArray original = *known;
    original.folder = std::exchange(original.formerFolder, {});
    FIVEFOLD_TRY(isInTwoPlaces(*known) ? saveEntry(original) : forgetArray(known->uuid));
    return known;
}

Result<KnownArray> adoptArray(const std::vector<std::string>& paths) {
    std::vector<ProbedDevice> devices = probeDevices(paths, Escalation::Prompt);
    // A pattern such as /dev/sd* also matches the partition inside each member.
    if (!std::ranges::all_of(devices, &ProbedDevice::isInsideMember)) {
        std::erase_if(devices, [](const ProbedDevice& probed) { return probed.isInsideMember; });
    }
    for (const ProbedDevice& probed : devices) {
        FIVEFOLD_TRY(probed.label);
    }
    const std::vector<KnownArray> found = arraysAmong(devices);
    if (found.size() != 1) {
        return fail(ErrorCode::Conflict, Message::tr("Those are not the members of one array."));
    }
    KnownArray array = loadEntry(found[0]).value_or(found[0]);
    for (const ProbedDevice& probed : devices) {
        if (std::ranges::count(array.paths, probed.path) == 0) {
            array.paths.push_back(probed.path);
        }
    }
    FIVEFOLD_TRY(saveEntry(array));
    return array;
}

} // namespace fivefold
