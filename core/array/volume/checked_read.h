#pragma once

#include "core/array/engine.h"

/// The steps by which blocks are read, checked and healed. The caller holds the stripes' lock, shared at least.
namespace fivefold {

/// Asks `test` once about each block, and calls `visit` with each run of those that pass.
template <typename Test, typename Visit>
void forEachRun(Range blocks, Test test, Visit visit) {
    for (Range run{blocks.begin, blocks.begin}; run.end < blocks.end; run.begin = ++run.end) {
        while (run.end < blocks.end && test(run.end)) {
            ++run.end;
        }
        if (!run.empty()) {
            visit(run);
        }
    }
}

/// Loads part of the slice as the members hold it, with nothing decoded.
void fetchBlocks(Engine& engine, Slice& slice, Range blocks);

/// Corrects the fetched blocks in memory, and fills in the lost members. Reads a skipped share after all where
/// the others leave any doubt.
void decodeBlocks(Engine& engine, Slice& slice, Range blocks);

/// Fetches and decodes one block afresh, trying every member.
void refetchBlock(Engine& engine, Slice& slice, std::uint64_t block);

enum class ReadBack { No, Yes };

/// Writes the corrections back, where the array may. No journal is needed: a torn repair leaves the same members wrong.
void healBlocks(Engine& engine, Slice& slice, ReadBack readBack = ReadBack::No);

/// The error for a data member's block that the slice does not hold.
Error uncorrectableError(const BlockState& state, std::uint64_t volumeOffset);

} // namespace fivefold
