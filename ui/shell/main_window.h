#pragma once

#include "ui/shell/array_list.h"
#include "ui/widgets/settings_file.h"

#include <QWidget>

#include <map>

class QStackedWidget;

namespace fivefold::ui {

class Sidebar;

class Toast;
enum class ArrayKind;

/// The sidebar and the page that it chose. It makes each page when it is first wanted, and opens as it was last closed,
/// unless it is told otherwise.
class MainWindow : public QWidget {
    Q_OBJECT

public:
    MainWindow();
    ~MainWindow() override;

    void openDemo(Checksums checksums = Checksums::Without);
    void openClassroom();
    /// `array` is a name, a UUID or a folder.
    void openArray(const QString& array);
    /// Opens a scenario, a lesson or a folder of lessons in the classroom, and anything else as an array.
    void openPath(const QString& path);

protected:
    void closeEvent(QCloseEvent* event) override;

private:
    void choose(const QString& key);
    void showPage(const QString& key);
    QWidget* makePage(const QString& key);
    void startWizard(ArrayKind kind);
    void openWith(const std::function<Result<KnownArray>()>& find, const QString& failure);
    void showRememberedPage();
    void listArray(const QString& key);
    void unlistArray(const QString& key);
    void confirmForget(const QString& key);

    SettingsFile settings_{"window"};
    Inventory inventory_;
    ArrayList arrays_{inventory_};
    std::map<QString, QWidget*> pages_;
    Sidebar* sidebar_;
    QStackedWidget* stack_;
    Toast* toast_;
    QString currentKey_;
    bool isPageChosen_ = false; ///< Until then, the remembered one is to be shown once the arrays are listed.
    bool mayClose_ = false;
};

} // namespace fivefold::ui
