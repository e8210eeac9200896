// What a file format provides. A format is one file, and is named in the two lists at the end.

#pragma once

#include <array>

#include <congest/topologies/formats/building/graph_builder.hpp>

namespace congest::detail::formats {

class Table;

// How well a reading other than a plain edge list fits the whole of a table.
struct Evidence {
  enum class Fit {
    none,
    damaged,    // The table is no edge list, and begins like this format. The reader says why not.
    ambiguous,  // It fits, but the table could be an edge list too.
    sure,       // It fits, and the table shows a sign that edge lists do not have.
  };

  Fit fit = Fit::none;
  std::size_t line = 0;
  std::string sign{};    // For the user, such as "this may be an adjacency list".
  std::string remedy{};  // Such as "give --format adjlist".
};

struct Format {
  std::string_view name;
  void (*read)(GraphBuilder& builder);
  // A format is recognized by a line near the top, where `lines` is, or else by its shape.
  bool (*announces)(Lines lines) = nullptr;
  Evidence (*fits)(const Table& table) = nullptr;
  // Which of the options ends, directed, decimal and node_names it uses.
  std::array<std::string_view, 3> options{};
};

template <class Reader>
void read_with(GraphBuilder& builder) {
  Reader(builder).read();
}

extern const Format kStp, kJson, kGml, kGraphml, kDimacs, kMetis, kMatrixMarket, kSndlib, kPajek,
    kOrLibrary, kMatrix, kAdjacencyList, kCountedEdgeList, kEdgeList, kCsv;

inline constexpr std::array kFormats = {
    &kStp,    &kJson,  &kGml,       &kGraphml, &kDimacs,        &kMetis,           &kMatrixMarket,
    &kSndlib, &kPajek, &kOrLibrary, &kMatrix,  &kAdjacencyList, &kCountedEdgeList, &kEdgeList,
    &kCsv};

// In tables/other_tables.cpp: a sign that a table holds something else, such as positions.
Evidence sign_of_other_table(const Table& table);
// In foreign.cpp: the name of the file's format, if it is one that congest does not read. If the
// file announces a format of ours, only formats that resemble JSON, GML or GraphML are tried.
std::string_view foreign_format(const FileText& file, bool is_announced);

}  // namespace congest::detail::formats
