#include "reports/svg/markup.h"
#include "reports/utf8.h"

namespace roadlint::core {

std::string escaped(std::string_view text) {
  std::string safe;
  safe.reserve(text.size());
  for (const char byte : valid_utf8(text)) {
    switch (byte) {
      case '&':
        safe += "&amp;";
        break;
      case '<':
        safe += "&lt;";
        break;
      case '>':
        safe += "&gt;";
        break;
      case '"':
        safe += "&quot;";
        break;
      case '\'':
        safe += "&#39;";
        break;
      default:
        safe += static_cast<unsigned char>(byte) < ' ' ? ' ' : byte;
    }
  }
  return safe;
}

}  // namespace roadlint::core
