#pragma once

namespace fivefold::ui {

/// Drops the replies to all but the latest request. Keep it in the object that gets them.
class LatestRequest {
public:
    /// Every answer that is still on its way is out of date.
    void next() { ++number_; }

    /// A callback that calls `take`, unless next() comes first.
    template <typename Take>
    [[nodiscard]] auto guard(const Take& take) const {
        return [this, asked = number_, take](const auto& answer) {
            if (asked == number_) {
                take(answer);
            }
        };
    }

private:
    int number_ = 0;
};

} // namespace fivefold::ui
