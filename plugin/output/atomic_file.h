#pragma once

#include <filesystem>
#include <functional>
#include <string_view>

namespace roadlint::core {

/// A file that takes the place of its target only once it is whole and on disk.
class AtomicFile {
 public:
  /// Writes `bytes` beside the target. Throws InputError.
  AtomicFile(const std::filesystem::path& target, std::string_view bytes);
  AtomicFile(const AtomicFile&) = delete;
  AtomicFile& operator=(const AtomicFile&) = delete;
  ~AtomicFile();

  /// Has `write` make the content anew, at the path that it is given.
  void refill(const std::function<void(const std::filesystem::path&)>& write);
  void commit();

 private:
  void discard() noexcept;

  std::filesystem::path named_;   ///< as the user spelt it
  std::filesystem::path target_;  ///< behind any symbolic link
  std::filesystem::path draft_;
};

}  // namespace roadlint::core
