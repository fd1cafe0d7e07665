#pragma once

#include "config/declare.hpp"
#include "core/parallel.hpp"
#include "methods/search_ranges.hpp"
#include "reference/assignment.hpp"
#include "reference/influence.hpp"

namespace farsim {

struct MethodTraits {
  std::string name;                     ///< As method.name takes it.
  std::vector<Solver> solvers;          ///< The default solver comes first.
  std::vector<Solver> machine_solvers;  ///< The solvers that the machine runs.
  /// The keys that the method reads, besides those of every mesh. resolve_method() unsets all other optional keys.
  std::vector<std::string> splitting_keys{};
  std::vector<std::string> solver_keys{};
  bool spreads_gaussians = false;  ///< If false, the window is a polynomial.
  bool works_in_vacuum = false;
  bool has_exact_far_part = true;  ///< Whether its splitting's far part can be summed with no mesh.
  Gradient gradient = Gradient::of_weights;
  bool takes_dispersion = false;  ///< Whether method.power may be 6.
};

/// The far part with its tables and FFT plans made once. It takes any atoms in the cell that it was prepared for, one
/// call at a time.
using FarSolver = std::function<EnergyAndForces(const System&, const WorkOptions&)>;

/// All that is particular to one method: its keys and defaults, the parts of sw/reference that it is made of, and what
/// the tuner may search. It has no state.
///
/// - What is not overridden gives a mesh method that solves by FFT.
/// - Every function but resolve() and search_ranges() takes a resolved config.
class Method {
 public:
  explicit Method(MethodTraits traits) : traits(std::move(traits)) {}
  virtual ~Method() = default;

  const MethodTraits traits;

  /// Declares the method's own keys, whose values are kept in MethodConfig::own.
  virtual void declare_keys(KeyList&) const {}
  /// Fills in each value that the method uses. The caller has set the solver, and checked the cell.
  virtual void resolve(MethodConfig& method, const System& system) const = 0;

  virtual Splitting splitting(const MethodConfig& method) const = 0;
  /// The window: method.spread.window if method.spread.sigma_spacings is set, and otherwise a B-spline.
  virtual Assignment assignment(const MethodConfig& method) const;
  /// Whether the window has a width, method.spread.sigma_spacings. The config need not be resolved.
  virtual bool has_width(const MethodConfig&) const { return traits.spreads_gaussians; }
  /// The influence function: the splitting's spectrum over the assignment's squared response.
  virtual WaveGains gains(const MethodConfig& method, const Cell& cell) const;
  /// The method as data, for a rectangular cell: what the golden model and the machine run.
  virtual MeshMethod meshes(const MethodConfig& method, const Cell& cell) const;

  /// As meshes(), with whatever the machine cannot decide as it runs fixed beforehand.
  virtual MeshMethod machine_meshes(const MethodConfig& method, const Cell& cell) const { return meshes(method, cell); }
  /// A solver in real space for the virial's diagonal element on this axis, if there is one: see strain.hpp.
  virtual std::optional<GridFlow> stretched_flow(const MethodConfig&, const Cell&, int /*axis*/) const { return {}; }
  /// About how many arrays of the grid's size its solver takes, for estimates of memory.
  virtual int work_grids(const MethodConfig&) const { return 4; }

  virtual HostTerms host_terms(const MethodConfig& method, const System& system, const WorkOptions& options) const;
  /// Uses the FFT or the exact sum if that is the solver, and otherwise the one mesh of meshes().
  virtual FarSolver far_solver(const MethodConfig& method, const System& system) const;

  /// What the tuner may search besides the mesh. The default adds nothing.
  virtual SearchRanges search_ranges(const SearchRequest& request) const;
  /// Each side of the method's grid must be a multiple of this.
  virtual int grid_multiple(const MethodConfig&) const { return 1; }

  /// For a summary: its name, and the settings of its splitting that matter most.
  virtual std::string title(const MethodConfig&) const { return traits.name; }
  /// The splitting in a dozen letters, for a table.
  virtual std::string brief(const MethodConfig& method) const;

 protected:
  /// The splitting's spectrum, without the modes that an FFT leaves out.
  RadialFunction mesh_spectrum(const MethodConfig& method) const;
  /// Spreads, solves, and interpolates, with `solve` from charge to potential.
  FarSolver real_space_solver(const MethodConfig& method, const Cell& cell,
                              std::function<Grid(const Grid&)> solve) const;
};

}  // namespace farsim
