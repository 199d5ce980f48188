#pragma once

#include "ui/array/array_context.h"
#include "ui/widgets/form_dialog.h"

namespace fivefold::ui {

/// A dialog that ends in a command to one array.
class ArrayDialog : public FormDialog {
    Q_OBJECT

protected:
    ArrayDialog(ArrayContext& context, const QString& title, const QString& intro, const QString& verb)
        : FormDialog(title, intro, verb, context.page()), context_(context) {}

    [[nodiscard]] ArrayContext& array() const { return context_; }

    /// Closes once the command has succeeded. Otherwise it stays open, and says why under this headline.
    template <typename C>
    void finishWith(C command, const QString& failure) {
        setBusy(true);
        context_.link().send(std::move(command), this, [this, failure](const Result<typename C::Reply>& reply) {
            setBusy(false);
            if (reply) {
                accept();
            } else {
                showMessage(Tone::Danger, failure, qt(reply.error().message));
                onRefused(reply.error());
            }
        });
    }

    /// Called when the command fails, so that a dialog can offer a way round the error.
    virtual void onRefused(const Error& /*error*/) {}

private:
    ArrayContext& context_;
};

} // namespace fivefold::ui
