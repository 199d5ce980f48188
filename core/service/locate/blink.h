#pragma once

#include "core/service/api/snapshot.h"

#include <chrono>
#include <functional>
#include <thread>

namespace fivefold {

/// One drive's blinking, which a thread of its own keeps up until its time is over. Thread-safe.
class Blink {
public:
    /// Both run on that thread. One that hangs is abandoned, so they must own all that they use.
    struct Steps {
        std::function<bool()> pulse;  ///< Called again and again in every other second. False ends the blinking.
        std::function<void()> finish; ///< Either may be empty.
    };

    Blink(LocateMethod method, std::chrono::seconds duration, Steps steps);
    /// Ends it, and waits a while for the last step.
    ~Blink();

    /// Unset once it is over.
    [[nodiscard]] std::optional<Locating> progress() const;

private:
    struct Shared;
    static void run(Shared& shared, const Steps& steps);

    LocateMethod method_;
    std::shared_ptr<Shared> shared_;
    std::thread thread_;
};

} // namespace fivefold
