#pragma once

#include <QDBusConnection>
#include <QDBusMessage>
#include <QDBusVirtualObject>
#include <QTest>

namespace fivefold::test {

/// A service on the private bus, whose every call goes to one function.
class MockService : public QDBusVirtualObject {
public:
    using Answer = std::function<QDBusMessage(const QDBusMessage&)>;

    MockService(const QString& name, Answer answer) : name_(name), answer_(std::move(answer)) {
        QDBusConnection bus = QDBusConnection::connectToBus(qEnvironmentVariable("DBUS_SESSION_BUS_ADDRESS"), name);
        QVERIFY(bus.registerVirtualObject("/org", this, QDBusConnection::SubPath));
        QVERIFY(bus.registerService(name));
    }
    ~MockService() override { QDBusConnection::disconnectFromBus(name_); }

    [[nodiscard]] QString introspect(const QString& /*path*/) const override { return {}; }
    bool handleMessage(const QDBusMessage& call, const QDBusConnection& bus) override {
        return bus.send(answer_(call));
    }

private:
    QString name_;
    Answer answer_;
};

} // namespace fivefold::test
