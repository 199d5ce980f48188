// Runs the fault simulator over a range of seeds, or replays one seed step by step.
#include "tests/simulator/world/past_the_bound.h"

#include <fmt/format.h>

#include <charconv>

int main(int argc, char** argv) {
    using namespace fivefold::test;
    std::vector<std::uint64_t> numbers;
    const std::string_view mode = argc > 1 ? argv[1] : "";
    const bool isPastTheBound = mode == "--past-the-bound";
    const bool hasChecksums = isPastTheBound || mode == "--checksums";
    for (const std::string_view argument : std::span(argv, argc).subspan(hasChecksums ? 2 : 1)) {
        if (std::from_chars(argument.begin(), argument.end(), numbers.emplace_back()).ptr != argument.end()) {
            numbers.clear();
            break;
        }
    }
    if (numbers.empty() || numbers.size() > 3) {
        std::fputs("usage: simulate [MODE] FIRST_SEED COUNT [THREADS]   runs that many seeds\n"
                   "       simulate [MODE] SEED                         replays one, and prints each step\n"
                   "With no MODE, the array has format 1. --checksums gives it format 2.\n"
                   "--past-the-bound gives it format 2, and more faults than it can correct.\n",
                   stderr);
        return 2;
    }
    const bool isReplay = numbers.size() == 1;
    const std::uint64_t count = isReplay ? 1 : numbers[1];
    const int threadCount = numbers.size() == 3 ? static_cast<int>(std::min<std::uint64_t>(numbers[2], 64)) : 1;
    std::uint64_t failures = 0;
    const SimulationOptions options{.checksums =
                                        hasChecksums ? fivefold::Checksums::With : fivefold::Checksums::Without,
                                    .isVerbose = isReplay,
                                    .threadCount = threadCount};
    Coverage coverage;
    for (std::uint64_t seed = numbers[0]; seed < numbers[0] + count; ++seed) {
        try {
            isPastTheBound ? PastTheBound(seed, options, coverage).run() : Simulation(seed, options, coverage).run();
        } catch (const Violation& violation) {
            fmt::print("seed {}: {}\n", seed, violation.what());
            std::fflush(stdout);
            ++failures;
        }
    }
    for (const auto& [what, times] : coverage) {
        fmt::print("{:>12} {}\n", times, what);
    }
    fmt::print("{} passed, {} failed\n", count - failures, failures);
    return failures == 0 ? 0 : 1;
}
