// Ways to look for the point with the lowest score. They use only the order of scores, since costs
// are ragged and end at cliffs.
#pragma once

#include <functional>
#include <map>
#include <optional>
#include <vector>

#include <consensim/study/tune/judge.hpp>
#include <consensim/study/tune/search_space.hpp>

namespace consensim {

class Search {
 public:
  using Point = TuningSpace::Point;

  struct Candidate {
    Score score;
    Point point;
  };

  // Each way of looking stops once `may_go_on` says so. No point lies further than a factor of
  // 10^12 from the start.
  Search(const TuningSpace& space, Judge& judge, std::function<bool(const Search&)> may_go_on);

  // Whatever `may_go_on` says.
  Score try_point(Point point);
  // From the best point along one axis, first by `step`: outward in growing steps while that helps,
  // and then into the gaps beside good points, down to `resolution`, or for `most` candidates.
  // Returns whether the best lies between two worse points, or at a bound.
  bool along(std::size_t axis, double step, double resolution, int most);
  // The same from any point.
  void along(Point from, std::size_t axis, double step, double resolution, int most);
  // From `from` in steps of `direction` times `move`, until `patience` steps in a row have gained
  // nothing. Returns the best on the way.
  Candidate walk(Candidate from, const Point& move, int direction, int patience);
  // Nelder and Mead's simplex, which follows the ridges that parameters make together.
  // Returns whether its corners came to agree, in their places or roughly in their scores.
  bool crawl(Point from, double step, double resolution);
  // Tries a child of the best few. Many of these find the dips of a ragged floor.
  void breed();

  const TuningSpace& space() const { return space_; }
  const Judge& judge() const { return judge_; }
  // A run at this point that is not scored, and so may be cut off for another reason than losing.
  const Audition& probe(const Point& point, const Auditions::Enough& enough) const {
    return judge_.probe(space_.settings_at(point), enough);
  }

  // The best first. There must have been one.
  const std::vector<Candidate>& ranking() const { return ranking_; }
  const Point& best() const { return ranking_.front().point; }
  bool may_go_on() const { return may_go_on_(*this); }
  // Whether much better may well lie just ahead: it is about to step past the end of a line, or its
  // last try gained over a tenth.
  bool is_gaining() const { return goes_outward_ || leapt_; }
  // Whether the score was still falling where the range ends.
  bool ran_out(std::size_t axis) const { return ran_out_[axis]; }

 private:
  using Line = std::map<double, Score>;

  bool follow(Line line, Point point, std::size_t axis, double step, double resolution, int most);
  std::optional<double> further_out(const Line& line, std::size_t axis, double step);

  const TuningSpace& space_;
  Point origin_;
  Judge& judge_;
  std::function<bool(const Search&)> may_go_on_;
  std::vector<Candidate> ranking_;
  bool goes_outward_ = false;
  bool leapt_ = false;
  std::vector<bool> ran_out_;
  Random random_{Stream()};
};

}  // namespace consensim
