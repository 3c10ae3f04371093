#include "reports/terminal/page.h"

#include <algorithm>
#include <array>
#include <cstdlib>
#include <cwchar>

#include "geometry/plain_locale.h"
#include "reports/utf8.h"

namespace roadlint::core {
namespace {

/// Below this many columns for the last cell, it gets a line of its own.
constexpr std::size_t narrowest_text = 36;

/// In a terminal's columns: two for a wide character, none for a combining accent. The text is
/// UTF-8 whatever the user's locale is.
std::size_t width_of(std::string_view text) {
  if (is_ascii(text)) {
    return text.size();
  }
  const PlainLocale plain;
  if (MB_CUR_MAX == 1) {  // the system has no UTF-8 locale
    return std::ranges::count_if(text, [](unsigned char byte) { return (byte & 0xC0U) != 0x80; });
  }
  std::size_t width = 0;
  while (!text.empty()) {
    wchar_t letter = 0;
    std::mbstate_t state{};
    const std::size_t bytes = std::mbrtowc(&letter, text.data(), text.size(), &state);
    const bool valid = bytes > 0 && bytes <= text.size();
    const int columns = valid ? wcwidth(letter) : 1;
    width += columns < 0 ? 1 : columns;
    text.remove_prefix(valid ? bytes : 1);
  }
  return width;
}

/// The bytes of the control character that starts valid UTF-8; zero if none does. Those that
/// override the direction of writing count, as they would reverse the figures beside a name.
std::size_t control_bytes(std::string_view text) {
  const auto within = [&](std::string_view first, std::string_view last) {
    const std::string_view start = text.substr(0, first.size());
    return first <= start && start <= last;
  };
  if (static_cast<unsigned char>(text[0]) < 0x80) {
    return text[0] < ' ' || text[0] == '\x7F' ? 1 : 0;
  }
  if (within("\xC2\x80", "\xC2\x9F")) {
    return 2;
  }
  // NOLINTNEXTLINE(misc-misleading-bidirectional)
  return within("\xE2\x80\xAA", "\xE2\x80\xAE") || within("\xE2\x81\xA6", "\xE2\x81\xA9") ? 3 : 0;
}

}  // namespace

std::string printable(std::string_view text) {
  const std::string valid = valid_utf8(text);
  std::string safe;
  for (std::string_view rest = valid; !rest.empty();) {
    const std::size_t control = control_bytes(rest);
    const bool blank = rest[0] == '\n' || rest[0] == '\t' || rest[0] == '\r';
    safe += blank ? ' ' : (control > 0 ? '?' : rest[0]);
    rest.remove_prefix(std::max<std::size_t>(control, 1));
  }
  return safe;
}

void Page::put(std::string_view text, Tint tint) {
  constexpr std::array<std::string_view, 7> codes{"", "1", "2", "1;31", "33", "32", "1;35"};
  const bool tinted = style_.colour && tint != Tint::none && !text.empty();
  if (tinted) {
    out_.append("\x1b[").append(codes.at(static_cast<std::size_t>(tint))).append("m");
  }
  out_ += printable(text);
  if (tinted) {
    out_ += "\x1b[0m";
  }
}

void Page::put_wrapped(const Phrase& cell, std::size_t column, std::size_t indent) {
  std::string_view rest = cell.text;
  while (style_.width > 0 && column + width_of(rest) > style_.width) {
    std::size_t cut = rest.find(' ');
    for (std::size_t next = cut;
         next != std::string_view::npos && column + width_of(rest.substr(0, next)) <= style_.width;
         next = rest.find(' ', next + 1)) {
      cut = next;
    }
    if (cut == std::string_view::npos) {
      break;
    }
    put(rest.substr(0, cut), cell.tint);
    out_.append("\n").append(indent, ' ');
    rest.remove_prefix(cut + 1);
    column = indent;
  }
  put(rest, cell.tint);
}

void Page::line(const Line& cells) {
  for (const Phrase& cell : cells) {
    out_ += &cell == cells.data() ? "" : " ";
    put(cell.text, cell.tint);
  }
  out_ += '\n';
}

void Page::paragraph(const Phrase& cell, std::size_t indent) {
  out_.append(indent, ' ');
  put_wrapped(cell, indent, indent);
  out_ += '\n';
}

void Page::table(const std::vector<Line>& rows, std::string_view alignment) {
  std::vector<std::size_t> widths(alignment.size());
  for (const Line& row : rows) {
    for (std::size_t i = 0; i < row.size(); ++i) {
      widths[i] = std::max(widths[i], width_of(row[i].text));
    }
  }
  for (const Line& row : rows) {
    std::size_t column = 0;
    for (std::size_t i = 0; i < row.size(); ++i) {
      if (i + 1 == alignment.size() && alignment[i] == 'l') {
        if (style_.width > 0 && column + std::min(narrowest_text, widths[i]) > style_.width) {
          column = 4;
          out_.erase(out_.find_last_not_of(' ') + 1).append("\n").append(column, ' ');
        }
        put_wrapped(row[i], column, column);
      } else if (widths[i] > 0) {
        const std::size_t padding = widths[i] - width_of(row[i].text);
        out_.append(alignment[i] == 'r' ? padding : 0, ' ');
        put(row[i].text, row[i].tint);
        out_.append(alignment[i] == 'r' ? 2 : padding + 2, ' ');
        column += widths[i] + 2;
      }
    }
    out_.erase(out_.find_last_not_of(' ') + 1) += '\n';
  }
}

}  // namespace roadlint::core
