// JSON, units and declared parameters.
#include <doctest/doctest.h>

#include <consensim/core/numbers/vector.hpp>
#include <consensim/core/settings/json.hpp>
#include <consensim/core/settings/resolve.hpp>
#include <consensim/core/settings/settings.hpp>
#include <consensim/core/settings/units.hpp>

#include "support/refusal.hpp"

namespace consensim::testing {
namespace {

Type example_type() {
  const Declaration walk{"walk",
                         "",
                         {parameter("nodes", types::integer(2, 100), ""),
                          parameter("pause", types::duration(), "").or_else(0),
                          parameter("penalty", types::positive(), "").tuned({}),
                          parameter("route", types::choice({"near", "far"}), "").optional(),
                          parameter("box", types::list(types::real(), 2, 2), "").optional()}};
  return types::variant({walk, {"rest", "", {}}});
}

std::string resolved(std::string_view json) {
  return to_json(resolve(parse_json(json), example_type(), "job"));
}

TEST_CASE("resolving fills in defaults and settles order and letter case") {
  const std::string canonical =
      R"({"type":"walk","nodes":3,"pause":0,"penalty":"tune","route":"far"})";
  CHECK(resolved(R"({"Route": "FAR", /* why not */ "nodes": 3, "TYPE": "Walk"})") == canonical);
  CHECK(resolved(canonical) == canonical);
  CHECK(resolved(R"("rest")") == R"({"type":"rest"})");
}

TEST_CASE("a refusal names the path, the value, what is allowed and the nearest name") {
  const auto refused = [](std::string_view json, std::initializer_list<std::string_view> parts) {
    check_refusal([&] { resolved(json); }, parts);
  };
  refused(R"({"type": "walk", "ndoes": 3})",
          {"job.ndoes", "unknown key", "did you mean \"nodes\""});
  refused(R"({"type": "wlak"})", {"job.type", "\"wlak\"", "did you mean \"walk\"", "rest"});
  refused(R"({"typ": "walk"})", {"job.typ", "did you mean \"type\""});
  refused(R"("walk")", {"job.nodes", "missing"});
  refused(R"({"type": "walk", "nodes": 2.5})",
          {"job.nodes", "2.5", "a whole number from 2 to 100"});
  refused(R"({"type": "walk", "nodes": 1e17})", {"job.nodes", "at most 100"});
  refused(R"({"type": "walk", "nodes": 2, "penalty": 0})", {"job.penalty", "above 0"});
  refused(R"({"type": "walk", "nodes": 2, "pause": 5})", {"job.pause", "5", "needs a unit"});
  refused(R"({"type": "walk", "nodes": 2, "box": [1, "x"]})", {"job.box[1]", "a number"});
  refused(R"({"type": "walk", "nodes": 2, "Nodes": 3})", {"job.Nodes", "twice"});
}

TEST_CASE("code that misreads its settings is told which, and how") {
  const Value value = parse_json(R"({"step": {"type": "fading"}})");
  const Settings settings(value, "job");
  CHECK_THROWS_WITH(settings["step"].real(),
                    R"(job.step is read as a number, but is {"type": "fading"})");
  CHECK_THROWS_WITH(settings["beta"], doctest::Contains("job.beta is read, but is not declared"));
}

TEST_CASE("JSON round-trips, and its faults have a place") {
  const Value value = parse_json(R"({"a": [0.1, 1e-300, -3, true, null], "b\n\"": "\u00b5"})");
  CHECK(parse_json(to_json(value)) == value);
  CHECK(parse_json(to_pretty_json(value)) == value);
  check_refusal([] { parse_json("{\n  \"a\": 1,\n}", "s.json"); }, {"s.json: line 3, column 1"});
  check_refusal([] { parse_json(R"({"a": [{"b": 1, "b": 2}]})", "s.json"); },
                {"s.json: a[0].b", "twice"});
  check_refusal([] { parse_json(std::string(1000, '[')); }, {"nested", "64"});
}

TEST_CASE("durations are read to the nanosecond") {
  CHECK(parse_duration("1.5 ms") == 1'500'000);
  CHECK(parse_duration("2\u00b5s") == 2000);
  CHECK(parse_duration("1e-3S") == 1'000'000);
  CHECK(parse_duration("0.5ns") == 1);
  CHECK(parse_duration("1.5min") == 90'000'000'000);
  CHECK(parse_duration("123456789.123456789s") == 123'456'789'123'456'789);
  CHECK(format_seconds(123'000'000'042) == "123.000000042");
  CHECK(format_duration(12'345'678) == "12.3 ms");
  CHECK(format_bits(999'900) == "1.00 Mbit");
  check_refusal([] { parse_duration("0.4ns"); }, {"rounds to 0"});
  check_refusal([] { parse_duration("-1ms"); }, {"negative"});
  check_refusal([] { parse_duration("1,000ms"); }, {"ambiguous"});
  check_refusal([] { parse_duration("3000000h"); }, {"292 years"});
  check_refusal([] { parse_duration("5 days"); }, {"days", "min or h"});
}

TEST_CASE("rates are bits in powers of ten, and what could be bytes is refused") {
  CHECK(parse_rate("2.5 Mbps") == 2.5e6);
  CHECK(parse_rate("10Kbit/s") == 1e4);
  CHECK(parse_rate("1gbps") == 1e9);
  for (const char* text : {"1MBps", "1MB/s", "1Mb", "1MB"})
    check_refusal([&] { parse_rate(text); }, {"ambiguous"});
  check_refusal([] { parse_rate("0"); }, {"above 0"});
}

TEST_CASE("speeds are flops a second, and a price keeps fractions of a nanosecond") {
  for (const char* text :
       {"5GFLOPS", "5 Gflops", "5 GFLOP/s", "5000 Mflop/s", "5e9flops", "5 GFlops/s"})
    CHECK(parse_speed(text) == 5e9);
  CHECK(parse_speed("2PFLOPS") == 2e15);
  for (const char* text : {"5GHz", "5GFLOP", "5Gbps", "5G"})
    check_refusal([&] { parse_speed(text); }, {"not a unit of speed", "GFLOPS"});
  check_refusal([] { parse_speed("5"); }, {"needs a unit"});
  check_refusal([] { parse_speed("0GFLOPS"); }, {"above 0"});
  check_refusal([] { parse_speed("1e400FLOPS"); }, {"finite"});
  CHECK(parse_fine_duration("0.4ns") == 0.4);
  CHECK(parse_fine_duration("1.1us") == 1100);
  check_refusal([] { parse_fine_duration("-1ns"); }, {"negative"});
  check_refusal([] { parse_fine_duration("3000000h"); }, {"292 years"});
  CHECK(format_flops(7.894e9) == "7.89 Gflop");
}

TEST_CASE("time sticks at its end") {
  CHECK(after(never - 1, 5) == never);
  CHECK(after(never, never) == never);
  CHECK(round_to_time(2.5) == 3);
  CHECK(round_to_time(1e30) == never);
}

TEST_CASE("vector formulas work entry by entry") {
  std::vector<double> memory{1, 2, 3, 4, 5, 0, 0, 0, 5, 4, 3, 2, 1, 0, 0, 0};
  Vector a(memory.data(), 5);
  const Vector b(memory.data() + 8, 5);
  CHECK(dot(a, b) == 35);
  a += 2 * (b - a) / 4;
  CHECK(squared_norm(a) == 45);
  a = b;
  CHECK(memory == std::vector<double>{5, 4, 3, 2, 1, 0, 0, 0, 5, 4, 3, 2, 1, 0, 0, 0});
}

}  // namespace
}  // namespace consensim::testing
