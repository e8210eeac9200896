#include <congest/experiments/store/merge.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <map>
#include <set>
#include <unordered_set>

#include <congest/experiments/runs/output/terminal.hpp>
#include <congest/experiments/store/folder.hpp>
#include <congest/experiments/store/origins.hpp>
#include <congest/experiments/store/provenance.hpp>
#include <congest/experiments/store/publish.hpp>
#include <congest/support/words.hpp>

namespace congest::detail::experiments {
namespace {

constexpr std::size_t kMostNamed = 10;

// Equal for two records with the same results.
std::size_t hash_of_results(const RunRecord& record) {
  std::string results;
  for (const char* field :
       {"nodes", "edges", "rounds", "messages", "bits", "fingerprint", "cost", "lower_bound"}) {
    record[field].append_json(results += ' ');
  }
  return std::hash<std::string>()(results);
}

std::string first_few(std::vector<std::string> names) {
  if (names.size() > kMostNamed) {
    names.resize(kMostNamed);
    names.emplace_back("...");
  }
  return fmt::format("{}", fmt::join(names, ", "));
}

// A folder whose records are merged.
struct MergeSource {
  explicit MergeSource(Path path) : folder(std::move(path)), roster(Roster::read(folder)) {
    const Path file = folder / kResolvedFile;
    const RunRecord resolved = RunRecord::parse(file_bytes(file), {file}).value_or(RunRecord());
    labels = {resolved["spec.solutions"], resolved["spec.exact_diameters"]};
    for (FieldValue topology : resolved["spec.topologies"].list()) {
      if (!topology["file"].is_null()) paths.emplace_back(topology["file"].text());
      topology.erase("file");
      labels.push_back(std::move(topology));
    }
  }

  Path folder;
  std::optional<Roster> roster;
  FieldValue::List labels;         // Equal if records hold the same fields, families and axes.
  std::vector<std::string> paths;  // Of the input files. They may differ between shards.
  bool has_other_paths = false;    // Than the first folder.
  bool given = true;               // False for an output folder that is not also an input.
};

class Merger {
 public:
  // Reads the folders, and refuses any that does not belong with the first.
  Merger(const std::vector<Path>& folders, const Path& out) : first_(folders.front()), out_(out) {
    out_.given = false;
    for (const Path& folder : folders) {
      MergeSource source = &folder == &folders.front() ? first_ : MergeSource(folder);
      check_fit(source);
      shards_[source.roster->shard.count].insert(source.roster->shard.index);
      add_roster(*source.roster);
      if (std::error_code absent; equivalent(folder, out, absent)) {
        out_.given = true;
      } else {
        sources_.push_back(std::move(source));
      }
    }
    if (out_.roster && out_.roster->plan == roster_.plan) add_roster(*out_.roster);
    std::ranges::sort(roster_.entries);
    roster_.entries.erase(std::ranges::unique(roster_.entries).begin(), roster_.entries.end());
    index_ = roster_.index();
    choices_.resize(roster_.entries.size());
    report_ = read_report_of(first_.folder / kSpecFile);
    publisher_.emplace(out, report_);
    for (MergeSource& source : sources_) read_records(source);
    read_records(out_);
  }

  // Returns the exit status.
  int write(const Folder& out) {
    out.store_spec(file_bytes(first_.folder / kSpecFile),
                   file_bytes(first_.folder / kResolvedFile));
    // The roster is written first, so that an interrupted merge appears as unfinished.
    roster_.write(out.path());
    out.remove_derived_files();
    write_conflicts(out);
    write_records(out);
    write_oracles(out);
    if (choice_revised_ || !conflicts_.empty()) {
      publisher_.emplace(out.path(), report_);
      Notes none;
      for_each_stored_run(out.path(), none, std::bind_front(&Publisher::add, &*publisher_));
    }
    publisher_->write_table();
    const int status = publisher_->report_failures(fmt::format(
        "'congest run SPEC --out {} --retry' runs them again", shell_word(out.path().string())));
    const bool whole = report_gaps(out.path());
    publisher_->write_report();
    return whole ? status : 1;
  }

 private:
  enum class Quality { no_record, failed, without_oracle, complete };

  // The best record of a run so far.
  struct Choice {
    Quality quality = Quality::no_record;
    std::size_t results = 0;
    std::optional<std::uint64_t> program{};
    std::size_t line_hash = 0;
    const MergeSource* source = nullptr;
    std::uint64_t offset = 0;
  };

  // By name: the hash of some code, and the first folder that had a record from that code.
  using Versions =
      std::map<std::string, std::pair<std::optional<std::uint64_t>, const MergeSource*>,
               std::less<>>;

  void check_fit(const MergeSource& source) const {
    const Location place{source.folder};
    if (!source.roster) {
      throw InputError(place,
                       fmt::format("this is not a results folder, since it has no {}", kRosterFile),
                       "name the folders that 'congest run' wrote");
    }
    if (source.roster->plan != first_.roster->plan) {
      throw InputError(place,
                       fmt::format("its runs conflict with those of {}: the spec, an input file or "
                                   "an algorithm's revision differs",
                                   first_.folder.string()),
                       "run all shards with the same spec, files and program");
    }
    if (source.labels != first_.labels) {
      throw InputError(
          place,
          fmt::format("its spec differs from that of {} in solutions, "
                      "exact_diameters, a family or an axis",
                      first_.folder.string()),
          "run each shard again with the same spec; records that are still valid are kept");
    }
  }

  void add_roster(const Roster& roster) {
    roster_.plan = roster.plan;
    roster_.total = roster.total;
    roster_.entries.insert(roster_.entries.end(), roster.entries.begin(), roster.entries.end());
  }

  // Gives the record's file the path that it has in the first folder. Returns whether it changed.
  bool align_path(const MergeSource& source, RunRecord& record) const {
    const auto found = std::ranges::find(source.paths, record.get<"topology">());
    if (found == source.paths.end()) return false;
    rename_files(record, first_.paths.at(found - source.paths.begin()));
    return true;
  }

  // Whether this record and the earlier ones come from the same code. If not, it throws InputError
  // unless the record is from an earlier merge.
  bool has_same_code(const MergeSource& source, const RunRecord& record) {
    const auto agrees = [&](Versions& versions, std::string_view title, std::string_view name,
                            std::optional<std::uint64_t> code) {
      auto first = versions.find(name);
      if (first == versions.end()) first = versions.emplace(name, std::pair(code, &source)).first;
      const auto& [known, origin] = first->second;
      if (code == known || !source.given) return code == known;
      throw InputError(
          {source.folder},
          fmt::format("its records and those of {} come from different versions of {}{}",
                      origin->folder.string(), title, name),
          "run each shard again with the current code; add --keep-records there if the edit "
          "changes no result");
    };
    const std::string_view algorithm = record.get<"algorithm">();
    const std::string_view topology = record.get<"topology">();
    std::optional<std::uint64_t> code = record.get<"code_hash">();
    // Releases 1 and 2 wrote no code_hash, so their whole program must be the same.
    if (!code && bundled_.find(algorithm) == nullptr) code = record.get<"program">();
    return agrees(algorithms_, "", algorithm, code) &&
           agrees(generators_, "the generator of ", topology, record.get<"generator_hash">()) &&
           (!record.ok() ||
            agrees(readers_, "the reader of ", topology, input_revision_of(record)));
  }

  void read_records(MergeSource& source) {
    const bool same_labels = source.labels == first_.labels;
    source.has_other_paths = source.paths != first_.paths;
    for (LineReader lines(source.folder / kResultsFile); lines.next();) {
      RunRecord* const record = lines.record();
      if (&source == &out_) {
        set_aside_[lines.offset()] = {record != nullptr ? kStaleFile : kDamagedFile};
      }
      if (record == nullptr || !same_labels) continue;
      const std::optional<RunNumber> position = index_.find(record->get<"run_id">());
      if (!position && &source != &out_) conflicts_.emplace((*record)["run_id"].text());
      const std::size_t line_hash = source.has_other_paths && align_path(source, *record)
                                        ? std::hash<std::string>()(record->to_json())
                                        : std::hash<std::string>()(lines.line());
      if (!position || !has_same_code(source, *record)) continue;
      const Quality quality = !record->ok()                           ? Quality::failed
                              : record->get<"oracle_error">().empty() ? Quality::complete
                                                                      : Quality::without_oracle;
      consider({quality, hash_of_results(*record), record->get<"program">(), line_hash, &source,
                lines.offset()},
               *record, *position);
    }
  }

  void consider(const Choice& candidate, const RunRecord& record, RunNumber position) {
    Choice& best = choices_[position];
    // A shard that another build has run again corrects the earlier merge.
    const bool corrected = !candidate.source->given && best.program != candidate.program;
    const bool both_ok = std::min(candidate.quality, best.quality) > Quality::failed;
    if (both_ok && candidate.results != best.results && !corrected) {
      conflicts_.emplace(record["run_id"].text());
    }
    const bool is_better = candidate.quality > best.quality;
    if (best.source == nullptr) publisher_->add(record, position);
    if (best.source != nullptr && is_better) choice_revised_ = true;
    // A line that the output already has need not be set aside and copied again.
    if (is_better || (candidate.source == &out_ && candidate.line_hash == best.line_hash)) {
      best = candidate;
    }
  }

  // Visits the lines of this file in the output folder, and then in each other folder.
  void for_each_line(const char* file,
                     const std::function<void(const MergeSource&, LineReader&)>& visit) const {
    for (LineReader lines(out_.folder / file); lines.next();) visit(out_, lines);
    for (const MergeSource& source : sources_) {
      for (LineReader lines(source.folder / file); lines.next();) visit(source, lines);
    }
  }

  void write_conflicts(const Folder& out) {
    if (conflicts_.empty()) {
      std::filesystem::remove(out / kConflictsFile);
      return;
    }
    OutputFile file(out / kConflictsFile);
    for_each_line(kResultsFile, [&](const MergeSource&, LineReader& lines) {
      const RunRecord* record = lines.record();
      if (record != nullptr && conflicts_.contains((*record)["run_id"].text())) {
        file.write(lines.line() + '\n');
      }
    });
    file.commit();
  }

  // Moves the output's lines that were not chosen to stale/, and then adds the other chosen lines.
  void write_records(const Folder& out) {
    std::map<const MergeSource*, std::unordered_set<std::uint64_t>> chosen;  // Offsets of lines.
    for (std::size_t i = 0; i < choices_.size(); ++i) {
      if (!conflicts_.empty() && conflicts_.contains(hash_text(roster_.entries[i].id))) continue;
      chosen[choices_[i].source].insert(choices_[i].offset);
    }
    for (const std::uint64_t offset : chosen[&out_]) set_aside_.erase(offset);
    out.apply(kResultsFile, set_aside_);
    if (!set_aside_.empty()) {
      tell(fmt::format("note: {} set aside in {}", counted(set_aside_.size(), "earlier record"),
                       (out / kStaleFile).string()));
    }
    OutputFile results(out / kResultsFile);
    for_each_line(kResultsFile, [&](const MergeSource& source, LineReader& lines) {
      if (&source != &out_ && chosen[&source].erase(lines.offset()) == 0) return;
      RunRecord* const record = source.has_other_paths ? lines.record() : nullptr;
      const bool renamed = record != nullptr && align_path(source, *record);
      results.write((renamed ? record->to_json() : lines.line()) + '\n');
    });
    for (const MergeSource& source : sources_) {
      if (chosen[&source].empty()) continue;
      throw RunError(source.folder.string() + " changed during the merge");
    }
    results.commit();
  }

  void write_oracles(const Folder& out) const {
    std::map<std::string, std::string> answers;  // By their keys.
    for_each_line(kOraclesFile, [&](const MergeSource&, const LineReader& lines) {
      const FieldValue answer = lines.json();
      if (!answer.is_null()) answers.emplace(answer["key"].text(), lines.line());
    });
    if (answers.empty()) return;
    OutputFile file(out / kOraclesFile);
    for (const auto& [key, line] : answers) file.write(line + '\n');
    file.commit();
  }

  [[nodiscard]] std::vector<std::string> absent_shards() const {
    std::vector<std::string> absent;
    for (const auto& [count, given] : shards_) {
      for (std::uint32_t i = 0; i < count && absent.size() <= kMostNamed; ++i) {
        if (!given.contains(i)) absent.push_back(Shard{i, count}.text());
      }
    }
    return absent;
  }

  // Names the runs that are missing or in conflict. Returns true if there are none.
  [[nodiscard]] bool report_gaps(const Path& out) const {
    std::vector<std::string> unrecorded;
    for (std::size_t i = 0; i < choices_.size(); ++i) {
      if (choices_[i].source == nullptr) unrecorded.push_back(hash_text(roster_.entries[i].id));
    }
    const std::size_t missing = roster_.total - choices_.size() + unrecorded.size();
    if (missing != 0) {
      tell(fmt::format("congest: missing: {} of {}", grouped_digits(missing),
                       counted(roster_.total, "run")));
      if (!unrecorded.empty()) tell("  not finished: " + first_few(unrecorded));
      if (choices_.size() < roster_.total)
        tell("  shards not given: " + first_few(absent_shards()));
      tell(fmt::format("  run those shards again, or finish with: congest run SPEC --out {}",
                       shell_word(out.string())));
    }
    if (!conflicts_.empty()) {
      tell(fmt::format(
          "congest: conflicting results for {}: {}\n  their records are in {}, and "
          "not among the results",
          counted(conflicts_.size(), "run"), first_few({conflicts_.begin(), conflicts_.end()}),
          (out / kConflictsFile).string()));
    }
    return missing == 0 && conflicts_.empty();
  }

  MergeSource first_;
  MergeSource out_;
  std::vector<MergeSource> sources_;                         // Without the output.
  std::map<std::uint32_t, std::set<std::uint32_t>> shards_;  // Indices, by the shard count.
  Roster roster_;
  RunIndex index_;
  std::vector<Choice> choices_;  // One for each entry of the roster.
  std::set<std::string, std::less<>> conflicts_;
  LineChanges set_aside_;  // At first, all lines of the output's results.jsonl.
  Catalog bundled_ = Catalog::bundled();
  Versions algorithms_;
  Versions generators_;
  Versions readers_;
  ReportSpec report_;
  // It gets each run's first record. If a later record is better, it reads the output again.
  std::optional<Publisher> publisher_;
  bool choice_revised_ = false;
};

}  // namespace

int merge_folders(const std::vector<Path>& folders, const Path& out) {
  // An earlier merge is read under the lock. A new folder is made only if the shards match.
  std::optional<Folder> folder;
  if (exists(out)) folder.emplace(out);
  Merger merger(folders, out);
  if (!folder) folder.emplace(out);
  for (const Path& shard : folders) {
    for (const Origin& origin : read_origins(shard)) add_origin(out, origin);
  }
  return merger.write(*folder);
}

}  // namespace congest::detail::experiments
