#include <congest/support/parameters.hpp>

#include <congest/support/error.hpp>
#include <congest/support/options.hpp>
#include <congest/support/suggest.hpp>
#include "tests/testing/property.hpp"

namespace congest {

TEST_CASE("integers are read as people write them") {
  const ParameterSpec n{.name = "n", .minimum = 1, .choices = {"auto"}};
  for (const char* text : {"1000", "1_000", "1e3", "01000", "+1000", "0.1E4", "1000.0"}) {
    CHECK(std::get<std::int64_t>(n.parse(text)) == 1000);
  }
  CHECK(std::get<std::string>(n.parse("Auto")) == "auto");
  for (const char* text : {"", "0", "-1", "1.000", "1,000", "1e-1", "nan", "1e30", "12x"}) {
    CHECK_THROWS_AS((void)n.parse(text), InputError);
  }
}

TEST_CASE("an option with a syntax of its own is read once, and keeps its text") {
  int reads = 0;
  const ParameterSpec word{
      .name = "word", .kind = ParameterKind::text, .read = [&](std::string_view text) {
        ++reads;
        return text.size();
      }};
  const Parameters options = detail::checked_options({{"word", "four"}}, {word});
  CHECK(options.parsed<std::size_t>("word") == 4);
  CHECK(options.text("word") == "four");
  CHECK(to_text(options.values().at("word")) == "four");
  CHECK(options.parsed("other", 9) == 9);
  CHECK(reads == 1);
}

TEST_CASE("an integer that is too large is told the range") {
  CHECK_THROWS_WITH((void)ParameterSpec{.name = "seed"}.parse("18446744073709551557"),
                    doctest::Contains("from 0 to 9223372036854775807"));
}

TEST_CASE("an unknown parameter is refused with its place and the nearest name") {
  const std::vector<ParameterSpec> specs{{.name = "degree"}, {.name = "weights"}};
  std::string message;
  try {
    Parameters().parse(specs, "wieghts", "1");
  } catch (const InputError& error) {
    message = error.at({"spec.yaml", 7}).at({"other.yaml", 1}).what();
  }
  CHECK(message.starts_with("spec.yaml:7: unknown parameter 'wieghts'; did you mean 'weights'?"));
}

TEST_CASE("typed values and lists are checked against their declarations") {
  using enum ParameterSpec::Shape;
  constexpr ParameterKind kText = ParameterKind::text;
  const std::vector<ParameterSpec> specs{
      {.name = "n", .fallback = "4"},
      {.name = "p", .kind = ParameterKind::real, .maximum = 1, .excludes = {"n"}},
      {.name = "delay", .kind = kText, .shape = range},
      {.name = "cut", .kind = kText, .shape = nodes}};
  const auto checked = [&](detail::GivenOptions given) {
    return detail::checked_options(std::move(given), specs);
  };
  CHECK(checked({}).integer("n") == 4);
  CHECK(checked({{"n", 1e3}}).integer("n") == 1000);
  CHECK(checked({{"n", std::size_t{7}}}).integer("n") == 7);
  CHECK(checked({{"p", 1}}).real("p") == 1.0);
  CHECK(checked({{"delay", {1, 9}}}).text("delay") == "1..9");
  CHECK(checked({{"cut", {7, "a,b", "say \"c\""}}}).text("cut") == R"(7,"a,b","say ""c""")");
  for (const detail::GivenOptions& bad : std::vector<detail::GivenOptions>{{{"n", 1.5}},
                                                                           {{"n", true}},
                                                                           {{"n", {1, 2}}},
                                                                           {{"p", 2}},
                                                                           {{"delay", {1, 2, 3}}},
                                                                           {{"n", 3}, {"p", 0.5}},
                                                                           {{"m", 3}}}) {
    CHECK_THROWS_AS(checked(bad), InputError);
  }
}

TEST_CASE("the first word of a name suggests that name") {
  CHECK(detail::suggest("mis", {"bfs", "mis-luby"}).starts_with("did you mean 'mis-luby'?"));
}

TEST_CASE("a real survives the trip through text") {
  const ParameterSpec epsilon{.name = "epsilon", .kind = ParameterKind::real};
  testing::for_all(100, [&] {
    const ParameterValue value = 1.0 / static_cast<double>(testing::draw(1, 1'000'000'000));
    PROPERTY(epsilon.parse(to_text(value)) == value);
  });
}

}  // namespace congest
