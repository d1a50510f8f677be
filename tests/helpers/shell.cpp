#include "tests/helpers/shell.hpp"

#include <sys/wait.h>

#include <fstream>

#include "base/text/files.hpp"

namespace cutdensity {

Shell::Shell() {
  std::string name = std::filesystem::temp_directory_path() / "cutdensity-test-XXXXXX";
  if (mkdtemp(name.data()) == nullptr) throw std::runtime_error("cannot make a folder for the test");
  root_ = name;
  std::filesystem::create_directory(root_ / "work");
}

Shell::~Shell() {
  std::error_code ignored;
  std::filesystem::remove_all(root_, ignored);
}

Ran Shell::run(const std::string& command) const {
  write("../script", "export SOURCE='" CUTDENSITY_SOURCE_DIR
                     "' PATH=${CUTDENSITY_PROGRAMS:+$CUTDENSITY_PROGRAMS:}'" CUTDENSITY_BINARY_DIR "':$PATH\n" +
                         command);
  const std::string line = "cd '" + (root_ / "work").string() + "' && bash ../script </dev/null >../out 2>../err";
  const int status = std::system(line.c_str());
  return {WIFEXITED(status) ? WEXITSTATUS(status) : -1, read("../out"), read("../err")};
}

void Shell::write(const std::string& name, const std::string& text) const {
  std::ofstream(root_ / "work" / name, std::ios::binary) << text;
}

std::string Shell::read(const std::string& name) const { return read_file(root_ / "work" / name, 64); }

}  // namespace cutdensity
