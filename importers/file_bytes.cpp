#include "importers/file_bytes.h"

#include <fmt/core.h>

#include <cerrno>
#include <cstdio>
#include <memory>

#include "geometry/error.h"
#include "importers/ledger.h"

namespace roadlint::core {
namespace {

constexpr std::size_t largest_file = std::size_t{2} << 30U;

}  // namespace

std::string read_bytes(const std::filesystem::path& path) {
  const auto failure = [&](std::string_view cause) {
    return InputError(fmt::format("{}: {}", path.string(), cause));
  };
  if (std::error_code unseen; std::filesystem::is_directory(path, unseen)) {
    throw failure("is a folder; name a file in it");
  }
  enter_file(path);
  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> file(std::fopen(path.c_str(), "rb"),
                                                             std::fclose);
  if (!file) {
    throw failure("cannot be opened: " + std::generic_category().message(errno));
  }
  std::error_code no_size;
  const std::uintmax_t size = std::filesystem::file_size(path, no_size);
  // A pipe has no size, so the buffer grows until a read comes up short.
  std::size_t wanted = no_size ? 65536 : size + 1;
  std::string bytes;
  for (std::size_t filled = 0;; wanted *= 2) {
    if (wanted > largest_file) {
      throw failure("is larger than the limit of 2 GiB");
    }
    bytes.resize(wanted);
    filled += std::fread(bytes.data() + filled, 1, wanted - filled, file.get());
    if (std::ferror(file.get()) != 0) {
      throw failure("cannot be read: " + std::generic_category().message(errno));
    }
    if (filled < wanted) {
      bytes.resize(filled);
      break;
    }
  }
  if (bytes.empty()) {
    throw failure("is empty");
  }
  if (no_size) {
    enter_bytes(path, bytes);
  }
  return bytes;
}

}  // namespace roadlint::core
