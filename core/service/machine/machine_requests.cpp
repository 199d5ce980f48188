#include "core/service/machine/machine_requests.h"

#include "core/service/api/results.h"
#include "core/service/client/demo_setup.h"

namespace fivefold {

Result<std::vector<KnownArray>> ListArrays::run() const {
    return listArrays(onDrives);
}

Result<std::vector<KnownArray>> FindArraysOnDrives::run() const {
    return arraysOnDrives();
}

Result<std::vector<Drive>> ListDrives::run() const {
    return listDrives();
}

Result<DriveSurvey> SurveyDrives::run() const {
    DriveSurvey survey{.drives = listDrives()};
    survey.views = surveyDrives(survey.drives, true);
    return survey;
}

Result<KnownArray> FindArray::run() const {
    return findArray(array);
}

Result<Done> ForgetArray::run() const {
    return mapped(forgetArray(uuid), [] { return Done(); });
}

Result<std::string> SuggestImageFolder::run() const {
    return defaultImageFolder(name);
}

Result<ArrayPreview> PreviewArray::run() const {
    return previewArray(plan);
}

Result<KnownArray> CreateArray::run() const {
    return createArray(plan);
}

Result<KnownArray> PrepareDemo::run() const {
    return prepareDemo(checksums);
}

} // namespace fivefold
