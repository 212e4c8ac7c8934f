// What the readers of all graph formats share. A reader passes on nodes and links as the file has
// them; the builder makes of those the simple, timed graph that the settings ask for.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <consensim/core/data/input_file.hpp>
#include <consensim/topologies/files/builder/attributes.hpp>
#include <consensim/topologies/files/builder/link_losses.hpp>
#include <consensim/topologies/files/builder/node_ids.hpp>
#include <consensim/topologies/files/builder/node_sites.hpp>
#include <consensim/topologies/files/files.hpp>

namespace consensim {

// What a file says about the direction of a link.
enum class Way {
  both,
  listed,  // from its first end to its second, in a format that is seldom meant as directed
  marked   // the same, and the file says so
};

class GraphBuilder {
 public:
  // `settings` are those of a "file" topology. Both arguments must outlive the builder.
  GraphBuilder(const Settings& settings, Notes& notes);

  const Settings& settings() const { return settings_; }
  const std::string& path() const { return settings_["path"].text(); }
  Notes& notes() { return *notes_; }

  // Says where the reader is, for messages: at line 3, or at "link" 3.
  void at(std::int64_t number, std::string_view noun = "line");
  [[noreturn]] void refuse(const std::string& cause) const;
  void note(const std::string& sentence);
  // What to try if the graph turns out not to be connected.
  void advise(const std::string& advice) { advice_ = advice; }
  // Adds to the line that says how the file was read.
  void understand(const Phrases& phrases) { understood_ = understood_ + phrases; }

  // Refuses counts past the limits or the machine's memory.
  void expect(double nodes, double links);
  // For the links that follow.
  void set_way(Way way) { way_ = way; }
  // For formats that list an edge from both of its ends, which is then no cause for a note.
  void expect_reverse_links() { expects_reverse_ = true; }
  // Whether the settings name any attribute of the links, or this one.
  bool asks_for_attributes() const { return latency_ || bandwidth_ || losses_; }
  bool asks_for(std::string_view attribute) const;
  // Whether the next link's attributes matter at all, and whether this one of a node or link does.
  bool reads_attributes() const { return times_links() || all_weighted_ || no_link_.any(); }
  bool uses(std::string_view attribute) const;

  // Refuses an id that was declared before.
  void declare_node(std::string_view id, Attributes attributes = {});
  // Refuses an id that was not declared.
  NodeId declared_node(std::string_view id) const;
  // Declares the id if it is new.
  NodeId mentioned_node(std::string_view id);
  const NodeIds& ids() const { return ids_; }

  void add_link(NodeId from, NodeId to, Attributes attributes = {});

  GraphFile finish(const InputFile& file) &&;

 private:
  bool is_timing(std::string_view attribute) const;
  EdgeTiming timing_of(Attributes attributes);
  void drop_weak_links();
  bool times_links() const { return by_distance_ || asks_for_attributes(); }
  bool is_no_link(Attributes attributes) const;
  void add_weight(Attributes attributes);
  void note_doubtful_values();
  void add_reverse_links();
  void simplify();
  void time_by_distance(NodeSites::Frame frame);
  std::int64_t count_untimed();

  Settings settings_;
  Notes* notes_;
  bool by_distance_;
  NoLink no_link_;
  std::int64_t no_links_ = 0;
  double latency_share_ = 1;
  std::optional<LinkAttribute> latency_;
  std::optional<LinkAttribute> bandwidth_;
  std::optional<LinkLosses> losses_;
  Way way_ = Way::both;
  std::vector<bool> two_way_;  // by link
  bool any_one_way_ = false;
  bool any_marked_ = false;
  bool expects_reverse_ = false;
  bool all_weighted_ = true;
  NumberReader weights_;
  Phrases understood_;
  std::int64_t number_ = 0;
  std::string_view noun_;
  NumberReader numbers_;
  NodeIds ids_;
  NodeSites sites_;
  std::vector<std::string> link_attributes_;  // the first few names
  std::int64_t self_loops_ = 0;
  std::string advice_;
  Blueprint graph_;
};

// "4 nodes, 3 edges".
std::string size_of(const Blueprint& graph);

// Refuses, at `place`, a graph that is past the limits or the machine's memory.
void require_room(double nodes, double links, bool timed, const std::string& place);

}  // namespace consensim
