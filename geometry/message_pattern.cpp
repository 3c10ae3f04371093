#include "geometry/message_pattern.h"

#include <algorithm>
#include <charconv>
#include <map>

namespace roadlint::core {
namespace {

bool is_ascii_letter(char c) {
  return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
}

bool is_part_of_word(char c) {
  return is_ascii_letter(c) || (c >= '0' && c <= '9') || static_cast<unsigned char>(c) >= 0x80;
}

std::vector<std::string_view> runs_of_letters(std::string_view text) {
  std::vector<std::string_view> words;
  for (std::size_t start = 0, end = 0; start < text.size(); start = end + 1) {
    for (end = start; end < text.size() && is_ascii_letter(text[end]);) {
      ++end;
    }
    if (end > start) {
      words.push_back(text.substr(start, end - start));
    }
  }
  return words;
}

/// The patterns, each filed under its longest word.
class PatternIndex {
 public:
  PatternIndex() {
    const std::map<std::string_view, std::string_view> sorted(italian_entries().begin(),
                                                              italian_entries().end());
    for (const auto& [english, translation] : sorted) {
      add({Pattern(english), Pattern(translation)});
    }
  }

  std::vector<const MessagePattern*> within(std::string_view message) const {
    std::vector<std::string_view> words = runs_of_letters(message);
    std::ranges::sort(words);
    words.erase(std::unique(words.begin(), words.end()), words.end());
    const auto occurs = [&](const std::string& literal) {
      return message.find(literal) != std::string_view::npos;
    };
    std::vector<const MessagePattern*> found;
    for (const std::string_view word : words) {
      if (const auto filed = by_word_.find(word); filed != by_word_.end()) {
        for (const MessagePattern& pattern : filed->second) {
          if (std::ranges::all_of(pattern.english.literals, occurs)) {
            found.push_back(&pattern);
          }
        }
      }
    }
    return found;
  }

 private:
  void add(MessagePattern pattern) {
    std::string longest;
    for (const std::string& literal : pattern.english.literals) {
      pattern.length += literal.size();
      for (const std::string_view word : runs_of_letters(literal)) {
        ++pattern.words;
        if (word.size() > longest.size()) {
          longest = word;
        }
      }
    }
    for (const Pattern::Slot& translated : pattern.translation.slots) {
      for (Pattern::Slot& slot : pattern.english.slots) {
        slot.marked = slot.marked || (translated.marked && translated.argument == slot.argument);
      }
    }
    by_word_[longest].push_back(std::move(pattern));
  }

  std::map<std::string, std::vector<MessagePattern>, std::less<>> by_word_;
};

}  // namespace

Pattern::Pattern(std::string_view text) {
  const std::vector<bool> quoted = quoted_places(text);
  for (std::size_t at = 0; at < text.size(); ++at) {
    const std::string_view two = text.substr(at, 2);
    const bool marked = two == "~{";
    const std::size_t open = at + (marked ? 1 : 0);
    const std::size_t close = text[open] == '{' ? text.find('}', open) : std::string_view::npos;
    if (two == "{{" || two == "}}") {
      literals.back() += text[at++];
    } else if (close == std::string_view::npos) {
      literals.back() += text[at];
    } else {
      Slot slot{slots.size(), std::string_view("defg").find(text[close - 1]) < 4, quoted[at]};
      slot.marked = marked || text.substr(open, close - open).ends_with(":ours");
      std::from_chars(&text[open + 1], &text[close], slot.argument);
      slots.push_back(slot);
      literals.emplace_back();
      at = close;
    }
  }
}

std::vector<const MessagePattern*> patterns_within(std::string_view message) {
  static const PatternIndex index;
  return index.within(message);
}

std::vector<bool> quoted_places(std::string_view text) {
  std::vector<bool> inside(text.size() + 1);
  std::string marks = "\"'";
  for (std::size_t open = text.find_first_of(marks); open != std::string_view::npos;
       open = text.find_first_of(marks, open + 1)) {
    // An apostrophe, as in "the file's", follows a letter; one inside a name comes before one.
    if (open > 0 && std::string_view(" (=[").find(text[open - 1]) == std::string_view::npos) {
      continue;
    }
    std::size_t close = text.find(text[open], open + 1);
    while (close < text.size() - 1 && is_part_of_word(text[close + 1])) {
      close = text.find(text[open], close + 1);
    }
    if (close == std::string_view::npos) {
      std::erase(marks, text[open]);
      continue;
    }
    for (; open < close; ++open) {
      inside[open + 1] = true;
    }
  }
  return inside;
}

}  // namespace roadlint::core
