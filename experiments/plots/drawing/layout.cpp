// Lays a figure out: its title, one legend, a grid of panels, and footnotes.

#include <numbers>

#include <congest/experiments/plots/drawing/legend.hpp>
#include <congest/experiments/plots/drawing/panel_painter.hpp>
#include <congest/support/error.hpp>

namespace congest::detail::analysis {
namespace {

constexpr std::size_t kMostPanels = 60;
constexpr double kRightOfPanel = 12;
constexpr double kFootnoteSize = 8.5;
constexpr double kFootnoteHeight = 11;
constexpr double kLeastPanelSide = 45;
constexpr double kNarrowPanel = 80;
constexpr double kSlantAngle = kSlant * std::numbers::pi / 180;

double height_of(const Texts& lines) { return kLineHeight * static_cast<double>(lines.size()); }

class Layout {
 public:
  explicit Layout(const Figure& figure) : figure_(figure) {
    columns_ = count_ == 4 ? 2 : count_ > 12 ? 4 : 3;
    // With a fixed width, a row gets fewer panels instead of narrower ones.
    if (!std::isnan(look_.width)) {
      const double room = look_.share_y ? (look_.width - 50) / 125 : look_.width / 155;
      columns_ =
          std::clamp<std::size_t>(static_cast<std::size_t>(std::max(room, 1.0)), 1, columns_);
    }
    columns_ = std::min(count_, look_.columns > 0 ? look_.columns : columns_);
    while (!arrange()) --columns_;
  }

  [[nodiscard]] std::string file(Format format) const {
    Canvas canvas({width_, height_}, format, look_);
    const double title_bottom = 5 + height_of(title_);
    draw_lines(canvas, title_, {width_ / 2, title_bottom}, kFontSize + 2);
    double bottom = top_ + static_cast<double>(rows_) * row_height() + x_label_saving();
    if (look_.legend == "top") legend_.draw(canvas, {0, top_ - legend_.height});
    if (look_.legend == "right") legend_.draw(canvas, {width_ - legend_.width, top_ + above_});
    if (look_.legend == "bottom") {
      legend_.draw(canvas, {0, bottom});
      bottom += legend_.height;
    }
    canvas.lines({4, bottom + kFootnoteHeight / 2}, footnotes_, kFootnoteSize, "left",
                 kFootnoteHeight);
    for (std::size_t i = 0; i < count_; ++i) draw_cell(canvas, i);
    return canvas.finish();
  }

 private:
  // False if the panels are narrow, for example beside long labels, and a row may have fewer.
  bool arrange() {
    rows_ = (count_ + columns_ - 1) / columns_;
    y_label_ = {""};
    tick_room_ = 35;
    // The label and the ticks of y depend on a panel's height, and take room from its width.
    for (int pass = 0; pass < 3; ++pass) {
      if (pass > 0) measure_labels();
      divide_width();
      // In a figure of fixed height, more rows might not fit.
      const double least = std::isnan(look_.height) ? kNarrowPanel : kLeastPanelSide;
      if (panel_width_ < least && columns_ > 1 && look_.columns == 0) return false;
      require_room(panel_width_, "width");
      divide_height();
    }
    return true;
  }

  [[nodiscard]] double first_margin() const { return 3 + height_of(y_label_) + tick_room_; }
  // Only the first column has the y label. The others have tick labels unless they share the y
  // axis.
  [[nodiscard]] double inner_margin() const { return look_.share_y ? 2 : tick_room_; }
  [[nodiscard]] bool labels_x_once() const {
    return count_ > columns_ && (look_.share_x || columns_ <= 2);
  }
  [[nodiscard]] double x_label_saving() const {
    return labels_x_once() ? 14 + x_label_excess() : 0;
  }
  [[nodiscard]] double x_label_excess() const {
    return std::max(0.0, height_of(x_label_) - kLineHeight);
  }
  // A panel's height divided by its width. Panels in a single column are flat, so that they fit on
  // a page.
  [[nodiscard]] double aspect() const {
    if (count_ == 1) return 0.6875;
    return columns_ == 1 ? std::max(0.45, 60 / panel_width_)
                         : std::clamp(110 / panel_width_, 0.75, 1.0);
  }
  // The series' exponents and counts of runs go above the axes, where their markers cannot be
  // mistaken for data.
  [[nodiscard]] Legend remarks_of(const Panel& panel) const {
    std::vector<LegendEntry> entries;
    for (const Series& series : panel.series) {
      if (!series.remark.empty())
        entries.push_back({Sample::marker, series.remark, series.look, true});
    }
    return {entries, panel_width_ + kRightOfPanel};
  }
  [[nodiscard]] double row_height() const {
    return above_ + panel_height_ + below_ - x_label_saving();
  }

  // Slanted categories reach out to the left, and may need more room there than the ticks of y.
  void measure_labels() {
    y_label_ = wrapped({figure_.y_label}, panel_height_ + 30, kFontSize);
    tick_room_ = 0;
    for (const PanelAxes& axes : axes_) {
      for (const Tick& tick : axes.y_ticks(panel_height_)) {
        tick_room_ = std::max(tick_room_, 10 + text_width(tick.label, kSmallFontSize));
      }
      for (const Tick& tick : axes.slanted_ticks(panel_width_)) {
        const double reach = std::cos(kSlantAngle) * text_width(tick.label, kSmallFontSize) -
                             axes.x_scale.share(tick.value) * panel_width_;
        tick_room_ = std::max(tick_room_, reach - height_of(y_label_) + 2);
      }
    }
  }

  void divide_width() {
    const auto columns = static_cast<double>(columns_);
    const double margins = first_margin() + (columns - 1) * inner_margin() +
                           columns * kRightOfPanel + (look_.legend == "right" ? legend_.width : 0);
    panel_width_ =
        std::isnan(look_.width) ? (count_ == 1 ? 320 : 240) : (look_.width - margins) / columns;
    width_ = margins + columns * panel_width_;
  }

  void divide_height() {
    title_ = wrapped({option_text(figure_.request.options, "title")}, width_ - 20, kFontSize + 2);
    if (look_.legend == "top" || look_.legend == "bottom") legend_ = Legend(figure_.legend, width_);
    footnotes_ = wrapped(figure_.footnotes, width_ - 8, kFootnoteSize);
    above_ = 0;
    below_ = 33;
    for (const PanelAxes& axes : axes_) {
      above_ =
          std::max(above_, 7 + height_of(title_of(axes.panel)) + remarks_of(axes.panel).height);
      for (const Tick& tick : axes.slanted_ticks(panel_width_)) {
        below_ =
            std::max(below_, 29 + std::sin(kSlantAngle) * text_width(tick.label, kSmallFontSize));
      }
    }
    const double beside = std::min(2 * kRightOfPanel, inner_margin() + 6);
    x_label_ =
        wrapped({figure_.x_label}, columns_ == 1 ? width_ - 8 : panel_width_ + beside, kFontSize);
    below_ += x_label_excess();
    top_ = (title_.empty() ? 2 : 8) + height_of(title_);
    if (look_.legend == "top") top_ += legend_.height;
    const double foot = kFootnoteHeight * static_cast<double>(footnotes_.size()) +
                        (look_.legend == "bottom" ? legend_.height + 3 : 0);
    const auto rows = static_cast<double>(rows_);
    const double margins = top_ + rows * (above_ + below_) - (rows - 1) * x_label_saving() + foot;
    panel_height_ =
        std::isnan(look_.height) ? panel_width_ * aspect() : (look_.height - margins) / rows;
    if (look_.legend == "right" && std::isnan(look_.height)) {
      panel_height_ = std::max(panel_height_, legend_.height / rows - below_);
    }
    height_ = margins + rows * panel_height_;
    require_room(panel_height_, "height");
  }

  void require_room(double length, std::string_view side) const {
    if (length >= kLeastPanelSide) return;
    throw InputError(fmt::format("the figure's {} leaves no room for its panels", side),
                     "give a larger 'size' or a smaller 'font_size', or change 'columns', 'share' "
                     "or 'legend'");
  }

  [[nodiscard]] Texts title_of(const Panel& panel) const {
    return wrapped({panel.title}, panel_width_ + kRightOfPanel, kFontSize);
  }

  // Draws centred lines that end just above `below`.
  static void draw_lines(Canvas& canvas, const Texts& lines, Point below, double size) {
    canvas.lines({below.x, below.y - height_of(lines) + kLineHeight / 2}, lines, size, "center");
  }

  void draw_cell(Canvas& canvas, std::size_t index) const {
    const Panel& panel = figure_.panels[index];
    const std::size_t row = index / columns_;
    const std::size_t column = index % columns_;
    const Box box{first_margin() +
                      static_cast<double>(column) * (panel_width_ + kRightOfPanel + inner_margin()),
                  top_ + static_cast<double>(row) * row_height() + above_, panel_width_,
                  panel_height_};
    const double middle = box.left + box.width / 2;
    const Legend remarks = remarks_of(panel);
    remarks.draw(canvas, {box.left, box.top - 2 - remarks.height});
    draw_lines(canvas, title_of(panel), {middle, box.top - 3 - remarks.height}, kFontSize);
    const bool labels_x = !labels_x_once() || index + columns_ >= count_;
    for (std::size_t line = 0; labels_x && line < x_label_.size(); ++line) {
      // A label that is wider than its panel stays inside the figure.
      const double half = text_width(x_label_[line], kFontSize) / 2;
      const double first = box.top + box.height + below_ - 8 - x_label_excess();
      canvas.text({std::max(half, std::min(middle, width_ - half)),
                   first + kLineHeight * static_cast<double>(line)},
                  x_label_[line], kFontSize, "center");
    }
    for (std::size_t line = 0; column == 0 && line < y_label_.size(); ++line) {
      canvas.text({8 + kLineHeight * static_cast<double>(line), box.top + box.height / 2},
                  y_label_[line], kFontSize, "center rotate by 90");
    }
    PanelPainter(canvas, axes_[index], box).paint(column == 0 || !look_.share_y);
  }

  const Figure& figure_;
  const Appearance& look_ = figure_.request.appearance;
  std::size_t count_ = figure_.panels.size();
  std::vector<PanelAxes> axes_ = choose_axes(figure_);
  Legend legend_{look_.legend == "none" ? std::vector<LegendEntry>() : figure_.legend, 0};
  std::size_t columns_ = 1;
  std::size_t rows_ = 1;
  Texts title_;
  Texts x_label_;
  Texts y_label_;
  Texts footnotes_;
  double width_ = 0;
  double height_ = 0;
  double top_ = 0;  // Of the first row.
  double panel_width_ = 0;
  double panel_height_ = 0;
  double tick_room_ = 0;  // Between the label of y and its axis.
  double above_ = 0;
  double below_ = 0;
};

}  // namespace

std::string figure_file(const Figure& figure, Format format) {
  if (format == Format::csv) return figure_csv(figure);
  if (figure.panels.size() > kMostPanels) {
    throw InputError(
        fmt::format("the figure needs {} panels, and at most {} fit", figure.panels.size(),
                    kMostPanels),
        "select some runs with 'only', average over some settings with 'over', or show "
        "more settings in one panel with 'along'");
  }
  return Layout(figure).file(format);
}

}  // namespace congest::detail::analysis
