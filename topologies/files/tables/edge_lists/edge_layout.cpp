// Which separator makes a table a list of links.
#include <algorithm>

#include <fmt/format.h>

#include <consensim/core/data/tables/separator.hpp>
#include <consensim/topologies/files/tables/edge_lists/edge_ends.hpp>

namespace consensim {
namespace {

// A separator, and what it leaves unexplained.
struct Split {
  EdgeLayout layout;
  LinkTrial links;
  int faults = 0;  // signs that the lines were cut at the wrong places
  int doubts = 0;  // things that few lists of links have

  int demerits() const { return faults + doubts; }
};

// Whether one end always has another separator within it, and the other never.
bool is_lopsided(const LinkSample& sample, Ends ends) {
  const auto is_mixed = [](const std::string& cell) {
    return cell.find_first_of(" \t,;|") != std::string::npos;
  };
  const auto is_plain = [&](const std::string& cell) { return !is_mixed(cell); };
  return (sample.all(ends[0], is_mixed) && sample.all(ends[1], is_plain)) ||
         (sample.all(ends[1], is_mixed) && sample.all(ends[0], is_plain));
}

Split split_of(const TableText& text, const GraphBuilder& graph) {
  Split split{{.text = text}};
  EdgeLayout& layout = split.layout;
  drop_counts(layout);
  if (TableReader table(layout.text, edge_list_hints()); !text.header && header_is_a_link(table)) {
    layout.text.header = false;
  }
  const LinkSample sample(layout.text);
  choose_ends(layout, sample, graph);
  const Ends ends = layout.ends;
  if (std::max(ends[0], ends[1]) >= sample.columns.size()) return split;
  split.links = sample.links(ends);
  const auto is_cut_well = [](const std::string& cell) {
    return !cell.empty() && !has_loose_separator(cell) && !is_arrow(cell);
  };
  split.faults = (sample.regular ? 0 : 1) + (is_lopsided(sample, ends) ? 1 : 0) +
                 (sample.all(ends[0], is_cut_well) && sample.all(ends[1], is_cut_well) ? 0 : 2);
  split.doubts = split.links.ends_overlap() || sample.rows() == 1 ? 0 : 1;
  const auto has_gap = [](const std::string& cell) {
    return !is_arrow(cell) && (cell.find(' ') != std::string::npos || find_arrow(cell).size > 0);
  };
  if (layout.relation && sample.all(*layout.relation, has_gap)) ++split.doubts;
  const auto is_value = [](const std::string& cell) {
    return !is_text(cell) || cell.starts_with('{');
  };
  for (const std::size_t column :
       sample.names.others({ends[0], ends[1], layout.relation.value_or(ends[0])})) {
    if (sample.names.from_header || column >= sample.columns.size()) break;
    if (sample.all(column, is_value)) continue;
    ++split.doubts;
    break;
  }
  return split;
}

}  // namespace

EdgeLayout find_edge_layout(const TableText& text, const GraphBuilder& graph) {
  if (text.separator_is_known) return split_of(text, graph).layout;
  std::vector<Split> rivals;
  for (const char separator : rival_separators(text.text, text.separator)) {
    try {
      rivals.push_back(split_of(text.with(separator), graph));
      if (rivals.back().faults > 0) rivals.pop_back();
    } catch (const InputError&) {
      continue;  // it is no rival
    }
  }
  if (rivals.empty()) return split_of(text, graph).layout;
  const Split& rival = *std::ranges::min_element(rivals, {}, &Split::demerits);
  std::optional<Split> likeliest;
  try {
    likeliest = split_of(text, graph);
  } catch (const RivalEnds&) {
    throw;
  } catch (const InputError&) {
    if (rival.demerits() > 0) throw;
    return rival.layout;
  }
  const int usual = likeliest->demerits();
  // Names often hold spaces and commas, but never tabs.
  const bool sure = text.separator == '\t' && likeliest->faults == 0;
  if (sure || likeliest->links == rival.links) return likeliest->layout;
  if ((rival.demerits() == 0 && usual > 0) || likeliest->faults >= 2) return rival.layout;
  if (rival.demerits() >= usual && rival.demerits() > 0) return likeliest->layout;
  graph.refuse(
      fmt::format(R"(it is ambiguous: its lines can be split in two ways; set "separator" )"
                  R"(to "{}" or "{}")",
                  separator_name(text.separator), separator_name(rival.layout.text.separator)));
}

}  // namespace consensim
