#pragma once

#include <filesystem>
#include <string>

#include "io/json_output.hpp"

namespace cutdensity {

struct Ran {
  int code = 0;
  std::string out;
  std::string err;

  [[nodiscard]] Json json() const { return Json::parse(out); }
};

/// An empty folder in which commands run as a user would type them. Both programs are on the path, and $SOURCE is
/// the project's root. The programs in the folder $CUTDENSITY_PROGRAMS, if that is set, come first.
class Shell {
 public:
  Shell();
  ~Shell();
  Shell(const Shell&) = delete;
  Shell& operator=(const Shell&) = delete;

  [[nodiscard]] Ran run(const std::string& command) const;
  [[nodiscard]] int code_of(const std::string& command) const { return run(command).code; }
  void write(const std::string& name, const std::string& text) const;
  [[nodiscard]] std::string read(const std::string& name) const;

 private:
  std::filesystem::path root_;
};

}  // namespace cutdensity
