#pragma once

#include "roadlint/roadlint.h"

// screen and compare, shared among processes by roadlint.cluster. It is not installed.
namespace roadlint {

/// screen() of one of `count` shares of the routes, from index 0, as bytes for merging. Each call
/// reads the whole network.
std::string screen_part(const std::filesystem::path& network, std::size_t index, std::size_t count,
                        const Options& options = {}, const Progress& progress = {});
/// All the parts, in any order, as screen() would have given them. It reads a project, pack or
/// speed model that their options name, but not the network.
Result merge_screen_parts(const std::vector<std::string>& parts);

/// Says which logs to measure, and merges what was found in them into the result that
/// Roads::compare() gives. It reads no log itself. Use it from one thread.
class Fleet {
 public:
  Fleet(const Roads& roads, const std::vector<Log>& logs, const Options& options);

  /// In order, each with its index among those given, or else in the manifest.
  std::vector<std::pair<std::size_t, std::filesystem::path>> logs() const;
  /// For compare_part() of any logs that have not been added. The later it is taken, the smaller
  /// the part, as less is wanted for drawing.
  std::string ticket() const;
  /// Takes the part with the next logs. Refuses one that is damaged, or of other logs or of another
  /// version, road or options.
  void add(std::string_view part);
  /// Once, when every log has been added.
  Result finish();

 private:
  struct State;
  std::shared_ptr<State> state_;
};

/// What is found in a run of a Fleet's logs, as exact bytes.
std::string compare_part(const Roads& roads, const std::vector<Log>& logs, const Options& options,
                         std::string_view ticket);

}  // namespace roadlint
