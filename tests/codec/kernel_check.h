#pragma once

#include "core/codec/kernels/kernels.h"

#include <string>

namespace fivefold::test {

/// Compares a kernel set with the scalar one, at every length up to two of the widest vectors and every alignment.
/// Returns the first difference, or nothing. It is free of Qt, so that it also runs under an emulator.
std::string firstKernelMismatch(const kernels::KernelSet& set, int fieldBits = 8);

} // namespace fivefold::test
