#include "core/service/system/signals.h"
#include "ui/language/language.h"
#include "ui/language/text.h"
#include "ui/shell/askpass_dialog.h"
#include "ui/shell/desktop_scheme.h"
#include "ui/shell/main_window.h"
#include "ui/shell/tray_icon.h"

#include <QApplication>
#include <QCommandLineParser>
#include <QTimer>

#include <cstdio>

namespace {

constexpr int kUsageError = 2;

struct Options {
    bool demo = false;
    bool classroom = false;
    QString theme;
    QString array;
    bool checksums = false;
    std::optional<fivefold::ServerAddress> server;
};

[[noreturn]] void refuse(const QString& message) {
    std::fprintf(stderr, "fivefold: %s\n", qPrintable(message));
    std::exit(kUsageError);
}

bool hasDisplay() {
    return !qEnvironmentVariableIsEmpty("DISPLAY") || !qEnvironmentVariableIsEmpty("WAYLAND_DISPLAY") ||
           !qEnvironmentVariableIsEmpty("QT_QPA_PLATFORM");
}

/// Before the window is set up, so that --help and --version need no display.
Options parseOptions(int argc, char** argv) {
    const QCoreApplication application(argc, argv);
    const fivefold::ui::Language language;
    QCommandLineParser parser;
    parser.setApplicationDescription(
        QObject::tr("Create, watch and repair disk arrays with five parity drives.\nExample: fivefold --demo"));
    const QCommandLineOption help({"h", "help"}, QObject::tr("Show this help."));
    const QCommandLineOption version("version", QObject::tr("Show the version."));
    const QCommandLineOption demo("demo", QObject::tr("Open a sandbox array to break and heal."));
    const QCommandLineOption checksums("checksums", QObject::tr("With --demo: open the demo that keeps checksums."));
    const QCommandLineOption noChecksums("no-checksums",
                                         QObject::tr("With --demo: open the demo without checksums, as is usual."));
    const QCommandLineOption classroom("classroom", QObject::tr("Open the classroom."));
    const QCommandLineOption theme("theme", QObject::tr("Use light or dark colours, whatever the desktop does."),
                                   "light|dark");
    const QCommandLineOption host("host", QObject::tr("Connect to this server through ssh."), "user@host");
    parser.addOptions({help, version, demo, checksums, noChecksums, classroom, theme, host});
    parser.addPositionalArgument(
        "array",
        QObject::tr("The name, UUID or folder of an array to show; or a scenario, a lesson or a folder of lessons."),
        "[array|file]");
    if (!parser.parse(QCoreApplication::arguments())) {
        refuse(parser.errorText());
    }
    if (parser.isSet(help)) {
        parser.showHelp();
    }
    if (parser.isSet(version)) {
        parser.showVersion();
    }
    Options options{parser.isSet(demo), parser.isSet(classroom), parser.value(theme).toLower(),
                    parser.positionalArguments().value(0), parser.isSet(checksums)};
    if (parser.isSet(theme) && options.theme != "light" && options.theme != "dark") {
        refuse(QObject::tr("--theme takes light or dark, not \"%1\".").arg(parser.value(theme)));
    }
    if (parser.positionalArguments().size() + int{options.demo} + int{options.classroom} > 1) {
        refuse(QObject::tr("Give only one of --demo, --classroom and an array."));
    }
    if (int{options.checksums} + int{parser.isSet(noChecksums)} > int{options.demo}) {
        refuse(QObject::tr("Give only one of --checksums and --no-checksums, and only with --demo."));
    }
    if (parser.values(host).size() + int{options.classroom} > 1) {
        refuse(QObject::tr("Give --host only once, and not with --classroom. The sidebar can add more servers."));
    }
    if (parser.isSet(host)) {
        const auto address = fivefold::parseServerAddress(parser.value(host).toStdString());
        if (!address) {
            refuse("--host: " + fivefold::ui::qt(address.error().message));
        }
        options.server = *address;
    }
    if (!hasDisplay()) {
        refuse(QObject::tr("There is no display to open a window on. In a terminal, use fivefoldctl."));
    }
    return options;
}

/// ssh runs this program with its question as the only argument, and reads the answer from standard output.
int answerSsh(char** argv, const QString& question) {
    using namespace fivefold::ui;
    // The question may come from the server, so Qt must not look for options in it.
    int nameOnly = 1;
    const QApplication application(nameOnly, argv);
    const Language language;
    const DesktopScheme desktop;
    QGuiApplication::setDesktopFileName("fivefold");
    bool isAnswered = false;
    auto* dialog = new AskpassDialog(question, qEnvironmentVariable("SSH_ASKPASS_PROMPT"));
    QObject::connect(dialog, &AskpassDialog::answered,
                     [&](const QString& answer) { isAnswered = std::puts(qPrintable(answer)) >= 0; });
    dialog->exec();
    return isAnswered ? 0 : 1;
}

void showWhatWasAsked(fivefold::ui::MainWindow& window, const Options& options) {
    using namespace fivefold;
    const Checksums checksums = options.checksums ? Checksums::With : Checksums::Without;
    if (options.server && options.demo) {
        window.openServer(*options.server, PrepareDemo{checksums});
    } else if (options.server && !options.array.isEmpty()) {
        window.openServer(*options.server, FindArray{options.array.toStdString()});
    } else if (options.server) {
        window.openServer(*options.server);
    } else if (options.demo) {
        window.openDemo(checksums);
    } else if (options.classroom) {
        window.openClassroom();
    } else if (!options.array.isEmpty()) {
        window.openPath(options.array);
    }
}

} // namespace

int main(int argc, char** argv) {
    using namespace fivefold::ui;
    QCoreApplication::setApplicationName("fivefold");
    QCoreApplication::setApplicationVersion(FIVEFOLD_VERSION);
    if (qEnvironmentVariableIsSet("FIVEFOLD_ASKPASS") && argc == 2) {
        return answerSsh(argv, QString::fromLocal8Bit(argv[1]));
    }
    const Options options = parseOptions(argc, argv);

    const QApplication application(argc, argv);
    if (argc == 1 && TrayIcon::openExistingWindow()) {
        return 0;
    }
    const Language language;
    QGuiApplication::setDesktopFileName("fivefold");
    std::optional<DesktopScheme> desktop;
    if (options.theme.isEmpty()) {
        desktop.emplace();
    } else {
        applyTheme(options.theme == "dark" ? ColorScheme::Dark : ColorScheme::Light);
    }

    MainWindow window({.askpass = QCoreApplication::applicationFilePath().toStdString()});
    QApplication::setQuitOnLastWindowClosed(false);
    QObject::connect(&window, &MainWindow::finished, [] { QCoreApplication::exit(0); });
    showWhatWasAsked(window, options);
    window.show();
    // Leaving through the destructors detaches the volumes and closes the arrays in good order.
    fivefold::catchSignals();
    QTimer signalWatch;
    signalWatch.callOnTimeout([] {
        if (fivefold::signalsCaught() > 0) {
            QCoreApplication::exit(0);
        }
    });
    signalWatch.start(250);
    return QApplication::exec();
}
