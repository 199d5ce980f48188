// Races the kernels against ISA-L on one core, and prints the tables of docs/performance.md.
#include "core/codec/block_syndromes.h"
#include "core/codec/decoder.h"
#include "tests/bench/workload.h"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <isa-l.h>
extern "C" {
#include <gf_complete.h>
}

#include <cstring>

namespace {

using namespace fivefold;
using namespace fivefold::bench;

/// Rows in the order in which they were first given a cell.
class Table {
public:
    void add(const std::string& row, std::string cell) {
        auto found = std::ranges::find(rows_, row, [](const auto& cells) { return cells.front(); });
        (found == rows_.end() ? rows_.emplace_back(1, row) : *found).push_back(std::move(cell));
    }
    void addRace(const std::string& row, Workload& load, const Work& ours, const Work& theirs) {
        const std::vector<double> rates = load.race({ours, theirs});
        add(row, fmt::format("**{:.2f}** ({:.0f} : {:.0f})", rates[0] / rates[1], rates[0], rates[1]));
    }
    void print() const {
        for (const std::vector<std::string>& cells : rows_) {
            fmt::print("| {} |\n", fmt::join(cells, " | "));
        }
    }

private:
    std::vector<std::vector<std::string>> rows_;
};

void expect(bool isRight) {
    if (!isRight) {
        throw std::logic_error("The codec gave a wrong answer");
    }
}

void keep(unsigned value) {
    asm volatile("" : : "r"(value) : "memory");
}

Work encodeWith(const Workload& load, const kernels::KernelSet& set) {
    return [&](Stripe& stripe) { set.encode(stripe.data(), load.k, &stripe[load.k], load.length); };
}

/// ISA-L on the first rows of our matrix. Its decoding is the same loop with other constants.
template <class MakeTables>
Work encodeWithIsal(const Workload& load, int rows, MakeTables makeTables, decltype(&ec_encode_data) encode) {
    const Code code(Field::of(8), load.k);
    std::vector<std::uint8_t> matrix(static_cast<std::size_t>(rows) * load.k);
    for (int entry = 0; entry < rows * load.k; ++entry) {
        matrix[entry] = static_cast<std::uint8_t>(code.column(entry % load.k)[entry / load.k]);
    }
    std::vector<std::uint8_t> tables(32 * matrix.size());
    makeTables(load.k, rows, matrix.data(), tables.data());
    return [&load, rows, encode, tables](Stripe& stripe) mutable {
        encode(static_cast<int>(load.length), load.k, rows, tables.data(), stripe.data(), &stripe[load.k]);
    };
}

/// The nibble tables that ISA-L's AVX2 code takes. Its newer ec_init_tables makes other ones on a CPU with GFNI.
void makeNibbleTables(int k, int rows, const std::uint8_t* matrix, std::uint8_t* tables) {
    for (std::ptrdiff_t entry = 0; entry < std::ptrdiff_t{k} * rows; ++entry) {
        gf_vect_mul_init(matrix[entry], tables + 32 * entry);
    }
}

/// Loads one byte of each cache line of the data, in the kernels' order. It loads the parity's too, or stores to it.
Work onlyTouch(const Workload& load, bool storesParity) {
    return [&load, storesParity](Stripe& stripe) {
        const std::span<std::uint8_t*> loaded(stripe.data(), storesParity ? load.k : stripe.size());
        const std::span<std::uint8_t*> stored(stripe.begin() + std::ssize(loaded), stripe.end());
        unsigned sum = 0;
        for (std::size_t at = 0; at < load.length; at += 256) {
            for (const std::uint8_t* member : loaded) {
                sum ^= member[at] ^ member[at + 64] ^ member[at + 128] ^ member[at + 192];
            }
            for (std::uint8_t* member : stored) {
                member[at] = member[at + 64] = member[at + 128] = member[at + 192] = static_cast<std::uint8_t>(sum);
            }
        }
        keep(sum);
    };
}

/// Block by block, as an array does. The time includes doing the damage, by copying over two members.
Work repairTwo(Workload& load) {
    return [&load, block = Stripe(load.k + kParityCount)](Stripe& stripe) mutable {
        for (std::size_t at = 0; at < load.length; at += kBlockSize) {
            std::ranges::transform(stripe, block.begin(), [at](std::uint8_t* member) { return member + at; });
            std::memcpy(block[1], block[0], kBlockSize);
            std::memcpy(block[4], block[3], kBlockSize);
            expect(load.decoder.decode(block, kBlockSize, {}).verdict == BlockVerdict::Located);
        }
    };
}

void raceDecoding(Workload& load, Table& table) {
    const Work check = [&](Stripe& stripe) { expect(load.decoder.isClean(stripe, load.length)); };
    table.addRace("Check : only reading", load, check, onlyTouch(load, false));
    table.addRace("Locate and repair two : check", load, repairTwo(load), check);
    const MemberSet lost{0, 2, 5, 7};
    table.addRace(
        "Rebuild four, and check : ISA-L", load,
        [&](Stripe& stripe) { expect(load.decoder.rebuild(stripe, load.length, lost)); },
        encodeWithIsal(load, 4, ec_init_tables, ec_encode_data));
}

void raceEncoding(Workload& load, Table& table) {
    const Work encode = encodeWith(load, kernels::best());
    table.addRace("Encode : ISA-L", load, encode, encodeWithIsal(load, kParityCount, ec_init_tables, ec_encode_data));
    table.addRace("Encode : ISA-L's RAID 6", load, encode, [&](Stripe& stripe) {
        expect(pq_gen(load.k + 2, static_cast<int>(load.length), reinterpret_cast<void**>(stripe.data())) == 0);
    });
    table.addRace("Encode : only loads and stores", load, encode, onlyTouch(load, true));
#if defined(__x86_64__)
    if (__builtin_cpu_supports("avx2")) {
        table.addRace("Encode : ISA-L, both AVX2", load, encodeWith(load, kernels::kAvx2),
                      encodeWithIsal(load, kParityCount, makeNibbleTables, ec_encode_data_avx2));
    }
#endif
    for (const auto* set = kernels::supported() + 1; *set != nullptr && *set != &kernels::kScalar; ++set) {
        table.add(fmt::format("Encode, {}", (*set)->name),
                  fmt::format("{:.1f}", load.race({encodeWith(load, **set)})[0]));
    }
}

/// One pass for each entry of the matrix, 32 KiB at a time so that the sums stay in cache. As ours does, it takes P5
/// from P2 and P3.
Work encodeWithGfComplete(const Workload& load, gf_t& field) {
    const Code code(Field::of(16), load.k);
    return [&load, &field, code](Stripe& stripe) {
        constexpr int kStep = 32 << 10;
        for (std::size_t at = 0; at < load.length; at += kStep) {
            const auto add = [&](int from, int row, Symbol factor, bool isFirst) {
                field.multiply_region.w32(&field, stripe[from] + at, stripe[load.k + row] + at, factor, kStep,
                                          isFirst ? 0 : 1);
            };
            for (int member = 0; member < load.k; ++member) {
                for (int row = 0; row < 4; ++row) {
                    add(member, row, code.column(member)[row], member == 0);
                }
            }
            add(load.k + 1, 4, 1, true);
            add(load.k + 2, 4, 1, false);
        }
    };
}

void raceWide(int dataCount) {
    Workload load(dataCount, 64 << 10, false, 16);
    gf_t field{};
    expect(gf_init_easy(&field, 16) == 1);
    const Work check = [&](Stripe& stripe) { expect(load.decoder.isClean(stripe, load.length)); };
    const Work rebuild = [&](Stripe& stripe) { expect(load.decoder.rebuild(stripe, load.length, {0, 2, 5, 7})); };
    const std::vector<double> rates =
        load.race({encodeWith(load, kernels::best(16)), encodeWithGfComplete(load, field), check, rebuild});
    load.forEachStripe(check); // So GF-Complete gave the same parity.
    fmt::print("GF(2^16), k = {}, memory: encode {:.1f}, GF-Complete {:.1f}, check {:.1f}, rebuild four {:.1f}\n",
               dataCount, rates[0], rates[1], rates[2], rates[3]);
    if (dataCount <= kernels::kMostData) {
        const std::vector<double> both =
            load.race({encodeWith(load, kernels::best(16)), encodeWith(load, kernels::best())});
        fmt::print("    beside GF(256): {:.2f} ({:.1f} : {:.1f})\n", both[0] / both[1], both[0], both[1]);
    }
    gf_free(&field, 1);
}

void timeLocatingTwo(int dataCount) {
    constexpr int kTimes = 200'000;
    const Code code(Field::of(16), dataCount);
    const CheckVector syndrome = code.syndromeOf({{1, 12345}, {dataCount - 1, 777}});
    const auto start = std::chrono::steady_clock::now();
    for (int time = 0; time < kTimes; ++time) {
        expect(decodeSyndrome(code, syndrome).has_value());
    }
    const std::chrono::duration<double, std::nano> taken = std::chrono::steady_clock::now() - start;
    fmt::print("Two errors from one syndrome in GF(2^16), k = {}: {:.0f} ns\n", dataCount, taken.count() / kTimes);
}

} // namespace

int main() try {
    struct Shape {
        int k;
        std::size_t kibibytes;
        bool isInCache;
    };
    fmt::print("Kernel {}, ISA-L {}. Ratios, and GB/s of data.\n\n", kernels::best().name, FIVEFOLD_ISAL);
    Table table;
    for (const auto [k, kibibytes, isInCache] :
         {Shape{8, 64, true}, Shape{20, 32, true}, Shape{8, 64, false}, Shape{20, 64, false}, Shape{254, 64, false}}) {
        Workload load(k, kibibytes * 1024, isInCache);
        table.add("Work", fmt::format("k = {}, {}", k, isInCache ? "cache" : "memory"));
        table.add("---", "---");
        raceDecoding(load, table);
        raceEncoding(load, table); // Last, since its peers spoil the parity.
    }
    table.print();
    fmt::print("\n");
    for (const int dataCount : {8, 254, 1024}) {
        raceWide(dataCount);
    }
    timeLocatingTwo(8);
    timeLocatingTwo(65534);
    return 0;
} catch (const std::exception& error) {
    std::fputs(error.what(), stderr);
    return 1;
}
