// The half of DOS that knows channels, files and commands. It keeps blocks in the buffers that the
// real one would use, and gets them from the controller by jobs.
//
// Left out: relative files, which end the run. Files that are written, and commands that would
// change the directory, are taken and forgotten. Nothing is retried after a read error.

#pragma once

#include <string>

#include "controller.h"

namespace cbm_defrag::machine {

class Dos {
 public:
  static constexpr unsigned kCommandChannel = 15;

  struct Byte {
    uint8_t value;
    bool last;
  };

  Dos(Drive& drive, Controller& controller) : drive_(drive), controller_(controller) {}

  void reset();

  // What comes over the bus. A name goes where a command does, and is opened in its stead.
  void select(unsigned channel, bool naming);
  void put(uint8_t value);
  void close(unsigned channel);
  /// The next byte of the selected channel, if it has one. It stays the next until it is dropped.
  std::optional<Byte> peek();
  void drop();

  bool hasCommand() const { return waiting_; }
  /// Returns the address of the program that the command starts, if it does.
  std::optional<uint16_t> runCommand();

  /// Reads the disk's ID and its BAM.
  bool initialize();
  /// Sets the error channel.
  void report(int code, BlockAddress block = {});

 private:
  static constexpr int kBamBuffer = 4;

  enum class Use : uint8_t { Closed, Reading, Writing, Direct, Text };
  struct Channel {
    Use use = Use::Closed;
    uint8_t buffer = 0;
    /// While reading, the next block comes into this one. It may be the same.
    uint8_t spare = 0;
    bool readingAhead = false;
    /// The offsets of the next byte and the last one.
    uint8_t at = 0;
    uint8_t last = 0;
    /// Of the directory listing, or of the command channel's answer.
    std::string text;
    size_t sent = 0;
  };
  struct Name {
    std::string_view pattern;
    /// As in a directory entry; 0 for any.
    uint8_t type = 0;
    bool writing = false;
  };

  // dos.cpp: channels and files.
  uint8_t* buffer(int number) { return &drive_.ram[dos::bufferAt(number)]; }
  int freeBuffer() const;
  bool startJob(int buffer, uint8_t job, BlockAddress block, ReadBy by);
  bool endJob(int buffer);
  bool transfer(int buffer, uint8_t job, BlockAddress block, ReadBy by = ReadBy::DosLink);
  void open(std::string_view text);
  void openDirect(std::string_view text);
  void openFile(Name name);
  void openChain(BlockAddress first, ReadBy by = ReadBy::DosLink);
  void beginBlock(Channel& channel);
  void nextBlock(Channel& channel);
  static Name parse(std::string_view text);

  // directory.cpp
  /// The next entry that fits the name, or null. `search_` must be cleared for the first.
  const uint8_t* nextEntry(Name name);
  void openListing(Name name);

  // commands.cpp
  std::optional<uint16_t> command(std::string_view text);
  std::optional<uint16_t> memoryCommand(std::string_view text);
  std::optional<uint16_t> userCommand(std::string_view text);
  std::optional<uint16_t> blockCommand(char kind, std::string_view text);
  std::optional<uint16_t> loadUtility(std::string_view text);

  Drive& drive_;
  Controller& controller_;
  std::array<Channel, kCommandChannel + 1> channels_;
  unsigned selected_ = 0;
  bool naming_ = false;
  bool waiting_ = false;
  bool initialized_ = false;
  /// How many directory entries have been looked at.
  unsigned search_ = 0;
  BlockAddress lastProgram_;
  size_t bytesUploaded_ = 0;
};

}  // namespace cbm_defrag::machine
