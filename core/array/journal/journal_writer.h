#pragma once

#include "core/array/journal/write_batch.h"
#include "core/array/members/label_writer.h"

namespace fivefold {

/// Appends transactions to the journal of every attached member. One thread at a time, with all writers kept out.
class JournalWriter {
public:
    struct Parts {
        const Geometry& geometry;
        const Layout& layout;
        Membership& membership;
        MemberIo& io;
        LabelWriter& labels;
    };
    explicit JournalWriter(const Parts& parts) : parts_(parts) {}

    /// Whether the label says that the journal may hold transactions. Thread-safe.
    [[nodiscard]] bool isInUse() const;
    [[nodiscard]] bool isEmpty() const { return nextBlock_ == 0; }
    [[nodiscard]] bool hasRoomFor(const JournalHeader& header) const;

    /// Has the label say that the journal is in use.
    Status begin();
    /// The transaction is durable on return. Its blocks, if it has any, are all those of the batch.
    /// After a failure, the next transaction takes its place.
    Status append(JournalHeader header, const WriteBatch& batch, const BlockBuffer& carriedChecksums);
    /// For when the label has a new journal id.
    void restart();

private:
    Parts parts_;
    std::uint64_t nextBlock_ = 0;
    std::uint32_t nextNumber_ = 0;
};

} // namespace fivefold
