#include "importers/ledger.h"

#include <fmt/format.h>
#include <nettle/sha2.h>
#include <sys/stat.h>

#include <array>
#include <fstream>

#include "geometry/error.h"

namespace roadlint::core {
namespace {

thread_local Ledger* open_ledger = nullptr;

/// What any write to a file changes. Empty unless it is a regular file.
std::string stamp_of(const std::filesystem::path& path) {
  struct stat state {};
  if (stat(path.c_str(), &state) != 0 || !S_ISREG(state.st_mode)) {
    return "";
  }
  return fmt::format("{} {} {} {}.{} {}.{}", state.st_dev, state.st_ino, state.st_size,
                     state.st_mtim.tv_sec, state.st_mtim.tv_nsec, state.st_ctim.tv_sec,
                     state.st_ctim.tv_nsec);
}

class Sha256 {
 public:
  Sha256() { sha256_init(&context_); }

  void add(std::string_view bytes) {
    sha256_update(&context_, bytes.size(), reinterpret_cast<const std::uint8_t*>(bytes.data()));
    size_ += bytes.size();
  }

  Fingerprint finish() {
    std::array<std::uint8_t, SHA256_DIGEST_SIZE> digest{};
    sha256_digest(&context_, digest.size(), digest.data());
    return {size_, fmt::format("{:02x}", fmt::join(digest, ""))};
  }

 private:
  sha256_ctx context_{};
  std::uintmax_t size_ = 0;
};

}  // namespace

LedgerScope::LedgerScope(Ledger& ledger) : previous_(open_ledger) {
  open_ledger = &ledger;
}

LedgerScope::~LedgerScope() {
  open_ledger = previous_;
}

void enter_file(const std::filesystem::path& path) {
  if (open_ledger == nullptr) {
    return;
  }
  if (std::string stamp = stamp_of(path); !stamp.empty()) {
    std::error_code ignored;
    open_ledger->push_back({path, std::filesystem::absolute(path, ignored), std::move(stamp)});
  }
}

void enter_bytes(const std::filesystem::path& name, std::string_view bytes) {
  if (open_ledger != nullptr) {
    Sha256 hash;
    hash.add(bytes);
    open_ledger->push_back({name, {}, {}, hash.finish()});
  }
}

Fingerprint fingerprint_of(const LedgerEntry& entry) {
  if (entry.known) {
    return *entry.known;
  }
  const auto require_unchanged = [&] {
    if (stamp_of(entry.absolute) != entry.stamp) {
      throw InputError(fmt::format(
          "{}: has changed since it was read, so the report cannot vouch for it; read it again",
          entry.path.string()));
    }
  };
  require_unchanged();
  std::ifstream file(entry.absolute, std::ios::binary);
  std::string buffer(1U << 16U, '\0');
  Sha256 hash;
  while (file.good()) {
    file.read(buffer.data(), std::ssize(buffer));
    hash.add({buffer.data(), static_cast<std::size_t>(file.gcount())});
  }
  require_unchanged();
  if (file.bad() || !file.eof()) {
    throw InputError(fmt::format("{}: cannot be read again for its SHA-256", entry.path.string()));
  }
  return hash.finish();
}

}  // namespace roadlint::core
