#include "base/numeric/monomials.hpp"

#include <algorithm>
#include <functional>
#include <numeric>

namespace cutdensity {

Monomials::Monomials(std::size_t variable_count, std::size_t total_degree)
    : variables(variable_count), degree(total_degree) {
  for (std::size_t d = 0; d <= degree; ++d) {
    list_exponents({}, 0, d);
    start[d + 1] = size();
    for (std::size_t count = 0; count <= variables; ++count) {
      for (std::size_t i = start[d]; i < size(); ++i) {
        if (std::accumulate(exponents[i].begin() + count, exponents[i].end(), 0) == 0)
          among_[count].push_back(static_cast<Index>(i));
      }
      among_below_[count][d + 1] = among_[count].size();
    }
  }
  factor.resize(size());
  share.resize(size());
  for (std::size_t l = 0; l < variables; ++l) index_variable(l);
  product.resize(size());
  product[0] = among_[variables];
  for (std::size_t d = 1; d <= degree; ++d) {
    for (std::size_t i = start[d]; i < start[d + 1]; ++i) {
      for (std::size_t j = 0; j < start[degree + 1 - d]; ++j)
        product[i].push_back(raised[factor[i].to][1][product[factor[i].from][j]]);
    }
  }
}

/// Within a degree the exponents fall in lexicographic order.
void Monomials::list_exponents(Exponents partial, std::size_t variable, std::size_t left) {
  const bool is_last = variable + 1 == variables;
  for (std::size_t power = left + 1; power-- > (is_last ? left : 0);) {
    partial[variable] = static_cast<std::uint8_t>(power);
    if (is_last) exponents.push_back(partial);
    if (!is_last) list_exponents(partial, variable + 1, left - power);
  }
}

void Monomials::index_variable(std::size_t l) {
  // Multiplying by the variable keeps the order, and gives exactly the monomials that have it.
  for (std::size_t i = 0; i < size(); ++i) {
    if (exponents[i][l] == 0) continue;
    factor[i] = {static_cast<Index>(l), static_cast<Index>(raised[l][1].size())};
    raised[l][1].push_back(static_cast<Index>(i));
  }
  for (std::size_t j = 2; j <= degree; ++j) {
    for (std::size_t i = 0; i < start[degree + 1 - j]; ++i) raised[l][j].push_back(raised[l][1][raised[l][j - 1][i]]);
    for (std::size_t i = start[j]; i < start[j + 1]; ++i) {
      if (i != raised[l][2][0]) share[i][l] = exponents[i][l] / static_cast<double>(j);
    }
  }
  for (std::size_t first = 0; first < degree; ++first) {
    for (std::size_t power = degree; power-- > first;) {
      for (std::size_t i = 0; i < start[degree]; ++i) {
        if (exponents[i][l] == power) shift[l].push_back({static_cast<Index>(i), raised[l][1][i]});
      }
    }
  }
}

}  // namespace cutdensity
