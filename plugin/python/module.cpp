// The C++ API as it is. roadlint/__init__.py gives it Python's manners.
#include <pybind11/numpy.h>
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>
#include <pybind11/stl/filesystem.h>

#include "host.h"
#include "parts.h"
#include "roadlint/roadlint.h"
#include "speech.h"

namespace pybind11::detail {

/// A value may be a path that is not UTF-8, which Python holds with surrogates.
template <>
struct type_caster<roadlint::Options> {
  PYBIND11_TYPE_CASTER(roadlint::Options, _("dict[str, str]"));

  bool load(handle source, bool /*convert*/) {
    if (!isinstance<dict>(source)) {
      return false;
    }
    const auto encoded = [](handle text) {
      return str(text).attr("encode")("utf-8", "surrogateescape").cast<std::string>();
    };
    for (const auto& [key, text] : reinterpret_borrow<dict>(source)) {
      value[encoded(key)] = encoded(text);
    }
    return true;
  }
};

}  // namespace pybind11::detail

namespace {

namespace py = pybind11;
using roadlint::Result;
using roadlint::Roads;
using Unlocked = py::call_guard<py::gil_scoped_release>;

/// A message may quote bytes of a file or a path that are not UTF-8.
py::str as_text(const std::string& bytes) {
  return py::bytes(bytes).attr("decode")("utf-8", "replace");
}

py::list as_texts(const std::vector<std::string>& all) {
  py::list texts;
  for (const std::string& each : all) {
    texts.append(as_text(each));
  }
  return texts;
}

template <class Work>
auto unlocked(const Work& work) {
  const py::gil_scoped_release release;
  return work();
}

/// Runs `work` without the GIL, with a Progress that heeds signals and calls `callback` unless that
/// is None. What either raises stops the work, and is raised again.
template <class Work>
auto with_progress(const py::object& callback, const Work& work) {
  std::exception_ptr raised;
  const roadlint::Progress progress = [&](double done, const std::string& stage) {
    const py::gil_scoped_acquire lock;
    try {
      if (PyErr_CheckSignals() != 0) {
        throw py::error_already_set();
      }
      const py::object answer = callback.is_none() ? callback : callback(done, as_text(stage));
      return answer.is_none() || static_cast<bool>(py::bool_(answer));
    } catch (const py::error_already_set&) {
      raised = std::current_exception();
      return false;
    }
  };
  try {
    return unlocked([&] { return work(progress); });
  } catch (const roadlint::Cancelled&) {
    std::rethrow_exception(raised ? raised : std::current_exception());
  }
}

void define_screening(py::module_& module) {
  using Path = std::filesystem::path;
  py::register_local_exception<roadlint::Cancelled>(module, "Cancelled");
  module.def("screen",
             [](const Path& path, const roadlint::Options& options, const py::object& callback) {
               return with_progress(callback, [&](const auto& progress) {
                 return roadlint::screen(path, options, progress);
               });
             });
  module.def("screen_part", [](const Path& path, std::size_t index, std::size_t count,
                               const roadlint::Options& options, const py::object& callback) {
    return py::bytes(with_progress(callback, [&](const auto& progress) {
      return roadlint::screen_part(path, index, count, options, progress);
    }));
  });
  module.def("merge_screen_parts", &roadlint::merge_screen_parts, Unlocked());
}

auto write_files(const Result& result, const std::vector<std::filesystem::path>& paths,
                 const py::object& callback) {
  return as_texts(
      with_progress(callback, [&](const auto& progress) { return result.write(paths, progress); }));
}

py::dict profiles(const Result& result, std::size_t alignment) {
  py::dict arrays;
  for (const auto& [name, column] : unlocked([&] { return result.profiles(alignment); })) {
    arrays[name.c_str()] =
        py::array_t<double>(static_cast<py::ssize_t>(column.size()), column.data());
  }
  return arrays;
}

py::dict options_of(std::string_view command, const roadlint::Options& given) {
  py::dict options;
  for (const roadlint::OptionInfo& option : roadlint::options_of(command, given)) {
    options[option.name.c_str()] = py::make_tuple(option.value, option.help);
  }
  return options;
}

roadlint::core::Language language_named(const std::string& code) {
  return roadlint::language_of({{"lang", code}});
}

using Column = py::array_t<double, py::array::c_style | py::array::forcecast>;
using Logs =
    std::vector<std::pair<std::filesystem::path, std::vector<std::pair<std::string, Column>>>>;

std::vector<roadlint::Log> logs_of(const Logs& given) {
  std::vector<roadlint::Log> logs;
  for (const auto& [name, columns] : given) {
    roadlint::Log& log = logs.emplace_back(roadlint::Log{name.string()});
    for (const auto& [header, column] : columns) {
      log.columns.emplace_back(header, std::vector(column.data(), column.data() + column.size()));
    }
  }
  return logs;
}

Result calibrate_with_logs(const Roads& roads, const Logs& given,
                           const roadlint::Options& options) {
  const std::vector<roadlint::Log> logs = logs_of(given);
  return unlocked([&] { return roads.calibrate(logs, options); });
}

Result compare_with_logs(const Roads& roads, const Logs& given, const roadlint::Options& options,
                         const py::object& callback) {
  const std::vector<roadlint::Log> logs = logs_of(given);
  return with_progress(
      callback, [&](const auto& progress) { return roads.compare(logs, options, progress); });
}

void define_fleet(py::module_& module) {
  using roadlint::Fleet;
  py::class_<Fleet>(module, "Fleet")
      .def(py::init([](const Roads& roads, const Logs& given, const roadlint::Options& options) {
        const std::vector<roadlint::Log> logs = logs_of(given);
        return unlocked([&] { return Fleet(roads, logs, options); });
      }))
      .def("logs", &Fleet::logs)
      .def("ticket", [](const Fleet& fleet) { return py::bytes(fleet.ticket()); })
      .def("add", &Fleet::add, Unlocked())
      .def("finish", &Fleet::finish, Unlocked());
  module.def("compare_part", [](const Roads& roads, const Logs& given,
                                const roadlint::Options& options, const std::string& ticket) {
    const std::vector<roadlint::Log> logs = logs_of(given);
    return py::bytes(
        unlocked([&] { return roadlint::compare_part(roads, logs, options, ticket); }));
  });
}

Result avoid_with_logs(const std::filesystem::path& path, const std::optional<std::string>& json,
                       const Logs& given, const roadlint::Options& options) {
  const std::vector<roadlint::Log> logs = logs_of(given);
  return unlocked([&] { return roadlint::avoid({path, json}, logs, options); });
}

}  // namespace

PYBIND11_MODULE(_core, module) {
  static const py::handle error =
      py::exception<roadlint::Error>(module, "Error", PyExc_ValueError).release();
  py::register_local_exception_translator([](std::exception_ptr thrown) {
    try {
      std::rethrow_exception(std::move(thrown));
    } catch (const roadlint::Error& failure) {
      PyErr_SetObject(error.ptr(), as_text(failure.what()).ptr());
    }
  });

  py::class_<Result>(module, "Result")
      .def("failed", &Result::failed)
      .def("warnings", [](const Result& result) { return as_texts(result.warnings()); })
      .def("errors", [](const Result& result) { return as_texts(result.errors()); })
      .def("take_output_warnings",
           [](const Result& result) { return as_texts(roadlint::take_output_warnings(result)); })
      .def("formats", &Result::formats)
      .def("inputs", &Result::inputs)
      .def("render",
           [](const Result& result, const std::string& format) {
             return py::bytes(unlocked([&] { return result.render(format); }));
           })
      .def("write", write_files)
      .def("profiles", profiles);

  py::class_<Roads>(module, "Roads")
      .def("names", [](const Roads& roads) { return as_texts(roads.names()); })
      .def("only", &Roads::only, Unlocked())
      .def("inspect", &Roads::inspect, Unlocked())
      .def("convert", &Roads::convert, Unlocked())
      .def("check", &Roads::check, Unlocked())
      .def("fix", &Roads::fix, Unlocked())
      .def("diff", &Roads::diff, Unlocked())
      .def("ideal", &Roads::ideal, Unlocked())
      .def("compare", compare_with_logs)
      .def("calibrate", calibrate_with_logs)
      .def("brep", &roadlint::brep_of, Unlocked());

  define_screening(module);
  define_fleet(module);
  module.def("open", &Roads::open, Unlocked());
  module.def("parse", &Roads::parse, Unlocked());
  module.def("options_of", options_of);
  module.def("calibrate", &roadlint::calibrate, Unlocked());
  module.def("avoid", avoid_with_logs);
  module.def("rules", &roadlint::rules, Unlocked());
  module.def("version", &roadlint::version);

  // For the plugins in this repository, which share the library's catalogue.
  module.def("language_of", [](const roadlint::Options& options, const std::string& otherwise) {
    return roadlint::core::code_of(roadlint::language_of(options, language_named(otherwise)));
  });
  module.def("tr", [](const std::string& english, const std::string& code) {
    return roadlint::tr_in(language_named(code), english);
  });
  module.def("tr_message", [](const std::string& english, const std::string& code) {
    return as_text(roadlint::message_in(language_named(code), english));
  });
}
