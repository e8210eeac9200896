// congest.Node. It uses CPython's own calling convention, since pybind11's dispatch would cost more
// than a message does.

#include <fmt/format.h>

#include <algorithm>
#include <deque>
#include <vector>

#include "python/core/nodes/agent.hpp"
#include "python/core/nodes/simulator.hpp"

namespace congest::python {
namespace {

constexpr std::size_t kAny = SIZE_MAX;

// One call of a method.
struct MethodCall {
  Agent& agent;
  Node& node;
  std::span<PyObject* const> given;

  // None if it was left out.
  py::handle operator[](std::size_t i) const { return i < given.size() ? given[i] : Py_None; }

  [[nodiscard]] Port port(std::size_t i) const { return port_from((*this)[i]); }
  [[nodiscard]] NodeId id(std::size_t i) const {
    return static_cast<NodeId>(whole_from(given[i], "an ID", ~NodeId{0}));
  }
  [[nodiscard]] Tag tag(std::size_t i) const {
    return static_cast<Tag>(whole_from(given[i], "the tag, which comes before the values,", 255));
  }
  [[nodiscard]] Round round(std::size_t i) const {
    return (*this)[i].is_none() ? kNever : whole_from(given[i], "a round");
  }
  [[nodiscard]] double real(std::size_t i) const {
    const double number = PyFloat_AsDouble(given[i]);
    if (PyErr_Occurred() != nullptr) throw py::error_already_set();
    return number;
  }
  // Calls use(number) with an integer for an int, and otherwise with a double. The engine refuses
  // integers from 2^53 up, so larger ones may be rounded.
  template <class Use>
  void with_number(std::size_t i, const Use& use) const {
    if (PyIndex_Check(given[i]) == 0) return use(real(i));
    use(static_cast<std::int64_t>(std::clamp(real(i), -0x1p62, 0x1p62)));
  }
  [[nodiscard]] const char* text(std::size_t i) const {
    if (!PyUnicode_Check(given[i])) throw py::type_error("a name must be a str");
    const char* letters = PyUnicode_AsUTF8(given[i]);
    if (letters == nullptr) throw py::error_already_set();
    return letters;
  }
  [[nodiscard]] Packed values_from(std::size_t first) const {
    Packed packed(detail::NodeAccess::word_bits(node));
    for (PyObject* value : given.subspan(first)) packed.add(value);
    return packed;
  }
};

template <class Body>
py::object outcome_of(const MethodCall& call) {
  using Returned = std::invoke_result_t<Body, const MethodCall&>;
  if constexpr (std::is_void_v<Returned>) {
    Body{}(call);
    return py::none();
  } else if constexpr (std::is_base_of_v<py::handle, Returned>) {
    return Body{}(call);
  } else {
    return py::cast(Body{}(call));
  }
}

// The tables from which CPython makes the class.
struct Members {
  std::vector<PyMethodDef> methods;
  std::vector<PyGetSetDef> attributes;
  std::deque<std::string> docs;

  template <class Body>
  void attribute(const char* name, const char* doc, Body /*body*/) {
    const getter get = [](PyObject* self, void* /*closure*/) {
      return guarded([&] {
        Agent& agent = Agent::of(self);
        return outcome_of<Body>({agent, agent.node, {}});
      });
    };
    attributes.push_back({name, get, nullptr, doc, nullptr});
  }

  template <std::size_t kLeast, std::size_t kMost = kLeast, class Body>
  void method(const char* name, const char* parameters, const char* doc, Body /*body*/) {
    static std::string usage;
    usage = fmt::format("write node.{}({})", name, parameters);
    const auto perform = +[](PyObject* self, PyObject* const* given, Py_ssize_t count) {
      return guarded([&] {
        const auto size = static_cast<std::size_t>(count);
        if (std::clamp(size, kLeast, kMost) != size) throw py::type_error(usage);
        Agent& agent = Agent::of(self);
        return outcome_of<Body>({agent, agent.node, {given, size}});
      });
    };
    add(name, parameters, doc, reinterpret_cast<void (*)()>(perform));
  }

  void add(const char* name, std::string parameters, const char* doc, void (*perform)()) {
    parameters.insert(std::min(parameters.find(", *"), parameters.size()),
                      parameters.empty() ? "/" : ", /");
    docs.push_back(fmt::format("{}($self, {})\n--\n\n{}", name, parameters, doc));
    methods.push_back(
        {name, reinterpret_cast<PyCFunction>(perform), METH_FASTCALL, docs.back().c_str()});
  }
};

using C = const MethodCall&;

void add_knowledge(Members& m) {
  m.attribute("id", "The node's unique ID. By default the IDs are 1 to n.",
              [](C c) { return c.node.id(); });
  m.attribute("id_limit", "An upper bound on all IDs. By default it is n.",
              [](C c) { return c.node.id_limit(); });
  m.attribute("network_size", "n, or a larger number with knows_n='bound'.",
              [](C c) { return c.node.network_size(); });
  m.attribute("degree", "The number of its ports.", [](C c) { return c.node.degree(); });
  m.attribute("ports", "range(degree).", [](C c) {
    return py::handle(reinterpret_cast<PyObject*>(&PyRange_Type))(c.node.degree());
  });
  m.attribute("is_root", "True at exactly one node.", [](C c) { return c.node.is_root(); });
  m.attribute("is_terminal", "Whether it is a terminal.", [](C c) { return c.node.is_terminal(); });
  m.attribute("demand_label", "Nodes with equal labels must be joined. None if it has no demand.",
              [](C c) { return c.node.demand_label(); });
  m.attribute("pairs_as_source", "The numbers of the pairs that start here, counting from 1.",
              [](C c) { return c.node.pairs_as_source(); });
  m.attribute("pairs_as_target", "The numbers of the pairs that end here.",
              [](C c) { return c.node.pairs_as_target(); });
  m.attribute("groups", "The numbers of the groups that contain the node, counting from 1.",
              [](C c) { return c.node.groups(); });
  m.attribute("max_children",
              "The most children that the node may have, or None if there is no limit.",
              [](C c) { return c.node.max_children(); });
  m.attribute("bandwidth", "The most words in a message.", [](C c) { return c.node.bandwidth(); });
  m.attribute("word_bits", "The bits in a word.", [](C c) { return c.node.word_bits(); });
  m.attribute("round", "The current round, counting from 1.", [](C c) { return c.node.round(); });
  m.attribute("parameters", "The run's parameters, by name.", [](C c) {
    if (!c.agent.parameters) {
      c.agent.parameters = owned(PyDictProxy_New(parameters_object(c.node.parameters()).ptr()));
    }
    return c.agent.parameters;
  });
  m.attribute("random", "A random.Random of the node's own, which the run's seed fixes.", [](C c) {
    if (!c.agent.random) c.agent.random = from_package("_values", "NodeRandom")(c.agent.self());
    return c.agent.random;
  });
  m.method<0>("_draw", "", "", [](C c) { return c.node.random().next(); });
  m.method<1>("_draw_below", "bound", "", [](C c) {
    return c.node.random().below(std::max<Word>(whole_from(c[0], "a bound"), 1));
  });
  m.method<1>("weight", "port", "The link's weight, times weight_scale.",
              [](C c) { return c.node.weight(c.port(0)); });
  m.attribute("weight_scale", "Weights are the input's times this power of ten.",
              [](C c) { return c.node.weight_scale(); });
  m.method<1>("port_to", "id", "In the clique, the port to the node with this ID.",
              [](C c) { return port_object(c.node.port_to(c.id(0))); });
  m.method<1>("has_edge", "port", "In the clique, whether the link is an edge of the input.",
              [](C c) { return c.node.has_edge(c.port(0)); });
}

void add_inputs(Members& m) {
  m.method<1, 2>(
      "input", "name, port=None",
      "A number on the node, or on the edge at a port. Declare 'node.NAME' or 'edge.NAME'.",
      [](C c) { return number_object(c.node.input(c.text(0), c.port(1))); });
  m.method<1, 2>("input_list", "name, port=None", "Like input(), for a list of numbers.", [](C c) {
    py::list numbers;
    for (const double number : c.node.input_list(c.text(0), c.port(1))) {
      numbers.append(number_object(number));
    }
    return numbers;
  });
  m.attribute("own_weight", "The node's weight. Declare 'node_weight'.",
              [](C c) { return c.node.own_weight(); });
  m.attribute("max_degree", "The graph's largest degree. Declare 'max_degree'.",
              [](C c) { return c.node.max_degree(); });
  m.method<1>("neighbour_id", "port", "The ID at the link's far end. Declare 'neighbour_ids'.",
              [](C c) { return c.node.neighbour_id(c.port(0)); });
  m.method<1>("has_arc_to", "port", "Whether an arc leads to the neighbour. Declare 'directions'.",
              [](C c) { return c.node.has_arc_to(c.port(0)); });
  m.method<1>("has_arc_from", "port",
              "Whether an arc comes from the neighbour. Declare 'directions'.",
              [](C c) { return c.node.has_arc_from(c.port(0)); });
  m.attribute("arcs_out", "The ports with an arc to the neighbour. Declare 'directions'.",
              [](C c) { return object_of(c.node.arcs_out()); });
  m.attribute("arcs_in", "The ports with an arc from the neighbour. Declare 'directions'.",
              [](C c) { return object_of(c.node.arcs_in()); });
  m.method<1>("weight_to", "port", "The weight of the arc to the neighbour, or None.",
              [](C c) { return c.node.weight_to(c.port(0)); });
  m.method<1>("weight_from", "port", "The weight of the arc from the neighbour, or None.",
              [](C c) { return c.node.weight_from(c.port(0)); });
}

py::object inbox_of(C c) {
  const Inbox inbox = c.node.inbox();
  // Within one step, an inbox changes only by being emptied.
  if (c.agent.inbox && !inbox.empty()) return c.agent.inbox;
  const unsigned word_bits = detail::NodeAccess::word_bits(c.node);
  py::object messages = owned(PyTuple_New(std::ssize(inbox)));
  Py_ssize_t next = 0;
  for (const Message message : inbox) {
    PyTuple_SET_ITEM(messages.ptr(), next++, make_message(message, word_bits).release().ptr());
  }
  return c.agent.inbox = messages;
}

void add_mail(Members& m) {
  m.attribute("inbox", "This round's messages, in the order of their ports.",
              [](C c) { return inbox_of(c); });
  m.method<1, 2>(
      "message_on", "port, tag=None", "This round's message on a port, or None.", [](C c) {
        const Inbox inbox = c.node.inbox();
        const auto found = c[1].is_none() ? inbox.find(c.port(0)) : inbox.find(c.port(0), c.tag(1));
        return found ? make_message(*found, detail::NodeAccess::word_bits(c.node)) : py::none();
      });
  m.method<2, kAny>("send", "port, tag, *values",
                    "Sends on a port, or on each of several. A port carries one message a round.",
                    [](C c) {
                      if (PyIndex_Check(c[0].ptr()) != 0 || c[0].is_none()) {
                        c.node.send(c.port(0), c.tag(1), c.values_from(2));
                      } else {
                        c.node.send(ports_from(c.node, c[0]), c.tag(1), c.values_from(2));
                      }
                    });
  m.method<1, kAny>("send_all", "tag, *values", "Sends one message to every neighbour.",
                    [](C c) { c.node.send_all(c.tag(0), c.values_from(1)); });
  m.method<2, kAny>("send_all_but", "port, tag, *values",
                    "Sends to all neighbours except on this port, which may be None.",
                    [](C c) { c.node.send_all_but(c.port(0), c.tag(1), c.values_from(2)); });
  m.method<2>("forward", "ports, message", "Sends a received message unchanged.", [](C c) {
    Packed words(detail::NodeAccess::word_bits(c.node));
    words.add(c[1].attr("words"));
    c.node.send(ports_from(c.node, c[0]), c[1].attr("tag").cast<Tag>(), words);
  });
  m.method<1>("has_sent", "port", "Whether the port has been used in this round.",
              [](C c) { return c.node.has_sent(c.port(0)); });
  m.method<1>("words_in", "form", "The number of words that a value or a form takes.",
              [](C c) { return Form(c[0]).words(detail::NodeAccess::word_bits(c.node)); });
}

void add_time(Members& m) {
  m.method<0>("next_round", "", "Await this to wait for the next round.", [](C c) {
    c.node.wake_at(c.node.round() + 1);
    return c.agent.make_wait("next_round");
  });
  m.method<0>("next_mail", "", "Await this to wait for a message.", [](C c) {
    c.node.wake_at(kNever);
    return c.agent.make_wait("next_mail");
  });
  m.method<1>("next_mail_or", "round",
              "Await this to wait for a message, but at most until the given round.", [](C c) {
                c.node.wake_at(c.round(0));
                return c.agent.make_wait("next_mail_or");
              });
  m.method<0>("next_wake", "", "Await this to wait for a message or the timer.",
              [](C c) { return c.agent.make_wait("next_wake"); });
  m.method<0>("free_links", "", "After sending, await this to wait until the node may send again.",
              [](C c) {
                c.node.wake_when_links_free();
                return c.agent.make_wait("free_links");
              });
  m.method<1>("sleep_until", "round",
              "Await this to wait for the given round. Any message fails the run.", [](C c) {
                static_cast<void>(c.node.sleep_until(c.round(0)));
                return c.agent.make_wait("sleep_until", true);
              });
  m.method<1>("doze_until", "round",
              "Await this to sleep until the given round. Messages are lost.", [](C c) {
                c.node.doze_until(c.round(0));
                return c.agent.make_wait("doze_until", true);
              });
  m.method<1>("wake_at", "round", "Sets the timer, or clears it for None.",
              [](C c) { c.node.wake_at(c.round(0)); });
  m.attribute("timer", "The round that the timer is set to, or None.",
              [](C c) { return c.node.timer() == kNever ? py::none() : py::cast(c.node.timer()); });
  m.method<0>("halt", "", "Halts the node, as returning does.", [](C c) { c.node.halt(); });
  m.method<1>("fail", "reason", "Ends the run with a ModelViolation.",
              [](C c) { c.node.fail(py::str(c[0]).cast<std::string>()); });
  m.method<2>("_block", "name, arguments", "", [](C c) {
    const char* name = c.text(0);
    const Block block = find_block(name);
    if (block == nullptr) throw py::key_error(name);
    return c.agent.make_wait(name, false, block, c[1]);
  });
}

void set_value(C c) {
  if (PyIndex_Check(c[0].ptr()) == 0) return c.node.set_value(c.real(0));
  if (c[0] >= py::int_(0)) return c.node.set_value(whole_from(c[0], "a value"));
  if (c[0] < py::int_(-(std::int64_t{1} << 53)))
    throw py::value_error("a negative int value must be at least -2^53");
  c.node.set_value(c.real(0));
}

void log_parts(C c) {
  if (detail::NodeAccess::worker(c.node).view().observer == nullptr) return;
  py::list texts;
  for (PyObject* part : c.given) texts.append(py::str(py::handle(part)));
  const py::object line = py::str(" ").attr("join")(texts);
  c.node.log(line.attr("encode")("utf-8", "replace").cast<std::string>());
}

void add_output(Members& m) {
  m.method<1>("mark", "ports", "Puts the link at a port, or at several, into the solution.",
              [](C c) { c.node.mark(ports_from(c.node, c[0])); });
  m.method<1>("mark_arc_to", "port", "Puts the arc to the neighbour into the solution.",
              [](C c) { c.node.mark_arc_to(c.port(0)); });
  m.method<1>("mark_arc_from", "port", "Puts the arc from the neighbour into the solution.",
              [](C c) { c.node.mark_arc_from(c.port(0)); });
  m.method<1>("set_value", "number", "Sets the node's output.", [](C c) { set_value(c); });
  m.method<2>(
      "set_entry", "id, number", "Sets the table's entry for the node with this ID.",
      [](C c) { c.with_number(1, [&](auto number) { c.node.set_entry(c.id(0), number); }); });
  m.method<2>(
      "set_output", "name, number", "Sets a named output, in addition to the value.",
      [](C c) { c.with_number(1, [&](auto number) { c.node.set_output(c.text(0), number); }); });
  m.method<2>(
      "report_sum", "metric, sample", "Adds a sample to a metric that is their sum.",
      [](C c) { c.with_number(1, [&](auto sample) { c.node.report_sum(c.text(0), sample); }); });
  m.method<2>(
      "report_max", "metric, sample", "Adds a sample to a metric that is their maximum.",
      [](C c) { c.with_number(1, [&](auto sample) { c.node.report_max(c.text(0), sample); }); });
  m.method<2>(
      "report_min", "metric, sample", "Adds a sample to a metric that is their minimum.",
      [](C c) { c.with_number(1, [&](auto sample) { c.node.report_min(c.text(0), sample); }); });
  m.method<2>("report_mean", "metric, sample", "Adds a sample to a metric that is their mean.",
              [](C c) { c.node.report_mean(c.text(0), c.real(1)); });
  m.method<1>("phase", "name", "Counts the node's messages from now on under this name.",
              [](C c) { c.node.phase(PhaseName::of(c.text(0))); });
  m.method<1>("hold_phase", "name", "For `with`: a phase that building blocks do not change.",
              [](C c) { return from_package("_values", "held_phase")(c.agent.self(), c[0]); });
  m.method<0>("_hold", "", "", [](C c) { c.agent.holds.emplace_back(c.node); });
  m.method<0>("_release", "", "", [](C c) {
    if (!c.agent.holds.empty()) c.agent.holds.pop_back();
  });
  m.method<0, kAny>("log", "*parts",
                    "Like print(), but writes to a trace or a replay. Other runs ignore it.",
                    [](C c) { log_parts(c); });
  m.method<1>("show_group", "group", "In a replay, draws the node in the colour of this int.",
              [](C c) { c.node.show_group(whole_from(c[0], "a group")); });
  m.method<1, 2>("show_link", "port, shown=True", "In a replay, draws the link as chosen, or not.",
                 [](C c) { c.node.show_link(c.port(0), c.given.size() == 1 || is_true(c[1])); });
  m.method<1, 2>("show_arc_to", "port, shown=True", "Like show_link, for the arc to the neighbour.",
                 [](C c) { c.node.show_arc_to(c.port(0), c.given.size() == 1 || is_true(c[1])); });
  m.method<1, 2>(
      "show_arc_from", "port, shown=True", "Like show_link, for the arc from the neighbour.",
      [](C c) { c.node.show_arc_from(c.port(0), c.given.size() == 1 || is_true(c[1])); });
}

}  // namespace

PyTypeObject* make_node_type() {
  Members& members = *new Members;  // Never freed, because the class points into it.
  for (const auto add : {add_knowledge, add_inputs, add_mail, add_time, add_output}) add(members);
  members.methods.push_back({});
  members.attributes.push_back({});
  const reprfunc spell = [](PyObject* self) {
    return PyUnicode_FromFormat("<congest.Node with ID %u>",
                                reinterpret_cast<NodeObject*>(self)->id);
  };
  const char* doc = "All that a protocol may know and do. Each call is checked against the model.";
  return make_type("congest.Node", sizeof(NodeObject),
                   {{Py_tp_doc, const_cast<char*>(doc)},
                    {Py_tp_dealloc, reinterpret_cast<void*>(free_object)},
                    {Py_tp_repr, reinterpret_cast<void*>(spell)},
                    {Py_tp_methods, members.methods.data()},
                    {Py_tp_getset, members.attributes.data()}});
}

}  // namespace congest::python
