#pragma once

#include <algorithm>
#include <optional>

#include "bam_editor.h"
#include "graph.h"

namespace cbm_defrag {

/// Two bytes that a step has rewritten.
struct Rewrite {
  BlockAddress block;
  int offset;
};

/// One move, described for those who watch.
struct Step {
  size_t volume = 0;
  /// The same as `to` in a step that only frees orphans: the first of them.
  BlockAddress from;
  BlockAddress to;
  /// kNoFile for a directory block.
  FileId file = kNoFile;
  /// No place was free, so the block at `to` has gone to `from`.
  bool exchange = false;
  std::vector<Rewrite> pointers;
};

/// A move in brief, for those who want all of a plan at once.
struct Preview {
  uint32_t volume;
  Move move;
  /// The first block in which a pointer will be rewritten, where it will then be.
  BlockIndex link;
};

/// Moves on an image that can be made and unmade one at a time. After each, the image is a valid
/// disk with the same files.
class Plan {
 public:
  Plan() = default;
  /// The image and the volumes must outlive the plan.
  Plan(std::span<uint8_t> image, std::span<const Volume> volumes)
      : image_(image), volumes_(volumes), bam_(image) {}

  /// Appends the moves that give a volume the wanted placement. Returns how many there are.
  size_t add(size_t volume, const Survey& survey, const Pins& pins, const Placement& wanted);

  /// Where there are orphans to free and nothing to move, that takes one step of its own.
  size_t length() const { return std::max<size_t>(moveCount_, orphans_.empty() ? 0 : 1); }
  size_t position() const { return marks_.size(); }
  /// Allocated blocks that nothing owns or pins. They are freed with the first step.
  size_t orphanCount() const { return orphans_.size(); }
  bool hasChangedImage() const { return position() != 0; }

  /// Nothing at the end of the plan.
  std::optional<Step> step();
  /// Undoes the last step and describes the move back. Nothing at the start.
  std::optional<Step> back();
  /// Stops at the end if `position` lies beyond it. At 0 the image is as it was, byte for byte.
  void seek(size_t position);
  void finish() { seek(length()); }

  std::vector<Preview> preview() const;

 private:
  struct Part {
    size_t volume;
    size_t firstStep;
    std::vector<Move> moves;
    Graph graph;
  };

  Part& partWith(size_t step);
  void forward();
  void backward();
  void exchange(Part& part, Move move);
  void freeOrphans();
  Step describe(size_t position, bool undone);

  std::span<uint8_t> image_;
  std::span<const Volume> volumes_;
  BamEditor bam_{{}};
  std::vector<Part> parts_;
  std::vector<std::pair<size_t, BlockIndex>> orphans_;
  size_t moveCount_ = 0;
  /// For each step made, the state of the BAM editor before it.
  std::vector<size_t> marks_;
};

}  // namespace cbm_defrag
