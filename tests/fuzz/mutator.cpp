// Changes to bytes mostly break a text file's syntax. These keep it, and so reach the code behind.

#include <algorithm>
#include <array>
#include <cstdint>
#include <random>
#include <string>

// NOLINTBEGIN(readability-identifier-naming)
extern "C" std::size_t LLVMFuzzerMutate(std::uint8_t* data, std::size_t size, std::size_t most);
extern "C" std::size_t LLVMFuzzerCustomMutator(std::uint8_t* data, std::size_t size,
                                               std::size_t most, unsigned seed);
// NOLINTEND(readability-identifier-naming)

namespace {

constexpr const char* numerals = "0123456789.";
constexpr std::array extremes{
    "0",   "-0",    "1",    "-1",    "2",      "0.001",      "1e-9",        "1e-320",
    "1e6", "1e9",   "1e18", "1e308", "-1e308", "1e999",      "nan",         "inf",
    "",    "65536", "360",  "-90",   "100000", "2147483648", "-2147483649", "99999999999999999999"};

struct Span {
  std::size_t start = 0;
  std::size_t size = 0;
};

Span number_from(const std::string& text, std::size_t at) {
  const std::size_t inside = std::min(text.find_first_of(numerals, at), text.size());
  const std::size_t start = inside == 0 ? 0 : text.find_last_not_of(numerals, inside - 1) + 1;
  return {start, std::min(text.find_first_not_of(numerals, inside), text.size()) - start};
}

Span lines_from(const std::string& text, std::size_t at, std::size_t count) {
  const std::size_t start = text.rfind('\n', at) + 1;
  std::size_t end = start;
  for (; count > 0 && end < text.size(); --count) {
    end = std::min(text.find('\n', end), text.size() - 1) + 1;
  }
  return {start, end - start};
}

}  // namespace

std::size_t LLVMFuzzerCustomMutator(std::uint8_t* data, std::size_t size, std::size_t most,
                                    unsigned seed) {
  std::minstd_rand random(seed);
  const std::size_t kind = random() % 8;
  if (size == 0 || kind > 4) {
    return LLVMFuzzerMutate(data, size, most);
  }
  std::string text(data, data + size);
  const Span number = number_from(text, random() % size);
  const Span lines = lines_from(text, random() % size, 1 + random() % 4);
  if (kind < 2) {
    text.replace(number.start, number.size, extremes.at(random() % extremes.size()));
  } else if (kind == 2) {  // makes cycles of references, and points that coincide
    const Span other = number_from(text, random() % size);
    text.replace(number.start, number.size, text.substr(other.start, other.size));
  } else if (kind == 3) {
    text.erase(lines.start, lines.size);
  } else {
    text.insert(lines_from(text, random() % size, 0).start, text.substr(lines.start, lines.size));
  }
  return text.copy(reinterpret_cast<char*>(data), most);
}
