#include "core/service/locate/uncached_reader.h"

#include <fcntl.h>

namespace fivefold {

UncachedReader::UncachedReader(const DevicePtr& device, std::uint64_t seed)
    : device_(device), random_(seed), buffer_(64 << 10) {
    if (device->info().identity.starts_with("file:")) {
        image_ = Descriptor(::open(device->info().path.c_str(), O_RDONLY | O_DIRECT | O_CLOEXEC));
    }
}

bool UncachedReader::readSomewhere() {
    const DevicePtr device = device_.lock();
    if (!device || !device->isPresent()) {
        return false;
    }
    const std::uint64_t pieces = std::max<std::uint64_t>(device->info().sizeBytes / buffer_.size(), 1);
    const std::uint64_t offset = random_() % pieces * buffer_.size();
    if (image_) {
        // A hole is read without touching the disk. The label at the start is never one.
        const off_t data = std::max<off_t>(::lseek(image_.get(), static_cast<off_t>(offset), SEEK_DATA), 0);
        const off_t aligned = data - data % static_cast<off_t>(AlignedBuffer::kAlignment);
        if (::pread(image_.get(), buffer_.data(), buffer_.size(), aligned) >= 0) {
            return true;
        }
    }
    const Status read = device->read(offset, buffer_.bytes());
    return read || read.error().code != ErrorCode::Gone;
}

} // namespace fivefold
