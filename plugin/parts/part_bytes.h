#pragma once

#include <fmt/core.h>

#include <algorithm>
#include <boost/crc.hpp>
#include <cereal/archives/portable_binary.hpp>
#include <cereal/types/map.hpp>
#include <cereal/types/optional.hpp>
#include <cereal/types/string.hpp>
#include <cereal/types/vector.hpp>
#include <sstream>

#include "geometry/error.h"

// Partial results as bytes that are exact, and the same on any machine.

// A record is taken apart by a structured binding, which stops compiling if it gains a member.
// A change to one needs a new version in the title of its part.
// NOLINTBEGIN(bugprone-macro-parentheses)
#define ROADLINT_RECORD(Type, ...)                 \
  template <class Archive>                         \
  void serialize(Archive& archive, Type& record) { \
    auto& [__VA_ARGS__] = record;                  \
    archive(__VA_ARGS__);                          \
  }
// NOLINTEND(bugprone-macro-parentheses)

namespace roadlint::core {

template <class... Records>
std::string bytes_of(const Records&... records) {
  std::ostringstream stream;
  cereal::PortableBinaryOutputArchive archive(
      stream, cereal::PortableBinaryOutputArchive::Options::LittleEndian());
  archive(records...);
  return std::move(stream).str();
}

inline std::string seal_of(std::string_view body) {
  boost::crc_32_type crc;
  crc.process_bytes(body.data(), body.size());
  return fmt::format("{:08x}\n", crc.checksum());
}

template <class Part>
std::string sealed_part(const std::string& title, const Part& part) {
  const std::string body = bytes_of(part);
  return title + seal_of(body) + body;
}

/// `bytes` are those after the title. Throws InputError.
template <class Part>
Part unsealed_part(std::string_view bytes) {
  const std::string_view body = bytes.substr(std::min(bytes.size(), seal_of("").size()));
  if (!bytes.starts_with(seal_of(body))) {
    throw InputError("is damaged or cut short");
  }
  std::istringstream stream{std::string(body)};
  Part part;
  try {
    cereal::PortableBinaryInputArchive archive(stream);
    archive(part);
  } catch (const cereal::Exception&) {
    throw InputError("is damaged or cut short");
  }
  return part;
}

}  // namespace roadlint::core
