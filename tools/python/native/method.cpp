// A Python generator as a round method. It is resumed once for each exchange, to compute and
// broadcast, and once more at the end of an iteration, to absorb and yield the estimate.
#include <utility>

#include <fmt/format.h>

#include <consensim/sim/model/run.hpp>

#include "nodes.hpp"
#include "python_plugins.hpp"

namespace consensim::python {
namespace {

// What all runs of a method share.
struct Definition {
  Shared method;
  RoundTraits traits;
  int exchanges;
  Knows knows;
  std::vector<std::string> schedules;  // the parameters that are
  bool compresses;
  StopFlag stop;
};

class GeneratorRounds final : public detail::RoundBehaviour {
 public:
  GeneratorRounds(const Definition& definition, const Settings& settings,
                  const Knowledge& knowledge)
      : exchanges_(definition.exchanges),
        one_by_one_(definition.traits.one_by_one),
        stop_(definition.stop) {
    Nodes::Facts facts{.traits = definition.traits, .stop = stop_};
    if (definition.compresses) facts.compress = read_compressor(settings, knowledge);
    if (definition.knows.spectrum) facts.spectrum = knowledge.spectrum();
    if (definition.knows.curvature) facts.curvature = knowledge.curvature();
    with_python([&] {
      const nb::object nodes = nb::cast(Nodes(std::move(facts)));
      nodes_ = nb::cast<Nodes*>(nodes);
      const nb::object values = object_of(settings.value());
      for (const std::string& name : definition.schedules) {
        values[name.c_str()] = Schedule(settings[name]);
      }
      if (definition.compresses) values["compressor"] = nodes.attr("_compress");
      held_nodes_ = share(nodes);
      generator_ = share(definition.method->attr("begin")(nodes, values));
    });
  }

  int exchanges(std::int64_t /*iteration*/) const override { return exchanges_; }
  bool due(const LinkAt& /*link*/) const override { return true; }

  // What the generator does before its first broadcast is part of the first compute.
  Work start(const detail::Stage& /*stage*/, NodeId /*first*/, NodeId /*last*/) override {
    return {};
  }

  Work compute(const detail::Stage& stage, NodeId first, NodeId last,
               const detail::Exchange& exchange) override {
    if (first > 0 || last < stage.nodes) detail::misuse("this method updates all nodes at once");
    return resume(stage, exchange, true);
  }

  // The sums come in batches of nodes, and are whole with the last.
  Work absorb(const detail::Stage& stage, NodeId /*first*/, NodeId last,
              const detail::Exchange& exchange) override {
    if (last < stage.nodes) return {};
    if (one_by_one_) nodes_->keep_messages(stage);
    if (exchange.last()) return resume(stage, exchange, false);
    if (stage.work != nullptr) std::fill_n(stage.work, stage.nodes, Work{});
    return {};
  }

 private:
  Work resume(const detail::Stage& stage, const detail::Exchange& exchange, bool sending) {
    try {
      return with_python([&] {
        nodes_->enter(stage, exchange, sending);
        try {
          advance(sending);
        } catch (...) {
          nodes_->leave();
          throw;
        }
        return nodes_->leave();
      });
    } catch (const std::exception&) {
      if (*stop_) throw Interrupted();
      throw;
    }
  }

  void advance(bool sending) {
    const nb::object yielded = nb::steal(PyIter_Next(generator_->ptr()));
    if (!yielded.is_valid()) {
      if (PyErr_Occurred() != nullptr) throw nb::python_error();
      throw std::runtime_error("the method returned, but must loop until the engine stops it");
    }
    if (sending) {
      if (nodes_->has_broadcast() && yielded.is_none()) return;
      refuse_yield(fmt::format("expected `yield nodes.{}(...)`, which makes the exchange",
                               nodes_->sending_call())
                       .c_str());
    }
    try {
      nodes_->take_estimates(yielded);
    } catch (const nb::builtin_exception& error) {
      refuse_yield(error.what());
    }
  }

  [[noreturn]] void refuse_yield(const char* why) const {
    const nb::object frame = generator_->attr("gi_frame");
    throw std::runtime_error(fmt::format("{}, line {}: {}",
                                         text_of(frame.attr("f_code").attr("co_filename")),
                                         text_of(frame.attr("f_lineno")), why));
  }

  KnownThread thread_;
  int exchanges_;
  bool one_by_one_;
  StopFlag stop_;
  Shared held_nodes_;
  Nodes* nodes_ = nullptr;
  Shared generator_;
};

Definition definition_of(nb::handle method, const StopFlag& stop) {
  const auto is = [&](const char* key, const char* word) {
    return text_of(method.attr(key)) == word;
  };
  const auto knows = [&](const char* fact) {
    return nb::cast<bool>(method.attr("knows").attr("__contains__")(fact));
  };
  const int exchanges = nb::cast<int>(method.attr("exchanges"));
  const RoundTraits traits{.weights = is("weights", "unit") ? Weights::unit : Weights::metropolis,
                           .messages = is("messages", "changes")     ? Messages::changes
                                       : is("messages", "shares")    ? Messages::shares
                                       : is("messages", "addressed") ? Messages::addressed
                                                                     : Messages::values,
                           .parts = nb::cast<int>(method.attr("parts")),
                           .one_by_one = nb::cast<bool>(method.attr("one_by_one")),
                           .scalars = nb::cast<int>(method.attr("scalars")),
                           .several_exchanges = exchanges > 1};
  Definition definition{.method = share(method),
                        .traits = traits,
                        .exchanges = exchanges,
                        .knows = {.spectrum = knows("spectrum"), .curvature = knows("curvature")},
                        .compresses = false,
                        .stop = stop};
  for (const nb::handle key : method.attr("parameters")) {
    const std::string kind = text_of(key.attr("kind"));
    if (kind == "compressor") definition.compresses = true;
    if (kind == "threshold" || kind == "step_schedule") {
      definition.schedules.push_back(text_of(key.attr("name")));
    }
  }
  return definition;
}

Needs needs_of(nb::handle method) {
  const std::string graphs = text_of(method.attr("graphs"));
  return {.smooth = nb::cast<bool>(method.attr("smooth")),
          .graphs = graphs == "any"        ? Graphs::any
                    : graphs == "balanced" ? Graphs::balanced
                                           : Graphs::plain};
}

}  // namespace

Method method_of(nb::handle method, const StopFlag& stop) {
  const Definition definition = definition_of(method, stop);
  const RoundTraits& traits = definition.traits;
  const detail::RowShape message{traits.parts, traits.scalars};
  Method made{.declaration = declaration_of(method),
              .layout = {.state = {1},
                         .link = traits.one_by_one ? message : detail::RowShape{},
                         .message = message,
                         .weights = traits.weights},
              .rounds = traits,
              .needs = [needs = needs_of(method)](const Settings& /*settings*/) { return needs; },
              .theory = [](const Settings& /*settings*/,
                           const InstanceFacts& /*facts*/) { return Theory{}; },
              .make =
                  [definition](const Settings& settings, const Knowledge& knowledge) {
                    return std::make_unique<GeneratorRounds>(definition, settings, knowledge);
                  },
              .knows = definition.knows,
              .together = true,
              .fingerprint = text_of(method.attr("fingerprint")()),
              .takes_optimizer = nb::cast<bool>(method.attr("optimizer"))};
  detail::add_engine_keys(made);
  return made;
}

}  // namespace consensim::python
