// Scores candidates, and cuts off those that can no longer win.
#pragma once

#include <compare>
#include <vector>

#include <consensim/study/tune/audition.hpp>

namespace consensim {

// Lower is better.
struct Score {
  enum class Outcome { on_target, short_of_target, broken };

  Outcome outcome = Outcome::broken;
  double value = types::unbounded;  // the cost; or else the error; or else how soon it broke

  auto operator<=>(const Score&) const = default;
  // Whether it is better by more than this share.
  bool beats(const Score& other, double share) const;
};

// How candidates are compared. Scores under different rules do not compare.
struct JudgingRules {
  const CostColumn* objective = nullptr;
  std::int64_t horizon = unlimited;  // in iterations
  int repetitions = 1;
  // Whether errors are averaged over the end of a run, since the last is partly luck.
  bool smooths = false;
};

class Judge {
 public:
  Judge(Auditions& auditions, JudgingRules rules) : auditions_(auditions), rules_(rules) {}

  Score score(const Value& candidate);
  // Runs it for no longer than the leader, and keeps no score.
  const Audition& probe(const Value& candidate, const Auditions::Enough& enough) const {
    return auditions_.run(candidate, 1, leader().last().iterations, enough);
  }

  // Of the best candidate so far, in its first repetition. There must have been one.
  const Audition& leader() const { return leader_.front(); }
  bool broke() const { return best_.outcome == Score::Outcome::broken; }
  bool reached() const { return best_.outcome == Score::Outcome::on_target; }

 private:
  bool is_hopeless(const Audition& run, std::size_t repetition) const;
  Score score_of(const std::vector<Audition>& runs) const;

  Auditions& auditions_;
  JudgingRules rules_;
  Score best_;
  std::vector<Audition> leader_;  // by repetition
};

}  // namespace consensim
