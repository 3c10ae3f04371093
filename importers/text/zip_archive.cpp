#include "importers/text/zip_archive.h"

#include <fmt/core.h>
#include <zip.h>

#include <array>
#include <cstdint>

#include "geometry/error.h"

namespace roadlint::core {

ZipArchive::ZipArchive(std::string_view bytes, std::size_t most_mib)
    : archive_(nullptr, zip_discard), most_mib_(most_mib) {
  zip_source_t* source = zip_source_buffer_create(bytes.data(), bytes.size(), 0, nullptr);
  archive_.reset(zip_open_from_source(source, ZIP_RDONLY, nullptr));
  if (!archive_) {
    zip_source_free(source);
    throw InputError("starts like an XLSX workbook or ZIP archive, but is damaged or cut short");
  }
}

std::optional<std::string> ZipArchive::read(const std::string& name) const {
  zip_int64_t index = zip_name_locate(archive_.get(), name.c_str(), 0);
  if (index < 0) {
    index = zip_name_locate(archive_.get(), name.c_str(), ZIP_FL_NOCASE);  // a linear search
  }
  if (index < 0) {
    return std::nullopt;
  }
  const auto failure = [&](std::string_view cause) {
    return InputError(fmt::format("its part {} cannot be unpacked: {}", name, cause));
  };
  const std::unique_ptr<zip_file_t, int (*)(zip_file_t*)> file(
      zip_fopen_index(archive_.get(), index, 0), zip_fclose);
  if (!file) {
    throw failure(zip_strerror(archive_.get()));
  }
  const auto require_room = [&](std::uint64_t size) {
    if (size > (most_mib_ << 20U) - unpacked_) {
      throw failure(fmt::format("the archive expands beyond the limit of {} MiB", most_mib_));
    }
  };
  std::string content;
  // The stated size refuses most bombs at once, but it may be a lie.
  if (zip_stat_t stated; zip_stat_index(archive_.get(), index, 0, &stated) == 0) {
    require_room(stated.size);
    content.reserve(stated.size);
  }
  std::array<char, 65536> buffer;
  while (const zip_int64_t count = zip_fread(file.get(), buffer.data(), buffer.size())) {
    if (count < 0) {
      throw failure(zip_file_strerror(file.get()));
    }
    require_room(count);
    unpacked_ += count;
    content.append(buffer.data(), count);
  }
  return content;
}

std::vector<std::string> ZipArchive::names() const {
  std::vector<std::string> found;
  for (zip_int64_t i = 0; i < zip_get_num_entries(archive_.get(), 0); ++i) {
    if (const char* name = zip_get_name(archive_.get(), i, 0)) {
      found.emplace_back(name);
    }
  }
  return found;
}

}  // namespace roadlint::core
