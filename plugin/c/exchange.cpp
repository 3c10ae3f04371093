#include "exchange.h"

#include <roadlint.h>

#include <algorithm>
#include <array>
#include <nlohmann/json.hpp>

#include "geometry/data_node.h"
#include "host.h"
#include "roadlint/roadlint.h"
#include "speech.h"

namespace roadlint::c {
namespace {

using core::DataNode;
using Json = nlohmann::ordered_json;

struct Call {
  std::vector<std::string> arguments;
  std::map<std::string, std::string> contents;
  Options options;

  /// An argument, from the request if its content is there, else from disk.
  Roads roads(std::size_t index = 0) const {
    const Options own = index == 0 ? options : options_for_b(options);
    const auto held = contents.find(arguments.at(index));
    return held == contents.end() ? Roads::open(arguments[index], own)
                                  : Roads::parse(held->second, held->first, own);
  }

  /// The arguments after the first.
  std::vector<Log> logs() const {
    std::vector<Log> all;
    for (std::size_t i = 1; i < arguments.size(); ++i) {
      all.push_back({arguments[i]});
    }
    return all;
  }
};

struct Command {
  std::string_view name;
  std::size_t fewest_arguments;
  std::size_t most_arguments;
  Result (*run)(const Call&);
};

/// A new command needs a row here, and no new C function.
constexpr std::array commands{
    Command{"check", 1, 1, [](const Call& call) { return call.roads().check(); }},
    Command{"diff", 2, 2, [](const Call& call) { return call.roads().diff(call.roads(1)); }},
    Command{"inspect", 1, 1, [](const Call& call) { return call.roads().inspect(); }},
    Command{"convert", 1, 1, [](const Call& call) { return call.roads().convert(); }},
    Command{"fix", 1, 1, [](const Call& call) { return call.roads().fix(); }},
    Command{"ideal", 1, 1, [](const Call& call) { return call.roads().ideal(); }},
    Command{"compare", 1, SIZE_MAX,
            [](const Call& call) { return call.roads().compare(call.logs()); }},
    Command{"calibrate", 0, SIZE_MAX,
            [](const Call& call) {
              return call.arguments.empty() ? calibrate(call.options)
                                            : call.roads().calibrate(call.logs());
            }},
    Command{"avoid", 1, 2,
            [](const Call& call) {
              const auto held = call.contents.find(call.arguments.front());
              return avoid(
                  {call.arguments.front(),
                   held == call.contents.end() ? std::nullopt : std::optional(held->second)},
                  call.logs(), call.options);
            }},
    Command{"screen", 1, 1,
            [](const Call& call) {
              if (!call.contents.empty()) {
                throw Error("a network is read from a file, not from contents");
              }
              return screen(call.arguments.front(), call.options);
            }},
    Command{"rules", 0, 1,
            [](const Call& call) {
              return rules(call.arguments.empty() ? "" : call.arguments.front(), call.options);
            }},
};

const Command& command_of(const DataNode& node) {
  std::vector<std::string> names;
  for (const Command& command : commands) {
    if (command.name == node.text()) {
      return command;
    }
    names.emplace_back(command.name);
  }
  throw node.error("unknown command '" + node.text() + "'" + core::suggestion(node.text(), names));
}

std::vector<std::string> texts_of(const DataNode& request, std::string_view key) {
  std::vector<std::string> texts;
  if (const std::optional<DataNode> list = request.find(key)) {
    for (const DataNode& item : list->items()) {
      if (texts.emplace_back(item.text()).find('\0') != std::string::npos) {
        throw item.error("holds a zero byte");
      }
    }
  }
  return texts;
}

Call call_of(const DataNode& request, const Command& command) {
  Call call{texts_of(request, "arguments")};
  const std::size_t count = call.arguments.size();
  if (count < command.fewest_arguments || count > command.most_arguments) {
    throw request.error(std::string(count > command.most_arguments ? "too many" : "too few") +
                        " arguments for " + std::string(command.name));
  }
  if (const std::optional<DataNode> options = request.find("options")) {
    for (const std::string& name : options->keys()) {
      call.options[name] = (*options)[name].scalar();
    }
  }
  if (const std::optional<DataNode> contents = request.find("contents")) {
    for (const std::string& name : contents->keys()) {
      const DataNode content = (*contents)[name];
      // Or a slip in the name would have an old file on disk checked in its place.
      const bool is_b = command.name == "diff" && name == call.arguments.back();
      if (!is_b && (call.arguments.empty() || name != call.arguments.front())) {
        throw content.error("is not the road that the first argument names");
      }
      call.contents[name] = content.is_object() ? content.dump() : content.text();
    }
  }
  return call;
}

/// The rendering as a JSON value.
std::string rendered(const Result& result, const DataNode& request) {
  const std::optional<DataNode> format = request.find("format");
  if (format && format->is_null()) {
    return "null";
  }
  const std::string name = format ? format->text() : "json";
  std::string bytes = result.render(name);
  if (bytes.find('\0') != std::string::npos) {
    throw request.error("the format '" + name + "' is not text; name a file in outputs");
  }
  if (bytes.starts_with('{') && Json::accept(bytes)) {
    return bytes;
  }
  return Json(std::move(bytes)).dump(-1, ' ', false, Json::error_handler_t::replace);
}

Response response(int status, const Json& error, const std::vector<std::string>& warnings,
                  const std::vector<std::string>& inputs, const std::string& result) {
  const Json head{{"schema", 1},
                  {"status", status},
                  {"error", error},
                  {"warnings", warnings},
                  {"inputs", inputs}};
  std::string json = head.dump(-1, ' ', false, Json::error_handler_t::replace);
  json.pop_back();
  return {status, json + ",\"result\":" + result + "}"};
}

}  // namespace

Response answer(std::string_view request_text) {
  const DataNode request = DataNode::parse(request_text, "request");
  request.require_version(1, "schema");
  request.allow_only(
      {"schema", "command", "arguments", "contents", "options", "format", "outputs"});
  const Command& command = command_of(request["command"]);
  const std::vector<std::string> outputs = texts_of(request, "outputs");
  const Result result = command.run(call_of(request, command));
  take_output_warnings();  // of an earlier request that failed
  const std::string value = rendered(result, request);
  result.write({outputs.begin(), outputs.end()});
  std::vector<std::string> warnings = english_warnings(result);
  std::ranges::move(take_output_warnings(), std::back_inserter(warnings));
  std::string errors;
  for (const std::string& error : english_errors(result)) {
    errors += (errors.empty() ? "" : "\n") + error;
  }
  const int verdict = result.failed() ? ROADLINT_RULE_FAILED : ROADLINT_OK;
  return response(errors.empty() ? verdict : ROADLINT_ERROR, errors.empty() ? Json() : Json(errors),
                  warnings, {result.inputs().begin(), result.inputs().end()}, value);
}

Response refusal(std::string_view message) {
  return response(ROADLINT_ERROR, message, {}, {}, "null");
}

}  // namespace roadlint::c
