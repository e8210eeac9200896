#include <congest/experiments/pages/page.hpp>

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "embedded/pages.hpp"

namespace congest::detail::analysis::pages {
namespace {

constexpr std::string_view kDataTag = R"(<script id="data" type="application/json">)";
constexpr std::string_view kSinglesTag = R"(<script id="singles" type="application/json">)";

void replace_tag(std::string& page, std::string_view tag, std::string_view replacement) {
  if (const std::size_t place = page.find(tag); place != std::string::npos) {
    page.replace(place, tag.size(), replacement);
  }
}

void insert_data(std::string& page, std::string_view tag, std::string_view data) {
  std::string block(tag);
  // Without a '<', no text can end the element or open a comment.
  for (std::size_t at = 0; (at = data.find('<')) != data.npos; data.remove_prefix(at + 1)) {
    block.append(data.substr(0, at)).append("\\u003c");
  }
  replace_tag(page, tag, block.append(data));
}

std::string assemble(std::string_view html, std::string_view data) {
  std::string page(html);
  for (const auto& [name, content] : embedded::files) {
    replace_tag(page, fmt::format(R"(<link rel="stylesheet" href="{}">)", name),
                fmt::format("<style>\n{}</style>", content));
    replace_tag(page, fmt::format(R"(<script src="{}"></script>)", name),
                fmt::format("<script>\n{}</script>", content));
  }
  insert_data(page, kDataTag, data);
  return page;
}

}  // namespace

std::string report_page(std::string_view data, std::string_view singles) {
  std::string page = assemble(embedded::report_html, data);
  insert_data(page, kSinglesTag, singles);
  return page;
}

std::string replay_page(std::string_view data) { return assemble(embedded::replay_html, data); }

std::string data_of_page(std::string_view page) {
  const std::size_t tag = page.find(kDataTag);
  if (tag == page.npos) return "";
  page.remove_prefix(tag + kDataTag.size());
  return std::string(page.substr(0, page.find('<')));
}

void add_page_row(nlohmann::json& table, const std::vector<PageCell>& cells) {
  const bool is_first = table["rows"].empty();
  nlohmann::json& row = table["rows"].emplace_back();
  for (const auto& [title, number, text, help, field] : cells) {
    if (is_first) table["columns"].push_back({{"title", title}, {"help", help}, {"field", field}});
    row.push_back({number, text});
  }
}

std::string json_text(const nlohmann::json& value) {
  return value.dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
}

}  // namespace congest::detail::analysis::pages
