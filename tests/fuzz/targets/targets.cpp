#include "tests/fuzz/targets/targets.h"

#include "core/array/format/journal_header.h"
#include "core/array/format/label.h"
#include "tests/simulator/world/rig.h"

namespace fivefold::test {
namespace {

using Buffer = std::vector<std::uint8_t>;

/// An array that was killed with a transaction in its journal, a two-level map, a lost block and a spare.
/// With checksums it has been expanded, and the transaction has a first write.
struct Specimen {
    explicit Specimen(bool hasChecksums)
        : geometry{.chunkBytes = 4096,
                   .journalBlocks = 16,
                   .stripeCount = 1100,
                   .groupSizes = {2},
                   .hasChecksums = hasChecksums} {
        rig.expect(rig.create(), "create");
        rig.write(0, 6 * kBlockSize);
        if (hasChecksums) {
            rig.close();
            rig.enlargeDrives(kEdgeBytes);
            rig.expect(rig.open(), "open");
            rig.expect(rig.array().expand(), "expand");
            layout = Layout(geometry = rig.array().status().geometry);
        }
        rig.expect(rig.array().addSpare(rig.addBay().drive->open()), "spare");
        for (int index = 0; index < (hasChecksums ? 7 : 5); ++index) {
            rig.bays()[index].drive->overwrite(geometry.memberOffset(2), rig.noise(kBlockSize));
        }
        rig.write(4 * kBlockSize, kBlockSize);
        rig.expect(rig.array().sync(), "sync");
        rig.write(100, 9000);
        rig.write(20 * kBlockSize, kBlockSize);
        rig.flush();
        rig.kill();
        const SimulatedDrive& drive = *rig.bays()[0].drive;
        for (const int slot : {0, 1}) {
            const Label found =
                *decodeLabel(drive.peek(labelOffset(geometry, drive.info().sizeBytes, End::Front, slot), kBlockSize));
            label = found.position > label.position ? found : label;
        }
        root = drive.peek(rootOffset(), kBlockSize);
        const int leafSlot = decodeMapPage(root, layout, layout.rootPlace())->children[0].slot;
        leaf = drive.peek(layout.offsetOf(layout.pageOffset({}, leafSlot), End::Front), kBlockSize);
        lostList = drive.peek(lostListOffset(), label.lostList.bytes);
    }

    [[nodiscard]] std::uint64_t rootOffset() const {
        return layout.offsetOf(layout.pageOffset(layout.rootPlace(), label.mapRoot.slot), End::Front);
    }
    [[nodiscard]] std::uint64_t lostListOffset() const {
        return layout.offsetOf(layout.lostListOffset(label.lostList.slot), End::Front);
    }

    Geometry geometry;
    Layout layout{geometry};
    Rig rig{geometry, 1};
    Label label;
    Buffer root;
    Buffer leaf;
    Buffer lostList;
};

template <bool HasChecksums>
Specimen& specimen() {
    static Specimen only(HasChecksums);
    return only;
}

template <bool (*Target)(Specimen&, ConstBytes), bool HasChecksums>
bool on(ConstBytes input) {
    return Target(specimen<HasChecksums>(), input);
}

/// An input whose length leaves two bytes over also cuts the result short.
Buffer edited(ConstBytes original, ConstBytes edits) {
    Buffer bytes(original.begin(), original.end());
    const auto positionAt = [&](std::size_t at) { return (edits[at] | edits[at + 1] << 8) % bytes.size(); };
    for (std::size_t at = 0; at + 3 <= edits.size(); at += 3) {
        bytes[positionAt(at)] = edits[at + 2];
    }
    if (edits.size() % 3 == 2) {
        bytes.resize(positionAt(edits.size() - 2));
    }
    return bytes;
}

AlignedBuffer editedFrame(ConstBytes frame, std::string_view magic, ConstBytes edits) {
    ByteWriter writer = beginFrame(magic);
    for (const std::uint8_t byte : edited(*frameBody(frame, magic), edits)) {
        writer.field(byte);
    }
    return finishFrame(writer);
}

void require(bool condition, const char* what) {
    if (!condition) {
        throw Violation(what);
    }
}

bool fuzzLabel(Specimen& from, ConstBytes input) {
    const AlignedBuffer valid = encodeLabel(from.label);
    std::ignore = decodeLabel(edited(valid.bytes(), input));
    const Result<Label> label = decodeLabel(editedFrame(valid.bytes(), kLabelMagic, input).bytes());
    require(label ? decodeLabel(encodeLabel(*label).bytes()).has_value() : !label.error().message.empty(),
            "a label was accepted that cannot be written, or refused with no reason");
    return label.has_value();
}

bool fuzzMap(Specimen& from, ConstBytes input) {
    const auto leaf = decodeMapPage(edited(from.leaf, input), from.layout, {});
    const auto root =
        decodeMapPage(edited(ConstBytes(from.root).first(128), input), from.layout, from.layout.rootPlace());
    require((!leaf || leaf->stamps.size() == kStripesPerLeaf) && (!root || root->children.size() == 2),
            "a page has the wrong shape");
    return leaf && root;
}

bool fuzzLostList(Specimen& from, ConstBytes input) {
    const auto list = decodeLostList(edited(ConstBytes(from.lostList).first(256), input), from.geometry);
    require(!list ||
                decodeLostList(encodeLostList(*list, from.geometry).bytes(), from.geometry)->runs() == list->runs(),
            "a list of lost blocks changed in a round trip");
    return list.has_value();
}

bool fuzzJournal(Specimen& from, ConstBytes input) {
    const Buffer valid = from.rig.bays()[0].drive->peek(from.layout.journalOffset(), kBlockSize);
    std::ignore = decodeJournalHeader(edited(valid, input), from.geometry);
    const auto header = decodeJournalHeader(editedFrame(valid, kJournalMagic, input).bytes(), from.geometry);
    require(!header ||
                encodeJournalHeader(*header, from.geometry).size() == header->headerBlocks(from.geometry) * kBlockSize,
            "a header has the wrong length");
    return header.has_value();
}

enum class Part { Label, Journal, MapRoot, LostList, ChecksumRoot };

/// Gives every data member the same root page of checksums, which the label then vouches for.
void editChecksumRoot(Specimen& from, SimulatedDrive& drive, Label& label, ConstBytes edits) {
    const std::uint64_t offset =
        from.layout.checksumPageOffset(from.layout.checksumRootPlace(), label.checksumRoot.slot());
    const AlignedBuffer share = AlignedBuffer::padded(edited(from.rig.bays()[0].drive->peek(offset, 128), edits));
    drive.overwrite(offset, share.bytes());
    std::ranges::fill(label.checksumRoot.checksums, treeChecksumOf(share.bytes()));
}

void editMember(Specimen& from, SimulatedDrive& drive, const Uuid& id, Part part, ConstBytes edits) {
    Label label = from.label;
    label.memberId = id;
    ++label.position.sequence;
    const auto editPiece = [&](std::uint64_t offset, ConstBytes piece) {
        const AlignedBuffer bytes = AlignedBuffer::padded(edited(piece.first(256), edits));
        drive.overwrite(offset, bytes.bytes());
        return checksumOf(bytes.bytes());
    };
    if (part == Part::Journal) {
        const std::uint64_t offset = from.layout.journalOffset();
        if (const Buffer header = drive.peek(offset, kBlockSize); frameBody(header, kJournalMagic)) {
            drive.overwrite(offset, editedFrame(header, kJournalMagic, edits).bytes());
        }
    } else if (part == Part::MapRoot) {
        label.mapRoot.checksum = editPiece(from.rootOffset(), from.root);
    } else if (part == Part::LostList) {
        label.lostList.checksum = editPiece(from.lostListOffset(), from.lostList);
    } else if (part == Part::ChecksumRoot) {
        editChecksumRoot(from, drive, label, edits);
    }
    drive.overwrite(
        labelOffset(from.geometry, drive.info().sizeBytes, End::Front, 0),
        editedFrame(encodeLabel(label).bytes(), kLabelMagic, part == Part::Label ? edits : ConstBytes()).bytes());
}

/// Whatever the readers let through, the engine must live with. The first bytes pick the part and the members.
bool fuzzOpen(Specimen& from, ConstBytes input) {
    if (input.size() < 2) {
        return false;
    }
    Devices devices;
    for (std::size_t index = 0; index < from.label.members.size(); ++index) {
        const auto drive = from.rig.bays()[index].drive->clone(std::to_string(index));
        if ((input[1] >> index & 1) == 0) {
            editMember(from, *drive, from.label.members[index].id,
                       static_cast<Part>(input[0] % (from.geometry.hasChecksums ? 5 : 4)), input.subspan(2));
        }
        devices.push_back(drive->open());
    }
    const auto opened = Array::open(
        devices, {},
        {.clock = std::make_shared<SimulatedClock>(), .random = std::mt19937_64(1), .ioTimeout = {}, .threadCount = 1});
    if (!opened) {
        return false;
    }
    Array& array = **opened;
    Buffer bytes(5 * kBlockSize);
    JobControl control;
    control.onProgress = [&](const Progress& progress) {
        control.order = progress.nextStripe > 8 ? JobOrder::Pause : JobOrder::Run;
    };
    std::ignore = std::tuple{array.read(0, bytes),           array.write(7, bytes),  array.trim(0, 8192),
                             array.setOnline(Role::data(1)), array.rebuild(control), array.scrub({}, control),
                             array.lostRanges(10),           array.sync(),           array.expand()};
    return array.status().state == ArrayState::Healthy;
}

} // namespace

const std::map<std::string, FuzzTarget>& fuzzTargets() {
    static const std::map<std::string, FuzzTarget> targets{{"label", on<fuzzLabel, false>},
                                                           {"label-2", on<fuzzLabel, true>},
                                                           {"map", on<fuzzMap, false>},
                                                           {"map-2", on<fuzzMap, true>},
                                                           {"lost-list", on<fuzzLostList, false>},
                                                           {"journal", on<fuzzJournal, false>},
                                                           {"journal-2", on<fuzzJournal, true>},
                                                           {"open", on<fuzzOpen, false>},
                                                           {"open-2", on<fuzzOpen, true>}};
    return targets;
}

} // namespace fivefold::test
