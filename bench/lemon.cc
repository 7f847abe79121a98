// Solves a DIMACS min-cost flow problem from standard input with LEMON, and prints the solve's seconds and the cost.
// Usage: lemon NetworkSimplex|CostScaling
#include <lemon/cost_scaling.h>
#include <lemon/dimacs.h>
#include <lemon/network_simplex.h>
#include <lemon/smart_graph.h>

#include <chrono>
#include <cstdio>
#include <iostream>
#include <string>

using Graph = lemon::SmartDigraph;
using Amount = long long;

template <typename Solver>
int solve() {
  Graph graph;
  Graph::ArcMap<Amount> lower(graph), capacity(graph), cost(graph);
  Graph::NodeMap<Amount> supply(graph);
  lemon::readDimacsMin(std::cin, graph, lower, capacity, cost, supply);
  const auto start = std::chrono::steady_clock::now();
  Solver solver(graph);
  if (solver.upperMap(capacity).costMap(cost).supplyMap(supply).run() != Solver::OPTIMAL) return 1;
  const std::chrono::duration<double> seconds = std::chrono::steady_clock::now() - start;
  std::printf("%f %.0Lf\n", seconds.count(), solver.template totalCost<long double>());
  return 0;
}

int main(int count, char** words) {
  std::ios::sync_with_stdio(false);
  if (count == 2 && std::string(words[1]) == "CostScaling") return solve<lemon::CostScaling<Graph, Amount, Amount>>();
  return solve<lemon::NetworkSimplex<Graph, Amount, Amount>>();
}
