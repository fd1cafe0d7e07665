#include "methods/useries/series.hpp"

#include <fmt/format.h>

#include <boost/math/quadrature/gauss.hpp>
#include <numbers>

#include "core/errors.hpp"
#include "core/limits.hpp"

namespace farsim {
namespace {

using std::numbers::pi;

double near_volume_within_cutoff(const Splitting& splitting) {
  const auto shell = [&](double r) { return 4 * pi * r * (1 - r * splitting.far(r * r).value); };
  return boost::math::quadrature::gauss<double, 30>::integrate(shell, 0.0, splitting.cutoff);
}

/// The volume of a term of Eq. A2, for the kernel -1/r^power.
double attraction_volume(int power, double log_base, double sigma) {
  return -log_base / gaussian_mellin(power) * std::pow(2 * pi, 1.5) * std::pow(sigma, 3 - power);
}

/// The sum of height * exp(-decay * squared).
struct GaussianSum {
  struct Term {
    double height;
    double decay;
  };
  std::vector<Term> terms;

  Radial operator()(double squared) const {
    Radial sum;
    for (const Term& term : terms) {
      if (term.decay * squared > 200) continue;  // exp() is slow where it underflows.
      const double value = term.height * std::exp(-term.decay * squared);
      sum.value += value;
      sum.slope -= term.decay * value;
    }
    return sum;
  }
};

}  // namespace

std::vector<GaussianTerm> useries_terms(const MethodConfig& method, int count) {
  const auto& own = method.own.of<USeriesConfig>();
  const USeriesConstants constants = solve_useries(own.base, own.construction, method.power);
  std::vector<GaussianTerm> terms;
  for (int j = 0; j < count; ++j) {
    const double sigma = method.cutoff / constants.r0 * (j == 0 ? constants.s0 : std::pow(constants.base, j));
    const double weight = j == 0 ? constants.w0 * constants.s0 : 1;
    const double log_base = std::log(constants.base);
    terms.push_back({sigma, method.power == 1 ? 4 * pi * log_base * weight * sigma * sigma  // Eq. 32
                                              : weight * attraction_volume(method.power, log_base, sigma)});
  }
  return terms;
}

// The near kernel subtracts the whole series. The periodic sum takes only method.terms: wider terms affect only k = 0.
Splitting useries_splitting(const MethodConfig& method) {
  const auto& own = method.own.of<USeriesConfig>();
  const int whole_series = static_cast<int>(std::ceil(std::log(1e17) / std::log(own.base)));
  const std::vector<GaussianTerm> terms = useries_terms(method, std::max(whole_series, *own.terms));
  GaussianSum far;
  GaussianSum spectrum;
  for (const GaussianTerm& term : terms) {
    const double variance = term.sigma * term.sigma;
    far.terms.push_back({term.volume / std::pow(2 * pi * variance, 1.5), 1 / (2 * variance)});
    spectrum.terms.push_back({term.volume, variance / 2});
  }
  spectrum.terms.resize(*own.terms);
  Splitting splitting{method.cutoff, terms[0].sigma, far, spectrum};
  splitting.power = method.power;
  if (method.power == 1) {
    splitting.near_volume = near_volume_within_cutoff(splitting);
  } else {
    for (const GaussianTerm& term : terms) splitting.near_volume -= term.volume;
  }
  return splitting;
}

int terms_that_matter(const MethodConfig& method, const Cell& cell) {
  const auto& own = method.own.of<USeriesConfig>();
  const double base = own.base;
  const double sigma = method.cutoff / solve_useries(base, own.construction, method.power).r0;
  const Vec3 lengths = cell.lengths();
  const double ratio = pi * sigma / std::max({lengths[0], lengths[1], lengths[2]});
  for (int terms = 1; terms <= kMaxTerms; ++terms) {
    if (2 * terms * std::log(base) - 2 * (std::pow(base, 2 * terms) - 1) * ratio * ratio < std::log(1e-9)) return terms;
  }
  return kMaxTerms + 1;
}

int default_terms(const MethodConfig& method, const Cell& cell) {
  if (const int terms = terms_that_matter(method, cell); terms <= kMaxTerms) return terms;
  throw InfeasibleError(
      fmt::format("this cell needs more than {} terms of the u-series: raise method.base or method.cutoff", kMaxTerms));
}

}  // namespace farsim
