// The native half of the Python package. It runs the program's own commands in this process, so that Python has the
// same readers, checks and results. python/cutdensity/_core.pyi describes it for Python.

#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/map.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include <mutex>

#include "base/text/text.hpp"
#include "cli/command.hpp"
#include "densities/cut_density.hpp"
#include "io/exports/mixture_table.hpp"
#include "io/version.hpp"
#include "tools/rounding/simulation.hpp"
#include "tools/sampling/float_density.hpp"

namespace cutdensity::python {
namespace {

namespace nb = nanobind;

using Points = nb::ndarray<const double, nb::ndim<2>, nb::c_contig, nb::device::cpu>;
using Values = nb::ndarray<double, nb::ndim<1>, nb::c_contig, nb::device::cpu>;

/// Names of files need not be valid UTF-8, so all text comes in as bytes.
std::string string_of(const nb::bytes& bytes) { return {bytes.c_str(), bytes.size()}; }

/// The arguments of one call, and its state while it runs. Another thread may watch it, and cancel it.
class Call {
 public:
  Call() {
    arguments_.json = true;
    arguments_.session.print = [this](const std::string& text) { output_ += text; };
    arguments_.session.tell = [this](const std::string& line) { messages_.push_back(printable(line)); };
    arguments_.session.control.cancel = &cancelled_;
    arguments_.session.control.progress = [this](const std::string& line) {
      const std::lock_guard<std::mutex> lock(guard_);
      progress_ = line;
    };
  }

  void add_file(const nb::bytes& name) { arguments_.files.push_back(string_of(name)); }
  void add_document(const nb::bytes& name, const nb::bytes& bytes) {
    arguments_.session.documents[string_of(name)] = string_of(bytes);
  }
  void add_option(const std::string& name, const nb::bytes& value) {
    if (name == "--set") return arguments_.replacements.push_back(string_of(value));
    arguments_.options[name] = string_of(value);
  }

  void cancel() { cancelled_ = true; }
  std::string progress() {
    const std::lock_guard<std::mutex> lock(guard_);
    return progress_;
  }
  [[nodiscard]] const std::vector<std::string>& messages() const { return messages_; }

  /// Returns what the command prints.
  std::string run(const std::string& name, bool json) {
    arguments_.json = json;
    for (const cli::Command& command : cli::all_commands()) {
      if (command.name == name) command.run(arguments_);
    }
    return output_;
  }

  void densities(const Points& points, const Values& values) const {
    const auto columns = static_cast<std::int64_t>(std::max<std::size_t>(points.shape(1), 2));
    const Terminals terminals = arguments_.terminals().value_or(Terminals(columns));
    const Mixture mixture = arguments_.config(arguments_.files.at(0), terminals).mixture;
    const std::vector<double> found = cli::Arguments::blame("--at", [&] {
      return float_densities(mixture, terminals, {points.data(), points.size()}, points.shape(1), arguments_.control());
    });
    std::copy_n(found.begin(), std::min(found.size(), values.size()), values.data());
  }

  /// The coordinates of both ends of a short edge through --at, its length, the formula at the point, and its mean.
  [[nodiscard]] std::tuple<std::vector<double>, double, double, double> edge() const {
    const EdgePoint point = with_fixed_terminals(arguments_.point());
    const Mixture mixture = arguments_.config(arguments_.files.at(0), point.terminals).mixture;
    return cli::Arguments::blame("--at", [&] {
      const ShortEdge through = edge_through(point, mixture.knots());
      return std::tuple(ends_of(through), through.length.approximate(), cut_density(mixture, point).lower.approximate(),
                        mean_along(mixture, through));
    });
  }

  [[nodiscard]] std::string math(std::size_t most_rows) const {
    return mixture_math(arguments_.config(arguments_.files.at(0), arguments_.terminals()).mixture, most_rows);
  }

 private:
  cli::Arguments arguments_;
  std::atomic<bool> cancelled_ = false;
  std::mutex guard_;
  std::string progress_;
  std::string output_;
  std::vector<std::string> messages_;
};

/// Makes `Error` the Python exception of this name. Its message may quote a file's bytes, so it is made printable.
template <class Error>
void add_exception(nb::module_& module, const char* name, PyObject* base, const char* description) {
  PyObject* type = PyErr_NewExceptionWithDoc((std::string("cutdensity.") + name).c_str(), description, base, nullptr);
  module.attr(name) = nb::steal(type);
  nb::register_exception_translator(
      [](const std::exception_ptr& thrown, void* own_type) {
        try {
          std::rethrow_exception(thrown);
        } catch (const Error& error) {
          PyErr_SetString(static_cast<PyObject*>(own_type), printable(error.what()).c_str());
        }
      },
      type);
}

void define(nb::module_& module) {
  nb::set_leak_warnings(false);  // A cancelled call may still be winding down when Python exits.
  module.attr("version") = kVersion;
  add_exception<InputError>(module, "InputError", PyExc_ValueError, "The input or the request is wrong.");
  add_exception<MachineError>(module, "MachineError", PyExc_RuntimeError,
                              "A file cannot be written, or floating point is in an unsafe mode.");
  add_exception<Interrupted>(module, "OutOfTime", PyExc_TimeoutError, "The time limit came before any result.");

  using Unlocked = nb::call_guard<nb::gil_scoped_release>;
  nb::class_<Call>(module, "Call")
      .def(nb::init<>())
      .def("add_file", &Call::add_file)
      .def("add_document", &Call::add_document)
      .def("add_option", &Call::add_option)
      .def("cancel", &Call::cancel)
      .def("progress", &Call::progress)
      .def("messages", &Call::messages)
      .def("run", &Call::run, Unlocked())
      .def("densities", &Call::densities, Unlocked())
      .def("edge", &Call::edge, Unlocked())
      .def("math", &Call::math, Unlocked());
  module.def("estimate", [](std::int64_t cuts, std::int64_t samples, double length) {
    const Estimate estimate = estimate_from(cuts, samples, length);
    return std::tuple(estimate.density, estimate.low, estimate.high);
  });
}

}  // namespace
}  // namespace cutdensity::python

// NOLINTNEXTLINE: nanobind's macro.
NB_MODULE(_core, module) { cutdensity::python::define(module); }
