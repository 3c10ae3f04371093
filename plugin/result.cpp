#include <fmt/format.h>

#include <algorithm>
#include <list>

#include "importers/text/letter_case.h"
#include "output/atomic_file.h"
#include "output/warnings.h"
#include "pace.h"
#include "state.h"

namespace roadlint {
namespace {

std::string canonical_format(const std::string& name) {
  std::string format = core::lower_case(name);
  for (const auto& [alias, meaning] : {std::pair{"txt", "text"},
                                       {"htm", "html"},
                                       {"landxml", "xml"},
                                       {"markdown", "md"},
                                       {"stp", "step"}}) {
    format = format == alias ? meaning : format;
  }
  return format;
}

core::Language language_for(const std::string& format, core::Language chosen) {
  const bool for_programs =
      format == "json" || format == "geojson" || format == "waivers" || format == "polygon";
  return for_programs ? core::Language::english : chosen;
}

/// The last two extensions if they name a format, as in x.speed.svg; otherwise the last one.
std::string format_of_path(const std::filesystem::path& path,
                           const std::vector<std::string>& formats) {
  const std::string last = path.extension().string();
  const std::string both = path.stem().extension().string() + last;
  if (last.empty()) {
    return "";
  }
  const bool compound = std::ranges::count(formats, canonical_format(both.substr(1))) > 0;
  return (compound ? both : last).substr(1);
}

void require_output_name(const std::filesystem::path& path,
                         const std::vector<std::filesystem::path>& inputs) {
  if (path.empty() || path.native().find('\0') != std::string::npos) {
    throw core::InputError("the name of an output is empty, or holds a zero byte");
  }
  for (const std::filesystem::path& input : inputs) {
    if (std::error_code absent; std::filesystem::equivalent(path, input, absent)) {
      throw core::InputError(fmt::format(
          "{}: is an input, and is never overwritten; choose another name", path.string()));
    }
  }
}

std::vector<std::string> messages_in(core::Language language, std::vector<std::string> messages) {
  for (std::string& message : messages) {
    message = message_in(language, message);
  }
  return messages;
}

/// What a terminal shows on standard error, and a text file would lack.
std::string remarks_of(const Result& result, core::Language language) {
  std::string text;
  for (const std::string& warning : result.warnings()) {
    text += tr_in(language, "roadlint: warning: {}", warning) + '\n';
  }
  for (const std::string& error : result.errors()) {
    text += tr_in(language, "roadlint: error: {}", error) + '\n';
  }
  return text.empty() ? text : '\n' + text;
}

}  // namespace

Result make_result(ResultState state, core::Language language) {
  state.language = language;
  for (std::string& warning : state.warnings) {
    warning = core::printable(warning);
  }
  return Internals::wrap(std::make_shared<const ResultState>(std::move(state)));
}

bool Result::failed() const {
  return state_->failed;
}

std::vector<std::string> Result::warnings() const {
  return messages_in(state_->language, state_->warnings);
}

std::vector<std::string> Result::errors() const {
  return messages_in(state_->language, state_->errors);
}

const std::vector<std::filesystem::path>& Result::inputs() const {
  return state_->inputs;
}

std::map<std::string, std::vector<double>> Result::profiles(std::size_t alignment) const {
  if (!state_->profiles) {
    throw SpokenError(state_->language, "only a check or an ideal drive has profiles");
  }
  return guarded([&] { return state_->profiles(alignment); }, state_->language);
}

std::vector<std::string> Result::formats() const {
  std::vector<std::string> names{"text"};
  for (const State::Writer& writer : state_->writers) {
    names.push_back(writer.format);
  }
  return names;
}

std::string Result::render(std::string_view format) const {
  const auto work = [&] {
    const std::string name = canonical_format(std::string(format));
    const core::LanguageScope scope(language_for(name, state_->language));
    if (name == "text") {
      return state_->text({});
    }
    const auto writer = std::ranges::find(state_->writers, name, &State::Writer::format);
    if (writer == state_->writers.end()) {
      throw core::InputError(fmt::format("unknown format '{}'; this command writes {}", format,
                                         fmt::join(formats(), ", ")));
    }
    return writer->render();
  };
  return guarded(work, state_->language);
}

std::vector<std::string> Result::write(const std::vector<std::filesystem::path>& paths,
                                       const Progress& progress) const {
  const auto work = [&] {
    Pace pace(progress, state_->language);
    for (const std::filesystem::path& path : paths) {
      require_output_name(path, state_->inputs);
    }
    // Rendering comes first: it takes the time, and an interruption would leave the drafts behind.
    std::vector<std::pair<std::string, const State::Writer*>> contents;
    const auto stage = [&](std::size_t step) {
      const double share = 1 / static_cast<double>(paths.size());
      const double done = share * static_cast<double>(step);
      return pace.stage(core::translatable("writing"), done, done + share);
    };
    std::size_t written = 0;
    for (const std::filesystem::path& path : paths) {
      const std::string format = format_of_path(path, formats());
      const auto writer =
          std::ranges::find(state_->writers, canonical_format(format), &State::Writer::format);
      if (writer != state_->writers.end() && writer->fill) {
        contents.emplace_back("", &*writer);
        continue;
      }
      const auto tick = stage(written++);
      try {
        std::string& bytes = contents.emplace_back(render(format), nullptr).first;
        if (canonical_format(format) == "text") {
          bytes += remarks_of(*this, state_->language);
        }
      } catch (const Error& failure) {
        throw core::InputError(fmt::format("{}: {}", path.string(), failure.what()));
      }
      tick(1);
    }
    std::list<core::AtomicFile> drafts;
    for (const auto& [bytes, streamer] : contents) {
      core::AtomicFile& draft = drafts.emplace_back(paths[drafts.size()], bytes);
      if (const State::Writer* writer = streamer) {
        const auto tick = stage(written++);
        const core::LanguageScope scope(language_for(writer->format, state_->language));
        draft.refill([&](const auto& place) { writer->fill(place, tick); });
        tick(1);
      }
    }
    for (core::AtomicFile& draft : drafts) {
      draft.commit();
    }
  };
  return messages_in(state_->language,
                     output_warnings_of([&] { guarded(work, state_->language); }));
}

}  // namespace roadlint
