#pragma once

#include "core/service/api/known_array.h"

namespace fivefold {

/// The demo: an 8 + 5 sandbox that starts with a picture, as a binary PPM file. It is made unless it is there already.
/// While a window owns it, it has light background reads and starts with a paced scrub.
/// There is one demo with checksums and one without.
Result<KnownArray> prepareDemo(Checksums checksums = Checksums::Without);

} // namespace fivefold
