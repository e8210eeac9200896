// The JSON Schema of specs. It follows the same declarations as the reader.

#include <cmath>
#include <map>
#include <nlohmann/json.hpp>

#include <congest/experiments/records/fields.hpp>
#include <congest/experiments/runs/judging/oracle_choice.hpp>
#include <congest/experiments/specs/spec_values.hpp>
#include <congest/support/formulas_in_n.hpp>
#include <congest/support/options.hpp>

namespace congest::detail::experiments {
namespace {

using Schema = nlohmann::ordered_json;

Schema any_schema_of(const std::vector<Schema>& schemas) { return {{"anyOf", schemas}}; }

Schema word_schema(const std::vector<std::string>& words) { return {{"enum", words}}; }

Schema one_or_list(const Schema& item) {
  return any_schema_of({item, {{"type", "array"}, {"items", item}}});
}

// This name, or a list that holds it.
Schema name_schema(const std::string& name) {
  const Schema own = word_schema({name});
  return any_schema_of({own, {{"type", "array"}, {"contains", own}}});
}

Schema scalar_schema(const ParameterSpec& spec) {
  if (spec.kind == ParameterKind::flag) return {{"type", "boolean"}};
  if (spec.kind == ParameterKind::text) {
    if (!spec.choices.empty()) return word_schema(spec.choices);
    return {{"type", Schema::array({"string", "number"})}};
  }
  Schema number{{"type", spec.kind == ParameterKind::integer ? "integer" : "number"}};
  if (!std::isinf(spec.minimum)) number["minimum"] = spec.minimum;
  if (!std::isinf(spec.maximum)) number["maximum"] = spec.maximum;
  // Some YAML parsers take 1e6 and 1_000 for text.
  std::vector<Schema> forms{number, {{"type", "string"}, {"pattern", "^[0-9][0-9_.eE+-]*$"}}};
  if (spec.takes_formula) forms.push_back({{"type", "string"}, {"pattern", "\\bn\\b"}});
  if (!spec.choices.empty()) forms.push_back(word_schema(spec.choices));
  return any_schema_of(forms);
}

Schema described(const std::string& help, Schema schema) {
  schema["description"] = help;
  return schema;
}

// Adds a key for each of `specs`, which holds one value.
Schema with_value_keys(Schema keys, const std::vector<ParameterSpec>& specs) {
  for (const ParameterSpec& spec : specs) {
    const Schema value = scalar_schema(spec);
    keys.emplace(spec.name, described(spec.help, takes_list(spec) ? one_or_list(value) : value));
  }
  return keys;
}

// The keys of a plot or a table. An editor offers a record's fields for x and y, but a formula is
// also allowed.
Schema query_keys(const std::vector<ParameterSpec>& options) {
  Schema keys = with_value_keys({}, options);
  for (const char* axis : {"x", "y"}) {
    for (const FieldSpec& field : kRecordFields) {
      if (is_scalar(field.type)) keys[axis]["examples"].push_back(field.name);
    }
  }
  return keys;
}

// A map with just these keys, and with those that the reader ignores.
Schema map_schema(const Schema& keys, const std::vector<std::string>& required) {
  Schema schema{{"type", "object"},
                {"required", required},
                {"properties", keys},
                {"additionalProperties", false}};
  for (const auto& key : keys.items()) {
    if (is_x_key(key.key())) return schema;
  }
  schema["patternProperties"] = {{"^x[-_]", Schema::object()}};
  return schema;
}

class SchemaBuilder {
 public:
  explicit SchemaBuilder(const Catalog& catalog) : catalog_(catalog) {}

  Schema build() {
    Schema keys = with_axis_keys(with_value_keys({}, scalar_keys()),
                                 joined({instance_options(), taking_formulas(model_parameters())}));
    keys["topologies"] = list_key("generators and files", "topology", topology());
    keys["protocols"] = list_key("distributed algorithms", "protocol", algorithm(true, true));
    keys["solvers"] = list_key("centralized algorithms", "solver", algorithm(false, true));
    keys["oracle"] = described("the solver that bounds each optimum", algorithm(false, false));
    keys["plots"] = list_key("figures to draw", "plot", map_schema(query_keys(plot_options()), {}));
    keys["tables"] =
        list_key("tables to write", "table", map_schema(query_keys(table_options()), {"y"}));
    keys["replays"] = list_key("runs to draw as maps, or to write as pages", "replay",
                               map_schema(with_value_keys({}, replay_entry_options()), {}));
    Schema schema{{"$schema", "http://json-schema.org/draft-07/schema#"},
                  {"title", "congest spec"},
                  {"definitions", definitions_}};
    schema.update(map_schema(keys, {"topologies"}));
    return schema;
  }

 private:
  Schema reference(const std::string& name, const Schema& schema) {
    definitions_[name] = schema;
    return {{"$ref", "#/definitions/" + name}};
  }

  Schema list_key(const std::string& help, const std::string& name, const Schema& item) {
    return described(help, one_or_list(reference(name, item)));
  }

  // Adds a key for each of `specs`, which may be an axis. Equal axes share one definition.
  Schema with_axis_keys(Schema keys, const std::vector<ParameterSpec>& specs) {
    for (const ParameterSpec& spec : specs) {
      const Schema value = scalar_schema(spec);
      const Schema axis = one_or_list(takes_list(spec) ? one_or_list(value) : value);
      const std::size_t number = axes_.emplace(axis.dump(), axes_.size()).first->second;
      const Schema shared = reference("axis" + std::to_string(number), axis);
      keys.emplace(spec.name, described(spec.help, {{"allOf", Schema::array({shared})}}));
    }
    return keys;
  }

  Schema topology() {
    const Schema text{{"type", "string"}};
    const auto entry = [&](const char* key, const Schema& value,
                           const std::vector<ParameterSpec>& parameters) {
      const Schema own{{key, value}, {"family", described("the label in records and plots", text)}};
      return map_schema(with_axis_keys(own, joined({parameters, instance_options()})), {key});
    };
    std::vector<Schema> forms{
        text,
        entry("file", described("a path or pattern, relative to the spec", one_or_list(text)), {})};
    for (const Generator& generator : generators_with(catalog_.generators())) {
      forms.push_back(entry("generator", described(generator.summary, name_schema(generator.name)),
                            generator.parameters));
    }
    return any_schema_of(forms);
  }

  // An oracle is a solver without axes.
  Schema algorithm(bool protocol, bool with_axes) {
    std::vector<Schema> forms;
    std::vector<std::string> names;
    const auto add = [&](const Algorithm& entry) {
      names.push_back(entry.name);
      const Schema own{{"name", described(entry.summary, name_schema(entry.name))}};
      const std::vector<ParameterSpec> specs = parameters_of(entry);
      forms.push_back(map_schema(
          with_axes ? with_axis_keys(own, specs) : with_value_keys(own, specs), {"name"}));
    };
    for (const Algorithm& entry : catalog_.entries()) {
      if (entry.is_protocol() == protocol) add(entry);
    }
    if (!with_axes) add(automatic_oracle());
    forms.push_back(word_schema(names));
    return any_schema_of(forms);
  }

  const Catalog& catalog_;
  Schema definitions_;
  std::map<std::string, std::size_t> axes_;  // Their numbers, by their text.
};

}  // namespace

std::string schema_text(const Catalog& catalog) {
  return SchemaBuilder(catalog).build().dump(2, ' ', false, Schema::error_handler_t::replace) +
         '\n';
}

}  // namespace congest::detail::experiments
