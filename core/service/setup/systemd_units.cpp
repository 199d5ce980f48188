#include "core/service/setup/systemd_units.h"

#include "core/device/mounts.h"
#include "core/device/nbd_device.h"
#include "core/service/api/results.h"
#include "core/service/catalogue/catalogue.h"
#include "core/service/setup/system_files.h"
#include "core/service/system/places.h"
#include "core/service/system/tool.h"

#include <QFile>
#include <QRegularExpression>

#include <fmt/format.h>

#include <set>

namespace fivefold {
namespace {

constexpr const char* kMadeByFivefold = "# Made by Fivefold, which also removes it.\n";

std::string unitPath(const std::string& name) {
    return systemPath("/etc/systemd/system/" + name);
}

std::string pinPathOf(const std::string& unit) {
    return unitPath(unit + ".d/array.conf");
}

/// One word of a setting. In a command line, a dollar sign would also name a variable.
std::string unitWord(const std::string& text, bool isInCommand = false) {
    std::string word = "\"";
    for (const char letter : text) {
        if (letter == '%' || (letter == '$' && isInCommand)) {
            word += letter;
        } else if (letter == '\\' || letter == '"') {
            word += '\\';
        }
        word += letter == '\n' ? "\\n" : std::string(1, letter);
    }
    return word + '"';
}

std::string systemctlSays(const char* question, const std::string& unit) {
    const std::string answer = tryTool({"systemctl", question, unit}).value_or(ToolResult()).output;
    return answer.substr(0, answer.find('\n'));
}

std::set<std::string> imageFoldersOf(const KnownArray& array) {
    std::set<std::string> folders{array.folder};
    for (const std::filesystem::path path : array.paths) {
        if (!isNbdUri(path.string()) && !path.string().starts_with("/dev/")) {
            folders.insert(path.parent_path());
        }
    }
    folders.erase("");
    return folders;
}

Status provideUnitFile(const std::string& unit) {
    if (runTool({"systemctl", "cat", unit})) {
        return {};
    }
    QFile shipped(":/systemd/fivefold@.service");
    shipped.open(QFile::ReadOnly);
    return writeSystemFile(unitPath(unit), kMadeByFivefold + shipped.readAll().toStdString());
}

} // namespace

bool isSystemdRunning() {
    return runTool({"systemctl", "show", "--property=Version"}).has_value();
}

Status systemctl(const std::vector<std::string>& arguments) {
    std::vector<std::string> command{"systemctl"};
    std::ranges::copy(arguments, std::back_inserter(command));
    return mapped(runTool(command), [](const std::string&) {});
}

bool isUnitEnabled(const std::string& unit) {
    return systemctlSays("is-enabled", unit) == "enabled";
}

bool isUnitActive(const std::string& unit) {
    const std::string state = systemctlSays("is-active", unit);
    return state == "active" || state == "activating" || state == "deactivating" || state == "reloading";
}

Status stopUnit(const std::string& unit) {
    FIVEFOLD_TRY(isUnitActive(unit) ? systemctl({"stop", unit}) : Status());
    // This fails for a unit that is not loaded, which has no failure to clear.
    std::ignore = systemctl({"reset-failed", unit});
    return {};
}

std::string serviceUnitOf(const KnownArray& array) {
    const std::string uuid = array.uuid.text();
    for (const std::filesystem::path folder : entriesOf(unitPath(""))) {
        if (std::string unit = folder.stem(); unit.starts_with("fivefold@") && folder.extension() == ".d" &&
                                              readSmallFile(pinPathOf(unit)).contains(uuid)) {
            return unit;
        }
    }
    const std::string byUuid = "fivefold@" + uuid + ".service";
    const std::string byName = "fivefold@" + array.name + ".service";
    const bool nameServes = QString::fromStdString(array.name).contains(QRegularExpression(R"(^[\w.-]+$)")) &&
                            !isUnitPinned(byName) && handleOf(array.uuid, array.name) == array.name;
    return nameServes && !isUnitEnabled(byUuid) && !isUnitActive(byUuid) ? byName : byUuid;
}

bool isNamedAfter(const std::string& unit, const KnownArray& array) {
    return unit == "fivefold@" + array.name + ".service" || unit == "fivefold@" + array.uuid.text() + ".service";
}

std::string mountUnitOf(const std::string& mountPoint) {
    std::string name;
    for (const char letter : mountPoint.substr(1)) {
        const bool isPlain = (letter >= 'a' && letter <= 'z') || (letter >= 'A' && letter <= 'Z') ||
                             (letter >= '0' && letter <= '9') || letter == ':' || letter == '_' ||
                             (letter == '.' && !name.empty());
        if (letter == '/') {
            name += '-';
        } else {
            name += isPlain ? std::string(1, letter) : fmt::format("\\x{:02x}", static_cast<unsigned char>(letter));
        }
    }
    return name + ".mount";
}

bool isUnitPinned(const std::string& unit) {
    return pathExists(pinPathOf(unit));
}

Status pinUnit(const std::string& unit, const KnownArray& array) {
    const Result<std::string> program = commandLineProgram();
    FIVEFOLD_TRY(program);
    FIVEFOLD_TRY(provideUnitFile(unit));
    std::string text = std::string(kMadeByFivefold) + "[Unit]\n";
    for (const std::string& folder : imageFoldersOf(array)) {
        text += "RequiresMountsFor=" + unitWord(folder) + "\n";
    }
    // The service must find the catalogue that this process has, whatever sudo did to HOME.
    const std::string stateHome = std::filesystem::path(catalogueFolder()).parent_path();
    text += fmt::format("\n[Service]\nEnvironment={}\nExecStart=\nExecStart={} serve {} --loop\n",
                        unitWord("XDG_STATE_HOME=" + stateHome), unitWord(*program), array.uuid.text());
    FIVEFOLD_TRY(writeSystemFile(pinPathOf(unit), text));
    return systemctl({"daemon-reload"});
}

Status unpinUnit(const std::string& unit) {
    FIVEFOLD_TRY(removeSystemFile(pinPathOf(unit)));
    if (readSmallFile(unitPath(unit)).starts_with(kMadeByFivefold)) {
        FIVEFOLD_TRY(removeSystemFile(unitPath(unit)));
    }
    return systemctl({"daemon-reload"});
}

Status writeMountUnits(const SetupRecord& record) {
    // Not by Wants=, since after a kill that job is cancelled when the dead loop device goes.
    FIVEFOLD_TRY(writeSystemFile(unitPath(record.unit + ".d/mount.conf"),
                                 fmt::format("{}[Service]\nExecStartPost=-systemctl start --no-block {}\n",
                                             kMadeByFivefold, unitWord(mountUnitOf(record.mountPoint), true))));
    FIVEFOLD_TRY(writeSystemFile(unitPath(record.trimUnit() + ".service"),
                                 fmt::format("{0}[Unit]\nDescription=Trim the filesystem of {1}\nAfter={2}\n\n"
                                             "[Service]\nType=oneshot\nExecCondition=mountpoint --quiet {3}\n"
                                             "ExecStart=fstrim {3}\n",
                                             kMadeByFivefold, record.unit, mountUnitOf(record.mountPoint),
                                             unitWord(record.mountPoint, true))));
    FIVEFOLD_TRY(writeSystemFile(unitPath(record.trimUnit() + ".timer"),
                                 fmt::format("{}[Unit]\nDescription=Trim the filesystem of {} each day\n\n"
                                             "[Timer]\nOnCalendar=daily\nRandomizedDelaySec=1h\nPersistent=true\n\n"
                                             "[Install]\nWantedBy=timers.target\n",
                                             kMadeByFivefold, record.unit)));
    FIVEFOLD_TRY(systemctl({"daemon-reload"}));
    return systemctl({"enable", "--now", record.trimUnit() + ".timer"});
}

Status removeMountUnits(const SetupRecord& record) {
    const std::string timer = record.trimUnit() + ".timer";
    if (pathExists(unitPath(timer))) {
        FIVEFOLD_TRY(systemctl({"disable", "--now", timer}));
        // The time of its last run, which Persistent= keeps.
        std::ignore = systemctl({"clean", "--what=state", timer});
    }
    for (const std::string& name : {timer, record.trimUnit() + ".service", record.unit + ".d/mount.conf"}) {
        FIVEFOLD_TRY(removeSystemFile(unitPath(name)));
    }
    return systemctl({"daemon-reload"});
}

} // namespace fivefold
