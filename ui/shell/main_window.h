#pragma once

#include "ui/shell/server_link.h"
#include "ui/widgets/settings_file.h"

#include <QSystemTrayIcon>
#include <QWidget>

#include <map>

class QStackedWidget;

namespace fivefold::ui {

class Sidebar;
class Toast;
class TrayIcon;
enum class ArrayKind;

/// What the window takes from the desktop around it.
struct Desktop {
    std::string askpass; ///< The program through which ssh may put questions to the user. Empty for none.
    std::function<bool()> hasTray = QSystemTrayIcon::isSystemTrayAvailable;
};

/// The sidebar and the page that it chose. It makes each page when it is first wanted, and opens as it was last closed,
/// unless it is told otherwise.
class MainWindow : public QWidget {
    Q_OBJECT

public:
    explicit MainWindow(Desktop desktop = {});
    ~MainWindow() override;

    void openDemo(Checksums checksums = Checksums::Without);
    void openClassroom();
    /// `array` is a name, a UUID or a folder.
    void openArray(const QString& array);
    /// Opens a scenario, a lesson or a folder of lessons in the classroom, and anything else as an array.
    void openPath(const QString& path);
    /// Connects, and shows the array that `find` gives there, or else the server's first.
    void openServer(const ServerAddress& address, const std::optional<ArrayList::Finder>& find = {});

signals:
    /// It was closed, and no tray icon keeps watch.
    void finished();

protected:
    void closeEvent(QCloseEvent* event) override;

private:
    // main_window.cpp: the pages and the arrays.
    void choose(const QString& key);
    void showPage(const QString& key);
    void dropPage(const QString& key);
    QWidget* makePage(const QString& key);
    void startWizard(ArrayList& arrays, ArrayKind kind);
    void openWith(ArrayList& arrays, const ArrayList::Finder& find);
    void showRememberedPage();
    void follow(ArrayList& arrays);
    void listArray(const QString& key);
    void confirmForget(const QString& key);

    // main_window_servers.cpp
    /// The server that a key belongs to. Null for this computer.
    ServerLink* serverOf(const QString& key);
    ArrayList& arraysOf(const QString& key);
    void askForServer();
    ServerLink& addServer(std::shared_ptr<ServerTransport> transport);
    void removeServer(const QString& key);
    void addRememberedServers();
    void rememberServer(const QString& name, bool isWanted);
    /// Shows the server's page, and once its arrays are listed the one with this key, or else its first.
    void showServer(ServerLink& server, const QString& arrayKey = {});
    QWidget* makeServerPage(ServerLink& server);

    // main_window_closing.cpp
    void showPreferences();
    void keepWatch(bool isWanted);
    void refreshTray();
    void reopen();
    void quit();
    void askToDetach(const QStringList& volumes);

    Desktop desktop_;
    SettingsFile settings_{"window"};
    Machine machine_;
    ArrayList arrays_{machine_};
    std::map<QString, std::unique_ptr<ServerLink>> servers_;
    std::map<QString, QWidget*> pages_;
    Sidebar* sidebar_;
    QStackedWidget* stack_;
    Toast* toast_;
    TrayIcon* tray_ = nullptr;
    QString currentKey_;
    bool isPageChosen_ = false; ///< Until then, the remembered one is to be shown once the arrays are listed.
    bool isQuitting_ = false;
    bool mayClose_ = false;
};

} // namespace fivefold::ui
