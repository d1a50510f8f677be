#include "io/checkpoint/checkpoint.hpp"

#include <fmt/format.h>
#include <zlib.h>

#include "io/checkpoint/words.hpp"
#include "tests/helpers/catch.hpp"
#include "tests/helpers/samples.hpp"
#include "tests/helpers/shell.hpp"
#include "verifier/adaptive/adaptive_method.hpp"
#include "verifier/steering/default_steering.hpp"

namespace cutdensity {
namespace {

constexpr std::size_t kChecksumBytes = 18;

/// With a new checksum in place of the old one.
std::string resealed(std::string bytes) {
  bytes.resize(bytes.size() - kChecksumBytes);
  const auto* data = reinterpret_cast<const Bytef*>(bytes.data());
  return bytes + fmt::format("\n{:08x}{:08x}\n", crc32_z(0, data, bytes.size()), adler32_z(1, data, bytes.size()));
}

/// Counts the tasks, passes everything through bytes, and cancels the proof after some batches.
class CountingHost : public ProofHost {
 public:
  std::vector<TaskOutcome> run(const Batch& batch, BatchWorker& local) override {
    tasks += batch.tasks.size();
    std::vector<TaskOutcome> outcomes = outcomes_from(bytes_of(local.run(batch_from(bytes_of(batch)))));
    cancel = --batches_left == 0;
    return outcomes;
  }

  std::size_t tasks = 0;
  std::size_t batches_left = SIZE_MAX;
  std::atomic<bool> cancel = false;
};

}  // namespace

TEST_CASE("A proof that is stopped again and again resumes to the same bound, and repeats no work") {
  const Shell shell;
  const std::string path = shell.run("printf %s $PWD/saved").out;
  const Mixture mixture = sample("staged-49").mixture;
  CountingHost whole;
  VerifyOptions options = {.claim = number("1.2702"), .host = &whole};
  const Verification expected = verify(mixture, options);

  CountingHost parts;
  Control control;
  control.cancel = &parts.cancel;
  Verification result;
  int runs = 0;
  for (; result.verdict == Verdict::inconclusive && runs < 100; ++runs) {
    parts.batches_left = 2;
    parts.cancel = false;
    options.host = &parts;
    Checkpoint checkpoint(path, mixture, options);
    options.host = &checkpoint;
    result = verify(mixture, options, control);
    CHECK(checkpoint.was_resumed() == (runs > 0));
  }
  CHECK(runs > 1);
  CHECK(result.verdict == Verdict::certified);
  CHECK(result.upper == expected.upper);
  CHECK(parts.tasks == whole.tasks);
}

TEST_CASE("A checkpoint of another proof, or a damaged one, is refused and kept") {
  const Shell shell;
  const std::string verify = "cutdensity verify records/short --checkpoint saved";
  CHECK_THAT(shell.run(verify).out, has_text("certified") && !has_text("checkpoint"));
  CHECK_THAT(shell.run(verify).out, has_text("certified") && has_text("trusts"));
  const std::string saved = shell.read("saved");
  const auto refusal = [&](const std::string& bytes, const std::string& command) {
    shell.write("saved", bytes);
    const Ran ran = shell.run(command);
    CHECK(ran.code == 2);
    CHECK(shell.read("saved") == bytes);
    return ran.err;
  };
  CHECK_THAT(refusal(saved, verify + " --claim 1.26"), has_text("another claim"));
  CHECK_THAT(refusal(saved, verify + " --terminals 4"), has_text("number of terminals"));
  CHECK_THAT(refusal(saved, "cutdensity verify 1.2965 --checkpoint saved --claim " +
                                sample("records/short").claim.value().text()),
             has_text("another mixture"));
  CHECK_THAT(refusal("my notes", verify), has_text("no checkpoint"));
  CHECK_THAT(refusal(saved.substr(0, saved.size() / 2), verify), has_text("damaged"));
  std::string flipped = saved;
  flipped[flipped.size() - 100] ^= 1;
  CHECK_THAT(refusal(flipped, verify), has_text("damaged"));
  std::string later = saved;
  later[later.find("format 2") + 7] = '3';
  CHECK_THAT(refusal(resealed(later), verify), has_text("another version") && has_text("format 3"));
}

TEST_CASE("A checkpoint with a true checksum and a box outside the tables is refused") {
  const Shell shell;
  REQUIRE(shell.code_of("cutdensity verify records/short --checkpoint saved") == 0);
  const std::string saved = shell.read("saved");
  std::size_t head = 0;
  for (int line = 0; line < 4; ++line) head = saved.find('\n', head) + 1;
  std::vector<SavedAttempt> attempts = attempts_from(saved.substr(head, saved.size() - head - kChecksumBytes));
  attempts.at(0).progress.waiting.push_back({{2, {0, 99}}, Box::whole(2)});
  shell.write("saved", resealed(saved.substr(0, head) + bytes_of(attempts) + std::string(kChecksumBytes, ' ')));
  CHECK_THAT(shell.run("cutdensity verify records/short --checkpoint saved").err, has_text("damaged"));
}

TEST_CASE("The bytes of saved progress are those that the manual defines") {
  SavedAttempt attempt = {{.terminals = Terminals(12), .alpha = Exact(1, 3), .most_cells = 5}, {}};
  attempt.progress.waiting.push_back({{2, {0, 1}, {}}, {{-1, -1}, {1}}, 2});
  attempt.progress.rounds = 7;
  WordWriter words;
  const auto wholes = [&words](std::initializer_list<std::uint64_t> values) {
    for (const std::uint64_t value : values) words.whole(value);
  };
  const auto bits = [](double x) { return std::bit_cast<std::uint64_t>(x); };
  wholes({1, 12});
  words.text("1/3");
  wholes({0, 5, 0, 1, 2, 2, 0, 1, 0, 2, bits(-1), bits(-1), 1, bits(1), bits(2)});
  wholes({0, 0, bits(-kInfinity), 0, 0, 0, 0, 7, 0});
  CHECK(bytes_of(std::vector{attempt}) == words.bytes());
  CHECK(words.bytes().substr(8, 8) == std::string("\x0C\0\0\0\0\0\0\0", 8));
}

TEST_CASE("A checkpoint of release 1.2.0 resumes, with less work than a fresh proof") {
  const Shell shell;
  const std::string path =
      shell.run("cat $SOURCE/tests/released/positional-k5.checkpoint >saved; printf %s $PWD/saved").out;
  const Config config = load_config(source_path("tests/released/positional-k5.json"));
  CountingHost fresh;
  CountingHost resumed;
  VerifyOptions options = {.claim = number("1.167"), .terminals = config.terminals, .host = &fresh};
  const Verification expected = verify(config.mixture, options);
  options.host = &resumed;
  const Verification result = verify_with_checkpoint(config.mixture, options, path, {});
  CHECK(result.verdict == Verdict::certified);
  CHECK(result.upper == expected.upper);
  CHECK(resumed.tasks > 0);
  CHECK(resumed.tasks < fresh.tasks);
  CHECK_THAT(shell.read("saved"), has_text("format 2"));
}

TEST_CASE("Progress is found by its plan, however the plans are numbered") {
  // That file has the plan for any number of terminals first, and then the one for 7.
  class OnePlan : public DefaultSteering {
   public:
    void lead(AdaptiveProof& proof) const override {
      proof.attempt({.terminals = Terminals(7)}, [](BranchAndBound& search) {
        CHECK(search.finished());
        return std::vector<std::string>();
      });
    }
  };
  const Shell shell;
  const std::string path =
      shell.run("cat $SOURCE/tests/released/two-plans.checkpoint >saved; printf %s $PWD/saved").out;
  const OnePlan steering;
  const Mixture mixture = sample("1.2965").mixture;
  VerifyOptions options = {
      .claim = number("1.2964"), .terminals = Terminals(7), .method = Method::adaptive, .steering = &steering};
  const Verification renumbered = verify_with_checkpoint(mixture, options, path, {});
  CHECK(renumbered.verdict == Verdict::certified);
  CHECK(renumbered.parts.at(0).name == "all 7 coordinates");

  // The plan that was not tried is still in the file.
  CountingHost host;
  options.steering = nullptr;
  options.host = &host;
  CHECK(verify_with_checkpoint(mixture, options, path, {}).upper == renumbered.upper);
  CHECK(host.tasks == 0);
}

TEST_CASE("A proof that is killed resumes", "[slow]") {
  const std::string verify = "cutdensity verify records/k5 --checkpoint saved";
  const Ran ran = Shell().run(
      verify + " --threads 1 >first & until [ -s saved ]; do sleep 0.01; done; kill -9 $!; wait; " + verify);
  CHECK_THAT(ran.out, has_text("certified") && has_text("trusts"));
}

}  // namespace cutdensity
