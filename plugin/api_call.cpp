#include "api_call.h"

#include <fmt/core.h>

#include <system_error>

#include "geometry/error.h"
#include "reports/terminal/page.h"
#include "speech.h"

namespace roadlint {
namespace {

thread_local ApiCall* current_call = nullptr;

}  // namespace

ApiCall::ApiCall(core::Language otherwise) : outer_(current_call), otherwise_(otherwise) {
  current_call = this;
}

ApiCall::~ApiCall() {
  current_call = outer_;
}

void ApiCall::note(const Options& options) {
  for (ApiCall* call = current_call; call != nullptr; call = call->outer_) {
    call->options_ = options;
  }
}

void ApiCall::rethrow() const {
  const auto error = [&](const std::string& english) {
    return SpokenError(
        outer_ == nullptr ? language_of(options_, otherwise_) : core::Language::english, english);
  };
  try {
    throw;
  } catch (const core::InputError& failure) {
    throw error(core::printable(failure.what()));
  } catch (const Error& failure) {
    throw error(english_of(failure));
  } catch (const std::filesystem::filesystem_error& failure) {
    throw error(
        core::printable(fmt::format("{}: {}", failure.path1().string(), failure.code().message())));
  } catch (const std::system_error& failure) {
    if (failure.code() != std::errc::resource_unavailable_try_again) {
      throw;
    }
    throw error("out of memory or of threads: no thread could be started");
  }
}

}  // namespace roadlint
