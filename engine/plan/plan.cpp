#include "plan.h"

#include <algorithm>
#include <array>
#include <cstring>

namespace cbm_defrag {

size_t Plan::add(size_t volume, const Survey& survey, const Pins& pins, const Placement& wanted) {
  const VolumeView view(volumes_[volume], image_);
  for (const BlockIndex block : view.geometry().blocks()) {
    if (survey.role[block] == Role::Unowned && pins[block] == Pin::None && !view.isFree(block)) {
      orphans_.emplace_back(volume, block);
    }
  }
  std::vector<Move> moves = scheduleMoves(view.volume(), survey, pins, wanted);
  const size_t count = moves.size();
  if (count != 0) parts_.push_back({volume, moveCount_, std::move(moves), Graph(survey)});
  moveCount_ += count;
  return count;
}

std::optional<Step> Plan::step() {
  if (position() == length()) return std::nullopt;
  forward();
  return describe(position() - 1, false);
}

std::optional<Step> Plan::back() {
  if (position() == 0) return std::nullopt;
  backward();
  return describe(position(), true);
}

void Plan::seek(size_t position) {
  while (this->position() < std::min(position, length())) forward();
  while (this->position() > position) backward();
}

std::vector<Preview> Plan::preview() const {
  if (moveCount_ != length()) {
    const auto [volume, orphan] = orphans_.front();
    return {{static_cast<uint32_t>(volume), {orphan, orphan}, volumes_[volume].bam.blocks.front()}};
  }
  std::vector<Preview> previews;
  previews.reserve(moveCount_);
  for (const Part& part : parts_) {
    Graph graph = part.graph;
    const size_t made =
        std::min(position() - std::min(position(), part.firstStep), part.moves.size());
    for (size_t step = made; step > 0; --step) graph.exchange(part.moves[step - 1]);
    for (const Move move : part.moves) {
      graph.exchange(move);
      const BlockIndex holder = graph.pointersTo(graph.occupant(move.to)).front().holder;
      previews.push_back({static_cast<uint32_t>(part.volume), move, graph.placeOf(holder)});
    }
  }
  return previews;
}

Plan::Part& Plan::partWith(size_t step) {
  return *std::partition_point(parts_.begin(), parts_.end(), [&](const Part& part) {
    return part.firstStep + part.moves.size() <= step;
  });
}

void Plan::forward() {
  const size_t step = position();
  marks_.push_back(bam_.mark());
  if (step == 0) freeOrphans();
  if (moveCount_ == 0) return;
  Part& part = partWith(step);
  const Move move = part.moves[step - part.firstStep];
  exchange(part, move);
  for (const BlockIndex place : {move.from, move.to}) {
    bam_.setFree(volumes_[part.volume], place, part.graph.occupant(place) == kNoBlock);
  }
}

void Plan::backward() {
  bam_.undoTo(marks_.back());
  marks_.pop_back();
  if (moveCount_ == 0) return;
  Part& part = partWith(position());
  exchange(part, part.moves[position() - part.firstStep]);
}

/// The one act behind every move: swap the bytes, then rewrite whatever points at them.
void Plan::exchange(Part& part, Move move) {
  const Volume& volume = volumes_[part.volume];
  const auto bytesOf = [&](BlockIndex place) { return image_.data() + volume.offsetOf(place); };
  std::array<uint8_t, kBlockSize> held;
  std::memcpy(held.data(), bytesOf(move.to), kBlockSize);
  std::memcpy(bytesOf(move.to), bytesOf(move.from), kBlockSize);
  std::memcpy(bytesOf(move.from), held.data(), kBlockSize);

  part.graph.exchange(move);
  for (const BlockIndex place : {move.from, move.to}) {
    const BlockAddress address = volume.geometry.address(place);
    for (const Pointer& pointer : part.graph.pointersTo(part.graph.occupant(place))) {
      uint8_t* bytes = bytesOf(part.graph.placeOf(pointer.holder)) + pointer.offset;
      bytes[0] = static_cast<uint8_t>(address.track);
      bytes[1] = static_cast<uint8_t>(address.sector);
    }
  }
}

void Plan::freeOrphans() {
  for (const auto& [volume, block] : orphans_) bam_.setFree(volumes_[volume], block, true);
}

Step Plan::describe(size_t position, bool undone) {
  if (moveCount_ == 0) {
    const auto [volume, orphan] = orphans_.front();
    const BlockAddress address = volumes_[volume].geometry.address(orphan);
    return {volume, address, address, kNoFile, false, {}};
  }
  const Part& part = partWith(position);
  const Move move = part.moves[position - part.firstStep];
  const Move done = undone ? Move{move.to, move.from} : move;
  const Geometry& geometry = volumes_[part.volume].geometry;
  const Graph& graph = part.graph;
  Step step{part.volume,
            geometry.address(done.from),
            geometry.address(done.to),
            graph.ownerOf(graph.occupant(done.to)),
            graph.occupant(done.from) != kNoBlock,
            {}};
  for (const BlockIndex place : {done.to, done.from}) {
    for (const Pointer& pointer : graph.pointersTo(graph.occupant(place))) {
      step.pointers.push_back({geometry.address(graph.placeOf(pointer.holder)), pointer.offset});
    }
  }
  return step;
}

}  // namespace cbm_defrag
