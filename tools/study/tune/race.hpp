// Ranks candidates by racing: all meet the same draws, and each is cut off once it cannot win.
#pragma once

#include <compare>
#include <functional>
#include <vector>

#include <consensim/study/tune/pilot.hpp>
#include <consensim/study/tune/search_space.hpp>

namespace consensim {

// Lower is better.
struct Score {
  enum class Outcome { on_target, short_of_target, broken };

  Outcome outcome = Outcome::broken;
  double value = types::unbounded;  // the cost; or else the error; or else how soon it broke
  // Counts are whole, so costs form terraces. The final error tells which way leads to the next.
  double error = 0;
  bool rebounds = false;  // the error, on the first draw

  auto operator<=>(const Score&) const = default;
  // Whether it is better by more than this share.
  bool beats(const Score& other, double share) const;
};

class Race {
 public:
  using Point = TuningSpace::Point;

  struct Rules {
    const CostColumn* objective = nullptr;
    std::int64_t horizon = unlimited;  // in iterations
    int draws = 1;
    // Asked by whoever proposes candidates.
    std::function<bool(const Race&)> may_go_on;
  };
  struct Candidate {
    Score score;
    Point point;
  };

  Race(Testbed& testbed, const TuningSpace& space, Rules rules)
      : testbed_(testbed), space_(space), rules_(std::move(rules)) {}

  const TuningSpace& space() const { return space_; }
  bool may_go_on() const { return rules_.may_go_on(*this); }

  Candidate enter(Point point);

  // The best first. The rest need at least one candidate.
  const std::vector<Candidate>& ranking() const { return ranking_; }
  const Candidate& best() const { return ranking_.front(); }
  const Pilot& leader() const { return leader_.front(); }  // its first draw
  bool broke() const { return best().score.outcome == Score::Outcome::broken; }
  bool reached() const { return best().score.outcome == Score::Outcome::on_target; }

 private:
  bool is_hopeless(const Pilot& pilot, std::size_t draw) const;
  Score score_of(const std::vector<Pilot>& pilots) const;

  Testbed& testbed_;
  const TuningSpace& space_;
  Rules rules_;
  std::vector<Candidate> ranking_;
  std::vector<Pilot> leader_;  // by draw
};

}  // namespace consensim
