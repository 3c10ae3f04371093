#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

// The record of what was read, from which a report later takes the fingerprints of its inputs.
namespace roadlint::core {

struct Fingerprint {
  std::uintmax_t bytes = 0;
  std::string sha256;  ///< in hexadecimal

  bool operator==(const Fingerprint&) const = default;
};

struct LedgerEntry {
  std::filesystem::path path;        ///< as it was given
  std::filesystem::path absolute;    ///< as the working folder may change; empty for memory
  std::string stamp;                 ///< of the file, just before it was read
  std::optional<Fingerprint> known;  ///< of what cannot be read again: a pipe, or memory

  bool operator==(const LedgerEntry&) const = default;
};

using Ledger = std::vector<LedgerEntry>;

/// While it lives, the files that this thread reads are entered in `ledger`.
class LedgerScope {
 public:
  explicit LedgerScope(Ledger& ledger);
  ~LedgerScope();
  LedgerScope(const LedgerScope&) = delete;
  LedgerScope& operator=(const LedgerScope&) = delete;

 private:
  Ledger* previous_;
};

/// Called before a file is opened. read_bytes() does so itself.
void enter_file(const std::filesystem::path& path);
/// For an input that is no regular file.
void enter_bytes(const std::filesystem::path& name, std::string_view bytes);

/// Of the bytes that were read. Throws InputError if the file has changed since.
Fingerprint fingerprint_of(const LedgerEntry& entry);

}  // namespace roadlint::core
