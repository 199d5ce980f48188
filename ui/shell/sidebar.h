#pragma once

#include "ui/shell/standing.h"
#include "ui/widgets/glyph.h"

#include <QAbstractButton>
#include <QFrame>

#include <map>

class QVBoxLayout;

namespace fivefold::ui {

/// One line of the sidebar. Its object name is its key.
class SidebarItem : public QAbstractButton {
    Q_OBJECT

public:
    explicit SidebarItem(const QString& key, QWidget* parent = nullptr);

    void setTitle(const QString& title);
    /// Its words say what the glyph does.
    void setStanding(const Standing& standing);
    [[nodiscard]] QSize sizeHint() const override;

protected:
    void paintEvent(QPaintEvent* event) override;

private:
    QString title_;
    Tone tone_ = Tone::Plain;
};

/// The arrays, by UUID, and then the other pages and commands, by the keys below. What belongs to a server has that
/// server's key and a slash before its own.
class Sidebar : public QFrame {
    Q_OBJECT

public:
    static constexpr const char* kWelcome = "welcome";
    static constexpr const char* kNewArray = "newArray";
    static constexpr const char* kOpenFolder = "openFolder";
    static constexpr const char* kDrives = "drivesPage";
    static constexpr const char* kClassroom = "classroom";
    static constexpr const char* kReliability = "reliability";
    static constexpr const char* kConnect = "connectServer";
    static constexpr const char* kPreferences = "preferences";
    static constexpr const char* kHelp = "help";
    static constexpr const char* kAbout = "about";

    explicit Sidebar(QWidget* parent = nullptr);

    /// The sidebar owns the item. Delete it to take the array off.
    SidebarItem* addArray(const QString& key, const QString& title);
    /// With room for its arrays, and an entry that makes one.
    SidebarItem* addServer(const QString& key, const QString& title);
    void removeServer(const QString& key);
    void setCurrent(const QString& key);

signals:
    void chosen(const QString& key);

private:
    SidebarItem* makeItem(const QString& key, const QString& title);

    QVBoxLayout* arrays_;
    QVBoxLayout* servers_;
    std::map<QString, QVBoxLayout*> serverArrays_;
};

} // namespace fivefold::ui
