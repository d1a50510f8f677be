#include "boxes.hpp"

#include <set>

#include "formulas.hpp"

namespace recheck {
namespace {

constexpr std::size_t kFirstDegree = 4;

std::vector<Model> coordinates_of(const Box& box, const Basis& basis) {
  std::vector<Model> u;
  u.reserve(box.size());
  for (std::size_t l = 0; l < box.size(); ++l) u.emplace_back(basis, box[l].middle, box[l].radius, l);
  return u;
}

Model rest_of(const std::vector<Model>& u) {
  Model rest(*u[0].basis, 1);
  for (const Model& coordinate : u) rest.add(-1, coordinate);
  return rest;
}

}  // namespace

Model moved(Model model, const Box& from, const Box& to) {
  for (std::size_t l = 0; l < from.size(); ++l) {
    if (from[l].middle == to[l].middle && from[l].radius == to[l].radius) continue;
    const Near inverse(1 / from[l].radius, kRounding / from[l].radius);
    model.zoom(l, (Near(to[l].middle) + -from[l].middle) * inverse, inverse * to[l].radius);
  }
  return model;
}

Chart::Chart(const Cover& cover, const Region& region)
    : basis(Basis::of(region.cells.size(), kFirstDegree)), cover_(cover), region_(region) {}

Box Chart::whole() const {
  Box box;
  for (const std::size_t cell : region_.cells)
    box.push_back(Side::between(Near(cover_.knots[cell]), Near(cover_.knots[cell + 1])));
  return box;
}

std::vector<Model> Chart::conditions(const Box& box) const {
  const std::vector<Model> u = coordinates_of(box, basis);
  std::vector<Model> all = {rest_of(u)};
  if (fixes_sum()) all.push_back(all[0] * -1);
  if (cover_.kept.way == Kept::kLargest && cover_.kept.terminals != 0)
    all.push_back(u[region_.cap] * static_cast<double>(cover_.kept.terminals - std::ssize(u)) - all[0]);
  for (std::size_t l = 1; l < u.size(); ++l) {
    if (region_.cells[l - 1] == region_.cells[l]) all.push_back(u[l - 1] - u[l]);
  }
  return all;
}

std::optional<std::vector<Ball>> Chart::point_near(const std::vector<double>& t, const Box& box) const {
  std::vector<Ball> u;
  Ball rest = 1;
  for (std::size_t l = 0; l < box.size(); ++l) rest = rest - u.emplace_back(Ball(box[l].radius) * t[l] + box[l].middle);
  Ball& widest = u[std::ranges::max_element(box, {}, &Side::radius) - box.begin()];
  if (fixes_sum()) widest = widest + rest;
  bool is_inside = fixes_sum() || 0 < rest;
  if (cover_.kept.way == Kept::kLargest && cover_.kept.terminals != 0)
    is_inside = is_inside && rest < u[region_.cap] * static_cast<double>(cover_.kept.terminals - std::ssize(u));
  for (std::size_t l = 0; l < u.size() && is_inside; ++l) {
    is_inside = (l == 0 || u[l] < u[l - 1]) && box[l].holds(u[l]) && Ball(cover_.knots[region_.cells[l]]) < u[l] &&
                u[l] < Ball(cover_.knots[region_.cells[l] + 1]);
  }
  return is_inside ? std::optional(u) : std::nullopt;
}

std::optional<Box> Chart::tightened(Box box) const {
  const std::vector<Model> all = conditions(box);
  std::vector<Window> windows(box.size(), {-1, 1});
  for (std::size_t l = 0; l < box.size(); ++l) {
    for (const double sign : {-1.0, 1.0}) {
      const Model t(basis, 0, sign, l);
      const Summit summit(t, all);
      if (is_empty(summit, all, basis)) return std::nullopt;
      const double reach = Parabolas(summit.raise(t, all)).top;  // Of sign times t.
      if (reach < 1) windows[l][sign > 0 ? 1 : 0] = sign * std::ceil(reach * 1024) / 1024;
    }
    if (windows[l][0] < windows[l][1]) box[l] = box[l].part(windows[l]);
  }
  return box;
}

Terms Chart::terms(const Box& box, const std::vector<Edge>& edges, std::size_t degree) const {
  const Basis& monomials = Basis::of(basis.variables, degree);
  const std::vector<Model> u = coordinates_of(box, monomials);
  const Model rest = rest_of(u);
  std::set<std::size_t> ends;
  for (const Edge& edge : edges) ends.insert(edge.begin(), edge.end());
  Points points = {{},
                   {},
                   region_.cells,
                   {ends.begin(), ends.end()},
                   cover_.kept.terminals,
                   fixes_sum() ? std::nullopt : std::optional(rest),
                   conditions(box)};
  if (cover_.kept.way == Kept::kLargest) {
    const Ball cap = u[region_.cap].range().map(arb_min, rest.range());
    points.cap = {region_.cap, {cap.below(), cap.bound()}, &cover_.knots[region_.cells[region_.cap] + 1]};
  }
  for (std::size_t l = 0; l < u.size(); ++l) {
    std::vector<Model>& powers = points.powers.emplace_back(std::vector{Model(monomials, 1), u[l]});
    while (powers.size() < cover_.terms) powers.push_back(u[l] * powers.back());
    const Ball lowest = u[l].range().lower();
    const Ball knot(cover_.knots[region_.cells[l]]);
    points.least.emplace_back(knot < lowest ? lowest : knot);
  }
  Terms sum = {std::vector(u.size(), Model(monomials, 0)), std::vector<double>(box.size())};
  for (const Table& table : cover_.tables) {
    if (cover_.should_stop()) throw OutOfReach("stopped");
    const SchemeFormula formula(table, points);
    const std::vector<Model> own = formula.terms();
    const std::vector<double> shares = formula.shares();
    for (const std::size_t i : ends) {
      sum.by_end[i].add(table.weight, own[i]);
      for (std::size_t l = 0; l < box.size(); ++l)
        sum.shares_of_error[l] += std::fmin(table.weight.value * own[i].error, 1e9) * shares[l];
    }
  }
  return sum;
}

}  // namespace recheck
