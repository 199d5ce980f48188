#pragma once

#include <QCoreApplication>
#include <QPointer>
#include <QThreadPool>

#include <functional>

namespace fivefold {

/// Runs `work` on another thread, then hands its result to `done` on the main thread, unless `context` is gone.
/// This is how the window calls whatever blocks. Drives and arrays are reached through Machine.
template <typename Work, typename Finish>
void runInBackground(QObject* context, const Work& work, const Finish& done) {
    QThreadPool::globalInstance()->start([alive = QPointer<QObject>(context), work = std::decay_t<Work>(work), done] {
        QMetaObject::invokeMethod(QCoreApplication::instance(), [alive, done, result = work()] {
            if (alive) {
                done(result);
            }
        });
    });
}

} // namespace fivefold
