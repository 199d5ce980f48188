#pragma once

#include "core/device/descriptor.h"
#include "core/device/error.h"

#include <sys/types.h>

#include <string_view>

// Every file that Fivefold saves goes through here, so that a full disk, an error or a kill leaves it whole.
// QSaveFile will not do: in Qt 6.4 it commits even where the last buffered write has failed.
namespace fivefold {

/// The next contents of a regular file. They take its place on commit(), and until then it is untouched.
class SavedFile {
public:
    /// Follows links. A file that exists keeps its mode and, as far as this user may, its owner.
    static Result<SavedFile> begin(const std::string& path, mode_t newMode = 0666);
    SavedFile(SavedFile&& other) noexcept;
    SavedFile& operator=(SavedFile&&) = delete;
    ~SavedFile();

    [[nodiscard]] int descriptor() const { return file_.get(); }
    /// Durable on return.
    Status commit();

private:
    SavedFile(Descriptor file, std::string path, std::string draftPath);

    Descriptor file_;
    std::string path_;
    std::string draftPath_; ///< Empty while the draft has no name.
};

/// Makes or replaces a file, whole or not at all.
Status saveFile(const std::string& path, std::string_view contents, mode_t newMode = 0666);

/// Adds to a file that exists, durably, and all of `record` or none of it.
Status appendWhole(const std::string& path, std::string_view record);

/// `name` is for the message. It waits for a pipe that is full, unless a signal comes.
Status writeFully(int descriptor, std::string_view bytes, const Message& name);
/// Makes what was written durable, where that has a meaning, and reports what closing the descriptor would.
Status finishWriting(int descriptor, const Message& name);

} // namespace fivefold
