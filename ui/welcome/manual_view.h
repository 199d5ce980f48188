#pragma once

#include <QTextBrowser>

namespace fivefold::ui {

/// Shows the manual's Markdown from the program's resources, and follows its links.
class ManualView : public QTextBrowser {
    Q_OBJECT

public:
    explicit ManualView(QWidget* parent = nullptr);

protected:
    void doSetSource(const QUrl& page, QTextDocument::ResourceType type) override;

private:
    void follow(const QUrl& link);
    void restyle();
};

} // namespace fivefold::ui
