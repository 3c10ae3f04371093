// The C boundary: the one place where exceptions stop.
#include <roadlint.h>

#include <new>

#include "exchange.h"
#include "geometry/error.h"
#include "roadlint/roadlint.h"
#include "speech.h"

struct roadlint_context {
  bool has_run = false;
  std::string response;  ///< empty if there was no memory for it
};

namespace {

using roadlint::c::refusal;

roadlint::c::Response respond(const char* request) {
  try {
    return request == nullptr ? refusal("the request is NULL") : roadlint::c::answer(request);
  } catch (const roadlint::Error& failure) {
    return refusal(roadlint::english_of(failure));
  } catch (const roadlint::core::InputError& failure) {
    return refusal(failure.what());
  } catch (const std::bad_alloc&) {
    return refusal("out of memory");
  } catch (const std::exception& failure) {
    return refusal(std::string("internal error: ") + failure.what());
  } catch (...) {
    return refusal("internal error");
  }
}

}  // namespace

/// A refusal that needs no memory.
#define FIXED_REFUSAL(message) \
  R"({"schema":1,"status":2,"error":")" message R"(","warnings":[],"inputs":[],"result":null})"

const char* roadlint_version() {
  // The view is of a literal, so it ends in a null.
  return roadlint::version().data();  // NOLINT(bugprone-suspicious-stringview-data-usage)
}

roadlint_context* roadlint_create() {
  return new (std::nothrow) roadlint_context;
}

void roadlint_destroy(roadlint_context* context) {
  delete context;
}

int roadlint_run(roadlint_context* context, const char* request) {
  if (context == nullptr) {
    return ROADLINT_ERROR;
  }
  context->has_run = true;
  try {
    roadlint::c::Response response = respond(request);
    context->response = std::move(response.json);
    return response.status;
  } catch (...) {
    context->response.clear();
    return ROADLINT_ERROR;
  }
}

const char* roadlint_response(const roadlint_context* context) {
  if (context == nullptr) {
    return FIXED_REFUSAL("the context is NULL");
  }
  if (!context->has_run) {
    return FIXED_REFUSAL("no request has been run");
  }
  return context->response.empty() ? FIXED_REFUSAL("out of memory") : context->response.c_str();
}
