// libFuzzer's entry point. FIVEFOLD_FUZZ names the target.
#include "tests/fuzz/targets/targets.h"

#include <cstdio>
#include <cstdlib>

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    static const fivefold::test::FuzzTarget target = [] {
        const char* name = std::getenv("FIVEFOLD_FUZZ");
        const auto found = fivefold::test::fuzzTargets().find(name != nullptr ? name : "");
        if (found == fivefold::test::fuzzTargets().end()) {
            std::fputs("Set FIVEFOLD_FUZZ to label, map, lost-list, journal or open.\n"
                       "For format 2, add -2 to any but lost-list.\n",
                       stderr);
            std::exit(2);
        }
        return found->second;
    }();
    target({data, size});
    return 0;
}
