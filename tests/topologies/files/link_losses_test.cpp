#include <doctest/doctest.h>

#include "../graphs.hpp"
#include "reading.hpp"
#include "support/refusal.hpp"

namespace consensim::testing {
namespace {

constexpr const char* by_pdr = R"("delivery": {"attribute": "pdr"})";
constexpr const char* measured_links =
    "src,dst,pdr\na,b,1\nb,a,0.75\na,b,0.5\nb,c,0.25\nc,b,1\nc,d,1\nd,a,0\na,d,1\nb,a,0.25\n";

TEST_CASE("each direction has the mean of its rows, and an edge needs both") {
  const Read all = graph_in(measured_links, by_pdr);
  CHECK(all.links() == "a-b b-c");
  CHECK(all.graph.losses == std::vector<EdgeLoss>{{0.25, 0.5}, {0.75, 0}});
  check_mentions(all.notes, {"1 link with no delivery", "1 link listed in only one direction"});

  const std::string half = std::string(by_pdr) + R"(, "min_delivery": 0.5)";
  CHECK(graph_in(measured_links, half).links() == "a-b");
  CHECK(graph_in(measured_links, half + R"(, "directed": true)").links() == "a-b b-a c-b c-d a-d");
}

TEST_CASE("where a file lists each edge once, its loss holds both ways") {
  const Read read = graph_in("from,to,p\na,b,0.25\nb,c,\n", R"("loss": {"attribute": "p"})");
  CHECK(read.graph.losses == std::vector<EdgeLoss>{{0.25, 0.25}, {}});
  check_mentions(read.notes, {"network.loss to 1 link"});
}

TEST_CASE("losses that make no sense are refused") {
  check_refusal([] { graph_in("src,dst,pdr\na,b,1\nb,c,85\n", by_pdr); }, {"line 3", "0 to 1"});
  check_refusal([] { graph_in("src,dst,prr\na,b,1\nb,c,1\n", by_pdr); }, {"attribute", "prr"});
  check_refusal([] { graph_in(measured_links, R"("min_delivery": 0.5)"); }, {"\"delivery\""});
}

TEST_CASE("the Grenoble testbed has the links and the loss that pandas finds") {
  const auto path = public_data("topologies/grenoble.k7.gz");
  if (!path) return;
  const Value expected = public_files()["topologies/grenoble.k7.gz"]["expected"];
  const auto graph = graph_of(R"({"type": "file", "min_delivery": 0.5, "path": )" + to_json(*path) +
                              ", " + by_pdr + "}");
  CHECK(graph->edges() == expected["edges_by_min_delivery"]["0.5"].number());
  double sum = 0;
  for (LinkId link = 0; link < graph->links(); ++link) sum += graph->own_loss(link).value();
  CHECK(sum / graph->links() ==
        doctest::Approx(expected["mean_loss_at_0.5"].number()).epsilon(1e-10));
}

}  // namespace
}  // namespace consensim::testing
