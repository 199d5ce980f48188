#pragma once

#include "core/service/catalogue/creation.h"
#include "tests/ctl/shell.h"
#include "ui/shell/main_window.h"

#include <QTest>

namespace fivefold::test {

/// Someone at the real window, with a home of their own. They use only the mouse and the keys, and know only what is
/// on screen. Each call waits for what it needs; one that gives up prints the screen and returns false.
class User {
public:
    User() = default;
    ~User();

    void start(QSize size = {1024, 700});
    void quit();
    [[nodiscard]] ui::MainWindow& window() const { return *window_; }
    /// The dialog on top, or else the window.
    [[nodiscard]] QWidget* top() const;
    /// Their terminal, in the same home.
    [[nodiscard]] Shell& shell() { return shell_; }
    [[nodiscard]] QString path(const QString& name) const { return shell_.path(name); }

    /// Makes an array of images in the folder path(name), holding `contents`, and starts the window on it.
    bool startWithArray(const QString& name, int dataCount, bool isSandbox, const QByteArray& contents);
    /// As startWithArray(), with no window.
    bool makeArray(const QString& name, int dataCount, bool isSandbox, const QByteArray& contents,
                   std::optional<Checksums> checksums = {}) const;
    /// The image in that folder whose label claims the role.
    [[nodiscard]] QString imageOf(const QString& array, const char* role) const;
    /// Overwrites part of a member's data area with noise, behind the array's back.
    bool damage(const QString& array, const char* role, qint64 offset, qint64 length) const;

    /// Takes the wizard to its last step, with every free drive.
    bool planOnFreeDrives(const QString& name);

    /// Clicks the enabled button with this object name, in the dialog on top if there is one.
    bool click(const QString& name);
    /// Opens the menu of the widget with this object name.
    bool rightClick(const QString& name);
    /// Replaces the text of a field.
    bool type(const QString& name, const QString& text);
    /// Moves a list to this entry with the arrow keys.
    bool pick(const QString& name, const QString& entry);
    /// Clicks the entry of the open menu that starts with this text.
    bool chooseEntry(const QString& text);
    bool openTab(const QString& title);
    /// Clicks the first row of a table that has this text.
    bool clickRow(const QString& table, const QString& text);
    /// Types a path into the open file chooser.
    bool chooseFile(const QString& path);
    /// Reads the volume's start through "Read back to a file". Empty on failure.
    QByteArray readBack(qsizetype length);

    bool sees(const QString& text);
    bool stopsSeeing(const QString& text);
    bool leavesDialog();
    bool waitFor(const std::function<bool()>& condition, const QString& what);
    /// Every word that is shown, with the accessible names of painted widgets.
    [[nodiscard]] QString screen() const;
    /// Saves a picture where FIVEFOLD_UI_PICTURES names a folder, for looking at the states that the tests reach.
    void glance(const QString& name);

    /// A visible widget, or null.
    template <typename Widget>
    [[nodiscard]] Widget* find(const QString& name = {}) const {
        for (Widget* widget : top()->findChildren<Widget*>(name)) {
            if (widget->isVisible()) {
                return widget;
            }
        }
        return nullptr;
    }

private:
    Shell shell_;
    std::unique_ptr<ui::MainWindow> window_;
};

/// Seeded bytes.
QByteArray noise(qsizetype length, unsigned seed = 1);
QByteArray contentsOf(const QString& path);
bool writeFile(const QString& path, const QByteArray& contents);

} // namespace fivefold::test
