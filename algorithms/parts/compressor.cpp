// Each built-in compressor C contracts: on average |C(v) - v|^2 is at most a share of |v|^2
// below 1.
#include <algorithm>
#include <bit>
#include <cmath>
#include <utility>

#include <consensim/algorithms/parts/compressor.hpp>
#include <consensim/algorithms/parts/schedule.hpp>
#include <consensim/core/error.hpp>
#include <consensim/core/settings/names.hpp>

namespace consensim {
namespace {

constexpr const char* compressor_type_name = "compressor";

// To tell so many values apart.
std::int64_t bits_for(std::uint64_t values) { return std::bit_width(values - 1); }

// `bits_of(entries, kept)` gives the size for a vector that long. A model keeps the same share.
Bits sized(const Node& node, int entries, int kept, auto bits_of) {
  if (node.model_size() == node.dimension()) return {bits_of(entries, kept)};
  const auto grown = [&](int count) {
    const double exact = count * static_cast<double>(node.model_size()) / node.dimension();
    return std::max<std::int64_t>(std::llround(exact), 1);
  };
  return {bits_of(entries, kept), bits_of(grown(entries), grown(kept))};
}

// How many entries to keep.
class Kept {
 public:
  explicit Kept(const Settings& settings)
      : count_(settings.has("k") ? settings["k"].real() : 0),
        share_(settings.has("share") ? settings["share"].real() : 0) {}

  int of(int dimension) const {
    return static_cast<int>(
        std::clamp<double>(count_ + std::round(share_ * dimension), 1, dimension));
  }

 private:
  double count_;
  double share_;
};

Declaration keeping(std::string name, std::string help) {
  return {std::move(name),
          std::move(help),
          {parameter("k", types::integer(1), "How many; all, if there are fewer.").optional(),
           parameter("share", up_to_one(),
                     "In place of k: that share of the dimension, rounded, and at least 1.")
               .optional()},
          [](const Settings& settings) {
            if (settings.has("k") != settings.has("share")) return;
            throw InputError(settings.place(), R"(give exactly one of "k" and "share")");
          }};
}

Compress top_k(const Settings& settings) {
  return [kept = Kept(settings)](Node& node, Vector v) {
    const int k = kept.of(v.size());
    // A number that is no longer one must not upset the ordering.
    const auto size = [&](int i) { return std::isnan(v[i]) ? types::unbounded : std::abs(v[i]); };
    double* sizes = node.scratch().data();
    for (int i = 0; i < v.size(); ++i) sizes[i] = size(i);
    std::nth_element(sizes, sizes + k - 1, sizes + v.size(), std::greater<>());
    const double least = sizes[k - 1];
    auto ties = std::count(sizes, sizes + k, least);
    for (int i = 0; i < v.size(); ++i) {
      const bool keep = size(i) > least || (size(i) == least && ties-- > 0);
      v[i] = keep ? v[i] : 0;
    }
    return sized(node, v.size(), k, [&](std::int64_t entries, std::int64_t count) {
      return count * (node.real_bits() + bits_for(entries));
    });
  };
}

// The receiver draws the same places from a seed.
Compress random_k(const Settings& settings) {
  return [kept = Kept(settings)](Node& node, Vector v) {
    constexpr std::int64_t seed_bits = 64;
    const int k = kept.of(v.size());
    for (int i = 0, wanted = k; i < v.size(); ++i) {
      const bool keep = std::cmp_less(node.random().below(v.size() - i), wanted);
      wanted -= keep ? 1 : 0;
      v[i] = keep ? v[i] : 0;
    }
    return sized(node, v.size(), k, [&](std::int64_t /*entries*/, std::int64_t count) {
      return count * node.real_bits() + seed_bits;
    });
  };
}

Compress qsgd(const Settings& settings) {
  return [levels = settings["levels"].integer()](Node& node, Vector v) {
    const auto s = static_cast<double>(levels);
    const double d = v.size();
    const double unit = norm(v) / s;
    const double shrunk = unit / (1 + std::min(d / (s * s), std::sqrt(d) / s));
    for (int i = 0; unit > 0 && i < v.size(); ++i) {
      const double level = std::floor(std::abs(v[i]) / unit + node.random().uniform());
      v[i] = std::copysign(level * shrunk, v[i]);
    }
    return sized(node, v.size(), v.size(), [&](std::int64_t entries, std::int64_t /*count*/) {
      return node.real_bits() + entries * (1 + bits_for(levels + 1));
    });
  };
}

Compress signs(const Settings& /*settings*/) {
  return [](Node& node, Vector v) {
    double total = 0;
    for (int i = 0; i < v.size(); ++i) total += std::abs(v[i]);
    const double mean = total / v.size();
    for (int i = 0; i < v.size(); ++i) v[i] = v[i] < 0 ? -mean : mean;
    return sized(node, v.size(), v.size(), [&](std::int64_t entries, std::int64_t /*count*/) {
      return node.real_bits() + entries;
    });
  };
}

const std::vector<CustomCompressor>& built_in_compressors() {
  static const std::vector<CustomCompressor> all{
      {keeping("top_k", "The k entries of largest magnitude, with their places."), top_k},
      {keeping("random_k", "k entries at random, not rescaled, with a seed for their places."),
       random_k},
      {{"qsgd",
        "The norm, and each entry rounded at random to one of a few levels.",
        {parameter("levels", types::integer(1, 1e9), "How many, above 0.")}},
       qsgd},
      {{"sign", "The mean magnitude, and each entry's sign.", {}}, signs}};
  return all;
}

}  // namespace

Parameter compressor_parameter() {
  std::vector<Declaration> kinds;
  for (const CustomCompressor& kind : built_in_compressors()) kinds.push_back(kind.declaration);
  return parameter("compressor",
                   types::named(compressor_type_name, types::variant(std::move(kinds))),
                   "What is kept of a vector that is sent.")
      .or_else(Value::Object{{"type", "top_k"}, {"share", 0.1}});
}

Compress read_compressor(const Settings& settings, const Knowledge& knowledge) {
  const Settings chosen = settings["compressor"];
  const auto is_it = [&](const CustomCompressor& kind) {
    return kind.declaration.name == chosen.type();
  };
  const std::span<const CustomCompressor> added = knowledge.added_compressors();
  const auto own = std::ranges::find_if(added, is_it);
  return (own != added.end() ? *own : *std::ranges::find_if(built_in_compressors(), is_it))
      .make(chosen);
}

void detail::offer_compressors(Method& method, std::span<const CustomCompressor> added) {
  for (Parameter& key : method.declaration.parameters) {
    if (key.type.name != compressor_type_name) continue;
    method.compressors.assign(added.begin(), added.end());
    for (const CustomCompressor& kind : added) {
      std::erase_if(key.type.variants, [&](const Declaration& other) {
        return same_name(other.name, kind.declaration.name);
      });
      key.type.variants.push_back(kind.declaration);
    }
  }
}

}  // namespace consensim
