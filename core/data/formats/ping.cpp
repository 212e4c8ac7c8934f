#include <algorithm>

#include <consensim/core/data/cells.hpp>
#include <consensim/core/data/formats/ping.hpp>
#include <consensim/core/data/quoting.hpp>
#include <consensim/core/settings/names.hpp>
#include <consensim/core/time.hpp>

namespace consensim {
namespace {

struct Reply {
  std::string_view milliseconds;
  bool is_bound = false;  // Windows writes "time<1ms"
};

bool mentions(std::string_view line, std::string_view part) {
  return line.find(part) != std::string_view::npos;
}

std::string_view leading_number(std::string_view text) {
  const std::string_view number = text.substr(0, text.find_first_not_of("0123456789.,"));
  return is_number(number) ? number : "";
}

// "ms", or a short word in another script, with nothing after it but a TTL or a remark.
bool is_milliseconds(std::string_view rest) {
  const std::string_view word = take_word(rest);
  if (same_name(word.substr(0, 2), "ms")) return true;
  const auto is_foreign = [](char letter) { return static_cast<unsigned char>(letter) > 127; };
  const std::string_view next = take_word(rest);
  return !word.empty() && word.size() <= 12 && std::ranges::all_of(word, is_foreign) &&
         (next.empty() || next.starts_with('(') || same_name(next.substr(0, 3), "ttl"));
}

// Whether the line has something like "2001:db8::1:", as a reply without a TTL has.
bool has_ipv6_address(std::string_view line) {
  for (std::string_view word; !(word = take_word(line)).empty();) {
    if (mentions(word, "::") || std::ranges::count(word, ':') >= 7) return true;
  }
  return false;
}

// Finds "time=12.3 ms". In another language the words differ, but the line has a TTL or an address.
std::optional<Reply> ping_reply_in(std::string_view line) {
  if (line.find_first_of("=<") == std::string_view::npos) return std::nullopt;
  const bool from_host = mentions(lower_case(line), "ttl=") || has_ipv6_address(line);
  for (std::size_t sign = 0; (sign = line.find_first_of("=<", sign)) != std::string_view::npos;) {
    const auto follows = [&](std::string_view key) {
      return sign >= key.size() && same_name(line.substr(sign - key.size(), key.size()), key);
    };
    const bool is_time = follows("time") || (from_host && !follows("seq") && !follows("ttl"));
    const std::string_view after = line.substr(++sign, 64);
    const std::string_view number = leading_number(after);
    if (is_time && !number.empty() && is_milliseconds(after.substr(number.size()))) {
      return Reply{number, line[sign - 1] == '<'};
    }
  }
  return std::nullopt;
}

// Finds "[0], 64 bytes, 14.0 ms" or "is alive (14.0 ms)".
std::optional<Reply> fping_reply_in(std::string_view line) {
  for (const std::string_view before : {" bytes, ", " is alive ("}) {
    const std::size_t start = line.find(before);
    if (start == std::string_view::npos) continue;
    const std::string_view after = line.substr(start + before.size());
    const std::string_view number = leading_number(after);
    if (!number.empty() && after.substr(number.size()).starts_with(" ms")) return Reply{number};
  }
  return std::nullopt;
}

// Whether the line is one that ping or fping writes even if nothing replies.
bool shows_probing(std::string_view line) {
  const bool starts = same_name(line.substr(0, 4), "ping") && mentions(line, " bytes");
  return starts || mentions(line, "icmp_seq=") || mentions(line, "], timed out") ||
         mentions(line, "packet loss") || mentions(line, "(100%") ||
         line.ends_with(" is unreachable");
}

}  // namespace

PingLog read_ping(const TableText& text) {
  PingLog log;
  NumberReader numbers;
  bool probed = false;
  bool has_values = false;
  std::string_view rest = text.text;
  for (std::int64_t number = text.lines_above + 1; !rest.empty(); ++number) {
    const std::string_view line = trim(take_line(rest));
    if (line.empty() || is_comment(line)) continue;
    std::optional<Reply> reply = ping_reply_in(line);
    if (!reply) reply = fping_reply_in(line);
    if (!reply) {
      ++log.other_lines;
      probed = probed || shows_probing(line);
      has_values = has_values || is_number(line.substr(line.find_last_of(",;\t") + 1));
    } else if (mentions(line, "DUP!") || mentions(line, "duplicate for")) {
      ++log.duplicates;
    } else {
      const double round_trip = *numbers.read(reply->milliseconds, number) * 1e6;
      if (round_to_time(round_trip) == never) {
        throw InputError(place_of(*text.source, number),
                         "the time is longer than the clock's 292 years");
      }
      log.round_trips.push_back(reply->is_bound ? round_trip / 2 : round_trip);
      log.bounds += reply->is_bound ? 1 : 0;
    }
  }
  numbers.finish(*text.source);
  if (log.round_trips.empty() && probed && !has_values) {
    throw InputError(*text.source,
                     "it is the output of ping, but nothing replied, or it shows only the summary");
  }
  return log;
}

}  // namespace consensim
