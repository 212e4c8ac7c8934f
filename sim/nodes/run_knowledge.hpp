// Answers a method's questions before a run, as far as it has declared them.
#pragma once

#include <consensim/sim/model/setup.hpp>

namespace consensim {

class RunKnowledge final : public Knowledge {
 public:
  explicit RunKnowledge(const Setup& setup) : setup_(setup) {}

  Ends spectrum() const override;
  Ends curvature() const override;
  Tree tree() const override;
  std::vector<double> masses() const override;
  Stream shared_stream() const override { return setup_.noise("shared"); }
  std::span<const CustomCompressor> added_compressors() const override {
    return setup_.method.compressors;
  }

 private:
  const Setup& setup_;
};

}  // namespace consensim
