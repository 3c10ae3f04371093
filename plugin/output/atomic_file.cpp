#include "output/atomic_file.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <unistd.h>

#include <cstdio>
#include <random>

#include "geometry/error.h"

namespace roadlint::core {
namespace {

namespace fs = std::filesystem;

InputError unwritable(const fs::path& path, std::string_view cause) {
  return InputError{fmt::format("{}: cannot be written: {}", path.string(), cause)};
}

}  // namespace

AtomicFile::AtomicFile(const fs::path& target, std::string_view bytes) : named_(target) {
  std::error_code failure;
  target_ = fs::weakly_canonical(target, failure);
  if (failure) {
    throw unwritable(named_, failure.message());
  }
  const fs::file_status existing = fs::status(target_, failure);
  if (fs::exists(existing) &&
      (!fs::is_regular_file(existing) || access(target_.c_str(), W_OK) != 0)) {
    throw unwritable(
        named_, fs::is_regular_file(existing) ? "it is read-only" : "it is not an ordinary file");
  }
  const fs::path draft =
      target_.parent_path() / fmt::format(".roadlint-{:08x}.tmp", std::random_device{}());
  std::FILE* file = std::fopen(draft.c_str(), "wbx");
  if (file == nullptr) {
    throw unwritable(named_, errno == ENOENT ? "its folder does not exist"
                                             : std::generic_category().message(errno));
  }
  draft_ = draft;
  const bool written = std::fwrite(bytes.data(), 1, bytes.size(), file) == bytes.size() &&
                       std::fflush(file) == 0 && fsync(fileno(file)) == 0;
  const int before_closing = errno;
  if (std::fclose(file) != 0 || !written) {
    const int cause = written ? errno : before_closing;
    discard();
    throw unwritable(named_, std::generic_category().message(cause));
  }
  if (fs::exists(existing)) {
    fs::permissions(draft_, existing.permissions(), failure);
  }
}

AtomicFile::~AtomicFile() {
  discard();
}

void AtomicFile::discard() noexcept {
  if (std::error_code ignored; !draft_.empty()) {
    fs::remove(draft_, ignored);
  }
}

void AtomicFile::refill(const std::function<void(const fs::path&)>& write) {
  std::error_code failure;
  const fs::perms permissions = fs::status(draft_, failure).permissions();
  try {
    write(draft_);
  } catch (const InputError& cause) {
    throw InputError(fmt::format("{}: {}", named_.string(), cause.what()));
  }
  const int file = open(draft_.c_str(), O_RDONLY | O_CLOEXEC);
  const bool synced = file >= 0 && fsync(file) == 0;
  const int cause = errno;
  if (file < 0 || close(file) != 0 || !synced) {
    throw unwritable(named_, std::generic_category().message(cause));
  }
  fs::permissions(draft_, permissions, failure);
}

void AtomicFile::commit() {
  std::error_code failure;
  fs::rename(draft_, target_, failure);
  if (failure) {
    throw unwritable(named_, failure.message());
  }
  draft_.clear();
}

}  // namespace roadlint::core
