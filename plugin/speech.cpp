#include "speech.h"

#include "geometry/data_node.h"
#include "geometry/diagnostics.h"
#include "options/option_value.h"
#include "options/request.h"
#include "state.h"

namespace roadlint {
namespace {

std::string language_code_in(const Options& options) {
  if (const auto given = options.find("lang"); given != options.end()) {
    return given->second;
  }
  const auto project = options.find("project");
  // A pipe can be read only once.
  if (std::error_code absent;
      project == options.end() || !std::filesystem::is_regular_file(project->second, absent)) {
    return {};
  }
  try {
    core::Request unused;
    const auto code =
        core::DataNode::parse(core::read_settings_file(project->second, unused), "").find("lang");
    return code ? code->scalar() : "";
  } catch (const core::InputError&) {
    return {};
  }
}

}  // namespace

core::Language language_of(const Options& options, core::Language otherwise) {
  const std::string code = core::OptionValue{language_code_in(options)}.lower_case();
  for (const core::Language language : {core::Language::english, core::Language::italian}) {
    if (code == core::code_of(language)) {
      return language;
    }
  }
  return otherwise;
}

std::string message_in(core::Language language, std::string_view english) {
  const core::LanguageScope scope(language);
  return core::tr_message(english);
}

const char* english_of(const std::exception& failure) {
  const auto* spoken = dynamic_cast<const SpokenError*>(&failure);
  return spoken == nullptr ? failure.what() : spoken->english();
}

const std::vector<std::string>& english_warnings(const Result& result) {
  return state_of(result).warnings;
}

const std::vector<std::string>& english_errors(const Result& result) {
  return state_of(result).errors;
}

}  // namespace roadlint
