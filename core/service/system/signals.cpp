#include "core/service/system/signals.h"

#include <atomic>
#include <csignal>

namespace fivefold {
namespace {

std::atomic<int> caught = 0;
std::atomic<bool> isInsisted = false;

void countSignal(int number) {
    if (number != SIGPIPE && ++caught > 1 && number != SIGHUP) {
        isInsisted = true;
    }
}

} // namespace

void catchSignals() {
    // Without SA_RESTART, so that a read from a terminal or a pipe returns.
    struct sigaction action{};
    action.sa_handler = countSignal;
    for (const int number : {SIGINT, SIGTERM, SIGHUP, SIGPIPE}) {
        // What nohup has set aside stays so.
        if (struct sigaction before{};
            number != SIGHUP || (::sigaction(number, nullptr, &before) == 0 && before.sa_handler != SIG_IGN)) {
            ::sigaction(number, &action, nullptr);
        }
    }
}

int signalsCaught() {
    return caught;
}

bool signalsInsist() {
    return isInsisted;
}

} // namespace fivefold
