// A plot's options, checked and with their defaults filled in.

#pragma once

#include <string>
#include <vector>

#include <congest/experiments/plots/drawing/appearance.hpp>
#include <congest/experiments/plots/plot.hpp>
#include <congest/experiments/records/fields.hpp>
#include <congest/experiments/statistics/query.hpp>

namespace congest::detail::analysis {

struct FigureKind;

struct Request : Query {
  // Throws InputError if an option that the style needs is missing, or if an option has no effect.
  explicit Request(const PlotSpec& plot);

  // Such as "rounds against nodes".
  [[nodiscard]] std::string caption() const;

  const FigureKind* kind;
  std::string x;
  std::string y;
  std::string z;
  std::string measured;  // The field whose values are counted: z, y, x or else the messages.
  std::vector<std::string> along;
  std::string bound;  // The field that holds the bound on y, if one is drawn.
  bool log_x;
  bool log_y;
  bool fit;
  // The sizes n, m, t, D and S, apart from x and y, which could distort a fit. Empty if nothing is
  // fitted.
  std::vector<const FieldSpec*> other_sizes;
  std::string name;
  Appearance appearance;
};

}  // namespace congest::detail::analysis
