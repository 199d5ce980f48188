#pragma once

#include "ui/classroom/channel/noise_chart.h"
#include "ui/classroom/lab/stepped_lab.h"
#include "ui/widgets/picture_view.h"

#include <QComboBox>
#include <QSpinBox>

namespace fivefold::ui {

/// The channel lab: the picture, sent through noise under every code, off the UI thread.
class ChannelView : public SteppedLab {
    Q_OBJECT

public:
    explicit ChannelView(QWidget* parent = nullptr);

    [[nodiscard]] Scenario scenario() const override { return {ChannelScene{setup_, chosenStep()}}; }
    void load(const Scenario& scenario) override;

protected:
    void showEvent(QShowEvent* event) override;

private:
    struct Column {
        Label* name;
        PictureView* picture;
        Label* damage;
    };

    QLayout* makePictures();
    void takeControls();
    void showControls();
    void run();
    void display() override;

    ChannelSetup setup_;
    ChannelReport report_;
    std::vector<ErrorCurve> curves_;
    ChannelSetup swept_; ///< What the curves are of.
    bool isRunning_ = false;

    QComboBox* code_;
    QComboBox* noise_;
    QSpinBox* flips_;
    QSpinBox* burstBits_;
    QSpinBox* seed_;
    QList<Column> columns_; ///< In the order of ChannelCode.
    NoiseChart* chart_;
};

} // namespace fivefold::ui
