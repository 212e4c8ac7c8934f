#include <algorithm>
#include <cmath>

#include <consensim/study/help/reference.hpp>
#include <consensim/study/scenario/scenario.hpp>

namespace consensim {
namespace {

using Kind = Type::Kind;
using List = Value::List;
using Object = Value::Object;

Value of_type(const char* name) { return Object{{"type", name}}; }
Value any_of(List alternatives) { return Object{{"anyOf", std::move(alternatives)}}; }

// The items of an "anyOf", so that alternatives need not nest.
List alternatives_in(const Value& schema) {
  return schema["anyOf"].is_list() ? schema["anyOf"].list() : List{schema};
}

Value word(const std::string& text, const std::string& help) {
  return Object{{"const", text}, {"description", help}};
}

Value number_schema(const Type& type) {
  Value schema = of_type(type.kind == Kind::integer ? "integer" : "number");
  if (std::isfinite(type.low)) {
    schema.set(type.excludes_low ? "exclusiveMinimum" : "minimum", type.low);
  }
  if (type.high < types::largest_integer) {
    schema.set(type.excludes_high ? "exclusiveMaximum" : "maximum", type.high);
  }
  return schema;
}

Value measure_schema(const std::string& units, const char* example) {
  Value schema = of_type("string");
  schema.set("pattern", R"(^\s*\+?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?\s*()" + units + R"()\s*$)");
  schema.set("examples", List{example});
  return schema;
}

Value array_schema(const Type& type, Value items) {
  Value schema = of_type("array");
  schema.set("items", std::move(items));
  if (type.low > 0) schema.set("minItems", type.low);
  if (std::isfinite(type.high)) schema.set("maxItems", type.high);
  return schema;
}

class Translator {
 public:
  Value document(const Type& type) {
    Value schema = Object{{"$schema", "http://json-schema.org/draft-07/schema#"}};
    const Value root = spell_out(type);
    for (const auto& [key, member] : root.object()) schema.set(key, member);
    schema.set("$defs", definitions_);
    return schema;
  }

 private:
  Value translate(const Type& type) {
    const auto or_zero = [&](const Value& text) {
      return type.excludes_low ? text : any_of({text, Object{{"enum", List{0, "0"}}}});
    };
    if (type.kind == Kind::rate) {
      return define("rate", measure_schema("[kKmMgGtT]?(bps|b/s|bit/s)", "10Mbps"));
    }
    if (type.kind == Kind::speed) {
      return define("speed",
                    measure_schema("[kKmMgGtTpP]?[fF][lL][oO][pP]([sS]|[sS]?/[sS])", "5GFLOPS"));
    }
    if (type.kind == Kind::duration || type.kind == Kind::fine_duration) {
      return or_zero(define("duration", measure_schema("ns|us|µs|μs|ms|s|min|h", "5ms")));
    }
    if (type.kind == Kind::energy) {
      return or_zero(define("energy", measure_schema("(p|n|u|µ|μ|m|k|M)?(J|Wh)", "50nJ")));
    }
    if (type.kind == Kind::power) {
      return or_zero(define("power", measure_schema("(p|n|u|µ|μ|m|k|M)?W", "52.2mW")));
    }
    return type.name.empty() ? spell_out(type) : define(type.name, spell_out(type));
  }

  Value define(std::string name, Value schema) {
    std::ranges::replace(name, ' ', '_');
    definitions_.set(name, std::move(schema));
    return Object{{"$ref", "#/$defs/" + name}};
  }

  Value spell_out(const Type& type) {
    List parts;
    for (const Type& part : type.parts) parts.push_back(translate(part));
    switch (type.kind) {
      case Kind::flag:
        return of_type("boolean");
      case Kind::integer:
      case Kind::real:
        return number_schema(type);
      case Kind::text:
      case Kind::path:
        return of_type("string");
      case Kind::choice:
        return Object{{"enum", List(type.choices.begin(), type.choices.end())}};
      case Kind::list:
        return array_schema(type, parts.front());
      case Kind::tuple:
        return array_schema(type, parts);
      case Kind::object:
        return object_schema(type.fields, Object{});
      case Kind::variant:
        return variant_schema(type);
      case Kind::either: {
        List flat;
        for (const Value& part : parts) {
          std::ranges::move(alternatives_in(part), back_inserter(flat));
        }
        return any_of(std::move(flat));
      }
      default:
        return Object{};
    }
  }

  Value field_schema(const Parameter& field) {
    Value schema = translate(field.type);
    // Whatever stands beside a "$ref" is ignored, so that needs a wrapper too.
    if (field.tuning || schema.find("$ref") != nullptr) schema = any_of(alternatives_in(schema));
    if (field.tuning) schema.find("anyOf")->list().push_back(word("tune", "Search for the best."));
    schema.object().emplace(schema.object().begin(), "description", field.help);
    if (field.tuning) schema.set("default", "tune");
    if (!field.fallback.is_null()) schema.set("default", field.fallback);
    return schema;
  }

  // Whatever is in `properties` already is required.
  Value object_schema(const std::vector<Parameter>& fields, Object properties) {
    List required;
    for (const auto& property : properties) required.emplace_back(property.first);
    for (const Parameter& field : fields) {
      properties.emplace_back(field.name, field_schema(field));
      if (field.required) required.emplace_back(field.name);
    }
    Value schema = of_type("object");
    schema.set("properties", std::move(properties));
    if (!required.empty()) schema.set("required", std::move(required));
    schema.set("additionalProperties", false);
    return schema;
  }

  Value variant_schema(const Type& type) {
    List forms;
    for (const Declaration& variant : type.variants) {
      const Value name = word(variant.name, variant.help);
      if (std::ranges::none_of(variant.parameters, &Parameter::required)) forms.push_back(name);
      forms.push_back(object_schema(variant.parameters, {{"type", name}}));
    }
    return any_of(std::move(forms));
  }

  Value definitions_ = Object{};
};

}  // namespace

Value schema_of(const Type& type) { return Translator().document(type); }

Value scenario_schema(const Catalogue& catalogue) {
  // A sweep's keys are free, which a declaration cannot say: its values are translated in its
  // place.
  Type scenario = scenario_type(catalogue);
  Parameter& sweep = *std::ranges::find(scenario.fields, "sweep", &Parameter::name);
  sweep.type = types::either({types::list(types::anything()), range_type()});
  Value schema = schema_of(scenario);
  Value& values = *schema.find("properties")->find("sweep");
  values = Object{{"description", sweep.help},
                  {"type", "object"},
                  {"additionalProperties", any_of(alternatives_in(values))}};

  // A sweep may supply a whole section.
  const Value required = schema["required"];
  schema.erase("required");
  schema.set("if", Object{{"required", List{"sweep"}}});
  schema.set("else", Object{{"required", required}});

  const Object header{{"title", "consensim scenario"}, {"allowComments", true}};
  schema.object().insert(schema.object().begin() + 1, header.begin(), header.end());
  return schema;
}

}  // namespace consensim
