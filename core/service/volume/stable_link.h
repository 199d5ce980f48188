#pragma once

#include <string>

namespace fivefold {

/// The link /dev/fivefold/NAME to a volume's loop device, for as long as this lives. The owner makes it, so that it is
/// there without udev. The udev rule then takes it over, which lets systemd wait for it.
class StableLink {
public:
    /// Takes `fallback` as its name where `name` is no file's name, or leads to another array's volume.
    StableLink(const std::string& name, const std::string& fallback, std::string loopDevice);
    StableLink(const StableLink&) = delete;
    StableLink& operator=(const StableLink&) = delete;
    ~StableLink();

    /// Empty where it could not be made.
    [[nodiscard]] const std::string& path() const { return path_; }

private:
    std::string loopDevice_;
    std::string path_;
};

/// The name of the link to this device. Empty unless the device is an array's volume.
std::string stableNameOf(const std::string& device);

} // namespace fivefold
