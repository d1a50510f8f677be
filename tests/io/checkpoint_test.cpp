#include "io/checkpoint/checkpoint.hpp"

#include "io/checkpoint/proof_bytes.hpp"
#include "tests/helpers/catch.hpp"
#include "tests/helpers/samples.hpp"
#include "tests/helpers/shell.hpp"

namespace cutdensity {
namespace {

/// Counts the tasks, passes everything through bytes, and cancels the proof after some batches.
class CountingHost : public ProofHost {
 public:
  std::vector<TaskOutcome> run(const Mixture& /*mixture*/, const Batch& batch, BatchWorker& local) override {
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
  shell.write("saved", saved);
  shell.write("age.py", R"(import zlib
body = open("saved", "rb").read()[:-18].replace(b"version ", b"version 0")
open("saved", "wb").write(body + b"\n%08x%08x\n" % (zlib.crc32(body), zlib.adler32(body))))");
  CHECK_THAT(shell.run("/usr/bin/python3 age.py; " + verify).err, has_text("another version"));
}

TEST_CASE("A proof that is killed resumes", "[slow]") {
  const std::string verify = "cutdensity verify records/k5 --checkpoint saved";
  const Ran ran = Shell().run(
      verify + " --threads 1 >first & until [ -s saved ]; do sleep 0.01; done; kill -9 $!; wait; " + verify);
  CHECK_THAT(ran.out, has_text("certified") && has_text("trusts"));
}

}  // namespace cutdensity
