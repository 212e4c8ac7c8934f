#include <algorithm>
#include <numeric>

#include <doctest/doctest.h>

#include <consensim/core/data/formats/samples.hpp>
#include <consensim/core/settings/json.hpp>

#include "support/files.hpp"
#include "support/refusal.hpp"

using namespace consensim;
using namespace consensim::testing;

namespace {

using Values = std::vector<double>;

Values samples_of(std::string_view text, const std::string& keys = R"("unit": "ms")",
                  Quantity quantity = Quantity::duration) {
  const ScratchFolder folder;
  Value law = parse_json("{" + keys + "}");
  law.set("path", folder.write("delays.txt", text));
  Notes notes;
  return read_samples(Settings(law, "delay"), quantity, notes);
}

}  // namespace

TEST_CASE("a column of delays reads the same however it is written") {
  for (const char* text :
       {"1.5\n20\n", "# measured\n\n1.5\n20", "delay\r\n1.5\r\n20\r\n",
        "My delays\n\nms\n1.5\n20\n", "\"1.5\"\n\"20\"\n", "delay\n1,5\n20,0\n", "1,5;\n20;\n",
        "1.5ms\n0.02s\n", "delay\n1.5 ms\n20000 us\n", "1.5\nNA\n20\n"}) {
    CAPTURE(std::string(text));
    CHECK(samples_of(text) == Values{1.5e6, 20e6});
  }
  CHECK(samples_of("1.5 ms\n0\n2 ms\n", "") == Values{1.5e6, 0, 2e6});
  CHECK(samples_of("seq,RTT\n1,5\n2,7\n", R"("unit": "us", "column": "rtt")") == Values{5e3, 7e3});
  CHECK(samples_of("3\n1 TFLOPS\n", R"("unit": "GFLOPS")", Quantity::speed) == Values{3e9, 1e12});
  CHECK(samples_of("10\n2.5\n", R"("unit": "Mbps")", Quantity::rate) == Values{10e6, 2.5e6});
  CHECK(samples_of("-1\n2.5\n", "", Quantity::number) == Values{-1, 2.5});
}

TEST_CASE("a column of delays that could be misread is refused") {
  check_refusal([] { samples_of("1.5\n2\n", ""); }, {"line 1", "no unit", "delay.unit"});
  check_refusal([] { samples_of("1\n", R"("unit": "sec")"); }, {"delay.unit", "sec"});
  check_refusal([] { samples_of("1\n-2\n"); }, {"line 2", "negative"});
  check_refusal([] { samples_of("1\n1e30\n"); }, {"line 2", "292 years"});
  check_refusal([] { samples_of("1,5\n2,7\n"); }, {"ambiguous", "\"column\""});
  check_refusal([] { samples_of("ms\n1,000\n2\n"); }, {"line 2", "1,000", "ambiguous"});
  check_refusal([] { samples_of("seq,rtt\n1,5\n"); }, {"2 columns", "seq or rtt"});
  check_refusal([] { samples_of("delay\ninf\n1\n2\n"); }, {"line 2", "not a finite number"});
  check_refusal([] { samples_of("delay\n#DIV/0!\n1\n2\n"); }, {"line 2", "#DIV/0!"});
  check_refusal([] { samples_of("\n"); }, {"no rows"});
}

TEST_CASE("the round trips of ping are halved") {
  const std::string unix_ping = R"(PING host (192.0.2.1) 56(84) bytes of data.
settings: timeout=1000ms
64 bytes from 192.0.2.1: icmp_seq=1 ttl=56 time=62.5 ms
64 bytes from 192.0.2.1: icmp_seq=1 ttl=56 time=99.0 ms (DUP!)
Request timeout for icmp_seq 2
64 bytes from 192.0.2.1: icmp_seq=3 ttl=56 time=1 ms
3 packets transmitted, 2 received, 33% packet loss, time 2003ms
rtt min/avg/max/mdev = 1.0/31.7/62.5/30.7 ms)";
  CHECK(samples_of(unix_ping, "") == Values{31.25e6, 0.5e6});
  CHECK(samples_of(unix_ping) == Values{31.25e6, 0.5e6});
  CHECK(samples_of("Antwort von 192.0.2.1: Bytes=32 Zeit=14ms TTL=117\r\n"
                   "Antwort von 192.0.2.1: Bytes=32 Zeit<1ms TTL=117\r\n"
                   "    Minimum = 0ms, Maximum = 14ms, Mittelwert = 7ms\r\n") ==
        Values{7e6, 0.25e6});
  check_refusal([&] { samples_of(unix_ping, R"("unit": "s")"); }, {"delay.unit", "in ms"});
  check_refusal([&] { samples_of(unix_ping, "", Quantity::rate); }, {"gives durations"});
}

TEST_CASE("the public ping log has its published figures") {
  const auto path = public_data("latency/ping_timestamped.log");
  if (!path) return;
  Values delays = samples_of(read_file(*path), "");
  std::ranges::sort(delays);
  REQUIRE(delays.size() == 100);
  CHECK(delays.front() == doctest::Approx(46.2e6 / 2));
  CHECK(delays[49] + delays[50] == doctest::Approx(49.8e6));
  CHECK(delays.back() == doctest::Approx(115e6 / 2));
  CHECK(std::accumulate(delays.begin(), delays.end(), 0.0) / 100 == doctest::Approx(54.915e6 / 2));
}

TEST_CASE("ping is known by the shape of its lines, in any language and encoding") {
  for (const std::string& text : std::vector<std::string>{
           read_case("ping-russian.log"), read_case("fping.log"),
           "a is alive (14.0 ms)\nb is unreachable\nc is alive (16.0 ms)\n",
           ("\xae\xe2 192.0.2.1: \xa1=32 \xa2=14\xac\xe1 TTL=55\n\xae\xe2 192.0.2.1: "
            "\xa2=16\xac\xe1 TTL=55\n"),
           ("icmp_seq=1 ttl=56 \u65f6\u95f4=14.0 \u6beb\u79d2\nicmp_seq=2 ttl=56 \u65f6\u95f4=16 "
            "\u6beb\u79d2\n"),
           "\u6570 =32 \u6642\u9593 =14ms TTL=55\n\u6570 =32 \u6642\u9593 =16ms TTL=55\n",
           "Antwort von 2001:db8::1: Zeit=14ms\nAntwort von 2001:db8::1: Zeit=16ms\n"}) {
    CAPTURE(text);
    CHECK(samples_of(text, "") == Values{7e6, 8e6});
  }
  check_refusal([] { samples_of(read_case("ping-no-replies.log")); }, {"nothing replied"});
}

TEST_CASE("a first row with a missing delay is no header, and keys settle a comma") {
  for (const char* keys : {R"("unit": "ms")", R"("unit": "ms", "column": "delay")"}) {
    CHECK(samples_of(read_case("first-missing.csv"), keys) == Values{2e6, 3e6});
  }
  CHECK(samples_of("1,5\n2,7\n", R"("unit": "ms", "separator": "none")") == Values{1.5e6, 2.7e6});
  CHECK(samples_of("1,5\n2,7\n", R"("unit": "ms", "columns": [1])") == Values{5e6, 7e6});
}
