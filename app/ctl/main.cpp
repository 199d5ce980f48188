#include "app/ctl/commands.h"

#include <QCoreApplication>

#include <cstdio>

int main(int argc, char** argv) try {
    using namespace fivefold::ctl;
    // Qt would take arguments of its own from the list.
    int nameOnly = 1;
    const QCoreApplication application(nameOnly, argv);
    if (argc > 1 && std::string_view(argv[1]) == "internal") {
        return runInternalCommand({argv + 2, argv + argc});
    }
    return runCommandLine(allCommands(), argc, argv);
} catch (const std::exception& error) {
    // Memory or threads ran out. The journal covers whatever was under way.
    std::fprintf(stderr, "fivefoldctl had to stop: %s.\n", error.what());
    return static_cast<int>(fivefold::ctl::Exit::DataFailed);
}
