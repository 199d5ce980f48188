#include "ui/classroom/file_drop.h"

#include <QDropEvent>
#include <QMimeData>

namespace fivefold::ui {
namespace {

class FileDropFilter : public QObject {
public:
    FileDropFilter(QWidget* window, const std::function<void(const QString&)>& open) : QObject(window), open_(open) {}

protected:
    bool eventFilter(QObject* /*watched*/, QEvent* event) override {
        if (event->type() != QEvent::DragEnter && event->type() != QEvent::DragMove && event->type() != QEvent::Drop) {
            return false;
        }
        auto* drop = static_cast<QDropEvent*>(event);
        const QList<QUrl> urls = drop->mimeData()->urls();
        if (urls.size() != 1 || !urls[0].isLocalFile()) {
            return false;
        }
        // Were it taken as a move, the file manager would delete the file.
        drop->setDropAction(Qt::CopyAction);
        drop->accept();
        if (event->type() == QEvent::Drop) {
            open_(urls[0].toLocalFile());
        }
        return true;
    }

private:
    std::function<void(const QString&)> open_;
};

} // namespace

void acceptDroppedFile(QWidget* window, const std::function<void(const QString& path)>& open) {
    window->setAcceptDrops(true);
    window->installEventFilter(new FileDropFilter(window, open));
}

} // namespace fivefold::ui
