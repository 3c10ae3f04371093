#include "geometry/diagnostics.h"

#include <algorithm>
#include <cstdint>
#include <map>
#include <optional>
#include <tuple>

#include "geometry/language.h"
#include "geometry/message_pattern.h"

namespace roadlint::core {
namespace {

constexpr std::size_t nowhere = std::string_view::npos;
// These bound the work and the stack that one message takes. What lies beyond stays English.
constexpr std::size_t most_matching_steps = 200'000;
constexpr std::size_t most_joints = 80;
constexpr std::size_t deepest_message = 100;
constexpr std::size_t longest_message = 100'000;

/// What a stretch of a message may be. The likelier it is to be the user's own text, the more words
/// it must share with a pattern.
enum class Role : std::uint8_t {
  ours,    ///< an argument that is marked as our own words
  listed,  ///< a part of such an argument
  whole,   ///< the message
  cause,   ///< what follows a colon
  other,   ///< a place, a path or a name
};

bool is_numeral(std::string_view text) {
  for (const std::string_view unit : {" m", " ft", " km/h", " mph", "%", "°"}) {
    if (text.ends_with(unit)) {
      text.remove_suffix(unit.size());
    }
  }
  return text.ends_with("inf") || text.ends_with("nan") ||
         (text.find_first_of("0123456789") != nowhere &&
          text.find_first_not_of("0123456789+-.e#") == nowhere);
}

/// A number, a quoted name or a spreadsheet's column.
bool is_atom(std::string_view text) {
  return text.empty() || is_numeral(text) || text[0] == '"' || text[0] == '\'' ||
         (text.size() <= 3 && text.find_first_not_of("ABCDEFGHIJKLMNOPQRSTUVWXYZ") == nowhere);
}

bool looks_like_path(std::string_view text) {
  const std::size_t dot = text.find_last_of(". ");
  return text.starts_with('/') || text.starts_with("./") || text.starts_with("../") ||
         (dot < text.size() - 1 && text[dot] == '.' && text.size() - dot <= 8 &&
          text[dot + 1] >= 'A');
}

/// Its characters, less a little: one pattern beats two that cover the same.
std::size_t worth_of(const MessagePattern& pattern) {
  return 2 * pattern.length - 1;
}

/// Finds the reading of one message that leaves the least of it in English.
class MessageReader {
 public:
  explicit MessageReader(std::string_view message)
      : message_(message), patterns_(patterns_within(message)), quoted_(quoted_places(message)) {
    for (std::size_t at = 1; at + 1 < message.size() && joints_.size() < most_joints; ++at) {
      const char mark = message[at];
      const bool divides = message[at + 1] == ' ' && (mark == ':' || mark == ';' || mark == ',');
      const bool opens = mark == ' ' && (message[at - 1] == '.' || message[at + 1] == '(');
      if (!quoted_[at] && (divides || opens)) {
        joints_.push_back({at, at + (divides ? 2 : 1)});
      }
    }
  }

  std::string translated() { return read({0, message_.size()}, Role::whole).text; }

 private:
  /// Indices into the message.
  struct Stretch {
    std::size_t begin = 0;
    std::size_t end = 0;
  };

  struct Reading {
    std::string text;
    std::size_t matched = 0;  ///< the worth of its patterns
  };

  /// One pattern being laid over one stretch.
  struct Attempt {
    const MessagePattern& pattern;
    Stretch stretch;
    Role role;
    Reading& best;
    std::vector<Reading> arguments;
  };

  std::string_view text_of(Stretch stretch) const {
    return message_.substr(stretch.begin, stretch.end - stretch.begin);
  }

  bool may_go_on() { return ++steps_ < most_matching_steps; }

  /// As one pattern, or as a row of parts.
  const Reading& read(Stretch stretch, Role role) {
    // What follows a colon may be a list of the user's names.
    role = role == Role::ours && has_colon(stretch) ? Role::cause : role;
    const std::tuple key(stretch.begin, stretch.end, role);
    if (const auto known = readings_.find(key); known != readings_.end()) {
      return known->second;
    }
    steps_ = ++depth_ > deepest_message ? most_matching_steps : steps_;
    Reading best = read_as_one(stretch, role);
    const bool is_list = role == Role::ours || role == Role::listed;
    for (const Stretch joint : joints_) {
      if (joint.begin <= stretch.begin || joint.end >= stretch.end || !may_go_on()) {
        continue;
      }
      const char mark = message_[joint.begin];
      const Role part = is_list ? Role::listed : Role::cause;
      const Reading head = read_as_one({stretch.begin, joint.begin},
                                       mark == ':' || role == Role::other ? Role::other : part);
      const auto consider = [&](std::size_t from) {
        const Reading& tail = read({from, stretch.end}, part);
        if (head.matched + tail.matched > best.matched) {
          best = {fmt::format("{}{}{}", head.text, text_of({joint.begin, from}), tail.text),
                  head.matched + tail.matched};
        }
      };
      // A comma or a bracket divides a list of our own words, but not a sentence.
      if (is_list || mark == ':' || mark == ';' || message_[joint.begin - 1] == '.') {
        consider(joint.end);
      }
      if (starts_a_pattern(joint.begin)) {
        consider(joint.begin);
      }
    }
    --depth_;
    return readings_.emplace(key, std::move(best)).first->second;
  }

  /// Some patterns bring their own punctuation: "; did you mean '{}'?"
  bool starts_a_pattern(std::size_t at) const {
    return std::ranges::any_of(patterns_, [&](const MessagePattern* pattern) {
      const std::string& first = pattern->english.literals.front();
      return !first.empty() && message_.substr(at).starts_with(first);
    });
  }

  Reading read_as_one(Stretch stretch, Role role) {
    const std::string_view text = text_of(stretch);
    Reading best{std::string(text)};
    steps_ += text.size() / 64;
    if (text.empty() || (role == Role::other && looks_like_path(text))) {
      return best;
    }
    const std::size_t least_words = role == Role::ours || role == Role::whole || text[0] == ';'
                                        ? 1
                                        : (role == Role::other ? 3 : 2);
    for (const MessagePattern* pattern : patterns_) {
      const std::vector<std::string>& literals = pattern->english.literals;
      if (pattern->length > text.size() || !text.starts_with(literals.front()) ||
          !text.ends_with(literals.back())) {
        continue;
      }
      if (literals.size() > 1) {
        Attempt attempt{*pattern, stretch, role, best, {}};
        fill(attempt, stretch.begin + literals.front().size());
      } else if (pattern->length == text.size() && pattern->words >= least_words) {
        return {pattern->translation.literals.front(), worth_of(*pattern)};
      }
    }
    return best;
  }

  /// Tries every end for the argument that starts at `begin`.
  void fill(Attempt& attempt, std::size_t begin) {
    const Pattern& english = attempt.pattern.english;
    const std::size_t index = attempt.arguments.size();
    if (index == english.slots.size()) {
      conclude(attempt);
      return;
    }
    const std::string& next = english.literals[index + 1];
    const std::string_view text = message_.substr(0, attempt.stretch.end);
    const std::size_t first = index + 1 == english.slots.size()
                                  ? std::max(begin, attempt.stretch.end - next.size())
                                  : begin;
    const std::size_t last = begin + text_of(attempt.stretch).size() - attempt.pattern.length;
    for (std::size_t end = text.find(next, first); end <= last && may_go_on();
         end = text.find(next, end + 1)) {
      // Two arguments with nothing between them can part only at punctuation.
      if (next.empty() && end != attempt.stretch.end &&
          std::ranges::find(joints_, end, &Stretch::begin) == joints_.end()) {
        continue;
      }
      if (std::optional<Reading> argument = read_argument(attempt, index, {begin, end})) {
        attempt.arguments.push_back(std::move(*argument));
        fill(attempt, end + next.size());
        attempt.arguments.pop_back();
      }
    }
  }

  /// Nothing if the slot cannot have held this text.
  std::optional<Reading> read_argument(const Attempt& attempt, std::size_t index, Stretch stretch) {
    const MessagePattern& pattern = attempt.pattern;
    const Pattern::Slot& slot = pattern.english.slots[index];
    const std::string& before = pattern.english.literals[index];
    const std::string& after = pattern.english.literals[index + 1];
    const std::string_view text = text_of(stretch);
    steps_ += text.size() / 64;
    if (slot.numeric || slot.quoted) {
      return slot.quoted || is_numeral(text) ? std::optional(Reading{std::string(text)})
                                             : std::nullopt;
    }
    const bool leads = index == 0 && before.empty();
    const bool trails = index + 1 == pattern.english.slots.size() && after.empty();
    const bool is_place = after.starts_with(": ");
    // A translation that moves its first argument must not take the file's name along.
    const bool stays_first = pattern.translation.literals.front().empty() && slot.marked;
    const bool is_long = has_colon(stretch);
    if (quoted_[stretch.begin] || quoted_[stretch.end] ||
        (leads && is_long && !is_place && !stays_first)) {
      return std::nullopt;
    }
    Reading reading = slot.marked                   ? read(stretch, Role::ours)
                      : leads || trails || is_place ? read(stretch, Role::other)
                                                    : Reading{std::string(text)};
    // So few words could stand in any sentence: their arguments must bear them out.
    const bool is_set_apart =
        (leads && is_place) || before.ends_with(": ") || text.starts_with(';');
    const bool is_likely = pattern.words >= 2 && attempt.role != Role::other &&
                           (!pattern.english.literals.front().empty() || text.find(' ') == nowhere);
    const bool sure = pattern.words >= 4 || is_set_apart ||
                      (!is_long && (is_likely || reading.matched > 0 || is_atom(text)));
    return sure ? std::optional(std::move(reading)) : std::nullopt;
  }

  bool has_colon(Stretch stretch) const {
    return std::ranges::any_of(joints_, [&](Stretch joint) {
      return joint.begin >= stretch.begin && joint.end <= stretch.end &&
             message_[joint.begin] == ':';
    });
  }

  static void conclude(const Attempt& attempt) {
    const MessagePattern& pattern = attempt.pattern;
    Reading reading{pattern.translation.literals.front(), worth_of(pattern)};
    for (const Reading& argument : attempt.arguments) {
      reading.matched += argument.matched;
    }
    if (reading.matched <= attempt.best.matched) {
      return;
    }
    const std::vector<Pattern::Slot>& given = pattern.english.slots;
    for (std::size_t i = 0; i < pattern.translation.slots.size(); ++i) {
      const auto slot =
          std::ranges::find(given, pattern.translation.slots[i].argument, &Pattern::Slot::argument);
      if (slot == given.end()) {
        return;
      }
      reading.text += attempt.arguments[static_cast<std::size_t>(slot - given.begin())].text;
      reading.text += pattern.translation.literals[i + 1];
    }
    attempt.best = std::move(reading);
  }

  std::string_view message_;
  std::vector<const MessagePattern*> patterns_;
  std::vector<bool> quoted_;
  std::vector<Stretch> joints_;  ///< the punctuation between parts
  std::map<std::tuple<std::size_t, std::size_t, Role>, Reading> readings_;
  std::size_t steps_ = 0;
  std::size_t depth_ = 0;
};

}  // namespace

std::string tr_message(std::string_view english) {
  if (current_language() == Language::english) {
    return std::string(english);
  }
  std::string text;
  for (std::size_t begin = 0; begin <= english.size();) {
    const std::string_view line = english.substr(begin, english.find('\n', begin) - begin);
    text += begin == 0 ? "" : "\n";
    text += line.size() > longest_message ? std::string(line) : MessageReader(line).translated();
    begin += line.size() + 1;
  }
  return text;
}

}  // namespace roadlint::core
