#include "ui/dialogs/delivery_banner.h"

#include "ui/dialogs/care_dialog.h"

namespace fivefold::ui {

DeliveryBanner::DeliveryBanner(ArrayContext& context) : Banner(TextStyle::Strong) {
    QPushButton* settings = makeButton(tr("Schedule and alerts…"), "alertSettings");
    addControl(settings);
    hide();
    connect(settings, &QPushButton::clicked, this, [&context] { (new CareDialog(context))->open(); });
    connect(&context.link(), &ArrayLink::changed, this, [this, &context] {
        QStringList warnings;
        if (const SnapshotPtr snapshot = context.snapshot(); snapshot && !context.link().error()) {
            for (const DeliveryView& delivery : snapshot->deliveries) {
                warnings << qt(delivery.warning());
            }
        }
        warnings.removeAll(QString());
        setMessage(Tone::Warning, tr("Alerts are not getting through."), warnings.join('\n'));
        setHidden(warnings.isEmpty());
    });
}

} // namespace fivefold::ui
