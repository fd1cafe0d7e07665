#include <functional>
#include <map>

#include "core/errors.hpp"
#include "core/limits.hpp"
#include "samples.hpp"

using namespace farsim;
using namespace farsim::test;
using Catch::Contains;

namespace {

std::string replace_all(const std::string& text, const std::string& from, const std::string& to) {
  std::string result;
  std::size_t done = 0;
  for (std::size_t at; (at = text.find(from, done)) != std::string::npos; done = at + from.size()) {
    result.append(text, done, at - done).append(to);
  }
  return result.append(text, done);
}

std::string spaces_to_tabs(std::string text) {
  while (text.find("  ") != std::string::npos) text = replace_all(text, "  ", " ");
  return replace_all(text, " ", "\t");
}

std::string upper_case(std::string text) {
  for (char& c : text) c = static_cast<char>(std::toupper(c));
  return text;
}

const std::vector<std::vector<std::string>> kSets{{"brine.psf", "brine.pdb"},
                                                  {"extended.psf", "models.pdb"},
                                                  {"brine.psf", "brine.crd"},
                                                  {"hybrid.data"},
                                                  {"brine.prmtop", "brine.inpcrd"},
                                                  {"chamber.parm7", "brine.inpcrd"},
                                                  {"brine.top", "brine.gro"},
                                                  {"brine.data"},
                                                  {"brine.xyz"},
                                                  {"brine.pqr"}};

System load_changed(const std::vector<std::string>& names, const std::function<File(const File&)>& change) {
  std::vector<File> files;
  for (const std::string& name : names) files.push_back(change(sample(name)));
  const bool lacks_cell = names.back() == "brine.pqr" || names.back() == "brine.crd";
  return lacks_cell ? load(files, {"system.cell=[20, 22, 24]"}) : load(files);
}

}  // namespace

TEST_CASE("every format gives the same system, however it was saved") {
  const std::map<std::string, std::function<File(const File&)>> ways{
      {"clean", [](const File& f) { return f; }},
      {"CRLF",
       [](const File& f) {
         return File{f.name, replace_all(f.text, "\n", "\r\n")};
       }},
      {"CR",
       [](const File& f) {
         return File{f.name, replace_all(f.text, "\n", "\r")};
       }},
      {"byte-order mark",
       [](const File& f) {
         return File{f.name, "\xef\xbb\xbf" + f.text};
       }},
      {"no final newline",
       [](const File& f) {
         return File{f.name, f.text.substr(0, f.text.find_last_not_of('\n') + 1)};
       }},
      {"blank lines at the end",
       [](const File& f) {
         return File{f.name, f.text + "\n \n\n"};
       }},
      {"trailing spaces",
       [](const File& f) {
         return File{f.name, replace_all(f.text, "\n", "   \n")};
       }},
      {"tabs",
       [](const File& f) {
         return File{f.name, spaces_to_tabs(f.text)};
       }},
      {"upper-case name", [](const File& f) { return f.named(upper_case(f.name)); }},
      {"spaces and accents in the path", [](const File& f) { return f.named("eau salée " + f.name); }},
      {"a name that says nothing", [](const File& f) { return f.named(replace_all(f.name, ".", "_")); }},
      {"a misleading name", [](const File& f) { return f.named(f.name + ".top"); }},
      {"gzip",
       [](const File& f) {
         return File{f.name + ".gz", gzipped(f.text)};
       }},
      {"gzip in two members, under a plain name", [](const File& f) {
         return File{f.name, gzipped(f.text.substr(0, 50)) + gzipped(f.text.substr(50))};
       }}};
  for (const auto& names : kSets) {
    for (const auto& way : ways) {
      CAPTURE(names[0], way.first);
      check_is_brine(load_changed(names, way.second));
    }
  }
}

TEST_CASE("a file cut after any line is refused, or has lost nothing") {
  // PQR is left out: it states no count, so a cut between two lines cannot be seen.
  const auto names = GENERATE(from_range(kSets.begin(), kSets.end() - 1));
  for (const std::string& victim : names) {
    const std::string whole = sample(victim).text;
    for (std::size_t length = 0; length < whole.size(); length = whole.find('\n', length) + 1) {
      CAPTURE(victim, length);
      try {
        check_is_brine(load_changed(names, [&](const File& f) {
          return f.name == victim ? File{f.name, whole.substr(0, length)} : f;
        }));
      } catch (const InputError& error) {
        CHECK_THAT(error.what(), Contains(victim) || Contains(names[0]));
      }
    }
  }
}

TEST_CASE("any file with positions can serve any file with charges") {
  for (const char* coordinates : {"brine.gro", "brine.inpcrd", "brine.pdb", "brine.xyz", "brine.data"}) {
    CAPTURE(coordinates);
    check_is_brine(load({sample("brine.prmtop"), sample(coordinates)}));
  }
}

TEST_CASE("the description says what was read") {
  CHECK(load({sample("brine.top"), sample("brine.gro")}, {"system.replicate=2x1x1"}).description ==
        "brine.top (GROMACS top) + brine.gro (GROMACS gro), replicated 2x1x1");
}

TEST_CASE("a file of positions alone is refused, and the message names the file with the charges") {
  CHECK_THROWS_WITH(load({sample("brine.gro")}), Contains("has no charges") && Contains("top file"));
  CHECK_THROWS_WITH(load({sample("brine.pdb")}), Contains("has no charges") && Contains("PSF"));
  CHECK_THROWS_WITH(load({sample("brine.inpcrd")}), Contains("has no charges") && Contains("prmtop"));
  CHECK_THROWS_WITH(load({{"plain.xyz", "1\nwater\nO 0 0 0\n"}}), Contains("has no charges") && Contains("Properties"));
}

TEST_CASE("a file of charges alone asks for its coordinates") {
  for (const char* name : {"brine.psf", "brine.prmtop", "brine.top"}) {
    CHECK_THROWS_WITH(load({sample(name)}), Contains("has no positions") && Contains("--coordinates"));
  }
  CHECK_THROWS_WITH(load({sample("brine.xyz"), sample("brine.psf")}), Contains("brine.psf (PSF) has no positions"));
}

TEST_CASE("atom counts that differ are refused with both files") {
  CHECK_THROWS_WITH(load({sample("brine.psf"), sample("frames.gro")}),
                    Contains("brine.psf has 8 atoms") && Contains("frames.gro has 2"));
}

TEST_CASE("NaN is refused with its line") {
  const File psf = sample("brine.psf"), prmtop = sample("brine.prmtop");
  CHECK_THROWS_WITH(load({psf.with("-0.834000", "NaN")}), Contains("brine.psf:7: a charge must be a finite number"));
  CHECK_THROWS_WITH(load({psf, sample("brine.pdb").with("   1.960", "     nan")}),
                    Contains("brine.pdb:4: a coordinate"));
  CHECK_THROWS_WITH(load({prmtop.with("-1.51973982E+01", "            NaN")}), Contains("brine.prmtop:16: a charge"));
  CHECK_THROWS_WITH(load({prmtop, sample("brine.inpcrd").with("1.9600000", "      NaN")}),
                    Contains("brine.inpcrd:3: a coordinate"));
  CHECK_THROWS_WITH(load({psf, sample("brine.gro").with("0.196", " -nan")}),
                    Contains("brine.gro:4:") && Contains("finite"));
  CHECK_THROWS_WITH(load({sample("brine.data").with("1.96", "inf")}), Contains("brine.data:22: a coordinate"));
  CHECK_THROWS_WITH(load({sample("brine.xyz").with("1.960", "1e999")}), Contains("brine.xyz:4: a coordinate"));
  CHECK_THROWS_WITH(load({sample("brine.pqr").with("0.4170", "nan")}), Contains("brine.pqr:3: a charge"));
}

TEST_CASE("a file with no atoms is refused") {
  for (const File& file : {File{"empty.xyz", ""}, File{"zero.xyz", "0\n\n"}, File{"remark.pqr", "REMARK only\nEND\n"},
                           sample("brine.psf").with("8 !NATOM", "0 !NATOM"),
                           sample("brine.data").with("8 atoms", "0 atoms"), sample("brine.top").cut_at("SOL 2")}) {
    CHECK_THROWS_WITH(load({file}), Contains(file.name) && Contains("no atoms"));
  }
}

TEST_CASE("a file that is not plain text is refused with what it is") {
  const File xyz = sample("brine.xyz");
  CHECK_THROWS_WITH(load({{"a.xyz", std::string("\xff\xfe"
                                                "8\0\n\0",
                                                6)}}),
                    Contains("UTF-16"));
  CHECK_THROWS_WITH(load({{"a.xyz", std::string("8\0\n\0", 4)}}), Contains("UTF-16"));
  CHECK_THROWS_WITH(load({sample("brine.prmtop"), {"a.rst7", std::string("CDF\x02\0\0\0\0", 8)}}), Contains("NetCDF"));
  CHECK_THROWS_WITH(load({{"a.gz", gzipped(xyz.text).substr(0, 90)}}), Contains("gzip data is damaged or truncated"));
  CHECK_THROWS_WITH(load({{"notes", "a shopping list\n"}}), Contains("none of the formats") && Contains("PQR"));
  CHECK_THROWS_WITH(load({xyz.with("1.960", "1,960")}), Contains("decimal point"));
  CHECK_THROWS_WITH(load({xyz.with("-0.834", "−0.834")}), Contains("brine.xyz:3: a charge must be a finite number"));
}

TEST_CASE("damage to a gzip file past the frame that is read is noticed") {
  CHECK_THROWS_WITH(load({{"a.xyz.gz", frames_with_wrong_checksum()}}), Contains("gzip data is damaged"));
}

TEST_CASE("a line ending that straddles the read buffer is one ending") {
  // The first buffer ends within a few bytes of the second line's end.
  const int shift = GENERATE(range(0, 6));
  const File inpcrd = sample("brine.inpcrd")
                          .with("two waters and an ion pair", std::string(kMaxLineBytes, 't'))
                          .with("    8", std::string(kMaxLineBytes - 1 - shift, ' ') + "8");
  const std::string text = replace_all(inpcrd.text, "\n", "\r\n");
  check_is_brine(load({sample("brine.prmtop"), {"a.inpcrd", text}}));
  CHECK_THROWS_WITH(load({sample("brine.prmtop"), File{"a.inpcrd", text}.with("1.9600000", "      NaN")}),
                    Contains("a.inpcrd:3:"));
}

TEST_CASE("a faulty cell is refused with its line, unless system.cell takes its place") {
  const File psf = sample("brine.psf"), pdb = sample("brine.pdb");
  const std::string angles = "  90.00  90.00  90.00";
  for (const std::vector<File>& files : std::vector<std::vector<File>>{
           {psf, pdb.with(angles, "   0.00   0.00   0.00")},
           {psf, pdb.with(angles, std::string(angles.size(), ' '))},
           {psf, sample("brine.gro").with("2.40000", "0.00000")},
           {sample("brine.data"), sample("brine.gro").with("2.40000", "0.00000")},
           {psf, sample("brine.inpcrd").with("  90.0000000  90.0000000", "   0.0000000   0.0000000")},
           {sample("brine.data").with("0.0 24.0", "0.0 0.0")},
           {sample("brine.xyz").with("22.0", "0.0")}}) {
    CAPTURE(files.back().text);
    CHECK_THROWS_WITH(load(files), Catch::Matches(".*" + files.back().name + ":[0-9]+: .*system.cell.*"));
    check_is_brine(load(files, {"system.cell=[20, 22, 24]"}));
    CHECK_FALSE(load(files, {"system.cell=none"}).cell);
  }
}

TEST_CASE("system.cell = none is vacuum, whatever the files say") {
  for (const auto& names : kSets) {
    std::vector<File> files;
    for (const std::string& name : names) files.push_back(sample(name));
    CHECK_FALSE(load(files, {"system.cell=none"}).cell);
  }
  const System droplet = load({}, {"system.water_molecules=20", "system.cell=none"});
  CHECK_FALSE(droplet.cell);
  CHECK(droplet.positions == load({}, {"system.water_molecules=20"}).positions);
  CHECK(load({sample("brine.xyz")}, {"system.cell=none", "system.cell=auto"}).cell);
}
