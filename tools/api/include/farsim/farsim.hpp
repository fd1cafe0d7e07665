#pragma once

// farsim as a library, for C++17 and later. Lengths are in Å, charges in e, and energies in kcal/mol.
// Later versions add to this header, and change nothing in it.

#include <array>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

#pragma GCC visibility push(default)

namespace farsim {
inline namespace v1 {

/// As in "0.1.0".
std::string version();

/// What every function here throws, with the message that the command would print.
class Error : public std::runtime_error {
 public:
  enum class Kind {
    bad_input,     ///< A file, key or value is wrong.
    infeasible,    ///< Valid keys describe a design that cannot work.
    check_failed,  ///< An overflow, a difference from the golden model, a stall, or an error above its limit.
  };

  Error(Kind kind, const std::string& message) : std::runtime_error(message), kind_(kind) {}
  Kind kind() const { return kind_; }

 private:
  Kind kind_;
};

/// The command's settings, in the command's order: defaults, the machine, the files, then each set().
/// Files are read, and values checked, when the settings are used.
class Settings {
 public:
  Settings();
  Settings(const Settings& other);
  Settings& operator=(const Settings& other);
  ~Settings();

  /// As --machine: a preset's name, or a TOML file.
  Settings& machine(const std::string& preset);
  /// Adds a TOML file.
  Settings& file(const std::string& path);
  /// As --set: the value is TOML or a bare word, as in set("machine.torus", "4x4x4").
  Settings& set(const std::string& key, const std::string& value);
  /// For the work in double precision; 0, the default, is one a core. Results do not depend on it.
  Settings& threads(int count);

 private:
  friend struct Access;
  struct State;
  std::unique_ptr<State> state_;
};

using Vector = std::array<double, 3>;

/// Point charges. Positions need not lie inside the cell.
struct MolecularSystem {
  std::vector<Vector> positions;
  std::vector<double> charges;
  /// The three edges of the periodic cell; none in vacuum.
  std::optional<std::array<Vector, 3>> cell;
  /// Pairs of indices, in any order. Each pair loses its whole interaction at the minimum image.
  std::vector<std::array<std::size_t, 2>> excluded_pairs;
};

/// The system that the `system.*` keys describe: that of `system.file`, or else the generated water box.
MolecularSystem load_system(const Settings& settings);
/// The same, and adds to `warnings` the signs that the files may have been misread.
MolecularSystem load_system(const Settings& settings, std::vector<std::string>& warnings);

/// By rows.
using Matrix = std::array<Vector, 3>;

/// Two atoms that interact at the minimum image with `scale` times their Coulomb energy, as 1-4 pairs do.
struct ScaledPair {
  std::size_t first;
  std::size_t second;
  double scale;
};

/// The interaction of two unit charges.
struct PairTerm {
  double energy;
  double force;  ///< Minus the energy's derivative by the distance.
};

/// What computes the far part. The near part is always computed in double precision.
enum class Model {
  reference,  ///< Double precision, by any method: `farsim forces`.
  golden,     ///< Fixed point, with the machine's very bits, but no nodes and no time.
  machine,    ///< The simulated machine, checked bit for bit against the golden model: `farsim run`.
};

/// What an evaluation computes. Join several with |.
enum class Request : unsigned {
  forces = 0,           ///< The energy and the forces, which every evaluation gives.
  far_only = 1,         ///< Leaves out the near part, for a host that does its own pairs.
  virial_diagonal = 2,  ///< Three further runs in fixed point. The virial's other elements are then zero.
  virial = 4,           ///< Six further runs in fixed point.
  potentials = 8,
  errors = 16,        ///< The fields `error.*` of Evaluation::json(). They need the exact answer, which is slow.
  energy_noise = 32,  ///< Those, and `error.energy_noise`, which takes 16 further runs.
};

constexpr Request operator|(Request a, Request b) {
  return static_cast<Request>(static_cast<unsigned>(a) | static_cast<unsigned>(b));
}

/// One evaluation's results. Copies share them, and they outlive their Evaluator.
/// Asking for what the Request left out is an Error.
class Evaluation {
 public:
  /// The whole Coulomb energy and forces, less the excluded pairs. Forces are in the order of the atoms.
  double energy() const;
  const std::vector<Vector>& forces() const;
  /// The far part alone.
  double far_energy() const;
  const std::vector<Vector>& far_forces() const;

  /// Minus the energy's derivative by strain.
  const Matrix& virial() const;
  const Matrix& far_virial() const;
  /// The energy's derivative by each atom's charge, in kcal/mol/e. Uncharged atoms have one too.
  const std::vector<double>& potentials() const;
  const std::vector<double>& far_potentials() const;

  /// The document of `farsim run --json`, with null for what was not computed.
  std::string json() const;
  /// The result field `check.warnings`.
  const std::vector<std::string>& warnings() const;

  /// The result field `check.digest`; none for the reference.
  std::optional<std::string> digest() const;

  /// The result fields of these names under `timing` and `traffic`; none but for the machine.
  std::optional<double> total_ns() const;
  std::optional<std::int64_t> total_cycles() const;
  std::optional<double> grid_ns() const;
  std::optional<std::int64_t> grid_rounds() const;
  std::optional<std::int64_t> grid_hops() const;
  std::optional<std::int64_t> packet_hops() const;
  std::optional<std::int64_t> bytes() const;
  /// The machine's time for the virial's runs, one after another. It is not part of total_ns().
  std::optional<double> virial_ns() const;

 private:
  friend class Evaluator;
  struct State;
  explicit Evaluation(std::shared_ptr<const State> state);
  std::shared_ptr<const State> state_;
};

/// Evaluates one system again and again, with new positions.
///
/// - The constructor builds the tables, the FFT plans, the machine and its programs; evaluate() reuses them.
/// - They depend on the charges and the excluded pairs. To change those, make another Evaluator.
/// - An Evaluator takes one call at a time. Several may be used from several threads; their machines then take turns.
/// - After an Error, it can be used again.
class Evaluator {
 public:
  /// Of the settings, the `system.*` keys play no part here. The system's positions choose the layout, if that is auto.
  Evaluator(const Settings& settings, const MolecularSystem& system, Model model);
  Evaluator(Evaluator&& other) noexcept;
  Evaluator& operator=(Evaluator&& other) noexcept;
  ~Evaluator();

  /// Overflows and bits are always checked. The `check.max_*` limits need the exact answer, which is slow, so they
  /// apply only if the settings give one.
  Evaluation evaluate(const std::vector<Vector>& positions);
  /// The same, for x, y and z of each atom in turn.
  Evaluation evaluate(const double* positions, std::size_t atoms);
  Evaluation evaluate(const std::vector<Vector>& positions, Request request);
  Evaluation evaluate(const double* positions, std::size_t atoms, Request request);

  /// The three edges for all later calls. The grid and every other key stay as they were resolved for the first cell.
  void set_cell(const Matrix& edges);
  /// Replaces the list, which is empty at first. It does not matter whether such a pair is also excluded.
  void set_scaled_pairs(const std::vector<ScaledPair>& pairs);

  // What a host adds to the far part, if it does its own pairs.

  double cutoff() const;
  /// For each pair and image, times both charges. It is zero from the cutoff on.
  PairTerm near_kernel(double distance) const;
  /// In its place for an excluded pair's minimum image, at any distance. It takes their far interaction out.
  PairTerm excluded_kernel(double distance) const;
  double self_energy() const;
  /// Of the uniform charge that makes the present cell neutral. It also adds to each diagonal element of the virial.
  double background_energy() const;

  /// Every key as resolved, as TOML.
  std::string config() const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace v1
}  // namespace farsim

#pragma GCC visibility pop
