// Cross-compiled for 64-bit Arm, and run under an emulator.
#include "tests/codec/kernel_check.h"

#include <cstdio>

int main() {
    for (const int fieldBits : {8, 16}) {
        const auto& set = fivefold::kernels::best(fieldBits);
        const std::string mismatch = fivefold::test::firstKernelMismatch(set, fieldBits);
        std::printf("%s, %d bits: %s\n", set.name, fieldBits,
                    mismatch.empty() ? "matches the scalar kernel" : mismatch.c_str());
        if (!mismatch.empty() || std::string(set.name) != "neon") {
            return 1;
        }
    }
    return 0;
}
