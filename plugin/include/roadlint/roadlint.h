#pragma once

#include <cstddef>
#include <filesystem>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

/// Open a road, assess it, write the result. Objects are immutable and cheap to copy, and may be
/// used from several threads.
namespace roadlint {

/// A fault in a file or an option. The message names the file, the place and the cause, in the
/// language of the option "lang", the project file or the locale.
class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Thrown when a Progress returns false.
class Cancelled : public std::runtime_error {
 public:
  Cancelled() : std::runtime_error("cancelled") {}
};

/// Called on the caller's thread, up to twenty times a second, with the share of the call that is
/// done and a few words for the stage. It returns whether to go on.
using Progress = std::function<bool(double done, const std::string& stage)>;

/// The command line's options by name, without the dashes: {{"class", "C2"}, {"existing", "true"}}.
/// An unknown name is an Error; one that a call has no use for is ignored.
using Options = std::map<std::string, std::string>;

/// Such as "1.0.0".
std::string_view version();

/// A drive log: a file, or columns in memory under the names that a file's header would have.
struct Log {
  std::string name;  ///< the path, unless there are columns
  std::vector<std::pair<std::string, std::vector<double>>> columns = {};
};

/// What a command produced, ready to be rendered in any of its formats.
class Result {
 public:
  /// Whether a rule failed.
  bool failed() const;
  /// These and the errors are in the result's language; its JSON has them in English.
  std::vector<std::string> warnings() const;
  /// Why some inputs were left out, while the rest went on.
  std::vector<std::string> errors() const;
  /// The files that were read for it, and sidecars such as a .prj that would be if they existed.
  const std::vector<std::filesystem::path>& inputs() const;

  /// Such as "text", "json" and "html". A file's extension is the name of its format.
  std::vector<std::string> formats() const;
  std::string render(std::string_view format) const;
  /// Writes each file whole or not at all, and none if one names an input or an unknown format.
  /// Returns warnings of what the files could not hold, such as a profile in DXF.
  std::vector<std::string> write(const std::vector<std::filesystem::path>& paths,
                                 const Progress& progress = {}) const;
  /// Of a check or an ideal drive: position, speeds, acceleration and steering along one alignment,
  /// as columns by name, sampled by the options "step" and "direction".
  std::map<std::string, std::vector<double>> profiles(std::size_t alignment = 0) const;

 private:
  friend struct Internals;
  struct State;
  explicit Result(std::shared_ptr<const State> state) : state_(std::move(state)) {}

  std::shared_ptr<const State> state_;
};

/// The alignments of one file.
class Roads {
 public:
  /// The format is told from the content. `options` also serve as defaults for the calls below.
  static Roads open(const std::filesystem::path& path, const Options& options = {});

  /// The same from memory, for every format but IGES and those of GIS. `name` stands for the path.
  static Roads parse(std::string bytes, const std::string& name, const Options& options = {});

  std::vector<std::string> names() const;
  /// One of the alignments by itself.
  Roads only(std::size_t index) const;

  /// What was read.
  Result inspect() const;
  /// The geometry, in the formats that hold it.
  Result convert() const;
  /// Rules, speeds and stability.
  Result check(const Options& options = {}) const;
  /// The nearest plan that passes its rules, in the formats of convert(). "text" and "json" give
  /// the account of the changes, and "json" is also a road that parse() reads. It has failed() if
  /// the best design found does not pass.
  Result fix(const Options& options = {}) const;
  /// The speed, acceleration and steering of an ideal driver.
  Result ideal(const Options& options = {}) const;
  /// This design, A, beside another of the same road. The result has failed if `b` has.
  Result diff(const Roads& b, const Options& options = {}) const;
  /// Measured drives against the ideal. With no logs, those of the option "manifest".
  Result compare(const std::vector<Log>& logs, const Options& options = {},
                 const Progress& progress = {}) const;
  /// A local V85 model, from the logs and the option "spot-speeds".
  Result calibrate(const std::vector<Log>& logs, const Options& options = {}) const;

 private:
  friend struct Internals;
  struct State;
  explicit Roads(std::shared_ptr<const State> state) : state_(std::move(state)) {}

  std::shared_ptr<const State> state_;
};

/// A local V85 model from "spot-speeds" that give their own radius or curvature change rate.
Result calibrate(const Options& options);

/// A scenario of obstacle avoidance: a file, or its text. Relative paths in it start from the
/// folder of `path`.
struct Scenario {
  std::filesystem::path path;
  std::optional<std::string> json = {};
};

/// Simulates a scenario. Given a log, it first fits the driver's coefficients to that.
Result avoid(const Scenario& scenario, const std::vector<Log>& logs = {},
             const Options& options = {});

/// Every road of an OpenStreetMap extract or a GIS layer, with its curves ranked.
Result screen(const std::filesystem::path& network, const Options& options = {},
              const Progress& progress = {});

/// Every rule, or the one with this id. The option "standard" narrows them to one pack.
Result rules(std::string_view id = {}, const Options& options = {});

}  // namespace roadlint
