#pragma once

#include "core/service/machine/machine_requests.h"
#include "core/service/setup/task_fields.h"

// The values that requests to a machine carry and return. These names are keys on the wire, so never rename one.
namespace fivefold::wire {

FIVEFOLD_LAST_VALUE(Checksums::With);

FIVEFOLD_FIELDS(Drive, path, stablePath, model, serial, sizeBytes, sectorBytes, isPartition, isReadOnly, usedBy,
                backingFile, backingOffset, unfitness);
FIVEFOLD_FIELDS(DriveView, drive, contents, refusal, access, array, role, smart, arrayName, isFormer);
FIVEFOLD_FIELDS(DriveSurvey, drives, views);
FIVEFOLD_FIELDS(ArrayPlan, name, chunkBytes, isSandbox, folder, dataCount, volumeBytes, paths, force, checksums,
                fieldBits);
FIVEFOLD_FIELDS(ShapeForecast, years, independent, overall, summary, advice);
FIVEFOLD_FIELDS(ArrayPreview, geometry, targets, warnings, refusal, forecast);

} // namespace fivefold::wire
