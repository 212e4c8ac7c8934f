// What is generated from the declarations: the schema, the listings and the starter scenario.
#include <sstream>

#include <doctest/doctest.h>

#include <consensim/core/settings/json.hpp>
#include <consensim/study/help/reference.hpp>
#include <consensim/study/plan/plan.hpp>

#include "support/files.hpp"
#include "support/refusal.hpp"

namespace consensim::testing {
namespace {

void check_schema(const Type& type, const char* expected) {
  Value schema = schema_of(type);
  schema.erase("$schema");
  if (schema["$defs"].object().empty()) schema.erase("$defs");
  CHECK(to_json(schema) == to_json(parse_json(expected)));
}

// Calls `visit` with the name of every key and variant in a type.
template <class Visit>
void for_each_name(const Type& type, Visit visit) {
  for (const Type& part : type.parts) for_each_name(part, visit);
  for (const Parameter& field : type.fields) {
    visit(field.name);
    for_each_name(field.type, visit);
  }
  for (const Declaration& variant : type.variants) {
    visit(variant.name);
    for_each_name(types::object(variant.parameters), visit);
  }
}

TEST_CASE("the schema keeps bounds and lengths") {
  check_schema(types::fraction(),
               R"({"type": "number", "exclusiveMinimum": 0, "exclusiveMaximum": 1})");
  check_schema(types::tuple({types::integer(0), types::choice({"a"})}, 1),
               R"({"type": "array", "items": [{"type": "integer", "minimum": 0}, {"enum": ["a"]}],
                   "minItems": 1, "maxItems": 2})");
}

TEST_CASE("the schema offers a bare name only where no key is required") {
  check_schema(types::variant(
                   {{"plain", "P.", {}}, {"keyed", "K.", {parameter("on", types::flag(), "O.")}}}),
               R"({"anyOf": [
      {"const": "plain", "description": "P."},
      {"type": "object", "properties": {"type": {"const": "plain", "description": "P."}},
       "required": ["type"], "additionalProperties": false},
      {"type": "object", "properties": {"type": {"const": "keyed", "description": "K."},
                                        "on": {"description": "O.", "type": "boolean"}},
       "required": ["type", "on"], "additionalProperties": false}]})");
}

TEST_CASE("the schema defines a named type once, and offers tuning and defaults") {
  const Type size = types::named("step size", types::real());
  check_schema(
      types::object({parameter("a", size, "A.").tuned({}), parameter("b", size, "B.").or_else(2)}),
      R"({"type": "object", "properties": {
      "a": {"description": "A.", "anyOf": [{"$ref": "#/$defs/step_size"},
            {"const": "tune", "description": "Search for the best."}], "default": "tune"},
      "b": {"description": "B.", "anyOf": [{"$ref": "#/$defs/step_size"}], "default": 2}},
      "additionalProperties": false, "$defs": {"step_size": {"type": "number"}}})");
}

TEST_CASE("the committed schema and reference are up to date") {
  const Catalogue catalogue = built_in_catalogue();
  const bool schema_is_current =
      read_file(source_path("scenarios/schema.json")) == to_pretty_json(scenario_schema(catalogue));
  CHECK_MESSAGE(schema_is_current, "run: build/consensim schema > scenarios/schema.json");
  const bool reference_is_current =
      read_file(source_path("docs/reference.md")) == reference_markdown(catalogue);
  CHECK_MESSAGE(reference_is_current, "run: build/consensim list --markdown > docs/reference.md");
}

TEST_CASE("the reference names everything that is declared") {
  const Catalogue catalogue = built_in_catalogue();
  const std::string page = reference_markdown(catalogue);
  for_each_name(scenario_type(catalogue), [&](const std::string& name) {
    CHECK_MESSAGE(page.find('`' + name + '`') != std::string::npos, name);
  });
}

TEST_CASE("a kind can be asked for in several ways") {
  const Catalogue catalogue = built_in_catalogue();
  const std::string methods = list_topic(catalogue, "algorithms");
  for (const char* word : {"algorithm", "Methods", "method"}) {
    CHECK(list_topic(catalogue, word) == methods);
  }
  CHECK(list_topic(catalogue, "topology") == list_topic(catalogue, "topologies"));
  CHECK(list_topic(catalogue, "outages") == list_topic(catalogue, "network.outages"));
  check_mentions(list_topic(catalogue, "distributions"), {"pareto", "distribution of rates"});
  const std::string overview = list_overview(catalogue);
  for (const Method& method : catalogue.methods) {
    check_mentions(methods, {method.declaration.name});
    check_mentions(overview, {method.declaration.name});
  }
  std::istringstream lines(methods + overview);
  for (std::string line; std::getline(lines, line);) CHECK(line.size() <= 100);
}

TEST_CASE("a name shows its ranges, defaults and tuning, and no other name's") {
  const Catalogue catalogue = built_in_catalogue();
  const std::string coca = list_topic(catalogue, "COCA");
  check_mentions(coca, {"penalty", "[a number above 0; tuned]", "polynomial", "label"});
  CHECK(coca.find("walk_admm") == std::string::npos);
  check_mentions(list_topic(catalogue, "small_world"),
                 {"[a number from 0 to 1; default 0.1]", "required]"});
  check_refusal([&] { list_topic(catalogue, "cocoa"); }, {"did you mean \"coca\"?", "topologies"});
  check_refusal([&] { list_topic(catalogue, "zebra"); }, {"zebra", "algorithms"});
}

TEST_CASE("the starter scenario is valid, with its sweep or without, and finds its schema") {
  const Catalogue catalogue = built_in_catalogue();
  const ScratchFolder folder;
  const std::filesystem::path file = folder.path() / "new" / "first.json";
  write_starter(file, catalogue);
  std::string text = read_file(file);
  CHECK(parse_json(read_file(file.parent_path() / parse_json(text)["$schema"].text())) ==
        scenario_schema(catalogue));
  CHECK(parse_json(text)["tune"]["objective"] == "each");
  const Scenario plain(file, catalogue);
  CHECK(make_plan(plain, catalogue).notes.empty());
  const Scenario swept(folder.write("swept.json", text.erase(text.find("// \"sweep\""), 2)),
                       catalogue);
  CHECK(make_plan(swept, catalogue).points.size() == 3);
}

TEST_CASE("the starter overwrites nothing") {
  const Catalogue catalogue = built_in_catalogue();
  const ScratchFolder folder;
  const std::string mine = folder.write("consensim.schema.json", "mine");
  check_refusal([&] { write_starter(mine, catalogue); }, {"exists already"});
  check_refusal([&] { write_starter(folder.path(), catalogue); }, {"folder"});
  const std::filesystem::path schema = write_starter(folder.path() / "a.json", catalogue);
  CHECK(schema.filename() == "consensim-2.schema.json");
  CHECK(write_starter(folder.path() / "b.json", catalogue) == schema);
  CHECK(read_file(mine) == "mine");
}

}  // namespace
}  // namespace consensim::testing
