#include "core/service/client/demo_setup.h"

#include "core/service/api/results.h"
#include "core/service/catalogue/catalogue_store.h"
#include "core/service/catalogue/creation.h"
#include "core/service/client/session.h"
#include "core/service/sandbox/demo.h"
#include "core/service/sandbox/picture.h"
#include "core/service/system/paths.h"

#include <fmt/format.h>

namespace fivefold {
namespace {

/// Copies of the picture, each on a boundary of 1 MiB.
Status fillDemo(Session& session) {
    constexpr int kWidth = 720;
    constexpr int kHeight = 480;
    const std::string header = fmt::format("P6\n{} {}\n255\n", kWidth, kHeight);
    ByteVector file = paintPicture(kWidth, kHeight);
    file.insert(file.begin(), header.begin(), header.end());
    file.resize(1 << 20);
    for (std::uint64_t offset = 0; offset < kDemoBytes; offset += file.size()) {
        FIVEFOLD_TRY(session.call(WriteVolume{offset, file}));
    }
    return mapped(session.call(FlushVolume{}), [](Done) {});
}

std::string freeDemoName(const std::vector<KnownArray>& known) {
    std::string name = "demo";
    for (int number = 2; std::ranges::count(known, name, &KnownArray::name) > 0 ||
                         !knownPathsOf({.folder = defaultImageFolder(name)}).empty();
         ++number) {
        name = fmt::format("demo-{}", number);
    }
    return name;
}

} // namespace

Result<KnownArray> prepareDemo(Checksums checksums) {
    for (const KnownArray& known : loadCatalogue()) {
        if (!known.isDemo || known.geometry.hasChecksums != (checksums == Checksums::With)) {
            continue;
        }
        if (!entriesOf(known.folder).empty()) {
            return known;
        }
        FIVEFOLD_TRY(forgetArray(known.uuid));
    }
    Result<KnownArray> demo = createArray({.name = freeDemoName(loadCatalogue()),
                                           .isSandbox = true,
                                           .dataCount = 8,
                                           .volumeBytes = kDemoBytes,
                                           .checksums = checksums});
    FIVEFOLD_TRY(demo);
    demo->isDemo = true;
    demo->care.scrubEveryDays = 0;
    FIVEFOLD_TRY(saveEntry(*demo));
    Session session(*demo);
    FIVEFOLD_TRY(fillDemo(session));
    return demo;
}

} // namespace fivefold
