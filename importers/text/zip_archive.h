#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

struct zip;

namespace roadlint::core {

inline bool is_zip(std::string_view bytes) {
  return bytes.starts_with("PK\x03\x04");
}

/// A ZIP archive in memory. Throws InputError, without the path, where it is damaged, and once
/// what has been read from it is too much.
class ZipArchive {
 public:
  /// `bytes` must outlive the archive.
  explicit ZipArchive(std::string_view bytes, std::size_t most_mib = 512);

  /// Nothing if no member has this name, in any case.
  std::optional<std::string> read(const std::string& name) const;
  std::vector<std::string> names() const;

 private:
  std::unique_ptr<zip, void (*)(zip*)> archive_;
  std::size_t most_mib_;
  mutable std::size_t unpacked_ = 0;  ///< bytes
};

}  // namespace roadlint::core
