#pragma once

#include "core/service/jobs/job_runner.h"
#include "core/service/open_array/device_registry.h"
#include "core/service/open_array/volume.h"

namespace fivefold {

/// The parts of an open array that its care, volume and sandbox share. Each is thread-safe, and outlives them.
struct OpenArray {
    Array& array;
    Volume& volume;
    Recorder& recorder;
    DeviceRegistry& registry;
    JobRunner& jobs;
    Access access = Access::ReadWrite;
};

} // namespace fivefold
