// The cells of the tables that compare methods, whether the study has ended or not.
#pragma once

#include <functional>
#include <span>
#include <string>
#include <vector>

#include <consensim/study/output/result_files.hpp>

#include "display/terminal.hpp"

namespace consensim::cli {

std::string status_text(const MethodTrials& method);

class CostTable {
 public:
  // Both must outlive this. In a `provisional` table, a leader is marked unless it is clear.
  CostTable(const std::vector<std::string>& labels, std::span<const PointSummary> points,
            bool shows_accuracy, bool provisional = false)
      : labels_(labels), points_(points), accuracy_(shows_accuracy), provisional_(provisional) {}

  // Each has a heading. Work has a table of its own, since one for all costs would be too wide.
  std::vector<Row> rows(const PointSummary& point);
  std::vector<Row> rows_of_work(const PointSummary& point);
  // With the winner and the answer's measure first, and only the columns that say more.
  std::vector<Row> brief_rows(const PointSummary& point, const Answer& answer);

  std::string cost_cell(const PointSummary& point, std::size_t method, std::size_t cost);
  std::string error_cell(const PointSummary& point, std::size_t method);
  std::string error_noun() const { return accuracy_ ? "accuracy" : "error"; }
  bool is_shown(std::size_t cost) const;
  bool any_method(const std::function<bool(const MethodTrials&)>& holds) const;

  // Of the cells that have been made. May be empty.
  std::string legend() const;

 private:
  void add_cost(std::vector<Row>& rows, const PointSummary& point, std::size_t cost);
  void add_error(std::vector<Row>& rows, const PointSummary& point);
  void add_costs(std::vector<Row>& rows, const PointSummary& point, bool work);
  std::string mark(const PointSummary& point, const Verdict& verdict, std::size_t method);

  const std::vector<std::string>& labels_;
  std::span<const PointSummary> points_;
  bool accuracy_;
  bool provisional_;
  bool any_best_ = false;
  bool any_spread_ = false;
  bool any_unclear_ = false;
  bool any_unranked_ = false;
  bool status_omitted_ = false;  // where it is `converged` throughout
};

}  // namespace consensim::cli
